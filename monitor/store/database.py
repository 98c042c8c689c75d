"""Opening a database, and its transactions. One writer at a time; readers never wait."""

import os
import sqlite3
import time
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager
from typing import Any

import sqlalchemy as sa

from monitor.errors import MonitorError
from monitor.store import schema
from monitor.store.faults import plain_error
from monitor.store.location import database_url, display_name

WAIT_SECONDS = 30.0
_WRITER_LOCK = 0x7D4  # PostgreSQL advisory lock; any number that all writers share


class Database:
    """A plant's database, made and upgraded as it is opened."""

    def __init__(self, target: str | os.PathLike[str] | None = None) -> None:
        self.url = database_url(target)
        self.name = display_name(self.url)
        self.is_sqlite = self.url.get_backend_name() == "sqlite"
        self.engine = self._sqlite_engine() if self.is_sqlite else self._postgresql_engine()
        try:
            self._bring_up_to_date()
        except MonitorError:
            self.close()
            raise

    def close(self) -> None:
        self.engine.dispose()

    def reading(self) -> AbstractContextManager[sa.Connection]:
        """A transaction that sees the plant as it stood at one moment."""
        if self.is_sqlite:
            return self._transaction("BEGIN")
        return self._transaction("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ")

    def writing(self) -> AbstractContextManager[sa.Connection]:
        """A transaction that holds the only right to write: all of it is kept, or none."""
        if self.is_sqlite:
            return self._transaction("BEGIN IMMEDIATE")
        return self._transaction(
            f"SET LOCAL lock_timeout = {int(WAIT_SECONDS * 1000)}",
            f"SELECT pg_advisory_xact_lock({_WRITER_LOCK})",
        )

    @contextmanager
    def _transaction(self, *opening: str) -> Iterator[sa.Connection]:
        try:
            with self.engine.begin() as connection:
                for statement in opening:
                    connection.exec_driver_sql(statement)
                yield connection
        except sa.exc.DBAPIError as error:
            raise plain_error(error.orig or error, self.name) from None
        except sqlite3.Error as error:
            raise plain_error(error, self.name) from None

    def _bring_up_to_date(self) -> None:
        with self.reading() as connection:
            if schema.is_current(connection, self.name):
                return
        if self.is_sqlite:
            self._use_write_ahead_log()
        with self.writing() as connection:
            # Another process may have done it while this one waited.
            if not schema.is_current(connection, self.name):
                schema.upgrade(connection)

    def _use_write_ahead_log(self) -> None:
        """The mode stays with the file. SQLite does not wait for its turn to set it."""
        deadline = time.monotonic() + WAIT_SECONDS
        with self._transaction() as connection:
            while True:
                try:
                    connection.exec_driver_sql("PRAGMA journal_mode = WAL")
                    return
                except sa.exc.OperationalError as error:
                    busy = getattr(error.orig, "sqlite_errorname", "").startswith("SQLITE_BUSY")
                    if not busy or time.monotonic() > deadline:
                        raise
                    time.sleep(0.05)

    def _sqlite_engine(self) -> sa.Engine:
        # With no isolation level the driver leaves BEGIN to us, so DDL is transactional too.
        options = {"timeout": WAIT_SECONDS, "isolation_level": None}
        engine = sa.create_engine(self.url, connect_args=options, max_overflow=-1)

        @sa.event.listens_for(engine, "connect")
        def configure(connection: sqlite3.Connection, _: Any) -> None:
            connection.execute("PRAGMA foreign_keys = ON")
            connection.execute("PRAGMA synchronous = FULL")

        return engine

    def _postgresql_engine(self) -> sa.Engine:
        try:
            options = {"connect_timeout": 10}
            return sa.create_engine(self.url, connect_args=options, pool_pre_ping=True)
        except ImportError:
            raise MonitorError(
                'PostgreSQL needs its driver. Install it with: pip install "psycopg[binary]"'
            ) from None
