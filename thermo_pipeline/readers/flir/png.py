"""The samples of a 16-bit grey PNG.

libdeflate inflates them in half of zlib's time. libpng then gets an uncompressed copy, and undoes its filters.
"""

import io
import struct
from contextlib import suppress

import numpy as np
from imagecodecs import DeflateError, deflate_crc32, deflate_decode, deflate_encode, png_decode
from numpy.typing import NDArray

_SIGNATURE_BYTES = 8
_HEADER_END = 33


def png_samples(png: bytes | memoryview) -> NDArray[np.uint16]:
    """The samples as ``(row, column)``. The caller has checked the size and the depth in the header."""
    stream = memoryview(png)
    columns, rows, interlaced = struct.unpack_from(">II4x?", stream, 16)
    size = rows * (2 * columns + 1)  # each row starts with the number of its filter
    deflated = _image_data(stream)
    with suppress(DeflateError):
        filtered = deflate_decode(deflated, out=size)
        if len(filtered) < size:  # Pillow would fill in zeros
            raise ValueError("the last rows are missing")
        if not interlaced:
            chunks = (*_chunk(b"IDAT", deflate_encode(filtered, level=0)), *_chunk(b"IEND", b""))
            return np.asarray(png_decode(b"".join((stream[:_HEADER_END], *chunks))), np.uint16)
    # Pillow takes what is unusual but whole: interlacing, spare bytes, or a stream that stops at the last row.
    from PIL.PngImagePlugin import PngImageFile

    return np.asarray(PngImageFile(io.BytesIO(stream)), np.uint16)


def _image_data(png: memoryview) -> bytes:
    """The deflated rows, once the checksum of every chunk has been verified."""
    pieces: list[memoryview] = []
    at = _SIGNATURE_BYTES
    while True:
        length, kind = struct.unpack_from(">I4s", png, at)
        if kind == b"IEND":
            return b"".join(pieces)
        end = at + 8 + length
        if struct.unpack_from(">I", png, end)[0] != deflate_crc32(bytes(png[at + 4 : end])):
            raise ValueError(f"the checksum of a {kind!r} chunk is wrong")
        if kind == b"IDAT":
            pieces.append(png[at + 8 : end])
        at = end + 4


def _chunk(kind: bytes, data: bytes | bytearray) -> tuple[bytes | bytearray, ...]:
    checksum = deflate_crc32(data, deflate_crc32(kind))
    return struct.pack(">I", len(data)), kind, data, struct.pack(">I", checksum)
