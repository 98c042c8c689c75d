"""How a pump stands against its maker's curve. This is weighed apart from any change in it."""

import math
from bisect import bisect_right
from typing import NamedTuple

from monitor.condition.model import parameters as p
from monitor.condition.model.baseline import Baseline
from monitor.condition.performance.visits import median


class Offset(NamedTuple):
    """Of the newest visits that can be set against the curve."""

    pct: float  # negative: under it
    tolerance_pct: float  # within which a sound pump may lie
    visits: int
    off: bool  # beyond the tolerance, and confirmed
    repeated: bool  # by a second reading; one shut-off test is confirmation enough for `off`
    lone: bool  # the newest visit is beyond it, and no other reading says the same


def curve_offset(baseline: Baseline, last: int) -> Offset | None:
    visits, rows, on_curve = baseline.period.visits, [], baseline.on_curve
    first = baseline.on_curve_from[bisect_right(baseline.on_curve_from, last) - 1]
    for row in range(last, max(first - 1, last - p.WINDOW_VISITS), -1):
        if not math.isnan(on_curve[row][0]):
            rows.append(row)
            if len(rows) >= p.CURVE_VISITS and not visits["field_test"][row]:
                break
    if not rows or math.isinf(on_curve[rows[0]][1]):
        return None
    values, newest = [on_curve[row][0] for row in rows], rows[0]
    pct, (_, tolerance, scatter) = round(median(values), 2), on_curve[newest]
    if visits["field_test"][newest]:
        tolerance = median([on_curve[row][1] for row in rows])
    tolerance = math.hypot(tolerance, p.CURVE_SPREADS * scatter / math.sqrt(len(rows)))
    if max(abs(pct), abs(values[0])) <= tolerance:
        return Offset(pct, tolerance, len(rows), off=False, repeated=False, lone=False)
    # The newest two must both say so: then a recovery clears it, and a misreading cannot raise it.
    agreeing = all(value * pct > 0 and abs(value) > 0.6 * tolerance for value in values[:2])
    confirmed, tested = bool(visits["confirmed"][newest]), bool(visits["field_test"][newest])
    repeated = agreeing and (len(rows) > 1 or confirmed)
    off = abs(pct) > tolerance and (repeated or (agreeing and visits["state"][newest] == "shutoff"))
    alone = newest == last and not (repeated or confirmed or tested)
    return Offset(pct, tolerance, len(rows), off, repeated, alone and abs(values[0]) > tolerance)
