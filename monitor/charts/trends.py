"""Charts against time: TDH, and head lost."""

from collections.abc import Sequence
from typing import Any

import altair as alt
import numpy as np
import pandas as pd

from monitor.charts import style
from monitor.charts.frames import judged, shown, thinned, wall_clock, when
from monitor.charts.style import Chart, series_key, time_axis, titled, value_axis, zoom
from monitor.condition import Assessment
from monitor.records import Columns, Event
from monitor.units import Kind, UnitSystem, system_unit


def tdh_chart(heads: Columns, events: Sequence[Event], system: UnitSystem) -> Chart:
    """Each reading's TDH with its uncertainty, beside the head that the curve expects."""
    unit = system_unit(Kind.LENGTH, system)
    rows = thinned(judged(heads), ["tdh_m"])
    frame = pd.DataFrame(
        {
            "time": wall_clock(rows["time"]),
            "when": when(rows["time"]),
            "tdh": shown(rows["tdh_m"], unit),
            "error": shown(rows["tdh_uncertainty_m"], unit),
            "low": shown(rows["tdh_m"] - rows["tdh_uncertainty_m"], unit),
            "high": shown(rows["tdh_m"] + rows["tdh_uncertainty_m"], unit),
            "expected": shown(rows["curve_head_m"], unit),
        }
    )
    title = titled("TDH", unit)
    series = {"Measured": ("tdh", style.BLUE, style.SOLID)}
    if frame["expected"].notna().any():
        series["Curve, at that flow"] = ("expected", style.GREY, style.DASHED)
    base = alt.Chart(frame).encode(x=time_axis())
    band = base.mark_area(color=style.BLUE, opacity=0.14) if len(frame) > 3 else _whiskers(base)
    tooltip = [
        alt.Tooltip("when:N", title="Time"),
        alt.Tooltip("tdh:Q", title=title),
        alt.Tooltip("error:Q", title=titled("Give or take", unit)),
    ]
    if len(series) > 1:
        tooltip.append(alt.Tooltip("expected:Q", title=titled("Curve", unit)))
    layers = [
        band.encode(y=value_axis("low", title), y2="high:Q"),
        _lines(frame, series, title),
        _dots(base, len(frame)).encode(y="tdh:Q", tooltip=tooltip).add_params(zoom("x")),
        *_event_marks(events),
    ]
    return alt.LayerChart(layer=layers, height=style.HEIGHT)


def loss_chart(visits: Columns, assessment: Assessment, events: Sequence[Event]) -> Chart:
    """Each visit's head against baseline and curve, with thresholds, trend and forecast."""
    rows = thinned(visits, ["head_vs_baseline_pct", "head_vs_curve_pct"])
    frame = pd.DataFrame(
        {
            "time": wall_clock(rows["time"]),
            "when": when(rows["time"]),
            "baseline": np.round(rows["head_vs_baseline_pct"], 1),
            "curve": np.round(rows["head_vs_curve_pct"], 1),
            "fitted": np.round(rows["fitted_pct"], 2),
            "aside": rows["set_aside"],
            "use": np.where(rows["set_aside"], "set aside as odd", "counted"),
        }
    )
    title = "Head gained or lost (%)"
    candidates = {
        "Against its baseline": ("baseline", style.BLUE, style.SOLID),
        "Against the curve": ("curve", style.GREY, style.DOTTED),
        "Fitted trend": ("fitted", style.PURPLE, style.DASHED),
    }
    series = {name: line for name, line in candidates.items() if frame[line[0]].notna().any()}
    frame["dot"] = frame["baseline"].fillna(frame["curve"])
    tooltip = [alt.Tooltip("when:N", title="Visit")]
    tooltip += [alt.Tooltip(f"{key}:Q", title=f"{name} (%)") for name, (key, *_) in series.items()]
    dots = _dots(alt.Chart(frame), len(frame)).encode(
        x=time_axis(), y="dot:Q", tooltip=[*tooltip, alt.Tooltip("use:N", title="Reading")]
    )
    dots = dots.encode(shape=alt.condition("datum.aside", alt.value("cross"), alt.value("circle")))
    layers = [
        *_forecast_marks(frame, assessment),
        *_threshold_marks(assessment),
        _lines(frame[~frame["aside"]], series, title),
        dots.add_params(zoom("x")),
        *_event_marks(events),
    ]
    return alt.LayerChart(layer=layers, height=style.HEIGHT)


