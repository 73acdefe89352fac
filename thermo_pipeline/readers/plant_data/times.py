"""Time stamps as control systems and spreadsheets write them."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Literal

import numpy as np

from thermo_pipeline.arrays import FloatArray
from thermo_pipeline.errors import ThermoError
from thermo_pipeline.readers.plant_data.date_words import LETTER, is_weekday, month_number

DateOrder = Literal["day_first", "month_first"]

_DATE = (
    rf"(?P<a>\d{{1,4}}|{LETTER}{{3,13}})(?P<mark>[-/. ]) ?(?P<b>\d{{1,2}}|{LETTER}{{3,13}})"
    r"(?:(?P=mark) ?|,? )(?P<c>\d{1,4})\.?"
)
_CLOCK = (
    r"(?P<hour>\d{1,2})[:.h](?P<minute>\d\d)(?:[:.](?P<second>\d\d(?:[.,]\d+)?))?(?: ?(?P<half>[ap])\.? ?m\.?)?"
    r"(?: ?\(?(?P<zone>z|utc|gmt|mes?z|msk|(?-i:[A-Z]{2,4}T))\)?)?"
    r"(?: ?(?P<sign>[+-])(?P<zone_h>\d\d):?(?P<zone_min>\d\d)?)?"
)
_STAMP = re.compile(rf"'?(?:{_DATE}(?:,? |[t_:-]| - |$)|(?=\d+[:h]))(?:{_CLOCK})?", re.I)
_COMPACT = re.compile(
    r"^('?(?:19|20)\d\d)(0[1-9]|1[0-2])([0-3]\d)[ Tt_-]?([0-2]\d):?([0-5]\d)(?::?([0-5]\d))?(?!\d)"
)
_WEEKDAY = re.compile(rf"({LETTER}+)(?:-feira)?[.,]* (.*)", re.I)
_WORDINESS = (
    (re.compile(r"(?<=\d)(?:st|nd|rd|th|er|\.?[º°])(?=[ ,])|(?<=\d) ?(?:uhr|uur|h|r\.)(?=$|[ ,])", re.I), ""),
    (re.compile(r" (?:del?|of|at|um|om|[aà]s?(?: las?)?|alle(?: ore)?|o|godz\.)(?= \d| \w{3})", re.I), ""),
    (re.compile(rf"(?<={LETTER}{{3}})\.(?=[-/ ])", re.I), ""),
)
"""As in ``1er mars 2026 à 14h30``, ``2 de marzo de 2026`` and ``02-févr.-26``."""
_RUN_TOGETHER = re.compile(rf"(\d\d?)({LETTER}{{3,4}})(\d\d.*)")
_SUMMER_ZONE = re.compile(r"[A-Z]+DT|BST|[CEMW]EST|MESZ", re.I)
_EXCEL_ZERO, _UNIX_ZERO = datetime(1899, 12, 30), datetime(1970, 1, 1)
_HOUR = timedelta(hours=1)
_ELAPSED_H = {
    r"ms": 1 / 3.6e6,
    r"s|sec\w*": 1 / 3600,
    r"min\w*": 1 / 60,
    r"h|hrs?|hours?": 1.0,
    r"d|days?": 24.0,
}


@dataclass(frozen=True)
class Times:
    """Hours from `zero`, which is None if the log has no dates. `guessed` is set if day and month could swap."""

    hours: FloatArray
    zero: datetime | None = None
    guessed: bool = False


def is_stamp(text: str) -> bool:
    """Whether this is a date, a time of day, or both.

    >>> is_stamp("02-Mar-26 6:00:00 PM"), is_stamp("431.20")
    (True, False)
    """
    return len(text) < 80 and _match(text) is not None


def read_stamps(texts: Sequence[str], lines: Sequence[int], order: DateOrder | None) -> Times:
    """Times from text. Without `order`, day and month are told apart by which gives a log without leaps."""
    found = [_match(text) for text in texts]
    for text, line, match in zip(texts, lines, found, strict=True):
        if match is None or bool(match["a"]) != bool(found[0] and found[0]["a"]):
            raise _not_a_time(line, text)
    stamps = [match for match in found if match]
    if not stamps[0]["a"]:
        clock_h = np.array([_clock_h(match) for match in stamps])
        return Times(np.asarray(np.unwrap(clock_h, period=24.0), dtype=np.float64))
    if order or all(match["mark"] == "." for match in stamps):
        return _dated(stamps, lines, order != "month_first")
    readings, refusals = [], []
    for day_first in (True, False):
        try:
            readings.append(_dated(stamps, lines, day_first))
        except ThermoError as refusal:
            refusals.append(refusal)
    if not readings:
        raise refusals[0]
    return _likelier(readings[0], readings[-1], texts[0])


def read_numbers(values: FloatArray, title: str) -> Times:
    """Times from numbers: Unix times, elapsed time in the unit that the `title` names, or a spreadsheet's days."""
    for per_second in (1, 1000):
        if np.all((values > 6e8 * per_second) & (values < 4e9 * per_second)):
            return Times(values / per_second / 3600, _UNIX_ZERO)
    for pattern, factor in _ELAPSED_H.items():
        if re.search(rf"(?<![a-z])(?:{pattern})(?![a-z])", title, re.I):
            return Times(values * factor)
    if np.all((values > 30_000) & (values < 80_000)):
        return Times(np.round(values * 86_400) / 3600, _EXCEL_ZERO)
    raise ThermoError(
        f"its column {title[:40]!r} holds plain numbers. Name their unit in the heading, as in `Time (min)`, "
        "or export dates and times."
    )


