"""What to repair first, what was set aside, and the safety flags."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import accumulate
from typing import Any

from thermo_pipeline.report import units as u
from thermo_pipeline.report.content.common import HAZARDS, text_field, worst_first
from thermo_pipeline.report.document import (
    Block,
    Bullets,
    Cell,
    Column,
    Field,
    Figure,
    Figures,
    Heading,
    Paragraph,
    Section,
    paired,
    tabulate,
)
from thermo_pipeline.report.graphics.charts import LONGEST_NAME, bar_chart, line_chart
from thermo_pipeline.report.words import counted, short
from thermo_pipeline.results.actions import Action, Savings
from thermo_pipeline.results.inspection import Result

_MOST_ROWS = 200
_MOST_CURVES = 6
_MOST_MARKS = 30
_LEAST_GAP = 0.018
"""Between numbered points, for each digit, as a share of the page's width."""


_OTHERS = {
    "verify": ("Verify first", "These may pay, but are in no total until the doubt is settled."),
    "rejected": ("Considered, and rejected", ""),
}


def _why(action: Action, units: u.Units) -> Cell:
    return Cell(units.message(action.reason or ""), action.next_step or "")


def section(result: Result, units: u.Units) -> Section:
    """The ranked actions, their returns, the alternatives, and the choice of thickness."""
    blocks: list[Block] = []
    chosen = [action for action in result.actions if action.recommended]
    if chosen and result.savings:
        blocks += _ranking(chosen, result.savings, units)
    for status, (title, note) in _OTHERS.items():
        if others := [action for action in result.actions if action.status == status]:
            why: Field[Any] = (Column("Why, and what next", width=1.3), lambda action: _why(action, units))
            figures = [*saving_fields(units), *payback_fields(units)[:2]]
            fields = [*(figures if status == "verify" else _name_fields(units)), why]
            blocks += [Heading(title), tabulate(others, fields, most=_MOST_ROWS, note=note)]
    return Section("Actions", [*blocks, *_thicknesses(result.actions, units)])


def safety_section(result: Result, units: u.Units) -> Section:
    """Every flag, the furthest beyond its limit first."""
    fields: list[Field[Any]] = [
        text_field("Zone", "zone"),
        (Column("Where", width=1), lambda flag: short(flag.target or "The surface itself")),
        units.field("Surface", u.TEMPERATURE, "temperature_c"),
        units.field("Limit", u.TEMPERATURE, "limit_c"),
        (Column("Hazard", width=0.8), lambda flag: HAZARDS[flag.kind]),
    ]
    note = "The flags compare temperatures with a limit. They do not say whether a surface is within reach."
    table = tabulate(worst_first(result.flags), fields, most=_MOST_ROWS, note=note)
    return Section("Safety flags", [table] if result.flags else ())


def saving_fields(units: u.Units, with_energy: bool = False) -> list[Field[Any]]:
    """An action's rank and name, and what it saves in heat and money."""
    return [
        *_name_fields(units),
        (
            units.column("Heat saved", u.POWER),
            lambda each: units.cell(u.POWER, each.saving_w, each.saving_interval_w) if each.sized else None,
        ),
        *([units.field("Energy", u.ENERGY, "saving_gj_per_year")] if with_energy else []),
        units.field("Saving", u.YEARLY_MONEY, "saving_per_year", "saving_interval_per_year"),
    ]


def payback_fields(units: u.Units) -> list[Field[Any]]:
    """An action's price and payback, or without a price the most that it is worth."""
    return [
        units.field("Investment", u.PRICE, "cost"),
        units.field("Payback", u.YEARS, "simple_payback_years", "payback_interval_years"),
        (
            units.column("Worth paying", u.MONEY),
            lambda action: units.cell(u.MONEY, action.max_worthwhile_cost) if action.cost is None else None,
        ),
    ]


def _name_fields(units: u.Units) -> list[Field[Any]]:
    def name(action: Action) -> Cell:
        words = short(action.name, 110)
        return Cell(
            units.message(words) if action.material else words,
            ", ".join(filter(None, (short(action.zone or "", 60), "not confirmed" * action.unconfirmed))),
        )

    return [units.field("No.", u.COUNT, "rank"), (Column("Action", width=1), name)]


