"""What in one inspection is the same thing as in another."""

import re
import unicodedata
from collections import Counter
from collections.abc import Sequence
from typing import TypeVar

from thermo_pipeline.results.actions import LeakResult
from thermo_pipeline.results.inspection import Result
from thermo_pipeline.results.zones import BridgeResult, ZoneResult

_Named = TypeVar("_Named", bound=ZoneResult | LeakResult | BridgeResult)


def plain(name: str) -> str:
    """Without its capitals and its spacing."""
    return " ".join(unicodedata.normalize("NFC", name).casefold().split())


def paired(old: Sequence[_Named], new: Sequence[_Named]) -> list[tuple[_Named | None, _Named | None]]:
    """In the new order, then what only the old has. Case and spacing are ignored if no name is exact."""
    left = {each.name: each for each in old}
    exact = [left.pop(each.name, None) for each in new]
    loose = {plain(name): name for name in left}
    pairs: list[tuple[_Named | None, _Named | None]] = []
    for match, each in zip(exact, new, strict=True):
        similar = None if match else loose.pop(plain(each.name), None)
        pairs.append((match if similar is None else left.pop(similar), each))
    return [*pairs, *((each, None) for each in left.values())]


def followed(surveys: Sequence[Sequence[_Named]]) -> list[dict[int, _Named]]:
    """For each name, what bears it in each survey that has it, by the survey's place. The last one's come first."""
    latest: list[_Named] = []
    series: dict[int, dict[int, _Named]] = {}
    for place in reversed(range(len(surveys))):
        for then, now in paired(surveys[place], latest):
            if then is not None:
                if now is None:
                    latest.append(then)
                series.setdefault(id(now or then), {})[place] = then
    return [dict(reversed(each.items())) for each in series.values()]


def named_findings(zone: ZoneResult) -> list[BridgeResult]:
    """The measured bridges to which the inspector gave a name of their own. Numbers change between surveys."""
    names = Counter(each.name for each in zone.bridges)
    return [
        each
        for each in zone.bridges
        if each.max_temperature_c is not None
        and names[each.name] == 1
        and (each.origin == "listed" or (each.origin == "confirmed" and each.name != f"Bridge {each.number}"))
    ]


def not_inspected(name: str, result: Result) -> bool:
    """Whether an entry of the inspection's `not_inspected` holds this name."""
    pattern = rf"(?<!\w){re.escape(plain(name))}(?!\w)"
    return any(re.search(pattern, plain(entry)) for entry in result.inspection.not_inspected)
