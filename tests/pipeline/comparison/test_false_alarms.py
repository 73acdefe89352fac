"""How often a comparison cries wolf, and how often it finds a repair, on simulated pairs of surveys.

The plant is a forward model built on ht and CoolProp, with wool that conducts more when hot. Each survey
is photographed and written down with errors of the size that the default uncertainties state.
"""

from functools import cache

import ht
import numpy as np
import pytest
from CoolProp.CoolProp import PropsSI
from scipy.optimize import brentq

import thermo_pipeline as tp
from tests.inspections import SIGMA, scene, shoot, wall, write
from thermo_pipeline.pipeline.comparison import compare
from thermo_pipeline.sample.flir_writer import FLIR_CALIBRATION

PAIRS = 100
HEIGHT_M = 2.0


@cache
def air(film_k):
    density, viscosity, k, prandtl = (
        PropsSI(key, "T", film_k, "P", 101325, "Air") for key in ("D", "V", "L", "Prandtl")
    )
    return viscosity / density, k, prandtl


def true_surface(conductance, plant, day):
    """The temperature and the flux of a piece of wall."""

    def conducted(t):
        return conductance * (1 + 0.0035 * ((day["process"] + t) / 2 - 150)) * (day["process"] - t)

    def lost(t):
        film_k = (t + day["air"]) / 2 + 273.15
        viscosity, k, prandtl = air(round(film_k))
        grashof = 9.80665 / film_k * abs(t - day["air"]) * HEIGHT_M**3 / viscosity**2
        reynolds = day["wind"] * HEIGHT_M / viscosity
        free = ht.Nu_vertical_plate_Churchill(prandtl, grashof) * plant["free"]
        forced = (
            max(0.664 * reynolds**0.5, 0.037 * reynolds**0.8 - 871) * prandtl ** (1 / 3) * plant["forced"]
        )
        radiated = plant["emissivity"] * SIGMA * ((t + 273.15) ** 4 - (day["walls"] + 273.15) ** 4)
        return (free**3 + forced**3) ** (1 / 3) * k / HEIGHT_M * (t - day["air"]) + radiated

    temperature_c = brentq(lambda t: conducted(t) - lost(t), -50, day["process"])
    return temperature_c, conducted(temperature_c)


def true_loss_w(conductance, plant, day):
    sound, bridge = (true_surface(each, plant, day)[1] for each in (conductance, 4 * conductance))
    return plant["area"] * (0.9 * sound + 0.1 * bridge)


def survey(path, conductance, plant, error, rng):
    """One day's zone, and that day as the inspector believes it to be."""
    stated_air, wind = rng.uniform(-5, 30), rng.choice([0, rng.uniform(0.5, 6)])
    stated = {"air": stated_air, "walls": stated_air, "wind": wind, "process": rng.uniform(220, 300)}
    air_c = stated_air + error(2)
    day = stated | {
        "air": air_c,
        "walls": air_c + error(3),
        "wind": max(wind + error(max(0.3, 0.3 * wind)), 0),
    }
    sound_c, bridge_c = (true_surface(each, plant, day)[0] for each in (conductance, 4 * conductance))
    signal = FLIR_CALIBRATION.leaving_signal(
        scene(sound_c, (0, 0, 8, 60, bridge_c)), plant["emissivity"], stated_air + error(3)
    )
    apparent_c = FLIR_CALIBRATION.curve.temperature_c(signal)
    shoot(path, apparent_c + error(1) * np.maximum(2, 0.02 * apparent_c), emissivity=1.0)
    conditions = {"wind_speed": float(wind)} | dict.fromkeys(
        ("air_temperature", "surroundings_temperature", "reflected_temperature"), stated_air
    )
    keys = {
        "conditions": conditions,
        "process_temperature": stated["process"],
        "views": [{"image": path.name}],
        "uncertainty": {"sampling": False},  # each picture is of the whole surface
    }
    return wall(path.stem.split("_")[1], emissivity=0.85, **keys), stated


@pytest.fixture(scope="module")
def simulated(tmp_path_factory):
    """Unchanged walls, and the same with a third of their conductance, with the true saving of each."""
    folder, rng = tmp_path_factory.mktemp("pairs"), np.random.default_rng(0)

    def error(half_width):
        return rng.normal(0, half_width / 1.96)

    zones, true_w = {"old": [], "same": [], "mended": []}, []
    for number in range(PAIRS):
        plant = {"emissivity": 0.85 + error(0.05), "area": 10 * np.exp(error(0.05))}
        plant |= {"free": np.exp(error(0.2)), "forced": np.exp(error(0.2))}
        conductance = np.exp(rng.uniform(np.log(1.5), np.log(15)))
        for name, factor in (("old", 1), ("same", 1), ("mended", 1 / 3)):
            zone, day = survey(folder / f"{name}_{number}.jpg", factor * conductance, plant, error, rng)
            zones[name].append(zone)
        true_w.append(true_loss_w(conductance, plant, day) - true_loss_w(conductance / 3, plant, day))
    old, same, mended = (
        tp.analyse(write(folder, *each, conditions={"air_temperature": 20}), detect=False)
        for each in zones.values()
    )
    return compare(old, same).zones, compare(old, mended).zones, true_w


def test_unchanged_plant_in_other_weather_seldom_alarms(simulated):
    unchanged = simulated[0]
    alarms = sum(zone.verdict != "within_uncertainty" for zone in unchanged)
    raw = sum(abs(zone.new.surface_loss_w / zone.old.surface_loss_w - 1) > 0.2 for zone in unchanged)
    halves = [(zone.saving_interval_w[1] - zone.saving_w) / zone.before_w for zone in unchanged]
    scores = [1.96 * zone.saving_w / (zone.saving_interval_w[1] - zone.saving_w) for zone in unchanged]
    print(f"{alarms} alarms in {PAIRS}; {raw} losses differ by over 20 % as surveyed")
    print(
        f"half-range {np.percentile(halves, [10, 50, 90]).round(2)} of the loss; scatter {np.std(scores):.2f} σ"
    )
    assert alarms <= 9  # A true rate of 5 % exceeds this three times in a hundred.
    assert np.std(scores) > 0.6  # Nor is the range so wide that nothing could alarm.
    assert raw > 3 * max(alarms, 5)


def test_a_repair_is_found_and_its_range_holds_the_truth(simulated):
    _, mended, true_w = simulated
    found = sum(zone.verdict == "saving" for zone in mended)
    held = sum(
        z.saving_interval_w[0] < w < z.saving_interval_w[1] for z, w in zip(mended, true_w, strict=True)
    )
    print(f"{found} of {PAIRS} repairs verified; the range held the true saving {held} times")
    assert found >= 90
    assert held >= 91
    assert np.median([z.saving_w / w for z, w in zip(mended, true_w, strict=True)]) == pytest.approx(
        1, abs=0.05
    )
