"""Searching a large map for bridges. The detector's distances are made for a picture, so it gets a part at a time."""

from collections.abc import Callable
from itertools import pairwise, product

import numpy as np

from thermo_pipeline.arrays import BoolArray, FloatArray
from thermo_pipeline.segmentation.bridges import Detection

_FRAMES_IN_A_WINDOW = 3


def detect_in_windows(
    detect: Callable[[FloatArray, BoolArray], Detection],
    temperature_c: FloatArray,
    mask: BoolArray,
    frame_px: int,
) -> Detection:
    """As `detect` on the whole, for a map of frames that are this long.

    Each window is searched with half a frame round it. A bridge that crosses into the next window stays one.
    """
    spans = [_spans(size, frame_px) for size in mask.shape]
    if len(spans[0]) == len(spans[1]) == 1 or not mask.any():
        return detect(temperature_c, mask)
    labels, footprints = np.zeros((2, *mask.shape), np.int32)
    sound_c, obstructions = np.zeros(mask.shape), np.zeros(mask.shape, bool)
    same, count, omitted, cold_pixels, in_view = list[tuple[int, int]](), 0, 0, 0, True
    is_cold = [False]
    for (rows, own_rows), (columns, own_columns) in product(*spans):
        box, own = (rows, columns), (own_rows, own_columns)
        found = detect(temperature_c[box], mask[box])
        both = (found.labels > 0) & (labels[box] > 0)
        same += np.unique([found.labels[both] + count, labels[box][both]], axis=1).T.tolist()
        for whole, part in ((labels, found.labels), (footprints, found.footprints)):
            whole[box][own] = np.where(part[own] > 0, part[own] + count, 0)
        sound_c[box][own], obstructions[box][own] = found.sound_c[own], found.obstructions[own]
        count, omitted, in_view = (
            count + found.count,
            omitted + found.omitted,
            in_view and found.sound_in_view,
        )
        is_cold += [found.cold] * found.count
        cold_pixels += (1 if found.cold else -1) * int(np.count_nonzero(mask[box][own]))
    labels[(np.array(is_cold) != (cold_pixels > 0))[labels]] = 0  # a window of cool background has no say
    numbers = _numbers(count, same, labels)
    return Detection(
        numbers[labels],
        numbers[footprints],
        sound_c,
        obstructions,
        cold_pixels > 0,
        int(numbers.max()),
        omitted,
        in_view,
    )


def _spans(size: int, frame_px: int) -> list[tuple[slice, slice]]:
    """Along one side: each window with its margins, and the window's own part of that."""
    edges = np.linspace(0, size, -(-size // (_FRAMES_IN_A_WINDOW * frame_px)) + 1).astype(int).tolist()
    return [
        (slice(start, end + frame_px // 2), slice(begin - start, end - start))
        for begin, end in pairwise(edges)
        for start in [max(begin - frame_px // 2, 0)]
    ]


def _numbers(count: int, same: list[tuple[int, int]], labels: np.ndarray) -> np.ndarray:
    """For each window's numbers, one from 1 up that the same bridge has everywhere; 0 if it has no outline."""
    group = np.arange(count + 1)
    for first, second in same:
        group[group == group[first]] = group[second]
    outlined = np.unique(group[labels[labels > 0]])
    numbers = np.zeros(count + 1, np.int32)
    numbers[outlined] = np.arange(1, len(outlined) + 1)
    return numbers[group]
