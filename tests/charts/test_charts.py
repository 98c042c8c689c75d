import re
from datetime import date, timedelta

import numpy as np
import pytest
import vl_convert

from monitor.charts.curve import can_draw_curve, curve_chart
from monitor.charts.frames import thinned
from monitor.charts.gauges import gauge_charts, piping_chart
from monitor.charts.loss import loss_chart
from monitor.charts.sparkline import sparkline
from monitor.charts.trends import tdh_chart
from monitor.condition import derive_heads, traced_system, visit_trend
from monitor.plant.sample import sample_plant
from tests.condition.rig import HEAD, event, judged, log_of, month, ramp, reading, readings


@pytest.fixture(scope="module")
def sample():
    with sample_plant(date.today()) as plant:
        yield plant


def drawn(chart):
    return vl_convert.vegalite_to_svg(chart.to_dict())


def test_thinning_keeps_the_peaks_and_the_ends():
    values = np.sin(np.arange(100_000) / 50)
    values[[777, 54_321]] = 9, -7
    values[20_000:30_000] = np.nan
    kept = thinned({"value": values, "row": np.arange(100_000)}, ["value"])
    assert len(kept["row"]) <= 602
    assert {0, 777, 54_321, 99_999} <= set(kept["row"])


def test_events_are_named_on_a_chart_until_there_are_too_many_to_read():
    heads = derive_heads(log_of(readings(60)))
    few, many = ([event(at, "cleaning") for at in range(count)] for count in (6, 60))
    assert drawn(tdh_chart(heads, few, "us")).count(">cleaning<") == 6
    crowded = drawn(tdh_chart(heads, many, "us"))
    assert (crowded.count(">cleaning<"), crowded.count("Event: cleaning")) == (0, 60)


def test_a_logger_s_rows_that_span_a_start_or_a_stop_are_not_drawn():
    run = [0.4, *[1.0] * 30, 0.3]  # shares of the duty flow, as means over a quarter of an hour
    times = [month(0) + timedelta(minutes=15 * number) for number in range(len(run))]
    taken = [reading(0, share=share, time=time) for share, time in zip(run, times, strict=True)]
    log = log_of([*taken, reading(1, share=1.0), reading(2, share=1.0)])
    for chart in (
        tdh_chart(derive_heads(log), [], "metric"),
        curve_chart(log, derive_heads(log), "metric"),
    ):
        (rows,) = (r for r in chart.to_dict()["datasets"].values() if len(r) > 1 and "when" in r[0])
        assert [row.get("tdh") or row["head"] for row in rows] == pytest.approx([HEAD] * 32)


@pytest.mark.parametrize(
    ("tag", "unit_system"),
    [("P-103", "us"), ("W-1", "metric"), ("P-302", "us"), ("P-303", "metric")],
)
def test_every_chart_draws_with_its_units(sample, tag, unit_system):
    log = sample.pump_log(tag)
    heads, (one,) = derive_heads(log), sample.status(pump=tag)
    length, pressure, flow = {"us": ("ft", "psi", "gpm"), "metric": ("m", "bar", "m3/h")}[
        unit_system
    ]
    assert f"TDH ({length})" in drawn(tdh_chart(heads, log.events, unit_system))
    assert "Act: 10 %" in drawn(loss_chart(visit_trend(log), one, log.events).chart)
    assert f"Discharge ({pressure})" in drawn(gauge_charts(heads, unit_system))
    assert can_draw_curve(log, heads)
    assert f"Flow ({flow})" in drawn(
        curve_chart(log, heads, unit_system, traced=traced_system(log))
    )


def test_readings_at_any_speed_land_on_the_full_speed_curve(sample):
    log = sample.pump_log("P-203")
    dots = curve_chart(log, derive_heads(log), "us").layer[-1].data
    # The sample's curve for this pump is 170 ft x (1.25 - 0.25 (Q / 750 gpm)^2).
    expected = 170 * (1.25 - 0.25 * (dots["flow"] / 750) ** 2)
    assert dots["head"].tolist() == pytest.approx(expected.tolist(), rel=0.04)


@pytest.mark.parametrize(("tag", "axis"), [("P-201", "Flow (gpm)"), ("P-104", "Vacuum (inHg)")])
def test_a_piping_fault_is_drawn_by_the_gauge_that_shows_it(sample, tag, axis):
    log, (one,) = sample.pump_log(tag), sample.status(pump=tag)
    assert axis in drawn(piping_chart(derive_heads(log), one.cause, "us")[2])
    points = re.search(r'points="(.*?)"', sparkline(visit_trend(log), one))[1].split()
    first, last = (float(point.split(",")[1]) for point in (points[0], points[-1]))
    assert first - last > 7


def test_an_outlier_is_drawn_at_the_edge_and_does_not_stretch_the_axis():
    taken = readings(24, 1, wear=ramp(14, 0.7), gauge=lambda at: 60 * (at == 6))
    loss = loss_chart(visit_trend(log_of(taken)), judged(taken), [])
    marks = next(each for each in loss.chart.to_dict()["layer"] if each["mark"]["type"] == "point")
    low, high = marks["encoding"]["y"]["scale"]["domain"]
    assert -5 < low < 0 and 10 < high < 15
    assert "Forecast" in drawn(loss.chart) and "at the edge" in loss.caption
