"""Users' text made fit to show, and small turns of phrase."""

import re
import unicodedata
from collections.abc import Sequence

from thermo_pipeline.report.language import tr, trn

ISOLATED = re.compile("\u2068([^\u2066-\u2069]*)\u2069")
"""Text that keeps its own direction, and cannot affect that of its neighbours."""
_CONTROL = re.compile("[\x00-\x09\x0b-\x1f\x7f-\x9f\u2028\u2029]")
_INVISIBLE = re.compile("[\u202a-\u202e\ufeff]")
_LOOSE_ISOLATE = re.compile(f"({ISOLATED.pattern})|[\u2066-\u2069]")
_UNENCODABLE = re.compile("[\ud800-\udfff\ufffe\uffff]")


def clean(text: str) -> str:
    r"""Text that XML can hold and that cannot reverse its neighbours. Line feeds stay.

    >>> clean("a\x07b\u202e")
    'a b'
    """
    if text.isprintable():
        return text
    visible = _LOOSE_ISOLATE.sub(r"\1", _INVISIBLE.sub("", _CONTROL.sub(" ", text)))
    return _UNENCODABLE.sub("\ufffd", visible)


def short(text: str, most: int = 90) -> str:
    """One line of at most so many characters. The end is kept, since names often differ only there.

    Arabic or Hebrew is isolated, or it would swap places with the numbers beside it.

    >>> short("Boiler front wall, bay 12", 16)
    'Boiler fro…ay 12'
    """
    line = " ".join(ISOLATED.sub(r"\1", clean(text)).split())
    tail = most // 3
    line = line if len(line) <= most else f"{line[: most - tail - 1]}…{line[-tail:]}"
    leftward = not line.isascii() and any(unicodedata.bidirectional(each) in ("R", "AL") for each in line)
    return f"\u2068{line}\u2069" if leftward else line


def counted(number: int, noun: str) -> str:
    """A number with its regular noun, in English.

    >>> counted(1, "zone"), counted(2000, "zone")
    ('1 zone', '2,000 zones')
    """
    return f"{number:,} {noun}" + ("s" if number != 1 else "")


def listed(names: Sequence[str], most: int = 3, each: int | None = 60) -> str:
    """The first few names, and how many more there are. Each is cut to so many characters.

    >>> listed("ABCDE"), listed("AB")
    ('A, B, C and 2 more', 'A and B')
    """
    shown = [short(name, each) if each else name for name in names[:most]]
    if len(names) > most:
        return trn("{names} and {n} more", "{names} and {n} more", len(names) - most, names=", ".join(shown))
    return (
        tr("{names} and {last}", names=", ".join(shown[:-1]), last=shown[-1]) if shown[1:] else "".join(shown)
    )


def spoken(key: str) -> str:
    """A key of the result as the start of a sentence.

    >>> spoken("co2_saved")
    'CO₂ saved'
    """
    return key.replace("_", " ").capitalize().replace("Co2", "CO₂").replace("co2", "CO₂")
