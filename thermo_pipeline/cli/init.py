"""`thermo init`."""

from contextlib import suppress
from pathlib import Path
from typing import Annotated

import typer

from thermo_pipeline.cli.inputs import Batch, count, find_inputs, say
from thermo_pipeline.errors import ThermoError


def init(
    folder: Annotated[Path, typer.Argument(metavar="FOLDER", readable=False, help="The folder of images.")],
) -> None:
    """Write a commented starter file, inspection.yaml, in a folder of images. It never overwrites."""
    config, complete = start(folder)
    say(f'Next, draw the zones and fill in the blanks: thermo annotate "{config}"')
    if not complete:
        raise typer.Exit(3)


def start(folder: Path) -> tuple[Path, bool]:
    """Write the starter file. Gives its path, and whether every file in the folder could be read."""
    from thermo_pipeline.editor.grouping import Found, propose, without_exports
    from thermo_pipeline.editor.pictures import overlap
    from thermo_pipeline.editor.starter import refuse_to_overwrite, write_starter

    if not folder.is_dir():
        raise ThermoError(f"{folder}: is not a folder. Give the folder that holds the images.")
    refuse_to_overwrite(folder)
    batch = Batch(frame=0, decoder="native", unit=None, scale=None, offset=None)
    found = [Found.of(item.name, image) for item, image in batch.read(find_inputs([folder]))]
    with suppress(typer.Exit):  # the images that could be read still get their file
        batch.finish(len(found), "found")
    images = without_exports(found)
    if exports := len(found) - len(images):
        say(
            f"Left out {count(exports, 'table')} with the name of a camera file, so that no scene counts twice."
        )
    groups = propose(images, lambda one, other: overlap(folder / one.name, folder / other.name))
    config = write_starter(folder, groups)
    say(f"Wrote {config}, with {count(len(groups), 'zone')}", colour="green")
    return config, not batch.skipped
