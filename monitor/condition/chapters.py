"""A pump's life in chapters, each opened by an event, and what each event does to each signal.

- fresh: the signal starts again, with a new baseline.
- repair: its trend ends, and what follows is judged against the earlier healthy visits.
- step: it may jump by any amount, and its trend and its loss so far go on.
"""

import math
from collections import defaultdict
from dataclasses import dataclass, replace
from datetime import datetime, time
from itertools import pairwise
from typing import TYPE_CHECKING, Literal, NamedTuple

import numpy as np

from monitor.condition.signals import FLOW, HEAD, SUCTION, Floats, Influence, Life, Signal, Three
from monitor.condition.visits import median
from monitor.condition.windows import FIRST_INFLUENCE, Track
from monitor.records import Setup

if TYPE_CHECKING:
    from monitor.condition.changes import Change
    from monitor.condition.verdicts import Verdict

Effect = Literal["", "step", "repair", "fresh"]

_EFFECTS: dict[str, Three[Effect]] = {
    "overhaul": Three("repair", "repair", ""),
    "impeller": Three("repair", "repair", ""),
    "recovery": Three("repair", "repair", ""),
    "cleaning": Three("", "repair", "repair"),
    "piping": Three("step", "fresh", "fresh"),
    "calibration": Three("step", "step", "step"),
    "calibration discharge": Three("step", "", ""),
    "calibration suction": Three("step", "", "step"),
    "calibration flow": Three("step", "step", ""),
    "new terms": Three("step", "step", "step"),
    "baseline": Three("", "", ""),
}
_GAUGE_FIELDS = {
    "discharge_range_pa": "calibration discharge",
    "suction_range_pa": "calibration suction",
    "flow_accuracy_pct": "calibration flow",
}
_GEOMETRY = (
    *("suction_diameter_m", "discharge_diameter_m", "elevation_m", "friction_m", "impeller_m"),
    *("friction_flow_m3s", "suction_k", "discharge_k", "suction_height_m"),
)
_MOST_OPEN_STEPS = 4
_RECOVERY_PCT = 3.0


class Turn(NamedTuple):
    """What happened before a visit. It bears on judgements from the visit `known` on."""

    known: int
    visit: int
    kinds: frozenset[str]


@dataclass(frozen=True, slots=True, kw_only=True)
class Chapter:
    life: Life
    tracks: Three[Track]
    first: int = 0  # the first visit that it judges
    curve_from: int = 0  # the first visit that still says how the pump stands to its curve
    before: "Verdict | None" = None
    gauge_suspected: bool = False  # before a repair that could not have mended a gauge
    rise_kept: bool = False  # head had risen with a piping fault, before a cleaning


def first_chapter(life: Life) -> Chapter:
    tracks = (_track(life, signal, 0) for signal in life.signals)
    return Chapter(life=life, tracks=Three(*tracks))


def _track(life: Life, signal: Signal, start: int) -> Track:
    rows = start + np.flatnonzero(~np.isnan(signal.values[start:]))
    return Track(signal, rows, life.days, life.visits["confirmed"], start)


def find_turns(life: Life) -> list[Turn]:
    """Events, new setups and curves, and recoveries that nobody logged, oldest first."""
    log, visits = life.log, life.visits
    dated = [(e.date, f"{e.event} {e.gauge * (e.event == 'calibration')}") for e in log.events]
    dated += [(curve.since, "new terms") for curve in log.curves if curve.since]
    for old, new in pairwise([Setup(), *log.setups]):
        dated += _setup_changes(old, new)
    kinds: dict[tuple[int, int], set[str]] = defaultdict(set)
    for moment, kind in dated:
        visit = int(visits["time"].searchsorted(np.datetime64(moment, "s")))
        kinds[visit, visit].add(kind.strip())
    if test := baseline_test(life):
        kinds[test[-1], test[0]].add("baseline")
    # The first flow or speed logged changes what head is compared with.
    well = np.isnan(visits["suction_pa"])
    firsts = [(visits["flow_m3s"] > 0).argmax(), visits["speed_logged"].argmax()]
    for visit in map(int, [*firsts, (well != well[0]).argmax()]):
        kinds[visit, visit].add("new terms")
    for visit in _jumps(life.signals.head.values):
        logged = {kind for near in range(visit - 1, visit + 3) for kind in kinds[near, near]}
        if not any(_EFFECTS[kind].head for kind in logged & _EFFECTS.keys()):
            kinds[visit + 2, visit].add("recovery")
    return sorted(
        Turn(known, visit, frozenset(names & _EFFECTS.keys()))
        for (known, visit), names in kinds.items()
        if 0 < known < len(life.days) and names & _EFFECTS.keys()
    )


