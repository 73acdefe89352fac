"""Time one decoder, from file names to temperatures: `python decoders.py NAME ROUNDS FILE...`.

This runs as a script, and imports only the decoder that is named, as the peers have a Python of their own.
It prints the seconds that each file took in each round, as JSON.
"""

import json
import struct
import sys
import time
from pathlib import Path

import numpy as np


def thermo():
    import thermo_pipeline as tp

    return lambda path: tp.read(path).temperature_c()


def floor():
    """The least that a FLIR decoder must do: read, unpack, and look up in a table that is already there."""
    from imagecodecs import deflate_crc32, deflate_decode, deflate_encode, png_decode

    table = np.linspace(-40, 2000, 2**16)
    for _ in range(2):  # the allocator then keeps freed memory, as it does for our readers
        np.empty(30 * 2**20, np.uint8)

    def unpack(png):
        """By the quickest way that we know: libdeflate inflates, and libpng undoes the filters."""
        at, pieces = 8, []
        while png[at + 4 : at + 8] != b"IEND":
            end = at + 8 + int.from_bytes(png[at : at + 4])
            if png[at + 4 : at + 8] == b"IDAT":
                pieces.append(png[at + 8 : end])
            at = end + 4
        columns, rows = struct.unpack_from(">II", png, 16)
        stored = deflate_encode(deflate_decode(b"".join(pieces), out=rows * (2 * columns + 1)), level=0)
        checksum = deflate_crc32(stored, deflate_crc32(b"IDAT")).to_bytes(4)
        return png_decode(b"".join((png[:33], len(stored).to_bytes(4), b"IDAT", stored, checksum, png[at:])))

    def decode(path):
        data, at, pieces = memoryview(Path(path).read_bytes()), 2, []
        while data[at + 1] != 0xDA:
            end = at + 2 + (data[at + 2] << 8 | data[at + 3])
            if data[at + 4 : at + 8] == b"FLIR":
                pieces.append(data[at + 12 : end])
            at = end
        block = memoryview(b"".join(pieces))
        first, count = struct.unpack_from(">II", block, 24)
        slots = struct.iter_unpack(">H10xII12x", block[first : first + 32 * count])
        raw = next(block[start + 32 : start + length] for kind, start, length in slots if kind == 1)
        if raw[1:4] == b"PNG":
            return table.take(unpack(raw).byteswap())
        return table.take(np.frombuffer(raw, "<u2"))

    return decode


def flyr():
    from flyr import unpack

    return lambda path: unpack(path).celsius


def flirimageextractor():
    """Through `ThermalImage`, never `process_image`, which downloads and runs DJI's SDK."""
    from flirimageextractor import ThermalImage

    return lambda path: ThermalImage(path, camera_manufacturer="flir").thermal_np


def pyexiftool():
    """It has no formula, so this only gets the tags and the packed counts, from an ExifTool that stays open."""
    import atexit

    from exiftool import ExifTool

    process = ExifTool()
    process.run()
    atexit.register(process.terminate)
    return lambda path: process.execute("-json", "-binary", "-FLIR:Planck*", "-FLIR:RawThermalImage", path)


def fluke_thermal_reader():
    from fluke_thermal_reader import read_is2

    return lambda path: read_is2(path)["data"]


def main(name, rounds, *paths):
    decode = globals()[name.replace("-", "_")]()

    def seconds(path):
        start = time.perf_counter()
        decoded = decode(path)
        elapsed = time.perf_counter() - start
        assert len(decoded) > 100, f"{name} did not decode {path}"
        return elapsed

    for path in paths[:5]:  # late imports are not timed
        seconds(path)
    print(json.dumps([[seconds(path) for path in paths] for _ in range(int(rounds))]))


if __name__ == "__main__":
    main(*sys.argv[1:])
