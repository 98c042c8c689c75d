"""From the weighing to a status and a cause."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from monitor.condition.findings import Cause, Status
from monitor.condition.model import parameters as p
from monitor.condition.model.baseline import Baseline
from monitor.condition.model.faults import ABOVE_CURVE, IMPELLER, UNDER_CURVE, Fault
from monitor.condition.model.hypotheses import least_pct
from monitor.condition.model.offset import Offset, curve_offset
from monitor.condition.model.weighing import Case, Change, Weighing, weigh
from monitor.records import PumpLog


class Flag(NamedTuple):
    """A fault that is reported. Sizes are in % of the pump's head."""

    fault: Fault
    low: float
    size: float
    high: float
    act: bool
    change: Change | None  # None where it is only known to be off its curve


@dataclass(frozen=True, slots=True)
class Verdict:
    baseline: Baseline
    row: int  # the visit asked about
    trusted: int  # the one that was weighed: the newest that is no outlier
    weighing: Weighing
    offset: Offset | None
    flags: tuple[Flag, ...]  # the one that gives the cause comes first

    @property
    def flag(self) -> Flag | None:
        return self.flags[0] if self.flags else None

    @property
    def month(self) -> float:
        return float(self.baseline.period.months[self.trusted])

    @property
    def status(self) -> Status:
        if self.flags:
            return "act" if self.flags[0].act else "watch"
        on_curve = self.offset is not None and not self.offset.lone
        return "ok" if on_curve or self.row >= self.baseline.period.first_judged else "unknown"

    @property
    def cause(self) -> Cause:
        return self.flags[0].fault.cause if self.flags else ""

    @property
    def recheck(self) -> bool:
        early = self.row < self.baseline.period.first_judged
        return self.row != self.trusted or bool(early and self.offset and self.offset.lone)


def thresholds(log: PumpLog) -> tuple[float, float]:
    """Watch and act, in % of head: the pump's own, or the plant's."""
    act = log.pump.act_pct or log.settings.act_pct
    return min(log.pump.watch_pct or log.settings.watch_pct or IMPELLER.least, act), act


def judge(cases: Sequence[Case]) -> list[Verdict]:
    weighed: dict[tuple[int, int], Weighing] = {}

    def weigh_new(asked: list[Case]) -> None:
        new = {(id(b), row): (b, row) for b, row in asked if (id(b), row) not in weighed}
        weighed.update(zip(new, weigh(list(new.values())), strict=True))

    trusted = [(baseline, baseline.trusted(row)) for baseline, row in cases]
    weigh_new(trusted)
    weigh_new(
        [
            (baseline, earlier)
            for baseline, row in trusted
            if any(_in_doubt(change, baseline) for change in weighed[id(baseline), row].changes)
            for earlier in _recent(baseline, row)
        ]
    )
    verdicts = []
    for (baseline, row), (_, last) in zip(cases, trusted, strict=True):
        weighing = weighed[id(baseline), last]
        flags = [
            _flag(change, baseline, last)
            for change in weighing.changes
            if _sure(change, baseline)
            or (
                _in_doubt(change, baseline)
                and _stands(
                    change, baseline, [weighed[id(baseline), r] for r in _recent(baseline, last)]
                )
            )
        ]
        offset = None if weighing.hidden_drive else curve_offset(baseline, last)
        if offset and offset.off:
            off, own = (
                _off_curve(offset, baseline.period.log),
                [f for f in flags if f.fault.lead == "head"],
            )
            if not own or (off.act and own[0].fault.cause == "pump" and not own[0].act):
                flags.append(off)
        flags.sort(
            key=lambda flag: (not flag.act, not (flag.change and flag.fault.cause == "pump"))
        )
        verdicts.append(Verdict(baseline, row, last, weighing, offset, tuple(flags)))
    return verdicts


def _sure(change: Change, baseline: Baseline) -> bool:
    least = least_pct(change.fault, baseline.period)
    return bool(change.fault.cause) and change.chance > p.SURE and change.size >= least


def _in_doubt(change: Change, baseline: Baseline) -> bool:
    """Too little to raise a flag, but likely or large enough to keep one that stands."""
    if not change.fault.cause or _sure(change, baseline):
        return False
    if change.chance <= p.STILL_LIKELY:
        return change.chance * change.size > thresholds(baseline.period.log)[1]
    return change.size >= p.STILL_MATTERS * least_pct(change.fault, baseline.period)


def _recent(baseline: Baseline, row: int) -> list[int]:
    """The trusted visits before this one, newest first, since the last repair."""
    first = max([row - p.STANDING_VISITS, 0, *(at for at in baseline.repaired if at <= row)])
    return [earlier for earlier in range(row - 1, first - 1, -1) if not baseline.outlier[earlier]]


def _stands(change: Change, baseline: Baseline, earlier: list[Weighing]) -> bool:
    for weighing in earlier:
        same = [each for each in weighing.changes if each.fault.lead == change.fault.lead]
        if any(_sure(each, baseline) for each in same):
            return True
        if not any(_in_doubt(each, baseline) for each in same):
            break
    return False


def _flag(change: Change, baseline: Baseline, row: int) -> Flag:
    period, fault, act = baseline.period, change.fault, False
    mark = thresholds(period.log)[1]
    chance = 1.0 if change.chance * change.size > p.FAR_PAST_ACT * mark else change.chance
    if chance > p.SURE_TO_ACT and change.high >= mark:
        sizes = change.draws.size(period.months[row]) - _unconfirmed(change, baseline, row)
        past = (sizes >= mark).mean()
        seen = row + 1 - period.months.searchsorted(change.onset)
        act = bool(chance * past > fault.act_chance and seen >= fault.act_visits)
    return Flag(fault, change.low, change.size, change.high, act, change)


def _unconfirmed(change: Change, baseline: Baseline, row: int) -> float:
    """How much of a size rests on a jump at this one reading, which may yet be a slip."""
    at, screening = (change.signal, row), baseline.screening
    jumped = abs(screening.jump[at]) > p.JUMP_SPREADS * screening.spread[at]
    if not jumped or screening.borne_out[at] or baseline.weight[row] > 1:
        return 0.0
    return max(float(screening.jump[at]) / (change.effects[change.signal] or math.inf), 0.0)


def _off_curve(offset: Offset, log: PumpLog) -> Flag:
    """Its true loss is known only to within the tolerance, so it must be well past the mark."""
    size, tolerance = abs(offset.pct), offset.tolerance_pct
    share = p.CURVE_ACT_SHARE if offset.visits >= p.CURVE_VISITS else 1.0
    act = offset.pct < 0 and offset.repeated and size - share * tolerance >= thresholds(log)[1]
    fault = UNDER_CURVE if offset.pct < 0 else ABOVE_CURVE
    return Flag(fault, max(size - tolerance, 0.0), size, size + tolerance, act, None)
