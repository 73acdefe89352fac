"""Where in which image: regions, scales, views, and the field references read from an image."""

from collections.abc import Iterator, Mapping
from typing import Annotated, Any, Literal

from pydantic import Field, PlainValidator, TypeAdapter

from thermo_pipeline.config.section import Fault, Section, at_most_one, exactly_one, needs
from thermo_pipeline.config.units import Quantity
from thermo_pipeline.config.values import (
    Area,
    Box,
    Count,
    Distance,
    Emissivity,
    Length,
    Name,
    Number,
    PathText,
    Point,
    RadiantTemperature,
    Temperature,
)
from thermo_pipeline.segmentation.regions import crosses_itself

_SHAPES = ("polygon", "rectangle", "ellipse", "marker", "annotation")
_MAX_CORNERS = 2000
_MAX_POINTS = 100
Angle = Annotated[float, PlainValidator(Quantity("deg", (0.5, 170)))]


def _surface(value: Any) -> str | tuple[Point, ...]:
    if isinstance(value, str) and value.strip().casefold() == "auto":
        return "auto"
    if not isinstance(value, list | tuple) or not 0 < len(value) <= _MAX_POINTS:
        raise ValueError(
            f"must be `auto`, or from 1 to {_MAX_POINTS} points on sound surface, as in [[120, 80]]. "
            "Without the key, the whole region counts."
        )
    single = not any(isinstance(each, list | tuple) for each in value)
    return TypeAdapter(tuple[Point, ...]).validate_python([value] if single else value)


class Annotation(Section):
    """The shapes with one label in a LabelMe or COCO file."""

    file: PathText = Field(description="Give the LabelMe or COCO file, relative to the inspection file.")
    label: Name = Field(description="Give the label of the shapes to use.")


class Outline(Section):
    """One shape in thermal pixels, or the whole frame."""

    polygon: tuple[Point, ...] | None = None
    rectangle: Box | None = None
    ellipse: Box | None = None
    marker: Name | None = None
    annotation: Annotation | None = None

    @classmethod
    def key_faults(cls, given: Mapping[str, Any]) -> Iterator[Fault]:
        yield from at_most_one(given, *_SHAPES)

    @property
    def whole_frame(self) -> bool:
        """Whether no shape is drawn."""
        return not any(getattr(self, shape) for shape in _SHAPES)

    def value_faults(self) -> Iterator[Fault]:
        if self.polygon is None:
            return
        if not 3 <= len(self.polygon) <= _MAX_CORNERS:
            yield "polygon", f"needs from 3 to {_MAX_CORNERS} corners, as in [[0, 0], [50, 0], [50, 40]]."
        elif crosses_itself(self.polygon):
            yield "polygon", "crosses itself. List the corners in order round the outline."


class Region(Outline):
    """One shape, which must be given."""

    @classmethod
    def key_faults(cls, given: Mapping[str, Any]) -> Iterator[Fault]:
        yield from exactly_one(given, *_SHAPES)


class Scale(Section):
    """What gives a view's pixels their true size."""

    line: tuple[Point, Point] | None = None
    length_m: Length | None = None
    distance_m: Distance | None = None
    field_of_view_deg: Angle | None = None
    corners: tuple[Point, Point, Point, Point] | None = None
    width_m: Length | None = None
    height_m: Length | None = None
    edges: tuple[tuple[Point, Point], tuple[Point, Point]] | None = None
    max_angle_deg: Annotated[float, PlainValidator(Quantity("deg", (10, 85)))] = 60.0

    @classmethod
    def key_faults(cls, given: Mapping[str, Any]) -> Iterator[Fault]:
        yield from exactly_one(given, "line", "distance", "corners", "edges")
        yield from needs(given, "line", "length")
        yield from needs(given, "corners", "width", "height")
        owners = {"length": "line", "field_of_view": "distance", "max_angle": "edges"}
        for key, owner in (owners | {"width": "corners", "height": "corners"}).items():
            if key in given and owner not in given:
                yield key, f"has a use only with `{owner}`. Remove it."

    def value_faults(self) -> Iterator[Fault]:
        if self.distance_m == 0:
            yield "distance", "is 0. Give the measured distance from the camera to the surface."


class ExportSettings(Section):
    """The settings with which a temperature table was exported."""

    emissivity: Emissivity
    reflected_temperature_c: RadiantTemperature


class Source(Section):
    """An image, and how to read it."""

    image: PathText = Field(description="Give a file name, or a pattern in quotes, in the images folder.")
    frame: Count = 0
    unit: Name | None = None
    value_scale: Number | None = None
    value_offset: Number | None = None
    exported_with: ExportSettings | None = None


class View(Outline, Source):
    """A sample of a surface: part of an image, or of each image that a pattern matches."""

    exclude: tuple[Region, ...] = ()
    surface: Annotated[Literal["auto"] | tuple[Point, ...], PlainValidator(_surface)] | None = None
    area_m2: Area | None = None
    scale: Scale | None = None
    distance_m: Distance | None = None
    notes: str | None = None

    @classmethod
    def key_faults(cls, given: Mapping[str, Any]) -> Iterator[Fault]:
        yield from super().key_faults(given)
        yield from at_most_one(given, "area", "scale")

    @property
    def sized(self) -> bool:
        """Whether the view knows its own area."""
        return self.area_m2 is not None or self.scale is not None


class FoilReference(Source):
    """Crumpled foil in an image, whose apparent temperature is the reflected temperature."""

    foil: Region = Field(description="Give the foil's outline, as in {rectangle: [10, 10, 20, 20]}.")


class EmissivityReference(Source):
    """A patch of surface whose true temperature is known, from tape beside it or a contact reading."""

    surface: Region = Field(description="Give the bare patch, as in {rectangle: [40, 10, 20, 20]}.")
    tape: Region | None = None
    tape_emissivity: Emissivity | None = None
    contact_temperature_c: Temperature | None = None

    @classmethod
    def key_faults(cls, given: Mapping[str, Any]) -> Iterator[Fault]:
        yield from exactly_one(given, "tape", "contact_temperature")
        yield from needs(given, "tape", "tape_emissivity")
