import json
import os
import subprocess
import sys
from pathlib import Path

import pytest
from typer.testing import CliRunner

from monitor import Plant
from monitor.cli import app
from monitor.plant.safekeeping import password_hashes
from monitor.store.passwords import matches
from tests.browsing import free_port
from tests.databases import PASSWORD
from tests.store.plants import dump, fill_every_table, numbers, overwrite_page_of, reading
from tests.store.processes import posix_only

pytestmark = pytest.mark.usefixtures("cheap_hashes")


def tdh(db, *words, code=0, **options):
    result = CliRunner().invoke(app, ["--db", *map(str, (db, *words))], **options)
    assert result.exit_code == code, (result.output, result.exception)
    assert PASSWORD not in result.output
    return result


def test_back_up_check_and_restore(plant, db_target):
    plant.log(reading(0))
    made = json.loads(tdh(db_target, "backup", "--json").stdout)
    path = Path(made.pop("path"))
    assert made == {"pumps": 1, "readings": 1, "last_reading": "2020-01-01T08:00:00"}
    assert path.parent.name == "backups"
    plant.log(reading(1))
    checked = tdh(db_target, "restore", path, "--dry-run").stdout
    assert "It holds 1 pump and 1 reading, the last on 2020-01-01" in checked
    assert numbers(plant) == [0, 1]
    previous = tdh(db_target, "restore", path).stdout.strip().rpartition(" is in ")[2]
    assert numbers(plant) == [0]
    assert len(dump(previous)["readings"]) == 2


def test_a_backup_of_no_pumps_warns_of_a_mistyped_path(tmp_path):
    assert "check --db" in tdh(tmp_path / "plnat.db", "backup").stderr


@posix_only
@pytest.mark.parametrize(("answer", "code", "left"), [("n", 2, [0, 1]), ("y", 0, [0])])
def test_at_a_terminal_a_restore_asks_first(tmp_path, answer, code, left):
    with Plant(tmp_path / "plant.db") as plant:
        plant.log(reading(0))
        backup = plant.backup().path
        plant.log(reading(1))
        keyboard, terminal = os.openpty()
        os.write(keyboard, f"{answer}\n".encode())
        command = [sys.executable, "-m", "monitor", "--db", plant.location, "restore", backup]
        result = subprocess.run(command, stdin=terminal, capture_output=True, text=True)
        os.close(keyboard)
        os.close(terminal)
        assert "Replace all of" in result.stdout
        assert (result.returncode, numbers(plant)) == (code, left)


@pytest.mark.parametrize(
    "spoil",
    [
        lambda path: path.write_bytes(b"\0" * 100 + path.read_bytes()[100:]),
        lambda path: path.write_bytes(path.read_bytes()[:10_000]),
        lambda path: overwrite_page_of(path, "readings"),
    ],
)
def test_a_damaged_plant_is_restored_as_its_message_advises_and_is_kept(tmp_path, spoil):
    db = tmp_path / "plant.db"
    with Plant(db) as plant:
        fill_every_table(plant)
        backup = plant.backup().path
    spoil(db)
    damaged = db.read_bytes()
    assert "tdh restore" in tdh(db, "status", code=2).stderr
    tdh(db, "restore", __file__, code=2)
    assert db.read_bytes() == damaged
    assert "tdh password" in tdh(db, "restore", backup).stderr
    assert dump(db) == dump(backup)
    assert [kept.read_bytes() for kept in tmp_path.glob("backups/*-damaged.db")] == [damaged]


def test_move_to_postgresql_and_back(tmp_path, postgresql_url):
    with Plant(tmp_path / "a.db") as plant:
        fill_every_table(plant)
    assert "2 pumps and 3 readings" in tdh(tmp_path / "a.db", "move", postgresql_url).stdout
    tdh(postgresql_url, "move", tmp_path / "b.db")
    assert dump(tmp_path / "b.db") == dump(tmp_path / "a.db")
    assert "already holds" in tdh(tmp_path / "a.db", "move", postgresql_url, code=2).stderr


@pytest.mark.parametrize("form", ["tdh:{}@127.0.0.1:{}/plant", "127.0.0.1:{1}/plant?password={0}"])
def test_no_refusal_and_no_help_holds_a_urls_password(tmp_path, form):
    url = "postgresql://" + form.format(PASSWORD, free_port())
    for command in ("status", "backup", "password", "serve"):
        assert "cannot be reached" in tdh(url, command, code=2).stderr
    for words in (["move", url], ["move", "b.db", url], ["backup", url], ["restore", url]):
        tdh(tmp_path / "a.db", *words, code=2)
    for words in (["--help"], ["move", "--help"], ["serve", "--help"]):
        assert "Usage" in tdh(url, *words, env={"TDH_DB": url}).output


def test_passwords_are_read_from_a_pipe_and_not_repeated(plant, db_target):
    assert "too short" in tdh(db_target, "password", input="", code=2).stderr
    assert "words" not in tdh(db_target, "password", input="the crew's words\r\n").output
    tdh(db_target, "password", "--read-only", input="only looking")
    hashes = password_hashes(plant)
    assert matches("the crew's words", hashes["edit"]) and matches("only looking", hashes["view"])
    tdh(db_target, "password", "--read-only", "--remove")
    assert list(password_hashes(plant)) == ["edit"]
    tdh(db_target, "password", "--remove")
    assert not plant.has_password()
