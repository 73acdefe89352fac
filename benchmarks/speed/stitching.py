"""Stitching beside OpenCV's own stitcher, on made frames: ``python -m benchmarks.speed.stitching``."""

import argparse
import json
import os
import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import cv2
import numpy as np

from benchmarks.speed.__main__ import show
from benchmarks.stitching.tiles import cut, made_wall

SHAPE = (480, 640)
OVERLAP = 0.4


def frames(rows, columns):
    """Hand-held frames of a stained wall with hot patches, row by row."""
    rng, steps = np.random.default_rng(0), np.array(SHAPE) * (1 - OVERLAP)
    whole = (steps * (rows - 1, columns - 1) + np.array(SHAPE) * 1.3).astype(int)
    wall = made_wall(tuple(whole), 0, stains_k=1.0, stain_px=2.5)
    for y, x in rng.integers(whole - 40, size=(rows * columns // 2, 2)):
        wall[y : y + 30, x : x + 40] += 12
    for place in np.ndindex(rows, columns):
        centre = np.array(SHAPE) * 0.65 + steps * place
        yield cut(wall, SHAPE, centre[::-1], rng, turn_deg=3, zoom=0.04, keystone=0.02)[0] + np.float32(
            rng.uniform(-1, 1)
        )


def with_thermo(stack):
    from thermo_pipeline.segmentation.stitching import stitch

    return max((len(each.placement.frames) for each in stitch(stack)), default=0)


def with_opencv(stack):
    """It takes 8-bit colour only, so it gets the range in which the stains are plainest."""
    pictures = [
        cv2.cvtColor(np.clip((each - 45) * 25, 0, 255).astype(np.uint8), cv2.COLOR_GRAY2BGR) for each in stack
    ]
    stitcher = cv2.Stitcher.create(cv2.Stitcher_SCANS)
    stitcher.setPanoConfidenceThresh(0.5)
    status, _ = stitcher.stitch(pictures)
    return len(stitcher.component()) if status == cv2.Stitcher_OK else 0


def measure(stitcher, path):
    """In this process, which has done nothing else. Loading the frames counts in the memory, but not in the time."""
    stack = list(np.load(path))
    clock, processor = time.perf_counter(), time.process_time()
    joined = {"thermo": with_thermo, "opencv": with_opencv}[stitcher](stack)
    figures = {
        "seconds": time.perf_counter() - clock,
        "processor": time.process_time() - processor,
        "joined": joined,
    }
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    print(json.dumps(figures | {"megabytes": peak / 1e6}))


def in_process(*arguments):
    command = [sys.executable, "-m", "benchmarks.speed.stitching", *map(str, arguments)]
    return subprocess.run(command, stdout=subprocess.PIPE, text=True, check=True).stdout


def costs(folder, rows, columns, stitchers, turns):
    """The median run of each. Even the frames are made apart, since a process inherits its parent's peak memory."""
    path = Path(folder) / "frames.npy"
    in_process("--make", path, rows, columns)
    runs = [[json.loads(in_process("--measure", name, path)) for name in stitchers] for _ in range(turns)]
    return [sorted(each, key=lambda run: run["seconds"])[turns // 2] for each in zip(*runs, strict=True)]


def main():
    parser = argparse.ArgumentParser(prog="python -m benchmarks.speed.stitching", description=__doc__)
    parser.add_argument("--turns", type=int, default=3)
    parser.add_argument("--make", nargs=3, help=argparse.SUPPRESS)
    parser.add_argument("--measure", nargs=2, help=argparse.SUPPRESS)
    arguments = parser.parse_args()
    if arguments.make:
        return np.save(arguments.make[0], list(frames(*map(int, arguments.make[1:]))))
    if arguments.measure:
        return measure(*arguments.measure)
    print(f"{os.cpu_count()} cores, with a load of {os.getloadavg()[0]:.2f} at the start\n")
    print("| What | Measured | Target |\n| --- | --- | --- |")
    with tempfile.TemporaryDirectory() as folder:
        for rows, columns in ((5, 6), (1, 30)):
            ours, theirs = costs(folder, rows, columns, ["thermo", "opencv"], arguments.turns)
            show(f"Stitching {rows} × {columns} frames ({ours['joined']} joined)", ours["seconds"], " s")
            peer = f"OpenCV's stitcher ({theirs['seconds']:.1f} s, {theirs['joined']} joined)"
            show(f"… faster than {peer}", theirs["seconds"] / ours["seconds"], "×", at_least=1)
            show("… in processor time", theirs["processor"] / ours["processor"], "×")
            show("… memory", ours["megabytes"], " MB", at_most=1000)
        (long,) = costs(folder, 1, 300, ["thermo"], 1)
        show(f"A strip of 300 ({long['joined']} joined)", long["seconds"], " s")
        show("… times as long as 30", long["seconds"] / ours["seconds"], "×", at_most=12)
        show("… memory", long["megabytes"], " MB")
    return None


if __name__ == "__main__":
    main()
