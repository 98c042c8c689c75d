"""Set-up of one pump: what it is, and how its gauges sit."""

from collections.abc import Mapping
from dataclasses import replace

import streamlit as st

from monitor.condition.text.calculator import setup_cautions
from monitor.dashboard import widgets
from monitor.dashboard.frame import static_text
from monitor.dashboard.inputs import edit_fields, kept_scope, save_button, spend
from monitor.dashboard.pages import link
from monitor.dashboard.setup import curve_form, merge_form
from monitor.dashboard.setup.versions import choose_version, date_input, since_of
from monitor.dashboard.view import View
from monitor.hydraulics import power, uncertainty
from monitor.records import Field, Pump, PumpLog, Setup, fields_of
from monitor.records.entry import Entry
from monitor.units import Kind, find_unit

_BASICS = (
    *("pump", "site", "service", "design_flow", "design_head", "rated_speed", "liquid", "sg"),
    *("control", "motor_rating"),
)
_PLACES = ("elevation", "friction", "friction_flow", "suction_diameter", "discharge_diameter")
_DIALS = (
    *("discharge_unit", "discharge_range", "discharge_class", "discharge_calibrated"),
    *("suction_unit", "suction_range", "suction_class", "suction_calibrated"),
    *("suction_side", "flow_unit", "flow_accuracy"),
)
_HINTS = {
    "liquid": "water",
    "motor_efficiency": f"{power.MOTOR_EFFICIENCY_PCT:g}",
    "power_factor": f"{power.POWER_FACTOR:g}",
    "flow_accuracy": f"{uncertainty.FLOW_ACCURACY_PCT:g}",
    "discharge_unit": "psi, bar, kPa…",
    "suction_unit": "psi, inHg, bar…",
    "flow_unit": "gpm, m3/h, L/s…",
    **dict.fromkeys(("discharge_class", "suction_class"), f"{uncertainty.GAUGE_CLASS_PCT:g}"),
    **dict.fromkeys(("interval_days", "hours_per_year", "watch", "act"), "the plant's"),
}


def show(view: View, log: PumpLog) -> None:
    panels = {"Details": _details, "Gauges": _gauges, "Curve": curve_form.show}
    # Kept in the address, so that a link can lead to one part.
    asked = st.query_params.get("part")
    st.session_state["pump_part"] = asked if asked in panels else "Details"
    with st.container(horizontal=True, vertical_alignment="center"):
        part = st.segmented_control(
            "Part",
            list(panels),
            required=True,
            label_visibility="collapsed",
            key="pump_part",
            on_change=lambda: st.query_params.update(part=st.session_state["pump_part"]),
        )
        link("round", "Log a reading", pump=log.pump.tag)
    panels[part or "Details"](view, log)


def _split(record: type, *groups: tuple[str, ...]) -> list[list[Field]]:
    """The fields of each group, then all the others, so that a new field needs no change here."""
    fields = fields_of(record)
    named = {name for group in groups for name in group} | {"since"}
    rest = [field for name, field in fields.items() if name not in named]
    return [*([fields[name] for name in group] for group in groups), rest]


def _details(view: View, log: PumpLog) -> None:
    tag, values = log.pump.tag, vars(log.pump)
    scope = kept_scope("details", tag)
    basics, rest = _split(Pump, _BASICS)
    with st.container(border=True):
        typed = edit_fields(
            basics, values, scope, view.unit_system, hints=_HINTS, keep=True, labels={"pump": "Tag"}
        )
        with st.expander("Round, motor, costs, thresholds and retiring"):
            typed |= edit_fields(rest, values, scope, view.unit_system, hints=_HINTS, keep=True)
        if save_button("Save details", scope, typed):
            with widgets.refusals():
                new = Entry(view.unit_system, log.site).values(Pump, typed)
                st.query_params["pump"] = view.own.edit_pump(tag, who=view.who, **new).tag
                renamed = " Labels and files with its old tag still find it." * ("pump" in typed)
                spend(scope)
                widgets.saved(f"The details are saved.{renamed}")
    merge_form.show(view, tag)


def _in_dial_unit(field: Field, units: Mapping[str, str]) -> Field:
    """A dial's range is shown and typed in that dial's unit, once it has one."""
    side, _, part = field.name.partition("_")
    dial = find_unit(units[f"{side}_unit"]) if part == "range" else None
    if dial is None or dial.kind is not Kind.PRESSURE:
        return field
    return replace(field, shown=(dial.symbol, dial.symbol))


def _gauges(view: View, log: PumpLog) -> None:
    tag = log.pump.tag
    setup = choose_version(
        log.setups, lambda since: view.own.void_setup(tag, since=since, who=view.who)
    )
    setup = setup or Setup()
    widgets.message(
        "caution", *setup_cautions(setup, log.suction_side == "water_level", view.unit_system)
    )
    scope = kept_scope("gauges", tag, setup.since)
    places, dials, rest = _split(Setup, _PLACES, _DIALS)

    dials = [_in_dial_unit(field, vars(setup)) for field in dials]

    def ask(fields: list[Field], columns: int) -> dict[str, str]:
        return edit_fields(
            fields, vars(setup), scope, view.unit_system, columns=columns, hints=_HINTS, keep=True
        )

    with st.container(border=True):
        picture, figures = st.columns([2, 3], gap="medium")
        description = "Elevation and friction are measured between the two gauges"
        picture.html(widgets.svg_html(static_text("gauges.svg"), description))
        picture.caption("Lift and pipe losses beyond the gauges already show in their readings.")
        with figures:
            typed = ask(places, 2)
        st.markdown("**Dials and meter**")
        typed |= ask(dials, 4)
        with st.expander("Fittings, gauge height and impeller trim"):
            typed |= ask(rest, 4)
        date_text = date_input(scope, "If a gauge was moved or changed: on which day?")
        if save_button("Save gauges", scope, typed or date_text):
            with widgets.refusals():
                units = vars(setup) | typed
                spans = {f.name: _in_dial_unit(f, units).unit(view.unit_system) for f in dials}
                new = Entry(view.unit_system, log.site, spans).values(Setup, typed)
                since = since_of(date_text, setup, log)
                view.own.edit_pump(tag, who=view.who, since=since, **new)
                spend(scope)
                widgets.saved("The gauges are saved.")
