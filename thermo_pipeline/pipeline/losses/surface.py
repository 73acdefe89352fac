"""The losses of a surveyed zone, its bridges and its views, each with its uncertainty."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from thermo_pipeline.arrays import FloatArray
from thermo_pipeline.config.bridges import Bridge
from thermo_pipeline.heat.surface import Body
from thermo_pipeline.pipeline.losses.draws import Z_95, interval
from thermo_pipeline.pipeline.losses.monte_carlo import Simulation
from thermo_pipeline.pipeline.losses.tariffs import Tariff, times
from thermo_pipeline.pipeline.losses.watts import losses
from thermo_pipeline.pipeline.measuring.areas import BridgePart, Survey
from thermo_pipeline.pipeline.measuring.patches import Patch, extent, temperature_figures
from thermo_pipeline.results.zones import BridgeResult, ViewResult
from thermo_pipeline.thermogram import Quality


@dataclass(frozen=True, eq=False)
class AppraisedBridge:
    """A bridge with its number, all that leaves through it, and its excess over sound surface."""

    part: BridgePart
    number: int
    heat_loss_w: float
    excess_w: float

    @property
    def name(self) -> str:
        """The inspector's name for it, or else its number."""
        return (self.part.stated.name if self.part.stated else None) or f"Bridge {self.number}"


