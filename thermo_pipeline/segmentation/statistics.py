"""Region statistics, and a region's temperatures in a form small enough to keep."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import cv2
import numpy as np
from numpy.typing import NDArray

from thermo_pipeline.arrays import FloatArray

_BINS = 24
_SIDES = np.array([[-1.0], [1.0]])
_EXACT_IN_FLOAT32 = 2**24
"""OpenCV counts three times as fast as NumPy, but in single precision."""
_LONG_RUN = 16
"""From this many neighbours in one bin, as on a smooth surface, it is quicker to add them up first."""


@dataclass(frozen=True, eq=False)
class Distribution:
    """Temperatures and the weight of each: pixels, or square metres.

    It stands for a region's pixels in any smooth function of temperature. Each bin of their histogram
    becomes two points that keep the bin's weight, mean, variance and skew exactly.
    """

    temperature_c: FloatArray
    weight: FloatArray
    min_c: float
    max_c: float

    @classmethod
    def of(cls, temperature_c: FloatArray, weight: FloatArray | None = None) -> Self:
        """Summarise finite temperatures, which weigh 1 each unless `weight` is given.

        >>> region = Distribution.of(np.array([20.0, 20.0, 50.0]))
        >>> region.total, region.mean_c, region.max_c
        (3.0, 30.0, 50.0)
        """
        if temperature_c.size == 0:
            return cls(np.empty(0), np.empty(0), np.inf, -np.inf)
        lowest, highest = float(temperature_c.min()), float(temperature_c.max())
        if lowest == highest:
            total = temperature_c.size if weight is None else weight.sum()
            return cls(np.array([lowest]), np.array([total], dtype=float), lowest, highest)
        width = (highest - lowest) / (_BINS * (1 - 1e-9))
        within = (temperature_c - lowest) / width
        bins = within.astype(np.intp)
        within -= bins
        first = within if weight is None else within * weight
        second = first * within
        sums = _sums_by_bin(bins, weight, (first, second, second * within))
        used = (sums[0] > 0).nonzero()[0]
        sums = sums.take(used, axis=1)
        offsets, shares = _two_points(*(sums[1:] / sums[0]))
        points = (lowest + (used + offsets) * width).clip(lowest, highest)
        return cls(points.ravel(), (shares * sums[0]).ravel(), lowest, highest)

    @classmethod
    def merged(cls, parts: Sequence["Distribution"]) -> Self:
        """One summary of several regions."""
        whole = cls.of(
            np.concatenate([part.temperature_c for part in parts]),
            np.concatenate([part.weight for part in parts]),
        )
        return replace(
            whole, min_c=min(part.min_c for part in parts), max_c=max(part.max_c for part in parts)
        )

    @cached_property
    def total(self) -> float:
        """The sum of the weights."""
        return float(self.weight.sum())

    @property
    def mean_c(self) -> float:
        """The weighted mean temperature. [°C]"""
        return float(self.temperature_c @ self.weight) / self.total

    def scaled(self, factor: float) -> Self:
        """The same temperatures, with each weight multiplied."""
        return type(self)(self.temperature_c, self.weight * factor, self.min_c, self.max_c)


def tally(
    counts: NDArray[np.uint16], weight: FloatArray | None = None
) -> tuple[NDArray[np.intp], FloatArray]:
    """The distinct values among a row of sensor counts, and the weight of each. A pixel weighs 1 by default.

    >>> tally(np.array([7, 9, 7], np.uint16))
    (array([7, 9]), array([2., 1.]))
    """
    if weight is None and 0 < counts.size <= _EXACT_IN_FLOAT32:
        lowest, end = int(counts.min()), int(counts.max()) + 1
        sums = cv2.calcHist([counts[None]], [0], None, [end - lowest], [lowest, end]).ravel()
    else:
        lowest, sums = 0, np.bincount(counts, weight)
    used = (sums > 0).nonzero()[0]
    return used + lowest, sums[used].astype(float)


def _sums_by_bin(
    bins: NDArray[np.intp], weight: FloatArray | None, powers: Sequence[FloatArray]
) -> FloatArray:
    """A row of each bin's weight, then a row of its sums for each of the powers."""
    changes = bins[1:] != bins[:-1]
    if (np.count_nonzero(changes) + _BINS) * _LONG_RUN > bins.size:
        return np.array([np.bincount(bins, each) for each in (weight, *powers)], dtype=float)
    edges = np.concatenate([[0], changes.nonzero()[0] + 1, [bins.size]])
    starts = edges[:-1]
    runs = [edges[1:] - starts if weight is None else np.add.reduceat(weight, starts, dtype=float)]
    runs += [np.add.reduceat(power, starts, dtype=float) for power in powers]
    return np.array([np.bincount(bins[starts], each) for each in runs], dtype=float)


def _two_points(mean: FloatArray, square: FloatArray, cube: FloatArray) -> tuple[FloatArray, FloatArray]:
    """Two-point Gaussian quadrature from raw moments: the points and their shares, each in two rows."""
    variance = np.maximum(square - mean**2, 0)
    third = cube - 3 * mean * variance - mean**3
    lean = third / np.where(variance > 1e-10, 2 * variance, np.inf)
    reach = np.sqrt(variance + lean**2)
    tilt = lean / np.where(reach > 0, reach, np.inf)
    return mean + lean + _SIDES * reach, (1 - _SIDES * tilt) / 2
