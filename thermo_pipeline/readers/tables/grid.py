"""Finds the grids of pixels among a table's titles, settings, frame labels and row and column numbers."""

import re
from collections import Counter
from dataclasses import dataclass
from itertools import groupby, pairwise

import numpy as np

from thermo_pipeline.arrays import FloatArray
from thermo_pipeline.errors import NotThermalError, ThermoError
from thermo_pipeline.readers.limits import check_pixels
from thermo_pipeline.readers.tables.cells import Row
from thermo_pipeline.readers.tables.header import announces_table

_IMAGE_SIDE = 16
"""A run of this many numbers is meant as an image, so a fault in it is never passed over quietly."""
_STATISTIC = re.compile(
    r"(row ?)?(avg|average|mean|min\w*|max\w*|median|sum|total|std\w*|mittel\w*)\.?", re.I
)
_NO_GRID = "holds no grid of temperatures. A table needs one number per pixel, one line per row of the image."


@dataclass(frozen=True)
class Grid:
    """One frame: its values, and the rows that they came from."""

    values: FloatArray
    rows: list[Row]


@dataclass(frozen=True)
class Table:
    """The complete frames of a table, the text around them, and the line where an incomplete one starts."""

    frames: list[Grid]
    text: list[str]
    incomplete_from: int | None = None


def find_table(rows: list[Row]) -> Table:
    """The grids in these rows. Whatever could be read in more than one way is refused."""
    width = _usual_span(rows)
    data = [row for row in rows if _is_data(row, width)]
    try:
        if not data:
            raise NotThermalError(_NO_GRID)
        _refuse_records(rows, data, width)
        return _assemble(rows, data, width)
    except NotThermalError:
        if announces_table(_text(row) for row in rows[:100] if row.texts):
            raise ThermoError("is cut short: its header is there, but no grid. Export it again.") from None
        raise
    except ThermoError:
        mostly_text = sum(bool(row.texts) for row in rows) > sum(bool(row.cells) for row in rows) * 0.8
        if width < _IMAGE_SIDE and (mostly_text or len(data) < 2):
            raise NotThermalError(_NO_GRID) from None
        raise


def _text(row: Row) -> str:
    return "\t".join(row.cells)


def _usual_span(rows: list[Row]) -> int:
    votes: Counter[int] = Counter()
    for row in rows:
        votes[row.span] += row.filled if row.filled > max(1, len(row.texts)) else 0
    return max(votes, key=lambda span: (votes[span], span)) if any(votes.values()) else 0


def _is_data(row: Row, width: int) -> bool:
    if not row.texts:
        return row.filled > 0 and width > 1
    return row.filled >= max(2, len(row.texts), width / 2) and (row.span >= width or row.filled > 8)


def _refuse_records(rows: list[Row], data: list[Row], width: int) -> None:
    """Lists of results or readings are full of numbers too, but their columns have names of their own."""
    for row in rows[: min(data[0].line - rows[0].line + 1, 100)]:
        last = row.texts[max(row.texts)] if row.texts and max(row.texts) >= width - 1 else ""
        if row.filled > width / 2 and _STATISTIC.fullmatch(last):
            raise ThermoError(f"has a column of statistics ({last}) beside the pixels. Delete that column.")
    for row in rows[: min(data[0].line - rows[0].line, 100)]:
        names = [text for column, text in row.texts.items() if column or len(row.texts) == 2]
        kinds = {re.sub(r"[0-9]+|^[A-Z]{1,2}$", "", name) for name in names}
        heads_columns = width - 1 <= len(row.texts) >= min(3, width) and not row.filled
        if heads_columns and len(kinds) > 1 and not _is_prose(row):
            raise NotThermalError(
                f"is a list with named columns ({', '.join(row.cells[:3])[:60]}), and {_NO_GRID}"
            )
    if width <= 4 and len(data) > 32:
        raise NotThermalError(f"is a list of {width} columns, and {_NO_GRID}")


def _is_prose(row: Row) -> bool:
    """A comment or a sentence, which can have as many words as a small grid has columns."""
    return row.cells[0] == "#" or row.cells[0].endswith((":", "=")) or row.cells[-1].endswith(".")


