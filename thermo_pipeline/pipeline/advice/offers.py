"""The user's offers of insulation, and the thickness of each that costs least."""

import math
from typing import NamedTuple

import numpy as np

from thermo_pipeline.arrays import BoolArray, FloatArray
from thermo_pipeline.config.repairs import Offer, Repairs
from thermo_pipeline.economics.discounting import annuity_factor, simple_payback_years
from thermo_pipeline.economics.thickness import cost_curve
from thermo_pipeline.heat.construction import Construction
from thermo_pipeline.pipeline.advice.payback import finite_years
from thermo_pipeline.results.actions import BestThickness, CostPoint

USUAL_THICKNESSES_M = tuple(step / 100 for step in range(2, 31))
HORIZONS_YEARS = (1.0, 5.0, 10.0)


class Choice(NamedTuple):
    """An offer at its economic thickness. It is not `safe` if no thickness is."""

    best: CostPoint
    safe: bool
    curve: tuple[CostPoint, ...]
    by_horizon: tuple[BestThickness, ...]


def thicknesses_m(offer: Offer, pipe_diameter_m: float | None) -> FloatArray | None:
    """What is on offer for a flat surface or this pipe; None if the offer is for another."""
    if pipe_diameter_m is None and (offer.per == "m" or offer.size_m):
        return None
    if offer.size_m and not math.isclose(offer.size_m, pipe_diameter_m or 0.0, rel_tol=0.06):
        return None
    return np.array(sorted(offer.prices or offer.thicknesses or USUAL_THICKNESSES_M))


def economic_choice(
    thickness_m: FloatArray,
    costs: FloatArray,
    losses_w: FloatArray,
    safe: BoolArray,
    present_w: float,
    cost_per_w: float,
    terms: Repairs,
) -> Choice:
    """The safe thickness of least total cost. The losses are means over the year."""
    rate = terms.discount_rate
    curve = cost_curve(
        thickness_m, costs, losses_w, cost_per_w_year=cost_per_w, years=terms.horizon, discount_rate=rate
    )
    columns = np.array([thickness_m, losses_w, costs, curve.heat_cost, curve.total_cost])
    points = tuple(
        CostPoint(**dict(zip(CostPoint.model_fields, row, strict=True))) for row in columns.T.tolist()
    )
    yearly = np.abs(losses_w) * cost_per_w
    years = np.array([terms.horizon, *HORIZONS_YEARS])
    totals = costs + np.multiply.outer(annuity_factor(rate, years), yearly)
    best, *others = np.where(safe | ~safe.any(), totals, np.inf).argmin(axis=1)
    paybacks = np.asarray(simple_payback_years(costs[others], abs(present_w) * cost_per_w - yearly[others]))
    by_horizon = tuple(
        BestThickness(
            horizon_years=horizon,
            thickness_m=thickness_m[index],
            cost=costs[index],
            simple_payback_years=finite_years(payback),
        )
        for horizon, index, payback in zip(HORIZONS_YEARS, others, paybacks, strict=True)
    )
    return Choice(points[best], bool(safe.any()), points, by_horizon)


def installed_costs(offer: Offer, trials: Construction, bare_area_m2: float) -> FloatArray:
    """The price of each thickness on offer."""
    finished_m2 = bare_area_m2 * np.broadcast_to(trials.area_ratio, np.shape(trials.thickness_m))
    if offer.prices:
        length_m = bare_area_m2 / (np.pi * trials.bare_body.forced_length_m)
        return np.asarray(
            np.multiply(list(offer.prices.values()), length_m if offer.per == "m" else finished_m2)
        )
    assert offer.cost is not None
    middle = trials.with_thickness(trials.thickness_m / 2).area_ratio
    # Simpson's rule, which is exact for a slab, a cylinder and a sphere.
    volume_m3 = trials.thickness_m * (bare_area_m2 * (1 + 4 * middle) + finished_m2) / 6
    return np.asarray(offer.cost.fixed + offer.cost.per_m2 * finished_m2 + offer.cost.per_m3 * volume_m3)
