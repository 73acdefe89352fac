"""Running hours, the price of heat and its CO2."""

from collections.abc import Iterator, Mapping
from typing import Annotated, Any

from pydantic import Field, PlainValidator

from thermo_pipeline.config.section import Fault, Section, at_most_one, needs, one_of
from thermo_pipeline.config.units import Quantity, split_quantity
from thermo_pipeline.config.values import Hours, Money, Name, Pressure, whole_number
from thermo_pipeline.economics.fuels import FUELS
from thermo_pipeline.economics.tariffs import ENERGY_UNITS_GJ
from thermo_pipeline.heat.steam import latent_heat_kj_kg

# The heat content of each amount that a price can be for, and the factor to GJ per that amount.
_HEAT_CONTENTS = {
    "t_steam": (Quantity("J/kg", (3e5, 4.2e6), likely=("kJ/kg", "MJ/kg")), 1e-6),
    "t_fuel": (Quantity("J/kg", (2e6, 1.5e8), likely=("kJ/kg", "MJ/kg")), 1e-6),
    "m3_fuel": (Quantity("J/m3", (2e6, 5e10), likely=("kJ/m3", "MJ/m3", "kWh/m3")), 1e-9),
}
_read_per = one_of((*ENERGY_UNITS_GJ, *_HEAT_CONTENTS), "unit of price")
_CO2_FACTOR = Quantity("kg/GJ", (0, 500), usual=(2, 130), likely=("kg/kWh", "g/kWh"))


def _fuel(value: Any) -> str | float:
    if isinstance(value, str) and value[:1].isalpha():
        return one_of(FUELS, "fuel (a number is a CO2 factor in kg/GJ)")(value)
    return 0.0 if split_quantity(value)[0] == 0 else _CO2_FACTOR(value)


def _months(value: Any) -> tuple[int, ...]:
    months = value if isinstance(value, list) else [value]
    try:
        return tuple(sorted(set(map(whole_number(1, 12), months or [0]))))
    except ValueError:
        raise ValueError("must list months by number, as in [10, 11, 12, 1, 2, 3].") from None


class ZoneEnergy(Section):
    """A zone's changes to the inspection's block; or, if it has a price, a whole tariff of its own."""

    hours_per_year: Hours | None = None
    price: Money | None = None
    per: Annotated[str, PlainValidator(_read_per)] | None = None
    heat_content: str | None = None
    steam_pressure_pa: Pressure | None = None
    efficiency: Annotated[float, PlainValidator(Quantity("", (0.1, 1.1), likely=("%",)))] | None = None
    cop: Annotated[float, PlainValidator(Quantity("", (0.05, 15)))] | None = None
    fuel: Annotated[str | float, PlainValidator(_fuel)] | None = None
    heating_value: Annotated[str, PlainValidator(one_of(("gross", "net"), "heating value"))] | None = None
    months: Annotated[tuple[int, ...], PlainValidator(_months)] | None = None

    @classmethod
    def key_faults(cls, given: Mapping[str, Any]) -> Iterator[Fault]:
        yield from needs(given, "price", "per")
        yield from at_most_one(given, "efficiency", "cop")
        yield from at_most_one(given, "heat_content", "steam_pressure")

    def value_faults(self) -> Iterator[Fault]:
        key = "steam_pressure" if self.steam_pressure_pa else "heat_content"
        if self.per not in (("t_steam",) if self.steam_pressure_pa else _HEAT_CONTENTS):
            if self.heat_content or self.steam_pressure_pa:
                yield (
                    key,
                    f"has no use with a price per {self.per or 'unit of energy'}. Check `per`, or remove it.",
                )
        elif self.heat_content or self.steam_pressure_pa:
            try:
                self.heat_content_gj()
            except ValueError as error:
                yield key, str(error)
        else:
            example = {"t_steam": "`2100 kJ/kg`, or `steam_pressure`", "t_fuel": "`41 MJ/kg`"}
            remedy = f"A price per {self.per} needs it, as in {example.get(self.per or '', '`36 MJ/m3`')}."
            yield key, f"is missing or blank. {remedy}"

    def heat_content_gj(self) -> float | None:
        """The heat in the amount that the price is for. [GJ]"""
        if self.steam_pressure_pa:
            return float(latent_heat_kj_kg(self.steam_pressure_pa)) / 1000
        if self.per not in _HEAT_CONTENTS or not self.heat_content:
            return None
        quantity, factor = _HEAT_CONTENTS[self.per]
        return quantity(self.heat_content) * factor


class Energy(ZoneEnergy):
    """The inspection's hours and tariff."""

    hours_per_year: Hours = Field(description="Give the hours a year that the plant is hot, up to 8760.")
    currency: Name | None = None
