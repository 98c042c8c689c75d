"""What each event does, and that none hides wear."""

from dataclasses import replace
from datetime import timedelta

import pytest

from monitor import Curve, CurvePoint, Setup
from tests.condition.rig import (
    CURVE,
    OK,
    event,
    judged,
    month,
    ramp,
    reading,
    readings,
    step,
    usually,
)


def after(*events, **more):
    return {"events": events, **more}


@pytest.mark.parametrize("kind", ["overhaul", "impeller"])
@pytest.mark.parametrize("months", [25, 26, 36])
def test_a_good_repair_clears_the_flag_and_shows_what_it_won(kind, months):
    found = usually(OK, months, log=after(event(24, kind)), wear=ramp(11, 1, until=24))
    (repair,) = found.repairs
    assert repair.won_back_pct == pytest.approx(12, abs=1)
    assert repair.money_per_year > 0
    assert repair.worked is (None if months == 25 else True)
    assert not found.recheck


@pytest.mark.parametrize("months", [25, 26, 34])
def test_a_failed_repair_keeps_the_flag(months):
    wear = lambda at: min(ramp(11, 1)(at), 12)  # noqa: E731
    found = usually(("act", "pump"), months, log=after(event(24, "overhaul")), wear=wear)
    assert found.repairs[0].worked is not True
    assert found.repairs[0].won_back_pct == pytest.approx(0, abs=0.5)
    assert found.since < month(13).date()


def test_a_repair_that_half_worked_leaves_the_rest_flagged():
    wear = lambda at: ramp(11, 1)(at) if at < 24 else 5  # noqa: E731
    found = usually(("watch", "pump"), 29, log=after(event(24, "overhaul")), wear=wear)
    assert found.head_lost_pct == pytest.approx(5, abs=0.4)
    assert found.repairs[0].won_back_pct == pytest.approx(7, abs=0.6)
    assert found.repairs[0].worked is False


def test_the_flag_stands_until_a_reading_follows_the_repair():
    taken = readings(24, wear=ramp(11, 1))
    found = judged(taken, as_of=month(24).date(), events=[event(24, "overhaul")])
    assert found.status == "act"
    assert found.repairs[0].worked is None
    assert "yet to be checked" in found.evidence[-1]


def test_a_misreading_straight_after_a_repair_is_only_rechecked():
    taken = [*readings(24, 1, wear=ramp(16, 1)), reading(24, gauge=30)]
    found = judged(taken, events=[event(24, "overhaul")])
    assert found.recheck and found.status != "act"


def test_wear_is_caught_again_in_every_cycle():
    events = [event(at, "overhaul") for at in (24, 48, 72)]
    wear = lambda at: ramp(11, 1)(at % 24)  # noqa: E731
    usually(OK, 82, log=after(*events), wear=wear)
    found = usually(("watch", "pump"), 90, log=after(*events), wear=wear)
    assert found.head_lost_pct == pytest.approx(6, abs=0.5)
    assert [repair.worked for repair in found.repairs] == [True] * 3


def test_a_pump_first_seen_worn_is_judged_from_its_rebuilt_level():
    wear = lambda at: 13 if at < 8 else ramp(20, 0.7)(at)  # noqa: E731
    for log in (after(event(8, "overhaul")), {}):
        usually(OK, 16, log=log, wear=wear)
        found = usually(("watch", "pump"), 28, log=log, wear=wear)
        assert found.head_lost_pct == pytest.approx(4.9, abs=0.9)
    rebuilt = judged(readings(12, wear=wear), events=[event(8, "overhaul")])
    assert rebuilt.repairs[0].won_back_pct == pytest.approx(13, abs=0.5)


@pytest.mark.parametrize(("side", "rate"), [("suction", 0.3), ("discharge", 3)])
@pytest.mark.parametrize("metered", [True, False])
def test_a_cleaning_is_judged_against_the_clean_pipe(side, rate, metered):
    log = after(event(24, "cleaning"))
    rate *= 1 if metered else 2
    found = usually(OK, 28, log=log, metered=metered, **{side: ramp(11, rate, until=24)})
    assert found.repairs[0].worked
    assert found.repairs[0].won_back_pct > 5
    stuck = {side: lambda at: ramp(11, rate)(min(at, 23))}
    failed = usually(("flagged", side), 28, log=log, metered=metered, **stuck)
    assert failed.repairs[0].worked is False


