"""Sharing the judging of a large plant between two cores."""

import os
import pickle
import signal
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import TypeVar

import sqlalchemy as sa

from monitor.records import PumpLog
from monitor.store.logs import load_logs

_Found = TypeVar("_Found")
_WORTH_SHARING = 200  # pumps: fewer are judged in under a second
_PUMPS_A_TURN = 700  # for both cores together; bounds the memory
_FIRST_SHARE = 0.54  # the larger, as it is under way while the second is still being loaded


def over_logs(
    connection: sa.Connection,
    pump_ids: Sequence[int],
    work: Callable[[list[PumpLog]], Iterable[_Found]],
) -> Iterator[_Found]:
    """All that `work` gives for these pumps' logs, in their order. It must not use the database."""

    def loaded(ids: Sequence[int]) -> list[PumpLog]:
        return [log for batch in load_logs(connection, ids) for log in batch]

    for start in range(0, len(pump_ids), _PUMPS_A_TURN):
        ids = pump_ids[start : start + _PUMPS_A_TURN]
        if len(ids) < _WORTH_SHARING or not _can_fork():
            yield from work(loaded(ids))
            continue
        middle = int(_FIRST_SHARE * len(ids))
        with _meanwhile(work, loaded(ids[:middle])) as first:
            second = list(work(loaded(ids[middle:])))
            found = first()
        yield from found + second


def _can_fork() -> bool:
    """On Linux with a core to spare. Never beside other threads, whose locks would stay shut."""
    threads = Path("/proc/self/task")
    alone = threads.is_dir() and len(list(threads.iterdir())) == 1
    return sys.platform == "linux" and alone and len(os.sched_getaffinity(0)) > 1


@contextmanager
def _meanwhile(
    work: Callable[[list[PumpLog]], Iterable[_Found]], logs: list[PumpLog]
) -> Iterator[Callable[[], list[_Found]]]:
    """Starts the work in a copy of this process, and gives a function that waits for it."""
    reading, writing = os.pipe()
    with os.fdopen(reading, "rb") as answer:
        with os.fdopen(writing, "wb") as reply:
            try:
                child = os.fork()
            except OSError:
                child = None
            if child == 0:
                try:
                    answer.close()
                    pickle.dump(list(work(logs)), reply)
                    reply.flush()
                finally:
                    os._exit(0)  # the open database and the output are the parent's to close

        def wait() -> list[_Found]:
            try:
                found: list[_Found] = pickle.load(answer)
            except (EOFError, pickle.UnpicklingError):
                return list(work(logs))  # it failed there, so let it succeed or say why here
            return found

        try:
            yield wait
        finally:
            if child:
                os.kill(child, signal.SIGKILL)
                os.waitpid(child, 0)
