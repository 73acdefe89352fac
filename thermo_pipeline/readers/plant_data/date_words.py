"""Months and weekdays in English, German, Spanish, French, Portuguese, Polish, Italian and Dutch."""

import re
import unicodedata
from collections.abc import Iterator
from functools import cache

LETTER = r"[^\x00-\x3e@\[-`{-\x7f]"
"""A letter, or what a wrong code page has made of one, down to a question mark."""

_MONTHS = (
    "january januar jänner enero janvier janeiro styczeń stycznia gennaio januari",
    "february februar feber febrero février fevereiro luty lutego febbraio februari",
    "march märz maerz mrz marzo mzo mars março marzec marca maart mrt",
    "april abril avril kwiecień kwietnia aprile",
    "may mai mayo maio maj maja maggio mei",
    "june juni junio juin junho czerwiec czerwca giugno",
    "july juli julio juillet julho lipiec lipca luglio",
    "august agosto août sierpień sierpnia augustus",
    "september septiembre setiembre septembre setembro wrzesień września settembre",
    "october oktober octubre octobre outubro październik października ottobre",
    "november noviembre novembre novembro listopad listopada",
    "december dezember diciembre décembre dezembro grudzień grudnia dicembre",
)
_WEEKDAYS = (
    "monday tuesday wednesday thursday friday saturday sunday "
    "montag dienstag mittwoch donnerstag freitag samstag sonnabend sonntag "
    "lunes martes miércoles jueves viernes sábado domingo "
    "lundi mardi mercredi jeudi vendredi samedi dimanche segunda terça quarta quinta sexta "
    "poniedziałek wtorek środa czwartek piątek sobota niedziela pn pt sb nd ndz "
    "lunedì martedì mercoledì giovedì venerdì sabato domenica "
    "maandag dinsdag woensdag donderdag vrijdag zaterdag zondag"
)


def month_number(word: str) -> int:
    """The month with this name, whole or cut to three letters or more; 0 if there is not exactly one.

    >>> [month_number(word) for word in ("Mär", "M?r", "MÃ¤rz", "fevr", "paź", "GIU")]
    [3, 3, 3, 2, 10, 6]
    """
    numbers = _months().get(_masked(word), set())
    return min(numbers) if len(numbers) == 1 else 0


def is_weekday(word: str) -> bool:
    """Whether this is the name of a day, whole or cut to two letters or more."""
    return _masked(word) in _weekdays()


@cache
def _months() -> dict[str, set[int]]:
    months: dict[str, set[int]] = {}
    for number, names in enumerate(_MONTHS, 1):
        for spelling in _spellings(names, 3):
            months.setdefault(spelling, set()).add(number)
    return months


@cache
def _weekdays() -> set[str]:
    return set(_spellings(_WEEKDAYS, 2))


def _spellings(names: str, shortest: int) -> Iterator[str]:
    for name in names.split():
        for form in (name, unicodedata.normalize("NFD", name).encode("ascii", "ignore").decode()):
            yield from (_masked(form[:length]) for length in range(shortest, len(form) + 1))


def _masked(word: str) -> str:
    """Accented letters all look alike, since a log's code page is only a guess."""
    return re.sub("[^a-z]+", "?", unicodedata.normalize("NFC", word).lower())
