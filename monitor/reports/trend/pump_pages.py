"""The words of a pump's page, and of its line in the list of pumps."""

import math
from dataclasses import dataclass

import numpy as np

from monitor.charts.style import CAUSES, titled
from monitor.condition import Assessment, derive_heads
from monitor.condition.text.terms import head_text
from monitor.records import Columns, Reading
from monitor.records.entry import entry_fields
from monitor.records.log import take
from monitor.records.round import dials
from monitor.reports.period import day_text
from monitor.reports.trend.front_page import Job, job
from monitor.reports.trend.pictures import Picture, pump_pictures, pump_sparkline
from monitor.reports.trend.review import PumpReview, Review
from monitor.reports.wording import about
from monitor.units import Kind, Unit, UnitSystem, format_number, system_unit

_LATEST_READINGS = 5
_LATEST_REPAIRS = 3  # more would push the charts off the page; the front lists them all
_SURE = {"high": "sure", "medium": "fairly sure", "low": "not sure"}


@dataclass(frozen=True)
class Figure:
    label: str
    value: str
    detail: str = ""


@dataclass(frozen=True)
class Note:
    when: str
    what: str
    text: str


@dataclass(frozen=True, kw_only=True)
class PumpPage:
    pump: str
    about: str
    status: str
    finding: str
    work: str  # empty if there is none to approve
    figures: list[Figure]
    evidence: list[str]
    checks: list[str]
    notices: list[str]
    pictures: list[Picture]
    reading_header: list[str]
    readings: list[list[str]]
    notes: list[Note]


@dataclass(frozen=True, kw_only=True)
class PumpLine:
    pump: str
    about: str
    status: str
    sparkline: str
    tdh: str
    last_read: str
    remarks: str


def pump_page(pump: PumpReview, review: Review) -> PumpPage:
    one, work = pump.now, job(pump, review)
    latest = take(derive_heads(pump.log), slice(None, -_LATEST_READINGS - 1, -1))
    columns = _reading_columns(pump, latest, review.unit_system)
    outlook = [part.text for part in (one.forecast, one.cost) if part]
    outlook += [f"Next check: {one.next_check.text}"] if one.next_check else []
    repairs = [repair.text for tag, repair in review.repairs if tag == one.pump][:_LATEST_REPAIRS]
    return PumpPage(
        pump=one.pump,
        about=about(pump.log.pump),
        status=one.status,
        finding=one.finding,
        work=work.work if pump.is_flagged else "",
        figures=_figures(one, work) if pump.is_flagged else [],
        evidence=[text for text in (" ".join(one.evidence), *outlook, *repairs) if text],
        checks=list(one.checks),
        notices=[notice.text for notice in one.notices],
        pictures=pump_pictures(pump, review),
        reading_header=list(columns),
        readings=[list(row) for row in zip(*columns.values(), strict=True)],
        notes=_notes(pump, review, latest),
    )


def _figures(one: Assessment, work: Job) -> list[Figure]:
    span = one.head_lost_range_pct
    rival = f", or {CAUSES[one.runner_up].lower()}" if one.runner_up else ""
    figures = [
        Figure("Cause", CAUSES[one.cause], _SURE.get(one.confidence, "") + rival),
        Figure(
            one.size_name,
            work.lost,
            f"very likely {span[0]:.1f} to {span[1]:.1f} %" if span else "",
        ),
        Figure("Act by", work.when, work.when_detail),
    ]
    if one.cost:
        energy = f"{float(f'{one.cost.energy_kwh_per_year:.2g}'):,.0f} kWh"
        basis = "measured" if one.cost.measured else "estimated"
        figures.append(Figure("Waste a year", work.waste, f"{energy}, {basis}"))
    figures.append(Figure("Overhaul costs", work.price))
    return [figure for figure in figures if figure.value]


def _cells(values: np.ndarray, unit: Unit) -> list[str]:
    """To the decimals that the largest needs for three figures, so that the column lines up."""
    shown = unit.from_si(values)
    largest = np.nanmax(np.abs(shown), initial=0)
    decimals = min(max(2 - math.floor(math.log10(largest)), 0), 3) if largest else 0
    return ["" if math.isnan(v) else f"{round(v, decimals) + 0.0:.{decimals}f}" for v in shown]


def _reading_columns(
    pump: PumpReview, rows: Columns, unit_system: UnitSystem
) -> dict[str, list[str]]:
    """Gauges in the units of their dials, and only the columns that hold something."""
    fields, own = entry_fields(Reading), dials(pump.log, unit_system)
    suction = rows["suction_pa"]
    split = {
        "suction": np.where(suction >= 0, suction, np.nan),
        "vacuum": np.where(suction < 0, -suction, np.nan),
    }
    columns = {"Time": [f"{day_text(time)} {time:%H:%M}" for time in rows["time"].tolist()]}
    for name in (*own, "speed", "relative_speed", "drive_frequency"):
        field = fields[name]
        unit = own.get(name) or field.unit(unit_system)
        columns[titled(field.label, unit)] = _cells(split.get(name, rows[field.key]), unit)
    columns["SG"] = ["" if math.isnan(sg) else format_number(sg, 4) for sg in rows["sg"]]
    columns[titled("TDH", system_unit(Kind.LENGTH, unit_system))] = [
        "stopped" if state == "stopped" else head_text(tdh, unit_system).split()[0]
        for tdh, state in zip(rows["tdh_m"], rows["state"], strict=True)
    ]
    columns["Against curve (%)"] = [
        "" if math.isnan(pct) else f"{round(pct, 1) + 0.0:+.1f}"
        for pct in rows["head_vs_curve_pct"]
    ]
    return {title: cells for title, cells in columns.items() if any(cells)}


def _notes(pump: PumpReview, review: Review, latest: Columns) -> list[Note]:
    """The events on the charts, and what was noted with the latest readings; newest first."""
    events = pump.events_since(review.period.chart_start)
    dated = [(e.date, f"{e.gauge} {e.event}".strip().capitalize(), e.note) for e in events]
    noted = zip(latest["time"].tolist(), latest["note"].tolist(), strict=True)
    dated += [(time, "Reading", note) for time, note in noted if note]
    return [Note(day_text(time), what, text) for time, what, text in sorted(dated, reverse=True)]


def pump_line(pump: PumpReview, review: Review) -> PumpLine:
    one, tdh_m = pump.now, pump.last_tdh_m
    remarks = [one.finding] if one.status != "ok" or one.recheck else []
    remarks += [one.next_check.text] if one.next_check and not one.recheck else []
    return PumpLine(
        pump=one.pump,
        about=about(pump.log.pump),
        status=one.status,
        sparkline=pump_sparkline(pump, review),
        tdh="" if tdh_m is None else head_text(tdh_m, review.unit_system),
        last_read=day_text(one.last_running) if one.last_running else "never",
        remarks=" ".join([*remarks, *(notice.text for notice in one.notices)]).strip(),
    )
