"""The size of a pump's fault through time, with its trend, range, thresholds and forecast."""

from collections.abc import Sequence
from typing import NamedTuple

import altair as alt
import numpy as np
import pandas as pd

from monitor.charts import style
from monitor.charts.frames import thinned, wall_clock, when
from monitor.charts.style import Chart, series_key, time_axis, zoom
from monitor.charts.trends import dots, event_marks
from monitor.condition import Assessment
from monitor.records import Columns, Event

_WILD_ONE_IN = 40
_LABEL_SHARE = 0.09  # of the axis, that a threshold's label takes
_AXIS = "% of the pump's head"
_KEY = {
    "Readings": (style.BLUE, style.SOLID),
    "Trend and its range": (style.PURPLE, style.SOLID),
    "Forecast": (style.PURPLE, style.DOTTED),
}


class Loss(NamedTuple):
    title: str
    caption: str
    chart: Chart


def loss_chart(visits: Columns, found: Assessment, events: Sequence[Event]) -> Loss | None:
    """None where no visit shows a size, or where there is as yet nothing to compare one with."""
    if np.isnan(visits["size_pct"]).all() or (len(visits["time"]) < 2 and not found.cause):
        return None
    rows = thinned(visits, ["size_pct", "fitted_pct"])
    sizes = np.sort(rows["size_pct"][~rows["set_aside"] & ~np.isnan(rows["size_pct"])])
    # In a long log, a few wild days that did count must not flatten the rest either.
    wild = len(sizes) // _WILD_ONE_IN
    counted = np.r_[sizes[wild : len(sizes) - wild], rows["fitted_high_pct"], found.act_pct, 0]
    low, high = float(np.nanmin(counted)), float(np.nanmax(counted))
    low, high = low - 0.08 * (high - low), high + 0.1 * (high - low)
    frame = pd.DataFrame(
        {
            "time": wall_clock(rows["time"]),
            "when": when(rows["time"]),
            "size": np.round(rows["size_pct"], 1),
            "value": np.round(rows["size_pct"].clip(low, high), 2),
            "use": np.where(rows["set_aside"], "set aside as odd", "counted"),
        }
        | {key: np.round(rows[f"{key}_pct"], 2) for key in ("fitted", "fitted_low", "fitted_high")}
    )
    title = found.size_name or "Head lost by the pump"
    y = alt.Y("value:Q", title=_AXIS, scale=alt.Scale(domain=[low, high], nice=False))
    fitted, points = frame.dropna(subset="fitted"), frame.dropna(subset="size")
    forecast = _forecast(fitted, frame, found)
    drawn = {
        "Readings": points[points["use"] == "counted"],
        "Trend and its range": frame.assign(value=frame["fitted"]) if len(fitted) else fitted,
        "Forecast": forecast,
    }
    drawn = {
        name: part[["time", "value"]].assign(series=name)
        for name, part in drawn.items()
        if len(part)
    }
    key = series_key({name: _KEY[name] for name in drawn})
    width = alt.condition("datum.series == 'Readings'", alt.value(1), alt.value(2.4))
    tooltip = [
        alt.Tooltip("when:N", title="Visit"),
        alt.Tooltip("size:Q", title=f"{title} (%)"),
        alt.Tooltip("use:N", title="Reading"),
    ]
    odd = "datum.use != 'counted'"
    marks = dots(alt.Chart(points), len(points)).encode(
        x=time_axis(),
        y=y,
        tooltip=tooltip,
        shape=alt.condition(odd, alt.value("cross"), alt.value("circle")),
        fill=alt.condition(odd, alt.value(style.GREY), alt.value(style.BLUE)),
    )
    band = alt.Chart(frame).mark_area(color=style.PURPLE, opacity=0.2, clip=True)
    layers = [
        band.encode(x=time_axis(), y=alt.Y("fitted_low:Q", title=_AXIS), y2="fitted_high:Q"),
        *_thresholds(found, high - low),
        *_forecast_range(forecast, found),
        alt.Chart(pd.concat([frame[:0][["time", "value"]], *drawn.values()]))
        .mark_line()
        .encode(x=time_axis(), y=y, strokeWidth=width, **key),
        marks.add_params(zoom("x")),
        *event_marks(events),
    ]
    caption = "Against this pump when it was sound, at like flow and speed."
    if found.cause and found.since is None:
        caption = "Against the design curve, at each reading's flow and speed."
    if rows["set_aside"].any():
        caption += " Crosses are odd readings that do not count; far ones are drawn at the edge."
    return Loss(title, caption, alt.LayerChart(layer=layers, height=style.HEIGHT))


def _thresholds(found: Assessment, span: float) -> list[alt.Chart]:
    """The piping has a watch threshold of its own, so only the pump's is drawn."""
    limits = {"act": found.act_pct}
    if found.cause in ("", "pump") and found.act_pct - found.watch_pct > _LABEL_SHARE * span:
        limits["watch"] = found.watch_pct
    marks = [
        alt.Chart(pd.DataFrame({"value": [0]})).mark_rule(color=style.GREY).encode(y="value:Q")
    ]
    for status, limit in limits.items():
        word, _, colour = style.STATUSES[status]
        frame = pd.DataFrame({"value": [limit], "label": [f"{word}: {limit:g} %"]})
        base = alt.Chart(frame).encode(y="value:Q")
        label = base.mark_text(color=colour, align="left", dy=-7, fontWeight="bold")
        marks += [base.mark_rule(color=colour), label.encode(x=alt.value(4), text="label:N")]
    return marks


def _forecast(fitted: pd.DataFrame, frame: pd.DataFrame, found: Assessment) -> pd.DataFrame:
    """From the newest fitted size to the Act line. `early` and `late` are the range's dates."""
    if not (found.forecast and len(fitted)):
        return pd.DataFrame()
    # A far-off forecast would squeeze the readings into a corner, so it is cut at their own span.
    first, newest = np.array([frame["time"].iloc[0], fitted["time"].iloc[-1]], "datetime64[s]")
    edge = newest + max(newest - first, np.timedelta64(365, "D"))
    dates = [found.forecast.earliest, found.forecast.likely, found.forecast.latest or edge]
    ends = np.maximum(np.array(dates, dtype="datetime64[s]"), newest + 1)
    share, size = min((edge - newest) / (ends[1] - newest), 1.0), fitted["fitted"].iloc[-1]
    early, likely, late = wall_clock(np.minimum(ends, edge))
    return pd.DataFrame(
        {
            "time": [fitted["time"].iloc[-1], likely],
            "value": [size, size + share * (found.act_pct - size)],
            "early": early,
            "late": late,
        }
    )


def _forecast_range(forecast: pd.DataFrame, found: Assessment) -> list[alt.Chart]:
    if not (found.forecast and len(forecast)) or forecast["early"][0] == forecast["late"][0]:
        return []
    span = forecast[:1].assign(
        time=forecast["early"], value=found.act_pct, text=found.forecast.text
    )
    bar = alt.Chart(span).mark_rule(color=style.PURPLE, opacity=0.5, strokeWidth=10)
    tooltip = alt.Tooltip("text:N", title="Forecast")
    return [bar.encode(x=time_axis(), x2="late:T", y="value:Q", tooltip=tooltip)]
