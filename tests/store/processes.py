"""Running a function in a process of its own, which may be killed or run out of disk."""

import multiprocessing
import os
import signal
from contextlib import contextmanager

import pytest
import sqlalchemy as sa

from monitor import MonitorError

posix_only = pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals and limits")

if os.name == "posix":
    # Forked from a process that has imported these, each starts at once.
    CONTEXT = multiprocessing.get_context("forkserver")
    CONTEXT.set_forkserver_preload(
        ["monitor.plant", "monitor.plant.importing", "alembic.command", "psycopg", "pytest"]
        + [f"sqlalchemy.dialects.{name}" for name in ("sqlite", "postgresql")]
    )
else:
    CONTEXT = multiprocessing.get_context("spawn")


def _report(pipe, function, arguments):
    try:
        function(*arguments)
        pipe.send("done")
    except MonitorError as error:
        pipe.send(str(error))


@contextmanager
def started(function, *arguments):
    """Gives a function that waits for the outcome: "done", "killed", "crashed" or a refusal."""
    ours, theirs = CONTEXT.Pipe()
    process = CONTEXT.Process(target=_report, args=(theirs, function, arguments))
    process.start()

    def outcome(*, kill=False):
        if kill:
            process.kill()
        process.join(120)
        if process.exitcode == 0:
            return ours.recv()
        return "crashed" if process.exitcode in (1, None) else "killed"

    try:
        yield outcome
    finally:
        process.kill()
        process.join()


def outcome_of(function, *arguments):
    with started(function, *arguments) as outcome:
        return outcome()


def die_after(words, times=1):
    """`kill -9` this process once so many SQL statements with these words in them have run."""
    seen = []

    @sa.event.listens_for(sa.Engine, "after_cursor_execute")
    def count(_connection, _cursor, statement, *_):
        if words in statement:
            seen.append(statement)
            if len(seen) == times:
                os.kill(os.getpid(), signal.SIGKILL)


def limit_files_to(size):
    """From now on, this process's writes fail past this size, as they would on a full disk."""
    import resource

    resource.setrlimit(resource.RLIMIT_FSIZE, (size, size))
