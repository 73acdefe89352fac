"""Scripts that our own fonts lack, and those that run from right to left."""

import io

import pypdf
import pytest
from fontTools.fontBuilder import FontBuilder
from fontTools.pens.ttGlyphPen import TTGlyphPen
from matplotlib import font_manager

from tests.inspections import run, wall
from thermo_pipeline.report.outputs import render


def installed(monkeypatch, *paths):
    monkeypatch.setattr(font_manager, "findSystemFonts", lambda: list(map(str, paths)))


def font_of(path, character):
    """A font with one triangle, for a script that no real font on the test's machine is likely to have."""
    pen = TTGlyphPen(None)
    pen.moveTo((0, 0))
    pen.lineTo((400, 700))
    pen.lineTo((800, 0))
    pen.closePath()
    font, names = FontBuilder(1000, isTTF=True), [".notdef", "one"]
    font.setupGlyphOrder(names)
    font.setupCharacterMap({ord(character): "one"})
    font.setupGlyf(dict.fromkeys(names, pen.glyph()))
    font.setupHorizontalMetrics(dict.fromkeys(names, (900, 0)))
    font.setupHorizontalHeader(ascent=800, descent=-200)
    font.setupNameTable({"familyName": "Made", "styleName": "Regular", "psName": "Made-Regular"})
    font.setupOS2()
    font.setupPost()
    font.save(path)


def pdf(tmp_path, name):
    notices = []
    files = render(run(tmp_path, wall(name, surface_temperature=70)), ["pdf"], notices.append)
    return pypdf.PdfReader(io.BytesIO(files["report.pdf"])), notices


@pytest.mark.parametrize(("name", "script"), [("锅炉前墙", "Chinese"), ("ผนังหม้อไอน้ำ", "Thai")])
def test_a_script_with_no_font_is_named(tmp_path, monkeypatch, name, script):
    (tmp_path / "broken.ttf").write_bytes(b"no font")
    installed(monkeypatch, tmp_path / "broken.ttf")
    (notice,) = pdf(tmp_path, name)[1]
    assert f"the {script} characters" in notice
    assert "Install a font" in notice


def test_a_system_font_is_used(tmp_path, monkeypatch):
    tangut = "\U00017000"
    (tmp_path / "fonts").mkdir()
    font_of(tmp_path / "fonts" / "made.ttf", tangut)
    installed(monkeypatch, tmp_path / "fonts" / "made.ttf")
    document, notices = pdf(tmp_path, tangut)
    assert notices == []
    assert any("Made" in font["/BaseFont"] for font in document.pages[0]["/Resources"]["/Font"].values())


@pytest.mark.parametrize("name", ["سقف", "קיר"])
def test_a_name_from_right_to_left_leaves_its_neighbours_in_place(tmp_path, name):
    """Unisolated, the 70 of "Too hot to touch: NAME (70 °C)" would stand to the left of the name."""
    document, notices = pdf(tmp_path, name)
    page, drawn = document.pages[0], []
    page.extract_text(visitor_text=lambda text, *_: drawn.append(text))
    line = "".join(drawn).split("Too hot to touch:")[1].split("\n")[0]
    assert notices == []
    assert line.index("70") > max(map(line.index, name))
