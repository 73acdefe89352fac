"""Two pictures of a synthetic house on a winter's night, for configs/house.yaml.

``python -m thermo_pipeline.sample.house``, run in a checkout, rewrites them.
"""

from pathlib import Path

import numpy as np

from thermo_pipeline.files import write_files
from thermo_pipeline.sample.boiler_house import camera_file
from thermo_pipeline.sample.scenes import SHAPE, Scene
from thermo_pipeline.segmentation.regions import ellipse_mask, rectangle_mask

_WHOLE = np.ones(SHAPE, bool)


def _facade() -> Scene:
    """Brickwork from outside, with a window, its concrete lintel, and a radiator's niche below it."""
    scene = Scene()
    scene.paint(_WHOLE, 2.6, (150, 84, 62))
    scene.weather(_WHOLE, 70, 0.06)
    scene.heat(rectangle_mask(SHAPE, (100, 48, 120, 18)), 2.6, (170, 168, 160))
    scene.heat(rectangle_mask(SHAPE, (112, 160, 96, 52)), 3.4)
    scene.paint(rectangle_mask(SHAPE, (112, 66, 96, 84)), 5.0, (70, 90, 110))
    return scene


def _ceiling() -> Scene:
    """A bedroom's ceiling from below, where the loft's insulation has been pushed aside."""
    scene = Scene()
    scene.paint(_WHOLE, 19.2, (236, 234, 226))
    scene.weather(_WHOLE, 71, 0.05)
    scene.heat(ellipse_mask(SHAPE, (190, 60, 100, 70)), -6.8)
    return scene


def checkout_files() -> dict[str, bytes]:
    """The pictures, by their paths in the repository."""
    scenes = {"synthetic_facade.jpg": (_facade(), 0.0), "synthetic_ceiling.jpg": (_ceiling(), 20.0)}
    return {
        f"data/house/{name}": camera_file(name, scene, number, reflected_c)
        for number, (name, (scene, reflected_c)) in enumerate(scenes.items())
    }


if __name__ == "__main__":
    write_files(Path(), checkout_files())