@pytest.mark.parametrize("kind", ["cleaning", "calibration", "piping", "other", "overhaul"])
def test_no_event_hides_wear(kind):
    found = usually(("flagged", "pump"), 26, log=after(event(20, kind)), wear=ramp(12, 0.6))
    assert found.head_lost_pct == pytest.approx(7.8, abs=0.8)


def test_an_overhaul_does_not_clear_a_fouled_pipe():
    log = after(event(22, "overhaul"))
    usually(("flagged", "discharge"), 26, log=log, discharge=ramp(12, 2.5))
    usually(("flagged", "suction"), 26, log=log, suction=ramp(12, 0.3))


@pytest.mark.parametrize("gauge", ["", "discharge"])
@pytest.mark.parametrize("jump", [-5, 5])
@pytest.mark.parametrize("months", [21, 22, 27])
def test_a_calibration_allows_a_step_and_keeps_the_loss_so_far(gauge, jump, months):
    log = after(event(20, "calibration", gauge=gauge))
    assert not usually(OK, months, log=log, gauge=step(20, jump)).recheck
    found = usually(("watch", "pump"), months, log=log, gauge=step(20, jump), wear=step(10, 6))
    assert found.head_lost_pct == pytest.approx(6, abs=0.5)


def test_a_calibration_excuses_only_its_own_instrument():
    log = after(event(20, "calibration", gauge="discharge"))
    usually(("flagged", "suction"), 24, log=log, suction=step(20, 3))
    usually(OK, 24, log=after(event(20, "calibration", gauge="suction")), suction_gauge=step(20, 2))


@pytest.mark.parametrize("months", [25, 26, 32])
def test_calibrating_a_drifted_gauge_clears_it(months):
    usually(OK, months, log=after(event(24, "calibration")), gauge=ramp(12, 0.8, until=24))


def test_a_gauge_found_true_puts_the_blame_on_the_pump():
    held = {"share": 1.0, "wear": lambda at: ramp(12, 0.7)(min(at, 23))}
    assert judged(readings(24, **held)).cause == "instrument"
    usually(("flagged", "pump"), 27, log=after(event(24, "calibration")), share_right=0.75, **held)


def test_yearly_calibrations_do_not_hide_slow_wear():
    log = after(*(event(at, "calibration") for at in range(12, 120, 12)))
    usually(OK, 120, log=log)
    usually(("flagged", "pump"), 120, log=log, wear=ramp(12, 0.07))


def test_a_replacement_starts_afresh():
    log, wear = after(event(20, "replacement")), lambda at: ramp(5, 1)(at) if at < 20 else 4
    assert usually(OK, 30, log=log, wear=wear).repairs == ()
    waiting = judged(readings(20, wear=wear), as_of=month(20).date(), **log)
    assert waiting.status == "unknown"


@pytest.mark.parametrize("curves", [(CURVE,), ()])
def test_a_piping_change_starts_the_system_afresh(curves):
    log, new = after(event(14, "piping"), curves=curves), {"suction": step(14, 2)}
    for months in (15, 17, 30):
        usually(OK, months, log=log, discharge=step(14, 50), **new)
    fouling = lambda at: step(14, 50)(at) + ramp(28, 4)(at)  # noqa: E731
    usually(("flagged", "discharge"), 36, log=log, discharge=fouling, **new)


@pytest.mark.parametrize("months", [26, 27, 32, 50])
@pytest.mark.parametrize(("fault", "rate"), [("wear", 0.8), ("suction", 0.3), ("discharge", 2.5)])
def test_a_recovery_that_nobody_logged_clears_the_flag(months, fault, rate):
    usually(OK, months, **{fault: ramp(11, rate, until=24)})


