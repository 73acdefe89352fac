"""Expected values are the units' definitions."""

import pytest

from thermo_pipeline.config.units import Quantity, absolute_pressure_pa

ANY = (-1e12, 1e12)


@pytest.mark.parametrize(
    ("text", "unit", "expected"),
    [
        ("50 mm", "m", 0.05),
        ("50mm", "m", 0.05),
        ("1e-3", "m", 0.001),
        ('2"', "m", 0.0508),
        ("10'", "m", 3.048),
        ("1-1/2 in", "m", 0.0381),
        ("3/32 in", "m", 0.00238125),
        ("1670 ft2", "m2", 155.148077),
        ("1670 sq ft", "m2", 155.148077),
        ("1 670,5 m²", "m2", 1670.5),
        ("1.670,5", "m2", 1670.5),
        ("1,670.5", "m2", 1670.5),
        ("1.670", "m2", 1.67),
        ("0,950", "", 0.95),
        ("90 %", "", 0.9),
        ("350 degF", "°C", 176.666667),
        ("350°F", "°C", 176.666667),
        ("293.15 K", "°C", 20),
        ("−5 ºC", "°C", -5),
        ("20 C", "°C", 20),
        ("9 degF", "K", 5),
        ("10 mph", "m/s", 4.4704),
        ("18 km/h", "m/s", 5),
        ("40 mW/mK", "W/mK", 0.04),
        ("0.04 W/(m·K)", "W/mK", 0.04),
        ("0.04 W/m/K", "W/mK", 0.04),
        ("0.25 Btu in/(h ft2 F)", "W/mK", 0.036057),
        ("2 Btu/h ft2 °F", "W/m2K", 11.356527),
        ("10 W/m²K", "W/m2K", 10),
        ("93 lb/h", "kg/s", 0.0117178),
        ("3.6 t/h", "kg/s", 1),
        ("10000 kcal/kg", "J/kg", 41.84e6),
        ("10 kWh/m3", "J/m3", 36e6),
        ("36 MJ/Nm3", "J/m3", 36e6),
        ("53.06 kg/MMBtu", "kg/GJ", 50.2912),
        ("6 months", "year", 0.5),
        ("25°", "deg", 25),
        ("8000 h/year", "h", 8000),
        ("200 fpm", "m/s", 1.016),
        ("8 ft 6 in", "m", 2.5908),
        ("8'6\"", "m", 2.5908),
        ("8 1/2 ft", "m", 2.5908),
        ("1000 Btu/scf", "J/m3", 37.25895e6),
        ("0.04 W/mC", "W/mK", 0.04),
        *((f"3.6 {unit}", "kg/s", 1) for unit in ("tph", "TPH", "T/h", "T/Hr", "MT/h", "mt/h")),
        ("86.4 TPD", "kg/s", 1),
        ("3600 Kg/h", "kg/s", 1),
        ("3.6 kpph", "kg/s", 0.45359237),
        ("60 gpm", "m3/s", 0.003785412),
        ("75 KW", "W", 75e3),
        ("10 KWh/m3", "J/m3", 36e6),
        ("4.2 KJ/KgK", "J/kg K", 4200),
        ("3.6 MMBTU/h", "W", 1.055056e6),
    ],
)
def test_units(text, unit, expected):
    assert Quantity(unit, ANY)(text) == pytest.approx(expected, rel=1e-5)


@pytest.mark.parametrize(
    ("text", "unit", "words"),
    [
        ("1,670", "m2", "1.67 or 1670"),
        ("50 kg", "m", "converts to m"),
        ("5 m", "m2", "converts to m2"),
        ("2 ton/h", "kg/s", "converts"),
        ("500 MBtu/h", "W", "ambiguous.*MMBtu"),
        ("500 mBTU/h", "W", "ambiguous"),
        ("50 Mlb/h", "kg/s", "ambiguous"),
        ("50 Mlbs/hr", "kg/s", "ambiguous"),
        ("1 MMBtu/Mscf", "J/m3", "ambiguous"),
        ("5 m**9**9**9", "m", "converts"),
        ("3 x 4", "m2", "converts"),
        ("20-25", "°C", "not a unit of temperature"),
        ("1 2", "m", "not a number"),
        (".nan", "m", "not a number"),
        ("1e999", "m", "not a number"),
        ("true", "", "not a number"),
        ("9.5 EUR", "", "takes no unit"),
    ],
)
def test_doubtful_values_are_refused(text, unit, words):
    with pytest.raises(ValueError, match=words):
        Quantity(unit, ANY)(text)


@pytest.mark.parametrize(
    ("text", "pascals"),
    [
        ("5 bar(g)", 601_325),
        ("5 bara", 5e5),
        ("150 psig", 1_135_539),
        ("200 kPa gauge", 301_325),
        ("1 MPaa", 1e6),
    ],
)
def test_pressures(text, pascals):
    assert absolute_pressure_pa(text) == pytest.approx(pascals, rel=1e-6)


@pytest.mark.parametrize("text", ["10", "10 bar", "150 psi", "500 kPa", "1 MPa", "9 Pa"])
def test_a_pressure_must_say_gauge_or_absolute(text):
    with pytest.raises(ValueError, match="gauge or absolute"):
        absolute_pressure_pa(text)
