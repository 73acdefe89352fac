"""`thermo annotate`."""

import sys
import threading
from pathlib import Path
from typing import Annotated

import typer

from thermo_pipeline.cli.inputs import say
from thermo_pipeline.errors import ThermoError

_M_ARENA_MAX = -8


def annotate(
    config: Annotated[
        Path,
        typer.Argument(
            metavar="CONFIG",
            readable=False,
            help="The inspection file, or a folder, which gets one if need be.",
        ),
    ],
    browser: Annotated[bool, typer.Option(help="Open the page in the default browser.")] = True,
    port: Annotated[int, typer.Option(min=0, max=65535, metavar="N", help="0 takes a free port.")] = 0,
) -> None:
    """Draw zones and fill in an inspection file with the mouse, in the browser."""
    import webbrowser

    from thermo_pipeline.editor.server import Editor

    _share_one_heap()
    config = _file_in(config) if config.is_dir() else config
    editor = Editor(config, port)
    say(f"Editing {config} at\n{editor.url}\nLeave this window open. Press Ctrl+C here when you have saved.")
    if browser:  # some browsers return only when they are closed
        threading.Thread(target=webbrowser.open, args=[editor.url], daemon=True).start()
    editor.run()


def _share_one_heap() -> None:
    """glibc gives each thread a heap of its own, and each then keeps what a report or a zone once needed."""
    import ctypes

    if sys.platform == "linux" and (mallopt := getattr(ctypes.CDLL(None), "mallopt", None)):
        mallopt(_M_ARENA_MAX, 1)


def _file_in(folder: Path) -> Path:
    """The folder's inspection file. A new one has no zones: the page proposes them while it shows the pictures."""
    from thermo_pipeline.editor.starter import CONFIG_NAME, write_starter
    from thermo_pipeline.editor.workspace import may_be_image
    from thermo_pipeline.readers.folders import Folder

    listing = Folder(folder)
    found = listing.match(CONFIG_NAME) or listing.match("*.yaml") + listing.match("*.yml")
    if len(found) > 1:
        names = ", ".join(path.name for path in found)
        raise ThermoError(f"{folder}: holds several YAML files ({names}). Name the one to edit.")
    if not (found or any(map(may_be_image, listing.match("**")))):
        raise ThermoError(f"{folder}: holds no images. Give the folder that holds the camera's files.")
    return found[0] if found else write_starter(folder, [])
