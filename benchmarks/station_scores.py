"""Score the condition engine on mixed installations, with and without its next checks.

    python -m benchmarks.station_scores [--pumps 480] [--seed 100]

prints the tables in docs/condition.md.
"""

import argparse
import math
from collections import defaultdict
from statistics import fmean, median

import numpy as np

from benchmarks.installations import INSTALLATIONS, ROLES, WEEKS, stations
from benchmarks.scores import Target, percent, print_table
from monitor.condition import assess, detailed_history

# For each figure: the target on the mean of the installations, and on the worst of them.
TARGETS = {
    "Healthy readings flagged, %": ((0, 0.75), (0, 1.5)),
    "Healthy pumps ever at Act, %": ((0, 0.5), (0, 2.5)),
    "Head lost when wear is flagged, %": ((0, 4.2), (0, 6.5)),
    "At Act by 14 % lost, %": ((90, 100), (75, 100)),
    "Worn pump named, %": ((93, 100), (85, 100)),
    "Sound pump blamed, %": ((0, 0.5), (0, 2)),
    "Piping named, %": ((78, 100), (45, 100)),
    "Gauge named, %": ((65, 100), (0, 100)),
}
RANGES = Target("Ranges that hold the true loss, %", low=85)
_LARGE = {"discharge": 20, "suction": 9, "gauge": 8}


def days_by_fault(fleet):
    """For each fault, each pump's days as (true size, what was said)."""
    said, found = iter(detailed_history([each.log for each in fleet])), defaultdict(list)
    for each in fleet:
        found[each.fault].append([(size, next(said)) for size in each.size.tolist()])
    return found


def _flagged(day, cause=None):
    return day.status in ("watch", "act") and cause in (None, day.cause)


def wear_at_flag(pumps):
    return median(next((s for s, d in log if s and _flagged(d)), math.inf) for log in pumps["wear"])


def false_flags(pumps):
    return percent(_flagged(day) for log in pumps["healthy"] for _, day in log)


def figures(pumps):
    """In the order of `TARGETS`."""

    def days(*faults, least):
        return [
            day for fault in faults for log in pumps[fault] for size, day in log if size >= least
        ]

    def named(fault):
        cause = fault.replace("gauge", "instrument")
        return [_flagged(day, cause) for day in days(fault, least=_LARGE[fault])]

    reached = (next((day for size, day in log if size >= 14), None) for log in pumps["wear"])
    return [
        false_flags(pumps),
        percent(any(day.status == "act" for _, day in log) for log in pumps["healthy"]),
        wear_at_flag(pumps),
        percent(day.status == "act" for day in reached if day),
        percent(_flagged(day, "pump") for day in days("wear", "damage", least=7)),
        percent(_flagged(day, "pump") for day in days("discharge", "suction", least=1e-9)),
        percent(named("discharge") + named("suction")),
        percent(named("gauge")),
    ]


def ranges_held(pumps):
    return [
        day.head_lost_low_pct <= size <= day.head_lost_high_pct
        for log in pumps["wear"] + pumps["damage"]
        for size, day in log
        if size and _flagged(day, "pump")
    ]


def summary(rows):
    """The mean and the worst of each figure, and how many of their targets are missed."""
    columns = list(zip(zip(*rows, strict=True), TARGETS.values(), strict=True))
    means = [fmean(values) for values, _ in columns]
    worst = [min(values) if of_mean[0] else max(values) for values, (of_mean, _) in columns]
    missed = sum(
        not low <= value <= high
        for *values, targets in zip(means, worst, TARGETS.values(), strict=True)
        for value, (low, high) in zip(values, targets, strict=True)
    )
    return means, worst, missed


def with_next_checks(fleet):
    """What each pump's log becomes if every repeat, shut-off test and earlier visit is done."""
    chosen = [each.routine.copy().reshape(-1, len(ROLES)) for each in fleet]
    for week in range(len(chosen[0])):
        waiting = [number for number, own in enumerate(chosen) if own[week, 0]]
        while waiting:
            logs = [fleet[n].logged(np.flatnonzero(chosen[n][: week + 1])).log for n in waiting]
            last = max(log.readings["time"][-1] for log in logs).item().date()
            asked, waiting = zip(waiting, assess(logs, as_of=last, system="us"), strict=True), []
            for number, found in asked:
                kind = found.next_check.kind if found.next_check else ""
                if kind == "sooner" and (week + 1) % WEEKS:
                    chosen[number][week + 1, 0] = True
                elif kind in ROLES and not chosen[number][week, ROLES.index(kind)]:
                    chosen[number][week, ROLES.index(kind)] = True
                    waiting.append(number)
    return [own.ravel() for own in chosen]


def technician_figures(fleet):
    """Wear when flagged, and false flags, each without and with the checks; and checks a year."""
    chosen = with_next_checks(fleet)
    routine = days_by_fault([each.logged(each.routine) for each in fleet])
    checked = days_by_fault([each.logged(own) for each, own in zip(fleet, chosen, strict=True)])
    # False flags are counted on the monthly days in both, so that like is set against like.
    monthly = {(day.pump, day.date) for log in routine["healthy"] for _, day in log}
    checked["healthy"] = [
        [(size, day) for size, day in log if (day.pump, day.date) in monthly]
        for log in checked["healthy"]
    ]
    extra = fmean(
        (own.sum() - each.routine.sum()) / (len(own) / len(ROLES) / WEEKS / 12)
        for each, own in zip(fleet, chosen, strict=True)
        if each.every.fault == "healthy"
    )
    return [*map(wear_at_flag, (routine, checked)), *map(false_flags, (routine, checked)), extra]


def _cells(values):
    return [f"{value:.{2 if value < 4 else 1}f}" for value in values]


def main():
    parser = argparse.ArgumentParser(description="Score the engine on mixed installations.")
    parser.add_argument("--pumps", type=int, default=480, help="of each installation")
    parser.add_argument("--seed", type=int, default=100)
    given = parser.parse_args()
    fleets = {name: stations(name, given.pumps, seed=given.seed) for name in INSTALLATIONS}
    rows, held = {}, []
    for name, fleet in fleets.items():
        pumps = days_by_fault([each.logged(each.routine) for each in fleet])
        rows[name] = figures(pumps)
        held += ranges_held(pumps)
    means, worst, missed = summary(list(rows.values()))
    rows |= {"Mean": means, "Worst": worst}
    print_table(["Installation", *TARGETS], [[name, *_cells(row)] for name, row in rows.items()])
    met = 2 * len(TARGETS) - missed - (not RANGES.met(percent(held)))
    print(f"{RANGES.label}: {percent(held):.0f}. Targets met: {met} of {2 * len(TARGETS)}.\n")

    chosen = [
        [e for e in fleet if e.every.fault in ("healthy", "wear")] for fleet in fleets.values()
    ]
    means = np.mean([technician_figures(fleet[: given.pumps // 2]) for fleet in chosen], axis=0)
    titles = (
        "Wear when flagged, %",
        "With checks",
        "False flags, %",
        "With checks",
        "Checks a year",
    )
    print_table(titles, [_cells(means)])


if __name__ == "__main__":
    main()
