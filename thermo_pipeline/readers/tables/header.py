"""What the text around a grid of numbers says of it: its unit, its size, and what it measures."""

import re
import unicodedata
from collections.abc import Iterable, Iterator

from thermo_pipeline.errors import ThermoError
from thermo_pipeline.readers.tables.scaling import UNIT_NAMES, FileUnit, Stated, Unit

_LONGEST_LINE = 500
_PATH = re.compile(r"(?:\b[A-Za-z]:[\\/]|\\\\)[^\t;,]*")
# A degree sign read in the wrong code page turns into one of these.
_DEGREE = r"(?:[°˚∞ø¡\ufffd]|¡ã|(?<![A-Za-z])[o?]|(?i:\bdeg(?:rees?)?|\bgrad)[ _.]?)"
_UNITS = re.compile(
    rf"{_DEGREE} ?([CFK])(?![A-Za-z])"
    r"|(?i:(celsius|centigrade|fahrenheit))"
    r"|(?:^\W*|(?i:temp\w*|units?|values?|data|\bT)\W{0,3})[(\[] ?([CFK]|[Kk]elvin) ?[)\]]"
    r"|(?i:\bin|\ben|units?|einheit|unit[éà]|unidad|temperatur\w*)\W{1,6}"
    r"([CFK]|(?i:kelvins?))(?![\w.-]\w|\w| \w)"
    r"|\d ?(K)\b"
)
_UNIT_KEY = r"(?:temp\w*[ _]?)?(?:units?|einheit|unit[éà]|unidad)"
_DECLARATION = re.compile(rf"\W*(?:{_UNIT_KEY}\b|(?:all|alle|tutte|toutes|todas)\b|temperatures in\b)", re.I)
_SETTING = re.compile(r"\d|refl|atmos|ambi|\bair\b|optic|background|umgebung", re.I)
_CONTENT = re.compile(rf"\W*(?:{_UNIT_KEY}|content|data ?type)\s*[=:;,\t]\W*(.*)", re.I)
_NOT_TEMPERATURE = re.compile(
    r"counts?|\braw|signal|radian[ct]|amplitude|phase|differen|delta|digital|\bmK\b|\bW/|\bDL\b|humidity",
    re.I,
)
_OTHER_MAP = re.compile(r"\W*(?:emissivity|amplitude|phase|radiance|difference) (?:map|image)\b", re.I)
_SIZE = re.compile(r"\W*image ?(width|height)\W+([0-9]{1,9})\W*$", re.I)


def find_unit(lines: Iterable[str], stated: Stated) -> FileUnit | None:
    """The unit that the text names, refusing a file that says it holds something other than temperatures.

    >>> find_unit(["Air: 5 °C", "Tutte le temperature in °F."], Stated())
    FileUnit(unit='°F', certain=True)
    """
    declared: set[Unit] = set()
    mentioned: set[Unit] = set()
    for line in _clean(lines):
        content = _CONTENT.match(line)
        if (content and _NOT_TEMPERATURE.search(content[1])) or _OTHER_MAP.match(line):
            raise ThermoError(
                f"says {line.strip()[:60]!r}, so its values are not temperatures. "
                "Export the temperature image."
            )
        found = {UNIT_NAMES[match[match.lastindex or 0].casefold()] for match in _UNITS.finditer(line)}
        (declared if _DECLARATION.match(line) or not _SETTING.search(line) else mentioned).update(found)
    units = declared or mentioned
    if len(units) > 1 and stated.unit is None:
        raise ThermoError(f"names both {' and '.join(sorted(units))}. State the unit that its values are in.")
    return FileUnit(min(units), certain=bool(declared)) if len(units) == 1 else None


def check_size(lines: Iterable[str], rows: int, columns: int) -> None:
    """Refuse a grid that is not of the size that its header gives."""
    for match in filter(None, map(_SIZE.match, _clean(lines))):
        actual, what = (columns, "columns") if match[1].casefold() == "width" else (rows, "rows")
        if actual != int(match[2]):
            raise ThermoError(
                f"has {actual} {what} where its header says {match[2]}, so it is cut short or was edited. "
                "Export it again."
            )


def announces_table(lines: Iterable[str]) -> bool:
    """Whether this is the header of a camera program's export."""
    return any(
        _SIZE.match(line) or (_DECLARATION.match(line) and _UNITS.search(line) and index == 0)
        for index, line in enumerate(_clean(lines))
    )


def _clean(lines: Iterable[str]) -> Iterator[str]:
    """Lines without the paths in them, and with ℃, º and the Cyrillic С in their usual forms."""
    for line in lines:
        plain = line[:_LONGEST_LINE].replace("º", "°").replace("˚", "°").replace("°\u0421", "°C")
        yield _PATH.sub("", unicodedata.normalize("NFKC", plain))
