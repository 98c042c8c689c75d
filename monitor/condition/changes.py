"""Has a signal changed, since when, and by how much?

"Steady" is weighed against "a step began at this visit" and "a ramp began at this visit", for
every visit in the window. Each is a least-squares fit with the signal's influences regressed
out. The odds of a change are the sum over all of them, and its size is their weighted mean.
"""

from typing import NamedTuple

import numpy as np

from monitor.condition.ends import newest_level, oldest_level, visits_after
from monitor.condition.regression import IS_RAMP, MONTH_DAYS, Fits, Regression
from monitor.condition.signals import Floats
from monitor.condition.windows import LEVEL, REPAIR, WIDTH, Flags, Habits, Window
from monitor.records import Columns

# What is taken as known before a pump's own readings speak.
_RAMPS_A_MONTH, _STEPS_A_MONTH, _RISES_PER_FALL = 0.01, 0.005, 0.2


class Change(NamedTuple):
    """In the signal's own unit. A fall is positive, a rise negative."""

    log_odds: float  # of a change in the direction of `fall`, against none
    fall: float  # at the newest visit; after a repair, from the level that the repair left
    error: float  # standard error of `fall`
    seconded: bool  # it rests on more than one reading
    backing: float  # the share of it that still shows without the newest reading
    reshaped: bool  # no single step or ramp fits, so `fall` compares the two ends
    onset_day: float
    ramp_chance: float  # that it came gradually, and not as a step
    rate: float  # a month
    rate_error: float
    rate_covariance: float  # with `fall`
    rate_from_day: float
    shortfall: float  # of the level that a repair left, under the healthy baseline
    total_error: float  # of `fall + shortfall`
    level: float  # the baseline
    scatter: float
    visits: int  # that count, since any repair
    visits_since_onset: int
    newest_day: float


class Scan(NamedTuple):
    """A row for each judgement."""

    columns: Columns  # by the fields of `Change`
    path: Floats  # the change's course over the window, from 0 to 1
    factors: Floats  # of the terms in `Window.terms`
    factor_errors: Floats


def find_change(fit: Regression, habits: Habits) -> Scan:
    window, fits, case = fit.window, fit.steps_and_ramps(), np.arange(len(fit.kept))
    log_odds, size, size_variance = _weigh(fit, fits, habits)
    best = case, log_odds.argmax(axis=1)
    odds = np.exp((log_odds - log_odds[best][:, None]).clip(-60))
    odds *= fits.fall * fits.fall[best][:, None] >= 0
    total_log_odds = log_odds[best] + np.log(odds.sum(axis=1))
    changed = total_log_odds > 0  # else the signal is taken as steady, and its change as nil
    belief = odds * (changed / odds.sum(axis=1))[:, None]

    def mean(values: Floats) -> Floats:
        return np.asarray(np.einsum("cs,cs->c", belief, values))

    now = np.hstack([np.ones((len(case), WIDTH - 1)), -fit.months[:, :-1]])
    fall, rate = mean(size * now), mean(size * IS_RAMP)
    off, rate_off = size * now - fall[:, None], size * IS_RAMP - rate[:, None]
    best_fall, repair_shift = fits.fall[best] * changed, fits.shift[..., REPAIR]
    factors = fit.factors + fits.shift[best] * best_fall[:, None]
    looseness = fits.squares[best] / (fit.freedom - 1)
    factor_variance = np.diagonal(fit.covariance, axis1=1, axis2=2) * looseness[:, None]
    onset = window.days[case, best[1] % (WIDTH - 1)]
    found = {
        "log_odds": total_log_odds,
        "fall": fall,
        "error": np.sqrt(mean(off**2 + size_variance * now**2)),
        "onset_day": onset,
        "ramp_chance": belief[:, IS_RAMP].sum(axis=1),
        "rate": rate,
        "rate_error": np.sqrt(mean(rate_off**2 + size_variance * IS_RAMP)),
        "rate_covariance": mean(off * rate_off + size_variance * now * IS_RAMP),
        "rate_from_day": onset.copy(),
        "shortfall": fit.factors[:, REPAIR] + mean(repair_shift * size),
        "total_error": np.sqrt(
            factor_variance[:, REPAIR] + mean(size_variance * (now + repair_shift) ** 2)
        ),
        "level": factors[:, LEVEL].copy(),
        "scatter": fit.scatter * np.sqrt(looseness) * window.noise[:, -1],
        "visits": (fit.kept & window.current).sum(axis=1),
        "visits_since_onset": (fit.kept & window.current & (window.days > onset[:, None])).sum(1),
        "newest_day": window.days[:, -1],
    }
    fallen = (window.terms @ factors[..., None])[..., 0] - window.values
    model = fit.path((np.arange(len(IS_RAMP)) == best[1][:, None]) * best_fall[:, None])
    _check_ends(found, fit, fallen, model, looseness.clip(max=1.3))
    _check_backing(found, fit, fallen)
    path = fit.path(odds * np.abs(size)) * window.present
    factor_variance += fits.shift[best] ** 2 * (fits.variance[best] * changed)[:, None]
    return Scan(found, path / path[:, -1:].clip(1e-12), factors, np.sqrt(factor_variance))


