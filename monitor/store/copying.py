"""Copying every row from one database to another of the same revision, of either kind."""

from collections.abc import Sequence
from datetime import date
from functools import partial
from typing import Any, TypeAlias

import sqlalchemy as sa

from monitor.errors import MonitorError
from monitor.store.faults import plain_errors
from monitor.store.tables import CREDENTIALS

_ROWS_A_CHUNK = 10_000
_PICTURES_A_CHUNK = 4  # each can be a few megabytes
_Columns: TypeAlias = Sequence[sa.Column[Any]]
_Rows: TypeAlias = list[Any]


def stored_tables(connection: sa.Connection, *, credentials: bool = False) -> list[sa.Table]:
    """The tables as this database has them, whatever its revision; those referred to first."""
    found = sa.MetaData()
    found.reflect(connection)
    left_out = ("alembic_version",) if credentials else ("alembic_version", *CREDENTIALS)
    return [table for table in found.sorted_tables if table.name not in left_out]


def row_count(connection: sa.Connection, table: sa.Table) -> int:
    return connection.execute(sa.select(sa.func.count()).select_from(table)).scalar_one()


def replace_rows(
    source: sa.Connection, source_name: str, target: sa.Connection, tables: Sequence[sa.Table]
) -> None:
    """Make the target's tables equal to the source's, reading each row back to see that it is."""
    # Not TRUNCATE, which PostgreSQL would show to those who are in the middle of reading.
    for table in reversed(tables):
        target.execute(table.delete())
    for table in tables:
        if not _copied_right(source, source_name, target, table):
            raise MonitorError(
                f"The copy of the {table.name} in {source_name} differs from them. Nothing was "
                "changed. Check both disks, and try again."
            )
        _use_ids_above(target, table, _last_id(source, table))


def _copied_right(
    source: sa.Connection, source_name: str, target: sa.Connection, table: sa.Table
) -> bool:
    # The target's transaction is the inner one, and would take the blame for the source's errors.
    from_source = partial(plain_errors, source.engine, source_name)
    count_filled = sa.select(*(sa.func.count(column) for column in table.columns))
    with from_source():
        filled = source.execute(count_filled).one()
    # Most of a log's columns are empty, and copying those would take most of the time.
    columns = [c for c, n in zip(table.columns, filled, strict=True) if n or c.server_default]
    last_id = 0
    while filled[0]:
        with from_source():
            rows = _rows_after(source, columns, last_id)
        if not rows:
            break
        _insert(target, columns, rows)
        if _rows_after(target, columns, last_id) != rows:
            return False
        last_id = rows[-1][0]
    return target.execute(count_filled).one() == filled


def _rows_after(connection: sa.Connection, columns: _Columns, last_id: int) -> _Rows:
    """The next rows by id, which is the first column; in values that either driver takes."""
    query = sa.select(*columns).where(columns[0] > last_id).order_by(columns[0])
    has_pictures = any(isinstance(column.type, sa.LargeBinary) for column in columns)
    query = query.limit(_PICTURES_A_CHUNK if has_pictures else _ROWS_A_CHUNK)
    with connection.execute(query) as result:
        rows: _Rows = list(result.cursor.fetchall())
    if any(isinstance(column.type, sa.Date) for column in columns):
        return [tuple(str(v) if isinstance(v, date) else v for v in row) for row in rows]
    return rows


def _insert(connection: sa.Connection, columns: _Columns, rows: _Rows) -> None:
    quote = connection.dialect.identifier_preparer.quote
    into = f"{quote(columns[0].table.name)} ({', '.join(quote(c.name) for c in columns)})"
    if connection.dialect.name == "sqlite":
        marks = ", ".join("?" * len(columns))
        connection.exec_driver_sql(f"INSERT INTO {into} VALUES ({marks})", rows)
        return
    driver: Any = connection.connection.driver_connection
    with driver.cursor() as cursor, cursor.copy(f"COPY {into} FROM STDIN") as copy:
        for row in rows:
            copy.write_row(row)


def _last_id(connection: sa.Connection, table: sa.Table) -> int:
    """The highest id ever given out, which may be of a row that is gone."""
    if connection.dialect.name == "sqlite":
        query = "SELECT seq FROM sqlite_sequence WHERE name = :table"
    else:
        query = (
            "SELECT last_value FROM pg_sequences WHERE pg_get_serial_sequence(:table, 'id') "
            "= format('%I.%I', schemaname, sequencename)"
        )
    return int(connection.scalar(sa.text(query), {"table": table.name}) or 0)


def _use_ids_above(connection: sa.Connection, table: sa.Table, last_id: int) -> None:
    """Counters only rise: PostgreSQL does not roll one back, and no id may come round again."""
    highest = connection.scalar(sa.select(sa.func.max(table.c.id))) or 0
    values = {"table": table.name, "last": max(last_id, highest)}
    if max(last_id, highest) <= _last_id(connection, table):
        return
    if connection.dialect.name == "sqlite":
        connection.execute(sa.text("DELETE FROM sqlite_sequence WHERE name = :table"), values)
        connection.execute(sa.text("INSERT INTO sqlite_sequence VALUES (:table, :last)"), values)
    else:
        query = "SELECT setval(pg_get_serial_sequence(:table, 'id'), :last)"
        connection.execute(sa.text(query), values)
