"""Surfaces that are too hot to touch, or cold enough to sweat."""

from collections.abc import Iterator, Sequence
from typing import Literal

from thermo_pipeline.heat.air import dew_point_c
from thermo_pipeline.pipeline.losses.fittings import AppraisedFitting
from thermo_pipeline.pipeline.losses.surface import Appraisal
from thermo_pipeline.pipeline.losses.zones import ZoneLoss
from thermo_pipeline.pipeline.measuring.patches import Patch
from thermo_pipeline.results.actions import Flag


def safety_flags(zone: ZoneLoss) -> Iterator[Flag]:
    """The zone's flags. Bridges get their own only where the sound surface is within the limit."""
    appraisal, fittings = zone.appraisal, zone.fittings
    if appraisal is None:
        return
    site = appraisal.site
    yield from _beyond("touch", site.touch_limit_c, appraisal, fittings)
    if (humidity := site.correction.relative_humidity) and appraisal.sign < 0:
        yield from _beyond(
            "dew_point", float(dew_point_c(site.air_temperature_c, humidity)), appraisal, fittings
        )


def _beyond(
    kind: Literal["touch", "dew_point"],
    limit_c: float,
    appraisal: Appraisal,
    fittings: Sequence[AppraisedFitting],
) -> Iterator[Flag]:
    def extreme_c(patches: Sequence[Patch]) -> float:
        if kind == "touch":
            return max(patch.temperatures.max_c for patch in patches)
        return min(patch.temperatures.min_c for patch in patches)

    def passes(temperature_c: float) -> bool:
        return temperature_c > limit_c if kind == "touch" else temperature_c < limit_c

    survey = appraisal.survey
    targets: list[tuple[str | None, float | None]] = [(None, extreme_c(survey.patches))]
    if not passes(extreme_c(survey.rest)):
        targets = [
            (each.name, extreme_c([*each.part.core, *each.part.fringe]))
            for each in appraisal.bridges
            if each.part.core
        ]
    for target, temperature_c in (*targets, *((each.stated.title, each.temperature_c) for each in fittings)):
        if temperature_c is not None and passes(temperature_c):
            yield Flag(
                kind=kind,
                zone=survey.site.zone.name,
                target=target,
                temperature_c=temperature_c,
                limit_c=limit_c,
            )
