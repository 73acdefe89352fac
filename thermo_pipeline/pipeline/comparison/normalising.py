"""A stored zone's loss in other conditions, and how the errors of its survey carry over to it."""

from dataclasses import dataclass
from typing import NamedTuple, Self, cast

import numpy as np

from thermo_pipeline.arrays import FloatArray, Numbers
from thermo_pipeline.config.conditions import Uncertainty
from thermo_pipeline.economics.tariffs import heat_gj_per_year
from thermo_pipeline.heat.roots import rising_root
from thermo_pipeline.heat.surface import Body, Convection, Exposure, Shape, surface_flux
from thermo_pipeline.heat.weather import steady_flux_w_m2
from thermo_pipeline.results.zones import ZoneResult

CONDUCTIVITY_PER_K = 0.005
"""The most by which insulation's conductivity is taken to change with its mean temperature. [1/K]"""

_DECODING = ("camera", "reflected_temperature", "emissivity")
_MOVED = (
    *_DECODING,
    "air_temperature",
    "surroundings_temperature",
    "wind_speed",
    "correlation",
    "common_correlation",
    "conductivity",
)
_TYPICAL_COEFFICIENT_W_M2K = 10.0


class Conditions(NamedTuple):
    """What drives a surface's loss, apart from the plant itself."""

    air_c: Numbers
    surroundings_c: Numbers
    wind_m_s: Numbers
    convection_factor: Numbers = 1.0

    @classmethod
    def of(cls, zone: ZoneResult) -> Self:
        """As stated on the day."""
        inputs = zone.inputs
        return cls(inputs.air_temperature_c, inputs.surroundings_temperature_c, inputs.wind_speed_m_s)


@dataclass(frozen=True, eq=False)
class Surface:
    """A measured zone as pieces of one temperature each, with the model that gives their flux."""

    zone: ZoneResult
    body: Body
    convection: Convection
    temperature_c: FloatArray
    area_m2: FloatArray
    emissivity: FloatArray

    @classmethod
    def of(cls, zone: ZoneResult, body: Body, convection: str | float, area_factor: float = 1.0) -> Self:
        """From the zone's histograms."""
        pieces = [
            (temperature_c, area_m2 * area_factor, each.radiating_emissivity)
            for each in zone.histograms
            for temperature_c, area_m2 in zip(each.temperature_c, each.area_m2, strict=False)
        ]
        return cls(zone, body, cast(Convection, convection), *np.array(pieces).T)

    @classmethod
    def spots(cls, zone: ZoneResult, like: ZoneResult, temperature_c: Numbers, emissivity: float) -> Self:
        """A square metre of the zone at each temperature, with the shape and the model of the zone `like`."""
        pieces = np.broadcast_arrays(np.atleast_1d(np.asarray(temperature_c, float)), 1.0, emissivity)
        return cls(zone, body_of(like), cast(Convection, like.inputs.convection), *pieces)

    def flux_w_m2(self, temperature_c: FloatArray, conditions: Conditions) -> FloatArray:
        """The flux of each piece (last axis) at these temperatures."""
        flux = surface_flux(
            np.clip(temperature_c, -200, 3000),
            self.body,
            air_temperature_c=conditions.air_c,
            surroundings_temperature_c=conditions.surroundings_c,
            emissivity=self.emissivity,
            wind_speed_m_s=conditions.wind_m_s,
            convection=self.convection,
        )
        return flux.convection_w_m2 * conditions.convection_factor + flux.radiation_w_m2


class Restated(NamedTuple):
    """A surface's loss, and how far it moves when each input moves to the top of its range. [W]"""

    loss_w: float
    swings_w: dict[str, float]


def body_of(zone: ZoneResult) -> Body:
    """The shape and lengths that a measured zone was computed with."""
    inputs = zone.inputs
    return Body(cast(Shape, inputs.body_shape), inputs.free_length_m or 0.0, inputs.forced_length_m or 0.0)


def process_c(zone: ZoneResult) -> float | None:
    """The temperature behind the zone's surface, if it was stated."""
    if envelope := zone.envelope:
        return (
            envelope.outside_temperature_c
            if envelope.seen_from == "inside"
            else envelope.inside_temperature_c
        )
    return zone.insulation.process_temperature_c if zone.insulation else None


