"""The visits that each judgement rests on, with the lone odd ones set aside.

Many judgements are made at once: each array has a row for each, and a column for each visit in
its window. A row never depends on the others.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from monitor.condition.signals import Floats, Signal

Flags: TypeAlias = NDArray[np.bool_]
Indices: TypeAlias = NDArray[np.intp]

# A long log is thinned to its oldest visits, its newest, and an even spread between. That bounds
# the cost of a judgement.
WIDTH, OLDEST, NEWEST = 36, 6, 14
LEVEL, REPAIR, FIRST_INFLUENCE = range(3)  # places in `Window.terms`
_ODD_SCATTERS = 3.8
_INDEPENDENT_DAYS = 10.0
_UNBOUNDED = 1000.0
_THROTTLED_NOISE = 2.2


@dataclass(frozen=True, slots=True)
class Track:
    """One signal as it is judged between two events."""

    signal: Signal
    rows: Indices  # the visits that count: any healthy ones before a repair, and all since
    days: Floats
    confirmed: Flags
    start: int = 0  # the first visit after the repair, if there was one


class Habits(NamedTuple):
    """The faults usual in one signal, in its own unit, and how well its noise is known."""

    step: float
    ramp_per_month: float
    prior_visits: float  # the instruments' stated accuracy counts as this many visits
    widest_swing: float  # that may be its habit and not a slip, in its instruments' scatters


class Window(NamedTuple):
    """Newest visit last. A short log leaves the first columns not `present`."""

    rows: Indices
    present: Flags
    current: Flags  # present, and since the repair
    confirmed: Flags
    days: Floats
    values: Floats
    noise: Floats
    share: Floats  # of a visit's full weight: visits close in time share their errors
    # What each signal is regressed on: its level, the step at a repair, then its influences.
    terms: Floats
    spreads: Floats


def gather(runs: Sequence[tuple[Track, Indices]]) -> Window:
    """The window that ends at each of the given visits, for each track."""
    depth = FIRST_INFLUENCE + max(len(track.signal.influences) for track, _ in runs)
    sizes = [len(track.days) for track, _ in runs]
    terms, spreads = np.zeros((sum(sizes), depth)), np.ones((len(runs), depth))
    terms[:, LEVEL], spreads[:, :FIRST_INFLUENCE] = 1.0, _UNBOUNDED
    offsets = np.cumsum([0, *sizes[:-1]])
    for run, (track, _) in enumerate(runs):
        own = terms[offsets[run] : offsets[run] + sizes[run]]
        if len(track.rows) and track.rows[0] < track.start:
            own[track.start :, REPAIR] = -1.0
        for term, influence in enumerate(track.signal.influences, FIRST_INFLUENCE):
            own[:, term], spreads[run, term] = influence.values, influence.spread
    tracks = [track for track, _ in runs]
    run_of = np.repeat(np.arange(len(runs)), [len(lasts) for _, lasts in runs])
    places = _places(np.concatenate([t.rows.searchsorted(lasts, "right") for t, lasts in runs]))
    present = places >= 0
    firsts = np.cumsum([0, *(len(track.rows) for track in tracks[:-1])])[run_of, None]
    all_rows = np.concatenate([*(track.rows for track in tracks), [0]])
    rows = all_rows[np.where(present, firsts + places, -1)]
    cells = offsets[run_of, None] + rows
    days = np.concatenate([track.days for track in tracks])[cells]
    values = np.concatenate([track.signal.values for track in tracks])[cells]
    return Window(
        rows=rows,
        present=present,
        current=present & (rows >= np.array([track.start for track in tracks])[run_of, None]),
        confirmed=present & np.concatenate([track.confirmed for track in tracks])[cells],
        days=days,
        values=np.where(present, values, 0.0),
        noise=np.concatenate([track.signal.noise for track in tracks])[cells],
        share=_shares(days, present),
        terms=terms[cells] * present[..., None],
        spreads=spreads[run_of],
    )


def _places(counts: Indices) -> Indices:
    """Which of `count` visits fill a window; negative where there are too few."""
    column, counts = np.arange(WIDTH), counts[:, None]
    between = OLDEST + (column - OLDEST) * (counts - OLDEST - NEWEST) // (WIDTH - OLDEST - NEWEST)
    thinned = (counts > WIDTH) & (column < WIDTH - NEWEST)
    return np.where(thinned, np.where(column < OLDEST, column, between), counts - WIDTH + column)


def _shares(days: Floats, present: Flags) -> Floats:
    gaps = np.where(present[:, :-1], np.diff(days), np.inf)
    gaps = np.pad(gaps, ((0, 0), (1, 1)), constant_values=np.inf)
    nearness = (gaps / _INDEPENDENT_DAYS).clip(0.25, 1)
    shares: Floats = (nearness[:, :-1] + nearness[:, 1:]) / 2
    return shares


def screen(window: Window, habits: Habits) -> tuple[Flags, Floats]:
    """The odd visits, and the signal's scatter as a multiple of what its instruments should give.

    A visit is odd if it stands far from the median of its neighbours. That leaves steps and ramps
    alone. The newest has no later neighbour, so it is odd until a second reading agrees with it.
    """
    left, factors = _moves(window, habits)
    scatter = _scatter(left, window.present[:, :-1], habits)
    values = window.values - (window.terms[..., FIRST_INFLUENCE:] @ factors)[..., 0]
    usual = _running_median(values, window.present, scatter * window.noise[:, -1])
    distance = np.abs(values - usual) / window.noise
    odd = window.present & window.present[:, [-3]] & (distance > _ODD_SCATTERS * scatter[:, None])
    odd[:, -1] &= ~window.confirmed[:, -1]
    return odd, scatter


def allow_for_throttling(window: Window, habits: Habits) -> Window:
    """Flow that jumps about by more than a meter could is throttled: expect much more of it."""
    paired = window.present[:, :-1]
    moves = np.abs(_moves(window, habits)[0])
    # A misreading makes a move out and a move back; a valve makes them all the time.
    large = ((moves - 1.5).clip(0, 1) * paired).sum(axis=1)
    throttled = (large / (paired.sum(axis=1) + 2) - 0.15).clip(0, 0.2) / 0.2
    return window._replace(noise=window.noise * (1 + _THROTTLED_NOISE * throttled[:, None]))


def _moves(window: Window, habits: Habits) -> tuple[Floats, Floats]:
    """The moves from visit to visit that the influences leave, and the influences' factors."""
    paired = window.present[:, :-1]
    noise = np.hypot(window.noise[:, 1:], window.noise[:, :-1])
    # The influences are fitted to the moves from visit to visit, which a trend hardly disturbs.
    moves = np.diff(window.values) * paired / noise
    causes = np.diff(window.terms[..., FIRST_INFLUENCE:], axis=1) * (paired / noise)[..., None]
    left = moves
    for _ in range(2):
        scatter = _scatter(left, paired, habits)[:, None]
        weighted = (causes / (scatter**2 + left**2 / 4)[..., None]).mT
        factors = np.linalg.solve(
            weighted @ causes + precision(window.spreads[:, FIRST_INFLUENCE:]),
            weighted @ moves[..., None],
        )
        left = moves - (causes @ factors)[..., 0]
    return left, np.asarray(factors, dtype=float)


