"""Tables as an XLSX workbook: real numbers in the reader's units, and text that is never a formula."""

import io
import zipfile
from collections.abc import Sequence
from copy import copy
from datetime import datetime
from typing import Any

from openpyxl import Workbook
from openpyxl.cell import Cell, WriteOnlyCell
from openpyxl.styles import Alignment, Font, PatternFill
from openpyxl.utils import get_column_letter
from openpyxl.writer.excel import ExcelWriter

from thermo_pipeline.report.graphics.palette import PALETTE
from thermo_pipeline.report.keys import heading, quantity_of
from thermo_pipeline.report.shortfall import Shortfall
from thermo_pipeline.report.tables.datasets import Dataset
from thermo_pipeline.report.units import Quantity, Units
from thermo_pipeline.report.words import clean

_NO_DATE = datetime(1980, 1, 1)
_LONGEST_TEXT = 32767
_NUMBER_FORMATS = ((100, "#,##0"), (10, "0.0"), (0.1, "0.00"), (0, "0.0000"))


def to_xlsx(datasets: Sequence[Dataset], units: Units, missing: Shortfall | None = None) -> bytes:
    """A sheet for each table, its headings in the first row. `missing` is said on every sheet.

    A column's heading and unit come from its key; see `keys`.
    """
    book = Workbook(write_only=True)
    book.properties.creator = "thermo-pipeline"
    book.properties.created = book.properties.modified = _NO_DATE
    for dataset in datasets:
        _fill(book.create_sheet(dataset.name), dataset.marked(missing), units, missing)
    stream = io.BytesIO()
    ExcelWriter(book, zipfile.ZipFile(stream, "w")).save()
    return _undated(stream)


def _fill(sheet: Any, dataset: Dataset, units: Units, missing: Shortfall | None) -> None:
    label = missing.label if missing else None
    headings, columns = [], []
    for number, key in enumerate(dataset.columns, 1):
        values = _converted([row.get(key) for row in dataset.rows], quantity_of(key), units)
        title = key if key == label else heading(key, units)
        longest = max((len(value) for value in values if isinstance(value, str)), default=0)
        width = min(max(longest + 2, len(title) // 2 + 6, 13), 30 if key == label else 66)
        sheet.column_dimensions[get_column_letter(number)].width = width
        headings.append(_heading_cell(sheet, title, PALETTE["alert" if key == label else "accent"]))
        columns.append(
            (values, _model_cell(sheet, values, key == label, wrap=longest > width and key != label))
        )
    sheet.freeze_panes = "B2"
    sheet.row_dimensions[1].height = 48
    sheet.auto_filter.ref = f"A1:{get_column_letter(len(columns))}{len(dataset.rows) + 1}"
    if missing:
        sheet.sheet_properties.tabColor = PALETTE["alert"][1:]
    sheet.append(headings)
    for index in range(len(dataset.rows)):
        sheet.append([_cell(sheet, values[index], model) for values, model in columns])


def _converted(values: list[Any], quantity: Quantity | None, units: Units) -> list[Any]:
    if quantity is None:
        return values
    return [units.convert(quantity, value) if type(value) in (int, float) else value for value in values]


def _model_cell(sheet: Any, values: Sequence[Any], alert: bool, wrap: bool) -> Cell:
    """A cell with the column's style, which is far cheaper to copy than to set again."""
    cell = WriteOnlyCell(sheet)
    cell.alignment = Alignment(vertical="top", wrap_text=wrap)
    if sizes := sorted(abs(value) for value in values if isinstance(value, float) and value):
        cell.number_format = next(code for least, code in _NUMBER_FORMATS if sizes[len(sizes) // 10] >= least)
    if alert:
        cell.font = Font(bold=True, color=PALETTE["alert"][1:], name="Calibri", size=11)
    return cell


def _heading_cell(sheet: Any, title: str, colour: str) -> Cell:
    cell = _text_cell(sheet, title)
    cell.font = Font(bold=True, color="FFFFFF", name="Calibri", size=11)
    cell.fill = PatternFill("solid", fgColor=colour[1:])
    cell.alignment = Alignment(vertical="top", wrap_text=True)
    return cell


def _text_cell(sheet: Any, text: str) -> Cell:
    cell = WriteOnlyCell(sheet, clean(text)[:_LONGEST_TEXT])
    cell.data_type = "s"
    return cell


def _cell(sheet: Any, value: Any, model: Any) -> Cell | None:
    if value is None:
        return None
    cell: Any = _text_cell(sheet, value) if isinstance(value, str) else WriteOnlyCell(sheet, value)
    cell._style = copy(model._style)
    if isinstance(value, str) and value.startswith(("=", "+", "-", "@")):
        cell.quotePrefix = True  # It stays text even after someone edits the cell.
    return cell  # type: ignore[no-any-return]


def _undated(archive: io.BytesIO) -> bytes:
    """The same archive, compressed and without the clock's time, so that one result gives one file."""
    stream = io.BytesIO()
    with zipfile.ZipFile(archive) as source, zipfile.ZipFile(stream, "w") as target:
        for name in source.namelist():
            target.writestr(zipfile.ZipInfo(name), source.read(name), zipfile.ZIP_DEFLATED)
    return stream.getvalue()
