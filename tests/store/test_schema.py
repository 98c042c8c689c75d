import shutil
from contextlib import ExitStack, closing
from pathlib import Path

import pytest
import sqlalchemy as sa
from alembic.script import ScriptDirectory

from monitor import MonitorError, Plant
from monitor.store import schema, tables
from monitor.store.database import Database
from tests.store import processes
from tests.store.plants import dump, fill_every_table, is_postgresql, reading, run_sql
from tests.store.processes import outcome_of, posix_only

THIS = tables.SCHEMA_REVISION
NEXT = f"{int(THIS) + 1:04}"
# Like a real one, it adds a table, rebuilds one that others refer to, and rewrites rows.
NEXT_MIGRATION = f"""
import sqlalchemy as sa
from alembic import op

revision, down_revision = "{NEXT}", "{THIS}"


def upgrade():
    identity = sa.Column("id", sa.Integer, primary_key=True)
    op.create_table("spares", identity, sa.Column("name", sa.Text))
    with op.batch_alter_table("pumps", table_kwargs=dict(sqlite_autoincrement=True)) as pumps:
        pumps.add_column(sa.Column("maker", sa.Text))
        pumps.alter_column("sg", type_=sa.Double, server_default="1")
    op.execute("UPDATE readings SET sg = 1.5")
    op.execute("INSERT INTO spares (name) VALUES ('" + "x" * 2_000_000 + "')")
"""


def shape(connection):
    """Each table's columns with their types and defaults, its keys and its indexes."""
    found = sa.inspect(connection)
    return {
        table: [
            sorted(map(repr, part(table)))
            for part in (
                found.get_columns,
                found.get_foreign_keys,
                found.get_indexes,
                found.get_unique_constraints,
            )
        ]
        for table in found.get_table_names()
    }


def test_the_migrations_make_the_tables_as_declared(db_target):
    with closing(Database(db_target)) as database, database.writing() as connection:
        migrated = shape(connection)
        tables.metadata.drop_all(connection)
        assert list(shape(connection)) == ["alembic_version"]
        tables.metadata.create_all(connection)
        assert migrated == shape(connection)


def test_schema_revision_is_the_only_head_and_revisions_sort_by_age():
    scripts = ScriptDirectory(schema.MIGRATIONS)
    assert scripts.get_heads() == [tables.SCHEMA_REVISION]
    newest_first = [script.revision for script in scripts.walk_revisions()]
    assert newest_first == [f"{number:04}" for number in range(len(newest_first), 0, -1)]


@pytest.mark.parametrize(
    "content", [b"pump,time\nP-1,2026-01-01\n" * 40, b"PK\x03\x04", b"\0" * 5000]
)
def test_a_file_that_is_no_database_is_refused_and_left_alone(tmp_path, content):
    path = tmp_path / "readings.csv"
    path.write_bytes(content)
    with pytest.raises(MonitorError, match=r"readings.csv is not a database"):
        Plant(path)
    assert path.read_bytes() == content
    assert list(tmp_path.iterdir()) == [path]


@pytest.mark.parametrize("uses_alembic", [False, True])
def test_another_programs_database_is_refused_and_left_alone(db_target, uses_alembic):
    run_sql(db_target, "CREATE TABLE pumps (id integer)")
    if uses_alembic:
        run_sql(db_target, "CREATE TABLE alembic_version AS SELECT 'ae1027a6acf' AS version_num")
    before = dump(db_target)
    with pytest.raises(MonitorError, match="another program's database"):
        Plant(db_target)
    assert dump(db_target) == before


def test_a_newer_releases_database_is_neither_opened_nor_written_to(plant, db_target):
    run_sql(db_target, f"UPDATE alembic_version SET version_num = '{NEXT}'")
    with pytest.raises(MonitorError, match="newer release"):
        Plant(db_target)
    with pytest.raises(MonitorError, match=r"another release's format. Nothing was saved"):
        plant.log(reading())
    assert dump(db_target)["readings"] == []


@pytest.fixture
def migrations(tmp_path, monkeypatch):
    """The next release's migrations. `become_next_release` puts them to use."""
    folder = Path(shutil.copytree(schema.MIGRATIONS, tmp_path / "migrations"))
    (folder / "versions" / f"{NEXT}_spares.py").write_text(NEXT_MIGRATION)
    monkeypatch.setattr(schema, "MIGRATIONS", schema.MIGRATIONS)
    monkeypatch.setattr(tables, "SCHEMA_REVISION", THIS)
    monkeypatch.setenv("XDG_DATA_HOME", str(tmp_path))
    return folder


