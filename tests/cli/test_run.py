"""`thermo run`, `demo` and `check` as a user calls them."""

import json

import pytest

from tests.inspections import ENERGY, hand_flux, scene, shoot, wall, write
from thermo_pipeline.cli import main


@pytest.fixture
def thermo(capsys):
    def call(*arguments):
        with pytest.raises(SystemExit) as caught:
            main([str(argument) for argument in arguments])
        captured = capsys.readouterr()
        return caught.value.code, captured.out + captured.err

    return call


def test_run_writes_its_files_into_a_new_folder(tmp_path, thermo):
    config = write(tmp_path, wall("[bold]Wall[/]", surface_temperature=50), energy=ENERGY)
    out = tmp_path / "no" / "such" / "folder"
    status, text = thermo("run", config, "--out", out)
    assert status == 0
    assert "[bold]Wall[/]" in text
    assert {"results.json", "zones.csv", "bridges.csv", "report.html"} <= {
        path.name for path in out.iterdir()
    }
    stored = json.loads((out / "results.json").read_text(encoding="utf-8"), parse_constant=pytest.fail)
    assert stored["totals"]["heat_loss_w"] == pytest.approx(10 * hand_flux(50))
    assert "not updated: zones.csv" in thermo("run", config, "--out", out, "--format", "json")[1]


def test_a_bad_file_or_argument_gives_2_and_writes_nothing(tmp_path, thermo):
    config = write(tmp_path, wall(surface_temperature=50, emissivity=90))
    for arguments, words in (
        (("run", config, "--out", tmp_path / "out"), "zones[0].emissivity"),
        (("check", config), "zones[0].emissivity"),
        (("run", config, "--out", tmp_path / "out", "--format", "doc"), "choose from"),
        (("run", config, "--out", tmp_path / "out", "--decoder", "magic"), "no decoder"),
    ):
        status, text = thermo(*arguments)
        assert (status, words in text, "Traceback" in text) == (2, True, False)
    assert not (tmp_path / "out").exists()


def test_debug_shows_the_error_itself(tmp_path):
    with pytest.raises(Exception, match="cannot be read"):
        main(["check", str(tmp_path / "none.yaml"), "--debug"])


def test_skipped_input_gives_3_and_is_named_everywhere(tmp_path, thermo):
    shoot(tmp_path / "good.jpg", scene(50))
    (tmp_path / "cut.jpg").write_bytes((tmp_path / "good.jpg").read_bytes()[:900])
    config = write(tmp_path, wall(views=[{"image": "*.jpg"}]))
    for arguments in (("check", config), ("run", config, "--out", tmp_path / "out")):
        status, text = thermo(*arguments)
        assert (status, "cut.jpg" in text) == (3, True)
    for name in ("results.json", "zones.csv", "report.html"):
        assert b"cut.jpg" in (tmp_path / "out" / name).read_bytes()


def test_demo_runs_and_keeps_the_users_edits(tmp_path, thermo):
    assert thermo("demo", "--out", tmp_path)[0] == 0
    assert "synthetic" in (tmp_path / "report.html").read_text(encoding="utf-8").lower()
    config = tmp_path / "inspection.yaml"
    assert thermo("check", config)[0] == 0
    config.write_bytes(config.read_bytes() + b"# mine\n")
    assert thermo("demo", "--out", tmp_path)[0] == 2
    assert config.read_bytes().endswith(b"# mine\n")


def test_an_ambiguous_value_is_told_last_however_many_warnings_there_are(tmp_path, thermo):
    shiny = (wall(f"Bay {number}", surface_temperature=22) for number in range(12))
    config = write(tmp_path, *shiny, wall(area="1.250", surface_temperature=50))
    status, text = thermo("run", config, "--out", tmp_path / "out", "--format", "json")
    assert (status, text.count("not as 1250"), "not as 1250" in text.splitlines()[-1]) == (0, 1, True)
    assert "may not be read as it is meant" in thermo("check", config)[1]
