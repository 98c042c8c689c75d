"""Kills, full disks and crowds."""

import itertools
import sqlite3
import threading
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import ExitStack, closing, contextmanager, suppress
from pathlib import Path

import pytest
import sqlalchemy as sa

from monitor import MonitorError, Plant
from monitor.store import database, imports
from tests.store import processes
from tests.store.plants import (
    connect,
    dump,
    fill_every_table,
    is_postgresql,
    numbers,
    reading,
    readings_file,
    run_sql,
)
from tests.store.processes import outcome_of, posix_only, started

# Enough to overflow SQLite's cache, so that half an import does reach the disk.
LARGE = 40_000


def log_for_ever(db_target, pipe, first):
    with Plant(db_target) as plant:
        for number in itertools.count(first):
            plant.log(reading(number), reading(number))
            pipe.send(number)


def test_what_was_reported_saved_survives_kill_9(db_target):
    reported = []
    for first in (0, 10_000, 20_000):
        ours, theirs = processes.CONTEXT.Pipe()
        with started(log_for_ever, db_target, theirs, first) as outcome:
            for _ in range(5):
                assert ours.poll(60)
                reported.append(ours.recv())
            assert outcome(kill=True) == "killed"
        while ours.poll():
            reported.append(ours.recv())
    with Plant(db_target) as plant:
        stored = numbers(plant)
    assert set(reported) <= set(stored)
    assert all(stored.count(number) == 2 for number in stored), "a save was cut in half"


def test_a_commit_waits_for_the_disk_whatever_the_servers_default(db_target):
    if is_postgresql(db_target):
        db_target += "?options=-c%20synchronous_commit%3Doff"
    with closing(database.Database(db_target)) as db, db.writing() as connection:
        if is_postgresql(db_target):
            assert connection.exec_driver_sql("SHOW synchronous_commit").scalar() == "on"
        else:
            assert connection.exec_driver_sql("PRAGMA synchronous").scalar() == 2  # FULL


def test_the_log_is_kept_short_and_is_folded_in_only_while_nobody_can_write(tmp_path):
    path, others_could_write = tmp_path / "plant.db", []
    with Plant(path) as plant, connect(path) as other:
        other.execute("PRAGMA busy_timeout = 0")

        @sa.event.listens_for(plant._db.engine, "after_cursor_execute")
        def try_to_write(_connection, _cursor, statement, *_):
            if "wal_checkpoint" in statement:
                others_could_write.append(False)
                with suppress(sqlite3.OperationalError):
                    other.executescript("BEGIN IMMEDIATE; ROLLBACK")
                    others_could_write[-1] = True

        size = path.stat().st_size
        with plant._db.writing() as connection:
            connection.exec_driver_sql("CREATE TABLE bulk AS SELECT zeroblob(6000000)")
        assert path.stat().st_size == size, "SQLite made a checkpoint of its own"
        plant.log(reading(0))
        plant.log(reading(1))
        assert others_could_write == [False]
        assert path.stat().st_size > 6_000_000 > 3 * Path(f"{path}-wal").stat().st_size


def import_with(db_target, mishap, *arguments):
    with Plant(db_target) as plant:
        mishap(*arguments)
        plant.import_file("readings", readings_file(LARGE))


@posix_only
def test_a_killed_import_leaves_nothing(plant, db_target):
    fill_every_table(plant)
    before = dump(db_target)
    for statement in ("INSERT INTO readings", "UPDATE pumps"):
        assert outcome_of(import_with, db_target, processes.die_after, statement) == "killed"
        assert dump(db_target) == before
    assert plant.import_file("readings", readings_file(100)).added == 100


def limit_pages():
    @sa.event.listens_for(sa.Engine, "begin")
    def limit(connection):
        connection.exec_driver_sql("PRAGMA max_page_count = 200")


@posix_only
@pytest.mark.parametrize("mishap", [(processes.limit_files_to, 800_000), (limit_pages,)])
def test_an_import_that_fills_the_disk_leaves_nothing(tmp_path, mishap):
    path = tmp_path / "plant.db"
    with Plant(path) as plant:
        fill_every_table(plant)
        before = dump(path)
        assert "is full. Nothing was saved" in outcome_of(import_with, path, *mishap)
        assert dump(path) == before
        assert plant.import_file("readings", readings_file(100)).added == 100


def test_an_import_that_fills_a_servers_disk_leaves_nothing(postgresql_url):
    """The disk is simulated: a trigger raises PostgreSQL's error for it at the 500th row."""
    with Plant(postgresql_url) as plant:
        run_sql(
            postgresql_url,
            "CREATE FUNCTION no_room() RETURNS trigger LANGUAGE plpgsql AS "
            "'BEGIN RAISE disk_full; END'; CREATE TRIGGER no_room BEFORE INSERT ON readings "
            "FOR EACH ROW WHEN (NEW.id = 500) EXECUTE FUNCTION no_room()",
        )
        before = dump(postgresql_url)
        with pytest.raises(MonitorError, match=r"is full. Nothing was saved"):
            plant.import_file("readings", readings_file(1000))
    assert dump(postgresql_url) == before


def work_in_a_crowd(db_target, barrier, worker):
    barrier.wait(60)
    with Plant(db_target) as plant:
        for number in range(worker * 10, worker * 10 + 10):
            plant.log(reading(number))
        plant.log(reading(999, "Shared form"), token="one form, sent by all")
        plant.import_file("readings", readings_file(40, pumps=2))