def become_next_release(migrations):
    schema.MIGRATIONS, tables.SCHEMA_REVISION = migrations, NEXT


@pytest.fixture
def old_rows(db_target):
    with Plant(db_target) as plant:
        fill_every_table(plant)
    return dump(db_target)


def upgrade(db_target, migrations, mishap=None, *arguments):
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("XDG_DATA_HOME", str(migrations.parent))
        become_next_release(migrations)
        if mishap:
            mishap(*arguments)
        Plant(db_target).close()


def backups_made(tmp_path):
    return list(tmp_path.glob("**/backups/*-before-upgrade*.db"))


def test_an_upgrade_is_backed_up_first_and_keeps_foreign_keys(
    db_target, old_rows, migrations, tmp_path
):
    become_next_release(migrations)
    with (
        closing(Database(db_target)) as database,
        pytest.raises(MonitorError, match=r"(?i)foreign key"),
        database.writing() as connection,
    ):
        connection.execute(sa.text("DELETE FROM pumps"))
    Plant(db_target).close()
    [backup] = backups_made(tmp_path)
    assert dump(backup) == old_rows
    now = dump(db_target)
    assert [pump["maker"] for pump in now["pumps"]] == [None, None]
    assert now["readings"] == [row | {"sg": 1.5} for row in old_rows["readings"]]


def test_a_new_database_needs_no_backup(db_target, migrations, tmp_path):
    upgrade(db_target, migrations)
    assert dump(db_target)["alembic_version"] == [{"version_num": NEXT}]
    assert backups_made(tmp_path) == []


def test_an_older_backup_is_upgraded_as_it_is_restored(db_target, migrations, tmp_path):
    with Plant(tmp_path / "old.db") as old:
        fill_every_table(old)
        backup = old.backup().path
    content = backup.read_bytes()
    become_next_release(migrations)
    with Plant(db_target) as plant:
        plant.restore(backup)
    assert [row["sg"] for row in dump(db_target)["readings"]] == [1.5] * 4
    assert backup.read_bytes() == content


@posix_only
def test_a_killed_upgrade_leaves_the_old_database_and_can_be_run_again(
    db_target, old_rows, migrations
):
    for statement in ("INSERT INTO spares", "UPDATE alembic_version"):
        assert (
            outcome_of(upgrade, db_target, migrations, processes.die_after, statement) == "killed"
        )
        assert dump(db_target) == old_rows
    assert outcome_of(upgrade, db_target, migrations) == "done"
    assert len(dump(db_target)["spares"]) == 1


@posix_only
def test_a_killed_first_start_leaves_an_empty_database(db_target, migrations):
    mishap = (processes.die_after, "CREATE TABLE readings")
    assert outcome_of(upgrade, db_target, migrations, *mishap) == "killed"
    assert dump(db_target) == {}
    with Plant(db_target) as plant:
        assert plant.log(reading()).ids == [1]


@posix_only
@pytest.mark.parametrize(("room", "backups"), [(40_000, 0), (1_000_000, 1)])
@pytest.mark.parametrize("db_target", ["sqlite"], indirect=True)
def test_no_room_for_the_backup_or_the_upgrade_leaves_the_old_database(
    db_target, old_rows, migrations, tmp_path, room, backups
):
    assert "is full" in outcome_of(upgrade, db_target, migrations, processes.limit_files_to, room)
    assert dump(db_target) == old_rows
    assert len(list((tmp_path / "backups").iterdir())) == backups


def test_several_programs_starting_at_once_upgrade_once(db_target, old_rows, migrations, tmp_path):
    barrier = processes.CONTEXT.Barrier(4)
    with ExitStack() as stack:
        outcomes = [
            stack.enter_context(processes.started(upgrade, db_target, migrations, barrier.wait, 60))
            for _ in range(4)
        ]
        assert [outcome() for outcome in outcomes] == ["done"] * 4
    assert len(dump(db_target)["spares"]) == 1
    assert [dump(backup) for backup in backups_made(tmp_path)] == [old_rows]
    assert is_postgresql(db_target) or run_sql(db_target, "PRAGMA integrity_check") == [("ok",)]