def _setup_changes(old: Setup, new: Setup) -> list[tuple[datetime, str]]:
    days = {"discharge": new.discharge_calibrated, "suction": new.suction_calibrated}
    found = [(datetime.combine(day, time()), f"calibration {g}") for g, day in days.items() if day]
    if new.since:
        kinds = _GAUGE_FIELDS | dict.fromkeys(_GEOMETRY, "new terms")
        found += [(new.since, v) for k, v in kinds.items() if getattr(old, k) != getattr(new, k)]
    return found


def _jumps(head: Floats) -> list[int]:
    """Visits from which three heads in a row stand clear above the three before."""
    triples = head[:-2], head[1:-1], head[2:]
    lowest = np.minimum(np.minimum(*triples[:2]), triples[2])
    highest = np.maximum(np.maximum(*triples[:2]), triples[2])
    jumped = (lowest[3:] - highest[:-3] > _RECOVERY_PCT) & (np.diff(head)[2:-2] > _RECOVERY_PCT)
    return [3 + visit for visit in np.flatnonzero(jumped).tolist()]


def baseline_test(life: Life) -> list[int]:
    """The visits of the field test that was chosen as the baseline."""
    if life.log.pump.baseline is None:
        return []
    days = life.visits["time"].astype("datetime64[D]")
    return list(map(int, np.flatnonzero(days == np.datetime64(life.log.pump.baseline, "D"))))


def next_chapter(chapter: Chapter, turn: Turn, before: "Verdict") -> Chapter:
    """The chapter that a turn opens, given the verdict on the visit before it."""
    life = chapter.life
    if turn.kinds == {"recovery"} and before.cause not in ("pump", "instrument"):
        return replace(chapter, first=turn.known)
    effects = [{_EFFECTS[kind][i] for kind in turn.kinds} for i in range(3)]
    calibrated = any(kind.startswith("calibration") for kind in turn.kinds)
    if calibrated and _mends_the_gauge(chapter, turn.visit, before):
        for i in {HEAD, SUCTION if before.lead == "suction" else HEAD}:
            effects[i] = {"repair"} if "step" in effects[i] else effects[i]
    rise_kept = "cleaning" in turn.kinds and before.lead == "rise" and before.cause != "instrument"
    if rise_kept:
        effects[HEAD].add("repair")
    if "piping" in turn.kinds and before.lead == "rise":
        effects[HEAD].add("fresh")
    changes = before.measures.changes
    # Flow falls with every fault, so it was healthy only while all three signals were.
    ends = [_healthy_until(change) for change in changes]
    ends[FLOW] = min(ends)
    tracks = [
        _turned(
            life, track, effects[i], turn.visit, ends[i], changes[i], before.measures.factors[i]
        )
        for i, track in enumerate(chapter.tracks)
    ]
    if "baseline" in turn.kinds:
        tracks[HEAD] = _from_field_test(life, tracks[HEAD], baseline_test(life))
    if any("repair" in each for each in effects) and _as_expected(chapter, turn.visit, before):
        confirmed = chapter.tracks.head.confirmed | (np.arange(len(life.days)) == turn.visit)
        tracks = [replace(track, confirmed=confirmed) for track in tracks]
    repaired = "repair" in effects[HEAD]
    return Chapter(
        life=life,
        tracks=Three(*tracks),
        first=turn.known,
        curve_from=turn.visit if repaired or "new terms" in turn.kinds else chapter.curve_from,
        before=before,
        gauge_suspected=not calibrated
        and (before.cause == "instrument" if repaired else chapter.gauge_suspected),
        rise_kept=rise_kept or (chapter.rise_kept and not effects[HEAD] & {"repair", "fresh"}),
    )


