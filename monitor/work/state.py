"""Where the work on a flag stands, after the alarm life cycle of ISA-18.2.

Only people's steps are stored. Whether a flag has come back, or a repair has failed, follows
from the readings, so a corrected reading corrects that too.
"""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from datetime import date, datetime
from typing import NamedTuple

import numpy as np

from monitor.condition.findings import Assessment, Repair, Work
from monitor.condition.status_history import history
from monitor.records import Event, PumpLog
from monitor.records.work import WorkStep
from monitor.work.wording import work_text

FLAGGED = ("watch", "act")
# The kinds of event that could mend each cause. A routine calibration leaves a plan to overhaul.
MENDING = {
    "pump": ("overhaul", "impeller", "replacement"),
    "discharge": ("cleaning", "piping"),
    "suction": ("cleaning", "piping"),
    "instrument": ("calibration",),
}
_DAYS_TO_CHECK = 2  # days with a reading: one reading alone proves little


class Case(NamedTuple):
    """A flagged pump, and its newest step. `log` is needed if it has a step or an event."""

    found: Assessment
    log: PumpLog | None
    step: WorkStep | None


def works_on(cases: Sequence[Case]) -> list[Work]:
    logs = [log and log.until(found.as_of) for found, log, _ in cases]
    # Only a pump that has been read since its step needs its days judged again.
    starts = {
        found.pump: step.at.date()
        for found, _, step in cases
        if step and step.last_running != found.last_running
    }
    since = defaultdict(list)
    reread = [log for log in logs if log and log.pump.tag in starts]
    for tag, _, status, cause in history(reread, since=starts):
        since[tag].append((status, cause))
    return [
        _work_on(found, log, step, since[found.pump]) if log else _told(Work(state="new"), found)
        for (found, _, step), log in zip(cases, logs, strict=True)
    ]


def _work_on(
    found: Assessment, log: PumpLog, step: WorkStep | None, since: Sequence[tuple[str, str]]
) -> Work:
    """`since` has the status and cause of each day with a reading since the step."""
    if any(status not in FLAGGED for status, _ in since):
        step = None  # it was of an earlier flag
    work = _as_left(step, found.as_of) if step else Work(state="new")
    if done := _last_work(found, log, step):
        if not _is_checked(done, found, log):
            awaiting = replace(work, state="awaiting_check", late=False, snooze_until=None)
            return _told(replace(awaiting, done=done.date), found)
        if _is_news(done, found, step):
            same = step is None or step.cause == found.cause
            reason = "repair_failed" if same else "cause_changed"
            return _told(Work(state="new", reason=reason, done=done.date), found)
    if step and (reason := _comeback(step, [*since, (found.status, found.cause)], found.as_of)):
        work = replace(work, state="new", reason=reason, outcome="", snooze_until=None)
    return _told(work, found)


def _told(work: Work, found: Assessment) -> Work:
    return replace(work, text=work_text(work, found))


def _as_left(step: WorkStep, day: date) -> Work:
    state = step.state
    if state == "awaiting_check":  # which only its event can keep it, and that may be void
        state = "planned" if step.assignee or step.due or step.work_order else "acknowledged"
    return Work(
        state=state,
        assignee=step.assignee or None,
        due=step.due,
        order=step.work_order or None,
        late=(step.due or date.max) < day and (step.snooze_until or day) <= day,
        snooze_until=step.snooze_until,
        outcome=step.outcome,
        note=step.note,
        who=step.who,
        at=step.at,
    )


def _comeback(step: WorkStep, since: Sequence[tuple[str, str]], day: date) -> str:
    """Once back, it stays new until someone takes a step, even if it eases meanwhile."""
    if step.status != "act" and any(status == "act" for status, _ in since):
        return "worsened"
    if any(cause != step.cause for _, cause in since):
        return "cause_changed"
    return "snooze_ended" if step.snooze_until and step.snooze_until <= day else ""


def _last_work(found: Assessment, log: PumpLog, step: WorkStep | None) -> Event | None:
    kinds, named = MENDING.get(found.cause, ()), step and step.done_at
    return next((e for e in reversed(log.events) if e.event in kinds or e.date == named), None)


def repair_of(event: Event, found: Assessment) -> Repair | None:
    return next((r for r in found.repairs if (r.date, r.event) == (event.date, event.event)), None)


def _is_checked(done: Event, found: Assessment, log: PumpLog) -> bool:
    repair = repair_of(done, found)
    if repair and repair.worked is not None:
        return True
    times = log.readings["time"]
    ran = np.datetime64(found.last_running or datetime.min)
    after = times[(times >= np.datetime64(done.date)) & (times <= ran)]
    return len(np.unique(after.astype("datetime64[D]"))) >= _DAYS_TO_CHECK + found.recheck


def _is_news(done: Event, found: Assessment, step: WorkStep | None) -> bool:
    """Whether the work was aimed at this flag, and nobody has yet seen that it failed."""
    if step:
        return step.done_at == done.date or (step.last_running or step.at) < done.date
    if found.since and found.since > done.date.date():
        return False  # this fault began after it
    repair = repair_of(done, found)
    return repair.worked is False if repair else found.since is not None
