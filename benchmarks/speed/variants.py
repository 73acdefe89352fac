"""Copies of a real FLIR JPEG whose pixels differ, stored as its camera stored them."""

import struct

import numpy as np
from imagecodecs import png_decode, png_encode

_SEGMENT_BYTES = 65_524
_ENTRY = struct.Struct(">H10xII")
"""The start of an entry in the directory of records: its kind, offset and length."""
_RAW, _RAW_HEADER = 1, 32


def variant(jpeg: bytes, seed: int) -> bytes:
    """The file with its counts mirrored at random, and moved by a few pixels and a few counts."""
    at, others, pieces = 2, [], []
    while jpeg[at + 1] != 0xDA:
        end = at + 2 + int.from_bytes(jpeg[at + 2 : at + 4])
        if jpeg[at + 4 : at + 8] == b"FLIR":
            pieces.append(jpeg[at + 12 : end])
        else:
            others.append(jpeg[at:end])
        at = end
    block = _with_other_counts(bytearray(b"".join(pieces)), np.random.default_rng(seed))
    pieces = [block[start : start + _SEGMENT_BYTES] for start in range(0, len(block), _SEGMENT_BYTES)]
    segments = [
        b"\xff\xe1" + struct.pack(">H6sBB", len(piece) + 10, b"FLIR\0\1", number, len(pieces) - 1) + piece
        for number, piece in enumerate(pieces)
    ]
    return b"".join([jpeg[:2], *others, *segments, jpeg[at:]])


def _with_other_counts(block: bytearray, rng) -> bytearray:
    first, count = struct.unpack_from(">II", block, 24)
    entries = {at: _ENTRY.unpack_from(block, at) for at in range(first, first + 32 * count, 32)}
    start, length = next(entry[1:] for entry in entries.values() if entry[0] == _RAW)
    columns, rows = struct.unpack_from("<HH", block, start + 2)
    old = bytes(block[start + _RAW_HEADER : start + length])
    is_png = old[1:4] == b"PNG"
    counts = png_decode(old).byteswap() if is_png else np.frombuffer(old, "<u2").reshape(rows, columns)
    top, left = rng.integers(0, 17, 2)
    counts = np.pad(counts, 8, "reflect")[top : top + rows, left : left + columns]
    counts = counts[:, :: rng.choice([-1, 1])] + np.uint16(rng.integers(20))
    new = png_encode(counts.byteswap()) if is_png else counts.tobytes()
    growth = len(new) - len(old)
    for at, (kind, offset, size) in entries.items():
        struct.pack_into(
            ">II", block, at + 12, offset + growth * (offset > start), size + growth * (kind == _RAW)
        )
    block[start + _RAW_HEADER : start + length] = new
    return block
