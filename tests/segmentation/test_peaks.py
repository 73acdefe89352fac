"""The hottest points within a bridge."""

import numpy as np
import pytest

import thermo_pipeline as tp
from tests.support import shared
from thermo_pipeline.segmentation.peaks import hottest_points

Y, X = np.mgrid[:240, :320]
BAND = abs(Y - 120) < 30
NOISE = np.random.default_rng(0).normal(0, 0.15, X.shape)


@pytest.mark.parametrize("sign", [1, -1])
def test_points_in_a_band_come_strongest_first(sign):
    points = [(250, 125), (60, 110), (150, 120)]
    rise = 40 + 20 * BAND + NOISE
    for (x, y), height in zip(points, (15, 11, 7), strict=True):
        rise += height * np.exp(-((X - x) ** 2 + (Y - y) ** 2) / 40)
    assert np.allclose(hottest_points(20 + sign * rise, 20, BAND, cold=sign < 0), np.add(points, 0.5), atol=1)


@pytest.mark.parametrize("mask", [BAND, abs(Y - 120) < 2, BAND & ~BAND])
def test_an_even_bridge_has_none(mask):
    assert hottest_points(60 + 30 * mask + 0.02 * X + NOISE, 20, mask) == []


def test_the_four_points_in_the_band_of_a_dome():
    # Model-labelled, from the thermogram.
    image = tp.read(shared("cameras/flir/t440_stove_dome_band.jpg")).temperature_c()
    points = hottest_points(image, 28, tp.find_bridges(image, 28) == 1)
    assert np.allclose(sorted(points), [(63, 101), (127, 116), (205, 131), (295, 142)], atol=5)


def test_a_broad_top_is_a_point_too():
    # Its thermographer's box has its hottest point at (101, 98); field/hot_spots/labels.csv.
    image = tp.read(shared("field/hot_spots/dome_HS-748.jpg")).temperature_c()
    points = hottest_points(image, 28, tp.find_bridges(image, 28) == 1)
    assert min(np.hypot(x - 101, y - 98) for x, y in points) < 5
