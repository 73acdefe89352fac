"""A control system's export: one column for each sensor, or one line for each reading."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise

import numpy as np

from thermo_pipeline.arrays import FloatArray
from thermo_pipeline.errors import ThermoError
from thermo_pipeline.readers.plant_data.left_out import LeftOut, holds_readings, refuse_swallowed_lines
from thermo_pipeline.readers.plant_data.quality import STATUS_TITLE, QualityDoubts, blank_bad_readings
from thermo_pipeline.readers.plant_data.sheets import read_sheets
from thermo_pipeline.readers.plant_data.times import DateOrder, Times, is_stamp, read_numbers, read_stamps
from thermo_pipeline.readers.tables.cells import Row
from thermo_pipeline.readers.tables.files import MAX_CELLS
from thermo_pipeline.text import folded_label

_TIME_TITLE = re.compile(
    r"time|date|stamp|elapsed|epoch|zeit|datum|hora|heure|aika|fecha|tiempo|czas|tijd|^t\b", re.I
)
_VALUE_TITLE = re.compile(r"val(?:ue|or|eur)|wert|reading|temp|arvo", re.I)


@dataclass(frozen=True)
class Channel:
    """One sensor. `remarks` is whatever else the file says of it, such as its unit; NaN is no reading."""

    name: str
    remarks: str
    values: FloatArray


@dataclass(frozen=True)
class SensorLog:
    """Channels in the file's order, with their samples in the file's order, and the lines above them."""

    times: Times
    channels: list[Channel]
    preamble: str
    quality: QualityDoubts
    left_out: LeftOut = field(default_factory=LeftOut)


def read_sensor_log(
    data: bytes, *, sheet: str | None = None, date_order: DateOrder | None = None
) -> SensorLog:
    """Read a CSV or XLSX log, or raise a `ThermoError` that the caller puts the file's name before.

    Parameters
    ----------
    data : bytes
    sheet : str, optional
        Needed if several sheets of a workbook hold a log.
    date_order : "day_first" or "month_first", optional
        Needed if the dates could be read either way.
    """
    sheets = read_sheets(data)
    if sheet is not None and "" not in sheets:
        sheets_named = {name: rows for name, rows in sheets.items() if name.casefold() == sheet.casefold()}
        if not sheets_named:
            raise ThermoError(f"has no sheet called {sheet!r}. Choose from {', '.join(sheets)}.")
        sheets = sheets_named
    for rows in sheets.values():
        refuse_swallowed_lines(rows)
    tables = {name: table for name, rows in sheets.items() if (table := _find_table(rows))}
    if not tables:
        for rows in sheets.values():
            _refuse_unread_times(rows)
        raise ThermoError(
            "holds no readings with their times. A log needs a row of headings, "
            "a column of times, and a column for each sensor."
        )
    if len(tables) > 1:
        raise ThermoError(f"has a log on several sheets ({', '.join(tables)}). Choose one with `sheet`.")
    (table,) = tables.values()
    left_out = LeftOut(
        sheets=[name for name in sheets if name not in tables and holds_readings(sheets[name])]
    )
    return table.log(date_order, left_out)


def _cell(row: Row, column: int) -> str:
    return row.cells[column] if column < row.span else ""


def _refuse_unread_times(rows: list[Row]) -> None:
    """Name the cause if a column of times is there, in a form that is not understood."""
    for heading, row in pairwise(rows[:100]):
        for column, text in row.texts.items():
            if row.filled > 1 and _TIME_TITLE.search(_cell(heading, column)) and not is_stamp(text):
                raise ThermoError(
                    f"line {row.line}: {text[:40]!r} is not a known form of time. Write times as in 2026-03-02 14:30."
                )


def _find_table(rows: list[Row]) -> "_Table | None":
    """The readings are the rows with a time in the column that has most of them."""
    stamped = Counter(
        column
        for row in rows[:: len(rows) // 500 + 1]
        for column, text in row.texts.items()
        if row.filled and is_stamp(text)
    )
    if stamped and max(stamped.values()) > min(len(rows), 500) / 50:
        column = min(each for each, count in stamped.items() if count >= max(stamped.values()) / 2)
        timed = [row for row in rows if is_stamp(_cell(row, column))]
        table = _Table.of(rows, timed, column)
        if table:
            return table
    for index, row in enumerate(rows[:100]):
        for column, text in row.texts.items():
            if row.span > 2 and _TIME_TITLE.search(text):
                timed = [r for r in rows[index + 1 :] if column < r.span and np.isfinite(r.values[column])]
                if len(timed) > (len(rows) - index) / 3:
                    return _Table.of(rows, timed, column)
    return None


@dataclass(frozen=True)
class _Table:
    rows: list[Row]
    headings: list[Row]
    body: list[Row]
    time_column: int
    width: int

    @classmethod
    def of(cls, rows: list[Row], timed: list[Row], column: int) -> "_Table | None":
        width = Counter(row.span for row in timed).most_common(1)[0][0]
        first = next((row for row in timed if row.filled and row.span > 0.7 * width), None)
        if first is None:
            return None
        stamped = set(timed)
        above = [row for row in rows if row.line < first.line]
        # Under a date, only a row of different words names the columns. Other rows are readings, however few.
        named = [row for row in above if row not in stamped or len(set(row.texts.values())) > 0.7 * row.span]
        headings = [row for row in named if sum(map(bool, row.cells)) >= max(2, 0.7 * width - 1)]
        widest = max((row.span for row in headings), default=0)
        headings = [row for row in headings if row.span >= widest - 1]
        headings = headings or [row for row in named[-1:] if len(row.texts) > 3]
        if not headings:
            return None
        body = [
            row for row in timed if row.line > headings[0 if row.filled else -1].line and row not in headings
        ]
        return cls(rows, headings, body, column, max(row.span for row in headings))

    def _check_layout(self) -> None:
        """Refuse what would put a reading under the wrong heading."""
        body = set(self.body)
        for row in self.rows:
            label = _cell(row, self.time_column)
            if row in body and row.span > self.width:
                raise ThermoError(
                    f"line {row.line} has {row.span} cells under {self.width} headings. "
                    "Export it with a separator that differs from the decimal mark, and name every column."
                )
            if row.line > self.headings[-1].line and row not in body and row.span > 2 and label:
                alike = [each.cells for each in self.headings if label == _cell(each, self.time_column)]
                if alike and row.cells not in alike:
                    raise ThermoError(
                        f"line {row.line} starts a table with other headings. Keep one table to a file."
                    )

    def _account_for_the_rest(self, columns: list[int], left_out: LeftOut) -> None:
        """Every line under the first heading is read, reported or refused; so is any above that is like them."""
        body, title = set(self.body), self._title_row()
        for row in self.rows:
            is_preamble = (
                row.line < self.headings[0].line and np.isfinite(row.values).sum() <= len(columns) / 2
            )
            if not (row in body or is_preamble or row.cells == title.cells):
                amid = self.body[0].line < row.line < self.body[-1].line
                repeats = amid and any(row.cells == each.cells for each in self.headings)
                if not repeats:
                    left_out.account_for(row, _cell(row, self.time_column), columns, amid=amid)

    def log(self, date_order: DateOrder | None, left_out: LeftOut) -> SensorLog:
        self._check_layout()
        values = np.full((len(self.body), self.width), np.nan)
        for target, row in zip(values, self.body, strict=True):
            target[: row.span] = row.values[: row.span]
        values[np.isinf(values)] = np.nan
        titles = self._titles()
        clocks = [column for column in range(self.width) if is_stamp(_cell(self._fullest, column))]
        times = self._times(values, titles, clocks, date_order)
        status = self._status_titles(titles)
        others = [c for c in range(self.width) if c not in (self.time_column, *clocks, *status) and titles[c]]
        others = [column for column in others if not re.match(r"time|date", titles[column], re.I)]
        self._read_thousands(values, others)
        above = [row for row in self.rows if row.line < self.body[0].line and row not in self.headings]
        preamble = "\n".join(" ".join(row.cells).strip() for row in above)
        listed = self._listed_columns(values, titles, others)
        sensors = {column: titles[column] for column in (listed[1:] if listed else others)}
        self._account_for_the_rest([c for c in sensors if np.isfinite(values[:, c]).any()], left_out)
        marks = {column: [_cell(row, column) for row in self.body] for column in status}
        doubts = blank_bad_readings(values, sensors, status, marks)
        if listed:
            read = self._listed(values, titles, others, listed, times, left_out)
            return SensorLog(*read, preamble, doubts, left_out)
        channels = [Channel(titles[c], self._remarks(c, titles[c]), values[:, c]) for c in others]
        return SensorLog(times, channels, preamble, doubts, left_out)

    @cached_property
    def _fullest(self) -> Row:
        """The line that shows what each column holds. In the first ones, sensors may not have started."""
        return max(self.body[:100], key=lambda row: (row.filled, row.span))

    def _status_titles(self, titles: list[str]) -> dict[int, str]:
        """The columns of qualities. The word may stand alone in another row of headings."""
        found = {}
        for column, title in enumerate(titles):
            words = filter(STATUS_TITLE.fullmatch, self._remarks(column, title).splitlines())
            if STATUS_TITLE.search(whole := " ".join((title, *words)).strip()):
                found[column] = whole
        return found

    def _title_row(self) -> Row:
        """The row of headings that tells most columns apart, and names rather than numbers them."""
        return max(
            self.headings,
            key=lambda row: len(set(row.cells) - {"", _cell(row, self.time_column)}) - 0.5 * bool(row.filled),
        )

    def _titles(self) -> list[str]:
        best = self._title_row()
        return [" ".join(_cell(best, column).split()) for column in range(self.width)]

    def _remarks(self, column: int, title: str) -> str:
        """The column's other headings, and any unit written after its first reading."""
        suffix = re.sub(r"^[-+\d.,\s]+", "", _cell(self._fullest, column)) * (
            column not in self._fullest.texts
        )
        cells = [_cell(row, column) for row in self.headings]
        return "\n".join(text for text in (*cells, suffix) if text and text != title)

    def _times(
        self, values: FloatArray, titles: list[str], clocks: list[int], order: DateOrder | None
    ) -> Times:
        column = self.time_column
        if column not in clocks:
            return read_numbers(
                values[:, column], f"{titles[column]} {self._remarks(column, titles[column])}"
            )
        parts = [column]
        for pair in ([column, column + 1], [column + 1, column]):
            if column + 1 in clocks and is_stamp(self._stamp(self.body[0], pair)):
                parts = pair
        own = [each for each in clocks if each > column + 1]
        if (
            any(len({_cell(row, each) for each in (column, *own)} - {""}) > 1 for row in self.body)
            and own[1:]
        ):
            raise ThermoError(
                "gives its sensors different times. Export them at common, evenly spaced times."
            )
        return read_stamps(
            [self._stamp(row, parts) for row in self.body], [row.line for row in self.body], order
        )

    @staticmethod
    def _stamp(row: Row, columns: Sequence[int]) -> str:
        """A workbook gives a plain date with a time of midnight, which the next column replaces."""
        first, *rest = (_cell(row, column) for column in columns)
        return " ".join((first.removesuffix(" 00:00:00"), *rest)) if rest else first

    def _read_thousands(self, values: FloatArray, columns: list[int]) -> None:
        """1,020 is over a thousand unless that mark is the decimal mark of the larger readings."""
        for index, line in enumerate(self.body):
            for column, text in line.texts.items():
                if column in columns and re.fullmatch(r"\d[ '’\xa0\u202f]\d{3}", text):
                    values[index, column] = float(text[0] + text[2:])
        large = [self.body[r].cells[columns[c]] for r, c in np.argwhere(values[:, columns] >= 10)[:5000]]
        decimal = {found[1] for cell in large if (found := re.search(r"([.,])\d+\D*$", cell))}
        for row, index in np.argwhere((values[:, columns] >= 1) & (values[:, columns] < 10)):
            found = re.fullmatch(r"\d([.,])\d{3}\D*", self.body[row].cells[columns[index]])
            if found and found[1] not in decimal:
                values[row, columns[index]] *= 1000

    def _listed_columns(
        self, values: FloatArray, titles: list[str], others: list[int]
    ) -> tuple[int, int] | None:
        """The columns of the tags and of their values, if the log has a line for each reading."""
        worded = [c for c in others if np.isnan(values[:, c]).all()]
        tags = next((c for c in worded if len({_cell(row, c) for row in self.body}) > 2), None)
        numeric = [column for column in others if column not in worded]
        if tags is None or not 0 < len(numeric) < 3:
            return None
        return tags, next((column for column in numeric if _VALUE_TITLE.search(titles[column])), numeric[-1])

    def _listed(
        self,
        values: FloatArray,
        titles: list[str],
        others: list[int],
        columns: tuple[int, int],
        times: Times,
        left_out: LeftOut,
    ) -> tuple[Times, list[Channel]]:
        """A sensor keeps its value until its next line, as in a historian."""
        tags, value = columns
        worded = [c for c in others if c not in columns and np.isnan(values[:, c]).all()]
        lines: dict[str, list[int]] = {}
        spellings: dict[str, str] = {}
        for index in np.argsort(times.hours, kind="stable").tolist():
            tag = _cell(self.body[index], tags)
            lines.setdefault(spellings.setdefault(folded_label(tag), tag), []).append(index)
        hours = np.unique(times.hours)
        if len(hours) * len(lines) > MAX_CELLS:
            raise ThermoError(
                "has too many different times. Export its sensors at common, evenly spaced times."
            )
        channels = []
        for name, own in lines.items():
            left_out.superseded += [
                f"line {self.body[index].line}"
                for index, later in pairwise(own)
                if times.hours[index] == times.hours[later]
                and np.isfinite(values[index, value])
                and values[index, value] != values[later, value]
            ]
            latest = np.searchsorted(times.hours[own], hours, side="right") - 1
            remarks = [
                titles[value],
                *(_cell(self.body[own[0]], column) for column in worded),
            ]
            channels.append(
                Channel(name, "\n".join(remarks), np.where(latest < 0, np.nan, values[own, value][latest]))
            )
        return Times(hours, times.zero, times.guessed), channels
