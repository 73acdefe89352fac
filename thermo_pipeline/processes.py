"""How this process is set up for many small arrays, and how it starts its workers."""

import atexit
import gc
import os
import sys
from contextlib import suppress
from pathlib import Path

THREAD_VARIABLES = (
    "OPENBLAS_NUM_THREADS",
    "MKL_NUM_THREADS",
    "OMP_NUM_THREADS",
    "VECLIB_MAXIMUM_THREADS",
    "OPENCV_FOR_THREADS_NUM",
)
"""The libraries read these once, when they are loaded."""
_START_METHOD = "THERMO_START_METHOD"


def tune_command() -> None:
    """Set up the command's own process. A program that calls the library keeps its settings."""
    # The arrays are small, and the images are already shared between processes.
    threads = {os.environ.setdefault(name, "1") for name in THREAD_VARIABLES}
    if threads == {"1"} and "numpy" not in sys.modules:
        os.environ.setdefault(_START_METHOD, "fork")
    os.environ.setdefault("PYDANTIC_DISABLE_PLUGINS", "true")  # or it looks through every installed package
    collect_garbage_rarely()


def collect_garbage_rarely() -> None:
    """Nearly every object lives to the end, so looking for garbage often, or on the way out, is wasted time."""
    gc.set_threshold(50_000)
    atexit.register(gc.freeze)


def start_method() -> str:
    """How to start a worker. A fork need not load the libraries, but is safe only on Linux with one thread."""
    if os.environ.get(_START_METHOD) == "fork" and sys.platform == "linux":
        with suppress(OSError):
            if len(list(Path("/proc/self/task").iterdir())) == 1:
                return "fork"
    return "spawn"
