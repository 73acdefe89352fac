"""The synthetic scenes as camera files, with their inspection file.

``python -m thermo_pipeline.sample.boiler_house``, run in a checkout, rewrites the copy that is kept there.
"""

from datetime import datetime, timedelta
from importlib.resources import files
from pathlib import Path

import cv2
import numpy as np

from thermo_pipeline.calibration import Settings
from thermo_pipeline.files import write_files
from thermo_pipeline.sample.flir_writer import FLIR_CALIBRATION, flir_jpeg
from thermo_pipeline.sample.fluke_writer import FLUKE_CALIBRATION, fluke_is2
from thermo_pipeline.sample.scenes import AIR_C, REFLECTED_C, SHAPE, Scene, boiler_house
from thermo_pipeline.thermogram import Photo

CONFIG_NAME = "inspection.yaml"

_START = datetime(2026, 3, 2, 9, 0)
_BLUR_PX = 0.7
_NOISE_K = 0.04
# Left at the camera's defaults, as they usually are, so that the inspection file has to correct them.
_STORED = Settings(emissivity=0.95, reflected_temperature_c=20.0)


def sample_files(images: str = "images", config: str = CONFIG_NAME) -> dict[str, bytes]:
    """The sample's files, by their paths from one folder."""
    contents = {
        f"{images}/{name}": camera_file(name, scene, number)
        for number, (name, scene) in enumerate(boiler_house().items())
    }
    text = files(__package__).joinpath(CONFIG_NAME).read_text(encoding="utf-8")
    return contents | {
        config: text.replace("images: images", f"images: {'../' * config.count('/')}{images}").encode()
    }


def checkout_files() -> dict[str, bytes]:
    """The sample as the repository holds it."""
    return sample_files("data/sample_images", "configs/boiler_house.yaml")


def camera_file(name: str, scene: Scene, number: int, reflected_c: float = REFLECTED_C) -> bytes:
    """What the camera that the name's ending stands for records of a scene, as its picture `number`."""
    calibration = FLIR_CALIBRATION if name.endswith(".jpg") else FLUKE_CALIBRATION
    signal = calibration.leaving_signal(scene.temperature_c, scene.emissivity, reflected_c)
    apparent_c = calibration.curve.temperature_c(cv2.GaussianBlur(signal, (0, 0), _BLUR_PX))
    apparent_c += np.random.default_rng(number).normal(scene.drift_k, _NOISE_K, SHAPE)
    counts = calibration.counts(apparent_c, Settings(1.0, AIR_C)).round().astype(np.uint16)
    photo = Photo(scene.rgb.astype(np.uint8), (0, 0, SHAPE[1], SHAPE[0]))
    write = flir_jpeg if name.endswith(".jpg") else fluke_is2
    return write(counts, calibration, _STORED, taken_at=_START + timedelta(minutes=4 * number), photo=photo)


if __name__ == "__main__":
    write_files(Path(), checkout_files())
