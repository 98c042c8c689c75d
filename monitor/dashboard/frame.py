"""What surrounds every page: navigation, the choice of units, and the sample's label."""

from functools import cache
from importlib import import_module
from pathlib import Path

import streamlit as st

from monitor.dashboard import first_steps, memory, widgets
from monitor.dashboard.pages import PAGES, go, page
from monitor.dashboard.view import View, current_view, leave_sample
from monitor.web import ICON

STATIC = Path(__file__).with_name("static")
# These pages work on the user's own plant, or on none, so the sample's label would mislead.
_WITHOUT_SAMPLE = ("import", "setup", "calculator")


@cache
def static_text(name: str) -> str:
    return (STATIC / name).read_text("utf-8")


def run() -> None:
    st.set_page_config("TDH Monitor", ICON, layout="wide")
    st.logo(ICON)
    st.html(f"<style>{static_text('style.css')}</style>")
    with widgets.refusals():
        view = current_view()
        names = [name for name, entry in PAGES.items() if view.can_edit or not entry.edits]
        name = st.navigation([page(name) for name in names], position="top").url_path or "fleet"
        _top_row(view, name)
        with st.container():
            widgets.show_flashes()
            if view.can_edit and name in first_steps.GUIDED_PAGES:
                first_steps.show(view, name)
        import_module(f"monitor.dashboard.{PAGES[name].module}").show(view)
        if not view.can_edit:
            # Others find this on the Set-up page.
            import_module("monitor.dashboard.setup.safety").show_sign_out(view)
    script = static_text("page.js") + memory.cookie_script() + widgets.scroll_script()
    st.container(key="scripts").html(f"<script>{script}</script>", unsafe_allow_javascript=True)


def _top_row(view: View, name: str) -> None:
    with st.container(horizontal=True, vertical_alignment="center", key="top-row"):
        st.header(PAGES[name].title, anchor=False)
        st.session_state["units"] = view.unit_system
        st.segmented_control(
            "Units",
            ("us", "metric"),
            format_func={"us": "US", "metric": "Metric"}.__getitem__,
            key="units",
            required=True,
            label_visibility="collapsed",
            on_change=lambda: memory.remember("units", st.session_state["units"]),
        )
    with st.container(key="sample-slot"):
        if view.is_sample and name not in _WITHOUT_SAMPLE:
            with st.container(horizontal=True, vertical_alignment="center", key="sample"):
                st.markdown(
                    "**Sample plant.** Its pumps and readings are simulated.", width="stretch"
                )
                if view.can_edit and st.button("Start my own plant", type="primary"):
                    leave_sample()
                    first_steps.start()
                    go("setup")
