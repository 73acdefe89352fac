"""The sky, the wind's profile and degree days, against EnergyPlus. Tolerances are the sources' rounding."""

import numpy as np
import pytest

from tests.field_cases import field_case
from tests.support import shared
from thermo_pipeline.heat import sky
from thermo_pipeline.heat.envelope import mould_temperature_c, temperature_factor
from thermo_pipeline.heat.weather import air_at_height_c, heating_degree_days, wind_at_height_m_s
from thermo_pipeline.readers.weather import read_typical_year


@pytest.fixture(scope="module")
def chicago():
    return read_typical_year(shared("field/weather/chicago.epw").read_bytes())


@pytest.mark.parametrize("name", ["sky_four_models_25c", "sky_four_models_5c"])
def test_the_clear_sky(name):
    given, expected = field_case(name)
    assert sky.sky_emissivity_clark_allen(given["dew_point_c"]) == pytest.approx(
        expected["clark_allen"], abs=1e-3
    )


def test_the_engineering_references_example():
    given, expected = field_case("sky_clark_allen")
    sky_c = sky.sky_temperature_c(
        given["air_k"] - 273.15, given["dew_point_k"] - 273
    )  # as the source converts
    assert 5.6697e-8 * (sky_c + 273.15) ** 4 == pytest.approx(expected["infrared_w_m2"], abs=0.3)


def test_the_cloudy_sky_in_every_hour_of_a_year(chicago):
    sky_c = sky.sky_temperature_c(chicago.air_c, chicago.dew_point_c, chicago.opaque_tenths)
    assert np.abs(5.6697e-8 * (sky_c + 273.15) ** 4 - chicago.infrared_w_m2).max() <= 0.51


def test_a_round_bodys_share_of_sky_is_the_mean_over_its_tilts():
    tilt = np.linspace(0, np.pi, 2001)
    share = ((1 + np.cos(tilt)) / 2) ** 1.5
    assert sky.SKY_SHARES["pipe"] == pytest.approx(share.mean(), rel=1e-3)
    assert sky.SKY_SHARES["sphere"] == pytest.approx(np.average(share, weights=np.sin(tilt)), rel=1e-3)


def test_the_height_profile():
    given, expected = field_case("height_profile")
    low, high = wind_at_height_m_s(1.0, np.array([given["from_m"], given["to_m"]]), "suburban")
    assert given["wind_m_s"] * high / low == pytest.approx(expected["wind_m_s"], rel=0.01)
    assert air_at_height_c(given["air_c"], given["to_m"]) == pytest.approx(expected["air_c"], rel=0.01)
    assert wind_at_height_m_s(4.0, 10.0, "open") == pytest.approx(4.0)


def test_degree_days(chicago):
    _, expected = field_case("degree_days_chicago")
    found = [heating_degree_days(chicago.air_c, base) for base in (18, 10)]
    assert found == pytest.approx([expected["hdd18"], expected["hdd10"]], abs=0.6)
    monthly = [heating_degree_days(chicago.air_c[chicago.month == month]) for month in range(1, 13)]
    assert monthly == pytest.approx(expected["hdd18_monthly"], abs=0.6)


def test_the_mould_limit_of_din_4108():
    given, expected = field_case("din4108_2_mould")
    surface_c = mould_temperature_c(given["inside_c"], given["relative_humidity"])
    assert surface_c == pytest.approx(expected["surface_c"], abs=0.05)
    assert temperature_factor(surface_c, 20, -5) == pytest.approx(expected["f_rsi"], abs=0.01)
