"""The level at each end of a window, for faults that follow no single step or ramp."""

import numpy as np

from monitor.condition.signals import Floats
from monitor.condition.windows import OLDEST, Flags, Indices

_MISFIT_ERRORS = 2.8


def visits_after(counted: Flags, confirmed: Flags) -> Indices:
    """How many readings follow each visit, a confirmed visit counting as two."""
    readings = counted * (1 + confirmed)
    after: Indices = readings.sum(axis=1, keepdims=True) - readings.cumsum(axis=1)
    return after


def _misfits(residuals: Floats, weights: Floats) -> Flags:
    misfit: Flags = (weights * residuals).sum(1) ** 2 > _MISFIT_ERRORS**2 * weights.sum(1)
    return misfit


def oldest_level(fallen: Floats, model: Floats, weights: Floats) -> tuple[Flags, Floats, Floats]:
    """Whether the oldest visits lie off the fitted change; their mean, and its standard error."""
    weights = weights * ((weights > 0).cumsum(axis=1) <= OLDEST)
    total = weights.sum(axis=1) + 1e-12
    return _misfits(fallen - model, weights), (weights * fallen).sum(axis=1) / total, total**-0.5


def newest_level(
    fallen: Floats, model: Floats, weights: Floats, after: Indices, months: Floats
) -> tuple[Flags, dict[str, Floats]]:
    """Where the newest visits lie off the fitted change; and there, the longest line they fit."""
    off = np.any([_misfits(fallen - model, weights * (after < n)) for n in (2, 4, 8)], axis=0)
    fallen, weights, after, months = fallen[off], weights[off], after[off], months[off]
    line, _ = _line(fallen, weights * (after < 2), months)
    fitting = np.ones(len(fallen), dtype=bool)
    for count in (3, 4, 6, 9, 13):
        longer, squares = _line(fallen, weights * (after < count), months)
        fitting &= squares < count - 2 + 3 * np.sqrt(2 * (count - 2))
        line = {key: np.where(fitting, longer[key], line[key]) for key in line}
    return off, line


def _line(values: Floats, weights: Floats, months: Floats) -> tuple[dict[str, Floats], Floats]:
    """A weighted line, level unless its slope is clear, and the squares that it leaves."""
    total = weights.sum(axis=1)
    centre, mean = (weights * months).sum(axis=1) / total, (weights * values).sum(axis=1) / total
    from_centre = months - centre[:, None]
    leverage = (weights * from_centre**2).sum(axis=1) + 1e-9
    slope = (weights * from_centre * values).sum(axis=1) / leverage
    sloping = (slope**2 * leverage > 4) & (np.count_nonzero(weights, axis=1) > 2)
    slope = slope * sloping
    residuals = values - mean[:, None] - slope[:, None] * from_centre
    line = {
        "fall": mean - slope * centre,
        "error": np.sqrt(1 / total + sloping * centre**2 / leverage),
        "rate": slope,
        "rate_error": leverage**-0.5,
        "rate_covariance": sloping * -centre / leverage,
        "rate_from_month": np.where(weights > 0, months, 0.0).min(axis=1, initial=0.0),
    }
    return line, (weights * residuals**2).sum(axis=1)
