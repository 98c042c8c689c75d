"""What is typed or uploaded and not yet saved. It waits for its browser, in the server's memory.

Streamlit forgets an input that is not on show, and all of them at a reload or a visit to the Round.
An `st.form` sends nothing until it is submitted, so a form that keeps its text cannot be one.
"""

import secrets
from typing import Any, NamedTuple

import streamlit as st

from monitor.dashboard import memory, widgets

_MOST_BROWSERS = 20  # each may hold uploaded files
_KEPT_SECONDS = 12 * 3600  # a shift


class File(NamedTuple):
    id: str
    name: str
    data: bytes


@st.cache_resource(max_entries=_MOST_BROWSERS, ttl=_KEPT_SECONDS, show_spinner=False)
def _of_browser(browser: str) -> dict[str, Any]:
    return {}


def held() -> dict[str, Any]:
    """This browser's unsent work, by key. An open page keeps it past the limits above."""
    if "unsent" not in st.session_state:
        browser = memory.recall("browser") or secrets.token_hex(16)
        memory.remember("browser", browser)
        st.session_state["unsent"] = _of_browser(browser)
    found: dict[str, Any] = st.session_state["unsent"]
    return found


def kept(key: str) -> dict[str, Any]:
    """The options that make an input keep its value."""
    values = held()
    if key in values:
        # In every run: Streamlit restores a value once, and a quick click cuts that run short.
        st.session_state[key] = values[key]
    return {
        "key": key,
        "persist_state": "session",
        "on_change": lambda: values.update({key: st.session_state[key]}),
    }


def kept_file(label: str, key: str, **options: Any) -> File | None:
    """An uploader. It comes back empty once it has been hidden, so its file is then named below."""

    def take() -> None:
        new = st.session_state[key]
        held()[key] = new and File(new.file_id, new.name, new.getvalue())

    with st.container(gap="xsmall"):
        shown = st.file_uploader(label, key=key, on_change=take, **options)
        file: File | None = held().get(key)
        if file and not shown:
            with st.container(horizontal=True, vertical_alignment="center"):
                st.button("Remove the file", key=f"remove-{key}", on_click=drop, args=(key,))
                widgets.paragraphs(f"{file.name} is still here.")
    return file


def drop(part: str) -> None:
    """Let go of all that has this in its key."""
    for key in [key for key in list(held()) if part in key]:
        held().pop(key, None)
