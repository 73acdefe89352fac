"""Tube temperatures across a boiler's width, against the allowance that the design adds to their mean."""

from dataclasses import dataclass, field
from itertools import pairwise

import numpy as np

from thermo_pipeline.arrays import BoolArray, FloatArray
from thermo_pipeline.errors import RangeError

_FAR_DEVIATIONS = 6.0
"""Median absolute deviations: four standard ones, which the edge of a smooth profile does not reach."""
LASTING_SHARE = 0.02
"""A step that is there for less of the time is a passing disturbance, such as a sootblower."""


@dataclass(frozen=True)
class Step:
    """An abrupt difference between two neighbours, which are numbered from 0 at the left.

    `step_k` is right less left, averaged over the `share` of the time for which it is beyond the limit.
    """

    left: int
    right: int
    step_k: float
    share: float
    first_sample: int


@dataclass(frozen=True)
class Screening:
    """A margin is a tube's temperature less the mean of the live tubes at that moment, but for far colder ones.

    Attributes
    ----------
    margins_k : ndarray
        ``(sample, tube)``, NaN where there is no reading.
    mean_c, mean_margin_k, peak_margin_k, weight_above : ndarray
        For each tube, NaN if it is dead. The last is the sum of the weights of its samples above the allowance.
    any_above : float
        The same sum for samples in which any tube is above it.
    sufficient_k, sufficient_99_k : float
        The allowance that would have covered every tube all of the time, and 99 % of it.
    centre_to_edge_k, left_to_right_k : float or None
        The middle third less the outer thirds, and the left half less the right. None if one has no live tube.
    row_c : ndarray
        For each sample, the mean that the margins are taken from.
    cold_share : ndarray
        For each tube, the share of the time in which it is left out of that mean.
    """

    margins_k: FloatArray
    mean_c: FloatArray
    mean_margin_k: FloatArray
    peak_margin_k: FloatArray
    weight_above: FloatArray
    any_above: float
    sufficient_k: float
    sufficient_99_k: float
    centre_to_edge_k: float | None
    left_to_right_k: float | None
    steps: list[Step]
    row_c: FloatArray = field(default_factory=lambda: np.empty(0))
    cold_share: FloatArray = field(default_factory=lambda: np.empty(0))


def screen_tubes(
    temperatures_c: FloatArray, weights: FloatArray, *, allowance_k: float, step_limit_k: float
) -> Screening:
    """Screen evenly spaced tubes.

    Parameters
    ----------
    temperatures_c : ndarray
        ``(sample, tube)`` from left to right, with NaN for no reading. Every sample needs one. [°C]
    weights : ndarray
        The time that each sample stands for, in any unit.
    allowance_k, step_limit_k : float
        The margin, and the difference between neighbours, beyond which a tube is reported. [K]

    Examples
    --------
    >>> tubes = np.array([[400.0, 460.0, 400.0]])
    >>> screen_tubes(tubes, np.ones(1), allowance_k=30, step_limit_k=20).sufficient_k
    40.0
    """
    live = np.isfinite(temperatures_c).sum(axis=0) > 0
    if live.sum() < 3:
        raise RangeError(
            f"only {live.sum()} of {len(live)} tubes have usable readings, and a profile needs three."
        )
    cold = _far_colder(temperatures_c, allowance_k)
    row_c = np.nanmean(np.where(cold, np.nan, temperatures_c), axis=1)
    margins_k = temperatures_c - row_c[:, None]
    mean_margin_k, worst_k = _mean(margins_k, weights), np.nanmax(margins_k, axis=1)
    place = 2 * np.arange(len(live)) + 1 - len(live)  # in half pitches from the middle
    centre = 3 * np.abs(place) <= len(live)
    return Screening(
        margins_k=margins_k,
        mean_c=_mean(temperatures_c, weights),
        mean_margin_k=mean_margin_k,
        peak_margin_k=np.fmax.reduce(margins_k),
        weight_above=np.where(live, weights @ (margins_k > allowance_k), np.nan),
        any_above=float(weights @ (worst_k > allowance_k)),
        sufficient_k=float(worst_k.max()),
        sufficient_99_k=float(np.quantile(worst_k, 0.99, weights=weights, method="inverted_cdf")),
        centre_to_edge_k=_difference(mean_margin_k[live & centre], mean_margin_k[live & ~centre]),
        left_to_right_k=_difference(mean_margin_k[live & (place < 0)], mean_margin_k[live & (place > 0)]),
        steps=_steps(temperatures_c, weights, np.flatnonzero(live).tolist(), step_limit_k),
        row_c=row_c,
        cold_share=weights @ cold / weights.sum(),
    )


