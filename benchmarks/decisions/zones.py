"""Simulated zones whose truth is known, and their surveys, which err by the product's default ranges."""

from dataclasses import dataclass, replace

import numpy as np
from ruamel.yaml import YAML

from benchmarks.decisions.truth import WALL_HEIGHT_M, Room
from thermo_pipeline.calibration import Settings
from thermo_pipeline.sample.flir_writer import FLIR_CALIBRATION, flir_jpeg

KINDS = ("sound lagging", "worn lagging", "bare line", "hatch", "cold line", "lined shell")
SHAPE, VIEW_M2 = (60, 80), 6.0
THICKNESSES_M = tuple(step / 100 for step in range(2, 21))
CONDUCTIVITY, NEW_JACKET, HOURS, ANNUITY = 0.05, 0.3, 8000, 6.7101  # ten years at 8 %


@dataclass
class Plant:
    """A zone as it truly is. `extent` is metres of pipe, or square metres of wall."""

    kind: str
    room: Room
    process_c: float
    bare_m: float | None
    extent: float
    emissivity: float
    design_m: float
    surface_c: float
    loss_w: float
    new_conductivity: float
    per_w: float
    prices: dict
    humidity: float = 0.5
    spot_c: float | None = None
    spot_px: int = 0
    spot_cost: float = 0.0

    @property
    def outer_m(self):
        return self.bare_m and self.bare_m + 2 * self.design_m

    @property
    def jacket(self):
        return self.emissivity if self.design_m else NEW_JACKET

    @property
    def spot_w(self):
        """The one defect's excess."""
        if self.spot_c is None:
            return 0.0
        spot, sound = (
            self.room.flux_w_m2(t, self.emissivity, self.outer_m) for t in (self.spot_c, self.surface_c)
        )
        return (spot - sound) * VIEW_M2 * self.spot_px**2 / np.prod(SHAPE)

    def renewal_worth(self, thickness_m):
        """Today's worth of what new insulation saves. It does not cure a hatch."""
        new_w = self.room.balance(
            self.process_c, thickness_m, self.new_conductivity, self.jacket, self.bare_m
        )[1]
        return (abs(self.loss_w) - abs(new_w) * self.extent) * self.per_w * ANNUITY

    def renewal_cost(self, thickness_m):
        area = np.pi * (self.bare_m + 2 * thickness_m) if self.bare_m else 1.0
        volume = np.pi * (self.bare_m + thickness_m) * thickness_m if self.bare_m else thickness_m
        return self.prices["fixed"] + self.extent * (
            self.prices["per_m2"] * area + self.prices["per_m3"] * volume
        )

    def harms(self, thickness_m):
        """Lagging a lined shell; or a jacket that sweats, as a designer would check it, in still air."""
        if self.kind != "cold line":
            return self.kind == "lined shell"
        still = replace(self.room, wind_m_s=0.0, surroundings_c=self.room.air_c, convection=1.0)
        jacket_c = still.balance(self.process_c, thickness_m, CONDUCTIVITY, self.jacket, self.bare_m)[0]
        return jacket_c < still.dew_point_c(self.humidity)

    def on_offer(self):
        """The net present value of the best safe repairs."""
        if self.kind == "lined shell":
            return 0.0
        renewals = (self.renewal_worth(t) - self.renewal_cost(t) for t in THICKNESSES_M if not self.harms(t))
        return max([0.0, *renewals]) + max(self.spot_w * self.per_w * ANNUITY - self.spot_cost, 0.0)


def _error(random, half_width):
    return float(random.normal(0, half_width / 1.96))


def make_plant(kind, random):
    air_c = random.uniform(15, 30)
    room = Room(air_c, air_c + _error(random, 3), max(_error(random, 0.3), 0), np.exp(_error(random, 0.2)))
    pipe_m = float(random.choice([0.0603, 0.1143, 0.1683, 0.273]))
    process_c, emissivity, design_m, wear = random.uniform(90, 380), 0.85, 0.0, 1.0
    bare_m, extent, spot = pipe_m, random.uniform(5, 100), {}
    if kind in ("sound lagging", "worn lagging", "hatch"):
        design_m = float(random.choice([0.04, 0.06, 0.08, 0.1]))
        emissivity = 0.85 if kind == "hatch" else float(random.choice([0.1, 0.3, 0.85]))
        wear = random.uniform(1.3, 6) if kind == "worn lagging" else 1.0
        if kind == "hatch" or random.random() < 0.3:
            bare_m, extent = None, random.uniform(20, 300)
    elif kind == "bare line":
        process_c = random.uniform(45, 250)
    elif kind == "cold line":
        process_c = random.uniform(-35, 8)
    if kind == "lined shell":
        process_c, bare_m = random.uniform(500, 1300), random.uniform(1.5, 4.5)
        resistance = random.uniform(0.08, 0.4)
        surface_c, _ = room.balance(process_c, resistance, 1.0, emissivity, None)
        loss_w = room.flux_w_m2(surface_c, emissivity, bare_m) * np.pi * bare_m
    else:
        surface_c, loss_w = room.balance(process_c, design_m, CONDUCTIVITY * wear, emissivity, bare_m)
    if kind in ("hatch", "lined shell"):
        spot_c = surface_c + random.uniform(0.08, 0.4) * min(process_c - surface_c, 400)
        spot = {
            "spot_c": spot_c,
            "spot_px": int(random.integers(5, 25)),
            "spot_cost": random.uniform(100, 900),
        }
    return Plant(
        kind,
        room,
        float(process_c),
        bare_m,
        extent,
        emissivity,
        design_m,
        surface_c,
        loss_w * extent,
        CONDUCTIVITY * np.exp(_error(random, 0.15)),
        per_w=random.uniform(6, 18) * HOURS * 3.6e-6,
        prices={"fixed": 300, "per_m2": random.uniform(60, 160), "per_m3": random.uniform(300, 900)},
        humidity=random.uniform(0.5, 0.85),
        **spot,
    )


