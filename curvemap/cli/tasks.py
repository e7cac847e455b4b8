"""Converts each of many files on its own: here, on worker processes or on a cluster.

A worker gives back the bytes of its result, and so never writes to the user's folder. A cluster is
sent each file's bytes too, as it may have no disk in common with this machine.
"""

import tempfile
from collections import deque
from collections.abc import Callable, Generator, Iterator
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, Executor, Future, wait
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

from ..adapters.readers.reading import Reading
from ..adapters.readers.sidecars import OF_CSV, OF_SHAPEFILE, inner_name, read_sidecars
from ..adapters.sqlite_files import JOURNALS, companions
from ..errors import CurvemapError, ReadError
from ..jobs import job
from ..pools import Pool
from .conversion import Conversion, advice, size_advice
from .options import Destination
from .sources import read_drawing

_POLL_SECONDS = 0.2
_CLUSTER_BACKLOG = 64  # files that are sent ahead, and so held in memory


class Task(NamedTuple):
    source: str
    conversion: Conversion
    destination: Destination  # whose path is this file's own
    timeout: float | None
    files: dict[str, bytes] | None = None  # the source and its sidecars, for a cluster


class Outcome(NamedTuple):
    failure: str | None = None
    warnings: tuple[str, ...] = ()
    lines: tuple[str, ...] = ()
    content: bytes = b""


Finished = tuple[Task, Outcome]
Tick = Callable[[], None]


def outcomes(
    tasks: list[Task], workers: int | None, cluster: Executor | None, tick: Tick
) -> Generator[Finished, None, None]:
    """As they are finished. `tick` is called while waiting. Closing this stops the workers."""
    if cluster is not None:
        yield from _shared_out(deque(tasks), cluster, _CLUSTER_BACKLOG, tick, sends_files=True)
    elif workers is not None and workers > 1:
        yield from _on_processes(deque(tasks), min(workers, len(tasks)), tick)
    else:
        for task in tasks:
            tick()
            yield task, _convert(task)


def _on_processes(waiting: deque[Task], count: int, tick: Tick) -> Iterator[Finished]:
    """A process that dies takes its pool along, so the files then under way are retried alone."""
    while waiting:
        suspects: list[Task] = []
        with _pool(count) as pool:
            yield from _shared_out(waiting, pool, count, tick, lost=suspects)
        for task in suspects:
            with _pool(1) as pool:
                yield from _shared_out(deque([task]), pool, 1, tick)


@contextmanager
def _pool(count: int) -> Iterator[Pool]:
    with tempfile.TemporaryDirectory(prefix="curvemap-") as scratch, Pool(count, scratch) as pool:
        try:
            yield pool
        except BaseException:
            pool.kill()
            raise


def _shared_out(
    waiting: deque[Task],
    executor: Executor,
    most: int,
    tick: Tick,
    *,
    sends_files: bool = False,
    lost: list[Task] | None = None,
) -> Iterator[Finished]:
    """With `lost`, it ends when the executor breaks, and lists there the tasks that it had."""
    running: dict[Future[Outcome], Task] = {}
    is_broken = False
    try:
        while running or (waiting and not is_broken):
            while waiting and not is_broken and len(running) < most:
                task = waiting.popleft()
                running[_submitted(executor, task, sends_files)] = task
            tick()
            for future in wait(running, _POLL_SECONDS, FIRST_COMPLETED).done:
                task = running.pop(future)
                try:
                    outcome = future.result()
                except Exception as error:
                    if lost is not None and isinstance(error, BrokenExecutor):
                        is_broken = True
                        lost.append(task)
                        continue
                    outcome = Outcome(f"its worker died or failed ({_described(error)})")
                yield task, outcome
    finally:
        for future in running:
            future.cancel()


def _submitted(executor: Executor, task: Task, sends_files: bool) -> Future[Outcome]:
    """A failure to send it is in the future too."""
    future = Future[Outcome]()
    try:
        sent = task._replace(files=_files_of(Path(task.source))) if sends_files else task
    except (OSError, ReadError) as error:
        future.set_result(Outcome(getattr(error, "strerror", None) or str(error)))
        return future
    try:
        return executor.submit(_convert, sent)
    except (RuntimeError, OSError) as error:
        future.set_exception(error)
        return future


def _files_of(source: Path) -> dict[str, bytes]:
    """The source, and then all that its reader may look for beside it."""
    files = {source.name: source.read_bytes()}
    sidecars = read_sidecars(Reading(str(source), path=source), {*OF_SHAPEFILE, *OF_CSV})
    files |= {inner_name(source).stem + suffix: content for suffix, content in sidecars.items()}
    for suffix in JOURNALS:
        for journal in companions(source.resolve(), (suffix,)):
            files[source.name + suffix] = journal.read_bytes()
    return files


def _convert(task: Task) -> Outcome:
    try:
        with job(timeout=task.timeout), _source_path(task) as path:
            drawing = read_drawing(path, task.conversion.request, task.source)
            result, warnings, lines = task.conversion.run([(task.source, drawing)])
            content, written = task.destination.rendered(result)
            written += *size_advice(result, task.destination), *advice(result)
            return Outcome(None, tuple(warnings), (*lines, *written), content)
    except CurvemapError as error:
        return Outcome(str(error))
    except Exception as error:  # a fault of our own, or no memory, must not stop the others either
        return Outcome(_described(error))


@contextmanager
def _source_path(task: Task) -> Iterator[str]:
    if task.files is None:
        yield task.source
        return
    with tempfile.TemporaryDirectory(prefix="curvemap-") as folder:
        for name, content in task.files.items():
            Path(folder, name).write_bytes(content)
        yield str(Path(folder, next(iter(task.files))))


def _described(error: Exception) -> str:
    return f"{type(error).__name__}: {error}".splitlines()[0]
