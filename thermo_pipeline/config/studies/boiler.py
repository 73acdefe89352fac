"""The `boiler` section: fuel, air, water and flue, and the changes to be tried."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Annotated, Any, Literal

from pydantic import Field, PlainValidator

from thermo_pipeline.config.repairs import Years
from thermo_pipeline.config.section import Fault, Section, at_most_one, exactly_one, needs, one_of
from thermo_pipeline.config.studies.flows import POWER, Flowing, HeatCapacity, MassFlow, Power, only_with
from thermo_pipeline.config.units import Quantity, split_quantity
from thermo_pipeline.config.values import (
    AirTemperature,
    Money,
    Name,
    PositiveShare,
    Pressure,
    Share,
    Temperature,
)

HeatingValue = Annotated[
    float, PlainValidator(Quantity("J/kg", (2e6, 1.5e8), likely=("kJ/kg", "MJ/kg", "Btu/lb")))
]
FlueOxygen = Annotated[float, PlainValidator(Quantity("", (0, 0.2), likely=("%",)))]
_FlueTemperature = Annotated[
    float, PlainValidator(Quantity("°C", (5, 1200), usual=(20, 400), likely=("degF", "K")))
]


def _excess_air(value: Any) -> float:
    """A bare 1.2 could be the air ratio, which is 20 % excess, so it must say per cent."""
    number, unit = split_quantity(value)
    if not unit and 1 <= number < 4:
        raise ValueError(
            f"{number:g} could be the air ratio. Write `{100 * (number - 1):.4g} %` if it is, "
            f"or else `{100 * number:.4g} %` or `{number:g} %`."
        )
    return Quantity("", (0, 10), usual=(0, 4), likely=("%",))(value)


def _yearly_mass_kg(value: Any) -> float:
    mass = re.sub(r" ?(?:/|per|a) ?(?:a|yr?|year|annum|season)$", "", str(value))
    return Quantity("kg", (1, 1e11), usual=(1e5, 1e11), likely=("t",))(mass)


@dataclass(frozen=True)
class _StatedLoss:
    """A power, or a share of the fuel's heat."""

    power_w: float = 0.0
    share: float = 0.0


def _stated_loss(value: Any) -> _StatedLoss:
    if split_quantity(value)[1] == "%":
        return _StatedLoss(share=Quantity("", (0, 0.3))(value))
    return _StatedLoss(power_w=POWER(value))


class Fuel(Flowing):
    """The fuel. With `basis: dry` its analysis, heating value and exergy are of the dry matter."""

    higher_heating_value_j_kg: HeatingValue | None = None
    lower_heating_value_j_kg: HeatingValue | None = None
    exergy_j_kg: HeatingValue | None = None
    basis: Annotated[Literal["as_fired", "dry"], PlainValidator(one_of(("as_fired", "dry"), "basis"))] = (
        "as_fired"
    )
    carbon: Share = Field(description="Give its share of the mass, as in `22.5 %`.")
    hydrogen: Share = Field(description="Give its share of the mass, as in `3 %`.")
    oxygen: Share = 0.0
    nitrogen: Share = 0.0
    sulphur: Share = 0.0
    ash: Share = 0.0
    moisture: Annotated[float, PlainValidator(Quantity("", (0, 0.85), likely=("%",)))] = 0.0
    price_per_tonne: Money | None = None

    @classmethod
    def key_faults(cls, given: Mapping[str, Any]) -> Iterator[Fault]:
        if given.keys() & {"flow", "volume_flow", "density"}:
            yield from cls.flow_faults(given)
        yield from exactly_one(given, "higher_heating_value", "lower_heating_value")


class SteamFlow(Section):
    """Steam, which is dry saturated unless it has a temperature."""

    flow_kg_s: MassFlow = Field(description="Give the steam's flow, as in `50 t/h`.")
    pressure_pa: Pressure = Field(description="Give the steam's pressure, as in `21 barg`.")
    temperature_c: Temperature | None = None


