"""An executor for `analyse` that measures an image again only when something about it has changed."""

import hashlib
import threading
from collections import OrderedDict, deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from typing import Any

from thermo_pipeline.editor.pictures import stamp
from thermo_pipeline.pipeline.measuring.workers import usable_cores
from thermo_pipeline.pipeline.setup.image_tasks import Task

_REMEMBERED_TASKS = 4500
_MOST_THREADS = 4


class Remembering(Executor):
    """Works on a few threads, and never far ahead, so that a request that is dropped costs little."""

    def __init__(self) -> None:
        self._futures: OrderedDict[str, Future[Any]] = OrderedDict()
        self._lock = threading.Lock()
        self._threads = min(usable_cores(), _MOST_THREADS)
        # One more than a request takes, so that a slow task that was dropped does not hold up the next edit.
        self._pool = ThreadPoolExecutor(self._threads + 1)

    def map(self, fn: Callable[..., Any], *iterables: Iterable[Any], **_: Any) -> Iterator[Any]:
        """As `map`, for the tasks of `analyse`."""
        started: deque[Future[Any]] = deque()
        for task in iterables[0]:
            started.append(self._future(fn, task))
            while started and (
                started[0].done() or sum(not each.done() for each in started) >= self._threads
            ):
                yield started.popleft().result()
        yield from (future.result() for future in started)

    def _future(self, measure: Callable[..., Any], task: Task) -> Future[Any]:
        views = [drawn.view for each in task.frames for job in each.jobs.values() for drawn in job.drawn]
        if any(outline.annotation for view in views for outline in (view, *view.exclude)):
            return self._pool.submit(measure, task)  # another program may be changing those shapes
        key = hashlib.sha256(
            repr((task, [stamp(each.file.path) for each in task.frames])).encode(errors="replace")
        ).hexdigest()
        with self._lock:
            known = self._futures.pop(key, None)
            failed = known is None or (known.done() and known.exception())
            self._futures[key] = future = known if known and not failed else self._pool.submit(measure, task)
            if len(self._futures) > _REMEMBERED_TASKS:
                self._futures.popitem(last=False)
        return future
