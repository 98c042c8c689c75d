"""Owning a flag: acknowledging, planning, snoozing, and recording what was done and found."""

from dataclasses import replace
from datetime import date, datetime
from typing import TYPE_CHECKING

from monitor.condition.findings import Assessment, Work
from monitor.errors import MonitorError
from monitor.plant.assessing import Assessing
from monitor.plant.base import choose_pumps
from monitor.records import Event, tag_key
from monitor.records.entry import refuse_future
from monitor.records.work import State, WorkStep
from monitor.store import entries, logs, pumps, work

if TYPE_CHECKING:
    from monitor.work.outcomes import Outcome

_NO_FAULT = ("nothing_found", "something_else")


class Working(Assessing):
    def work(self, pump: str) -> Work | None:
        """Where the work on the pump's flag stands. None if it has no flag."""
        return self.status(pump=pump)[0].work

    def update_work(
        self,
        pump: str,
        *,
        assign: str | None = None,
        due: date | None = None,
        order: str | None = None,
        snooze_until: date | None = None,
        done: Event | None = None,
        outcome: str = "",
        note: str = "",
        who: str = "",
    ) -> Work | None:
        """Take one step on a flag. With nothing else given, it is acknowledged.

        What is not given of a plan stays as it was. `done` is stored among the pump's events.
        """
        with self._db.writing() as connection:
            pump_id, stored = pumps.get_pump(connection, pump)
            sites, settings = pumps.all_sites(connection), pumps.get_settings(connection)
            site = pumps.site_named(stored.site, sites, settings)
            # Looked at while nobody else can write, so that two people's steps both count.
            found = self.status(pump=pump)[0]
            asked = WorkStep(
                at=site.now(),
                state="acknowledged",
                status=found.status,
                cause=found.cause,
                last_running=found.last_running,
                who=who,
                assignee=assign or "",
                due=due,
                work_order=order or "",
                snooze_until=snooze_until,
                outcome=outcome,
                note=note,
            )
            _check(asked, found, done)
            step = _following(asked, found.work, done, assign is None, order is None)
            if done:
                refuse_future(done.date, site, "Date")
                events = [one.record for one in entries.of_pump(connection, Event, pump_id)]
                if replace(done, pump=stored.tag) not in events:
                    entries.add(connection, pump_id, done)
            last = work.steps_by_pump(connection).get(pump_id, [])[-1:]
            # A form sent twice is one step.
            if [replace(one, at=step.at) for one in last] != [step] or _is_new(found):
                work.add(connection, pump_id, step)
        return self.work(pump)

    def work_steps(self, pump: str) -> list[WorkStep]:
        """Every step taken on the pump's flags, oldest first."""
        with self._db.reading() as connection:
            return work.steps_by_pump(connection).get(pumps.get_pump(connection, pump)[0], [])

    def outcomes(self, *, pump: str | None = None, site: str | None = None) -> list["Outcome"]:
        """What came of each flag that was looked into, on the pumps in service. Oldest first."""
        from monitor.work.outcomes import outcomes_of

        found = {one.pump: one for one in self.status(pump=pump, site=site)}
        with self._db.reading() as connection:
            steps = work.steps_by_pump(connection)
            worked_on = work.pumps_with_events(connection) | set(steps)
            chosen = choose_pumps(connection, pump=pump, site=site, retired=False)
            ids = [pump_id for pump_id in chosen if pump_id in worked_on]
            loaded = (log for batch in logs.load_logs(connection, ids) for log in batch)
            outcomes = [
                outcome
                for pump_id, log in zip(ids, loaded, strict=True)
                if log.pump.tag in found
                for outcome in outcomes_of(found[log.pump.tag], log, steps.get(pump_id, []))
            ]
        return sorted(outcomes, key=lambda one: one.raised)


def _is_new(found: Assessment) -> bool:
    return found.work is not None and found.work.state == "new"


def _check(asked: WorkStep, found: Assessment, done: Event | None) -> None:
    if found.work is None:
        raise MonitorError(
            f"{found.pump} has no flag, so there is nothing to take on. Record work on it as an "
            "event.",
            code="not_found",
            field="pump",
        )
    if done and tag_key(done.pump) != tag_key(found.pump):
        raise _conflict(f"That event is of {done.pump}, not {found.pump}. Mend it.", "done")
    planning = asked.assignee or asked.due or asked.work_order
    if planning and asked.outcome in _NO_FAULT and not done:
        raise _conflict("That outcome ends the plan. Give the outcome or a plan.", "outcome")
    if asked.snooze_until is None:
        return
    if planning or done:
        raise _conflict("A snooze puts work off. Give the snooze or the work.", "snooze_until")
    if found.work.state == "awaiting_check":
        raise _conflict("The work awaits a check. Take a reading instead.", "snooze_until")
    if asked.snooze_until <= asked.at.date():
        raise MonitorError(
            f"Snooze until: {asked.snooze_until} is not in the future. Choose a later day.",
            code="out_of_range",
            field="snooze_until",
        )
    if not asked.note:
        raise MonitorError(
            "A snooze needs a reason. Give it in the note.", code="missing", field="note"
        )


def _conflict(text: str, field: str) -> MonitorError:
    return MonitorError(text, code="conflicting_inputs", field=field)


def _following(
    asked: WorkStep, now: Work | None, done: Event | None, keep_assignee: bool, keep_order: bool
) -> WorkStep:
    """The step with what it takes over from the work so far, and the state that it leaves."""
    now = now or Work(state="new")
    done_at: datetime | None = now.done if now.state == "awaiting_check" else None
    step = replace(asked, done_at=done.date if done else done_at)
    if asked.outcome not in _NO_FAULT or step.done_at:
        step = replace(
            step,
            assignee=(now.assignee or "") if keep_assignee else step.assignee,
            work_order=(now.order or "") if keep_order else step.work_order,
            due=step.due or now.due,
        )
    planned = step.assignee or step.due or step.work_order
    state: State = "planned" if planned else "acknowledged"
    if not (asked.outcome or asked.assignee or asked.due or asked.work_order):
        step = replace(step, outcome=now.outcome)
    if step.snooze_until:
        state = "snoozed"
    return replace(step, state="awaiting_check" if step.done_at else state)
