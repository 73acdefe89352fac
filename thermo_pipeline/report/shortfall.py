"""What the figures of a run leave out, in words that every output repeats."""

from dataclasses import dataclass

from thermo_pipeline.report.words import counted, listed
from thermo_pipeline.results.inspection import Result


@dataclass(frozen=True)
class Shortfall:
    """A `label` in capitals, a `headline` that counts what is missing, and `details` that name it."""

    label: str
    headline: str
    details: tuple[str, ...]

    def __str__(self) -> str:
        return f"{self.label}: {self.headline}"


def shortfall(result: Result, most_names: int = 100) -> Shortfall | None:
    """None when all input was used and no figure is a lower bound."""
    if result.complete and not result.totals.lower_bound:
        return None
    files = list(dict.fromkeys(each.path for each in result.skipped))
    zones = [zone.name for zone in result.zones if not zone.measured]
    bridges = [b.name for zone in result.zones for b in zone.bridges if b.heat_loss_w is None]
    saturated = [zone.name for zone in result.zones if zone.lower_bound]
    kinds = (
        (files, "file", "skipped", "Skipped"),
        (zones, "zone", "not measured", "Not measured, and so not in the totals"),
        (result.not_assessed, "item", "not assessed", "Not assessed yet, and so not in the totals"),
        (bridges, "bridge", "not measured", "Not measured, and so counted as sound surface"),
        (saturated, "zone", "with only a lower bound", "Hotter than the camera could record, so losing more"),
    )
    counts = [f"{counted(len(names), noun)} {state}" for names, noun, state, _ in kinds if names]
    return Shortfall(
        "LOWER BOUND" if result.complete else "INCOMPLETE",
        ", ".join(counts) or "some input was skipped",
        tuple(f"{lead}: {listed(names, most_names)}." for names, _, _, lead in kinds if names),
    )
