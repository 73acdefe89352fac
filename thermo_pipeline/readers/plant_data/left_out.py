"""Lines of a log that hold numbers but are not among its readings. Each is refused or reported."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from thermo_pipeline.errors import ThermoError
from thermo_pipeline.readers.tables.cells import Row

_LIKE_A_TIME = re.compile(r"\d[:h]\d\d|\d[-/. ]+\w+[-/. ]+\d|^#+$|^#\w+[!?]$")
_RUN_OF_NUMBERS = re.compile(r"(?:[\t;|, ] *-?\d+(?:\.\d+)?){3}")
_SUMMARY = re.compile(
    r"\b(?:m[iíaá][nx](?:im\w+)?|maks\w*|massim\w|av(?:g|erage)|mean|m[eé]di[aeo]\w*|mittel\w*|durchschnitt"
    r"|promedio|moy(?:enne)?|[sś]redni\w|gemiddeld\w*|sum(?:me|a)?|som(?:m?[ae])?|tota\w+|count|anzahl|std\w*"
    r"|dev(?:iation)?|range|limits?|alarm|setpoint)\b",
    re.I,
)


@dataclass
class LeftOut:
    """What was passed over, each in a few words. `summaries` are lines such as an average or an alarm limit."""

    lines: list[str] = field(default_factory=list)
    summaries: list[str] = field(default_factory=list)
    sheets: list[str] = field(default_factory=list)
    superseded: list[str] = field(default_factory=list)

    def account_for(self, row: Row, label: str, columns: Sequence[int], *, amid: bool) -> None:
        """Note a line that is not read, if it has numbers. If it is surely one of the readings, refuse the log.

        Parameters
        ----------
        label : str
            What it has in place of a time.
        columns : sequence of int
            Those that hold numbers in the lines that are read.
        amid : bool
            Whether such lines stand both above and below it.
        """
        numbers = int(np.isfinite(row.values[[column for column in columns if column < row.span]]).sum())
        if not (numbers or any(map(_RUN_OF_NUMBERS.search, row.texts.values()))):
            return
        words = label or next(iter(row.texts.values()), "")
        named = f"line {row.line} ({' '.join(words.split())[:30] or 'no time'})"
        if _SUMMARY.search(words):
            self.summaries.append(named)
        elif numbers > len(columns) / 2 and (
            _LIKE_A_TIME.search(label) or (amid and not label[:1].isalpha())
        ):
            raise ThermoError(
                f"line {row.line}: {label[:40]!r} is not a time like the others, but the line holds readings. "
                "Write times as in 2026-03-02 14:30, or delete the line."
            )
        else:
            self.lines.append(named)


def refuse_swallowed_lines(rows: Sequence[Row]) -> None:
    """A stray quotation mark makes one cell of all the lines up to the next."""
    for row in rows:
        for text in row.texts.values():
            if "\n" in text and _RUN_OF_NUMBERS.search(text.partition("\n")[2].replace('"', "")):
                raise ThermoError(
                    f"line {row.line} ends a quoted cell that holds other lines of readings. "
                    "Delete the stray quotation mark above it."
                )


def holds_readings(rows: Sequence[Row]) -> bool:
    """Whether a sheet has several lines of numbers."""
    return sum(1 for row in rows if row.span > 2 and np.isfinite(row.values).any()) > 1
