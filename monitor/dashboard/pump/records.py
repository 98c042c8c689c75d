"""The Readings and Events tabs of a pump's page: look, correct, void, add."""

from collections.abc import Callable

import numpy as np
import pandas as pd
import streamlit as st

from monitor.charts.frames import as_read, when
from monitor.charts.frames import shown as in_unit
from monitor.charts.style import titled
from monitor.condition.performance.typed import reading_values
from monitor.dashboard import memory, widgets
from monitor.dashboard.inputs import edit_fields, field_input, kept_scope, spend, stable_key
from monitor.dashboard.pump.charts import Shown
from monitor.dashboard.unsent import kept
from monitor.errors import MonitorError
from monitor.records import Columns, Event, Plain, Reading, fields_of
from monitor.records.describe import is_filled, old_values_text
from monitor.records.entry import Entry, entry_fields
from monitor.records.log import take
from monitor.store.entries import Stored
from monitor.units import Kind, UnitSystem, system_unit

_MOST_ROWS = 1000
_DERIVED = {
    "tdh_m": ("TDH", Kind.LENGTH),
    "head_vs_curve_pct": ("Against curve", Kind.PERCENT),
    "efficiency_pct": ("Efficiency", Kind.PERCENT),
}


def show_readings(shown: Shown) -> None:
    heads = shown.heads
    if len(heads["time"]) > _MOST_ROWS:
        first, last = (time.item().date() for time in heads["time"][[0, -1]])
        day = st.date_input(
            f"The {_MOST_ROWS} readings up to", last, first, last, format="YYYY-MM-DD"
        )
        heads = take(heads, heads["time"].astype("datetime64[D]") <= np.datetime64(day))
    rows = take(heads, slice(None, -_MOST_ROWS - 1, -1))
    if len(rows["time"]):
        st.dataframe(
            _table(rows, shown.view.unit_system), hide_index=True, placeholder="", height="auto"
        )
        if shown.view.can_edit:
            names = dict(zip(rows["id"].tolist(), when(rows["time"]), strict=True))
            choice = kept_scope("to correct", shown.view.is_sample, shown.log.pump.tag)
            number = st.selectbox(
                "Correct or void a reading",
                list(names),
                None,
                format_func=lambda number: f"{names[number]} (no. {number})",
                placeholder="Choose a reading",
                **kept(choice),
            )
            if number is not None:
                _correction_form(shown, number, choice)
            else:
                st.session_state.pop("correcting", None)
    else:
        widgets.message("info", "No readings yet. Log one on the Round page, or import your log.")
    _earlier_values(shown)


def _table(rows: Columns, unit_system: UnitSystem) -> pd.DataFrame:
    table = {"No.": rows["id"], "Time": when(rows["time"])}
    for key, (label, kind) in _DERIVED.items():
        if not np.isnan(rows[key]).all():
            unit = system_unit(kind, unit_system)
            judged = np.where(rows["state"] == "stopped", np.nan, rows[key])
            table[titled(label, unit)] = in_unit(judged, unit).round(1 + (unit_system == "metric"))
    for stored in fields_of(Reading).values():
        field, values = as_read(stored, rows[stored.key])
        if isinstance(field.kind, Kind) and not np.isnan(values).all():
            table[titled(field.label, field.unit(unit_system))] = (
                field.unit(unit_system).from_si(values).round(3)
            )
        elif field.kind in (Plain.TEXT, Plain.FLAG) and field.key != "pump" and any(values):
            table[field.label] = values
    if (stopped := rows["state"] == "stopped").any():
        table[fields_of(Reading)["stopped"].label] = stopped
    return pd.DataFrame(table)


