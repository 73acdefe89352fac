"""The `superheaters` section, of measured tube temperatures, and the `tube_bank` section, of modelled ones."""

from collections.abc import Iterator, Mapping
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field, PlainValidator

from thermo_pipeline.config.section import Fault, Section, exactly_one, needs, one_of, repeated_names
from thermo_pipeline.config.studies.boiler import FlueOxygen, SteamFlow
from thermo_pipeline.config.studies.flows import MassFlow, only_with
from thermo_pipeline.config.units import Quantity
from thermo_pipeline.config.values import (
    Emissivity,
    Name,
    PathText,
    Point,
    Size,
    Temperature,
    TemperatureDifference,
    whole_number,
)
from thermo_pipeline.config.views import Source

_MOST_CELLS = 5000
_Names = Annotated[
    tuple[Name, ...], BeforeValidator(lambda value: [value] if isinstance(value, str) else value)
]
_Several = Annotated[int, PlainValidator(whole_number(1, 500))]
_Layer = Annotated[float, PlainValidator(Quantity("m", (0, 0.1), likely=("mm",)))]
_Tube = Annotated[float, PlainValidator(Quantity("m", (0.005, 0.5), likely=("mm",)))]
_GasShare = Annotated[float, PlainValidator(Quantity("", (0.01, 0.6), likely=("%",)))]
_DateOrder = Annotated[
    Literal["day_first", "month_first"], PlainValidator(one_of(("day_first", "month_first"), "order"))
]
_SCALES = {"degC": ("c", "°c", "degc"), "degF": ("f", "°f", "degf"), "K": ("k", "kelvin")}


def _scale(value: Any) -> str:
    spelt = str(value).casefold().replace(" ", "")
    return next((name for name, forms in _SCALES.items() if spelt in forms), None) or one_of(_SCALES, "unit")(
        value
    )


class ThermocoupleLog(Section):
    """A control system's export, and which of its columns are the tubes."""

    file: PathText = Field(description="Give the CSV or XLSX file, relative to the inspection file.")
    sheet: Name | None = None
    columns: _Names = ()
    unit: Annotated[str, PlainValidator(_scale)] | None = None
    date_order: _DateOrder | None = None
    running_above_c: Temperature = 100.0


class TubeLine(Source):
    """A line on a thermogram, from the middle of the first tube to the middle of the last."""

    line: tuple[Point, Point] = Field(description="Give its ends, as in [[10, 120], [310, 120]].")
    tubes: Annotated[int, PlainValidator(whole_number(3, 500))] = Field(
        description="Give the number of tubes that the line crosses, the first and the last included."
    )
    emissivity: Emissivity | None = None
    reflected_temperature_c: Temperature | None = None


class Superheater(Section):
    """One row of tubes across the boiler's width."""

    name: Name = Field(description="Give it a name for the report.")
    notes: str | None = None
    log: (
        Annotated[ThermocoupleLog, BeforeValidator(lambda v: {"file": v} if isinstance(v, str) else v)] | None
    ) = None
    thermogram: TubeLine | None = None
    ignore: _Names = ()
    allowance_k: TemperatureDifference = 30.0
    limit_c: Temperature | None = None
    step_limit_k: TemperatureDifference = 20.0

    @classmethod
    def key_faults(cls, given: Mapping[str, Any]) -> Iterator[Fault]:
        yield from exactly_one(given, "log", "thermogram")


class Spray(Section):
    """An attemperator after a bank."""

    water_temperature_c: Temperature = Field(description="Give the temperature of the spray water.")
    flow_kg_s: MassFlow | None = None
    outlet_temperature_c: Temperature | None = None

    @classmethod
    def key_faults(cls, given: Mapping[str, Any]) -> Iterator[Fault]:
        yield from exactly_one(given, "outlet_temperature", "flow")


