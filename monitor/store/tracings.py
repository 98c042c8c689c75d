"""The picture that a curve was traced from, with what was marked on it."""

import hashlib

import sqlalchemy as sa

from monitor.store.rows import insert_row
from monitor.store.tables import pictures, tracings


def get(connection: sa.Connection, curve_id: int) -> tuple[bytes, str] | None:
    """The JPEG and the tracing's definition."""
    query = sa.select(pictures.c.jpeg, tracings.c.definition).join_from(tracings, pictures)
    row = connection.execute(query.where(tracings.c.curve_id == curve_id)).first()
    return None if row is None else (row.jpeg, row.definition)


def put(connection: sa.Connection, curve_id: int, traced: tuple[bytes, str] | None) -> None:
    """Give the curve this picture and definition, or none."""
    connection.execute(tracings.delete().where(tracings.c.curve_id == curve_id))
    if traced is not None:
        row = {"curve_id": curve_id, "picture_id": _picture_id(connection, traced[0])}
        connection.execute(tracings.insert(), row | {"definition": traced[1]})
    drop_unused_pictures(connection)


def _picture_id(connection: sa.Connection, jpeg: bytes) -> int:
    digest = hashlib.sha256(jpeg).hexdigest()
    found = connection.scalar(sa.select(pictures.c.id).where(pictures.c.digest == digest))
    return found or insert_row(connection, pictures, {"digest": digest, "jpeg": jpeg})


def drop_unused_pictures(connection: sa.Connection) -> None:
    """A voided curve keeps its picture, as undoing an import can bring it back."""
    used = sa.select(tracings.c.picture_id)
    connection.execute(pictures.delete().where(pictures.c.id.not_in(used)))
