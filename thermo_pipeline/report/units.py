"""SI figures as the reader wants them: in SI or US units, and rounded to what their range supports."""

import math
import re
from collections.abc import Callable
from dataclasses import dataclass
from operator import attrgetter
from typing import Any, Literal

from thermo_pipeline.report.document import UNKNOWN, Cell, Column, Field, KeyFigure
from thermo_pipeline.report.language import local_number, tr, trn
from thermo_pipeline.report.words import short
from thermo_pipeline.results.records import Interval

_BTU_J = 1055.05585262
_FOOT_M = 0.3048
_POUND_KG = 0.45359237
_BTU_H = 3600 / _BTU_J
_MMBTU = 1000 / _BTU_J
_TONS = 1000 / (2000 * _POUND_KG)
_MOST_DECIMALS = 5


@dataclass(frozen=True)
class Unit:
    """What is shown is the stored number times `factor`, plus `offset`. ``¤`` stands for the currency."""

    symbol: str
    factor: float = 1.0
    offset: float = 0.0


@dataclass(frozen=True)
class Quantity:
    """A kind of figure. Without a range it is shown to `decimals` places, or else to `digits` figures.

    With a range it has `most_digits` at most. `us_decimals` is for a US unit that is much coarser than the SI one.
    """

    si: Unit
    us: Unit | None = None
    decimals: int | None = None
    digits: int = 3
    most_digits: int = 4
    us_decimals: int | None = None


POWER = Quantity(Unit("kW", 1e-3), Unit("kBtu/h", _BTU_H / 1000))
ROUGH_POWER = Quantity(POWER.si, POWER.us, digits=2)
SMALL_POWER = Quantity(Unit("W"), Unit("Btu/h", _BTU_H), digits=2)
FLUX = Quantity(Unit("W/m²"), Unit("Btu/h·ft²", _BTU_H * _FOOT_M**2))
COEFFICIENT = Quantity(Unit("W/m²K"), Unit("Btu/h·ft²·°F", _BTU_H * _FOOT_M**2 / 1.8))
ENERGY = Quantity(Unit("GJ/year"), Unit("MMBtu/year", _MMBTU), digits=2)
MONTHLY_ENERGY = Quantity(Unit("GJ"), Unit("MMBtu", _MMBTU), digits=2)
AREA = Quantity(Unit("m²"), Unit("ft²", _FOOT_M**-2))
SPOT_AREA = Quantity(AREA.si, AREA.us, digits=2)
LENGTH = Quantity(Unit("m"), Unit("ft", 1 / _FOOT_M))
THICKNESS = Quantity(Unit("mm", 1000), Unit("in", 12 / _FOOT_M), decimals=0, us_decimals=1)
SPEED = Quantity(Unit("m/s"), Unit("mph", 3600 / (5280 * _FOOT_M)), decimals=1)
TEMPERATURE = Quantity(Unit("°C"), Unit("°F", 1.8, 32), decimals=0)
DIFFERENCE = Quantity(Unit("K"), Unit("°F", 1.8), decimals=1)
WHOLE_DIFFERENCE = Quantity(DIFFERENCE.si, DIFFERENCE.us, decimals=0)
FLOW = Quantity(Unit("kg/h"), Unit("lb/h", 1 / _POUND_KG), digits=2)
LARGE_FLOW = Quantity(Unit("t/h"), Unit("klb/h", 1 / _POUND_KG), digits=2)
YEARLY_MASS = Quantity(Unit("t/year"), Unit("short tons/year", _TONS), digits=2)
MONEY = Quantity(Unit("¤"), digits=2)
PRICE = Quantity(Unit("¤"), decimals=0)
INVESTMENT = Quantity(Unit("¤"))
YEARLY_MONEY = Quantity(Unit("¤/year"), digits=2)
HEAT_PRICE = Quantity(Unit("¤/GJ"), Unit("¤/MMBtu", 1 / _MMBTU), digits=4)
CO2_FACTOR = Quantity(Unit("kg/GJ", 1000), Unit("lb/MMBtu", 1000 / _POUND_KG / _MMBTU))
HOURS = Quantity(Unit("h/year"), decimals=0)
YEARS = Quantity(Unit("years"), digits=2, most_digits=2)
SHARE = Quantity(Unit("%", 100), digits=2)
EFFICIENCY = Quantity(Unit("%", 100), decimals=1)
RATIO = Quantity(Unit(""), decimals=2)
COUNT = Quantity(Unit(""), decimals=0)

