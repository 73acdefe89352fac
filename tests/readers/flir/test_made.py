"""Each variant of FLIR's formats, on files built around a known scene."""

import io
import struct
from dataclasses import replace
from datetime import timedelta, timezone

import numpy as np
import pytest
from PIL import Image

from tests.readers import camera_files as files
from tests.readers.camera_files import FLIR_COUNTS, FLIR_SETTINGS, SCENE_C, codes, fff, flir, in_jpeg, read
from thermo_pipeline.calibration import Atmosphere
from thermo_pipeline.errors import NotThermalError, ThermoError
from thermo_pipeline.sample.camera_pictures import preview
from thermo_pipeline.sample.flir_writer import FLIR_CALIBRATION, fff_block, raw_record, tools_record
from thermo_pipeline.thermogram import Camera, Marker, Position


@pytest.mark.parametrize("wrap", [bytes, in_jpeg])
@pytest.mark.parametrize("coding", ["plain", "png", "jpeg-ls", "big-endian"])
@pytest.mark.parametrize("order", "<>")
@pytest.mark.parametrize("header", "<>")
def test_every_coding_in_every_byte_order(header, order, coding, wrap):
    image = read(wrap(fff(tools_record(files.MARKERS, order), coding=coding, header=header, order=order)))
    assert np.array_equal(image.signal, FLIR_COUNTS)
    assert (image.settings, image.markers, image.taken_at) == (FLIR_SETTINGS, files.MARKERS, files.TIME)
    assert image.notices == ()


def test_all_that_is_written_is_read_back():
    camera = Camera("FLIR", "E99", "4711", "FOL18", 25.0)
    image = read(flir(camera=camera, position=files.POSITION, quarter_turns=3, **files.EXTRAS))
    assert (image.camera, image.position, image.quarter_turns) == (camera, files.POSITION, 3)
    assert image.calibrated_range_c == (-20, 350)
    assert image.photo().thermal_box == pytest.approx(files.PHOTO.thermal_box)
    assert image.photo().rgb[0, 0].tolist() == pytest.approx([200, 100, 30], abs=3)


def test_large_image_spans_several_segments_in_any_order():
    counts = np.tile(FLIR_COUNTS, (10, 10))
    data = flir(counts, png=False)
    first, second, third = (data.index(b"FLIR\0\1" + bytes([number, 2])) - 4 for number in range(3))
    shuffled = data[:first] + data[second:third] + b"\0\0\xff" + data[first:second] + data[third:]
    assert np.array_equal(read(shuffled).signal, counts)
    with pytest.raises(ThermoError, match="only 2 of the 3 pieces"):
        read(data[:second] + data[third:])


def test_time_is_that_of_the_cameras_clock():
    zoned = files.TIME.replace(tzinfo=timezone(timedelta(hours=5.5)))
    assert read(flir(taken_at=zoned)).taken_at == files.TIME
    assert read(flir()).taken_at is None


def test_position_in_exif_only():
    exif = Image.Exif()
    exif[0x8825] = {1: "S", 2: (33.0, 30.0, 0.0), 3: "W", 4: (70.0, 15.0, 36.0), 5: b"\1", 6: 12.5}
    assert read(in_jpeg(fff(), exif.tobytes())).position == Position(-33.5, -70.26, -12.5)


@pytest.mark.parametrize(("fix", "expected"), [(0, None), (2, Position(53.0, -2.5))])
def test_gps_record_with_both_a_sign_and_a_letter(fix, expected):
    record = (0x2B, 1, struct.pack("<I4x2s2s4xddf", fix, b"N", b"W", 53, -2.5, -1))
    assert read(fff(record)).position == expected


def test_damaged_exif_and_photo_cost_no_temperatures():
    image = read(in_jpeg(fff((0x0E, 5, bytes(99))), b"Exif\0\0II*\0\xff\xff\xff\x7f"))
    assert image.photo() is None
    assert np.array_equal(image.signal, FLIR_COUNTS)


def test_png_photo_is_ycbcr():
    stream = io.BytesIO()
    Image.new("RGB", (4, 4), (76, 85, 255)).save(stream, "PNG")  # Red, by ITU-R BT.601.
    photo = read(fff((0x0E, 3, bytes(32) + stream.getvalue()))).photo()
    assert photo.rgb[0, 0].tolist() == pytest.approx([255, 0, 0], abs=2)


@pytest.mark.parametrize("turns", [1, 3])
def test_preview_turned_without_a_flag(turns):
    assert read(in_jpeg(fff(), picture=np.rot90(preview(FLIR_COUNTS), -turns))).quarter_turns == turns


