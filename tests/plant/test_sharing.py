"""A large plant is judged on two cores. That needs a process with no other thread."""

import json
import os
import subprocess
import sys

import pytest

from monitor import Plant

TAGS = [f"P-{number:03}" for number in range(210)]
PROGRAM = """
import json, os, sys, threading
from monitor import Plant
from monitor.plant.sharing import over_logs

db, trouble, parent = *sys.argv[1:], os.getpid()
if trouble == "thread":
    threading.Thread(target=threading.Event().wait, daemon=True).start()

def work(logs):
    if trouble == "killed" and os.getpid() != parent:
        os.kill(os.getpid(), 9)
    if trouble == "fails" and logs[0].pump.tag == "P-000":
        raise ValueError("the first pump is at fault")
    return [(log.pump.tag, os.getpid()) for log in logs]

with Plant(db) as plant, plant._db.reading() as connection:
    print(json.dumps(list(over_logs(connection, range(1, 211), work))))
"""


@pytest.fixture(scope="module")
def run(tmp_path_factory):
    db = tmp_path_factory.mktemp("sharing") / "plant.db"
    with Plant(db) as plant:
        plant.import_file("pumps", "\n".join(["pump", *TAGS]).encode())
    env = os.environ | {"OPENBLAS_NUM_THREADS": "1"}
    return lambda trouble: subprocess.run(
        [sys.executable, "-c", PROGRAM, db, trouble], capture_output=True, text=True, env=env
    )


@pytest.mark.parametrize(("trouble", "most"), [("none", 2), ("thread", 1), ("killed", 1)])
def test_every_pump_comes_back_once_and_in_order(run, trouble, most):
    tags, processes = zip(*json.loads(run(trouble).stdout), strict=True)
    cores = len(os.sched_getaffinity(0)) if sys.platform == "linux" else 1
    assert list(tags) == TAGS
    assert len(set(processes)) == min(most, cores)


def test_an_error_on_the_other_core_is_raised_once(run):
    ended = run("fails")
    assert ended.stdout == ""
    assert ended.stderr.count("ValueError: the first pump is at fault") == 1
