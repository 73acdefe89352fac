"""The plant studies' tables, for the workbook."""

from collections.abc import Callable, Iterator, Mapping
from typing import Any

from thermo_pipeline.results.records import Record
from thermo_pipeline.results.studies import Studies

_Rows = list[dict[str, Any]]


def study_figures(studies: Studies) -> Iterator[tuple[str, Record, Mapping[str, str | None]]]:
    """For the summary sheet: each study's name, its record, and its main keys with those of their ranges."""
    if balance := studies.balance:
        yield (
            balance.name,
            balance,
            {
                "heat_loss_w": "heat_loss_interval_w",
                "steam_t_per_h": "steam_interval_t_per_h",
                "survey_loss_w": "survey_loss_interval_w",
                "mass_gap_share": None,
            },
        )
    if boiler := studies.boiler:
        yield boiler.name, boiler, dict.fromkeys(("first_law_efficiency", "second_law_efficiency"))
    for each in studies.superheaters:
        yield (
            each.name,
            each,
            dict.fromkeys(("allowance_k", "sufficient_allowance_k", "tubes_above", "time_above_h")),
        )
    if bank := studies.tube_bank:
        yield bank.name, bank, dict.fromkeys(("steam_outlet_c", "max_metal_c", "gas_outlet_c", "heat_w"))


def study_tables(studies: Studies, flat: Callable[[Record], dict[str, Any]]) -> dict[str, _Rows]:
    """The rows of each sheet, which may be none."""
    tables: dict[str, _Rows] = {}
    if balance := studies.balance:
        tables["Balance"] = [flat(balance)]
        tables["Balance terms"] = [*map(flat, balance.terms)]
        tables["Balance uncertainty"] = [*map(flat, balance.uncertainty)]
    if boiler := studies.boiler:
        tables["Boiler"] = [flat(boiler)]
        tables["Boiler energy"] = [*map(flat, boiler.energy)]
        tables["Boiler exergy"] = [*map(flat, boiler.exergy)]
        tables["Boiler what-ifs"] = [*map(flat, boiler.what_ifs)]
        tables["Dryer budget"] = [flat(budget) for each in boiler.what_ifs for budget in each.budgets]
    rows = studies.superheaters
    tables["Superheaters"] = [flat(each.model_copy(update={"peak_margins_k": ()})) for each in rows]
    tables["Tubes"] = [{"superheater": each.name, **flat(tube)} for each in rows for tube in each.tubes]
    tables["Tube steps"] = [{"superheater": each.name, **flat(step)} for each in rows for step in each.steps]
    if bank := studies.tube_bank:
        tables["Tube bank"] = [flat(bank)]
        tables["Banks"] = [*map(flat, bank.banks)]
        tables["Bank cells"] = [*map(flat, bank.cells)]
    return tables | {"Study files": [*map(flat, studies.inputs)]}