def precision(spreads: Floats) -> Floats:
    """The matrix that holds each fitted factor near zero, within its spread."""
    return np.eye(spreads.shape[1]) / spreads[:, None, :] ** 2


def _scatter(moves: Floats, paired: Flags, habits: Habits) -> Floats:
    """A standard deviation that misreadings barely move, drawn toward 1 while visits are few."""
    count = paired.sum(axis=1)
    sizes = np.sort(np.where(paired, np.abs(moves), np.inf))
    middle = np.take_along_axis(sizes, (count[:, None] - 1).clip(0) // 2, axis=1)
    usual = paired & (np.abs(moves) <= 4 * np.maximum(middle, 0.7))
    squares = (moves**2 * usual).sum(axis=1)
    everyday = np.sqrt((habits.prior_visits + squares) / (habits.prior_visits + usual.sum(axis=1)))
    # Large moves that keep coming are the signal's habit, as when other pumps start and stop.
    rank = np.minimum(0.82 * count, count - 3).astype(int).clip(0)[:, None]
    frequent = np.where(count > 2, np.take_along_axis(sizes, rank, axis=1)[:, 0], 0.0)
    frequent = frequent.clip(max=habits.widest_swing)
    scatter: Floats = np.where(frequent > 2.8 * everyday, frequent / 1.7, everyday)
    return scatter


def _middle(a: Floats, b: Floats, c: Floats) -> Floats:
    return np.maximum(np.minimum(a, b), np.minimum(np.maximum(a, b), c))


def _running_median(values: Floats, present: Flags, scatter: Floats) -> Floats:
    """Of five visits; of three next to the newest; and for the newest, the trend before it."""
    first = np.minimum(present.argmax(axis=1), WIDTH - 3)[:, None] + np.arange(3)
    opening = _middle(*np.take_along_axis(values, first, axis=1).T)[:, None]
    padded = np.hstack([opening, opening, np.where(present, values, opening)])
    a, b, c, d, e = (padded[:, shift : shift + WIDTH - 2] for shift in range(5))
    low, high = np.maximum(np.minimum(a, b), np.minimum(d, e)), np.maximum(a, b)
    inner = _middle(low, c, np.minimum(high, np.maximum(d, e)))
    before = _middle(inner[:, -1], values[:, -2], values[:, -1])
    trend = before - inner[:, -1]
    trend -= trend.clip(-2 * scatter, 2 * scatter)
    newest = _middle(values[:, -1], before, before + trend)
    return np.column_stack([inner, before, newest])
