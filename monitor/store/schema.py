"""Which release wrote a database, and bringing it up to this one."""

import re
import threading

import sqlalchemy as sa

from monitor.bundled import bundled
from monitor.errors import MonitorError
from monitor.store import tables

MIGRATIONS = bundled("migrations")
# Alembic keeps the migration in hand in module globals.
_ONE_AT_A_TIME = threading.Lock()


def stamped_revision(connection: sa.Connection) -> str:
    return str(connection.exec_driver_sql("SELECT version_num FROM alembic_version").scalar())


def revision_of(connection: sa.Connection, name: str) -> str | None:
    """None for an empty database. Another program's, or a newer release's, is refused."""
    present = set(sa.inspect(connection).get_table_names())
    if not present:
        return None
    revision = stamped_revision(connection) if {"alembic_version", "pumps"} <= present else ""
    if not re.fullmatch(r"\d{4}", revision):
        raise MonitorError(f"{name} is another program's database. Name one of TDH Monitor's.")
    if revision > tables.SCHEMA_REVISION:
        raise MonitorError(
            f"{name} was written by a newer release of TDH Monitor. Upgrade this one to open it."
        )
    return revision


def upgrade(connection: sa.Connection, revision: str) -> None:
    """Run the missing migrations up to `revision`, inside the caller's transaction."""
    from alembic import command
    from alembic.config import Config

    config = Config(attributes={"connection": connection})
    config.set_main_option("script_location", str(MIGRATIONS).replace("%", "%%"))
    with _ONE_AT_A_TIME:
        command.upgrade(config, revision)
