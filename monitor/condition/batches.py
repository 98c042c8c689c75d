"""Logs in batches: large enough to be weighed quickly, and small enough to bound the memory."""

from collections.abc import Iterable, Iterator

from monitor.records import PumpLog

_LEAST_READINGS = 36  # a shorter log takes about as much memory as one of this length


def batches(logs: Iterable[PumpLog], most_readings: int) -> Iterator[list[PumpLog]]:
    """In their order. A log that is longer than the limit stands alone."""
    batch: list[PumpLog] = []
    held = 0
    for log in logs:
        count = max(len(log.readings["time"]), _LEAST_READINGS)
        if batch and held + count > most_readings:
            yield batch
            batch, held = [], 0
        batch.append(log)
        held += count
    if batch:
        yield batch
