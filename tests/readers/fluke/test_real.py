"""Real Fluke files, against SmartView's exports of them."""

import numpy as np
import pytest

import thermo_pipeline as tp
from tests.support import shared, shared_cases
from thermo_pipeline.thermogram import Quality

TI400_CAP_C = 80.0


def real(name):
    return tp.read(shared(f"cameras/fluke/{name}"))


def smartview_c(name):
    lines = shared(f"cameras/fluke/{name}").with_suffix(".txt").read_text("utf-16").splitlines()[5:]
    return (np.array([line.replace(",", ".").split()[1:] for line in lines if line], dtype=float) - 32) / 1.8


@pytest.mark.parametrize(
    "row", shared_cases("cameras/fluke/expected.csv", "name", lambda row: row["name"].endswith(".is2"))
)
def test_matches_smartview(row):
    name, tolerance_k = row["name"], float(row["tolerance_c"])
    image, vendor = real(name), smartview_c(name)
    raw = (image.signal.min(), image.signal.max(), image.signal.sum())
    assert raw == (int(row["raw_min"]), int(row["raw_max"]), int(row["raw_sum"]))
    assert image.settings.emissivity == pytest.approx(float(row["emissivity"]), abs=1e-6)
    assert image.settings.reflected_temperature_c == pytest.approx(float(row["background_c"]), abs=1e-3)

    ours = np.minimum(image.temperature_c(), TI400_CAP_C if name.startswith("ti400") else np.inf)
    assert np.abs(ours - vendor).max() < tolerance_k
    found = {"min_c": ours.min(), "mean_c": ours.mean(), "max_c": ours.max()}
    found |= {f"p{n}_c": ours[int(row[f"p{n}_y"]), int(row[f"p{n}_x"])] for n in range(1, 6)}
    assert found == pytest.approx({key: float(row[key]) for key in found}, abs=tolerance_k)

    assert [notice.code for notice in image.notices] == (["fitted_calibration"] if "flex" in name else [])
    assert image.junk is None
    assert image.photo().rgb.shape[1] == (640 if name.startswith("ti25") else 1280)
    assert image.taken_at.year in range(2005, 2014)


def test_pixels_that_smartview_caps_are_flagged_and_not_clamped():
    image = real("ti400_compressor.is2")
    flagged = image.quality() == Quality.OUT_OF_RANGE
    assert flagged.sum() == 212
    assert smartview_c("ti400_compressor.is2")[flagged] == pytest.approx(TI400_CAP_C)
    assert image.temperature_c().max() == pytest.approx(81.9, abs=0.05)


@pytest.mark.parametrize("name", ["ti25_panel.is2", "flex_main.is2", "ti400_compressor.is2"])
def test_hot_marker_is_on_smartviews_hottest_pixel(name):
    markers = {marker.name.casefold(): marker for marker in real(name).markers}
    x, y = markers.get("hot", markers.get("hotpoint")).coordinates
    assert smartview_c(name)[y, x] == smartview_c(name).max()
    assert markers["centerbox"].kind == "box"


def test_unset_markers_are_left_out_and_repeated_names_numbered():
    assert [marker.name for marker in real("ti400_compressor1.is2").markers] == ["Centerpoint", "Centerbox"]
    assert [marker.name for marker in real("flex_wet_wall.is2").markers][3:] == [
        "WET",
        "WET-2",
        "WET-3",
        "DRY",
    ]
