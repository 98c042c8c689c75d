import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.integrate import quad
from scipy.optimize import brentq

from monitor import MonitorError
from monitor.hydraulics import Liquid, Pipe, PipeSystem, compare_methods
from monitor.hydraulics.friction import METHOD_LABELS

G = 9.80665
FT = 0.3048
WATER = Liquid(density_kgm3=1000, viscosity_pas=1e-3)


def line(liquid=WATER, method="colebrook", **pipe):
    pipes = [Pipe(**{"diameter_m": 0.1, "length_m": 100} | pipe)]
    return PipeSystem(pipes=pipes, liquid=liquid, method=method)


def at_velocity(system, velocity):
    return system.terms(velocity * math.pi / 4 * system.pipes[0].diameter_m ** 2)


def wall_stress(system, velocity):
    pipe, weight = system.pipes[0], system.liquid.density_kgm3 * G
    return at_velocity(system, velocity).friction_m * weight * pipe.diameter_m / 4 / pipe.length_m


@given(st.floats(4e3, 1e8), st.floats(0, 0.05))
def test_the_default_factor_satisfies_colebrooks_equation(reynolds, relative):
    f = at_velocity(line(roughness_m=relative / 10), reynolds / 1e5).pipes[0].friction_factor
    assert f**-0.5 == pytest.approx(-2 * math.log10(relative / 3.7 + 2.51 / reynolds / f**0.5))


@pytest.mark.parametrize("method", ["colebrook", "haaland", "moody"])
def test_laminar_flow_follows_poiseuille(method):
    oil = Liquid(density_kgm3=900, viscosity_pas=0.2)
    drop_pa = 128 * 0.2 * 100 * 0.002 / (math.pi * 0.1**4)
    assert line(oil, method).head(0.002) == pytest.approx(drop_pa / (900 * G))


@pytest.mark.parametrize(
    ("reynolds", "regime"),
    [(2299, "laminar"), (2301, "transitional"), (3999, "transitional"), (4001, "turbulent")],
)
def test_regimes(reynolds, regime):
    assert at_velocity(line(), reynolds / 1e5).pipes[0].regime == regime


def test_hazen_williams_and_manning_agree_with_their_us_forms():
    flow_cfs, bore_ft = 0.02 / FT**3, 0.1 / FT
    hazen = 4.727 * flow_cfs**1.852 / (120**1.852 * bore_ft**4.871)
    manning = 4.637 * 0.013**2 * flow_cfs**2 / bore_ft ** (16 / 3)
    found = compare_methods(line(c=120, n=0.013), flow_m3s=0.02)
    assert found["hazen-williams"].friction_m == pytest.approx(100 * hazen, rel=1e-3)
    assert found["manning"].friction_m == pytest.approx(100 * manning, rel=6e-3)


@pytest.mark.parametrize("method", METHOD_LABELS)
def test_zero_flow_gives_static_and_pressure_head(method):
    pipes = [Pipe(diameter_m=0.1, length_m=50, k=3, fittings={"elbow-90": 2})]
    system = PipeSystem(
        pipes=pipes,
        liquid=WATER,
        static_m=12,
        pressure_pa=1000 * G,
        method=method,
        exit_velocity=True,
    )
    assert system.head(0.0) == pytest.approx(13)
    assert system.terms(0.0).pipes[0].friction_factor is None


def test_segments_add_and_the_exit_is_the_last_discharge_pipe():
    wide, narrow = {"diameter_m": 0.2, "length_m": 30, "k": 2}, {"diameter_m": 0.1, "length_m": 70}
    pipes = [Pipe(**narrow), Pipe(**wide, side="suction")]
    terms = PipeSystem(pipes=pipes, liquid=WATER, exit_velocity=True).terms(0.02)
    exit_m = (0.02 / (math.pi * 0.05**2)) ** 2 / (2 * G)
    assert terms.exit_velocity_m == pytest.approx(exit_m)
    assert terms.tdh_m == pytest.approx(
        line(**wide).head(0.02) + line(**narrow).head(0.02) + exit_m
    )


def test_ageing_scales_pipe_and_equivalent_length_but_not_k():
    aged = at_velocity(line(ageing=1.5, k=4, equivalent_length_m=10), 2)
    new = at_velocity(line(), 2).friction_m
    assert aged.friction_m == pytest.approx(1.5 * new)
    assert aged.fittings_m == pytest.approx(0.15 * new + 4 * 2**2 / (2 * G))


@pytest.mark.parametrize(
    ("name", "crane_k"),
    [("globe-valve", 340 * 0.017), ("gate-valve", 8 * 0.017), ("check-valve", 100 * 0.017),
     ("foot-valve", 420 * 0.017), ("butterfly-valve", 45 * 0.017), ("entrance", 0.5), ("exit", 1)],
)  # fmt: skip
def test_named_fittings_are_near_cranes_at_four_inches(name, crane_k):
    loss = at_velocity(line(fittings={name: 3}), 3).fittings_m
    assert loss == pytest.approx(3 * crane_k * 3**2 / (2 * G), rel=0.05)


