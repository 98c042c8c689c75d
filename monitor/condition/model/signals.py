"""Visits to signals, each in % of the duty point, with the innocent things that also move them.

HEAD (against the curve), POWER and SHUTOFF are quiet, and speak of the pump and its instruments.
SUCTION and the position along the curve are restless. Position is FLOW at a visit with a flow
reading; without one it is TDH, and power is UNMETERED_POWER. The signals are mixed so that their
errors are independent. Scales come from the first three days, so no later visit moves them.
"""

import math
from dataclasses import dataclass
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from monitor.condition.model import parameters as p
from monitor.condition.performance.visits import median
from monitor.hydraulics.uncertainty import FLOW_ACCURACY_PCT
from monitor.records import Columns, Curve, PumpLog

Floats: TypeAlias = NDArray[np.float64]
Flags: TypeAlias = NDArray[np.bool_]

SIGNALS = HEAD, POWER, SHUTOFF, UNMETERED_POWER, SUCTION, FLOW, TDH = range(7)
RESTLESS = (SUCTION, FLOW, TDH)
_TDH_IN_POWER = 0.3  # the share of TDH's move taken out of power: more would add the dials' scatter
_STILL_PCT = 5.0  # a smaller move of the flow is mostly meter error, and would teach a false slope


class Signal(NamedTuple):
    values: Floats  # NaN where the visit says nothing of it
    noise: Floats  # the scatter that the instruments should give
    unit: float  # of its kernels
    covariates: Floats  # a row for each, scaled to a spread of 1
    mix: tuple[float, ...]  # its move for 1 % of each quantity of an `Effect`
    roam: float = 1.0  # times its kernels' wander


class Duty(NamedTuple):
    """The first operating point, at full speed."""

    head_m: float
    flow_m3s: float  # NaN where there is neither a reading nor a curve
    pump_slope: float
    power_slope: float
    tilt: float  # the spread of the pump's true slope about `pump_slope`
    dial_share: float  # of the head, that the discharge gauge shows


@dataclass(frozen=True, slots=True)
class ServicePeriod:
    """The visits to one machine, from its first reading until it is replaced."""

    log: PumpLog
    visits: Columns
    months: Floats  # since 1970
    first_judged: int  # the first visit with a baseline behind it
    duty: Duty
    signals: dict[int, Signal]
    under_duty: Floats  # as of each visit: the design flow over the mean flow, if that is less


