"""Which release wrote a database, and bringing it up to this one."""

import sqlalchemy as sa

from monitor.bundled import bundled
from monitor.errors import MonitorError
from monitor.store import tables


def is_current(connection: sa.Connection, name: str) -> bool:
    """False for an empty or older database. Another program's, or a newer one, is refused."""
    present = set(sa.inspect(connection).get_table_names())
    if not present:
        return False
    if not {"alembic_version", "pumps"} <= present:
        raise MonitorError(f"{name} is another program's database. Name a new file with --db.")
    revision = connection.scalar(sa.text("SELECT version_num FROM alembic_version"))
    if revision == tables.SCHEMA_REVISION:
        return True
    known = {path.name.split("_")[0] for path in (bundled("migrations") / "versions").glob("*.py")}
    if revision not in known:
        raise MonitorError(
            f"{name} was written by a newer release of TDH Monitor. Upgrade this one to open it."
        )
    return False


def upgrade(connection: sa.Connection) -> None:
    """Run the missing migrations inside the caller's transaction."""
    from alembic import command
    from alembic.config import Config

    config = Config(attributes={"connection": connection})
    config.set_main_option("script_location", str(bundled("migrations")).replace("%", "%%"))
    command.upgrade(config, "head")
