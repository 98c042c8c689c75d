"""One machine under two tags: merged once stored, or matched and mended on the way in."""

import pytest

from monitor import Curve, CurvePoint, MonitorError, Pump, Setup
from monitor.plant.rounds import marks
from monitor.store import aliases
from tests.store.plants import dump, fill_every_table, numbers, reading

LOG = b"pump,time,discharge (psi),suction (psi),flow (gpm)\nPump 1,2021-01-05,40,2,%s\n"


def test_every_row_of_every_table_moves_and_the_old_tags_still_find_it(plant, db_target):
    fill_every_table(plant)
    plant.add_pump(Pump("Main", service="Cooling", note="Its own"))
    before = dump(db_target)
    remarks = plant.merge_pumps("p-1", "Main", who="Day shift")
    after = dump(db_target)
    main = next(row["id"] for row in after["pumps"] if row["tag"] == "Main")
    for table, rows in before.items():
        moved = {row["id"] for row in rows if row.get("pump_id") == 1}
        assert moved <= {row["id"] for row in after[table] if row.get("pump_id") == main}, table
    pump = plant.pump("P-1")
    assert (pump.tag, pump.service, pump.site, pump.note) == ("Main", "Cooling", "Nord", "Its own")
    assert remarks == ["Note: the two differ, and Main's stands."]
    merge = plant.changes("No. 1")[-1]
    assert (merge.action, merge.who, merge.old_values["tag"]) == ("merged", "Day shift", "P-1")
    plant.log(reading(7, pump="P-1"))
    assert (plant.tags(), numbers(plant, "Main")) == (["Main", "P-2"], [0, 1, 7])
    assert set(marks(plant)[main].tags) == {"Main", "P-1", "No. 1"}


def test_what_both_have_is_kept_once(plant):
    plant.add_pump(Pump("Pump 1"), setup=Setup(elevation_m=1, suction_k=0.3))
    plant.add_pump(Pump("P-1"), setup=Setup(elevation_m=2))
    for tag, head_m, visits in (("Pump 1", 30, (0, 1)), ("P-1", 40, (1, 2))):
        plant.set_curve(Curve(tag, [CurvePoint(0.02, head_m)]))
        for visit in visits:
            plant.log(reading(visit, pump=tag))
    remarks = plant.merge_pumps("Pump 1", "P-1")
    log = plant.pump_log("P-1")
    assert list(log.setups) == [Setup(elevation_m=2, suction_k=0.3)]
    assert [curve.points[0].head_m for curve in log.curves] == [40]
    assert (numbers(plant), len(plant.voided_readings("P-1"))) == ([0, 1, 2], 1)
    assert [remark.split()[0] for remark in remarks] == ["Elevation:", "Curve:", "Readings"]


def test_a_merge_that_fails_at_its_last_step_changes_nothing(plant, db_target, monkeypatch):
    plant.log(reading(0, pump="Pump 1"))
    plant.add_pump(Pump("P-1"))
    before = dump(db_target)
    with pytest.raises(MonitorError, match="already one pump"):
        plant.merge_pumps("p-1", "P-1")
    monkeypatch.setattr(aliases, "add", None)
    with pytest.raises(TypeError):
        plant.merge_pumps("Pump 1", "P-1")
    assert dump(db_target) == before


def test_the_old_file_adds_nothing_after_a_merge_and_can_be_undone(plant):
    plant.add_pump(Pump("P-1"))
    first = plant.import_file("readings", LOG % b"490")
    plant.merge_pumps("Pump 1", "P-1")
    again = plant.import_file("readings", LOG % b"490")
    assert (again.added, again.already_there, plant.tags()) == (0, 1, ["P-1"])
    plant.undo_import(first.id)
    assert (plant.tags(), numbers(plant)) == (["P-1"], [])
    plant.add_pump(Pump("Pump 1"))
    assert plant.pump("pump 1").tag == "Pump 1"


def test_a_match_is_remembered_once_the_file_is_imported(plant):
    plant.add_pump(Pump("P-1"))
    plant.import_file("readings", LOG % b"490", same_as={"Pump 1": "P-1"}, dry_run=True)
    assert plant.import_file("readings", LOG % b"490", dry_run=True).new_pumps == ["Pump 1"]
    plant.import_file("readings", LOG % b"490", same_as={"Pump 1": "P-1"})
    plant.import_file("readings", LOG.replace(b"01-05", b"02-05") % b"480")
    assert (plant.tags(), len(numbers(plant))) == (["P-1"], 2)
    with pytest.raises(MonitorError, match="merge them"):
        plant.import_file("readings", LOG % b"490", same_as={"P-1": "P-2"})


def test_undoing_an_import_removes_the_pump_that_it_made_with_its_other_name(plant):
    both = LOG % b"490" + b"P-1,2021-02-05,40,2,480\n"
    done = plant.import_file("readings", both, same_as={"Pump 1": "P-1"})
    assert (done.added, plant.tags()) == (2, ["P-1"])
    plant.undo_import(done.id)
    assert plant.import_file("readings", LOG % b"490").new_pumps == ["Pump 1"]


@pytest.mark.parametrize(("typed", "flow_m3s"), [("490", 0.030914), ("", float("nan"))])
def test_a_mended_cell_keeps_its_row(plant, typed, flow_m3s):
    both = LOG % b"~490" + b"Pump 1,2021-02-05,40,2,~490\n"
    mends = {("", 2, "flow (gpm)", "~490"): typed}
    done = plant.import_file("readings", both, mends=mends, skip_bad_rows=True)
    assert [problem.row for problem in done.problems] == [3]
    flows = list(plant.pump_log("Pump 1").readings["flow_m3s"])
    assert flows == pytest.approx([flow_m3s], rel=1e-4, nan_ok=True)


def test_a_renamed_pump_answers_to_its_old_tag_until_another_pump_takes_it(plant):
    plant.add_pump(Pump("Pump 1"))
    plant.edit_pump("Pump 1", tag="Well")
    assert not plant.import_file("readings", LOG % b"490").new_pumps
    assert len(plant.trend("Well")) == 1
    plant.add_pump(Pump("Pump 1"))
    assert (plant.tags(), len(plant.trend("Pump 1"))) == (["Pump 1", "Well"], 0)
