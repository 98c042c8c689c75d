"""Readings to visits: one pump, on one day, at about one operating point."""

import math
from collections import defaultdict
from collections.abc import Callable
from datetime import datetime
from itertools import filterfalse
from typing import Any

import numpy as np
from numpy.typing import NDArray

from monitor.condition.performance.heads import derive_heads
from monitor.condition.performance.loggers import by_day
from monitor.records import Columns, PumpLog, tag_key
from monitor.records.log import take

_AVERAGED = (
    *("discharge_pa", "suction_pa", "water_level_m", "flow_m3s", "valve_pct", "speed_ratio"),
    *("tdh_m", "tdh_uncertainty_m", "suction_head_m", "discharge_error_m", "suction_error_m"),
    *("curve_scale", "curve_head_m", "head_vs_curve_pct", "curve_efficiency_pct", "npshr_m"),
    *("npsha_m", "hydraulic_power_w", "input_power_w", "efficiency_pct"),
    *("density_kgm3", "voltage_v", "discharge_m"),
)
_FROM_THE_LAST = ("time", "state", "speed_logged", "curve_basis", "running_with")

_SAME_FLOW = 0.06
_SAME_SPEED = 0.02
_SAME_HEAD = 0.04


def find_visits(log: PumpLog) -> Columns:
    """A row for each visit to the running pump: its readings' means, and beside them:

    - `count` and `spread_m` of the readings averaged, and how many `disagreeing` were left out;
    - `confirmed`: a person took a second reading, and it agreed;
    - `field_test`: one of three or more operating points tried on that day.
    """
    heads = derive_heads(log)
    rows = {key: heads[key] for key in (*_AVERAGED, *_FROM_THE_LAST)}
    running = rows["state"] != "stopped"
    if not running.all():
        rows = take(rows, running)
    lineups = {text: lineup(text, log) for text in set(rows["running_with"].tolist()) if text}
    if lineups:
        named = [lineups.get(text, "") for text in rows["running_with"].tolist()]
        rows["running_with"] = np.array(named, dtype=object)
    days = rows["time"].astype("datetime64[D]")
    if (days[1:] == days[:-1]).any():
        return _grouped(rows, log)
    nothing = np.zeros(len(days))
    return rows | {
        "count": np.ones(len(days), dtype=int),
        "spread_m": nothing,
        "disagreeing": nothing.astype(int),
        "confirmed": nothing.astype(bool),
        "field_test": nothing.astype(bool),
    }


def lineup(running_with: str, log: PumpLog) -> str:
    """One spelling for a set of other pumps, whatever their order and letter case."""
    tags = {tag_key(tag) for tag in running_with.replace(";", ",").split(",")}
    return ",".join(sorted(tags - {"", "-", "none", tag_key(log.pump.tag)}))


def version_dates(log: PumpLog) -> list[datetime]:
    """When a new setup or curve took effect."""
    dates = [setup.since for setup in log.setups] + [curve.since for curve in log.curves]
    return [since for since in dates if since]


