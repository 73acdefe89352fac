"""Tables in many dialects. Each is written from a known array, which is the expected value."""

import io
import re

import numpy as np
import pandas as pd
import pytest
import tifffile
from numpy.testing import assert_allclose

from tests.readers.exported import SCENE, codes, grid, irbis, npy, read, scene, smartview, xlsx
from thermo_pipeline.errors import NotThermalError, ThermoError
from thermo_pipeline.readers.tables import files as table

FAHRENHEIT, KELVIN = SCENE * 1.8 + 32, SCENE + 273.15
LINES = grid().splitlines(keepends=True)
FLIR_TOOLS = (
    "File:,C:\\Images\\FLIR0101.jpg\n\nParameters:,Emissivity:,0.95\n"
    ",Refl. temp.:,68.0 °F\n,Distance:,3.3 ft\n"
    ",Atmospheric temp.:,68.0 °F\n,Ext. optics temp.:,68.0 °F\n,Ext. optics trans.:,1.00\n"
    ",Relative humidity:,50.0 %\n\n"
)
RESEARCH_IR = "Filename = a.ats\nUnits = {}\nTime = 061:10:15:01.5\nFrameNumber = 12\nPreset = 0\n\n"
HIKMICRO = (
    'Image,HM01.jpeg\nUnit,℃\nEmissivity,"0,97"\nMax,"52,1"\nRange,"-20,0","150,0"\n' + "Note,none\n" * 11
)


def edited(line, text):
    return "".join([*LINES[:line], text, *LINES[line + 1 :]])


def flir_frames(*frames):
    return "\n".join(f"Frame {n}" + grid(values, start=",") for n, values in enumerate(frames, 1))


WITH_UNIT = {
    "smartview": smartview(),
    "smartview_tabs_fahrenheit": smartview(FAHRENHEIT, "Tutte le temperature in °F.", "\t", ","),
    "smartview_semicolons_kelvin": smartview(KELVIN, "Alle Temperaturen in K.", ";", ","),
    "irbis": irbis(),
    "research_ir": RESEARCH_IR.format("Temperature (C)") + grid(),
    "research_ir_kelvin": RESEARCH_IR.format("Temperature (K)") + grid(KELVIN),
    "hikmicro": HIKMICRO + grid(decimal=",", cell='"{:.1f}"'),
    "unit_in_words": "Unit;degrees Fahrenheit\nAir;20 °C\n" + grid(FAHRENHEIT, ";"),
    "unit_in_cells": grid(FAHRENHEIT, ";", ",", cell="{:.2f} °F"),
    "unit_below": grid(FAHRENHEIT) + "\nValues in deg F\n",
    "unit_in_corner": "°F" + smartview(FAHRENHEIT).split("\n", 4)[4],
    "xlsx_title": xlsx(a=[["Temperature [°F]"], [], *FAHRENHEIT.tolist()]),
    "xlsx_cell_format": xlsx('0.0" °F"', a=FAHRENHEIT.tolist()),
}
WITHOUT_UNIT = {
    "commas": grid(),
    "comma_and_space": grid(separator=", "),
    "semicolons": grid(separator=";"),
    "semicolons_decimal_commas": grid(separator=";", decimal=",", end=";"),
    "tabs_short_numbers": grid(separator="\t", decimal=",", cell="{:g}"),
    "aligned": grid(separator="", cell="{:8.2f}"),
    "spaces_decimal_commas": grid(separator=" ", decimal=","),
    "bars": grid(separator="|"),
    "exponents": grid(separator=" ", cell="{:.18e}"),
    "unicode_minus": grid().replace("-", "−"),
    "no_last_line_end": grid().rstrip(),
    "double_spaced": grid().replace("\n", "\r\r\n"),
    "stray_blank_line": edited(4, "\n" + LINES[4]),
    "excel_hint": "sep=;\n" + grid(separator=";", decimal=","),
    "letter_in_title": "North wall (F)\n" + grid(),
    "size_line": "20,18\n" + grid(),
    "padded_by_excel": "Inspector Kelvin" + "," * 19 + "\n" + "," * 19 + "\n" + grid() + "," * 19 + "\n",
    "statistics_below": grid() + "\nMin,Max,Mean\n-4.2,51.0,15.3\n",
    "total_row": grid() + "Total" + ",400.5" * 19 + "\n",
    "row_numbers": grid(start="{},"),
    "row_labels": "Y\\X" + "".join(f",X{n}" for n in range(20)) + "\n" + grid(start="Y{},"),
    "pandas": pd.DataFrame(SCENE).to_csv(),
    "pandas_without_index": pd.DataFrame(SCENE).to_csv(index=False),
    "pandas_printed": pd.DataFrame(SCENE).to_string(),
    "cropped_with_coordinates": pd.DataFrame(SCENE, range(100, 118), np.arange(20) * 2.5).to_csv(),
    "flir_tools_frame": "文件: ,C:\\图像\\a.jpg\n\n" + flir_frames(SCENE).rstrip() + ",\n",
    "flir_tools_parameters": FLIR_TOOLS + flir_frames(FAHRENHEIT),
    "xlsx_bare": xlsx(a=SCENE.tolist()),
    "xlsx_offset": xlsx(notes=[["Boiler"]], a=[[], *([None, None, *row] for row in SCENE.tolist())]),
    "xlsx_text_cells": xlsx(a=[line.split(";") for line in grid(separator=";", decimal=",").splitlines()]),
    "npy": npy(),
    "npy_fortran_big_endian": npy(np.asfortranarray(SCENE.astype(">f4"))),
    "npy_one_channel": npy(SCENE[..., None]),
}


