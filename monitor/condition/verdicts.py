"""From the measures to a status and a cause.

| What moved                                   | Cause                              |
|----------------------------------------------|------------------------------------|
| head fell, and flow with it                  | pump: it slides down its system    |
| head fell or rose alone                      | instrument                         |
| flow fell, and head stayed on the curve      | discharge                          |
| suction fell, and head stayed on the curve   | suction                            |
"""

import math
from typing import Literal, NamedTuple

from monitor.condition.changes import Change
from monitor.condition.chapters import Chapter
from monitor.condition.findings import Cause, Status
from monitor.condition.levels import Limits, Standing, curve_standing
from monitor.condition.measures import Measures, Move
from monitor.condition.odds import likeliest, log_likelihood, log_odds_needed
from monitor.condition.signals import FLOW, HEAD, LEAST_VISITS, SUCTION, USUAL_SPEED_EFFECT, Three

Lead = Literal["", "head", "rise", "flow", "suction", "curve"]

# How closely a good repair returns each signal to its baseline.
_REPAIR_TOLERANCE = Three(head=0.7, flow=2.0, suction=0.2)
# How many times likelier a real fault is than a gauge that mimics it.
_WEAR_PER_GAUGE, _BLOCKAGE_PER_GAUGE = 1.6, 20.0
_LOG_ODDS_TO_ACT = 8.0
_LEAKAGE = 0.7  # % of the loss that each % of flow lost may hide
_STALE_DAYS = 400
_SIGNAL_OF = {"head": HEAD, "rise": HEAD, "curve": HEAD, "flow": FLOW, "suction": SUCTION}


class Fault(NamedTuple):
    cause: Cause
    lead: Lead  # the signal that showed it
    size: float  # % of duty head
    error: float
    per_unit: float  # % of duty head for each unit of the lead signal
    chance: float  # that the cause is right
    runner_up: Cause
    act: bool

    @property
    def signal(self) -> int:
        return _SIGNAL_OF[self.lead]


class Verdict(NamedTuple):
    status: Status
    recheck: bool
    faults: tuple[Fault, ...]  # the gravest first
    standing: Standing | None
    measures: Measures
    last: int  # the newest visit
    flow_gain: float  # % of flow lost for each % of head lost

    @property
    def fault(self) -> Fault | None:
        return self.faults[0] if self.faults else None

    @property
    def cause(self) -> Cause:
        return self.faults[0].cause if self.faults else ""

    @property
    def lead(self) -> Lead:
        return self.faults[0].lead if self.faults else ""

    def left_by_repair(self, fault: Fault) -> bool:
        """Whether most of a fault was already there when the last repair was done."""
        change = self.measures.changes[fault.signal]
        sign = -1 if fault.lead == "rise" else 1
        return sign * change.shortfall > max(sign * change.fall, 0.0)


def judge(chapter: Chapter, last: int, measures: Measures, limits: Limits) -> Verdict:
    case = _Case(chapter, last, measures, limits)
    enough = last + 1 >= LEAST_VISITS
    faults = case.faults() if enough else []
    standing = curve_standing(chapter, last, measures.set_aside, limits)
    if standing and standing.off and not any(f.lead in ("head", "rise") for f in faults):
        faults.append(_off_curve(standing, limits))
    faults.sort(key=lambda fault: (not fault.act, -fault.size))
    recheck = bool(measures.set_aside[0]) or case.unseconded or bool(standing and standing.lone)
    status: Status = "ok" if enough or (standing and not standing.lone) else "unknown"
    if faults:
        status = "act" if faults[0].act else "watch"
    return Verdict(status, recheck, tuple(faults), standing, measures, last, case.gain)


def _off_curve(standing: Standing, limits: Limits) -> Fault:
    under, error = -standing.pct, standing.tolerance_pct / 3
    if under < 0:
        return Fault("instrument", "curve", -under, error, 1.0, 0.9, "", act=False)
    act = under - standing.tolerance_pct >= limits.act_pct and not standing.lone
    return Fault("pump", "curve", under, error, 1.0, 0.75, "instrument", act)


def _whole_loss(change: Change) -> Move:
    fall = change.fall + max(change.shortfall, 0.0)
    return Move(fall, max(change.error, change.scatter))


