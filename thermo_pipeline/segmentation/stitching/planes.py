"""Homographies: 3 × 3 matrices that carry ``(x, y)`` from one picture of a plane to another.

Coordinates are those of drawings: the first pixel's centre is (0.5, 0.5).
"""

from typing import Any

import cv2
import numpy as np
from numpy.typing import ArrayLike, NDArray

from thermo_pipeline.arrays import FloatArray

Shape = tuple[int, int]


def carried(homography: NDArray[Any], points: ArrayLike) -> FloatArray:
    """Points ``(..., 2)`` in the other picture.

    >>> carried(shift(3, 4), [(1, 1)]).tolist()
    [[4.0, 5.0]]
    """
    moved = np.asarray(points, float) @ homography[:, :2].T + homography[:, 2]
    return np.asarray(moved[..., :2] / moved[..., 2:])


def shift(x: float, y: float, zoom: float = 1.0) -> FloatArray:
    """A zoom about the origin, and then a shift."""
    return np.array([[zoom, 0, x], [0, zoom, y], [0, 0, 1]], float)


def corners(shape: Shape) -> FloatArray:
    """Of a picture, clockwise from its origin."""
    return np.array([(0, 0), (shape[1], 0), (shape[1], shape[0]), (0, shape[0])], float)


def stretch(homography: FloatArray, point: ArrayLike) -> FloatArray:
    """The 2 × 2 matrix that it amounts to at one point."""
    depth = homography[2] @ np.append(point, 1)
    return np.asarray((homography[:2, :2] - np.outer(carried(homography, point), homography[2, :2])) / depth)


def turn_and_zoom(homography: FloatArray, point: ArrayLike) -> complex:
    """The same without its shear, as a complex factor."""
    (a, b), (c, d) = stretch(homography, point)
    return complex(a + d, c - b) / 2


def similarity(factor: complex, source: ArrayLike, target: ArrayLike) -> FloatArray:
    """The turn and zoom by a complex factor that takes one point to another."""
    matrix = np.array([[factor.real, -factor.imag, 0], [factor.imag, factor.real, 0], [0, 0, 1]])
    matrix[:2, 2] = np.asarray(target) - carried(matrix, source)
    return matrix


def shared_outline(first: FloatArray, second: FloatArray) -> FloatArray:
    """The corners of what two convex outlines have in common; none if they are apart."""
    origin = first.mean(axis=0)
    area, common = cv2.intersectConvexConvex(
        *((each - origin).astype(np.float32) for each in (first, second))
    )
    return np.asarray(common.reshape(-1, 2) + origin) if area > 0 else np.empty((0, 2))


def area_px(outline: FloatArray) -> float:
    """Within a polygon."""
    return float(cv2.contourArea((outline - outline[0]).astype(np.float32))) if len(outline) else 0.0


def warped(
    picture: NDArray[Any],
    homography: FloatArray,
    shape: Shape,
    how: int = cv2.INTER_NEAREST,
    outside: float | None = 0,
) -> NDArray[Any]:
    """A picture carried onto a grid of this shape. With `outside` None, its edge goes on for ever."""
    between_indices = shift(-0.5, -0.5) @ homography @ shift(0.5, 0.5)
    border = cv2.BORDER_REPLICATE if outside is None else cv2.BORDER_CONSTANT
    return cv2.warpPerspective(
        picture, between_indices, shape[::-1], flags=how, borderMode=border, borderValue=outside or 0
    )
