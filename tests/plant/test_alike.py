import tracemalloc
from datetime import date, datetime

import pytest

from monitor import Curve, CurvePoint, MonitorError, Pump, Setup
from monitor.plant.traced_curves import save_traced, traced
from tests.store.plants import dump, reading

POINTS = [CurvePoint(0, 40), CurvePoint(0.02, 32), CurvePoint(0.03, 22)]
PICTURE = (bytes(range(256)), "its marks")


@pytest.fixture
def plant(plant):
    first = Pump("P-1", site="Nord", rated_speed_rpm=3000, note="Noisy", walk_order=1)
    plant.add_pump(first, setup=Setup(elevation_m=0.5, suction_calibrated=date(2020, 1, 1)))
    save_traced(plant, Curve("P-1", POINTS), *PICTURE)
    plant.log(reading())
    return plant


def test_a_curve_given_to_a_slower_pump_is_scaled_and_brings_its_picture(plant):
    plant.add_pump(Pump("P-2", rated_speed_rpm=1500))
    plant.set_curve(Curve("P-2", POINTS[1:], since=datetime(2020, 1, 1)))
    plant.copy_curve("P-1", ["p-2"])
    assert plant.curve_value("P-2", 0.01).head_m == pytest.approx(32 / 4)
    [curve] = plant.pump_log("P-2").curves
    assert (curve.since, traced(plant, curve)) == (datetime(2020, 1, 1), PICTURE)
    assert plant.changes("P-2")[0].why == "Copied from P-1"


def test_one_unknown_tag_gives_the_curve_to_none(plant):
    plant.add_pump(Pump("P-2"))
    with pytest.raises(MonitorError, match="P-9"):
        plant.copy_curve("P-1", ["P-2", "P-9"])
    with pytest.raises(MonitorError, match="P-2 has no curve"):
        plant.copy_curve("P-2", ["P-1"])


def test_a_copy_has_what_belongs_to_the_model_and_not_to_the_machine(plant):
    plant.copy_pump("P-1", "P-2")
    log = plant.pump_log("P-2")
    assert log.pump == Pump("P-2", site="Nord", rated_speed_rpm=3000)
    assert list(log.setups) == [Setup(elevation_m=0.5)]
    assert (list(log.curves[0].points), len(log.readings["time"])) == (POINTS, 0)
    with pytest.raises(MonitorError, match="already a pump"):
        plant.copy_pump("P-1", "p-2")


def test_the_picture_comes_back_from_a_backup(plant, tmp_path):
    backup = plant.backup(tmp_path / "backup.db").path
    save_traced(plant, Curve("P-1", POINTS[1:]), b"another", "")
    plant.restore(backup)
    assert traced(plant, plant.pump_log("P-1").curves[0]) == PICTURE


def test_a_picture_goes_with_the_last_curve_that_has_it(plant, db_target):
    def stored():
        return [bytes(row["jpeg"]) for row in dump(db_target)["pictures"]]

    plant.copy_pump("P-1", "P-2")
    save_traced(plant, Curve("P-1", POINTS), b"second", "")
    plant.void_curve("P-1")
    assert stored() == [PICTURE[0], b"second"]
    plant.set_curve(Curve("P-1", POINTS))
    plant.copy_curve("P-1", "P-2")
    assert stored() == [b"second"]

    done = plant.import_file("curves", b"flow (gpm),head (ft)\n0,90\n300,70", pump="P-3")
    save_traced(plant, plant.pump_log("P-3").curves[0], b"third", "")
    plant.undo_import(done.id)
    assert stored() == [b"second"]


def test_a_backup_and_a_restore_hold_only_a_few_pictures_at_once(plant, tmp_path):
    count, size = 60, 200_000
    curves = [Curve("P-1", POINTS, since=datetime(1960 + n, 1, 1)) for n in range(count)]
    for n, curve in enumerate(curves):
        save_traced(plant, curve, bytes([n]) * size, "")
    plant.backup(tmp_path / "loads the modules.db")
    tracemalloc.start()
    try:
        plant.restore(plant.backup(tmp_path / "backup.db").path)
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert peak < count * size
    assert traced(plant, curves[-1])[0] == bytes([count - 1]) * size
