"""Readings and the curve brought to one speed, so that they can share a chart."""

from datetime import datetime

import numpy as np

from monitor.condition.performance.heads import curve_ratios
from monitor.condition.performance.loggers import operating_points
from monitor.records import Columns, PumpLog
from monitor.records.log import take


def at_full_speed(heads: Columns) -> Columns:
    """The judged readings that have a flow, with `full_flow_m3s` and `full_head_m` by affinity."""
    rows = operating_points(heads)
    rows = take(rows, ~np.isnan(rows["flow_m3s"]))
    speed = rows["speed_ratio"]
    return rows | {
        "full_flow_m3s": rows["flow_m3s"] / speed,
        "full_head_m": rows["tdh_m"] / speed**2,
    }


def curve_line(log: PumpLog, moment: datetime) -> tuple[Columns, float | None] | None:
    """The curve in force, at full speed and as trimmed, and its best-efficiency flow if known."""
    curve = log.curve_at(moment)
    if curve is None:
        return None
    speed, trim = curve_ratios(curve, log.setup_at(moment), log.pump)
    flows = np.linspace(*curve.shape.flow_range_m3s, 60) * speed * trim
    line = {
        "flow_m3s": flows,
        "head_m": np.asarray(curve.shape.head(flows, speed=speed, trim=trim)),
    }
    best = curve.shape.best_efficiency_flow_m3s
    return line, best * speed * trim if best else log.pump.design_flow_m3s
