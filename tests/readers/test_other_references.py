"""Real exports and other makers' files, against the values listed beside them."""

import gzip
from datetime import datetime
from importlib.util import find_spec

import numpy as np
import pytest

from tests.readers.exported import codes
from tests.support import require, shared, shared_cases
from thermo_pipeline.errors import NotThermalError, ThermoError
from thermo_pipeline.readers import read, read_bytes

STATED = {"tlinear_uint16.tiff": {"unit": "K", "scale": 0.04}}
UNIT_IN_FILE = ("infratec_irbis3_cp1252.txt", "testo_example.bmt", "tlinear_uint16.tiff", "infiray.irg")


def assert_matches(celsius, row, tolerance_k):
    assert celsius.shape == (int(row["height"]), int(row["width"]))
    expected = [float(row[key]) for key in ("min_c", "mean_c", "max_c")]
    assert [celsius.min(), celsius.mean(), celsius.max()] == pytest.approx(expected, abs=tolerance_k)


@pytest.mark.parametrize(
    "row", shared_cases("cameras/other/expected.csv", "name", lambda row: not row["name"].endswith(".jpg"))
)
def test_other_makers(row):
    name = row["name"]
    require(not name.endswith(".irg") or find_spec("infiray_irg"), "the infiray extra")
    image = read(shared(f"cameras/other/{name}"), **STATED.get(name, {}))
    assert_matches(image.temperature_c(), row, 0.001)  # the list is rounded to 0.001 K
    assert ("unit_assumed" in codes(image)) == (name not in UNIT_IN_FILE)


@pytest.mark.parametrize(
    "row", shared_cases("cameras/fluke/expected.csv", "name", lambda row: not row["name"].endswith(".is2"))
)
def test_smartview_exports(row):
    image = read(shared(f"cameras/fluke/{row['name']}"))
    celsius, tolerance_k = image.temperature_c(), float(row["tolerance_c"])
    assert_matches(celsius, row, tolerance_k)
    for point in ("p1", "p2", "p3", "p4", "p5"):
        measured = celsius[int(row[f"{point}_y"]), int(row[f"{point}_x"])]
        assert measured == pytest.approx(float(row[f"{point}_c"]), abs=tolerance_k)
    assert codes(image) == (["capped_values"] if row["name"] == "ti400_compressor.txt" else [])


def test_a_smartview_export_in_utf16_and_fahrenheit_agrees_with_its_camera_file():
    export, original = (read(shared(f"cameras/fluke/ti400_compressor1.{kind}")) for kind in ("txt", "is2"))
    assert np.abs(export.temperature_c() - original.temperature_c()).max() < 0.04  # steps of 0.1 °F


@pytest.mark.parametrize(
    "row", shared_cases("cameras/flir/vendor/manifest.csv", "name", lambda row: "raw" not in row["name"])
)
def test_flir_exports_agree_with_numpy(row):
    content = gzip.decompress(shared(f"cameras/flir/vendor/{row['name']}").read_bytes())
    lines = content.decode("utf-8-sig").replace(";", " ").replace(",", " ").splitlines()
    assert np.array_equal(read_bytes(content, "export.csv").signal, np.loadtxt(lines))


def test_a_table_corrected_again_agrees_with_the_vendors_own_correction():
    # ThermaCAM Researcher exported one image with emissivity 0.96 and with 0.90, each in steps of 0.1 K.
    high, low = (
        read_bytes(
            gzip.decompress(shared(f"cameras/flir/vendor/sc660_iguana_{name}.csv.gz").read_bytes()), name
        )
        for name in ("e096_thermacam", "e090")
    )
    corrected = high.with_export_settings(0.96, 20).temperature_c(emissivity=0.90)
    error_k = corrected - low.temperature_c()
    # The stand-in curve must stay well below one step. Rounding both exports adds 0.103 K to single pixels.
    assert abs(error_k.mean()) < 0.02
    assert np.abs(error_k).max() < 0.103 + 0.02


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("flir_rd_raw_counts.csv", "raw sensor counts"),
        ("infratec_lockin_amplitude_mK.txt", "Amplitude"),
        ("tlinear_uint16.tiff", "value_scale"),
        ("dji_h20t.jpg", "DJI Thermal SDK"),
        ("dji_m2ea.jpg", "DJI Thermal SDK"),
        ("infiray_p2pro.jpg", "InfiRay's program"),
    ],
)
def test_refusals_name_the_file_and_the_cause(name, cause):
    with pytest.raises(ThermoError, match=f"{name}: .*{cause}") as raised:
        read(shared(f"cameras/other/{name}"))
    assert not isinstance(raised.value, NotThermalError)


def test_testo_details():
    image = read(shared("cameras/other/testo_example.bmt"))
    celsius = image.temperature_c()
    x, y = next(marker.coordinates for marker in image.markers if marker.name == "HotSpot")
    assert celsius[y, x] == celsius.max()  # the camera's own hot spot
    assert (image.camera.name, image.settings.emissivity, image.notices) == ("testo 871", 0.95, ())
    assert (image.taken_at, image.calibrated_range_c) == (datetime(2017, 3, 21, 16, 55, 28), (-30, 100))
    assert image.photo().rgb.shape == (768, 1024, 3)
