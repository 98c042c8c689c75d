"""TDH against time, and the marks that charts against time share."""

from collections.abc import Sequence
from typing import Any

import altair as alt
import pandas as pd

from monitor.charts import style
from monitor.charts.frames import shown, thinned, wall_clock, when
from monitor.charts.style import Chart, series_key, time_axis, titled, value_axis, zoom
from monitor.condition.performance.loggers import operating_points
from monitor.records import Columns, Event
from monitor.units import Kind, UnitSystem, system_unit

_MOST_NAMED_EVENTS = 24  # more names than this overlap, and their lines hide the readings


def tdh_chart(heads: Columns, events: Sequence[Event], unit_system: UnitSystem) -> Chart:
    """Each reading's TDH with its uncertainty, beside the head that the curve expects."""
    unit = system_unit(Kind.LENGTH, unit_system)
    rows = thinned(operating_points(heads), ["tdh_m"])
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
        lines(frame, series, title),
        dots(base, len(frame)).encode(y="tdh:Q", tooltip=tooltip).add_params(zoom("x")),
        *event_marks(events),
    ]
    return alt.LayerChart(layer=layers, height=style.HEIGHT)


def _whiskers(base: alt.Chart) -> alt.Chart:
    return base.mark_rule(color=style.BLUE, opacity=0.3, strokeWidth=6)


def dots(base: alt.Chart, count: int) -> alt.Chart:
    size = 48 if count <= style.DOTS_UP_TO else 8
    return base.mark_point(filled=True, color=style.BLUE, size=size, opacity=1)


def lines(frame: pd.DataFrame, series: dict[str, Any], title: str) -> alt.Chart:
    """`series` holds a column, colour and dash by name."""
    names = {key: name for name, (key, *_) in series.items()}
    long = frame[["time", *names]].rename(columns=names).melt("time", var_name="series")
    key = series_key({name: (colour, dash) for name, (_, colour, dash) in series.items()})
    lines = alt.Chart(long.dropna()).mark_line(strokeWidth=1.8)
    return lines.encode(x=time_axis(), y=value_axis("value", title), **key)


def event_marks(events: Sequence[Event]) -> list[alt.Chart]:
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
    if len(events) > _MOST_NAMED_EVENTS:
        return [base.mark_tick(color=style.GREEN, size=8, orient="vertical").encode(y=alt.value(4))]
    label = base.mark_text(color=style.GREEN, angle=270, align="right", baseline="bottom", dy=-3)
    return [
        base.mark_rule(color=style.GREEN, strokeWidth=1.5),
        label.encode(y=alt.value(4), text="event:N"),
    ]
