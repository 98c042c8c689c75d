"""Each pump's pipe system. A save adds a row, so that the earlier ones are kept."""

import sqlalchemy as sa

from monitor.store import pumps, tables


def get_definition(connection: sa.Connection, pump_id: int) -> str:
    """The newest definition; empty if the pump has none, or it was removed."""
    c = tables.systems.c
    newest = sa.select(c.definition).where(c.pump_id == pump_id).order_by(c.id.desc()).limit(1)
    return connection.scalar(newest) or ""


def save_definition(connection: sa.Connection, pump_id: int, definition: str) -> None:
    if definition != get_definition(connection, pump_id):
        connection.execute(tables.systems.insert(), {"pump_id": pump_id, "definition": definition})
        pumps.touch(connection, [pump_id])
