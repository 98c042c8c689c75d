"""The work on a pump's flag: where it stands, the steps to take, and those taken."""

from collections.abc import Callable
from datetime import timedelta
from typing import Any

import pandas as pd
import streamlit as st

from monitor.condition.findings import Work
from monitor.dashboard import memory, unsent, widgets
from monitor.dashboard.drawing import kept
from monitor.dashboard.inputs import kept_scope, spend
from monitor.dashboard.pump.charts import Shown
from monitor.errors import MonitorError
from monitor.records import Event
from monitor.records.entry import parse_time
from monitor.records.event import EVENT_KINDS
from monitor.records.work import OUTCOMES
from monitor.work.wording import step_text

# Draws a step's inputs, and returns what turns them into the options of `update_work`.
_Form = Callable[[Shown, Work, str], Callable[[str], dict[str, Any]]]
_NO_WORK = "No work was done"


def show_work(shown: Shown) -> None:
    work, view = shown.assessment.work, shown.view
    if work is None:
        return
    with st.container(border=True):
        widgets.heading("Work")
        widgets.message("caution" if work.state == "new" or work.late else "info", work.text)
        if work.at:
            by = f" by {work.who}" if work.who else ""
            note = f": {work.note}" if work.note else "."
            widgets.paragraphs(f"Last step on {work.at:%Y-%m-%d}{by}{note}", quiet=True)
        scope = kept_scope("work", view.is_sample, shown.log.pump.tag)
        with st.container(horizontal=True):
            names = [name for name in _FORMS if view.can_edit and _is_open_to(name, work)]
            options: dict[str, Any] = unsent.kept(scope) | {"label_visibility": "collapsed"}
            name = st.pills("Step", names, **options) if names else ""
            printing = st.button("Job card", icon=":material/print:")
        if printing:
            _job_card(shown)
        if name:
            _step_form(shown, work, _FORMS[name], scope)


def _is_open_to(name: str, work: Work) -> bool:
    if name == "Acknowledge":
        return work.state in ("new", "snoozed")
    return work.state != "awaiting_check" or name == "Done or checked"


def _step_form(shown: Shown, work: Work, form: _Form, scope: str) -> None:
    view = shown.view
    with st.container():
        with st.container(horizontal=True):
            chosen = form(shown, work, scope)
        left, right = st.columns([2, 1])
        note = left.text_input(
            "Reason" if form is _snooze else "Note", **unsent.kept(f"note-{scope}")
        )
        who = right.text_input("Your name", view.who, **unsent.kept(f"name-{scope}"))
        if st.button("Save", type="primary", key=f"save-{scope}"):
            with widgets.refusals():
                if not who.strip():
                    raise MonitorError("Give your name. It is kept with the step.", code="missing")
                view.plant.update_work(shown.log.pump.tag, note=note, who=who, **chosen(note))
                memory.remember("name", who)
                spend(scope)
                widgets.saved("The step is saved.")


def _acknowledge(shown: Shown, work: Work, scope: str) -> Callable[[str], dict[str, Any]]:
    return lambda _: {}


def _plan(shown: Shown, work: Work, scope: str) -> Callable[[str], dict[str, Any]]:
    plan = {
        "assign": st.text_input(
            "Who",
            work.assignee or "",
            placeholder="A person or a crew",
            **unsent.kept(f"who-{scope}"),
        ),
        "due": st.date_input(
            "By when", work.due, format="YYYY-MM-DD", **unsent.kept(f"due-{scope}")
        ),
        "order": st.text_input("Work order", work.order or "", **unsent.kept(f"order-{scope}")),
    }

    def chosen(_: str) -> dict[str, Any]:
        if not any(plan.values()):
            raise MonitorError("Say who, by when, or under which work order.", code="missing")
        return plan

    return chosen


def _snooze(shown: Shown, work: Work, scope: str) -> Callable[[str], dict[str, Any]]:
    today = shown.assessment.as_of
    usual = work.snooze_until or today + timedelta(shown.log.settings.interval_days)
    until = st.date_input(
        "Until", usual, today + timedelta(1), format="YYYY-MM-DD", **unsent.kept(f"until-{scope}")
    )
    return lambda _: {"snooze_until": until}


def _done(shown: Shown, work: Work, scope: str) -> Callable[[str], dict[str, Any]]:
    outcome = st.selectbox(
        "What was found",
        list(OUTCOMES),
        None,
        format_func=OUTCOMES.__getitem__,
        width=300,
        **unsent.kept(f"found-{scope}"),
    )
    kind = st.selectbox(
        "What was done", (*EVENT_KINDS, _NO_WORK), None, width=300, **unsent.kept(f"done-{scope}")
    )
    when = st.text_input("When", placeholder="now, or 2026-01-14", **unsent.kept(f"when-{scope}"))

    def chosen(note: str) -> dict[str, Any]:
        if kind is None or kind == _NO_WORK:
            if outcome is None:
                raise MonitorError("Choose what was found, or what was done.", code="missing")
            return {"outcome": outcome}
        moment = parse_time(when or "now", "When", shown.log.site).replace(second=0)
        event = Event(shown.log.pump.tag, date=moment, event=kind, note=note)
        return {"outcome": outcome or "", "done": event}

    return chosen


_FORMS: dict[str, _Form] = {
    "Acknowledge": _acknowledge,
    "Plan": _plan,
    "Snooze": _snooze,
    "Done or checked": _done,
}


def _job_card(shown: Shown) -> None:
    from monitor.reports.work.job_card import job_card

    with widgets.refusals(), st.spinner("Making the job card"):
        view, tag = shown.view, shown.log.pump.tag
        card = job_card(view.plant, tag, unit_system=view.unit_system, simulated=view.is_sample)
        name = "".join(c if c.isalnum() else "-" for c in tag)[:40]
        st.download_button(
            "Download the job card",
            card.content,
            f"job-card-{name}.pdf",
            icon=":material/download:",
            on_click="ignore",
        )
        widgets.message("caution", *card.warnings)


def show_steps(shown: Shown) -> None:
    plant, tag = shown.view.plant, shown.log.pump.tag
    outcomes = kept(shown.assessment, "outcomes", lambda: plant.outcomes(pump=tag))
    for outcome in reversed(outcomes):
        widgets.message("info", outcome.text)
    rows = [
        {"When": f"{s.at:%Y-%m-%d %H:%M}", "Who": s.who, "Step": step_text(s), "Note": s.note}
        for s in reversed(plant.work_steps(tag))
    ]
    if rows:
        st.dataframe(pd.DataFrame(rows), hide_index=True)
    elif not outcomes:
        widgets.paragraphs("No step has been taken on a flag of this pump.")
