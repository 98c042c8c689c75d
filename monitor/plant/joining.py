"""Joining each flag's `work` onto its assessment."""

from collections.abc import Mapping
from dataclasses import replace
from datetime import date
from typing import TypeAlias

import sqlalchemy as sa

from monitor.condition.findings import Assessment
from monitor.store import logs, work
from monitor.work.state import FLAGGED, Case, works_on

_PUMPS_AT_ONCE = 128
# By pump id, an assessment without its work and with it. A step renews its pump's revision, and
# so its assessment: the second holds for as long as the first does.
Joined: TypeAlias = dict[int, tuple[Assessment, Assessment]]


def with_work(
    connection: sa.Connection, found: Mapping[int, Assessment], day: date, kept: Joined
) -> list[Assessment]:
    flagged = {pump_id: one for pump_id, one in found.items() if one.status in FLAGGED}
    joined = {i: pair[1] for i, one in flagged.items() if (pair := kept.get(i)) and pair[0] is one}
    if stale := [pump_id for pump_id in flagged if pump_id not in joined]:
        newest = {i: steps[-1] for i, steps in work.steps_by_pump(connection, day).items()}
        worked_on = work.pumps_with_events(connection) | set(newest)
        ids = [pump_id for pump_id in stale if pump_id in worked_on]
        loaded = (log for batch in logs.load_logs(connection, ids) for log in batch)
        for start in range(0, len(stale), _PUMPS_AT_ONCE):
            some = stale[start : start + _PUMPS_AT_ONCE]
            cases = [
                Case(flagged[i], next(loaded) if i in worked_on else None, newest.get(i))
                for i in some
            ]
            for pump_id, its_work in zip(some, works_on(cases), strict=True):
                joined[pump_id] = replace(flagged[pump_id], work=its_work)
                kept[pump_id] = flagged[pump_id], joined[pump_id]
    return [joined.get(pump_id, one) for pump_id, one in found.items()]
