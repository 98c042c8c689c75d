import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.interpolate import PchipInterpolator

from monitor import MonitorError
from monitor.hydraulics import PumpCurve


@given(st.dictionaries(st.integers(1, 500), st.integers(1, 200), min_size=2, max_size=9))
def test_between_its_points_a_curve_is_scipys_monotone_cubic(points):
    flows, heads = zip(*sorted(points.items()), strict=True)
    between = np.linspace(flows[0], flows[-1], 41)
    expected = PchipInterpolator(flows, heads)(between)
    assert PumpCurve(points.items()).head(between) == pytest.approx(expected, abs=1e-8)


def test_one_point_gives_four_thirds_at_shutoff_and_nothing_at_twice_the_flow():
    curve = PumpCurve([(0.1, 30)])
    assert curve.head(np.array([0, 0.1, 0.2])) == pytest.approx([40, 30, 0])
    assert curve.covers(np.array([0, 0.15, 0.16])).tolist() == [True, True, False]


def test_three_falling_points_give_the_power_law():
    curve = PumpCurve([(flow, 50 - 2 * flow**1.5) for flow in (0, 2, 5)])
    assert curve.head(4.0) == pytest.approx(34)


def test_speed_and_trim_follow_the_affinity_laws():
    curve = PumpCurve(
        [(0, 50), (1, 48), (2, 40), (3, 25)],
        efficiency_pct=[(1, 60), (2, 80), (3, 70)],
        npshr_m=[(1, 2), (2, 4)],
    )
    assert curve.head(1.0, speed=0.5) == pytest.approx(10)
    assert curve.head(1.8, trim=0.9) == pytest.approx(32.4)
    assert curve.efficiency(1.0, speed=0.5) == pytest.approx(80)
    assert curve.npshr(1.0, speed=0.5) == pytest.approx(1)
    assert np.isnan(curve.npshr(2.5))
    assert curve.best_efficiency_flow_m3s == 2


@pytest.mark.parametrize("points", [[], [(0, 30)], [(1, 30), (1, 31)], [(1, -3)], [(np.nan, 3)]])
def test_impossible_curves_are_refused(points):
    with pytest.raises(MonitorError):
        PumpCurve(points)
