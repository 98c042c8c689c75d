"""The dashboard's passwords, kept as salted scrypt hashes."""

import hashlib
import hmac
import secrets
import unicodedata
from typing import Literal, TypeAlias

import sqlalchemy as sa

from monitor.store import tables

Role: TypeAlias = Literal["edit", "view"]

# N, r and p: 32 MiB for each try. A hash names its own, so these may rise in a later release.
_COST = (2**15, 8, 3)


def normalised(password: str) -> str:
    """Phones add a space after a word, and keyboards differ in how they spell an accent."""
    return unicodedata.normalize("NFKC", password).strip()


def _digest(password: str, salt: str, n: int, r: int, p: int) -> str:
    typed = normalised(password).encode(errors="replace")
    memory = 128 * r * (2 * n + p)
    return hashlib.scrypt(typed, salt=salt.encode(), n=n, r=r, p=p, maxmem=memory, dklen=32).hex()


def hashed(password: str) -> str:
    salt = secrets.token_hex(16)
    return "$".join(("scrypt", *map(str, _COST), salt, _digest(password, salt, *_COST)))


def matches(password: str, stored: str) -> bool:
    _, n, r, p, salt, digest = stored.split("$")
    return hmac.compare_digest(_digest(password, salt, int(n), int(r), int(p)), digest)


def stored_hashes(connection: sa.Connection) -> dict[Role, str]:
    c = tables.passwords.c
    rows = connection.execute(sa.select(c.role, c.hash).order_by(c.role))
    return {row.role: row.hash for row in rows}


def remove(connection: sa.Connection, role: Role) -> None:
    connection.execute(tables.passwords.delete().where(tables.passwords.c.role == role))


def save(connection: sa.Connection, role: Role, stored: str) -> None:
    remove(connection, role)
    connection.execute(tables.passwords.insert(), {"role": role, "hash": stored})
