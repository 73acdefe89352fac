"""One zone from its views to its entry in the result."""

from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from thermo_pipeline.config.inspection import Inspection
from thermo_pipeline.heat import steam
from thermo_pipeline.heat.surface import model_name
from thermo_pipeline.pipeline.log import Log
from thermo_pipeline.pipeline.losses.cautions import review
from thermo_pipeline.pipeline.losses.draws import contributions
from thermo_pipeline.pipeline.losses.fittings import AppraisedFitting, appraise_fittings
from thermo_pipeline.pipeline.losses.insulation import Diagnosis, Materials, diagnose, process_temperature_c
from thermo_pipeline.pipeline.losses.surface import Appraisal
from thermo_pipeline.pipeline.losses.tariffs import Tariff, tariff_for
from thermo_pipeline.pipeline.losses.totals import Rows, intervals, uncertain_figures
from thermo_pipeline.pipeline.measuring.areas import Survey, assemble
from thermo_pipeline.pipeline.measuring.patches import Optics, Patch, extent, merged, temperature_figures
from thermo_pipeline.pipeline.measuring.pictures import picture_loaders
from thermo_pipeline.pipeline.measuring.zone_views import Seen
from thermo_pipeline.pipeline.setup.conditions import Site
from thermo_pipeline.results.inspection import Picture
from thermo_pipeline.results.records import Yearly
from thermo_pipeline.results.zones import (
    InsulationResult,
    TemperatureHistogram,
    ZoneInputs,
    ZoneResult,
)


@dataclass(frozen=True, eq=False)
class ZoneLoss:
    """A zone's entry in the result, and what its repairs are worked out from. Unmeasured, it has no `appraisal`."""

    result: ZoneResult
    rows: Rows = field(default_factory=dict)
    appraisal: Appraisal | None = None
    diagnosis: Diagnosis | None = None
    fittings: Sequence[AppraisedFitting] = ()
    tariff: Tariff = field(default_factory=Tariff)

    @property
    def shared_by(self) -> Mapping[str, Hashable]:
        """With what it shares each of its errors."""
        return self.appraisal.simulation.shared_by if self.appraisal else {}

    @property
    def pictures(self) -> dict[tuple[int, int], Callable[[], Picture]]:
        """What gives each view's picture, by the zone's index and the view's."""
        if self.appraisal is None:
            return {}
        loaders = picture_loaders(self.appraisal.survey, self.appraisal.spot_numbers())
        return {(self.appraisal.site.index, view): load for view, load in enumerate(loaders)}


def zone_loss(
    site: Site, seen: Sequence[Seen], inspection: Inspection, materials: Materials, log: Log
) -> ZoneLoss:
    """Compute a zone from its views or its reading."""
    zone, model = site.zone, model_name(site.convection)
    process_c = None
    with log.at((*site.location, "steam_pressure"), zone.name):
        process_c = process_temperature_c(site)
    if zone.insulation is not None and zone.process_temperature_c is None and zone.steam_pressure_pa is None:
        message = (
            "The insulation cannot be judged, nor new insulation proposed, without `process_temperature` or "
            "`steam_pressure`. State one."
        )
        log.warn("no_process_temperature", message, zone.name)
    survey = assemble(site, seen)
    if survey is None:
        message = (
            "No view of the zone could be used, so it is not in the totals. Replace its images, or leave it "
            "some pixels that no listed bridge covers."
        )
        log.warn("zone_not_measured", message, zone.name, level="skipped")
        inputs = _inputs(site, None, Tariff())
        return ZoneLoss(
            ZoneResult(name=zone.name, measured=False, model=model, inputs=inputs, notes=zone.notes)
        )
    appraisal = Appraisal(survey, process_c)
    review(appraisal, log)
    tariff = tariff_for(inspection.energy, zone.energy, zone.name, log, appraisal.sign)
    fittings = appraise_fittings(appraisal, process_c, log)
    fittings_rows_w = sum((each.loss_rows_w for each in fittings), np.zeros(1))
    loss_rows_w = appraisal.loss_rows_w + fittings_rows_w
    loss_w, excess_w = float(loss_rows_w[0]), float(appraisal.excess_rows_w[0])
    diagnosis = None if process_c is None else diagnose(appraisal, process_c, materials, log)
    rows, swings = uncertain_figures(loss_rows_w, appraisal.excess_rows_w, tariff), contributions(loss_rows_w)
    result = ZoneResult(
        name=zone.name,
        measured=True,
        model=model,
        inputs=_inputs(site, survey, tariff),
        area_m2=survey.area_m2,
        heat_loss_w=loss_w,
        heat_flux_w_m2=appraisal.loss_w / survey.area_m2,
        convection_w=appraisal.convection_w,
        radiation_w=appraisal.radiation_w,
        fittings_loss_w=float(fittings_rows_w[0]),
        bridge_area_m2=sum(extent(part.core) for part in survey.bridges),
        bridge_loss_w=sum(bridge.heat_loss_w for bridge in appraisal.bridges),
        bridge_excess_w=excess_w,
        without_bridges=Yearly(
            heat_loss_w=loss_w - excess_w,
            heat_flux_w_m2=(appraisal.loss_w - excess_w) / survey.area_m2,
            **tariff.yearly(loss_w - excess_w),
        ),
        uncertainty=swings,
        dominant_uncertainty=swings[0].input if swings else None,
        lower_bound=any(each.sample.lower_bound for each in survey.views),
        seen_share=appraisal.seen_share,
        bridges=tuple(appraisal.bridge_result(bridge, tariff) for bridge in appraisal.bridges),
        insulation=_with_steam(diagnosis, site, loss_w, tariff) if diagnosis else None,
        fittings=tuple(each.result for each in fittings),
        views=appraisal.view_results(),
        histograms=_histograms(survey),
        notes=zone.notes,
        **tariff.yearly(loss_w),
        **intervals(rows),
        **temperature_figures(survey.patches),
    )
    return ZoneLoss(result, rows, appraisal, diagnosis, fittings, tariff)


