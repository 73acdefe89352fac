"""Where the heat goes: the zones side by side, their insulation, and the steam leaks."""

from collections.abc import Collection, Iterator, Sequence
from typing import Any

from thermo_pipeline.report import units as u
from thermo_pipeline.report.content.common import AT_LEAST, text_field
from thermo_pipeline.report.content.year import by_month, envelopes
from thermo_pipeline.report.content.zones import anchor
from thermo_pipeline.report.document import (
    Block,
    Cell,
    Column,
    Field,
    Figure,
    Figures,
    Heading,
    Paragraph,
    Section,
    Table,
    tabulate,
)
from thermo_pipeline.report.graphics.charts import bar_chart
from thermo_pipeline.report.language import tr, trn
from thermo_pipeline.report.words import short
from thermo_pipeline.results.actions import LeakResult
from thermo_pipeline.results.inspection import Result, Totals
from thermo_pipeline.results.zones import ZoneResult

_MOST_BARS = 12
_MOST_IN_ORDER = 150


def zones_section(result: Result, units: u.Units, detailed: Collection[int]) -> Section:
    """The charts and the table of all zones. Those in `detailed` link to their own sections."""
    blocks: list[Block] = []
    if measured := [zone for zone in result.zones if zone.measured]:
        blocks += [
            *_bridges(result, units),
            Figures([_loss_chart(measured, units), _flux_chart(measured, units)]),
        ]
    if result.zones:
        blocks += [
            _zone_table(result, units, detailed),
            *_insulation(result, units),
            *envelopes(result, units),
            *by_month(result, units),
        ]
    return Section(tr("Heat loss by zone"), blocks)


def leaks_section(result: Result, units: u.Units) -> Section:
    """The steam leaks, which are summed apart from the zones."""

    def name(leak: Any) -> Cell:
        return Cell(short(leak.name), leak.notes or "") if isinstance(leak, LeakResult) else Cell(tr("Total"))

    def loss(leak: Any) -> Cell | None:
        return units.cell(u.POWER, leak.heat_loss_w, getattr(leak, "heat_loss_interval_w", None))

    fields: list[Field[Any]] = [
        (Column(tr("Leak"), width=1), name),
        units.field(tr("Steam"), u.FLOW, "steam_kg_per_h"),
        units.field(tr("Steam"), u.YEARLY_MASS, "steam_t_per_year"),
        (units.column(tr("Heat loss"), u.POWER), loss),
        *_yearly_fields(units),
    ]
    blocks: list[Block] = [
        tabulate(result.leaks, fields, total=result.leak_totals if len(result.leaks) > 1 else None),
    ]
    return Section(tr("Steam leaks"), blocks if result.leaks else ())


def _yearly_fields(units: u.Units, cost_range: str | None = None) -> list[Field[Any]]:
    return [
        units.field(tr("Energy"), u.ENERGY, "energy_gj_per_year"),
        units.field(tr("Cost"), u.YEARLY_MONEY, "cost_per_year", cost_range),
        units.field("CO₂", u.YEARLY_MASS, "co2_t_per_year"),
    ]


def _bridges(result: Result, units: u.Units) -> Iterator[Block]:
    totals = result.totals
    if not (totals.bridge_loss_w and totals.heat_loss_w) or totals.heat_gain_w:
        return
    excess = totals.bridge_excess_w or 0.0
    yield Paragraph(
        tr(
            "Thermal bridges cover {area} of {whole}. They lose {excess} more than sound surface would, which is "
            "{share} of the whole loss.",
            area=units.text(u.AREA, totals.bridge_area_m2),
            whole=units.text(u.AREA, totals.area_m2),
            excess=units.text(u.POWER, excess, totals.bridge_excess_interval_w),
            share=units.text(u.SHARE, excess / totals.heat_loss_w),
        )
    )


def _largest(zones: Sequence[ZoneResult], key: str, most: int) -> tuple[list[ZoneResult], list[str], str]:
    """The zones that a chart has room for, their labels, and a sentence if some are left out."""
    shown = sorted(zones, key=lambda zone: -abs(getattr(zone, key)))[:most]
    names = [
        tr("{zone} (gain)", zone=short(zone.name, 32)) if getattr(zone, key) < 0 else zone.name
        for zone in shown
    ]
    some = trn(
        "The highest {shown} of {n} zone.", "The highest {shown} of {n} zones.", len(zones), shown=len(shown)
    )
    return shown, names, f"{some} " * (len(zones) > len(shown))


def _loss_chart(zones: Sequence[ZoneResult], units: u.Units) -> Figure:
    """The measured zones that lose most, each split into sound surface, bridges and fittings."""
    shown, names, caption = _largest(zones, "heat_loss_w", _MOST_BARS)
    whole, bridges, fittings = (
        [units.convert(u.POWER, abs(getattr(zone, key) or 0.0)) for zone in shown]
        for key in ("heat_loss_w", "bridge_loss_w", "fittings_loss_w")
    )
    rest = [max(a - b - c, 0.0) for a, b, c in zip(whole, bridges, fittings, strict=True)]
    is_bare = [zone.build == "bare" for zone in shown]
    sound, bare = (
        [loss * (each == wanted) for loss, each in zip(rest, is_bare, strict=True)]
        for wanted in (False, True)
    )
    ends = [
        AT_LEAST * zone.lower_bound
        + units.number(u.POWER, abs(zone.heat_loss_w or 0.0), zone.heat_loss_interval_w)
        for zone in shown
    ]
    caption += tr("Only part of what leaves through bridges can be saved.") * any(bridges)
    series = {
        tr("Sound surface"): sound,
        tr("Thermal bridges"): bridges,
        tr("Fittings"): fittings,
        tr("Bare"): bare,
    }
    return bar_chart(tr("Heat loss"), names, series, units.symbol(u.POWER), ends=ends, caption=caption)


