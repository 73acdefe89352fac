"""The product's actions, held against the truth."""

import tempfile
from collections import Counter
from pathlib import Path

import numpy as np

import thermo_pipeline as tp
from benchmarks.decisions.zones import ANNUITY, KINDS, make_plant, survey


def score_zone(seed):
    """One zone's kind, and its counts and values."""
    random = np.random.default_rng(seed)
    plant = make_plant(KINDS[seed % len(KINDS)], random)
    with tempfile.TemporaryDirectory() as folder:
        actions = tp.analyse(survey(plant, Path(folder), random)).actions
    score, held = Counter(zones=1, on_offer=plant.on_offer()), Counter()
    for action in actions:
        status = getattr(action, "status", "recommended" if action.recommended else "rejected")
        if action.thickness_m:
            harms, worth = plant.harms(action.thickness_m), plant.renewal_worth(action.thickness_m)
            npv = worth - plant.renewal_cost(action.thickness_m)
        else:
            harms, npv = plant.kind == "lined shell", plant.spot_w * plant.per_w * ANNUITY - plant.spot_cost
        score[status] += 1
        if status == "recommended":
            score.update(pays=int(npv > 0), unsafe=int(harms))
        if status != "rejected" and not harms:
            held[bool(action.thickness_m)] = max(held[bool(action.thickness_m)], npv)
    score["held"] = min(held.total(), score["on_offer"])
    return plant.kind, score


def score(seeds):
    """The sums for each kind of zone, and for all."""
    sums = {kind: Counter() for kind in (*KINDS, "all")}
    for kind, found in map(score_zone, seeds):
        sums[kind].update(found)
        sums["all"].update(found)
    return sums
