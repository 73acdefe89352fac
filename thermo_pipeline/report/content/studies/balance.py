"""The control-volume balance beside the survey."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from thermo_pipeline.report import study_units as s
from thermo_pipeline.report import units as u
from thermo_pipeline.report.content.common import text_field
from thermo_pipeline.report.content.studies.common import remarks, zone_names
from thermo_pipeline.report.document import (
    Block,
    Column,
    Figure,
    Heading,
    KeyFigure,
    KeyFigures,
    Paragraph,
    paired,
    tabulate,
)
from thermo_pipeline.report.graphics.charts import bar_chart, chart
from thermo_pipeline.report.graphics.palette import SERIES
from thermo_pipeline.results.records import Interval
from thermo_pipeline.results.studies import BalanceResult, BalanceTerm

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_VERDICTS = {
    "agree": "The two agree within their ranges.",
    "inconclusive": "The balance is too uncertain to check the survey.",
    "balance_higher": "They do not agree: the balance is higher.",
    "survey_higher": "They do not agree: the survey is higher.",
    "open": "The balance does not close, so its figure cannot be trusted.",
    "no_survey": "There is no survey to compare it with.",
}
_KINDS = {
    "inflow": "In",
    "outflow": "Out",
    "exchanger": "Exchanger",
    "pump": "Pump",
    "mass_gap": "Correction",
}
_MOST_BARS = 5


def figures(study: BalanceResult, units: u.Units) -> KeyFigures:
    """The loss by both routes, and the mass closure."""
    shown = [units.key_figure("Loss by balance", u.POWER, study.heat_loss_w, study.heat_loss_interval_w)]
    if study.steam_t_per_h is not None:
        shown.append(
            units.key_figure("As steam", u.LARGE_FLOW, study.steam_t_per_h, study.steam_interval_t_per_h)
        )
    if study.survey_loss_w is not None:
        shown.append(
            units.key_figure("Loss by survey", u.POWER, study.survey_loss_w, study.survey_loss_interval_w)
        )
    gap = units.number(u.RATIO, 100 * study.mass_gap_share)
    return KeyFigures([*shown, KeyFigure("Mass gap", gap, "%", "in less out")])


def finding(study: BalanceResult, units: u.Units) -> str:
    """The verdict, with its figures."""
    cold = (study.survey_loss_w or 0.0) < 0

    def heat(loss_w: float, interval_w: Interval | None) -> str:
        if cold and interval_w:
            return units.text(u.POWER, -loss_w, (-interval_w[1], -interval_w[0]))
        return units.text(u.POWER, loss_w, interval_w)

    text = f"The balance leaves a {'gain' if cold else 'loss'} of {heat(study.heat_loss_w, study.heat_loss_interval_w)}"
    if study.survey_loss_w is not None:
        text += f", and the survey finds {heat(study.survey_loss_w, study.survey_loss_interval_w)}"
    return f"{text}. {_VERDICTS[study.verdict]}"


def blocks(study: BalanceResult, units: u.Units) -> Iterator[Block]:
    """The comparison, what limits it, and every term."""
    yield from remarks(study, units)
    yield from paired([_comparison(study, units), *([_swings(study, units)] if study.uncertainty else [])])
    if study.survey_zones:
        yield Paragraph(f"The survey's figure is that of {zone_names(study.survey_zones)}.")
    yield Heading("What enters and leaves")
    flows = (study.inflow_t_per_h, study.outflow_t_per_h)
    gap, limit = (
        units.text(u.LARGE_FLOW, abs(each)) for each in (study.mass_gap_t_per_h, study.mass_gap_limit_t_per_h)
    )
    yield Paragraph(
        "{} enter and {} leave. ".format(*(units.text(s.PROCESS_FLOW, flow) for flow in flows))
        + f"The gap is {gap}, and the flowmeters could explain {limit}."
    )
    loss = BalanceTerm(name="Heat loss", kind="outflow", heat_w=study.heat_loss_w)
    yield tabulate(
        study.terms,
        [
            text_field("Term", "name", 2),
            (Column("Kind", width=1), lambda term: "" if term is loss else _KINDS[term.kind]),
            units.field("Flow", s.PROCESS_FLOW, "flow_t_per_h"),
            units.field("Temperature", u.TEMPERATURE, "temperature_c"),
            units.field("Heat in", s.TERM_POWER, "heat_w"),
        ],
        total=loss,
        note=f"Heat is counted from liquid at {units.text(u.TEMPERATURE, 0)}, in steady operation. A mass gap is "
        "shared among the flowmeters by their accuracy. The range comes from the accuracy of each reading.",
    )


def _comparison(study: BalanceResult, units: u.Units) -> Figure:
    routes = [("Energy balance", study.heat_loss_w, study.heat_loss_interval_w, study.steam_t_per_h)]
    if study.survey_loss_w is not None and study.survey_loss_interval_w:
        routes.append(
            ("Thermography", study.survey_loss_w, study.survey_loss_interval_w, study.survey_steam_t_per_h)
        )

    def draw(axes: "Axes") -> None:
        for row, (name, loss_w, interval_w, steam) in enumerate(routes):
            loss, low, high = (units.convert(u.POWER, each) for each in (loss_w, *interval_w))
            axes.errorbar(
                loss, row, xerr=[[loss - low], [high - loss]], fmt="o", capsize=4, color=SERIES[row]
            )
            text = name if steam is None else f"{name}: {units.text(u.LARGE_FLOW, steam)} of steam"
            axes.text(0.02, row - 0.2, text, transform=axes.get_yaxis_transform())
        axes.update_datalim([(0, 0)])
        axes.set(xlabel=units.symbol(u.POWER), yticks=[], ylim=(len(routes) - 0.5, -0.6))

    return chart("The heat loss, with its 95\xa0% range", draw, height_px=100 + 46 * _MOST_BARS)


def _swings(study: BalanceResult, units: u.Units) -> Figure:
    largest = study.uncertainty[:_MOST_BARS]
    return bar_chart(
        "The readings that move the balance most",
        [each.input for each in largest],
        {"Swing": [units.convert(u.POWER, each.swing_w) for each in largest]},
        units.symbol(u.POWER),
        ends=[f"±{units.number(u.ROUGH_POWER, each.swing_w)}" for each in largest],
    )
