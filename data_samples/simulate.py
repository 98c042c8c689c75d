"""Writes the simulated sample plant in `plant/`: `python data_samples/simulate.py`.

Each pump runs where its own curve meets its system's, and is read on noisy, rounded dials.
The figures are in US units, as the files are.
"""

import csv
import math
import random
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from datetime import datetime, timedelta
from pathlib import Path

SEED = 7
MONTHS = 36
FIRST_ROUND = datetime(2023, 1, 10, 8)
RATED_RPM = 1780
PSI_PER_FT = 0.433094
INHG_PER_PSI = 2.03602
Fault = Callable[[int], float]  # its size in a given month


def ramp(start: int, size: float, end: int = MONTHS - 1) -> Fault:
    """Grows evenly from `start` to `size` at `end`, and is mended after that."""
    return lambda month: size * max(month - start, 0) / (end - start) * (month <= end)


def none(_: int) -> float:
    return 0.0


@dataclass(frozen=True)
class Story:
    tag: str
    site: str
    service: str
    story: str
    gpm: float
    head_ft: float
    suction_ft: float  # negative on a lift; for a well, minus the depth to water
    wear: Fault = none  # share of head lost
    scale: Fault = none  # added discharge loss, as a share of duty head
    clog_ft: Fault = none
    drift: Fault = none  # share by which the discharge gauge reads low
    sg: float = 1.0
    fahrenheit: float | None = None
    variable_speed: bool = False
    well: bool = False
    flow_meter: bool = True
    curve: bool = True
    power_meter: bool = False
    rounds: int = MONTHS


RIVER, HILL, WORKS = "Riverside intake", "Hilltop booster", "Treatment works"
STORIES = (
    Story("P-101", RIVER, "Raw water 1", "sound", 900, 140, -7, power_meter=True),
    Story("P-102", RIVER, "Raw water 2", "worn", 900, 140, -7, ramp(12, 0.125), power_meter=True),
    Story("P-103", RIVER, "Raw water 3", "overhauled", 650, 130, -6, ramp(6, 0.11, end=25)),
    Story("P-104", RIVER, "Screen wash", "clogged strainer", 300, 110, -5, clog_ft=ramp(26, 7)),
    Story("P-201", HILL, "High zone", "scaled main", 500, 190, 25, scale=ramp(16, 0.2)),
    Story("P-202", HILL, "Low zone", "drifting gauge", 420, 150, 22, drift=ramp(20, 0.08)),
    Story("P-203", HILL, "Booster", "variable speed", 750, 170, 30, variable_speed=True),
    Story("W-1", HILL, "Well", "well, in early wear", 350, 260, -120, ramp(20, 0.065), well=True),
    Story("P-301", WORKS, "Brine transfer", "brine", 120, 90, 8, sg=1.2),
    Story("P-302", WORKS, "Backwash", "no flow meter", 1100, 75, 6, flow_meter=False, rounds=34),
    Story("P-303", WORKS, "Service water", "no curve", 200, 120, 10, curve=False, rounds=35),
    Story("P-304", WORKS, "Hot water return", "near cavitation", 260, 100, -5, fahrenheit=180),
)


def curve_head_ft(pump: Story, share: float, speed: float = 1.0) -> float:
    """The maker's head at a share of design flow."""
    return pump.head_ft * (1.25 * speed**2 - 0.25 * share**2)


def efficiency(share: float) -> float:
    return 0.78 * share * (2 - share)


def duty(pump: Story, month: int, strength: float, speed: float, suction_ft: float) -> float:
    """The share of design flow at which the pump's head meets its system's."""
    static = 0.5 * pump.head_ft + pump.suction_ft - suction_ft
    resistance = pump.head_ft * (0.5 + pump.scale(month)) + pump.clog_ft(month)
    spare = strength * curve_head_ft(pump, 0, speed) - static
    return math.sqrt(spare / (resistance + 0.25 * strength * pump.head_ft))