_AMOUNTS = frozenset(
    (POWER, ROUGH_POWER, SMALL_POWER, ENERGY, YEARLY_MASS, FLOW, MONEY, PRICE, INVESTMENT, YEARLY_MONEY)
)
_IN_MONTHS_YEARS = 2
_IN_MESSAGES = {
    each.si.symbol: each for each in (FLUX, AREA, THICKNESS, SPEED, TEMPERATURE, DIFFERENCE, LENGTH)
}
_MEASURE = re.compile(
    rf"(?<![\w.,])(?:(-?\d+(?:\.\d+)?) to )?(-?\d+(?:\.\d+)?) ({'|'.join(_IN_MESSAGES)})(?![\w/])"
)


@dataclass(frozen=True)
class Units:
    """The reader's system of units and currency. Every method takes the result's own SI numbers.

    With `uniform`, all heat, energy and money has two figures, or three if the first is 1, whatever its range.

    Examples
    --------
    >>> Units("si").text(POWER, 26_612, (22_490, 32_230))
    '27\xa0kW (22 to 32)'
    """

    system: Literal["si", "us"] = "si"
    currency: str | None = None
    uniform: bool = False

    def unit(self, quantity: Quantity) -> Unit:
        """The unit that this reader uses."""
        return quantity.us if self.system == "us" and quantity.us else quantity.si

    def symbol(self, quantity: Quantity) -> str:
        """The unit in writing."""
        symbol = self.unit(quantity).symbol.replace("short tons", tr("short tons"))
        above, _, per = symbol.partition("/")
        per = tr("year") if per == "year" else per
        if above == "¤" and not self.currency:
            return per and tr("per {unit}", unit=per)
        return (short(self.currency or "", 12) if above == "¤" else above) + (per and f"/{per}")

    def label(self, title: str, quantity: Quantity) -> str:
        """A title with the unit in brackets, for an axis or a heading."""
        return f"{title} ({symbol})" if (symbol := self.symbol(quantity)) else title

    def convert(self, quantity: Quantity, value: float) -> float:
        """The number in the reader's unit, not rounded."""
        unit = self.unit(quantity)
        return value * unit.factor + unit.offset

    def number(self, quantity: Quantity, value: float | None, interval: Interval | None = None) -> str:
        """The rounded number, or a dash if it is unknown."""
        if value is None:
            return UNKNOWN
        return _written(self.convert(quantity, value), self._decimals(quantity, value, interval))

    def range(self, quantity: Quantity, value: float | None, interval: Interval | None) -> str:
        """The ends of the interval, rounded as the value is."""
        if value is None or interval is None:
            return ""
        decimals = self._decimals(quantity, value, interval)
        low, high = (_written(self.convert(quantity, end), decimals) for end in interval)
        return "" if self.uniform and low == high else tr("{low} to {high}", low=low, high=high)

    def text(self, quantity: Quantity, value: float | None, interval: Interval | None = None) -> str:
        """The number with its unit and range, for a sentence. Empty if it is unknown."""
        if value is None:
            return ""
        text = f"{self.number(quantity, value, interval)}\xa0{self.symbol(quantity)}".rstrip()
        return f"{text} ({ends})" if (ends := self.range(quantity, value, interval)) else text

    def cell(
        self, quantity: Quantity, value: float | None, interval: Interval | None = None, prefix: str = ""
    ) -> Cell | None:
        """The number for a table, with its range beneath."""
        if value is None:
            return None
        number = prefix + self.number(quantity, value, interval)
        return Cell(number, self.range(quantity, value, interval), value)

    def column(self, title: str, quantity: Quantity) -> Column:
        """A column of such numbers."""
        return Column(title, self.symbol(quantity))

    def field(self, title: str, quantity: Quantity, key: str, interval_key: str | None = None) -> Field[Any]:
        """A column for `tabulate`, filled from each item's attribute `key`, which may hold dots."""
        value: Callable[[Any], Any] = attrgetter(key)
        interval: Callable[[Any], Any] = attrgetter(interval_key) if interval_key else lambda _: None
        return self.column(title, quantity), lambda item: self.cell(quantity, value(item), interval(item))

    def key_figure(
        self, label: str, quantity: Quantity, value: float, interval: Interval | None = None, prefix: str = ""
    ) -> KeyFigure:
        """The number in large type, with its range beneath."""
        number = prefix + self.number(quantity, value, interval)
        return KeyFigure(label, number, self.symbol(quantity), self.range(quantity, value, interval))

    def message(self, text: str) -> str:
        """A sentence from the result, with keys in quotes, and US figures after the SI ones if wanted.

        >>> Units("us").message("Insulate with 50 mm. State `area`.")
        'Insulate with 50 mm (2.0\xa0in). State “area”.'
        """
        quoted = re.sub(r"`([\w: ]+)`", r"“\1”", text)
        return _MEASURE.sub(self._with_us_figure, quoted) if self.system == "us" else quoted

    def _with_us_figure(self, match: re.Match[str]) -> str:
        quantity = _IN_MESSAGES[match[3]]
        start = f"{self.number(quantity, float(match[1]) / quantity.si.factor)} to " if match[1] else ""
        return f"{match[0]} ({start}{self.text(quantity, float(match[2]) / quantity.si.factor)})"

    def _decimals(self, quantity: Quantity, value: float, interval: Interval | None) -> int:
        """Two figures of the half-range if it starts with 1 or 2, else one; and at least two of the value."""
        size = abs(self.convert(quantity, value))
        if self.uniform and quantity in _AMOUNTS:
            return _places(size, 3 if f"{size:.2e}"[0] == "1" else 2)
        if interval is None or interval[0] == interval[1]:
            fixed = (
                quantity.us_decimals if self.system == "us" and quantity.us_decimals else quantity.decimals
            )
            return _places(size, quantity.digits) if fixed is None else fixed
        half = abs(interval[1] - interval[0]) / 2 * self.unit(quantity).factor
        supported = _places(half / 3, 1)
        return (
            min(max(supported, _places(size, 2)), _places(size, quantity.most_digits)) if size else supported
        )


def duration(years: float) -> str:
    """A payback in words.

    >>> duration(0.056), duration(0.7), duration(2.44), duration(12.3)
    ('under a month', '8\xa0months', '2.4\xa0years', '12\xa0years')
    """
    if years < 1 / 12:
        return tr("under a month")
    if years < _IN_MONTHS_YEARS:
        text = trn("{n} month", "{n} months", round(12 * years))
    elif years < 9.95 and round(years, 1) % 1:
        text = tr("{fraction} years", fraction=_written(years, 1))
    else:
        text = trn("{n} year", "{n} years", round(years))
    return text.replace(" ", "\xa0")


def _places(size: float, digits: int) -> int:
    """The decimal places that give so many significant figures; negative for tens and above."""
    if not size:
        return 0
    return min(digits - 1 - math.floor(math.log10(float(f"{size:.{digits}g}"))), _MOST_DECIMALS)


def _written(value: float, decimals: int) -> str:
    rounded = round(value, decimals)
    return local_number(f"{rounded or 0:,.{max(decimals, 0)}f}".replace("-", "−"))
