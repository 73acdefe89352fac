"""Whole inspections against published figures, real files and the sample's known truth."""

import numpy as np
import pytest
from scipy import ndimage

import thermo_pipeline as tp
from tests.inspections import STILL_AIR, codes, oracle_flux, run
from tests.support import ROOT, shared, shared_cases
from thermo_pipeline.sample.boiler_house import checkout_files
from thermo_pipeline.sample.scenes import boiler_house


def test_op140_matches_the_independent_recomputation():
    # Recomputed apart from this code, from the paper's Table 1: 978 kW, 20.1 % and 5.9 %, 30,800 GJ.
    result = tp.analyse(ROOT / "configs/op140.yaml")
    totals = result.totals
    assert totals.heat_loss_w == pytest.approx(978e3, rel=0.005)
    assert totals.bridge_loss_w / totals.heat_loss_w == pytest.approx(0.201, abs=0.002)
    assert totals.bridge_excess_w / totals.heat_loss_w == pytest.approx(0.059, abs=0.002)
    assert totals.energy_gj_per_year == pytest.approx(30_800, rel=0.005)
    assert totals.cost_per_year is None
    air_c = [zone.inputs.air_temperature_c for zone in result.zones]
    assert air_c == pytest.approx([15.2, 21.6, 26.6, 31.1, 26.6, 22.1, 36.0, 35.2, 26], abs=0.051)


def test_op140_with_the_papers_own_equations(tmp_path):
    text = (ROOT / "configs/op140.yaml").read_text(encoding="utf-8")
    (tmp_path / "i.yaml").write_text(text.replace("wind_speed: 0", "convection: pchelkin"), encoding="utf-8")
    result = tp.analyse(tmp_path / "i.yaml")
    assert result.totals.heat_loss_w == pytest.approx(1044e3, rel=0.005)  # the same recomputation
    assert "Pchelkin" in result.model


@pytest.mark.parametrize(
    "case",
    shared_cases(
        "physics/reference_cases.json",
        "id",
        lambda case: (
            case["use"] == "gate" and case["kind"] in ("cylinder_surface_loss", "plate_surface_loss")
        ),
    ),
)
def test_published_surface_losses_through_an_inspection_file(tmp_path, case):
    given = case["inputs"]
    if "outer_diameter_m" in given:
        geometry = {"shape": "pipe", "diameter": given["outer_diameter_m"], "length": 1}
    else:
        geometry = {"shape": "wall", "height": given["length_m"], "area": 1}
    zone = {"name": "Z", "geometry": geometry, "emissivity": given["emissivity"]}
    conditions = {"air_temperature": given["ambient_C"], "wind_speed": given["wind_m_s"]}
    result = run(tmp_path, zone | {"surface_temperature": given["surface_C"]}, conditions=conditions)
    assert result.totals.heat_loss_w == pytest.approx(case["expected"], rel=case["rel_tol"])


def test_real_stove_dome_beside_a_fluke_zone(tmp_path):
    geometry = {"shape": "wall", "height": 6, "area": 50}
    dome = {
        "name": "Dome",
        "geometry": geometry,
        "emissivity": 0.92,
        "views": [{"image": "flir/T440_*band.JPG"}],
    }
    fluke = {"name": "Fluke", "geometry": geometry, "views": [{"image": "fluke\\ti400_compressor1.is2"}]}
    result = run(tmp_path, dome, fluke, conditions={"air_temperature": 25}, images=str(shared("cameras")))
    # The dome's figures were computed apart from this code; the Fluke mean is that of SmartView's export.
    assert result.zones[0].mean_temperature_c == pytest.approx(121.9, abs=0.1)
    assert result.zones[0].heat_loss_w == pytest.approx(69.9e3, rel=0.015)
    assert result.zones[1].mean_temperature_c == pytest.approx(31.33, abs=0.04)
    assert {"emissivity_from_file", "reflected_temperature_from_file", "default_wind_speed"} <= codes(result)
    pixels_c = result.picture(0, 0).temperature_c
    assert result.zones[0].heat_flux_w_m2 == pytest.approx(
        oracle_flux(pixels_c, 6, 0.92, 25.0).mean(), rel=1e-3
    )


def test_a_corrupt_row_gives_no_hot_spot(tmp_path):
    zone = {"name": "Z", "geometry": {"shape": "wall", "height": 1, "area": 1}}
    views = [{"image": str(shared("cameras/flir/e5_corrupt_row.jpg"))}]
    result = run(tmp_path, zone | {"views": views}, conditions=STILL_AIR)
    assert result.zones[0].max_temperature_c < 35  # a room of potted plants
    assert "junk_pixels" in codes(result)
    assert np.nanmax(result.picture(0, 0).temperature_c) < 35


@pytest.fixture(scope="module")
def sample():
    return {zone.name: zone for zone in tp.analyse(ROOT / "configs/boiler_house.yaml").zones}


WALL = np.s_[12:228, 12:308]


@pytest.mark.parametrize(
    ("zone", "images", "pixels", "body", "bridges"),
    [
        ("Boiler front wall", ["front_left.jpg", "front_right.jpg"], WALL, (2.2, 0.9, 20.0, False), 2),
        (
            "Boiler side wall",
            ["side_1.jpg", "side_2.jpg"],
            WALL,
            (2.2, 0.9, 20.0, False),
            2,
        ),
        ("Steam main", ["steam_main.is2"], np.s_[90:150], (0.22, 0.6, 20.0, True), 1),
    ],
)
def test_the_sample_gives_its_known_answers(sample, zone, images, pixels, body, bridges):
    scenes = [boiler_house()[f"synthetic_{name}"] for name in images]
    # Where the side wall's second frame starts, 200 pixels on, the first has already shown 96 of its columns.
    parts = [np.s_[12:228, 108:308] if scene.left else pixels for scene in scenes]
    # Less the railing, which is at 22 °C, and the pixels that it blurs into.
    clear = np.hstack(
        [ndimage.minimum_filter(s.sound_c[p], 3) > 30 for s, p in zip(scenes, parts, strict=True)]
    )
    true, sound = (
        oracle_flux(
            np.hstack([getattr(s, name)[p] for s, p in zip(scenes, parts, strict=True)])[clear], *body
        ).mean()
        for name in ("temperature_c", "sound_c")
    )
    result = sample[zone]
    assert result.heat_flux_w_m2 == pytest.approx(true, rel=0.003)  # blur and noise
    assert result.bridge_excess_w / result.area_m2 == pytest.approx(true - sound, rel=0.1)
    assert len(result.bridges) == bridges


def test_the_kept_sample_is_what_the_script_writes(tmp_path):
    files = checkout_files()
    assert sum(map(len, files.values())) < 3e6
    for name, data in files.items():
        if name.endswith(".yaml"):
            assert (ROOT / name).read_bytes() == data, "run `make sample`"
        else:  # compressed bytes may differ between library versions
            (tmp_path / "new").write_bytes(data)
            assert (
                np.abs(tp.read(tmp_path / "new").signal.astype(int) - tp.read(ROOT / name).signal).max() <= 1
            )
