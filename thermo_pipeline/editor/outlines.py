"""Shapes that the editor proposes from a picture's mask. All are ``(x, y)`` in thermal pixels."""

from itertools import islice

import cv2
import numpy as np

from thermo_pipeline.arrays import BoolArray, FloatArray
from thermo_pipeline.segmentation.regions import Point, crosses_itself

_LIKE_K = 2.0
_NEAR_EDGE_PX = 2.5
_LEAST_EDGE_PX = 12
_SMALL_HOLE_PX = 30
_MOST_POLYGONS = 24


def patch_at(temperature_c: FloatArray, region: BoolArray, point: Point, sound: list[Point]) -> BoolArray:
    """The connected part of a region that is more like the pixel at `point` than like the `sound` points.

    It is empty if it would take in one of those.
    """
    row, column = int(point[1]), int(point[0])
    rows, columns = ([int(each[axis]) for each in sound] for axis in (1, 0))
    own_c, levels_c = temperature_c[row, column], temperature_c[rows, columns]
    sound_c = levels_c[np.abs(levels_c - own_c).argmin()]
    alike = region.copy()
    if abs(own_c - sound_c) > _LIKE_K:
        alike &= np.abs(temperature_c - own_c) < np.abs(temperature_c - sound_c)
    labels = cv2.connectedComponents(alike.view(np.uint8))[1]
    patch = alike & (labels == labels[row, column])
    grown = cv2.dilate(patch.view(np.uint8), np.ones((3, 3), np.uint8)) > 0
    return grown & (not grown[rows, columns].any())


def polygons(mask: BoolArray) -> list[list[Point]]:
    """Polygons that cover a mask. A piece with a large hole is cut in two through it."""
    found: list[list[Point]] = []
    waiting = [mask]
    while waiting:
        piece = waiting.pop()
        # At twice the size, an outline through the outermost pixels' centres still holds the true centres.
        large = piece.repeat(2, 0).repeat(2, 1).view(np.uint8)
        contours, tree = cv2.findContours(large, cv2.RETR_CCOMP, cv2.CHAIN_APPROX_NONE)
        inner = [tree[0, index, 3] >= 0 for index in range(len(contours))]
        holes = [each for each, is_hole in zip(contours, inner, strict=True) if is_hole]
        hole = max(holes, key=cv2.contourArea, default=None)
        room = len(found) + len(waiting) < _MOST_POLYGONS
        if room and hole is not None and cv2.contourArea(hole) > 4 * _SMALL_HOLE_PX:
            above = np.arange(len(piece))[:, None] < (hole[:, 0, 1].min() + hole[:, 0, 1].max()) / 4
            waiting += [piece & above, piece & ~above]
            continue
        for contour in (each for each, is_hole in zip(contours, inner, strict=True) if not is_hole):
            tries = (cv2.approxPolyDP(contour, error, closed=True)[:, 0] / 2 + 0.25 for error in (1.5, 0.1))
            simple = (each for each in tries if len(each) > 2 and not crosses_itself(each.tolist()))
            found += [[(x, y) for x, y in each.round(1).tolist()] for each in islice(simple, 1)]
    return found


def cylinder_edges(mask: BoolArray, axis_deg: float | None = None) -> list[list[Point]] | None:
    """The two long sides of a pipe or a vessel; None unless both are straight and in the picture.

    `axis_deg` is its direction from the x axis, if that is known to within 20°.
    """
    rows, columns = np.nonzero(mask)
    if not rows.size:
        return None
    rim = ~cv2.erode(mask.view(np.uint8), np.ones((3, 3), np.uint8), borderValue=0).view(bool)[rows, columns]
    points = (columns + 0.5 + 1j * (rows + 0.5))[rim]
    angles = np.arange(0, 180, 2) if axis_deg is None else axis_deg + np.arange(-20, 21, 2)
    tried = [
        [_side(points, turn, mask.shape) for turn in (along, -along)]
        for along in np.exp(1j * np.radians(angles))
    ]
    # Each side takes its own best direction near the common one, as the edges of a long pipe converge.
    best = max(range(len(tried)), key=lambda index: min(map(len, tried[index])))
    near = [tried[(best + step) % len(tried)] for step in range(-4, 5) if 0 <= best + step < len(tried)]
    sides = [max((pair[side] for pair in near), key=len) for side in (0, 1)]
    length_px = np.ptp((points / np.exp(1j * np.radians(angles[best]))).real)
    if min(map(len, sides)) < max(_LEAST_EDGE_PX, length_px / 3):
        return None
    middle = np.mean([side.mean() for side in sides])
    return [_line(side, complex(middle)) for side in sides]


def _side(points: np.ndarray, along: complex, shape: tuple[int, ...]) -> np.ndarray:
    """The outermost points to one side of a direction, as far as they lie in one line and off the frame."""
    turned = points / along
    steps = np.floor(turned.real)
    order = np.lexsort((turned.imag, steps))
    outer = order[np.unique(steps[order], return_index=True)[1]]
    x, y = points[outer].real, points[outer].imag
    outer = outer[(x > 1) & (y > 1) & (x < shape[1] - 1) & (y < shape[0] - 1)]
    if not outer.size:
        return points[outer]
    offsets = np.sort(turned.imag[outer])
    counts = offsets.searchsorted(offsets + 2 * _NEAR_EDGE_PX) - np.arange(offsets.size)
    return np.asarray(
        points[outer[np.abs(turned.imag[outer] - offsets[counts.argmax()] - _NEAR_EDGE_PX) <= _NEAR_EDGE_PX]]
    )


def _line(side: np.ndarray, inside: complex) -> list[Point]:
    """The ends of a line through some pixels, moved out to where the blurred edge has half its height."""
    fitted = cv2.fitLine(np.stack([side.real, side.imag], 1).astype(np.float32), cv2.DIST_L1, 0, 0.01, 0.01)
    along, through = (complex(*pair) for pair in fitted.reshape(2, 2).tolist())
    outward = 1j * along * np.sign(((through - inside) / along).imag)
    steps = ((side - through) / along).real
    ends = (through + step * along + 1.5 * outward for step in (steps.min(), steps.max()))
    return [(round(float(end.real), 1), round(float(end.imag), 1)) for end in ends]
