"""The weighing: what has changed in each pump as of each visit asked for, and how surely.

Every fault, shape and onset is weighed against a sound pump. The signals that the likeliest leaves
untouched are then weighed again, since a pump can have two faults.
"""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple, TypeAlias, TypeVar

import numpy as np

from monitor.condition.model import likelihood, posterior
from monitor.condition.model import parameters as p
from monitor.condition.model.baseline import Baseline, window_rows
from monitor.condition.model.faults import FAULTS, Fault
from monitor.condition.model.hypotheses import FAULT_OF, Hypotheses, column, hypotheses
from monitor.condition.model.likelihood import Array, Window
from monitor.condition.model.parameters import IMPOSSIBLE
from monitor.condition.model.posterior import NORMALS, Signals
from monitor.condition.model.priors import allow_for_pump, log_onsets
from monitor.condition.model.shapes import SHAPES, Draws, onsets, shape_table
from monitor.condition.model.signals import FLOW, HEAD, SUCTION, TDH, UNMETERED_POWER

Case: TypeAlias = tuple[Baseline, int]
_Arrays = TypeVar("_Arrays", bound=tuple[Any, ...])
_STRIDE = 12  # visits: windows are padded to a multiple, so that like sizes share a batch
_WINDOWS_AT_ONCE, _CASES_AT_ONCE = 48, 480
_CAUSE, _LEAD, _HELD = column("cause"), column("lead"), column("hidden_drive")
_CAUSES = np.array([fault.cause for fault in FAULTS])
_LEAKS = column("hidden_by_flow") * (_CAUSE == "pump")
_NEEDS_SPEED = (_LEAD == "head") | _HELD | (_CAUSE == "instrument")
_REAL = _CAUSE != ""
# Hypotheses are told together where they share a cause and a lead.
_KIN = (_CAUSE[:, None] == _CAUSE) & (_LEAD[:, None] == _LEAD)
_BY_FAULT = (FAULT_OF[:, None] == np.arange(len(FAULTS))).astype(np.float32)
_TAILS = [round((0.5 + side * p.RANGE_HOLDS / 2) * (p.DRAWS - 1)) for side in (-1, 0, 1)]


