"""Figures and phrases that several parts of the report share."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from thermo_pipeline.report import units as u
from thermo_pipeline.report.document import Column, Field, KeyFigure, KeyFigures
from thermo_pipeline.report.words import listed, short
from thermo_pipeline.results.actions import Flag
from thermo_pipeline.results.records import Figures, ResultWarning

AT_LEAST = "≥\xa0"
HAZARDS = {
    "touch": "Too hot to touch",
    "dew_point": "Below the dew point",
    "mould": "Cold enough for mould",
    "temperature_factor": "Below the least temperature factor",
}


def text_field(title: str, key: str, width: float = 1) -> Field[Any]:
    """A column of names for `tabulate`, from each item's attribute `key`."""
    return Column(title, width=width), lambda item: short(text) if (text := getattr(item, key)) else None


def loss_figures(figures: Figures, lower_bound: bool, units: u.Units, mixed: bool = False) -> KeyFigures:
    """Heat, energy, cost and CO₂ with their ranges. A gain is named as one, and shown without its sign."""
    gains = (figures.heat_loss_w or 0) < 0
    heat = "Heat gain" if gains else "Heat loss"
    rows = (
        ("Lost and gained" if mixed else heat, u.POWER, figures.heat_loss_w, figures.heat_loss_interval_w),
        ("Energy", u.ENERGY, figures.energy_gj_per_year, figures.energy_interval_gj_per_year),
        ("Cost", u.YEARLY_MONEY, figures.cost_per_year, figures.cost_interval_per_year),
        ("CO₂", u.YEARLY_MASS, figures.co2_t_per_year, figures.co2_interval_t_per_year),
    )
    shown = []
    for label, quantity, value, interval in rows:
        if value is None:
            shown.append(KeyFigure(label, "–", note="not known"))
        elif value < 0:
            turned = interval and (-interval[1], -interval[0])
            shown.append(units.key_figure(label, quantity, -value, turned))
        else:
            shown.append(units.key_figure(label, quantity, value, interval, AT_LEAST * lower_bound))
    return KeyFigures(shown)


def flag_lines(flags: Sequence[Flag], units: u.Units, most: int, with_zone: bool) -> Iterator[str]:
    """For each hazard, the surfaces that are furthest beyond their limits, with their temperatures."""
    for kind, hazard in HAZARDS.items():
        some = worst_first(flag for flag in flags if flag.kind == kind)
        names = []
        for flag in some[:most]:
            place = ", ".join(short(name, 40) for name in (flag.zone * with_zone, flag.target) if name)
            names.append(f"{place or 'the surface itself'} ({units.text(u.TEMPERATURE, flag.temperature_c)})")
        if len(some) > most:
            names.append(f"and {len(some) - most:,} more")
        if names:
            yield f"{hazard}: {'; '.join(names)}."


def worst_first(flags: Iterable[Flag]) -> list[Flag]:
    """The flags by how far they are beyond their limits."""
    return sorted(flags, key=lambda flag: -abs(flag.temperature_c - flag.limit_c))


def warning_text(warning: ResultWarning, units: u.Units) -> str:
    """The message, and the images that it concerns unless it names them."""
    images = [name for name in warning.images if name not in warning.message]
    return units.message(warning.message) + (f" ({listed(images)})" if images else "")
