"""A frame made ready for matching, and first guesses at which frames overlap, and how."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any, Self, cast

import cv2
import numpy as np
from numpy.typing import NDArray

from thermo_pipeline.arrays import BoolArray, FloatArray
from thermo_pipeline.segmentation.stitching.planes import Shape

Image = NDArray[np.float32]

SMOOTHING_PX = 1.2
_WORKING_PX = 400
"""A frame is matched at a whole fraction of its size, at most this long."""
_SMALL_PX = 240
_FEATURES = 700
_RATIO = 0.85
"""A feature's best match must be this much nearer than its second. Lax, as a guess is only a guess."""
_LEAST_MATCHES = 4
_PARTNERS = 5
_LEAST_NOISE_K = 0.01


@dataclass(frozen=True, eq=False)
class Frame:
    """A picture at its working size, which is `step` times smaller than `shape`.

    `smooth_c` is filled in where it is not `known`.
    """

    shape: Shape
    step: int
    smooth_c: Image
    known: BoolArray
    noise_k: float
    points: FloatArray
    descriptors: NDArray[np.uint8]

    @classmethod
    def of(cls, temperature_c: NDArray[Any], mask: BoolArray | None = None) -> Self:
        """Only the pixels of the mask are matched."""
        shape = temperature_c.shape[0], temperature_c.shape[1]
        step = min(-(-max(shape) // _WORKING_PX), *shape)
        small_c, known = shrunk(temperature_c, step), np.isfinite(temperature_c)
        known = shrunk(known if mask is None else known & mask, step) > 0.99
        small_c = filled(small_c, known)
        smooth_c, noise_k = blurred(small_c, SMOOTHING_PX), _noise_k(small_c, known)
        relief = even_contrast(smooth_c - blurred(smooth_c, 7), noise_k, 6)
        points, descriptors = _features(_without_ribs(relief), known)
        return cls(shape, step, smooth_c, known, noise_k, points, descriptors)

    @property
    def size(self) -> Shape:
        """Rows and columns at the working size."""
        return self.known.shape[0], self.known.shape[1]


def shrunk(picture: NDArray[Any], step: int) -> Image:
    """The means of squares of pixels."""
    rows, columns = picture.shape[0] // step, picture.shape[1] // step
    whole = picture[: rows * step, : columns * step].astype(np.float32)
    return cast(Image, cv2.resize(whole, (columns, rows), interpolation=cv2.INTER_AREA))


def blurred(picture: NDArray[Any], sigma_px: float) -> Image:
    """By a Gaussian."""
    width = 2 * round(2.5 * sigma_px) + 1
    return cast(Image, cv2.GaussianBlur(picture, (width, width), sigma_px))


def filled(picture: Image, known: BoolArray) -> Image:
    """With each gap like what is round it, so that its outline is no feature."""
    if known.all() or not known.any():
        return picture if known.any() else np.zeros_like(picture)
    mean = picture[known].mean()
    near = blurred(np.where(known, picture - mean, 0), 5) / (blurred(known.astype(np.float32), 5) + 1e-4)
    return np.where(known, picture, near + mean)


def even_contrast(detail: Image, floor: float, reach_px: float) -> Image:
    """Faint stains made as plain as a hatch, with a standard deviation near 1."""
    return cast(Image, detail / np.sqrt(blurred(detail * detail, reach_px) + np.float32(floor**2)))


def as_bytes(relief: Image) -> NDArray[np.uint8]:
    """For OpenCV's trackers, which take nothing else."""
    return np.clip(128 + 45 * relief, 0, 255).astype(np.uint8)


def _noise_k(picture: Image, known: BoolArray) -> float:
    """By Immerkær's kernel, which is blind to ribs that run with the rows or the columns."""
    second = np.array([1, -2, 1], np.float32)
    rough = np.abs(cv2.sepFilter2D(picture, -1, second, second)[::3, ::3][known[::3, ::3]])
    return max(float(np.median(rough)) / (6 * 0.6745), _LEAST_NOISE_K) if rough.size else _LEAST_NOISE_K


def _without_ribs(relief: Image) -> Image:
    """What repeats makes peaks in the spectrum. They are cut down to the level of their ring."""
    spectrum = np.fft.rfft2(relief)
    size = np.abs(spectrum)
    rings = np.hypot(np.fft.fftfreq(relief.shape[0])[:, None], np.fft.rfftfreq(relief.shape[1]))
    ring = (60 * rings).astype(np.intp).ravel()
    usual = np.exp(np.bincount(ring, np.log(size.ravel() + 1e-6)) / np.maximum(np.bincount(ring), 1))
    spectrum *= np.minimum(2.5 * usual[ring].reshape(size.shape) / (size + 1e-6), 1)
    return even_contrast(np.fft.irfft2(spectrum, relief.shape).astype(np.float32), 0.05, 6)


def _features(relief: Image, known: BoolArray) -> tuple[FloatArray, NDArray[np.uint8]]:
    zoom = 2 if max(relief.shape) < _SMALL_PX else 1
    picture = cv2.resize(as_bytes(relief), None, fx=zoom, fy=zoom, interpolation=cv2.INTER_CUBIC)
    mask = cv2.resize(known.view(np.uint8), None, fx=zoom, fy=zoom, interpolation=cv2.INTER_NEAREST)
    found, descriptors = cv2.SIFT.create(_FEATURES).detectAndCompute(picture, mask)
    if not found:
        return np.empty((0, 2)), np.empty((0, 128), np.uint8)
    return (np.array([each.pt for each in found]) + 0.25) / zoom, descriptors.astype(np.uint8)


def likely_pairs(frames: Sequence[Frame]) -> list[tuple[int, int]]:
    """Neighbours in the list, and each frame with the few that share most features with it.

    One search tree holds all the features, so the work does not grow with the square of the frames.
    """
    pairs = [(index, index + 1) for index in range(len(frames) - 1)]
    owner = np.repeat(np.arange(len(frames)), [len(frame.points) for frame in frames])
    if len(frames) <= 2 * _PARTNERS or owner.size < _FEATURES:
        return pairs + [(first, second) for second in range(len(frames)) for first in range(second - 1)]
    descriptors = np.concatenate([frame.descriptors for frame in frames]).astype(np.float32)
    cv2.setRNGSeed(0)  # the tree is random, and a run must repeat
    tree = cv2.flann.Index(descriptors, {"algorithm": 1, "trees": 2})
    found, squares = tree.knnSearch(descriptors, 6, params={"checks": 24})
    nearest = np.asarray(found, np.intp)
    asking, rank = np.nonzero((squares < 0.55 * squares[:, -1:]) & (owner[nearest] != owner[:, None]))
    votes = Counter(map(tuple, np.sort([owner[asking], owner[nearest[asking, rank]]], axis=0).T.tolist()))
    tried: Counter[int] = Counter()
    for (first, second), count in votes.most_common():
        if count >= _LEAST_MATCHES and min(tried[first], tried[second]) < _PARTNERS:
            tried.update((first, second))
            pairs.append((first, second))
    return list(dict.fromkeys(pairs))


def guesses(first: Frame, second: Frame) -> Iterator[FloatArray]:
    """Up to two ways to lay the second frame on the first, at their working sizes."""
    if min(len(first.points), len(second.points)) < _LEAST_MATCHES:
        return
    ours, theirs = (
        np.sqrt(each / each.sum(1, np.float32, keepdims=True))
        for each in (first.descriptors, second.descriptors)
    )
    likeness = theirs @ ours.T  # of RootSIFT, whose vectors have a length of 1
    rows, best = np.arange(len(theirs)), likeness.argmax(axis=1)
    highest = likeness[rows, best]
    mutual = highest >= likeness.max(axis=0)[best]
    likeness[rows, best] = 0
    kept = mutual & (1 - highest < _RATIO**2 * (1 - likeness.max(axis=1)))
    matches = np.unique(np.hstack([second.points[kept], first.points[best[kept]]]), axis=0)
    for _ in range(2):
        if len(matches) < _LEAST_MATCHES:
            return
        source, target = matches[:, :2].copy(), matches[:, 2:].copy()
        matrix, fits = cv2.estimateAffinePartial2D(source, target, ransacReprojThreshold=max(first.size) / 50)
        if matrix is None or fits.sum() < _LEAST_MATCHES:
            return
        if fits.sum() >= 3 * _LEAST_MATCHES:
            matrix, fits = cv2.estimateAffine2D(source, target, ransacReprojThreshold=max(first.size) / 80)
        if matrix is not None:
            yield np.vstack([matrix, (0, 0, 1)])
        matches = matches[fits.ravel() == 0]