def _match(text: str) -> re.Match[str] | None:
    spelt = _COMPACT.sub(
        lambda found: "{}-{}-{} {}:{}:{}".format(*found.groups("00")), " ".join(text.split())
    )
    if found := _STAMP.fullmatch(spelt):
        return found
    for pattern, replacement in _WORDINESS:
        spelt = pattern.sub(replacement, spelt)
    if (parts := _RUN_TOGETHER.fullmatch(spelt)) and month_number(parts[2]):
        spelt = "-".join(parts.groups())
    day = _WEEKDAY.fullmatch(spelt)
    return _STAMP.fullmatch(spelt) or (_STAMP.fullmatch(day[2]) if day and is_weekday(day[1]) else None)


def _likelier(day_first: Times, month_first: Times, example: str) -> Times:
    if np.array_equal(day_first.hours, month_first.hours):
        return day_first
    leaps_h = [np.diff(np.sort(each.hours)).max(initial=0.0) for each in (day_first, month_first)]
    if max(leaps_h) < 24:
        return Times(day_first.hours, day_first.zero, guessed=True)
    if min(leaps_h) < 24:
        return day_first if leaps_h[0] < leaps_h[1] else month_first
    raise ThermoError(
        f"its dates, such as {example!r}, could start with the day or the month. "
        "State `date_order`: day_first or month_first."
    )


def _dated(stamps: Sequence[re.Match[str]], lines: Sequence[int], day_first: bool) -> Times:
    """Times with offsets from UTC are all given in the first one's."""
    hours = []
    for match, line in zip(stamps, lines, strict=True):
        try:
            day_h = (_day(match["a"], match["b"], match["c"], day_first) - _UNIX_ZERO) / _HOUR
        except (ValueError, OverflowError):
            raise _not_a_time(line, match[0]) from None
        hours.append(day_h + _clock_h(match) - _offset_h(match) + _offset_h(stamps[0]))
    return Times(np.array(hours), _UNIX_ZERO)


def _day(first: str, second: str, third: str, day_first: bool) -> datetime:
    if len(first) == 4 and first.isdigit():
        year, month, day = first, second, third
    elif not second.isdigit() or (day_first and first.isdigit()):
        day, month, year = first, second, third
    else:
        month, day, year = first, second, third
    number = int(month) if month.isdigit() else month_number(month)
    return datetime(int(year) + 2000 * (len(year) <= 2), number, int(day))


def _clock_h(match: re.Match[str]) -> float:
    hour = int(match["hour"] or 0)
    if match["half"]:
        hour = hour % 12 + 12 * (match["half"].lower() == "p")
    return hour + int(match["minute"] or 0) / 60 + float((match["second"] or "0").replace(",", ".")) / 3600


def _offset_h(match: re.Match[str]) -> float:
    """Only differences matter, so a zone's name tells no more than whether it is summer time."""
    if not match["sign"]:
        return float(bool(_SUMMER_ZONE.fullmatch(match["zone"] or "")))
    size_h = int(match["zone_h"] or 0) + int(match["zone_min"] or 0) / 60
    return -size_h if match["sign"] == "-" else size_h


def _not_a_time(line: int, text: str) -> ThermoError:
    return ThermoError(
        f"line {line}: {text[:40]!r} is not a date and time like the others. "
        "Write times as in 2026-03-02 14:30, or check `date_order`."
    )
