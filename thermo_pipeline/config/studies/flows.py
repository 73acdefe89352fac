"""The kinds of value that plant studies share: flows, powers and states of a process."""

from collections.abc import Iterator, Mapping
from typing import Annotated, Any

from pydantic import PlainValidator

from thermo_pipeline.config.section import Fault, Section, at_most_one, exactly_one, needs
from thermo_pipeline.config.units import Quantity

_HEAT_CAPACITY = Quantity("J/kg K", (100, 15e3), likely=("kJ/kg K",))
POWER = Quantity("W", (0, 1e10), usual=(2000, 1e10), likely=("kW",))

MassFlow = Annotated[
    float, PlainValidator(Quantity("kg/s", (1e-6, 1e5), usual=(1e-6, 500), likely=("kg/h", "t/h", "lb/h")))
]
VolumeFlow = Annotated[
    float, PlainValidator(Quantity("m3/s", (1e-9, 1e4), usual=(1e-9, 1), likely=("m3/h", "l/s", "l/min")))
]
Density = Annotated[
    float, PlainValidator(Quantity("kg/m3", (0.01, 25e3), usual=(15, 25e3), likely=("kg/l",)))
]
HeatCapacity = Annotated[float, PlainValidator(_HEAT_CAPACITY)]
Power = Annotated[float, PlainValidator(POWER)]


class Flowing(Section):
    """A block with a flow by mass, or by volume with its density."""

    flow_kg_s: MassFlow | None = None
    volume_flow_m3_s: VolumeFlow | None = None
    density_kg_m3: Density | None = None

    @classmethod
    def flow_faults(cls, given: Mapping[str, Any], *alternatives: str) -> Iterator[Fault]:
        """A fault unless there is one flow, or else one of these keys."""
        yield from exactly_one(given, "flow", "volume_flow", *alternatives)
        yield from needs(given, "volume_flow", "density")
        yield from at_most_one(given, "flow", "density")

    @property
    def mass_flow_kg_s(self) -> float:
        """The flow, however it is given; 0 if it is not."""
        return self.flow_kg_s or (self.volume_flow_m3_s or 0.0) * (self.density_kg_m3 or 0.0)


def only_with(given: Mapping[str, Any], owner: str, *keys: str) -> Iterator[Fault]:
    """A fault for each of these keys that is given without its `owner`."""
    if owner not in given:
        yield from ((key, f"has a use only with `{owner}`. Remove it.") for key in keys if key in given)
