"""Putting a file right in its preview: bad cells, and tags that are another pump's."""

from functools import partial

import streamlit as st

from monitor.dashboard import widgets
from monitor.dashboard.importing.draft import Draft
from monitor.dashboard.inputs import on_edit, stable_key
from monitor.dashboard.view import View
from monitor.files.summary import CellPlace, quoted
from monitor.records.tags import lookalike_pairs, lookalikes

_MOST_AT_ONCE = 12


def mend_cells(draft: Draft) -> None:
    """A box for each bad cell. A mended one keeps its box, so that it can be checked."""
    if any(question.setting != "on_conflict" for question in draft.summary.questions):
        return  # an answer may mend them all
    mends: dict[CellPlace, str] = draft.choices.get("mends") or {}
    retyped = {(*place[:3], text.strip()) for place, text in mends.items()}
    bad = [(one.sheet, one.row, one.column, one.value) for one in draft.summary.problems]
    fresh = [place for place in bad if place[2] and place not in retyped and place not in mends]
    places = sorted({*mends, *fresh[:_MOST_AT_ONCE]})
    if places:
        widgets.paragraphs(
            "Type a cell again to mend it, or empty it to take the rest of its row. "
            "Your file is not changed.",
            quiet=True,
        )
    for place in places:
        sheet, row, column, value = place
        key = "mend-" + stable_key(id(draft), place, mends.get(place))
        with st.container(horizontal=True, vertical_alignment="center"):
            st.text_input(
                f"Cell in row {row}",
                mends.get(place, value),
                width=180,
                label_visibility="collapsed",
                **on_edit(key, mends.get(place, value), partial(_mend, draft, place)),
            )
            where = f"Sheet {quoted(sheet)}, row" if sheet else "Row"
            widgets.paragraphs(f"{where} {row}, {quoted(column)}: the file has {quoted(value)}.")


def _mend(draft: Draft, place: CellPlace, text: str) -> None:
    draft.choose("mends", (draft.choices.get("mends") or {}) | {place: text})


def match_tags(view: View, draft: Draft) -> list[str]:
    """Returns the warnings that these boxes stand in for."""
    matched: dict[str, str] = draft.choices.get("same_as") or {}
    new = draft.result.new_pumps if draft.result else ()
    stored = view.own.tags(retired=True)
    alike = lookalike_pairs(new, stored)
    for tag, other in sorted((dict(alike[:_MOST_AT_ONCE]) | matched).items()):
        key = "match-" + stable_key(id(draft), tag, tag in matched)
        with st.container(horizontal=True, vertical_alignment="center"):
            options = on_edit(key, tag in matched, partial(_match, draft, tag, other))
            st.checkbox("They are one pump", tag in matched, **options)
            one, same = quoted(tag), quoted(other)
            if tag in matched:
                widgets.message("info", f"{one} is taken as {same}, now and in later files.")
            else:
                widgets.message("caution", f"{one} looks like {same}. Is it the same pump?")
    return lookalikes(new, stored)[:_MOST_AT_ONCE]


def _match(draft: Draft, tag: str, other: str, same: bool) -> None:
    matched = dict(draft.choices.get("same_as") or {})
    matched.pop(tag, None)
    if same:
        matched[tag] = other
    draft.choose("same_as", matched)
