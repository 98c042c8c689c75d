"""Readings too far from what the earlier ones predict, found by a Kalman filter on each signal.

An outlier is not weighed until the next reading bears it out, so no later visit changes what was
said of an earlier day. The first readings have none before them, and are checked backwards.
"""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np

from monitor.condition.model import parameters as p
from monitor.condition.model.signals import (
    FLOW,
    RESTLESS,
    SIGNALS,
    SUCTION,
    Flags,
    Floats,
    ServicePeriod,
)

_CELLS_AT_ONCE = 20_000
_SLIP_PCT = 150.0


class Screening(NamedTuple):
    """Each array has a row for each signal and a column for each visit."""

    outlier: Flags
    borne_out: Flags  # it agrees with the outlier before it
    jump: Floats  # from the prediction; NaN where the signal is absent
    spread: Floats  # of that jump, on a pump that has not changed
    scatter: Floats  # from visit to visit, as learnt so far
    wrong_start: list[tuple[int, int]]  # a first reading, and the visit at which it was found out


class _Track(NamedTuple):
    number: int
    period: ServicePeriod
    key: int
    rows: Any
    allowed: Floats


def screen(periods: Sequence[ServicePeriod], allowed: Sequence[Floats]) -> list[Screening]:
    """`allowed` is the spread of the step that each signal may take at each visit, for an event."""
    found = list(map(_unscreened, allowed))
    forwards, backwards = [], []
    for number, period in enumerate(periods):
        for key, signal in period.signals.items():
            steps = allowed[number][key]
            forwards.append(_Track(number, period, key, slice(None), steps))
            # Flow and suction may really leap about, so only a slipped decimal is looked for.
            if key not in (SUCTION, FLOW) or (np.abs(signal.values[:2]) > _SLIP_PCT).any():
                rows = np.flatnonzero(~np.isnan(signal.values))
                for count in p.FIRST_CHECKS:
                    if len(rows) >= count and not steps[: rows[count - 1] + 1].any():
                        first = rows[:count][::-1]
                        backwards.append(_Track(number, period, key, first, steps[first]))
    for batch, columns in _filtered(forwards):
        for place, track in enumerate(batch):
            for own, column in zip(found[track.number][:5], columns, strict=True):
                own[track.key] = column[: len(track.allowed), place]
    for batch, (outlier, borne_out, *_) in _filtered(backwards):
        outlier[:-1] &= ~borne_out[1:]
        for step, place in np.argwhere(outlier[2:]).tolist():
            track = batch[place]
            if step + 2 >= len(track.rows) - p.LEAST_VISITS:
                wrong, found_out = track.rows[[step + 2, 0]].tolist()
                found[track.number].wrong_start.append((wrong, found_out))
    return found


def _unscreened(like: Floats) -> Screening:
    outlier, borne_out = np.zeros((2, *like.shape), dtype=bool)
    jump, spread, scatter = np.full((3, *like.shape), np.nan)
    return Screening(outlier, borne_out, jump, spread, scatter, [])


def _filtered(tracks: list[_Track]) -> Iterator[tuple[list[_Track], list[Any]]]:
    tracks.sort(key=lambda track: -len(track.allowed))
    while tracks:
        count = max(_CELLS_AT_ONCE // len(tracks[0].allowed), 16 * len(SIGNALS))
        batch, tracks = tracks[:count], tracks[count:]
        yield batch, _filter(batch)


def _filter(tracks: Sequence[_Track]) -> list[Any]:
    """The arrays of a `Screening`, by step and track. The longest track comes first.

    The state is a level, a slope and each covariate's effect.
    """
    count, length = len(tracks), len(tracks[0].allowed)
    width = 2 + max(len(track.period.signals[track.key].covariates) for track in tracks)
    values = np.full((length, count), np.nan)
    noise, months, steps, sure, restless = np.zeros((5, length, count))
    design = np.zeros((length, count, width))
    design[..., 0] = 1
    for track, (_, period, key, rows, allowed) in enumerate(tracks):
        signal, own = period.signals[key], (slice(len(allowed)), track)
        values[own], steps[own], noise[own] = signal.values[rows], allowed, signal.noise[rows]
        months[own], sure[own] = period.months[rows], period.visits["confirmed"][rows]
        restless[0, track] = (key in RESTLESS) * p.OUTLIER_INSTALLATION_SCATTER * signal.unit
        design[own][:, 2 : 2 + len(signal.covariates)] = signal.covariates.T[rows]
    gaps = np.abs(np.diff(months, axis=0, prepend=months[:1])) * (months != 0)
    noise = noise**2 + restless[0] ** 2
    noise[noise == 0] = 1.0
    state, covariance = np.zeros((count, width)), np.tile(np.eye(width), (count, 1, 1))
    covariance[:, 0, 0], covariance[:, 1, 1] = 1e4 * p.LEVEL_SPREAD_PCT, 0.1 * noise[0]
    squares, seen = np.full((2, count), p.OUTLIER_PRIOR_VISITS)
    pending, (run, allowance) = np.full(count, np.nan), np.zeros((2, count))
    found = [*np.zeros((2, length, count), dtype=bool), *np.zeros((3, length, count))]
    for row, gap in enumerate(gaps):
        state[:, 0] += gap * state[:, 1]
        covariance[:, 0] += gap[:, None] * covariance[:, 1]
        covariance[:, :, 0] += gap[:, None] * covariance[:, :, 1]
        # As much between daily readings, or the level would lag a fault that takes weeks.
        covariance[:, 0, 0] += p.OUTLIER_LEVEL_DRIFT**2 * noise[row] * np.maximum(gap, 1)
        covariance[:, 1, 1] += p.OUTLIER_SLOPE_DRIFT**2 * noise[row] * gap
        shared = np.einsum("tij,tj->ti", covariance, design[row])
        variance = np.einsum("ti,ti->t", shared, design[row]) + noise[row]
        jump = values[row] - np.einsum("ti,ti->t", state, design[row])
        present, scale = ~np.isnan(jump), np.maximum(squares / seen, 0.25)
        spread, allowance = np.sqrt(variance * scale), np.maximum(allowance, steps[row])
        reach = (p.OUTLIER_SPREADS + p.OUTLIER_CAUTION / seen) * np.hypot(spread, allowance)
        far = np.abs(jump) > reach
        agrees = np.abs(jump - pending) < np.minimum(np.abs(jump), reach + 0.2 * np.abs(pending))
        borne_out = agrees | (far & (run >= 2))
        outlier = far & ~borne_out & (sure[row] == 0)
        worked = (allowance > 0) & (np.abs(jump) > p.JUMP_SPREADS * spread)
        new = (outlier, borne_out, jump, spread, np.sqrt(noise[row] * scale))
        for own, values_now in zip(found, new, strict=True):
            own[row] = values_now
        pending = np.where(outlier, jump, np.where(present, np.nan, pending))
        run, allowance = (
            np.where(present, outlier * (run + 1), run),
            allowance * (outlier | ~present),
        )
        # An outlier counts toward the scatter as a middling miss, so a restless signal is learnt.
        squares += np.where(far | worked, 4 * scale, np.where(present, jump**2 / variance, 0.0))
        seen += present & (variance < p.LEVEL_SPREAD_PCT**2 + 100 * noise[row])
        step = np.where((far | borne_out | worked) & ~outlier, 100 * jump**2, 0.0)
        covariance[:, 0, 0] += step
        shared[:, 0] += step
        gain = shared * ((present & ~outlier) / (variance + step))[:, None]
        state += gain * np.where(present, jump, 0.0)[:, None]
        covariance -= gain[:, :, None] * shared[:, None, :]
    return found