def _far_colder(temperatures_c: FloatArray, allowance_k: float) -> BoolArray:
    """Readings that would drag the mean down until healthy tubes look hot. A hot one is the finding, and stays in."""
    below_k = np.nanmedian(temperatures_c, axis=1, keepdims=True) - temperatures_c
    usual_k = np.nanmedian(np.abs(below_k), axis=1, keepdims=True)
    return np.asarray(below_k > np.maximum(allowance_k, _FAR_DEVIATIONS * usual_k))


def peak_map(margins_k: FloatArray, times_h: FloatArray, most: int) -> tuple[FloatArray, float]:
    """Each tube's highest margin in up to `most` equal periods, as ``(period, tube)``, and a period in hours."""
    usual_h = float(np.median(np.diff(np.unique(times_h))))
    ticks = np.round((times_h - times_h[0]) / usual_h).astype(np.int64)
    ticks_per_period = int(ticks[-1]) // most + 1
    peaks_k = np.full((int(ticks[-1]) // ticks_per_period + 1, margins_k.shape[1]), np.nan)
    np.fmax.at(peaks_k, ticks // ticks_per_period, margins_k)
    return peaks_k, ticks_per_period * usual_h


def line_peaks(line_c: FloatArray, expected: int) -> tuple[FloatArray, FloatArray]:
    """The temperature of each peak on a line that starts and ends on a tube, and its height over the gaps beside it.

    A peak counts if it stands out by 0.5 K, and by 30 % of what the taller of the `expected` ones do.

    Examples
    --------
    >>> line_peaks(np.array([90.0, 30.0, 31.0, 30.0, 95.0, 30.0, 90.0]), 3)[0]
    array([90., 95., 90.])
    """
    from scipy.signal import find_peaks

    padded_c = np.pad(line_c, 1, constant_values=line_c.min() - 1e-3)
    # The slight slope makes one peak of equal pixels on one tube.
    places, found = find_peaks(padded_c + np.linspace(0, 1e-4, len(padded_c)), prominence=0)
    heights_k = found["prominences"]
    usual_k = np.sort(heights_k)[::-1][min(expected // 3, len(heights_k) - 1)]
    tall = heights_k > max(0.3 * usual_k, 0.5)
    return padded_c[places[tall]], heights_k[tall]


def _mean(values: FloatArray, weights: FloatArray) -> FloatArray:
    totals = weights @ np.isfinite(values)
    return np.asarray(weights @ np.nan_to_num(values) / np.where(totals > 0, totals, np.nan))


def _difference(first: FloatArray, second: FloatArray) -> float | None:
    return float(first.mean() - second.mean()) if first.size and second.size else None


def _steps(temperatures_c: FloatArray, weights: FloatArray, live: list[int], limit_k: float) -> list[Step]:
    steps = []
    for left, right in pairwise(live):
        rise_k = temperatures_c[:, right] - temperatures_c[:, left]
        for beyond in (rise_k > limit_k, rise_k < -limit_k):
            share = float(weights[beyond].sum() / weights.sum())
            if share >= LASTING_SHARE:
                size_k = float(np.average(rise_k[beyond], weights=weights[beyond]))
                steps.append(Step(left, right, size_k, share, int(beyond.argmax())))
    return steps