def readings(pump: Story, place: int, dice: random.Random) -> Iterator[dict[str, object]]:
    def dial(value: float, noise: float, step: float) -> float:
        return round(round(dice.gauss(value, noise) / step) * step, 2)

    build = dice.gauss(1, 0.01)
    for month in range(pump.rounds):
        speed = dice.uniform(0.82, 1) if pump.variable_speed else 1.0
        level_ft = pump.suction_ft + (3 if pump.well else 0.8) * math.sin(month * math.pi / 6)
        strength = build * (1 - pump.wear(month))
        share = duty(pump, month, strength, speed, level_ft)
        head_ft = strength * curve_head_ft(pump, share, speed)
        suction_ft = level_ft - pump.clog_ft(month) * share**2
        psi_per_ft = PSI_PER_FT * (0.9713 if pump.fahrenheit else pump.sg)
        discharge = (head_ft + suction_ft - (not pump.well)) * psi_per_ft * (1 - pump.drift(month))
        time = FIRST_ROUND + timedelta(days=round(30.4 * month), minutes=20 * place)
        row: dict[str, object] = {"pump": pump.tag, "time": f"{time:%Y-%m-%d %H:%M}"}
        row["discharge (psi)"] = dial(discharge, 0.006 * discharge, 0.5)
        if pump.well:
            row["water_level (ft)"] = dial(-suction_ft, 0.3, 0.5)
        elif pump.suction_ft < 0:
            row["vacuum (inHg)"] = dial(-suction_ft * psi_per_ft * INHG_PER_PSI, 0.2, 0.5)
        else:
            row["suction (psi)"] = dial(suction_ft * psi_per_ft, 0.15, 0.2)
        gpm = share * pump.gpm
        if pump.flow_meter:
            row["flow (gpm)"] = dial(gpm, 0.008 * gpm, 1)
        if pump.variable_speed:
            row["speed (rpm)"] = dial(speed * RATED_RPM, 2, 1)
        if pump.power_meter:
            water_kw = gpm * curve_head_ft(pump, share) / 5308
            row["power (kW)"] = dial(water_kw / efficiency(share), 0.2, 0.1)
        row["sg"] = dial(pump.sg, 0.003, 0.005) if pump.sg != 1 else None
        row["temperature (F)"] = pump.fahrenheit and dial(pump.fahrenheit, 1.5, 1)
        yield row


def pump_row(pump: Story, place: int) -> dict[str, object]:
    return {
        "pump": pump.tag,
        "site": pump.site,
        "service": pump.service,
        "rated_speed (rpm)": RATED_RPM,
        "elevation (ft)": None if pump.well else 1,
        "liquid": "brine" if pump.sg != 1 else None,
        "sg": pump.sg if pump.sg != 1 else None,
        "walk_order": place + 1,
        "overhaul_cost": round(2500 + pump.gpm * 4, -2),
        "note": f"Simulated: {pump.story}.",
    }


def curve_rows(pump: Story) -> Iterator[dict[str, object]]:
    for share in (0, 0.3, 0.6, 0.8, 1, 1.2, 1.4) if pump.curve else ():
        yield {
            "pump": pump.tag,
            "flow (gpm)": round(share * pump.gpm),
            "head (ft)": round(curve_head_ft(pump, share), 1),
            "efficiency (%)": round(100 * efficiency(share), 1),
            "npshr (ft)": None if pump.well else round(5 + 5 * share**2, 1),
        }


def write(path: Path, rows: list[dict[str, object]]) -> None:
    with path.open("w", newline="", encoding="utf-8") as file:
        headers = list(dict.fromkeys(header for row in rows for header in row))
        writer = csv.DictWriter(file, headers, lineterminator="\n")
        writer.writeheader()
        writer.writerows(rows)


def main(folder: Path) -> None:
    dice = random.Random(SEED)
    folder.mkdir(exist_ok=True)
    places = list(enumerate(STORIES))
    overhaul = FIRST_ROUND + timedelta(days=round(30.4 * 25.5))
    event: dict[str, object] = {"pump": "P-103", "date": f"{overhaul:%Y-%m-%d}"}
    write(folder / "pumps.csv", [pump_row(pump, place) for place, pump in places])
    write(folder / "curves.csv", [row for pump in STORIES for row in curve_rows(pump)])
    write(folder / "readings.csv", [row for n, pump in places for row in readings(pump, n, dice)])
    write(folder / "events.csv", [event | {"event": "overhaul", "note": "New wear rings"}])


if __name__ == "__main__":
    main(Path(__file__).parent / "plant")
