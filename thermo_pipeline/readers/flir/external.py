"""Other people's FLIR decoders, as second opinions.

They supply the counts and the calibration. The formula stays ours, since theirs does not agree with
FLIR's software; so do the photo and the markers, which they partly miss.
"""

import atexit
import base64
import importlib.util
import io
import json
import os
import shutil
import tempfile
import threading
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from thermo_pipeline.errors import ThermoError, install_command
from thermo_pipeline.readers.flir import raw
from thermo_pipeline.readers.flir.camera import FIELDS, Tags
from thermo_pipeline.readers.flir.container import MAGIC, Record

_LOCK = threading.Lock()
_PACKAGES = {"exiftool": "pyexiftool", "flirimageextractor": "flirimageextractor"}


def check_installed(name: str) -> None:
    """Say what to install, unless this decoder's package and the ExifTool program are both there."""
    steps = []
    if importlib.util.find_spec(name) is None:
        steps.append(f"its Python package (run `{install_command(_PACKAGES[name])}`)")
    if shutil.which("exiftool") is None:
        steps.append(
            "the ExifTool program on the PATH (from exiftool.org, or with "
            "'apt install libimage-exiftool-perl' or 'brew install exiftool')"
        )
    if steps:
        raise ThermoError(
            f"The {name} decoder is not installed. It needs {' and '.join(steps)}. "
            "The default decoder needs neither."
        )


def decode(name: str, file: bytes, record: Record) -> tuple[NDArray[np.uint16], Tags]:
    """The counts and tags that a decoder finds in a JPEG or a single frame, whose raw record is `record`."""
    shape = raw.read_counts(record).shape  # What our own checks refuse is never handed on.
    with tempfile.TemporaryDirectory(prefix="thermo-") as folder, _LOCK:
        # Our own name for it: the user's could be read as an option, or by a shell.
        path = Path(folder, "frame.fff" if file.startswith(MAGIC) else "frame.jpg")
        path.write_bytes(file)
        try:
            counts, tags = _exiftool(path, record) if name == "exiftool" else _flirimageextractor(path)
            return counts.reshape(shape).astype(np.uint16), tags
        except Exception as error:  # They raise anything, down to a bare Exception.
            raise ThermoError(
                f"cannot be read by the {name} decoder ({type(error).__name__}: {error}). "
                "Use the default decoder."
            ) from error


def _exiftool(path: Path, record: Record) -> tuple[NDArray[Any], Tags]:
    from PIL import Image

    process = _process(os.getpid())
    if not process.running:
        process.run()
    wanted = [f"-FLIR:{name}" for name in (*FIELDS, "RawThermalImage")]
    (found,) = json.loads(process.execute("-json", "-binary", *wanted, str(path)))
    image = base64.b64decode(found["RawThermalImage"].removeprefix("base64:"))
    if image.startswith((b"II", b"MM")):  # ExifTool wraps uncompressed counts as a TIFF.
        counts = np.asarray(Image.open(io.BytesIO(image)))
    else:
        counts = raw.decompress(image, raw.raw_shape(record), record.order)
    return counts, {name: float(found[name]) for name in FIELDS if name in found}


@cache
def _process(_process_id: int) -> Any:
    """One ExifTool for each process, so that a forked worker does not talk over its parent's."""
    from multiprocessing.util import Finalize

    from exiftool import ExifTool

    process = ExifTool(common_args=["-n", "-charset", "filename=utf8"], encoding="utf-8")

    def stop() -> None:
        if os.getpid() == _process_id and process.running:
            process.terminate()

    atexit.register(stop)
    Finalize(None, stop, exitpriority=0)  # Workers of a process pool skip atexit.
    return process


def _flirimageextractor(path: Path) -> tuple[NDArray[Any], Tags]:
    """Through `ThermalImage`, never `process_image`, which downloads and runs DJI's SDK."""
    import matplotlib

    with matplotlib.rc_context():  # Importing it restyles every plot.
        from flirimageextractor import ThermalImage
    with np.errstate(all="ignore"):
        image = ThermalImage(str(path), camera_manufacturer="flir")
    # It rounds the settings, emissivity to two places, so only its curve is exact.
    curve = {name: float(value) for name, value in image.meta.items() if name.startswith("Planck")}
    return image.raw_sensor_np, curve
