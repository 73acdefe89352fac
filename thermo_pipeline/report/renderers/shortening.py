"""Long tables cut to what can be set on paper."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from thermo_pipeline.report.document import Document, Section, Table
from thermo_pipeline.report.language import trn

# Typst keeps 20 to 35 kB for each cell of a table.
_CELLS_IN_A_TABLE = 4500
_CELLS_IN_MAIN_TABLES = 10_000
_CELLS_IN_ALL = 15_000
_LEAST_ROWS = 10


def shortened(document: Document) -> Document:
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
    note = trn(
        "The first {n} row is printed; the web page and the workbook hold more.",
        "The first {n} rows are printed; the web page and the workbook hold more.",
        most,
    )
    return replace(table, rows=table.rows[:most], note=f"{note} {table.note}")
