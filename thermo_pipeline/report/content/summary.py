"""Page one, for the plant manager."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from thermo_pipeline.report import units as u
from thermo_pipeline.report.content.actions import overview_chart, payback_fields, saving_fields
from thermo_pipeline.report.content.common import AT_LEAST, flag_lines, loss_figures
from thermo_pipeline.report.content.losses import loss_chart
from thermo_pipeline.report.document import (
    Block,
    Callout,
    Figures,
    Heading,
    KeyFigure,
    KeyFigures,
    Paragraph,
    tabulate,
)
from thermo_pipeline.report.shortfall import shortfall
from thermo_pipeline.report.words import counted
from thermo_pipeline.results.actions import Action, Savings
from thermo_pipeline.results.inspection import Result
from thermo_pipeline.results.zones import ZoneResult

_TOP = 5


def blocks(result: Result, units: u.Units) -> list[Block]:
    """What is missing, what is lost, what can be saved and how, and what is unsafe."""
    found: list[Block] = []
    if missing := shortfall(result, most_names=3):
        found.append(Callout("alert", str(missing), missing.details))
    found += [
        *_losses(result, units),
        *_studies(result, units),
        *_savings(result, units),
        *_safety(result, units),
        *_charts(result, units),
    ]
    return [*found, Paragraph(_status(result), small=True)]


def _losses(result: Result, units: u.Units) -> Iterator[Block]:
    totals, leaks = result.totals, result.leak_totals
    if totals.heat_loss_w is not None:
        yield Heading(
            "What the surfaces " + ("waste" if totals.mixed else "gain" if totals.heat_loss_w < 0 else "lose")
        )
        yield loss_figures(totals.as_shown(), totals.lower_bound, units, totals.mixed)
        yield Paragraph(" ".join(_loss_sentences(result, units)))
    elif result.zones:
        yield Heading("What the surfaces lose")
        yield Paragraph("No zone could be measured, so the loss is not known.")
    if leaks and totals.heat_loss_w is None:
        yield Heading("What the steam leaks lose")
        figures = (
            ("Steam", u.FLOW, leaks.steam_kg_per_h),
            ("Heat loss", u.ROUGH_POWER, leaks.heat_loss_w),
            ("Energy", u.ENERGY, leaks.energy_gj_per_year),
            ("Cost", u.YEARLY_MONEY, leaks.cost_per_year),
        )
        yield KeyFigures(
            [units.key_figure(name, kind, value) for name, kind, value in figures if value is not None]
        )


def _studies(result: Result, units: u.Units) -> Iterator[Block]:
    if result.plant:
        from thermo_pipeline.report.content.studies.overview import page_one

        yield from page_one(result.plant, units, in_full=not result.actions)


def _loss_sentences(result: Result, units: u.Units) -> Iterator[str]:
    totals, measured = result.totals, [zone for zone in result.zones if zone.measured]
    yield f"The total covers {counted(len(measured), 'zone')} and {units.text(u.AREA, totals.area_m2)}."
    if totals.mixed:
        lost = units.text(u.POWER, (totals.heat_loss_w or 0.0) + totals.heat_gain_w)
        yield f"Hot zones lose {lost}, and cold ones gain {units.text(u.ROUGH_POWER, totals.heat_gain_w)}."
    elif totals.bridge_excess_w and not totals.heat_gain_w:
        excess = units.text(u.POWER, totals.bridge_excess_w, totals.bridge_excess_interval_w)
        yield f"Thermal bridges add {excess} to what sound surface would lose."
        if totals.unseen_excess_w:
            unseen = units.text(u.ROUGH_POWER, totals.unseen_excess_w)
            yield f"Of that, {unseen} is what the surface outside the pictures may hold; it is in no saving."
    yield from _gaps(measured)
    if leaks := result.leak_totals:
        cost = f", or {units.text(u.YEARLY_MONEY, leaks.cost_per_year)}" if leaks.cost_per_year else ""
        heat = units.text(u.ROUGH_POWER, leaks.heat_loss_w)
        yield f"Steam leaks are not in these figures: they lose a further {heat}{cost}."


def _gaps(measured: Sequence[ZoneResult]) -> Iterator[str]:
    """Why a yearly figure is unknown, or covers only some of the zones."""
    if all(zone.energy_gj_per_year is None for zone in measured):
        yield "Yearly figures are not known, as no running hours were given."
        return
    for key, figure, needs in (
        ("energy_gj_per_year", "Energy", "running time"),
        ("cost_per_year", "Cost", "price"),
        ("co2_t_per_year", "CO₂", "fuel"),
    ):
        lacking = sum(getattr(zone, key) is None for zone in measured)
        if lacking == len(measured):
            yield f"{figure} is not known, as no {needs} applies."
        elif lacking:
            yield f"{figure} leaves out {counted(lacking, 'zone')}, to which no {needs} applies."


def _savings(result: Result, units: u.Units) -> Iterator[Block]:
    savings, chosen = result.savings, [action for action in result.actions if action.recommended]
    if result.totals.heat_loss_w is None and not result.actions:
        return
    yield Heading("What can be saved")
    doubtful = [action for action in result.actions if action.status == "verify"]
    if savings is None or not chosen:
        yield Paragraph(
            "No repair is recommended. The section on actions gives those considered, and the reasons."
            if result.actions
            else f"No repair is proposed.{_not_assessed(result)}"
        )
        yield from _to_verify(doubtful)
        return
    unchecked = savings.unconfirmed
    if savings.confirmed and savings.confirmed.actions:
        savings = savings.confirmed
    yield KeyFigures(list(_saving_figures(savings, units)))
    text = f"From {counted(savings.actions, 'recommended action')}"
    if result.zones and (sealed_w := sum(action.saving_w for action in chosen if action.kind == "seal_leak")):
        text += f", with {units.text(u.ROUGH_POWER, sealed_w)} from sealing leaks"
    if 0 < savings.unpriced_actions < savings.actions:
        text += f". The investment leaves out {counted(savings.unpriced_actions, 'action')} with no price"
    if unchecked and savings.unconfirmed:
        text += ". All rest on automatic detections that nobody has confirmed"
    elif unchecked:
        more = units.text(u.POWER, unchecked.saving_w, unchecked.saving_interval_w)
        text += f". Automatic detections that nobody has confirmed would save a further {more}"
    yield Paragraph(f"{text}. Alternatives are never added together.{_not_assessed(result)}")
    yield Heading("What to do first")
    yield tabulate(
        chosen[:_TOP], [*saving_fields(units, with_energy=savings.cost is None), *payback_fields(units)]
    )
    yield from _to_verify(doubtful)


def _to_verify(actions: Sequence[Action]) -> Iterator[Block]:
    if lining := sum(action.kind == "inspect_lining" for action in actions):
        lines = ["Have the lining inspected, and do not lag over them. The section on actions lists them."]
        yield Callout("alert", f"{counted(lining, 'hot spot')} may be lining damage", lines)
    if others := len(actions) - lining:
        yield Paragraph(f"To verify before any money is spent, and in no total: {counted(others, 'action')}.")


def _not_assessed(result: Result) -> str:
    zones = sum(zone.measured and zone.insulation is None and zone.envelope is None for zone in result.zones)
    return (
        f" New insulation was not considered for {counted(zones, 'zone')} with no process temperature."
        * bool(zones)
    )


def _saving_figures(savings: Savings, units: u.Units) -> Iterator[KeyFigure]:
    yield units.key_figure("Heat saved", u.POWER, savings.saving_w, savings.saving_interval_w)
    if savings.saving_per_year is not None:
        yield units.key_figure(
            "Money saved", u.YEARLY_MONEY, savings.saving_per_year, savings.saving_interval_per_year
        )
    elif savings.saving_gj_per_year is not None:
        yield units.key_figure("Energy saved", u.ENERGY, savings.saving_gj_per_year)
    if savings.cost is not None:
        yield units.key_figure(
            "Investment", u.INVESTMENT, savings.cost, prefix=AT_LEAST * bool(savings.unpriced_actions)
        )
    else:
        yield KeyFigure("Investment", "–", note="no prices given")
    if savings.simple_payback_years is not None:
        yield units.key_figure("Payback", u.YEARS, savings.simple_payback_years)
    elif savings.max_worthwhile_cost is not None:
        number, symbol = units.number(u.MONEY, savings.max_worthwhile_cost), units.symbol(u.MONEY)
        yield KeyFigure(
            "Worth paying, at most", number, symbol, f"for a {savings.target_payback_years:g}-year payback"
        )


def _safety(result: Result, units: u.Units) -> Iterator[Block]:
    if lines := list(flag_lines(result.flags, units, most=3, with_zone=True)):
        yield Callout("caution", f"Safety: {counted(len(result.flags), 'surface')} flagged", lines)
    elif result.totals.zones_measured:
        yield Callout("note", "Safety: no measured surface is flagged")


def _charts(result: Result, units: u.Units) -> Iterator[Block]:
    measured = [zone for zone in result.zones if zone.measured]
    if len(measured) > 1:
        charts = (
            loss_chart("Where most heat goes", measured, units, _TOP),
            overview_chart(result, units, _TOP),
        )
        yield Figures([replace(chart, caption="") for chart in charts if chart])


def _status(result: Result) -> str:
    sentences = ["Small figures beneath a number, or in brackets after it, are its 95\xa0% range."]
    if result.complete:
        sentences.append("No input was skipped.")
    if doubts := sum(warning.level == "caution" for warning in result.warnings):
        sentences.append(f"The report lists {counted(doubts, 'caution')} about the measurements.")
    if left := len(result.inspection.not_inspected):
        sentences.append(f"The appendix names {counted(left, 'part')} of the plant not inspected.")
    return " ".join(sentences)
