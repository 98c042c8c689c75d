"""Set-up: pumps, sites and the plant's settings. It always works on the user's own plant."""

import streamlit as st

from monitor.dashboard import memory, widgets
from monitor.dashboard.inputs import edit_fields, kept_scope, save_button, spend
from monitor.dashboard.setup import pump_form
from monitor.dashboard.unsent import held, kept
from monitor.dashboard.view import View
from monitor.records import Pump, Settings, Site, fields_of
from monitor.records.entry import Entry


def show(view: View) -> None:
    from monitor.dashboard.setup.messages import show_messages
    from monitor.dashboard.setup.safety import show_safety

    panels = {
        "Pumps": _pumps,
        "Sites": _sites,
        "Plant": _settings,
        "Messages": show_messages,
        "Safety": show_safety,
    }
    tabs = st.tabs(list(panels), key="setup_tab", on_change="rerun")
    for tab, show_panel in zip(tabs, panels.values(), strict=True):
        if tab.open:
            with tab:
                show_panel(view)


def _pumps(view: View) -> None:
    tags = view.own.tags(retired=True)
    if not tags:
        widgets.message(
            "info",
            "Add your first pump. Its tag is enough; the rest can follow as it becomes known.",
            "If you already keep a spreadsheet, the Import page makes the pumps for you.",
        )
    _add_pump(view, tags)
    if tags and (chosen := widgets.pick_pump(tags, key="setup_pump")):
        pump_form.show(view, view.own.pump_log(chosen))


def _add_pump(view: View, tags: list[str]) -> None:
    scope = kept_scope("new pump")
    begun = bool(held().get(f"tag-{scope}"))
    with st.expander("Add a pump", expanded=begun or not tags, key=f"add-{scope}"):
        with st.container(horizontal=True, vertical_alignment="bottom"):
            tag = st.text_input("Tag", placeholder="P-1", **kept(f"tag-{scope}"))
            site = st.text_input("Site, if you have several", **kept("new-site"))
            model = None
            if tags:
                options = kept(f"model-{scope}")
                model = st.selectbox("As a copy of", tags, None, placeholder="no other", **options)
            # Its key goes with the form, so the second of a double click finds no button.
            pressed = st.button("Add pump", type="primary", key=f"button-{scope}")
        if pressed:
            with widgets.refusals():
                pump = Pump(tag, site=site)
                if model:
                    view.own.copy_pump(model, tag, site=site if site.strip() else None)
                else:
                    view.own.add_pump(pump)
                spend(scope)
                st.query_params["pump"] = pump.tag
                widgets.saved("The pump is added. You can log its readings now.")


def _sites(view: View) -> None:
    sites = {site.name: site for site in view.own.sites()}
    sites.setdefault("", Site())
    st.caption(
        "A site appears here once a pump names it. Altitude sets the air pressure, for NPSH."
    )
    name = st.selectbox(
        "Site",
        sorted(sites, key=lambda name: not name),
        format_func=lambda name: name or "Pumps with no site",
        **kept("shown-site"),
    )
    scope = kept_scope("site", name)
    fields = [field for field in fields_of(Site).values() if field.key != "name"]
    hints = {"altitude": "sea level", "timezone": "the plant's", "tariff": "the plant's"}
    with st.container(border=True):
        typed = edit_fields(
            fields, vars(sites[name]), scope, view.unit_system, hints=hints, keep=True
        )
        if save_button("Save site", scope, typed):
            with widgets.refusals():
                view.own.edit_site(name, **Entry(view.unit_system).values(Site, typed))
                spend(scope)
                widgets.saved("The site is saved.")


def _settings(view: View) -> None:
    hints = {"timezone": "this computer's", "watch": "the built-in one"}
    scope = kept_scope("plant")
    with st.container(border=True):
        typed = edit_fields(
            fields_of(Settings).values(),
            vars(view.own.settings()),
            scope,
            view.unit_system,
            hints=hints,
            keep=True,
        )
        if save_button("Save settings", scope, typed):
            with widgets.refusals():
                settings = view.own.edit_settings(**Entry(view.unit_system).values(Settings, typed))
                if "units" in typed:
                    memory.remember("units", settings.units)
                spend(scope)
                widgets.saved("The settings are saved.")
