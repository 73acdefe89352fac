"""The two external decoders, held against ours."""

import importlib.util
import multiprocessing
import os
from concurrent.futures import ProcessPoolExecutor
from dataclasses import astuple
from pathlib import Path

import numpy as np
import pytest

import thermo_pipeline as tp
from tests.readers.camera_files import VARIANTS, read
from tests.support import program, require, shared, shared_cases
from thermo_pipeline.readers import check_decoder
from thermo_pipeline.readers.flir import external

BEYOND_FLIRIMAGEEXTRACTOR = (
    "c3_101m_underrange_rotated.jpg",
    "sc640_2000c_range_frame.fff",
    "t1030sc_clip.csq",
)


def installed(name):
    program("exiftool")
    require(importlib.util.find_spec(name), f"the {name} extra")
    return name


def assert_same(theirs, ours):
    assert np.array_equal(theirs.signal, ours.signal)
    np.testing.assert_allclose(theirs.temperature_c(), ours.temperature_c(), atol=1e-3)
    assert np.array_equal(theirs.quality(), ours.quality())
    assert astuple(theirs.settings) == pytest.approx(astuple(ours.settings))
    for name in ("camera", "taken_at", "position", "markers", "quarter_turns", "frame_count", "notices"):
        assert getattr(theirs, name) == getattr(ours, name)


@pytest.mark.parametrize("row", shared_cases("cameras/flir/expected.csv", "name"))
def test_exiftool_on_real_files(row):
    path = shared(f"cameras/flir/{row['name']}")
    assert_same(tp.read(path, decoder=installed("exiftool")), tp.read(path))


@pytest.mark.parametrize("name", VARIANTS)
def test_exiftool_on_our_files(name):
    data, frame = VARIANTS[name](), int(name in ("seq", "csq"))
    assert_same(read(data, frame=frame, decoder=installed("exiftool")), read(data, frame=frame))


def exiftool_process_id(data):
    read(data, decoder="exiftool")
    return external._process(os.getpid())._process.pid


@pytest.mark.skipif(not Path("/proc/self").exists(), reason="needs /proc to see processes")
@pytest.mark.parametrize("start", ["spawn", "fork"])
@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_each_worker_has_one_exiftool_which_ends_with_it(start):
    installed("exiftool")
    data = VARIANTS["flir-png"]()
    ours = exiftool_process_id(data)
    with ProcessPoolExecutor(1, multiprocessing.get_context(start)) as pool:
        (workers,) = set(pool.map(exiftool_process_id, [data] * 3))
    assert workers != ours == exiftool_process_id(data)
    assert not Path(f"/proc/{workers}").exists()


def test_no_exiftool_on_the_machine(monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", str(tmp_path))
    assert read(VARIANTS["flir-png"]()).shape == (24, 32)
    with pytest.raises(tp.ThermoError, match=r"exiftool\.org"):
        read(VARIANTS["flir-png"](), decoder="exiftool")


def test_missing_package_and_unknown_name(monkeypatch):
    monkeypatch.setattr(importlib.util, "find_spec", lambda name: None)
    with pytest.raises(tp.ThermoError, match=r"pip install .*flirimageextractor`"):
        check_decoder("flirimageextractor")
    with pytest.raises(tp.ThermoError, match="Choose from native, exiftool"):
        check_decoder("flyr")


@pytest.fixture
def flirimageextractor(monkeypatch):
    """The decoder's name, with every way to the SDK download barred."""
    name = installed("flirimageextractor")
    import matplotlib

    style = matplotlib.rcParams["axes.facecolor"]
    with matplotlib.rc_context():
        package = importlib.import_module(name)
    for owner, method in (
        (package.FlirImageExtractor, "process_image"),
        (package.Thermal, "__init__"),
        (package.ThermalImage, "extract_temperatures_dji"),
    ):
        monkeypatch.setattr(owner, method, lambda *_, **__: pytest.fail("this downloads an SDK"))
    yield name
    assert matplotlib.rcParams["axes.facecolor"] == style


@pytest.mark.parametrize(
    "name", ["e5_corrupt_row.jpg", "e60_floor_heating.jpg", "c5_stove_high_range.jpg", "sc660_two_frames.seq"]
)
def test_flirimageextractor_on_real_files(flirimageextractor, name):
    path = shared(f"cameras/flir/{name}")
    assert_same(tp.read(path, decoder=flirimageextractor), tp.read(path))


@pytest.mark.parametrize("name", ["flir-png", "flir-plain"])
def test_flirimageextractor_on_our_files(flirimageextractor, name):
    assert_same(read(VARIANTS[name](), decoder=flirimageextractor), read(VARIANTS[name]()))


@pytest.mark.parametrize("name", BEYOND_FLIRIMAGEEXTRACTOR)
def test_what_flirimageextractor_cannot_read_is_said(flirimageextractor, name):
    with pytest.raises(tp.ThermoError, match=f"{name}: cannot be read by .* Use the default decoder"):
        tp.read(shared(f"cameras/flir/{name}"), decoder=flirimageextractor)
