"""A section for each zone: its figures, pictures, findings, settings and warnings."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Any

from thermo_pipeline.report import units as u
from thermo_pipeline.report.content import views
from thermo_pipeline.report.content.common import flag_lines, loss_figures, text_field, warning_text
from thermo_pipeline.report.content.uncertainty import input_name
from thermo_pipeline.report.document import (
    Block,
    Callout,
    Cell,
    Column,
    Facts,
    Field,
    Heading,
    KeyFigures,
    Paragraph,
    Section,
    tabulate,
)
from thermo_pipeline.report.words import counted, short, spoken
from thermo_pipeline.results.actions import Flag
from thermo_pipeline.results.inspection import Result
from thermo_pipeline.results.records import Level, ResultWarning
from thermo_pipeline.results.zones import BridgeResult, FittingResult, ZoneResult

_MOST_ZONES = 120
_MOST_BRIDGES = 40
_MOST_WARNINGS = 12
_CAUSES = {
    "operational": "insulation damaged or displaced in service",
    "structural": "a hatch, support or other part of the design",
    "assembly": "a joint or gap left when the insulation was fitted",
}


def detailed(result: Result) -> list[int]:
    """The places of the zones that get a section: those with views first, then those that lose most."""
    zones = result.zones
    order = sorted(range(len(zones)), key=lambda i: (not zones[i].views, -abs(zones[i].heat_loss_w or 0.0)))
    return sorted(order[:_MOST_ZONES])


def anchor(index: int) -> str:
    """Where the section of ``zones[index]`` is linked to."""
    return f"zone-{index + 1}"


def section(result: Result, units: u.Units, indices: Sequence[int]) -> Section:
    """The sections of the zones at these places."""
    warnings: dict[str | None, list[ResultWarning]] = defaultdict(list)
    flags: dict[str, list[Flag]] = defaultdict(list)
    for warning in result.warnings:
        warnings[warning.zone].append(warning)
    for flag in result.flags:
        flags[flag.zone].append(flag)
    room = views.allowance([result.zones[index] for index in indices])
    parts = []
    for index in indices:
        zone = result.zones[index]
        blocks: list[Block] = [
            *_figures(zone, units),
            *([Callout("note", "Inspector's notes", [zone.notes.strip()])] if zone.notes else []),
            *_cautions(flags[zone.name], warnings[zone.name], units),
            *views.blocks(result, index, room, units),
            *_bridges(zone, units),
            *_fittings(zone, units),
            *_settings(zone, units),
            *(
                Paragraph(text, small=True)
                for text in _texts(warnings[zone.name], ("assumption", "note"), units)
            ),
        ]
        parts.append(Section(short(zone.name), blocks, anchor=anchor(index)))
    return Section("The zones in detail", list(_introduction(result, len(indices))), parts)


def _introduction(result: Result, shown: int) -> Iterator[Block]:
    if shown < len(result.zones):
        yield Paragraph(
            f"Of {len(result.zones):,} zones, {shown} have a section here: those with images first, then those "
            "that lose most. The CSV files and the workbook hold every zone, bridge and action."
        )
    if any(zone.views for zone in result.zones):
        yield Paragraph(
            "A dashed white line bounds what was measured, unless that is the whole frame. Light blue lines outline "
            "the numbered bridges. The views of a zone share one colour scale; what lies beyond it takes the colour "
            "of its end."
        )


def _figures(zone: ZoneResult, units: u.Units) -> Iterator[Block]:
    if not zone.measured:
        yield Callout("alert", "Not measured", ["The loss of this zone is not known, and is in no total."])
        return
    figures = loss_figures(zone, zone.lower_bound, units)
    yield KeyFigures([each for each in figures.figures if each.unit])
    basis = counted(len(zone.views), "view") if zone.views else "A temperature reading"
    sampled = any(view.bridge is None for view in zone.views)
    if zone.views and not sampled:
        basis = f"A reading; {basis} of bridges"
    temperature = units.text(u.TEMPERATURE, zone.mean_temperature_c)
    if zone.min_temperature_c != zone.max_temperature_c:
        temperature += (
            f" mean, {units.number(u.TEMPERATURE, zone.min_temperature_c)} to "
            f"{units.text(u.TEMPERATURE, zone.max_temperature_c)}"
        )
    flux = units.text(u.FLUX, zone.heat_flux_w_m2)
    if zone.bridge_excess_w and zone.without_bridges:
        flux += f"; {units.number(u.FLUX, zone.without_bridges.heat_flux_w_m2)} without bridges"
    excess = units.text(u.POWER, zone.bridge_excess_w or None, zone.bridge_excess_interval_w)
    yield Facts(
        [
            ("Area", units.text(u.AREA, zone.area_m2)),
            ("Measured from", basis),
            ("Share seen", units.text(u.SHARE, zone.seen_share) or "Not known" * sampled),
            ("Temperature", temperature),
            ("Flux density", flux),
            ("By convection", units.text(u.ROUGH_POWER, zone.convection_w)),
            ("By radiation", units.text(u.ROUGH_POWER, zone.radiation_w)),
            ("Through fittings", units.text(u.ROUGH_POWER, zone.fittings_loss_w or None)),
            ("Excess of bridges", excess),
            ("Of it, outside the views", units.text(u.ROUGH_POWER, zone.unseen_excess_w or None)),
            ("Largest uncertainty", zone.dominant_uncertainty and input_name(zone.dominant_uncertainty)),
        ]
    )
    if diagnosis := " ".join(_diagnosis(zone, units)):
        yield Paragraph(diagnosis)


def _diagnosis(zone: ZoneResult, units: u.Units) -> Iterator[str]:
    found = zone.insulation
    if found is None:
        return
    yield f"The process is at {units.text(u.TEMPERATURE, found.process_temperature_c)}."
    if zone.build == "lined":
        yield "The shell is lined inside, and is meant to shed this heat."
        return
    if not found.design_thickness_m:
        if found.efficiency is not None:
            yield f"The surface passes {units.text(u.SHARE, 1 - found.efficiency)} of what bare metal would."
        return
    if found.description and (surface := units.text(u.TEMPERATURE, found.design_surface_temperature_c)):
        yield f"As designed, with {units.message(short(found.description, 200))}, the surface would be at {surface}."
    if thickness := units.text(u.THICKNESS, found.equivalent_thickness_m):
        yield f"The insulation now acts like {thickness}."
    if efficiency := units.text(u.EFFICIENCY, found.efficiency):
        designed = units.text(u.EFFICIENCY, found.design_efficiency)
        yield f"Its efficiency is {efficiency}" + (f", against {designed} as designed." if designed else ".")


def _cautions(flags: Sequence[Flag], warnings: Sequence[ResultWarning], units: u.Units) -> Iterator[Block]:
    if skipped := _texts(warnings, ("skipped",), units):
        yield Callout("alert", "Input was skipped", skipped)
    if lines := [*flag_lines(flags, units, most=5, with_zone=False), *_texts(warnings, ("caution",), units)]:
        yield Callout("caution", "Take note", lines)


def _texts(warnings: Sequence[ResultWarning], levels: Sequence[Level], units: u.Units) -> list[str]:
    texts = [warning_text(each, units) for each in warnings if each.level in levels]
    if (more := len(texts) - _MOST_WARNINGS) > 0:
        texts[_MOST_WARNINGS:] = [f"And {more:,} more, in the workbook and results.json."]
    return texts


def _bridges(zone: ZoneResult, units: u.Units) -> Iterator[Block]:
    if zone.views and not zone.inputs.detection:
        yield Paragraph("This zone was not searched for bridges beyond any that the inspector listed.")
    if not zone.bridges:
        return
    cold = zone.cold_bridges

    def name(bridge: BridgeResult) -> Cell:
        origin = "not measured" if bridge.heat_loss_w is None else bridge.origin
        where = f"{spoken(origin)}{', ' + short(bridge.image, 60) if bridge.image else ''}"
        return Cell(short(bridge.name), f"{where}. {bridge.notes}" if bridge.notes else where)

    def category(bridge: BridgeResult) -> Cell | None:
        return (
            Cell(short(bridge.category, 16), "suggested" * bridge.category_suggested)
            if bridge.category
            else None
        )

    fields: list[Field[Any]] = [
        units.field("No.", u.COUNT, "number"),
        (Column("Bridge", width=1), name),
        (Column("Category"), category),
        units.field("Own size", u.AREA, "seen_area_m2"),
        units.field("Stands for", u.AREA, "area_m2"),
        units.field("Mean", u.TEMPERATURE, "mean_temperature_c"),
        units.field(
            *(
                ("Lowest", u.TEMPERATURE, "min_temperature_c")
                if cold
                else ("Highest", u.TEMPERATURE, "max_temperature_c")
            )
        ),
        units.field("Loss", u.SMALL_POWER, "heat_loss_w"),
        units.field("Excess", u.SMALL_POWER, "excess_w", "excess_interval_w"),
        units.field("Its cost", u.YEARLY_MONEY, "excess_cost_per_year"),
    ]
    used = {bridge.category for bridge in zone.bridges}
    notes = [f"{spoken(key)}: {cause}." for key, cause in _CAUSES.items() if key in used]
    if any(abs(bridge.excess_w or 0) > abs(bridge.heat_loss_w or 0) for bridge in zone.bridges):
        notes.append(
            "The excess includes the fringe outside the outline, so it can be more than the loss within."
        )
    if any(bridge.own_excess_w != bridge.excess_w for bridge in zone.bridges):
        notes.append(
            "A bridge's loss is its share of the views applied to the whole zone. A repair saves only its own."
        )
    if any(bridge.category_suggested for bridge in zone.bridges):
        notes.append("A suggested category comes from the shape alone; confirm it on site.")
    yield Heading("Thermal bridges")
    yield tabulate(zone.bridges, fields, most=_MOST_BRIDGES, note=" ".join(notes))


def _fittings(zone: ZoneResult, units: u.Units) -> Iterator[Block]:
    def state(fitting: FittingResult) -> str:
        return ("covered" if fitting.covered else "bare") + (
            ", measured" if fitting.measured else ", estimated"
        )

    if zone.fittings:
        fields: list[Field[Any]] = [
            text_field("Fitting", "name"),
            (Column("State", width=1), state),
            units.field("Count", u.COUNT, "count"),
            units.field("As bare pipe", u.LENGTH, "equivalent_length_m"),
            units.field("Loss", u.SMALL_POWER, "heat_loss_w"),
        ]
        yield Heading("Valves, flanges and supports")
        yield tabulate(zone.fittings, fields)


def _settings(zone: ZoneResult, units: u.Units) -> Iterator[Block]:
    if not zone.measured:
        return
    used = zone.inputs
    own = [view.settings for view in zone.views if view.bridge is None and view.settings.corrected]

    def spread(quantity: u.Quantity, key: str, stated: float | None) -> str:
        values = sorted(getattr(each, key) for each in own if getattr(each, key) is not None)
        if not values:
            return units.text(quantity, stated)
        low, high = units.number(quantity, values[0]), units.number(quantity, values[-1])
        return f"{low} to " * (low != high) + units.text(quantity, values[-1])

    fixed = None if isinstance(used.convection, str) else units.text(u.COEFFICIENT, used.convection)
    differs = used.radiating_emissivity != used.emissivity
    yield Heading("Settings used")
    yield Facts(
        [
            ("Shape", spoken(used.shape)),
            ("Emissivity", spread(u.RATIO, "emissivity", used.emissivity)),
            ("Radiating emissivity", units.text(u.RATIO, used.radiating_emissivity) * differs),
            ("Reflected", spread(u.TEMPERATURE, "reflected_temperature_c", None)),
            ("Camera distance", spread(u.LENGTH, "distance_m", None) * any(each.distance_m for each in own)),
            ("Air", units.text(u.TEMPERATURE, used.air_temperature_c)),
            ("Surroundings", units.text(u.TEMPERATURE, used.surroundings_temperature_c)),
            ("Wind", units.text(u.SPEED, used.wind_speed_m_s) if used.wind_speed_m_s else "Still air"),
            ("Convection", fixed or f"{spoken(str(used.convection))} model"),
            ("Convection length", units.text(u.LENGTH, used.free_length_m)),
        ]
    )