def _assemble(rows: list[Row], data: list[Row], width: int) -> Table:
    blocks = [block for run in _runs(rows, data, width) for block in _split_at_labels(run) if block]
    if not blocks:
        raise NotThermalError(_NO_GRID)
    tallest = max(map(len, blocks))
    # Lines of statistics or settings can be all numbers too, but are much narrower than the image.
    blocks = [block for block in blocks if len(block) == tallest or max(r.span for r in block) > width / 2]
    incomplete_from = None
    if len(blocks) > 2 and len(blocks[-1]) < len(blocks[0]):
        incomplete_from = blocks.pop()[0].line
    frames = [_grid(block) for block in blocks]
    for before, after in pairwise(frames):
        if before.values.shape != after.values.shape:
            raise ThermoError(
                f"breaks off after line {before.rows[-1].line}: what follows from line {after.rows[0].line} "
                "is not a whole frame of the same size. Export it again, one image to a file."
            )
    used = {row.line for block in blocks for row in block}
    text = [row.texts[min(row.texts)] if row.line in used else _text(row) for row in rows if row.texts]
    return Table(frames, text, incomplete_from)


def _runs(rows: list[Row], data: list[Row], width: int) -> list[list[Row]]:
    """Stretches of numbers that no line of text interrupts, without the odd lines at their ends."""
    lines = {row.line for row in data}
    runs = []
    for is_run, group in groupby(rows, key=lambda row: row.line in lines or not row.cells):
        run = list(group)
        if not is_run:
            _refuse_damaged(run, width)
            continue
        start = next((i for i, row in enumerate(run) if row.cells and not _is_note(row, width)), len(run))
        del run[:start]
        labelled = len(run) > 1 and 0 in run[0].texts and 0 in run[1].texts
        while run and (not run[-1].cells or (not labelled and _is_summary(run[-1]))):
            run.pop()
        runs.append(run)
    return runs


def _refuse_damaged(text_rows: list[Row], width: int) -> None:
    for row in text_rows:
        if row.filled >= _IMAGE_SIDE or (row.span == width and row.filled > 1):
            raise _not_a_number(row, max(row.texts))


def _is_note(row: Row, width: int) -> bool:
    """A few bare numbers above the grid, such as its size."""
    return row.span <= 4 and row.span < width - 1 and bool(row.cells[0])


def _is_summary(row: Row) -> bool:
    """A line such as ``Mean, 20.1, 20.4`` below the grid."""
    return re.fullmatch(r"\D{3,}", row.texts.get(0, "")) is not None


def _split_at_labels(run: list[Row]) -> list[list[Row]]:
    """FLIR's programs start a frame with ``Frame 2`` in a first column that is otherwise empty."""
    filled = [row for row in run if row.cells]
    if not all(0 in row.texts or not row.cells[0] for row in filled) or all(row.cells[0] for row in filled):
        return [run]
    starts = sorted({0, *(index for index, row in enumerate(run) if 0 in row.texts)})
    blocks = [run[start:end] for start, end in pairwise([*starts, len(run)])]
    for block in blocks:
        while not block[-1].cells:
            block.pop()
    return blocks


def _grid(block: list[Row]) -> Grid:
    rows = [row for row in block if row.cells]
    column_numbers = rows.pop(0) if _numbers_columns(rows) else None
    _refuse_ragged(rows)
    start = _first_pixel_column(rows, column_numbers)
    if not (start and all(row.cells[start - 1] for row in rows if row.span >= start)):
        rows = _with_empty_rows(block[block.index(rows[0]) :])
    end = max(row.span for row in [*rows, column_numbers or rows[0]])
    check_pixels(len(rows), end)
    values = np.full((len(rows), end - start), np.nan)
    for target, row in zip(values, rows, strict=True):
        if stray := [column for column in row.texts if column >= start]:
            raise _not_a_number(row, stray[0])
        target[: max(row.span - start, 0)] = row.values[start : row.span]
    if column_numbers and end > max(len(row.values) for row in rows):
        raise ThermoError(
            f"is cut short: its rows are narrower than line {column_numbers.line}. Export it again."
        )
    if min(values.shape) < 2:
        if values.shape[1] >= _IMAGE_SIDE:
            raise ThermoError(
                "holds a single row of numbers, so it is cut short or a profile. Export the image."
            )
        raise NotThermalError(_NO_GRID)
    _refuse_mixed_marks(rows)
    return Grid(values, rows)


def _numbers_columns(rows: list[Row]) -> bool:
    if len(rows) < 2:
        return False
    corner = int(np.isnan(rows[0].values[0]))
    first, second = (row.values[corner : row.span] for row in rows[:2])
    return _is_axis(first, second, by_corner=bool(corner))