def ranges_of(zone: ZoneResult) -> Uncertainty:
    """The half-widths of the zone's inputs."""
    return Uncertainty().model_copy(update=zone.inputs.uncertainty)


def restate(surface: Surface, common: ZoneResult | None) -> Restated:
    """The surface's loss in the conditions of the zone `common`, or with None in its own.

    Row 0 has the inputs as stated, and each further pair moves one of them to the ends of its range. The
    survey's errors move the conductance that is inferred; the common conditions are exact by definition.
    """
    zone, ranges = surface.zone, ranges_of(surface.zone)
    stored_w = {each.input: each.swing_w for each in zone.uncertainty}
    seen_c = surface.temperature_c + _misreading_k(surface, stored_w)
    flux_w_m2 = surface.flux_w_m2(seen_c, _moved(Conditions.of(zone), ranges))
    if common is not None:
        flux_w_m2 = _rebalanced_w_m2(surface, seen_c, flux_w_m2, common)
    rows_w = flux_w_m2 @ surface.area_m2
    loss_w = float(rows_w[0])
    up_w, down_w = rows_w[1::2] - loss_w, loss_w - rows_w[2::2]
    # The larger side, since still air can only be windier than stated, and bare metal only cooler.
    larger_w = np.where(np.abs(up_w) > np.abs(down_w), up_w, down_w)
    swings_w = dict(zip(_MOVED, larger_w.tolist(), strict=True))
    measured_w = (zone.convection_w or 0.0) + (zone.radiation_w or 0.0)
    swings_w["sampling"] = loss_w * stored_w.get("sampling", 0.0) / measured_w if measured_w else 0.0
    swings_w["area"] = loss_w * ranges.area
    return Restated(loss_w, swings_w)


def restated_c(surface: Surface, common: ZoneResult) -> FloatArray:
    """Each piece's temperature in the conditions of the zone `common`.

    Where a process temperature is not stated, it keeps its flux, as it would over very good insulation.
    """
    seen_c, then_c, now_c = surface.temperature_c, process_c(surface.zone), process_c(common)
    seen_w_m2 = surface.flux_w_m2(seen_c, Conditions.of(surface.zone))
    held, process_k = np.zeros_like(seen_c), 0.0
    if then_c is not None and now_c is not None:
        direction, process_k = np.sign(then_c - surface.zone.inputs.air_temperature_c), now_c - then_c
        held = np.abs(seen_w_m2) / np.maximum(direction * (then_c - seen_c), 1e-3)

    def mismatch_k(temperature_c: FloatArray) -> FloatArray:
        supplied_w_m2 = seen_w_m2 + held * (process_k + seen_c - temperature_c)
        lost_w_m2 = surface.flux_w_m2(temperature_c, Conditions.of(common))
        return (lost_w_m2 - supplied_w_m2) / (held + _TYPICAL_COEFFICIENT_W_M2K)

    return rising_root(mismatch_k, -200.0, 3000.0, seen_c)


def over_year(surface: Surface, common: ZoneResult) -> float:
    """The surface's mean loss in the climate of the zone `common`, over its loss in that zone's survey.

    1 if that zone's year is its survey's.
    """
    spells, inside_c = common.inputs.year_weather, process_c(common)
    if not spells or inside_c is None:
        return 1.0
    if (
        common.envelope
    ):  # a building's resistance is nearly all in its fabric, so one ratio serves before and after
        year_w = (common.energy_gj_per_year or 0.0) / heat_gj_per_year(
            1.0, common.inputs.hours_per_year or 1.0
        )
        return float(year_w / common.heat_loss_w) if common.heat_loss_w else 1.0
    zone, then_c = surface.zone, process_c(surface.zone) or 0.0
    direction = np.sign(then_c - zone.inputs.air_temperature_c)
    drop_k = direction * np.maximum(direction * (then_c - surface.temperature_c), 0.01)
    conductance = np.clip(surface.flux_w_m2(then_c - drop_k, Conditions.of(zone)) / drop_k, 1e-3, 1e6)
    rows = [(0.0, *Conditions.of(common)[:3]), *(vars(spell).values() for spell in spells)]
    hours, air_c, surroundings_c, wind_m_s = np.array([list(row) for row in rows]).T[..., None]
    exposure = Exposure(
        air_temperature_c=air_c,
        surroundings_temperature_c=surroundings_c,
        emissivity=surface.emissivity,
        wind_speed_m_s=wind_m_s,
        convection=surface.convection,
    )
    losses_w = steady_flux_w_m2(inside_c, conductance, surface.body, exposure) @ surface.area_m2
    return float(np.average(losses_w, weights=hours[:, 0]) / losses_w[0]) if losses_w[0] else 1.0


