"""Weighted least squares of a signal on its influences, and on one shape of change at a time."""

from typing import NamedTuple

import numpy as np

from monitor.condition.signals import Floats
from monitor.condition.windows import LEVEL, WIDTH, Flags, Window, precision

MONTH_DAYS = 365.25 / 12
# Row k marks the visits after visit k.
_AFTER = np.tri(WIDTH, k=-1).T[:-1].copy()
# The shapes tried: a step after each visit, then a ramp from each visit that grows by 1 a month.
IS_RAMP = np.repeat([False, True], WIDTH - 1)


class Fits(NamedTuple):
    """A column for each shape."""

    fall: Floats  # the multiple of the shape that fits best
    variance: Floats  # of that multiple
    squares: Floats  # that it leaves
    shift: Floats  # how far each term's factor moves for a unit of `fall`


class Regression:
    """A window's signal with its influences taken out, ready to be tried against any shape."""

    def __init__(self, window: Window, kept: Flags, scatter: Floats, prior_visits: float) -> None:
        self.window, self.kept, self.scatter = window, kept, scatter
        self.months = (window.days - window.days[:, -1:]) / MONTH_DAYS
        self.weights = kept * window.share / (window.noise * scatter[:, None]) ** 2
        # Centred, so that the level's wide spread binds nothing.
        centre = (self.weights * window.values).sum(1) / (self.weights.sum(1) + 1e-300)
        values = window.values - centre[:, None]
        weighted = window.terms * self.weights[..., None]
        self.covariance = np.linalg.inv(weighted.mT @ window.terms + precision(window.spreads))
        self.factors = (self.covariance @ (weighted.mT @ values[..., None]))[..., 0]
        residuals = self.weights * (values - (window.terms @ self.factors[..., None])[..., 0])
        self.factors[:, LEVEL] += centre
        self._columns = np.concatenate([weighted, residuals[..., None]], axis=2)
        # Stated accuracy speaks against a scatter that is too small. The larger the scatter, the
        # less it is the instruments', and the less is known of it beforehand.
        known = (prior_visits / (scatter / 2).clip(1) ** 2).clip(1.5)
        self.squares = (values * residuals).sum(1) + known / scatter.clip(max=1) ** 2
        self.freedom = known + ((kept * window.share).sum(1) - 1).clip(0)

    def steps_and_ramps(self) -> Fits:
        """Every shape at once: each needs only sums over the visits after its onset."""
        months, onset = self.months[..., None], self.months[:, :-1]
        steps = _AFTER @ self._columns
        ramps = _AFTER @ (self._columns * months) - onset[..., None] * steps
        # The first term is the level, so the first sums are those of the weights.
        squared = (_AFTER @ (self.weights[..., None] * months**2))[..., 0]
        ramp_norms = squared - 2 * onset * ramps[..., 0] - onset**2 * steps[..., 0]
        return self._fit(np.hstack([steps, ramps]), np.hstack([steps[..., 0], ramp_norms]))

    def path(self, multiples: Floats) -> Floats:
        """At each visit, the sum of these multiples of the shapes."""
        steps, ramps = multiples[:, ~IS_RAMP], multiples[:, IS_RAMP]
        begun = np.stack([steps - ramps * self.months[:, :-1], ramps], axis=1) @ _AFTER
        path: Floats = begun[:, 0] + begun[:, 1] * self.months
        return path

    def along(self, other: Window, path: Floats) -> tuple[Floats, Floats]:
        """How far this signal fell in step with the path of another, and the standard error."""
        apart = 2**24 * np.arange(len(path))[:, None]  # lets one interpolation serve every row
        rows = self.window.rows.clip(other.rows[:, :1], other.rows[:, -1:])
        shape = np.interp(rows + apart, (other.rows + apart).ravel(), path.ravel())
        norm = (self.weights * shape**2).sum(axis=1, keepdims=True)
        fits = self._fit(shape[:, None] @ self._columns, norm)
        return fits.fall[:, 0], np.sqrt(fits.variance[:, 0])

    def _fit(self, sums: Floats, norms: Floats) -> Fits:
        """From each shape's weighted sums with the terms and the residuals, and with itself."""
        overlap = sums[..., :-1]
        shift = overlap @ self.covariance
        information = norms - np.einsum("csp,csp->cs", overlap, shift)
        information = np.maximum(information, 1e-9 + 1e-10 * norms)
        fall = -sums[..., -1] / information
        squares = np.maximum(self.squares[:, None] - fall**2 * information, 1e-9)
        return Fits(fall, squares / (self.freedom[:, None] - 1) / information, squares, shift)