def _mends_the_gauge(chapter: Chapter, visit: int, before: "Verdict") -> bool:
    """Whether the loss so far was the gauge's: suspected, or possible and now gone."""
    if before.fault is None or before.cause == "instrument":
        return before.fault is not None
    won = _jump(chapter.tracks.head, visit)
    return before.cause == "pump" and before.fault.chance < 0.97 and won > 0.6 * before.fault.size


def _as_expected(chapter: Chapter, visit: int, before: "Verdict") -> bool:
    """Whether a repair's first reading needs no second: the old fault, or back on the curve."""
    if before.fault is None:
        return False
    if before.lead == "curve" and abs(chapter.life.against_curve[visit][0]) < 5:
        return True
    change, track = (
        before.measures.changes[before.fault.signal],
        chapter.tracks[before.fault.signal],
    )
    return abs(_jump(track, visit)) < 4 * change.scatter + 2 * abs(change.rate)


def _healthy_until(change: "Change") -> float:
    return change.onset_day if change.log_odds > 0 and change.seconded else math.inf


def _jump(track: Track, visit: int) -> float:
    """The signal at a visit, less that at the three before; NaN if either is unknown."""
    earlier = track.signal.values[track.rows[track.rows < visit][-3:]]
    return float(track.signal.values[visit]) - median(earlier.tolist())


def _turned(
    life: Life,
    track: Track,
    effects: set[Effect],
    visit: int,
    healthy_until: float,
    change: "Change",
    factors: Floats,
) -> Track:
    if "fresh" in effects or {"repair", "step"} <= effects:
        return _track(life, track.signal, visit)
    if "step" in effects:
        return _stepped(track, visit, factors)
    if "repair" not in effects:
        return track
    earlier = track.rows[track.rows < visit]
    healthy = earlier[earlier < track.start]
    if not len(healthy) or change.shortfall < -2 * change.total_error:
        since = earlier[earlier >= track.start]
        healthy = since[: max(np.count_nonzero(life.days[since] <= healthy_until), 3)]
    rows = np.concatenate([healthy, track.rows[track.rows >= visit]])
    return replace(track, rows=rows, start=visit)


def _stepped(track: Track, visit: int, factors: Floats) -> Track:
    """Allow a step about as large as the jump seen. Old steps are settled at their fitted size."""
    signal, jump = track.signal, _jump(track, visit)
    spread = 30.0 if math.isnan(jump) else max(1.5 * abs(jump), float(signal.noise[visit]))
    step = Influence("step", (np.arange(len(track.days)) >= visit).astype(float), spread)
    values, influences = signal.values, [*signal.influences, step]
    steps = [i for i, influence in enumerate(influences) if influence.name == "step"]
    if len(steps) > _MOST_OPEN_STEPS:
        values = values - factors[FIRST_INFLUENCE + steps[0]] * influences.pop(steps[0]).values
    return replace(track, signal=Signal(values, signal.noise, tuple(influences)))


def _from_field_test(life: Life, track: Track, test: list[int]) -> Track:
    """Head in % of the curve that the test traced, with the test as its healthy visits."""
    signal, visits = track.signal, life.visits
    flow = np.nan_to_num(visits["flow_m3s"] / visits["speed_ratio"], nan=-1.0)
    points = [row for row in test if flow[row] > 0]
    values, noise, influences = signal.values, signal.noise.copy(), signal.influences
    if len(points) > 1 and np.ptp(flow[points]) > 0.15 * flow[points].max():
        degree = min(len(set(flow[points].tolist())) - 1, 2)
        traced = np.polynomial.Polynomial.fit(flow[points], values[points], degree)
        at = np.where(flow < 0, np.median(flow[points]), flow)
        level = traced(at.clip(flow[points].min(), flow[points].max()))
        values = 100 * values / level.clip(10)
        noise[test] = noise[test].min()
        influences = (*(each._replace(spread=0.06) for each in influences[:2]), *influences[2:])
    kept = track.rows[track.rows >= test[0]]
    return replace(track, signal=Signal(values, noise, influences), rows=kept, start=test[-1] + 1)