class Change(NamedTuple):
    fault: Fault  # the likeliest
    chance: float  # that there is a fault of any kind
    chances: Array  # of each row of FAULTS
    low: float
    size: float  # in % of the pump's head, at the visit
    high: float
    draws: Draws
    signal: int  # the one that shows it best
    effects: dict[int, float]  # on each signal, of 1 %
    moves: dict[int, tuple[float, float]]  # of each signal along that trend, and their spreads

    @property
    def onset(self) -> float:
        """In months since 1970."""
        return float(np.sort(self.draws.onset[0])[p.DRAWS // 2])

    @property
    def sudden(self) -> bool:
        first, second = self.draws.amount
        return bool(((self.draws.power[0] == 0) & (first > 2 * second)).mean() > p.GROWING)

    @property
    def cause_share(self) -> float:
        """The chance of this cause, given that there is a fault."""
        return float(self.chances[self.fault.cause == _CAUSES].sum()) / max(self.chance, 1e-9)

    @property
    def rival(self) -> Fault | None:
        """The likeliest fault of another cause, if it is a close call."""
        others = self.chances * (self.fault.cause != _CAUSES) * (_CAUSES != "")
        return FAULTS[others.argmax()] if self.cause_share < p.CLOSE_CALL else None


class Weighing(NamedTuple):
    changes: tuple[Change, ...] = ()  # likely enough to be worth a thought; the clearest first
    hidden_drive: bool = False


_NOTHING = Weighing()


def weigh(cases: Sequence[Case]) -> list[Weighing]:
    """Each from that visit and those before it alone."""
    found = dict(pair for batch in _batches(cases) for pair in _weigh_batch(cases, *batch))
    return [found.get(number, _NOTHING) for number in range(len(cases))]


def _weigh_batch(
    cases: Sequence[Case], windows: list[Window], numbers: list[list[int]]
) -> list[tuple[int, Weighing]]:
    own = np.repeat(np.arange(len(windows)), [len(each) for each in numbers])
    rows = ([cases[number][1] for number in each] for each in numbers)
    places = np.concatenate([w.rows.searchsorted(at) for w, at in zip(windows, rows, strict=True)])
    batch, order = _Batch(windows), np.concatenate(numbers)
    found: list[tuple[int, Weighing]] = []
    for stride in np.unique(places // _STRIDE).tolist():
        chosen = places // _STRIDE == stride
        scale = _Scale(batch, own[chosen], places[chosen], (stride + 1) * _STRIDE)
        found += zip(order[chosen].tolist(), scale.weighings(), strict=True)
    return found


def _batches(cases: Sequence[Case]) -> Iterator[tuple[list[Window], list[list[int]]]]:
    """Windows of like size and signals, and the numbers of the cases that each answers."""
    asked = defaultdict(list)
    for number, (baseline, row) in enumerate(cases):
        if row >= baseline.period.first_judged and baseline.period.signals:
            asked[id(baseline), *baseline.window(row)].append(number)
    alike = defaultdict(list)
    for (_, cut, start), numbers in asked.items():
        baseline = cases[numbers[0]][0]
        rows = window_rows(start, max(cases[number][1] for number in numbers))
        driven = bool((baseline.drive_log_prior[rows] > IMPOSSIBLE).any())
        kind = ((len(rows) - 1) // _STRIDE, len(numbers) > 1, driven, *baseline.period.signals)
        alike[kind].append((Window(baseline, cut, rows, driven), numbers))
    for group in alike.values():
        most = max(len(numbers) for _, numbers in group)
        step = max(min(_WINDOWS_AT_ONCE, _CASES_AT_ONCE // most), 1)
        for first in range(0, len(group), step):
            windows, answered = zip(*group[first : first + step], strict=True)
            yield list(windows), list(answered)


def _take(arrays: _Arrays, chosen: Any) -> _Arrays:
    return type(arrays)(*(each[chosen] for each in arrays))


class _Batch:
    """Windows, whitened once for all the visits in them."""

    def __init__(self, windows: list[Window]) -> None:
        size = -(-len(windows[0].rows) // _STRIDE) * _STRIDE
        periods = [window.baseline.period for window in windows]
        self.windows, self.keys = windows, list(periods[0].signals)
        self.rows = np.array([w.rows[np.arange(size).clip(max=len(w.rows) - 1)] for w in windows])
        self.months = np.array([d.months[rows] for d, rows in zip(periods, self.rows, strict=True)])
        self.begun, self.exposure = onsets(self.months)
        in_time, shapes = likelihood.time_kernels(self.months), shape_table(self.months, self.begun)
        self.whitened = [likelihood.whiten(windows, key, in_time, shapes) for key in self.keys]
        self.table = hypotheses(periods, self.keys)


class _Scale:
    """The cases of one batch that lie within the same `reach` of visits."""

    def __init__(self, batch: _Batch, windows: Array, places: Array, reach: int) -> None:
        self.batch, self.windows, self.places = batch, windows, places
        self.sums = [likelihood.sums(each, windows, places, reach) for each in batch.whitened]
        self.evidence = list(map(likelihood.evidence, self.sums, batch.keys))
        self.signals = Signals(*(np.stack([e[i] for e in self.evidence], axis=1) for i in range(3)))
        for index, key in enumerate(batch.keys):
            if key in (FLOW, TDH):
                size, _, precision = (each[:, index] for each in self.signals)
                precision /= 1 + precision * (p.GRID_SPREAD * size) ** 2
        self.table: Hypotheses = _take(batch.table, windows)
        past = np.arange(reach * SHAPES) // SHAPES <= places[:, None]
        self.exposure = (batch.exposure[windows, : reach * SHAPES] * past).astype(np.float32)
        self.hidden_drive = np.zeros(len(windows), dtype=bool)
        if HEAD in batch.keys:
            head = self.evidence[batch.keys.index(HEAD)]
            best = (head.weight * head.size**2 * (self.exposure > 0)).argmax(axis=1)
            self.hidden_drive = (
                head.kernel_shares[np.arange(len(best)), likelihood.DRIVE_KERNELS, best].sum(axis=1)
                > 0.5
            )
        self.log_prior = log_onsets(self.exposure)
        # Whether each case's visit stands for two readings, and how far under its duty it runs.
        self.confirmed, self.under_duty = np.zeros(len(windows), dtype=bool), np.ones(len(windows))
        for number in np.unique(windows).tolist():
            own, window = slice(*windows.searchsorted([number, number + 1])), batch.windows[number]
            rows = batch.rows[number, :reach]
            now = rows[places[own]]
            self.confirmed[own] = window.baseline.weight[now] > 1
            self.under_duty[own] = window.baseline.period.under_duty[now]
            allow_for_pump(self.log_prior[own], window, rows, now)
        self.log_prior[self.hidden_drive[:, None] & _NEEDS_SPEED] = IMPOSSIBLE

    def weighings(self) -> list[Weighing]:
        changes: list[tuple[Change, ...]] = [()] * len(self.windows)
        cases, table, log_prior = np.arange(len(self.windows)), self.table, self.log_prior
        for _ in range(p.MOST_FAULTS):
            signals = _take(self.signals, cases)
            moved = np.abs(table.effects).max(axis=1) > 0
            signals = signals._replace(weight=signals.weight * moved[..., None])
            misread = posterior.misread_odds(signals, self.places[cases], self.confirmed[cases])
            others = np.logaddexp(0, misread)
            chances = posterior.normalised(posterior.log_odds(signals, table, log_prior), others)
            totals = chances.sum(axis=2)
            likely = np.flatnonzero(totals.sum(axis=1) > p.SUSPICIOUS)
            if not len(likely):
                break
            cases, table, totals = cases[likely], _take(table, likely), totals[likely]
            kin = _KIN[(totals @ _KIN).argmax(axis=1)]
            told = self._changes(cases, table, chances[likely] * kin[..., None], totals)
            for case, change in zip(cases.tolist(), told, strict=True):
                changes[case] += (change,)
            touched: Array = np.abs(table.effects * kin[..., None]).max(axis=1) > 0
            clear = (totals.sum(axis=1) > p.SURE) & (touched.sum(axis=1) < touched.shape[1])
            if not clear.any():
                break
            cases, table, touched = cases[clear], _take(table, clear), touched[clear]
            table = table._replace(effects=table.effects * ~touched[:, None])
            log_prior = self.log_prior[cases]
            log_prior[~self._leads_free(touched)] = IMPOSSIBLE
        return list(map(Weighing, changes, self.hidden_drive.tolist()))

    def _leads_free(self, touched: Array) -> Array:
        """By case and hypothesis: whether the signal that would show it is yet unexplained."""
        leads = {HEAD: "head", SUCTION: "suction", FLOW: "position", TDH: "position"}
        shows = np.array([leads.get(key, "") for key in self.batch.keys])[:, None] == _LEAD
        free: Array = ~touched @ shows
        return free

    def _changes(
        self, cases: Array, table: Hypotheses, chances: Array, totals: Array
    ) -> Iterator[Change]:
        """`chances` holds only the likeliest cause's hypotheses; `totals` holds them all."""
        each, width = np.arange(len(cases)), chances.shape[2]
        signals, windows = _take(self.signals, cases), self.windows[cases]
        flat = chances.reshape(len(cases), -1)
        best, best_column = np.divmod(flat.argmax(axis=1), width)
        picked, first = np.divmod(posterior.sample(flat), width)
        drawn = table.effects[each[:, None], picked]
        lead = (table.effects[each, best] ** 2 * signals.precision[each, :, best_column]).argmax(1)
        columns, amount = np.zeros((2, len(cases), 2, p.DRAWS))
        columns[:, 0], amount[:, 0] = first, posterior.amounts(signals, table, picked, first)
        for index in np.unique(lead).tolist():
            own = np.flatnonzero(lead == index)
            effect = drawn[own, :, index]
            usual = np.abs(table.effects[own, best[own], index]) * table.usual[own, best[own]]
            bent, *bend = self._bends(index, cases[own], best_column[own], usual)
            bent = (bent & (effect != 0))[:, None]
            columns[own] = np.where(bent, bend[0], columns[own])
            amount[own] = np.where(bent, bend[1] / (effect + 1e-9)[:, None], amount[own])
        place, power = np.divmod(columns.astype(int), SHAPES)
        # With no meter the signals are logarithms, which overstate a large loss.
        logged = np.isin(np.array(self.batch.keys)[lead], (TDH, UNMETERED_POWER))
        draws = Draws(
            self.batch.begun[windows[:, None, None], place],
            power.astype(np.int8),
            amount,
            table.curl[each[:, None], picked] - logged[:, None] * (_CAUSE[picked] == "pump") / 2,
            (1 + p.SIZE_BIAS * NORMALS[2]) * self.under_duty[cases, None] ** _LEAKS[picked],
        )
        now = self.batch.months[windows, self.places[cases]]
        sizes = np.sort(draws.size(now[:, None, None]))[:, _TAILS].clip(0).round(2).tolist()
        faults = (chances.sum(axis=2) @ _BY_FAULT).argmax(axis=1).tolist()
        real, by_fault, keys = (totals @ _REAL).tolist(), totals @ _BY_FAULT, self.batch.keys
        place, power = np.divmod(best_column, SHAPES)
        grown = (((now - self.batch.begun[windows, place]) / p.SHAPE_MONTHS) ** power)[:, None]
        move, _, precision = (part[each, :, best_column] for part in signals)
        moves = np.stack([move * grown, grown / np.sqrt(precision)], axis=2).tolist()
        for case, effects in enumerate(drawn.mean(axis=1).tolist()):
            # The piping can take more than the whole head again, but a pump cannot lose that.
            most = 100.0 if FAULTS[faults[case]].cause == "pump" else math.inf
            low, size, high = (min(value, most) for value in sizes[case])
            yield Change(
                FAULTS[faults[case]],
                real[case],
                by_fault[case],
                low,
                size,
                high,
                draws=_take(draws, case),
                signal=keys[lead[case]],
                effects=dict(zip(keys, effects, strict=True)),
                moves=dict(zip(keys, moves[case], strict=True)),
            )

    def _bends(
        self, index: int, cases: Array, first: Array, usual: Array
    ) -> tuple[Array, Array, Array]:
        """Which draws bend, and for those the columns and amounts of both parts, in one signal."""
        each, windows, places = np.arange(len(cases)), self.windows[cases], self.places[cases]
        whitened, sums = self.batch.whitened[index], _take(self.sums[index], cases)
        left, taken = likelihood.given(whitened, sums, windows, places, first)
        after = likelihood.evidence(left, self.batch.keys[index])
        size, _, precision = (part[cases, index, first] for part in self.signals)
        other = np.arange(self.exposure.shape[1]) // SHAPES != first[:, None] // SHAPES
        spread = np.maximum(usual, np.abs(size))
        bent, second, amount = posterior.bends(after, self.exposure[cases] * other, spread)
        overlap = (taken * after.kernel_shares).sum(axis=1)[each[:, None], second]
        base = size[:, None] + NORMALS[0] / np.sqrt(precision)[:, None] - overlap * amount
        columns = np.stack([first[:, None] + 0 * second, second], axis=1)
        order = columns.argsort(axis=1)
        parts = (
            np.take_along_axis(each, order, 1) for each in (columns, np.stack([base, amount], 1))
        )
        return bent, next(parts), next(parts)
