"""The options for long jobs: workers, a cluster, a time limit and a progress bar."""

import sys
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from typing import Annotated, Any

import typer
from rich.console import Console
from rich.progress import Progress, TaskID

from ..adapters.extras import require
from ..errors import WorkerError
from ..jobs import job
from .signals import stopping_cleanly

Workers = Annotated[
    int | None, typer.Option(metavar="COUNT", help="Use this many processor cores.")
]
Scheduler = Annotated[
    str | None, typer.Option(metavar="ADDRESS", help="Work on the Dask cluster at this address.")
]
Timeout = Annotated[
    float | None, typer.Option(metavar="SECONDS", help="Give up with an error after this long.")
]

_QUIET_SECONDS = 0.5
_CONNECT_SECONDS = 10


@contextmanager
def running(workers: int | None, scheduler: str | None, timeout: float | None) -> Iterator[None]:
    with ExitStack() as stack:
        if scheduler is not None or (workers or 1) > 1:
            stack.enter_context(stopping_cleanly())
        executor = None if scheduler is None else stack.enter_context(cluster(scheduler, timeout))
        bar = Bar()
        stack.callback(bar.clear)
        stack.enter_context(
            job(workers, executor, bar.show if sys.stderr.isatty() else None, timeout)
        )
        yield


@contextmanager
def cluster(address: str, timeout: float | None) -> Iterator[Any]:
    distributed = require("distributed", "dask", "--scheduler")
    patience = min(_CONNECT_SECONDS, timeout or _CONNECT_SECONDS)
    try:
        client = distributed.Client(address, timeout=patience, set_as_default=False)
    except (OSError, ValueError) as error:
        raise WorkerError(f"cannot reach a Dask scheduler at {address}: {error}") from None
    with client:
        try:
            client.wait_for_workers(1, timeout=patience)
        except TimeoutError:
            raise WorkerError(f"the Dask cluster at {address} has no workers") from None
        yield client.get_executor(pure=False)


class Bar:
    """Shows only once a job has proved slow, and is gone when a stage ends."""

    def __init__(self) -> None:
        self._due = time.monotonic() + _QUIET_SECONDS
        # Redrawn by the job itself: a drawing thread would be unsafe when workers are forked.
        self._bar = Progress(console=Console(stderr=True), transient=True, auto_refresh=False)
        self._task: TaskID | None = None

    def show(self, stage: str, done: int, total: int, *, at_once: bool = False) -> None:
        if done == total:
            self.clear()
        elif at_once or time.monotonic() >= self._due:
            self._due = time.monotonic() + 0.1
            if self._task is None:
                self._bar.start()
                self._task = self._bar.add_task(stage)
            self._bar.update(
                self._task, description=stage, completed=done, total=total, refresh=True
            )

    def clear(self) -> None:
        if self._task is not None:
            self._bar.remove_task(self._task)
            self._bar.stop()
            self._task = None
