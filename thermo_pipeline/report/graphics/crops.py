"""Parts of a stitched map, which is often too long to be read whole."""

from dataclasses import replace
from itertools import pairwise

import numpy as np

from thermo_pipeline.results.inspection import Picture

_LONGEST_RATIO, _MOST_PIECES = 4, 6


def pieces(picture: Picture) -> list[Picture]:
    """The map cut across its length into a few equal parts, or whole if it is not long."""
    shape = picture.region.shape
    count = min(-(-max(shape) // (_LONGEST_RATIO * min(shape))), _MOST_PIECES)
    cuts = [slice(*ends) for ends in pairwise(np.linspace(0, max(shape), count + 1).astype(int).tolist())]
    across = slice(0, min(shape))
    return [
        _part(picture, cut, across) if shape[0] > shape[1] else _part(picture, across, cut) for cut in cuts
    ]


def around(picture: Picture, bridge: int, least: tuple[int, int]) -> Picture:
    """One bridge with its surroundings, in at least so many rows and columns."""
    spans = []
    for places, size, whole in zip(
        np.nonzero(picture.bridges == bridge), least, picture.region.shape, strict=True
    ):
        if not places.size:
            return picture
        size = min(max(size, round(1.3 * np.ptp(places))), whole)
        start = int(np.clip((places.min() + places.max() - size) // 2, 0, whole - size))
        spans.append(slice(start, start + size))
    return _part(picture, *spans)


def _part(picture: Picture, rows: slice, columns: slice) -> Picture:
    def moved(points: list[tuple[float, float]]) -> list[tuple[float, float]]:
        inside = (
            (x, y) for x, y in points if columns.start <= x < columns.stop and rows.start <= y < rows.stop
        )
        return [(x - columns.start, y - rows.start) for x, y in inside]

    return replace(
        picture,
        temperature_c=picture.temperature_c[rows, columns],
        region=picture.region[rows, columns],
        bridges=picture.bridges[rows, columns],
        left_out=None if picture.left_out is None else picture.left_out[rows, columns],
        peaks={number: moved(points) for number, points in picture.peaks.items()},
    )
