"""The files of a comparison, by format."""

from collections.abc import Collection, Iterator, Sequence
from typing import Any, Literal

from thermo_pipeline.report.content.comparison import comparison_document, comparison_shortfall
from thermo_pipeline.report.outputs import document_files
from thermo_pipeline.report.tables.datasets import Dataset, to_csv
from thermo_pipeline.report.units import Units
from thermo_pipeline.results.comparison import Change, Comparison, FittingChange, LeakChange, Surveyed
from thermo_pipeline.results.inspection import Result

_MOVED = ("change", "change_low", "change_high", "scatter")


def render_comparison(
    comparison: Comparison,
    formats: Collection[str],
    system: Literal["si", "us"] = "si",
    paper: Literal["a4", "letter"] = "a4",
    results: Sequence[Result] = (),
) -> dict[str, bytes]:
    """The content of each file, by name.

    `system` is that of the pages and the workbook. `results`, as they were compared, supply the pictures.
    """
    units, missing = Units(system, comparison.currency), comparison_shortfall(comparison)
    files = {}
    if "json" in formats:
        files["comparison.json"] = comparison.to_json().encode()
    if "csv" in formats:
        files["comparison.csv"] = to_csv(_zones(comparison).marked(missing))
    if {"html", "pdf", "docx"} & set(formats):
        document = comparison_document(comparison, units, paper, results)
        files.update(document_files(document, "comparison", formats))
    if "xlsx" in formats:
        from thermo_pipeline.report.renderers.workbook import to_xlsx

        further = [each for each in (_fittings(comparison), *_trends(comparison)) if each.rows]
        sheets = [
            _totals(comparison),
            _zones(comparison),
            _leaks(comparison),
            *further,
            _warnings(comparison),
        ]
        files["comparison.xlsx"] = to_xlsx(sheets, units, missing, paper)
    return files


def _figures(change: Change | None) -> dict[str, Any]:
    row: dict[str, Any] = {}
    for key in Change.model_fields:
        value = getattr(change, key, None)
        if "_interval" in key:
            row[key.replace("_interval", "_low")], row[key.replace("_interval", "_high")] = value or (
                None,
                None,
            )
        elif key != "uncertainty":
            row[key] = value
    return row


def _totals(comparison: Comparison) -> Dataset:
    totals = {
        "Verified savings": comparison.savings,
        "Decay": comparison.decay,
        "Net": comparison.net,
        "Leaks and fittings": comparison.listed,
        "Net, with leaks and fittings": comparison.overall,
    }
    rows = [
        {"total": name, "zones": each.zones if each else 0, **_figures(each)} for name, each in totals.items()
    ]
    return Dataset("Totals", list(rows[0]), rows)


def _zones(comparison: Comparison) -> Dataset:
    codes: dict[str | None, list[str]] = {None: []}
    for warning in comparison.warnings:
        codes.setdefault(warning.zone, []).append(warning.code)
    days = [(day, key) for key in Surveyed.model_fields for day in ("old", "new")]
    rows = [
        {
            **zone.model_dump(include={"name", "basis", "cold"}),
            **_figures(zone),
            "warnings": " ".join([*codes[None], *codes.get(zone.name, ())]),
            **{f"{day}_{key}": getattr(getattr(zone, day), key, None) for day, key in days},
        }
        for zone in comparison.zones
    ]
    columns = ["name", *_figures(None), "basis", "cold", "warnings", *(f"{day}_{key}" for day, key in days)]
    return Dataset("Zones", columns, rows)


def _leaks(comparison: Comparison) -> Dataset:
    """A sheet has one currency, so costs in another are left out."""
    foreign = {
        f"{day}_cost_per_year"
        for day in ("old", "new")
        if getattr(comparison, day).currency != comparison.currency
    }
    columns = [key for key in _columns(LeakChange) if key not in foreign]
    return Dataset("Leaks", columns, [vars(leak) | _figures(leak) for leak in comparison.leaks])


def _fittings(comparison: Comparison) -> Dataset:
    return Dataset("Fittings", _columns(FittingChange), [vars(f) | _figures(f) for f in comparison.fittings])


def _columns(kind: type[Change]) -> list[str]:
    return [*(key for key in kind.model_fields if key not in Change.model_fields), *_figures(None)]


def _trends(comparison: Comparison) -> Iterator[Dataset]:
    """The verdicts, and the points. A column has one unit, so watts and temperatures have their own."""
    verdicts, points = [], []
    for trend in comparison.trends:
        level, change = ("c", "k") if trend.finding else ("w", "w")
        about = {"zone": trend.zone, "finding": trend.finding}
        figures = (trend.change, *(trend.change_interval or (None, None)), trend.scatter)
        moved = {f"{key}_{change}": value for key, value in zip(_MOVED, figures, strict=True)}
        verdicts.append(about | {"verdict": trend.verdict, "last_step": trend.last_step} | moved)
        points += [
            about
            | {
                "survey": each.survey + 1,
                "date": comparison.surveys[each.survey].date,
                "left_out": each.left_out,
            }
            | {
                f"normalised_{level}": None if each.left_out else each.value,
                f"as_measured_{level}": each.as_measured,
            }
            for each in trend.points
        ]
    for name, rows in (("Trends", verdicts), ("Trend points", points)):
        yield Dataset(name, list(dict.fromkeys(key for row in rows for key in row)), rows)


def _warnings(comparison: Comparison) -> Dataset:
    return Dataset(
        "Warnings", ("code", "zone", "message"), [each.model_dump() for each in comparison.warnings]
    )
