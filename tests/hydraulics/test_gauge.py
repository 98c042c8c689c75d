import numpy as np
import pytest

from monitor import MonitorError
from monitor.hydraulics import (
    atmospheric_pressure,
    electrical_power,
    gauge_head,
    head_uncertainty,
    hydraulic_power,
    npsh_from_gauge,
    water_density,
    water_vapour_pressure,
    water_viscosity,
)

PSI, FT, GPM = 6894.757, 0.3048, 6.30902e-5


def test_terms_of_a_worked_case():
    # 70 gpm is 12.71 ft/s in 1.5 in and 28.59 ft/s in 1 in; 1 psi is 2.309 ft of water at 60 F.
    terms = gauge_head(
        discharge_pa=80 * PSI,
        suction_pa=5 * PSI,
        elevation_m=5 * FT,
        flow_m3s=70 * GPM,
        suction_diameter_m=0.0381,
        discharge_diameter_m=0.0254,
        discharge_k=0.5,
    )
    feet = {key: value / FT for key, value in vars(terms).items() if value}
    expected = {"discharge_m": 184.7, "suction_m": -11.54, "elevation_m": 5, "velocity_m": 10.2}
    assert feet == pytest.approx(expected | {"fittings_m": 6.353}, rel=1e-3)
    assert terms.tdh_m / FT == pytest.approx(194.7, rel=1e-3)


def test_arrays_mix_gauges_and_wells_and_unknown_flows():
    terms = gauge_head(
        discharge_pa=np.array([98066.5, 98066.5]),
        suction_pa=np.array([-9806.65, np.nan]),
        water_level_m=np.array([np.nan, 30.0]),
        density_kgm3=1000.0,
        flow_m3s=np.array([np.nan, np.pi / 400]),
        suction_diameter_m=0.2,
        discharge_diameter_m=0.1,
    )
    assert terms.tdh_m == pytest.approx([11, 40 + 1 / 19.6133])


@pytest.mark.parametrize(
    "values",
    [{}, {"suction_pa": 0, "water_level_m": 3}, {"suction_pa": 0, "density_kgm3": 0}],
)
def test_impossible_arguments_are_refused(values):
    with pytest.raises(MonitorError):
        gauge_head(discharge_pa=1e5, **values)


def test_uncertainty_is_the_root_sum_of_squares():
    terms = gauge_head(discharge_pa=60 * PSI, suction_pa=0.0)
    # 2 % of a 160 psi dial is 7.4 ft; with 2.4 psi on the suction side, 3.2 and 2.4 make 4 psi.
    alone = head_uncertainty(terms, discharge_error_pa=3.2 * PSI, sg_accuracy_pct=0)
    both = head_uncertainty(
        terms, discharge_error_pa=3.2 * PSI, suction_error_pa=2.4 * PSI, sg_accuracy_pct=0
    )
    assert (alone / FT, both / FT) == pytest.approx((7.39, 9.24), abs=0.01)


@pytest.mark.parametrize(
    ("celsius", "density", "vapour_pa", "viscosity"),
    [
        (20, 998.16, 2339.3, 1.0016e-3),
        (100, 958.35, 101_418, 2.816e-4),
        (150, 917.01, 476_160, 1.826e-4),
    ],
)
def test_water_follows_the_steam_tables(celsius, density, vapour_pa, viscosity):
    kelvin = celsius + 273.15
    found = water_density(kelvin), water_vapour_pressure(kelvin), water_viscosity(kelvin)
    assert found == pytest.approx((density, vapour_pa, viscosity), rel=1e-3)


def test_atmosphere_npsh_and_power():
    assert atmospheric_pressure(1500) == pytest.approx(84_560, rel=1e-3)
    npsha = npsh_from_gauge(suction_pa=-30_000, vapour_pressure_pa=2339, density_kgm3=998.2)
    assert npsha == pytest.approx(7.047, abs=0.002)
    assert hydraulic_power(0.1, 50, 1000) == pytest.approx(49_033.25)
    assert electrical_power(460, 50, power_factor=0.85) == pytest.approx(33_862, rel=1e-4)
