"""Status and cause, with whatever instruments and records there are."""

from dataclasses import replace
from datetime import timedelta

import numpy as np
import pytest

from monitor import Curve, CurvePoint
from monitor.condition import assess, history, visit_trend
from monitor.records import Settings
from tests.condition.rig import (
    CURVE,
    FLOW,
    HEAD,
    LATER,
    METRE,
    OK,
    judged,
    log_of,
    month,
    ramp,
    reading,
    readings,
    step,
    usually,
)

RECORDS = {
    "curve": {},
    "no curve": {"curves": ()},
    "one point": {"curves": (), "pump": {"design_flow_m3s": FLOW, "design_head_m": HEAD}},
}


def varied(low, high):
    return lambda at: low + (high - low) * (at * 0.618034 % 1)


@pytest.mark.parametrize("record", RECORDS)
@pytest.mark.parametrize("drive", [None, varied(0.82, 1)], ids=["fixed", "variable"])
@pytest.mark.parametrize(
    ("state", "expected"),
    [
        ({}, OK),
        ({"wear": ramp(15, 0.75)}, ("watch", "pump")),
        ({"wear": ramp(9, 1.0)}, ("act", "pump")),
        ({"wear": step(22, 14)}, ("act", "pump")),
        ({"discharge": ramp(12, 3)}, ("act", "discharge")),
        ({"suction": ramp(14, 0.25)}, ("watch", "suction")),
        ({"suction": ramp(14, 1.5)}, ("act", "suction")),
        ({"gauge": ramp(12, 0.7)}, ("flagged", "instrument")),
    ],
)
def test_each_fault_gets_its_status_and_cause(record, drive, state, expected):
    usually(expected, 24, log=RECORDS[record], speed=drive, **state)


def test_the_loss_and_its_start_are_recovered():
    logs = [log_of(readings(25, seed, wear=ramp(12, 0.5))) for seed in range(100)]
    found = assess(logs, as_of=LATER, system="us")
    assert np.mean([each.head_lost_pct for each in found]) == pytest.approx(6, abs=0.25)
    assert sum(a.head_lost_range_pct[0] <= 6 <= a.head_lost_range_pct[1] for a in found) >= 85
    assert sum(abs((each.since - month(12).date()).days) < 100 for each in found) >= 80


@pytest.mark.parametrize(
    ("months", "wear", "lost"),
    [
        (30, lambda at: 0.025 * max(at - 10, 0) ** 2, 9.0),
        (60, lambda at: min(max(at - 12, 0) * 0.5, 7), 7.0),
        (240, lambda at: at * 0.03, 7.2),
        (14, ramp(0, 0.5), 6.5),
    ],
    ids=["speeding up", "levelled off", "over twenty years", "from the first visit"],
)
def test_the_loss_is_right_whatever_its_course(months, wear, lost):
    logs = [log_of(readings(months, seed, wear=wear)) for seed in range(30)]
    found = [each.head_lost_pct or 0 for each in assess(logs, as_of=LATER, system="us")]
    assert np.mean(found) == pytest.approx(lost, abs=0.9)


@pytest.mark.parametrize("record", RECORDS)
def test_a_throttle_valve_raises_no_alarm_and_hides_no_wear(record):
    valve = varied(0.65, 1.0)
    usually(OK, 24, log=RECORDS[record], share=valve)
    usually(("watch", "pump"), 24, log=RECORDS[record], share=valve, wear=ramp(14, 0.7))


def test_a_logged_valve_position_explains_a_lower_flow():
    closed = {"discharge": step(18, 40)}
    usually(("flagged", "discharge"), 24, **closed)
    usually(OK, 24, valve_pct=lambda at: 50 if at >= 18 else 100, **closed)


def test_a_valve_closed_in_two_stages_is_no_restriction_though_the_first_did_little():
    def stage(*values):
        return lambda at: values[int(at >= 10) + int(at >= 18)]

    usually(OK, 28, valve_pct=stage(100, 60, 40), discharge=stage(0, 6, 65))


