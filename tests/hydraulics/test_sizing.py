import pytest

from monitor import MonitorError
from monitor.hydraulics import Liquid, Pipe, PipeSystem, Running, sweep_sizes

WATER = Liquid(density_kgm3=1000, viscosity_pas=1e-3)
RUNNING = Running(
    hours_per_year=5000, tariff_per_kwh=0.1, efficiency_pct=80, motor_efficiency_pct=90
)
SUCTION = Pipe(diameter_m=0.2, length_m=10, side="suction", k=3)
SYSTEM = PipeSystem(pipes=[SUCTION, Pipe(diameter_m=0.1, length_m=500)], liquid=WATER, static_m=9)


def sweep(**options):
    choices = sweep_sizes(SYSTEM, **{"flow_m3s": 0.02, "running": RUNNING} | options)
    return {choice.size: choice for choice in choices}


def test_power_and_cost():
    cost = RUNNING.cost(SYSTEM, flow_m3s=0.05, head_m=40)
    assert list(vars(cost).values()) == pytest.approx(
        [19_613, 24_517, 27_241, 136_203, 13_620], 1e-4
    )
    assert RUNNING.cost(SYSTEM, flow_m3s=0.05, head_m=-4).cost_per_year == 0


def test_the_sweep_resizes_only_the_discharge_side():
    six = PipeSystem(pipes=[SUCTION, Pipe(diameter_m=0.15408, length_m=500)], liquid=WATER)
    choices = sweep()
    assert list(choices) == [f"{size} in" for size in (3, 3.5, 4, 5, 6, 8, 10)]
    assert choices["6 in"].tdh_m == pytest.approx(9 + six.head(0.02))
    assert not any(choice.cheapest for choice in choices.values())


def test_the_cheapest_size_grows_with_the_life():
    prices = {"3": 20, "4": 55, "6": 90, "DN600": 900}
    for years, cheapest in ((1, "3 in"), (5, "4 in"), (30, "6 in")):
        choices = sweep(prices_per_m=prices, life_years=years)
        assert [size for size, choice in choices.items() if choice.cheapest] == [cheapest]
    assert choices["24 in"].pipe_cost == 900 * 500


def test_later_bills_are_discounted():
    four = sweep(prices_per_m={"4": 55}, life_years=10, discount_pct=8)["4 in"]
    bills = sum(four.cost_per_year / 1.08**year for year in range(1, 11))
    assert four.life_cost == pytest.approx(55 * 500 + bills)


def test_a_flow_beyond_the_schedule_still_gets_its_largest_sizes():
    assert list(sweep(flow_m3s=20))[-1] == "36 in"


@pytest.mark.parametrize(
    "options", [{"flow_m3s": 0}, {"life_years": 0}, {"prices_per_m": {"4": -1}}, {"schedule": "7"}]
)
def test_refusals(options):
    with pytest.raises(MonitorError):
        sweep(**options)
