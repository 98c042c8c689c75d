"""The work on a flag, in sentences."""

from datetime import date

from monitor.condition.advice.notices import day_text
from monitor.condition.findings import Assessment, Work
from monitor.records.work import OUTCOMES, STATES, WorkStep

_COMEBACKS = {
    "worsened": "New again: it has worsened to Act.",
    "cause_changed": "New again: its cause has changed.",
    "snooze_ended": "New again: its snooze has ended.",
    "": "New: nobody has acknowledged it yet.",
}


def work_text(work: Work, found: Assessment) -> str:
    if work.done and work.state == "awaiting_check":
        read = found.last_running is not None and found.last_running >= work.done
        ask = "One more reading will settle it." if read else "Take a reading to see if it worked."
        return f"Work was done on {day_text(work.done)}. {ask}"
    if work.done and work.reason == "repair_failed":
        return f"New again: the work of {day_text(work.done)} did not clear it."
    if work.snooze_until:
        return f"Snoozed until {day_text(work.snooze_until)}."
    sentences = [_COMEBACKS[work.reason]] if work.state == "new" else []
    if work.outcome:
        sentences.append(f"{OUTCOMES[work.outcome]}.")
    if plan := _plan(work.assignee, work.due, work.order):
        sentences.append(f"Planned: {plan}.")
    if work.late and work.due:
        days = (found.as_of - work.due).days
        sentences.append(f"It is {days} day{'s' * (days > 1)} late.")
    return " ".join(sentences) or "Acknowledged, with no plan yet."


def _plan(assignee: str | None, due: date | None, order: str | None) -> str:
    by = f"by {day_text(due)}" if due else ""
    return ", ".join(filter(None, (assignee, by, order and f"work order {order}")))


def step_text(step: WorkStep) -> str:
    """One line of the record of who did what."""
    parts = [STATES[step.state], OUTCOMES.get(step.outcome, "")]
    if step.snooze_until:
        parts[0] += f" until {day_text(step.snooze_until)}"
    elif plan := _plan(step.assignee, step.due, step.work_order):
        parts[0] += f": {plan}"
    return ". ".join(filter(None, parts)) + "."