def _ranking(chosen: Sequence[Action], savings: Savings, units: u.Units) -> Iterator[Block]:
    paybacks = sum(action.simple_payback_years is not None for action in chosen)
    order = "by payback" if paybacks else "by what they save, as no payback is known"
    if 0 < paybacks < len(chosen):
        order += "; one with none goes ahead of those that save less"
    yield Paragraph(
        f"The recommended actions are ranked {order}. Together they save "
        f"{units.text(u.POWER, savings.saving_w, savings.saving_interval_w)}."
    )
    _, payback, worth = payback_fields(units)
    fields = [
        *saving_fields(units, with_energy=True),
        units.field("CO₂", u.YEARLY_MASS, "co2_t_per_year"),
        payback,
    ]
    if savings.cost is None:
        yield tabulate(chosen, [*fields, worth], most=_MOST_ROWS, note=_terms(chosen, savings))
    else:
        yield tabulate(chosen, fields, most=_MOST_ROWS)
        yield from _returns(chosen, savings, units)
    steps: dict[str, list[str]] = defaultdict(list)
    for action in chosen[:_MOST_ROWS]:
        steps[action.next_step or ""].append(str(action.rank))
    if lines := [f"No. {', '.join(ranks)}: {step}" for step, ranks in steps.items() if step]:
        yield from (Heading("How to go about it"), Bullets(lines))


def _terms(chosen: Sequence[Action], savings: Savings) -> str:
    sentences = []
    if any(action.npv is not None for action in chosen):
        rate = f"{100 * savings.discount_rate:g}\xa0%"
        sentences.append(f"Present values are over {savings.horizon_years:g} years at {rate} a year.")
    if savings.max_worthwhile_cost is not None:
        sentences.append(
            f"“Worth paying” is the most that gives a {savings.target_payback_years:g}-year payback."
        )
        sentences.append("A zone's own terms, if any, replace these.")
    if savings.unpriced_actions:
        sentences.append("Where no price was given, none is assumed.")
    return " ".join(sentences)


def _returns(chosen: Sequence[Action], savings: Savings, units: u.Units) -> Iterator[Block]:
    fields = [
        *_name_fields(units),
        units.field("Investment", u.PRICE, "cost"),
        units.field("Cumulative\ninvestment", u.PRICE, "cumulative_cost"),
        units.field("Discounted\npayback", u.YEARS, "discounted_payback_years"),
        units.field("Net present\nvalue", u.MONEY, "npv"),
        units.field("Worth\npaying", u.MONEY, "max_worthwhile_cost"),
    ]
    yield Heading("Investment and return")
    yield tabulate(chosen, fields, most=_MOST_ROWS, note=_terms(chosen, savings))
    if priced := _priced(chosen):
        yield Figures([_cumulative_chart(priced, units, wide=True)])


def overview_chart(result: Result, units: u.Units, most: int) -> Figure | None:
    """For page one: what investment brings, or without prices what the first actions save."""
    chosen = [action for action in result.actions if action.recommended]
    if priced := _priced(chosen):
        return _cumulative_chart(priced, units, wide=False)
    if not (first := chosen[:most]):
        return None
    return bar_chart(
        "What the first actions save",
        [_bar_name(action) for action in first],
        {"Saving": [units.convert(u.POWER, abs(action.saving_w)) for action in first]},
        units.symbol(u.POWER),
        ends=[units.number(u.POWER, action.saving_w, action.saving_interval_w) for action in first],
    )


def _bar_name(action: Action) -> str:
    """With the zone where there is room; the number leads to the table, which has it."""
    name = f"{action.rank}. {action.name}"
    whole = f"{name}, {action.zone}"
    return whole if action.zone and len(whole) <= LONGEST_NAME else name


def _priced(chosen: Sequence[Action]) -> list[Action]:
    return [action for action in chosen if action.cost is not None]