def _with_steam(diagnosis: Diagnosis, site: Site, loss_w: float, tariff: Tariff) -> InsulationResult:
    """Adds the loss as steam: that of the zone's own pressure, else the tariff's, else boiling at the process's."""
    pressure_pa, process_c = site.zone.steam_pressure_pa, diagnosis.result.process_temperature_c
    content_kj_kg = 1000 * tariff.steam_gj_per_t if tariff.steam_gj_per_t else None
    if pressure_pa is None and content_kj_kg is None and 100 <= process_c <= 350:
        pressure_pa = float(steam.saturation_pressure_pa(process_c))
    if pressure_pa is not None and pressure_pa < 0.9 * steam.CRITICAL_PRESSURE_PA:
        content_kj_kg = float(steam.latent_heat_kj_kg(pressure_pa))
    if content_kj_kg is None or loss_w < 0:
        return diagnosis.result
    steam_t_per_h = float(steam.steam_equivalent_t_per_h(loss_w, content_kj_kg))
    return diagnosis.result.model_copy(update={"steam_t_per_h": steam_t_per_h})


def _histograms(survey: Survey) -> tuple[TemperatureHistogram, ...]:
    return tuple(
        TemperatureHistogram(
            radiating_emissivity=patch.optics.radiating_emissivity,
            temperature_c=patch.temperatures.temperature_c.tolist(),
            area_m2=patch.temperatures.weight.tolist(),
        )
        for patch in merged(
            Patch(each.temperatures, Optics(each.optics.radiating_emissivity)) for each in survey.patches
        )
    )


def _inputs(site: Site, survey: Survey | None, tariff: Tariff) -> ZoneInputs:
    return ZoneInputs(
        shape=site.zone.geometry.shape,
        elevation_m=site.zone.geometry.elevation_m,
        body_shape=survey.body.shape if survey else None,
        free_length_m=float(survey.body.free_length_m) if survey else None,
        forced_length_m=float(survey.body.forced_length_m) if survey else None,
        air_temperature_c=site.air_temperature_c,
        surroundings_temperature_c=site.surroundings_temperature_c,
        wind_speed_m_s=site.wind_speed_m_s,
        relative_humidity=site.correction.relative_humidity,
        reflected_temperature_c=site.correction.reflected_temperature_c,
        emissivity=site.finish.emissivity,
        radiating_emissivity=site.finish.radiating_emissivity,
        convection=site.convection,
        touch_limit_c=site.touch_limit_c,
        detection=site.detect and bool(site.zone.views),
        hours_per_year=tariff.hours_per_year,
        price_per_gj=tariff.price_per_gj,
        co2_t_per_gj=tariff.co2_t_per_gj,
        uncertainty=site.uncertainty.model_dump(),
    )
