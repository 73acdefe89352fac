"""Text from bytes, however an editor or a spreadsheet saved them."""

import codecs
import re
import unicodedata

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
LEGACY_ENCODING = "cp1252"


def detect_encoding(data: bytes) -> str:
    """Name the codec of a text file.

    A byte-order mark decides. Without one, NULs in every other byte mean UTF-16, and what is not
    valid UTF-8 is taken as `LEGACY_ENCODING`, which is a guess: other code pages look the same.

    >>> detect_encoding("20 °C".encode("utf-16-le"))
    'utf-16-le'
    """
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    even, odd = data[0:4096:2], data[1:4096:2]
    if odd.count(0) > len(odd) / 2 > even.count(0):
        return "utf-16-le"
    if even.count(0) > len(even) / 2 > odd.count(0):
        return "utf-16-be"
    try:
        data.decode("utf-8")
    except UnicodeDecodeError:
        return LEGACY_ENCODING
    return "utf-8"


def decode_text(data: bytes) -> str:
    r"""Decode a text file, and end its lines with ``\n``. Undecodable bytes become U+FFFD.

    >>> decode_text(b"20 \xb0C\r\n")
    '20 °C\n'
    """
    text = data.decode(detect_encoding(data), errors="replace")
    return text.lstrip("\ufeff").replace("\r\n", "\n").replace("\r", "\n")


def folded_label(label: str) -> str:
    """A label without the capitals and spacing in which two typings of it may differ."""
    return " ".join(unicodedata.normalize("NFC", label).casefold().split())


def is_text(data: bytes) -> bool:
    r"""Whether a file starts like text in some encoding, and not like a binary format.

    >>> is_text("20 °C".encode("utf-16")), is_text(b"\x00\x01\x02\x03\x04")
    (True, False)
    """
    return re.search(r"[\x00-\x08\x0e-\x19\x1c-\x1f]", decode_text(data[:4096])) is None
