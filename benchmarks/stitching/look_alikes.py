"""Pictures of two different walls that were built alike. Only their stains, if they have any, tell them apart."""

from itertools import product

import cv2
import numpy as np

from benchmarks.stitching.tiles import cut, made_wall, mottle

_WALL = (340, 700)
_Y, _X = np.ogrid[: _WALL[0], : _WALL[1]]

FINISHES = {
    "stained": ({"stains_k": 0.15}, 0),
    "spotless": ({"stains_k": 0}, 0),
    "screwed": ({"stains_k": 0, "screws_k": 4}, 0),
    "deep ribs": ({"stains_k": 0.05, "ribs_k": 2, "screws_k": 2}, 0),
    "square ribs": ({"stains_k": 0.03, "ribs_k": 0}, 2.0 * (_X % 21 < 6) - 3.0 * (_Y % 110 < 2)),
    "embossed": ({"stains_k": 0, "ribs_k": 0}, 0.6 * np.sin(_X * 0.7) * np.sin(_Y * 0.55)),
}
"""What `made_wall` is given, and what is added to it. [K]"""
THINGS = ["hatch", "door", "hot spot", "railing", "waves", "clutter"]


def _fit_out(wall, thing, rng):
    """Each thing after the door comes with a hatch, and the railing with a hot spot too."""
    wall[np.hypot(_X - 350, _Y - 170) < 70 if thing == "door" else np.s_[130:190, 300:380]] = 90
    if thing == "railing":
        wall[:60] = wall[:, :210] = 20
        wall[255:261] = wall[255:, 230::70] = 22
    if thing in ("hot spot", "railing"):
        wall += 20 * np.exp(-((_X - 430) ** 2 + (_Y - 100) ** 2) / 2 / 18**2)
    if thing == "waves":
        wall += _Y * 0.02 + 2 * np.sin(_X / 70) + 2 * np.cos(_Y / 50)
    for x, y, width, height in rng.integers(
        (170, 40, 8, 8), (510, 280, 50, 50), (8 * (thing == "clutter"), 4)
    ):
        wall[y : y + height, x : x + width] += rng.choice([-1, 1]) * rng.uniform(5, 25)


def look_alikes(finish, thing, seed, coarser=1):
    """Two frames of 320 × 240, or that many times coarser, from one sensor with a pattern of its own."""
    rng, (given, added) = np.random.default_rng([seed, THINGS.index(thing)]), FINISHES[finish]
    camera = {} if seed % 2 else {"turn_deg": 0, "zoom": 0, "keystone": 0}
    apart_px, noise_k = rng.choice([1, 5, 20, 60, 140, 220]), rng.choice([0.02, 0.05, 0.1])
    sensor_k = 0.5 * noise_k * mottle((240 // coarser, 320 // coarser), 0.5, rng)
    frames = []
    for side in (0, 1):
        wall = made_wall(_WALL, 2 * seed + side, **given) + added
        _fit_out(wall, thing, np.random.default_rng(seed))
        centre = 350 + (side - 0.5) * apart_px, 170 + rng.uniform(-0.1, 0.1) * apart_px
        frame, _ = cut(cv2.GaussianBlur(wall, (0, 0), 0.8), (240, 320), centre, rng, noise_k=0, **camera)
        frame = cv2.resize(frame, sensor_k.shape[::-1], interpolation=cv2.INTER_AREA)
        frames.append(frame + sensor_k + rng.normal(0, noise_k, frame.shape))
    return frames


def cases(seeds):
    """The arguments of `look_alikes` for every finish, thing and size, each with seeds of its own."""
    kinds = list(product(FINISHES, THINGS, (1, 2, 4)))
    return [
        (finish, thing, seed * (len(kinds) + 1) + number, coarser)
        for seed in seeds
        for number, (finish, thing, coarser) in enumerate(kinds)
    ]
