"""Lines of text or spreadsheet rows as numbers, gaps and text, whatever the separator and decimal mark."""

import csv
import heapq
import re
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from thermo_pipeline.arrays import FloatArray
from thermo_pipeline.errors import ThermoError

_SEPARATORS = ("\t", ";", "|", ",", " ")
_NO_VALUE = re.compile(r"[+-]?(nan|inf|infinity|∞|1\.#\w+)|n/?a|null|none|-+|#[\w/]+[!?]?", re.I)
_NUMBER = re.compile(
    r"(?P<bound>[<>~*])? ?(?P<number>[+-]?(?:[0-9][0-9.,' ]{0,30}|[.,][0-9]+)(?:[eE][+-]?[0-9]+)?)"
    r" ?(?P<unit>[°º] ?[CF]|[℃℉K])?"
)
_GROUPED = re.compile(r"([+-]?[0-9]{1,3})([.,' ])([0-9]{3})(?!\2)([.,][0-9]+)")
_LOOKALIKES = str.maketrans({"−": "-", "–": "-", "\u00a0": " ", "\u202f": " ", "’": "'"})


@dataclass(eq=False)
class Row:
    """One line of a table.

    Attributes
    ----------
    line : int
        Its number in the file, from 1.
    cells : list of str
        As written, without the empty ones at the end.
    values : ndarray
        One for every cell, the empty ones at the end too; NaN where there is no number.
    texts : dict
        The cells that are neither numbers nor a way of writing "no value", by column.
    decimal_marks, units : set of str
        Those that the numbers are written with.
    bounded : int
        How many numbers are marked as limits, as in ``>150``.
    """

    line: int
    cells: list[str]
    values: FloatArray
    texts: dict[int, str] = field(default_factory=dict)
    decimal_marks: set[str] = field(default_factory=set)
    units: set[str] = field(default_factory=set)
    bounded: int = 0

    @property
    def span(self) -> int:
        """The number of cells up to the last that holds something."""
        return len(self.cells)

    @property
    def filled(self) -> int:
        """The number of cells that hold a number, or say that they have none."""
        return len(self.cells) - self.cells.count("") - len(self.texts)


def find_separator(lines: Sequence[str]) -> str:
    """The separator that makes the most numbers of the longest lines. A space stands for any run of blanks.

    >>> find_separator(["Title, with a comma", "20,5;21,5;22,5"]), find_separator(["20,5 21,5"])
    (';', ' ')
    """
    sample = [line[:400] for line in heapq.nlargest(24, lines, key=len)]

    def score(separator: str) -> float:
        rows = [parse_row(0, split_line(line, separator)) for line in sample if separator in line]
        return sum((row.filled / (row.filled + len(row.texts))) ** 2 for row in rows if row.filled > 1)

    scores = {separator: score(separator) for separator in _SEPARATORS}
    # The earlier separator wins a near tie: a comma or a space also splits lines that it does not separate.
    return next(separator for separator in scores if scores[separator] >= 0.75 * max(scores.values()))


def split_line(line: str, separator: str) -> list[str]:
    """The cells of one line, without their quotes."""
    if separator == " ":
        return line.replace('"', " ").split()
    if '"' not in line:
        return line.split(separator)
    try:
        return next(csv.reader([line], delimiter=separator, skipinitialspace=True))
    except csv.Error:
        raise ThermoError("has a quoted cell that never ends. Export it again.") from None


def parse_row(line: int, cells: Sequence[str]) -> Row:
    """Sort the cells of one line into numbers, gaps and text."""
    row = Row(line, [cell.strip() for cell in cells], np.full(len(cells), np.nan))
    while row.cells and not row.cells[-1]:
        row.cells.pop()
    # Nearly every row is plain numbers after its first cell, and is converted in one go.
    plain = _parse_plain(row)
    for column, cell in enumerate(row.cells[:1] if plain else row.cells):
        if cell and not _NO_VALUE.fullmatch(cell):
            _parse_cell(row, column, cell)
    return row


def _parse_plain(row: Row) -> bool:
    joined = "\n".join(row.cells[1:])
    if "_" in joined:  # Python would read 1_0 as ten
        return False
    try:
        row.values[1 : row.span] = np.array(joined.replace(",", ".").split("\n"), dtype=float)
    except ValueError:
        return False
    row.decimal_marks.update(mark for mark in ".," if mark in joined)
    return True


def _parse_cell(row: Row, column: int, cell: str) -> None:
    match = _NUMBER.fullmatch(cell.translate(_LOOKALIKES).lstrip("'"))
    number = match["number"].strip() if match else ""
    if grouped := _GROUPED.fullmatch(number):
        number = grouped[1] + grouped[3] + grouped[4]
    try:
        row.values[column] = float(number.replace(",", "."))
    except ValueError:
        row.texts[column] = cell
        return
    row.decimal_marks.update(mark for mark in ".," if mark in number)
    if match and match["unit"]:
        row.units.add(match["unit"])
    row.bounded += bool(match and match["bound"] in ("<", ">"))
