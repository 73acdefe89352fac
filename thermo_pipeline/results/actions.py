"""The result's leaks, repairs and safety flags."""

from typing import Any, Literal

from pydantic import Field, model_validator

from thermo_pipeline.results.records import Interval, Record


class LeakResult(Record):
    """A steam leak. `choked` is None where the flow was stated."""

    name: str
    steam_kg_per_h: float
    heat_loss_w: float
    heat_loss_interval_w: Interval
    choked: bool | None = None
    steam_t_per_year: float | None = None
    energy_gj_per_year: float | None = None
    cost_per_year: float | None = None
    co2_t_per_year: float | None = None
    notes: str | None = None


class LeakTotals(Record):
    """All leaks together. They are not in the zones' totals."""

    steam_kg_per_h: float
    heat_loss_w: float
    steam_t_per_year: float | None = None
    energy_gj_per_year: float | None = None
    cost_per_year: float | None = None
    co2_t_per_year: float | None = None


class CostPoint(Record):
    """One thickness on a cost curve. `heat_cost` is the present value of the loss over the horizon."""

    thickness_m: float
    heat_loss_w: float
    installed_cost: float
    heat_cost: float
    total_cost: float


class Saving(Record):
    """What repairs save, and cost. `max_worthwhile_cost` is what just meets the target payback."""

    saving_w: float
    saving_interval_w: Interval
    saving_gj_per_year: float | None = None
    saving_per_year: float | None = None
    saving_interval_per_year: Interval | None = None
    co2_t_per_year: float | None = None
    cost: float | None = None
    simple_payback_years: float | None = None
    max_worthwhile_cost: float | None = None


class BestThickness(Record):
    """The economic thickness for another horizon, with its price and simple payback."""

    horizon_years: float
    thickness_m: float
    cost: float
    simple_payback_years: float | None


ActionKind = Literal[
    "mend_bridge", "cover_fitting", "insulate", "replace_insulation", "seal_leak", "inspect_lining"
]
Status = Literal["recommended", "verify", "rejected"]


class Action(Saving):
    """One repair. `name` says what to do, in words.

    Only `recommended` actions are in `Result.savings`, and only they have cumulative figures, which run
    down the ranking. Any other has a `reason`. `next_step` says what to do about each, in the client's terms.
    Both are worded from the key `grounds` and its `figures`; see `results.grounds`.
    `item` is the place, from 1, of its fitting among the zone's, or of its leak.
    A defect that is not `sized` claims no saving. `unconfirmed` marks a detection that nobody has checked.
    `chance_of_paying` is the share of the draws in which it pays, or with no price saves anything.
    `thickness_m` is the economic thickness where there is a `cost_curve`. `touch_thickness_m` is the
    least that keeps the jacket under the touch limit.
    """

    rank: int
    kind: ActionKind
    name: str
    zone: str | None = None
    bridge: int | None = None
    recommended: bool = True
    reason: str | None = None
    payback_interval_years: Interval | None = None
    discounted_payback_years: float | None = None
    npv: float | None = None
    cumulative_cost: float | None = None
    cumulative_saving_w: float | None = None
    cumulative_saving_per_year: float | None = None
    material: str | None = None
    thickness_m: float | None = None
    touch_thickness_m: float | None = None
    cost_curve: tuple[CostPoint, ...] = ()
    status: Status = "recommended"
    next_step: str | None = None
    grounds: str | None = None
    figures: dict[str, float | int | str] = Field(default_factory=dict)
    chance_of_paying: float | None = None
    sized: bool = True
    unconfirmed: bool = False
    count: int = 1
    item: int | None = None
    by_horizon: tuple[BestThickness, ...] = ()

    @model_validator(mode="before")
    @classmethod
    def _with_status(cls, stored: Any) -> Any:
        """A result of the first release has `recommended` alone."""
        if isinstance(stored, dict) and "status" not in stored and not stored.get("recommended", True):
            return stored | {"status": "rejected"}
        return stored


class Savings(Saving):
    """The recommended actions together, leaks included.

    `cost` is that of the priced ones, and `simple_payback_years` is given only when all are priced.
    If some rest on detections that nobody has checked, `unconfirmed` totals those and `confirmed` the rest.
    """

    actions: int
    unpriced_actions: int
    horizon_years: float
    discount_rate: float
    target_payback_years: float
    confirmed: "Savings | None" = None
    unconfirmed: "Savings | None" = None


FlagKind = Literal["touch", "dew_point", "mould", "temperature_factor"]


class Flag(Record):
    """A surface too hot to touch, or cold enough to sweat, grow mould or fail a building's temperature factor.

    `target` is a bridge or a fitting in the zone.
    """

    kind: FlagKind
    zone: str
    target: str | None = None
    temperature_c: float
    limit_c: float
