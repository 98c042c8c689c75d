"""Copying every row from one database to another of the same revision, of either kind."""

from collections.abc import Iterator, Sequence
from datetime import date
from itertools import zip_longest
from typing import Any

import sqlalchemy as sa

from monitor.errors import MonitorError
from monitor.store.faults import plain_errors

_ROWS_A_CHUNK = 10_000


def stored_tables(connection: sa.Connection, *, passwords: bool = False) -> list[sa.Table]:
    """The tables as this database has them, whatever its revision; those referred to first."""
    found = sa.MetaData()
    found.reflect(connection)
    left_out = ("alembic_version",) if passwords else ("alembic_version", "passwords")
    return [table for table in found.sorted_tables if table.name not in left_out]


def row_count(connection: sa.Connection, table: sa.Table) -> int:
    return connection.execute(sa.select(sa.func.count()).select_from(table)).scalar_one()


def replace_rows(
    source: sa.Connection, source_name: str, target: sa.Connection, tables: Sequence[sa.Table]
) -> None:
    """Make the target's tables equal to the source's, then read both again to see that they are."""
    # Not TRUNCATE, which PostgreSQL would show to those who are in the middle of reading.
    for table in reversed(tables):
        target.execute(table.delete())
    for table in tables:
        for rows in _source_chunks(source, source_name, table):
            _insert(target, table, rows)
        originals = _source_chunks(source, source_name, table)
        if any(one != other for one, other in zip_longest(originals, _chunks(target, table))):
            raise MonitorError(
                f"The copy of the {table.name} in {source_name} differs from them. Nothing was "
                "changed. Check both disks, and try again."
            )
        _use_ids_above(target, table, _last_id(source, table))


def _source_chunks(source: sa.Connection, name: str, table: sa.Table) -> Iterator[list[Any]]:
    # Otherwise the target's transaction, which is the inner one, would take the blame.
    with plain_errors(source.engine, name):
        yield from _chunks(source, table)


def _chunks(connection: sa.Connection, table: sa.Table) -> Iterator[list[tuple[Any, ...]]]:
    query = table.select().order_by(table.c.id).limit(_ROWS_A_CHUNK)
    rows = connection.execute(query).all()
    while rows:
        yield [tuple(row) for row in rows]
        rows = connection.execute(query.where(table.c.id > rows[-1].id)).all()


def _insert(connection: sa.Connection, table: sa.Table, rows: list[tuple[Any, ...]]) -> None:
    quote = connection.dialect.identifier_preparer.quote
    into = f"{quote(table.name)} ({', '.join(quote(column.name) for column in table.columns)})"
    if connection.dialect.name == "sqlite":
        if any(isinstance(column.type, sa.Date) for column in table.columns):
            rows = [tuple(str(v) if isinstance(v, date) else v for v in row) for row in rows]
        marks = ", ".join("?" * len(table.columns))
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