@pytest.mark.parametrize("name", [*WITH_UNIT, *WITHOUT_UNIT])
def test_dialect_gives_the_same_temperatures(name):
    image = read((WITH_UNIT | WITHOUT_UNIT)[name])
    assert_allclose(image.temperature_c(), SCENE, atol=1e-5)
    assert codes(image) == ([] if name in WITH_UNIT else ["unit_assumed"])
    assert (image.calibration, image.settings) == (None, None)


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    "encoding",
    [
        "utf-8-sig",
        "utf-16",
        "utf-16-le",
        "utf-16-be",
        "utf-32",
        "cp1252",
        "cp850",
        "mac-roman",
        "gbk",
        "shift-jis",
    ],
)
def test_unit_is_found_in_any_encoding(encoding, line_end):
    text = smartview(FAHRENHEIT, "Tutte le temperature in °F.", "\t", ",").replace("\n", line_end)
    assert_allclose(read(text.encode(encoding)).signal, SCENE, atol=1e-9)


@pytest.mark.parametrize(
    "values",
    [
        [[20.5, 21.5], [22.5, 23.0]],
        np.arange(12).reshape(3, 4),
        np.full((4, 6), 20),
        np.fromfunction(lambda y, x: 20 + (x + y) / 2 + x * y / 4, (20, 20)),
        np.arange(400).reshape(20, 20) / 2,
    ],
)
def test_small_and_regular_grids_keep_every_row_and_column(values):
    assert_allclose(read(grid(values, cell="{:g}")).signal, values)


@pytest.mark.parametrize("shape", [(2, 2), (3, 4), (5, 3)])
def test_small_grids_lose_their_row_and_column_numbers(shape):
    assert_allclose(read(smartview(scene(*shape))).signal, scene(*shape), atol=1e-9)


def test_a_comment_is_not_taken_for_the_names_of_columns():
    assert_allclose(read("# exported in March\n" + grid(scene(3, 4), " ")).signal, scene(3, 4))


@pytest.mark.parametrize("columns", [8, 20])
def test_a_gap_in_the_column_numbers_does_not_make_pixels_of_them(columns):
    values = scene(6, columns)
    assert_allclose(read(smartview(values).replace(",1,2,", ",,2,")).signal, values, atol=1e-9)


def test_thousands_separators_of_a_furnace():
    text = grid(SCENE + 1100, ";", cell="{:,.1f}")
    assert_allclose(read(text).signal, SCENE + 1100)
    assert_allclose(read(text.translate(str.maketrans(",.", ".,"))).signal, SCENE + 1100)


@pytest.mark.parametrize("token", ["", "NaN", "#N/A", "---", "-9999", "-273.15", "inf"])
def test_missing_cells_keep_their_place(token):
    values = SCENE.copy()
    values[0, 0] = values[3, -1] = values[5] = values[-1, 7:] = np.nan
    image = read(grid(values).replace("nan", token), unit="C")
    assert_allclose(image.signal, values, atol=1e-9)
    assert codes(image) == ["missing_values"]


def test_missing_cells_of_a_workbook_keep_their_place():
    rows = SCENE.tolist()
    rows[2][-2:] = rows[4][:2] = [None, None]
    assert_allclose(read(xlsx(a=rows)).signal, np.array(rows, dtype=float))


