"""The cases with known answers in ../shared, through the installed command."""

import os
import subprocess
import sys
from pathlib import Path

import pytest


def run(*command):
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    environment = os.environ | {"PATH": path}
    done = subprocess.run(
        [sys.executable, *command], env=environment, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.mark.parametrize("name", ["gauge", "files", "condition", "system"])
def test_reference_cases_hold(shared, name):
    held, _, total = run(
        shared / "reference" / "check.py", shared / "reference" / f"{name}.toml"
    ).split()[:3]
    assert held == total != "0"


def test_the_practice_fleet_meets_every_target(shared, tmp_path):
    tdh = ("-m", "monitor", "--db", tmp_path / "fleet.db")
    for kind in ("pumps", "curves", "readings", "events"):
        run(*tdh, "import", kind, shared / "fleet" / f"{kind}.csv")
    history = tmp_path / "history.csv"
    history.write_text(run(*tdh, "history"), "utf-8")
    scores = run(shared / "fleet" / "score.py", shared / "fleet" / "truth.csv", history)
    assert "12 of 12 targets met" in scores
