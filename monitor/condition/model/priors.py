"""How likely each fault is to begin at each visit, before the signals are looked at."""

import math

import numpy as np

from monitor.condition.model import parameters as p
from monitor.condition.model.hypotheses import FAULT_OF, LOG_ONSETS, column
from monitor.condition.model.likelihood import Array, Window
from monitor.condition.model.parameters import IMPOSSIBLE
from monitor.condition.model.shapes import SHAPES
from monitor.condition.model.signals import HEAD

_CAUSE, _LEAD, _HELD = column("cause"), column("lead"), column("hidden_drive")


def log_onsets(exposure: Array) -> Array:
    """By case, hypothesis and column, on any pump."""
    with np.errstate(divide="ignore"):
        found: Array = LOG_ONSETS[:, None] + np.maximum(np.log(exposure), IMPOSSIBLE)[:, None]
    found[:, _CAUSE == "instrument", ::SHAPES] += math.log(p.GAUGE_STEPS)
    return found


def allow_for_pump(log_prior: Array, window: Window, rows: Array, now: Array) -> None:
    """Change one window's priors, in place. `rows` has each column's visit; `now` each case's."""
    baseline, visits = window.baseline, window.baseline.period.visits
    if visits["water_level_m"][0] > p.STEADY_SUCTION_M:
        log_prior[:, _LEAD == "suction"] += math.log(p.WELL_ONSETS)
    for row, (cause, _) in baseline.repaired.items():
        if row <= min(window.cut, rows[-1]) and not baseline.step_variance[HEAD, row]:
            own, step = cause == _CAUSE, SHAPES * rows.searchsorted(row)
            log_prior[:, own, step] = LOG_ONSETS[own] + math.log(p.LEFT_BY_REPAIR_MONTHS)
    if (earliest := baseline.earliest_onset[:, now]).any():
        log_prior[rows.repeat(SHAPES) < earliest.T[:, FAULT_OF, None]] = IMPOSSIBLE
    over_curve = visits["head_vs_curve_pct"][now] > p.CURVE_TOLERANCE_PCT
    log_prior[(visits["speed_logged"][now] | over_curve)[:, None] & _HELD] = IMPOSSIBLE