def read_signals(log: PumpLog, visits: Columns) -> ServicePeriod:
    days = visits["time"].astype(float) / 86_400
    starts = np.flatnonzero(np.diff(days // 1, prepend=-math.inf)).tolist() + [len(days)] * 4
    reader = _Reader(log, visits, starts[p.LEAST_VISITS])
    signals = reader.metered() | reader.unmetered() | reader.shutoff() | reader.suction()
    present = {key: each for key, each in signals.items() if not np.isnan(each.values).all()}
    months = days / p.MONTH_DAYS
    judged = starts[p.LEAST_VISITS - 1]
    return ServicePeriod(log, visits, months, judged, reader.duty, present, reader.under_duty())


def speed_known(visits: Columns) -> Flags:
    """A speed left blank is full speed, unless the pump has been seen to run slower."""
    known: Flags = visits["speed_logged"] | (np.minimum.accumulate(visits["speed_ratio"]) > 0.98)
    return known


def _beyond_noise(moved: Floats) -> Floats:
    found: Floats = moved * (1 - np.exp(-((moved / _STILL_PCT) ** 2)))
    return found


def _jitter(values: Floats) -> Floats:
    """Each value less the mean of the few before it."""
    before = np.r_[[values[0]] * p.JITTER_VISITS, values[:-1]]
    return values - np.convolve(before, np.ones(p.JITTER_VISITS) / p.JITTER_VISITS, "valid")


def _settled(opening_pct: Floats) -> Floats:
    """A valve's opening, averaged while it stays put: its misreading would teach a false slope."""
    settled, level, count = [], math.nan, 0
    for read in opening_pct.tolist():
        if not math.isnan(read):
            count = min(count + 1, p.VALVE_VISITS) if abs(read - level) <= p.VALVE_PLAY_PCT else 1
            level = read if count == 1 else level + (read - level) / count
        settled.append(level + 0 * read)
    return np.array(settled)


def _pct(ratio: Any) -> Any:
    """On a log scale, so that moves add up; a dead instrument gives a large but finite figure."""
    return 100 * np.log(np.maximum(ratio, 0.02))


class _Reader:
    def __init__(self, log: PumpLog, visits: Columns, early: int) -> None:
        self.log, self.visits, self.early = log, visits, early
        start = visits["time"][0].item()
        self.setup, self.speed = log.setup_at(start), visits["speed_ratio"]
        known = speed_known(visits)
        self.shut = (visits["state"] == "shutoff") & known
        self.running = (visits["state"] == "running") & known
        self.head = visits["tdh_m"] / self.speed**2
        self.flow = np.where(self.running, visits["flow_m3s"] / self.speed, math.nan)
        self.has_flow = self.flow > 0
        self.curve = log.curve_at(start)
        if abs(median(visits["head_vs_curve_pct"][:early].tolist())) > 45:
            self.curve = None  # it is another pump's, or the speed is unknown
        self.duty = self._duty()
        self.share = self.flow / self.duty.flow_m3s
        self.faster = _pct(self.speed / self.speed[0])
        self.usual_inlet_m = self.usual(visits["suction_head_m"])
        self.inlet = 100 * (visits["suction_head_m"] - self.usual_inlet_m) / self.duty.head_m
        errors = [self.usual(visits[f"{side}_error_m"]) for side in ("discharge", "suction")]
        self.suction_dial = 100 * p.DIAL_SCATTER * errors[1] / self.duty.head_m
        self.dials = 100 * p.DIAL_SCATTER * math.hypot(*errors) / self.duty.head_m
        self.gain = 1 / (self.duty.pump_slope + p.USUAL_SYSTEM_SLOPE)
        self.beside = _other_pumps(visits["running_with"])

    def usual(self, values: Floats) -> float:
        """Over the first three days; failing those, the first that is known."""
        found = median(values[: self.early].tolist())
        return float(values[np.isnan(values).argmin()]) if math.isnan(found) else found

    def signal(
        self, values: Any, noise: Any, unit: float, covariates: list[Any], mix: tuple[float, ...]
    ) -> Signal:
        table = np.zeros((len(covariates), len(values)))
        for row, covariate in zip(table, covariates, strict=True):
            row[:] = covariate
        table[np.isnan(table)] = 0.0
        noise = np.fmax(noise, np.full(len(values), 0.1))
        return Signal(values - self.usual(values), noise, unit, table[table.any(axis=1)], mix)

    def _duty(self) -> Duty:
        early = slice(self.early)
        head = median(self.head[early][self.running[early]].tolist())
        head = max(median(self.head[early].tolist()) if math.isnan(head) else head, 1.0)
        dial = self.usual(self.visits["discharge_m"] / self.speed**2) / head
        flow, curve = self.usual(self.flow), self.curve
        usual = Duty(head, flow, p.USUAL_PUMP_SLOPE, p.USUAL_POWER_SLOPE, p.GUESSED_TILT, dial)
        if curve is None:
            return usual
        scale = float(self.visits["curve_scale"][0] / self.speed[0])
        metered = self.has_flow[early].any()
        on_curve = flow / scale if metered else _flow_at(curve, head / scale**2, self.log)
        around = on_curve * np.array([0.95, 1.05])
        heads, powers = np.asarray(curve.shape.head(around)).tolist(), _curve_power(curve, around)
        power_slope = float(np.log(powers[1] / powers[0])) / 0.1
        drawn = len(curve.points) > 1 and (
            not metered or "curve" in self.visits["curve_basis"][early]
        )
        return usual._replace(
            flow_m3s=flow if metered else on_curve * scale,
            pump_slope=min(max((heads[0] - heads[1]) / (0.1 * head / scale**2), 0.1), 8.0),
            power_slope=usual.power_slope if math.isnan(power_slope) else power_slope,
            tilt=p.CURVE_TILT if drawn else p.GUESSED_TILT,
        )

    def metered(self) -> dict[int, Signal]:
        if not self.has_flow.any():
            return {}
        duty, visits, a = self.duty, self.visits, self.duty.pump_slope
        guess = duty.head_m * np.exp(-a / 2 * (self.share.clip(max=2.5) ** 2 - 1))
        drawn = visits["curve_head_m"] / self.speed**2 if self.curve else guess
        expected = np.fmax(drawn, 0.2 * guess) + 0 * guess
        ratio = self.head / expected
        head = 100 * ratio / min(max(self.usual(ratio), 0.85), 1.15) - 100
        meter = p.METER_SCATTER * (self.setup.flow_accuracy_pct or FLOW_ACCURACY_PCT)
        steepness = (a * self.share**2 * duty.head_m / expected).clip(max=3.0)
        noise = np.hypot(self.dials * duty.head_m / expected / self.speed**2, steepness * meter)
        moved = _beyond_noise((100 * self.share - 100).clip(-100, 80))
        tilts = [moved, moved**2 / 80, self.faster]
        covariates = [*(duty.tilt * each for each in tilts), self._beyond_the_curve()]
        if not (self.setup.discharge_diameter_m or self.setup.friction_m):
            covariates.append(2 * p.UNSEEN_HEAD_M / duty.head_m * (moved + moved**2 / 200))
        signals = {
            HEAD: self.signal(head, noise, max(self.dials, 0.6), covariates, (0, 1, a, 0, 0))
        }

        # The meter's error is in both head and flow: this much of the one takes it from the other.
        shared = a * meter**2 / ((a * meter) ** 2 + self.dials**2)
        position = _pct(self.share) - self.gain * self.inlet - shared * head
        mix = (-self.gain, -shared, 1 - shared * a, 0, 0)
        signals |= self._position(FLOW, position, 1.0, meter * math.sqrt(1 - shared * a), mix)

        if not np.isnan(visits["input_power_w"]).all():
            wanted = self.share**duty.power_slope
            if self.curve:
                drawn = _curve_power(self.curve, visits["flow_m3s"] / visits["curve_scale"])
                wanted = wanted if np.isnan(drawn[: self.early]).all() else drawn
            tilt = max(duty.tilt, p.POWER_TILT)
            signals[POWER] = self._power(
                self._drawn() - _pct(wanted / self.usual(wanted + 0 * self.share)) + 0 * self.share,
                math.hypot(p.POWER_SCATTER_PCT, duty.power_slope * meter),
                [tilt * each for each in tilts],
                (0, 0, -duty.power_slope, 1, 0),
            )
        return signals

    def under_duty(self) -> Floats:
        """A leak costs less head at a low flow, so its size is told as at the design flow."""
        mean = np.nancumsum(self.flow) / np.maximum(self.has_flow.cumsum(), 1)
        design = 0.9 * (self.log.pump.design_flow_m3s or 0.0)
        ratio: Floats = (design / np.where(mean > 0, mean, math.inf)).clip(1, 2)
        return ratio

    def unmetered(self) -> dict[int, Signal]:
        rows = self.running & ~self.has_flow
        if not rows.any():
            return {}
        a, gain = self.duty.pump_slope, self.gain
        tdh = np.where(rows, _pct(self.head / self.duty.head_m), math.nan) + a * gain * self.inlet
        signals = self._position(TDH, tdh, -a, self.dials / self.speed**2, (a * gain, 1, 0, 0, 0))
        if not np.isnan(self.visits["input_power_w"]).all():
            slope = self.duty.power_slope
            share = _TDH_IN_POWER * slope / max(a, 0.3)
            speed = [
                p.SPEED_EFFECT_SPREAD * self.faster,
                p.SPEED_BEND_SPREAD * self.faster**2 / 100,
            ]
            signals[UNMETERED_POWER] = self._power(
                self._drawn() - slope * gain * self.inlet + share * tdh,
                p.POWER_SCATTER_PCT,
                [*speed, *(p.OTHER_PUMPS_SPREAD_PCT * each for each in self.beside)],
                ((share * a - slope) * gain, share, 0, 1, 0),
            )
        return signals

    def shutoff(self) -> dict[int, Signal]:
        if not self.shut.any():
            return {}
        head = np.where(self.shut, self.head, math.nan)
        values = 100 * head / max(self.usual(head), 1.0)
        noise = self.dials / self.speed**2
        return {SHUTOFF: self.signal(values, noise, max(self.dials, 0.6), [], (0, 0, 0, 0, 1))}

    def suction(self) -> dict[int, Signal]:
        per_metre = 100 / self.duty.head_m
        side = "gauge" if math.isnan(self.visits["water_level_m"][0]) else "level"
        drawn = (np.where(self.has_flow, self.share, 1) * self.speed / self.speed[0]) ** 2
        covariates = [p.DRAWDOWN_SPREAD_M[side] * per_metre * (drawn.clip(max=3) - 1)]
        covariates += [p.DRAWDOWN_SPREAD_M["level"] * per_metre * each for each in self.beside]
        values = np.where(self.visits["state"] == "running", self.inlet, math.nan)
        unit, mix = p.SUCTION_UNIT_M * per_metre, (1, 0, 0, 0, 0)
        roam = min(max(abs(self.usual_inlet_m) / p.STEADY_SUCTION_M, 1.0), p.MOST_ROAM)
        signal = self.signal(values, self.suction_dial, unit, covariates, mix)
        return {SUCTION: signal._replace(roam=roam)}

    def _position(
        self, key: int, values: Floats, per_flow: float, noise: Any, mix: tuple[float, ...]
    ) -> dict[int, Signal]:
        """`per_flow` is the signal's move for 1 % of flow along the pump's curve."""
        visits, control = self.visits, self.log.pump.control
        unread = np.isnan(visits["valve_pct"])
        at_duty = ~visits["field_test"] & (~unread | np.logical_and.accumulate(unread))
        # A set point may be moved at will, so position says nothing unless what moves is logged.
        if control:
            at_duty &= ~unread | (visits["speed_logged"] & (control == "flow"))
        covariates = [
            p.SPEED_EFFECT_SPREAD * self.faster,
            p.SPEED_BEND_SPREAD * self.faster**2 / 100,
            p.SLOWER_EFFECT_SPREAD * np.minimum(self.faster, 0),
            p.SUCTION_EFFECT_SPREAD * self.inlet,
            p.SUCTION_JITTER_SPREAD * _jitter(self.inlet),
            *(p.OTHER_PUMPS_SPREAD_PCT * each for each in self.beside),
        ]
        if not unread.all():
            valve = _pct(_settled(np.minimum(visits["valve_pct"], 100)) / 100)
            valve -= self.usual(valve)
            # A valve's characteristic is not known, so its effect may bend at any opening.
            bumps = np.exp(-(((valve - np.c_[-100:101:25]) / 25) ** 2))
            covariates += [p.VALVE_EFFECT_SPREAD * valve, p.VALVE_BEND_SPREAD * valve**2 / 100]
            covariates += list(p.VALVE_BUMP_SPREAD_PCT * bumps)
        values = np.where(at_duty, values - per_flow * p.USUAL_SPEED_EFFECT * self.faster, math.nan)
        scaled = [abs(per_flow) * each for each in covariates]
        return {key: self.signal(values, noise, abs(per_flow) * self.gain, scaled, mix)}

    def _drawn(self) -> Floats:
        """Power at full speed and on one liquid."""
        power = self.visits["input_power_w"] / self.visits["density_kgm3"] / self.speed**3
        power[~(power > 0)] = math.nan
        drawn: Floats = _pct(power / self.usual(power))
        return drawn

    def _power(
        self, values: Floats, noise: float, covariates: list[Any], mix: tuple[float, ...]
    ) -> Signal:
        volts, density = (self.visits[key] for key in ("voltage_v", "density_kgm3"))
        covariates.append(p.VOLTS_EFFECT_SPREAD * _pct(volts / (self.usual(volts) or 1.0)))
        covariates.append(p.DENSITY_EFFECT_SPREAD * _pct(density / density[0]))
        return self.signal(values, noise, p.POWER_SCATTER_PCT, covariates, mix)

    def _beyond_the_curve(self) -> Any:
        if self.curve is None:
            return 0.0
        flow, (low, high) = (
            self.visits["flow_m3s"] / self.visits["curve_scale"],
            self.curve.shape.flow_range_m3s,
        )
        return p.BEYOND_CURVE_TILT * (100 * np.maximum(low - flow, flow - high) / high).clip(0, 60)


def _curve_power(curve: Curve, flow_m3s: Floats) -> Floats:
    """In proportion to the shaft power; NaN where the curve gives no efficiency."""
    efficiency = np.asarray(curve.shape.efficiency(flow_m3s))
    power: Floats = (
        flow_m3s * curve.shape.head(flow_m3s) / np.where(efficiency > 0, efficiency, np.nan)
    )
    return np.where(power > 0, power, np.nan)


def _flow_at(curve: Curve, head_m: float, log: PumpLog) -> float:
    """Where an unmetered pump runs: by its head, but near its design flow, as curves are flat."""
    shape = curve.shape
    design = log.pump.design_flow_m3s or shape.best_efficiency_flow_m3s
    flows = (design or 0.7 * shape.flow_range_m3s[1]) * np.linspace(0.7, 1.25, 12)
    return float(flows[np.abs(np.asarray(shape.head(flows)) - head_m).argmin()] + flows.mean()) / 2


def _other_pumps(running_with: NDArray[Any]) -> list[Floats]:
    """For each set of pumps running alongside, other than the first seen: 1 at its visits."""
    names = list(dict.fromkeys(running_with.tolist()))
    columns = [1.0 * (running_with == name) for name in names[1 : p.MOST_PUMP_SETS]]
    if len(names) > p.MOST_PUMP_SETS:
        columns.append(1.0 * np.isin(running_with, names[p.MOST_PUMP_SETS :]))
    return columns
