"""An image as the inspection file names it, and the settings with which to decode it."""

import hashlib
import os
from dataclasses import dataclass
from pathlib import Path
from typing import Self

from thermo_pipeline import readers
from thermo_pipeline.arrays import FloatArray
from thermo_pipeline.calibration import Settings
from thermo_pipeline.config.document import texts_under
from thermo_pipeline.config.loading import InspectionFile
from thermo_pipeline.config.views import Source
from thermo_pipeline.files import printable
from thermo_pipeline.thermogram import Thermogram


def named_files(file: InspectionFile) -> set[Path]:
    """The inspection file and its images, and whatever any other text in it would name if it were a path."""
    data = file.document.data
    images = (path for _, pattern in texts_under(data, "image") for path in file.images.match(pattern))
    others = (file.folder / text.replace("\\", "/") for _, text in texts_under(data, None))
    return {file.path, *images, *others}


@dataclass(frozen=True)
class ImageFile:
    """One frame of one file. `name` is its path from the images folder, with forward slashes."""

    path: Path
    name: str
    source: Source
    decoder: str

    @classmethod
    def of(cls, path: Path, root: Path, source: Source, decoder: str) -> Self:
        """The file at `path`, to be read as `source` says."""
        try:
            name = os.path.relpath(path, root)
        except ValueError:  # on another Windows drive
            name = str(path)
        return cls(path, printable(name.replace(os.sep, "/")), source, decoder)

    @property
    def key(self) -> tuple[str, int]:
        """What tells it from the inspection's other images."""
        return self.name, self.source.frame

    def read(self) -> tuple[Thermogram, str]:
        """The thermogram, and the file's SHA-256."""
        source = self.source
        data = readers.load_bytes(self.path, self.name)
        image = readers.read_bytes(
            data,
            self.name,
            frame=source.frame,
            decoder=self.decoder,
            unit=source.unit,
            scale=source.value_scale,
            offset=source.value_offset,
        )
        if exported := source.exported_with:
            image = image.with_export_settings(exported.emissivity, exported.reflected_temperature_c)
        return image, hashlib.sha256(data).hexdigest()


@dataclass(frozen=True)
class Correction:
    """The settings that the inspection file states. Each replaces the image's own."""

    emissivity: float | None = None
    reflected_temperature_c: float | None = None
    distance_m: float | None = None
    air_temperature_c: float | None = None
    relative_humidity: float | None = None
    window_transmission: float | None = None
    window_temperature_c: float | None = None

    def settings(self, image: Thermogram) -> Settings | None:
        """The settings to decode with; None for a table that cannot be corrected."""
        return image.settings.updated(**vars(self)) if image.settings else None

    def decode_c(self, image: Thermogram) -> FloatArray:
        """The image's temperatures. [°C]"""
        return image.temperature_c(**vars(self)) if image.settings else image.temperature_c()
