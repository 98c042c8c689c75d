"""The table of faults. Adding a fault is adding a row.

An effect is what 1 % of the fault does to each measured quantity, in %. With `a`, `b` and `p` the
slopes of the pump, system and power curves, 1 % of head costs g = 1 / (a + b) % of flow.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, Literal, NamedTuple

from monitor.condition.findings import Cause

Lead = Literal["head", "position", "suction"]


class Effect(NamedTuple):
    suction: Any = 0.0
    tdh: Any = 0.0
    flow: Any = 0.0
    power: Any = 0.0
    shutoff: Any = 0.0


@dataclass(frozen=True, kw_only=True)
class Fault:
    name: str
    cause: Cause  # empty for a change that is no fault, but must not be taken for one
    lead: Lead  # where it shows best
    effect: Callable[[Any, Any, Any, Any], Effect]  # of a, b, g and p
    onsets: float  # the chance that it begins in a month
    pace: float  # its usual growth in a month
    least: float  # the least size that matters, unless a watch threshold is set
    in_metres: bool = False  # pace and least are in metres; otherwise in % of the pump's head
    on_dial: bool = False  # the pace is in % of what the discharge gauge shows
    on_system: bool = False  # the effect depends on the system's slope
    needs_meter: bool = False  # with none, it cannot be told from a worse fault
    hidden_drive: bool = False  # possible only under a drive whose speed is not logged
    # % of its size that is hidden for each % of flow lost, since losses shrink with flow.
    hidden_by_flow: float = 0.0
    act_chance: float = 2.0  # of being past the act threshold, to go to act; over 1 is never
    act_visits: int = 1  # that it must have shown at, to go to act
    mended_by: tuple[str, ...] = ()
    size_name: str
    told: str  # with its {size} in % and as a {head}
    why: str = ""  # for a loss of head, the other signals give the reason
    if_sudden: str = ""  # its name, where it came at once
    checks: tuple[str, ...]  # cheapest first


def _weaker(a: Any, b: Any, g: Any, p: Any) -> Effect:
    return Effect(tdh=-b * g, flow=-g, power=-p * g, shutoff=-1.0)


def _leaking(a: Any, b: Any, g: Any, p: Any, drag: float = 1.0) -> Effect:
    """The impeller passes the leak too, so it draws more power than its flow suggests."""
    return Effect(tdh=-b * g, flow=-g, power=p * (drag / a.clip(0.3) - g), shutoff=-0.08)


def _throttled(a: Any, b: Any, g: Any, p: Any) -> Effect:
    return Effect(tdh=a * g, flow=-g, power=-p * g)


def _starved(a: Any, b: Any, g: Any, p: Any) -> Effect:
    return _throttled(a, b, g, p)._replace(suction=-1.0)


def _reversed(fault: Fault, **changes: Any) -> Fault:
    def effect(*slopes: Any) -> Effect:
        return Effect(*(-each for each in fault.effect(*slopes)))

    return replace(fault, effect=effect, on_system=False, act_chance=2.0, **changes)


IMPELLER = Fault(
    name="pump wear",
    cause="pump",
    lead="head",
    effect=_weaker,
    onsets=0.005,
    pace=0.8,
    least=2.0,
    on_system=True,
    act_chance=0.25,  # head lost counts as soon as it may have reached the mark
    mended_by=("overhaul", "impeller"),
    size_name="Head lost by the pump",
    told="The pump has lost {size} of its head, or {head}.",
    if_sudden="sudden loss of head in the pump",
    checks=(
        "Confirm the speed and the direction of rotation.",
        "Check that no bypass or recirculation line is open, and that no air is drawn in.",
        "Run a brief shut-off test, if the pump allows it, and compare with its curve.",
        "Check the wear-ring clearance, and the impeller for wear or rags.",
    ),
)
LEAKAGE = replace(IMPELLER, effect=partial(_leaking, drag=0.8), onsets=0.004, hidden_by_flow=1.1)
# Rags and rubbing take power as well as head.
DRAG = replace(LEAKAGE, effect=partial(_leaking, drag=1.5), onsets=0.0015)
DISCHARGE = Fault(
    name="discharge restriction",
    cause="discharge",
    lead="position",
    effect=_throttled,
    onsets=0.0012,
    pace=1.6,
    least=5.0,  # levels and demand move the duty point about this much
    on_system=True,
    hidden_by_flow=1.0,
    act_chance=0.93,  # for the same reason, a piping fault must be clearly past the mark
    act_visits=4,
    mended_by=("cleaning",),
    size_name="Extra loss in the discharge piping",
    told=(
        "At the pump's usual flow, the discharge side needs {head} more than it did. "
        "That is {size} of the pump's head."
    ),
    why="The pump has been pushed back up its curve to a lower flow, as a restriction does.",
    checks=(
        "Check that the discharge valves are fully open, and that the usual pumps are running.",
        "Check the level or pressure at the delivery end.",
        "Check the non-return valve, and any filter or exchanger in the line.",
        "Inspect the discharge pipe for scale or trapped air.",
    ),
)
SUCTION = replace(
    DISCHARGE,
    name="suction restriction",
    cause="suction",
    lead="suction",
    effect=_starved,
    onsets=0.005,
    pace=0.24,
    least=0.5,
    in_metres=True,
    hidden_by_flow=0.0,
    size_name="Extra loss on the suction side",
    told="Suction head is {head} under its baseline, which is {size} of the pump's head.",
    why="That is what a clogging strainer or a falling level does.",
    checks=(
        "Check the level in the sump, well or suction tank.",
        "Check that the suction valve is fully open.",
        "Clean the strainer and the foot valve.",
        "Inspect the suction pipe for a blockage.",
    ),
)
GAUGE_LOW = Fault(
    name="a discharge gauge that reads low",
    cause="instrument",
    lead="head",
    effect=lambda a, b, g, p: Effect(tdh=-1.0, shutoff=-1.0),
    onsets=0.0025,
    pace=0.8,
    least=2.0,
    on_dial=True,
    act_chance=0.5,  # it may be the pump after all
    mended_by=("calibration discharge",),
    size_name="Error of the discharge gauge",
    told="The discharge gauge seems to read {head} low, which is {size} of the pump's head.",
    checks=(
        "Vent each gauge: check that it returns to zero and that its tapping is clear.",
        "Check the SG, the speed, the gauge heights and the curve on record.",
        "Compare the gauges with a test gauge.",
        "Check the flow meter.",
    ),
)
METER_LOW = replace(
    GAUGE_LOW,
    name="a flow meter that reads low",
    effect=lambda a, b, g, p: Effect(flow=-1 / a),
    onsets=0.0001,
    on_dial=False,
    mended_by=("calibration flow",),
    size_name="Error of the flow meter, as head",
    told="The flow meter seems to read low, by as much as would hide {size} of the head.",
    why="The flow shown fell while the gauges stayed as they were.",
    checks=("Check the flow meter against a tank or a clamp-on meter.", *GAUGE_LOW.checks[:3]),
)
EASIER_SYSTEM = _reversed(
    DISCHARGE, name="loss of resistance", cause="", onsets=0.0005, needs_meter=True
)
# These two are not weighed as changes: see offset.py.
UNDER_CURVE = replace(
    IMPELLER, name="well under its curve", size_name="Head under the design curve"
)
ABOVE_CURVE = replace(
    GAUGE_LOW, name="above its curve, suspect data", size_name="Head above the design curve"
)

FAULTS = (
    IMPELLER,
    LEAKAGE,
    DRAG,
    # Someone, or a control that is not on record, keeps the flow where it was.
    replace(IMPELLER, effect=GAUGE_LOW.effect, onsets=0.0003, on_system=False),
    DISCHARGE,
    SUCTION,
    replace(
        DISCHARGE,
        effect=lambda a, b, g, p: Effect(tdh=1.0, power=1.0),
        lead="head",
        why="Head climbs at a held flow, which is taken as a drive making up for a restriction.",
        onsets=0.001,
        on_system=False,
        hidden_drive=True,
        hidden_by_flow=0.0,
    ),
    replace(
        SUCTION,
        effect=lambda a, b, g, p: Effect(suction=-1.0, tdh=1.0, power=1.0),
        onsets=0.001,
        on_system=False,
        hidden_drive=True,
    ),
    GAUGE_LOW,
    _reversed(
        GAUGE_LOW,
        name="a discharge gauge that reads high",
        onsets=0.0002,
        least=5.0,
        told=GAUGE_LOW.told.replace("low", "high"),
        why="A pump does not gain head at the same flow and speed.",
    ),
    replace(
        GAUGE_LOW,
        name="a suction gauge that reads low",
        lead="suction",
        effect=lambda a, b, g, p: Effect(suction=-1.0, tdh=1.0, shutoff=1.0),
        onsets=0.0001,
        pace=SUCTION.pace,
        least=1.0,
        in_metres=True,
        on_dial=False,
        act_chance=2.0,
        mended_by=("calibration suction",),
        size_name="Error of the suction gauge",
        told=GAUGE_LOW.told.replace("discharge", "suction"),
        why="TDH seems to have risen as much, which a real loss of suction would not cause.",
    ),
    METER_LOW,
    EASIER_SYSTEM,
    _reversed(SUCTION, name="higher suction level", cause="", onsets=0.0005),
    _reversed(IMPELLER, name="head regained", cause="", onsets=0.0002),
)
