"""Water by temperature (IAPWS, through `chemicals`), and the atmosphere by altitude."""

from functools import cache

import numpy as np
from numpy.typing import NDArray

from monitor.units import ATMOSPHERE_PA, Values

REFERENCE_TEMPERATURE_K = (60 + 459.67) * 5 / 9
WATER_RANGE_K = (273.16, 623.15)


@cache
def _saturated_water() -> NDArray[np.float64]:
    """Rows of temperature, density, log vapour pressure and log viscosity, about 0.5 K apart."""
    from chemicals.iapws import iapws95_Psat, iapws95_rhol_sat
    from chemicals.viscosity import mu_IAPWS

    kelvins = np.linspace(*WATER_RANGE_K, 701).tolist()
    density = [iapws95_rhol_sat(kelvin) for kelvin in kelvins]
    pressure = [iapws95_Psat(kelvin) for kelvin in kelvins]
    viscosity = [mu_IAPWS(*state) for state in zip(kelvins, density, strict=True)]
    return np.array([kelvins, density, np.log(pressure), np.log(viscosity)])


def _water_property(row: int, temperature_k: Values) -> Values:
    table = _saturated_water()
    value: Values = np.interp(temperature_k, table[0], table[row])
    return value


def water_density(temperature_k: Values) -> Values:
    """Saturated liquid water in kg/m3. Valid from 0 to 350 C, and held at those ends beyond."""
    return _water_property(1, temperature_k)


def water_vapour_pressure(temperature_k: Values) -> Values:
    """Absolute, in Pa. Valid from 0 to 350 C, and held at those ends beyond."""
    return np.exp(_water_property(2, temperature_k))


def water_viscosity(temperature_k: Values) -> Values:
    """Dynamic, in Pa s. Valid from 0 to 350 C, and held at those ends beyond."""
    return np.exp(_water_property(3, temperature_k))


def atmospheric_pressure(altitude_m: float) -> float:
    """The 1976 US Standard Atmosphere, in Pa."""
    if not altitude_m:
        return ATMOSPHERE_PA
    from fluids.atmosphere import ATMOSPHERE_1976

    return float(ATMOSPHERE_1976(altitude_m).P)
