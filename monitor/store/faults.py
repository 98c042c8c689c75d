"""A database's errors, in plain words."""

from monitor.errors import MonitorError

_BUSY = (
    "{name} is busy: another program is writing to it, perhaps a large import. "
    "Nothing was saved. Try again in a minute."
)
_READ_ONLY = "{name} is read-only. Nothing was saved. Get leave to write to it and its folder."
_FULL = "The disk that holds {name} is full. Nothing was saved. Free some space and try again."
_DAMAGED = "{name} is damaged. Keep it, and put back a backup with `tdh restore`."

# By SQLite's primary result code, and by PostgreSQL's SQLSTATE.
_MESSAGES: dict[int | str, str] = {
    3: _READ_ONLY,
    5: _BUSY,
    6: _BUSY,
    8: _READ_ONLY,
    10: "The disk that holds {name} failed or is full. Nothing was saved. Check it and try again.",
    11: _DAMAGED,
    13: _FULL,
    14: "{name} cannot be opened. Check that its folder exists and that you may write there.",
    26: "{name} is not a database. Name another file with --db, or put back a backup.",
    "55P03": _BUSY,
    "25006": _READ_ONLY,
    "42501": _READ_ONLY,
    "53100": _FULL,
    "XX001": _DAMAGED,
}


def plain_error(cause: BaseException, name: str) -> MonitorError:
    code = getattr(cause, "sqlite_errorcode", 0) & 0xFF or getattr(cause, "sqlstate", "")
    if code in _MESSAGES:
        return MonitorError(_MESSAGES[code].format(name=name))
    detail = str(cause).partition("\n")[0]
    return MonitorError(f"{name} could not be used: {detail}. Check the database and try again.")
