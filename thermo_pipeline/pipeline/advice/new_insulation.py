"""New insulation for a zone: which, how thick, and what it saves."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from thermo_pipeline.arrays import FloatArray
from thermo_pipeline.config.repairs import Offer, Repairs
from thermo_pipeline.economics.thickness import cost_curve
from thermo_pipeline.errors import RangeError
from thermo_pipeline.heat.construction import Construction, Layer
from thermo_pipeline.heat.emissivity import SURFACE_EMISSIVITY
from thermo_pipeline.heat.insulation import solve_balance, touch_safe_thickness_m
from thermo_pipeline.heat.materials import INSULATION
from thermo_pipeline.heat.surface import Exposure
from thermo_pipeline.pipeline.advice.payback import Candidate, candidate
from thermo_pipeline.pipeline.log import Log
from thermo_pipeline.pipeline.losses.draws import factors, interval
from thermo_pipeline.pipeline.losses.insulation import Diagnosis, Materials, describe, review_layers
from thermo_pipeline.pipeline.losses.surface import Appraisal, AppraisedBridge
from thermo_pipeline.pipeline.losses.tariffs import Tariff
from thermo_pipeline.pipeline.measuring.patches import extent
from thermo_pipeline.results.actions import CostPoint

NEW_JACKET_EMISSIVITY = SURFACE_EMISSIVITY["galvanised_dull"]
USUAL_THICKNESS_M = 0.05
WORN_RATIO = 1.25
"""Without a price, renewal is proposed when the sound surface loses this many times what new would."""
_FORMULA_THICKNESSES_M = tuple(step / 100 for step in range(2, 31))


@dataclass(frozen=True)
class _Renewal:
    construction: Construction
    cost: float | None = None
    total_cost: float = 0.0
    curve: tuple[CostPoint, ...] = ()


@dataclass(frozen=True)
class Insulator:
    """Works out new insulation for one zone, on its tariff and the user's prices."""

    appraisal: Appraisal
    tariff: Tariff
    terms: Repairs
    materials: Materials
    log: Log

    @property
    def _sign(self) -> float:
        return self.appraisal.sign

    @property
    def _zone(self) -> str:
        return self.appraisal.site.zone.name

    def renewal(
        self,
        diagnosis: Diagnosis,
        present: Construction,
        lasting: Sequence[AppraisedBridge],
        mends: Sequence[Candidate],
    ) -> Candidate | None:
        """The best new insulation in place of `present`, if there is a case for any.

        It cures the bridges of `mends`, but not the `lasting` ones.
        """
        appraisal, site = self.appraisal, self.appraisal.site
        process_c = diagnosis.result.process_temperature_c
        kept = [patch for bridge in lasting for patch in bridge.part.core]
        area_m2 = diagnosis.bare_area_m2 * (1 - extent(kept) / appraisal.survey.area_m2)
        if area_m2 <= 0:
            return None
        exposure = site.exposure(self._jacket_emissivity(bool(present.insulation)))
        offers = [
            self._priced(offer, present, area_m2, process_c, exposure) for offer in self.terms.insulation
        ]
        renewal = min(filter(None, offers), key=lambda each: each.total_cost, default=None)
        renewal = renewal or self._unpriced(present, process_c, exposure)
        balance = solve_balance(renewal.construction, process_c, exposure)
        simulation = appraisal.simulation
        new_rows_w = (
            float(balance.flux_on_bare_w_m2)
            * area_m2
            * simulation.area_factors
            * factors("conductivity", site.uncertainty.conductivity)
        )
        kept_rows_w = simulation.rows_w(kept, sum(bridge.heat_loss_w for bridge in lasting))
        # A lasting bridge's fringe is saved by mending that bridge, so it is not saved here as well.
        fringe_w = sum(self._fringe_excess_w(bridge) for bridge in lasting)
        rows_w = self._sign * (appraisal.loss_rows_w - kept_rows_w - fringe_w - new_rows_w)
        beyond_mends_w = rows_w - sum(mend.saving_rows_w for mend in mends)
        worn = beyond_mends_w[0] > (WORN_RATIO - 1) * abs(new_rows_w[0]) and interval(beyond_mends_w)[0] > 0
        if rows_w[0] <= 0 or (renewal.cost is None and not worn):
            return None
        review_layers(balance, self._zone, self.log)
        verb = "Replace the insulation with" if present.insulation else "Insulate with"
        touch_m = self._touch_thickness_m(renewal.construction, process_c, exposure)
        self._review_thickness(renewal, touch_m)
        valued = candidate(
            rows_w,
            renewal.cost,
            self.tariff,
            self.terms,
            kind="replace_insulation" if present.insulation else "insulate",
            name=f"{verb} {describe(renewal.construction)}",
            zone=self._zone,
            material=" + ".join(layer.material.name for layer in renewal.construction.insulation),
            thickness_m=float(renewal.construction.thickness_m),
            touch_thickness_m=touch_m,
            cost_curve=renewal.curve,
        )
        if any(layer.above_service_limit for layer in balance.layers):
            return valued.set_aside(
                "The material would be above its service limit. Offer one that stands the heat."
            )
        return valued

    def _review_thickness(self, renewal: _Renewal, touch_m: float | None) -> None:
        thickness_m = float(renewal.construction.thickness_m)
        if touch_m is not None and thickness_m < touch_m:
            message = (
                f"The proposed {1000 * thickness_m:.0f} mm of insulation leaves the surface too hot to touch, "
                f"which takes {math.ceil(1000 * touch_m)} mm. Use that where people can reach it."
            )
            self.log.warn("thinner_than_touch_limit", message, self._zone)
        if len(renewal.curve) > 1 and thickness_m == renewal.curve[-1].thickness_m:
            message = "The thickest insulation on offer is the cheapest overall. Price a thicker one too."
            self.log.warn("thickest_offer", message, self._zone, level="note")

    def _fringe_excess_w(self, bridge: AppraisedBridge) -> float:
        part = bridge.part
        if not extent(part.fringe):
            return 0.0
        sound_w = self.appraisal.loss_of_w(part.replacement) * extent(part.fringe) / extent(part.replacement)
        return self.appraisal.loss_of_w(part.fringe) - sound_w

    def _jacket_emissivity(self, has_jacket: bool) -> float:
        if self.terms.jacket_emissivity or has_jacket:
            return self.terms.jacket_emissivity or self.appraisal.radiating_emissivity
        message = (
            f"New cladding is taken to have an emissivity of {NEW_JACKET_EMISSIVITY:g}, as weathered galvanised "
            "steel has. State `jacket_emissivity` under `repairs`."
        )
        self.log.assume("default_jacket_emissivity", message, self._zone)
        return NEW_JACKET_EMISSIVITY

    def _priced(
        self, offer: Offer, present: Construction, area_m2: float, process_c: float, exposure: Exposure
    ) -> _Renewal | None:
        """The offer at its economic thickness; None if it does not suit the zone, or heat has no price."""
        zone, material = self.appraisal.site.zone, self.materials.of(offer)
        diameter_m = float(present.bare_body.forced_length_m)
        for_pipes = offer.per == "m" or offer.size_m
        if self.tariff.cost_per_w is None or (for_pipes and zone.geometry.shape != "pipe"):
            return None
        if offer.size_m and not math.isclose(offer.size_m, diameter_m, rel_tol=0.06):
            return None
        thickness_m = np.array(sorted(offer.prices or offer.thicknesses or _FORMULA_THICKNESSES_M))
        trials = present.with_insulation(Layer(material, thickness_m))
        balance = solve_balance(trials, process_c, exposure)
        loss_w = np.asarray(balance.flux_on_bare_w_m2) * area_m2
        curve = cost_curve(
            thickness_m,
            _installed_costs(offer, trials, area_m2),
            loss_w,
            cost_per_w_year=self.tariff.cost_per_w,
            years=self.terms.horizon,
            discount_rate=self.terms.discount_rate,
        )
        columns = (thickness_m, loss_w, curve.installed_cost, curve.heat_cost, curve.total_cost)
        points = tuple(
            CostPoint(**dict(zip(CostPoint.model_fields, row, strict=True)))
            for row in zip(*columns, strict=True)
        )
        best = points[curve.best_index]
        if np.broadcast_to(balance.layers[-1].above_service_limit, thickness_m.shape)[curve.best_index]:
            message = (
                f"The offer of {material.name.replace('_', ' ')} was left out for {zone.name}, where it would be "
                f"above its service limit of {material.service_limit_c:g} °C. Add another."
            )
            self.log.warn("offer_above_service_limit", message, zone.name)
            return None
        if offer.per == "m" and not offer.size_m and not (zone.repairs and zone.repairs.insulation):
            message = (
                "A price per metre has no `size`, so it is used whatever the pipe's size. State its `size`."
            )
            self.log.assume("price_for_any_size", message, zone.name)
        return _Renewal(
            present.with_insulation(Layer(material, best.thickness_m)),
            best.installed_cost,
            best.total_cost,
            points,
        )

    def _unpriced(self, present: Construction, process_c: float, exposure: Exposure) -> _Renewal:
        """The design made new; or, on bare plant, a usual thickness that is safe to touch."""
        if present.insulation:
            return _Renewal(present.as_new())
        material = INSULATION["stone_wool" if self._sign > 0 else "cellular_glass"]
        usual = present.with_insulation(Layer(material, USUAL_THICKNESS_M))
        safe_m = math.ceil(100 * (self._touch_thickness_m(usual, process_c, exposure) or 0.0)) / 100
        message = (
            f"No priced insulation suits the zone, so the saving is for {material.name.replace('_', ' ')}, "
            f"{1000 * USUAL_THICKNESS_M:g} mm thick or as much as makes it safe to touch. "
            "The economic thickness needs an offer under `repairs`, and a price of heat."
        )
        self.log.assume("default_new_insulation", message, self._zone)
        return _Renewal(usual.with_thickness(max(USUAL_THICKNESS_M, safe_m)))

    def _touch_thickness_m(
        self, construction: Construction, process_c: float, exposure: Exposure
    ) -> float | None:
        try:
            return float(
                touch_safe_thickness_m(construction, process_c, exposure, self.appraisal.site.touch_limit_c)
            )
        except RangeError as error:
            self.log.warn("touch_limit_unreachable", f"In {self._zone} {error}.", self._zone)
            return None


def _installed_costs(offer: Offer, trials: Construction, bare_area_m2: float) -> FloatArray:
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
