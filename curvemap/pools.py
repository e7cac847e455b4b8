"""Worker processes that can be stopped at once, and that do not outlive their parent."""

import os
import signal
import tempfile
import threading
from collections.abc import Callable
from concurrent.futures import Executor, Future
from typing import TYPE_CHECKING, Any, TypeVar

if TYPE_CHECKING:
    from multiprocessing.process import BaseProcess

Result = TypeVar("Result")


class Pool(Executor):
    """The workers keep their temporary files in `scratch`, which the parent can then remove."""

    def __init__(self, count: int, scratch: str | None = None) -> None:
        from concurrent.futures import ProcessPoolExecutor
        from multiprocessing import get_context

        self._processes: list[BaseProcess] = []
        context: Any = _RecordingContext(get_context(), self._processes)
        self._executor = ProcessPoolExecutor(count, context, _start_worker, (scratch,))

    def submit(self, fn: Callable[..., Result], /, *args: Any, **kwargs: Any) -> Future[Result]:
        return self._executor.submit(fn, *args, **kwargs)

    def shutdown(self, wait: bool = True, *, cancel_futures: bool = False) -> None:
        self._executor.shutdown(wait, cancel_futures=cancel_futures)

    def kill(self) -> None:
        for process in self._processes:
            if process.is_alive():
                process.kill()


class _RecordingContext:
    """A multiprocessing context that lists the processes that it makes.

    Before Python 3.14, a pool has no way of its own to stop the tasks that are running.
    """

    def __init__(self, context: Any, processes: list["BaseProcess"]) -> None:
        self._context, self._processes = context, processes

    def __getattr__(self, name: str) -> Any:
        return getattr(self._context, name)

    def Process(self, *arguments: Any, **options: Any) -> "BaseProcess":
        self._processes.append(self._context.Process(*arguments, **options))
        return self._processes[-1]


def _start_worker(scratch: str | None) -> None:
    # Ctrl-C reaches the workers too. They leave it to the parent, which stops them.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    if scratch is not None:
        tempfile.tempdir = scratch
    threading.Thread(target=_end_with_parent, daemon=True).start()


def _end_with_parent() -> None:
    """A parent that is killed stops no one, and its workers would wait for tasks for ever."""
    from multiprocessing import parent_process

    if (parent := parent_process()) is not None:
        parent.join()
        os._exit(1)
