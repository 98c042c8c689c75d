"""Columns made ready to draw: thinned, in the user's units, and with times as the wall clock's."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from monitor.records import Columns, Field
from monitor.records.log import take
from monitor.records.reading import VACUUM
from monitor.units import Unit

MOST_POINTS = 600


def thinned(columns: Columns, keys: Sequence[str], most: int = MOST_POINTS) -> Columns:
    """At most about `most` rows: the ends, and each stretch's highest and lowest of each key."""
    count = len(columns[keys[0]])
    if count <= most:
        return columns
    kept = {0, count - 1}
    for rows in np.array_split(np.arange(count), most // (2 * len(keys))):
        for key in keys:
            values = columns[key][rows]
            if not np.isnan(values).all():
                kept |= {rows[np.nanargmin(values)], rows[np.nanargmax(values)]}
    return take(columns, sorted(kept))


def as_read(field: Field, values: NDArray[np.float64]) -> tuple[Field, NDArray[np.float64]]:
    """A suction that never rises above the atmosphere is shown as the vacuum its dial reads."""
    if field.key == VACUUM.key and (values < 0).any() and not (values > 0).any():
        return VACUUM, 0.0 - values
    return field, values


def wall_clock(times: Any) -> NDArray[np.str_]:
    """ISO text with no zone, which a browser anywhere draws as written."""
    return np.datetime_as_string(np.asarray(times, dtype="datetime64[s]"))


def when(times: Any) -> NDArray[np.str_]:
    """Times for tooltips."""
    return np.array([text[:16].replace("T", " ") for text in wall_clock(times).tolist()], dtype=str)


def shown(values: Any, unit: Unit) -> NDArray[np.float64]:
    return np.round(unit.from_si(np.asarray(values, dtype=float)), 3)
