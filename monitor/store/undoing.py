"""Taking an import back. What people have done since is kept."""

import json
from datetime import datetime
from typing import Any

import sqlalchemy as sa

from monitor.errors import MonitorError
from monitor.records import Pump, tag_key
from monitor.store import entries, tables, tracings
from monitor.store.entries import Stamp
from monitor.store.pumps import touch
from monitor.store.rows import row_of

_ENTRIES = (tables.readings, tables.events, tables.skips, tables.curves, tables.setups)
_CHANGES = tables.changes.c
_UNDONE = sa.select(tables.imports.c.id).where(tables.imports.c.undone_at.is_not(None))
_BY_A_PERSON = _CHANGES.import_id.is_(None)


def undo(connection: sa.Connection, import_id: int, kind: str, who: str) -> list[str]:
    """Returns a name for each row that stays, because someone has corrected it since."""
    _refuse_if_built_on(connection, import_id)
    stamp = Stamp(who=who, why=f"Import {import_id} was undone")
    touched = set(connection.scalars(sa.select(_CHANGES.pump_id).where(_made_by(import_id))))
    _put_back(connection, import_id)
    kept = []
    for table in _ENTRIES:
        mine = table.c.import_id == import_id
        touched |= set(connection.scalars(sa.select(table.c.pump_id).where(mine).distinct()))
        corrected = _changed_rows(table, _CHANGES.action == "corrected", _BY_A_PERSON)
        stays = mine & ~table.c.voided & table.c.id.in_(corrected)
        query = sa.select(table.c.id, tables.pumps.c.tag).join(tables.pumps).where(stays)
        rows = connection.execute(query.order_by(table.c.id))
        kept += [f"{table.name[:-1]} {row.id} of {row.tag}" for row in rows]
        _restore_voided(connection, table, import_id, stays)
        connection.execute(table.update().where(stays).values(import_id=None))
        # Any other row that has a history keeps it, and is only voided.
        edited = table.c.id.in_(_changed_rows(table))
        for row_id in connection.scalars(sa.select(table.c.id).where(mine, edited)).all():
            entries.revise(connection, table, row_id, {"voided": True}, stamp, "voided")
        connection.execute(table.delete().where(mine, ~edited))
    tracings.drop_unused_pictures(connection)
    undone = tables.imports.update().where(tables.imports.c.id == import_id)
    connection.execute(undone, {"undone_at": datetime.now()})
    _remove_pumps(connection, import_id, clear=kind == "pumps")
    for row in connection.execute(tables.mappings.select()).all():
        if json.loads(row.choices)["import"] == import_id:
            connection.execute(tables.mappings.delete().where(tables.mappings.c.id == row.id))
    touch(connection, touched)
    return kept


def _made_by(import_id: int) -> Any:
    return _CHANGES.import_id == import_id


def _changed_rows(table: sa.Table, *conditions: Any) -> Any:
    return sa.select(_CHANGES.row_id).where(_CHANGES.table_name == table.name, *conditions)


def _refuse_if_built_on(connection: sa.Connection, import_id: int) -> None:
    for table in (*_ENTRIES, tables.pumps):
        mine: Any = table.c.id.in_(_changed_rows(table, _made_by(import_id)))
        if table is not tables.pumps:
            mine |= table.c.import_id == import_id
        later = connection.scalar(
            sa.select(sa.func.max(_CHANGES.import_id))
            .join_from(tables.changes, table, table.c.id == _CHANGES.row_id)
            .where(_CHANGES.table_name == table.name, _CHANGES.import_id > import_id, mine)
            .where(_CHANGES.import_id.not_in(_UNDONE))
        )
        if later:
            raise MonitorError(
                f"Import {later} changed what import {import_id} brought in. Undo {later} first."
            )


def _keys_changed(connection: sa.Connection, table: sa.Table, row_id: int, after: int) -> set[str]:
    query = sa.select(_CHANGES.old_values).where(
        _CHANGES.table_name == table.name, _CHANGES.row_id == row_id, _CHANGES.id > after
    )
    return {key for text in connection.scalars(query) for key in json.loads(text)}


