"""Where a plant's database is, and how to name it without its password."""

import os
from pathlib import Path

import sqlalchemy as sa

from monitor.errors import MonitorError


def data_folder() -> Path:
    from platformdirs import user_data_path

    return user_data_path("tdh-monitor", appauthor=False)


def database_url(target: str | os.PathLike[str] | None) -> sa.URL:
    """The URL for a path or URL; with neither, for `TDH_DB` or the user's data folder."""
    text = os.fspath(target or os.environ.get("TDH_DB") or "")
    if not text:
        folder = data_folder()
        try:
            folder.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise MonitorError(
                f"The data folder {folder} cannot be made: {error.strerror}. "
                "Name another place with --db."
            ) from None
        text = os.fspath(folder / "plant.db")
    if "://" in text:
        try:
            url = sa.make_url(text)
        except (sa.exc.ArgumentError, ValueError):
            url = sa.URL.create("unreadable")
        if url.get_backend_name() in ("postgresql", "postgres"):
            return url.set(drivername="postgresql+psycopg")
        if url.get_backend_name() != "sqlite" or not url.database:
            raise MonitorError(
                "The database address is not understood. Give a file's path, or "
                "postgresql://user:password@host/name."
            )
        text = url.database
    return sa.URL.create("sqlite", database=os.fspath(Path(text).expanduser().resolve()))


def display_name(url: sa.URL) -> str:
    if url.get_backend_name() == "sqlite":
        return str(url.database)
    port = f":{url.port}" if url.port else ""
    return f"postgresql://{url.host or ''}{port}/{url.database or ''}"
