"""The report of an inspection, from its result."""

from thermo_pipeline.report.content import actions, appendix, losses, scope, summary, uncertainty, zones
from thermo_pipeline.report.document import Document, Facts, Section
from thermo_pipeline.report.graphics.thermograms import logo_figure
from thermo_pipeline.report.shortfall import shortfall
from thermo_pipeline.report.units import Units
from thermo_pipeline.report.words import short
from thermo_pipeline.results.inspection import Result


def inspection_document(result: Result, units: Units) -> Document:
    """The whole report. A section that has nothing to say is left out."""
    about, missing = result.inspection, shortfall(result)
    title = short(about.title or about.site or "Heat loss survey", 140)
    details = {"Client": about.client, "Site": about.site, "Inspector": about.inspector, "Date": about.date}
    detailed = zones.detailed(result)
    return Document(
        kind="Thermographic inspection report",
        title=title,
        details=Facts([(label, text and short(text, 140)) for label, text in details.items()]),
        summary=summary.blocks(result, units),
        sections=[
            scope.section(result, units),
            losses.zones_section(result, units, detailed),
            losses.leaks_section(result, units),
            *_studies(result, units),
            actions.section(result, units),
            actions.safety_section(result, units),
            uncertainty.section(result, units),
            zones.section(result, units, detailed),
            appendix.section(result, units, detailed),
        ],
        footer=" · ".join(short(text, 40) for text in (title, about.client, about.date) if text),
        alert=str(missing) if missing else None,
        logo=logo_figure(result.logo_png),
        paper=about.paper,
    )


def _studies(result: Result, units: Units) -> list[Section]:
    if result.plant is None:
        return []
    from thermo_pipeline.report.content.studies.overview import sections

    return sections(result.plant, units)
