"""A glance at whether two pictures plainly overlap, cheap enough for every picture of a survey."""

from dataclasses import dataclass
from functools import lru_cache
from typing import Any, Self, cast

import cv2
import numpy as np
from numpy.typing import NDArray

from thermo_pipeline.arrays import FloatArray
from thermo_pipeline.segmentation.stitching import planes
from thermo_pipeline.segmentation.stitching.features import Image, blurred, even_contrast, filled

_SKETCH_PX, _LEAST_PX = 80, 24
_LEAST_OVERLAP = 0.18
WORTH_A_LOOK = 6.0
"""The best shift's score. Under a tenth of the pairs of unrelated pictures reach it."""
_MATCH, _PLAIN_MATCH = 0.75, 0.6
"""Correlations of the whole overlap, and of the slopes in its plainer half."""
_STILL_PX = 0.15


def thumbnail(picture: NDArray[Any]) -> tuple[Image, int]:
    """All that a sketch needs of a picture, and how many times smaller that is."""
    step = min(-(-max(picture.shape) // _SKETCH_PX), *picture.shape)
    rows, columns = picture.shape[0] // step, picture.shape[1] // step
    small = picture[: rows * step, : columns * step]
    small = small if small.dtype in (np.uint16, np.float64) else small.astype(np.float32)
    if step > 4:  # four pixels in each quarter of a square are enough
        small = cv2.resize(small, (2 * columns, 2 * rows), interpolation=cv2.INTER_LINEAR)
    return cv2.resize(small, (columns, rows), interpolation=cv2.INTER_AREA).astype(np.float32), step


@dataclass(frozen=True, eq=False)
class Sketch:
    """A picture's detail in about 80 × 60 pixels, each `step` of its own across. `relief` has an even contrast."""

    step: int
    strength: Image
    relief: Image
    spectrum: Image

    @classmethod
    def of(cls, picture: NDArray[Any]) -> Self:
        """From temperatures, or from the sensor's counts."""
        small, step = thumbnail(picture)
        rows, columns = small.shape
        small = filled(small, np.isfinite(small))
        small = small - small[0, 0]
        detail = blurred(small, 0.7) - blurred(small, 2.5)
        strength = np.abs(detail)
        relief = even_contrast(detail, 0.02 * cv2.mean(strength)[0] + 1e-9, 2.5)
        half = cv2.resize(relief, (max(columns // 2, 1), max(rows // 2, 1)), interpolation=cv2.INTER_AREA)
        padded = np.zeros([cv2.getOptimalDFTSize(2 * size) for size in half.shape], np.float32)
        padded[: len(half), : half.shape[1]] = half
        return cls(step, strength, relief, cast(Image, cv2.dft(padded)))


def plainly_overlap(
    first: NDArray[Any] | Sketch, second: NDArray[Any] | Sketch, *, hurried: bool = False
) -> bool:
    """Whether two pictures plainly show some of the same surface. It takes about a millisecond.

    Parameters
    ----------
    first, second : ndarray or Sketch
        Temperatures or counts, ``(row, column)``. Make a `Sketch` of a picture that is compared twice.
    hurried : bool
        Look closely only at the likelier pairs. That takes a tenth of the time, and misses more.

    Notes
    -----
    It sees an overlap of 30 % or more between pictures of one size, turned by up to about 10° and zoomed by up
    to about 15 %. It is a hint: `stitch` finds more, and takes more care.

    Examples
    --------
    >>> wall = cv2.GaussianBlur(np.random.default_rng(0).normal(50, 5, (240, 900)), (0, 0), 4)
    >>> plainly_overlap(wall[:, :320], wall[:, 200:520]), plainly_overlap(wall[:, :320], wall[:, 400:720])
    (True, False)
    """
    ours, theirs = (each if isinstance(each, Sketch) else Sketch.of(each) for each in (first, second))
    return glance(ours, theirs, WORTH_A_LOOK if hurried else 0.0) is not None


def glance(first: Sketch, second: Sketch, least_score: float = 0.0) -> FloatArray | None:
    """Roughly how the second picture lies on the first, in their own pixels, if that is plain to see."""
    rows, columns = first.relief.shape
    if first.relief.shape != second.relief.shape or min(rows, columns) < _LEAST_PX:
        return None
    product = cv2.mulSpectrums(first.spectrum, second.spectrum, 0, conjB=True)
    sums = cv2.idft(product, flags=cv2.DFT_REAL_OUTPUT | cv2.DFT_SCALE)
    _, score, _, place = cv2.minMaxLoc(sums * _weights(sums.shape, (rows // 2, columns // 2)))
    if score <= least_score:
        return None
    x, y = (
        2 * ((at + size // 2) % size - size // 2) for at, size in zip(place, sums.shape[::-1], strict=True)
    )
    left, top = max(x, 0) + 2, max(y, 0) + 2
    box = np.s_[top : rows + min(y, 0) - 2, left : columns + min(x, 0) - 2]
    ours, start = first.relief[box], planes.shift(left - x, top - y)[:2].astype(np.float32)
    stop = (cv2.TERM_CRITERIA_COUNT | cv2.TERM_CRITERIA_EPS, 10, 3e-3)
    try:
        match, back = cv2.findTransformECC(
            ours, second.relief, start, cv2.MOTION_AFFINE, stop, np.empty(0), 1
        )
    except cv2.error:  # it did not converge
        return None
    if not match > _MATCH:
        return None
    theirs = cv2.warpAffine(
        second.relief, back, ours.shape[::-1], flags=cv2.INTER_LINEAR | cv2.WARP_INVERSE_MAP
    )
    onto = (
        planes.shift(left + 0.5, top + 0.5)
        @ np.linalg.inv(np.vstack([back, (0, 0, 1)]))
        @ planes.shift(-0.5, -0.5)
    )
    middle = np.array([columns, rows]) / 2
    if np.abs(planes.carried(onto, middle) - middle).max() < _STILL_PX:
        return None
    if not _plain_parts_match(ours, theirs, blurred(first.strength, 2)[box]):
        return None
    return planes.shift(0, 0, first.step) @ onto @ planes.shift(0, 0, 1 / second.step)


@lru_cache(8)
def _weights(padded: planes.Shape, shape: planes.Shape) -> Image:
    """What turns the sum of products at each shift into a score that chance makes about 1."""
    down, across = (
        (size - np.abs(np.fft.fftfreq(whole, 1 / whole))).clip(0)
        for whole, size in zip(padded, shape, strict=True)
    )
    count = np.outer(down, across)
    return np.where(count >= _LEAST_OVERLAP * count[0, 0], 1 / np.sqrt(count + 1), 0).astype(np.float32)


def _plain_parts_match(ours: NDArray[Any], theirs: NDArray[Any], strength: Image) -> bool:
    """Along the rows and along the columns, as ribs match in one of those on any wall."""
    plain = (strength <= np.median(strength)) & (theirs != 0)
    for axis in (0, 1):
        first, second = (np.gradient(each, axis=axis)[plain] for each in (ours, theirs))
        if not first @ second > _PLAIN_MATCH * np.sqrt((first @ first) * (second @ second)):
            return False
    return True
