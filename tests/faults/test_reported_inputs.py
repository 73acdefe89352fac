"""Files that were once misread or refused. The right values are listed beside them in the reference data."""

from datetime import datetime

import numpy as np
import pytest
import tifffile

import thermo_pipeline as tp
from tests.support import shared
from thermo_pipeline.errors import NotThermalError
from thermo_pipeline.thermogram import Quality


def given(name):
    return shared(f"faults/inputs/{name}")


def ambiguous(name):
    warnings = tp.analyse(given(f"{name}.yaml")).warnings
    return [each.message for each in warnings if (each.code, each.level) == ("ambiguous_value", "caution")]


@pytest.mark.parametrize("name", ["log_mar", "log_maer", "log_maer_apr"])
def test_a_german_month_loses_no_row(name):
    (found,) = tp.analyse(given(f"{name}.yaml")).plant.superheaters
    # 24 rows of 4 h. The hot tube reads 492 °C when the mean is 442.5 °C.
    assert (found.duration_h, found.sufficient_allowance_k) == pytest.approx((96, 49.5))
    assert (found.hottest_tube, found.tubes_above) == ("TI-03", 1)


def test_thousands_points_get_both_readings():
    area, cost = ambiguous("de_thousands")
    assert "read as 1.25, not as 1250" in area
    assert "read as 12.5, not as 12500" in cost
    with pytest.raises(tp.ConfigError, match="read as 8, not as 8000") as caught:
        tp.analyse(given("de_hours.yaml"))
    assert "`8 h`" not in str(caught.value)


@pytest.mark.parametrize(
    ("name", "whole"), [("hash_name", "Boiler #2 front wall"), ("bang", "!Hot spot"), ("amp", "&Co wall")]
)
def test_a_cut_name_is_shown_in_quotes(name, whole):
    (message,) = ambiguous(name)
    assert f'"{whole}"' in message


@pytest.mark.parametrize("name", ["lab_case", "lab_same"])
def test_labels_in_other_capitals_count(name):
    assert tp.analyse(given(f"{name}.yaml")).totals.heat_loss_w == pytest.approx(5769, abs=0.5)


def test_the_duo_r_is_not_saturated():
    image = tp.read(given("duo_r.jpg"))
    assert image.temperature_c().max() == pytest.approx(35.31, abs=0.005)
    assert not image.quality().any()


def test_the_c3x_is():
    image = tp.read(given("c3x_over_limit.jpg"))
    celsius = image.temperature_c()
    assert celsius.max() == pytest.approx(377.2, abs=0.05)
    assert image.quality().flat[celsius.argmax()] == Quality.SATURATED
    assert image.junk is None


def test_an_alpha_band_blanks_its_pixels():
    path = given("float_with_alpha_band.tif")
    celsius, bands = tp.read(path).temperature_c(), tifffile.imread(path)
    assert np.isnan(celsius).sum() == 600
    assert np.array_equal(celsius, np.where(bands[..., 1], bands[..., 0], np.nan), equal_nan=True)


def test_fpf_is_named():
    with pytest.raises(tp.ThermoError, match=r"FLIR's FPF export.*radiometric JPEG") as caught:
        tp.read(given("flir_public_format.fpf"))
    assert not isinstance(caught.value, NotThermalError)


def test_infratec_agrees_with_the_cameras_screen():
    image = tp.read(given("infratec_variocam_box.irb"))
    assert image.temperature_c()[267:272, 470:475].mean() == pytest.approx(
        45.3, abs=0.05
    )  # one decimal is shown
    assert [marker.coordinates for marker in image.markers] == [(470, 267, 5, 5)]
    assert image.taken_at.replace(second=0, microsecond=0) == datetime(2014, 1, 15, 13, 35)


@pytest.mark.parametrize("name", ["faults/inputs/infratec_variocam_384.irb", "cameras/other/infratec.irb"])
def test_the_smaller_variocam_is_within_its_range(name):
    image = tp.read(shared(name))
    assert (image.shape, image.quality().any()) == ((288, 384), False)
