"""The Word file, read back with python-docx."""

import io
import zipfile

import docx
import pytest
from docx.enum.section import WD_SECTION
from docx.shared import Mm, Pt

import thermo_pipeline as tp
from tests.inspections import run, wall
from tests.report.reading import word, word_text
from thermo_pipeline.report.outputs import render

WALL = wall(surface_temperature=70)


def letterhead(path):
    """As Word saves one: a cover and a second section that inherits its header, and no unused style."""
    made = docx.Document()
    made.styles["Heading 1"].font.size = Pt(31)
    for style in [
        each for each in made.styles if each.name in ("Caption", "List Bullet", "Heading 2", "Title")
    ]:
        style.delete()
    first = made.sections[0]
    first.header.paragraphs[0].text, first.footer.paragraphs[0].text = "The firm's head", "The firm's foot"
    made.add_paragraph("Sample text")
    made.add_section(WD_SECTION.NEW_PAGE).left_margin = Mm(50)
    stream = io.BytesIO()
    made.save(stream)
    with zipfile.ZipFile(stream) as source, zipfile.ZipFile(path, "w") as target:
        for name in source.namelist():
            data = source.read(name)
            target.writestr(
                name, data.replace(b"document.main", b"template.main") if path.suffix == ".dotx" else data
            )


def test_it_has_real_headings_tables_captions_and_links(sample_files):
    document = word(sample_files)
    styled = [(each.style.name, each.text) for each in document.paragraphs]
    assert {("Title", "Synthetic boiler house"), ("Heading 1", "Findings")} < set(styled)
    assert any(style == "Heading 2" and "Furnace door" in text for style, text in styled)
    captions = document.element.xpath("//w:fldSimple[starts-with(@w:instr, 'SEQ')]")
    assert len(captions) == sum(style == "Caption" for style, _ in styled) > 10
    assert any(
        [cell.text.split()[0] for cell in each.rows[0].cells][-1] == "Payback" for each in document.tables
    )
    links = set(document.element.xpath("//w:hyperlink/@w:anchor"))
    assert links
    assert links <= set(document.element.xpath("//w:bookmarkStart/@w:name"))
    assert len(set(document.element.xpath("//wp:docPr/@id"))) == len(document.inline_shapes)


@pytest.mark.parametrize("name", ["paper.docx", "paper.dotx"])
def test_a_template_keeps_its_styles_header_and_footer(tmp_path, name):
    letterhead(tmp_path / name)
    files = render(run(tmp_path, WALL, report={"template": name}), ["docx"])
    document = word(files)
    (page,) = document.sections
    assert [each.paragraphs[0].text for each in (page.header, page.footer)] == [
        "The firm's head",
        "The firm's foot",
    ]
    assert document.styles["Heading 1"].font.size == Pt(31)
    assert "Sample text" not in word_text(files)
    assert "Heat loss by zone" in word_text(files)
    room = page.page_width - page.left_margin - page.right_margin
    assert max(sum(column.width for column in each.columns) for each in document.tables) <= room + Pt(1)


@pytest.mark.parametrize("content", [None, b"", b"\xd0\xcf\x11\xe0 an old .doc", b"PK\x05\x06" + bytes(18)])
def test_a_template_that_will_not_do_is_named_with_its_remedy(tmp_path, content):
    if content is not None:
        (tmp_path / "paper.docx").write_bytes(content)
    with pytest.raises(tp.ConfigError, match=r"paper.docx cannot be read .* Give a .docx or .dotx"):
        run(tmp_path, WALL, report={"template": "paper.docx"})
