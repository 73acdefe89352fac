"""Drawing on the pictures in Chromium, against a server that each test starts."""

import re

import numpy as np
import pytest
from PIL import Image
from playwright.sync_api import expect

import thermo_pipeline as tp
from tests.support import ROOT
from thermo_pipeline.calibration import Settings
from thermo_pipeline.cli.init import start
from thermo_pipeline.config.loading import load_inspection
from thermo_pipeline.sample.flir_writer import FLIR_CALIBRATION, flir_jpeg


def zones(config):
    return load_inspection(config).inspection.zones


@pytest.mark.parametrize(("turns", "corner"), [(1, (0.75, 0.25)), (3, (0.25, 0.75))])
def test_a_rotated_image_is_shown_upright_and_stored_as_it_was(edit, tmp_path, turns, corner):
    scene_c, settings = np.full((60, 80), 30.0), Settings(0.9, 20.0)
    scene_c[:30, :40] = 80  # the stored top left, which a clockwise turn takes to the top right
    counts = FLIR_CALIBRATION.counts(scene_c, settings).round().astype(np.uint16)
    (tmp_path / "a.jpg").write_bytes(flir_jpeg(counts, FLIR_CALIBRATION, settings, quarter_turns=turns))
    user = edit(start(tmp_path)[0])
    user.settle()
    box = user.page.locator("#thermogram").bounding_box()
    assert box["height"] / box["width"] == pytest.approx(80 / 60, rel=0.01)
    user.page.mouse.move(*user.at(*corner))
    expect(user.page.locator("#readout")).to_have_text("80.0 °C")
    user.page.keyboard.press("r")
    user.drag(np.subtract(corner, 0.2), np.add(corner, 0.2))
    expect(user.page.locator("#mean")).to_have_text("80.0 °C")
    user.save()
    assert "rectangle: [4, 3, 32, 24]" in (tmp_path / "inspection.yaml").read_text("utf-8")


def test_clicks_choose_the_surface_and_add_to_it_and_take_from_it(edit, tmp_path):
    scene_c, settings = np.full((60, 80), 45.0), Settings(0.9, 20.0)
    scene_c[:, :30] = 110  # a hot neighbour, or a large defect
    scene_c[10:20, 10:20] = 140  # a reflection in it
    counts = FLIR_CALIBRATION.counts(scene_c, settings).round().astype(np.uint16)
    (tmp_path / "a.jpg").write_bytes(flir_jpeg(counts, FLIR_CALIBRATION, settings))
    config = start(tmp_path)[0]
    user = edit(config)
    mean = user.page.locator("#mean")
    expect(user.page.locator("#notice")).to_contain_text("ambiguous")
    user.press("Click on sound surface")
    user.settle()
    user.click((0.2, 0.5))
    expect(mean).to_have_text("111.7 °C")  # (1700 × 110 + 100 × 140) / 1800
    expect(user.page.locator("#view")).to_contain_text("63 % left out")
    user.click((0.2, 0.25))
    expect(mean).to_have_text("110.0 °C")
    user.save()
    assert re.search(r"surface: \[\[1[56]\.5, (29|30)\.5\]\]", config.read_text("utf-8"))
    user.click((0.2, 0.25), (0.8, 0.5))
    expect(mean).to_have_text("70.0 °C")  # (1700 × 110 + 100 × 140 + 3000 × 45) / 4800
    user.press("Count everything")
    expect(user.page.locator("#notice")).to_contain_text("The whole frame counts")
    user.save()
    assert "surface: " not in config.read_text("utf-8").split("zones:")[1]


