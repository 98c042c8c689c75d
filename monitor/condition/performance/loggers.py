"""Which readings are a logger's, and which of those show the pump running steadily."""

import math
from collections.abc import Iterator
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from monitor.records import Columns
from monitor.records.log import take

# More readings a day than a person takes, or a few spread round the clock, come from a logger.
_MOST_BY_HAND = 24
_SHIFT_S = 10 * 3600
_LONGEST_MEAN_S = 3600  # loggers that sample less often record an instant, not a mean


def operating_points(heads: Columns) -> Columns:
    """The readings of a running pump, less a logger's rows that span a start or a stop."""
    rows = take(heads, heads["state"] != "stopped")
    kept = np.ones(len(rows["time"]), dtype=bool)
    for start, end, steady in by_day(rows["time"], np.empty(0, dtype=int)):
        if steady is not None:
            kept[start:end] = False
            kept[steady] = True
    return take(rows, kept)


def by_day(
    times: NDArray[Any], splits: NDArray[Any]
) -> Iterator[tuple[int, int, NDArray[np.intp] | None]]:
    """Each day's start and end row, and its steady rows if a logger took them.

    A day is also cut at each row in `splits`.
    """
    days, seconds = times.astype("datetime64[D]"), times.astype(int)
    edges = np.unique(np.r_[0, np.flatnonzero(days[1:] != days[:-1]) + 1, splits, len(days)])
    interval_s = math.nan  # of the logger, once one has been seen
    for start, end in pairwise(edges.tolist()):
        count, gaps = end - start, np.diff(seconds[start:end])
        if count > _MOST_BY_HAND or (count > 4 and gaps.sum() > _SHIFT_S):
            interval_s = float(np.median(gaps))
            steady = start + _within_runs(gaps, interval_s)
            yield start, end, steady if len(steady) else np.arange(start, end)
        elif 0 < interval_s <= _LONGEST_MEAN_S and _on_the_beat(seconds, start, end, interval_s):
            yield start, end, start + _within_runs(gaps, interval_s)
        else:
            yield start, end, None


def _on_the_beat(seconds: NDArray[Any], start: int, end: int, interval_s: float) -> bool:
    """Whether a day's few rows are a logger's: they keep its beat, and some are one beat apart."""
    beats = np.diff(seconds[start - 1 : end]) / interval_s
    return bool((np.abs(beats - beats.round()) < 0.02).all() and (beats.round() == 1).any())


def _within_runs(gaps_s: NDArray[Any], interval_s: float) -> NDArray[np.intp]:
    """A logger's samples, less the first and last of each run: their means span a start or stop."""
    if not 0 < interval_s <= _LONGEST_MEAN_S:
        return np.arange(len(gaps_s) + 1)
    joined = gaps_s < 1.5 * interval_s
    return 1 + np.flatnonzero(joined[:-1] & joined[1:])
