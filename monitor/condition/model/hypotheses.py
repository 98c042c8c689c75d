"""The table of faults as arrays: a hypothesis is a fault on a system of one slope."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from monitor.condition.model import parameters as p
from monitor.condition.model.faults import FAULTS, Effect, Fault
from monitor.condition.model.likelihood import Array
from monitor.condition.model.signals import SUCTION, TDH, UNMETERED_POWER, Duty, ServicePeriod

_GRID = list(zip(p.SYSTEM_SLOPES, p.SYSTEM_SLOPE_CHANCES, strict=True))
_ROWS = [
    (number, slope, fault.onsets * chance)
    for number, fault in enumerate(FAULTS)
    for slope, chance in (_GRID if fault.on_system else [(p.USUAL_SYSTEM_SLOPE, 1.0)])
]
FAULT_OF, _SLOPE, _ONSETS = (np.array(column) for column in zip(*_ROWS, strict=True))
LOG_ONSETS = np.log(_ONSETS).astype(np.float32)


def column(name: str) -> Array:
    """One attribute of each hypothesis's fault."""
    return np.array([getattr(FAULTS[number], name) for number in FAULT_OF])


_PACE, _IN_METRES, _HIDDEN = map(column, ("pace", "in_metres", "hidden_by_flow"))
_ON_DIAL, _NEEDS_METER = column("on_dial"), column("needs_meter")


class Hypotheses(NamedTuple):
    """By pump and hypothesis."""

    effects: Array  # then by signal
    usual: Array  # the usual amount of a shape
    curl: Array


def hypotheses(periods: Sequence[ServicePeriod], keys: Sequence[int]) -> Hypotheses:
    duty = np.array([period.duty for period in periods])
    head_m, _, a, power_slope, _, dial_share = duty.T[..., None]
    moves = np.empty((len(periods), len(FAULT_OF), len(Effect._fields)))
    for number, fault in enumerate(FAULTS):
        own = number == FAULT_OF
        b = _SLOPE[own]
        for quantity, move in enumerate(fault.effect(a, b, 1 / (a + b), power_slope)):
            moves[:, own, quantity] = move
    mixes = np.array([[period.signals[key].mix for key in keys] for period in periods])
    scale = np.where(_IN_METRES, 100 / head_m, np.where(_ON_DIAL, dial_share.clip(0.3, 4), 1.0))
    effects = moves @ mixes.transpose(0, 2, 1)
    effects[:, _NEEDS_METER[:, None] & np.isin(keys, (TDH, UNMETERED_POWER))] = 0
    effects[_ON_DIAL & (dial_share < p.LEAST_DIAL_SHARE)] = 0
    return Hypotheses(
        np.where(np.abs(effects) > 1e-3, effects, 0).astype(np.float32),
        (p.SHAPE_MONTHS * _PACE * scale).astype(np.float32),
        -_HIDDEN * moves[..., Effect._fields.index("flow")],
    )


def usual_effect(fault: Fault, duty: Duty) -> Effect:
    """On a system of the usual slope."""
    a, b = np.float64(duty.pump_slope), p.USUAL_SYSTEM_SLOPE
    return fault.effect(a, b, 1 / (a + b), duty.power_slope)


def least_pct(fault: Fault, period: ServicePeriod) -> float:
    """The least size that matters: the watch threshold if one is set, or else the fault's own."""
    log = period.log
    own = fault.least * (100 / period.duty.head_m if fault.in_metres else 1)
    if fault.lead == "suction" and SUCTION in period.signals:
        own *= period.signals[SUCTION].roam
    elif fault.cause == "pump" and math.isnan(period.visits["flow_m3s"][0]):
        own *= p.UNMETERED_LEAST
    chosen = log.pump.watch_pct or log.settings.watch_pct
    return min(chosen or own, log.pump.act_pct or log.settings.act_pct)
