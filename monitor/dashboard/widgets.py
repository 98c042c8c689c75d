"""Pieces that pages share.

Streamlit reads Markdown in nearly every text it is given, so whatever may hold a user's words
goes through `html.escape` here, or through `st.text`, `st.code`, `st.dataframe` or a select box.
"""

import base64
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from html import escape
from typing import Literal, NoReturn, TypeAlias

import streamlit as st

from monitor.charts.style import STATUSES
from monitor.errors import MonitorError
from monitor.records import tag_key

Tone: TypeAlias = Literal["problem", "caution", "success", "info"]


def message(tone: Tone, *lines: str) -> None:
    """A tinted box of plain text."""
    if lines:
        role = "alert" if tone == "problem" else "status"
        body = "".join(f"<p>{escape(line)}</p>" for line in lines)
        st.html(f'<div class="tdh-box tdh-{tone}" role="{role}">{body}</div>')


def flash(tone: Tone, *lines: str) -> None:
    """A message for the top of the next run, as after a save that reruns the page."""
    st.session_state.setdefault("flashes", []).append((tone, lines))


def saved(text: str) -> NoReturn:
    """Say that a change is stored, and draw the page afresh. `text` holds no user's words."""
    st.session_state["edits"] = st.session_state.get("edits", 0) + 1
    st.session_state["toast"] = text
    st.rerun()


def scroll_to(key: str) -> None:
    """Bring the container with this key into view, once the page has been drawn."""
    st.session_state["scroll"] = key


def scroll_script() -> str:
    key = st.session_state.pop("scroll", "")
    return key and f'window.tdhScrollTo(".st-key-{key}");'


def show_flashes() -> None:
    # A toast is seen wherever the page is scrolled to.
    if text := st.session_state.pop("toast", ""):
        st.toast(text, icon=":material/check_circle:")
    for tone, lines in st.session_state.pop("flashes", []):
        message(tone, *lines)


@contextmanager
def refusals() -> Iterator[None]:
    """Show a refusal where it happens, and let the page go on."""
    try:
        yield
    except MonitorError as error:
        message("problem", str(error))


def heading(text: str, detail: str = "") -> None:
    st.html(f'<h3 class="tdh-heading">{escape(text)} <small>{escape(detail)}</small></h3>')


def paragraphs(*lines: str, quiet: bool = False) -> None:
    body = "".join(f"<p>{escape(line)}</p>" for line in lines if line)
    if body:
        st.html(f'<div class="tdh-text{" tdh-quiet" * quiet}">{body}</div>')


def table_html(rows: Iterable[Sequence[str]], header: Sequence[str] = ()) -> str:
    """A small table: names on the left, figures flush right."""
    head = "".join(f"<th>{escape(cell)}</th>" for cell in header)
    body = "".join(
        f"<tr>{''.join(f'<td>{escape(cell)}</td>' for cell in row)}</tr>" for row in rows
    )
    return f'<table class="tdh-table"><thead><tr>{head}</tr></thead><tbody>{body}</tbody></table>'


def table(rows: Iterable[Sequence[str]], header: Sequence[str] = ()) -> None:
    st.html(table_html(rows, header))


def figures(*pairs: tuple[str, str]) -> None:
    """A row of headline figures, each a label and its value."""
    cells = "".join(
        f"<div><span>{escape(label)}</span><b>{escape(value)}</b></div>" for label, value in pairs
    )
    st.html(f'<div class="tdh-figures">{cells}</div>')


def status_html(status: str) -> str:
    word, shape, colour = STATUSES[status]
    return f'<span class="tdh-status"><span style="color:{colour}">{shape}</span> {word}</span>'


def svg_html(svg: str, description: str) -> str:
    data = base64.b64encode(svg.encode()).decode()
    return f'<img alt="{escape(description)}" src="data:image/svg+xml;base64,{data}">'


def pick_pump(tags: Sequence[str], *, key: str) -> str | None:
    """A select box that keeps its pump in the page's address, so that the page can be linked to.

    With no pump in the address it starts at the one last looked at.
    An address with an unknown tag, as on an old label, chooses none.
    """
    asked = st.query_params.get("pump", "")
    chosen = next((tag for tag in tags if tag_key(tag) == tag_key(asked)), None)
    with st.container():
        if asked and chosen is None:
            message("caution", f'No pump "{asked}" is listed: it may be renamed or retired.')
        last = st.session_state.get("last_pump")
        st.session_state[key] = chosen if asked else last if last in tags else tags[0]
        tag: str | None = st.selectbox(
            "Pump",
            tags,
            None if asked and chosen is None else 0,
            key=key,
            on_change=lambda: st.query_params.update(pump=st.session_state[key]),
        )
    st.session_state["last_pump"] = tag
    if tag and not asked:
        st.query_params["pump"] = tag
    return tag
