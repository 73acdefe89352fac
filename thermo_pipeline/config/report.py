"""What the report says of the inspection, and how it is set."""

from collections.abc import Iterator
from typing import Annotated, Literal

from pydantic import Field, PlainValidator

from thermo_pipeline.config.repairs import Years
from thermo_pipeline.config.section import Fault, Section, one_of
from thermo_pipeline.config.values import PathText, Share, TemperatureDifference

Language = Literal["en", "de", "es", "fr", "pt", "pl"]
LANGUAGES = ("en", "de", "es", "fr", "pt", "pl")


class Details(Section):
    """Who inspected what, for the report."""

    title: str | None = None
    site: str | None = None
    client: str | None = None
    inspector: str | None = None
    qualification: str | None = None
    date: str | None = None
    camera_calibrated: str | None = None
    logo: PathText | None = None
    conclusion: str | None = None
    notes: str | None = None
    not_inspected: tuple[str, ...] = ()


class Priority(Section):
    """A finding has the highest priority that its payback, its rise over sound surface or its share gives."""

    high_payback: Years = 1.0
    medium_payback: Years = 3.0
    high_rise_k: TemperatureDifference = 80.0
    medium_rise_k: TemperatureDifference = 30.0
    high_share: Share = 0.1
    medium_share: Share = 0.02

    def value_faults(self) -> Iterator[Fault]:
        for key, high, medium in (
            ("payback", -self.high_payback, -self.medium_payback),
            ("rise", self.high_rise_k, self.medium_rise_k),
            ("share", self.high_share, self.medium_share),
        ):
            if high < medium:
                yield (), f"`high_{key}` is easier to meet than `medium_{key}`. State both."


class ReportOptions(Section):
    """How the reports are set. results.json and the CSV files are always SI, and in English."""

    language: Annotated[Language, PlainValidator(one_of(LANGUAGES, "language"))] = "en"
    units: Annotated[Literal["si", "us"], PlainValidator(one_of(("si", "us"), "unit system"))] = "si"
    paper: Annotated[Literal["a4", "letter"], PlainValidator(one_of(("a4", "letter"), "paper size"))] = "a4"
    template: PathText | None = None
    priority: Priority = Field(default_factory=Priority)
