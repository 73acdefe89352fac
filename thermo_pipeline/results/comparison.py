"""What a comparison of two inspections found, and its stored form, comparison.json."""

from typing import Literal

from thermo_pipeline.results.records import Contribution, Interval, Record, ResultWarning

Verdict = Literal[
    "saving", "decay", "within_uncertainty", "not_verified", "not_measured", "only_old", "only_new"
]


class Survey(Record):
    """One of the two inspections. `date` is the stated one, or else the day of its last image."""

    file: str
    sha256: str
    title: str | None
    site: str | None
    client: str | None
    date: str | None
    currency: str | None
    complete: bool


class Surveyed(Record):
    """A zone as one inspection reported it, in that day's conditions. The fittings are apart."""

    area_m2: float | None
    air_temperature_c: float
    surroundings_temperature_c: float
    wind_speed_m_s: float
    process_temperature_c: float | None
    mean_temperature_c: float | None
    surface_loss_w: float | None
    bridge_excess_w: float | None
    fittings_loss_w: float | None
    lower_bound: bool


class Change(Record):
    """The heat that surfaces waste before and after, in the new inspection's conditions.

    A cold zone's gain counts as positive waste, so a positive saving is always an improvement and a
    negative one decay. `uncertainty` holds each input's part in the saving's range, largest first.
    """

    verdict: Verdict
    before_w: float | None = None
    after_w: float | None = None
    saving_w: float | None = None
    saving_interval_w: Interval | None = None
    saving_gj_per_year: float | None = None
    saving_interval_gj_per_year: Interval | None = None
    saving_per_year: float | None = None
    saving_interval_per_year: Interval | None = None
    saving_co2_t_per_year: float | None = None
    saving_co2_interval_t_per_year: Interval | None = None
    uncertainty: tuple[Contribution, ...] = ()


class ZoneChange(Change):
    """A zone of either inspection.

    `basis` is ``normalised`` when the old survey was solved again in the new one's conditions. With
    ``not_normalised`` `before_w` and `after_w` are in each day's own, and there is no saving.
    """

    name: str
    basis: Literal["normalised", "same_conditions", "not_normalised"] | None = None
    cold: bool = False
    old: Surveyed | None = None
    new: Surveyed | None = None


class TotalChange(Change):
    """Several zones together. A yearly figure sums those of them that have it."""

    zones: int


class LeakChange(Record):
    """A steam leak as each inspection lists it. Each cost is at its own inspection's prices."""

    name: str
    listed_in: Literal["old", "new", "both"]
    old_steam_kg_per_h: float | None = None
    new_steam_kg_per_h: float | None = None
    old_heat_loss_w: float | None = None
    new_heat_loss_w: float | None = None
    old_cost_per_year: float | None = None
    new_cost_per_year: float | None = None


class Comparison(Record):
    """Two inspections, zone by zone. docs/reference/compare.md describes each key.

    `savings` and `decay` sum the zones with that verdict, and `net` adds those within their uncertainty.
    Each is None if it has no zone. `complete` is false if either inspection was incomplete.
    """

    schema_version: int = 1
    software_version: str
    complete: bool
    old: Survey
    new: Survey
    currency: str | None
    savings: TotalChange | None
    decay: TotalChange | None
    net: TotalChange | None
    zones: tuple[ZoneChange, ...]
    leaks: tuple[LeakChange, ...]
    warnings: tuple[ResultWarning, ...]

    def to_json(self) -> str:
        """The text of comparison.json. The same input gives the same text."""
        return self.model_dump_json(indent=1) + "\n"
