"""Visits for charts, and the traced system curve."""

from datetime import timedelta

import numpy as np
import pytest

from monitor.condition import traced_system, visit_trend
from tests.condition.rig import (
    CURVE,
    FLOW,
    HEAD,
    METRE,
    event,
    judged,
    log_of,
    month,
    ramp,
    reading,
    readings,
    step,
)


def test_repeats_are_averaged_and_one_that_disagrees_is_left_out():
    repeats = [reading(0, discharge_pa=METRE * head, suction_pa=0) for head in (50, 51, 30)]
    visits = visit_trend(log_of([*repeats, reading(1, stopped=True)]))
    assert visits["count"].tolist() == [2]
    assert (visits["tdh_m"][0], visits["spread_m"][0]) == pytest.approx((50.5, 1))


def test_different_flows_on_one_day_are_separate_visits():
    test = [reading(0, share=s, time=month(0) + timedelta(hours=s)) for s in (0.5, 0.8, 1.1)]
    visits = visit_trend(log_of(test))
    assert visits["flow_m3s"] == pytest.approx([0.025, 0.04, 0.055])
    assert visits["field_test"].all()


@pytest.mark.parametrize("curves", [(CURVE,), ()])
def test_the_trend_follows_the_wear_through_a_repair(curves):
    wear = lambda at: ramp(10, 0.6)(at % 24)  # noqa: E731
    taken = readings(46, wear=wear)
    visits = visit_trend(log_of(taken, curves=curves, events=[event(24, "overhaul")]))
    truth = [-wear(at) for at in range(46)]
    assert visits["head_vs_baseline_pct"] == pytest.approx(truth, abs=0.8)
    assert -visits["fitted_pct"] == pytest.approx(truth, abs=0.8)
    assert not visits["set_aside"].any()


def test_a_steady_pump_has_no_fitted_trend_and_a_calibration_step_is_taken_out():
    visits = visit_trend(log_of(readings(20, gauge=step(10, 5)), events=[event(10, "calibration")]))
    assert np.isnan(visits["fitted_pct"]).all()
    assert np.abs(visits["head_vs_baseline_pct"]).max() < 0.2


def test_every_misreading_in_a_long_log_is_marked():
    wrong = [0, 7, 38, 39 + 10, 71, 98, 119]
    taken = readings(120, gauge=lambda at: 30 * (at in wrong))
    visits = visit_trend(log_of(taken, events=[event(50, "overhaul"), event(90, "replacement")]))
    assert np.flatnonzero(visits["set_aside"]).tolist() == wrong


def test_a_pump_with_no_readings_has_an_empty_trend():
    assert {len(column) for column in visit_trend(log_of([])).values()} == {0}
    assert traced_system(log_of([])) is None


def test_a_drive_traces_the_system_curve():
    system = traced_system(log_of(readings(24, 1, speed=lambda at: 0.8 + 0.05 * (at % 5))))
    assert system.static_m == pytest.approx(HEAD / 2, rel=0.08)
    assert system.resistance == pytest.approx(HEAD / 2 / FLOW**2, rel=0.1)


@pytest.mark.parametrize("state", [{}, {"share": lambda at: 0.6 + 0.1 * (at % 5)}, {"metered": 0}])
def test_a_fixed_or_throttled_duty_traces_none(state):
    assert traced_system(log_of(readings(24, 1, **state))) is None


def test_a_drive_s_unlogged_speed_is_not_drawn_as_head_lost():
    def speed(at):
        return 0.78 + 0.22 * (at * 0.618 % 1)

    taken = readings(30, 1, speed=speed, share=0.8, speed_pct=None)
    assert judged(taken).next_check.kind == "speed"
    assert np.isnan(visit_trend(log_of(taken))["size_pct"]).all()
