"""Which frames belong to one map, and where each lies in it."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import repeat
from typing import Any

import cv2
import numpy as np
from numpy.typing import NDArray

from thermo_pipeline.arrays import BoolArray, FloatArray
from thermo_pipeline.errors import RangeError
from thermo_pipeline.segmentation.stitching import planes
from thermo_pipeline.segmentation.stitching.adjustment import Rectangle, adjusted, levelled_k
from thermo_pipeline.segmentation.stitching.features import Frame, guesses, likely_pairs, searched
from thermo_pipeline.segmentation.stitching.links import Link, link

MOST_FRAMES = 400
MOST_PIXELS = 80_000_000
"""Of a map's grid. A larger one is drawn more coarsely."""
_FINEST = 1.5
"""A map is as fine as its finest frame, up to this many times the median one."""
_LEAST_OVERLAP = 0.12
_MOST_LINKS = 8
_MOST_MISS = 0.012
"""A link that stays further than this share of its frame from closing cannot be on a plane with the others."""
_MOST_STRETCH = 4.0
"""Nor can a frame whose far corner is this many times as far away as its near one."""
_MOSTLY_EMPTY = 3.0

Pair = tuple[int, int]


@dataclass(frozen=True, eq=False)
class Placement:
    """Where some frames lie in one map.

    Attributes
    ----------
    frames : tuple of int
        Their places in the list that was given, in rising order.
    shapes : tuple of (int, int)
        The rows and columns of each.
    homographies : ndarray
        ``(frame, 3, 3)``: from ``(x, y)`` in each frame to ``(x, y)`` in the map.
    offsets_k : ndarray
        What is added to each frame to level it. Their mean is nil. [K]
    shape : (int, int)
        The map's rows and columns.
    loose : tuple of (int, int)
        Pairs of the frames that overlap, but cannot lie so on one plane, as at the ends of a ring round a tank.
    coarsened : bool
        Whether the map has fewer pixels than its frames would give it, to stay within `MOST_PIXELS`.
    """

    frames: tuple[int, ...]
    shapes: tuple[planes.Shape, ...]
    homographies: FloatArray
    offsets_k: FloatArray
    shape: planes.Shape
    loose: tuple[Pair, ...] = ()
    coarsened: bool = False

    @property
    def outlines(self) -> FloatArray:
        """``(frame, 4, 2)``: each frame's corners in the map, clockwise from its origin."""
        return _outlines(self.homographies, self.shapes)


def register(
    temperatures_c: Iterable[NDArray[Any]],
    masks: Iterable[BoolArray | None] | None = None,
    rectangles: Sequence[Rectangle | None] | None = None,
) -> list[Placement]:
    """Find which frames overlap, and place each set of them in a map. A frame that is in none stays apart.

    Parameters
    ----------
    temperatures_c : iterable of ndarray
        The frames, in any order. NaN pixels are left out. [°C]
    masks : iterable of ndarray or None, optional
        For each frame, the pixels of the surface. The others are matched only where these are not enough.
    rectangles : sequence of Rectangle or None, optional
        For each frame, something in it that the map is to show square on.
    """
    frames: list[Frame] = []
    for temperature_c, mask in zip(temperatures_c, repeat(None) if masks is None else masks, strict=False):
        if len(frames) == MOST_FRAMES:
            raise RangeError(f"At most {MOST_FRAMES} frames can be stitched together. Divide them.")
        frames.append(Frame.of(temperature_c, mask))
    links, tried = _sure_links(frames)
    known = rectangles or [None] * len(frames)
    placements: list[Placement] = []
    for group in _groups(links):
        placements += _placed(group, frames, links, tried, known)
    return sorted(placements, key=lambda each: each.frames)


