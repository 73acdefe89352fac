"""TIFFs of temperatures: floating-point, or integers in fixed steps."""

import io
import logging
import warnings
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from thermo_pipeline.errors import ThermoError
from thermo_pipeline.readers.limits import check_pixels
from thermo_pipeline.readers.tables.finished import Request, finished_thermogram, picture_only
from thermo_pipeline.readers.tables.scaling import unscaled_integers
from thermo_pipeline.thermogram import Thermogram

_MAX_PAGES = 100_000
_PALETTE, _COLOUR_FILTER_ARRAY = 3, 32803
_GDAL_NO_DATA = 42113
_DAMAGED = "is a damaged or cut-short TIFF. Copy or export it again."

# tifffile logs each fault that it meets; the user gets one ThermoError instead.
logging.getLogger("tifffile").addHandler(logging.NullHandler())


@dataclass(frozen=True)
class _Page:
    index: int
    frame_count: int
    description: str
    no_data: str | None


def read_tiff(data: bytes, request: Request) -> Thermogram:
    """Read one page of a single-band TIFF. Its description may name the unit."""
    try:
        with warnings.catch_warnings(action="ignore"):
            page = _inspect(data, request)
    except ThermoError:
        raise
    except Exception:  # tifffile raises whatever a damaged tag leads to
        raise ThermoError(_DAMAGED) from None
    stored = _decode(data, page.index)
    if stored.dtype.kind != "f" and request.stated.scale is None:
        raise unscaled_integers(stored)
    with suppress(ValueError), np.errstate(all="ignore"):
        stored = np.where(stored == float(page.no_data or "nan"), np.nan, stored)
    return finished_thermogram(
        stored, "Temperature TIFF", request, text=page.description.splitlines(), frame_count=page.frame_count
    )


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
        is_float, is_grey = page.dtype.kind == "f", page.samplesperpixel == 1
        if is_float and not is_grey:
            raise ThermoError(f"has {page.samplesperpixel} bands. Export the temperature band by itself.")
        is_shades = page.dtype.itemsize == 1 and request.stated.scale is None
        if not is_grey or is_shades or page.photometric in (_PALETTE, _COLOUR_FILTER_ARRAY):
            raise picture_only()
        no_data = page.tags.valueof(_GDAL_NO_DATA)
        return _Page(index, len(frames), pages[0].description, None if no_data is None else str(no_data))


def _decode(data: bytes, index: int) -> NDArray[Any]:
    """The pixels as stored, whatever the orientation tag says."""
    import tifffile

    try:
        with warnings.catch_warnings(action="ignore"), tifffile.TiffFile(io.BytesIO(data)) as tiff:
            stored = tiff.pages[index].asarray(maxworkers=1)
    except Exception:  # as above, and so do the codecs
        stored = None
    if stored is None or stored.ndim != 2:
        raise ThermoError(
            "is a TIFF that is damaged, or compressed in a way that cannot be read. "
            "Export it again as an uncompressed 32-bit float TIFF."
        )
    return stored
