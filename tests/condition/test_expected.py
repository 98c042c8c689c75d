"""The form's expected ranges and its queries."""

import re
from dataclasses import replace

import pytest

from monitor import Setup
from monitor.condition import expected_ranges, query_reading
from monitor.units import unit
from tests.condition.rig import FLOW, METRE, event, log_of, reading, readings, step

PSI = unit("psi").factor


def queries(taken, new, *, dials=None, **log):
    return query_reading(log_of(taken, **log), new, system="us", dials=dials or {})


def test_ranges_hold_most_next_readings_and_ignore_a_misreading():
    held = []
    for seed in range(30):
        *taken, new = readings(14, seed, gauge=lambda at: 40 * (at == 9))
        ranges = expected_ranges(log_of(taken))
        assert set(ranges) == {"discharge_pa", "suction_pa", "flow_m3s"}
        assert ranges["discharge_pa"][0] > 48 * METRE
        held += [low <= getattr(new, key) <= high for key, (low, high) in ranges.items()]
        assert queries(taken, new) == []
    assert sum(held) >= 0.95 * len(held)


def test_too_few_readings_or_fresh_work_leave_no_range():
    assert expected_ranges(log_of([])) == expected_ranges(log_of(readings(2))) == {}
    assert expected_ranges(log_of(readings(12), events=[event(12, "piping")])) == {}


def test_a_slip_is_queried_in_the_dials_own_unit():
    taken = readings(12, discharge_pa=lambda at: (41 + at % 3) * PSI)
    (query,) = queries(taken, reading(12, discharge_pa=24 * PSI), curves=())
    assert query == "Discharge 24 psi: this gauge usually shows 40 to 44."
    (query,) = queries(
        taken, reading(12, discharge_pa=1e5), curves=(), dials={"discharge": unit("bar")}
    )
    assert query == "Discharge 1 bar: this gauge usually shows 2.8 to 3."


def test_a_vacuum_is_queried_as_its_dial_reads():
    inhg = unit("inHg")
    taken, new = readings(6, suction_pa=-inhg.to_si(6.0)), reading(6, suction_pa=-inhg.to_si(16.0))
    (query,) = queries(taken, new, curves=(), dials={"vacuum": inhg})
    assert query == "Vacuum 16 inHg: this gauge usually shows 5.5 to 6.5."


@pytest.mark.parametrize(
    "change",
    [
        {"speed": 0.8},
        {"discharge": 80, "running_with": "P-2"},
        {"stopped": True, "gauge": 90},
        {"share": 0, "shutoff": True},
    ],
)
def test_a_reading_unlike_the_others_for_a_stated_reason_is_not_queried(change):
    assert queries(readings(12, 1), reading(12, **change)) == []


def test_a_repeat_that_agrees_and_a_known_loss_are_not_queried_again():
    odd = reading(12, wear=12)
    assert queries(readings(12), odd)
    assert queries([*readings(12), odd], odd) == []
    assert queries(readings(24, wear=step(4, 30)), reading(24, wear=30)) == []


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"discharge_pa": 0, "suction_pa": 10 * METRE}, "TDH comes to -32.8 ft.*swapped"),
        ({"wear": -30}, "30 % above its curve"),
        ({"wear": 35}, "35 % under its curve"),
        ({"efficiency": 130}, "Efficiency comes to 130 %"),
    ],
)
def test_with_no_history_physics_still_raises_queries(change, words):
    (query,) = queries([], reading(0, **change))
    assert re.search(words, query)


def test_a_reading_beyond_the_dial_is_queried():
    new = replace(reading(0), discharge_pa=75 * PSI, flow_m3s=FLOW)
    found = queries([], new, setups=[Setup(discharge_range_pa=60 * PSI)])
    assert found == ["Discharge 75 psi is beyond this dial, which spans 60 psi."]
