"""The synthetic boiler house, painted pixel by pixel, so that its true temperatures are known."""

from dataclasses import dataclass, field

import cv2
import numpy as np
from skimage import draw

from thermo_pipeline.arrays import BoolArray, FloatArray, Numbers
from thermo_pipeline.segmentation.regions import ellipse_mask, pixel_centres, rectangle_mask

SHAPE = (240, 320)
AIR_C = 20.0
REFLECTED_C = 22.0

Colour = tuple[int, int, int]
_CLADDING, _STEEL, _ZINC = (112, 140, 160), (84, 70, 62), (176, 180, 182)
_RAILING = (214, 176, 32)
_X, _Y = pixel_centres(SHAPE)


@dataclass
class Scene:
    """What is truly there. `sound_c` is the temperature that each pixel would have with no defect.

    The picture starts at the column `left` of a surface that is `span` pixels wide. `drift_k` is the camera's error.
    """

    left: int = 0
    span: int = SHAPE[1]
    drift_k: float = 0.0
    sound_c: FloatArray = field(default_factory=lambda: np.broadcast_to(23.0 - 0.012 * _Y, SHAPE).copy())
    excess_k: FloatArray = field(default_factory=lambda: np.zeros(SHAPE))
    emissivity: FloatArray = field(default_factory=lambda: np.full(SHAPE, 0.9))
    rgb: FloatArray = field(default_factory=lambda: np.full((*SHAPE, 3), (206.0, 200.0, 188.0)))

    @property
    def temperature_c(self) -> FloatArray:
        """With the defects."""
        return self.sound_c + self.excess_k

    def paint(
        self, where: BoolArray, temperature_c: Numbers, colour: Colour, emissivity: float = 0.9
    ) -> None:
        """Put a surface in front of what is there."""
        self.sound_c = np.where(where, temperature_c, self.sound_c)
        self.excess_k[where], self.emissivity[where], self.rgb[where] = 0.0, emissivity, colour

    def heat(self, profile: FloatArray | BoolArray, rise_k: float, colour: Colour | None = None) -> None:
        """Add a defect, which shows in the photo only if it has a colour."""
        self.excess_k = self.excess_k + rise_k * profile
        if colour:
            self.rgb[np.greater(profile, 0.5)] = colour

    def weather(self, where: BoolArray, seed: int, depth_k: float) -> None:
        """Streak a surface with dirt that has run down it."""
        layers = ((1.0, 3, 70), (0.6, 9, 130), (0.5, 5, 6))
        streaks = sum(
            weight * _pattern(seed + number, rows, columns * self.span // SHAPE[1], self.span)
            for number, (weight, rows, columns) in enumerate(layers)
        )
        streaks = np.asarray(streaks)[:, self.left : self.left + SHAPE[1]]
        self.sound_c = self.sound_c + depth_k * streaks * where
        self.shade(1 - 0.03 * (streaks + 1) * where)

    def shade(self, light: FloatArray) -> None:
        """Darken the photo."""
        self.rgb = np.minimum(self.rgb * np.broadcast_to(light, SHAPE)[..., None], 255)


def _box(x: float, y: float, width: float, height: float) -> BoolArray:
    return rectangle_mask(SHAPE, (x, y, width, height))


def _spot(x: float, y: float, spread_x: float, spread_y: float) -> FloatArray:
    return np.exp(-0.5 * (((_X - x) / spread_x) ** 2 + ((_Y - y) / spread_y) ** 2))


def _pattern(seed: int, rows: int, columns: int, width: int = SHAPE[1]) -> FloatArray:
    """Smooth and random, with about so many features down and across."""
    coarse = np.random.default_rng(seed).normal(size=(rows, columns))
    return np.asarray(cv2.resize(coarse, (width, SHAPE[0]), interpolation=cv2.INTER_CUBIC), float)


def _bars(width: int, *lines: tuple[int, int, int, int]) -> BoolArray:
    """Straight bars, each as (x, y) at one end and (x, y) at the other."""
    bars = np.zeros(SHAPE, np.uint8)
    for x0, y0, x1, y1 in lines:
        bars[draw.line(y0, x0, y1, x1)] = 1  # type: ignore[no-untyped-call]
    return np.asarray(cv2.dilate(bars, np.ones((width, width), np.uint8)) > 0)


def _yard(horizon_y: float) -> Scene:
    """Broken cloud, over the ground and a shed."""
    scene, cloud = Scene(), _pattern(7, 6, 5) + 0.4 * _pattern(8, 18, 14)
    sky = (horizon_y > _Y) & ~_box(270, horizon_y - 45, 50, 45)
    scene.paint(sky, -4 + 0.06 * _Y + 2.5 * cloud, (150, 186, 226), emissivity=1.0)
    scene.rgb[sky] += (30 * cloud.clip(0, 2))[sky, None] * (1, 0.7, 0.3)
    return scene


def _wall(base_c: float, phase: float, left: int = 0, span: int = SHAPE[1]) -> Scene:
    """Ribbed cladding that is a little warmer at the top, and fills all of a `span` but 10 pixels on each side."""
    scene, wall, x = Scene(left, span), _box(10 - left, 10, span - 20, 220), _X + left
    ribs = np.sin(x / 3.2)
    scene.paint(wall, base_c + 0.012 * (120 - _Y) + 0.6 * np.sin(x / 70 + phase) + 0.25 * ribs, _CLADDING)
    scene.shade(np.where(wall, 0.93 + 0.07 * ribs, 1.0))
    scene.weather(wall, round(10 * phase), 0.4)
    laps = wall & (_Y % 73 // 2 == 11)  # where one sheet overlaps the next, and is screwed to it
    screws = wall & (_Y % 73 // 2 == 13) & (x % 20 // 2 == 2)
    scene.sound_c += 2.5 * screws - 2.0 * laps
    scene.shade(1 - 0.3 * (laps | screws))
    return scene


def _front_left() -> Scene:
    scene = _wall(44.0, 0.0)
    scene.heat(_box(120, 110, 60, 50), 52.0, _STEEL)  # an inspection hatch
    return scene


def _front_right() -> Scene:
    scene = _wall(44.5, 2.0)
    scene.heat(_box(196, 10, 5, 220), 34.0, (60, 76, 90))  # a seam where the mats do not meet
    return scene


def _side(left: int, drift_k: float) -> Scene:
    """One of two frames that overlap. Both show a warm patch, and the first a gap where the wool has settled."""
    scene, wall, x = _wall(45.0, 4.0, left, 620), _box(10 - left, 10, 600, 220), _X + left
    scene.drift_k = drift_k
    dents = _pattern(70, 48, 124, scene.span)[:, left : left + SHAPE[1]]
    scene.sound_c += 0.15 * dents * wall
    edge_px = 56 + 12 * np.sin(x / 60)
    scene.heat(wall / (1 + np.exp((_Y - edge_px) / 3.5)) / (1 + np.exp((x - 185) / 3.5)), 41.0)
    scene.heat(_spot(310 - left, 85, 20, 14), 27.0)
    posts = ((post - left, 183, post - left, 239) for post in range(70, 620, 105) if 0 <= post - left < 320)
    scene.paint(_bars(6, (0, 183, 319, 183), *posts) | _bars(3, (0, 211, 319, 211)), AIR_C + 2, _RAILING)
    return scene


def _door() -> Scene:
    """A close-up of the furnace door."""
    scene, door = _wall(47.0, 3.0), ellipse_mask(SHAPE, (80, 40, 160, 160))
    scene.paint(door, 118.0 + 34 * _spot(160, 112, 45, 45), _STEEL, emissivity=0.85)
    return scene


def _tank() -> Scene:
    """An upright tank between x = 60 and 260 against the sky, with a ladder and a patch of wet insulation."""
    scene, tank = _yard(195), _box(60, 45, 200, 195) | ellipse_mask(SHAPE, (60, 20, 200, 50))
    facing = np.sqrt(np.clip(1 - ((_X - 160) / 100) ** 2, 0, 1))
    scene.paint(tank, 32.0 + 1.2 * facing + 0.004 * (120 - _Y), (120, 150, 124))
    scene.heat(tank * _spot(178, 165, 17, 26), 22.0)
    scene.shade(np.where(tank, 0.55 + 0.45 * facing, 1.0))
    scene.weather(tank, 50, 0.25)
    rungs = ((92, y, 114, y) for y in range(14, 240, 17))
    scene.paint(_bars(3, (92, 4, 92, 239), (114, 4, 114, 239)) | _bars(2, *rungs), AIR_C + 1, _RAILING)
    return scene


def _steam_main() -> Scene:
    """A pipe in old, dusty cladding between y = 85 and 155, with a gap in its insulation."""
    scene, pipe = Scene(), _box(0, 85, 320, 70)
    facing = np.sqrt(np.clip(1 - ((_Y - 120) / 35) ** 2, 0, 1))
    scene.paint(pipe, 45.0 + 0.03 * (120 - _Y), _ZINC, emissivity=0.6)
    scene.heat(pipe * np.exp(-0.5 * ((_X - 215) / 7) ** 2), 42.0)
    scene.shade(np.where(pipe, 0.5 + 0.5 * facing, 1.0))
    scene.weather(pipe, 60, 0.3)
    scene.paint(_bars(4, (48, 0, 48, 82), (280, 0, 280, 82)), AIR_C + 4, _STEEL)  # its hangers
    return scene


def boiler_house() -> dict[str, Scene]:
    """The scenes, by the names of their files."""
    return {
        "synthetic_front_left.jpg": _front_left(),
        "synthetic_front_right.jpg": _front_right(),
        "synthetic_furnace_door.jpg": _door(),
        "synthetic_side_1.jpg": _side(0, drift_k=-0.4),
        "synthetic_side_2.jpg": _side(200, drift_k=0.4),
        "synthetic_tank.is2": _tank(),
        "synthetic_steam_main.is2": _steam_main(),
    }
