import pint
import pytest
from hypothesis import given
from hypothesis import strategies as st

from monitor.units import (
    Kind,
    find_unit,
    format_number,
    money,
    number_meanings,
    split_quantity,
    units_of,
)

PINT = pint.UnitRegistry()
ALL_UNITS = [unit for kind in Kind for unit in units_of(kind)]
IN_PINT = {
    "psi": "psi", "psig": "psi", "bar": "bar", "barg": "bar", "mbar": "mbar", "Pa": "Pa",
    "kPa": "kPa", "MPa": "MPa", "kg/cm²": "kgf/cm**2", "kgf/cm2": "kgf/cm**2", "atm": "atm",
    "torr": "torr", "inHg": "inHg", "in. Hg": "inHg", '"Hg': "inHg", "mmHg": "mmHg",
    "mm-Hg": "mmHg", "cmHg": "cmHg", "ft of water": "ftH2O", "m of water": "meter_H2O",
    "mca": "meter_H2O", "mWS": "meter_H2O", "gpm": "gallon/min",
    "imperial gpm": "imperial_gallon/min", "gph": "gallon/hour", "MGD": "1e6 gallon/day",
    "cfs": "ft**3/s", "bbl/d": "oil_barrel/day", "L/s": "L/s", "L/min": "L/min", "L/h": "L/hour",
    "ML/d": "ML/day", "m³/s": "m**3/s", "m³/min": "m**3/min", "m³/h": "m**3/hour",
    "m3/hr": "m**3/hour", "m³/d": "m**3/day", "kg/s": "kg/s", "kg/h": "kg/hour", "t/h": "t/hour",
    "hp": "hp", "W": "W", "kW": "kW", "CV": "metric_horsepower", "ft": "ft", "in": "inch",
    "mm": "mm", "mi": "mile", "lb/ft3": "lb/ft**3", "g/cm³": "g/cm**3", "cP": "cP",
    "Pa.s": "Pa*s", "gal": "gallon", "ft/s": "ft/s",
}  # fmt: skip


@pytest.mark.parametrize(("spelling", "meaning"), IN_PINT.items())
def test_factors_agree_with_pint(spelling, meaning):
    expected = PINT.Quantity(meaning).to_base_units().magnitude
    assert find_unit(spelling).to_si(1.0) == pytest.approx(expected, rel=1e-9)


@pytest.mark.parametrize(("spelling", "value"), [("°F", 68), ("F", 68), ("ºC", 20), ("K", 293.15)])
def test_temperatures(spelling, value):
    assert find_unit(spelling).to_si(value) == pytest.approx(293.15)


@pytest.mark.parametrize(
    ("spelling", "reference"),
    [
        *((text, "absolute") for text in ("psia", "bara", "bar(a)", "kPa abs", "kPaa")),
        *((text, "gauge") for text in ("psig", "bar (g)", "kPa", "Pa", "MPa", "mca", "barü")),
        *((text, "vacuum") for text in ("inHg vac", '"Hg vacuum')),
    ],
)
def test_pressure_marks(spelling, reference):
    assert find_unit(spelling).reference == reference


@given(st.sampled_from(ALL_UNITS), st.floats(-1e6, 1e6))
def test_units_round_trip(unit, value):
    assert unit.from_si(unit.to_si(value)) == pytest.approx(value, rel=1e-12, abs=1e-9)


def test_each_symbol_spells_its_own_unit():
    assert [unit for unit in ALL_UNITS if unit.symbol and find_unit(unit.symbol) != unit] == []


@pytest.mark.parametrize(
    ("text", "meanings", "unit"),
    [
        ("150psi", (150,), "psi"),
        ("0,45 MPa", (0.45,), "MPa"),
        ("0,450", (0.45,), ""),
        ("12,5", (12.5,), ""),
        ("1.025", (1.025,), ""),
        ("1,250.5 gpm", (1250.5,), "gpm"),
        ("1.250,5", (1250.5,), ""),
        ("1 250 gpm", (1250,), "gpm"),
        ("1,250", (1250, 1.25), ""),
        ("−10 inHg", (-10,), "inHg"),
        ("2e3 Pa", (2000,), "Pa"),
        ("1,2,3", (), ""),
    ],
)
def test_typed_numbers(text, meanings, unit):
    number, rest = split_quantity(text)
    assert (number_meanings(number), rest) == (meanings, unit)


@pytest.mark.parametrize(
    ("value", "text"), [(1234.5678, "1235"), (0.012345, "0.0123"), (100.0, "100"), (-1e-14, "0")]
)
def test_numbers_are_shown_plainly(value, text):
    assert format_number(value) == text


@pytest.mark.parametrize(
    ("currency", "text"), [("$", "$1,200"), ("R$", "R$1,200"), ("EUR", "1,200 EUR")]
)
def test_a_sign_goes_before_an_amount_and_letters_after_it(currency, text):
    assert money(1234, currency) == text