def _restore_voided(connection: sa.Connection, table: sa.Table, import_id: int, stays: Any) -> None:
    """Bring back what the import voided, but not where a person has had the last word."""
    when = next(table.c[key] for key in ("time", "date", "since") if key in table.c)
    taken = set(map(tuple, connection.execute(sa.select(table.c.pump_id, when).where(stays))))
    of_table = _CHANGES.table_name == table.name
    last_by_people = sa.select(_CHANGES.row_id, sa.func.max(_CHANGES.id))
    last_by_people = last_by_people.where(of_table, _BY_A_PERSON, _CHANGES.action != "corrected")
    since = {row[0]: row[1] for row in connection.execute(last_by_people.group_by(_CHANGES.row_id))}
    voidings = (
        sa.select(_CHANGES.id, _CHANGES.row_id, table.c.pump_id, when)
        .join_from(tables.changes, table, table.c.id == _CHANGES.row_id)
        .where(of_table, _made_by(import_id), _CHANGES.action == "voided")
    )
    undone = [
        {"change": change, "row": row}
        for change, row, *place in connection.execute(voidings)
        if tuple(place) not in taken and since.get(row, 0) < change
    ]
    if undone:
        restore = table.update().where(table.c.id == sa.bindparam("row"))
        connection.execute(restore.values(voided=False, version=table.c.version + 1), undone)
        forget = tables.changes.delete().where(_CHANGES.id == sa.bindparam("change"))
        connection.execute(forget, undone)


def _put_back(connection: sa.Connection, import_id: int) -> None:
    """Restore the values that the import corrected, but for those that someone has set since."""
    corrections = tables.changes.select().where(_made_by(import_id), _CHANGES.action == "corrected")
    for change in connection.execute(corrections.order_by(_CHANGES.id.desc())).all():
        table = tables.metadata.tables[change.table_name]
        since = _keys_changed(connection, table, change.row_id, change.id)
        old = entries.old_values(table, change.old_values)
        _set(connection, table, change.row_id, {k: v for k, v in old.items() if k not in since})
        connection.execute(tables.changes.delete().where(_CHANGES.id == change.id))


def _set(connection: sa.Connection, table: sa.Table, row_id: int, values: dict[str, Any]) -> None:
    update = table.update().where(table.c.id == row_id)
    connection.execute(update.values(values | {"version": table.c.version + 1}))


def _remove_pumps(connection: sa.Connection, import_id: int, *, clear: bool) -> None:
    """Pumps that undone imports made go once nothing refers to them, and so do their sites."""
    pumps, sites = tables.pumps, tables.sites
    made = pumps.c.import_id.in_(_UNDONE)
    names = set(connection.scalars(sa.select(pumps.c.site).where(made)))
    unused = [
        pumps.c.id.not_in(sa.select(table.c.pump_id))
        if table is not tables.readings
        else ~sa.exists().where(table.c.pump_id == pumps.c.id)
        for table in tables.metadata.tables.values()
        if "pump_id" in table.c and table is not tables.aliases
    ]
    gone = tables.aliases.c.pump_id.in_(sa.select(pumps.c.id).where(made, *unused))
    connection.execute(tables.aliases.delete().where(gone))
    connection.execute(pumps.delete().where(made, *unused))
    kept = connection.scalars(sa.select(pumps.c.id).where(pumps.c.import_id == import_id)).all()
    for pump_id in kept if clear else ():
        since = _keys_changed(connection, pumps, pump_id, 0) | {"tag"}
        blank = {key: value for key, value in row_of(Pump("-")).items() if key not in since}
        _set(connection, pumps, pump_id, blank)
    touch(connection, kept)
    for name in names - set(connection.scalars(sa.select(pumps.c.site).distinct())):
        never_set = (sites.c.altitude_m.is_(None), sites.c.tariff_per_kwh.is_(None))
        its = sites.c.key == tag_key(name)
        connection.execute(sites.delete().where(its, sites.c.timezone == "", *never_set))
