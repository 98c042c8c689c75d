"""Heads, curves and condition, derived from what is stored."""

import math
from dataclasses import dataclass
from datetime import date, datetime
from functools import cached_property
from typing import TYPE_CHECKING

from monitor import condition
from monitor.condition.findings import Assessment, Cause, JudgedDay, Status
from monitor.condition.performance.heads import curve_ratios, full_speed_hz, full_speed_rpm
from monitor.errors import MonitorError
from monitor.plant.base import PlantBase, choose_pumps
from monitor.plant.sharing import over_logs
from monitor.records.site import latest_today
from monitor.store import pumps
from monitor.units import UnitSystem

if TYPE_CHECKING:
    import pandas as pd

    from monitor.plant.joining import Joined
    from monitor.plant.memo import Memo


@dataclass(frozen=True, kw_only=True)
class CurveValue:
    """What a pump's curve gives at one flow and speed."""

    pump: str
    flow_m3s: float
    speed_pct: float
    head_m: float
    efficiency_pct: float | None
    npshr_m: float | None
    extrapolated: bool
    one_point: bool


class Assessing(PlantBase):
    @cached_property
    def _memos(self) -> dict[UnitSystem, "Memo"]:
        return {}

    @cached_property
    def _joined(self) -> dict[UnitSystem, "Joined"]:
        return {}

    def trend(self, pump: str) -> "pd.DataFrame":
        """A row for each reading, with its TDH, terms, curve head, efficiency and NPSH."""
        import pandas as pd

        return pd.DataFrame(condition.derive_heads(self.pump_log(pump)))

    def status(
        self,
        *,
        pump: str | None = None,
        site: str | None = None,
        as_of: date | None = None,
        units: UnitSystem = "us",
    ) -> list[Assessment]:
        """The condition of the pumps in service, most urgent first. `units` words the texts.

        Only pumps that changed since the last call are assessed again.
        """
        from monitor.condition.assessment import assess_undated
        from monitor.plant.joining import with_work
        from monitor.plant.memo import WORTH_KEEPING, Memo

        if isinstance(as_of, datetime):
            as_of = as_of.date()
        with self._db.reading() as connection:
            chosen = choose_pumps(connection, pump=pump, site=site, retired=False)
            sites, settings = pumps.all_sites(connection), pumps.get_settings(connection)
            day = as_of or latest_today(sites.values(), settings)
            memo = self._memos.setdefault(units, Memo(f"{self._db.url} {units}"))
            if len(chosen) >= WORTH_KEEPING:
                memo.load()
            found = {pump_id: memo.get(pump_id, mark, day) for pump_id, mark in chosen.items()}
            stale = [pump_id for pump_id, assessment in found.items() if assessment is None]
            fresh = over_logs(connection, stale, lambda logs: assess_undated(logs, day, units))
            for pump_id, undated in zip(stale, fresh, strict=True):
                found[pump_id] = memo.put(pump_id, chosen[pump_id], undated)
            assessed = {pump_id: one for pump_id, one in found.items() if one}
            fleet = with_work(connection, assessed, day, self._joined.setdefault(units, {}))
        if len(chosen) >= WORTH_KEEPING:
            memo.save()
        return sorted(fleet, key=lambda one: -one.urgency)

    def history(self, *, pump: str | None = None) -> list[tuple[str, date, Status, Cause]]:
        """Pump, day, status and cause for each day with a reading, as it was known on that day."""
        with self._db.reading() as connection:
            chosen = choose_pumps(connection, pump=pump, site=None, retired=True)
            return list(over_logs(connection, list(chosen), condition.history))

    def detailed_history(self, *, pump: str | None = None) -> list[JudgedDay]:
        """`history` as named tuples, with each flag's size and range and each next check's kind."""
        with self._db.reading() as connection:
            chosen = choose_pumps(connection, pump=pump, site=None, retired=True)
            return list(over_logs(connection, list(chosen), condition.detailed_history))

    def curve_value(
        self,
        pump: str,
        flow_m3s: float,
        *,
        speed_pct: float | None = None,
        speed_rpm: float | None = None,
        speed_hz: float | None = None,
    ) -> CurveValue:
        """Read the pump's present curve at a flow, at full speed unless another is given."""
        log = self.pump_log(pump)
        now = log.site.now()
        curve = log.curve_at(now)
        if curve is None:
            raise MonitorError(
                f"{log.pump.tag} has no curve. Import one, or give its design flow and head."
            )
        for given, full, name in (
            (speed_rpm, full_speed_rpm(log), "speed"),
            (speed_hz, full_speed_hz(log), "frequency"),
        ):
            if given is not None:
                if full is None:
                    raise MonitorError(
                        f"Speed: {log.pump.tag} has no rated {name}. Set it, or give a % speed."
                    )
                speed_pct = 100 * given / full
        speed_pct = 100.0 if speed_pct is None else speed_pct
        if not (0 < speed_pct < math.inf and 0 <= flow_m3s < math.inf):
            raise MonitorError("Speed must be above zero, and flow zero or more. Mend them.")
        speed, trim = curve_ratios(curve, log.setup_at(now), log.pump)
        speed *= speed_pct / 100
        efficiency = float(curve.shape.efficiency(flow_m3s, speed=speed, trim=trim))
        npshr = float(curve.shape.npshr(flow_m3s, speed=speed))
        return CurveValue(
            pump=log.pump.tag,
            flow_m3s=flow_m3s,
            speed_pct=speed_pct,
            head_m=max(float(curve.shape.head(flow_m3s, speed=speed, trim=trim)), 0.0),
            efficiency_pct=None if math.isnan(efficiency) else efficiency,
            npshr_m=None if math.isnan(npshr) else npshr,
            extrapolated=not curve.shape.covers(flow_m3s, speed=speed, trim=trim),
            one_point=curve.shape.is_one_point,
        )
