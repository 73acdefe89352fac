"""Real FLIR files, against FLIR's own exports, the reference table and ExifTool."""

import gzip
import hashlib
import json
import re
import subprocess

import numpy as np
import pytest

import thermo_pipeline as tp
from tests.support import program, shared, shared_cases
from thermo_pipeline.errors import NotThermalError
from thermo_pipeline.thermogram import Quality

EXPECTED = shared_cases("cameras/flir/expected.csv", "name")


def real(name, **options):
    return tp.read(shared(f"cameras/flir/{name}"), **options)


def export(name):
    """The last block of numbers in one of FLIR's CSV exports."""
    text = gzip.decompress(shared(f"cameras/flir/vendor/{name}").read_bytes()).decode("utf-8-sig", "replace")
    lines = [re.findall(r"[^,;\s]+", line.removeprefix("Frame 1")) for line in text.splitlines()]
    return np.array([line for line in lines if len(line) > 50], dtype=float)


@pytest.mark.parametrize("row", EXPECTED)
def test_matches_the_reference_table(row):
    image = real(row["name"])
    celsius = image.temperature_c()
    assert image.shape == (int(row["height"]), int(row["width"]))
    assert hashlib.sha256(image.signal.astype("<u2").tobytes()).hexdigest() == row["raw_sha256_u16le"]
    changed = image.temperature_c(emissivity=0.75, reflected_temperature_c=35)
    found = {
        "min_c": np.nanmin(celsius),
        "mean_c": np.nanmean(celsius),
        "max_c": np.nanmax(celsius),
        "override_mean_c": np.nanmean(changed),
        "nan_pixels": np.isnan(celsius).sum(),
        "override_nan_pixels": np.isnan(changed).sum(),
        **{f"p{n}_c": celsius[int(row[f"p{n}_row"]), int(row[f"p{n}_col"])] for n in range(1, 6)},
    }
    assert found == pytest.approx({key: float(row[key]) for key in found}, abs=0.01)
    assert (image.quality() == Quality.NO_SOLUTION).sum() == int(row["nan_pixels"])
    assert (image.junk is not None) == (row["name"] == "e5_corrupt_row.jpg")
    assert not (image.quality() == Quality.SATURATED).any()
    assert {notice.code for notice in image.notices} <= {"junk_pixels", "stored_transmission_ignored"}


@pytest.mark.parametrize(
    "row",
    shared_cases(
        "cameras/flir/vendor/manifest.csv", "name", lambda row: row["notes"].endswith("0.001 K steps")
    ),
)
def test_matches_flir_tools_per_pixel(row):
    vendor = export(row["name"])
    ours = real(row["name"].replace(".csv.gz", ".jpg")).temperature_c()
    clamped = np.isclose(vendor, -40.01, atol=0.005)  # FLIR Tools writes this for anything colder.
    assert (ours[clamped] < -40).all()
    assert np.abs(ours - vendor)[~clamped].max() < 0.01


@pytest.mark.parametrize(
    ("name", "settings", "tolerance_k"),
    [
        ("e096_researchir", {}, 0.01),
        # The others are rounded to 0.1 K.
        ("e096_thermacam", {"emissivity": 0.96}, 0.06),
        ("e090", {"emissivity": 0.9}, 0.06),
        ("window070", {"emissivity": 0.96, "window_transmission": 0.7, "window_temperature_c": 20}, 0.06),
        ("refl40", {"emissivity": 0.96, "reflected_temperature_c": 40, "air_temperature_c": 40}, 0.06),
    ],
)
def test_changed_settings_match_flirs_exports(name, settings, tolerance_k):
    ours = real("sc660_iguana.jpg").temperature_c(**settings)
    assert np.abs(ours - export(f"sc660_iguana_{name}.csv.gz")).max() < tolerance_k


def test_counts_are_those_that_flir_exports():
    assert np.array_equal(real("sc660_iguana.jpg").signal, export("sc660_iguana_raw_counts.csv.gz"))


