"""A document as a PDF. The template gets it as JSON, so no text is ever read as Typst markup."""

import json
import subprocess
import sys
from collections.abc import Iterator, Sequence
from dataclasses import is_dataclass, replace
from importlib.resources import files
from pathlib import Path

import matplotlib

from thermo_pipeline.errors import ThermoError
from thermo_pipeline.report.document import Document, Section, Table
from thermo_pipeline.report.graphics.palette import PALETTE
from thermo_pipeline.report.words import clean

# Typst keeps 20 to 35 kB for each cell of a table.
_CELLS_IN_A_TABLE = 4500
_CELLS_IN_MAIN_TABLES = 10_000
_CELLS_IN_ALL = 15_000
_LEAST_ROWS = 10

# Typst has a process of its own, since it is deaf to Ctrl-C and holds on to its memory.
_TYPESETTER = """
import json, sys, typst
template, fonts, inputs = json.load(sys.stdin.buffer)
sys.stdout.buffer.write(
    typst.compile(template.encode(), font_paths=[fonts], ignore_system_fonts=True, sys_inputs=inputs)
)
"""


def to_pdf(document: Document) -> bytes:
    """The PDF. Its fonts are Typst's own and matplotlib's DejaVu, so it is the same on every machine."""
    template = files(__package__).joinpath("templates", "report.typ").read_text(encoding="utf-8")
    fonts = str(Path(matplotlib.get_data_path(), "fonts", "ttf"))
    inputs = {"document": json.dumps(_data(_shortened(document))), "palette": json.dumps(PALETTE)}
    order = json.dumps([template, fonts, inputs]).encode()
    done = subprocess.run([sys.executable, "-P", "-c", _TYPESETTER], input=order, capture_output=True)
    if done.returncode:
        cause = (
            done.stderr.decode(errors="replace").strip().rpartition("\n")[2] or "perhaps for lack of memory"
        )
        raise ThermoError(f"The PDF could not be typeset ({cause}). Leave pdf out of the formats.")
    return done.stdout


def _shortened(document: Document) -> Document:
    """The longest tables cut to an equal size. Those of subsections get the room that the main ones leave."""
    main = list(_sizes(document.sections))
    most = _share(main, _CELLS_IN_MAIN_TABLES)
    inner = list(_sizes([each for section in document.sections for each in section.subsections]))
    most_within = _share(inner, _CELLS_IN_ALL - sum(min(size, most) for size in main))
    return replace(document, sections=[_cut(section, most, most_within) for section in document.sections])


def _sizes(sections: Sequence[Section]) -> Iterator[int]:
    blocks = (block for section in sections for block in section.blocks)
    return (len(block.rows) * len(block.columns) for block in blocks if isinstance(block, Table))


def _share(sizes: Sequence[int], room: int) -> int:
    """The most cells that a table may have, for all of them to fit the room."""
    limits = range(_CELLS_IN_A_TABLE, 0, -10)
    return next((most for most in limits if sum(min(size, most) for size in sizes) <= room), 0)


def _cut(section: Section, cells: int, cells_within: int) -> Section:
    blocks = [_first_rows(block, cells) if isinstance(block, Table) else block for block in section.blocks]
    inner = [_cut(each, cells_within, cells_within) for each in section.subsections]
    return replace(section, blocks=blocks, subsections=inner)


def _first_rows(table: Table, cells: int) -> Table:
    most = max(cells // max(len(table.columns), 1), _LEAST_ROWS)
    if len(table.rows) <= most:
        return table
    note = f"The first {most:,} rows are printed; the web page and the workbook hold more. {table.note}"
    return replace(table, rows=table.rows[:most], note=note)


def _data(value: object) -> object:
    if isinstance(value, str):
        return clean(value)
    if isinstance(value, list | tuple):
        return [_data(each) for each in value]
    if is_dataclass(value):
        content = {name: _data(each) for name, each in vars(value).items() if name != "readout"}
        return {"type": type(value).__name__, **content}
    return value