@pytest.mark.parametrize(
    ("values", "options"),
    [
        (FAHRENHEIT, {"unit": "degF"}),
        (FAHRENHEIT, {"unit": "℉"}),
        (KELVIN, {"unit": "kelvin"}),
        (SCENE, {"unit": "ºC"}),
        (KELVIN * 100, {"unit": "K", "scale": 0.01}),
        (KELVIN * 100, {"unit": "celsius", "scale": 0.01, "offset": -273.15}),
    ],
)
def test_stated_unit_and_scale(values, options):
    image = read(grid(values), **options)
    assert_allclose(image.signal, SCENE, atol=1e-9)
    assert not image.notices


def test_stated_unit_settles_a_hot_surface_and_overrules_a_passing_mention():
    assert_allclose(read(grid(KELVIN), unit="degC").signal, KELVIN)
    assert_allclose(read("Outside air 41 °F\n" + grid(), unit="degC").signal, SCENE)


@pytest.mark.parametrize(
    "content",
    [
        flir_frames(SCENE, SCENE + 1, SCENE + 2),
        flir_frames(SCENE, SCENE + 1, SCENE + 2).replace("\n\n", "\n"),
        "".join(f"Frame {n}\n" + grid(SCENE + n) for n in range(3)),
        xlsx(**{f"s{n}": (SCENE + n).tolist() for n in range(3)}),
        npy(np.stack([SCENE, SCENE + 1, SCENE + 2])),
    ],
    ids=["labels", "labels_only", "titles", "sheets", "npy"],
)
def test_frames(content):
    image = read(content, frame=2)
    assert (image.frame, image.frame_count) == (2, 3)
    assert_allclose(image.signal, SCENE + 2, atol=1e-9)
    with pytest.raises(ThermoError, match="frames 0 to 2"):
        read(content, frame=3)


def test_an_incomplete_last_frame_is_left_out():
    image = read(flir_frames(SCENE, SCENE, SCENE)[:-500], unit="C")
    assert (image.frame_count, codes(image)) == (2, ["sequence_incomplete"])


def test_doubts_about_a_table_are_noticed():
    assert codes(read(grid(scene(100, 160)), unit="C")) == ["table_short"]
    assert codes(read(grid(np.minimum(scene(40, 40), 30)), unit="C")) == ["capped_values"]
    assert codes(read(edited(0, "<-20.0" + ",20.0" * 19 + "\n"), unit="C")) == ["capped_values"]


REFUSED = {
    "contradicted_unit": (smartview(), {"unit": "F"}, "says that its temperatures are in °C, but °F"),
    "unknown_unit": (grid(), {"unit": "rankine"}, "degC, degF or K"),
    "scale_on_temperatures": (smartview(), {"scale": 0.04}, "already holds temperatures"),
    "zero_scale": (grid(), {"scale": 0}, "impossible"),
    "two_units": ("Celsius\nFahrenheit\n" + grid(), {}, "both °C and °F"),
    "kelvin_like": (grid(KELVIN), {}, "look like kelvin"),
    "kelvin_with_a_border": (grid(np.pad(KELVIN, 3)), {}, "look like kelvin"),
    "celsius_as_kelvin": (grid(), {"unit": "K"}, "no thermal camera measures"),
    "counts": (grid(SCENE * 10 + 2000, cell="{:.0f}"), {}, "raw sensor counts"),
    "counts_as_celsius": (grid(SCENE * 10 + 18000), {"unit": "C"}, "raw sensor counts"),
    "counts_by_header": (RESEARCH_IR.format("Counts") + grid(), {}, "not temperatures"),
    "radiance": (RESEARCH_IR.format("Radiance (W/(sr-cm^2))") + grid(), {"unit": "C"}, "not temperatures"),
    "amplitude": (irbis(settings="Content=Amplitude\nTempUnit=K"), {}, "Amplitude"),
    "shades": (grid(np.clip(SCENE * 9, 0, 255), cell="{:.0f}"), {}, "shades of a picture"),
    "comma_twice": (grid(SCENE + 20, decimal=",", cell="{:.1f}"), {}, "comma both"),
    "comma_twice_three_decimals": (grid(SCENE + 20.012, decimal=",", cell="{:.3f}"), {}, "comma both"),
    "mixed_marks": (grid(separator=";") + grid(SCENE[:1], ";", ","), {}, "line 19: both points and commas"),
    "cut_in_a_row": (grid()[:-40], {}, "cut short: its last row"),
    "cut_in_the_last_number": (grid()[:-5], {}, "inside its last number"),
    "cut_between_rows": (irbis().rsplit("\n", 3)[0], {}, "16 rows where its header says 18"),
    "cut_after_the_header": (smartview()[:50], {}, "cut short"),
    "cut_in_the_first_row": (grid()[:110], {}, "single row"),
    "short_row": (edited(4, LINES[4].partition(",")[2]), {}, "line 5 has 19 cells"),
    "long_row": (edited(4, "1," + LINES[4]), {}, "line 5 has 21 cells"),
    "date_made_by_excel": (edited(4, "1.5,20. Mai" + ",1.5" * 18 + "\n"), {}, "line 5, column 2: '20. Mai'"),
    "text_in_the_grid": (edited(4, "page 2\n"), {}, "breaks off after line 4"),
    "row_deleted": (smartview().replace(smartview().splitlines()[9] + "\n", ""), {}, "jump from 4 to 6"),
    "negatives_in_brackets": (re.sub(r"-([\d.]+)", r"(\1)", grid()), {}, "is not a number"),
    "frames_or_one_image": (grid() + "\n" + grid(), {}, "line 19 is empty"),
    "no_values": (grid(SCENE * np.nan), {}, "no values"),
    "cut_npy": (npy()[:-8], {}, "cut short"),
    "cut_xlsx": (xlsx(a=SCENE.tolist())[:-100], {}, "damaged or cut short"),
}


