"""Masks, pixel areas and summaries, against geometry done by hand and against scikit-image."""

import numpy as np
import pytest
from skimage.measure import points_in_poly

from thermo_pipeline.errors import RangeError
from thermo_pipeline.segmentation import areas, regions
from thermo_pipeline.segmentation.statistics import Distribution, tally


def test_rectangle_and_its_polygon_cover_the_same_pixels():
    rectangle = regions.rectangle_mask((9, 9), (2, 3, 4, 5))
    assert rectangle[3:8, 2:6].all()
    assert rectangle.sum() == 20
    assert (regions.polygon_mask((9, 9), [(2, 3), (6, 3), (6, 8), (2, 8)]) == rectangle).all()


@pytest.mark.parametrize("seed", range(10))
def test_polygon_agrees_with_scikit_image(seed):
    corners = np.random.default_rng(seed).uniform(-10, 50, (7, 2))
    y, x = np.mgrid[:30, :40] + 0.5
    expected = points_in_poly(np.column_stack([x.ravel(), y.ravel()]), corners).reshape(30, 40)
    assert (regions.polygon_mask((30, 40), corners) == expected).all()


def test_ellipse_has_the_area_of_an_ellipse():
    assert regions.ellipse_mask((200, 300), (20, 30, 240, 100)).sum() == pytest.approx(
        np.pi * 120 * 50, rel=0.002
    )


def test_concave_polygon_does_not_cross_itself():
    assert not regions.crosses_itself([(0, 0), (8, 0), (4, 3), (8, 8), (0, 8), (0, 0)])


def test_distance_and_lens_give_the_frame_width():
    # At 90° the frame is twice as wide as it is far: 4 m × 3 m.
    assert areas.areas_from_distance_m2((240, 320), 2.0, 90.0).sum() == pytest.approx(12.0)


def test_perspective_gives_true_areas_of_a_projected_wall():
    def project(along_m, up_m):  # a pinhole camera, with the wall turned 55° away
        depth_m = 5 + along_m * np.sin(np.radians(55))
        return 60 + 2000 * along_m * np.cos(np.radians(55)) / depth_m, 450 + 2000 * up_m / depth_m

    def outline(left_m, right_m):
        return [project(left_m, -1), project(right_m, -1), project(right_m, 1), project(left_m, 1)]

    pixel_m2 = areas.areas_from_corners_m2((900, 700), outline(0, 4), 4, 2)
    for left_m, right_m in ((0, 4), (0, 1), (3, 4)):
        seen_m2 = pixel_m2[regions.polygon_mask((900, 700), outline(left_m, right_m))].sum()
        # A strip's edges can miss by one of its 90 or more columns.
        assert seen_m2 == pytest.approx(2 * (right_m - left_m), rel=0.012)


@pytest.mark.parametrize("flip", [False, True])
def test_cylinder_within_60_degrees_shows_a_third_of_its_surface(flip):
    edges = (((0, 50), (400, 50)), ((400, 350), (0, 350)) if flip else ((0, 350), (400, 350)))
    pixel_m2 = areas.areas_from_edges_m2((400, 400), edges, 0.3, 60)
    assert pixel_m2.sum() == pytest.approx(np.pi * 0.3 * 0.4 / 3, rel=0.005)
    assert not pixel_m2[:70].any()


def test_impossible_scales_are_refused():
    with pytest.raises(RangeError, match="in order"):
        areas.areas_from_corners_m2((9, 9), [(0, 0), (8, 0), (0, 8), (8, 8)], 1, 1)
    with pytest.raises(RangeError, match="cross"):
        areas.areas_from_edges_m2((9, 9), (((0, 0), (8, 8)), ((0, 8), (8, 0))), 1, 60)
    with pytest.raises(RangeError, match="same point"):
        areas.areas_from_length_m2((9, 9), ((1, 1), (1, 1)), 1)


@pytest.mark.parametrize("seed", range(5))
def test_summary_stands_for_every_pixel(seed):
    # The hard case: nearly all pixels share a bin, because a few are very hot.
    random = np.random.default_rng(seed)
    pixels_c = np.concatenate([random.gamma(3, 2, 50_000) + 20, random.uniform(100, 500, 50)])
    weights = random.uniform(1, 3, pixels_c.size)

    def flux(celsius):
        return 1.4 * np.abs(celsius - 20) ** (4 / 3) + 5e-8 * ((celsius + 273.15) ** 4 - 293.15**4)

    summary = Distribution.of(pixels_c, weights)
    assert flux(summary.temperature_c) @ summary.weight == pytest.approx(flux(pixels_c) @ weights, rel=1e-3)
    assert summary.mean_c == pytest.approx(np.average(pixels_c, weights=weights))
    assert (summary.min_c, summary.max_c) == (pixels_c.min(), pixels_c.max())


@pytest.mark.parametrize("weighted", [False, True])
def test_summary_of_a_smooth_surface_keeps_its_moments(weighted):
    pixels_c = 60 + 30 * np.sin(np.linspace(0, 20, 40_000)) ** 3
    weights = np.linspace(1, 3, pixels_c.size) if weighted else None
    summary = Distribution.of(pixels_c, weights)
    for power in range(4):
        expected = np.sum(pixels_c**power * (weights if weighted else 1))
        assert summary.temperature_c**power @ summary.weight == pytest.approx(expected, rel=1e-12)


@pytest.mark.parametrize("size", [0, 1, 3, 200_000])
@pytest.mark.parametrize("span", [(0, 1), (65_535, 65_536), (9_001, 9_050), (3, 49_999), (0, 65_536)])
def test_tally_is_numpys(size, span):
    counts = np.random.default_rng(size).integers(*span, size).astype(np.uint16)
    values, pixels = np.unique(counts, return_counts=True)
    assert np.array_equal(tally(counts), (values, pixels))
    assert np.array_equal(tally(counts, np.full(size, 0.5)), (values, pixels / 2))