def test_a_gradual_recovery_clears_the_flag():
    usually(OK, 36, suction=lambda at: max(3 - 0.4 * abs(at - 22), 0))


@pytest.mark.parametrize(("fault", "rate"), [("wear", 0.8), ("suction", 0.3), ("discharge", 2.5)])
def test_a_fault_that_comes_back_after_an_unlogged_recovery_is_caught(fault, rate):
    cause = "pump" if fault == "wear" else fault
    usually(("flagged", cause), 68, **{fault: lambda at: ramp(11, rate)(at % 24)})


def test_a_trimmed_impeller_with_its_new_curve_raises_no_alarm():
    points = [CurvePoint(p.flow_m3s * 0.9, p.head_m * 0.81 * 1.03) for p in CURVE.points]
    curves = [CURVE, Curve("P", points, since=month(13.5))]
    trimmed = {"speed": lambda at: 0.9 if at >= 14 else 1, "speed_pct": None}
    usually(("act", "pump"), 17, **trimmed)
    for months in (15, 16, 26):
        assert not usually(OK, months, log={"curves": curves}, **trimmed).recheck


def test_a_moved_gauge_raises_no_alarm_and_keeps_the_loss():
    setups = [Setup(elevation_m=0), Setup(elevation_m=1, since=month(17.5))]
    usually(OK, 24, log={"setups": setups}, gauge=step(18, 6))
    usually(("watch", "pump"), 24, log={"setups": setups}, gauge=step(18, 6), wear=step(9, 6))


def test_a_calibration_date_in_the_setup_counts_as_a_calibration():
    setups = [Setup(discharge_calibrated=month(17.5).date())]
    usually(OK, 24, log={"setups": setups}, gauge=step(18, 5))


def field_test(at, **state):
    return [
        reading(at, share=share, time=month(at) + timedelta(minutes=10 * point), **state)
        for point, share in enumerate((0.5, 0.7, 0.85, 1.0, 1.15))
    ]


@pytest.mark.parametrize("curves", [(CURVE,), ()])
def test_a_field_test_is_no_fault(curves):
    found = judged([*readings(12, 1), *field_test(12)], curves=curves)
    assert (found.status, found.recheck) == ("ok", False)


@pytest.mark.parametrize("curves", [(CURVE,), ()])
def test_a_field_test_can_be_the_baseline(curves):
    chosen = {"pump": {"baseline": month(0).date()}, "curves": curves}
    for share in (0.6, 1.0):
        later = readings([12, 13, 14], share=share, wear=6)
        found = judged([*field_test(0), *later], **chosen)
        assert (found.status, found.cause) == ("watch", "pump")
        assert found.head_lost_pct == pytest.approx(6, abs=0.7)
        sound = readings([12, 13, 14], 1, share=share)
        assert judged([*field_test(0), *sound], **chosen).status == "ok"


def test_a_later_field_test_made_the_baseline_accepts_the_pump_as_it_is():
    taken = [*readings(20, 1, wear=step(10, 5)), *field_test(20, wear=5)]
    taken += readings(range(21, 26), 2, wear=5)
    assert judged(taken).status == "watch"
    assert judged(taken, pump={"baseline": month(20).date()}).status == "ok"


def test_readings_before_and_after_a_repair_on_one_day_are_kept_apart():
    taken = readings(25, wear=ramp(12, 1))
    fixed = [reading(24, time=month(24) + timedelta(hours=6, minutes=m)) for m in (0, 5)]
    work = replace(event(24, "overhaul"), date=month(24) + timedelta(hours=4))
    found = judged([*taken, *fixed], events=[work])
    assert (found.status, found.repairs[0].worked) == ("ok", True)


@pytest.mark.parametrize("kind", ["calibration", "piping", "cleaning", "overhaul"])
def test_work_logged_at_every_visit_does_not_hide_heavy_wear(kind):
    log = after(*(event(at, kind) for at in range(1, 60)))
    valve = {"discharge": lambda at: 80 * (at * 0.618 % 1)}
    usually(("act", "pump"), 60, log=log, wear=lambda at: min(ramp(12, 0.8)(at), 20), **valve)
