"""A CSV or XLSX file as rows of cells, and a plain grid of numbers from those."""

import csv
import io
import zipfile

import numpy as np

from thermo_pipeline.arrays import FloatArray
from thermo_pipeline.errors import ThermoError
from thermo_pipeline.readers.limits import check_zip
from thermo_pipeline.readers.tables.cells import Row, parse_row, split_line
from thermo_pipeline.readers.tables.files import MAX_CELLS, workbook_sheets
from thermo_pipeline.text import decode_text, is_text

_FULL_WIDTH = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)}
"""East Asian forms of the ASCII characters."""


def read_sheets(data: bytes) -> dict[str, list[Row]]:
    """The rows that hold something, for each visible sheet that has any. A text file is one sheet, named ''."""
    if data.startswith(b"PK"):
        try:
            check_zip(zipfile.ZipFile(io.BytesIO(data)))
        except (zipfile.BadZipFile, NotImplementedError, ValueError):
            raise ThermoError("is a damaged workbook. Save it again as XLSX or CSV.") from None
        sheets = dict(workbook_sheets(data))
    elif is_text(data):
        sheets = {"": _text_rows(decode_text(data).rstrip("\x1a").translate(_FULL_WIDTH))}
    else:
        raise ThermoError("is neither text nor an XLSX workbook. Save it as CSV or XLSX, with no password.")
    filled = {name: kept for name, rows in sheets.items() if (kept := [row for row in rows if row.cells])}
    if not filled:
        raise ThermoError("is empty. Export it again.")
    return filled


def _text_rows(text: str) -> list[Row]:
    lines = text.split("\n")
    sample = [line for line in lines[:: len(lines) // 500 + 1] if line.strip()]
    separator = next(
        (mark for mark in "\t;|," if sum(mark in line for line in sample) > len(sample) / 2), " "
    )
    if text.count(separator) > MAX_CELLS:
        raise ThermoError(f"has over {MAX_CELLS:,} cells. Export a shorter period, or a longer interval.")
    if separator == " ":
        return [parse_row(number, split_line(line, " ")) for number, line in enumerate(lines, 1)]
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True, strict=False)
    try:
        return [parse_row(reader.line_num, cells) for cells in reader]
    except csv.Error:
        raise ThermoError("has a quoted cell that never ends. Export it again.") from None


def read_grid(data: bytes) -> FloatArray:
    """The numbers on a file's first sheet, as ``(row, column)``. Lines that hold no number are passed over."""
    rows = [row for row in next(iter(read_sheets(data).values())) if np.isfinite(row.values).any()]
    rows = [row for row in rows if not row.cells[0].startswith("#")]
    if not rows:
        raise ThermoError("holds no numbers. Give one line of numbers for each row of the grid.")
    for row in rows:
        if gaps := np.flatnonzero(~np.isfinite(row.values[: row.span])).tolist():
            raise ThermoError(
                f"line {row.line}, column {gaps[0] + 1}: {row.cells[gaps[0]][:30]!r} is not a number. "
                "Give numbers only, with no labels, and 0 where there is no flow."
            )
        if row.span != rows[0].span:
            raise ThermoError(
                f"line {row.line} has {row.span} numbers, but line {rows[0].line} has {rows[0].span}. "
                "Give each row the same number."
            )
    return np.array([row.values[: row.span] for row in rows])
