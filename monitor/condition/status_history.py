"""Each pump's status on each day that it was read."""

from collections.abc import Iterator, Mapping, Sequence
from datetime import date

import numpy as np

from monitor.condition.advice.next_check import next_check
from monitor.condition.advice.status import Verdict, judge
from monitor.condition.batches import batches
from monitor.condition.findings import Cause, JudgedDay, Status
from monitor.condition.model.change_points import baselines, replacements, service_periods
from monitor.records import PumpLog

_READINGS_AT_ONCE = 5_000  # each is weighed, and holds its draws until the batch is done


def history(
    logs: Sequence[PumpLog], *, since: Mapping[str, date] | None = None
) -> list[tuple[str, date, Status, Cause]]:
    """A row for each pump and day with a reading: what `assess` gives as of that day.

    `since` gives each pump's first day, by its tag.
    """
    return [
        (tag, day, verdict.status, verdict.cause) if verdict else (tag, day, "unknown", "")
        for tag, day, verdict in daily_verdicts(logs, since)
    ]


def detailed_history(logs: Sequence[PumpLog]) -> list[JudgedDay]:
    """`history`, with the size of each flag and the kind of each next check."""
    days = []
    for tag, day, verdict in daily_verdicts(logs):
        if verdict is None:
            days.append(JudgedDay(tag, day, "unknown", "", None, None, None, ""))
            continue
        flag, check = verdict.flag, next_check(verdict)
        sizes = (
            [round(each, 2) for each in (flag.size, flag.low, flag.high)] if flag else [None] * 3
        )
        size, low, high = sizes
        kind = check.kind if check else ""
        days.append(JudgedDay(tag, day, verdict.status, verdict.cause, size, low, high, kind))
    return days


def daily_verdicts(
    logs: Sequence[PumpLog], since: Mapping[str, date] | None = None
) -> Iterator[tuple[str, date, Verdict | None]]:
    for batch in batches(logs, _READINGS_AT_ONCE):
        days: list[tuple[str, date, bool]] = []
        visited, newest = [], []
        for log in batch:
            read = np.unique(log.readings["time"].astype("datetime64[D]"))
            if since:
                read = read[read >= np.datetime64(since[log.pump.tag])]
            ends = (read + 1).astype("datetime64[s]")
            period_of, last = replacements(log).searchsorted(ends), np.full(len(read), -1)
            for number, visits in enumerate(service_periods(log)):
                if len(visits["time"]):
                    own = period_of == number
                    last[own] = visits["time"].searchsorted(ends[own]) - 1
                    visited.append((log, visits))
                    newest.append(last[own & (last >= 0)].tolist())
            days += [(log.pump.tag, *day) for day in zip(read.tolist(), last >= 0, strict=True)]
        asked = zip(baselines(visited), newest, strict=True)
        verdicts = iter(judge([(baseline, row) for baseline, rows in asked for row in rows]))
        yield from ((tag, day, next(verdicts) if judged else None) for tag, day, judged in days)
