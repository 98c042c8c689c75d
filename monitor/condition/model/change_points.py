"""Where a baseline changes: work that was logged, and recoveries that nobody logged.

A fault that was mended is forgotten, so what follows is judged against the sound readings before
it. A signal takes a free step only as far as the work moved it beyond that: no event hides wear.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from monitor.condition.model import parameters as p
from monitor.condition.model import signals as s
from monitor.condition.model.baseline import Baseline, new_baseline
from monitor.condition.model.events import STEPS, allowed_steps, work_done
from monitor.condition.model.faults import FAULTS
from monitor.condition.model.outliers import screen
from monitor.condition.model.signals import Floats, read_signals
from monitor.condition.model.weighing import Change, Weighing, weigh
from monitor.condition.performance.visits import find_visits
from monitor.records import Columns, PumpLog
from monitor.records.log import take

_LOOKAHEAD = 12  # candidates weighed at once, in the hope that none changes the baseline
_RECOVERING = np.zeros((len(s.SIGNALS), 1))
_RECOVERING[[s.HEAD, s.SHUTOFF, s.SUCTION, s.FLOW]] = 1


class _Candidate(NamedTuple):
    row: int
    work: set[str]


def service_periods(log: PumpLog) -> list[Columns]:
    """The visits to each machine that has stood under this tag. Some may have none."""
    visits, replaced = find_visits(log), replacements(log)
    if not len(replaced):
        return [visits]
    edges = [0, *visits["time"].searchsorted(replaced).tolist(), len(visits["time"])]
    return [take(visits, slice(*edges[i : i + 2])) for i in range(len(edges) - 1)]


def replacements(log: PumpLog) -> np.ndarray:
    dates = sorted(event.date for event in log.events if event.event == "replacement")
    return np.array(dates, dtype="datetime64[s]")


def present_baselines(logs: Sequence[PumpLog]) -> list[Baseline | None]:
    """Of the machine that stands under each tag now; None where it has no visit."""
    visited = [(log, service_periods(log)[-1]) for log in logs]
    found = iter(baselines([pair for pair in visited if len(pair[1]["time"])]))
    return [next(found) if len(visits["time"]) else None for _, visits in visited]


def baselines(visited: Sequence[tuple[PumpLog, Columns]]) -> list[Baseline]:
    periods = [read_signals(*pair) for pair in visited]
    works = [work_done(period) for period in periods]
    screenings = screen(periods, list(map(allowed_steps, periods, works)))
    found = list(map(new_baseline, periods, screenings))
    waiting = [(b, _candidates(b, work)) for b, work in zip(found, works, strict=True)]
    while waiting := [(baseline, rest) for baseline, rest in waiting if rest]:
        asked = [(b, b.trusted(c.row - 1)) for b, rest in waiting for c in rest[:_LOOKAHEAD]]
        weighings = iter(weigh(asked))
        for baseline, rest in waiting:
            for before in [next(weighings) for _ in rest[:_LOOKAHEAD]]:
                if _settle(baseline, rest.pop(0), before):
                    break
    return found


def _candidates(baseline: Baseline, work: dict[int, set[str]]) -> list[_Candidate]:
    """The visits that may change the baseline. What work does for certain is applied here."""
    screening, count = baseline.screening, len(baseline.outlier)
    rose = (_RECOVERING * screening.jump > p.RECOVERY_SPREADS * screening.spread).any(axis=0)
    held = np.append((screening.outlier[:, :-1] & screening.borne_out[:, 1:]).any(axis=0), False)
    moved = held | rose & ~baseline.outlier & ~screening.borne_out.any(axis=0)
    rows: dict[int, set[str]] = {row: set() for row in np.flatnonzero(moved).tolist() if row}
    _accept_field_test(baseline)
    for row, kinds in sorted(work.items()):
        if "piping" in kinds:
            baseline.forget(list(s.RESTLESS), slice(row), row)
        for number, fault in enumerate(FAULTS):
            if fault.cause == "instrument" and kinds.intersection(fault.mended_by):
                baseline.earliest_onset[number, row:] = row + 1
        # Each signal shows the work at its own next reading, and a misreading shows nothing.
        shown = ~np.isnan(screening.jump[:, row:]) & (~baseline.outlier | held)[row:]
        for first in set((row + shown.argmax(axis=1)[shown.any(axis=1)]).tolist()):
            rows[first] = rows.get(first, set()) | kinds
        if row + 2 < count and screening.borne_out[:, row + 2].any():
            # The first reading after the work was the wrong one, if the next two contradict it.
            turned = screening.jump[:, row] * screening.jump[:, row + 2] < 0
            jumped = np.abs(screening.jump[:, row]) > p.OUTLIER_SPREADS * screening.spread[:, row]
            if (turned & jumped & screening.borne_out[:, row + 2]).any():
                baseline.forget(slice(None), slice(row, row + 1), row + 2)
                baseline.set_aside[row] = True
    # Work that moved no signal changes nothing, and is not worth a weighing.
    stirred = (np.abs(screening.jump) > p.STIRRED_SPREADS * screening.spread).sum(axis=0)
    return [
        _Candidate(*each)
        for each in sorted(rows.items())
        if stirred[each[0]] or "new terms" in each[1]
    ]


def _accept_field_test(baseline: Baseline) -> None:
    """A day chosen as the baseline accepts the pump as it then was."""
    period = baseline.period
    if chosen := period.log.pump.baseline:
        row = int(period.visits["time"].searchsorted(np.datetime64(chosen, "s")))
        if 0 < row < len(period.months):
            baseline.forget(slice(None), slice(row), row)


def _settle(baseline: Baseline, candidate: _Candidate, before: Weighing) -> bool:
    """Apply what this visit shows, and say whether the baseline changed."""
    row, work = candidate
    period, screening = baseline.period, baseline.screening
    beyond, spread = screening.jump[:, row].copy(), screening.spread[:, row]
    last, changed = period.months[baseline.trusted(row - 1)], False
    for change in before.changes:
        grown = float(np.median(change.draws.linear(last)))
        if _mended(change, grown, beyond[change.signal], spread[change.signal], work):
            keys = [key for key, effect in change.effects.items() if effect]
            baseline.forget(
                keys, slice(max(int(period.months.searchsorted(change.onset)), 1), row), row
            )
            cause = change.fault.cause
            baseline.repaired[row] = (cause, baseline.first_seen(cause, change.onset, row - 1))
            beyond[keys] += [grown * change.effects[key] for key in keys]
            changed = True
    if not work and screening.outlier[s.HEAD, row] and _rebuilt(baseline, row):
        work = {"overhaul"}
    stepped = _allow_steps(baseline, row, work, beyond, mended=changed)
    if (changed or stepped > p.CURVE_TOLERANCE_PCT / 1.5) and work != {"cleaning"}:
        baseline.on_curve_from.append(row)
    return changed or stepped > 0


def _allow_steps(
    baseline: Baseline, row: int, work: set[str], beyond: Floats, *, mended: bool
) -> float:
    """Free the signals that the work clearly moved, and give the step in the pump's own."""
    # What a mended fault had cost is itself uncertain. New terms are a step whatever they show.
    wider = (math.sqrt(2) if mended else 1) * ("new terms" not in work)
    steps = [(key, way) for kind in work for key, way in STEPS[kind].items()]
    clear = np.zeros(len(s.SIGNALS))
    for key, way in steps:
        far = way * beyond[key] if way else abs(beyond[key])
        # Each step loosens the tie to the baseline, so each makes the next one harder to take.
        taken = np.count_nonzero(baseline.step_variance[key, :row])
        spreads = wider * ((p.JUMP_SPREADS if way else p.STIRRED_SPREADS) + p.STEP_TOLL * taken)
        if far > spreads * baseline.screening.spread[key, row]:
            clear[key] = far
    # A step in one signal may be too slight to see in another. But a flow that leaps about must
    # not free the head, or any work on such a pump would hide its wear.
    own = np.delete(clear, (s.FLOW, s.SUCTION)).max()
    for key, _ in steps:
        baseline.step_variance[key, row] = 2 * (clear.max() if key in s.RESTLESS else own) ** 2
    return float(own)


