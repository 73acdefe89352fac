"""The repairs of a whole inspection, in order and added up."""

import math
from collections.abc import Iterable
from typing import Any

import numpy as np

from thermo_pipeline.config.repairs import Repairs
from thermo_pipeline.economics import discounting
from thermo_pipeline.pipeline.advice.payback import Candidate, finite_years
from thermo_pipeline.pipeline.log import Log
from thermo_pipeline.pipeline.losses.draws import ROWS, interval
from thermo_pipeline.pipeline.losses.tariffs import known_sum
from thermo_pipeline.results.actions import Action, Savings


class ActionList:
    """Gathers the repairs of all zones and leaks."""

    def __init__(self, terms: Repairs) -> None:
        self._terms = terms
        self._actions: list[Action] = []
        self._rows_w = np.zeros(ROWS)
        self._money_rows = np.zeros(ROWS)

    def add(self, candidates: Iterable[Candidate]) -> None:
        """Take in repairs whose alternatives are already settled."""
        for each in candidates:
            self._actions.append(each.action)
            if each.action.recommended:
                self._rows_w += each.saving_rows_w
                self._money_rows += each.saving_rows_w * (each.tariff.cost_per_w or 0.0)

    def ranked(self) -> tuple[Action, ...]:
        """Recommended first; within that, by payback, and those with none by falling saving."""
        actions = sorted(self._actions, key=_order)
        ranked, cost, saving_w, saving = [], 0.0, 0.0, 0.0
        for rank, action in enumerate(actions, 1):
            update: dict[str, Any] = {"rank": rank}
            if action.recommended:
                cost, saving_w = cost + (action.cost or 0.0), saving_w + action.saving_w
                saving += action.saving_per_year or 0.0
                update |= {
                    "cumulative_saving_w": saving_w,
                    "cumulative_cost": None if action.cost is None else cost,
                    "cumulative_saving_per_year": None if action.saving_per_year is None else saving,
                }
            ranked.append(action.model_copy(update=update))
        return tuple(ranked)

    def savings(self, log: Log) -> Savings | None:
        """The recommended repairs together; None if there is no repair at all."""
        if not self._actions:
            return None
        self._note_terms(log)
        chosen = [action for action in self._actions if action.recommended]
        unpriced = sum(action.cost is None for action in chosen)
        saving, cost = known_sum(a.saving_per_year for a in chosen), known_sum(a.cost for a in chosen)
        whole = saving is not None and all(action.simple_payback_years is not None for action in chosen)
        return Savings(
            saving_w=float(self._rows_w[0]),
            saving_interval_w=interval(self._rows_w),
            saving_gj_per_year=known_sum(action.saving_gj_per_year for action in chosen),
            saving_per_year=saving,
            saving_interval_per_year=None if saving is None else interval(self._money_rows),
            co2_t_per_year=known_sum(action.co2_t_per_year for action in chosen),
            cost=cost,
            simple_payback_years=finite_years(discounting.simple_payback_years(cost or 0.0, saving or 0.0))
            if whole
            else None,
            max_worthwhile_cost=known_sum(action.max_worthwhile_cost for action in chosen),
            actions=len(chosen),
            unpriced_actions=unpriced,
            horizon_years=self._terms.horizon,
            discount_rate=self._terms.discount_rate,
            target_payback_years=self._terms.target_payback,
        )

    def _note_terms(self, log: Log) -> None:
        terms, defaults = self._terms, []
        if any(action.npv is not None for action in self._actions):
            defaults += [("horizon", f"a horizon of {terms.horizon:g} years")]
            defaults += [("discount_rate", f"a discount rate of {100 * terms.discount_rate:g} %")]
        if any(action.max_worthwhile_cost is not None for action in self._actions):
            defaults += [("target_payback", f"a target payback of {terms.target_payback:g} years")]
        if used := {key: words for key, words in defaults if key not in terms.model_fields_set}:
            message = f"Repairs are judged on {', '.join(used.values())}. State `{'`, `'.join(used)}` under `repairs`."
            log.warn("default_repair_terms", message, level="assumption")


def _order(action: Action) -> tuple[bool, float, float, float]:
    payback = math.inf if action.simple_payback_years is None else action.simple_payback_years
    return not action.recommended, payback, -(action.saving_per_year or 0.0), -action.saving_w
