"""The guide that "Start my own plant" opens. It stays above the pages that it leads through."""

from typing import NoReturn

import streamlit as st

from monitor.dashboard import memory, widgets
from monitor.dashboard.pages import go, link
from monitor.dashboard.view import View
from monitor.plant.traced_curves import without_curve

GUIDED_PAGES = ("setup", "import")
_TITLES = {"units": "Units", "pumps": "Pumps", "curves": "Curves", "phones": "Phones"}
_MEMORY = "first_step"


def start() -> None:
    _move_to("units")


def _move_to(step: str) -> None:
    memory.remember(_MEMORY, step)


def show(view: View, page: str) -> None:
    step = memory.recall(_MEMORY)
    if step not in _TITLES:
        return
    bare = without_curve(view.own) if step != "phones" else []
    if step in ("units", "pumps") and view.own.tags():
        _move_to(step := "curves")
        if bare:
            if done := st.session_state.get("imported"):
                widgets.flash("success", f"{done.summary()} The Import page can undo it.")
            _open_curve(bare[0])
    if step == "curves" and not bare:
        step = "phones" if view.own.tags() else "pumps"
    with st.container(border=True, gap="xsmall"), widgets.refusals():
        number = list(_TITLES).index(step) + 1
        widgets.heading(_TITLES[step], f"step {number} of {len(_TITLES)}")
        words = st.container()
        with st.container(horizontal=True, vertical_alignment="center"):
            if step == "units":
                text = _units(view)
            elif step == "pumps":
                text = _pumps(page)
            else:
                text = _curves(bare, page) if bare else _phones(view)
            st.button("Close this guide", type="tertiary", on_click=_move_to, args=("closed",))
        with words:
            widgets.paragraphs(text)


def _units(view: View) -> str:
    for units, label in (("us", "US: psi, ft, gpm"), ("metric", "Metric: bar, m, m³/h")):
        if st.button(label, type="primary"):
            view.own.edit_settings(units=units)
            memory.remember("units", units)
            _move_to("pumps")
            go("import")
    return "Which units does your plant work in? You can still type any unit after a number."


def _pumps(page: str) -> str:
    if page == "import":
        link("setup", "I have no log: add a pump")
        return "Drop your log in below, as it is. Its pumps are added with its readings."
    if st.button("Import my old log", type="primary"):
        go("import")
    return "If you keep readings in a spreadsheet, start with that. If not, add a pump below."


def _open_curve(tag: str) -> NoReturn:
    st.session_state["setup_tab"] = "Pumps"
    go("setup", pump=tag, part="Curve")


def _curves(bare: list[str], page: str) -> str:
    asked = st.query_params.get("pump")
    there = page == "setup" and st.query_params.get("part") == "Curve" and asked in bare
    if not there and st.button("Add the next curve", type="primary"):
        _open_curve(bare[0])
    st.button("Leave the curves for later", on_click=_move_to, args=("phones",))
    more = f" and {len(bare) - 5:,} more" * (len(bare) > 5)
    return (
        f"Still without the maker's curve: {', '.join(bare[:5])}{more}. A PDF or a photo of the "
        "graph will do."
        + " A saved curve can be given to pumps of the same model."
        * (len(bare) > 1)
    )


def _phones(view: View) -> str:
    if st.button("See my pumps", type="primary"):
        _move_to("closed")
        go("fleet" if len(view.own.tags()) > 1 else "pump")
    first = (
        "" if view.own.has_password() else "set a password under Safety on the Set-up page, and "
    )
    return (
        f"This can wait. To log readings on phones, {first}start the dashboard with: "
        "tdh serve --host 0.0.0.0\nIt then shows an address and a QR code to open on each phone."
    )
