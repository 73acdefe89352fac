"""Running the images' tasks: here, in a pool of processes, or on the caller's executor."""

from collections.abc import Callable, Generator, Sequence
from concurrent.futures import BrokenExecutor, Executor
from contextlib import closing

from thermo_pipeline.errors import ThermoError
from thermo_pipeline.pipeline.measuring.summaries import ImageReport, measure_image
from thermo_pipeline.pipeline.measuring.workers import map_in_workers, usable_cores
from thermo_pipeline.pipeline.setup.image_tasks import ImageTask

Progress = Callable[[int, int], None]
"""Called with the number of images done, and the number in all."""

_IMAGES_PER_PROCESS = 20
"""With fewer, starting a process costs more than it saves."""
_IMAGES_PER_MESSAGE = 5


def run_tasks(
    tasks: Sequence[ImageTask], jobs: int | None, executor: Executor | None, progress: Progress | None
) -> Generator[ImageReport, None, None]:
    """The report of each task, in order, as they arrive. `jobs` None uses as many processes as help.

    Close it to stop the work.
    """
    try:
        with closing(_reports(tasks, jobs, executor)) as reports:
            for done, report in enumerate(reports, 1):
                if progress:
                    progress(done, len(tasks))
                yield report
    except BrokenExecutor as error:
        raise ThermoError(
            "A worker process died, perhaps for lack of memory. Nothing was written. Try again with --jobs 1. "
            'In a script, call `analyse` under `if __name__ == "__main__":`.'
        ) from error


def _reports(
    tasks: Sequence[ImageTask], jobs: int | None, executor: Executor | None
) -> Generator[ImageReport, None, None]:
    if jobs is None:
        jobs = min(usable_cores(), len(tasks) // _IMAGES_PER_PROCESS)
    if executor:
        batch = min(_IMAGES_PER_MESSAGE, 1 + len(tasks) // 100)
        yield from executor.map(measure_image, tasks, chunksize=batch)
    elif (workers := min(jobs, len(tasks))) > 1:
        batch = min(_IMAGES_PER_MESSAGE, 1 + len(tasks) // (4 * workers))
        yield from map_in_workers(measure_image, tasks, workers, batch)
    else:
        yield from map(measure_image, tasks)