def test_gravity_scales_all_but_the_static_head():
    parts = {"pipes": [Pipe(diameter_m=0.1, length_m=9, k=2)], "static_m": 5, "pressure_pa": 1e5}
    earth, light = PipeSystem(**parts), PipeSystem(**parts, gravity_ms2=G / 2)
    assert light.head(0.02) - 5 == pytest.approx(2 * (earth.head(0.02) - 5))


@pytest.mark.parametrize(
    ("properties", "shear_rate"),
    [
        ({"viscosity_pas": 2.0, "flow_index": 0.4}, lambda stress: (stress / 2) ** 2.5),
        ({"viscosity_pas": 0.5, "flow_index": 1.3}, lambda stress: (stress / 0.5) ** (1 / 1.3)),
        ({"viscosity_pas": 0.02, "yield_stress_pa": 20}, lambda stress: max(stress - 20, 0) / 0.02),
    ],
)
def test_laminar_slurries_match_their_integrated_velocity_profile(properties, shear_rate):
    system = line(Liquid(density_kgm3=1200, **properties))
    wall = wall_stress(system, 0.6)
    integral = quad(lambda stress: stress**2 * shear_rate(stress), 0, wall, points=[min(20, wall)])
    assert 0.05 * integral[0] / wall**3 == pytest.approx(0.6, rel=1e-6)
    assert at_velocity(system, 0.6).pipes[0].regime == "laminar"


def test_a_turbulent_power_law_liquid_matches_the_dodge_metzner_chart():
    # Geankoplis, example 3.5-2: K' 2.744 and n 0.3 at 6.1 m/s read 0.0032 (Fanning) off the chart.
    liquid = Liquid(density_kgm3=961, viscosity_pas=2.744 / (1.9 / 1.2) ** 0.3, flow_index=0.3)
    loss = at_velocity(line(liquid, diameter_m=0.0508), 6.1).pipes[0]
    assert loss.friction_factor == pytest.approx(4 * 0.0032, rel=0.04)


def test_a_turbulent_bingham_slurry_errs_high_on_a_measured_gradient():
    # De Nevers, example 13.5: 11,069 Pa/m was measured.
    slurry = Liquid(density_kgm3=1530, viscosity_pas=0.00686, yield_stress_pa=3.8)
    gradient = 4 * wall_stress(line(slurry, diameter_m=0.0206, roughness_m=0), 3.47) / 0.0206
    assert 1 < gradient / 11_069 < 1.12


def test_a_bingham_slurry_turns_turbulent_near_the_usual_velocity():
    system = line(Liquid(density_kgm3=1300, viscosity_pas=0.01, yield_stress_pa=10), roughness_m=0)

    def is_laminar(velocity):
        return (at_velocity(system, velocity).pipes[0].regime == "laminar") - 0.5

    assert brentq(is_laminar, 0.5, 6) == pytest.approx(25 * math.sqrt(10 / 1300), rel=0.25)


@given(
    st.sampled_from([{}, {"flow_index": 0.1}, {"flow_index": 1.9}, {"yield_stress_pa": 1e4}]),
    st.sampled_from(list(METHOD_LABELS)),
    st.floats(1e-6, 1e4),
    st.floats(0.001, 10),
)
def test_head_is_finite_and_never_falls_as_flow_rises(rheology, method, viscosity, bore):
    liquid = Liquid(density_kgm3=1000, viscosity_pas=viscosity, **rheology)
    heads = line(liquid, method, diameter_m=bore).head(
        np.array([0, 1e-300, *np.logspace(-14, 2, 30)])
    )
    assert np.isfinite(heads).all()
    assert (np.diff(heads) >= 0).all()


@pytest.mark.parametrize(
    ("make", "word"),
    [
        (lambda: line(diameter_m=0), "diameter"),
        (lambda: line(diameter_m=math.nan), "diameter"),
        (lambda: line(length_m=-1), "length"),
        (lambda: line(roughness_m=0.06), "roughness"),
        (lambda: line(fittings={"sock": 1}), "sock"),
        (lambda: line(fittings={"exit": -1}), "count"),
        (lambda: line(method="guess"), "guess"),
        (lambda: line().head(-1.0), "flow"),
        (lambda: Liquid(density_kgm3=1000, viscosity_pas=0), "viscosity"),
        (lambda: Liquid.water(250), "Temperature"),
        (lambda: PipeSystem(pipes=[], equipment_m=3), "flow"),
    ],
)
def test_impossible_input_is_refused_by_name(make, word):
    with pytest.raises(MonitorError, match=word):
        make()
