"""InfraTec files written here from the documented layout. Real ones are in tests/faults/test_reported_inputs.py."""

from datetime import datetime

import numpy as np
import pytest
from numpy.testing import assert_allclose

from tests.readers.exported import SCENE, codes, irb, read
from thermo_pipeline.errors import ThermoError
from thermo_pipeline.thermogram import Camera, Marker, Quality

HALF_A_STEP_K = 1 / 256


def test_temperatures_identity_time_and_boxes():
    image = read(irb())
    assert_allclose(image.temperature_c(), SCENE, atol=HALF_A_STEP_K)
    assert (image.camera, image.taken_at) == (
        Camera("InfraTec", "VARIOCAM", "5020"),
        datetime(2026, 3, 2, 18),
    )
    assert (image.markers, image.calibrated_range_c) == ((Marker("Door", "box", (2, 3, 5, 2)),), (-40, 120))
    assert not image.quality().any()


def test_another_emissivity_follows_planck_at_the_stored_wavelength():
    # By hand, with S = 1/(exp(1438.8/T) - 1): (S(373.15) - 0.1 S(293.15)) / 0.9 = 0.023188 = S(379.92).
    hot = np.full((4, 4), 100.0)
    assert_allclose(read(irb(hot, emissivity=0.9)).temperature_c(), 106.77, atol=0.02)
    assert_allclose(read(irb(hot)).temperature_c(emissivity=0.9), 106.77, atol=0.02)


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ({}, ["unverified_emissivity"]),
        ({"emissivity": 0.9}, ["unverified_settings"]),
        ({"kind": b"O_SAVE"}, ["unverified_emissivity", "unverified_camera"]),
        ({"frames": 2}, ["unverified_emissivity", "unverified_camera"]),
    ],
)
def test_what_was_not_checked_is_said(options, expected):
    assert codes(read(irb(**options))) == expected


def test_frames_go_by_their_numbers_not_their_places():
    image = read(irb(frames=3), frame=2)
    assert image.frame_count == 3
    assert_allclose(image.temperature_c(), SCENE + 2, atol=HALF_A_STEP_K)


def test_the_ends_of_the_curve_are_not_trusted():
    values = SCENE.copy()
    values[0, :4] = -273.15, -60, 150, 238.84  # the junk first entry, two beyond the range, and the top step
    found = read(irb(values)).quality()[0, :5].tolist()
    assert found == [
        Quality.JUNK,
        Quality.OUT_OF_RANGE,
        Quality.OUT_OF_RANGE,
        Quality.SATURATED,
        Quality.GOOD,
    ]


@pytest.mark.parametrize(
    ("content", "options", "words"),
    [
        (irb(compression=1), {}, "compressed.*IRBIS"),
        (irb(compression=2), {}, "compressed.*IRBIS"),
        (irb()[:-9], {}, "cut short"),
        (irb(emissivity=0), {}, "impossible setting"),
        (irb(curve=np.zeros(256)), {}, "curve does not rise"),
        (irb(), {"frame": 1}, "no frame 1"),
        (irb(), {"unit": "K"}, "Leave out unit"),
    ],
    ids=range(7),
)
def test_refusals(content, options, words):
    with pytest.raises(ThermoError, match=words):
        read(content, **options)
