"""FLIR's camera record: calibration, limits, settings, identity and time."""

import re
import struct
from collections.abc import Mapping
from datetime import datetime, timedelta

import numpy as np
from numpy.typing import NDArray

from thermo_pipeline.arrays import ZERO_CELSIUS_K
from thermo_pipeline.calibration import Atmosphere, Calibration, PlanckCurve, Settings
from thermo_pipeline.readers.annotations import clean_text
from thermo_pipeline.readers.checks import damaged
from thermo_pipeline.readers.flir.container import Record
from thermo_pipeline.text import LEGACY_ENCODING
from thermo_pipeline.thermogram import Camera

Tags = Mapping[str, float]
"""The numbers that decide the temperatures, under ExifTool's names and in its units (°C)."""

FIELDS = {
    "Emissivity": (0x20, "f"),
    "ObjectDistance": (0x24, "f"),
    "ReflectedApparentTemperature": (0x28, "f"),
    "AtmosphericTemperature": (0x2C, "f"),
    "IRWindowTemperature": (0x30, "f"),
    "IRWindowTransmission": (0x34, "f"),
    "EstimatedAtmosphericTrans": (0x38, "f"),
    "RelativeHumidity": (0x3C, "f"),
    "PlanckR1": (0x58, "f"),
    "PlanckB": (0x5C, "f"),
    "PlanckF": (0x60, "f"),
    "AtmosphericTransAlpha1": (0x70, "f"),
    "AtmosphericTransAlpha2": (0x74, "f"),
    "AtmosphericTransBeta1": (0x78, "f"),
    "AtmosphericTransBeta2": (0x7C, "f"),
    "AtmosphericTransX": (0x80, "f"),
    "CameraTemperatureRangeMax": (0x90, "f"),
    "CameraTemperatureRangeMin": (0x94, "f"),
    "CameraTemperatureMaxSaturated": (0xA8, "f"),
    "CameraTemperatureMinSaturated": (0xAC, "f"),
    "PlanckO": (0x308, "i"),
    "PlanckR2": (0x30C, "f"),
    "RawValueRangeMin": (0x310, "H"),
    "RawValueRangeMax": (0x312, "H"),
}
"""Offset and `struct` type of each tag. Temperatures are stored in kelvin."""

MODEL_AT, SERIAL_AT, LENS_AT, FIELD_OF_VIEW_AT, TIME_AT = 0xD4, 0x104, 0x170, 0x1B4, 0x384
EPOCH = datetime(1970, 1, 1)
_SHORTEST_RECORD = 0x314
_ZONE_STEP = timedelta(minutes=15)


def read_tags(record: Record) -> Tags:
    """The `Tags` in a camera record."""
    if len(record.data) < _SHORTEST_RECORD:
        raise damaged("its calibration is cut short")
    order = record.order
    return {
        name: struct.unpack_from(order + kind, record.data, at)[0] - ZERO_CELSIUS_K * ("Temperature" in name)
        for name, (at, kind) in FIELDS.items()
    }


def calibration(tags: Tags) -> Calibration:
    """The response curve and the air model's constants."""
    curve = PlanckCurve(*(tags[f"Planck{name}"] for name in ("R1", "R2", "B", "F")))
    air = Atmosphere(
        *(tags[f"AtmosphericTrans{name}"] for name in ("Alpha1", "Alpha2", "Beta1", "Beta2", "X"))
    )
    return Calibration(curve, offset=tags["PlanckO"], atmosphere=air)


def settings(tags: Tags) -> Settings:
    """What the operator set, without the noise of single precision (0.95, not 0.949999988)."""
    humidity = tags["RelativeHumidity"]
    return Settings(
        emissivity=round(tags["Emissivity"], 6),
        reflected_temperature_c=round(tags["ReflectedApparentTemperature"], 4),
        distance_m=round(tags["ObjectDistance"], 4),
        air_temperature_c=round(tags["AtmosphericTemperature"], 4),
        relative_humidity=round(humidity / 100 if humidity > 2 else humidity, 6),
        window_transmission=round(tags["IRWindowTransmission"], 6),
        window_temperature_c=round(tags["IRWindowTemperature"], 4),
    )


