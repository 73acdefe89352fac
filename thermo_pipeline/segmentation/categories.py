"""Suggest the likely cause of a bridge from its shape."""

from math import isqrt
from typing import Literal

import cv2
import numpy as np
from numpy.typing import ArrayLike

from thermo_pipeline.arrays import BoolArray
from thermo_pipeline.segmentation._pixels import bounds, depth_inside

Category = Literal["operational", "structural", "assembly"]

_SEAM_WIDTH_PX = 9
_BAND_ASPECT = 3.2
_RECTANGLE_FILL = 0.88
"""An ellipse fills 0.79 of its rectangle."""


def suggest_category(bridge_mask: ArrayLike) -> Category:
    """The category that a bridge of this shape usually has. Only a look at the plant can confirm it.

    Parameters
    ----------
    bridge_mask : array_like
        True inside one bridge's outline. It may be cropped to the bridge.

    Returns
    -------
    str
        ``"assembly"`` for a thin line, such as an open joint; ``"structural"`` for a band or a four-sided
        shape, such as a support ring or a hatch; otherwise ``"operational"``, such as slumped insulation.

    Notes
    -----
    The categories are those of [1]_. The rules that assign them to shapes are ours.

    References
    ----------
    .. [1] Kocot, Łopata and Plutecki, Heat losses in power boilers caused by thermal bridges, section 3.2.

    Examples
    --------
    >>> suggest_category(np.ones((20, 30), bool)), suggest_category(np.ones((3, 100), bool))
    ('structural', 'assembly')
    """
    mask = np.asarray(bridge_mask, bool)
    if not mask.any():
        return "operational"
    mask = mask[bounds(mask)]
    area = int(np.count_nonzero(mask))
    if _is_seam(mask, area):
        return "assembly"

    contours, _ = cv2.findContours(mask.view(np.uint8), cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_SIMPLE)
    hull = cv2.convexHull(np.concatenate(contours))
    short, long = sorted(cv2.minAreaRect(hull)[1])
    if (long + 1) ** 2 > _BAND_ASPECT * area and long > 2 * short:
        return "structural"
    # Seen at a slant, a hatch is no rectangle, but it keeps its four corners.
    corners = cv2.approxPolyDP(hull, 0.02 * cv2.arcLength(hull, closed=True), closed=True)
    frame = cv2.contourArea(corners) if len(corners) == 4 else short * long
    enclosed = sum(map(cv2.contourArea, contours))
    return "structural" if enclosed > _RECTANGLE_FILL * frame else "operational"


def _is_seam(mask: BoolArray, area: int) -> bool:
    stride = isqrt(area) // 50
    if stride > 1 and area < 10 * _width_px(mask, stride) ** 2:  # a few of its pixels show a large patch
        return False
    width = _width_px(mask, 1)
    return area / width > (8 if width <= _SEAM_WIDTH_PX else 20) * width


def _width_px(mask: BoolArray, stride: int) -> float:
    """A strip's mean depth is a quarter of its width, however it curves or branches."""
    some = mask[::stride, ::stride]
    return 4 * stride * (float(depth_inside(some).sum()) / max(int(np.count_nonzero(some)), 1) - 0.5)