def test_each_kind_of_scale_gives_the_painted_size(edit, sample):
    """The hatch was painted 60 × 50 pixels, on a wall whose 300 × 220 pixels are 3 × 2.2 m."""
    sample.write_text(
        "images: images\nconditions: {air_temperature: 20}\nzones:\n"
        "  - {name: Wall, geometry: {shape: wall, height: 2.2, width: 2}, emissivity: 0.9,\n"
        "     views: [{image: synthetic_front_left.jpg, surface: auto}]}\n"
    )

    def hatch_m2():
        user.save()
        return tp.analyse(sample).zones[0].bridges[0].seen_area_m2

    user = edit(sample)
    user.settle()
    user.press("It shows the whole zone")
    user.fill({"Width": ""})
    user.fill({"Width": "3"})
    assert hatch_m2() == pytest.approx(0.3, rel=0.06)  # the outline and the mask may be out by half a pixel
    user.press("Remove the size")
    user.press("Four corners")
    user.click(*((x / 320, y / 240) for x, y in ((10, 10), (310, 10), (310, 230), (10, 230))))
    user.fill({"First side": "3", "Second side": "2.2"})
    assert hatch_m2() == pytest.approx(0.3, rel=0.06)


def test_a_stitched_zone_shows_its_map_and_a_verdict_on_it_holds_in_either_picture(edit, sample):
    user = edit(sample)
    user.open_zone("Boiler side wall")
    expect(user.page.locator("#notice")).to_contain_text("The map of 2 pictures")
    box = user.page.locator("#thermogram").bounding_box()
    assert box["width"] / box["height"] == pytest.approx(
        520 / 240, rel=0.02
    )  # the second starts at column 200
    user.click((310 / 520, 85 / 240))  # the warm patch that both show
    user.fill({"Name": "Wet patch"})
    user.show("synthetic_side_1.jpg")
    user.click((305 / 320, 85 / 240))
    expect(user.field("Name").and_(user.page.locator("#verdict *"))).to_have_value("Wet patch")
    user.save()
    assert [bridge.name for bridge in tp.analyse(sample).zones[1].bridges] == ["Slumped wool", "Wet patch"]


def test_a_picture_that_is_loading_is_blank(edit, sample):
    user = edit(sample)
    user.show("synthetic_side_2.jpg")
    user.page.route(re.compile("api/preview|photo"), lambda _: None)  # never answered
    user.press(user.page.locator("#frames").get_by_title("synthetic_tank.is2"))
    expect(user.page.locator("#view")).to_contain_text("synthetic_tank.is2")
    for stale in ("#thermogram", "#photo", "#mean", "#overlay *"):
        assert not user.page.locator(stale).first.is_visible()


def test_dragging_a_corner_changes_one_line_and_undo_restores_the_file(edit, sample):
    before = sample.read_bytes()
    user = edit(sample)
    user.show("synthetic_steam_main.is2")
    fitted = user.page.locator("#thermogram").get_attribute("style")
    user.page.mouse.move(*user.at(0.1, 0.5))
    user.page.mouse.wheel(0, -100)
    expect(user.page.locator("#thermogram")).not_to_have_attribute("style", fitted)
    user.drag((0, 92 / 240), (20 / 320, 100 / 240))
    user.save()
    assert sample.read_bytes() == before.replace(b"[0, 92, 320, 56]", b"[20, 100, 300, 48]")
    user.page.keyboard.press("Control+z")
    user.save()
    assert sample.read_bytes() == before


def test_a_pattern_is_edited_as_one_until_it_is_separated(edit, sample):
    Image.new("RGB", (40, 30)).save(sample.parent / "images/synthetic_side_photo.jpg")  # gets no view
    user = edit(sample)
    user.show("synthetic_side_2.jpg")
    expect(user.page.locator("#notice")).to_contain_text("all 3 images of synthetic_side_*.jpg")
    user.click((308 / 320, 228 / 240), button="right")
    user.button("Edit them one by one").click()
    expect(user.page.locator("#notice")).to_have_text("Show the map")
    user.page.keyboard.press("e")
    user.drag((0.25, 0.25), (0.75, 0.5))
    user.page.keyboard.press("x")
    user.drag((0.5, 0.25), (0.6, 0.5))
    user.page.keyboard.press("s")
    user.drag((0.1, 0.9), (0.9, 0.9))
    user.page.keyboard.type("250 cm\n")
    user.page.keyboard.press("b")
    user.drag((0.3, 0.3), (0.4, 0.4))
    user.save()
    first, second = zones(sample)[1].views
    assert (first.image, first.polygon) == ("synthetic_side_1.jpg", ((12, 12), (308, 12), (12, 228)))
    assert (second.ellipse, second.exclude[0].rectangle) == ((80, 60, 160, 60), (160, 60, 32, 60))
    assert second.scale.length_m == pytest.approx(2.5)
    assert zones(sample)[1].bridges[0].views[0].rectangle == (96, 72, 32, 24)
    assert "# leaves out the railing" in sample.read_text("utf-8")
    user.press("Copy region to all")
    expect(user.page.locator("#toast")).to_contain_text("Copied the region to 1 image")
    user.save()
    copy = zones(sample)[1].views[0]
    assert (copy.ellipse, copy.exclude, copy.scale) == (second.ellipse, second.exclude, first.scale)


