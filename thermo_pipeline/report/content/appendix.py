"""What another engineer needs to check or repeat the survey."""

from collections import defaultdict
from collections.abc import Callable, Collection, Hashable, Iterable, Iterator, Mapping
from typing import Any, TypeVar

from thermo_pipeline.report import units as u
from thermo_pipeline.report.content.common import warning_text
from thermo_pipeline.report.content.uncertainty import input_name
from thermo_pipeline.report.document import (
    Block,
    Bullets,
    Cell,
    Column,
    Field,
    Heading,
    Paragraph,
    Section,
    Table,
    tabulate,
)
from thermo_pipeline.report.words import counted, listed, short, spoken
from thermo_pipeline.results.inspection import InputFile, Result
from thermo_pipeline.results.zones import ZoneResult

_Item = TypeVar("_Item")
_MOST_ROWS = 200
_MOST_RANGE_SETS = 5


def section(result: Result, units: u.Units, detailed: Collection[int]) -> Section:
    """The appendix. Cautions about the zones in `detailed` stand in those zones' own sections."""
    left = result.inspection.not_inspected
    return Section(
        "Appendix",
        subsections=[
            Section("Conditions and prices", list(_conditions(result, units))),
            Section("Cameras", list(_cameras(result))),
            Section("Method", [Bullets(list(_method(result)))]),
            Section(
                "Assumptions and defaults", [*_warnings(result, units, detailed), *_ranges(result, units)]
            ),
            Section("Files", _files(result)),
            Section(
                "Not inspected",
                [
                    *([Bullets(left)] if left else []),
                    Paragraph("Whatever this report does not name was not assessed."),
                ],
            ),
        ],
    )


def _grouped(items: Iterable[_Item], key: Callable[[_Item], Hashable]) -> list[list[_Item]]:
    groups: dict[Hashable, list[_Item]] = defaultdict(list)
    for item in items:
        groups[key(item)].append(item)
    return list(groups.values())


def _zone_names(zones: list[ZoneResult], result: Result) -> str:
    return (
        "All zones"
        if len(zones) == result.totals.zones_measured > 1
        else listed([zone.name for zone in zones])
    )


def _conditions(result: Result, units: u.Units) -> Iterator[Block]:
    weather = {
        "air_temperature_c": ("Air", u.TEMPERATURE),
        "surroundings_temperature_c": ("Surroundings", u.TEMPERATURE),
        "reflected_temperature_c": ("Reflected", u.TEMPERATURE),
        "wind_speed_m_s": ("Wind", u.SPEED),
        "relative_humidity": ("Humidity", u.SHARE),
        "touch_limit_c": ("Touch limit", u.TEMPERATURE),
    }
    prices = {
        "hours_per_year": ("Running time", u.HOURS),
        "price_per_gj": ("Price of heat", u.HEAT_PRICE),
        "co2_t_per_gj": ("CO₂ of heat", u.CO2_FACTOR),
    }
    tables = (_inputs_table(result, columns, units) for columns in (weather, prices))
    yield from (table for table in tables if len(table.columns) > 1)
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
        yield Paragraph(f"The tariff as stated: {'; '.join(terms)}.")


def _inputs_table(result: Result, columns: Mapping[str, tuple[str, u.Quantity]], units: u.Units) -> Table:
    """Zones with the same figures share a row."""
    measured = [zone for zone in result.zones if zone.measured]
    groups = _grouped(measured, lambda zone: tuple(getattr(zone.inputs, key) for key in columns))
    names = {id(group[0]): _zone_names(group, result) for group in groups}
    fields: list[Field[Any]] = [
        (Column("Zones", width=1), lambda zone: names[id(zone)]),
        *(units.field(title, quantity, f"inputs.{key}") for key, (title, quantity) in columns.items()),
    ]
    return tabulate([group[0] for group in groups], fields, most=_MOST_ROWS)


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
            _grouped(result.inputs, lambda each: (each.camera, each.camera_serial, each.lens)), fields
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
    yield f"Computed with thermo-pipeline {result.software_version}. This report claims compliance with no standard."


def _warnings(result: Result, units: u.Units, detailed: Collection[int]) -> Iterator[Block]:
    told = {result.zones[index].name for index in detailed}
    warnings = [each for each in result.warnings if each.level == "assumption" or each.zone not in told]
    groups = _grouped(warnings, lambda each: (each.level, each.code, each.message))
    fields: list[Field[Any]] = [
        (
            Column("What was assumed or noticed", width=3.2),
            lambda group: units.message(group[0].message) if group[1:] else warning_text(group[0], units),
        ),
        (
            Column("Zones", width=1),
            lambda group: listed([each.zone for each in group if each.zone]) or "General",
        ),
        (Column("Kind", width=0.75), lambda group: spoken(group[0].level)),
    ]
    if groups:
        yield tabulate(groups, fields, most=_MOST_ROWS)
    else:
        yield Paragraph("No default was used that moves a figure.")


def _ranges(result: Result, units: u.Units) -> Iterator[Block]:
    measured = [zone for zone in result.zones if zone.measured]
    groups = _grouped(measured, lambda zone: tuple(zone.inputs.uncertainty.items()))
    for group in groups[:_MOST_RANGE_SETS]:
        yield Heading("95\xa0% ranges of the inputs")
        if len(groups) > 1:
            yield Paragraph(f"For {_zone_names(group, result)}.")
        rows = [[Cell(name), Cell(text)] for name, text in _range_facts(group[0].inputs.uncertainty, units)]
        yield Table([Column("Input", width=1), Column("Range", width=1.5)], rows)
    if len(groups) > _MOST_RANGE_SETS:
        yield Paragraph(
            f"results.json holds {counted(len(groups) - _MOST_RANGE_SETS, 'further set')}.", small=True
        )


def _range_facts(ranges: Mapping[str, float], units: u.Units) -> Iterator[tuple[str, str]]:
    parts = {
        "camera": (("camera_k", u.DIFFERENCE), ("camera_share", u.SHARE)),
        "emissivity": (("emissivity", u.RATIO),),
        "reflected_temperature": (("reflected_temperature_k", u.DIFFERENCE),),
        "air_temperature": (("air_temperature_k", u.DIFFERENCE),),
        "surroundings_temperature": (("surroundings_temperature_k", u.DIFFERENCE),),
        "wind_speed": (("wind_speed_m_s", u.SPEED), ("wind_share", u.SHARE)),
        **{
            key: ((key, u.SHARE),) for key in ("area", "correlation", "conductivity", "fittings", "leak_flow")
        },
    }
    for name, keys in parts.items():
        texts = [f"±{units.text(quantity, ranges[key])}" for key, quantity in keys if key in ranges]
        yield input_name(name), " or ".join(texts) + ", whichever is more" * (len(texts) > 1)
    yield input_name("sampling"), "From the scatter of the views" if ranges.get("sampling") else "Not counted"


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