def _steps(name: str) -> FloatArray:
    """A column that is 1 and -1 in the rows that move this input."""
    column = np.zeros((1 + 2 * len(_MOVED), 1))
    row = 1 + 2 * _MOVED.index(name)
    column[row : row + 2, 0] = 1, -1
    return column


def _factors(name: str, half_width: Numbers) -> FloatArray:
    return np.asarray(np.exp(np.arcsinh(half_width) * _steps(name)))


def _misreading_k(surface: Surface, stored_w: dict[str, float]) -> FloatArray:
    """A result keeps no counts, so each error of decoding is the even shift that gives its stored swing."""
    flux_w_m2 = surface.flux_w_m2(
        surface.temperature_c + np.array([[-0.5], [0.5]]), Conditions.of(surface.zone)
    )
    slope_w_m2k = np.average(flux_w_m2[1] - flux_w_m2[0], weights=surface.area_m2)
    slope_w_k = max(slope_w_m2k * (surface.zone.area_m2 or 0.0), 1e-9)
    if surface.zone.envelope and surface.zone.envelope.seen_from == "inside":
        slope_w_k = -slope_w_k
    return np.asarray(sum(_steps(name) * stored_w.get(name, 0.0) / slope_w_k for name in _DECODING))


def _moved(stated: Conditions, ranges: Uncertainty) -> Conditions:
    air_k = ranges.air_temperature_k * _steps("air_temperature")
    surroundings_k = ranges.surroundings_temperature_k * _steps("surroundings_temperature")
    wind_range = np.maximum(ranges.wind_speed_m_s, ranges.wind_share * stated.wind_m_s)
    return Conditions(
        np.clip(stated.air_c + air_k, -150, 1000),
        np.maximum(
            stated.surroundings_c + surroundings_k + air_k * (stated.surroundings_c == stated.air_c), -200
        ),
        np.clip(stated.wind_m_s + wind_range * _steps("wind_speed"), 0, 100),
        _factors("correlation", ranges.correlation),
    )


def _rebalanced_w_m2(
    surface: Surface, seen_c: FloatArray, seen_w_m2: FloatArray, common: ZoneResult
) -> FloatArray:
    """Each piece keeps its conductance from the process, and finds its temperature in the common conditions."""
    then_c, now_c = process_c(surface.zone), process_c(common)
    assert then_c is not None
    assert now_c is not None
    conditions = Conditions.of(common)._replace(
        convection_factor=_factors("common_correlation", ranges_of(common).correlation)
    )
    process_k = now_c - then_c
    air_k = common.inputs.air_temperature_c - surface.zone.inputs.air_temperature_c
    drop_k = then_c - seen_c
    bare = drop_k * np.sign(then_c - surface.zone.inputs.air_temperature_c) < 1e-6
    conductance = seen_w_m2 / np.where(bare, np.inf, drop_k)
    conductance = conductance * _factors("conductivity", CONDUCTIVITY_PER_K * abs(process_k + air_k) / 2)
    held = np.maximum(conductance, 0.0)

    def mismatch_k(temperature_c: FloatArray) -> FloatArray:
        surplus_w_m2 = surface.flux_w_m2(temperature_c, conditions) - held * (now_c - temperature_c)
        return surplus_w_m2 / (held + _TYPICAL_COEFFICIENT_W_M2K)

    ends_c = (now_c, common.inputs.air_temperature_c, common.inputs.surroundings_temperature_c)
    balanced_c = rising_root(mismatch_k, min(ends_c), max(ends_c), np.clip(seen_c, min(ends_c), max(ends_c)))
    # Noise puts some pieces beyond the process, and some beyond the air. Both stay so, lest the sum be biased.
    flux_w_m2 = surface.flux_w_m2(np.where(bare, seen_c + process_k, balanced_c), conditions)
    return np.where(conductance < 0, conductance * (drop_k + process_k - air_k), flux_w_m2)
