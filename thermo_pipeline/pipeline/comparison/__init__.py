"""Two inspections of one plant, zone by zone and in the same conditions."""

import os
import unicodedata
from collections.abc import Iterator, Sequence
from contextlib import suppress
from datetime import date
from pathlib import Path
from typing import Any, TypeVar

from thermo_pipeline.pipeline.comparison.changes import Compared, compare_zone, surveyed, total
from thermo_pipeline.pipeline.comparison.doubts import Doubt, Side
from thermo_pipeline.pipeline.losses.tariffs import Tariff
from thermo_pipeline.results.actions import LeakResult
from thermo_pipeline.results.comparison import Comparison, LeakChange, Survey, Verdict, ZoneChange
from thermo_pipeline.results.inspection import Result
from thermo_pipeline.results.records import ResultWarning
from thermo_pipeline.results.zones import ZoneResult
from thermo_pipeline.version import __version__

_Named = TypeVar("_Named", bound=ZoneResult | LeakResult)


def compare(old: Result | str | os.PathLike[str], new: Result | str | os.PathLike[str]) -> Comparison:
    """Find what changed between two inspections, apart from the weather, the load and the prices.

    Parameters
    ----------
    old, new : Result or path
        A result, its results.json, or the folder that holds that. Zones and leaks are matched by name.

    Returns
    -------
    Comparison
        In the new inspection's conditions, hours and prices. docs/reference/compare.md gives the method.

    Raises
    ------
    ThermoError
        If a file is not a results.json.
    """
    old, new = load_result(old), load_result(new)
    priced = old if _pricing(old) > _pricing(new) else new
    zones = []
    for before, after in _paired(old.zones, new.zones):
        if before and after and before.histograms and after.histograms:
            inputs = (before if priced is old else after).inputs
            hours = after.inputs.hours_per_year or inputs.hours_per_year
            tariff = Tariff(hours, inputs.price_per_gj, inputs.co2_t_per_gj)
            zones.append(compare_zone(Side(before, old), Side(after, new), tariff))
        else:
            zones.append(_not_compared(before, after))
    doubts: list[tuple[str | None, Doubt]] = [(None, doubt) for doubt in _doubts(old, new, priced)]
    doubts += [(zone.change.name, doubt) for zone in zones for doubt in zone.doubts]
    return Comparison(
        software_version=__version__,
        complete=old.complete and new.complete,
        old=_survey(old),
        new=_survey(new),
        currency=priced.currency,
        savings=total([zone for zone in zones if zone.change.verdict == "saving"]),
        decay=total([zone for zone in zones if zone.change.verdict == "decay"]),
        net=total(zones),
        zones=tuple(zone.change for zone in zones),
        leaks=tuple(_leak(*pair) for pair in _paired(old.leaks, new.leaks)),
        warnings=tuple(
            ResultWarning(code=each.code, message=each.message, zone=zone) for zone, each in doubts
        ),
    )


def load_result(source: Result | str | os.PathLike[str]) -> Result:
    """A result from itself, its results.json, or the folder that holds that."""
    if isinstance(source, Result):
        return source
    # Path.is_dir raises for a folder that may not be entered.
    return Result.load(Path(source, "results.json") if os.path.isdir(source) else source)  # noqa: PTH112


def _pricing(result: Result) -> tuple[bool, bool]:
    return result.totals.cost_per_year is not None, result.totals.energy_gj_per_year is not None


def _plain(name: str) -> str:
    return " ".join(unicodedata.normalize("NFC", name).casefold().split())


def _paired(old: Sequence[_Named], new: Sequence[_Named]) -> list[tuple[_Named | None, _Named | None]]:
    """In the new order, then what only the old has. Case and spacing are ignored if no name is exact."""
    left = {each.name: each for each in old}
    exact = [left.pop(each.name, None) for each in new]
    loose = {_plain(name): name for name in left}
    pairs: list[tuple[_Named | None, _Named | None]] = []
    for match, each in zip(exact, new, strict=True):
        similar = None if match else loose.pop(_plain(each.name), None)
        pairs.append((match if similar is None else left.pop(similar), each))
    return [*pairs, *((each, None) for each in left.values())]


def _not_compared(old: ZoneResult | None, new: ZoneResult | None) -> Compared:
    verdict: Verdict = "only_new" if old is None else "only_old" if new is None else "not_measured"
    name = next(zone.name for zone in (new, old) if zone)
    return Compared(
        ZoneChange(
            name=name, verdict=verdict, old=surveyed(old) if old else None, new=surveyed(new) if new else None
        )
    )


def _leak(old: LeakResult | None, new: LeakResult | None) -> LeakChange:
    entry: dict[str, Any] = {"listed_in": "both" if old and new else "old" if old else "new"}
    for which, leak in (("old", old), ("new", new)):
        if leak:
            entry["name"] = leak.name
            entry |= {
                f"{which}_{key}": getattr(leak, key)
                for key in ("steam_kg_per_h", "heat_loss_w", "cost_per_year")
            }
    return LeakChange.model_validate(entry)


def _survey(result: Result) -> Survey:
    about = result.inspection
    return Survey(
        **about.model_dump(include={"file", "sha256", "title", "site", "client"}),
        date=about.date or _last_image_day(result),
        currency=result.currency,
        complete=result.complete,
    )


def _last_image_day(result: Result) -> str | None:
    return max((each.taken_at[:10] for each in result.inputs if each.taken_at), default=None)


def _day(result: Result) -> date | None:
    for text in (result.inspection.date, _last_image_day(result)):
        with suppress(ValueError):
            return date.fromisoformat((text or "")[:10])
    return None


def _doubts(old: Result, new: Result, priced: Result) -> Iterator[Doubt]:
    then, now = _day(old), _day(new)
    if then and now and then > now:
        message = (
            f"The old inspection ({then}) is later than the new one ({now}), so savings and decay may have "
            "changed places. Give the earlier one first."
        )
        yield Doubt("dates_swapped", message)
    sites = {_plain(result.inspection.site) for result in (old, new) if result.inspection.site}
    if len(sites) > 1:
        yield Doubt("site_changed", "The inspections name different sites. Check that they are of one plant.")
    if priced is not new:
        yield Doubt(
            "old_prices", "The new inspection lacks hours or prices, so the old one's are used for both."
        )
    elif old.currency and new.currency and old.currency != new.currency:
        message = (
            "The currencies differ. Savings are at the new inspection's prices, and nothing is converted."
        )
        yield Doubt("currency_changed", message)