def test_eight_processes_on_a_new_database_lose_and_double_nothing(db_target):
    if is_postgresql(db_target):  # the default under which waiting for a lock is least safe
        db_target += "?options=-c%20default_transaction_isolation%3Dserializable"
    barrier = processes.CONTEXT.Barrier(8)
    with ExitStack() as stack:
        crowd = [started(work_in_a_crowd, db_target, barrier, worker) for worker in range(8)]
        outcomes = [stack.enter_context(one) for one in crowd]
        assert [outcome() for outcome in outcomes] == ["done"] * 8
    with Plant(db_target) as plant:
        assert plant.tags() == ["I-0", "I-1", "P-1", "Shared form"]
        assert numbers(plant) == list(range(80))
        assert numbers(plant, "Shared form") == [999]
        assert plant.contents().readings == 80 + 1 + 40


@contextmanager
def import_under_way(db_target, monkeypatch):
    """An import that has written its rows, and does not commit until the block ends."""
    written, may_end, add_readings = threading.Event(), threading.Event(), imports.add_readings

    def add_and_wait(*arguments, **options):
        add_readings(*arguments, **options)
        written.set()
        may_end.wait(60)

    monkeypatch.setattr(imports, "add_readings", add_and_wait)
    with Plant(db_target) as other, ThreadPoolExecutor() as pool:
        running = pool.submit(other.import_file, "readings", readings_file(500))
        assert written.wait(60)
        try:
            yield
        finally:
            may_end.set()
        assert running.result().added == 500


def test_a_save_during_an_import_waits_while_reading_goes_on(plant, db_target, monkeypatch):
    plant.log(reading(0))
    with ThreadPoolExecutor() as pool:
        with import_under_way(db_target, monkeypatch):
            saving = pool.submit(plant.log, reading(1))
            assert plant.contents().readings == 1
            assert not wait([saving], timeout=0.5).done
        saving.result()
    assert numbers(plant) == [0, 1]


def test_a_save_that_has_waited_too_long_says_why_and_can_be_repeated(db_target, monkeypatch):
    monkeypatch.setattr(database, "WAIT_SECONDS", 0.2)
    with Plant(db_target) as plant:
        with import_under_way(db_target, monkeypatch):  # noqa: SIM117
            with pytest.raises(MonitorError, match=r"busy.*large import. Nothing was saved"):
                plant.log(reading(1), token="form")
        plant.log(reading(1), token="form")
        assert numbers(plant) == [1]


def test_a_stalled_postgresql_writer_is_cut_off_and_told(postgresql_url, monkeypatch):
    with Plant(postgresql_url) as plant, closing(database.Database(postgresql_url)) as stalled:
        # Only the stalled writer gets the short limit, which a busy machine would pass unaided.
        monkeypatch.setattr(database, "STALL_SECONDS", 0.3)
        with pytest.raises(MonitorError, match=r"stalled while saving.*Nothing was saved"):  # noqa: SIM117
            with stalled.writing() as connection:
                monkeypatch.undo()
                connection.exec_driver_sql("INSERT INTO submissions (token) VALUES ('form')")
                plant.log(reading(1), token="form")
                connection.exec_driver_sql("SELECT 1")
        assert numbers(plant) == [1]


def test_a_stalled_writer_that_set_no_limit_is_cut_off_by_the_next(postgresql_url, monkeypatch):
    import psycopg

    with Plant(postgresql_url) as plant, closing(psycopg.connect(postgresql_url)) as earlier:
        earlier.execute("SELECT pg_advisory_xact_lock(2004)")  # as the first release takes it
        monkeypatch.setattr(database, "WAIT_SECONDS", 0.6)
        monkeypatch.setattr(database, "STALL_SECONDS", 0.5)
        with pytest.raises(MonitorError, match="busy"):
            plant.log(reading(1))
        plant.log(reading(1))
        assert numbers(plant) == [1]


def test_of_two_people_correcting_one_reading_the_second_is_told(plant, db_target):
    [number] = plant.log(reading()).ids
    barrier = threading.Barrier(2)

    def correct(who, flow_m3s):
        with Plant(db_target) as own:
            version = own.reading(number).version
            barrier.wait(60)
            return own.correct(number, flow_m3s=flow_m3s, who=who, version=version)

    flows = {"Ana": 0.01, "Ben": 0.02}
    with ThreadPoolExecutor() as pool:
        tries = {who: pool.submit(correct, who, flow) for who, flow in flows.items()}
    [first] = [who for who, one in tries.items() if one.exception() is None]
    [told] = [str(one.exception()) for who, one in tries.items() if who != first]
    assert f"corrected by {first} while you were looking" in told
    assert plant.reading(number).record.flow_m3s == flows[first]


@posix_only
def test_nothing_is_saved_to_a_file_that_was_deleted_or_replaced(tmp_path):
    path = tmp_path / "plant.db"
    with Plant(path) as plant:
        plant.log(reading(0))
        backup = plant.backup().path
        for file in tmp_path.glob("plant.db*"):
            file.unlink()
        with pytest.raises(MonitorError, match=r"plant.db"):
            plant.log(reading(1))
        for file in tmp_path.glob("plant.db*"):
            file.unlink()
        backup.replace(path)
        plant.log(reading(2))
    with Plant(path) as plant:
        assert numbers(plant) == [0, 2]