def _flux_chart(zones: Sequence[ZoneResult], units: u.Units) -> Figure:
    shown, names, caption = _largest(zones, "heat_flux_w_m2", _MOST_BARS)
    flux = [abs(zone.heat_flux_w_m2 or 0.0) for zone in shown]
    sound = [abs((zone.without_bridges or zone).heat_flux_w_m2 or 0.0) for zone in shown]
    series = {
        tr("Without bridges"): [units.convert(u.FLUX, min(pair)) for pair in zip(flux, sound, strict=True)],
        tr("Excess of bridges"): [
            units.convert(u.FLUX, max(a - b, 0.0)) for a, b in zip(flux, sound, strict=True)
        ],
    }
    ends = [units.number(u.FLUX, each) for each in flux]
    return bar_chart(tr("Heat flux"), names, series, units.symbol(u.FLUX), ends=ends, caption=caption)


def _zone_table(result: Result, units: u.Units, detailed: Collection[int]) -> Table:
    places = {id(zone): index for index, zone in enumerate(result.zones)}

    def name(zone: Any) -> Cell:
        if isinstance(zone, Totals):
            return Cell(tr("Total"))
        index = places[id(zone)]
        link = anchor(index) if index in detailed else None
        return Cell(f"{index + 1} · {short(zone.name)}", link=link)

    def loss(zone: Any) -> Cell | str:
        cell = units.cell(u.POWER, zone.heat_loss_w, zone.heat_loss_interval_w, AT_LEAST * zone.lower_bound)
        return cell or tr("not measured")

    def excess(zone: Any) -> Cell | None:
        if zone.bridge_excess_w:
            return units.cell(u.POWER, zone.bridge_excess_w, zone.bridge_excess_interval_w)
        searched = getattr(zone, "views", ()) and not zone.bridges
        return Cell(tr("none"), value=0.0) if searched else None

    def mean(zone: Any) -> Cell | str | None:
        return "" if isinstance(zone, Totals) else units.cell(u.TEMPERATURE, zone.mean_temperature_c)

    fields: list[Field[Any]] = [
        (Column(tr("Zone"), width=1), name),
        (units.column(tr("Heat loss"), u.POWER), loss),
        (units.column(tr("Excess of bridges"), u.POWER), excess),
        *_yearly_fields(units, "cost_interval_per_year"),
        units.field(tr("Area"), u.AREA, "area_m2"),
        (units.column(tr("Surface"), u.TEMPERATURE), mean),
    ]
    notes = {
        tr("A negative loss is heat that a cold zone gains."): result.totals.heat_gain_w,
        tr("The total adds gains to losses, as both cost energy."): result.totals.mixed,
        tr("≥ marks a lower bound: the camera was saturated."): result.totals.lower_bound,
        tr("The loss includes valves, flanges and supports."): result.totals.fittings_loss_w,
    }
    note = " ".join(text for text, applies in notes.items() if applies)
    total = result.totals.as_shown() if result.totals.zones_measured else None
    zones: list[Any] = list(result.zones)
    if len(zones) > _MOST_IN_ORDER:  # A table this long may be cut short, so what matters comes first.
        zones.sort(key=lambda zone: (zone.measured, -abs(zone.heat_loss_w or 0.0)))
        note = " ".join((tr("The largest losses come first."), note))
    return tabulate(zones, fields, total=total, note=note)


def _insulation(result: Result, units: u.Units) -> Iterator[Block]:
    zones = [zone for zone in result.zones if zone.insulation and zone.build not in ("bare", "lined")]
    if not zones:
        return

    def measured(zone: Any) -> Cell | None:
        surface_w = zone.convection_w + zone.radiation_w
        return units.cell(u.ROUGH_POWER, surface_w, prefix=AT_LEAST * zone.lower_bound)

    fields: list[Field[Any]] = [
        text_field(tr("Zone"), "name"),
        units.field(tr("Process"), u.TEMPERATURE, "insulation.process_temperature_c"),
        units.field(tr("Loss as designed"), u.ROUGH_POWER, "insulation.design_loss_w"),
        (units.column(tr("Loss as measured"), u.POWER), measured),
        units.field(tr("Efficiency"), u.EFFICIENCY, "insulation.efficiency"),
        units.field(tr("Thickness"), u.THICKNESS, "insulation.design_thickness_m"),
        units.field(tr("Acts like"), u.THICKNESS, "insulation.equivalent_thickness_m"),
        units.field(tr("As steam"), u.LARGE_FLOW, "insulation.steam_t_per_h"),
    ]
    yield Heading(tr("Condition of the insulation"))
    yield tabulate(
        zones,
        fields,
        most=500,
        note=tr(
            "Efficiency is the share of the bare loss that the insulation prevents. “Acts like” is the thickness "
            "of the stated insulation that would lose as much as was measured. Fittings count only in the steam."
        ),
    )
