"""Start-up of `tdh head`, and how `tdh status` and `tdh history` grow with the fleet."""

import sys
from functools import partial
from pathlib import Path

from benchmarks.fleets import practice_fleet, simulated_fleet
from benchmarks.measure import TDH, best_of, report, run_command


def _python(code: str) -> partial:
    return partial(run_command, [sys.executable, "-c", code])


def _tdh(*words: object) -> partial:
    return partial(run_command, [*TDH, *words])


def main(folder: Path) -> bool:
    head = _tdh("head", "--discharge", "40 psi", "--vacuum", "10 inHg")
    met = [
        report("head / import typer, numpy", *best_of(9, head, _python("import typer, numpy")), 2)
    ]
    practice = practice_fleet(folder)
    usual, many, long = (
        simulated_fleet(folder, *size) for size in ((660, 36), (6600, 36), (660, 360))
    )
    for command, limit in (("status", 4), ("history", 12)):
        runs = best_of(3, _tdh("--db", practice, command), _python("import pandas"))
        met.append(report(f"{command}, practice fleet / import pandas", *runs, limit))
        base, *larger = best_of(2, *(_tdh("--db", db, command) for db in (usual, many, long)))
        for name, run in zip(("6,600 pumps / 660", "360 visits / 36"), larger, strict=True):
            met.append(report(f"{command}, {name}", run, base, 11))
    return all(met)
