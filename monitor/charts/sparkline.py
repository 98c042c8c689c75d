"""A word-sized trend, as SVG: lists show hundreds, and a chart library would take seconds."""

import numpy as np
from numpy.typing import NDArray

from monitor.charts import style
from monitor.charts.frames import thinned
from monitor.condition import Assessment
from monitor.records import Columns
from monitor.records.log import take

_WIDTH, _HEIGHT, _MARGIN = 120, 32, 4


def _telling_pct(visits: Columns, cause: str) -> NDArray[np.float64]:
    """The signal in which this cause shows, as % gained or lost since the first visits."""
    running = visits["state"] == "running"
    flow = np.where(running, visits["flow_m3s"] / visits["speed_ratio"], np.nan)
    if cause == "suction" and running.any():
        suction = np.where(running, visits["suction_head_m"], np.nan)
        values = 100 * (suction - _at_first(suction)) / max(_at_first(visits["tdh_m"]), 1.0)
    elif cause == "discharge" and np.isfinite(flow).any():
        values = 100 * (flow / _at_first(flow) - 1)
    else:
        values = visits["head_vs_baseline_pct"]
    return values


def _at_first(values: NDArray[np.float64]) -> float:
    return float(np.median(values[np.isfinite(values)][:6]))


def sparkline(visits: Columns, assessment: Assessment) -> str:
    """Head against baseline, or for a piping fault its flow or suction.

    The scale has a least span, so that noise looks small.
    """
    key, values = "value", _telling_pct(visits, assessment.cause)
    rows = take({"time": visits["time"], key: values}, ~visits["set_aside"] & np.isfinite(values))
    rows = thinned(rows, [key], 60)
    marks = ""
    if len(rows[key]):
        top, bottom = max(rows[key].max(), 4.0), min(rows[key].min(), -10.0)
        seconds = (rows["time"] - rows["time"][0]).astype(float)
        xs = _MARGIN + (_WIDTH - 2 * _MARGIN) * seconds / max(seconds[-1], 1)
        *ys, zero = _MARGIN + (_HEIGHT - 2 * _MARGIN) * (top - np.append(rows[key], 0)) / (
            top - bottom
        )
        points = " ".join(f"{x:.1f},{y:.1f}" for x, y in zip(xs, ys, strict=True))
        marks = (
            f'<path d="M0 {zero:.1f}H{_WIDTH}" stroke="{style.GREY}" stroke-width=".5"/>'
            f'<polyline points="{points}" fill="none" stroke="{style.BLUE}" stroke-width="1.4"/>'
            f'<circle cx="{xs[-1]:.1f}" cy="{ys[-1]:.1f}" r="2.6" '
            f'fill="{style.STATUSES[assessment.status].colour}"/>'
        )
    size = f'width="{_WIDTH}" height="{_HEIGHT}" viewBox="0 0 {_WIDTH} {_HEIGHT}"'
    return f'<svg xmlns="http://www.w3.org/2000/svg" {size}>{marks}</svg>'
