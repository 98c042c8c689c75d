"""How far a gauge-method head can be trusted."""

import numpy as np

from monitor.hydraulics.gauge import HeadTerms, pressure_head
from monitor.units import ATMOSPHERE_PA, REFERENCE_DENSITY, Values, unit

GAUGE_CLASS_PCT = 2.0  # of the span: an ordinary commercial dial, in mid-scale
FLOW_ACCURACY_PCT = 3.0
SG_ACCURACY_PCT = 0.5
WATER_LEVEL_ACCURACY_M = 0.15

_DIALS_PA = unit("psi").to_si(
    np.array([15.0, 30, 60, 100, 160, 200, 300, 400, 600, 1000, 1500, 3000, 5000, 10_000, 20_000])
)


def usual_dial_span(pressure_pa: Values) -> Values:
    """Span of the dial likely fitted: the smallest stock one that is under two thirds full.

    A vacuum is taken as read on a dial that spans one atmosphere.
    """
    index = np.searchsorted(_DIALS_PA, 1.5 * np.asarray(pressure_pa))
    span = _DIALS_PA[np.minimum(index, len(_DIALS_PA) - 1)]
    return np.where(np.less(pressure_pa, 0), ATMOSPHERE_PA, span)[()]


def head_uncertainty(
    terms: HeadTerms,
    *,
    discharge_error_pa: Values,
    suction_error_pa: Values = 0.0,
    water_level_error_m: Values = 0.0,
    density_kgm3: Values = REFERENCE_DENSITY,
    flow_accuracy_pct: Values = FLOW_ACCURACY_PCT,
    sg_accuracy_pct: Values = SG_ACCURACY_PCT,
) -> Values:
    """The plus-or-minus of a TDH in metres: the root sum of squares of independent error limits.

    A dial's error is its class times its span. Terms that go with flow squared carry twice the
    meter's error, and SG bears on the pressure terms alone.
    """
    flow_terms = terms.velocity_m + terms.fittings_m + terms.friction_m
    squares = (
        pressure_head(discharge_error_pa, density_kgm3) ** 2
        + pressure_head(suction_error_pa, density_kgm3) ** 2
        + water_level_error_m**2
        + (2 * flow_terms * flow_accuracy_pct / 100) ** 2
        + ((terms.discharge_m + terms.suction_m) * sg_accuracy_pct / 100) ** 2
    )
    root: Values = np.sqrt(squares)
    return root
