"""The starter inspection file for a folder of images."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path, PurePosixPath

from thermo_pipeline.editor.yaml_writing import Writer
from thermo_pipeline.errors import ThermoError
from thermo_pipeline.files import printable, write_files
from thermo_pipeline.thermogram import Thermogram

CONFIG_NAME = "inspection.yaml"

_WRITER = Writer()
_GENERAL_FOLDER = re.compile(
    r"|dcim|\d{3}_?(flir|fluke|media)|images?|pictures|photos|ir|thermal", re.IGNORECASE
)
"""A folder's name that tells nothing about the plant."""
_HEAD = """\
# An inspection file: what was surveyed, and in what conditions.
# Fill in the blanks here, or with the mouse: `thermo annotate FILE`. `thermo check FILE` lists what is missing.
# A bare number is in m, m², m/s or °C. Any may carry a unit instead: 50 mm, 1670 ft2, 68 degF.
inspection:
  title: {title}
  site:
  inspector:
  date:{date}

conditions:
  air_temperature:            # needed: measured near the plant
  wind_speed:                 # 0 indoors
  reflected_temperature:      # what the surfaces reflect into the camera; blank takes each image's own

energy:                       # optional: without it there are watts, but no yearly figures
  # hours_per_year: 8000
  # price: 9.5
  # per: GJ                   # or kWh, MWh, MMBtu, therm
  # efficiency: 0.85          # fuel to heat
  # currency: EUR
  # fuel: natural_gas

# A zone is one surface, and its views sample it. `surface: auto` leaves out sky, background and things in front:
# look at what it chose. If that is wrong, give a point on sound surface in its place, as in [[120, 80]].
# For a pipe, give `diameter` and `length` in place of the height and area.
zones:"""


@dataclass(frozen=True)
class Found:
    """What the starter file needs to know of an image. `name` is its path from the folder."""

    name: PurePosixPath
    date: str | None
    emissivity: float | None

    @classmethod
    def of(cls, name: Path, image: Thermogram) -> "Found":
        """The facts of an image, without its pixels."""
        return cls(
            PurePosixPath(name.as_posix()),
            f"{image.taken_at:%Y-%m-%d}" if image.taken_at else None,
            image.settings.emissivity if image.settings else None,
        )


def without_exports(images: Iterable[Found]) -> list[Found]:
    """The images, less each table that lies beside a camera file of its name: that scene would count twice."""
    images = list(images)
    originals = {image.name.with_suffix("") for image in images if image.emissivity}
    return [image for image in images if image.emissivity or image.name.with_suffix("") not in originals]


def _starter_text(title: str, images: list[Found]) -> str:
    """A commented file with a zone for each subfolder, and for each image outside one."""
    dates = Counter(image.date for image in images if image.date).most_common(1)
    date = f" {dates[0][0]}            # by the camera's clock" if dates else ""
    zones = ["\n".join(_zone(name, members)) for name, members in _zones(images).items()]
    head = _HEAD.format(title=_WRITER.scalar(printable(title)), date=date)
    return head + "\n" + "\n\n".join(zones) + "\n"


def refuse_to_overwrite(folder: Path) -> None:
    """Raise if the folder has an inspection file, or a link by that name."""
    path = folder / CONFIG_NAME
    if path.exists() or path.is_symlink():
        raise ThermoError(
            f"{path}: is already there, and was left as it is. Open it with `thermo annotate`, or rename it to "
            "start again."
        )


def write_starter(folder: Path, images: list[Found]) -> Path:
    """Write the folder's inspection file, unless it has one."""
    name = folder.resolve().name
    text = _starter_text("Heat loss survey" if _GENERAL_FOLDER.fullmatch(name) else name, images)
    refuse_to_overwrite(folder)
    return write_files(folder, {CONFIG_NAME: text.encode()})[0]


def _zones(images: list[Found]) -> dict[str, list[Found]]:
    folders = {image.name.parent for image in images}
    groups: dict[PurePosixPath, list[Found]] = defaultdict(list)
    for image in images:
        grouped = not _GENERAL_FOLDER.fullmatch(image.name.parent.name)
        groups[image.name.parent if grouped else image.name].append(image)
    short = {path: (path.name if path in folders else path.stem).strip() for path in groups}
    uses = Counter(short.values())
    return {printable(short[path] if uses[short[path]] == 1 else str(path)): groups[path] for path in groups}


def _zone(name: str, images: list[Found]) -> Iterator[str]:
    stored = sorted({round(image.emissivity, 2) for image in images if image.emissivity})
    hint = f"blank takes the camera's, {' or '.join(map(str, stored[:4]))}"
    yield f"  - name: {_WRITER.scalar(name)}"
    yield "    geometry:"
    yield "      shape: wall             # or roof, underside, pipe, vessel, sphere"
    yield "      height:                 # needed"
    yield "      area:                   # needed: the whole surface, not only what the images show"
    yield f"    emissivity:               # {hint if all(image.emissivity for image in images) else 'needed'}"
    yield "    views:"
    for image in images:
        yield f"      - image: {_WRITER.scalar(str(image.name))}"
        yield "        surface: auto"
