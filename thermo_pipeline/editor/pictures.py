"""An image by itself, for the page: its thumbnail, its photo and its facts."""

import io
from functools import lru_cache
from pathlib import Path
from typing import Any

import numpy as np
from PIL import Image, ImageDraw

from thermo_pipeline.arrays import FloatArray
from thermo_pipeline.config.views import Source
from thermo_pipeline.display import false_colour
from thermo_pipeline.pipeline.setup.image_files import ImageFile
from thermo_pipeline.thermogram import Thermogram

_THUMBNAIL_PX = (160, 120)
_PHOTO_PX = (1280, 1280)


def read_image(path: Path, name: str) -> Thermogram:
    """The first frame, with no options."""
    return ImageFile(path, name, Source.model_validate({"image": "image"}), "native").read()[0]


def own_temperature_c(image: Thermogram) -> FloatArray:
    """The temperatures with the file's own settings; NaN where a pixel is junk. [°C]"""
    temperature_c = image.temperature_c()
    return temperature_c if image.junk is None else np.where(image.junk, np.nan, temperature_c)


def stamp(path: Path) -> tuple[int, int] | None:
    """What changes when a file does."""
    try:
        status = path.stat()
    except OSError:
        return None
    return status.st_mtime_ns, status.st_size


def thumbnail(path: Path, name: str) -> tuple[bytes, list[int]]:
    """A small upright JPEG; and the image's width, height and quarter turns."""
    return _thumbnail(path, name, stamp(path))


@lru_cache(maxsize=4096)
def _thumbnail(path: Path, name: str, _stamp: object) -> tuple[bytes, list[int]]:
    image = read_image(path, name)
    step = max(1, image.shape[1] // _THUMBNAIL_PX[0])
    temperature_c = own_temperature_c(image)[::step, ::step]
    known = temperature_c[np.isfinite(temperature_c)]
    lowest, highest = np.percentile(known, [1, 99.8]) if known.size else (0, 1)
    picture = Image.fromarray(false_colour(temperature_c, lowest, highest))
    return _upright_jpeg(picture, image, _THUMBNAIL_PX), [*image.shape[::-1], image.quarter_turns]


def photo_jpeg(image: Thermogram) -> bytes | None:
    """The visible-light photo, upright, with a frame round the part that the thermogram covers."""
    photo = image.photo()
    if photo is None:
        return None
    picture = Image.fromarray(photo.rgb)
    if photo.thermal_box and min(photo.thermal_box[2:]) > 0:
        x, y, width, height = photo.thermal_box
        ImageDraw.Draw(picture).rectangle(
            (x, y, x + width, y + height), None, "white", picture.width // 300 + 1
        )
    return _upright_jpeg(picture, image, _PHOTO_PX)


def facts(image: Thermogram) -> dict[str, Any]:
    """What the page says about an image, and needs to place things on it."""
    return {
        "width": image.shape[1],
        "height": image.shape[0],
        "turns": image.quarter_turns,
        "camera": image.camera.name,
        "taken_at": f"{image.taken_at:%Y-%m-%d %H:%M}" if image.taken_at else None,
        "frame": image.frame,
        "frame_count": image.frame_count,
        "own_emissivity": image.settings.emissivity if image.settings else None,
        "markers": {each.name.lower(): (*each.coordinates, 1, 1)[:4] for each in image.markers},
    }


def _upright_jpeg(picture: Image.Image, image: Thermogram, size: tuple[int, int]) -> bytes:
    picture = picture.rotate(-90 * image.quarter_turns, expand=True)
    picture.thumbnail(size)
    stream = io.BytesIO()
    picture.save(stream, "JPEG", quality=85)
    return stream.getvalue()
