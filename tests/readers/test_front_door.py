"""What `read` does for every kind of camera file: options, errors, limits and damage."""

import hashlib
import pickle
import random
import subprocess
import sys
import tracemalloc

import numpy as np
import pytest

from tests.readers import camera_files as files
from tests.readers.camera_files import VARIANTS, read
from thermo_pipeline import readers
from thermo_pipeline.errors import NotThermalError, ThermoError
from thermo_pipeline.readers import limits
from thermo_pipeline.sample.fluke_writer import zip_bytes


@pytest.fixture(params=VARIANTS)
def data(request):
    return VARIANTS[request.param]()


def test_format_is_chosen_by_content(data, tmp_path):
    path = tmp_path / "chaudière nº 1.csv"
    path.write_bytes(data)
    assert readers.read(path).temperature_c() == pytest.approx(files.SCENE_C, abs=files.HALF_A_COUNT_K)


@pytest.mark.parametrize("name", VARIANTS)
def test_writers_are_deterministic(name):
    assert VARIANTS[name]() == VARIANTS[name]()


def test_pickles_with_its_photo(data):
    image = read(data)
    copy = pickle.loads(pickle.dumps(image))
    assert np.array_equal(copy.temperature_c(), image.temperature_c())
    assert (copy.photo() is None) == (image.load_photo is None)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"frame": 2}, "no frame 2"),
        ({"frame": -1}, "no frame -1"),
        ({"unit": "K"}, "Leave out unit"),
        ({"offset": 0}, "Leave out unit"),
    ],
)
def test_options_that_do_not_apply(data, options, cause):
    with pytest.raises(ThermoError, match=f"^probe: .*{cause}"):
        read(data, **options)


def test_unreadable_paths(tmp_path):
    (tmp_path / "empty.jpg").touch()
    with (tmp_path / "huge.jpg").open("wb") as file:
        file.truncate(limits.MAX_FILE_BYTES + 1)
    causes = {
        "absent.jpg": "does not exist",
        "empty.jpg": "is empty",
        "huge.jpg": "over the limit",
        "": "folder",
    }
    for name, cause in causes.items():
        with pytest.raises(ThermoError, match=cause) as caught:
            readers.read(tmp_path / name)
        assert str(caught.value).startswith(f"{tmp_path / name}: ")
        assert not isinstance(caught.value, NotThermalError)


def test_long_sequence_is_not_held_in_memory(tmp_path):
    counts = np.tile(files.FLIR_COUNTS, (20, 20))
    content = files.fff(counts=counts) * 59 + files.fff(counts=counts + 7)
    path = tmp_path / "long.seq"
    path.write_bytes(content)
    tracemalloc.start()
    image = readers.read(path, frame=59)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < len(content) / 8
    assert np.array_equal(image.signal, counts + 7)
    assert hashlib.sha256(readers.load_bytes(path)).digest() == hashlib.sha256(content).digest()


def test_reading_imports_nothing_heavy(tmp_path):
    (tmp_path / "a").write_bytes(VARIANTS["flir-png"]())
    (tmp_path / "b").write_bytes(VARIANTS["fluke-zip"]())
    script = (
        "import sys, thermo_pipeline as tp; [tp.read(n).quality() for n in sys.argv[1:]]; print(*sys.modules)"
    )
    command = [sys.executable, "-c", script, tmp_path / "a", tmp_path / "b"]
    loaded = set(subprocess.run(command, capture_output=True, text=True, check=True).stdout.split())
    assert not loaded & {"cv2", "scipy", "pandas", "matplotlib", "PIL", "pydantic"}


def test_truncated_file_is_refused_unless_its_frame_is_whole(data):
    whole = read(data).temperature_c()
    for length in {*range(12, 200, 7), *random.Random(1).sample(range(12, len(data)), 100), len(data) - 1}:
        image = outcome(data[:length])
        assert not isinstance(image, NotThermalError), length
        if not isinstance(image, ThermoError):
            assert np.array_equal(image.temperature_c(), whole), length


def test_mutated_file_gives_a_thermogram_or_a_thermo_error(data):
    chance = random.Random(2)
    refused = sum(isinstance(outcome(mutated(data, chance)), ThermoError) for _ in range(200))
    assert 0 < refused < 200


def test_mutated_member_of_a_zip():
    """Changes to the ZIP itself mostly fail its checksums, and never reach the parsers."""
    chance, parts = random.Random(3), files.members(VARIANTS["fluke-zip"]())
    results = [
        outcome(zip_bytes(parts | {name: mutated(parts[name], chance)})) for name in parts for _ in range(40)
    ]
    assert 0 < sum(isinstance(each, ThermoError) for each in results) < len(results)


def mutated(data, chance):
    changed = bytearray(data)
    for _ in range(chance.choice([1, 2, 8])):
        at = chance.randrange(min(len(data), chance.choice([200, 1200, len(data)])))
        new = chance.choice(
            [b"\0" * 4, b"\xff" * 4, b"\x7f\x7f", b"\x80", chance.randbytes(1), chance.randbytes(4)]
        )
        changed[at : at + (len(new) if chance.random() < 0.9 else 1)] = new
    return bytes(changed)


def outcome(data):
    """The error, or the thermogram once all of it has been used."""
    try:
        image = read(data)
    except ThermoError as error:
        failure = error
    else:
        assert not np.isinf(image.temperature_c()).any()
        assert image.quality().shape == image.shape
        image.photo()
        return image
    assert str(failure).startswith("probe: ")
    assert not isinstance(failure.__cause__, RuntimeWarning | MemoryError)
    return failure
