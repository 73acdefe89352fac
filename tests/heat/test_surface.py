from typing import get_args

import ht
import numpy as np
import pytest
from CoolProp.CoolProp import HAPropsSI, PropsSI

from thermo_pipeline.errors import RangeError
from thermo_pipeline.heat.air import air_properties, dew_point_c
from thermo_pipeline.heat.surface import Body, Shape, model_name, surface_flux

SHAPES = get_args(Shape)
ROOM = {"air_temperature_c": 20.0, "surroundings_temperature_c": 20.0, "emissivity": 0.9}


def coolprop_air(kelvin):
    k, viscosity, density, prandtl = (
        PropsSI(key, "T", kelvin, "P", 101325, "Air") for key in ("L", "V", "D", "Prandtl")
    )
    return k, viscosity / density, prandtl


def coefficient(surface_c, body, wind=0.0):
    return surface_flux(surface_c, body, **ROOM, wind_speed_m_s=wind).convection_w_m2 / (surface_c - 20)


def oracle_coefficient(surface_c, body, wind):
    """ht's correlations on CoolProp's air, joined as docs/reference/heat.md says."""
    film_k = (surface_c + 20) / 2 + 273.15
    k, nu, pr = coolprop_air(film_k)
    gr = 9.80665 * abs(surface_c - 20) / film_k * body.free_length_m**3 / nu**2
    re = wind * body.forced_length_m / nu
    plate = (0.664 * re**0.5 if re < 5e5 else 0.037 * re**0.8 - 871) * pr ** (1 / 3)
    cylinder = ht.Nu_cylinder_Churchill_Bernstein(re, pr)
    rises = (surface_c > 20) == (body.shape == "roof")
    face = ht.conv_free_immersed.Nu_horizontal_plate_McAdams(pr, min(gr, 1e10 / pr - 1), rises)
    face *= max(gr * pr / 1e10, 1) ** (1 / 3 if rises else 1 / 4)  # ht changes its stable form at Ra 1e10
    free, forced, power, rest = {
        "wall": (ht.Nu_vertical_plate_Churchill(pr, gr), plate, 3, 0),
        "roof": (face, plate, 3.5, 0),
        "underside": (face, plate, 3.5, 0),
        "pipe": (ht.Nu_horizontal_cylinder_Churchill_Chu(pr, gr), cylinder, 4, 0.3),
        "vessel": (ht.Nu_vertical_plate_Churchill(pr, gr), cylinder if wind else 0, 3, 0),
        "sphere": (
            ht.Nu_sphere_Churchill(pr, gr),
            2 + (0.4 * re**0.5 + 0.06 * re ** (2 / 3)) * pr**0.4,
            4,
            2,
        ),
    }[body.shape]
    free *= body.forced_length_m / body.free_length_m
    return (
        (rest + ((free - rest) ** power + (forced - rest) ** power) ** (1 / power)) * k / body.forced_length_m
    )


def test_air_matches_coolprop():
    kelvin = np.geomspace(100, 1800, 200)
    assert np.array(air_properties(kelvin)) == pytest.approx(np.array(coolprop_air(kelvin)), rel=0.005)


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("surface_c", [-200, 5, 60, 400, 2000])
def test_convection_matches_ht(shape, surface_c):
    for size_m in (0.05, 4.0):
        body = Body(shape, size_m, size_m if shape in ("pipe", "sphere") else 2 * size_m)
        for wind in (0, 0.3, 8):
            # The fits of air's properties are good to 0.5 %.
            expected = oracle_coefficient(surface_c, body, wind)
            assert coefficient(surface_c, body, wind) == pytest.approx(expected, rel=0.005)


def test_radiation_and_fixed_coefficient_match_hand_calculation():
    # 0.8 × 5.670e-8 × (400⁴ − 300⁴), and 7 × (400 − 290); a fixed coefficient ignores the wind.
    flux = surface_flux(
        126.85,
        Body("wall", 1, 1),
        air_temperature_c=16.85,
        surroundings_temperature_c=26.85,
        emissivity=0.8,
        wind_speed_m_s=5,
        convection=7,
    )
    assert (*flux, flux.total_w_m2) == pytest.approx((770, 793.8, 1563.8), rel=1e-4)


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("convection", ["default", "pchelkin", 8.0])
@pytest.mark.parametrize("wind", [np.zeros((2, 1)), np.array([[0.0], [3.0]])])
def test_arrays_agree_with_scalars(shape, convection, wind):
    body, surface_c = Body(shape, 2.0, 2.0), np.array([-40, 20, 90, np.nan])
    flux = surface_flux(surface_c, body, **ROOM, wind_speed_m_s=wind, convection=convection)
    assert flux.convection_w_m2.shape == flux.radiation_w_m2.shape == (2, 4)
    assert np.array_equal(np.sign(flux.total_w_m2), [[-1, 0, 1, np.nan]] * 2, equal_nan=True)
    for row, speed in enumerate(wind[:, 0]):
        one = surface_flux(90, body, **ROOM, wind_speed_m_s=speed, convection=convection)
        assert flux.total_w_m2[row, 2] == pytest.approx(one.total_w_m2, rel=1e-12)


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"emissivity": 90}, "emissivity must be from 0 to 1, not 90"),
        ({"wind_speed_m_s": np.array([1, -2])}, "wind speed .* not -2"),
        ({"air_temperature_c": np.inf}, "air temperature"),
        ({"surface_temperature_c": -300}, "surface temperature"),
        ({"convection": "iso"}, "default, pchelkin or a number"),
        ({"convection": -1}, "coefficient"),
    ],
)
def test_impossible_input_names_its_cause(change, cause):
    with pytest.raises(RangeError, match=cause):
        surface_flux(**{"surface_temperature_c": 50, "body": Body("wall", 1, 1), **ROOM, **change})


@pytest.mark.parametrize("body", [("wall", 0, 1), ("pipe", 1, -1), ("cone", 1, 1)])
def test_impossible_body_is_refused(body):
    with pytest.raises(RangeError, match=body[0]):
        Body(*body)


def test_each_model_is_named():
    assert "Churchill" in model_name("default")
    assert "Pchelkin" in model_name("pchelkin")
    assert "12.5 W/m²K" in model_name(12.5)


@pytest.mark.parametrize(("air_c", "humidity"), [(5, 0.9), (20, 0.5), (35, 0.8), (50, 0.2), (30, 1.0)])
def test_dew_point_matches_coolprop(air_c, humidity):
    expected = HAPropsSI("Tdp", "T", air_c + 273.15, "P", 101325, "R", humidity) - 273.15
    assert dew_point_c(air_c, humidity) == pytest.approx(expected, abs=0.1)


@pytest.mark.parametrize("humidity", [0, 60])
def test_humidity_must_be_a_fraction(humidity):
    with pytest.raises(RangeError, match="fraction"):
        dew_point_c(20, humidity)
