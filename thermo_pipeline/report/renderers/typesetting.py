"""Typst, in a process of its own, since it is deaf to Ctrl-C and holds on to its memory; and its fonts."""

import json
import pickle
import shutil
import subprocess
import sys
import tempfile
import unicodedata
from collections.abc import Callable, Collection, Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Literal

import matplotlib

from thermo_pipeline.errors import ThermoError
from thermo_pipeline.report.words import listed

_FONTS = Path(matplotlib.get_data_path(), "fonts", "ttf")
_TYPESETTER = """
import json, pickle, sys, typst
template, fonts, jobs, form, system = json.load(sys.stdin.buffer)
files = []
for inputs in jobs:
    made = typst.compile(
        template.encode(), font_paths=fonts, ignore_system_fonts=not system, sys_inputs=inputs, format=form, ppi=72
    )
    files += made if isinstance(made, list) else [made]
pickle.dump(files, sys.stdout.buffer)
"""
_SCRIPTS = {"CJK": "Chinese", "HIRAGANA": "Japanese", "KATAKANA": "Japanese", "HANGUL": "Korean"}


def typeset(
    template: str,
    jobs: Sequence[Mapping[str, str]],
    form: Literal["pdf", "png"],
    notify: Callable[[str], object],
) -> list[bytes]:
    """A PDF for each set of inputs, or a PNG for each page at a pixel to the point.

    The fonts are Typst's own and matplotlib's DejaVu, so that the result is the same on every machine. The
    system's are used only if the inputs hold a character that DejaVu lacks.
    """
    used = set().union(*(text for inputs in jobs for text in inputs.values() if not text.isascii()))
    foreign = _lacking(
        {each for each in used if unicodedata.category(each)[0] not in "CZ"}, _FONTS / "DejaVuSans.ttf"
    )
    missing, folders = _system_fonts(foreign)
    if missing:
        notify(
            f"no font on this computer has the {listed(_scripts(missing), most=6)} characters in the report, such as "
            f"{' '.join(sorted(missing)[:5])}, so they show as boxes. "
            "Install a font for them, such as Noto, and run again."
        )
    with (
        tempfile.TemporaryDirectory() as own
    ):  # matplotlib's folder also has a font that draws any script as boxes
        for font in _FONTS.glob("DejaVuSans*.ttf"):
            shutil.copyfile(font, Path(own, font.name))
        order = json.dumps([template, [own, *folders], jobs, form, bool(foreign)]).encode()
        done = subprocess.run([sys.executable, "-P", "-c", _TYPESETTER], input=order, capture_output=True)
    if done.returncode:
        cause = (
            done.stderr.decode(errors="replace").strip().rpartition("\n")[2] or "perhaps for lack of memory"
        )
        what, name = ("PDF", "pdf") if form == "pdf" else ("Word file's figures", "docx")
        raise ThermoError(f"The {what} could not be typeset ({cause}). Leave {name} out of the formats.")
    files: list[bytes] = pickle.loads(done.stdout)
    return files


def _system_fonts(characters: set[str]) -> tuple[set[str], list[str]]:
    """The characters that no installed font has, and the folders of the fonts that have the others."""
    folders = []
    if characters:
        from matplotlib.font_manager import findSystemFonts

        for font in sorted(map(Path, findSystemFonts())):
            if characters and (rest := _lacking(characters, font)) != characters:
                characters = rest
                folders.append(str(font.parent))
    return characters, folders


def _lacking(characters: set[str], font: Path) -> set[str]:
    from fontTools.ttLib import TTFont

    # A damaged font has nothing. One that is a last resort claims everything, and draws boxes.
    with suppress(Exception), TTFont(font, fontNumber=0, lazy=True) as opened:
        if "lastresort" not in font.name.lower():
            drawn = opened.getBestCmap()
            return {each for each in characters if ord(each) not in drawn}
    return characters


def _scripts(characters: Collection[str]) -> list[str]:
    """The first word of a letter's Unicode name is its script."""
    names = (
        unicodedata.name(each, "other").split()[0] if unicodedata.category(each)[0] in "LM" else "emoji"
        for each in sorted(characters)
    )
    return list(
        dict.fromkeys(_SCRIPTS.get(name) or (name.title() if name.isupper() else name) for name in names)
    )
