"""Score stitching on tiles of made and real pictures, and on walls that only look alike."""

import argparse
import tempfile
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import cv2
import numpy as np

from benchmarks.detection.__main__ import table
from benchmarks.reference import FIELD
from benchmarks.stitching.cuts import both_ways, damaged, pictures_in
from benchmarks.stitching.look_alikes import cases, look_alikes
from benchmarks.stitching.tiles import made_wall
from thermo_pipeline.segmentation.stitching import register

OVERLAPS = (0.25, 0.4, 0.6)
GRIDS = [(2, 2), (2, 3), (1, 4), (3, 4)]


def real(*folders):
    return [each for folder in folders for each in pictures_in(FIELD / folder).values()]


def sets():
    """Each set's pictures, and the grids into which each is cut."""
    ground = [damaged(each - np.median(each) + 45) for each in real("overlap")]
    return {
        "Made walls": ([damaged(made_wall((420, 660), seed)) for seed in range(5)], GRIDS),
        "Real ground, with defects added": (ground, GRIDS),
        "Hot stoves": (real("hot_spots"), GRIDS[:1]),
        "Smooth furnace shell": (real("many_views/ring_a", "many_views/ring_b"), GRIDS[:1]),
        "Hot stoves as one frame, not stitched": (real("hot_spots"), [(1, 1)]),
    }


def judge(arguments):
    with tempfile.TemporaryDirectory() as folder:
        both = both_ways(Path(folder), *arguments)
        if not both.joined:
            return None
        return both.error("heat_loss_w"), both.error("bridge_excess_w"), both.same_places, both.same_count


def figures(verdicts):
    loss, excess, places, count = np.array([each for each in verdicts if each]).T
    return {
        "cases": len(verdicts),
        "one map": len(loss),
        "loss within 2 %": np.count_nonzero(loss <= 0.02),
        "excess within 10 %": np.count_nonzero(excess <= 0.1),
        "same main bridges": places.sum(),
        "same count": count.sum(),
    }


def is_joined(case):
    return bool(register(look_alikes(*case)))


def main():
    parser = argparse.ArgumentParser(prog="python -m benchmarks.stitching", description=__doc__)
    parser.add_argument("--seed", type=int, default=1000, help="those below the default were used for tuning")
    seed = parser.parse_args().seed
    with ProcessPoolExecutor(initializer=cv2.setNumThreads, initargs=(1,)) as pool:
        rows = {}
        for name, (pictures, grids) in sets().items():
            cuts = [
                (picture, *grid, overlap) for picture in pictures for grid in grids for overlap in OVERLAPS
            ]
            if cuts:
                rows[name] = figures(
                    list(pool.map(judge, [(*each, seed + n) for n, each in enumerate(cuts)]))
                )
        table("Tiles against the uncut picture", "Pictures", rows, 0)
        pairs = cases(range(seed, seed + 20))
        wrong = [case for case, joined in zip(pairs, pool.map(is_joined, pairs), strict=True) if joined]
        print(f"\nOf {len(pairs)} pairs of look-alikes, {len(wrong)} were joined", *wrong, sep="\n")


if __name__ == "__main__":
    main()
