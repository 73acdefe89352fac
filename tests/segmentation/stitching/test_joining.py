"""Frames cut from a known picture: the truth is where they were cut, and what was added to them."""

from itertools import combinations, pairwise

import cv2
import numpy as np
import pytest

import thermo_pipeline as tp
from benchmarks.stitching.cuts import pictures_in
from benchmarks.stitching.look_alikes import FINISHES, THINGS, look_alikes
from benchmarks.stitching.tiles import cut, made_wall, tiles
from tests.support import shared
from thermo_pipeline.segmentation.stitching import (
    Mosaic,
    Placement,
    plainly_overlap,
    planes,
    register,
    registration,
    stitch,
)
from thermo_pipeline.segmentation.stitching.adjustment import Rectangle, adjusted
from thermo_pipeline.segmentation.stitching.links import Link

STEADY = {"turn_deg": 0, "zoom": 0, "keystone": 0}


def real(folder):
    return list(pictures_in(shared(f"field/{folder}")).values())


def through_lens(frame, barrel):
    """With the corners where they were, and the middle enlarged by this share."""
    middle = (np.array(frame.shape[::-1]) - 1) / 2
    outward = np.stack(np.meshgrid(np.arange(frame.shape[1]), np.arange(frame.shape[0])), axis=-1) - middle
    squares = (outward**2).sum(axis=-1, keepdims=True) / (middle @ middle)
    where = middle + outward * (1 + barrel * squares) / (1 + barrel)
    return cv2.remap(frame, where.astype(np.float32), None, cv2.INTER_LINEAR)


def misplaced_px(placement, truth):
    """How far the frames' corners are from where they were cut, once the map is laid on the picture."""
    true = np.array([planes.carried(truth[i], planes.corners(placement.shapes[0])) for i in placement.frames])
    found = placement.outlines.reshape(-1, 2)
    onto, _ = cv2.findHomography(found, true.reshape(-1, 2))
    return np.abs(planes.carried(onto, found) - true.reshape(-1, 2)).max()


@pytest.mark.parametrize(
    "finish",
    [{}, {"ribs_k": 2, "stains_k": 0.2}, {"screws_k": 4}, {"stain_px": 6, "ribs_k": 0}],
    ids=["stained", "deep ribs", "screwed", "soft"],
)
def test_a_grid_in_any_order_is_put_back(finish):
    frames, truth = tiles(made_wall((560, 1000), 1, **finish), 3, 4, 0.35, 1, margin=0.04)
    order = np.random.default_rng(0).permutation(12)
    (placement,) = register([frames[index] for index in order])
    assert len(placement.frames) == 12
    assert misplaced_px(placement, [truth[index] for index in order]) < 1.5


@pytest.mark.parametrize("barrel", [0, 0.03])
def test_a_long_strip_keeps_its_scale(barrel):
    frames, truth = tiles(made_wall((200, 3700), 2, stain_px=2), 1, 20, 0.3, 2, margin=0.03, turn_deg=3)
    (placement,) = register(through_lens(frame, barrel) for frame in frames)
    true = [planes.area_px(planes.carried(each, planes.corners(frames[0].shape))) for each in truth]
    ratios = np.array([planes.area_px(each) for each in placement.outlines]) / true
    assert len(ratios) == 20
    assert np.ptp(ratios) / ratios.mean() < 0.04  # so that a scale at one end gives the whole within 2 %


@pytest.mark.parametrize("count", [4, 40])
@pytest.mark.parametrize("field_deg", [25, 45])
def test_a_length_on_a_tilted_frame_sizes_a_strip(count, field_deg):
    """The links are the true ones with 0.1 px of scatter. The frames are tilted by up to 12°."""
    rng, shape = np.random.default_rng(count), (240, 320)
    wall, keystone = np.zeros((400, 230 * count + 200)), 0.21 * np.tan(np.radians(field_deg / 2))
    truth = [
        cut(wall, shape, (200 + 230 * n, 200), rng, keystone=keystone, field_deg=field_deg)[1]
        for n in range(count)
    ]
    theirs, links = rng.uniform((5, 20), (70, 220), (48, 2)), {}
    for n in range(count - 1):
        onto = np.linalg.solve(truth[n], truth[n + 1])
        ours = planes.carried(onto, theirs) + rng.normal(0, 0.1, theirs.shape)
        links[n, n + 1] = Link(onto, np.stack([ours, theirs]), 0)
    square_on = [Rectangle(tuple(planes.corners(shape)), 0.75, drawn=False)] + [None] * (count - 1)
    found, _ = adjusted(registration._chained([shape] * count, links), [shape] * count, links, square_on)

    def area(homographies):
        length = np.linalg.norm(np.subtract(*planes.carried(homographies[0], [(30, 120), (290, 120)])))
        return (
            sum(planes.area_px(planes.carried(each, planes.corners(shape))) for each in homographies)
            / length**2
        )

    assert area(found) == pytest.approx(area(truth), rel=0.02)


