"""A zone's views: which of them the report has room to show, their pictures, and the list of the rest."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, zip_longest
from typing import Any

from thermo_pipeline.report import units as u
from thermo_pipeline.report.document import Block, Cell, Column, Field, Figures, Heading, Paragraph, tabulate
from thermo_pipeline.report.graphics.thermograms import shared_scale, view_figures
from thermo_pipeline.report.words import counted, short
from thermo_pipeline.results.inspection import Picture, Result
from thermo_pipeline.results.zones import ViewResult, ZoneResult

_PICTURES = 75
_PICTURES_IN_A_ZONE = 12
_PICTURE_BYTES = 14_000_000
_BYTES_IN_A_VIEW = 900_000
_MOST_LISTED = 1000


@dataclass(frozen=True)
class Allowance:
    """How many views each zone may show, and how large each may be."""

    views: int
    bytes_each: int


def allowance(zones: Sequence[ZoneResult]) -> Allowance:
    """The report's room for pictures, shared evenly. Every zone gets at least one."""

    def shown(each: int) -> int:
        return sum(min(len(zone.views), each) for zone in zones)

    views = next((each for each in range(_PICTURES_IN_A_ZONE, 1, -1) if shown(each) <= _PICTURES), 1)
    return Allowance(views, min(_PICTURE_BYTES // max(shown(views), 1), _BYTES_IN_A_VIEW))


def telling(zone: ZoneResult, most: int) -> list[int]:
    """The places of the views to show: that of the worst bridge, the highest flux, a typical one, and so on."""
    views = zone.views
    by_flux = sorted(range(len(views)), key=lambda index: -abs(views[index].heat_flux_w_m2))
    holder = {number: index for index in reversed(by_flux) for number in views[index].bridges}
    worst = sorted(zone.bridges, key=lambda bridge: -abs(bridge.excess_w or 0.0))
    by_bridge = list(dict.fromkeys(holder[bridge.number] for bridge in worst if bridge.number in holder))
    spread = [*by_flux[:1], *by_flux[len(views) // 2 :][:1]]
    rest = chain.from_iterable(zip_longest(by_bridge[1:], by_flux[-1:]))
    order = dict.fromkeys(each for each in (*by_bridge[:1], *spread, *rest, *by_flux) if each is not None)
    return sorted(list(order)[:most])


def blocks(result: Result, index: int, room: Allowance, units: u.Units) -> Iterator[Block]:
    """The pictures of ``result.zones[index]`` on one scale, and a table of its other views."""
    zone = result.zones[index]
    pictures = {place: each for place in telling(zone, room.views) if (each := result.picture(index, place))}
    scale = shared_scale(list(pictures.values()), units)
    for place, picture in pictures.items():
        view = zone.views[place]
        figures = view_figures(picture, _name(view), scale, units, room.bytes_each)
        title = _name(view) + (f", for {short(view.bridge, 50)}" if view.bridge else "")
        yield Figures(figures, title, _caption(view, picture, units))
    others = [view for place, view in enumerate(zone.views) if place not in pictures]
    if not others:
        return
    yield Heading("Other views" if pictures else "Views")
    if pictures:
        yield Paragraph(f"The figures rest on all {counted(len(zone.views), 'view')}, pictured or not.")
    fields: list[Field[Any]] = [
        (Column("Image", width=1), lambda view: Cell(_name(view), view.notes or "")),
        units.field("Mean", u.TEMPERATURE, "mean_temperature_c"),
        units.field("Lowest", u.TEMPERATURE, "min_temperature_c"),
        units.field("Highest", u.TEMPERATURE, "max_temperature_c"),
        units.field("Flux", u.FLUX, "heat_flux_w_m2"),
        (Column("Bridges"), lambda view: units.cell(u.COUNT, len(view.bridges))),
    ]
    yield tabulate(others, fields, most=_MOST_LISTED)


def _name(view: ViewResult) -> str:
    return short(view.image) + (f", frame {view.frame}" if view.frame else "")


def _caption(view: ViewResult, picture: Picture, units: u.Units) -> str:
    used = view.settings
    sentences = [
        f"Mean {units.text(u.TEMPERATURE, view.mean_temperature_c)}, from "
        f"{units.number(u.TEMPERATURE, view.min_temperature_c)} to "
        f"{units.text(u.TEMPERATURE, view.max_temperature_c)}; {units.text(u.FLUX, view.heat_flux_w_m2)}."
    ]
    if used.corrected:
        window = f", window {used.window_transmission:.2f}" if (used.window_transmission or 1) < 1 else ""
        sentences.append(
            f"Emissivity {units.text(u.RATIO, used.emissivity)}, "
            f"reflected {units.text(u.TEMPERATURE, used.reflected_temperature_c)}{window}."
        )
    else:
        sentences.append("Temperatures as exported, not corrected again.")
    if view.seen_area_m2:
        sentences.append(f"Shows {units.text(u.AREA, view.seen_area_m2)}.")
    if picture.left_out is not None and picture.left_out.any():
        share = picture.left_out.sum() / (picture.left_out | picture.region).sum()
        sentences.append(f"The hatched {units.text(u.SHARE, share)} is not the surface, and was left out.")
    rings = [
        f"{', '.join(units.number(u.TEMPERATURE, picture.temperature_c[int(y), int(x)]) for x, y in points)} "
        f"{units.unit(u.TEMPERATURE).symbol} in bridge {number}"
        for number, points in picture.peaks.items()
        if points
    ]
    if rings:
        sentences.append(
            f"Rings mark the {'coldest' if picture.cold else 'hottest'} points: {'; '.join(rings)}."
        )
    if view.saturated_pixels:
        sentences.append(
            f"{counted(view.saturated_pixels, 'pixel')} saturated: the surface is hotter than shown."
        )
    if unusable := view.no_solution_pixels + view.junk_pixels:
        sentences.append(f"{counted(unusable, 'pixel')} with no measurement, in grey.")
    return " ".join([*sentences, view.notes or ""]).strip()
