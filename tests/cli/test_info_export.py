"""`thermo info` and `thermo export`, on synthetic files whose temperatures are known."""

import io
import json
import struct
import sys

import numpy as np
import pytest
import tifffile
from numpy.testing import assert_allclose
from PIL import Image

from benchmarks.stitching.tiles import made_wall
from tests.inspections import shoot, wall, write
from tests.readers.camera_files import FLIR_COUNTS, fff
from tests.readers.exported import SCENE, bmt, grid, picture, smartview, tiff
from tests.support import shared
from thermo_pipeline.cli import main
from thermo_pipeline.readers import read
from thermo_pipeline.readers.flir.camera import TIME_AT
from thermo_pipeline.report.export import export_image
from thermo_pipeline.thermogram import Thermogram


@pytest.fixture
def thermo(tmp_path, monkeypatch, capsys):
    """Runs a command in an empty folder, and gives its exit status, output and error output."""
    monkeypatch.chdir(tmp_path)

    def run(*arguments):
        monkeypatch.setattr(sys, "argv", ["thermo", *map(str, arguments)])
        with pytest.raises(SystemExit) as raised:
            sys.exit(main())
        return raised.value.code or 0, *capsys.readouterr()

    return run


@pytest.fixture
def survey(tmp_path):
    files = {
        "wall.bmt": bmt(),
        "wall.csv": smartview(SCENE + 1).encode(),
        "wall.jpg": picture(),
        "Thumbs.db": b"\xd0\xcf",
        "étage 2/[b]$x_$.txt": grid(SCENE + 2).encode(),
    }
    for name, content in files.items():
        path = tmp_path / "survey" / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content)
    return tmp_path / "survey"


def contents(folder):
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in folder.rglob("*.*")}


def test_info_describes_a_folder(thermo, survey):
    status, output, _ = thermo("info", "survey")
    assert status == 0
    assert "testo 872" in output
    assert "emissivity 0.9, reflected 20.0 °C" in output
    assert f"{SCENE.min() + 1:.1f} to {SCENE.max() + 1:.1f} °C" in output
    assert "[b]$x_$.txt" in output
    assert "3 images read; 1 file with no temperatures passed over (wall.jpg)" in output


def test_info_as_json_lists_what_was_skipped(thermo, survey):
    (survey / "cut.bmt").write_bytes(bmt()[:-9])
    status, output, errors = thermo("info", "survey/*.BMT", "survey/wall.bmt", "missing.jpg", "--json")
    document = json.loads(output)
    (image,) = document["images"]
    assert status == 3
    assert (image["width"], image["height"], image["pixels"]["good"]) == (20, 18, 360)
    assert image["mean_temperature_c"] == pytest.approx(SCENE.mean(), abs=0.01)
    assert len(document["skipped"]) == 2
    assert "missing.jpg: does not exist" in errors


def test_info_leaves_junk_out_of_the_range(thermo):
    _, output, _ = thermo("info", shared("cameras/flir/e5_corrupt_row.jpg"), "--json")
    (image,) = json.loads(output)["images"]
    assert image["pixels"]["junk"] > 0
    assert image["max_temperature_c"] < 100  # the corrupt row decodes to 300 °C


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["survey/wall.jpg"], "holds only a picture"),
        (["survey", "--unit", "rankine"], "degC, degF or K"),
        (["survey", "--decoder", "magic"], "native"),
        (["survey", "--emissivity", "90"], "Did you mean 0.9?"),
        (["survey", "--reflected-temperature", "nan"], "must be from"),
        (["survey/wall.csv", "--emissivity", "0.8"], "cannot be corrected again"),
        (["survey", "--frame", "1"], "no frame 1"),
    ],
)
def test_nothing_usable_is_status_2_and_nothing_written(thermo, survey, arguments, cause):
    status, _, errors = thermo("export", *arguments, "--out", "out")
    assert status == 2
    assert cause in " ".join(errors.split())
    assert not (survey.parent / "out").exists()


