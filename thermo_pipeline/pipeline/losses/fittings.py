"""The loss of a zone's valves, flanges and supports."""

from dataclasses import dataclass

import numpy as np

from thermo_pipeline.arrays import FloatArray
from thermo_pipeline.config.insulation import Fitting
from thermo_pipeline.heat.pipes import FITTINGS
from thermo_pipeline.heat.surface import Body
from thermo_pipeline.pipeline.log import Log
from thermo_pipeline.pipeline.losses.draws import ROWS, factors
from thermo_pipeline.pipeline.losses.insulation import review_spot
from thermo_pipeline.pipeline.losses.surface import Appraisal
from thermo_pipeline.pipeline.measuring.areas import fitting_area_m2
from thermo_pipeline.pipeline.measuring.patches import Patch, temperature_figures
from thermo_pipeline.pipeline.setup.conditions import BARE_EMISSIVITY
from thermo_pipeline.results.zones import FittingResult


@dataclass(frozen=True, eq=False)
class AppraisedFitting:
    """An entry of a zone's fittings. `temperature_c` is that furthest from the air, where it is known."""

    stated: Fitting
    result: FittingResult
    loss_rows_w: FloatArray
    temperature_c: float | None


def covered_share(fitting: Fitting) -> float:
    """The part of a bare fitting's loss that remains under a cover."""
    return FITTINGS[fitting.kind].covered_length_m / FITTINGS[fitting.kind].bare_length_m


def appraise_fittings(appraisal: Appraisal, process_c: float | None, log: Log) -> list[AppraisedFitting]:
    """Each entry as measured, or else as a length of bare pipe at the process temperature."""
    zone, appraised = appraisal.site.zone, []
    for number, (fitting, patches) in enumerate(zip(zone.fittings, appraisal.survey.fittings, strict=True)):
        size_m = fitting.size_m or zone.pipe_size_m
        length_m = temperature_c = None
        if patches:
            rows_w = _measured_rows_w(appraisal, fitting, patches, size_m)
            temperature_c = temperature_figures(patches)[
                "max_temperature_c" if appraisal.sign > 0 else "min_temperature_c"
            ]
            if process_c is not None:
                review_spot(appraisal, fitting.title, temperature_c, process_c, log)
        elif fitting.measured or process_c is None or size_m is None:
            message = f"{fitting.title} has no usable view, so its loss is missing. Replace its image."
            log.warn("fitting_not_measured", message, zone.name, level="skipped")
            rows_w = np.zeros(ROWS)
        else:
            share = covered_share(fitting) if fitting.covered else 1.0
            length_m = fitting.count * share * fitting_area_m2(fitting, zone) / (np.pi * size_m)
            emissivity = appraisal.site.part_finishes[len(zone.bridges) + number].radiating_emissivity
            flux_w_m2 = appraisal.simulation.flux_rows_w_m2(
                process_c, emissivity or BARE_EMISSIVITY, Body("pipe", size_m, size_m)
            )
            rows_w = (
                flux_w_m2[:, 0]
                * np.pi
                * size_m
                * length_m
                * factors("fittings", appraisal.site.uncertainty.fittings)
            )
            temperature_c = None if fitting.covered else process_c
        if not (fitting.equivalent_length_m or fitting.area_m2 or fitting.views_are_sized):
            _note_length(fitting, zone.name, log)
        result = FittingResult(
            name=fitting.title,
            kind=fitting.kind,
            count=fitting.count,
            covered=fitting.covered,
            measured=bool(patches),
            equivalent_length_m=length_m,
            heat_loss_w=float(rows_w[0]) if patches or length_m else None,
        )
        appraised.append(AppraisedFitting(fitting, result, rows_w, temperature_c))
    return appraised


def _measured_rows_w(
    appraisal: Appraisal, fitting: Fitting, patches: list[Patch], size_m: float | None
) -> FloatArray:
    as_zone_w = appraisal.loss_of_w(patches)
    rows_w = appraisal.simulation.rows_w(patches, as_zone_w)
    if size_m and as_zone_w:  # it sheds heat as a pipe of its own size does
        rows_w *= appraisal.loss_of_w(patches, Body("pipe", size_m, size_m)) / as_zone_w
    if fitting.area_m2 or fitting.views_are_sized:
        return rows_w
    return rows_w * factors("fittings", appraisal.site.uncertainty.fittings)


def _note_length(fitting: Fitting, zone: str, log: Log) -> None:
    table = FITTINGS[fitting.kind]
    message = (
        f"A bare {fitting.kind} is taken as {table.bare_length_m:g} m of bare pipe ({table.source}). "
        "State its `equivalent_length` or `area` if you know it."
    )
    log.assume("default_fitting_length", message, zone)