class Feedwater(Section):
    """Water at a temperature, or boiling at the pressure of its deaerator."""

    temperature_c: Temperature | None = None
    deaerator_pressure_pa: Pressure | None = None

    @classmethod
    def key_faults(cls, given: Mapping[str, Any]) -> Iterator[Fault]:
        yield from exactly_one(given, "temperature", "deaerator_pressure")


class Blowdown(Section):
    """Boiling water from the drum, as a flow or as a share of the feedwater."""

    flow_kg_s: MassFlow | None = None
    share: Annotated[float, PlainValidator(Quantity("", (0, 0.4), likely=("%",)))] | None = None
    pressure_pa: Pressure | None = None

    @classmethod
    def key_faults(cls, given: Mapping[str, Any]) -> Iterator[Fault]:
        yield from exactly_one(given, "flow", "share")


class AirSupply(Section):
    """The excess air, or the oxygen in the flue gas that shows it."""

    excess_air: Annotated[float, PlainValidator(_excess_air)] | None = None
    flue_oxygen: FlueOxygen | None = None
    oxygen_basis: Annotated[Literal["dry", "wet"], PlainValidator(one_of(("dry", "wet"), "basis"))] | None = (
        None
    )

    @classmethod
    def key_faults(cls, given: Mapping[str, Any]) -> Iterator[Fault]:
        yield from exactly_one(given, "excess_air", "flue_oxygen")
        yield from only_with(given, "flue_oxygen", "oxygen_basis")


class Dryer(Section):
    """A dryer that the flue gas heats, and the terms on which it is judged."""

    effectiveness: PositiveShare = Field(description="Give the dryer's effectiveness, as in 0.7.")
    final_moisture: Share = 0.0
    heat_capacity_j_kgk: HeatCapacity = 1500.0
    fuel_saved: Annotated[float, PlainValidator(_yearly_mass_kg)] | None = None
    power_w: Power | None = None
    price_per_kwh: Money | None = None
    maintenance_per_year: Money = 0.0
    paybacks: tuple[Years, ...] = ()

    @classmethod
    def key_faults(cls, given: Mapping[str, Any]) -> Iterator[Fault]:
        yield from needs(given, "power", "price_per_kwh")
        yield from only_with(given, "power", "price_per_kwh")


class WhatIfs(Section):
    """Changes to try, each by itself."""

    less_air: AirSupply | None = None
    dryer: Dryer | None = None


class Boiler(AirSupply):
    """A steam boiler in steady operation, and the zones that make up its casing."""

    name: Name = "Boiler"
    notes: str | None = None
    zones: tuple[Name, ...] = ()
    fuel: Fuel = Field(description="Give the fuel's flow, heating value and ultimate analysis.")
    combustion_efficiency: Annotated[float, PlainValidator(Quantity("", (0.2, 1), likely=("%",)))] | None = (
        None
    )
    steam: SteamFlow = Field(description="Give the steam's `flow`, `pressure` and `temperature`.")
    feedwater: Feedwater = Field(description="Give the feedwater's `temperature`.")
    blowdown: Blowdown | None = None
    flue_temperature_c: _FlueTemperature = Field(description="Give it after the last heat recovery, in °C.")
    ambient_temperature_c: AirTemperature | None = None
    power_w: Power = 0.0
    surface_loss: Annotated[_StatedLoss, PlainValidator(_stated_loss)] | None = None
    what_if: WhatIfs = Field(default_factory=WhatIfs)

    @classmethod
    def key_faults(cls, given: Mapping[str, Any]) -> Iterator[Fault]:
        yield from super().key_faults(given)
        yield from at_most_one(given, "zones", "surface_loss")

    def value_faults(self) -> Iterator[Fault]:
        if self.fuel.mass_flow_kg_s and self.combustion_efficiency:
            yield (
                "combustion_efficiency",
                "stands in for the fuel's `flow`, which is given. Keep one of them.",
            )
        elif not (self.fuel.mass_flow_kg_s or self.combustion_efficiency):
            yield ("fuel", "flow"), "is missing or blank. Give it, or the boiler's `combustion_efficiency`."
