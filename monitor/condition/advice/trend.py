"""A pump's visits for charts: the size of its fault at each, and the fitted trend."""

import math
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice

import numpy as np

from monitor.condition.advice.status import Flag, Verdict, judge
from monitor.condition.batches import batches
from monitor.condition.model import parameters as p
from monitor.condition.model import signals as s
from monitor.condition.model.baseline import Baseline
from monitor.condition.model.change_points import baselines, service_periods
from monitor.condition.model.faults import IMPELLER
from monitor.condition.model.hypotheses import usual_effect
from monitor.condition.model.signals import Floats
from monitor.records import Columns, PumpLog

_READINGS_AT_ONCE = 5_000
_ADDED = ("size_pct", "fitted_pct", "fitted_low_pct", "fitted_high_pct", "head_vs_baseline_pct")
_SHOWN_BY = {
    "head": (s.HEAD, s.SHUTOFF, s.TDH),
    "position": (s.FLOW, s.TDH),
    "suction": (s.SUCTION,),
}


def visit_trend(log: PumpLog) -> Columns:
    """The columns of `find_visits`, and these beside them, as they are now understood:

    - `size_pct`: what the visit shows of the flagged fault, or of the head lost by the pump;
    - `fitted_pct`, `fitted_low_pct`, `fitted_high_pct`: its trend and range, where it has one;
    - `head_vs_baseline_pct`: the pump's own head at like flow and speed; negative is lost;
    - `set_aside`: a lone outlier, which counts for nothing.
    """
    return next(visit_trends([log]))


def visit_trends(logs: Iterable[PumpLog]) -> Iterator[Columns]:
    """`visit_trend` of each log. Many pumps are weighed together far faster than one by one."""
    for some in batches(logs, _READINGS_AT_ONCE):
        batch = [(log, service_periods(log)) for log in some]
        found = baselines([(log, v) for log, periods in batch for v in periods if len(v["time"])])
        ends = [[*(row - 1 for row in sorted(b.repaired)), len(b.outlier) - 1] for b in found]
        verdicts = iter(
            judge([(b, row) for b, own in zip(found, ends, strict=True) for row in own])
        )
        judged = iter([list(islice(verdicts, len(own))) for own in ends])
        for _, periods in batch:
            own = [next(judged) for visits in periods if len(visits["time"])]
            flag = own[-1][-1].flag if len(periods[-1]["time"]) else None
            empty = dict.fromkeys(_ADDED, np.empty(0)) | {"set_aside": np.empty(0, dtype=bool)}
            parts = [_period_trend(each, flag) for each in own] or [periods[0] | empty]
            yield {key: np.concatenate([part[key] for part in parts]) for key in parts[0]}


def _period_trend(verdicts: Sequence[Verdict], flag: Flag | None) -> Columns:
    """`verdicts` are those before each repair, then the newest."""
    baseline = verdicts[0].baseline
    visits, lost = baseline.period.visits, _trend(verdicts, None)
    trend = _trend(verdicts, flag) if flag and flag.fault.cause != "pump" else lost
    if flag and not flag.change:
        trend = np.full(lost.shape, math.nan)
        trend[0] = visits["head_vs_curve_pct"] * (-1 if flag.fault.cause == "pump" else 1)
        if offset := verdicts[-1].offset:
            trend[1:, -offset.visits :] = np.array([[flag.size], [flag.low], [flag.high]])
    elif not flag and verdicts[-1].weighing.hidden_drive:
        trend = np.full(lost.shape, math.nan)  # it would show the drive's speed as head lost
    added = dict(zip(_ADDED, (*trend, -lost[0]), strict=True))
    return visits | added | {"set_aside": baseline.set_aside}


def _trend(verdicts: Sequence[Verdict], flag: Flag | None) -> Floats:
    """A row each for the visits' sizes, the fitted size and its range. No flag stands for wear."""
    baseline, fault = verdicts[0].baseline, flag.fault if flag else IMPELLER
    period, start = baseline.period, 0
    trend, linear = np.full((4, len(period.months)), math.nan), np.zeros(len(period.months))
    usual = usual_effect(fault, period.duty)
    # By signal and visit: each spell between repairs has the system's slope that fitted it.
    effects = np.zeros((len(s.SIGNALS), len(linear)))
    for key, signal in period.signals.items():
        effects[key] = np.dot(signal.mix, usual)
    keys, curl = _SHOWN_BY[fault.lead], np.zeros(len(linear))
    for verdict in verdicts:
        rows, start = slice(start, verdict.row + 1), verdict.row + 1
        for change in (f.change for f in verdict.flags if f.change and f.fault.lead == fault.lead):
            months = period.months[rows, None, None]
            tail = (1 - p.RANGE_HOLDS) / 2
            sizes = change.draws.size(months)
            trend[1:, rows] = np.quantile(sizes, [0.5, tail, 1 - tail], axis=1).clip(0)
            linear[rows] = np.median(change.draws.linear(months), 1)
            curl[rows] = change.draws.curl.mean()
            if change.fault.cause == fault.cause:
                effects[list(change.effects), rows] = np.c_[list(change.effects.values())]
                keys = (change.signal, *keys)
    for key in dict.fromkeys(keys):
        if (clear := np.abs(effects[key]) > 0.05).any():
            effect = np.where(clear, effects[key], math.nan)
            shown = _corrected(baseline, key, effects[key] * linear) / effect
            shown *= 1 + curl * shown.clip(0, 60) / 100
            trend[0] = np.where(np.isnan(trend[0]), shown, trend[0])
    return trend


def _corrected(baseline: Baseline, key: int, fault: Floats) -> Floats:
    """A signal less its level, its covariates and its free steps, by ridge regression."""
    signal, rows = baseline.period.signals[key], np.arange(len(fault))
    restarts = {
        cut for cut in baseline.cuts - baseline.repaired.keys() if cut in baseline.forgotten[key]
    }
    steps = sorted({0, *restarts, *np.flatnonzero(baseline.step_variance[key]).tolist()})
    design = np.vstack([signal.covariates, p.LEVEL_SPREAD_PCT * (rows >= np.c_[steps])]).T
    used = ~np.isnan(signal.values) & ~baseline.set_aside
    scatter = np.median(baseline.screening.scatter[key, used]) if used.any() else 1.0
    normal = design[used].T @ design[used] + scatter**2 * np.eye(design.shape[1])
    factors = np.linalg.solve(normal, design[used].T @ (signal.values - fault)[used])
    corrected: Floats = signal.values - design @ factors
    return corrected
