"""Which view of a zone to set beside which."""

from collections.abc import Iterator

from thermo_pipeline.pipeline.comparison.doubts import Side
from thermo_pipeline.pipeline.comparison.names import named_findings, paired
from thermo_pipeline.results.comparison import ViewPair
from thermo_pipeline.results.zones import BridgeResult, ZoneResult

_MOST_PAIRS = 4
_Candidate = tuple[int, int, str | None, str]


def view_pairs(old: Side, new: Side) -> tuple[ViewPair, ...]:
    """The most telling pairs, in which no view is used twice and no image stands beside itself."""
    zones = [next(i for i, zone in enumerate(side.result.zones) if zone is side.zone) for side in (old, new)]
    pairs: list[ViewPair] = []
    for then, now, finding, by in _candidates(old.zone, new.zone):
        if len(pairs) == _MOST_PAIRS:
            break
        if _identity(old, then) != _identity(new, now) and all(
            then != each.old[1] and now != each.new[1] for each in pairs
        ):
            entry = {"old": (zones[0], then), "new": (zones[1], now), "finding": finding, "paired_by": by}
            pairs.append(ViewPair.model_validate(entry))
    return tuple(pairs)


def _candidates(old: ZoneResult, new: ZoneResult) -> Iterator[_Candidate]:
    """Those of one finding; then by their order, if there are as many; or else each survey's worst."""
    findings = [(a, b) for a, b in paired(named_findings(old), named_findings(new)) if a and b]
    for before, after in sorted(findings, key=lambda pair: -max(abs(each.excess_w or 0.0) for each in pair)):
        then, now = _holder(old, before), _holder(new, after)
        if then is not None and now is not None:
            yield then, now, after.name, "finding"
    olds, news = (
        {index: abs(view.heat_flux_w_m2) for index, view in enumerate(zone.views) if not view.bridge}
        for zone in (old, new)
    )
    if len(olds) == len(news):
        for then, now in sorted(
            zip(olds, news, strict=True), key=lambda pair: -abs(olds[pair[0]] - news[pair[1]])
        ):
            yield then, now, None, "order"
    elif olds and news:
        yield max(olds, key=olds.__getitem__), max(news, key=news.__getitem__), None, "flux"


def _identity(side: Side, index: int) -> tuple[str | None, int]:
    view = side.zone.views[index]
    return next((each.sha256 for each in side.result.inputs if each.path == view.image), None), view.frame


def _holder(zone: ZoneResult, bridge: BridgeResult) -> int | None:
    return next((index for index, view in enumerate(zone.views) if bridge.number in view.bridges), None)