def _rebuilt(baseline: Baseline, row: int) -> bool:
    """Head that rises toward its curve and takes the flow with it: no gauge or drive does that."""
    period, jump = baseline.period, baseline.screening.jump[:, row]
    against, tolerance, _ = baseline.on_curve[row]
    if s.FLOW not in period.signals or against > tolerance:
        return False
    flow = jump[s.FLOW] - period.signals[s.FLOW].mix[1] * jump[s.HEAD]
    return bool(flow > jump[s.HEAD] / (period.duty.pump_slope + 2 * max(p.SYSTEM_SLOPES)) > 0)


def _mended(change: Change, grown: float, jump: float, spread: float, work: set[str]) -> bool:
    if not change.fault.cause or change.chance < p.STILL_LIKELY or grown <= 0:
        return False
    won = -jump / (grown * change.effects[change.signal] or math.nan)
    mends = [bool(work.intersection(fault.mended_by)) for fault in FAULTS]
    if change.chances[mends].sum() > p.AIMED_CHANCE:
        clear = abs(jump) > p.JUMP_SPREADS * spread
        return bool(won > p.MENDED_SHARE["aimed" if clear else "by chance"])
    # A step that other work may have made is no recovery.
    excused = any(STEPS[kind].get(change.signal) == 0 for kind in work)
    return bool(won > p.MENDED_SHARE["by chance"]) and not excused
