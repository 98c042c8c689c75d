"""Monotone cubic interpolation.

It gives the values of SciPy's `PchipInterpolator`, whose import would double a command's start-up.
"""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from monitor.units import Values


def _end_slope(near: float, far: float, near_secant: float, far_secant: float) -> float:
    """A three-point estimate, limited so that the end piece cannot overshoot."""
    slope = ((2 * near + far) * near_secant - near * far_secant) / (near + far)
    if slope * near_secant <= 0:
        return 0.0
    if near_secant * far_secant <= 0 and abs(slope) > 3 * abs(near_secant):
        return 3 * near_secant
    return slope


def _knot_slopes(widths: list[float], secants: list[float]) -> list[float]:
    """Weighted harmonic means of the secants, and zero at a peak."""
    if len(secants) == 1:
        return secants * 2
    inner = [
        3 * (w0 + w1) / ((2 * w1 + w0) / s0 + (w1 + 2 * w0) / s1) if s0 * s1 > 0 else 0.0
        for (w0, w1), (s0, s1) in zip(pairwise(widths), pairwise(secants), strict=True)
    ]
    first = _end_slope(widths[0], widths[1], secants[0], secants[1])
    last = _end_slope(widths[-1], widths[-2], secants[-1], secants[-2])
    return [first, *inner, last]


class MonotoneCubic:
    """Passes through two or more points of rising x, and goes on straight beyond them."""

    def __init__(self, xs: Sequence[float], ys: Sequence[float]) -> None:
        widths = [b - a for a, b in pairwise(xs)]
        secants = [(b - a) / width for (a, b), width in zip(pairwise(ys), widths, strict=True)]
        slopes = _knot_slopes(widths, secants)
        pieces = [
            (x, y, d0, (3 * secant - 2 * d0 - d1) / width, (d0 + d1 - 2 * secant) / width**2)
            for x, y, (d0, d1), secant, width in zip(
                xs, ys, pairwise(slopes), secants, widths, strict=False
            )
        ]
        before = (xs[0], ys[0], slopes[0], 0.0, 0.0)
        after = (xs[-1], ys[-1], slopes[-1] or secants[-1], 0.0, 0.0)
        self._knots = np.array(xs, dtype=float)
        self._pieces = np.array([before, *pieces, after]).T

    def __call__(self, x: Values) -> Values:
        start, a, b, c, d = self._pieces[:, self._knots.searchsorted(x, side="right")]
        step = x - start
        y: Values = a + step * (b + step * (c + step * d))
        return y
