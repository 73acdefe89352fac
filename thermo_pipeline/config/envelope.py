"""What makes a zone part of a building's envelope."""

from typing import Annotated, Literal

from pydantic import Field, PlainValidator

from thermo_pipeline.config.section import Section, one_of
from thermo_pipeline.config.values import AirTemperature, PositiveShare


class Envelope(Section):
    """The zone's `conditions` are those on the camera's side, and `air_beyond` is the air on the other."""

    seen_from: Annotated[
        Literal["inside", "outside"], PlainValidator(one_of(("inside", "outside"), "side"))
    ] = Field(description="Say where the camera stood: inside or outside.")
    air_beyond_c: AirTemperature = Field(description="Give the air temperature on the other side, in °C.")
    room_humidity: PositiveShare | None = None
    min_temperature_factor: PositiveShare = 0.7

    @property
    def inside(self) -> bool:
        """Whether the camera was in the room."""
        return self.seen_from == "inside"
