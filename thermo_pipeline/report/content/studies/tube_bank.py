"""The modelled temperatures of a superheater."""

from collections.abc import Iterator
from itertools import groupby
from typing import TYPE_CHECKING

import numpy as np

from thermo_pipeline.report import study_units as s
from thermo_pipeline.report import units as u
from thermo_pipeline.report.content.studies.common import colour_map, remarks
from thermo_pipeline.report.document import (
    Block,
    Cell,
    Column,
    Figure,
    Figures,
    KeyFigures,
    Paragraph,
    tabulate,
)
from thermo_pipeline.report.graphics.charts import chart
from thermo_pipeline.report.graphics.palette import PALETTE
from thermo_pipeline.report.words import counted, short
from thermo_pipeline.results.studies import TubeBankResult

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_LINES = {"steam_c": "Steam", "metal_c": "Metal", "deposit_c": "Deposit surface", "gas_c": "Gas"}


def figures(study: TubeBankResult, units: u.Units) -> KeyFigures:
    """The outlets, and the hottest metal."""
    return KeyFigures(
        [
            units.key_figure("Steam out", u.TEMPERATURE, study.steam_outlet_c),
            units.key_figure("Hottest metal", u.TEMPERATURE, study.max_metal_c),
            units.key_figure("Gas out", u.TEMPERATURE, study.gas_outlet_c),
            units.key_figure("Heat to steam", u.POWER, study.heat_w),
        ]
    )


def finding(study: TubeBankResult, units: u.Units) -> str:
    """Where the metal is hottest, and how far to trust that."""
    hottest = max(study.banks, key=lambda bank: bank.max_metal_c)
    return (
        f"The metal is hottest in {short(hottest.name, 40)}, at {units.text(u.TEMPERATURE, hottest.max_metal_c)}. "
        "These are figures of a model that is not validated against plant data."
    )


def blocks(study: TubeBankResult, units: u.Units) -> Iterator[Block]:
    """Each bank, the steam's path, and maps of the gas and the metal."""
    yield from remarks(study, units)
    yield tabulate(
        study.banks,
        [
            (Column("Bank", width=1), lambda bank: Cell(short(bank.name), f"{bank.direction} flow")),
            units.field("Area", u.AREA, "area_m2"),
            units.field("Heat", u.POWER, "heat_w"),
            units.field("Steam in", u.TEMPERATURE, "steam_inlet_c"),
            units.field("Steam out", u.TEMPERATURE, "steam_outlet_c"),
            units.field("Spray after", s.SAVED_FLOW, "spray_t_per_h"),
            units.field("Hottest metal", u.TEMPERATURE, "max_metal_c"),
            units.field("Metal limit", u.TEMPERATURE, "metal_limit_c"),
            units.field("Hottest deposit", u.TEMPERATURE, "max_deposit_c"),
        ],
        note="In the order of the steam. Metal and deposit are outer surfaces of an average tube, averaged round it: "
        "the leading tubes, and those in the middle of the boiler, run hotter.",
    )
    yield Figures([_path(study, units)])
    yield Figures(
        [_map(study, key, units) for key in ("gas_c", "metal_c")],
        caption="Seen from the side; the gas enters at the left.",
    )
    flow = "flows straight through" if study.gas_flow == "straight" else "follows the supplied flow field"
    yield Paragraph(
        f"The gas {flow}. The model converged in {counted(study.iterations, 'iteration')}, and the heat that the gas "
        f"gives up matches the steam's gain within {units.text(u.SMALL_POWER, max(abs(study.closure_w), 1.0))}.",
        small=True,
    )


def _path(study: TubeBankResult, units: u.Units) -> Figure:
    def draw(axes: "Axes") -> None:
        rows = max(cell.row for cell in study.cells)
        passes = np.arange(1, len(study.cells) + 1) / rows
        for key, label in _LINES.items():
            values = [units.convert(u.TEMPERATURE, getattr(cell, key)) for cell in study.cells]
            axes.plot(passes, values, label=label, linewidth=1.1)
        start = 0.0
        for name, cells in groupby(study.cells, lambda cell: cell.bank):
            axes.axvline(start, color=PALETTE["rule"], linewidth=0.8)
            length = len(list(cells)) / rows
            text = short(name, max(4, round(90 * length / passes[-1])))
            axes.text(
                start + length / 2, 0.99, text, transform=axes.get_xaxis_transform(), ha="center", va="top"
            )
            start += length
        axes.margins(y=0.12)
        axes.set(xlabel="Passes along the steam's path", ylabel=units.symbol(u.TEMPERATURE), xlim=(0, start))

    return chart("Along the steam's path", draw, height_px=380, wide=True)


def _map(study: TubeBankResult, key: str, units: u.Units) -> Figure:
    rows, columns = (max(getattr(cell, axis) for cell in study.cells) for axis in ("row", "column"))
    values = np.zeros((rows, columns))
    for cell in study.cells:
        values[cell.row - 1, cell.column - 1] = units.convert(u.TEMPERATURE, getattr(cell, key))

    def draw(axes: "Axes") -> None:
        colour_map(
            axes, values, (0.5, columns + 0.5, rows + 0.5, 0.5), units.symbol(u.TEMPERATURE), "inferno"
        )
        axes.set(xlabel="Pass, from the front", ylabel="Segment, from the top")
        axes.locator_params(integer=True)

    return chart(f"{_LINES[key]} temperature", draw)
