"""`thermo init`."""

import shutil

import numpy as np
import pytest
from PIL import Image

import thermo_pipeline as tp
from tests.support import ROOT
from thermo_pipeline.calibration import Settings
from thermo_pipeline.cli.app import main
from thermo_pipeline.config.document import parse_document
from thermo_pipeline.sample.flir_writer import FLIR_CALIBRATION, flir_jpeg
from thermo_pipeline.thermogram import Marker

SETTINGS = Settings(0.9, 20.0)
COUNTS = (
    FLIR_CALIBRATION.counts(np.linspace(50, 52, 60 * 80).reshape(60, 80), SETTINGS).round().astype(np.uint16)
)


def thermo(*arguments):
    with pytest.raises(SystemExit) as stopped:
        main(list(map(str, arguments)))
    return stopped.value.code


def add(folder, *names, markers=()):
    for name in names:
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(flir_jpeg(COUNTS, FLIR_CALIBRATION, SETTINGS, markers=markers))


def zones(folder):
    data = parse_document((folder / "inspection.yaml").read_text("utf-8"), "").data
    return {zone["name"]: zone["views"] for zone in data["zones"]}


def test_a_zone_for_each_subfolder_and_each_other_image_without_the_cameras_boxes(tmp_path):
    add(tmp_path, "Tank/IR10.jpg", "Tank/IR2.jpg", "DCIM/100_FLIR/IR1.jpg", "DCIM/101_FLIR/IR1.jpg")
    add(tmp_path, "door.jpg", markers=[Marker("Bx1", "box", (5, 6, 30, 20)), Marker("Sp1", "spot", (9, 9))])
    Image.new("RGB", (40, 30)).save(tmp_path / "Tank/photo.jpg")
    (tmp_path / "door.csv").write_text("Temperature (°C)\n" + ("50.5," * 79 + "50.1\n") * 60, "utf-8")
    assert tp.read(tmp_path / "door.csv").shape == (60, 80)
    assert thermo("init", tmp_path) == 0
    images = {
        "DCIM/100_FLIR/IR1.jpg": ["DCIM/100_FLIR/IR1.jpg"],
        "DCIM/101_FLIR/IR1.jpg": ["DCIM/101_FLIR/IR1.jpg"],
        "door": ["door.jpg"],  # its box is aimed at the hot spot, and is no sample of the surface
        "Tank": ["Tank/IR2.jpg", "Tank/IR10.jpg"],
    }
    assert zones(tmp_path) == {
        name: [{"image": image, "surface": "auto"} for image in own] for name, own in images.items()
    }


def test_check_lists_the_blanks_and_filling_them_is_enough(tmp_path, capsys):
    add(tmp_path, "null.jpg", "Łódź #1, [a] & 'b'.jpg")
    config = tmp_path / "inspection.yaml"
    assert (thermo("init", tmp_path), thermo("check", config)) == (0, 2)
    listed = capsys.readouterr().err
    assert "5 problems" in listed
    text = config.read_text("utf-8")
    for key in ("air_temperature", "height", "area"):
        assert f"{key}: is missing or blank" in listed
        text = text.replace(f" {key}: ", f" {key}: 12 ")
    config.write_text(text, "utf-8")
    assert [zone.name for zone in tp.analyse(config).zones if zone.measured] == ["null", "Łódź #1, [a] & 'b'"]


def test_pictures_that_overlap_become_one_stitched_zone_whatever_their_names(tmp_path):
    for number, name in enumerate(("front_left", "front_right", "side_1", "side_2")):
        shutil.copy(ROOT / f"data/sample_images/synthetic_{name}.jpg", tmp_path / f"FLIR000{number}.jpg")
    assert thermo("init", tmp_path) == 0
    data = parse_document((tmp_path / "inspection.yaml").read_text("utf-8"), "").data
    assert [(len(zone["views"]), zone.get("stitch")) for zone in data["zones"]] == [
        (1, None),
        (1, None),
        (2, "true"),
    ]


def test_it_never_overwrites(tmp_path, capsys):
    add(tmp_path, "a.jpg")
    (tmp_path / "inspection.yaml").write_text("mine")
    assert thermo("init", tmp_path) == 2
    assert "already there" in capsys.readouterr().err
    assert (tmp_path / "inspection.yaml").read_text() == "mine"


def test_a_damaged_file_is_named_and_left_out(tmp_path, capsys):
    add(tmp_path, "a.jpg")
    (tmp_path / "cut.jpg").write_bytes((tmp_path / "a.jpg").read_bytes()[:600])
    assert thermo("init", tmp_path) == 3
    assert "cut.jpg" in capsys.readouterr().err
    assert list(zones(tmp_path)) == ["a"]


def test_nothing_is_written_without_images(tmp_path):
    assert (thermo("init", tmp_path), thermo("init", tmp_path / "absent")) == (2, 2)
    assert not list(tmp_path.iterdir())