def median(values: list[float]) -> float:
    """Of the known values; NaN if there are none. Far quicker than numpy's on a handful."""
    known = sorted(filterfalse(math.isnan, values))
    return (known[len(known) // 2] + known[(len(known) - 1) // 2]) / 2 if known else math.nan


def _grouped(rows: Columns, log: PumpLog) -> Columns:
    # Readings before and after a repair or a new setup are not repeats, even on one day.
    moments = [event.date for event in log.events if event.event != "other"]
    moments += version_dates(log)
    work = rows["time"].searchsorted(np.array(moments, dtype="datetime64[s]"))
    seconds = rows["time"].astype(int)
    if (seconds[1:] == seconds[:-1]).any():
        # Readings of one moment are put in an order of their own, not that of their entry.
        ties = [rows[key] for key in ("valve_pct", "suction_head_m", "flow_m3s", "tdh_m")]
        texts = [rows[key].astype(str) for key in ("running_with", "state")]
        rows = take(rows, np.lexsort([*texts, rows["speed_ratio"], *ties, seconds]))
    found: list[tuple[Any, int, bool, bool]] = []
    for start, end, steady in by_day(rows["time"], work):
        if steady is None:
            usual_m = float(rows["tdh_m"][found[-1][0][0]]) if found else 0.0
            found += _visits_by_hand(rows, start, end, usual_m)
        elif len(steady):
            found.append((steady[_usual_samples(take(rows, steady))], 0, False, False))
    members, disagreeing, confirmed, field_test = zip(*found, strict=True)
    return _means(rows, members) | {
        "disagreeing": np.array(disagreeing),
        "confirmed": np.array(confirmed),
        "field_test": np.array(field_test),
    }


def _usual_samples(day: Columns) -> NDArray[np.intp]:
    """A logger's samples at the day's usual operating point, without its spikes."""
    usual = day["state"] == "running"
    usual |= ~usual.any()
    names, counts = np.unique(day["running_with"][usual], return_counts=True)
    usual &= day["running_with"] == names[counts.argmax()]
    for key, share in (("speed_ratio", _SAME_SPEED), ("flow_m3s", _SAME_FLOW), ("tdh_m", 0.1)):
        known = np.sort(day[key][usual & ~np.isnan(day[key])])
        if len(known):
            middle = known[len(known) // 2]
            usual &= np.abs(day[key] - middle) <= share * abs(middle)
    return np.flatnonzero(usual)


def _visits_by_hand(
    rows: Columns, start: int, end: int, usual_m: float
) -> list[tuple[list[int], int, bool, bool]]:
    """Each visit's rows, the number left out, and whether it is confirmed and a field test."""
    if end - start == 1:
        return [([start], 0, False, False)]
    keys = ("flow_m3s", "speed_ratio", "tdh_m", "tdh_uncertainty_m", "time")
    flow, speed, head, uncertainty, time = (rows[key][start:end].tolist() for key in keys)
    alike = defaultdict(list)
    for row in range(end - start):
        alike[rows["state"][start + row], rows["running_with"][start + row]].append(row)
    points = [
        point
        for group in alike.values()
        for at_speed in _clusters(group, speed, lambda row: _SAME_SPEED * speed[row])
        for point in _clusters(at_speed, flow, lambda row: _SAME_FLOW * flow[row])
    ]
    visits = []
    for point in points:
        agreeing = _clusters(point, head, lambda row: max(_SAME_HEAD * head[row], uncertainty[row]))
        most = max(agreeing, key=len)
        # With no majority, each stands alone and the visits around them decide.
        for visit in [most] if 2 * len(most) > len(point) else agreeing:
            visits.append((sorted(visit), len(point) - len(visit)))
    # Where times are equal, the likeliest counts as the newest, whatever the order of entry.
    visits.sort(
        key=lambda v: (time[v[0][-1]], len(v[0]), -abs(median([head[r] for r in v[0]]) - usual_m))
    )
    return [
        ([start + row for row in visit], left_out, len(visit) > 1, len(points) > 2)
        for visit, left_out in visits
    ]


def _clusters(rows: list[int], values: list[float], gap: Callable[[int], float]) -> list[list[int]]:
    """The rows, split where their values leave a gap. Unknown values join the largest group."""
    groups: list[list[int]] = []
    for row in sorted((r for r in rows if not math.isnan(values[r])), key=values.__getitem__):
        near = groups and values[row] - values[groups[-1][-1]] <= gap(row)
        if near and values[row] - values[groups[-1][0]] <= 2 * gap(row):
            groups[-1].append(row)
        else:
            groups.append([row])
    groups = groups or [[]]
    max(groups, key=len).extend(row for row in rows if math.isnan(values[row]))
    return groups


def _means(rows: Columns, members: tuple[Any, ...]) -> Columns:
    counts = np.array([len(visit) for visit in members])
    order, starts = np.concatenate(members), counts.cumsum() - counts
    visits = {key: rows[key][order[starts + counts - 1]] for key in _FROM_THE_LAST}
    for key in _AVERAGED:
        values = rows[key][order]
        known = ~np.isnan(values)
        totals = np.add.reduceat(np.where(known, values, 0.0), starts)
        numbers = np.add.reduceat(known.astype(int), starts)
        visits[key] = totals / np.where(numbers > 0, numbers, math.nan)
    heads = rows["tdh_m"][order]
    spread = np.maximum.reduceat(heads, starts) - np.minimum.reduceat(heads, starts)
    return visits | {"count": counts, "spread_m": spread}
