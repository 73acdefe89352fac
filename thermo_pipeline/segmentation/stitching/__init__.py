"""Overlapping frames joined into one map. docs/reference/stitching.md gives the method and its limits."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from thermo_pipeline.segmentation._inputs import rise_and_zone
from thermo_pipeline.segmentation.stitching.features import Image
from thermo_pipeline.segmentation.stitching.mosaic import Mosaic
from thermo_pipeline.segmentation.stitching.registration import Placement, register
from thermo_pipeline.segmentation.stitching.sketches import Sketch, plainly_overlap

__all__ = ["Map", "Mosaic", "Placement", "Sketch", "plainly_overlap", "register", "stitch"]


class Map(NamedTuple):
    """Joined temperatures, NaN where no frame shows anything, and where the frames lie in them. [°C]"""

    temperature_c: Image
    placement: Placement


def stitch(temperatures_c: Sequence[ArrayLike]) -> list[Map]:
    """Join overlapping frames of a near-flat surface.

    Parameters
    ----------
    temperatures_c : sequence of array_like
        The frames in any order, each ``(row, column)`` and already corrected. NaN pixels are left out. [°C]

    Returns
    -------
    list of Map
        One for each set of frames that surely overlap. A frame that is in none could not be placed.

    Examples
    --------
    >>> import cv2
    >>> wall = cv2.GaussianBlur(np.random.default_rng(0).normal(50, 5, (240, 900)), (0, 0), 2)
    >>> (found,) = stitch([wall[:, :320], wall[:, 200:520] + 1.0, wall[:, 580:]])
    >>> found.placement.frames, found.temperature_c.shape, found.placement.offsets_k.round(1).tolist()
    ((0, 1), (240, 520), [0.5, -0.5])
    """

    def checked(frame: ArrayLike) -> Image:
        values_c, known = rise_and_zone(frame, 0.0, None)
        values_c[~known] = np.nan
        return values_c

    maps = []
    for placement in register(map(checked, temperatures_c)):
        frames = [checked(temperatures_c[index]) for index in placement.frames]
        maps.append(Map(Mosaic.of(placement, frames).temperature_c(frames, np.float32("nan")), placement))
    return maps
