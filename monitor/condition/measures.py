"""What the three signals show as of a visit: the figures that a verdict is drawn from."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from monitor.condition.changes import Change, find_change
from monitor.condition.chapters import Chapter
from monitor.condition.regression import Regression
from monitor.condition.signals import FLOW, HEAD, SUCTION, USUAL_SPEED_EFFECT, Floats, Three
from monitor.condition.windows import (
    FIRST_INFLUENCE,
    Flags,
    Habits,
    Indices,
    Window,
    allow_for_throttling,
    gather,
    screen,
)

_HABITS = Three(
    head=Habits(step=7.0, ramp_per_month=0.7, prior_visits=4, widest_swing=0),
    flow=Habits(step=12.0, ramp_per_month=1.0, prior_visits=4, widest_swing=12),
    suction=Habits(step=1.5, ramp_per_month=0.22, prior_visits=3, widest_swing=100),
)
_BATCH = 256
_REMEMBERED = 64  # visits, counted back from the newest
_METER_NOISE_PCT = 3.0


class Move(NamedTuple):
    """How far one signal fell in step with another's change."""

    fall: float
    error: float


class Measures(NamedTuple):
    changes: Three[Change]
    in_step: Floats  # see `moves`
    factors: tuple[Floats, ...]  # for each signal, of the terms in `Window.terms`
    speed_effect: float  # on flow, beyond the usual
    speed_effect_error: float
    flow_varies: float  # 0 to 1: whether the flow moves enough to show the curve's slope
    set_aside: Flags  # the newest visit first

    @property
    def per_head(self) -> float:
        """% of the pump's own baseline, for each unit of the head signal."""
        return 100 / max(self.changes.head.level, 20.0)

    def moves(self, lead: int) -> Three[Move]:
        """How far each signal fell in step with the change in one of them."""
        return Three(*map(Move._make, self.in_step[lead].tolist()))


def measure(runs: Sequence[tuple[Chapter, Indices]]) -> Iterator[Measures]:
    """The measures as of each of the given visits of each chapter, in that order."""
    batch: list[tuple[Chapter, Indices]] = []
    size = 0
    for chapter, lasts in runs:
        for start in range(0, len(lasts), _BATCH):
            batch.append((chapter, lasts[start : start + _BATCH]))
            size += len(batch[-1][1])
            if size >= _BATCH:
                yield from _measure_batch(batch)
                batch, size = [], 0
    if batch:
        yield from _measure_batch(batch)


def _measure_batch(runs: Sequence[tuple[Chapter, Indices]]) -> Iterator[Measures]:
    windows = [gather([(chapter.tracks[i], lasts) for chapter, lasts in runs]) for i in range(3)]
    windows[FLOW] = allow_for_throttling(windows[FLOW], _HABITS.flow)
    screens = {i: screen(windows[i], _HABITS[i]) for i in (FLOW, SUCTION)}
    # Meter noise alone would teach a false slope, so head is regressed on flow only as far as the
    # flow truly moves.
    flow_scatter = screens[FLOW][1] * windows[FLOW].noise[:, -1]
    varies = (1 - (_METER_NOISE_PCT / flow_scatter) ** 2).clip(0)
    windows[HEAD].spreads[:, FIRST_INFLUENCE : FIRST_INFLUENCE + 2] *= varies.clip(0.02)[:, None]
    screens[HEAD] = screen(windows[HEAD], _HABITS.head)

    newest = np.concatenate([lasts for _, lasts in runs])
    odd, set_aside = _odd_in_any(windows, [screens[i][0] for i in range(3)], newest)
    fits = [
        Regression(windows[i], windows[i].present & ~odd[i], screens[i][1], _HABITS[i].prior_visits)
        for i in range(3)
    ]
    fits[FLOW] = _without_false_speed_effect(fits[FLOW])
    scans = list(map(find_change, fits, _HABITS))
    changes = (
        map(Change._make, zip(*(scan.columns[k].tolist() for k in Change._fields), strict=True))
        for scan in scans
    )
    moves = [[fit.along(windows[i], scans[i].path) for fit in fits] for i in range(3)]
    return map(
        Measures,
        map(Three, *changes),
        np.moveaxis(np.array(moves), -1, 0),
        zip(*(scan.factors for scan in scans), strict=True),
        scans[FLOW].factors[:, FIRST_INFLUENCE].tolist(),
        scans[FLOW].factor_errors[:, FIRST_INFLUENCE].tolist(),
        varies.tolist(),
        set_aside,
    )


def _without_false_speed_effect(flow: Regression) -> Regression:
    """On a fixed system, more speed never gives less flow per unit speed.

    Where it seems to, a drive is making up for a loss, and the speed must not explain that away.
    """
    false = flow.factors[:, FIRST_INFLUENCE] + USUAL_SPEED_EFFECT < -0.5
    if not false.any():
        return flow
    flow.window.spreads[false, FIRST_INFLUENCE : FIRST_INFLUENCE + 2] /= 3
    return Regression(flow.window, flow.kept, flow.scatter, _HABITS.flow.prior_visits)


def _odd_in_any(
    windows: list[Window], odd: list[Flags], newest: Indices
) -> tuple[list[Flags], Flags]:
    """One wrong figure spoils several signals, so a visit odd in one is set aside in all."""
    ages = [(newest[:, None] - window.rows).clip(0, _REMEMBERED) for window in windows]
    by_age = np.zeros((len(newest), _REMEMBERED + 1), dtype=bool)
    for age, own in zip(ages, odd, strict=True):
        by_age[own.nonzero()[0], age[own]] = True
    by_age[:, _REMEMBERED] = False
    shared = [own | np.take_along_axis(by_age, age, 1) for age, own in zip(ages, odd, strict=True)]
    return shared, by_age[:, :_REMEMBERED]
