"""A section for each zone: its figures, its pictures and its fittings."""

from collections.abc import Iterator, Sequence
from typing import Any

from thermo_pipeline.report import units as u
from thermo_pipeline.report.content import views
from thermo_pipeline.report.content.common import loss_figures
from thermo_pipeline.report.content.findings import fitting_name
from thermo_pipeline.report.document import (
    Block,
    Column,
    Facts,
    Field,
    KeyFigures,
    Paragraph,
    Section,
    tabulate,
)
from thermo_pipeline.report.language import tr, trn
from thermo_pipeline.report.words import short
from thermo_pipeline.results.inspection import Result
from thermo_pipeline.results.zones import ZoneResult

_MOST_ZONES = 120


def detailed(result: Result) -> list[int]:
    """The places of the zones that have more to show than their row in the table, the largest losses if many."""
    zones = result.zones
    some = [
        i for i, zone in enumerate(zones) if zone.measured and (zone.views or zone.fittings or zone.notes)
    ]
    return sorted(
        sorted(some, key=lambda i: (not zones[i].views, -abs(zones[i].heat_loss_w or 0.0)))[:_MOST_ZONES]
    )


def anchor(index: int) -> str:
    """Where the section of ``zones[index]`` is linked to."""
    return f"zone-{index + 1}"


def section(result: Result, units: u.Units, indices: Sequence[int], room: views.Allowance) -> Section:
    """The sections of the zones at these places."""
    parts = []
    for index in indices:
        zone = result.zones[index]
        blocks: list[Block] = [
            KeyFigures([each for each in loss_figures(zone, zone.lower_bound, units).figures if each.unit]),
            Facts(list(_facts(zone, units))),
            *([Paragraph(zone.notes.strip())] if zone.notes else []),
            *views.blocks(result, index, room, units),
            *_fittings(zone, units),
        ]
        parts.append(Section(f"{index + 1} · {short(zone.name)}", blocks, anchor=anchor(index)))
    return Section(tr("The zones in detail"), list(_introduction(result, len(indices))), parts)


def _introduction(result: Result, shown: int) -> Iterator[Block]:
    if shown == _MOST_ZONES < len(result.zones):
        yield Paragraph(
            trn(
                "{n} zone has a section here: those with pictures first, then those that lose most.",
                "{n} zones have a section here: those with pictures first, then those that lose most.",
                shown,
            )
        )
    if any(zone.views for zone in result.zones):
        yield Paragraph(
            tr(
                "A dashed white line bounds what was measured, and hatching marks what is not the surface. Light blue "
                "lines outline the numbered spots, and rings mark their peaks. A spot that is not among the findings "
                "wastes too little to repair. A zone's pictures share one colour scale."
            )
        )


def _facts(zone: ZoneResult, units: u.Units) -> Iterator[tuple[str, str]]:
    yield tr("Area"), units.text(u.AREA, zone.area_m2)
    yield tr("Pictures"), units.text(u.COUNT, sum(len(view.frames) or 1 for view in zone.views) or None)
    if any(view.bridge is None for view in zone.views):
        yield tr("Share seen"), units.text(u.SHARE, zone.seen_share) or tr("not known")
    low, high = zone.min_temperature_c or 0.0, zone.max_temperature_c or 0.0
    yield tr("Surface"), units.text(u.TEMPERATURE, zone.mean_temperature_c)
    if low != high:
        ends = {"low": units.number(u.TEMPERATURE, low), "high": units.text(u.TEMPERATURE, high)}
        yield tr("Extremes"), tr("{low} to {high}", **ends)
    if design := zone.insulation:
        yield tr("Process"), units.text(u.TEMPERATURE, design.process_temperature_c)
        if design.design_thickness_m:
            yield tr("Surface as designed"), units.text(u.TEMPERATURE, design.design_surface_temperature_c)
    yield tr("Construction"), tr("lined inside") * (zone.build == "lined")
    yield tr("Heat flux"), units.text(u.FLUX, zone.heat_flux_w_m2)
    yield (
        tr("Excess of bridges"),
        units.text(u.POWER, zone.bridge_excess_w or None, zone.bridge_excess_interval_w),
    )


def _fittings(zone: ZoneResult, units: u.Units) -> Iterator[Block]:
    fields: list[Field[Any]] = [
        (
            Column(tr("Valves, flanges and supports"), width=1),
            lambda each: fitting_name(each.name, bare=False),
        ),
        (Column(tr("Covered")), lambda each: tr("yes") if each.covered else tr("no")),
        (Column(tr("Measured")), lambda each: tr("yes") if each.measured else tr("no")),
        units.field(tr("Heat loss"), u.POWER, "heat_loss_w"),
    ]
    if zone.fittings:
        yield tabulate(zone.fittings, fields)
