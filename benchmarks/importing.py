"""A million simulated readings: `tdh import` against pandas and a bare executemany."""

import sys
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.measure import TDH, Run, best_of, report, run_command

MILLION, LIMIT, LIMIT_MB = 1_000_000, 3.0, 1000
BASELINE = """
import sqlite3, sys
import pandas
frame = pandas.read_csv(sys.argv[1])
with sqlite3.connect(sys.argv[2]) as db:
    db.execute("CREATE TABLE readings (pump, time, discharge, suction, flow, sg)")
    db.execute("CREATE INDEX by_time ON readings (pump, time)")
    rows = zip(*(frame[name].tolist() for name in frame))
    db.executemany("INSERT INTO readings VALUES (?, ?, ?, ?, ?, ?)", rows)
"""


def write_log(path: Path, rows: int, pumps: int, decimals: int, date_format: str) -> None:
    """Each pump's readings, in time order, at times that seldom repeat."""
    random = np.random.default_rng(1)
    each = rows // pumps
    minutes = np.sort(random.integers(0, 5 * 525_600, (pumps, each)), axis=1).ravel()
    times = pd.Timestamp("2019-01-01") + pd.to_timedelta(minutes, unit="min")
    size = pumps * each
    pd.DataFrame(
        {
            "pump": np.repeat([f"P-{number}" for number in range(pumps)], each),
            "time": times.strftime(date_format),
            "discharge (psi)": random.normal(60, 1, size).round(decimals),
            "suction (psi)": random.normal(3, 0.5, size).round(decimals),
            "flow (gpm)": random.normal(500, 10, size).round(decimals),
            "sg": 1.0,
        }
    ).to_csv(path, index=False)


def measure(folder: Path, name: str, rows: int, *shape: object) -> bool:
    log = folder / "log.csv"
    write_log(log, rows, *shape)

    def afresh(*command: object) -> Run:
        for old in folder.glob("*.db*"):
            old.unlink()
        return run_command(command)

    importing = (*TDH, "--db", folder / "plant.db", "import", "readings", log)
    baseline, first, again = best_of(
        2,
        lambda: afresh(sys.executable, "-c", BASELINE, log, folder / "bare.db"),
        lambda: afresh(*importing),
        lambda: run_command(importing),
    )
    met = report(name, first, baseline, LIMIT if rows == MILLION else None)
    report("  the same file again, which adds nothing", again, baseline)
    return met and (first.peak_mb or 0) < LIMIT_MB


def main(folder: Path) -> bool:
    folder /= "importing"
    folder.mkdir()
    rounds, historian = (1, "%Y-%m-%d %H:%M"), (6, "%m/%d/%Y %I:%M %p")
    # At 100,000 readings start-up is most of the time, so only the million is held to the limit.
    measure(folder, "import 100,000 readings of 1,000 pumps", 100_000, 1_000, *rounds)
    met = measure(folder, "import a million of 10,000 pumps", MILLION, 10_000, *rounds)
    return met & measure(folder, "import a million from a historian", MILLION, 20, *historian)
