"""The client's report of an inspection, from its result."""

from dataclasses import replace

from thermo_pipeline.report.content import (
    actions,
    appendix,
    finding_pages,
    losses,
    scope,
    summary,
    views,
    zones,
)
from thermo_pipeline.report.content.findings import findings
from thermo_pipeline.report.document import Document, Facts, Section
from thermo_pipeline.report.graphics.thermograms import logo_figure
from thermo_pipeline.report.language import local_date, speaking, tr
from thermo_pipeline.report.shortfall import shortfall
from thermo_pipeline.report.units import Units
from thermo_pipeline.report.words import short
from thermo_pipeline.results.inspection import Result


def inspection_document(result: Result, units: Units) -> Document:
    """The whole report, in the inspection's language. A section that has nothing to say is left out."""
    with speaking(result.inspection.language):
        return _document(result, replace(units, uniform=True))


def _document(result: Result, units: Units) -> Document:
    about, missing = result.inspection, shortfall(result)
    title = short(about.title or about.site or tr("Heat loss survey"), 140)
    date = about.date and local_date(about.date, about.units == "us")
    details = {
        tr("Client"): about.client,
        tr("Site"): about.site,
        tr("Inspector"): about.inspector,
        tr("Date"): date,
    }
    found, detailed = findings(result), zones.detailed(result)
    paged = finding_pages.that_matter(found)[: finding_pages.MOST_PAGES]
    pictured = sum(finding_pages.view_of(each) is not None for each in paged)
    room = views.allowance([result.zones[index] for index in detailed], taken=pictured + 1)
    return Document(
        kind=tr("Thermographic inspection report"),
        title=title,
        details=Facts([(label, text and short(text, 140)) for label, text in details.items()]),
        summary=list(summary.blocks(result, found, paged, units, room.bytes_each)),
        sections=[
            actions.section(result, found, paged, units),
            scope.section(result, units),
            finding_pages.section(result, found, units, room.bytes_each),
            losses.zones_section(result, units, detailed),
            losses.leaks_section(result, units),
            *_studies(result, units),
            zones.section(result, units, detailed, room),
            appendix.section(result, units),
        ],
        footer=" · ".join(short(text, 40) for text in (title, about.client, date) if text),
        alert=str(missing) if missing else None,
        logo=logo_figure(result.logo_png),
        paper=about.paper,
        language=about.language,
        template_docx=result.template_docx,
    )


def _studies(result: Result, units: Units) -> list[Section]:
    if result.plant is None:
        return []
    from thermo_pipeline.report.content.studies.overview import sections

    return sections(result.plant, units)