def test_a_close_up_leaves_the_zones_views_and_asks_for_its_area(edit, sample):
    sample.write_text(
        re.sub(r" +scale: \{line.*\n", "", sample.read_text(encoding="utf-8")), encoding="utf-8"
    )
    user = edit(sample)
    user.show("synthetic_side_2.jpg")
    user.button("Use as a close-up").click()
    user.button("Area of Close-up 1").click()
    user.page.keyboard.type("0.4")
    shown = user.watts()
    user.save()
    zone = tp.analyse(sample).zones[1]
    assert [view.bridge for view in zone.views] == [None, "Close-up 1"]
    assert (zone.bridges[0].area_m2, f"{zone.heat_loss_w:,.0f} W") == (pytest.approx(0.4), shown)


def test_unsaved_work_is_guarded_and_names_stay_text(edit, sample):
    user = edit(sample)
    user.fill({"Name": "<b>Wall</b>", "Height": "2200"})
    expect(user.page.locator(".zone").first).to_contain_text("<b>Wall</b>")
    expect(user.page.locator("#panel")).to_contain_text("2200 mm")
    expect(user.page.locator(".zone").nth(1)).to_contain_text(" W")
    sample.write_bytes(theirs := sample.read_bytes() + b"# theirs\n")
    user.button("Save").click()
    expect(user.page.get_by_role("dialog")).to_contain_text("changed or removed by another program")
    assert sample.read_bytes() == theirs
    with user.page.expect_event("dialog") as asked:
        user.page.close(run_before_unload=True)
    assert asked.value.type == "beforeunload"
    asked.value.dismiss()


def test_separating_a_pattern_keeps_the_watts_of_a_file_with_a_plant_study(edit, sample):
    study = (ROOT / "configs/digester.yaml").read_text("utf-8")
    study = re.search(r"(?ms)^balance:.*?(?=^\w|\Z)", study)[0]
    study = re.sub(r"zones: .*", "zones: [A, B]", study)
    geometry = "geometry: {shape: wall, height: 2, area: 9}, emissivity: 0.9"
    views = '[{image: synthetic_side_1.jpg, rectangle: [20, 100, 200, 60]}, {image: "synthetic_side_*.jpg"}]'
    sample.write_text(
        f"images: images\nconditions: {{air_temperature: 20}}\n{study}zones:\n"
        f"  - {{name: A, {geometry}, views: {views}}}\n  - {{name: B, {geometry}, surface_temperature: 50}}\n",
        "utf-8",
    )
    loss_w = tp.analyse(sample).zones[0].heat_loss_w
    user = edit(sample)
    user.show("synthetic_side_2.jpg")
    assert f"{loss_w:,.0f}" in user.watts()
    user.button("Edit them one by one").click()
    expect(user.page.locator("#notice")).not_to_contain_text("Edits apply")
    user.save()
    assert [view.image for view in zones(sample)[0].views] == ["synthetic_side_1.jpg", "synthetic_side_2.jpg"]
    user.fill({"Name": "Shell"})
    user.save()
    assert load_inspection(sample).inspection.balance.zones == ("Shell", "B")