def survey(plant, folder, random):
    """Write the pictures and the inspection file, and return the file's path."""
    room, camera, views = plant.room, _error(random, 1), []
    for number in range(int(random.choice([1, 1, 2, 3]))):
        surface_c = plant.surface_c
        if plant.design_m:  # lagging differs from place to place, as much as the real sets of views do
            flux = room.flux_w_m2(surface_c, plant.emissivity, plant.outer_m) * random.lognormal(-0.024, 0.22)
            surface_c = min(room.surface_at_c(flux, plant.emissivity, plant.outer_m), plant.process_c)
        true_c = np.full(SHAPE, surface_c)
        if plant.spot_c and not number:
            true_c[20 : 20 + plant.spot_px, 30 : 30 + plant.spot_px] = plant.spot_c
        leaving = FLIR_CALIBRATION.leaving_signal(true_c, plant.emissivity, room.surroundings_c)
        apparent_c = FLIR_CALIBRATION.curve.temperature_c(leaving) + random.normal(0, 0.05, SHAPE)
        signal = FLIR_CALIBRATION.curve.signal(apparent_c + camera * np.maximum(2, 0.02 * apparent_c))
        if signal.max() - FLIR_CALIBRATION.offset < 60_000:
            name = f"{number}.jpg"
            counts = (signal - FLIR_CALIBRATION.offset).round().astype(np.uint16)
            (folder / name).write_bytes(flir_jpeg(counts, FLIR_CALIBRATION, Settings(0.95, 20.0)))
        else:  # beyond this camera's range, so exported from another's
            name = f"{number}.npy"
            np.save(folder / name, true_c * (1 + 0.02 * camera))
        views.append(
            {"image": name}
            | ({"area": VIEW_M2} if plant.spot_c else {})
            | ({"unit": "degC"} if "npy" in name else {})
        )
    path = folder / "inspection.yaml"
    YAML(typ="safe", pure=True).dump(_inspection(plant, views, random), path)
    return path


def _inspection(plant, views, random):
    extent = float(plant.extent * np.exp(_error(random, 0.05)))
    geometry = {"shape": "wall", "height": WALL_HEIGHT_M, "area": extent}
    if plant.bare_m:
        geometry = {"shape": "pipe", "diameter": f"{plant.outer_m:.4f} m", "length": extent}
    zone = {
        "name": plant.kind,
        "geometry": geometry,
        "emissivity": float(np.clip(plant.emissivity + _error(random, 0.05), 0.03, 1)),
        "process_temperature": plant.process_c,
        "insulation": [{"conductivity": CONDUCTIVITY, "thickness": plant.design_m}]
        if plant.design_m
        else "none",
        "energy": {"price": float(plant.per_w / HOURS / 3.6e-6), "per": "GJ", "efficiency": 1},
        "views": views,
    }
    if plant.kind == "lined shell" and random.random() < 0.5:
        zone["wall"] = [
            {"conductivity": 1.2, "thickness": 0.25},
            {"material": "carbon_steel", "thickness": 0.02},
        ]
    offer = {"conductivity": CONDUCTIVITY, "cost": plant.prices, "thicknesses": list(THICKNESSES_M)}
    return {
        "conditions": {
            "air_temperature": float(plant.room.air_c + _error(random, 2)),
            "reflected_temperature": float(plant.room.surroundings_c + _error(random, 3)),
            "wind_speed": 0,
            "relative_humidity": plant.humidity,
        },
        "energy": {"hours_per_year": HOURS},
        "repairs": {
            "insulation": [offer],
            "bridge": {"fixed": plant.spot_cost or 300},
            "jacket_emissivity": plant.jacket,
        },
        "zones": [zone],
    }