def test_markers_get_usable_names_and_stay_in_the_frame():
    stored = [
        Marker("1", "spot", (3, 4)),
        Marker("1", "box", (-2, 20, 10, 10)),
        Marker("sp1", "spot", (5, 6)),
        Marker("Outside", "spot", (32, 0)),
    ]
    assert read(flir(markers=stored)).markers == (
        Marker("Sp1", "spot", (3, 4)),
        Marker("Bx1", "box", (0, 20, 8, 4)),
        Marker("sp1-2", "spot", (5, 6)),
    )


def test_last_tool_has_no_step_and_junk_after_its_label():
    record = struct.pack("<H10xH2xHH2xH24xhh", 1, 0, 4, 4, 1, 7, 9) + "2兣".encode("utf-16-le")
    assert read(fff((0x21, 1, record))).markers == (Marker("Sp2", "spot", (7, 9)),)


def test_counts_in_the_other_byte_order_are_noticed():
    image = read(fff(counts=FLIR_COUNTS.byteswap(), coding="png"))
    assert np.array_equal(image.signal, FLIR_COUNTS)
    assert codes(image) == ["byte_order_guessed"]


def test_a_sharp_edge_is_not_taken_for_the_other_byte_order():
    counts = np.full_like(FLIR_COUNTS, 0x27EF)
    counts[:, :4] = 0x76F7  # with their bytes exchanged, these two are nearly equal
    assert np.array_equal(read(fff(counts=counts, coding="png")).signal, counts)


def test_humidity_stored_as_a_percentage():
    assert read(fff(RelativeHumidity=40)).settings.relative_humidity == 0.4


def test_stored_transmission_is_reported_and_not_used():
    image = read(fff(EstimatedAtmosphericTrans=1))
    assert codes(image) == ["stored_transmission_ignored"]
    assert np.array_equal(image.temperature_c(), read(fff()).temperature_c())


@pytest.mark.parametrize(
    "tags", [{"ObjectDistance": -1}, {"AtmosphericTemperature": 566}, {"AtmosphericTransX": float("nan")}]
)
def test_impossible_air_path_is_left_out(tags):
    image = read(fff(**tags))
    assert codes(image) == ["air_path_ignored"]
    assert image.settings.distance_m == 0


@pytest.mark.parametrize(
    ("tags", "cause"),
    [
        ({"Emissivity": 0}, "emissivity is 0"),
        ({"Emissivity": 95}, "emissivity is 95"),
        ({"IRWindowTransmission": 0}, "window_transmission is 0"),
        ({"ReflectedApparentTemperature": float("nan")}, "reflected_temperature_c is nan"),
        ({"PlanckR2": 0}, "no usable calibration"),
        ({"PlanckB": -1400}, "no usable calibration"),
    ],
)
def test_impossible_stored_values_are_refused(tags, cause):
    with pytest.raises(ThermoError, match=cause):
        read(fff(**tags))


def test_size_is_refused_before_it_is_allocated():
    data = bytearray(fff(coding="png"))
    struct.pack_into("<HH", data, data.index(b"\x89PNG") - 30, 65535, 65535)
    with pytest.raises(ThermoError, match="over the limit"):
        read(bytes(data))


def test_changed_byte_in_a_png_is_noticed():
    data = bytearray(fff(coding="png"))
    data[-40] ^= 1
    with pytest.raises(ThermoError, match="cannot be unpacked"):
        read(bytes(data))


def test_missing_records():
    with pytest.raises(NotThermalError, match="holds only a picture"):
        read(in_jpeg(fff_block([tools_record([])])))
    with pytest.raises(ThermoError, match="calibration is missing"):
        read(in_jpeg(fff_block([raw_record(FLIR_COUNTS, png=False)])))


@pytest.mark.parametrize(
    ("sound", "broken"), [(b"FLIR\0\1", b"FLIX\0\1"), (b"\0\1\0\2\0\0\0\x64", b"\0\x77\0\2\0\0\0\x64")]
)
def test_thermal_data_that_lost_its_label_is_not_taken_for_a_photo(sound, broken):
    with pytest.raises(ThermoError, match="is damaged"):
        read(flir(np.tile(FLIR_COUNTS, (2, 2)), png=False).replace(sound, broken, 1))


def test_old_sequence_format_is_refused():
    with pytest.raises(ThermoError, match="AFF"):
        read(b"AFF\0" + bytes(200))


def test_magic_among_the_pixels_does_not_start_a_frame():
    counts = FLIR_COUNTS.copy()
    counts[3, 4:6] = np.frombuffer(b"FFF\0", "<u2")
    assert read(fff(counts=counts) * 2).frame_count == 2


# Inputs that broke other readers.


