"""A line for each plant study, at the end of a run."""

from thermo_pipeline.cli.inputs import say
from thermo_pipeline.report.content.studies.overview import findings
from thermo_pipeline.report.units import Units
from thermo_pipeline.results.studies import Studies


def show_studies(studies: Studies, currency: str | None) -> None:
    """In the report's words, and like the rest of the summary in SI units."""
    for line in findings(studies, Units("si", currency)):
        say(line.replace("\xa0", " ").replace("−", "-"))
