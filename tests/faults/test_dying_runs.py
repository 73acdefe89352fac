"""Real runs, in processes of their own, that are interrupted, killed or refused their folder."""

import os
import shutil
import signal
import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path

import psutil
import pytest

from tests.inspections import wall, write
from tests.support import program
from thermo_pipeline.processes import THREAD_VARIABLES

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals and permissions")

EARLIER = dict.fromkeys(("results.json", "zones.csv", "bridges.csv", "actions.csv"), b"earlier")
THERMO = [sys.executable, "-m", "thermo_pipeline"]
INTERRUPTED = (130, "Interrupted. No file is left half-written.\n")


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def wait_for(condition):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.01)


def running(process):
    with suppress(psutil.NoSuchProcess):
        return process.is_running() and process.status() != psutil.STATUS_ZOMBIE
    return False


class Run:
    """A run that has reached its slow step in at least `processes` processes."""

    def __init__(self, config, out, step, jobs, processes, method):
        self.marks = out.with_name("marks")
        self.marks.mkdir()
        script = Path(__file__).with_name("slow_thermo.py")
        formats = "json,pdf" if step == "typesetting" else "json,csv"
        settings = dict.fromkeys(THREAD_VARIABLES, "1") | {"THERMO_START_METHOD": method}
        self.process = subprocess.Popen(
            [sys.executable, script, "run", config, "--out", out, "--format", formats, f"--jobs={jobs}"],
            env=os.environ | settings | {"MARKS": str(self.marks), "SLOW_STEP": step},
            stderr=subprocess.PIPE,
            text=True,
            start_new_session=True,
            preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),  # a background job ignores it
        )
        wait_for(lambda: len(self.pids()) >= processes or self.process.poll() is not None)
        self.children = psutil.Process(self.process.pid).children(recursive=True)
        if jobs > 1:
            forks = [child for child in self.children if str(script) in child.cmdline()]
            assert len(forks) == (jobs if method == "fork" else 0)

    def pids(self):
        return {int(mark.stem) for mark in self.marks.iterdir()}

    def ctrl_c(self):
        """As a terminal does it: to every process of the run."""
        os.killpg(self.process.pid, signal.SIGINT)

    def ending(self):
        """The status and the message, once no process is left."""
        _, message = self.process.communicate(timeout=60)
        wait_for(lambda: not any(map(running, self.children)))
        return self.process.returncode, message


@pytest.fixture
def out(tmp_path):
    """A folder of earlier outputs, which must be all that it holds after the test."""
    folder = tmp_path / "out"
    folder.mkdir()
    for name, data in EARLIER.items():
        (folder / name).write_bytes(data)
    yield folder
    assert contents(folder) == EARLIER


@pytest.fixture(params=["spawn", "fork"] if sys.platform == "linux" else ["spawn"])
def start(request, survey, out):
    runs, inputs = [], contents(survey.parent)

    def start(step, jobs):
        runs.append(
            Run(survey, out, step, jobs, 1 if step in ("writing", "sending") else jobs, request.param)
        )
        return runs[-1]

    yield start
    for run in runs:
        run.process.kill()
        for child in filter(running, run.children):
            child.kill()
    assert contents(survey.parent) == inputs


@pytest.mark.parametrize(("step", "jobs"), [("starting", 2), ("reading", 1), ("reading", 2), ("writing", 1)])
def test_ctrl_c_ends_the_run_with_one_line(start, step, jobs):
    run = start(step, jobs)
    run.ctrl_c()
    begun = len(list(run.marks.iterdir()))
    assert run.ending() == INTERRUPTED
    assert len(list(run.marks.iterdir())) <= begun + jobs, "no queued image is worked through"


@pytest.mark.parametrize(("step", "jobs"), [("stuck", 2), ("writing", 1)])
def test_an_impatient_ctrl_c_cannot_break_off_the_tidying(start, step, jobs):
    run = start(step, jobs)
    for _ in range(3):
        run.ctrl_c()
        time.sleep(0.02)
    assert run.ending() == INTERRUPTED


@pytest.mark.parametrize(("step", "jobs"), [("reading", 2), ("writing", 1)])
def test_a_request_to_terminate_is_as_tidy(start, step, jobs):
    run = start(step, jobs)
    run.process.terminate()
    assert run.ending() == INTERRUPTED


@pytest.mark.parametrize("step", ["starting", "reading", "sending"])
def test_a_killed_worker_ends_the_run(start, step):
    run = start(step, 2)
    os.kill(max(run.pids()), signal.SIGKILL)
    status, message = run.ending()
    assert (status, message.count("\n")) == (2, 1)
    assert "A worker process died" in message


@pytest.mark.parametrize("step", ["starting", "reading"])
def test_workers_do_not_outlive_a_killed_parent(start, step):
    run = start(step, 2)
    assert run.pids() <= {child.pid for child in run.children}
    run.process.kill()
    assert run.ending()[0] == -signal.SIGKILL


@pytest.mark.parametrize("inside", ["", "new/folder"])
def test_an_unwritable_folder_is_found_before_any_image_is_read(tmp_path, survey, out, inside):
    # Root may write anywhere, unless it gives up that right.
    humbled = [program("setpriv"), "--bounding-set=-dac_override"] if os.geteuid() == 0 else []
    script = Path(__file__).with_name("slow_thermo.py")
    out.chmod(0o555)
    done = subprocess.run(
        [*humbled, sys.executable, script, "run", survey, "--out", out / inside],
        env=os.environ | {"MARKS": str(tmp_path), "SLOW_STEP": "reading"},
        capture_output=True,
        text=True,
    )
    out.chmod(0o755)
    assert done.returncode == 2
    assert f"{out / inside}: cannot be written (Permission denied)" in done.stderr
    assert list(tmp_path.iterdir()) == [out], "no mark"


def test_a_disk_that_fills_up_keeps_the_earlier_outputs(tmp_path, out):
    """On a real disk of 64 kB, which only the test's own process can see."""
    disk, after = tmp_path / "disk", tmp_path / "after"
    disk.mkdir()
    mounted = ["unshare", "--mount", "sh", "-c"], "mount -t tmpfs -o size=64k none disk"
    if not shutil.which("unshare") or subprocess.run([*mounted[0], mounted[1]], cwd=tmp_path).returncode:
        pytest.skip("needs the right to mount a small disk; test_writing.py imitates one")
    config = write(tmp_path, *(wall(f"Bay {n}", surface_temperature=50) for n in range(40)))
    script = f'{mounted[1]} && cp out/* disk && "$@"; status=$?; cp -r disk after; exit $status'
    command = [*mounted[0], script, "sh", *THERMO, "run", config, "--out", disk, "--format", "json,csv"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert (done.returncode, done.stderr.count("\n")) == (2, 1)
    assert "results.json: cannot be written (No space left on device). The disk is full." in done.stderr
    assert contents(after) == EARLIER


@pytest.mark.parametrize("victim", ["run", "typesetter"])
def test_the_pdfs_typesetter_is_stopped_with_the_run_and_missed_if_killed(start, victim):
    run = start("typesetting", 1)
    if victim == "run":
        run.ctrl_c()
        assert run.ending() == INTERRUPTED
    else:
        os.kill(max(run.pids()), signal.SIGKILL)
        status, message = run.ending()
        assert (status, "The PDF could not be typeset" in message) == (2, True)
