"""TDH Monitor: trend pump head from two dial gauges, and catch wear early.

The names below and the formulas in `monitor.hydraulics` are the public interface.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from monitor.errors import MonitorError

if TYPE_CHECKING:
    from monitor.plant import Plant
    from monitor.records import Curve, CurvePoint, Event, Pump, Reading, Settings, Setup, Site

__all__ = [
    "Curve",
    "CurvePoint",
    "Event",
    "MonitorError",
    "Plant",
    "Pump",
    "Reading",
    "Settings",
    "Setup",
    "Site",
]


def __getattr__(name: str) -> object:
    # Loaded on first use, so that a command with no database starts quickly.
    if name not in __all__:
        raise AttributeError(f"module 'monitor' has no attribute {name!r}")
    return getattr(import_module("monitor.plant" if name == "Plant" else "monitor.records"), name)
