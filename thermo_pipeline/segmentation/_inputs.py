"""The arguments that the public image functions share, checked and converted."""

import numpy as np
from numpy.typing import ArrayLike

from thermo_pipeline.arrays import BoolArray
from thermo_pipeline.errors import RangeError
from thermo_pipeline.segmentation._pixels import Image

_LARGEST_RISE_K = 1e5


def rise_and_zone(temperature_c: ArrayLike, air_c: float, mask: ArrayLike | None) -> tuple[Image, BoolArray]:
    """The rise over the air, and the pixels of the mask that have one."""
    try:
        with np.errstate(over="ignore"):
            rise = np.array(temperature_c, np.float32, order="C")
            rise -= float(air_c)
        drawn = None if mask is None else np.asarray(mask, bool)
    except (TypeError, ValueError) as error:
        raise RangeError(
            f"Give the temperatures and the mask as arrays of numbers, and the air as one number ({error})."
        ) from error
    if rise.ndim != 2:
        raise RangeError(
            f"The temperatures have the shape {rise.shape}. Give one image, indexed (row, column), "
            "such as image.temperature_c()."
        )
    if drawn is not None and drawn.shape != rise.shape:
        raise RangeError(
            f"The mask has the shape {drawn.shape} and the temperatures {rise.shape}. "
            "Give a mask of the image's shape, indexed (row, column)."
        )
    if not np.isfinite(air_c):
        raise RangeError(f"The air temperature is {air_c}. Give it in °C.")
    zone = np.abs(rise) < _LARGEST_RISE_K
    if drawn is not None:
        zone &= drawn
    if isinstance(temperature_c, np.ma.MaskedArray):
        zone &= ~np.ma.getmaskarray(temperature_c)
    return rise, zone