@pytest.mark.parametrize(
    ("kind", "load"),
    [("tiff", tifffile.imread), ("npy", np.load), ("csv", lambda path: np.loadtxt(path, delimiter=","))],
)
def test_exports_open_elsewhere_and_read_back_with_their_unit(thermo, survey, kind, load):
    out = survey.parent / "new" / "deeper"
    assert thermo("export", survey, "--out", out, "--format", kind)[0] == 0
    expected = {f"wall.{kind}": SCENE, f"wall_csv.{kind}": SCENE + 1, f"étage 2/[b]$x_$.{kind}": SCENE + 2}
    assert set(contents(out)) == set(expected)
    for name, celsius in expected.items():
        assert_allclose(load(out / name), celsius, atol=0.01)  # Testo's steps are 0.017 K
        assert_allclose(read(out / name).temperature_c(), celsius, atol=0.01)
        assert not read(out / name).notices


def test_export_with_other_settings(thermo, survey):
    options = ["--emissivity", 0.5, "--reflected-temperature", -10, "--format", "csv"]
    assert thermo("export", survey, "--out", "out", *options)[0] == 3  # the tables cannot follow
    written = survey.parent / "out/wall.csv"
    assert_allclose(read(written).signal, read(survey / "wall.bmt").temperature_c(0.5, -10), atol=0.001)
    assert b"emissivity 0.5 and -10.0 degC reflected" in written.read_bytes()


def test_a_scale_applies_to_tiffs_and_not_to_camera_files(thermo, survey):
    (survey / "drone.tif").write_bytes(tiff(np.round((SCENE + 273.15) * 100).astype(np.uint16)))
    arguments = [survey / "drone.tif", survey / "wall.bmt", "--unit", "K", "--scale", 0.01]
    assert thermo("export", *arguments, "--out", "out")[0] == 0
    for name in ("drone.tiff", "wall.tiff"):
        assert_allclose(read(survey.parent / "out" / name).signal, SCENE, atol=0.01)


@pytest.mark.parametrize("out", ["survey", "survey/exports"])
def test_exporting_into_the_survey_twice_changes_no_input_and_adds_nothing(thermo, survey, out):
    before = contents(survey)
    thermo("export", survey, "--out", out, "--format", "csv")
    once = contents(survey)
    thermo("export", survey, "--out", out, "--format", "csv")
    assert contents(survey) == once
    assert len(once) == len(before) + 3
    assert before.items() <= once.items()


def test_a_file_that_we_did_not_write_is_never_replaced(thermo, survey):
    before = contents(survey)
    thermo("export", survey / "wall.bmt", "--out", survey, "--format", "csv")
    assert contents(survey).items() - before.items() == {
        ("wall_bmt.csv", (survey / "wall_bmt.csv").read_bytes())
    }


def test_a_name_is_not_taken_for_mathematics_in_a_picture(thermo, survey):
    assert thermo("export", survey / "étage 2", "--out", "out", "--format", "png")[0] == 0
    with Image.open(survey.parent / "out/[b]$x_$.png") as image:
        assert image.width > 900


def test_pictures_are_upright_and_junk_is_left_out(tmp_path):
    celsius = np.full((30, 40), 20.0)
    celsius[:10, :10] = 80  # top left as stored, so top right after a clockwise turn
    celsius[-1] = 300
    image = Thermogram("a", "test", celsius, junk=celsius == 300, quarter_turns=1)
    (tmp_path / "a.png").write_bytes(export_image(image, "png"))
    with Image.open(tmp_path / "a.png") as drawn:
        pixels = np.asarray(drawn.convert("RGB")).astype(int)
    rows, columns = np.nonzero(np.abs(pixels - (252, 255, 164)).max(axis=2) < 3)  # the top of the scale
    assert np.median(rows) < pixels.shape[0] / 3
    assert np.median(columns) > pixels.shape[1] / 2
    assert export_image(image, "csv").splitlines()[-1] == b",".join([b"nan"] * 40)


