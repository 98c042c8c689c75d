from datetime import timedelta

import pytest

from monitor import Event, MonitorError, Plant
from monitor.condition.advice.expected import expectations
from monitor.reports.work.table import open_work
from monitor.web.round.stops import advised, stop
from monitor.work.outcomes import tally_text
from tests.work.plants import NOW, TODAY, add_worn, days, read_later


@pytest.fixture
def worn(tmp_path):
    with Plant(tmp_path / "a.db") as plant:
        add_worn(plant)
        yield plant


def on(plant, day):
    work = plant.status(pump="P", as_of=days(day))[0].work
    return work and (work.state, work.reason)


def overhaul(kind="overhaul", day=0):
    return Event("P", date=NOW + timedelta(day), event=kind)


def test_steps_keep_who_and_when_and_leave_the_status_alone(plant):
    add_worn(plant)
    history = plant.history()
    assert (history[-1][2:], plant.work("P").state) == (("watch", "pump"), "new")
    assert plant.update_work("p", who="Day shift").state == "acknowledged"
    for _ in range(2):
        plant.update_work("P", assign="Fitters", due=days(10), who="Planner")
    work = plant.update_work("P", order="WO-1", who="Planner")
    assert (work.state, work.assignee, work.due, work.order) == (
        ("planned", "Fitters", days(10), "WO-1")
    )
    steps = [(step.who, step.at.date()) for step in plant.work_steps("P")]
    assert steps == [("Day shift", TODAY), ("Planner", TODAY), ("Planner", TODAY)]
    assert plant.history() == history
    assert on(plant, -1) == ("new", "")
    assert [plant.status(as_of=days(day))[0].work.late for day in (10, 11)] == [False, True]


def test_a_snooze_ends_on_its_day(worn):
    worn.update_work("P", due=days(1))
    worn.update_work("P", snooze_until=days(5), note="No spare")
    assert [worn.status(as_of=days(day))[0].work.late for day in (4, 5)] == [False, True]
    assert [on(worn, 4), on(worn, 5)] == [("snoozed", ""), ("new", "snooze_ended")]


def test_it_comes_back_with_its_plan_when_it_worsens(worn):
    worn.update_work("P", assign="Fitters")
    read_later(worn, [30], wear=5)
    read_later(worn, [60, 90, 120], wear=16)
    assert [on(worn, 30), on(worn, 120)] == [("planned", ""), ("new", "worsened")]
    assert worn.status(as_of=days(120))[0].work.assignee == "Fitters"


def test_it_comes_back_when_its_cause_changes(worn):
    worn.update_work("P")
    read_later(worn, [30, 60, 90, 120], wear=5, suction=4.5)
    [found] = worn.status(as_of=days(120))
    assert (found.cause, found.work.state) == ("suction", "new")


def test_a_later_flag_does_not_inherit_the_steps_of_an_earlier_one(worn):
    worn.update_work("P", assign="Fitters")
    read_later(worn, [30, 60, 90, 120])
    read_later(worn, [150, 180, 210, 240], wear=5)
    assert [on(worn, 120), on(worn, 240)] == [None, ("new", "")]
    assert worn.status(as_of=days(240))[0].work.assignee is None


@pytest.mark.parametrize("as_step", [True, False])
def test_work_awaits_a_check_on_the_round_and_good_readings_close_it(worn, as_step):
    def listed():
        log = worn.pump_log("P")
        [expected] = expectations([log])
        return advised(stop(log, "us"), log, worn.status()[0], expected)["listed"] <= str(TODAY)

    assert not listed()
    if as_step:
        worn.update_work("P", done=overhaul(day=-2))
    else:
        worn.add_event(overhaul(day=-2))
    assert (worn.work("P").state, listed()) == ("awaiting_check", True)
    read_later(worn, [-1, 0])
    assert worn.work("P") is None
    [outcome] = worn.outcomes()
    assert outcome.outcome == "as_flagged"
    assert outcome.won_back_pct == pytest.approx(5, abs=0.7)


def test_a_failed_repair_reopens_it_until_someone_has_seen_that(worn):
    worn.update_work("P", assign="Fitters", due=days(-1), done=overhaul(day=-2))
    read_later(worn, [-1], wear=5)
    assert worn.update_work("P", note="Looks no better").state == "awaiting_check"
    read_later(worn, [0], wear=5)
    work = worn.work("P")
    assert (work.state, work.reason, work.late) == ("new", "repair_failed", False)
    assert worn.update_work("P").state == "acknowledged"
    assert worn.outcomes() == []


def test_unrelated_or_voided_work_leaves_the_plan(worn):
    worn.update_work("P", assign="Fitters")
    worn.add_event(overhaul("calibration"))
    assert worn.work("P").state == "planned"
    assert worn.update_work("P", done=overhaul("other", -1)).state == "awaiting_check"
    worn.void_event(2)
    assert worn.work("P").state == "planned"


def test_outcomes_are_kept_and_counted(worn):
    add_worn(worn, "Q")
    add_worn(worn, "R")
    worn.update_work("P", assign="Fitters")
    for tag, outcome in (("P", "nothing_found"), ("Q", "something_else"), ("R", "as_flagged")):
        worn.update_work(tag, outcome=outcome)
    assert [row.pump for row in open_work(worn.status())] == ["R"]
    assert tally_text(worn.outcomes()) == (
        "Flags borne out: 1 of the 3 looked into. Nothing found: 1. Something else: 1."
    )


def test_refusals_store_nothing(worn):
    add_worn(worn, "Sound", wear=0)
    for pump, options, field in [
        ("Sound", {}, "pump"),
        ("P", {"snooze_until": days(9)}, "note"),
        ("P", {"snooze_until": TODAY, "note": "x"}, "snooze_until"),
        ("P", {"snooze_until": days(9), "note": "x", "assign": "Fitters"}, "snooze_until"),
        ("P", {"outcome": "fine", "done": overhaul()}, "outcome"),
        ("P", {"done": overhaul(day=3)}, "date"),
        ("P", {"due": "soon"}, "due"),
    ]:
        with pytest.raises(MonitorError) as refusal:
            worn.update_work(pump, **options)
        assert refusal.value.field == field
    with pytest.raises(MonitorError, match="not change"):
        worn.read_only.update_work("P")
    assert (worn.work_steps("P"), worn.events("P")) == ([], [])
