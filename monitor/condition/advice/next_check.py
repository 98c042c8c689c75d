"""The one cheap measurement that would settle most, where there is something to settle."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from monitor.condition.advice.status import Verdict
from monitor.condition.findings import CheckKind, NextCheck
from monitor.condition.model import parameters as p
from monitor.condition.model import signals as s
from monitor.condition.model.faults import Effect, Fault
from monitor.condition.model.hypotheses import least_pct, usual_effect
from monitor.condition.model.weighing import Change

SOONER_DAYS = 7


class _Check(NamedTuple):
    kind: CheckKind
    shows: Callable[[Fault, Effect], float]  # for 1 % of a fault
    scatter_pct: float  # of that measurement, times the trouble of taking it
    signals: tuple[int, ...]  # it is judged against earlier values of one of these, if any
    text: str


_CHECKS = (
    _Check(
        "test_gauge",
        lambda fault, effect: fault.cause == "instrument" and effect.tdh,
        1.0,
        (),
        "Compare the gauges with a test gauge, and record that as a calibration",
    ),
    _Check(
        "power",
        lambda fault, effect: effect.power,
        p.POWER_SCATTER_PCT,
        (s.POWER, s.UNMETERED_POWER),
        "Log the motor's kW, or its volts and amps, with the gauges",
    ),
    _Check(
        "flow", lambda fault, effect: effect.flow, 2.0, (s.HEAD,), "Log the flow with the gauges"
    ),
    _Check(
        "second_point",
        # At half the flow, a quarter of the effect at duty is left, and the rest is as at shut-off.
        lambda fault, effect: 0.75 * effect.shutoff,
        1.0,
        (s.HEAD,),
        "Throttle the pump to about half its flow, and log a second reading there",
    ),
    _Check(
        "shutoff",
        lambda fault, effect: effect.shutoff,
        1.6,
        (s.SHUTOFF,),
        "Log a brief shut-off test, if the pump allows it",
    ),
)
_SHUTOFF, _TEST_GAUGE = _CHECKS[-1], _CHECKS[0]


def next_check(verdict: Verdict) -> NextCheck | None:
    flag = verdict.flag
    if verdict.weighing.hidden_drive:
        why = "Without it, a slower pump cannot be told from a worn one."
        return NextCheck(kind="speed", text=f"Log the drive's speed with each reading. {why}")
    if verdict.recheck:
        why = "The last reading is unlike the others, and a second one will settle it."
        return NextCheck(kind="repeat", text=f"Read the gauges again. {why}")
    if flag and flag.change and flag.change.chance < p.SETTLED and flag.fault.lead == "head":
        return _to_settle(verdict, "The loss is likely but not yet sure")
    if flag and flag.change:
        return _to_name_the_cause(verdict, flag.change)
    if flag:
        if verdict.offset and not verdict.offset.repeated:
            why = "One test puts the pump off its curve, and a second will settle it."
            return NextCheck(kind="shutoff", text=f"{_SHUTOFF.text}. {why}")
        untested = flag.fault.cause == "pump" and _last_seen(verdict, s.SHUTOFF) is None
        check, suspect = (_SHUTOFF, "flow meter") if untested else (_TEST_GAUGE, "gauge")
        why = f"It shows whether a wrong {suspect} puts the pump off its curve."
        return NextCheck(kind=check.kind, text=f"{check.text}. {why}")
    why = "The pump may be starting to lose head"
    return _to_settle(verdict, why) if suspicion(verdict) else None


def suspicion(verdict: Verdict) -> Change | None:
    """A loss of head that is not yet sure. Levels and demand wander too long to hurry piping."""
    for change in verdict.weighing.changes:
        if change.chance > p.SUSPICIOUS and change.fault.lead == "head" and change.fault.cause:
            least = least_pct(change.fault, verdict.baseline.period)
            return change if change.high >= least and not verdict.flags else None
    return None


def _to_settle(verdict: Verdict, why: str) -> NextCheck | None:
    times = verdict.baseline.period.visits["time"][: verdict.row + 1]
    gaps = np.diff(np.unique(times.astype("datetime64[D]"))).astype(int)
    if np.median(gaps) <= SOONER_DAYS:
        return None
    # Once a week has been tried, it takes more of a suspicion to ask again.
    chance = max(change.chance for change in verdict.weighing.changes)
    if gaps[-1] < 2 * SOONER_DAYS and chance < p.STILL_SUSPICIOUS:
        return None
    if _last_seen(verdict, s.HEAD) != 0 and (_last_seen(verdict, s.SHUTOFF) or 0) > 2 * SOONER_DAYS:
        return NextCheck(kind="shutoff", text=f"{_SHUTOFF.text}. {why}, and that would settle it.")
    text = f"Read it again in a week. {why}, and another reading would settle it sooner."
    return NextCheck(kind="sooner", text=text)


def _to_name_the_cause(verdict: Verdict, change: Change) -> NextCheck | None:
    if (rival := change.rival) is None:
        return None
    effects = [(f, usual_effect(f, verdict.baseline.period.duty)) for f in (change.fault, rival)]

    def separation(check: _Check) -> float:
        """In standard deviations. Nothing is gained from what the last visit already logged."""
        ago = [_last_seen(verdict, key) for key in check.signals]
        can = not ago or (any(ago) and 0 not in ago)
        if check.kind == "second_point":
            can = ago == [0]
        first, second = (check.shows(*pair) for pair in effects)
        return can * change.size * abs(first - second) / check.scatter_pct

    best = max(_CHECKS, key=separation)
    if separation(best) < p.TELLING_SPREADS:
        return None
    why = f"It tells {change.fault.name} from {rival.name}."
    return NextCheck(kind=best.kind, text=f"{best.text}. {why}")


def _last_seen(verdict: Verdict, key: int) -> int | None:
    """How many days before the verdict's visit this signal was last logged; None if never."""
    period = verdict.baseline.period
    if key not in period.signals:
        return None
    logged = np.flatnonzero(~np.isnan(period.signals[key].values[: verdict.row + 1]))
    months = period.months[verdict.row] - period.months[logged[-1:]]
    return math.floor(months[0] * p.MONTH_DAYS + 0.5) if len(logged) else None