def sequence(*milliseconds):
    """Each frame is 100 counts above the last, at these times after 1970-01-02."""
    stamps = ([(TIME_AT, struct.pack("<II", 86_400 + ms // 1000, ms % 1000))] for ms in milliseconds)
    return [fff(counts=FLIR_COUNTS + 100 * n, patch=stamp) for n, stamp in enumerate(stamps)]


def test_every_frame_is_exported_with_a_list_of_times(thermo, tmp_path):
    (tmp_path / "=run.seq").write_bytes(b"".join(sequence(967, 1000, 4250)))
    (tmp_path / "still.bmt").write_bytes(bmt())
    for _ in range(2):
        status, output, _ = thermo("export", ".", "--out", "out", "--all-frames")
        assert (status, "4 images exported.\n" in output, len(contents(tmp_path / "out"))) == (0, True, 5)
    assert (tmp_path / "out/=run_frames.csv").read_text("utf-8-sig").splitlines() == [
        "frame,file,taken_at,elapsed_s",
        "0,./=run_frame0.tiff,1970-01-02T00:00:00.967,0.000",
        "1,./=run_frame1.tiff,1970-01-02T00:00:01.000,0.033",
        "2,./=run_frame2.tiff,1970-01-02T00:00:04.250,3.283",
    ]
    last = read(tmp_path / "=run.seq", frame=2).temperature_c()
    assert_allclose(tifffile.imread(tmp_path / "out/=run_frame2.tiff"), last, atol=1e-4)
    assert json.loads(thermo("info", "=run.seq", "--json")[1])["images"][0]["taken_at"].endswith(":00.967")
    assert thermo("export", "=run.seq", "--out", "out", "--all-frames", "--frame", 1)[0] == 2


def test_a_damaged_frame_spoils_no_other(thermo, tmp_path):
    first, last = sequence(0, 100)
    (tmp_path / "a.seq").write_bytes(first + fff(Emissivity=0) + last)
    status, _, errors = thermo("export", "a.seq", "--out", "out", "--all-frames")
    assert (status, "frame 1 of a.seq" in errors) == (3, True)
    assert set(contents(tmp_path / "out")) == {"a_frame0.tiff", "a_frame2.tiff", "a_frames.csv"}


def test_redirected_output_keeps_every_letter(tmp_path, monkeypatch):
    (tmp_path / "Kocioł.bmt").write_bytes(bmt())
    pipe = io.TextIOWrapper(io.BytesIO(), "cp1252", write_through=True)  # as Windows opens one
    monkeypatch.setattr(sys, "stdout", pipe)
    monkeypatch.delenv("PYTHONIOENCODING", raising=False)
    with pytest.raises(SystemExit):
        main(["info", str(tmp_path)])
    assert "Kocioł".encode() in pipe.buffer.getvalue()


def test_an_inspection_exports_its_maps_and_names_what_is_in_none(thermo, tmp_path):
    wall_c = made_wall((240, 520), 0)
    shoot(tmp_path / "a.jpg", wall_c[:, :320] + 1, emissivity=0.7)
    shoot(tmp_path / "b.jpg", wall_c[:, 200:] - 1, emissivity=0.7)
    zone = wall("North/1", emissivity=0.7, views=[{"image": "*.jpg"}])
    write(tmp_path, zone)
    status, _, error = thermo("export", "inspection.yaml", "--out", "maps")
    assert (status, "Give `stitch: true`" in error) == (2, True)
    write(tmp_path, zone | {"stitch": True})
    assert thermo("export", "inspection.yaml", "--out", "maps", "--emissivity", 0.9)[0] == 2
    assert thermo("export", "inspection.yaml", "--out", "maps")[0] == 0
    written = tifffile.imread(tmp_path / "maps/inspection_North_1.tiff")
    assert written.dtype == np.float32
    assert_allclose(written, wall_c, atol=0.03)  # a count is about 0.01 K
    shoot(tmp_path / "c.jpg", made_wall((240, 320), 1))
    status, _, error = thermo("export", "inspection.yaml", "--out", "maps")
    assert (status, "c.jpg: could not be placed" in error) == (3, True)
