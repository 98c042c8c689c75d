"""Pump: the verdict first, then the charts and records behind it."""

from html import escape

import streamlit as st

from monitor.charts.style import CAUSES, STATUSES
from monitor.condition import Assessment, derive_heads
from monitor.condition.text.terms import head_text
from monitor.dashboard import widgets
from monitor.dashboard.empty import no_pumps
from monitor.dashboard.missing_fact import show_missing_fact
from monitor.dashboard.pages import link
from monitor.dashboard.pump import charts, records, work
from monitor.dashboard.pump.charts import Shown
from monitor.dashboard.pump.side_by_side import show_side_by_side
from monitor.dashboard.view import View
from monitor.units import money

_SURE = {"high": "Sure", "medium": "Fairly sure", "low": "Not sure"}
_TABS = {
    "Trend": charts.show_trend,
    "Curve": charts.show_curve,
    "Gauges": charts.show_gauges,
    "Compare": charts.show_comparison,
    "Side by side": show_side_by_side,
    "Readings": records.show_readings,
    "Events": records.show_events,
    "Work": work.show_steps,
}


def show(view: View) -> None:
    tags = view.plant.tags(retired=True)
    if not tags:
        no_pumps(view)
        return
    tag = widgets.pick_pump(tags, key="shown_pump")
    if tag is None:
        return
    one = view.plant.status(pump=tag, units=view.unit_system)[0]
    log = view.plant.pump_log(tag)
    shown = Shown(view, log, derive_heads(log), one)
    pump = log.pump
    about = (pump.service, pump.site, "retired" * pump.retired)
    widgets.heading(pump.tag, " · ".join(filter(None, about)))
    words, chart = st.columns([5, 6]) if shown.has_readings else (st.container(), st.container())
    with words:
        _verdict(one)
    with chart:
        charts.show_loss(shown)
    _figures(shown)
    _advice(one)
    work.show_work(shown)
    widgets.message("info", *(notice.text for notice in one.notices))
    needs_speed = one.next_check and one.next_check.kind == "speed"  # more than any other fact
    if view.can_edit and not view.is_sample and not needs_speed:
        with st.container(horizontal=True, vertical_alignment="center"):
            show_missing_fact(log)
    if view.can_edit:
        with st.container(horizontal=True):
            link("round", "Log a reading", pump=tag)
            if not view.is_sample:
                link("setup", "Set up this pump", pump=tag)
    tabs = st.tabs(list(_TABS), key="pump_tab", on_change="rerun")
    for tab, show_tab in zip(tabs, _TABS.values(), strict=True):
        if tab.open:
            with tab:
                show_tab(shown)


def _verdict(one: Assessment) -> None:
    _, shape, colour = STATUSES[one.status]
    lines = [" ".join(one.evidence), one.forecast.text if one.forecast else ""]
    body = "".join(f"<p>{escape(line)}</p>" for line in lines if line)
    if one.next_check:
        body += f"<p><b>Next check:</b> {escape(one.next_check.text)}</p>"
    st.html(
        f'<div class="tdh-box tdh-{one.status}"><p class="tdh-lead">'
        f'<span style="color:{colour}">{shape}</span> {escape(one.headline)}</p>{body}</div>'
    )


def _advice(one: Assessment) -> None:
    body = ""
    if rest := one.checks[bool(one.next_check and one.next_check.kind == "repeat") :]:
        checks = "".join(f"<li>{escape(check)}</li>" for check in rest)
        body += f"<p><b>Check, cheapest first</b></p><ol>{checks}</ol>"
    body += "".join(f"<p>{escape(repair.text)}</p>" for repair in one.repairs[-1:])
    if one.cost:
        body += f"<p><small>{escape(one.cost.text)}</small></p>"
    if body:
        st.html(f'<div class="tdh-box tdh-unknown">{body}</div>')


def _figures(shown: Shown) -> None:
    one, heads = shown.assessment, shown.heads
    figures = []
    if len(heads["time"]):
        label = f"TDH on {heads['time'][-1].item():%Y-%m-%d}"
        stopped = heads["state"][-1] == "stopped"
        figures.append(
            (label, "stopped" if stopped else head_text(heads["tdh_m"][-1], shown.view.unit_system))
        )
    if one.status in ("watch", "act"):
        if one.head_lost_pct:
            figures.append((one.size_name, f"{one.head_lost_pct:.1f} %"))
        if one.confidence:
            rival = f", or {CAUSES[one.runner_up].lower()}" if one.runner_up else ""
            figures.append((f"Cause: {CAUSES[one.cause].lower()}{rival}", _SURE[one.confidence]))
    if one.forecast:
        figures.append((f"Reaches {one.act_pct:g} % in about", f"{one.forecast.likely:%b %Y}"))
    if one.cost:
        figures.append(
            ("Waste a year", money(one.cost.money_per_year, shown.log.settings.currency))
        )
    if one.due:
        figures.append(("Next reading", "overdue" if one.overdue else f"{one.due:%Y-%m-%d}"))
    widgets.figures(*figures)
