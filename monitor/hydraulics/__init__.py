"""Pure formulas in SI, on scalars and arrays. The names listed here are public."""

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

__all__ = [
    "HeadTerms",
    "PumpCurve",
    "atmospheric_pressure",
    "electrical_power",
    "gauge_head",
    "head_uncertainty",
    "hydraulic_power",
    "npsh_from_gauge",
    "npsh_from_level",
    "pressure_head",
    "velocity_head",
    "water_density",
    "water_vapour_pressure",
    "water_viscosity",
]