def _whiskers(base: alt.Chart) -> alt.Chart:
    return base.mark_rule(color=style.BLUE, opacity=0.3, strokeWidth=6)


def _dots(base: alt.Chart, count: int) -> alt.Chart:
    size = 48 if count <= style.DOTS_UP_TO else 8
    return base.mark_point(filled=True, color=style.BLUE, size=size, opacity=1)


def _lines(frame: pd.DataFrame, series: dict[str, Any], title: str) -> alt.Chart:
    """`series` holds a column, colour and dash by name."""
    names = {key: name for name, (key, *_) in series.items()}
    long = frame[["time", *names]].rename(columns=names).melt("time", var_name="series")
    key = series_key({name: (colour, dash) for name, (_, colour, dash) in series.items()})
    lines = alt.Chart(long.dropna()).mark_line(strokeWidth=1.8)
    return lines.encode(x=time_axis(), y=value_axis("value", title), **key)


def _event_marks(events: Sequence[Event]) -> list[alt.Chart]:
    if not events:
        return []
    times = [event.date for event in events]
    frame = pd.DataFrame(
        {
            "time": wall_clock(times),
            "when": when(times),
            "event": [event.event for event in events],
            "note": [event.note[:300] for event in events],
        }
    )
    tooltip = [alt.Tooltip(f"{name}:N", title=name.title()) for name in ("event", "when", "note")]
    base = alt.Chart(frame).encode(x=time_axis(), tooltip=tooltip)
    label = base.mark_text(color=style.GREEN, angle=270, align="right", baseline="bottom", dy=-3)
    return [
        base.mark_rule(color=style.GREEN, strokeWidth=1.5),
        label.encode(y=alt.value(4), text="event:N"),
    ]


def _threshold_marks(assessment: Assessment) -> list[alt.Chart]:
    marks = []
    for status, limit in (("watch", assessment.watch_pct), ("act", assessment.act_pct)):
        word, _, colour = style.STATUSES[status]
        frame = pd.DataFrame({"value": [-limit], "label": [f"{word}: {limit:g} % lost"]})
        base = alt.Chart(frame).encode(y="value:Q")
        # Both labels go between the two lines, clear of the readings and of the axis.
        label = base.mark_text(
            color=colour, align="left", dy=8 if status == "watch" else -7, fontWeight="bold"
        )
        marks += [base.mark_rule(color=colour), label.encode(x=alt.value(4), text="label:N")]
    return marks


def _forecast_marks(frame: pd.DataFrame, assessment: Assessment) -> list[alt.Chart]:
    forecast, fitted = assessment.forecast, frame.dropna(subset="fitted")
    if forecast is None:
        return []
    # A far-off forecast would squeeze the readings into a corner, so it is cut at their own span.
    first, newest = np.array(frame["time"].iloc[[0, -1]], dtype="datetime64[s]")
    edge = newest + max(newest - first, np.timedelta64(365, "D"))
    dates = np.array([forecast.earliest, forecast.likely, forecast.latest or edge], "datetime64[s]")
    if dates[0] >= edge:
        return []
    start, likely, end = wall_clock(np.minimum(dates, edge))
    span = pd.DataFrame(
        {"time": [start], "end": [end], "text": [forecast.text], "label": "forecast"}
    )
    base = alt.Chart(span).encode(x=time_axis(), tooltip=alt.Tooltip("text:N", title="Forecast"))
    label = base.mark_text(color=style.PURPLE, angle=270, align="right", baseline="bottom", dy=-3)
    marks = [
        base.mark_rect(color=style.PURPLE, opacity=0.16).encode(x2="end:T"),
        label.encode(y=alt.value(4), text="label:N"),
    ]
    # A piping fault's forecast is not of the head drawn here, so it gets its dates but no line.
    if assessment.cause == "pump" and len(fitted) and dates[1] <= edge:
        ends = {
            "time": [fitted["time"].iloc[-1], likely],
            "value": [fitted["fitted"].iloc[-1], -assessment.act_pct],
        }
        line = alt.Chart(pd.DataFrame(ends)).mark_line(color=style.PURPLE, strokeDash=style.DOTTED)
        marks.append(line.encode(x=time_axis(), y="value:Q"))
    return marks
