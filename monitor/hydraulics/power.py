"""Power given to the liquid, and power drawn from the supply."""

import math

from monitor.units import GRAVITY, REFERENCE_DENSITY, Values

USUAL_EFFICIENCY_PCT = 70.0  # of a pump whose own is not known
MOTOR_EFFICIENCY_PCT = 92.0
POWER_FACTOR = 0.85


def hydraulic_power(
    flow_m3s: Values, head_m: Values, density_kgm3: Values = REFERENCE_DENSITY
) -> Values:
    """rho g Q H, in watts."""
    return density_kgm3 * GRAVITY * flow_m3s * head_m


def electrical_power(
    volts: Values, amps: Values, *, power_factor: Values = POWER_FACTOR, phases: int = 3
) -> Values:
    """V I cos(phi) in watts, times root 3 for a balanced three-phase supply read line to line."""
    return volts * amps * power_factor * (math.sqrt(3) if phases == 3 else 1.0)