def _is_axis(line: FloatArray, neighbour: FloatArray, *, by_corner: bool) -> bool:
    """Whether a row or column numbers the others: it rises evenly, and unlike the one beside it.

    After an empty corner it may hold coordinates in any step; elsewhere it must count in ones.
    """
    places = np.flatnonzero(np.isfinite(line))
    if len(places) < (2 if by_corner else 3):
        return False
    with np.errstate(all="ignore"):
        rises = np.diff(line[places])
        comparable = len(neighbour) > places[-1] and len(places) > 2
        if comparable and np.mean(np.abs(np.diff(neighbour[places]) - rises) < 0.11) > 0.6:
            return False
        steps = rises / np.diff(places)
        if len(places) < _IMAGE_SIDE:
            first = line[places[0]]
            return bool(np.all(steps == 1) and {first, first - places[0]} & {0, 1})
        usual = np.median(steps)
        possible = usual != 0 if by_corner else abs(usual) == 1 and line[places[0]] % 1 == 0
        return bool(possible and np.mean(np.abs(steps - usual) < 1e-6) > 0.85)


def _first_pixel_column(rows: list[Row], column_numbers: Row | None) -> int:
    """Passes over empty columns at the left, and one of frame labels, row labels or row numbers."""
    start = min(next(column for column, cell in enumerate(row.cells) if cell) for row in rows)
    cells = [row.cells[start] if row.span > start else "" for row in rows]
    if start in rows[0].texts and not any(cells[1:]):
        return start + 1
    if all(start in row.texts for row in rows):
        labels = [re.fullmatch(r"\D*([0-9]{1,9})\D?", cell) for cell in cells]
        if not all(labels) and rows[0].span > _IMAGE_SIDE:
            raise _not_a_number(rows[labels.index(None)], start)
        if not all(labels):
            raise NotThermalError(f"is a list of named rows, and {_NO_GRID}")
        numbers = np.array([float(label[1]) for label in labels if label])
    else:
        numbers, beside = np.array([[*row.values[start : start + 2], np.nan, np.nan][:2] for row in rows]).T
        under_corner = column_numbers is not None and np.isnan(column_numbers.values[: start + 1]).all()
        if not (under_corner or _is_axis(numbers, beside, by_corner=False)):
            return start
    with np.errstate(all="ignore"):
        steps = np.diff(numbers)
        jumps = np.flatnonzero(~np.isclose(steps, np.median(steps))) if steps.size else steps
    if jumps.size:
        raise ThermoError(
            f"line {rows[jumps[0] + 1].line}: the row numbers jump from {cells[jumps[0]]} to "
            f"{cells[jumps[0] + 1]}, so rows are missing or repeated. Export it again."
        )
    return start + 1


def _with_empty_rows(block: list[Row]) -> list[Row]:
    """The rows of pixels: a line of bare separators is a row with no values, and a blank line is nothing."""
    parts = [list(part) for filled, part in groupby(block, key=lambda row: bool(row.cells)) if filled]
    heights = [len(part) for part in parts]
    if len(parts) > 1 and heights[0] > 1 and len(set(heights[: max(2, len(parts) - 1)])) == 1:
        raise ThermoError(
            f"line {parts[0][-1].line + 1} is empty and divides the numbers into equal parts, which could be "
            "frames or one image. Delete the empty line, or save one frame to a file."
        )
    double_spaced = set(heights) == {1}
    return [row for row in block if row.cells or (len(row.values) > 1 and not double_spaced)]


def _refuse_ragged(rows: list[Row]) -> None:
    count = Counter(len(row.values) for row in rows).most_common(1)[0][0]
    span = Counter(row.span for row in rows).most_common(1)[0][0]
    for row in rows:
        if len(row.values) == count or row.span == span:
            continue
        if row is rows[-1] and row.span < span:
            raise ThermoError(
                f"is cut short: its last row (line {row.line}) has {row.span} of {span} cells. "
                "Export it again."
            )
        raise ThermoError(
            f"line {row.line} has {row.span} cells where most have {span}, so its pixels cannot be placed. "
            "Export it again, with a separator that differs from the decimal mark."
        )


def _refuse_mixed_marks(rows: list[Row]) -> None:
    seen: set[str] = set()
    for row in rows:
        seen |= row.decimal_marks
        if len(seen) > 1:
            raise ThermoError(
                f"line {row.line}: both points and commas are used in the numbers, so 1,234 could be "
                "read two ways. Save it with one decimal mark and no thousands separator."
            )


def _not_a_number(row: Row, column: int) -> ThermoError:
    return ThermoError(
        f"line {row.line}, column {column + 1}: {row.texts[column][:30]!r} is not a number. "
        "Export the table again, or leave that cell empty."
    )
