"""Joining placed frames. Each pixel of the map is one pixel of one frame: nothing is blended or interpolated."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, Self

import cv2
import numpy as np
from numpy.typing import NDArray

from thermo_pipeline.arrays import BoolArray
from thermo_pipeline.segmentation.stitching import planes
from thermo_pipeline.segmentation.stitching.features import Image, filled, shrunk
from thermo_pipeline.segmentation.stitching.registration import Placement

Box = tuple[slice, slice]

_MERIT = 10_000
"""A frame's claim to a pixel is its rank there times this, plus up to this for being near its middle."""
_SPOT_K, _SPOT_OVER_USUAL = 1.5, 6.0
_SPOT_GRID_PX = 160


@dataclass(frozen=True, eq=False)
class Mosaic:
    """Which frame each pixel of a map comes from: `source` holds its place in the placement, or -1."""

    placement: Placement
    source: NDArray[np.int16]

    @classmethod
    def of(
        cls,
        placement: Placement,
        temperatures_c: Sequence[NDArray[Any]],
        ranks: Sequence[NDArray[Any]] | None = None,
    ) -> Self:
        """A pixel comes from the frame whose middle is nearest, but seams go round the spots that stand out.

        `ranks` gives each pixel of each frame 0 to 4, and a higher rank goes first. By default a pixel with a
        temperature has 1. Both lists are in the placement's order.
        """
        source = np.full(placement.shape, -1, np.int16)
        best, spots = np.zeros(placement.shape, np.uint16), np.zeros(placement.shape, np.uint8)
        mosaic = cls(placement, source)

        def claim(frame: int, box: Box) -> NDArray[np.uint16]:
            rank = np.isfinite(temperatures_c[frame]) if ranks is None else ranks[frame]
            return mosaic.laid(frame, rank * np.uint16(_MERIT) + _merit(placement.shapes[frame]), box)

        for frame, box in enumerate(mosaic.boxes):
            claimed = claim(frame, box)
            np.copyto(source[box], frame, where=claimed > best[box])
            np.maximum(best[box], claimed, out=best[box])
            spots[box] |= mosaic.laid(frame, _spots(temperatures_c[frame]), box)
        for box, inside in mosaic._divided(spots):
            claims = {frame: claim(frame, box)[inside] for frame in mosaic._over(box)}
            rank = best[box][inside] // _MERIT
            whole = {
                frame: each.min()
                for frame, each in claims.items()
                if (each // _MERIT >= rank).all() and each.all()
            }
            if whole:
                source[box][inside] = max(whole, key=lambda frame: claims[frame].mean())
        return mosaic

    @property
    def boxes(self) -> list[Box]:
        """The part of the map that holds each frame."""
        outlines = self.placement.outlines
        low = np.floor(outlines.min(axis=1)).clip(0).astype(int)
        high = np.minimum(np.ceil(outlines.max(axis=1)), self.placement.shape[::-1]).astype(int)
        return [np.s_[top:bottom, left:right] for (left, top), (right, bottom) in zip(low, high, strict=True)]

    def laid(self, frame: int, picture: NDArray[Any], box: Box, outside: float | None = 0) -> NDArray[Any]:
        """An array of one frame's shape on a box of the map, whichever frame the map shows there."""
        rows, columns = box
        onto = planes.shift(-columns.start, -rows.start) @ self.placement.homographies[frame]
        shape = rows.stop - rows.start, columns.stop - columns.start
        values = picture.view(np.uint8) if picture.dtype == bool else picture
        return planes.warped(values, onto, shape, outside=outside).view(picture.dtype)

    def joined(self, pictures: Iterable[NDArray[Any]], outside: Any) -> NDArray[Any]:
        """One array from one for each frame, with the type of `outside`, which fills what no frame shows."""
        whole = np.full(self.placement.shape, outside)
        for frame, (picture, box) in enumerate(zip(pictures, self.boxes, strict=True)):
            # OpenCV rounds a frame's edge differently for each type of array, so it must not fill in beyond it.
            np.copyto(whole[box], self.laid(frame, picture, box, None), where=self.source[box] == frame)
        return whole

    def temperature_c(self, temperatures_c: Iterable[NDArray[Any]], outside: Any = np.nan) -> NDArray[Any]:
        """The map's temperatures, levelled. [°C]"""
        offsets_k = self.placement.offsets_k.tolist()
        return self.joined(
            (each + offset_k for each, offset_k in zip(temperatures_c, offsets_k, strict=True)), outside
        )

    def united(self, masks: Iterable[tuple[int, BoolArray]]) -> BoolArray:
        """The pixels of the map that any of these frames has in its mask."""
        whole, boxes = np.zeros(self.placement.shape, bool), self.boxes
        for frame, mask in masks:
            whole[boxes[frame]] |= self.laid(frame, mask, boxes[frame])
        return whole

    def _over(self, box: Box) -> list[int]:
        return [
            frame
            for frame, other in enumerate(self.boxes)
            if all(
                ours.start <= theirs.start and ours.stop >= theirs.stop
                for ours, theirs in zip(other, box, strict=True)
            )
        ]

    def _divided(self, spots: NDArray[np.uint8]) -> Iterator[tuple[Box, BoolArray]]:
        """The spots that a seam runs through."""
        for outline in cv2.findContours(spots, cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_SIMPLE)[0]:
            left, top, width, height = cv2.boundingRect(outline)
            box, inside = np.s_[top : top + height, left : left + width], np.zeros((height, width), np.uint8)
            cv2.drawContours(inside, [outline], 0, 1, cv2.FILLED, offset=(-left, -top))
            if np.ptp(self.source[box][inside > 0]):
                yield box, inside > 0


def _merit(shape: planes.Shape) -> NDArray[np.uint16]:
    """From 1 at a frame's edges to just under `_MERIT` in its middle."""
    down, across = (1 - np.linspace(-1, 1, size, dtype=np.float32) ** 2 for size in shape)
    return (1 + np.outer((_MERIT - 2) * down, across)).astype(np.uint16)


def _spots(temperature_c: NDArray[Any]) -> NDArray[np.uint8]:
    """What is much warmer or colder than its surroundings, with a margin for a frame that is a little off."""
    step = min(-(-max(temperature_c.shape) // _SPOT_GRID_PX), *temperature_c.shape)
    small: Image = shrunk(temperature_c, step)
    small = filled(small, np.isfinite(small))
    around = cv2.medianBlur(shrunk(small, min(5, *small.shape)), 5)
    contrast = np.abs(small - cv2.resize(around, small.shape[::-1]))
    spots = contrast > max(_SPOT_K, _SPOT_OVER_USUAL * float(np.median(contrast)))
    wider = cv2.dilate(spots.view(np.uint8), np.ones((5, 5), np.uint8))
    return np.asarray(cv2.resize(wider, temperature_c.shape[::-1], interpolation=cv2.INTER_NEAREST), np.uint8)
