"""Figures and phrases that several parts of the report share."""

from collections.abc import Callable, Hashable, Iterable
from typing import Any, TypeVar

from thermo_pipeline.report import units as u
from thermo_pipeline.report.content.findings import fitting_name, spot_name
from thermo_pipeline.report.document import UNKNOWN, Cell, Column, Field, KeyFigure, KeyFigures
from thermo_pipeline.report.language import later, tr
from thermo_pipeline.report.words import listed, short
from thermo_pipeline.results.actions import Flag
from thermo_pipeline.results.inspection import Result
from thermo_pipeline.results.records import Figures

_Item = TypeVar("_Item")
AT_LEAST = "≥\xa0"
HAZARDS = {
    "touch": later("Too hot to touch"),
    "dew_point": later("Below the dew point"),
    "mould": later("Cold enough for mould"),
    "temperature_factor": later("Below the least temperature factor"),
}


def text_field(title: str, key: str, width: float = 1) -> Field[Any]:
    """A column of names for `tabulate`, from each item's attribute `key`."""
    return Column(title, width=width), lambda item: short(text) if (text := getattr(item, key)) else None


def loss_figures(figures: Figures, lower_bound: bool, units: u.Units, mixed: bool = False) -> KeyFigures:
    """Heat, energy, cost and CO₂ with their ranges. A gain is named as one, and shown without its sign."""
    heat = (
        tr("Lost and gained")
        if mixed
        else tr("Heat gain")
        if (figures.heat_loss_w or 0) < 0
        else tr("Heat loss")
    )
    rows = (
        (heat, u.POWER, figures.heat_loss_w, figures.heat_loss_interval_w),
        (tr("Energy"), u.ENERGY, figures.energy_gj_per_year, figures.energy_interval_gj_per_year),
        (tr("Cost"), u.YEARLY_MONEY, figures.cost_per_year, figures.cost_interval_per_year),
        ("CO₂", u.YEARLY_MASS, figures.co2_t_per_year, figures.co2_interval_t_per_year),
    )
    shown = []
    for label, quantity, value, interval in rows:
        if value is None:
            shown.append(KeyFigure(label, UNKNOWN, note=tr("not known")))
        elif value < 0:
            turned = interval and (-interval[1], -interval[0])
            shown.append(units.key_figure(label, quantity, -value, turned))
        else:
            shown.append(units.key_figure(label, quantity, value, interval, AT_LEAST * lower_bound))
    return KeyFigures(shown)


def flag_place(flag: Flag, result: Result, place: int, units: u.Units) -> Cell:
    """What is flagged within the zone at this place, under the name that the findings give it."""
    zone = result.zones[place]
    if bridge := next((each for each in zone.bridges if each.name == flag.target), None):
        return Cell(f"{place + 1}-{bridge.number} · {spot_name(bridge, zone, units)}", short(zone.name))
    if flag.target:
        return Cell(fitting_name(flag.target, bare=False), short(zone.name))
    return Cell(f"{place + 1} · {short(zone.name)}", tr("The surface itself"))


def worst_first(flags: Iterable[Flag]) -> list[Flag]:
    """The flags by how far they are beyond their limits."""
    return sorted(flags, key=lambda flag: -abs(flag.temperature_c - flag.limit_c))


def grouped(items: Iterable[_Item], key: Callable[[_Item], Hashable]) -> list[list[_Item]]:
    """Those with the same key together, in the order in which they first come."""
    groups: dict[Hashable, list[_Item]] = {}
    for item in items:
        groups.setdefault(key(item), []).append(item)
    return list(groups.values())


def zone_names(names: Iterable[str], result: Result, most: int = 3) -> str:
    """Some zones by name, or all of them in two words."""
    distinct = list(dict.fromkeys(names))
    return tr("All zones") if len(distinct) == len(result.zones) > 1 else listed(distinct, most)
