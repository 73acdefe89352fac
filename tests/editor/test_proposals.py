"""What the editor proposes: groups of pictures, and shapes from a mask."""

from datetime import datetime, timedelta
from pathlib import PurePosixPath

import numpy as np
import pytest

from thermo_pipeline.editor.grouping import Found, propose
from thermo_pipeline.editor.outlines import cylinder_edges, patch_at, polygons
from thermo_pipeline.segmentation.regions import polygon_mask, rectangle_mask
from thermo_pipeline.thermogram import Position

SHAPE = (120, 160)


def found(name, seconds=None, north_m=None):
    taken_at = None if seconds is None else datetime(2026, 3, 2, 9) + timedelta(seconds=seconds)
    position = None if north_m is None else Position(50 + north_m / 111_200, 8.0)
    return Found(PurePosixPath(name), taken_at, position, 0.9)


def grouped(pictures, overlap=lambda one, other: False):
    return {group.name: len(group.pictures) for group in propose(pictures, overlap)}


def test_a_pause_starts_a_group():
    card = [found(f"DCIM/FLIR{n:04}.jpg", 12 * n + 200 * (n // 8)) for n in range(400)]
    assert list(grouped(card).values()) == [8] * 50
    assert next(iter(grouped(card))) == "FLIR0000 to FLIR0007"


def test_a_long_run_with_short_pauses_is_divided_too():
    card = [found(f"FLIR{n:04}.jpg", 5 * n + 20 * (n // 20)) for n in range(100)]
    assert list(grouped(card).values()) == [20] * 5
    assert list(grouped(card[:40]).values()) == [40]


def test_distance_parts_pictures_and_overlap_joins_them():
    card = [
        found("IR1.jpg", 0, 0),
        found("IR2.jpg", 5, 10),
        found("IR3.jpg", 10, 60),
        found("IR4.jpg", 900, 60),
    ]
    assert grouped(card) == {"IR1 to IR2": 2, "IR3": 1, "IR4": 1}
    groups = propose(card, lambda one, other: other is card[3])
    assert [(group.name, group.stitch) for group in groups] == [("IR1 to IR2", False), ("IR3 to IR4", True)]


def test_the_users_folders_and_names_come_before_the_clock():
    card = [
        found("Tank/a.jpg", 0),
        found("Tank/b.jpg", 9000),
        found("wall_1.jpg", 5),
        found("wall_2.jpg", 7000),
    ]
    assert grouped([*card, found("door.jpg", 6), found("roof.csv")]) == {
        "Tank": 2,
        "wall": 2,
        "door": 1,
        "roof": 1,
    }


def test_a_whole_card_copied_into_a_named_folder_is_still_divided():
    assert len(grouped([found(f"Monday/FLIR{n:04}.jpg", 12 * n + 200 * (n // 10)) for n in range(100)])) == 10


@pytest.mark.parametrize(
    "edges",
    [
        [[(0, 20), (160, 60)], [(0, 50), (160, 90)]],
        [[(0, 30), (160, 45)], [(0, 80), (160, 68)]],  # in perspective
        [[(40, 0), (50, 120)], [(80, 0), (90, 120)]],
    ],
)
def test_a_pipes_edges_are_found_past_a_valve_and_a_railing(edges):
    mask = polygon_mask(SHAPE, [*edges[0], *edges[1][::-1]]) | rectangle_mask(SHAPE, (60, 15, 35, 25))
    mask[:, 110:115] = False
    proposed = cylinder_edges(mask)
    for (x0, y0), (x1, y1) in edges:
        normal = np.array([y0 - y1, x1 - x0]) / np.hypot(x1 - x0, y1 - y0)
        # The lines are moved out by a pixel for the blur that a real mask leaves out, and this one does not have.
        assert min(np.abs((np.array(line) - (x0, y0)) @ normal).max() for line in proposed) < 2


def test_no_edges_are_proposed_for_what_leaves_the_frame():
    assert cylinder_edges(np.ones(SHAPE, bool)) is None
    assert cylinder_edges(rectangle_mask(SHAPE, (0, 0, 160, 50))) is None
    assert cylinder_edges(np.zeros(SHAPE, bool)) is None


def test_a_frame_is_left_out_without_the_surface_inside_it():
    frame = rectangle_mask(SHAPE, (20, 20, 80, 60)) & ~rectangle_mask(SHAPE, (26, 26, 68, 48))
    temperature_c, region = np.where(frame, 35.0, 50.0), np.ones(SHAPE, bool)
    patch = patch_at(temperature_c, region, (22, 22), [(140, 100)])
    covered = np.any([polygon_mask(SHAPE, corners) for corners in polygons(patch)], axis=0)
    assert covered[frame].all()
    assert not covered[28:72, 28:92].any()
    assert not patch_at(temperature_c, region, (5, 5), [(140, 100)]).any()