def _correction_form(shown: Shown, number: int, choice: str) -> None:
    view = shown.view
    # The reading as it was when chosen, so that a change by someone else is noticed on saving.
    stored: Stored[Reading] | None = st.session_state.get("correcting")
    if stored is None or stored.id != number:
        stored = st.session_state["correcting"] = view.plant.reading(number)
    hidden = {"pump", "density", "suction" if (stored.record.suction_pa or 0) < 0 else "vacuum"}
    fields = [field for name, field in entry_fields(Reading).items() if name not in hidden]
    main = [f for f in fields if f.name == "flow" or is_filled(getattr(stored.record, f.key))]
    values, scope = vars(stored.record), f"{choice}-{stable_key(number, stored.version)}"
    with st.container(border=True):
        typed = edit_fields(main, values, scope, view.unit_system, keep=True)
        with st.expander("Other fields"):
            typed |= edit_fields(
                [f for f in fields if f not in main], values, scope, view.unit_system, keep=True
            )
        left, right = st.columns([2, 1])
        why = left.text_input(
            "Reason", placeholder="such as: typed 24 for 42", **kept(f"why-{scope}")
        )
        who = right.text_input("Your name", view.who, **kept(f"who-{scope}"))
        with st.container(horizontal=True):
            correct = st.button("Save correction", type="primary", key=f"save-{scope}")
            void = st.button("Void this reading", key=f"void-{scope}")
        if not (correct or void):
            return
        with widgets.refusals():
            if not why.strip():
                raise MonitorError(
                    "Give a reason. It is kept with the old values.", code="missing", field="why"
                )
            if void:
                view.plant.void(number, why=why, who=who, version=stored.version)
            elif typed:
                entry = Entry(view.unit_system, shown.log.site)
                new = reading_values(entry, shown.log.pump, typed, stored.record)
                queries = view.plant.queries(stored.record.corrected(new), units=view.unit_system)
                if queries and st.session_state.get("queried") != (scope, typed):
                    st.session_state["queried"] = (scope, typed)
                    widgets.message("caution", *queries, "Mend it, or save again to keep it.")
                    return
                view.plant.correct(number, why=why, who=who, version=stored.version, **new)
            else:
                raise MonitorError(
                    "Nothing was changed. Change a value, then save.", code="nothing_to_change"
                )
            memory.remember("name", who)
            spend(choice)
            widgets.saved(f"Reading {number} is {'void' if void else 'corrected'}.")
        if view.plant.reading(number).version != stored.version:
            del st.session_state["correcting"]


def _earlier_values(shown: Shown) -> None:
    view, tag = shown.view, shown.log.pump.tag
    changes = view.plant.changes(tag)
    if changes:
        st.subheader("Earlier values", anchor=False)
        rows = [
            {
                "When": f"{change.at:%Y-%m-%d %H:%M}",
                "What": f"{change.kind.removesuffix('s')} {change.id} {change.action}",
                "Before": old_values_text(change.kind, change.old_values, view.unit_system),
                "Who": change.who,
                "Why": change.why,
            }
            for change in reversed(changes[-_MOST_ROWS:])
        ]
        st.dataframe(pd.DataFrame(rows), hide_index=True)
    voided = view.plant.voided_readings(tag)
    if voided and view.can_edit:
        names = {one.id: f"{one.record.time:%Y-%m-%d %H:%M} (no. {one.id})" for one in voided}
        _choose_and_do(
            "Voided readings",
            names,
            "Bring it back",
            lambda n: view.plant.reinstate(n, who=view.who),
        )


def _choose_and_do(
    label: str, names: dict[int, str], button: str, do: Callable[[int], None]
) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        number = st.selectbox(label, list(names), None, format_func=names.__getitem__)
        pressed = st.button(button, disabled=number is None)
    if pressed and number is not None:
        with widgets.refusals():
            do(number)
            widgets.saved("Done.")


def show_events(shown: Shown) -> None:
    view, tag = shown.view, shown.log.pump.tag
    events = view.plant.events(tag)[::-1]
    for stored in events:
        event = stored.record
        outcomes = [
            r.text
            for r in shown.assessment.repairs
            if (r.date, r.event) == (event.date, event.event)
        ]
        title = f"{event.date:%Y-%m-%d}: {event.event} {event.gauge and f'({event.gauge})'}"
        widgets.message("info", *filter(None, (title, event.note, *outcomes)))
    if not events:
        widgets.paragraphs("No events yet. Log each repair, cleaning and calibration here.")
    if not view.can_edit:
        return
    scope = kept_scope("event", view.is_sample, tag)
    fields = fields_of(Event)
    with st.container(border=True):
        typed = {}
        for column, name in zip(st.columns(3), ("event", "date", "gauge"), strict=True):
            with column:
                hint = {"placeholder": "now, or 2026-01-14"} if name == "date" else {}
                typed[name] = field_input(
                    fields[name], scope, fields[name].unit("us"), keep=True, **hint
                )
        typed["note"] = field_input(fields["note"], scope, fields["note"].unit("us"), keep=True)
        if st.button("Add event", type="primary", key=f"add-{scope}"):
            with widgets.refusals():
                values = Entry(view.unit_system, shown.log.site).values(Event, typed)
                values["date"] = values["date"] or shown.log.site.now().replace(second=0)
                view.plant.add_event(Event(tag, **values))
                spend(scope)
                widgets.saved("The event is added.")
    if events:
        names = {one.id: f"{one.record.date:%Y-%m-%d} {one.record.event}" for one in events}
        _choose_and_do(
            "Logged by mistake", names, "Void it", lambda n: view.plant.void_event(n, who=view.who)
        )
