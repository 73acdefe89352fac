"""The short table at the end of a comparison."""

from rich import box
from rich.table import Table
from rich.text import Text

from thermo_pipeline.cli.inputs import count, printable, say
from thermo_pipeline.cli.summary import print_table, show_warnings
from thermo_pipeline.report import units as u
from thermo_pipeline.report.content.comparison import OVERALL, VERDICTS, comparison_shortfall, lists, trends
from thermo_pipeline.results.comparison import Change, Comparison, FittingChange, LeakChange

_MOST_ZONES = 25
_MOST_LINES = 8


def show_comparison(comparison: Comparison) -> None:
    """The zones, the totals, and what the reader must know before trusting them."""
    units = u.Units("si", comparison.currency)
    if comparison.zones:
        _show_zones(comparison, units)
    for label, total in (("Verified saving", comparison.savings), ("Decay", comparison.decay)):
        if total:
            say(f"{label} in {count(total.zones, 'zone')}: {_amounts(total, units)}", bold=True)
    if not (comparison.savings or comparison.decay):
        say("No saving and no decay is verified in any zone.", bold=True)
    entries: list[LeakChange | FittingChange] = [*comparison.leaks]
    entries += [each for each in comparison.fittings if each.saving_w != 0]
    for each in entries[:_MOST_LINES]:
        way = "saves" if (each.saving_w or 0.0) > 0 else "adds"
        say(
            f"{lists.label(each)}: {lists.state(each).lower()}"
            + f", {way} {_amounts(each, units)}" * bool(each.saving_w)
        )
    if comparison.overall and lists.changed(comparison):
        way = "saved" if (comparison.overall.saving_w or 0.0) > 0 else "added"
        outcome = f"{_amounts(comparison.overall, units)} {way}; {OVERALL[comparison.overall.verdict]}"
        say(f"In all, with leaks and fittings as listed: {outcome}", bold=True)
    for line in trends.trend_lines(comparison):
        say(line)
    show_warnings(comparison.warnings[:_MOST_LINES])
    for noun, all_of_them in (("further listed item", entries), ("further warning", comparison.warnings)):
        if others := len(all_of_them[_MOST_LINES:]):
            say(f"See the comparison for {count(others, noun)}.")
    if missing := comparison_shortfall(comparison):
        say(f"{missing}.", colour="red", bold=True)


def _amounts(change: Change, units: u.Units) -> str:
    figures = (
        (u.POWER, change.saving_w, change.saving_interval_w),
        (u.YEARLY_MONEY, change.saving_per_year, change.saving_interval_per_year),
    )
    amounts = (
        f"{units.number(kind, abs(value), interval)} {units.symbol(kind)}"
        for kind, value, interval in figures
        if value is not None
    )
    return _plain(", ".join(amounts))


def _show_zones(comparison: Comparison, units: u.Units) -> None:
    table = Table(box=box.SIMPLE_HEAD, pad_edge=False, collapse_padding=True)
    table.add_column("Zone", overflow="fold")
    for heading in ("Before", "After", "Saving", "95 % range"):
        table.add_column(f"{heading}\nkW", justify="right", no_wrap=True)
    table.add_column("Verdict", no_wrap=True)
    for zone in comparison.zones[:_MOST_ZONES]:
        table.add_row(Text(printable(zone.name)), *_cells(zone, units))
    if others := len(comparison.zones[_MOST_ZONES:]):
        table.add_row(f"and {others:,} more")
    if comparison.net:
        table.add_row(
            f"Net of {count(comparison.net.zones, 'zone')}", *_cells(comparison.net, units), style="bold"
        )
    print_table(table)


def _cells(change: Change, units: u.Units) -> list[str]:
    cells = (
        units.number(u.POWER, change.before_w),
        units.number(u.POWER, change.after_w),
        units.number(u.POWER, change.saving_w, change.saving_interval_w),
        units.range(u.POWER, change.saving_w, change.saving_interval_w),
    )
    return [*map(_plain, cells), VERDICTS[change.verdict]]


def _plain(text: str) -> str:
    """With signs that any terminal has."""
    return text.replace("−", "-").replace("–", "-").replace("\xa0", " ")