def _sure_links(frames: Sequence[Frame]) -> tuple[dict[Pair, Link], list[Pair]]:
    """Just enough links to connect all that can be, and the likely pairs that were not needed for that."""
    links: dict[Pair, Link] = {}
    spare, group = [], np.arange(len(frames))
    for first, second in likely_pairs(frames):
        if group[first] == group[second]:
            spare.append((first, second))
        elif found := _sure_link(frames[first], frames[second]):
            links[first, second] = found
            group[group == group[second]] = group[first]
    return links, spare


def _sure_link(first: Frame, second: Frame) -> Link | None:
    """By the surface if that will do, as what is round it may be nearer or farther."""
    ways = [(first, second), (first.coarser, second.coarser), (first.whole, second.whole)]
    for pair in dict.fromkeys(ways):
        for guess in _guesses(*pair):
            if found := link(*pair, guess):
                return found
    return None


def _guesses(first: Frame, second: Frame) -> Iterator[FloatArray]:
    yield from guesses(first.features, second.features, max(first.size))
    yield from searched(first, second)


def _groups(links: Iterable[Pair]) -> list[list[int]]:
    groups: dict[int, set[int]] = {}
    for first, second in links:
        joined = groups.get(first, {first}) | groups.get(second, {second})
        groups |= dict.fromkeys(joined, joined)
    return [sorted(group) for index, group in sorted(groups.items()) if index == min(group)]


def _placed(
    group: Sequence[int],
    all_frames: Sequence[Frame],
    all_links: dict[Pair, Link],
    spare: Sequence[Pair],
    rectangles: Sequence[Rectangle | None],
) -> list[Placement]:
    """One map of a connected group; or, if that would have to bend, one of each half."""
    place = {index: at for at, index in enumerate(group)}
    frames, known = [all_frames[index] for index in group], [rectangles[index] for index in group]
    shapes = [frame.shape for frame in frames]
    tree = {(place[a], place[b]): each for (a, b), each in all_links.items() if a in place and b in place}
    homographies, _ = adjusted(_chained(shapes, tree), shapes, tree, known)
    if not _is_flat(homographies, shapes):
        weakest = min(tree, key=lambda pair: abs(sum(pair) - len(group) + 1))
        rest = {(group[a], group[b]): each for (a, b), each in tree.items() if (a, b) != weakest}
        return [each for half in _groups(rest) for each in _placed(half, all_frames, rest, spare, rectangles)]
    others = [(place[a], place[b]) for a, b in spare if a in place and b in place]
    closing, loose = _closing_links(frames, homographies, tree, others)
    while closing:
        trial, misses_px = adjusted(homographies, shapes, tree | closing, known)
        if _is_flat(trial, shapes) and all(
            miss < _MOST_MISS * max(shapes[a]) for (a, _), miss in misses_px.items()
        ):
            homographies = trial
            break
        del closing[max(closing, key=misses_px.__getitem__)]
    homographies, shape, coarsened = _framed(homographies, shapes)
    offsets_k = levelled_k(len(group), tree | closing)
    apart = tuple((group[a], group[b]) for a, b in loose)
    return [Placement(tuple(group), tuple(shapes), homographies, offsets_k, shape, apart, coarsened)]


def _chained(shapes: Sequence[planes.Shape], tree: dict[Pair, Link]) -> FloatArray:
    """A start for the adjustment. It has turns and zooms only, as a chain of perspectives runs off to the horizon."""
    steps: dict[int, list[tuple[int, NDArray[Any]]]] = {index: [] for index in range(len(shapes))}
    for (first, second), each in tree.items():
        here, there = each.points.mean(axis=1)
        step = planes.similarity(planes.turn_and_zoom(each.homography, there), there, here)
        steps[first].append((second, step))
        steps[second].append((first, np.linalg.inv(step)))
    placed, waiting = {0: np.eye(3)}, [0]
    for index in waiting:
        for other, step in steps[index]:
            if other not in placed:
                placed[other] = placed[index] @ step
                waiting.append(other)
    return np.array([placed[index] for index in range(len(shapes))])