@pytest.mark.parametrize("name", REFUSED)
def test_refused_with_the_cause_and_never_as_some_other_file(name):
    content, options, cause = REFUSED[name]
    with pytest.raises(ThermoError, match=cause) as raised:
        read(content, **options)
    assert not isinstance(raised.value, NotThermalError)


NOT_TABLES = {
    "notes": "Boiler house, 2 March\nAir was 12 °C, wind 2 m/s.\n1, 2 and 3 were wet\n",
    "zones": "name,area_m2,heat_loss_w,cost\nWall 1,190,52000.5,9000\nWall 2,80,12000.1,2000\n",
    "bridges": "zone,name,image,area_m2,mean_c,max_c,loss_w\n" + "Wall,B1,a.jpg,0.4,80,95,310\n" * 3,
    "logger": "time,inside (°C),outside (°C),humidity,wind\n" + grid(SCENE[:, :5]),
    "logger_without_names": grid(SCENE[:, :5], start="2026-03-02 10:{:02},"),
    "pixel_list": grid([(x, y, SCENE[y, x]) for y in range(18) for x in range(20)]),
    "config": "zones:\n  - name: Wall\n    polygon: [[12, 20], [300, 18], [305, 220], [10, 225]]\n",
    "json": '{"rows": [\n[1, 2, 3, 4, 5],\n[1, 2, 3, 4, 5]\n]}',
    "one_column": "20.1\n20.2\n20.4\n",
    "workbook": xlsx(costs=[["Item", "Hours", "Price"], ["Lagging", 4, 120.5], ["Scaffold", 2, 300]]),
    "npy_mask": npy(SCENE > 20),
    "npy_objects": npy(np.array([[{}, {}], [{}, {}]])),
    "npy_series": npy(SCENE[0]),
    "npy_photo": npy(np.zeros((24, 32, 3), np.uint8)),
}


@pytest.mark.parametrize("name", NOT_TABLES)
def test_other_files_with_numbers_are_not_images(name):
    with pytest.raises(NotThermalError):
        read(NOT_TABLES[name])


@pytest.mark.parametrize("limit", ["MAX_LINES", "MAX_CELLS"])
@pytest.mark.parametrize("content", [grid(), xlsx(a=SCENE.tolist())], ids=["text", "xlsx"])
def test_limits(monkeypatch, limit, content):
    monkeypatch.setattr(table, limit, 10)
    with pytest.raises(ThermoError, match="beyond the limit"):
        read(content)


def test_a_column_of_statistics_and_a_map_of_something_else_are_refused():
    heads = ",".join(map(str, range(SCENE.shape[1])))
    with pytest.raises(ThermoError, match="column of statistics"):
        read(f"{heads},Avg\n" + grid(np.column_stack([SCENE, SCENE.mean(axis=1)])))
    with pytest.raises(ThermoError, match="not temperatures"):
        read("Emissivity map\n" + grid(SCENE / 100))


def test_zeros_round_a_mosaic_are_pointed_out():
    assert "zero_padding" in codes(read(npy(np.pad(SCENE + 60, 2))))
    assert "zero_padding" not in codes(read(npy((SCENE - SCENE.mean()).round())))


def test_a_tiff_is_read_as_stored_whatever_its_orientation():
    stream = io.BytesIO()
    tifffile.imwrite(stream, SCENE.astype("f4"), extratags=[(274, "H", 1, 6)], compression="lzw")
    assert_allclose(read(stream.getvalue()).temperature_c(), SCENE, atol=1e-4)
