"""How a sheet of the workbook goes on paper."""

from collections.abc import Sequence
from typing import Any, Literal

from openpyxl.utils import get_column_letter
from openpyxl.worksheet.pagebreak import Break
from openpyxl.worksheet.properties import PageSetupProperties

_PAPERS = {"a4": (9, 8.27, 11.69), "letter": (1, 8.5, 11.0)}
"""Excel's number for each, and its sides in inches."""
_MARGIN_IN = 0.45
_HEAD_AND_FOOT_IN = 0.75
_CHARACTER_IN = 0.075
"""A unit of column width, in Calibri."""
_LEAST_SCALE, _USUAL_SCALE = 0.65, 0.8
"""They set 11-point text in 7 and in 9 points."""


def set_page(
    sheet: Any,
    widths: Sequence[float],
    height_pt: float,
    labels: int,
    joined: Sequence[bool],
    paper: Literal["a4", "letter"],
    alert: str | None,
) -> None:
    """One page wide if that can be read. Otherwise the first `labels` columns are repeated on each page.

    No page begins with a column that is `joined` to the one before it.
    """
    code, short_in, long_in = _PAPERS[paper]
    upright, lying = ((side - 2 * _MARGIN_IN) / _CHARACTER_IN for side in (short_in, long_in))
    portrait = _USUAL_SCALE * sum(widths) <= upright
    setup, margins = sheet.page_setup, sheet.page_margins
    setup.paperSize, setup.orientation = code, "portrait" if portrait else "landscape"
    margins.left = margins.right = _MARGIN_IN
    margins.top = margins.bottom = _HEAD_AND_FOOT_IN
    margins.header = margins.footer = _HEAD_AND_FOOT_IN / 2
    sheet.print_title_rows = "1:1"
    sheet.oddHeader.left.text, sheet.oddHeader.left.size = "&A", 14
    sheet.oddHeader.right.text = alert
    sheet.oddFooter.right.text = "Page &P of &N"
    starts = _page_starts(widths, labels, joined, lying / _LEAST_SCALE)
    one_high = _USUAL_SCALE * height_pt / 72 <= (long_in if portrait else short_in) - 2 * _HEAD_AND_FOOT_IN
    sheet.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=True)
    setup.fitToWidth, setup.fitToHeight, setup.pageOrder = len(starts) + 1, int(one_high), "overThenDown"
    if starts:
        sheet.print_title_cols = f"A:{get_column_letter(labels)}"
    for start in starts:  # Excel finds its own breaks when it fits to the page; LibreOffice takes these.
        sheet.col_breaks.append(Break(id=start))


def _page_starts(widths: Sequence[float], labels: int, joined: Sequence[bool], room: float) -> list[int]:
    """The columns that begin the second page and later ones: as few as can be, and evenly filled."""

    def starts(most: float) -> list[int]:
        found, first = [], labels
        for column in range(labels + 1, len(widths)):
            end = next((each for each in range(column + 1, len(widths)) if not joined[each]), len(widths))
            if not joined[column] and sum(widths[:labels]) + sum(widths[first:end]) > most:
                found.append(first := column)
        return found

    fewest = len(starts(room))
    return next(each for step in range(50, -1, -1) if len(each := starts(room * (1 - step / 100))) <= fewest)
