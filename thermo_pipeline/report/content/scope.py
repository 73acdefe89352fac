"""The inspector's notes, what was skipped, and how to read the figures."""

from thermo_pipeline.report.content.common import text_field
from thermo_pipeline.report.document import (
    Block,
    Bullets,
    Callout,
    Column,
    Heading,
    Paragraph,
    Section,
    tabulate,
)
from thermo_pipeline.report.shortfall import shortfall
from thermo_pipeline.report.units import Units
from thermo_pipeline.report.words import listed
from thermo_pipeline.results.inspection import Result

_TERMS = (
    "A range holds the true figure with 95\xa0% probability, if the inputs are as good as the appendix assumes. "
    "Figures are rounded to what their range supports, so they may not add up exactly.",
    "A dash means that a figure is not known. It never means zero.",
)
_SURFACE_TERMS = (
    "A thermal bridge is a patch that passes more heat than the sound surface round it. Its excess is what it "
    "loses beyond sound surface in its place, and only that can be saved by mending it.",
    "Unless the report names a climate for them, yearly figures take the survey's conditions for all the running "
    "hours. Energy is the heat lost; cost and CO₂ allow for the fuel needed to make it.",
)


def section(result: Result, units: Units) -> Section:
    """What the reader should know before the figures."""
    blocks: list[Block] = []
    if notes := result.inspection.notes:
        blocks += [Heading("Inspector's notes"), Paragraph(notes.strip())]
    if missing := shortfall(result):
        blocks += [Heading("What the figures leave out"), Callout("alert", str(missing), missing.details)]
    if result.skipped:
        fields = [
            text_field("Skipped file", "path", width=1.4),
            (Column("Zones", width=1), lambda each: listed(each.zones)),
            (Column("Reason", width=2.2), lambda each: units.message(each.reason)),
        ]
        blocks.append(tabulate(result.skipped, fields))
    terms = (*_TERMS, *(_SURFACE_TERMS if result.zones else ()))
    return Section("About this survey", [*blocks, Heading("How to read the figures"), Bullets(terms)])
