"""The site's typical year: a weather file, or typed means."""

from collections.abc import Callable, Iterator, Mapping
from typing import Annotated, Any

from pydantic import PlainValidator

from thermo_pipeline.config.section import Fault, Section, at_most_one, exactly_one, one_of, refusal
from thermo_pipeline.config.units import Quantity
from thermo_pipeline.config.values import PathText
from thermo_pipeline.heat.weather import TERRAINS

SKY_TEMPERATURE = Quantity("°C", (-120, 60), usual=(-80, 45), likely=("K", "degF"))


def _monthly(read: Callable[[Any], float]) -> PlainValidator:
    def twelve(value: Any) -> tuple[float, ...]:
        if not isinstance(value, list):
            return (read(value),) * 12
        if len(value) not in (1, 12):
            raise ValueError(
                f"has {len(value)} values. Give the year's mean, or twelve from January, with decimal points."
            )
        means: list[float] = []
        for month, each in enumerate(value):
            try:
                means.append(read(each))
            except ValueError as error:
                raise refusal([((month,), str(error))]) from None
        return tuple(means * (12 // len(means)))

    return PlainValidator(twelve)


_AIR = Quantity("°C", (-70, 50), usual=(-45, 40), likely=("degF", "K"))
_WIND = Quantity("m/s", (0, 30), usual=(0, 12), likely=("km/h", "mph"))


class Climate(Section):
    """A typed wind is that at the surface. A file's is a station's, which `terrain` brings to each zone."""

    file: PathText | None = None
    terrain: Annotated[str, PlainValidator(one_of(TERRAINS, "terrain"))] = "industrial"
    air_temperature_c: Annotated[tuple[float, ...], _monthly(_AIR)] | None = None
    wind_speed_m_s: Annotated[tuple[float, ...], _monthly(_WIND)] | None = None
    sky_temperature_c: Annotated[tuple[float, ...], _monthly(SKY_TEMPERATURE)] | None = None

    @classmethod
    def key_faults(cls, given: Mapping[str, Any]) -> Iterator[Fault]:
        yield from exactly_one(given, "file", "air_temperature")
        for key in ("wind_speed", "sky_temperature"):
            yield from at_most_one(given, "file", key)
