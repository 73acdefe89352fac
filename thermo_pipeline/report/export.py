"""One image's temperatures as a file for other programs, or as a picture with a colour scale."""

import csv
import io
import warnings
from collections.abc import Callable, Sequence
from datetime import datetime
from pathlib import Path, PurePath

import numpy as np

from thermo_pipeline.arrays import FloatArray
from thermo_pipeline.calibration import Settings
from thermo_pipeline.files import printable
from thermo_pipeline.thermogram import Quality, Thermogram

_SIGNATURE = "Exported by thermo-pipeline"
_SIGNATURE_WITHIN_BYTES = 1024
_FRAME_HEADINGS = "\ufeffframe,file,taken_at,elapsed_s\r\n"
_UNIT_LINE = "Temperatures in degC"


def measured_temperature_c(
    image: Thermogram, emissivity: float | None = None, reflected_temperature_c: float | None = None
) -> FloatArray:
    """The image's temperatures, with NaN in place of junk. [°C]"""
    celsius = image.temperature_c(emissivity, reflected_temperature_c)
    return np.where(image.quality(celsius) == Quality.JUNK, np.nan, celsius)


def export_image(
    image: Thermogram,
    file_format: str,
    emissivity: float | None = None,
    reflected_temperature_c: float | None = None,
) -> bytes:
    """The bytes of an export.

    Parameters
    ----------
    image : Thermogram
    file_format : {"tiff", "csv", "npy", "png"}
        The first three hold °C with the pixels as stored, NaN for junk and for no solution, and a note of
        the unit and settings. The last is an upright picture.
    emissivity, reflected_temperature_c : float, optional
        Replace the file's own. [-], [°C]
    """
    celsius = measured_temperature_c(image, emissivity, reflected_temperature_c)
    settings = image.settings and image.settings.updated(
        emissivity=emissivity, reflected_temperature_c=reflected_temperature_c
    )
    if file_format == "png":
        return _picture(image, celsius, settings)
    used = f" with {_describe(settings, 'degC')}" if settings else ""
    return _WRITERS[file_format](celsius, f"{_UNIT_LINE}\n{_SIGNATURE}{used}")


def frame_list(frames: Sequence[tuple[int, str, datetime | None]]) -> bytes:
    """A CSV of each frame's number, file and time, and the seconds since the first. Unknown times are blank."""
    text = io.StringIO()
    start = next((time for _, _, time in frames if time), None)
    for number, path, time in frames:
        name = printable(PurePath(path).name)
        times = (
            (time.isoformat(timespec="milliseconds"), f"{(time - start).total_seconds():.3f}")
            if time and start
            else ("", "")
        )
        csv.writer(text).writerow(
            (number, name if name[0].isalnum() else f"./{name}", *times)
        )  # never a formula
    return (_FRAME_HEADINGS + text.getvalue()).encode()


def is_export(path: Path) -> bool:
    """Whether this module wrote this file, so that it can be made again and is safe to replace."""
    try:
        with path.open("rb") as file:
            head = file.read(_SIGNATURE_WITHIN_BYTES)
            file.seek(max(0, path.stat().st_size - _SIGNATURE_WITHIN_BYTES))
            return head.startswith(_FRAME_HEADINGS.encode()) or _SIGNATURE.encode() in head + file.read()
    except OSError:
        return False


def _describe(settings: Settings, unit: str) -> str:
    return f"emissivity {settings.emissivity:.3g} and {settings.reflected_temperature_c:.1f} {unit} reflected"


def _tiff(celsius: FloatArray, note: str) -> bytes:
    import tifffile

    buffer = io.BytesIO()
    tifffile.imwrite(
        buffer, celsius.astype(np.float32), photometric="minisblack", description=note, metadata=None
    )
    return buffer.getvalue()


def _csv(celsius: FloatArray, note: str) -> bytes:
    buffer = io.BytesIO()
    np.savetxt(buffer, celsius, fmt="%.3f", delimiter=",", header=note)
    return buffer.getvalue()


def _npy(celsius: FloatArray, note: str) -> bytes:
    """The format has no place for a unit, so the note follows the array, where `numpy.load` does not look."""
    buffer = io.BytesIO()
    np.save(buffer, celsius.astype(np.float32))
    return buffer.getvalue() + f"\n{note}\n".encode("ascii")


_WRITERS: dict[str, Callable[[FloatArray, str], bytes]] = {"tiff": _tiff, "csv": _csv, "npy": _npy}


def _picture(image: Thermogram, celsius: FloatArray, settings: Settings | None) -> bytes:
    from matplotlib import colormaps
    from matplotlib.figure import Figure

    upright = np.rot90(celsius, -image.quarter_turns)
    rows, columns = upright.shape
    width, height = (max(6.4 * side / max(rows, columns), 2.5) for side in (columns, rows))
    figure = Figure(figsize=(width, height))
    axes = figure.add_axes((0, 0, 1, 1))
    axes.set_axis_off()
    drawn = axes.imshow(upright, cmap=colormaps["inferno"].with_extremes(bad="0.6"), interpolation="nearest")
    scale = figure.colorbar(drawn, cax=figure.add_axes((1 + 0.15 / width, 0, 0.22 / width, 1)))
    scale.set_label("Temperature (°C)")
    scale.ax.ticklabel_format(useOffset=False)
    name = PurePath(image.source).name.encode("utf-8", "replace").decode()
    title = f"{name}, frame {image.frame}" if image.frame_count > 1 else name
    axes.set_title(title, loc="left", fontsize=11, parse_math=False)
    figure.text(0, -0.1 / height, _caption(image, upright, settings), va="top", size=8.5, parse_math=False)
    buffer = io.BytesIO()
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        figure.savefig(buffer, format="png", dpi=150, bbox_inches="tight", metadata={"Software": _SIGNATURE})
    return buffer.getvalue()


def _caption(image: Thermogram, celsius: FloatArray, settings: Settings | None) -> str:
    known = celsius[~np.isnan(celsius)]
    span = f"{known.min():.1f} to {known.max():.1f} °C" if known.size else "No temperatures"
    lines = [f"{span}, with {_describe(settings, '°C')}" if settings else span]
    if known.size < celsius.size:
        lines.append("Grey: no measurement")
    if (image.quality() == Quality.SATURATED).any():
        lines.append("The hottest pixels are saturated: the surface is at least that hot")
    taken = f"{image.taken_at:%Y-%m-%d %H:%M}" if image.taken_at else None
    lines.append(", ".join(filter(None, (image.camera.name, taken))))
    return "\n".join(filter(None, lines))