@pytest.mark.parametrize("step_deg", [8, 15])
def test_a_camera_that_pans_from_one_spot_has_the_plane_of_its_square_frame(step_deg):
    """Frames from one spot fit any plane. These are a pinhole camera's, with a focal length of 720 px."""
    wall, rng = made_wall((480, 1400), 3, stain_px=2), np.random.default_rng(3)
    lens = np.array([[720, 0, 160], [0, 720, 120], [0, 0, 1.0]])
    turns = [cv2.Rodrigues(np.radians([0, n * step_deg, 0]))[0] for n in range(3)]
    truth = [planes.shift(20, 120) @ lens @ turn @ np.linalg.inv(lens) for turn in turns]
    frames = [
        planes.warped(wall, np.linalg.inv(each), (240, 320), cv2.INTER_LINEAR)
        + rng.normal(0, 0.06, (240, 320))
        for each in truth
    ]
    square_on = Rectangle(tuple(planes.corners((240, 320))), 0.75, drawn=False)
    (placement,) = register(frames, rectangles=[square_on, None, None])
    true = [planes.area_px(planes.carried(each, planes.corners((240, 320)))) for each in truth]
    found = [planes.area_px(each) for each in placement.outlines]
    assert np.divide(found, found[0]) == pytest.approx(np.divide(true, true[0]), rel=0.02)


def test_a_pixel_that_rounding_puts_beyond_its_frame_is_not_nil():
    placement = Placement((0,), ((60, 80),), planes.shift(0.6, 0.6)[None], np.zeros(1), (61, 81))
    mosaic = Mosaic(placement, np.zeros((61, 81), np.int16))
    assert (mosaic.temperature_c([np.full((60, 80), 50.0)]) == 50).all()


def test_drift_is_levelled_and_the_mean_is_kept():
    frames, _ = tiles(made_wall((240, 800), 3), 1, 3, 0.4, 3, drift_k=0, **STEADY)
    (found,) = stitch([frame + drift for frame, drift in zip(frames, (2.0, 0.0, 1.0), strict=True)])
    assert found.placement.offsets_k == pytest.approx([-1, 1, 0], abs=0.03)


@pytest.mark.parametrize("parallax_px", [0, 5, -5])
def test_a_small_spot_on_a_seam_keeps_its_peak_and_shows_once(parallax_px):
    wall = made_wall((240, 520), 4)
    first, second = wall[:, :320].copy(), wall[:, 200:].copy()
    first[100:103, 259 + parallax_px : 262 + parallax_px] = 120  # the seam is at x = 260
    second[100:103, 59 - parallax_px : 62 - parallax_px] = 120
    (found,) = stitch([first, second])
    assert np.nanmax(found.temperature_c) == pytest.approx(120, abs=0.01)
    assert np.count_nonzero(found.temperature_c > 60) == 9


def test_a_frame_on_its_side_joins_and_a_stranger_does_not():
    wall = made_wall((240, 520), 5)
    (found,) = stitch([wall[:, :320], made_wall((240, 320), 6), np.rot90(wall[:, 200:])])
    assert (found.placement.frames, found.temperature_c.shape) == ((0, 2), (240, 520))


def test_a_known_rectangle_turns_the_map_square_on():
    wall, rng = made_wall((500, 900), 7), np.random.default_rng(7)
    oblique = np.array([[1, 0, 0], [0, 1, 0], [4e-4, 0, 1]])
    seen = planes.warped(wall, oblique, (400, 640), cv2.INTER_LINEAR)
    frames, truth = zip(
        *(cut(seen, (240, 320), (x, 180), rng, turn_deg=2) for x in (190, 330, 460)), strict=True
    )
    door = planes.carried(np.linalg.inv(truth[0]) @ oblique, [(80, 90), (330, 90), (330, 290), (80, 290)])
    (placement,) = register(frames, rectangles=[Rectangle(tuple(door), 0.8), None, None])
    wall_to_map = placement.homographies[2] @ np.linalg.inv(truth[2]) @ oblique
    near, far = (np.linalg.det(planes.stretch(wall_to_map, (x, 200))) for x in (100, 700))
    assert far / near == pytest.approx(1, abs=0.03)  # as the camera saw it, this is 0.54


