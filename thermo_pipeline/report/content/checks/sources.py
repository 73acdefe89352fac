"""What another engineer needs to repeat the run: the tariff, the models, the cameras and the files."""

from collections.abc import Iterator

from thermo_pipeline.report.content.common import grouped
from thermo_pipeline.report.document import Block, Bullets, Cell, Column, Field, Section, tabulate
from thermo_pipeline.report.words import short, spoken
from thermo_pipeline.results.inspection import InputFile, Result


def section(result: Result) -> Section:
    """All of it, with each file's checksum."""
    return Section(
        "Method and files",
        [Bullets([*_tariff(result), *_method(result)]), *_cameras(result), *_files(result)],
    )


def _tariff(result: Result) -> Iterator[str]:
    if tariff := result.tariff:
        terms = [f"{tariff.hours_per_year:,.0f} hours a year"]
        if tariff.price is not None and tariff.per:
            price = f"{tariff.price:,.10g} {result.currency or ''}".strip()
            terms.append(f"{price} per {tariff.per.replace('_', ' of ')}")
        stated = {
            "a heat content of {}": tariff.heat_content,
            "an efficiency of {:g}": tariff.efficiency,
            "a coefficient of performance of {:g}": tariff.cop,
            "{} as the fuel": spoken(tariff.fuel).lower() if isinstance(tariff.fuel, str) else None,
            "{:g} kg of CO₂ per GJ of fuel": None if isinstance(tariff.fuel, str) else tariff.fuel,
        }
        terms += [words.format(value) for words, value in stated.items() if value is not None]
        yield f"The tariff as stated: {'; '.join(terms)}."


def _cameras(result: Result) -> Iterator[Block]:
    def taken(files: list[InputFile]) -> str | None:
        times = sorted(each.taken_at[:16].replace("T", " ") for each in files if each.taken_at)
        return " to\n".join(dict.fromkeys((times[0], times[-1]))) if times else None

    fields: list[Field[list[InputFile]]] = [
        (
            Column("Camera", width=1.3),
            lambda files: Cell(short(files[0].camera or "Not recorded"), files[0].format),
        ),
        (Column("Serial number", width=1), lambda files: short(files[0].camera_serial or "Not recorded")),
        (Column("Lens", width=1), lambda files: short(files[0].lens or "") or None),
        (Column("Images"), lambda files: Cell(f"{len(files):,}", value=len(files))),
        (Column("By the camera's clock"), taken),
    ]
    if result.inputs:
        yield tabulate(
            grouped(result.inputs, lambda each: (each.camera, each.camera_serial, each.lens)), fields
        )


def _method(result: Result) -> Iterator[str]:
    zones = result.zones
    if result.inputs:
        yield (
            "Temperatures come from each camera's raw signal and calibration, corrected for the emissivity and "
            "reflected temperature of each zone. Exported tables that were not corrected again are marked so. "
            "The flux is computed for every pixel, then averaged; the views are taken as a sample of their zone."
        )
    if result.model:
        yield (
            f"Surface model: {result.model}. It is for smooth surfaces in steady conditions at sea level, with no "
            "sunshine or rain. Areas are those that the inspector stated or scaled."
        )
    if any(bridge.origin != "listed" for zone in zones for bridge in zone.bridges):
        yield (
            "Bridges that the inspector did not list were found automatically, where the temperature stands out from "
            "a fit of the sound surface. A bridge's area is its share of the views, applied to the zone. Its excess "
            "includes the fringe outside its outline."
        )
    if any(zone.insulation for zone in zones):
        yield (
            "Insulation is modelled as layers whose conductivity varies with temperature, balanced against the loss "
            "from the surface. The economic thickness has the least sum of installed cost and discounted cost of heat."
        )
    if result.leaks:
        yield (
            "A leak is a nozzle with a discharge coefficient, unless its flow was stated. "
            "Steam properties follow IAPWS-IF97."
        )
    if zones or result.leaks:
        yield (
            "Ranges come from a Monte Carlo simulation of the inputs, in which errors that zones share stay shared. "
            "Prices, running hours and CO₂ factors are taken as exact."
        )
    if result.plant:
        yield "Balances and models of the plant are for steady operation. Water and steam follow IAPWS-IF97."
    yield f"Computed with thermo-pipeline {result.software_version}."


def _files(result: Result) -> list[Block]:
    files = {result.inspection.file: result.inspection.sha256} | {
        each.path: each.sha256 for each in result.inputs
    }
    if result.plant:
        files |= {each.path: each.sha256 for each in result.plant.inputs}
    fields: list[Field[tuple[str, str]]] = [
        (Column("File", width=1), lambda file: short(file[0], 160)),
        (Column("SHA-256 checksum", width=1, code=True), lambda file: file[1]),
    ]
    return [tabulate(list(files.items()), fields, most=10_000)]
