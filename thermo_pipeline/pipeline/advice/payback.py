"""What a repair is worth, and which of two alternatives is worth more."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

from thermo_pipeline.arrays import FloatArray, Numbers
from thermo_pipeline.config.repairs import Repairs
from thermo_pipeline.economics import discounting
from thermo_pipeline.pipeline.losses.draws import interval
from thermo_pipeline.pipeline.losses.tariffs import Tariff, times
from thermo_pipeline.results.actions import Action

RENEWAL_RATIO = 2.0
"""Where prices cannot decide, new insulation must save this many times what mending its bridges does."""


@dataclass(frozen=True, eq=False)
class Candidate:
    """A repair, not ranked yet, with its uncertain saving."""

    action: Action
    saving_rows_w: FloatArray
    tariff: Tariff

    def set_aside(self, reason: str) -> "Candidate":
        """The same repair, left out of the totals."""
        if not self.action.recommended:
            return self
        return replace(self, action=self.action.model_copy(update={"recommended": False, "reason": reason}))


def candidate(
    saving_rows_w: FloatArray, cost: float | None, tariff: Tariff, terms: Repairs, **about: Any
) -> Candidate:
    """Value a repair. `about` holds the fields of `Action` that say what it is."""
    saving_w, range_w = float(saving_rows_w[0]), interval(saving_rows_w)
    figures: dict[str, Any] = {
        "saving_gj_per_year": times(saving_w, tariff.gj_per_w),
        "co2_t_per_year": times(saving_w, tariff.co2_t_per_w),
    }
    if (rate := tariff.cost_per_w) is not None:
        saving, low, high = saving_w * rate, range_w[0] * rate, range_w[1] * rate
        figures |= {
            "saving_per_year": saving,
            "saving_interval_per_year": (low, high),
            "max_worthwhile_cost": float(discounting.most_worth_paying(saving, terms.target_payback)),
        }
        if cost is not None:
            figures |= _returns(cost, saving, (low, high), terms)
    action = Action(rank=0, saving_w=saving_w, saving_interval_w=range_w, cost=cost, **figures, **about)
    valued = Candidate(action, saving_rows_w, tariff)
    if action.npv is not None and action.npv < 0:
        return valued.set_aside(f"It does not pay back within {terms.horizon:g} years.")
    return valued


def choose(renewal: Candidate, mends: Sequence[Candidate]) -> list[Candidate]:
    """New insulation and the mending of its bridges treat one surface, so only one of them counts."""
    rivals = [mend.action for mend in mends if mend.action.recommended]
    if renewal.action.npv is not None and all(mend.npv is not None for mend in rivals):
        better = renewal.action.npv > sum(mend.npv or 0.0 for mend in rivals)
        reason = "Mending the bridges is worth more."
    else:
        better = renewal.action.saving_w > RENEWAL_RATIO * sum(mend.saving_w for mend in rivals)
        reason = "Mending the bridges saves most of this. Give prices for both to compare them."
    if better and renewal.action.recommended:
        return [renewal, *(mend.set_aside("The new insulation covers this bridge.") for mend in mends)]
    return [renewal.set_aside(reason), *mends]


def _returns(cost: float, saving: float, saving_range: tuple[float, float], terms: Repairs) -> dict[str, Any]:
    longest, shortest = (finite_years(discounting.simple_payback_years(cost, end)) for end in saving_range)
    return {
        "simple_payback_years": finite_years(discounting.simple_payback_years(cost, saving)),
        "payback_interval_years": None if shortest is None or longest is None else (shortest, longest),
        "discounted_payback_years": finite_years(
            discounting.discounted_payback_years(cost, saving, discount_rate=terms.discount_rate)
        ),
        "npv": _npv(cost, saving, terms),
    }


def _npv(cost: float, saving: float, terms: Repairs) -> float:
    return float(
        discounting.net_present_value(cost, saving, discount_rate=terms.discount_rate, years=terms.horizon)
    )


def finite_years(years: Numbers) -> float | None:
    """A payback, or None for never."""
    return float(years) if math.isfinite(years) else None
