"""The evidence in one signal for a change of each shape from each visit.

A sound signal is a Gaussian process with one of a few kernels, and an unknown scale. Whitening by
the Cholesky factor is causal, so one pass gives every day's evidence with no hindsight. For each
shape the likelihood is closed-form in the size.
"""

from collections.abc import Sequence
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from monitor.condition.model import parameters as p
from monitor.condition.model.baseline import Baseline
from monitor.condition.model.signals import HEAD, RESTLESS

Array: TypeAlias = NDArray[Any]
DRIVE_KERNELS = slice(len(p.INSTRUMENT_KERNELS), None)
_TINY = 1e-7


class Window(NamedTuple):
    baseline: Baseline
    cut: int
    rows: Array
    driven: bool  # whether a drive with no logged speed is thought of; a batch is alike in this


class Whitened(NamedTuple):
    """By window, kernel and visit; `shapes` then by column."""

    values: Array
    shapes: Array
    log_prior: Array  # each kernel's prior and determinant, summed up to each visit
    seen: Array  # of values so far, by window and visit


class Sums(NamedTuple):
    """By case (a window as of one visit) and kernel; `pull` and `weight` then by column."""

    squares: Array
    pull: Array
    weight: Array
    log_prior: Array
    seen: Array


class Evidence(NamedTuple):
    """By case and column. The log likelihood ratio of size s is weight * s * (size - s / 2)."""

    size: Array
    weight: Array  # matched to the ratio's peak, since its tails are heavier than a Gaussian's
    precision: Array  # of the size, at the peak
    kernel_shares: Array  # by case, kernel and column


def _kernels(key: int, *, driven: bool) -> Sequence[p.Kernel]:
    if key in RESTLESS:
        return p.INSTALLATION_KERNELS
    return (*p.INSTRUMENT_KERNELS, *(p.HIDDEN_DRIVE_KERNELS if driven and key == HEAD else ()))


def time_kernels(months: Array) -> Array:
    """By window: the correlation between visits of lingering, wander and season."""
    lag = np.abs(months[:, :, None] - months[:, None, :])
    cos, sin = np.cos(months * (np.pi / 6)), np.sin(months * (np.pi / 6))
    year = cos[:, :, None] * cos[:, None, :] + sin[:, :, None] * sin[:, None, :]
    linger = np.exp(-np.minimum(lag / p.LINGER_MONTHS, 30))
    season = year + 0.03 * (2 * year**2 - 1)  # no season is a pure sine
    return np.stack([linger, np.exp(-lag / p.WANDER_MONTHS), season], axis=1)


def whiten(windows: Sequence[Window], key: int, in_time: Array, shapes: Array) -> Whitened:
    count, size = shapes.shape[:2]
    width = max(len(window.baseline.period.signals[key].covariates) for window in windows)
    values, noise, steps = np.zeros((3, count, size))
    weight, units = np.ones((count, size)), np.zeros((count, 1, 1))
    present, covariates = np.zeros((count, size), dtype=bool), np.zeros((count, width, size))
    for number, (baseline, cut, rows, _) in enumerate(windows):
        signal, own = baseline.period.signals[key], (number, slice(len(rows)))
        values[own], noise[own], units[number] = (
            signal.values[rows],
            signal.noise[rows],
            signal.unit,
        )
        present[own] = ~baseline.misread[rows] & (baseline.forgotten[key][rows] > cut)
        weight[own], steps[own] = baseline.weight[rows], baseline.step_variance[key].cumsum()[rows]
        covariates[number, : len(signal.covariates), : len(rows)] = signal.covariates[:, rows]
    present &= ~np.isnan(values)
    both = present[:, :, None] & present[:, None, :]
    shared = covariates.transpose(0, 2, 1) @ covariates + p.LEVEL_SPREAD_PCT**2
    shared += np.minimum(steps[:, :, None], steps[:, None, :])
    kernels = np.array(_kernels(key, driven=windows[0].driven))
    units = units.repeat(len(kernels), axis=1)
    if key == HEAD:
        units[:, DRIVE_KERNELS] = np.maximum(units[:, DRIVE_KERNELS] / 2, 1)
    # A kernel scales the first four: scatter, lingering, wander and season. All share the rest.
    parts = np.zeros((count, 6, size * size))
    parts[:, 1:4] = (in_time * both[:, None]).reshape(count, 3, -1)
    parts[:, 4] = (shared * both).reshape(count, -1)
    parts[:, 0, :: size + 1] = present / weight
    parts[:, 5, :: size + 1] = np.where(present, noise**2 / weight, 1.0)
    factors = np.ones((count, len(kernels), 6))
    factors[..., :4] = (units * kernels[:, 1:]) ** 2
    factors[..., 2] *= np.c_[[each.baseline.period.signals[key].roam ** 2 for each in windows]]
    root = np.linalg.cholesky((factors @ parts).reshape(count, -1, size, size))
    inverse = _inverse_of_lower(root.astype(np.float32)).reshape(count, -1, size)
    whitened = inverse @ np.where(present, values, 0.0).astype(np.float32)[..., None]
    columns = inverse @ (shapes * present[..., None])
    log_prior = np.log(kernels[:, :1]) - np.log(root.diagonal(axis1=2, axis2=3)).cumsum(axis=2)
    if key == HEAD:
        for number, (baseline, _, rows, _) in enumerate(windows):
            log_prior[number, DRIVE_KERNELS, : len(rows)] += baseline.drive_log_prior[rows]
    return Whitened(
        whitened.reshape(count, -1, size),
        columns.reshape(count, len(kernels), size, -1),
        log_prior.astype(np.float32),
        present.cumsum(axis=1, dtype=np.float32),
    )


