"""One pump on one pipe, solved by hand, from which the tests take readings."""

import math
from dataclasses import replace
from datetime import date, datetime, timedelta

import numpy as np

from monitor import Curve, CurvePoint, Event, Pump, Reading
from monitor.condition import assess
from monitor.records import PumpLog, reading_columns

METRE = 999.016 * 9.80665  # Pa
FLOW, HEAD = 0.05, 50.0  # the duty point
START = datetime(2022, 1, 15, 9)
LATER = date(2060, 1, 1)


def pump_head(share):
    return HEAD * (1.25 - 0.25 * share**2)


CURVE = Curve("P", [CurvePoint(FLOW * q, pump_head(q)) for q in np.arange(0, 1.7, 0.2).tolist()])


def month(number):
    return START + timedelta(days=round(30.4375 * number))


def event(number, kind, **more):
    """Work done a few days before that month's visit."""
    return Event("P", date=month(number) - timedelta(days=5), event=kind, **more)


def ramp(start, rate, until=math.inf):
    return lambda at: rate * (at - start) if start < at < until else 0.0


def step(start, size, until=math.inf):
    return lambda at: size if start <= at < until else 0.0


def reading(
    at,
    rng=None,
    *,
    wear=0.0,  # % of head
    discharge=0.0,  # added loss, % of duty head
    suction=0.0,  # added loss, m
    gauge=0.0,  # % that the discharge gauge reads low
    suction_gauge=0.0,  # m that the suction gauge reads low
    speed=None,
    share=None,  # of duty flow, held by a valve
    metered=True,
    efficiency=None,
    **fields,
):
    """Any option may be a function of the month. The system is half static head at duty."""
    given = (wear, discharge, suction, gauge, suction_gauge, speed, share, metered, efficiency)
    wear, discharge, suction, gauge, suction_gauge, speed, share, metered, efficiency = (
        each(at) if callable(each) else each for each in given
    )
    ratio, kept = speed or 1.0, 1 - wear / 100
    friction = 0.5 + discharge / 100 + suction / HEAD
    if share is None:
        share = math.sqrt((1.25 * kept * ratio**2 - 0.5) / (friction + 0.25 * kept))
    head, inlet = kept * ratio**2 * pump_head(share / ratio), 2 - (0.5 + suction) * share**2
    noise = (rng.standard_normal(3) if rng else np.zeros(3)).tolist()
    measured = {
        "time": month(at),
        "discharge_pa": METRE * ((inlet + head) * (1 - gauge / 100) + 0.35 * noise[0]),
        "suction_pa": METRE * (inlet - suction_gauge + 0.12 * noise[1]),
        "flow_m3s": FLOW * share * (1 + 0.012 * noise[2]) if metered else None,
        "speed_pct": speed and 100 * speed,
        "power_w": efficiency and METRE * FLOW * share * head / (efficiency / 100),
    }
    fields = {key: value(at) if callable(value) else value for key, value in fields.items()}
    return Reading("P", **measured | fields)


def readings(months, seed=None, **state):
    """Exact, or with a seed as scattered as real gauges."""
    rng = None if seed is None else np.random.default_rng(seed)
    return [reading(at, rng, **state) for at in (range(months) if np.isscalar(months) else months)]


def log_of(taken, *, curves=(CURVE,), pump=None, **rest):
    pump = replace(Pump("P"), **pump or {})
    return PumpLog(pump=pump, curves=curves, readings=reading_columns(taken), **rest)


def judged(taken, *, as_of=None, system="metric", **rest):
    day = as_of or max(each.time for each in taken).date()
    return assess([log_of(taken, **rest)], as_of=day, system=system)[0]


def usually(expected, months, *, log=None, share_right=0.85, **state):
    """Assert a (status, cause) on exact readings, and on most of 20 scattered logs.

    A status of "flagged" stands for watch or act.
    """
    logs = [log_of(readings(months, seed, **state), **log or {}) for seed in (None, *range(20))]
    found = assess(logs, as_of=LATER, system="metric")
    allowed = ("watch", "act") if expected[0] == "flagged" else expected[:1]
    right = [each.status in allowed and each.cause == expected[1] for each in found]
    assert right[0], found[0]
    wrong = [
        (f.status, f.cause, f.head_lost_pct) for f, ok in zip(found, right, strict=True) if not ok
    ]
    assert sum(right) >= share_right * len(right), wrong
    return found[0]


OK = ("ok", "")