def calibrated_range_c(tags: Tags) -> tuple[float, float] | None:
    """The measuring range that was selected, if it is stored."""
    lowest, highest = tags["CameraTemperatureRangeMin"], tags["CameraTemperatureRangeMax"]
    return (round(lowest, 1) + 0.0, round(highest, 1)) if -274 < lowest < highest < 10_000 else None


def sensor_limits(tags: Tags, response: Calibration, counts: NDArray[np.uint16]) -> tuple[float, float]:
    """The counts between which the sensor responds.

    They are stored both as counts and as temperatures. Drone cores leave the counts at 0 and 65535, and
    in high ranges the temperature can lie beyond 65535, so the tighter of the two holds. The Duo R stores
    the frame's own extremes as the counts, and those limit nothing.
    """
    lowest, highest = tags["RawValueRangeMin"], tags["RawValueRangeMax"]
    range_c = calibrated_range_c(tags)
    in_range = response.blackbody_counts(range_c) if range_c else (np.inf, -np.inf)
    own_extremes = (in_range[0] < lowest and highest < in_range[1]) or (
        highest == counts.max() and lowest == counts.min()
    )
    if lowest >= highest or own_extremes:
        lowest, highest = 0, 65535
    coldest, hottest = tags["CameraTemperatureMinSaturated"], tags["CameraTemperatureMaxSaturated"]
    if -274 < coldest < hottest < 10_000:
        bottom, top = response.blackbody_counts([max(coldest, -273.0), hottest]).round()
        if bottom < top and lowest < top and bottom < highest:
            lowest, highest = max(lowest, bottom), min(highest, top)
    return float(lowest), float(highest)


def identity(record: Record, make: str | None, model: str | None) -> Camera:
    """The instrument. `make` and `model` are from EXIF, and stand in for what the record lacks."""
    stored = _text(record, MODEL_AT, 32)
    if stored in (None, "FLIR") and model not in (None, "*"):
        stored = model
    (angle,) = struct.unpack_from(record.order + "f", record.data, FIELD_OF_VIEW_AT)
    return Camera(
        make="FLIR" if not make or "FLIR" in make.upper() else make,
        model=re.sub(r" \([^)]*$|_+$", "", stored) if stored else None,  # As in "T420 (incl Wi-".
        serial=_text(record, SERIAL_AT, 16),
        lens=_text(record, LENS_AT, 32),
        field_of_view_deg=round(angle, 2) if 0 < angle < 170 else None,
    )


def has_own_cover(camera: Camera, settings: Settings) -> bool:
    """Whether the stored window is the one that a FLIR ONE, which may name no model, gives every picture."""
    return settings.window_transmission == 0.8 and bool(
        re.search(r"(?i)(?:\b|flir_?)one|^$", camera.model or "")
    )


def taken_at(record: Record, in_exif: datetime | None) -> datetime | None:
    """The local time on the camera's clock.

    The ONE Pro stores UTC and no zone here. Its time in EXIF is local, and so differs by a whole zone.
    """
    if len(record.data) < TIME_AT + 10:
        return None
    seconds, milliseconds, minutes_west = struct.unpack_from(record.order + "IIh", record.data, TIME_AT)
    if not seconds:
        return None
    zone = minutes_west if abs(minutes_west) <= 14 * 60 else 0
    time = EPOCH + timedelta(seconds=seconds, milliseconds=(milliseconds & 0xFFFF) % 1000, minutes=-zone)
    if in_exif and not zone:
        offset = round((in_exif - time) / _ZONE_STEP) * _ZONE_STEP
        if abs(offset) <= timedelta(hours=14) and abs(in_exif - time - offset) < timedelta(minutes=1):
            return time + offset
    return time


def _text(record: Record, at: int, length: int) -> str | None:
    stored = bytes(record.data[at : at + length]).partition(b"\0")[0]
    try:
        text = clean_text(stored.decode())
    except UnicodeDecodeError:
        text = clean_text(stored.decode(LEGACY_ENCODING, errors="replace"))
    return None if text == "*" else text
