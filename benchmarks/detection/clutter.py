"""Made scenes in which the surface is known: plant among sky, background, railings, ladders and wires."""

from dataclasses import dataclass

import cv2
import numpy as np
from skimage import draw

from benchmarks.detection.scenes import TEXTURES, axes, blur, defect, smooth_field
from thermo_pipeline.segmentation.surface import detect_surface

SIZES = [(120, 160), (240, 320), (480, 640)]
SIZE_ODDS = [0.15, 0.65, 0.2]
PLANT = ["wall", "vessel", "pipe", "valves"]
_PURE = 0.97
"""A pixel is surface if this much of what it sees is."""


@dataclass(frozen=True)
class Cluttered:
    """An image, and the pixels that show its surface alone."""

    temperature_c: np.ndarray
    air_c: float
    surface: np.ndarray
    contents: list[str]


def cluttered_scene(seed: int) -> Cluttered:
    """One in six is cold plant. A defect may be sharp or soft, and up to fifteen times the cladding's rise."""
    rng = np.random.default_rng([3, seed])
    shape = SIZES[rng.choice(len(SIZES), p=SIZE_ODDS)]
    kind = str(rng.choice(PLANT, p=[0.35, 0.35, 0.15, 0.15]))
    cold, air = rng.random() < 1 / 6, rng.uniform(5, 35)
    least = 60 if kind == "valves" else 7
    level = rng.uniform(7, 20) if cold else np.exp(rng.uniform(np.log(least), np.log(180)))
    plant, facing = _plant(rng, shape, kind)
    rise = level * facing * (1 + sum(make(rng, shape) for make in TEXTURES.values() if rng.random() < 0.45))
    contents = [kind] + ["cold"] * cold
    for _ in range(0 if kind == "valves" else rng.integers(3)):
        contents.append(str(rng.choice(["patch", "hatch", "seam", "spot", "band"])))
        contrast = min(level * np.exp(rng.uniform(np.log(0.2), np.log(15))), 25 if cold else 250)
        rise = rise + contrast * defect(rng, plant, contents[-1])

    behind = rng.uniform(-1, 1.5) + 0.5 * smooth_field(rng, shape, (4, 5))
    for _ in range(rng.integers(6)):  # other things in the room
        behind = np.where(_beam(rng, shape, rng.uniform(0.03, 0.15)), rng.uniform(0, 0.3) * level, behind)
    if not cold and kind != "valves" and rng.random() < 0.5:
        contents.append("sky")
        sky = np.indices(shape)[0] < rng.uniform(0.4, 1.5) * shape[0]
        behind = np.where(sky, -rng.uniform(8, 50) + 2 * smooth_field(rng, shape, (5, 6)), behind)
    rise = np.where(plant, rise, behind)
    for name, make in _IN_FRONT.items():
        if rng.random() < 0.35:
            contents.append(name)
            thing = make(rng, shape)
            rise, plant = np.where(thing, rng.uniform(0, 0.35) * level, rise), plant & ~thing
    lens = rng.uniform(0.5, 1.2)
    noise = rng.normal(0, rng.choice([0.05, 0.15, 0.4]), shape)
    return Cluttered(
        air + (-1 if cold else 1) * blur(rise, lens) + noise, air, blur(plant, lens) > _PURE, contents
    )


def surface_figures(scenes) -> dict[str, float]:
    """How well the surface is found. A scene is wrong below an IoU of 0.8."""
    ious, doubted = [], []
    for scene in scenes:
        found = detect_surface(scene.temperature_c, scene.air_c)
        ious.append(
            np.count_nonzero(found.pixels & scene.surface) / np.count_nonzero(found.pixels | scene.surface)
        )
        doubted.append(found.doubt is not None)
    wrong = np.less(ious, 0.8)
    return {
        "median IoU": np.median(ious),
        "tenth percentile": np.percentile(ious, 10),
        "called ambiguous": np.mean(doubted),
        "wrong": wrong.mean(),
        "wrong and not called so": np.mean(wrong & ~np.array(doubted)),
    }


def _plant(rng, shape, kind):
    """Its pixels, and the darkening of a curved surface towards its edges."""
    centre = np.array(shape) * rng.uniform(0.4, 0.6, 2)
    if kind == "wall":
        return axes(shape, centre, rng.normal(0, 0.2))[1] > -rng.uniform(0.1, 0.7) * shape[0], 1.0
    if kind == "valves":
        along, across = axes(shape, centre, rng.normal(0, 0.2))
        radius = rng.uniform(0.05, 0.1) * shape[0]
        plant = np.abs(across) < radius
        for at in rng.uniform(-0.35, 0.35, rng.integers(1, 4)) * shape[1]:
            plant |= np.hypot(along - at, across) < 1.7 * radius
            plant |= (np.abs(along - at) < 0.6 * radius) & (-4 * radius < across) & (across < 0)
            plant |= (np.abs(np.abs(along - at) - 2.2 * radius) < 0.3 * radius) & (
                np.abs(across) < 2 * radius
            )
        return plant, 1.0
    if kind == "vessel":
        angle, radius = np.pi / 2 + rng.normal(0, 0.1), rng.uniform(0.25, 0.5) * shape[1]
    else:
        angle, radius = rng.uniform(0, np.pi), rng.uniform(0.1, 0.25) * shape[0]
    across = axes(shape, centre, angle)[1] / radius
    return np.abs(across) < 1, 1 - rng.uniform(0.1, 0.35) * (1 - np.sqrt(np.clip(1 - across**2, 0, 1))) ** 1.5


def _beam(rng, shape, width):
    angle = rng.integers(2) * np.pi / 2 + rng.normal(0, 0.2)
    return np.abs(axes(shape, rng.uniform(0, 1, 2) * shape, angle)[1]) < width * shape[0] / 2


def _lattice(rng, shape, size, pitch, width):
    """Bars both ways within a rectangle. All three are shares of the frame's height, and two are (along, across)."""
    place = np.array(axes(shape, rng.uniform(0.2, 0.8, 2) * shape, rng.normal(0, 0.12))) / shape[0]
    size, pitch, width = np.reshape(size, (2, 1, 1)), np.reshape(pitch, (2, 1, 1)), max(width, 1.5 / shape[0])
    return (np.abs(place) < size / 2 + width).all(axis=0) & ((place + size / 2) % pitch < width).any(axis=0)


def _wire(rng, shape):
    rows = rng.integers(0, shape[0], 3)
    wire = np.zeros(shape, np.uint8)
    wire[draw.bezier_curve(rows[0], 0, rows[1], shape[1] // 2, rows[2], shape[1] - 1, 1, shape)] = 1
    return cv2.dilate(wire, np.ones((2, 2))) > 0


_IN_FRONT = {
    "railing": lambda rng, shape: _lattice(
        rng, shape, (3, 0.4), (rng.uniform(0.3, 0.6), 0.2), rng.uniform(0.01, 0.04)
    ),
    "ladder": lambda rng, shape: _lattice(rng, shape, (0.2, 3), (0.2, rng.uniform(0.08, 0.15)), 0.012),
    "column": lambda rng, shape: _beam(rng, shape, rng.uniform(0.05, 0.2)),
    "wire": _wire,
}
