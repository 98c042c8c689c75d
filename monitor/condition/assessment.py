"""Each pump's status, cause, next check, forecast, cost and notices on one day."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date

from monitor.condition.advice.calendar import Undated, undated
from monitor.condition.advice.cost import cost_of
from monitor.condition.advice.forecast import day_of, forecast, pace_of
from monitor.condition.advice.next_check import next_check
from monitor.condition.advice.notices import running_notices
from monitor.condition.advice.repairs import Job, jobs_of, judge_repair
from monitor.condition.advice.status import Verdict, judge, thresholds
from monitor.condition.advice.upkeep import with_upkeep
from monitor.condition.batches import batches
from monitor.condition.findings import Assessment
from monitor.condition.model.change_points import present_baselines
from monitor.condition.text import evidence
from monitor.records import PumpLog
from monitor.units import UnitSystem

_READINGS_AT_ONCE = 16_000


def assess(logs: Sequence[PumpLog], *, as_of: date, system: UnitSystem) -> list[Assessment]:
    """In the order given, from the readings and events up to the end of `as_of` alone."""
    return [each.on(as_of) for each in assess_undated(logs, as_of, system)]


def assess_undated(
    logs: Sequence[PumpLog], as_of: date, unit_system: UnitSystem
) -> Iterator[Undated]:
    for batch in batches(logs, _READINGS_AT_ONCE):
        known = [log.until(as_of) for log in batch]
        for one, log, whole in zip(_assess(known, as_of, unit_system), known, batch, strict=True):
            yield undated(with_upkeep(one, log, unit_system), whole)


def _assess(logs: list[PumpLog], as_of: date, unit_system: UnitSystem) -> Iterator[Assessment]:
    baselines = present_baselines(logs)
    jobs = [jobs_of(baseline) if baseline else [] for baseline in baselines]
    cases = [
        (baseline, row)
        for baseline, own in zip(baselines, jobs, strict=True)
        if baseline
        for row in (len(baseline.outlier) - 1, *(row for job in own for row in job[1:]))
    ]
    verdicts = iter(judge(cases))
    for log, baseline, own in zip(logs, baselines, jobs, strict=True):
        blank = _unknown(log, as_of)
        yield _assessed(blank, own, verdicts, unit_system) if baseline else blank


def _unknown(log: PumpLog, as_of: date) -> Assessment:
    """All that can be said of a pump with no visit to judge."""
    times, (watch_pct, act_pct) = log.readings["time"], thresholds(log)
    missing = "There are no readings yet."
    if any(event.event == "replacement" for event in log.events):
        missing = "There is no reading of the pump running since it was replaced."
    elif len(times):
        missing = "The pump was stopped at every reading."
    return Assessment(
        pump=log.pump.tag,
        site=log.pump.site,
        as_of=as_of,
        status="unknown",
        headline="Unknown: too little to tell.",
        finding="Too little to tell.",
        evidence=(missing,),
        checks=("Take a reading with the pump running.",),
        watch_pct=watch_pct,
        act_pct=act_pct,
        last_reading=times[-1].item() if len(times) else None,
    )


def _assessed(
    blank: Assessment, jobs: list[Job], verdicts: Iterator[Verdict], unit_system: UnitSystem
) -> Assessment:
    """`verdicts` gives the newest, then the one before and the one after each job."""
    verdict = next(verdicts)
    repairs = tuple(judge_repair(job, next(verdicts), next(verdicts)) for job in jobs)
    flag, pace = verdict.flag, pace_of(verdict)
    change = flag.change if flag else None
    since = change and day_of(verdict.baseline.first_seen(verdict.cause, change.onset, verdict.row))
    told = evidence.evidence(verdict, pace, blank.act_pct, unit_system)
    if flag and repairs and repairs[-1].won_back_pct is None:
        told += (repairs[-1].text,)
    return replace(
        blank,
        status=verdict.status,
        cause=verdict.cause,
        recheck=verdict.recheck,
        headline=evidence.headline(verdict),
        finding=evidence.finding(verdict),
        evidence=told,
        confidence=evidence.confidence(verdict),
        runner_up=change.rival.cause if change and change.rival else "",
        checks=evidence.checks(verdict),
        next_check=next_check(verdict),
        size_name=flag.fault.size_name if flag else "",
        head_lost_pct=round(flag.size, 2) if flag else None,
        head_lost_range_pct=(round(flag.low, 2), round(flag.high, 2)) if flag else None,
        since=since,
        rate_pct_per_year=round(12 * pace, 2) if pace else None,
        forecast=forecast(verdict, pace, blank.act_pct),
        cost=cost_of(verdict, pace),
        repairs=repairs,
        notices=tuple(running_notices(verdict, unit_system)),
    )
