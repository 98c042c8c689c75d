"""Darcy friction factors in a full round pipe, by each method and for each kind of liquid."""

import math

LAMINAR_BELOW = 2300.0
TURBULENT_FROM = 4000.0
METHOD_LABELS = {
    "colebrook": "Colebrook",
    "haaland": "Haaland",
    "moody": "Moody",
    "hazen-williams": "Hazen-Williams",
    "manning": "Manning",
}


def turbulent_factor(method: str, reynolds: float, relative_roughness: float) -> float:
    """By Colebrook's equation, or Haaland's or Moody's approximation. For Re from 4000 to 1e8."""
    from fluids.friction import Clamond, Haaland, Moody

    # Clamond's algorithm solves Colebrook's equation to machine precision.
    formula = {"haaland": Haaland, "moody": Moody}.get(method, Clamond)
    return float(formula(reynolds, relative_roughness))


def hazen_williams_slope(flow_m3s: float, diameter_m: float, c: float) -> float:
    """Head lost per length, 10.67 Q^1.852 / (C^1.852 D^4.871). For cold water, turbulent."""
    return 10.67 * math.pow(flow_m3s / c, 1.852) / math.pow(diameter_m, 4.871)


def manning_slope(velocity_ms: float, diameter_m: float, n: float) -> float:
    """Head lost per length, (n v)^2 / (D / 4)^(4/3). For water, fully rough and flowing full."""
    from fluids.open_flow import V_Manning

    return float((velocity_ms / V_Manning(Rh=diameter_m / 4, S=1.0, n=n)) ** 2)


def power_law_viscosity(
    velocity_ms: float, diameter_m: float, consistency_pasn: float, flow_index: float
) -> float:
    """K ((3n + 1) / 4n)^n (8v / D)^(n - 1): the viscosity in Metzner and Reed's Reynolds number."""
    shape = math.pow((3 * flow_index + 1) / (4 * flow_index), flow_index)
    return consistency_pasn * shape * math.pow(8 * velocity_ms / diameter_m, flow_index - 1)


def dodge_metzner_factor(reynolds: float, flow_index: float) -> float:
    """A turbulent power-law liquid in smooth pipe. Fitted for n 0.36 to 1, Re 2900 to 36,000.

    1 / sqrt(F) = 4 / n^0.75 log10(Re F^(1 - n/2)) - 0.4 / n^1.2, where F is a quarter of Darcy's f.
    """
    from fluids.numerics import brenth

    slope, offset = 4 / math.pow(flow_index, 0.75), 0.4 / math.pow(flow_index, 1.2)

    def excess(inverse_root: float) -> float:
        logarithm = math.log10(reynolds) - (2 - flow_index) * math.log10(inverse_root)
        return inverse_root - slope * logarithm + offset

    return 4 / float(brenth(excess, 1e-3, 1e5)) ** 2


def bingham_wall_stress(viscous_stress_pa: float, yield_stress_pa: float) -> float:
    """Wall stress t in laminar flow, by Buckingham and Reiner. Exact for a Bingham plastic.

    t (1 - 4x/3 + x^4/3) = 8 mu v / D, the viscous stress, where x is the yield stress over t.
    """
    from fluids.numerics import brenth

    if not yield_stress_pa:
        return viscous_stress_pa

    def excess(x: float) -> float:
        # Factored, so that it keeps its sign as the plug fills the pipe.
        return (1 - x) ** 2 * (x * x + 2 * x + 3) / 3 - x * viscous_stress_pa / yield_stress_pa

    least = yield_stress_pa / (viscous_stress_pa + 2 * yield_stress_pa) / 2
    return yield_stress_pa / float(brenth(excess, least, 1.0, xtol=least * 1e-12))