class Platens(Section):
    """One bank of platens."""

    name: Name = Field(description="Give it a name for the report.")
    direction: Annotated[
        Literal["parallel", "counter"], PlainValidator(one_of(("parallel", "counter"), "direction"))
    ] = Field(description="Say whether the steam runs `parallel` or `counter` to the gas.")
    platens: _Several = Field(description="Give the number of platens across the boiler.")
    tubes: _Several = Field(description="Give the number of parallel tubes in a platen.")
    passes: _Several = Field(description="Give the number of times that a tube runs down or up.")
    diameter_m: _Tube = Field(description="Give the tubes' outer diameter, as in `44.5 mm`.")
    wall_m: _Layer = Field(description="Give the thickness of the tube's wall, as in `4.6 mm`.")
    pitch_m: _Tube = Field(
        description="Give the distance between tubes along the gas flow, centre to centre."
    )
    metal_conductivity_w_mk: Annotated[float, PlainValidator(Quantity("W/mK", (5, 400)))] = 30.0
    deposit_m: _Layer = 0.0
    deposit_conductivity_w_mk: Annotated[float, PlainValidator(Quantity("W/mK", (0.02, 10)))] | None = None
    emissivity: Emissivity = 0.7
    metal_limit_c: Temperature | None = None
    attemperator: Spray | None = None

    @classmethod
    def key_faults(cls, given: Mapping[str, Any]) -> Iterator[Fault]:
        yield from only_with(given, "deposit", "deposit_conductivity")

    def value_faults(self) -> Iterator[Fault]:
        if not 0 < 2 * self.wall_m < self.diameter_m:
            yield "wall", "must be above 0 and under half the `diameter`. Check both."
        if self.deposit_m and not self.deposit_conductivity_w_mk:
            yield from needs(["deposit"], "deposit", "deposit_conductivity")
        if self.pitch_m < self.diameter_m + 2 * self.deposit_m - 1e-9:
            yield (
                "pitch",
                "is less than a tube with its deposit, so neighbours would overlap. Check all three.",
            )


class FlowField(Section):
    """Files of the mass flows through the faces of the cells."""

    along: PathText = Field(description="Give the file of flows from the front to the back.")
    upward: PathText | None = None
    return_temperature_c: Temperature | None = None


class GasInlet(Section):
    """The flue gas that enters. Its parts are shares of the wet gas by volume, and the rest is nitrogen."""

    flow_kg_s: MassFlow = Field(description="Give the gas flow, as in `60 kg/s`.")
    temperature_c: Annotated[
        float, PlainValidator(Quantity("°C", (150, 1700), usual=(150, 1400), likely=("degF",)))
    ] = Field(description="Give the temperature at which the gas enters.")
    carbon_dioxide: _GasShare = Field(description="Give its share of the wet gas by volume, as in `13 %`.")
    water: _GasShare = Field(description="Give its share of the wet gas by volume, as in `20 %`.")
    oxygen: FlueOxygen = 0.03
    flow_field: FlowField | None = None

    def value_faults(self) -> Iterator[Fault]:
        if (total := self.carbon_dioxide + self.water + self.oxygen) > 1:
            yield (), f"has parts that sum to {100 * total:.0f} %, which is over 100 %. Check them."


class TubeBank(Section):
    """A superheater to be modelled, with its banks in the order that the gas meets them."""

    name: Name = "Tube bank"
    notes: str | None = None
    width_m: Size = Field(description="Give the inside width of the boiler.")
    height_m: Size = Field(description="Give the heated length of one pass.")
    segments: Annotated[int, PlainValidator(whole_number(1, 100))] | None = None
    steam: SteamFlow = Field(description="Give the `flow` and `pressure` of the steam that enters.")
    gas: GasInlet = Field(description="Give the gas's `flow`, `temperature`, `carbon_dioxide` and `water`.")
    banks: tuple[Platens, ...] = Field(description="List the banks in the order that the gas meets them.")
    steam_order: tuple[Name, ...] = ()

    @classmethod
    def key_faults(cls, given: Mapping[str, Any]) -> Iterator[Fault]:
        yield from repeated_names(given.get("banks"), "banks")

    def value_faults(self) -> Iterator[Fault]:
        names = [bank.name for bank in self.banks]
        if not names:
            yield "banks", "is empty. List at least one bank."
        elif (self.steam_order or names[1:]) and sorted(self.steam_order) != sorted(names):
            yield "steam_order", f"must name each bank once, in the order of the steam: {', '.join(names)}."
        if sum(bank.passes for bank in self.banks) * (self.segments or 10) > _MOST_CELLS:
            yield "segments", f"makes over {_MOST_CELLS:,} cells with these passes. Use fewer."
        for index, bank in enumerate(self.banks):
            if bank.platens * (bank.diameter_m + 2 * bank.deposit_m) >= self.width_m:
                yield (
                    ("banks", index, "platens"),
                    "leave the gas no room in this `width`. Check both, and the deposit.",
                )
