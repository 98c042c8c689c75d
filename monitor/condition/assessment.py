"""Status from the last three readings against the first six."""

from collections.abc import Mapping, Sequence
from datetime import date, timedelta

import numpy as np

from monitor.condition.findings import Assessment, Cause, Status, TracedSystem
from monitor.condition.heads import derive_heads
from monitor.records import Columns, PumpLog, Reading
from monitor.records.log import take
from monitor.units import Kind, Unit, UnitSystem, show


def visit_trend(log: PumpLog) -> Columns:
    heads = derive_heads(log)
    rows = take(heads, heads["state"] != "stopped")
    level = rows["tdh_m"] / np.where(np.isnan(rows["curve_head_m"]), 1, rows["curve_head_m"])
    count = len(level)
    keys = ("time", "tdh_m", "tdh_uncertainty_m", "flow_m3s", "head_vs_curve_pct")
    return {key: rows[key] for key in keys} | {
        "count": np.ones(count, dtype=int),
        "spread_m": np.zeros(count),
        "head_vs_baseline_pct": 100 * (level / np.median(level[:6]) - 1) if count else level,
        "fitted_pct": np.full(count, np.nan),
        "set_aside": np.zeros(count, dtype=bool),
    }


def _judge(log: PumpLog) -> tuple[Status, Cause, float | None]:
    change = visit_trend(log)["head_vs_baseline_pct"]
    if len(change) < 3:
        return "unknown", "", None
    lost = -float(np.median(change[-3:]))
    if lost < (log.pump.watch_pct or log.settings.watch_pct or 3):
        return "ok", "", lost
    return "act" if lost >= (log.pump.act_pct or log.settings.act_pct) else "watch", "pump", lost


def assess(logs: Sequence[PumpLog], *, as_of: date, system: UnitSystem) -> list[Assessment]:
    found = []
    for log in (whole.until(as_of) for whole in logs):
        status, cause, lost = _judge(log)
        times = log.readings["time"]
        last = times[-1].item() if len(times) else None
        interval = timedelta(log.pump.interval_days or log.settings.interval_days)
        due = (last + interval).date() if last else None
        found.append(
            Assessment(
                pump=log.pump.tag,
                site=log.pump.site,
                as_of=as_of,
                status=status,
                cause=cause,
                headline=status.title() + (": pump wear." if cause else "."),
                head_lost_pct=lost,
                watch_pct=log.pump.watch_pct or log.settings.watch_pct or 3,
                act_pct=log.pump.act_pct or log.settings.act_pct,
                last_reading=last,
                due=due,
                overdue=due is not None and due < as_of,
                urgency=lost or 0.0,
            )
        )
    return found


def history(logs: Sequence[PumpLog]) -> list[tuple[str, date, Status, Cause]]:
    return [
        (log.pump.tag, day, *_judge(log.until(day))[:2])
        for log in logs
        for day in np.unique(log.readings["time"].astype("datetime64[D]")).tolist()
    ]


def traced_system(log: PumpLog) -> TracedSystem | None:
    visits = visit_trend(log)
    visits = take(visits, visits["flow_m3s"] > 0)
    if len(visits["time"]) < 6 or np.ptp(visits["flow_m3s"]) == 0:
        return None
    resistance, static = np.polyfit(visits["flow_m3s"] ** 2, visits["tdh_m"], 1).tolist()
    return TracedSystem(static_m=static, resistance=resistance) if resistance > 0 else None


def expected_ranges(log: PumpLog) -> dict[str, tuple[float, float]]:
    keys = ("discharge_pa", "suction_pa", "water_level_m", "flow_m3s")
    recent = {key: log.readings[key][~np.isnan(log.readings[key])][-12:] for key in keys}
    return {key: (float(v.min()), float(v.max())) for key, v in recent.items() if len(v) > 2}


def query_reading(
    log: PumpLog, reading: Reading, *, system: UnitSystem, dials: Mapping[str, Unit] = {}
) -> list[str]:
    low, high = expected_ranges(log).get("discharge_pa", (-np.inf, np.inf))
    if 0.9 * low <= reading.discharge_pa <= 1.1 * high:
        return []
    dial = dials.get("discharge", Kind.PRESSURE)
    now, least, most = (show(value, dial, system) for value in (reading.discharge_pa, low, high))
    return [f"Discharge {now}: this gauge usually shows {least} to {most}."]