class Appraisal:
    """The heat that a zone's surface loses. Names that end in ``rows_w`` are uncertain; see `draws`.

    `sign` is -1 for cold plant, whose repairs save a gain of heat, and 1 otherwise.
    """

    def __init__(self, survey: Survey, process_temperature_c: float | None) -> None:
        self.process_temperature_c = process_temperature_c
        self.survey = survey
        self.site = site = survey.site
        parts, views = survey.bridges, [seen.sample for seen in survey.views]
        whole = losses(site, survey.body, [survey.patches])
        self.convection_w, self.radiation_w = float(whole.convection_w[0]), float(whole.radiation_w[0])
        self.loss_w = self.convection_w + self.radiation_w
        self.mean_temperature_c: float = temperature_figures(survey.patches)["mean_temperature_c"]
        if process_temperature_c is None:
            cold = self.loss_w < 0 and self.mean_temperature_c < site.air_temperature_c
        else:
            cold = process_temperature_c < site.air_temperature_c
        self.sign = -1.0 if cold else 1.0
        groups = [group for part in parts for group in (part.core, part.excess)]
        core_w, excess_w = losses(site, survey.body, groups).total_w.reshape(-1, 2).T
        listed = len(site.zone.bridges)
        order = [*range(listed), *sorted(range(listed, len(parts)), key=lambda index: -abs(excess_w[index]))]
        self.bridges = [
            AppraisedBridge(parts[index], number, float(core_w[index]), float(excess_w[index]))
            for number, index in enumerate(order, 1)
        ]
        self.view_flux_w_m2 = losses(site, survey.body, [view.patches for view in views]).total_w
        self.view_flux_w_m2 /= [view.extent for view in views]
        self.seen_share = times(survey.seen_area_m2, 1 / survey.area_m2)
        self.simulation = Simulation(survey, self._sampling_share())
        self.loss_rows_w = self.simulation.rows_w(survey.patches, self.loss_w)
        excess = [patch for part in parts for patch in part.excess]
        self.excess_rows_w = self.simulation.rows_w(excess, float(excess_w.sum()))
        self._bridge_rows_w: dict[AppraisedBridge, FloatArray] = {}

    @property
    def radiating_emissivity(self) -> float:
        """The mean over the zone's sound surface."""
        rest = self.survey.rest
        return sum(p.optics.radiating_emissivity * p.temperatures.total for p in rest) / extent(rest)

    def loss_of_w(self, patches: Sequence[Patch], body: Body | None = None) -> float:
        """The loss of any patches, in the zone's conditions."""
        return float(losses(self.site, body or self.survey.body, [patches]).total_w[0])

    def excess_rows_of_w(self, bridge: AppraisedBridge) -> FloatArray:
        """One bridge's excess."""
        if bridge not in self._bridge_rows_w:
            self._bridge_rows_w[bridge] = self.simulation.rows_w(bridge.part.excess, bridge.excess_w)
        return self._bridge_rows_w[bridge]

    def bridge_result(self, bridge: AppraisedBridge, tariff: Tariff) -> BridgeResult:
        """A bridge's entry in the result."""
        part, stated = bridge.part, bridge.part.stated
        category = stated.category if stated else None
        result = BridgeResult(
            number=bridge.number,
            name=bridge.name,
            origin="listed" if isinstance(stated, Bridge) else "confirmed" if stated else "detected",
            category=category or part.suggested_category,
            category_suggested=category is None and part.suggested_category is not None,
            image=part.seen.sample.image if part.seen else None,
            frame=part.seen.sample.drawn.view.frame if part.seen else None,
            point_px=part.place.point if part.place else None,
            box_px=part.place.box if part.place else None,
            notes=stated.notes if isinstance(stated, Bridge) else None,
        )
        if not part.core:
            return result
        figures = {
            "area_m2": extent(part.core),
            "seen_area_m2": part.seen_area_m2,
            "heat_loss_w": bridge.heat_loss_w,
            "excess_w": bridge.excess_w,
            "excess_interval_w": interval(self.excess_rows_of_w(bridge)),
            "excess_gj_per_year": times(bridge.excess_w, tariff.gj_per_w),
            "excess_cost_per_year": times(self.sign * bridge.excess_w, tariff.cost_per_w),
        }
        return result.model_copy(update=figures | temperature_figures(part.core))

    def spot_numbers(self) -> list[dict[int, int]]:
        """For each view, the bridge number of each of its spots."""
        numbers: list[dict[int, int]] = [{} for _ in self.survey.views]
        for bridge in self.bridges:
            for view, spot in bridge.part.spots:
                numbers[view][spot] = bridge.number
        return numbers

    def view_results(self) -> tuple[ViewResult, ...]:
        """The views' entries in the result."""
        survey, results = self.survey, []
        rows = zip(survey.views, survey.weights, self.view_flux_w_m2, self.spot_numbers(), strict=True)
        for seen, weight, flux_w_m2, numbers in rows:
            sample, drawn = seen.sample, seen.sample.drawn
            is_bridge = drawn.part is not None and drawn.part < len(self.site.zone.bridges)
            results.append(
                ViewResult(
                    image=sample.image,
                    frame=drawn.view.frame,
                    bridge=seen.settings.bridge,
                    config_index=int(drawn.location[-1]),
                    width_px=sample.shape[1],
                    height_px=sample.shape[0],
                    pixels=sample.pixels,
                    out_of_range_pixels=sample.quality[Quality.OUT_OF_RANGE],
                    saturated_pixels=sample.quality[Quality.SATURATED],
                    no_solution_pixels=sample.quality[Quality.NO_SOLUTION],
                    junk_pixels=sample.quality[Quality.JUNK],
                    obstructed_share=sample.obstructed_pixels / sample.pixels,
                    seen_area_m2=sample.extent if drawn.view.sized else None,
                    weight=weight,
                    heat_flux_w_m2=flux_w_m2,
                    bridges=((drawn.part or 0) + 1,) if is_bridge else tuple(sorted(numbers.values())),
                    settings=seen.settings,
                    notes=drawn.view.notes,
                    **temperature_figures(sample.patches),
                )
            )
        return tuple(results)

    def view_scatter(self) -> float:
        """The standard deviation of the flux between the zone's own views, as a share of its size."""
        count = len(self.survey.own_views)
        if count < 2:
            return 0.0
        flux, weights = self.view_flux_w_m2[:count], np.array(self.survey.weights[:count])
        variance = weights @ (flux - weights @ flux) ** 2 * count / (count - 1)
        return float(np.sqrt(variance) / max(weights @ np.abs(flux), 1e-9))

    def _sampling_share(self) -> float:
        """The standard error of the views' mean, for the part of the zone that no view shows."""
        count = len(self.survey.own_views)
        if count < 2 or not self.site.uncertainty.sampling:
            return 0.0
        return float(Z_95 * self.view_scatter() * np.sqrt(max(1 - (self.seen_share or 0.0), 0.0) / count))
