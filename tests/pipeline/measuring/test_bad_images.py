"""Unusable and doubtful images in a run."""

import numpy as np
import pytest
from PIL import Image

import thermo_pipeline as tp
from tests.inspections import FIXED, STILL_AIR, codes, hand_flux, run, scene, shoot, wall
from tests.support import shared

ALL = [{"image": "**/*"}]


@pytest.mark.parametrize("damage", [lambda data: b"", lambda data: data[:900], lambda data: b"not an image"])
def test_a_broken_file_is_skipped_and_a_zone_without_views_is_not_zero(tmp_path, damage):
    shoot(tmp_path / "good.jpg", scene(50))
    (tmp_path / "bad.jpg").write_bytes(damage((tmp_path / "good.jpg").read_bytes()))
    result = run(
        tmp_path, wall("Some", views=[{"image": "*.jpg"}]), wall("None", views=[{"image": "bad.jpg"}])
    )
    assert not result.complete
    assert [(each.path, each.zones) for each in result.skipped] == [("bad.jpg", ("Some", "None"))]
    assert (result.zones[1].measured, result.zones[1].heat_loss_w) == (False, None)
    assert (
        result.totals.heat_loss_w
        == result.zones[0].heat_loss_w
        == pytest.approx(10 * hand_flux(50), rel=1e-3)
    )
    assert np.isnan(result.zones_frame().heat_loss_w[1])


def test_a_folder_may_hold_anything(tmp_path):
    shoot(tmp_path / "Kotłownia 2" / "zdjęcie é.JPG", scene(50))
    Image.new("RGB", (64, 48)).save(tmp_path / "photo.jpg")
    for name in ("Thumbs.db", "._zdjęcie.jpg", "notes.txt"):
        (tmp_path / name).write_bytes(b"to do")
    result = run(tmp_path, wall(views=ALL))
    assert result.complete
    assert [each.path for each in result.inputs] == ["Kotłownia 2/zdjęcie é.JPG"]
    assert "photo.jpg" in next(warning for warning in result.warnings if warning.code == "not_thermal").images
    named = run(tmp_path, wall(views=[{"image": "photo.jpg"}]))
    assert named.totals.heat_loss_w is None
    assert "only a picture" in named.skipped[0].reason


def test_a_bridge_whose_image_is_broken_is_not_measured(tmp_path):
    (tmp_path / "door.jpg").write_bytes(b"")
    door = {"name": "Door", "area": 1, "views": [{"image": "door.jpg"}]}
    result = run(tmp_path, wall(surface_temperature=50, bridges=[door]))
    assert result.zones[0].bridges[0].heat_loss_w is None
    assert "bridge_not_measured" in codes(result)


def test_saturated_pixels_stay_in_as_a_lower_bound(tmp_path):
    shoot(tmp_path / "a.jpg", scene(50, (20, 20, 10, 10, 260)), calibrated_range_c=(-20, 120))
    result = run(tmp_path, wall(views=ALL))
    assert result.totals.lower_bound
    assert (result.zones[0].views[0].pixels, result.zones[0].views[0].saturated_pixels) == (4800, 100)
    assert "lower bound" in next(w.message for w in result.warnings if w.code == "saturated_pixels")


def test_a_view_with_no_solution_is_skipped(tmp_path):
    shoot(tmp_path / "a.jpg", scene(10))
    result = run(tmp_path, wall(views=ALL, emissivity=0.05), conditions=FIXED | {"reflected_temperature": 90})
    assert "no pixel" in result.skipped[0].reason
    assert not result.zones[0].measured


@pytest.mark.parametrize(
    ("code", "temperature_c", "view", "conditions"),
    [
        ("small_rise", scene(23), {}, {}),
        ("wind", scene(50), {}, {"wind_speed": 4}),
        ("too_few_pixels", scene(50), {"polygon": [[0, 0], [5, 0], [65, 60], [60, 60]]}, {}),
        ("out_of_range_pixels", scene(50, (0, 0, 80, 5, -35)), {}, {}),
        ("obstruction", scene(70, (30, 0, 14, 60, 21)), {}, {}),
        ("seen_area_exceeds_zone", scene(50), {"area": 30}, {}),
        ("hot_air", scene(90), {}, {"air_temperature": 68}),
    ],
)
def test_doubtful_measurements_warn_and_sound_ones_do_not(tmp_path, code, temperature_c, view, conditions):
    shoot(tmp_path / "a.jpg", temperature_c)
    shoot(tmp_path / "sound.jpg", scene(50))
    assert code in codes(
        run(tmp_path, wall(views=[{"image": "a.jpg", **view}]), conditions=STILL_AIR | conditions)
    )
    assert not run(tmp_path, wall(views=[{"image": "sound.jpg"}]), conditions=STILL_AIR).warnings


def test_a_table_is_corrected_again_only_with_its_export_settings(tmp_path):
    np.savetxt(tmp_path / "t.csv", scene(122), delimiter=",")
    view = {"image": "t.csv", "unit": "degF"}
    plain = run(tmp_path, wall(views=[view], emissivity=0.5))
    assert plain.totals.heat_loss_w == pytest.approx(10 * hand_flux(50, 0.5))
    assert "table_not_corrected" in codes(plain)
    assert not plain.inputs[0].settings_used[0].corrected
    exported = {"exported_with": {"emissivity": 1, "reflected_temperature": 20}}
    # By hand, with Planck's law at 10 µm: S(T) = 2 S(50 °C) - S(20 °C) gives 74.15 °C.
    corrected = run(tmp_path, wall(views=[view | exported], emissivity=0.5))
    assert corrected.zones[0].mean_temperature_c == pytest.approx(74.15, abs=0.01)
    with pytest.raises(tp.ConfigError, match=r"emissivity.*is a table"):
        run(tmp_path, wall(views=[view], emissivity=None))


def test_frames_of_a_sequence(tmp_path):
    path = str(shared("cameras/flir/sc660_two_frames.seq"))
    zones = [wall(f"Frame {n}", views=[{"image": path, "frame": n}], emissivity=None) for n in range(3)]
    result = run(tmp_path, *zones, conditions={"air_temperature": 20})
    assert result.zones[0].mean_temperature_c == pytest.approx(22.4514, abs=0.01)  # the reference decoding
    assert result.zones[1].mean_temperature_c != result.zones[0].mean_temperature_c
    assert not result.zones[2].measured


def test_a_picture_of_a_changed_file_is_refused(tmp_path):
    shoot(tmp_path / "a.jpg", scene(50))
    result = run(tmp_path, wall(views=ALL))
    shoot(tmp_path / "a.jpg", scene(60))
    with pytest.raises(tp.ThermoError, match="has changed"):
        result.picture(0, 0)