def test_a_control_valve_that_must_open_further_shows_a_restriction():
    def share(at):
        return (0.7, 0.8, 0.62, 0.75)[int(at) // 3 % 4]

    def opening(fouling):
        def at_month(at):
            piping = 0.5 + (0.2 + fouling(at) / 100) * share(at) ** 2
            drop = 1.25 - 0.25 * share(at) ** 2 - piping
            return round(50 * share(at) / drop**0.5 + (1, -1, 0, -1, 1)[int(at) % 5])

        return at_month

    held = {"log": {"pump": {"control": "flow"}}, "share": share}
    usually(OK, 36, valve_pct=opening(ramp(12, 0)), **held)
    usually(("flagged", "discharge"), 36, valve_pct=opening(ramp(12, 0.8)), **held)


def test_a_drive_that_holds_the_flow_does_not_hide_a_fault():
    def speed_for(extra_head, kept):
        return ((1 + extra_head) / kept / 1.25 + 0.2) ** 0.5

    wear, fouling = ramp(12, 0.7), ramp(12, 2.5)
    usually(("watch", "pump"), 24, wear=wear, speed=lambda at: speed_for(0, 1 - wear(at) / 100))
    usually(
        ("flagged", "discharge"),
        24,
        discharge=fouling,
        speed=lambda at: speed_for(fouling(at) / 100, 1),
    )


def test_seasons_are_not_faults():
    def summer(at):
        return np.sin(at * np.pi / 6)

    taken = readings(
        48, 1, suction=lambda at: 0.8 * summer(at), discharge=lambda at: 7 * summer(at)
    )
    assert {row[2] for row in history([log_of(taken)])[18:]} == {"ok"}


def test_missed_months():
    months = [0, 1, 2, 5, 6, 10, 11, 12, 16, 19, 20, 24]
    usually(OK, months)
    found = usually(("watch", "pump"), months, wear=ramp(12, 0.6))
    assert found.rate_pct_per_year == pytest.approx(7.2, rel=0.25)


def test_with_no_flow_meter_falling_head_is_the_pump_and_rising_head_the_piping():
    found = usually(("flagged", "pump"), 24, metered=False, wear=ramp(12, 1))
    assert found.runner_up == "instrument"
    usually(("flagged", "discharge"), 24, metered=False, discharge=ramp(12, 5))
    usually(("flagged", "suction"), 24, metered=False, suction=ramp(12, 0.4))
    usually(OK, 24, metered=False, speed=varied(0.82, 1))


@pytest.mark.parametrize(
    "metered", [lambda at: at % 3 != 1, lambda at: at > 10, lambda at: at < 10]
)
def test_flow_logged_at_some_visits_only(metered):
    usually(OK, 24, metered=metered)
    usually(("flagged", "pump"), 26, metered=metered, wear=ramp(13, 0.9))


def test_a_speed_left_blank_is_not_taken_as_full_speed():
    taken = readings(20, 3, speed=varied(0.8, 0.9))
    taken[-2:] = [replace(each, speed_pct=None) for each in taken[-2:]]
    assert judged(taken).status == "ok"


def test_more_head_at_the_same_flow_is_a_drive_only_with_no_curve_and_no_speed():
    rising = {"gauge": ramp(18, -3)}
    usually(("flagged", "discharge"), 24, log={"curves": ()}, **rising)
    usually(("flagged", "suction"), 24, log={"curves": ()}, suction_gauge=ramp(18, 0.6))
    usually(("watch", "instrument"), 24, **rising)
    usually(("watch", "instrument"), 24, log={"curves": ()}, speed=1.0, **rising)
    usually(("flagged", "instrument"), 24, suction_gauge=ramp(14, 0.5))


def test_two_faults_at_once_are_both_told():
    found = judged(readings(24, 1, wear=ramp(10, 1), suction=ramp(14, 0.3)))
    assert (found.status, found.cause) == ("act", "pump")
    second = found.evidence.index("There is also a second fault.")
    assert found.evidence[second + 1].startswith("Suction head is")
    assert "Check the level in the sump, well or suction tank." in found.checks


def test_a_loss_is_not_said_to_have_built_up_through_a_recovery():
    for seed in range(6):
        wear = readings(34, seed, wear=lambda at: ramp(8, 0.35)(at) + step(20, 14, until=26)(at))
        assert (
            "That was left when it last improved, or has built up since." in judged(wear).evidence
        )


def test_a_well_is_judged_by_its_water_level():
    def well(level_m, seed):
        return [
            replace(
                each,
                suction_pa=None,
                water_level_m=20 - each.suction_pa / 9797,
                discharge_pa=each.discharge_pa - 20 * 9797,
            )
            for each in readings(30, seed, suction=level_m)
        ]

    assert judged(well(0.0, 1)).status == "ok"
    assert judged(well(ramp(16, 0.4), 1)).cause == "suction"


def test_a_pump_well_off_its_curve_from_the_start():
    usually(OK, 12, wear=4)
    assert "under its curve" in usually(("watch", "pump"), 3, wear=13).headline
    usually(("act", "pump"), 3, wear=25)
    assert "suspect data" in usually(("watch", "instrument"), 3, wear=-15).headline


def test_a_one_point_curve_is_weighed_as_a_guess_away_from_its_point():
    usually(OK, 6, log=RECORDS["one point"], share=0.4, wear=6)
    usually(("watch", "pump"), 6, log=RECORDS["one point"], share=1.0, wear=13)


def test_beyond_the_curve_only_a_change_counts():
    short = {"curves": [Curve("P", [CurvePoint(0.01, 75), CurvePoint(0.03, 70)])]}
    usually(OK, 20, log=short)
    usually(("watch", "pump"), 24, log=short, wear=ramp(14, 0.7))


def test_too_little_to_tell_says_what_is_missing():
    found = judged(readings(2), curves=())
    assert found.status == "unknown"
    assert "A baseline needs readings on 3 days: 1 more to go." in found.evidence
    assert any("no design curve" in text for text in found.evidence)
    assert judged(readings(1)).status == "ok"
    assert judged([], as_of=LATER).evidence == ("There are no readings yet.",)
    assert judged(readings(5, stopped=True)).evidence == ("The pump was stopped at every reading.",)


def test_thresholds_come_from_the_pump_then_the_plant():
    taken, lax = readings(24, wear=step(12, 6)), Settings(watch_pct=8, act_pct=15)
    assert judged(taken).status == "watch"
    assert judged(taken, settings=lax).status == "ok"
    found = judged(taken, settings=lax, pump={"watch_pct": 3, "act_pct": 5})
    assert (found.status, found.watch_pct, found.act_pct) == ("act", 3, 5)
    assert judged(readings(24, wear=step(12, 1.2))).status == "ok"


@pytest.mark.parametrize(
    "slip",
    [
        {"gauge": 40},
        {"gauge": -30},
        {"suction_gauge": 6},
        {"flow_m3s": FLOW / 10},
        {"flow_m3s": FLOW * 10},
    ],
)
def test_a_lone_odd_visit_asks_for_a_recheck_and_does_no_lasting_harm(slip):
    taken = readings(24, 2, wear=ramp(17, 1))
    found = judged([*taken[:12], reading(12, **slip)])
    assert (found.status, found.recheck) == ("ok", True)
    assert found.checks == ("Read the gauges again.",)
    for at in (0, 1, 12, 20):
        spoilt = [*taken[:at], reading(at, **slip), *taken[at + 1 :]]
        found, clean = judged(spoilt), judged(taken)
        assert (found.status, found.cause, found.recheck) == ("watch", "pump", False)
        assert found.head_lost_pct == pytest.approx(clean.head_lost_pct, abs=0.7)
        assert {row[2] for row in history([log_of(spoilt)])[3:17]} == {"ok"}


def test_a_first_reading_far_from_the_curve_is_not_yet_believed():
    found = judged([reading(0, wear=30)])
    assert (found.status, found.recheck) == ("unknown", True)


@pytest.mark.parametrize("later", [timedelta(0), timedelta(minutes=5), timedelta(days=30)])
def test_a_second_reading_settles_it_even_minutes_later(later):
    before, odd = readings(12, 4), reading(12, wear=15)
    assert judged([*before, odd]).status == "ok"
    agreed = judged([*before, odd, replace(odd, time=odd.time + later)])
    assert (agreed.status, agreed.cause, agreed.recheck) == ("act", "pump", False)
    denied = judged([*before, odd, reading(12, time=odd.time + later)])
    assert (denied.status, denied.recheck) == ("ok", False)


def test_a_misreading_does_not_lift_a_flag_or_raise_it_to_act():
    worn = readings(22, 1, wear=ramp(12, 0.7))
    for slip in (0, 30):
        found = judged([*worn, reading(22, wear=slip)])
        assert (found.status, found.recheck) == ("watch", True)


def test_a_jump_too_slight_to_be_set_aside_still_waits_for_a_second_reading_before_act():
    worn, slip = readings(20, 3, wear=ramp(10, 0.55)), reading(20, wear=13)
    found = judged([*worn, slip])
    assert (found.status, found.recheck) == ("watch", False)
    assert judged([*worn, slip, replace(slip, time=slip.time + timedelta(hours=1))]).status == "act"


def test_one_shut_off_test_raises_watch_and_only_a_second_raises_act():
    running = readings(7, 1, metered=False, wear=25)
    tests = readings([3.01, 6.01], share=0, shutoff=True, metered=False, wear=25)
    found = judged([*running, tests[0]])
    assert (found.status, found.next_check.kind) == ("watch", "shutoff")
    assert judged([*running, *tests]).status == "act"


def test_shut_off_tests_check_the_curve_with_no_flow_meter():
    def with_tests(wear):
        tests = readings([3.01, 6.01], share=0, shutoff=True, metered=False, wear=wear)
        return judged([*readings(7, 1, metered=False, wear=wear), *tests])

    assert with_tests(0).status == with_tests(8).status == "ok"
    assert (with_tests(13).status, with_tests(13).cause) == ("watch", "pump")
    assert judged(readings(7, 1, metered=False, wear=13)).status == "ok"
    usually(("watch", "pump"), 16, share=0, shutoff=True, wear=ramp(8, 0.9), share_right=0.9)


@pytest.mark.parametrize("record", RECORDS)
def test_a_sound_shut_off_test_among_running_visits_is_not_odd(record):
    found = judged([*readings(12, 1), reading(12, share=0, shutoff=True)], **RECORDS[record])
    assert (found.status, found.recheck) == ("ok", False)


@pytest.mark.parametrize("metered", [True, False])
@pytest.mark.parametrize("record", ["curve", "no curve"])
def test_a_visit_beside_other_pumps_is_compared_with_its_like(record, metered):
    def beside(at):
        return at >= 18

    state = {"log": RECORDS[record], "metered": metered, "suction": lambda at: 1.5 * beside(at)}
    state["discharge"] = lambda at: 60 * beside(at)
    assert judged(readings(24, discharge=state["discharge"])).cause == "discharge"
    spellings = ["P-2, P-3", "p-3,p-2"]
    usually(OK, 24, running_with=lambda at: spellings[at % 2] * beside(at), **state)


def test_fouling_still_shows_when_pumps_take_turns():
    usually(
        ("flagged", "discharge"),
        30,
        discharge=lambda at: 50 * (at % 2) + ramp(14, 2)(at),
        running_with=lambda at: "P-2" * (at % 2),
    )


def historian(days, seed, **state):
    """Every 15 minutes, with a daily cycle and errors that linger for days."""
    rng, taken, error = np.random.default_rng(seed), [], 0.0
    for sample in range(96 * days):
        error = 0.997 * error + 0.06 * rng.standard_normal()
        time = month(0).replace(hour=0) + timedelta(minutes=15 * sample)
        cycle = 10 * np.sin(sample * np.pi / 48)
        options = {"gauge": error, "discharge": cycle, "time": time} | state
        taken.append(reading(sample / 96, rng, **options))
    return log_of(taken)


def test_historian_samples_are_not_taken_as_independent():
    rows = history([historian(70, seed) for seed in range(3)])
    assert len(rows) == 210
    assert sum(row[2] != "ok" for row in rows) <= 2
    assert history([historian(70, 5, wear=ramp(40, 0.2))])[-1][2:] == ("watch", "pump")
    glitch = assess([historian(20, 1, gauge=step(19, 20))], as_of=LATER, system="us")[0]
    assert (glitch.status, glitch.recheck) == ("ok", True)


def test_evidence_is_in_the_units_asked_for():
    taken = readings(24, suction=step(16, 3.6))
    assert "Suction head is 3.2 m under" in judged(taken).evidence[0]
    assert "Suction head is 11 ft under" in judged(taken, system="us", curves=[CURVE]).evidence[0]


def test_a_flag_does_not_lapse_while_a_valve_stays_throttled():
    rows = history([log_of(readings(150, 3, discharge=step(14, 25)))])
    assert {row[3] for row in rows[17:]} == {"discharge"}


def test_power_tells_wear_from_a_low_gauge_with_no_flow_meter():
    def logged(**fault):
        """The rig's own power follows the water, so this pump's follows its flow instead."""
        return [
            replace(each, flow_m3s=None, power_w=15e3 + 15e3 * exact.flow_m3s / FLOW)
            for each, exact in zip(readings(30, 1, **fault), readings(30, **fault), strict=True)
        ]

    worn = judged(logged(wear=ramp(12, 0.9)))
    assert (worn.status, worn.cause) == ("act", "pump")
    assert worn.head_lost_range_pct[0] < 15.3 < worn.head_lost_range_pct[1]
    assert judged(logged(gauge=ramp(12, 0.9))).cause == "instrument"


def test_a_set_point_may_be_moved_where_a_control_holds_the_flow():
    moved = {"share": lambda at: 1.0 if at < 16 else 0.75}
    usually(("flagged", "discharge"), 24, **moved)
    usually(OK, 24, log={"pump": {"control": "flow"}}, **moved)
    usually(
        ("flagged", "pump"),
        26,
        log={"pump": {"control": "flow"}},
        wear=ramp(14, 0.7),
        share_right=0.7,
        **moved,
    )


def test_head_that_swings_at_a_held_flow_is_a_drive_and_is_not_blamed():
    swinging = {"speed": varied(0.75, 1.0), "speed_pct": None, "share": 0.7}
    for found in (usually(OK, 18, **swinging), usually(OK, 90, **swinging)):
        assert found.next_check.kind == "speed"
        assert any("drive" in text for text in found.evidence)


def test_no_rate_is_told_from_a_few_days():
    days = [at / 30 for at in range(16)]
    found = judged(readings(days, wear=lambda at: max(at * 30 - 8, 0) * 2))
    assert (found.cause, found.rate_pct_per_year, found.forecast) == ("pump", None, None)


@pytest.mark.parametrize(
    ("state", "name"),
    [
        ({"wear": ramp(12, 0.7)}, "Head lost by the pump"),
        ({"discharge": ramp(12, 3)}, "Extra loss in the discharge piping"),
        ({"suction": ramp(12, 0.3)}, "Extra loss on the suction side"),
        ({"gauge": ramp(12, 0.8)}, "Error of the discharge gauge"),
    ],
)
def test_the_size_is_named_for_its_cause_and_is_what_the_chart_shows(state, name):
    taken = readings(24, 1, **state)
    found, visits = judged(taken), visit_trend(log_of(taken))
    assert found.size_name == name
    assert visits["fitted_pct"][-1] == pytest.approx(found.head_lost_pct, rel=0.02)
    assert visits["size_pct"][-3:].mean() == pytest.approx(visits["fitted_pct"][-2], rel=0.25)
    assert f"{found.head_lost_pct:.1f} %" in found.evidence[0]


def fouling_filter(days, seed, pct_a_day, *, ride_m=0.0, odd_day=None):
    """A filter that fouls in months. A booster's two pressures ride up and down together."""
    rng = np.random.default_rng(seed)
    taken = []
    for day in days:
        loss = 0.0 if day == odd_day else pct_a_day * day
        one, ride = reading(day / 30.4, rng, discharge=loss), METRE * ride_m * rng.normal()
        taken.append(
            replace(one, discharge_pa=one.discharge_pa + ride, suction_pa=one.suction_pa + ride)
        )
    return taken


def test_a_booster_s_restless_suction_does_not_hide_a_fouling_filter():
    found = [judged(fouling_filter(range(0, 112, 7), seed, 1.5, ride_m=1.5)) for seed in range(10)]
    assert sum((one.status, one.cause) == ("act", "discharge") for one in found) >= 7


@pytest.mark.parametrize(("pct_a_day", "odd_day"), [(0.7, 45), (0.5, None)])
def test_a_flag_in_a_daily_log_outlasts_one_good_day_and_a_doubtful_week(pct_a_day, odd_day):
    days = history([log_of(fouling_filter(range(90), 1, pct_a_day, odd_day=odd_day))])
    assert {cause for *_, cause in days[30:]} == {"discharge"}
