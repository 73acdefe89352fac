"""The sensor's counts, in each of the ways that FLIR stores them."""

import re
import struct

import numpy as np
from numpy.typing import NDArray

from thermo_pipeline.errors import ThermoError
from thermo_pipeline.readers.checks import damaged
from thermo_pipeline.readers.flir.container import Record
from thermo_pipeline.readers.limits import check_pixels

PIXELS_AT = 0x20
_BIG_ENDIAN, _UNCOMPRESSED = 1, 2
_PNG = b"\x89PNG\r\n\x1a\n"
_JPEG_LS = b"\xff\xd8\xff"
_MARKER_AFTER_SCAN = re.compile(rb"\xff[\x80-\xcf\xd8-\xfe]")


def raw_shape(record: Record) -> tuple[int, int]:
    """Rows and columns, as the record declares them."""
    if len(record.data) <= PIXELS_AT:
        raise damaged("its raw image is empty")
    columns, rows = struct.unpack_from(record.order + "HH", record.data, 2)
    check_pixels(rows, columns)
    return rows, columns


def read_counts(record: Record) -> NDArray[np.uint16]:
    """Counts as ``(row, column)``."""
    shape, pixels = raw_shape(record), record.data[PIXELS_AT:]
    if pixels[:8] == _PNG or (pixels[:3] == _JPEG_LS and record.subtype > _UNCOMPRESSED):
        return decompress(pixels, shape, record.order)
    if record.subtype not in (_BIG_ENDIAN, _UNCOMPRESSED):
        raise ThermoError(
            f"has a raw image that is damaged or of an unknown kind ({record.subtype}). Copy it from the "
            "camera again, or export its temperatures as CSV with FLIR's software."
        )
    if len(pixels) < 2 * shape[0] * shape[1]:
        raise damaged(f"its raw image is too short for {shape[1]} × {shape[0]} pixels")
    order = ">" if record.subtype == _BIG_ENDIAN else record.order
    counts = np.frombuffer(pixels, order + "u2", shape[0] * shape[1]).reshape(shape)
    return np.require(counts, np.uint16, "A")


def decompress(pixels: bytes | memoryview, shape: tuple[int, int], order: str) -> NDArray[np.uint16]:
    """Counts from a PNG or JPEG-LS stream, in a record of this byte order."""
    try:
        return _png(pixels, shape, order) if pixels[:8] == _PNG else _jpeg_ls(bytes(pixels), shape)
    except (OSError, SyntaxError, RuntimeError, ValueError, struct.error) as error:
        raise damaged("its compressed raw image cannot be unpacked") from error


def is_byte_swapped(counts: NDArray[np.uint16]) -> bool:
    """Whether the picture is noise that becomes an image once the bytes of each count are exchanged."""
    sample = counts[:: max(1, len(counts) // 4)]
    steps = _steps(sample)
    # Noise jumps by a high byte between most neighbours; an even scene with a few sharp edges does not.
    jumpy = np.count_nonzero(steps > 128) > steps.size / 3
    return bool(jumpy and steps.sum() > 8 * _steps(sample.byteswap()).sum())


def _steps(rows: NDArray[np.uint16]) -> NDArray[np.int32]:
    return np.abs(np.subtract(rows[:, 1:], rows[:, :-1], dtype=np.int32))


def _png(pixels: bytes | memoryview, shape: tuple[int, int], order: str) -> NDArray[np.uint16]:
    from thermo_pipeline.readers.flir.png import png_samples

    columns, rows, depth, colour = struct.unpack_from(">IIBB", pixels, 16)
    _check_match(shape, (rows, columns), depth == 16 and colour == 0)
    samples = png_samples(pixels)
    # FLIR puts the samples in the record's byte order, although PNG defines them as big-endian.
    return samples.byteswap() if order == "<" else samples


def _jpeg_ls(pixels: bytes, shape: tuple[int, int]) -> NDArray[np.uint16]:
    from imagecodecs import jpegls_decode

    at = 2
    while pixels[at : at + 2] != b"\xff\xf7":
        at += 2 + struct.unpack_from(">H", pixels, at + 2)[0]
    depth, rows, columns, channels = struct.unpack_from(">BHHB", pixels, at + 4)
    _check_match(shape, (rows, columns), depth > 8 and channels == 1)
    # The codec takes seconds to give up on a stream that breaks off, so the end is looked for first.
    scan = pixels.index(b"\xff\xda", at) + 2
    end = _MARKER_AFTER_SCAN.search(pixels, scan + struct.unpack_from(">H", pixels, scan)[0])
    if end is None or end[0] != b"\xff\xd9":
        raise ValueError("the stream has no end marker")
    return np.asarray(jpegls_decode(pixels), np.uint16)


def _check_match(declared: tuple[int, int], found: tuple[int, int], holds_counts: bool) -> None:
    if found != declared or not holds_counts:
        raise ThermoError(
            f"holds no real measurement: where {declared[1]} × {declared[0]} sensor counts should be, it has "
            f"{'counts' if holds_counts else 'a picture'} of {found[1]} × {found[0]} pixels. "
            "Use the camera's original."
        )