def test_the_ends_of_a_ring_are_reported():
    ring = np.tile(made_wall((240, 1200), 8), 2)
    (placement,) = register([ring[:, x : x + 320] for x in range(0, 1200, 200)])
    assert placement.loose == ((0, 5),)


def test_the_limits(monkeypatch):
    wall = made_wall((240, 520), 9)
    monkeypatch.setattr(registration, "MOST_PIXELS", 120 * 260)
    (found,) = stitch([wall[:, :320], wall[:, 200:]])
    assert (found.temperature_c.shape, found.placement.coarsened) == ((120, 260), True)
    monkeypatch.setattr(registration, "MOST_FRAMES", 2)
    with pytest.raises(tp.ThermoError, match="At most 2 frames"):
        stitch([wall] * 3)


@pytest.mark.parametrize("shape", [(1, 1), (3, 700), (20, 30), (240, 320)])
@pytest.mark.parametrize("value", [50.0, np.nan])
def test_blank_frames_stay_apart(shape, value):
    frame = np.full(shape, value)
    assert stitch([frame, frame]) == []
    assert not plainly_overlap(frame, frame)


@pytest.mark.parametrize("thing", THINGS)
@pytest.mark.parametrize("finish", FINISHES)
def test_two_walls_with_the_same_things_in_the_same_places_stay_apart(finish, thing):
    seed = len(finish) + THINGS.index(thing)
    assert register(look_alikes(finish, thing, seed, coarser=2 ** (seed % 3))) == []


@pytest.mark.parametrize(
    "case",
    [("square ribs", "railing", 518, 2), ("spotless", "railing", 572, 1), ("screwed", "clutter", 1033, 2)],
    ids=str,
)
def test_a_few_places_that_fit_nowhere_else_prove_nothing(case):
    assert register(look_alikes(*case)) == []


@pytest.mark.parametrize("number", [9, 22, 44])
def test_a_narrow_overlap_is_found_among_railings_and_streaks(number):
    stove = real("hot_spots")[number]
    frames, truth = tiles(stove, 2, 2, 0.25, number + 100, margin=0.06)
    (placement,) = register(frames)
    assert len(placement.frames) == 4
    assert misplaced_px(placement, truth) < 3


def test_clean_cladding_that_fits_at_every_screw_stays_apart():
    frames, _ = tiles(made_wall((260, 700), 0, stains_k=0, screws_k=4), 1, 3, 0.5, 0, margin=0.03)
    assert register(frames) == []


def test_the_sensors_own_pattern_joins_nothing():
    rng = np.random.default_rng(0)
    pattern = made_wall((240, 320), 0, stains_k=0.2, stain_px=1.5, ribs_k=0)
    assert register(pattern + rng.normal(0, 0.03, pattern.shape) for _ in range(3)) == []


def test_five_drone_frames_join():
    frames = real("overlap")
    (placement,) = register(frames)
    assert placement.frames == (0, 1, 2, 3, 4)
    assert (np.diff(placement.outlines[..., 1].mean(axis=1)) < -80).all()  # the drone flew up the picture
    sizes = [planes.area_px(each) for each in placement.outlines]
    assert max(sizes) < 1.05 * min(sizes)  # by the files' tags, it looked straight down from 100.3 to 100.6 m
    assert all(plainly_overlap(*pair, hurried=True) for pair in pairwise(frames))


def test_of_all_the_stoves_only_those_taken_seconds_apart_are_joined():
    """By the camera's clock, 769 is 6 s after 802, and 824 is 10 s after 828. Each pair shows one place."""
    names, frames = zip(*pictures_in(shared("field/hot_spots")).items(), strict=True)
    placements = register(frames)
    assert [[names[index] for index in each.frames] for each in placements] == [
        ["body_HS-769", "body_HS-802"],
        ["dome_HS-824", "dome_HS-828"],
    ]


@pytest.mark.parametrize("ring", ["ring_a", "ring_b"])
def test_no_two_pictures_of_a_ring_are_joined(ring):
    frames = real(f"many_views/{ring}")
    ready = [registration.Frame.of(frame) for frame in frames]
    assert not any(registration._sure_link(*pair) for pair in combinations(ready, 2))
    assert not any(plainly_overlap(*pair) for pair in combinations(frames, 2))
