"""The result while it is being gathered. It keeps little of each zone, so that thousands fit in memory."""

from collections.abc import Callable, Iterable, Sequence

from thermo_pipeline.arrays import FloatArray
from thermo_pipeline.config.loading import InspectionFile
from thermo_pipeline.pipeline.advice.payback import Candidate
from thermo_pipeline.pipeline.advice.ranking import ActionList
from thermo_pipeline.pipeline.log import Log
from thermo_pipeline.pipeline.losses.leaks import LeakLoss, leak_totals
from thermo_pipeline.pipeline.losses.totals import Sum
from thermo_pipeline.pipeline.losses.zones import ZoneLoss
from thermo_pipeline.pipeline.setup.climate import Climate
from thermo_pipeline.results.actions import Flag, LeakResult
from thermo_pipeline.results.inspection import (
    InputFile,
    InspectionDetails,
    Picture,
    Result,
    StatedTariff,
    Stationery,
)
from thermo_pipeline.results.studies import Studies
from thermo_pipeline.results.zones import ZoneResult
from thermo_pipeline.version import __version__


class Draft:
    """Takes in zones and leaks with their advice. `surveyed` is what the plant studies need of the zones."""

    def __init__(self, file: InspectionFile, stationery: Stationery, climate: Climate | None) -> None:
        self._file, self._stationery, self._climate = file, stationery, climate
        self._zones, self._actions = Sum(), ActionList(file.inspection.repairs)
        self._flags: list[Flag] = []
        self._leaks: list[LeakResult] = []
        self._pictures: dict[tuple[int, int], Callable[[], Picture]] = {}
        self.surveyed: list[tuple[ZoneResult, FloatArray | None]] = []

    def add_zone(self, zone: ZoneLoss, repairs: Iterable[Candidate], flags: Iterable[Flag]) -> None:
        """Take in a zone, measured or not."""
        self._zones.add(zone.result, zone.rows, zone.shared_by)
        self._actions.add(repairs)
        self._flags += flags
        self._pictures |= zone.pictures
        if self._file.inspection.has_studies:
            self.surveyed.append((zone.result, zone.rows.get("heat_loss_interval_w")))

    def add_leak(self, leak: LeakLoss, repair: Candidate) -> None:
        """Take in a leak."""
        self._leaks.append(leak.result)
        self._actions.add([repair])

    def result(self, plant: Studies | None, inputs: Sequence[InputFile], log: Log) -> Result:
        """All of it, added up and ranked."""
        file, inspection, zones = self._file, self._file.inspection, self._zones.zones
        totals, savings = self._zones.totals(log), self._actions.savings(log)
        warnings = log.warnings()
        return Result(
            software_version=__version__,
            complete=all(warning.level != "skipped" for warning in warnings),
            inspection=InspectionDetails(
                file=file.name,
                sha256=file.sha256,
                **inspection.inspection.model_dump(exclude={"logo"}),
                **inspection.report.model_dump(exclude={"template"}),
            ),
            model="; ".join(dict.fromkeys(zone.model for zone in zones)) or None,
            currency=inspection.energy.currency if inspection.energy else None,
            tariff=StatedTariff(**dict(inspection.energy)) if inspection.energy else None,
            climate=self._climate.used if self._climate else None,
            totals=totals,
            savings=savings,
            actions=self._actions.ranked(),
            flags=tuple(self._flags),
            zones=tuple(zones),
            leaks=tuple(self._leaks),
            leak_totals=leak_totals(self._leaks),
            plant=plant,
            skipped=log.skipped(),
            warnings=warnings,
            inputs=tuple(inputs),
        ).with_artwork(self._pictures, *self._stationery)
