"""TDH Monitor: trend pump head from two dial gauges, and catch wear early.

The names below and the formulas in `monitor.hydraulics` are the public interface.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from monitor.errors import MonitorError

if TYPE_CHECKING:
    from monitor.plant import Plant
    from monitor.records import Curve, CurvePoint, Event, Pump, Reading, Settings, Setup, Site
    from monitor.records.liquid import LiquidChoice
    from monitor.records.segment import Segment
    from monitor.records.system import SystemDesign

__all__ = [
    "Curve",
    "CurvePoint",
    "Event",
    "LiquidChoice",
    "MonitorError",
    "Plant",
    "Pump",
    "Reading",
    "Segment",
    "Settings",
    "Setup",
    "Site",
    "SystemDesign",
]
_HOMES = {
    "Plant": "plant",
    "LiquidChoice": "records.liquid",
    "Segment": "records.segment",
    "SystemDesign": "records.system",
}


def __getattr__(name: str) -> object:
    # Loaded on first use, so that a command with no database starts quickly.
    if name not in __all__:
        raise AttributeError(f"module 'monitor' has no attribute {name!r}")
    return getattr(import_module(f"monitor.{_HOMES.get(name, 'records')}"), name)
