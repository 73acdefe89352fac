"""Steam leaks and fittings, which a comparison takes from the inspections' lists."""

from collections.abc import Iterator
from typing import Any

from thermo_pipeline.report import document as d
from thermo_pipeline.report import units as u
from thermo_pipeline.report.content.common import text_field
from thermo_pipeline.report.words import short
from thermo_pipeline.results.comparison import Comparison, FittingChange, LeakChange

LEAK_STATES = {"old": "No longer listed", "new": "New", "both": "Still leaking"}


def state(entry: LeakChange | FittingChange) -> str:
    """What became of it, in a few words."""
    if isinstance(entry, LeakChange):
        if entry.verdict == "not_verified":
            return f"{LEAK_STATES[entry.listed_in]}; not counted"
        return "Sealed" if entry.listed_in == "old" else LEAK_STATES[entry.listed_in]
    if entry.verdict == "not_verified":
        return "Not counted"
    if more := entry.new_covered - entry.old_covered:
        return f"{abs(more):,} {'covered' if more > 0 else 'uncovered'}"
    if entry.measured:
        return {"saving": "Loses less", "decay": "Loses more"}.get(entry.verdict, "Within uncertainty")
    return "Unchanged"


def label(entry: LeakChange | FittingChange) -> str:
    """Its name, apart from any zone's."""
    return f"Leak: {entry.name}" if isinstance(entry, LeakChange) else f"{entry.zone}: {entry.name}"


def changed(comparison: Comparison) -> list[LeakChange | FittingChange]:
    """The entries that move the total."""
    entries: list[LeakChange | FittingChange] = [*comparison.leaks, *comparison.fittings]
    return [each for each in entries if each.saving_w]


def blocks(comparison: Comparison, units: u.Units) -> Iterator[d.Block]:
    """A table of the leaks, and one of the fittings."""
    savings: list[d.Field[Any]] = [
        (d.Column("State", width=1), state),
        units.field("Saving", u.POWER, "saving_w", "saving_interval_w"),
        units.field("Money", u.YEARLY_MONEY, "saving_per_year", "saving_interval_per_year"),
    ]
    if comparison.leaks:
        flows = (
            units.field(f"{day} flow", u.FLOW, f"{day.lower()}_steam_kg_per_h") for day in ("Old", "New")
        )
        note = (
            "A leak that is no longer listed is taken as sealed. A negative saving is a new or a larger leak."
        )
        yield d.tabulate(comparison.leaks, [text_field("Leak", "name", 1.5), *savings, *flows], note=note)
    if comparison.fittings:
        fields: list[d.Field[Any]] = [
            (d.Column("Fittings", width=1.5), lambda each: d.Cell(short(each.name), short(each.zone))),
            *savings,
            (d.Column("Basis", width=0.8), lambda each: "Measured" if each.measured else "Typical values"),
            units.field("Before", u.POWER, "before_w"),
            units.field("After", u.POWER, "after_w"),
        ]
        note = (
            "In the new inspection’s conditions. Unless a fitting was measured, its cover is taken to work."
        )
        yield d.tabulate(comparison.fittings, fields, note=note)