class _Case:
    """One pump as of one visit."""

    def __init__(self, chapter: Chapter, last: int, measures: Measures, limits: Limits) -> None:
        self.chapter, self.life, self.last = chapter, chapter.life, last
        self.changes, self.moves, self.limits = measures.changes, measures.moves, limits
        self.unseconded = False
        self.per_head = measures.per_head
        self.per_metre = 100 / self.life.duty_head_m
        self.slope_doubt = self.life.slope_doubt * (1 - measures.flow_varies)
        # With pump slope a and system slope b, 1 % of head costs 1 / (a + b) % of flow, and 1 %
        # of speed adds (2 - b) / (a + b) % to flow per unit speed: so a drive reveals b.
        slope = self.life.pump_slope
        effect = USUAL_SPEED_EFFECT + measures.speed_effect
        self.gain = min(max((1 + effect) / (2 + slope), 1 / (slope + 2)), 1 / (slope + 0.1))
        self.gain_doubt = math.hypot(measures.speed_effect_error, 0.15) / (2 + slope)

    def faults(self) -> list[Fault]:
        found = [fault for fault in (self._head_fell(), self._suction_fell()) if fault]
        later = self._flow_fell(found) or (None if found else self._head_rose())
        return [*found, later] if later else found

    def _confirmed(self, signal: int, least: float, sign: int = 1) -> tuple[float, float] | None:
        """A signal's fall (or rise) from its baseline, and the error, if both sure and large."""
        change: Change = self.changes[signal]
        shortfall = change.shortfall
        if not (sign < 0 and self.chapter.rise_kept):
            shortfall = max(shortfall, 0.0)
        size = sign * (change.fall + shortfall)
        if size < least or self.life.days[self.last] - change.newest_day > _STALE_DAYS:
            return None
        errors = sign * change.fall / (change.error + 1e-9)
        likely = change.log_odds > log_odds_needed(signal, change)
        sure = likely and errors > 0
        if change.reshaped:
            sure = errors > 3 if likely else errors > 5 and change.visits > 12
        error = change.error
        if sign * shortfall > 0 and change.visits:
            error = change.total_error
            sure = sure or size > 3.2 * math.hypot(error, _REPAIR_TOLERANCE[signal])
        self.unseconded |= sure and not change.seconded
        return (size, error) if sure and change.seconded else None

    def _fault(
        self,
        lead: Lead,
        fall: tuple[float, float],
        per_unit: float,
        naming: tuple[Cause, float, Cause],
        doubt: float = 0.0,
    ) -> Fault:
        size = fall[0] * per_unit
        error = math.hypot(fall[1] * per_unit, doubt * size)
        cause, chance, runner_up = naming
        change, mark = self.changes[_SIGNAL_OF[lead]], self.limits.act_pct
        # Head lost counts as soon as it may have reached the mark. Levels and demand also move
        # the piping's signals, so those must be clearly past it.
        reached = size - error
        if lead == "head":
            # Leakage costs less head at the lower flow that the worn pump has slid to.
            hidden = _LEAKAGE * size * max(self.moves(HEAD).flow.fall, 0.0) / 100
            reached = size + min(error / 2 + hidden, 0.15 * mark)
        settled = lead == "head" or change.visits > 12 or change.shortfall > fall[0] / 2
        certain = change.log_odds > _LOG_ODDS_TO_ACT or (settled and fall[0] > 5 * fall[1])
        act = reached >= mark and certain and change.backing * size >= 0.6 * mark
        return Fault(cause, lead, size, error, per_unit, chance, runner_up, act)

    def _metered(self) -> bool:
        flow = self.changes.flow
        return flow.visits > 1 and flow.newest_day > self.changes.head.onset_day

    def _hidden_drive(self) -> bool:
        """With no curve and no logged speed, a drive may be making up for added resistance."""
        visits = self.life.visits
        return not visits["speed_logged"][self.last] and not visits["curve_basis"][self.last]

    def _beyond_slope_doubt(self, size: float) -> bool:
        """Whether head moved more than a wrong slope could make it, as the flow moved."""
        flow = self.moves(HEAD).flow
        return size > self.slope_doubt * (abs(flow.fall) - flow.error)

    def _head_fell(self) -> Fault | None:
        fall = self._confirmed(HEAD, self.limits.watch_pct / self.per_head)
        if fall is None or not self._beyond_slope_doubt(fall[0]):
            return None
        naming: tuple[Cause, float, Cause] = ("pump", 0.65, "instrument")
        if self.changes.head.shortfall > fall[0] / 2:
            if self.chapter.gauge_suspected:
                naming = ("instrument", 0.7, "pump")
        elif self._metered():
            lost, flow = self.moves(HEAD).head.fall * self.per_head, self.moves(HEAD).flow
            expected = self.gain * lost
            flow = Move(min(max(flow.fall, -flow.error), expected + flow.error), flow.error)
            # On a steep system wear costs little flow, so any clear fall counts against the gauge.
            steep = max(self.gain - 2 * self.gain_doubt, 1 / (self.life.pump_slope + 2)) * lost
            wear = max(
                log_likelihood(flow, expected, self.gain_doubt * lost),
                log_likelihood(flow, steep, 0.15 * steep) - 0.5,
            )
            gauge = log_likelihood(flow, 0.0)
            # Gauges drift more often than they jump.
            wear += math.log(_WEAR_PER_GAUGE * (2.5 - 1.5 * self.changes.head.ramp_chance))
            naming = likeliest({"pump": wear, "instrument": gauge})
        return self._fault("head", fall, self.per_head, naming)

    def _suction_fell(self) -> Fault | None:
        fall = self._confirmed(SUCTION, self.limits.suction_m(self.life.duty_head_m))
        if fall is None:
            return None
        naming: tuple[Cause, float, Cause] = ("suction", 0.75, "instrument")
        if self._metered() and not self._hidden_drive():
            head, flow, suction = self.moves(SUCTION)
            lost = suction.fall * self.per_metre
            flow = Move(min(max(flow.fall, 0.0), self.gain * lost), flow.error)
            blockage = log_likelihood(head, 0.0, self.slope_doubt * flow.fall + 0.5)
            blockage += log_likelihood(flow, self.gain * lost, self.gain_doubt * lost)
            gauge = log_likelihood(head, -lost, 0.5) + log_likelihood(flow, 0.0)
            odds = blockage + math.log(_BLOCKAGE_PER_GAUGE)
            naming = likeliest({"suction": odds, "instrument": gauge})
        return self._fault("suction", fall, self.per_metre, naming)

    def _flow_fell(self, others: list[Fault]) -> Fault | None:
        fall = self._confirmed(FLOW, self.limits.discharge_pct * self.gain)
        if fall is None:
            return None
        doubt = self.gain_doubt / self.gain
        explained = sum(fault.size for fault in others if fault.cause != "instrument")
        if explained:
            # On the flattest system, the other faults alone could cost this much flow.
            if 0.6 * fall[0] * (self.life.pump_slope + 0.1) < explained:
                return None
            rest = fall[0] - explained * self.gain, fall[1]
            return self._fault("flow", rest, 1 / self.gain, ("discharge", 0.7, ""), doubt)
        head, flow, suction = self.moves(FLOW)
        if self.changes.flow.shortfall > fall[0] / 2:
            # What a repair left has no course in time to compare: take each signal's whole loss.
            head, flow, suction = map(_whole_loss, self.changes)
        head = Move(head.fall * self.per_head, math.hypot(head.error, self.slope_doubt * flow.fall))
        suction = Move(suction.fall * self.per_metre, suction.error * self.per_metre)
        weight = max(flow.fall / self.gain, 0.0)
        odds: dict[Cause, float] = {"discharge": 0.0}
        sides: dict[Cause, Move] = {"pump": head, "suction": suction}
        for cause, move in sides.items():
            move = Move(max(move.fall, 0.0), math.hypot(move.error, 0.08 * weight))
            odds[cause] = log_likelihood(move, weight, doubt * weight) - log_likelihood(move, 0)
        naming = likeliest(odds)
        if naming[0] == "discharge":
            return self._fault("flow", fall, 1 / self.gain, naming, doubt)
        # The flow gave the first sign of a fault that its own signal has yet to confirm.
        move = sides[naming[0]]
        least = self.limits.suction_m(self.life.duty_head_m) * self.per_metre
        if move.fall < (self.limits.watch_pct if naming[0] == "pump" else least):
            return None
        return self._fault("flow", fall, move.fall / fall[0], naming, doubt)

    def _head_rose(self) -> Fault | None:
        rise = self._confirmed(HEAD, self.limits.discharge_pct / self.per_head, sign=-1)
        if rise is None or not self._beyond_slope_doubt(rise[0]):
            return None
        head, flow, suction = self.moves(HEAD)
        if self._metered() and -flow.fall > max(2 * flow.error, -0.4 * self.gain * head.fall):
            return None  # more head and more flow: the pump has got better
        side: Cause = "suction" if suction.fall * self.per_metre > rise[0] / 2 else "discharge"
        if self._hidden_drive() or not self._metered():
            return self._fault("rise", rise, self.per_head, (side, 0.7, "instrument"))
        if self.life.visits["head_vs_curve_pct"][self.last] < rise[0] / 2:
            return None  # it has come back up to its curve
        fault = self._fault("rise", rise, self.per_head, ("instrument", 0.8, side))
        return fault._replace(act=False)
