"""A verdict in plain words: the finding, the reasons with their figures, and what to check."""

import math
from collections.abc import Iterator

import numpy as np

from monitor.condition.advice.forecast import day_of
from monitor.condition.advice.next_check import suspicion
from monitor.condition.advice.notices import day_text
from monitor.condition.advice.status import Flag, Verdict
from monitor.condition.findings import Confidence
from monitor.condition.model import parameters as p
from monitor.condition.model import signals as s
from monitor.condition.model.offset import Offset
from monitor.condition.model.weighing import Change
from monitor.units import Kind, UnitSystem, show

_STATUS_WORDS = {"ok": "OK", "watch": "Watch", "act": "Act", "unknown": "Unknown"}
_CLEAR_SPREADS = 2.0


def finding(verdict: Verdict) -> str:
    """The headline without its status."""
    if flag := verdict.flag:
        sudden = flag.change and flag.change.sudden and not _left_by_repair(verdict, flag.change)
        name = flag.fault.if_sudden if sudden and flag.fault.if_sudden else flag.fault.name
        return f"{name[0].upper()}{name[1:]}."
    found = ["Too little to tell."] * (verdict.status == "unknown")
    return " ".join(found + ["Take a second reading."] * verdict.recheck)


def headline(verdict: Verdict) -> str:
    word, text = _STATUS_WORDS[verdict.status], finding(verdict)
    return f"{word}. {text}".strip() if word == "OK" else f"{word}: {text[0].lower()}{text[1:]}"


def confidence(verdict: Verdict) -> Confidence:
    """How sure the finding is: the weaker of the change itself and the naming of its cause."""
    flag = verdict.flag
    if flag is None:
        if verdict.status == "unknown":
            return ""
        visits = 0 if verdict.weighing.hidden_drive or suspicion(verdict) else verdict.row + 1
        return _grade(visits >= 12, visits >= 6)
    if flag.change is None:
        return _grade(False, flag.low >= flag.fault.least)
    real, named = flag.change.chance, flag.change.cause_share
    return _grade(real > p.SURE_TO_ACT and named >= p.CLOSE_CALL, real > p.SURE and named >= 0.7)


def _grade(high: bool, medium: bool) -> Confidence:
    return "high" if high else "medium" if medium else "low"


def checks(verdict: Verdict) -> tuple[str, ...]:
    found = ["Read the gauges again."] if verdict.recheck else []
    if flag := verdict.flag:
        rival = [flag.change.rival] if flag.change and flag.change.rival else []
        if rival and rival[0].cause == "instrument":
            found.append("Compare the gauges with a test gauge.")
        found += flag.fault.checks
        found += (other.checks[0] for other in (*rival, *(f.fault for f in verdict.flags[1:])))
    return tuple(dict.fromkeys(found))


def evidence(
    verdict: Verdict, pace: float | None, act_pct: float, unit_system: UnitSystem
) -> tuple[str, ...]:
    visits = verdict.baseline.period.visits
    told: list[str] = []
    for flag in verdict.flags:
        if flag is not verdict.flag:
            told.append("There is also a second fault.")
        if flag.change:
            told += _of_change(verdict, flag.change, unit_system)
        elif verdict.offset:
            told.append(_of_off_curve(verdict.offset))
        if flag is verdict.flag:
            told += _of_outlook(flag, pace, act_pct)
    if verdict.weighing.hidden_drive:
        told.append(
            "Head has swung widely at a held flow. That is a drive whose speed is not logged, "
            "so the pump is not blamed, and wear cannot be seen until the speed is logged."
        )
    elif not verdict.flags and verdict.row >= verdict.baseline.period.first_judged:
        told.append(_of_steady(verdict))
    if verdict.offset and all(flag.change for flag in verdict.flags):
        told.append(_of_offset(verdict, verdict.offset))
    if verdict.recheck:
        day, head = visits["time"][verdict.row].item(), visits["tdh_m"][verdict.row]
        told.append(
            f"The reading of {day_text(day)} (TDH {show(head, Kind.LENGTH, unit_system)}) is "
            "unlike the others, and counts only if a second reading of the gauges confirms it."
        )
    return (*told, *_missing(verdict))


def _left_by_repair(verdict: Verdict, change: Change) -> bool:
    return bool(verdict.baseline.left_by_repair(change.fault.cause, change.onset, verdict.row))


def _of_change(verdict: Verdict, change: Change, unit_system: UnitSystem) -> Iterator[str]:
    head = show(
        change.size / 100 * verdict.baseline.period.duty.head_m, Kind.LENGTH, unit_system, 2
    )
    onset = f"That has built up since about {day_of(change.onset):%B %Y}"
    if _left_by_repair(verdict, change):
        onset = "That was left when it last improved, or has built up since"
    elif change.sudden:
        onset = f"That came at once, in about {day_of(change.onset):%B %Y}"
    yield change.fault.told.format(size=f"{change.size:.1f} %", head=head)
    yield f"The true figure is very likely between {change.low:.1f} and {change.high:.1f} %."
    yield f"{onset}."
    yield _why(verdict, change)
    if change.rival:
        yield f"The cause could also be {change.rival.name}."


