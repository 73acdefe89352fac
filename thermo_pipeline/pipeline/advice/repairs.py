"""The repairs that a zone or a leak is open to."""

from collections.abc import Iterator, Sequence

from thermo_pipeline.config.repairs import Repairs
from thermo_pipeline.pipeline.advice.new_insulation import Insulator
from thermo_pipeline.pipeline.advice.payback import Candidate, candidate, choose
from thermo_pipeline.pipeline.log import Log
from thermo_pipeline.pipeline.losses.fittings import AppraisedFitting, covered_share
from thermo_pipeline.pipeline.losses.insulation import Materials
from thermo_pipeline.pipeline.losses.leaks import LeakLoss
from thermo_pipeline.pipeline.losses.surface import Appraisal, AppraisedBridge
from thermo_pipeline.pipeline.losses.tariffs import Tariff, times
from thermo_pipeline.pipeline.losses.zones import ZoneLoss
from thermo_pipeline.pipeline.measuring.patches import extent
from thermo_pipeline.pipeline.setup.conditions import overridden

SLIGHT_W = 10.0
"""Without a price, mending a detected bridge is recommended from this saving."""
STANDS_FOR_SEVERAL = 1.5
"""A bridge whose share of the zone is this many times its own size is pointed out."""


def zone_repairs(zone: ZoneLoss, terms: Repairs, materials: Materials, log: Log) -> list[Candidate]:
    """Every repair, with the alternatives for one surface already settled. `terms` are the inspection's."""
    appraisal, diagnosis, tariff = zone.appraisal, zone.diagnosis, zone.tariff
    if appraisal is None:
        return []
    terms = overridden(terms, appraisal.site.zone.repairs)
    bridges = [each for each in appraisal.bridges if each.part.core and appraisal.sign * each.excess_w > 0]
    # New insulation does not cure a hatch or a support, so what the inspector calls structural stays.
    lasting = [each for each in bridges if each.part.stated and each.part.stated.category == "structural"]
    mends = {bridge: _mend(appraisal, bridge, tariff, terms, log) for bridge in bridges}
    independent = [mends.pop(bridge) for bridge in lasting]
    rivals = list(mends.values())
    if diagnosis and diagnosis.construction:
        insulator = Insulator(appraisal, tariff, terms, materials, log)
        if renewal := insulator.renewal(diagnosis, diagnosis.construction, lasting, rivals):
            rivals = choose(renewal, rivals)
    return [*rivals, *independent, *_covers(appraisal, zone.fittings, tariff, terms)]


def sealing(leak: LeakLoss, terms: Repairs) -> Candidate:
    """The repair of a leak."""
    cost = terms.leak if leak.stated.repair_cost is None else leak.stated.repair_cost
    name = f"Seal leak: {leak.stated.name}"
    return candidate(leak.loss_rows_w, cost, leak.tariff, terms, kind="seal_leak", name=name)


def _mend(
    appraisal: Appraisal, bridge: AppraisedBridge, tariff: Tariff, terms: Repairs, log: Log
) -> Candidate:
    stated, zone = bridge.part.stated, appraisal.site.zone.name
    each, by_area = stated.repair_cost if stated else None, 0.0
    if each is None and terms.bridge:
        each, by_area = terms.bridge.fixed, terms.bridge.per_m2 * extent(bridge.part.core)
    count = _count(bridge, bool(each), zone, log)
    rows_w = appraisal.sign * appraisal.excess_rows_of_w(bridge)
    name = f"Mend bridge: {stated.name}" if stated and stated.name else f"Mend bridge {bridge.number}"
    if count >= STANDS_FOR_SEVERAL:
        name += f" (stands for about {count:.0f})"
    cost = None if each is None else each * count + by_area
    mend = candidate(
        rows_w, cost, tariff, terms, kind="mend_bridge", name=name, zone=zone, bridge=bridge.number
    )
    if stated is None and mend.action.npv is None and rows_w[0] < SLIGHT_W:
        return mend.set_aside("It saves too little to be worth a visit.")
    return mend


def _count(bridge: AppraisedBridge, priced_each: bool, zone: str, log: Log) -> float:
    """How many like it a bridge stands for, since its saving is its share of the whole zone."""
    part = bridge.part
    if part.seen is None or part.seen.sample.drawn.part is not None:
        return 1.0  # measured by itself
    if part.seen_area_m2 is None:
        if priced_each:
            message = (
                "A bridge in a view stands for that share of the whole zone, but is priced as one, since the view has "
                "no size. If the views show only part of the zone its payback is too short: give them a `scale`."
            )
            log.warn("bridge_priced_once", message, zone)
        return 1.0
    count = max(extent(part.core) / part.seen_area_m2, 1.0)
    if count >= STANDS_FOR_SEVERAL:
        message = (
            "The views show only part of the zone, so each bridge in them is taken to recur, and is valued and "
            "priced so. If one is the only one of its kind, list it with its `area`."
        )
        log.assume("bridges_recur", message, zone)
    return count


def _covers(
    appraisal: Appraisal, fittings: Sequence[AppraisedFitting], tariff: Tariff, terms: Repairs
) -> Iterator[Candidate]:
    for fitting in fittings:
        stated = fitting.stated
        rows_w = appraisal.sign * fitting.loss_rows_w * (1 - covered_share(stated))
        if not stated.covered and rows_w[0] > 0:
            each = (
                getattr(terms, f"{stated.kind}_cover") if stated.repair_cost is None else stated.repair_cost
            )
            name = f"Cover {stated.kind}: {stated.name}" if stated.name else f"Cover {stated.title}"
            cost, zone = times(each, stated.count), appraisal.site.zone.name
            yield candidate(rows_w, cost, tariff, terms, kind="cover_fitting", name=name, zone=zone)
