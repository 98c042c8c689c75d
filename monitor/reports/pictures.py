"""The dashboard's charts, drawn as SVG at the size they have on paper."""

from dataclasses import dataclass

import numpy as np

from monitor.charts.curve import can_draw_curve, curve_chart
from monitor.charts.sparkline import sparkline
from monitor.charts.style import Chart
from monitor.charts.trends import loss_chart, tdh_chart
from monitor.condition import derive_heads, traced_system
from monitor.reports.review import PumpReview, Review, since

# Typst carries this font within it, so that a machine with no fonts prints the same.
PRINT_FONT = "Libertinus Serif"
SCREEN_FONT = "Helvetica, Arial, sans-serif"
_WIDE, _HALF = (760, 215), (372, 235)
_INK, _RULE = "#3d4654", "#e3e6ea"


@dataclass(frozen=True)
class Picture:
    title: str
    caption: str
    wide: bool
    svg: str


def pump_charts(pump: PumpReview, review: Review) -> list[tuple[str, str, Chart]]:
    """Title, caption and chart of whichever of the three this pump's readings allow."""
    log, start, end = pump.log, review.period.chart_start, review.period.last_moment
    heads, visits = since(derive_heads(log), start), since(pump.visits, start)
    events = pump.events_since(start)
    charts: list[tuple[str, str, Chart]] = []
    if not np.isnan(np.fmax(visits["head_vs_baseline_pct"], visits["head_vs_curve_pct"])).all():
        title = "Head lost, and the forecast" if pump.now.forecast else "Head lost"
        caption = "At the same flow and speed. The baseline is this pump when it was sound."
        charts.append((title, caption, loss_chart(visits, pump.now, events)))
    if (heads["state"] != "stopped").any():
        caption = "The band is the gauges' uncertainty."
        charts.append(("TDH trend", caption, tdh_chart(heads, events, review.system)))
    if can_draw_curve(log, heads, end):
        chart = curve_chart(log, heads, review.system, traced=traced_system(log), moment=end)
        title = "Readings on the curve" if log.curve_at(end) else "Head against flow"
        charts.append((title, "Older ones are paler; the newest is ringed.", chart))
    return charts


def pump_pictures(pump: PumpReview, review: Review, font: str) -> list[Picture]:
    """The last two stand side by side; an odd one takes the page's width."""
    charts = pump_charts(pump, review)
    pictures = []
    for number, (title, caption, chart) in enumerate(charts):
        wide = number == 0 and len(charts) % 2 == 1
        pictures.append(Picture(title, caption, wide, chart_svg(chart, wide=wide, font=font)))
    return pictures


def pump_sparkline(pump: PumpReview, review: Review) -> str:
    return sparkline(since(pump.visits, review.period.chart_start), pump.now.status)


def chart_svg(chart: Chart, *, wide: bool, font: str) -> str:
    import vl_convert

    width, height = _WIDE if wide else _HALF
    size = 12 if font == PRINT_FONT else 11
    text = {"labelFontSize": size, "labelColor": _INK, "titleFontSize": size, "titleColor": _INK}
    lines = {"gridColor": _RULE, "domainColor": _INK, "tickColor": _INK}
    spec = chart.to_dict(validate=False) | {
        "width": width,
        "height": height,
        "padding": {"left": 2, "top": 2, "right": 14, "bottom": 2},
        "autosize": {"type": "fit", "contains": "padding"},
        "config": {
            "font": font,
            "aria": False,
            "view": {"stroke": None},
            "axis": text | lines | {"titleFontWeight": "normal"},
            "legend": text | {"offset": 6, "columnPadding": 14, "rowPadding": 0},
            "text": {"fontSize": size},
        },
    }
    return vl_convert.vegalite_to_svg(spec, allowed_base_urls=[])
