"""The year in a climate, and a building's envelope."""

import calendar
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

from thermo_pipeline.report import units as u
from thermo_pipeline.report.content.common import text_field
from thermo_pipeline.report.document import Block, Column, Field, Figures, Heading, Paragraph, tabulate
from thermo_pipeline.report.graphics.charts import chart
from thermo_pipeline.report.graphics.palette import SERIES
from thermo_pipeline.report.words import counted, short
from thermo_pipeline.results.inspection import Result

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def by_month(result: Result, units: u.Units) -> Iterator[Block]:
    """The climate, and the loss in each of its months."""
    climate, monthly_gj = result.climate, result.totals.monthly_gj
    if climate is None or monthly_gj is None:
        return

    def draw(axes: "Axes") -> None:
        axes.bar(
            range(12), [units.convert(u.MONTHLY_ENERGY, each) for each in monthly_gj], 0.6, color=SERIES[0]
        )
        axes.set_xticks(range(12), calendar.month_abbr[1:])
        axes.set_ylabel(units.symbol(u.MONTHLY_ENERGY))
        axes.grid(axis="y")

    carried = sum(zone.monthly_gj is not None for zone in result.zones)
    others = result.totals.zones_measured - carried
    source = f"the typical year of {short(climate.place)}" if climate.place else "the site's typical year"
    yield Heading("The loss through the year")
    yield Paragraph(
        f"The watts are those of the survey. The yearly figures of {counted(carried, 'zone')} are for {source}, "
        f"with a mean air temperature of {units.text(u.TEMPERATURE, climate.mean_air_temperature_c)} and no sunshine."
        + f" For {counted(others, 'zone')} they are for the survey's conditions, and are not in the chart."
        * bool(others)
    )
    yield Figures([chart("Heat lost by month", draw, wide=True)])


def envelopes(result: Result, units: u.Units) -> Iterator[Block]:
    """The U-values and temperature factors."""
    zones = [zone for zone in result.zones if zone.envelope]
    fields: list[Field[Any]] = [
        text_field("Zone", "name"),
        (Column("Seen from"), lambda zone: zone.envelope.seen_from),
        units.field("Inside", u.TEMPERATURE, "envelope.inside_temperature_c"),
        units.field("Outside", u.TEMPERATURE, "envelope.outside_temperature_c"),
        units.field("U-value", u.COEFFICIENT, "envelope.u_value_w_m2k", "envelope.u_value_interval_w_m2k"),
        units.field("Temperature\nfactor", u.RATIO, "envelope.temperature_factor"),
        units.field("Its limit", u.RATIO, "envelope.min_temperature_factor"),
    ]
    note = (
        "One thermogram of a heavy wall is an indication and no measurement: the wall stores heat for days, which "
        "the range leaves out. The temperature factor is that of the coldest spot on the inside, from 0 at the outdoor "
        "air to 1 at the room's. From outside it is an estimate."
    )
    if zones:
        yield from (Heading("The building's envelope"), tabulate(zones, fields, most=500, note=note))
