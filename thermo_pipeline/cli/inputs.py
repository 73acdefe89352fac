"""The files that `thermo info` and `thermo export` work through, and what became of each."""

import os
import re
import sys
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from thermo_pipeline.errors import NotThermalError, ThermoError

if TYPE_CHECKING:
    from thermo_pipeline.thermogram import Thermogram

Paths = Annotated[
    list[Path],
    typer.Argument(
        metavar="PATH...", readable=False, help="Files, or folders to search with their subfolders."
    ),
]
Frame = Annotated[int, typer.Option(min=0, metavar="N", help="Which frame of a sequence, from 0.")]
Decoder = Annotated[str, typer.Option(help="For FLIR files: native, exiftool or flirimageextractor.")]
Unit = Annotated[
    str | None, typer.Option(help="The unit of tables and TIFFs that name none: degC, degF or K.")
]
Scale = Annotated[float | None, typer.Option(help="For integer TIFFs: temperature = value × scale + offset.")]
Offset = Annotated[float | None, typer.Option(help="See --scale.")]
FrameReader = Callable[[int], "Thermogram"]


@dataclass(frozen=True)
class Input:
    """A file, its name below the folder that was searched, and whether the user named it."""

    path: Path
    name: Path
    named: bool


@dataclass
class Batch:
    """Reads files one by one with the same options, and keeps count of those that it could not use."""

    frame: int
    decoder: str
    unit: str | None
    scale: float | None
    offset: float | None
    skipped: dict[Path, str] = field(default_factory=dict)
    passed_over: list[Path] = field(default_factory=list)

    def __post_init__(self) -> None:
        from thermo_pipeline.readers import check_decoder
        from thermo_pipeline.readers.tables.scaling import Stated

        check_decoder(self.decoder)
        Stated.parse(self.unit, self.scale, self.offset)

    def read(self, inputs: Iterable[Input]) -> Iterator[tuple[Input, "Thermogram"]]:
        """Each input that can be read. Photos and documents in a folder are passed over; the rest is told."""
        return ((item, image) for item, image, _ in self.open(inputs))

    def open(self, inputs: Iterable[Input]) -> Iterator[tuple[Input, "Thermogram", FrameReader]]:
        """As `read`, with a reader of each file's other frames."""
        for item in inputs:
            try:
                image, reader = self._read(item.path)
            except ThermoError as error:
                if isinstance(error, NotThermalError) and not item.named:
                    self.passed_over.append(item.path)
                else:
                    self.skip(item.path, str(error))
            else:
                yield item, image, reader

    def skip(self, path: Path, reason: str) -> None:
        """Note a file that could not be used, and tell the user."""
        self.skipped[path] = reason
        say(f"Skipped {reason}", colour="yellow", error=True)

    def finish(self, done: int, verb: str, *, error: bool = False) -> None:
        """Sum up, and exit with 3 if some input was skipped. With nothing done, that is an error."""
        parts = [f"{count(done, 'image')} {verb}"] if done else []
        if self.skipped:
            parts.append(f"{count(len(self.skipped), 'file')} skipped")
        if self.passed_over:
            names = ", ".join(path.name for path in self.passed_over[:3])
            more = ", ..." if len(self.passed_over) > 3 else ""
            parts.append(
                f"{count(len(self.passed_over), 'file')} with no temperatures passed over ({names}{more})"
            )
        summary = "; ".join(parts) or "there are no files"
        if not done:
            raise ThermoError(printable(f"No thermal image could be {verb}: {summary}."))
        say(f"{summary}.", colour="yellow" if self.skipped else None, error=error)
        if self.skipped:
            raise typer.Exit(3)

    def _read(self, path: Path) -> tuple["Thermogram", FrameReader]:
        from thermo_pipeline.readers import frame_reader, load_bytes

        data, source = load_bytes(path), os.fspath(path)
        plain = frame_reader(data, source, decoder=self.decoder)
        if (self.unit, self.scale, self.offset) == (None, None, None):
            return plain(self.frame), plain
        stated = frame_reader(
            data, source, decoder=self.decoder, unit=self.unit, scale=self.scale, offset=self.offset
        )
        try:
            return stated(self.frame), stated
        except ThermoError as refusal:
            # Those options are meant for the tables in a folder, not for the camera files beside them.
            try:
                image = plain(self.frame)
            except ThermoError:
                raise refusal from None
            if image.calibration is None:
                raise
            return image, plain


def find_inputs(paths: Iterable[Path]) -> list[Input]:
    """The files that the arguments stand for, each once. Globs are expanded, as Windows' shells do not."""
    from thermo_pipeline.readers.folders import Folder, is_glob, list_files

    inputs: dict[str, Input] = {}
    for path in paths:
        if os.path.isdir(path):  # noqa: PTH112 (Path.is_dir raises for a folder that may not be entered)
            found = [Input(file, file.relative_to(path), named=False) for file in list_files(path)]
        else:
            matched = Folder(Path()).match(str(path)) if is_glob(str(path)) else []
            found = [Input(file, Path(file.name), named=file == path) for file in matched or [path]]
        for item in found:
            inputs.setdefault(os.path.realpath(item.path), item)
    return list(inputs.values())


def count(number: int, noun: str) -> str:
    """A number with its noun.

    >>> count(1, "file"), count(1200, "pixel")
    ('1 file', '1,200 pixels')
    """
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def printable(text: str) -> str:
    """Text from a file or its name, without the control characters that would steer a terminal."""
    return re.sub(r"[\x00-\x09\x0b-\x1f\x7f-\x9f\ud800-\udfff]", " ", text)


def say(text: str, *, colour: str | None = None, bold: bool = False, error: bool = False) -> None:
    """Print text as it is, in whatever encoding the terminal has."""
    encoding = (sys.stderr if error else sys.stdout).encoding or "utf-8"
    typer.secho(printable(text).encode(encoding, "replace").decode(encoding), fg=colour, bold=bold, err=error)
