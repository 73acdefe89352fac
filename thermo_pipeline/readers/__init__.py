"""From a file to a `Thermogram`. The format is chosen by content, never by extension.

Format modules raise `ThermoError` with the cause and the remedy; the file's name is added here.
"""

import mmap
import os
import stat
import struct
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING

from thermo_pipeline.errors import NotThermalError, ThermoError
from thermo_pipeline.readers import limits

if TYPE_CHECKING:
    from thermo_pipeline.thermogram import Thermogram

__all__ = ["DECODERS", "FileData", "check_decoder", "frame_reader", "load_bytes", "read", "read_bytes"]

DECODERS = ("native", "exiftool", "flirimageextractor")
"""The decoders for FLIR files. Other formats have only our own."""

FileData = bytes | mmap.mmap
"""A file's content. Both kinds can be sliced, measured and hashed."""

_SEQUENCE_START = b"FFF\0"
_MAPPED_FROM_BYTES = 32 * 10**6


def read(
    path: str | os.PathLike[str],
    *,
    frame: int = 0,
    decoder: str = "native",
    unit: str | None = None,
    scale: float | None = None,
    offset: float | None = None,
) -> "Thermogram":
    """Read a camera's file or an exported table of temperatures.

    Parameters
    ----------
    path : str or path
    frame : int
        Which frame of a sequence, from 0.
    decoder : str
        One of `DECODERS`.
    unit : str, optional
        The temperature unit of a table or TIFF.
    scale, offset : float, optional
        For a TIFF of integers: the temperature is ``scale × value + offset``.

    Raises
    ------
    NotThermalError
        For a sound file that holds no temperatures, such as a photo.
    ThermoError
        For any other file that cannot be read, with its name, the cause and the remedy.
    """
    return read_bytes(
        load_bytes(path), os.fspath(path), frame=frame, decoder=decoder, unit=unit, scale=scale, offset=offset
    )


def read_bytes(
    data: FileData,
    source: str,
    *,
    frame: int = 0,
    decoder: str = "native",
    unit: str | None = None,
    scale: float | None = None,
    offset: float | None = None,
) -> "Thermogram":
    """As `read`, for content that is already loaded.

    `source` is only the name for messages. The external decoders work on a temporary copy of the frame,
    so they need no path.
    """
    return frame_reader(data, source, decoder=decoder, unit=unit, scale=scale, offset=offset)(frame)


def frame_reader(
    data: FileData,
    source: str,
    *,
    decoder: str = "native",
    unit: str | None = None,
    scale: float | None = None,
    offset: float | None = None,
) -> Callable[[int], "Thermogram"]:
    """As `read_bytes`, for one frame after another. A FLIR sequence is searched for its frames only once."""
    from thermo_pipeline.readers import flir, fluke

    check_decoder(decoder)
    _keep_freed_memory()
    split = cache(lambda: flir.container.split_sequence(data))

    def read_frame(frame: int) -> "Thermogram":
        with _naming(source):
            if not len(data):
                raise ThermoError("is empty. Copy it from the camera again.")
            if frame < 0:
                raise ThermoError(f"has no frame {frame}. Frames are counted from 0.")
            image = flir.read_flir(data, source, frame, decoder, split) or fluke.read_fluke(data[:], source)
            if image is None:
                from thermo_pipeline.readers.other import read_other

                image = read_other(data[:], source, frame=frame, unit=unit, scale=scale, offset=offset)
            elif (unit, scale, offset) != (None, None, None):
                raise ThermoError(
                    "is a camera's own file, which holds its calibration. "
                    "Leave out unit, scale and offset: they are for tables and TIFFs."
                )
            if image.frame != frame:
                raise ThermoError(f"holds a single image, so it has no frame {frame}. Leave out the frame.")
            return image

    return read_frame


def load_bytes(path: str | os.PathLike[str], source: str | None = None) -> FileData:
    """The content of a file, which is called `source` in messages if that is given.

    A long FLIR sequence is mapped rather than read, so that one frame costs little memory.
    """
    with _naming(source or os.fspath(path)):
        try:
            return _load(Path(path))
        except FileNotFoundError:
            raise ThermoError("does not exist. Check the name and the folder.") from None
        except PermissionError:
            raise ThermoError(
                "may not be read. Close any program that has it open, and check its permissions."
            ) from None
        except (OSError, ValueError) as error:
            cause = getattr(error, "strerror", None) or error
            raise ThermoError(f"cannot be read ({cause}). Check the name and the drive.") from error


def check_decoder(name: str) -> None:
    """Raise a `ThermoError` that says what to install, unless this decoder is ready to use."""
    if name not in DECODERS:
        raise ThermoError(f"There is no decoder called {name!r}. Choose from {', '.join(DECODERS)}.")
    if name != "native":
        from thermo_pipeline.readers.flir.external import check_installed

        check_installed(name)


@cache
def _keep_freed_memory() -> None:
    """Stop glibc from returning each image's arrays to the system, only to fetch them again page by page.

    It keeps twice as much as the largest block that was ever freed, for blocks of up to 32 MiB. The second
    block is such kept memory, and NumPy has Linux map it in huge pages, which are quicker to address.
    """
    import numpy as np

    for _ in range(2):
        np.empty(30 * 2**20, np.uint8)


def _load(path: Path) -> FileData:
    status = path.stat()
    if stat.S_ISDIR(status.st_mode):
        raise ThermoError("is a folder. Name an image in it.")
    if not stat.S_ISREG(status.st_mode):
        raise ThermoError("is a device or a pipe, not a file. Name an image file.")
    with path.open("rb", buffering=0) as file:
        if status.st_size >= _MAPPED_FROM_BYTES:
            head = file.read(12)
            if head.startswith(_SEQUENCE_START):
                limits.check_file_size(status.st_size, limits.MAX_SEQUENCE_BYTES)
                return mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ)
            if head[4:8] == b"ftyp" or head[8:12] == b"AVI ":
                raise NotThermalError("is a video, which holds no temperatures. Use the radiometric stills.")
            limits.check_file_size(status.st_size)
            file.seek(0)
        return file.readall()


@contextmanager
def _naming(source: str) -> Iterator[None]:
    """Put the file's name on each error, and let nothing but a `ThermoError` out."""
    try:
        yield
    except ThermoError as error:
        error.args = (f"{source}: {error}",)
        raise
    except MemoryError as error:
        raise ThermoError(
            f"{source}: does not fit in memory. Close other programs, or use fewer jobs."
        ) from error
    except Exception as error:  # Parsers and codecs raise what they like on damaged input.
        cause = "a part of it is too short" if isinstance(error, struct.error) else error
        raise ThermoError(
            f"{source}: is damaged, or in a layout that is not supported ({cause}). "
            "Copy it from the camera again, or export its temperatures as CSV with the maker's software."
        ) from error