def _why(verdict: Verdict, change: Change) -> str:
    """What the other signals say of a loss of head. For the piping, the fault's own reason."""
    if change.fault.why:
        return change.fault.why
    period, moves = verdict.baseline.period, change.moves
    logged, moved = [], []
    if s.FLOW in moves:
        by_suction, by_head = period.signals[s.FLOW].mix[:2]
        flow, spread = moves[s.FLOW]
        flow -= by_head * moves[s.HEAD][0] + by_suction * moves.get(s.SUCTION, (0, 0))[0]
        logged.append("flow")
        if flow < -_CLEAR_SPREADS * spread:
            moved.append(f"flow fell by about {-100 * math.expm1(flow / 100):.0f} %")
    for key in moves.keys() & {s.POWER, s.UNMETERED_POWER}:
        logged.append("power")
        if abs(moves[key][0]) > _CLEAR_SPREADS * moves[key][1]:
            moved.append(
                f"the pump drew {'more' if moves[key][0] > 0 else 'less'} power than expected"
            )
    others = " or ".join(dict.fromkeys(logged))
    if change.fault.cause == "instrument":
        return f"A worn pump would also show in the {others or 'other readings'}, and it does not."
    if moved:
        return f"With it, {' and '.join(dict.fromkeys(moved))}, which a gauge would not cause."
    if not change.rival:
        return "No gauge or change in the piping fits the readings as well."
    if others:
        return f"The {others} does not yet show whether the loss is real or in a gauge."
    return "Nothing else that is logged tells a real loss from a gauge that reads low."


def _of_outlook(flag: Flag, pace: float | None, act_pct: float) -> Iterator[str]:
    if flag.act and flag.size < act_pct:
        yield f"It may well have reached the Act threshold of {act_pct:g} %."
    elif not flag.act and flag.size >= act_pct:
        yield f"It stays at Watch until it is sure to be a real and lasting loss of {act_pct:g} %."
    if pace is None:
        yield "No trend can be told, so no date is forecast."
    elif 12 * pace < 30:
        yield f"It grows by about {12 * pace:.1f} % of the head a year."
    else:
        yield f"It grows by about {pace:.1f} % of the head a month."


def _of_off_curve(offset: Offset) -> str:
    over = "at one reading" if offset.visits == 1 else f"over {offset.visits} readings"
    if offset.pct < 0:
        return (
            f"Head is {-offset.pct:.1f} % under the design curve {over}. Build tolerance and the "
            f"instruments explain up to {offset.tolerance_pct:.1f} %. The pump is worn, or slower "
            "or smaller than its curve assumes."
        )
    return (
        f"Head is {offset.pct:.1f} % above the design curve {over}. A pump does not beat its curve "
        "by that much, so a gauge, the meter, the setup or the curve is likely wrong."
    )


def _of_steady(verdict: Verdict) -> str:
    if (change := suspicion(verdict)) and change.chance > p.WORTH_SAYING:
        return f"Head may be down by about {change.size:.0f} %, but that is not yet sure."
    days = np.unique(verdict.baseline.period.visits["time"][: verdict.row + 1].astype("M8[D]"))
    return f"Readings on {len(days)} days show no sure loss of head, flow or suction."


def _of_offset(verdict: Verdict, offset: Offset) -> str:
    if abs(offset.pct) < 0.5:
        return "It runs on its design curve."
    text = (
        f"It runs {abs(offset.pct):.1f} % {'under' if offset.pct < 0 else 'above'} its design curve"
    )
    # Beside a flag, a tolerance would read as if the pump were sound after all.
    usual = not verdict.flags and abs(offset.pct) <= offset.tolerance_pct
    return f"{text}, which its build and the instruments can explain." if usual else f"{text}."


def _missing(verdict: Verdict) -> Iterator[str]:
    """What would let more be told."""
    period, row = verdict.baseline.period, verdict.row
    visits, basis = period.visits, period.visits["curve_basis"][row]
    if row < period.first_judged:
        days = len(np.unique(visits["time"][: row + 1].astype("M8[D]")))
        more = p.LEAST_VISITS - days
        yield f"A baseline needs readings on {p.LEAST_VISITS} days: {more} more to go."
    if math.isnan(visits["flow_m3s"][row]):
        yield "No flow was logged, so head cannot be set against a curve. A shut-off test can."
    elif basis == "":
        yield "There is no design curve, so wear from before the first reading cannot be seen."
    elif basis == "extrapolated" and visits["field_test"][row]:
        yield "Points of the test that lie past the curve's end are not set against it."
    elif basis == "extrapolated":
        yield "The flow is outside the design curve, so only the pump's own readings count."
    elif basis == "assumed speed":
        yield "The pump's rated speed is missing, so its head cannot be set against its curve."
    elif basis == "one point":
        yield "The curve is drawn from one point, and is a guess away from that flow."
