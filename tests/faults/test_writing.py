"""Outputs are written all or not at all, and never over an input."""

import errno
import os
import signal
from pathlib import Path

import numpy as np
import pytest
from typer.testing import CliRunner

from tests.inspections import scene, shoot, wall, write
from thermo_pipeline.cli.app import app
from thermo_pipeline.errors import ConfigError, ThermoError
from thermo_pipeline.files import check_writable, write_files

EARLIER = {"a.json": b"earlier a", "c.xlsx": b"earlier c"}
NEW = {"a.json": b"new a", "sub/b.csv": b"new b", "c.xlsx": b"new c"}
HELD = PermissionError(errno.EACCES, "The file is being used by another process")


def tree(folder):
    return {
        path.relative_to(folder).as_posix(): path.is_file() and path.read_bytes()
        for path in folder.rglob("*")
    }


@pytest.fixture
def out(tmp_path):
    write_files(tmp_path, EARLIER)
    return tmp_path


@pytest.fixture
def fail(monkeypatch):
    """Makes a function raise on those calls for which `when(number of the call, *arguments)` holds."""

    def arrange(owner, name, error, when):
        real, calls = getattr(owner, name), []

        def call(*arguments):
            calls.append(arguments)
            if when(len(calls), *arguments):
                raise error
            return real(*arguments)

        monkeypatch.setattr(owner, name, call)

    return arrange


def test_files_are_replaced_and_keep_their_permissions(out):
    (out / "a.json").chmod(0o640)
    mode = (out / "a.json").stat().st_mode
    assert write_files(out, NEW) == [out / name for name in NEW]
    assert tree(out) == NEW | {"sub": False}
    assert (out / "a.json").stat().st_mode == mode


def test_a_read_only_output_leaves_nothing_hidden(out):
    (out / "c.xlsx").chmod(0o444)
    if os.name == "nt":
        for attempt in (check_writable, write_files):
            with pytest.raises(ThermoError, match=r"c\.xlsx: .*read-only.*Allow writing"):
                attempt(out, NEW)
    else:
        write_files(out, NEW)
    assert tree(out) == (EARLIER if os.name == "nt" else NEW | {"sub": False})


@pytest.mark.parametrize("full_at", [1, 2, 3])
def test_a_full_disk_changes_nothing(out, fail, full_at):
    fail(os, "fsync", OSError(errno.ENOSPC, "No space left on device"), lambda call, _: call == full_at)
    with pytest.raises(ThermoError, match=r"The disk is full.*Earlier files are unchanged"):
        write_files(out, NEW)
    assert tree(out) == EARLIER


@pytest.mark.parametrize("links", [True, False], ids=["hard links", "memory card"])
def test_a_report_opened_at_the_last_moment_has_the_others_put_back(out, fail, links):
    fail(Path, "hardlink_to", OSError(errno.EPERM, "Not supported"), lambda *_: not links)
    fail(Path, "replace", HELD, lambda _, source, target: target.name == "c.xlsx")
    with pytest.raises(ThermoError, match=r"c\.xlsx: cannot be written.*open in another program, close it"):
        write_files(out, NEW)
    assert tree(out) == EARLIER


@pytest.mark.parametrize("attempt", [check_writable, write_files])
def test_a_report_held_open_as_on_windows_is_named(out, fail, attempt):
    fail(Path, "rename", HELD, lambda _, source, target: source.name == "c.xlsx")
    with pytest.raises(ThermoError, match=r"c\.xlsx: cannot be written.*close it"):
        attempt(out, NEW)
    assert tree(out) == EARLIER


def test_a_report_really_held_open_is_never_mixed(out):
    with (out / "c.xlsx").open("rb") as reader:
        if os.name == "nt":
            with pytest.raises(ThermoError, match="close it"):
                write_files(out, NEW)
        else:
            write_files(out, NEW)
        assert reader.read() == b"earlier c"
    assert tree(out) == (EARLIER if os.name == "nt" else NEW | {"sub": False})


def test_an_earlier_file_that_cannot_be_put_back_is_kept_and_named(out, fail):
    fail(Path, "replace", HELD, lambda call, *_: call > 1)
    with pytest.raises(ThermoError, match=r"a\.json is already the new one") as caught:
        write_files(out, NEW)
    (kept,) = out.glob(".*")
    assert kept.read_bytes() == b"earlier a"
    assert str(kept) in str(caught.value)


def test_ctrl_c_while_the_files_change_places_waits_for_the_last(out, fail):
    fail(Path, "replace", None, lambda *_: signal.raise_signal(signal.SIGINT))
    handler = signal.signal(signal.SIGINT, signal.default_int_handler)
    with pytest.raises(KeyboardInterrupt):
        write_files(out, NEW)
    assert signal.signal(signal.SIGINT, handler) is signal.default_int_handler
    assert tree(out) == NEW | {"sub": False}


@pytest.mark.parametrize("attempt", [check_writable, write_files])
def test_a_file_or_a_folder_in_the_way_is_named(out, attempt):
    (out / "report").mkdir()
    with pytest.raises(ThermoError, match="A file stands where a folder is needed"):
        attempt(out / "a.json" / "deeper", NEW)
    with pytest.raises(ThermoError, match=r"report: cannot be written.*A folder has this name"):
        attempt(out, {"a.json": b"new", "report": b"new"})
    assert tree(out) == EARLIER | {"report": False}


def test_checking_a_folder_does_not_create_it(out):
    check_writable(out / "new" / "folder", NEW)
    assert tree(out) == EARLIER


def run(config, out, formats="json,csv"):
    return CliRunner().invoke(app, ["run", str(config), "--out", str(out), "--format", formats])


@pytest.mark.parametrize("pattern", ["zones.csv", "ZONES.CSV", "*.csv"])
def test_an_input_table_called_zones_csv_is_not_overwritten(tmp_path, pattern):
    np.savetxt(tmp_path / "zones.csv", scene(50), delimiter=",", fmt="%.1f")
    config = write(tmp_path, wall(views=[{"image": pattern, "unit": "degC"}]))
    before = tree(tmp_path)
    assert "zones.csv: is an input" in str(run(config, tmp_path / ".." / tmp_path.name).exception)
    assert tree(tmp_path) == before
    assert run(config, tmp_path, "json").exit_code == 0


def test_nor_is_an_inspection_or_an_annotation_called_results_json(tmp_path):
    shoot(tmp_path / "a.jpg", scene(50))
    config = write(tmp_path, wall(views=[{"image": "a.jpg"}])).rename(tmp_path / "results.json")
    assert "results.json: is an input" in str(run(config, tmp_path).exception)
    config = write(
        tmp_path, wall(views=[{"image": "a.jpg", "annotation": {"file": "results.json", "label": "a"}}])
    )
    assert "results.json: is an input" in str(run(config, tmp_path).exception)


def test_outputs_may_go_beside_the_images_time_and_again(tmp_path):
    shoot(tmp_path / "a.jpg", scene(50))
    config = write(tmp_path, wall(views=[{"image": "*.jpg"}]))
    before = tree(tmp_path)
    assert [run(config, tmp_path).exit_code for _ in range(2)] == [0, 0]
    assert before.items() < tree(tmp_path).items()


def test_a_fault_that_only_an_image_shows_creates_no_folder(tmp_path):
    shoot(tmp_path / "a.jpg", scene(50))
    config = write(tmp_path, wall(views=[{"image": "a.jpg", "rectangle": [500, 500, 10, 10]}]))
    before = tree(tmp_path)
    assert isinstance(run(config, tmp_path / "out").exception, ConfigError)
    assert tree(tmp_path) == before
