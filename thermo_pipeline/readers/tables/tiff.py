"""TIFFs of temperatures: floating-point, or integers in fixed steps."""

import io
import logging
import warnings
from contextlib import suppress
from dataclasses import dataclass
from itertools import takewhile
from typing import Any

import numpy as np
from numpy.typing import NDArray

from thermo_pipeline.arrays import BoolArray
from thermo_pipeline.errors import ThermoError
from thermo_pipeline.readers.limits import check_pixels
from thermo_pipeline.readers.tables.finished import Request, finished_thermogram, picture_only
from thermo_pipeline.readers.tables.scaling import unscaled_integers
from thermo_pipeline.thermogram import Thermogram

_MAX_PAGES = 100_000
_PALETTE, _COLOUR_FILTER_ARRAY = 3, 32803
_PREMULTIPLIED, _ALPHA = 1, 2
_GDAL_NO_DATA = 42113
_DAMAGED = "is a damaged or cut-short TIFF. Copy or export it again."
_BANDS = "has {} bands. Export the temperature band by itself, or with an alpha band."

# tifffile logs each fault that it meets; the user gets one ThermoError instead.
logging.getLogger("tifffile").addHandler(logging.NullHandler())


@dataclass(frozen=True)
class _Page:
    index: int
    frame_count: int
    description: str
    no_data: str | None
    extra_band: int | None
    """What a second band is said to be: 0 for nothing, `_PREMULTIPLIED` or `_ALPHA`."""
    mask_index: int | None


def read_tiff(data: bytes, request: Request) -> Thermogram:
    """Read one page of a TIFF with one band of values. Its description may name the unit."""
    try:
        with warnings.catch_warnings(action="ignore"):
            page = _inspect(data, request)
    except ThermoError:
        raise
    except Exception:  # tifffile raises whatever a damaged tag leads to
        raise ThermoError(_DAMAGED) from None
    stored, *second = _decode(data, page.index)
    blank = _transparent(second[0], page.extra_band) if second else np.zeros(stored.shape, bool)
    if page.mask_index is not None:
        blank |= _decode(data, page.mask_index)[0] == 0
    with suppress(ValueError), np.errstate(all="ignore"):
        blank |= stored == float((page.no_data or "nan").strip("\0 ").replace(",", "."))
    if stored.dtype.kind != "f" and request.stated.scale is None:
        raise unscaled_integers(stored if blank.all() else stored[~blank])
    with np.errstate(all="ignore"):
        stored = np.where(blank, np.nan, stored)
    return finished_thermogram(
        stored, "Temperature TIFF", request, text=page.description.splitlines(), frame_count=page.frame_count
    )


def _transparent(band: NDArray[Any], kind: int | None) -> BoolArray:
    """Mosaic programs do not always say that their second band is alpha, but it is then either 0 or full."""
    with np.errstate(invalid="ignore"):
        full = band.max()
        if kind == _ALPHA:
            return ~(band > 0)
        if kind == _PREMULTIPLIED or (full in (1, 255, 65535) and np.isin(band, (0, full)).all()):
            return np.asarray((band != full) | (band == 0))
    raise ThermoError(_BANDS.format(2))


def _inspect(data: bytes, request: Request) -> _Page:
    """Check from the tags alone that the wanted page is whole, of a sane size and not a picture."""
    import tifffile

    with tifffile.TiffFile(io.BytesIO(data)) as tiff:
        pages = [page.aspage() for page, _ in zip(tiff.pages, range(_MAX_PAGES), strict=False)]
        frames = [index for index, page in enumerate(pages) if not page.is_reduced and not page.is_mask] or [
            0
        ]
        index = frames[request.frame_among(len(frames))]
        page = pages[index]
        check_pixels(page.imagelength, page.imagewidth)
        if page.is_tiled:
            check_pixels(page.tilelength, page.tilewidth)
        extents = list(zip(page.dataoffsets, page.databytecounts, strict=True))
        if page.dtype is None or not extents or any(start + size > len(data) for start, size in extents):
            raise ThermoError(_DAMAGED)
        is_float, is_grey = page.dtype.kind == "f", page.samplesperpixel <= 2
        if is_float and not is_grey:
            raise ThermoError(_BANDS.format(page.samplesperpixel))
        is_shades = page.dtype.itemsize == 1 and request.stated.scale is None
        if not is_grey or is_shades or page.photometric in (_PALETTE, _COLOUR_FILTER_ARRAY):
            raise picture_only()
        no_data = page.tags.valueof(_GDAL_NO_DATA, pages[0].tags.valueof(_GDAL_NO_DATA))
        following = takewhile(lambda later: later not in frames, range(index + 1, len(pages)))
        masks = [
            n for n in following if pages[n].is_mask and pages[n].shape == (page.imagelength, page.imagewidth)
        ]
        for mask in (pages[n] for n in masks[:1] if pages[n].is_tiled):
            check_pixels(mask.tilelength, mask.tilewidth)
        return _Page(
            index,
            len(frames),
            pages[0].description,
            None if no_data is None else str(no_data),
            next(iter(page.extrasamples), None),
            next(iter(masks), None),
        )


def _decode(data: bytes, index: int) -> NDArray[Any]:
    """The pixels as ``(band, row, column)``, whatever the orientation tag says."""
    import tifffile

    try:
        with warnings.catch_warnings(action="ignore"), tifffile.TiffFile(io.BytesIO(data)) as tiff:
            page = tiff.pages[index].aspage()
            stored = page.asarray(maxworkers=1)
            stored = np.moveaxis(stored, page.axes.index("S"), 0) if "S" in page.axes else stored[None]
    except Exception:  # as above, and so do the codecs
        stored = None
    if stored is None or stored.ndim != 3:
        raise ThermoError(
            "is a TIFF that is damaged, or compressed in a way that cannot be read. "
            "Export it again as an uncompressed 32-bit float TIFF."
        )
    return stored
