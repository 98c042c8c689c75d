"""Databases that cannot be used get a plain message, and no message holds a password."""

import os
import sys
import tempfile
import traceback
from pathlib import Path

import pytest

from monitor import MonitorError, Plant
from monitor.store import database
from monitor.store.location import database_url
from tests.browsing import free_port
from tests.databases import PASSWORD
from tests.store.plants import connect, numbers, overwrite_page_of, reading, run_sql
from tests.store.processes import outcome_of, posix_only


@pytest.fixture
def path(tmp_path):
    with Plant(tmp_path / "plant.db") as plant:
        plant.log(reading())
    return tmp_path / "plant.db"


def test_a_file_locked_by_another_program(path, monkeypatch):
    monkeypatch.setattr(database, "WAIT_SECONDS", 0.1)
    with connect(path) as other:
        other.execute("PRAGMA locking_mode = EXCLUSIVE")
        other.execute("BEGIN EXCLUSIVE")
        with pytest.raises(MonitorError, match=r"plant.db is busy"):
            Plant(path)


def use_as_an_ordinary_user(path, writes):
    Plant(path.with_name("warm-up.db")).log(reading())  # loads modules while they can be read
    path.chmod(0o444)
    path.parent.chmod(0o555)
    if os.geteuid() == 0:
        os.setuid(65534)
    with Plant(path) as plant:
        assert numbers(plant) == [0]
        if writes:
            plant.log(reading(1))


@posix_only
def test_a_read_only_backup_can_be_read_and_writing_is_refused(path):
    with Plant(path) as plant, tempfile.TemporaryDirectory() as folder:
        for name, writes in (("read", False), ("write", True)):
            Path(folder).chmod(0o755)
            copy = Path(folder, name)
            copy.mkdir()
            told = outcome_of(use_as_an_ordinary_user, plant.backup(copy).path, writes)
            assert "is read-only. Nothing was saved" in told if writes else told == "done"


@posix_only
def test_a_plant_in_a_read_only_folder(path):
    with tempfile.TemporaryDirectory() as folder:
        copy = Path(folder, "plant.db")
        copy.write_bytes(path.read_bytes())
        assert "plant.db is read-only" in outcome_of(use_as_an_ordinary_user, copy, True)


def test_a_damaged_page(path):
    overwrite_page_of(path, "readings")
    with Plant(path) as plant, pytest.raises(MonitorError, match=r"is damaged.*tdh restore"):
        plant.status()


def test_a_file_cut_short(path):
    path.write_bytes(path.read_bytes()[:10_000])
    with pytest.raises(MonitorError, match=r"is damaged.*tdh restore"):
        Plant(path)


@pytest.mark.parametrize("name", [".", "no such folder/plant.db"])
def test_a_place_where_no_file_can_be(tmp_path, name):
    with pytest.raises(MonitorError, match="cannot be opened"):
        Plant(tmp_path / name)


@pytest.mark.parametrize("name", ["a b%20#.db", "泵.db", "me@work.db", "postgresql.db"])
def test_odd_file_names_are_taken_as_they_are(tmp_path, name):
    with Plant(tmp_path / name) as plant:
        plant.log(reading())
        assert plant.restore(plant.backup().path).contents.readings == 1
    assert {file.name for file in tmp_path.iterdir()} == {name, "backups"}


def refusal_of(address):
    with pytest.raises(MonitorError) as refusal:
        Plant(address)
    return "".join(traceback.format_exception(refusal.value))


@pytest.mark.parametrize(
    ("address", "words"),
    [
        ("postgresql://tdh:hunter2@{live}/postgres", "refused the sign-in"),
        ("postgres://tdh@{live}/postgres?password=hunter2", "refused the sign-in"),
        ("postgresql://tdh:{right}@{live}/nowhere", "does not exist"),
        ("postgresql://tdh:hunter2@{dead}/plant", "cannot be reached"),
        ("postgresql://tdh:hun/ter#2@{dead}/plant", "cannot be reached"),
        ("postgresql://tdh@{dead}/plant?password=a&hunter2=b", "option that is not understood"),
        ("postgresql://tdh:hunter2@{live}/plant?sslmode=require", "No secure connection"),
        (
            "postgresql://tdh:hunter2@{dead}/plant?connect_timeout=soon",
            "option that is not understood",
        ),
    ],
)
def test_a_server_that_cannot_be_used(postgresql_server, address, words):
    ports = {"live": postgresql_server.port, "dead": free_port()}
    places = {name: f"127.0.0.1:{port}" for name, port in ports.items()}
    told = refusal_of(address.format(right=PASSWORD, **places))
    assert words in told
    assert "hunter2" not in told and "ter#2" not in told and PASSWORD not in told


@pytest.mark.parametrize(
    "address",
    [
        "postgresql://tdh:a@hunter2@127.0.0.1/plant",
        "postgresql://127.0.0.1:1/plant?password=a@hunter2",
        "postgresql://127.0.0.1:1/plant&password=hunter2",
        "postgresql://tdh:hunter2/plant",
        "postgresql:/tdh:hunter2@127.0.0.1/plant",
        "postgresql//tdh:hunter2@127.0.0.1/plant",
        "tdh:hunter2@127.0.0.1/plant",
        "host=127.0.0.1 password=hunter2",
        "mysql://tdh:hunter2@127.0.0.1/plant",
    ],
)
def test_a_mistyped_address_is_not_repeated(address):
    with pytest.raises(MonitorError, match="not understood") as refusal:
        database_url(address)
    assert "hunter2" not in "".join(traceback.format_exception(refusal.value))


def test_a_password_with_an_encoded_at_sign():
    assert database_url("postgresql://tdh:a%40b%3F@127.0.0.1/plant").password == "a@b?"


def test_a_missing_driver_is_named(monkeypatch):
    monkeypatch.setitem(sys.modules, "psycopg", None)
    assert "[postgresql] extra" in refusal_of(f"postgresql://127.0.0.1:{free_port()}/plant")


def test_a_read_only_server(postgresql_url):
    Plant(postgresql_url).close()
    with Plant(f"{postgresql_url}?options=-c%20default_transaction_read_only%3Don") as plant:
        assert plant.tags() == []
        with pytest.raises(MonitorError, match=r"read-only. Nothing was saved"):
            plant.log(reading())


def test_a_user_who_does_not_own_the_database(postgresql_url):
    run_sql(postgresql_url, f"CREATE ROLE visitor LOGIN PASSWORD '{PASSWORD}'")
    run_sql(postgresql_url, "REVOKE CREATE ON SCHEMA public FROM PUBLIC")
    assert "the database's owner" in refusal_of(postgresql_url.replace("//tdh:", "//visitor:"))


def test_a_database_that_lacks_the_letters(postgresql_server):
    with postgresql_server.database("ENCODING 'LATIN1' TEMPLATE template0") as url:  # noqa: SIM117
        with Plant(url) as plant, pytest.raises(MonitorError, match="ENCODING 'UTF8'"):
            plant.log(reading(note="泵"))


def test_a_dropped_connection_is_made_again_or_else_reported(postgresql_url):
    drop = (
        "SELECT pg_terminate_backend(pid, 5000) FROM pg_stat_activity "
        "WHERE datname = current_database() AND pid <> pg_backend_pid()"
    )
    with Plant(postgresql_url) as plant:
        plant.log(reading(0))
        run_sql(postgresql_url, drop)
        plant.log(reading(1))
        with pytest.raises(MonitorError, match=r"connection to .* was lost"), plant._db.writing():
            run_sql(postgresql_url, drop)
        assert numbers(plant) == [0, 1]