def _weigh(fit: Regression, fits: Fits, habits: Habits) -> tuple[Floats, Floats, Floats]:
    """For each shape: its log odds against a steady signal, its size, and that size's variance.

    A size is drawn toward what is usual in a fault, unless it is far beyond that.
    """
    usual = np.where(IS_RAMP, habits.ramp_per_month, habits.step)
    surprise = fits.fall - np.copysign(usual, fits.fall)
    breadth = np.maximum((0.6 * usual) ** 2 + fits.variance, surprise**2 / 4)
    pull = fits.variance / breadth
    chance = _chances(fit.window, fit.kept) * np.where(fits.fall > 0, 1, _RISES_PER_FALL)
    better_fit = fit.freedom[:, None] * np.log(fit.squares[:, None] / fits.squares)
    log_odds = (better_fit - surprise**2 / breadth) / 2 + np.log(chance * np.sqrt(pull) + 1e-30)
    log_odds[chance == 0] = -700
    return log_odds, fits.fall - pull * surprise, (1 - pull) * fits.variance


def _chances(window: Window, kept: Flags) -> Floats:
    """The chance beforehand that a step, then a ramp, began after each visit."""
    counted = kept & window.current
    before = counted.cumsum(axis=1)[:, :-1]
    months = (np.diff(window.days) / MONTH_DAYS).clip(0.3, 6) * counted[:, :-1]
    months *= (before < counted.sum(axis=1, keepdims=True)) & (kept.sum(axis=1)[:, None] > 2)
    return np.hstack([_STEPS_A_MONTH * months * (before > 1), _RAMPS_A_MONTH * months])


def _check_ends(
    found: Columns, fit: Regression, fallen: Floats, model: Floats, looseness: Floats
) -> None:
    """Where a fault sped up, levelled off or went away, let the oldest and newest visits speak."""
    window, counted = fit.window, fit.kept & fit.window.current
    weights = fit.weights * counted / looseness[:, None]
    after = visits_after(counted, window.confirmed)
    reshaped, newest = newest_level(fallen, model, weights, after, fit.months)
    moved, start, start_error = oldest_level(fallen, model, weights)
    newest["rate_from_day"] = window.days[reshaped, -1] + MONTH_DAYS * newest.pop("rate_from_month")
    for key, values in newest.items():
        found[key][reshaped] = values
    found["fall"] -= moved * start
    repaired = window.terms[:, -1, REPAIR] != 0
    found["shortfall"] += moved * start * repaired
    found["level"] -= moved * start * ~repaired
    redone = reshaped | moved
    newest_error = np.where(reshaped, found["error"], np.maximum(found["error"], start_error))
    found["error"] = np.where(redone, np.hypot(newest_error, start_error), found["error"])
    found["total_error"] = np.maximum(found["total_error"], redone * found["error"])
    found["reshaped"] = redone


def _check_backing(found: Columns, fit: Regression, fallen: Floats) -> None:
    """A young change needs two readings that lean the same way."""
    window, total = fit.window, found["fall"] + found["shortfall"]
    counted = fit.kept & window.current
    lean = np.sign(total)[:, None] * (fallen + found["shortfall"][:, None]) * window.current
    enough = np.maximum(0.5 * found["scatter"], 0.2 * np.abs(total))
    # One that is set aside for being further out still bears out a large change.
    heard = counted | (np.abs(total) > 4 * found["scatter"])[:, None]
    leaning = (heard * (lean > enough[:, None]) * (1 + window.confirmed))[:, -3:]
    old = found["visits_since_onset"] > 4
    pair = leaning[:, -2:].sum(axis=1) + leaning[:, 0] * ~counted[:, -2:].all(axis=1)
    found["seconded"] = old | (pair > 1)
    after = visits_after(counted, window.confirmed)
    second = counted & (after <= 1) & (after + window.confirmed >= 1)
    found["backing"] = np.where(old, 1.0, (lean * second).sum(axis=1) / np.abs(total).clip(1e-9))