def test_resampled_export_has_our_mean():
    ours = real("c2_breaker_panel.jpg").temperature_c()
    assert ours.mean() == pytest.approx(export("c2_breaker_panel.csv.gz").mean(), abs=0.01)


@pytest.mark.parametrize("row", shared_cases("cameras/flir/readouts.csv", "name"))
def test_markers_give_the_reference_readouts(row):
    image = real(row["name"])
    marker = image.markers[0]
    assert marker.coordinates == tuple(map(int, row["tool_coords"].split()))
    assert marker.name == ("Sp1" if row["stat"] == "spot" else "Bx1")
    x, y, width, height = (*marker.coordinates, 1, 1)[:4]
    statistic = {"min": np.min, "max": np.max}.get(row["stat"], np.mean)
    found = statistic(image.temperature_c()[y : y + height, x : x + width])
    assert found == pytest.approx(float(row["reference_c"]), abs=0.01)


def test_dummy_raw_image_is_refused():
    with pytest.raises(
        tp.ThermoError, match=r"i7_dummy_raw_invalid\.jpg: holds no real measurement"
    ) as caught:
        real("i7_dummy_raw_invalid.jpg")
    assert not isinstance(caught.value, NotThermalError)


def test_corrupt_row_and_its_smear_are_junk():
    image = real("e5_corrupt_row.jpg")
    good = image.quality() == Quality.GOOD
    # Row 61 is the junk. The three rows on each side stand 1 to 5 K above the scene from end to end.
    assert np.flatnonzero(~good.all(axis=1)).tolist() == list(range(58, 65))
    assert (image.quality()[58:65] == Quality.JUNK).all()
    assert image.temperature_c()[good].max() < 28


@pytest.mark.parametrize(("name", "count"), [("sc660_two_frames.seq", 2), ("t1030sc_clip.csq", 8)])
def test_every_frame_of_a_sequence(name, count):
    frames = [real(name, frame=frame) for frame in range(count)]
    assert [(each.frame, each.frame_count, each.notices) for each in frames] == [
        (frame, count, ()) for frame in range(count)
    ]
    times = [each.taken_at for each in frames]
    assert times == sorted(set(times))
    assert np.ptp([each.temperature_c().mean() for each in frames]) < 2


@pytest.mark.parametrize(
    ("name", "turns"),
    # From EXIF, but for the C2, which matches its own upright preview after three turns.
    [("c3x_rotated.jpg", 1), ("c2_breaker_panel.jpg", 3), ("one_gen1_mug_portrait.jpg", 0)],
)
def test_upright(name, turns):
    assert real(name).quarter_turns == turns


def test_time_position_and_photo_agree_with_exiftool():
    paths = sorted(
        set(shared("cameras/flir").glob("*.jpg")) - {shared("cameras/flir/i7_dummy_raw_invalid.jpg")}
    )
    tags = [
        "-FLIR:DateTimeOriginal",
        "-EXIF:CreateDate",
        "-Composite:GPSLatitude",
        "-Composite:GPSLongitude",
        "-EmbeddedImageWidth",
    ]
    output = subprocess.run([program("exiftool"), "-j", "-n", *tags, *paths], capture_output=True, check=True)
    for path, theirs in zip(paths, json.loads(output.stdout), strict=True):
        image = tp.read(path)
        # This one's record is in UTC with no zone, so its local time is in EXIF only.
        local = theirs["CreateDate" if path.name == "infracam_hot_cable.jpg" else "DateTimeOriginal"]
        assert f"{image.taken_at:%Y:%m:%d %H:%M:%S}" == local[:19], path.name
        photo = image.photo()
        assert (photo and photo.rgb.shape[1]) == theirs.get("EmbeddedImageWidth"), path.name
        if theirs.get("GPSLatitude"):
            place = (image.position.latitude_deg, image.position.longitude_deg)
            assert place == pytest.approx((theirs["GPSLatitude"], theirs["GPSLongitude"]), abs=1e-4), (
                path.name
            )
