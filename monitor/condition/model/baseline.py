"""A service period made ready for weighing: what counts, from which day, and what may step."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from monitor.condition.model import parameters as p
from monitor.condition.model.faults import FAULTS
from monitor.condition.model.outliers import Screening
from monitor.condition.model.signals import FLOW, HEAD, Flags, Floats, ServicePeriod, speed_known

NEVER = np.iinfo(np.int32).max


@dataclass(slots=True)
class Baseline:
    """Arrays have a column for each visit, and where two-sided a row for each signal or fault."""

    period: ServicePeriod
    screening: Screening
    outlier: Flags  # in any signal, when it was taken: such a visit waits for the next
    misread: Flags  # the outliers that the next visit did not bear out; these never count
    set_aside: Flags  # those, and first readings that were later found to be wrong
    weight: Floats  # how many readings each visit stands for
    drive_log_prior: Floats  # as of each visit, added to that of the hidden drive's kernels
    forgotten: NDArray[Any]  # the visit from which on this value no longer counts
    step_variance: Floats  # of the free step that a signal may take here
    earliest_onset: NDArray[Any]  # as of each visit: a calibration ends its gauge's earlier faults
    on_curve: list[list[float]]  # head against the curve in % or NaN, its tolerance and scatter
    cuts: set[int] = field(default_factory=set)  # the visits at which something is forgotten
    # By the visit that follows a repair: the cause mended, and the month in which that began.
    repaired: dict[int, tuple[str, float]] = field(default_factory=dict)
    on_curve_from: list[int] = field(default_factory=lambda: [0])  # where its level changed

    def forget(self, keys: Any, rows: slice, since: int) -> None:
        self.forgotten[keys, rows] = np.minimum(self.forgotten[keys, rows], since)
        self.cuts.add(since)

    def trusted(self, row: int) -> int:
        """The newest visit up to this one that is no outlier. The first never is."""
        while self.outlier[row]:
            row -= 1
        return row

    def left_by_repair(self, cause: str, onset: float, row: int) -> tuple[str, float] | None:
        """The last repair, up to this visit, that a change began with or has outlasted."""
        first = int(self.period.months.searchsorted(onset))
        repairs = [
            repair
            for at, repair in sorted(self.repaired.items())
            if at <= row and (at == first or (at > first and repair[0] == cause))
        ]
        return repairs[-1] if repairs else None

    def first_seen(self, cause: str, onset: float, row: int) -> float:
        """When a change began; for one that a repair left, when it began before the repair."""
        return repair[1] if (repair := self.left_by_repair(cause, onset, row)) else onset

    def window(self, row: int) -> tuple[int, int]:
        """The cut in force at a visit, and the first visit of its block in a long log."""
        cut = max((cut for cut in self.cuts if cut <= row), default=0)
        if row < p.WINDOW_VISITS:
            return cut, 0
        block = p.WINDOW_VISITS - sum(p.WINDOW_PAST)
        return cut, row - (row - p.WINDOW_VISITS) % block


def window_rows(start: int, last: int) -> NDArray[Any]:
    """The visits that are weighed together: a block whole, and its past thinned."""
    if start == 0:
        return np.arange(last + 1)
    first, spread, recent = p.WINDOW_PAST
    between = np.linspace(first, start - recent, spread, endpoint=False).astype(int)
    return np.concatenate([np.arange(first), between, np.arange(start - recent, last + 1)])


def new_baseline(period: ServicePeriod, screening: Screening) -> Baseline:
    shape, visits = screening.outlier.shape, period.visits
    weight = np.where(visits["confirmed"], 1 / (1 - p.REPEAT_SHARE * (1 - 1 / visits["count"])), 1)
    outlier, tolerance = screening.outlier.any(axis=0), curve_tolerances(period)
    # A flow that was misread would put the pump off its curve. If it is on it, the flow did move.
    jumps = np.abs(screening.jump[HEAD]) / screening.scatter[HEAD]
    real = (jumps < p.JUMP_SPREADS) & (period.duty.tilt < p.GUESSED_TILT)
    # A leap that is rare says nothing of how restless the installation is.
    real &= screening.outlier[FLOW].cumsum() * p.RARE_LEAP_VISITS > np.arange(shape[1])
    misread = np.delete(screening.outlier, FLOW, axis=0).any(axis=0) | outlier & ~real
    misread[:-1] &= ~(screening.outlier[:, :-1] & screening.borne_out[:, 1:]).any(axis=0)
    against = np.where(misread | np.isnan(tolerance), np.nan, visits["head_vs_curve_pct"])
    swing = _swing(period, misread)
    # A level that will not keep still says nothing, if the speed may be what moves it.
    tolerance[swing > p.SWINGING_PCT] = np.inf
    likelier = ((swing - p.SWINGING_PCT) / 2).clip(0, 15)
    baseline = Baseline(
        period=period,
        screening=screening,
        outlier=np.asarray(outlier),
        misread=misread,
        set_aside=misread.copy(),
        weight=weight,
        drive_log_prior=np.where(swing > p.DRIVE_SPREAD_PCT, likelier, p.IMPOSSIBLE),
        forgotten=np.full(shape, NEVER),
        step_variance=np.zeros(shape),
        earliest_onset=np.zeros((len(FAULTS), shape[1]), dtype=int),
        on_curve=np.column_stack(
            [against, tolerance, np.nan_to_num(screening.scatter[HEAD])]
        ).tolist(),
    )
    for row, found_out in sorted(screening.wrong_start):
        if not baseline.set_aside[row]:
            baseline.forget(slice(None), slice(row, row + 1), found_out)
            baseline.set_aside[row] = True
    return baseline


def _swing(period: ServicePeriod, misread: Flags) -> Floats:
    """As of each visit: the spread of head, while no speed is logged and the flow moves less."""
    unlogged = ~np.logical_or.accumulate(period.visits["speed_logged"])
    if HEAD not in period.signals or not unlogged[0]:
        return np.zeros(len(unlogged))
    head, flow = period.signals[HEAD].values, 100 * period.visits["flow_m3s"] / period.duty.flow_m3s
    known = ~np.isnan(head) & ~misread
    values, count = np.where(known, [head, flow], 0.0), np.maximum(known.cumsum(), 1)
    heads, flows = np.sqrt(np.abs((values**2).cumsum(1) / count - (values.cumsum(1) / count) ** 2))
    held = heads > (period.duty.pump_slope + p.HELD_FLOW_SLOPE) * flows
    swing: Floats = heads * (unlogged & held)
    return swing


def curve_tolerances(period: ServicePeriod) -> Floats:
    """For each visit, in % of the curve's head; NaN where it cannot be set against the curve."""
    log, visits, duty = period.log, period.visits, period.duty
    basis, curve_m = visits["curve_basis"], visits["curve_head_m"]
    chosen = log.pump.watch_pct or log.settings.watch_pct or 0.0
    share = np.nan_to_num(visits["flow_m3s"] / visits["speed_ratio"] / duty.flow_m3s)
    by_flow = p.FLOW_TOLERANCE_PCT * duty.pump_slope * share**2
    gauges = 130 * visits["tdh_uncertainty_m"] / curve_m
    built = np.where(visits["state"] == "shutoff", p.SHUTOFF_TOLERANCE_PCT, p.CURVE_TOLERANCE_PCT)
    found: Floats = np.maximum(np.maximum(by_flow, gauges), np.maximum(built, chosen))
    setup = log.setup_at(visits["time"][0].item())
    if not (setup.discharge_diameter_m or setup.friction_m):
        size = min(np.nan_to_num(duty.flow_m3s) / p.UNSEEN_FULL_FLOW_M3S, 1.0)
        found = np.hypot(found, 100 * size * p.UNSEEN_TOLERANCE_M * share**2 / curve_m)
    for row in np.flatnonzero(basis == "one point").tolist():
        curve = log.curve_at(visits["time"][row].item())
        assert curve is not None
        away = (
            visits["flow_m3s"][row] / visits["curve_scale"][row] / curve.points[0].flow_m3s
        ) ** 2
        found[row] += p.ONE_POINT_SPREAD_PCT * abs(away - 1) / (4 / 3 - away / 3)
    found[(basis != "curve") & (basis != "one point")] = np.nan
    found[~speed_known(visits)] = np.nan
    return found
