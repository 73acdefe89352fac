"""The `balance` section: what crosses the boundary of a control volume."""

from collections.abc import Iterator, Mapping
from typing import Annotated, Any

from pydantic import Field, PlainValidator

from thermo_pipeline.config.section import Fault, Section, at_most_one, exactly_one, needs, repeated_names
from thermo_pipeline.config.studies.flows import Flowing, HeatCapacity, Power, only_with
from thermo_pipeline.config.units import Quantity
from thermo_pipeline.config.values import (
    Name,
    PositiveShare,
    Pressure,
    Share,
    Temperature,
    TemperatureDifference,
)

_DUTY = Quantity("W", (-1e10, 1e10))
_Accuracy = Annotated[float, PlainValidator(Quantity("", (0, 1), usual=(0, 0.15), likely=("%",)))]
_NAME = "Give it a name for the report."


def _duty_w(value: Any) -> float:
    duty_w = _DUTY(value)
    if 0 < abs(duty_w) < 2000 and not any(character.isalpha() for character in str(value)):
        raise ValueError(f"{duty_w:g} W is not plausible. Did you mean `{duty_w:g} kW`? Write the unit.")
    return duty_w


class ProcessStream(Flowing):
    """Matter that enters or leaves: anything with a heat capacity, or steam or water from the tables."""

    name: Name = Field(description=_NAME)
    temperature_c: Temperature | None = None
    heat_capacity_j_kgk: HeatCapacity | None = None
    steam_pressure_pa: Pressure | None = None
    dryness: Share | None = None
    water_pressure_pa: Pressure | None = None
    flow_uncertainty: _Accuracy | None = None

    @classmethod
    def key_faults(cls, given: Mapping[str, Any]) -> Iterator[Fault]:
        yield from cls.flow_faults(given)
        yield from exactly_one(given, "heat_capacity", "steam_pressure", "water_pressure")
        yield from needs(given, "heat_capacity", "temperature")
        yield from needs(given, "water_pressure", "temperature")
        yield from only_with(given, "steam_pressure", "dryness")
        yield from at_most_one(given, "temperature", "dryness")


class Exchanger(Flowing):
    """Heat that crosses without matter: a known duty, steam that condenses, or a process fluid's rise."""

    name: Name = Field(description=_NAME)
    duty_w: Annotated[float, PlainValidator(_duty_w)] | None = None
    steam_pressure_pa: Pressure | None = None
    steam_temperature_c: Temperature | None = None
    condensate_temperature_c: Temperature | None = None
    heat_capacity_j_kgk: HeatCapacity | None = None
    inlet_temperature_c: Temperature | None = None
    outlet_temperature_c: Temperature | None = None
    flow_uncertainty: _Accuracy | None = None

    @classmethod
    def key_faults(cls, given: Mapping[str, Any]) -> Iterator[Fault]:
        yield from cls.flow_faults(given, "duty")
        yield from exactly_one(given, "steam_pressure", "heat_capacity", "duty")
        yield from needs(given, "heat_capacity", "inlet_temperature", "outlet_temperature")
        yield from only_with(given, "heat_capacity", "inlet_temperature", "outlet_temperature")
        yield from only_with(given, "steam_pressure", "steam_temperature", "condensate_temperature")


class Pump(Section):
    """A pump or stirrer, whose shaft power ends up in the contents."""

    name: Name = Field(description=_NAME)
    power_w: Power = Field(description="Give the power that it draws, as in `75 kW`.")
    motor_efficiency: PositiveShare = 1.0


class MeterUncertainty(Section):
    """Half-widths of the 95 % range of each reading."""

    flow: _Accuracy = 0.02
    temperature_k: TemperatureDifference = 1.0
    heat_capacity: _Accuracy = 0.02
    power: _Accuracy = 0.05


class Balance(Section):
    """A steady control volume, and the zones that make up its surface."""

    name: Name = "Control volume"
    notes: str | None = None
    zones: tuple[Name, ...] = ()
    steam_pressure_pa: Pressure | None = None
    inflows: tuple[ProcessStream, ...] = Field(description="List the streams that enter.")
    outflows: tuple[ProcessStream, ...] = Field(description="List the streams that leave.")
    exchangers: tuple[Exchanger, ...] = ()
    pumps: tuple[Pump, ...] = ()
    uncertainty: MeterUncertainty = Field(default_factory=MeterUncertainty)

    @classmethod
    def key_faults(cls, given: Mapping[str, Any]) -> Iterator[Fault]:
        for key in ("inflows", "outflows", "exchangers", "pumps"):
            yield from repeated_names(given.get(key), key)
        yield from (
            (key, "is empty. List at least one stream.")
            for key in ("inflows", "outflows")
            if given.get(key) == []
        )
