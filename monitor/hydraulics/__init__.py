"""Pure formulas in SI, on scalars and arrays. The names listed here are public."""

from typing import TYPE_CHECKING

from monitor.hydraulics.curves import PumpCurve
from monitor.hydraulics.gauge import HeadTerms, gauge_head, pressure_head, velocity_head
from monitor.hydraulics.liquids import (
    atmospheric_pressure,
    water_density,
    water_vapour_pressure,
    water_viscosity,
)
from monitor.hydraulics.npsh import npsh_from_gauge, npsh_from_level
from monitor.hydraulics.power import electrical_power, hydraulic_power
from monitor.hydraulics.uncertainty import head_uncertainty
from monitor.late import loaded_late

if TYPE_CHECKING:
    from monitor.hydraulics.operating import OperatingPoint, RunningPump, operating_points
    from monitor.hydraulics.pipe_tables import inside_diameter
    from monitor.hydraulics.piping import Liquid, Pipe, PipeSystem, SystemHead
    from monitor.hydraulics.sizing import Running, compare_methods, sweep_sizes

__all__ = [
    "HeadTerms",
    "Liquid",
    "OperatingPoint",
    "Pipe",
    "PipeSystem",
    "PumpCurve",
    "Running",
    "RunningPump",
    "SystemHead",
    "atmospheric_pressure",
    "compare_methods",
    "electrical_power",
    "gauge_head",
    "head_uncertainty",
    "hydraulic_power",
    "inside_diameter",
    "npsh_from_gauge",
    "npsh_from_level",
    "operating_points",
    "pressure_head",
    "sweep_sizes",
    "velocity_head",
    "water_density",
    "water_vapour_pressure",
    "water_viscosity",
]

__getattr__ = loaded_late(
    __name__,
    {
        "operating": ("OperatingPoint", "RunningPump", "operating_points"),
        "pipe_tables": ("inside_diameter",),
        "piping": ("Liquid", "Pipe", "PipeSystem", "SystemHead"),
        "sizing": ("Running", "compare_methods", "sweep_sizes"),
    },
)
