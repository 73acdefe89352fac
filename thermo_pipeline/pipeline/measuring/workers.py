"""A pool of processes that use one thread each, leave Ctrl-C to their parent, and never outlive it."""

import multiprocessing
import os
import signal
import sys
import threading
import time
from collections import deque
from collections.abc import Callable, Generator, Iterator, Sequence
from concurrent.futures import BrokenExecutor, ProcessPoolExecutor, wait
from contextlib import contextmanager
from ctypes import c_bool
from multiprocessing import connection
from typing import TypeVar

from thermo_pipeline.interrupts import interrupts_held
from thermo_pipeline.processes import THREAD_VARIABLES, collect_garbage_rarely, start_method

_Task = TypeVar("_Task")
_Report = TypeVar("_Report")

_MOST_ON_WINDOWS = 61
_PATIENCE_S = 1.0
_stopping = c_bool(False)
"""In a worker: shared with the parent, which sets it when it wants no more reports."""


def usable_cores() -> int:
    """The cores on which this process may run."""
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def map_in_workers(
    function: Callable[[_Task], _Report], tasks: Sequence[_Task], workers: int, batch: int
) -> Generator[_Report, None, None]:
    """As `map`, with `batch` tasks in a message. Closing it stops each worker after the task in hand."""
    if sys.platform == "win32":
        workers = min(workers, _MOST_ON_WINDOWS)
    context = multiprocessing.get_context(start_method())
    stopping = context.RawValue(c_bool, False)
    pool = ProcessPoolExecutor(workers, context, _start, (stopping,))
    try:
        # Not `pool.map`: in Python 3.11 its cancelling can hang a pool that has just lost a worker.
        with interrupts_held(), _inheritance():
            futures = deque(
                pool.submit(_work, function, tasks[first : first + batch])
                for first in range(0, len(tasks), batch)
            )
        while futures:
            # The pool misses the death of a worker that was halfway through sending its reports.
            while not wait([futures[0]], _PATIENCE_S).done:
                if connection.wait([process.sentinel for process in pool._processes.values()], 0):
                    raise BrokenExecutor
            yield from futures.popleft().result()
    finally:
        with interrupts_held():
            stopping.value = True
            pool._result_queue._writer.close()  # type: ignore[attr-defined]  # or it would await the other half
            pool.shutdown(cancel_futures=True)


@contextmanager
def _inheritance() -> Iterator[None]:
    """What a worker needs from its first instant, as it imports NumPy before it comes to `_start`."""
    earlier = {name: os.environ[name] for name in THREAD_VARIABLES if name in os.environ}
    os.environ.update(dict.fromkeys(THREAD_VARIABLES, "1"))
    if sys.platform != "win32":
        blocked = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])
    try:
        yield
    finally:
        for name in THREAD_VARIABLES:
            os.environ.pop(name, None)
        os.environ.update(earlier)
        if sys.platform != "win32":
            signal.pthread_sigmask(signal.SIG_SETMASK, blocked)


def _start(stopping: c_bool) -> None:
    global _stopping
    _stopping = stopping
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, signal.SIG_DFL)  # a fork has its parent's handler
    collect_garbage_rarely()
    threading.Thread(target=_end_with_parent, daemon=True).start()


def _end_with_parent() -> None:
    """End this worker if its parent is gone, or has asked it to stop and it is stuck."""
    parent = multiprocessing.parent_process()
    assert parent is not None
    while parent.is_alive() and not _stopping.value:
        parent.join(_PATIENCE_S)
    if _stopping.value:
        time.sleep(_PATIENCE_S)
    os._exit(1)


def _work(function: Callable[[_Task], _Report], tasks: Sequence[_Task]) -> list[_Report]:
    return [function(task) for task in tasks if not _stopping.value]