def _is_flat(homographies: FloatArray, shapes: Sequence[planes.Shape]) -> bool:
    depths = np.array(
        [
            planes.corners(shape) @ each[2, :2] + each[2, 2]
            for each, shape in zip(homographies, shapes, strict=True)
        ]
    )
    return bool((depths.min(axis=1) * _MOST_STRETCH > depths.max(axis=1)).all() and depths.min() > 0)


def _outlines(homographies: FloatArray, shapes: Sequence[planes.Shape]) -> FloatArray:
    return np.array(
        [
            planes.carried(each, planes.corners(shape))
            for each, shape in zip(homographies, shapes, strict=True)
        ]
    )


def _closing_links(
    frames: Sequence[Frame], homographies: FloatArray, tree: dict[Pair, Link], spare: Sequence[Pair]
) -> tuple[dict[Pair, Link], list[Pair]]:
    """The further links between frames that now lie on each other, and the sure ones between those that do not."""
    outlines = _outlines(homographies, [frame.shape for frame in frames])
    low, high = outlines.min(axis=1), outlines.max(axis=1)
    shares = {
        (a, b): planes.area_px(planes.shared_outline(outlines[a], outlines[b]))
        / min(map(planes.area_px, outlines[[a, b]]))
        for a, b in np.argwhere(
            np.triu(((low[:, None] < high) & (high[:, None] > low)).all(axis=2), 1)
        ).tolist()
    }
    closing: dict[Pair, Link] = {}
    tries = np.bincount(np.ravel(list(tree)))
    for a, b in sorted(shares.keys() - tree.keys(), key=lambda pair: (-shares[pair], pair)):
        if shares[a, b] < _LEAST_OVERLAP or min(tries[a], tries[b]) >= _MOST_LINKS:
            continue
        tries[[a, b]] += 1
        first, second = frames[a], frames[b]
        guess = (
            planes.shift(0, 0, 1 / first.step)
            @ np.linalg.solve(homographies[a], homographies[b])
            @ planes.shift(0, 0, second.step)
        )
        if found := link(first, second, guess, proof=False) or _sure_link(first, second):
            closing[a, b] = found
    return closing, [(a, b) for a, b in spare if not shares.get((a, b)) and _sure_link(frames[a], frames[b])]


def _framed(
    homographies: FloatArray, shapes: Sequence[planes.Shape]
) -> tuple[FloatArray, planes.Shape, bool]:
    """Turned as the frames are, sized to their pixels and moved into a grid, with that grid's shape."""
    factors = np.array(
        [
            planes.turn_and_zoom(each, np.divide(shape[::-1], 2))
            for each, shape in zip(homographies, shapes, strict=True)
        ]
    )
    sizes, turns = np.abs(factors), factors / np.abs(factors)
    # Frames that were taken on their side count as upright.
    turn = turns[0] * np.exp(1j * np.angle(((turns / turns[0]) ** 4).sum()) / 4)
    factor = 1 / (turn * max(sizes.min(), np.median(sizes) / _FINEST))
    points = _outlines(homographies, shapes).reshape(-1, 2) @ (1, 1j) * factor
    _, sides, angle_deg = cv2.minAreaRect(np.column_stack([points.real, points.imag]).astype(np.float32))
    if np.ptp(points.real) * np.ptp(points.imag) > _MOSTLY_EMPTY * sides[0] * sides[1]:  # a slanting strip
        level = np.exp(-1j * np.radians((angle_deg + 45) % 90 - 45))
        factor, points = factor * level, points * level
    coarser = min(float(np.sqrt(MOST_PIXELS / (np.ptp(points.real) * np.ptp(points.imag)))), 1.0)
    factor, points = factor * coarser, points * coarser
    onto = planes.similarity(complex(factor), (0, 0), (-points.real.min(), -points.imag.min()))
    shape = round(float(np.ptp(points.imag))), round(float(np.ptp(points.real)))
    return onto @ homographies / homographies[:, 2:, 2:], shape, coarser < 1
