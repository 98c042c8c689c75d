import math

import pytest

from monitor import MonitorError
from monitor.hydraulics import (
    Liquid,
    Pipe,
    PipeSystem,
    PumpCurve,
    RunningPump,
    operating_points,
)

FT, GPM = 0.3048, 6.30901964e-5
SMALL = PumpCurve([(gpm * GPM, (42 - 0.0047 * gpm**2) * FT) for gpm in (0, 30, 60)])
DROOPING = PumpCurve([(0, 30), (0.01, 34), (0.02, 32), (0.03, 25), (0.04, 12)])
BIG = [(0, 60), (0.04, 48), (0.07, 25)]
LESSER = [(0, 52), (0.02, 44), (0.04, 22)]


def small_system(flow):
    return (12 + 0.0198 * (flow / GPM) ** 2) * FT


@pytest.mark.parametrize(
    ("ratios", "gpm", "feet"),
    [({}, 35.0, 36.2), ({"speed": 0.8}, 24.6, 24.0), ({"trim": 0.8}, 24.6, 24.0)],
)
def test_two_parabolas_meet_where_algebra_says(ratios, gpm, feet):
    (point,) = operating_points([RunningPump(SMALL, **ratios)], small_system)
    assert (round(point.flow_m3s / GPM, 1), round(point.head_m / FT, 1)) == (gpm, feet)
    assert point.stable


@pytest.mark.parametrize("arrangement", ["parallel", "series"])
@pytest.mark.parametrize("static_m", [100, -100])
def test_curves_that_do_not_cross_give_no_point(arrangement, static_m):
    pumps = [RunningPump(SMALL), RunningPump(SMALL, speed=0.9)]
    assert operating_points(pumps, lambda _: static_m, arrangement=arrangement) == ()


@pytest.mark.parametrize("count", [1, 2])
def test_a_drooping_curve_crosses_twice_and_the_first_is_unstable(count):
    low, high = operating_points([RunningPump(DROOPING)] * count, lambda _: 32.0)
    assert (low.stable, high.stable) == (False, True)
    assert low.flow_m3s < 0.01 * count
    assert high.flow_m3s == pytest.approx(0.02 * count)


def test_a_weak_pump_in_parallel_gives_nothing():
    (point,) = operating_points([RunningPump(SMALL), RunningPump(SMALL, speed=0.7)], small_system)
    assert point.pumps[1].flow_m3s == 0
    assert point.flow_m3s == pytest.approx(math.sqrt(30 / 0.0245) * GPM)


def test_a_balance_on_the_hump_of_one_of_two_pumps_is_unstable():
    # At 34 m the large pump gives 0.060 m3/s, and the other 0.010 or nothing.
    pumps = [RunningPump(PumpCurve(BIG)), RunningPump(DROOPING)]
    (point,) = operating_points(pumps, lambda flow: 34 * (flow / 0.065) ** 2)
    assert not point.stable


def test_a_point_past_the_curve_is_marked():
    (point,) = operating_points([RunningPump(SMALL)], lambda _: 10 * FT)
    assert point.pumps[0].extrapolated


def test_refusals():
    with pytest.raises(MonitorError, match="speed"):
        RunningPump(SMALL, speed=0)
    with pytest.raises(MonitorError, match="pump"):
        operating_points([], small_system)
    with pytest.raises(MonitorError, match="Arrangement"):
        operating_points([RunningPump(SMALL)], small_system, arrangement="stacked")


def epanet(pumps, arrangement, headloss, folder):
    """Each pump's flow, and the head across them all, lifting 20 m through 600 m of 200 mm pipe."""
    import wntr

    network = wntr.network.WaterNetworkModel()
    network.options.hydraulic.headloss = headloss
    network.options.hydraulic.accuracy = 1e-6
    network.add_reservoir("n0", base_head=0)
    network.add_reservoir("top", base_head=20)
    stages = len(pumps) if arrangement == "series" else 1
    for stage in range(1, stages + 1):
        network.add_junction(f"n{stage}")
    for place, (points, speed) in enumerate(pumps):
        inlet = place if arrangement == "series" else 0
        network.add_curve(f"c{place}", "HEAD", points)
        network.add_pump(f"p{place}", f"n{inlet}", f"n{inlet + 1}", "HEAD", f"c{place}", speed)
    roughness = {"H-W": 120, "D-W": 0.00026}[headloss]
    network.add_pipe("main", f"n{stages}", "top", 600, 0.2, roughness, minor_loss=6)
    results = wntr.sim.EpanetSimulator(network).run_sim(str(folder / "net"))
    flows = [results.link["flowrate"][f"p{place}"].iloc[0] for place in range(len(pumps))]
    return flows, results.node["head"][f"n{stages}"].iloc[0]


@pytest.mark.filterwarnings("ignore:Changing the headloss formula")
@pytest.mark.parametrize(("headloss", "method"), [("H-W", "hazen-williams"), ("D-W", "colebrook")])
@pytest.mark.parametrize(
    ("pumps", "arrangement"),
    [
        ([(BIG, 1)], "parallel"),
        ([([(0.04, 45)], 1)], "parallel"),
        ([(BIG, 0.85)], "parallel"),
        ([(BIG, 1)] * 3, "parallel"),
        ([(BIG, 1), (LESSER, 1)], "parallel"),
        ([(BIG, 1), (BIG, 0.9)], "parallel"),
        ([(BIG, 1)] * 2, "series"),
        ([(BIG, 0.8), (LESSER, 1)], "series"),
    ],
)
def test_operating_points_agree_with_epanet(pumps, arrangement, headloss, method, tmp_path):
    main = Pipe(diameter_m=0.2, length_m=600, c=120, roughness_m=0.00026, k=6)
    system = PipeSystem(pipes=[main], liquid=Liquid.water(293.15), static_m=20, method=method)
    running = [RunningPump(PumpCurve(points), speed=speed) for points, speed in pumps]
    (point,) = operating_points(running, system.head, arrangement=arrangement)
    flows, head = epanet(pumps, arrangement, headloss, tmp_path)
    assert [duty.flow_m3s for duty in point.pumps] == pytest.approx(flows, rel=0.005)
    assert point.head_m == pytest.approx(head, rel=0.005)
