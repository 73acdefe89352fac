"""The images of a stored result, found again by their checksums."""

import hashlib
import os
from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import cached_property, partial
from itertools import islice
from pathlib import Path

import numpy as np

from thermo_pipeline.config.loading import InspectionFile, load_inspection
from thermo_pipeline.config.views import Source
from thermo_pipeline.errors import ThermoError
from thermo_pipeline.pipeline.comparison.names import plain
from thermo_pipeline.pipeline.setup.image_files import Correction, ImageFile
from thermo_pipeline.readers import load_bytes
from thermo_pipeline.results.inspection import Picture, Result
from thermo_pipeline.results.zones import ViewResult, ZoneResult
from thermo_pipeline.thermogram import Quality

MOST_ENTRIES = 20_000
"""How many files and folders are looked at under each folder, the nearest first."""
_SAME_K = 0.05


class Archive:
    """The files under some folders, by name. They are listed when the first picture is asked for.

    `lost` names each image that was asked for in vain.
    """

    def __init__(self, folders: Sequence[Path]) -> None:
        self._folders = list(dict.fromkeys(Path(os.path.realpath(each)) for each in folders))
        self.lost: list[str] = []
        self._inspections: dict[str, InspectionFile | None] = {}

    def restore(self, result: Result) -> Result:
        """A copy whose `picture` gives the whole frame of a view, or raises `ThermoError` if it is lost."""
        loaders = {
            (z, v): partial(self._picture, result, zone, view)
            for z, zone in enumerate(result.zones)
            for v, view in enumerate(zone.views)
        }
        return result.with_artwork(dict(loaders), None)

    @cached_property
    def _by_name(self) -> dict[str, list[Path]]:
        found = defaultdict(list)
        for path in dict.fromkeys(path for top in self._folders for path in islice(_walk(top), MOST_ENTRIES)):
            found[plain(path.name)].append(path)
        return found

    def _inspection(self, result: Result) -> InspectionFile | None:
        """The file that was run, or else its nearest namesake. It has the images' folder, and tables' units."""
        about = result.inspection
        if about.sha256 not in self._inspections:
            self._inspections[about.sha256] = None
            paths = sorted(self._by_name[plain(about.file)], key=lambda path: _checksum(path) != about.sha256)
            for path in paths[:1]:
                with suppress(ThermoError):
                    self._inspections[about.sha256] = load_inspection(path)
        return self._inspections[about.sha256]

    def _picture(self, result: Result, zone: ZoneResult, view: ViewResult) -> Picture:
        checksums = {each.sha256 for each in result.inputs if each.path == view.image}
        file = self._inspection(result)
        paths = [file.images.root / view.image] if file else []
        sources = [*(_sources(file, zone) if file else ()), Source.model_construct(image=view.image)]
        settings = view.settings.model_dump(exclude={"zone", "bridge", "corrected"})
        for path in (*paths, *self._by_name[plain(Path(view.image).name)]):
            for source in sources:
                with suppress(ThermoError):
                    image, sha256 = ImageFile(
                        path, view.image, source.model_copy(update={"frame": view.frame}), "native"
                    ).read()
                    if sha256 not in checksums:
                        break
                    celsius = Correction(**settings).decode_c(image)
                    celsius = np.where(image.quality() == Quality.JUNK, np.nan, celsius)
                    # A table read in another unit would not hold the stored temperatures.
                    ends = (view.min_temperature_c, view.max_temperature_c)
                    if any((np.abs(celsius - end) < _SAME_K).any() for end in ends):
                        return Picture(
                            image, celsius, np.ones(image.shape, bool), np.zeros(image.shape, np.int32)
                        )
        self.lost.append(view.image)
        raise ThermoError(f"{view.image}: was not found as it was measured.")


def _checksum(path: Path) -> str | None:
    with suppress(ThermoError):
        return hashlib.sha256(load_bytes(path)).hexdigest()
    return None


def _sources(file: InspectionFile, zone: ZoneResult) -> list[Source]:
    """Each different way in which the zone's images are to be read."""
    views = (
        view
        for stated in file.inspection.zones
        if stated.name == zone.name
        for part in (stated, *stated.bridges, *stated.fittings)
        for view in part.views
    )
    return list({(v.unit, v.value_scale, v.value_offset, repr(v.exported_with)): v for v in views}.values())


def _walk(top: Path) -> Iterator[Path]:
    """Breadth first, without hidden entries, and without following links to folders."""
    folders = [top]
    for folder in folders:
        with suppress(OSError), os.scandir(folder) as entries:
            for entry in entries:
                if not entry.name.startswith("."):
                    yield Path(entry.path)
                    if entry.is_dir(follow_symlinks=False):
                        folders.append(Path(entry.path))
