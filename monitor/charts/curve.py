"""The design curve, with the readings on it."""

from datetime import datetime

import altair as alt
import numpy as np
import pandas as pd

from monitor.charts import style
from monitor.charts.frames import shown, thinned, when
from monitor.charts.style import Chart, series_key, titled, value_axis, zoom
from monitor.condition import TracedSystem
from monitor.condition.advice.notices import PREFERRED_FLOW_PCT
from monitor.condition.model.parameters import CURVE_TOLERANCE_PCT
from monitor.condition.performance.full_speed import at_full_speed, curve_line
from monitor.records import Columns, PumpLog
from monitor.units import Kind, Unit, UnitSystem, system_unit


def curve_chart(
    log: PumpLog,
    heads: Columns,
    unit_system: UnitSystem,
    *,
    traced: TracedSystem | None = None,
    moment: datetime = datetime.max,
) -> Chart:
    """The curve in force at `moment`, and the readings corrected to full speed, paler with age."""
    units = system_unit(Kind.FLOW, unit_system), system_unit(Kind.LENGTH, unit_system)
    x = alt.X("flow:Q", title=titled("Flow", units[0]), axis=alt.Axis(tickCount=6, format="~f"))
    head_title = titled("Head at full speed", units[1])
    y = value_axis("head", head_title)
    rows = thinned(at_full_speed(heads), ["full_head_m", "full_flow_m3s"])
    layers: list[alt.Chart] = []
    lines, styles = [], {}
    if drawn := curve_line(log, moment):
        line, best_flow = drawn
        frame = _frame(line["flow_m3s"], line["head_m"], units)
        frame["low"] = frame["head"] * (1 - CURVE_TOLERANCE_PCT / 100)
        frame["high"] = frame["head"] * (1 + CURVE_TOLERANCE_PCT / 100)
        layers += _preferred_region(best_flow, units[0], x)
        band = alt.Chart(frame).mark_area(color=style.GREY, opacity=0.2)
        layers.append(band.encode(x=x, y=value_axis("low", head_title), y2="high:Q"))
        curve = log.curve_at(moment)
        is_guess = curve is not None and curve.shape.is_one_point
        name = "Guess from one point" if is_guess else "Curve and tolerance"
        lines.append(frame.assign(series=name))
        styles[name] = (style.GREY, style.DOTTED if is_guess else style.SOLID)
    if traced and len(rows["time"]):
        flows = np.linspace(0.5, 1.1, 20) * np.median(rows["flow_m3s"][-6:])
        frame = _frame(flows, traced.static_m + traced.resistance * flows**2, units)
        lines.append(frame.assign(series="System, as traced"))
        styles["System, as traced"] = (style.ORANGE, style.DASHED)
    tooltip = [
        alt.Tooltip("flow:Q", title=titled("Flow", units[0])),
        alt.Tooltip("head:Q", title=titled("Head", units[1])),
    ]
    if lines:
        drawn_lines = alt.Chart(pd.concat(lines)[["flow", "head", "series"]]).mark_line()
        layers.append(drawn_lines.encode(x=x, y=y, tooltip=tooltip, **series_key(styles)))
    if len(rows["time"]):
        layers += _reading_marks(rows, units, x, y, tooltip)
    layers[-1] = layers[-1].add_params(zoom("x", "y"))
    return alt.LayerChart(layer=layers, height=style.HEIGHT + 120)


def can_draw_curve(log: PumpLog, heads: Columns, moment: datetime = datetime.max) -> bool:
    return log.curve_at(moment) is not None or len(at_full_speed(heads)["time"]) > 0


def _frame(flow_m3s: object, head_m: object, units: tuple[Unit, Unit]) -> pd.DataFrame:
    return pd.DataFrame({"flow": shown(flow_m3s, units[0]), "head": shown(head_m, units[1])})


def _preferred_region(best_flow_m3s: float | None, unit: Unit, x: alt.X) -> list[alt.Chart]:
    if not best_flow_m3s:
        return []
    low, high = shown(np.array(PREFERRED_FLOW_PCT) / 100 * best_flow_m3s, unit)
    base = alt.Chart(pd.DataFrame({"flow": [low], "end": [high], "label": ["preferred"]}))
    label = base.mark_text(color=style.GREEN, align="left", baseline="top", dx=4)
    return [
        base.mark_rect(color=style.GREEN, opacity=0.1).encode(x=x, x2="end:Q"),
        label.encode(x=x, y=alt.value(4), text="label:N"),
    ]


def _reading_marks(
    rows: Columns, units: tuple[Unit, Unit], x: alt.X, y: alt.Y, tooltip: list[alt.Tooltip]
) -> list[alt.Chart]:
    frame = _frame(rows["full_flow_m3s"], rows["full_head_m"], units)
    age = (rows["time"][-1] - rows["time"]).astype(float)
    frame = frame.assign(when=when(rows["time"]), shade=1 - 0.8 * age / max(age.max(), 1))
    tooltip = [alt.Tooltip("when:N", title="Time"), *tooltip]
    ring = alt.Chart(frame.tail(1)).mark_point(color=style.RED, size=190, strokeWidth=2, opacity=1)
    dots = alt.Chart(frame).mark_circle(color=style.BLUE, size=55)
    return [
        ring.encode(x=x, y=y),
        dots.encode(x=x, y=y, tooltip=tooltip, opacity=alt.Opacity("shade:Q", scale=None)),
    ]