def test_frames_of_different_lengths_and_padding():
    data = fff() + fff(tools_record(files.MARKERS), counts=FLIR_COUNTS + 1) + bytes(12) + fff(coding="png")
    frames = [read(data, frame=frame) for frame in range(3)]
    assert [each.signal[0, 0] - FLIR_COUNTS[0, 0] for each in frames] == [0, 1, 0]
    assert [codes(each) for each in frames] == [[]] * 3


@pytest.mark.parametrize("rest", [b"stray bytes" + fff(), fff()[:-4]], ids=["misplaced", "cut"])
def test_next_frame_not_where_expected(rest):
    data = fff() * 2 + rest
    image = read(data, frame=1)
    assert (image.frame_count, codes(image)) == (2, ["sequence_incomplete"])
    with pytest.raises(ThermoError, match=r"no frame 2: frames 0 to 1 can be read.*not a whole frame"):
        read(data, frame=2)


def test_copy_stripped_by_a_messaging_app():
    stream = io.BytesIO()
    Image.open(io.BytesIO(flir())).save(stream, "JPEG")
    with pytest.raises(NotThermalError, match=r"only a picture.*original"):
        read(stream.getvalue())


def test_pixels_with_no_solution_are_nan_and_the_rest_stand():
    counts = FLIR_COUNTS.copy()
    counts[:6] = 5000
    celsius = read(flir(counts)).temperature_c()
    assert np.isnan(celsius[:6]).all()
    assert celsius[6:] == pytest.approx(SCENE_C[6:], abs=files.HALF_A_COUNT_K)


def test_reflected_temperature_that_looks_like_kelvin():
    settings = replace(FLIR_SETTINGS, reflected_temperature_c=298, window_transmission=0.82)
    image = read(flir(FLIR_CALIBRATION.counts(SCENE_C, settings).round().astype(np.uint16), settings))
    assert image.settings == settings
    assert image.temperature_c() == pytest.approx(SCENE_C, abs=0.02)
    assert codes(image) == ["setting_looks_like_kelvin", "window_in_file"]


def test_atmosphere_constants_come_from_the_file():
    calibration = replace(FLIR_CALIBRATION, atmosphere=Atmosphere(0.03, 0.0, 0.003, 0.01, 0.7))
    counts = calibration.counts(SCENE_C, FLIR_SETTINGS).round().astype(np.uint16)
    assert read(flir(counts, calibration=calibration)).temperature_c() == pytest.approx(SCENE_C, abs=0.02)
    assert np.abs(read(flir(counts)).temperature_c() - SCENE_C).max() > 1


def test_names_that_are_not_utf8():
    camera = read(fff(patch=[(0xD4, b"T1030 12\xb0\0\xff"), (0x170, b"\x81FOL\x0718\0")])).camera
    assert (camera.model, camera.lens) == ("T1030 12°", "FOL18")


@pytest.mark.parametrize("hottest_c", [80, 135], ids=["within the range", "beyond it"])
def test_a_frames_own_extremes_are_not_the_sensors_limits(hottest_c):
    counts = FLIR_CALIBRATION.counts(20 + (SCENE_C - 20) * (hottest_c - 20) / 64, FLIR_SETTINGS).astype(
        np.uint16
    )
    image = read(fff(counts=counts, RawValueRangeMin=counts.min(), RawValueRangeMax=counts.max()))
    assert image.quality().max() == (hottest_c > 120)  # out of range at worst


@pytest.mark.parametrize(
    ("tag", "local", "hours"),
    [
        (0x9003, "2026:03:02 16:30:05", 2),
        (0x9004, "2026:03:02 06:30:07", -8),
        (0x0132, "2026:03:02 20:15:05", 5.75),
        (0x0132, "2026:03:02 16:37:40", 0),  # saved again
        (0x9003, "2026:03:05 14:30:05", 0),
        (0x9003, "0000:00:00 00:00:00", 0),
    ],
)
def test_a_record_in_utc_takes_its_zone_from_exif(tag, local, hours):
    exif = Image.Exif()
    exif.update({tag: local} if tag == 0x0132 else {0x8769: {tag: local}})
    assert read(in_jpeg(fff(), exif.tobytes())).taken_at == files.TIME + timedelta(hours=hours)


@pytest.mark.parametrize(
    ("model", "window", "is_cover"),
    [("FLIR ONE Pro", 0.8, True), ("*", 0.8, True), ("FLIR ONE Pro", 0.5, False), ("FLIR E60", 0.8, False)],
)
def test_the_ones_cover_is_used_and_not_advised_away(model, window, is_cover):
    image = read(
        flir(settings=replace(FLIR_SETTINGS, window_transmission=window), camera=Camera("FLIR", model))
    )
    (notice,) = image.notices
    assert image.settings.window_transmission == window
    assert ("own cover" in notice.message, "transmission of 1" in notice.message) == (is_cover, not is_cover)
