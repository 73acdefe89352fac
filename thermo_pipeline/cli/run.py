"""`thermo run`, `thermo demo` and `thermo check`."""

import os
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from itertools import product
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from thermo_pipeline.cli.inputs import Decoder, count, say
from thermo_pipeline.errors import ThermoError
from thermo_pipeline.files import check_writable, write_files

if TYPE_CHECKING:
    from thermo_pipeline.config.loading import InspectionFile
    from thermo_pipeline.pipeline.measuring.execution import Progress
    from thermo_pipeline.results.inspection import Result

DEFAULT_FORMATS = "json,csv,html"
_MOST_AMBIGUOUS = 20

Config = Annotated[Path, typer.Argument(metavar="CONFIG", readable=False, help="The inspection file.")]
Out = Annotated[
    Path, typer.Option(metavar="DIR", readable=False, help="The folder to write to; it is created.")
]
Formats = Annotated[str, typer.Option("--format", metavar="LIST", help="Any of json,csv,html,pdf,docx,xlsx.")]
Jobs = Annotated[int | None, typer.Option(min=1, metavar="N", help="Processes; by default as many as help.")]


def run(
    config: Config,
    out: Out,
    formats: Formats = DEFAULT_FORMATS,
    jobs: Jobs = None,
    decoder: Decoder = "native",
) -> None:
    """Compute an inspection's losses, and write the results and the report."""
    from thermo_pipeline.cli.summary import show_result
    from thermo_pipeline.config.loading import load_inspection
    from thermo_pipeline.pipeline.analysis import analyse
    from thermo_pipeline.readers import check_decoder
    from thermo_pipeline.report.outputs import FILES, parse_formats, render

    chosen = parse_formats(formats)
    check_decoder(decoder)
    file = load_inspection(config)
    names = [name for each in chosen for name in FILES[each]]
    _spare_inputs(file, [out / name for name in names])
    check_writable(out, names)
    with _progress_bar() as progress:
        result = analyse(file, jobs=jobs, decoder=decoder, progress=progress)
    notices: list[str] = []
    outputs = render(result, chosen, notices.append)
    written = write_files(out, outputs)
    show_result(_unambiguous(result))
    say(f"Wrote {', '.join(path.name for path in written)} in {out}")
    for notice in notices:
        say(notice, colour="yellow")
    if stale := [
        name for names in FILES.values() for name in names if name not in outputs and (out / name).exists()
    ]:
        say(f"From an earlier run, and not updated: {', '.join(stale)}", colour="yellow")
    _show_ambiguous(result)
    if not result.complete:
        raise typer.Exit(3)


def demo(out: Out, formats: Formats = DEFAULT_FORMATS) -> None:
    """Write a synthetic boiler house, images and inspection file, and run it."""
    from thermo_pipeline.report.outputs import parse_formats
    from thermo_pipeline.sample.boiler_house import CONFIG_NAME, sample_files

    parse_formats(formats)
    files = sample_files()
    config = out / CONFIG_NAME
    if config.is_file() and config.read_bytes() != files[CONFIG_NAME]:
        raise ThermoError(
            f"{config}: differs from the sample's, and would be overwritten. "
            "Use `thermo run` on it, or give the demo another folder."
        )
    write_files(out, files)
    say(f"Wrote the synthetic sample: {config} and its images")
    run(config, out, formats)


def check(config: Config, jobs: Jobs = None, decoder: Decoder = "native") -> None:
    """List every problem in an inspection file and its images. Nothing is written."""
    from thermo_pipeline.cli.summary import show_warnings
    from thermo_pipeline.pipeline.analysis import analyse

    with _progress_bar() as progress:
        result = analyse(config, jobs=jobs, decoder=decoder, progress=progress, detect=False)
    show_warnings(_unambiguous(result).warnings)
    ambiguous = _show_ambiguous(result)
    found = f"{count(len(result.zones), 'zone')}, {count(len(result.inputs), 'image')}"
    if not result.complete:
        say(f"{config} can be run ({found}), but some input would be skipped.", colour="yellow")
        raise typer.Exit(3)
    if ambiguous:
        say(f"{config} can be run ({found}), but may not be read as it is meant.", colour="yellow")
    else:
        say(f"{config} is ready to run ({found}).", colour="green")


def _unambiguous(result: "Result") -> "Result":
    from thermo_pipeline.config.ambiguity import AMBIGUOUS

    others = tuple(warning for warning in result.warnings if warning.code != AMBIGUOUS)
    return result.model_copy(update={"warnings": others})


def _show_ambiguous(result: "Result") -> bool:
    """Last and apart from the other warnings, as any of them can put a figure out a thousandfold."""
    from thermo_pipeline.config.ambiguity import AMBIGUOUS

    messages = list(dict.fromkeys(each.message for each in result.warnings if each.code == AMBIGUOUS))
    if messages:
        heading = f"CHECK: {count(len(messages), 'value')} can be read in two ways [{AMBIGUOUS}]"
        say(f"\n{heading}", colour="red", bold=True)
    for message in messages[:_MOST_AMBIGUOUS]:
        say(f"  {message}", colour="yellow")
    if more := len(messages[_MOST_AMBIGUOUS:]):
        say(f"  and {more:,} more, which results.json lists.", colour="yellow")
    return bool(messages)


def _spare_inputs(file: "InspectionFile", targets: Iterable[Path]) -> None:
    from thermo_pipeline.pipeline.setup.image_files import named_files

    existing = list(filter(os.path.isfile, targets))
    for path, target in product(named_files(file) if existing else (), existing):
        with suppress(OSError, ValueError):
            if target.samefile(path):
                raise ThermoError(
                    f"{target}: is an input of {file.name}, and would be overwritten. Choose another --out, "
                    "or narrow the pattern if it only matches an earlier output. Nothing was written."
                )


@contextmanager
def _progress_bar() -> Iterator["Progress"]:
    from rich.console import Console
    from rich.progress import MofNCompleteColumn
    from rich.progress import Progress as Bar

    console = Console(stderr=True)
    columns = (*Bar.get_default_columns(), MofNCompleteColumn())
    bar = Bar(*columns, console=console, transient=True, disable=not console.is_terminal)
    task = bar.add_task("Reading images", total=None)

    def show(done: int, total: int) -> None:
        bar.update(task, completed=done, total=total)
        bar.start()  # Only now, as the workers could not be forked beside its thread.

    try:
        yield show
    finally:
        if bar.live.is_started:
            bar.stop()