def _inverse_of_lower(lower: Array) -> Array:
    """By halves. NumPy has no triangular solver, and its general one takes five times as long."""
    inverse = np.zeros_like(lower)
    rows = np.arange(lower.shape[-1])
    inverse[..., rows, rows] = 1 / lower[..., rows, rows]

    def fill(start: int, end: int) -> None:
        if end - start > 1:
            top, bottom = slice(start, middle := (start + end) // 2), slice(middle, end)
            fill(start, middle)
            fill(middle, end)
            corner = lower[..., bottom, top] @ inverse[..., top, top]
            inverse[..., bottom, top] = -(inverse[..., bottom, bottom] @ corner)

    fill(0, len(rows))
    return inverse


def sums(whitened: Whitened, windows: Array, places: Array, reach: int) -> Sums:
    """For each case: a window, in rising order, as of a place in it short of `reach`."""
    used, first, own = np.unique(windows, return_index=True, return_inverse=True)
    slot = np.arange(len(windows)) - first[own]
    known = np.zeros((len(used), 1, slot.max() + 1, reach), dtype=np.float32)
    known[own, 0, slot] = np.arange(reach) <= places[:, None]
    chosen = used if len(used) < len(whitened.values) else slice(None)
    shapes = whitened.shapes[chosen, :, :reach, : reach * len(p.SHAPE_CHANCES)]
    values = known * whitened.values[chosen, :, None, :reach]
    return Sums(
        (values**2).sum(axis=3)[own, :, slot],
        (values @ shapes)[own, :, slot],
        (known @ shapes**2)[own, :, slot],
        whitened.log_prior[windows, :, places],
        whitened.seen[windows, places],
    )


def given(
    whitened: Whitened, found: Sums, windows: Array, places: Array, column: Array
) -> tuple[Sums, Array]:
    """The sums once a shape is fitted freely, and how much of each other shape that one takes."""
    cases, columns = np.arange(len(windows)), found.pull.shape[2]
    reach = columns // len(p.SHAPE_CHANCES)
    shapes = whitened.shapes[windows, :, :reach, :columns]
    fitted = shapes[cases, :, :, column] * (np.arange(reach) <= places[:, None])[:, None]
    overlap = (fitted[:, :, None] @ shapes)[:, :, 0]
    pull, weight = (each[cases, :, column] for each in (found.pull, found.weight))
    taken = overlap / (weight[..., None] + np.float32(_TINY))
    left = np.maximum(found.weight - taken * overlap, 1e-3 * found.weight)
    return found._replace(
        squares=np.maximum(found.squares - pull**2 / (weight + np.float32(_TINY)), 0),
        pull=found.pull - taken * pull[..., None],
        weight=left,
    ), taken


def evidence(sums: Sums, key: int) -> Evidence:
    """With the scale integrated out, each kernel's likelihood is Student's t."""
    prior = p.INSTALLATION_PRIOR_VISITS if key in RESTLESS else p.PRIOR_VISITS
    freedom = (prior + sums.seen)[:, None]
    squares = prior + sums.squares
    sound = sums.log_prior - freedom / 2 * np.log(squares)
    sound -= sound.max(axis=1, keepdims=True)
    sound -= np.log(np.exp(sound).sum(axis=1, keepdims=True))
    weight = sums.weight + np.float32(_TINY)
    left = np.maximum(squares[..., None] - sums.pull**2 / weight, np.float32(prior))
    fitted = np.log(left)
    fitted *= -freedom[..., None] / 2
    fitted += (sound + freedom / 2 * np.log(squares))[..., None]
    top = fitted.max(axis=1)
    shares = np.exp(np.maximum(fitted - top[:, None], -30))
    total = shares.sum(axis=1)
    shares /= total[:, None]
    scaled = shares / left
    precision = (scaled * weight).sum(axis=1)
    size = (scaled * sums.pull).sum(axis=1) / precision
    precision *= freedom
    peak = np.maximum(top + np.log(total), 0) + np.float32(0.01)
    return Evidence(size, np.minimum(2 * peak / (size**2 + _TINY), precision), precision, shares)