def _cumulative_chart(priced: Sequence[Action], units: u.Units, wide: bool) -> Figure:
    in_money = all(action.cumulative_saving_per_year is not None for action in priced)
    quantity, key = (u.YEARLY_MONEY, "saving_per_year") if in_money else (u.POWER, "saving_w")
    x = [0.0, *(action.cumulative_cost or 0.0 for action in priced)]
    y = [0.0, *accumulate(units.convert(quantity, getattr(action, key)) for action in priced)]
    marks: list[tuple[float, float, str]] = []
    for cost, saving, action in zip(x[1:], y[1:], priced[:_MOST_MARKS], strict=False):
        gap = _LEAST_GAP * (1 if wide else 2) * len(str(action.rank)) * x[-1]
        if not marks or cost - marks[-1][0] > gap or saving - marks[-1][1] > 0.1 * y[-1]:
            marks.append((cost, saving, str(action.rank)))
    return line_chart(
        "Cumulative saving against investment",
        x,
        {"Saving": y},
        (units.label("Investment", u.MONEY), units.label("Saving", quantity)),
        marks=marks,
        caption="Priced actions in the order of their numbers. The steeper the line, the quicker the payback.",
        wide=wide,
    )


def _thicknesses(actions: Sequence[Action], units: u.Units) -> Iterator[Block]:
    renewals = [
        action for action in actions if action.thickness_m is not None and action.status != "rejected"
    ]
    if not renewals:
        return

    def safe(action: Action) -> Cell | None:
        """Rounded up, since less would not be safe."""
        if not action.touch_thickness_m:
            return None
        step_m = 0.00254 if units.system == "us" else 0.001
        return units.cell(u.THICKNESS, math.ceil(round(action.touch_thickness_m / step_m, 6)) * step_m)

    fields: list[Field[Any]] = [
        units.field("No.", u.COUNT, "rank"),
        text_field("Zone", "zone"),
        (
            Column("Material", width=0.7),
            lambda action: short(action.material or "").replace("_", " ") or None,
        ),
        units.field("Proposed", u.THICKNESS, "thickness_m"),
        (Column("Chosen as"), lambda action: "least total cost that is safe" if action.cost_curve else None),
        (units.column("Least that is\nsafe to touch", u.THICKNESS), safe),
    ]
    curves = [action for action in renewals if len(action.cost_curve) > 1]
    note = f"The curves of the first {_MOST_CURVES} follow; the workbook holds all." * (
        len(curves) > _MOST_CURVES
    )
    yield Heading("Thickness of new insulation")
    yield tabulate(renewals, fields, most=_MOST_ROWS, note=note)
    if varying := [action for action in curves if action.by_horizon]:
        horizons = [
            _horizon_field(index, each.horizon_years, units)
            for index, each in enumerate(varying[0].by_horizon)
        ]
        note = "The thickness of least total cost if the plant runs for only so long, with its simple payback beneath."
        yield tabulate(varying, [*fields[:2], *horizons], most=_MOST_ROWS, note=note)
    yield from paired([_cost_chart(action, units) for action in curves[:_MOST_CURVES]])


def _horizon_field(index: int, years: float, units: u.Units) -> Field[Any]:
    def best(action: Action) -> Cell:
        found = action.by_horizon[index]
        return Cell(
            units.number(u.THICKNESS, found.thickness_m),
            units.text(u.YEARS, found.simple_payback_years),
            found.thickness_m,
        )

    return units.column(f"Best for\n{counted(round(years), 'year')}", u.THICKNESS), best


def _cost_chart(action: Action, units: u.Units) -> Figure:
    curve = action.cost_curve
    best = min(curve, key=lambda point: abs(point.thickness_m - (action.thickness_m or 0.0)))
    series = {
        "Total": [point.total_cost for point in curve],
        "Heat lost": [point.heat_cost for point in curve],
        "Installed": [point.installed_cost for point in curve],
    }
    return line_chart(
        f"Cost against thickness: {short(action.zone or '', 40)}",
        [units.convert(u.THICKNESS, point.thickness_m) for point in curve],
        series,
        (units.label("Thickness", u.THICKNESS), units.label("Present cost", u.MONEY)),
        marks=[
            (
                units.convert(u.THICKNESS, best.thickness_m),
                best.total_cost,
                units.text(u.THICKNESS, best.thickness_m),
            )
        ],
        top=min(max(1.1 * max(series["Total"]), 1.3 * best.total_cost), 3 * best.total_cost) or None,
    )
