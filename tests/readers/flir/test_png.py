"""PNG streams written here by the letter of the PNG specification, and some that depart from it."""

import struct
import zlib

import numpy as np
import pytest

from thermo_pipeline.errors import ThermoError
from thermo_pipeline.readers.flir.raw import decompress

COUNTS = np.random.default_rng(0).integers(9000, 20000, (20, 30)).astype(">u2")
ADAM7 = ((0, 0, 8, 8), (4, 0, 8, 8), (0, 4, 4, 8), (2, 0, 4, 4), (0, 2, 2, 4), (1, 0, 2, 2), (0, 1, 1, 2))


def chunk(kind, data):
    return struct.pack(">I", len(data)) + kind + data + struct.pack(">I", zlib.crc32(kind + data))


def png(*pieces, interlaced=False, more=b""):
    header = chunk(b"IHDR", struct.pack(">IIBBBBB", 30, 20, 16, 0, 0, 0, interlaced))
    data = b"".join(chunk(b"IDAT", piece) for piece in pieces)
    return b"\x89PNG\r\n\x1a\n" + header + more + data + chunk(b"IEND", b"")


def unfiltered(counts):
    return b"".join(b"\0" + row.tobytes() for row in counts)


DEFLATED = zlib.compress(unfiltered(COUNTS))
PASSES = b"".join(unfiltered(COUNTS[y::down, x::along]) for x, y, along, down in ADAM7)
WHOLE = {
    "plain": png(DEFLATED),
    "in pieces": png(DEFLATED[:1], b"", DEFLATED[1:700], DEFLATED[700:]),
    "interlaced": png(zlib.compress(PASSES), interlaced=True),
    "with gamma and transparency": png(
        DEFLATED, more=chunk(b"gAMA", b"\0\0\xb1\x8f") + chunk(b"tRNS", b"\0\0")
    ),
    "with spare bytes in the stream": png(zlib.compress(unfiltered(COUNTS) + bytes(20))),
    "with spare bytes after the stream": png(DEFLATED + bytes(3)),
    "without the stream's checksum": png(DEFLATED[:-4]),
}
BROKEN = {
    "with too few rows": png(zlib.compress(unfiltered(COUNTS[:15]))),
    "with a stream that breaks off": png(DEFLATED[:700]),
    "with a wrong stream checksum": png(DEFLATED[:-4] + bytes(4)),
    "with an unknown filter": png(zlib.compress(b"\x09" + unfiltered(COUNTS)[1:])),
    "with no rows": png(),
    "without an end": png(DEFLATED)[:-12],
}


@pytest.mark.parametrize("kind", WHOLE)
def test_a_whole_picture_is_read_without_a_word(kind, caplog):
    assert np.array_equal(decompress(WHOLE[kind], COUNTS.shape, ">"), COUNTS)
    assert caplog.text == ""


@pytest.mark.parametrize("kind", BROKEN)
def test_a_broken_picture_is_refused(kind):
    with pytest.raises(ThermoError, match="cannot be unpacked"):
        decompress(BROKEN[kind], COUNTS.shape, ">")
