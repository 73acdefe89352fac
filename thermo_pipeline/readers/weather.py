"""A typical year from an EPW or TMY3 file, as downloaded or as a spreadsheet saved it again."""

import re
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from thermo_pipeline.arrays import FloatArray, IntArray
from thermo_pipeline.errors import ThermoError
from thermo_pipeline.readers.plant_data.sheets import read_sheets
from thermo_pipeline.readers.tables.cells import Row, parse_row, split_line

LONGEST_GAP_H = 72
_MOST_MISSING_SHARE = 0.05
_DAYS = (31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31)
# Each quantity's column in an EPW file, the start of its heading in a TMY3 file, and its possible values.
_COLUMNS = {
    "air temperature": (6, "dry-bulb (c", -90, 70),
    "wind speed": (21, "wspd (m/s", 0, 60),
    "dew point": (7, "dew-point (c", -90, 70),
    "infrared": (12, None, 30, 700),
    "opaque cloud": (23, "opqcld (tenths", 0, 10),
}
_MISSING_CODES = (99, 99.9, 999, 9999, -9900, -9999)


@dataclass(frozen=True, eq=False)
class TypicalYear:
    """One value an hour. Air and wind are whole, after `filled` hours of each; the rest is NaN where missing."""

    place: str
    month: IntArray
    filled: dict[str, int]
    air_c: FloatArray
    wind_m_s: FloatArray
    dew_point_c: FloatArray
    infrared_w_m2: FloatArray
    opaque_tenths: FloatArray


@lru_cache(maxsize=1)  # the editor runs the inspection again after every edit
def read_typical_year(data: bytes) -> TypicalYear:
    """Read a weather file's content. A `ThermoError` says what is wrong with it, and on which line."""
    rows = next(iter(read_sheets(data).values()))
    if len(rows[len(rows) // 2].cells) == 1:  # a spreadsheet that expects semicolons keeps a line in one cell
        split = (parse_row(row.line, split_line(row.cells[0], ",")) for row in rows)
        rows = [row for row in split if row.cells]
    heading = next(
        (i for i, row in enumerate(rows[:20]) if "dry-bulb (c)" in map(str.casefold, row.cells)), None
    )
    columns: dict[str, int | None]
    if heading is not None:
        titles = [cell.casefold() for cell in rows[heading].cells]
        columns = {
            name: next((i for i, title in enumerate(titles) if start and title.startswith(start)), None)
            for name, (_, start, _, _) in _COLUMNS.items()
        }
        station, rows = rows[max(heading - 1, 0)], rows[heading + 1 :]
        hour, month = _tmy3_calendar(rows)
    elif located := next((row for row in rows[:20] if row.cells[0].casefold() == "location"), None):
        columns = {name: column for name, (column, *_) in _COLUMNS.items()}
        first = next((i for i, row in enumerate(rows) if row.values[:4].sum() > 0), len(rows))
        station, rows = located, rows[first:]
        hour, month = _calendar(rows, *(_numbers(rows, column) for column in (1, 2, 3)))
    else:
        raise ThermoError(
            "is neither an EPW nor a TMY3 file. Give one of those, unzipped, with its header lines."
        )
    series = {name: np.full(len(month), np.nan) for name in columns}
    for name, column in columns.items():
        if column is not None:
            series[name][hour] = _checked(rows, column, name)
    lines = np.interp(np.arange(len(month)), hour, [row.line for row in rows]).astype(int)
    filled = {name: _fill(series[name], name, lines) for name in ("air temperature", "wind speed")}
    place = station.cells[1] if len(station.cells) > 1 else ""
    return TypicalYear(
        place, month, {name: hours for name, hours in filled.items() if hours}, *series.values()
    )


def _numbers(rows: list[Row], column: int) -> FloatArray:
    return np.array([row.values[column] if column < len(row.cells) else np.nan for row in rows])


def _checked(rows: list[Row], column: int, name: str) -> FloatArray:
    values, (*_, low, high) = _numbers(rows, column), _COLUMNS[name]
    outside = (values < low) | (values > high)
    wrong = outside & ~np.isin(values, _MISSING_CODES)
    if wrong.any() and not (name == "infrared" and not values[wrong].any()):  # some writers put 0 for none
        row = rows[int(wrong.argmax())]
        raise ThermoError(
            f"line {row.line}: the {name} is {row.cells[column]}, outside {low} to {high}. "
            "A column may have shifted, or lost its decimal mark: download the file again."
        )
    return np.where(outside, np.nan, values)


def _tmy3_calendar(rows: list[Row]) -> tuple[IntArray, IntArray]:
    """A spreadsheet rewrites the dates in its own order, or half of them, so the lines' order tells the hour."""
    if len(rows) in (8760, 8784):
        return np.arange(len(rows), dtype=np.int32), _months(leap=len(rows) == 8784)
    stamps = [re.match(r"(\d\d?)/(\d\d?)/\d+ (\d\d?)", " ".join(row.cells[:2])) for row in rows]
    return _calendar(
        rows, *np.array([each.groups() if each else ["nan"] * 3 for each in stamps], float).reshape(-1, 3).T
    )


def _calendar(
    rows: list[Row], month: FloatArray, day: FloatArray, hour: FloatArray
) -> tuple[IntArray, IntArray]:
    """Each line's hour of the year, and the month of each hour of that year."""
    if not rows:
        raise ThermoError("holds no hours. Download the file again.")
    months = _months(leap=bool(((month == 2) & (day == 29)).any()))
    starts = np.searchsorted(months, np.arange(1, 14))
    known = np.isin(month, range(1, 13)) & np.isin(day, range(1, 32)) & np.isin(hour, range(1, 25))
    index = np.where(known, month, 1).astype(int) - 1
    of_year = starts[index] + np.where(known, 24 * (day - 1) + hour - 1, 0).astype(int)
    sound = known & (of_year < starts[index + 1]) & (np.diff(of_year, prepend=-1) > 0)
    if not sound.all():
        raise ThermoError(
            f"line {rows[int(sound.argmin())].line}: its month, day and hour do not follow the line before. "
            "Give one year, with one line an hour from 1 January, as it was downloaded."
        )
    return of_year, months


def _months(leap: bool) -> IntArray:
    days = [count + (leap and count == 28) for count in _DAYS]
    return np.repeat(np.arange(1, 13), 24 * np.array(days))


def _fill(values: FloatArray, name: str, lines: IntArray) -> int:
    """Bridge the gaps with straight lines, in place, and count their hours."""
    known = np.flatnonzero(~np.isnan(values))
    edges = np.concatenate([[-1], known, [len(values)]])
    lengths = np.diff(edges) - 1
    if lengths.max() > LONGEST_GAP_H or lengths.sum() > _MOST_MISSING_SHARE * len(values):
        raise ThermoError(
            f"line {lines[edges[lengths.argmax()] + 1]}: the {name} is missing for {lengths.max():,} hours from here, "
            f"and for {lengths.sum():,} in all. That is too much to fill: give a whole year, or type the means."
        )
    values[:] = np.interp(np.arange(len(values)), known, values[known])
    return int(lengths.sum())
