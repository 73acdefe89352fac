"""Each variant of Fluke's formats, on files built around a known scene."""

import struct
from dataclasses import replace

import numpy as np
import pytest

from tests.readers import camera_files as files
from tests.readers.camera_files import (
    SCENE_C,
    codes,
    container,
    flex_records,
    fluke,
    read,
    repacked,
    ti25_records,
)
from thermo_pipeline.calibration import QuadraticCurve
from thermo_pipeline.errors import NotThermalError, ThermoError
from thermo_pipeline.readers import limits
from thermo_pipeline.readers.fluke.archive import CALIBRATION, COUNTS, IMAGE_INFO
from thermo_pipeline.readers.fluke.felics import decode_plane
from thermo_pipeline.sample.fluke_writer import FLUKE_CALIBRATION, calibration_table, message, zip_bytes
from thermo_pipeline.thermogram import Camera

TABLE = calibration_table(FLUKE_CALIBRATION.curve, (-20, 350))
OTHER_TABLE = calibration_table(QuadraticCurve(((-70, 0.03, 5, 3000),)), (0, 1200))


def assert_scene(image):
    assert image.temperature_c() == pytest.approx(SCENE_C, abs=files.HALF_A_COUNT_K)


def test_camera_written_file_has_no_json_member():
    data = fluke(camera=Camera(serial="Ti401P-123"), **files.EXTRAS)
    assert not any(name.endswith(".json") for name in files.members(data))
    image = read(data)
    assert_scene(image)
    assert (image.taken_at, image.markers, image.notices) == (files.TIME, files.MARKERS, ())
    assert image.camera == Camera("Fluke", "Ti401P", "Ti401P-123")
    assert image.photo().thermal_box == files.PHOTO.thermal_box


def test_export_in_utf16_fahrenheit_and_decimal_commas_matches_its_is2():
    celsius = read(fluke()).temperature_c()
    lines = [
        "Tutte le temperature in °F.",
        "",
        r"C:\IR\a.is2",
        "",
        "\t" + "".join(f"{n + 1}\t" for n in range(32)),
    ]
    for number, row in enumerate(celsius * 1.8 + 32, 1):
        lines.append(f"{number}\t" + "".join(f"{value:.1f}\t" for value in row).replace(".", ","))
    table = read("\r\n".join(lines).encode("utf-16"))
    assert table.temperature_c() == pytest.approx(celsius, abs=0.028)  # Half of 0.1 °F.


def test_backslashes_in_member_names():
    assert_scene(read(zip_bytes({k.replace("/", "\\"): v for k, v in files.members(fluke()).items()})))


def test_filler_segments_are_dropped():
    fillers = [(-273.1, -180.0, 1e-9, 1e-9, 1e-9), (-1.0,) * 5]
    table = TABLE + b"".join(message({9: message(dict(enumerate(each, 1)))}) for each in fillers)
    image = read(repacked(fluke(), {CALIBRATION: message({3: table})}))
    assert len(image.calibration.curve.segments) == 1


def test_one_of_several_tables_is_chosen_with_a_warning():
    image = read(
        repacked(fluke(), {CALIBRATION: message({3: message({1: 1}) + OTHER_TABLE}) + message({3: TABLE})})
    )
    assert_scene(image)
    assert codes(image) == ["unverified_range"]


def test_tables_that_cannot_be_told_apart_are_refused():
    with pytest.raises(ThermoError, match="2 calibration tables"):
        read(repacked(fluke(), {CALIBRATION: message({3: OTHER_TABLE}) + message({3: TABLE})}))


def test_transmission_warns():
    image = read(fluke(settings=replace(files.FLUKE_SETTINGS, window_transmission=0.8)))
    assert "unverified_transmission" in codes(image)
    # A window at the background temperature is the same as an emissivity of 0.9 × 0.8.
    assert image.temperature_c() == pytest.approx(read(fluke()).temperature_c(emissivity=0.72))


def test_another_cameras_header_row_warns():
    image = read(repacked(fluke(), {COUNTS: b"\x01BSC" + files.members(fluke())[COUNTS][4:]}))
    assert codes(image) == ["unverified_camera"]


def test_finished_temperatures_are_read_with_a_warning_or_refused():
    minus_five = b"\xfb" + b"\xff" * 8 + b"\x01"
    pixels = message({4: b"\x58" + minus_five + b"\x58\x64\x58\xfa\x01\x58\x00"})
    parts = {IMAGE_INFO: message({4: 2, 5: 2}), "CalTempDataRex.gpbenc": pixels}
    image = read(zip_bytes(parts))
    assert image.temperature_c().tolist() == [[-0.5, 10], [25, 0]]
    assert codes(image) == ["unverified_camera"]
    with pytest.raises(ThermoError, match=r"no thermal pixels.*Export"):
        read(zip_bytes(parts | {IMAGE_INFO: message({4: 3, 5: 2})}))


@pytest.mark.parametrize("member", [COUNTS, IMAGE_INFO, CALIBRATION])
@pytest.mark.parametrize("content", [None, b"\xff" * 7])
def test_missing_or_damaged_member(member, content):
    with pytest.raises(ThermoError) as caught:
        read(repacked(fluke(), {member: content}))
    assert not isinstance(caught.value, NotThermalError)


def test_expansion_is_refused_before_it_happens():
    data = bytearray(fluke())
    struct.pack_into("<I", data, data.index(b"PK\1\2") + 24, limits.MAX_EXPANDED_BYTES + 1)
    with pytest.raises(ThermoError, match="would expand"):
        read(bytes(data))


def test_ti25():
    image = read(container({0xFFFF: b"x", **ti25_records(), 0: b""}))
    assert_scene(image)
    assert codes(image) == ["unverified_range"]  # The scene is hotter than any that was checked.
    assert str(image.taken_at) == "2026-03-22 01:00:00"
    assert image.photo().rgb.tolist() == [[[255, 0, 0], [0, 255, 0]], [[0, 0, 255], [255, 255, 255]]]


def test_unchecked_record_files_warn():
    records = ti25_records(model="Ti32")
    del records[0x40]
    records[0x42] = records[0x42][:61] + b"\2" + records[0x42][62:]
    image = read(container(records))
    assert_scene(image)
    assert codes(image) == ["unverified_settings", "unverified_camera", "unverified_date"]


def test_segments_that_do_not_meet_are_refused():
    with pytest.raises(ThermoError, match="not understood"):
        read(container(ti25_records(second_c=3500)))


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ({}, ["fitted_calibration"]),
        ({"camera_c": 5}, ["fitted_calibration_extrapolated"]),
        ({"model": "Ti45"}, ["unverified_camera", "fitted_calibration"]),
    ],
)
def test_flexcam_warns_of_its_fit(options, expected):
    image = read(container(flex_records(**options)))
    assert_scene(image)
    assert codes(image) == expected


def test_felics_vector_from_a_real_file():
    assert list(decode_plane(bytes.fromhex("7576741ABFC1"), 1, 11)) == [
        117, 118, 117, 120, 119, 120, 122, 122, 123, 124, 130,
    ]  # fmt: skip


def test_felics_on_noise():
    plane = np.random.default_rng(1).integers(0, 256, (20, 30), np.uint8)
    assert decode_plane(files.felics(plane), 20, 30) == plane.tobytes()
