"""How the work of one call is run: its time limit, its progress and its workers.

The current job is a context variable, so each thread has its own, and no layer has to pass it on.
"""

import io
import math
import pickle
import reprlib
import time
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, Executor, Future, wait
from contextlib import AbstractContextManager, contextmanager, nullcontext
from contextvars import ContextVar
from dataclasses import dataclass
from numbers import Integral, Real
from typing import Any, TypeVar

from flint import fmpz_poly

from .errors import CurvemapError, TimeLimitError, WorkerError, WrongTypeError
from .pools import Pool

Progress = Callable[[str, int, int], object]
Task = TypeVar("Task")
Result = TypeVar("Result")

_POLL_SECONDS = 0.05
_MOST_THREADS = 256
_NO_JOB = nullcontext()


@dataclass
class _Job:
    workers: int = 1
    executor: Executor | None = None
    progress: Progress | None = None
    timeout: float = math.inf
    deadline: float = math.inf
    pool: Pool | None = None  # started when it is first needed


_CURRENT: ContextVar[_Job | None] = ContextVar("job", default=None)


def job(
    workers: int | None = None,
    executor: Executor | None = None,
    progress: Progress | None = None,
    timeout: float | None = None,
) -> AbstractContextManager[None]:
    """With no options, the enclosing job goes on. No worker outlives the block."""
    if workers is None and executor is None and progress is None and timeout is None:
        return _NO_JOB
    return _own_job(workers, executor, progress, timeout)


@contextmanager
def _own_job(
    workers: int | None, executor: Executor | None, progress: Progress | None, timeout: float | None
) -> Iterator[None]:
    _check_options(workers, executor, progress, timeout)
    seconds = math.inf if timeout is None else float(timeout)
    current = _Job(int(workers or 1), executor, progress, seconds, time.monotonic() + seconds)
    token = _CURRENT.set(current)
    try:
        yield
    except BaseException:
        if current.pool is not None:
            current.pool.kill()
        raise
    finally:
        _CURRENT.reset(token)
        if current.pool is not None:
            current.pool.shutdown(cancel_futures=True)


def _check_options(workers: object, executor: object, progress: object, timeout: Any) -> None:
    if workers is not None and not (isinstance(workers, Integral) and int(workers) >= 1):
        raise CurvemapError(
            f"workers must be a whole number of 1 or more, not {reprlib.repr(workers)}"
        )
    if workers is not None and executor is not None:
        raise CurvemapError("give workers or an executor, not both")
    if executor is not None and not hasattr(executor, "submit"):
        raise WrongTypeError(
            f"the executor must be a concurrent.futures one, not {reprlib.repr(executor)}"
        )
    if progress is not None and not callable(progress):
        raise WrongTypeError(f"progress must be a function, not {reprlib.repr(progress)}")
    if timeout is not None and not (isinstance(timeout, Real) and float(timeout) > 0):
        raise CurvemapError(
            f"the timeout must be a positive number of seconds, not {reprlib.repr(timeout)}"
        )


def checkpoint() -> None:
    """Ends the job if its time is up. Every long loop comes past one."""
    current = _CURRENT.get()
    if current is not None and time.monotonic() > current.deadline:
        raise TimeLimitError(f"the job did not finish within its timeout of {current.timeout:g} s")


def seconds_left() -> float:
    current = _CURRENT.get()
    return math.inf if current is None else current.deadline - time.monotonic()


def report(stage: str, done: int, total: int) -> None:
    checkpoint()
    current = _CURRENT.get()
    if current is not None and current.progress is not None and total:
        current.progress(stage, done, total)


def counting(stage: str, items: Sequence[Task]) -> Iterator[Task]:
    for done, item in enumerate(items):
        report(stage, done, len(items))
        yield item
    report(stage, len(items), len(items))


def thread_count() -> int:
    """How many threads the kernel may use."""
    current = _CURRENT.get()
    return 1 if current is None else min(current.workers, _MOST_THREADS)


def is_parallel() -> bool:
    current = _CURRENT.get()
    return current is not None and (current.workers > 1 or current.executor is not None)


def share_out(
    stage: str, function: Callable[[Task], Result], tasks: Sequence[Task]
) -> list[Result]:
    """The results in order: from the workers if there are any, and then as copies."""
    current = _CURRENT.get()
    if current is None or not is_parallel() or len(tasks) < 2:
        return [function(task) for task in counting(stage, tasks)]
    futures: list[Future[bytes]] = []
    try:
        executor = current.executor or _pool(current)
        seconds = seconds_left()
        futures += [executor.submit(_work, _packed((function, task)), seconds) for task in tasks]
        pending = set(futures)
        while pending:
            report(stage, len(tasks) - len(pending), len(tasks))
            done, pending = wait(pending, _POLL_SECONDS, FIRST_COMPLETED)
            for future in done:
                _result(future)
        report(stage, len(tasks), len(tasks))
        return [pickle.loads(_result(future)) for future in futures]
    except RuntimeError as error:
        if len(futures) == len(tasks):
            raise
        raise WorkerError(f"the workers take no more tasks: {error}") from error
    finally:
        for future in futures:
            future.cancel()


def _result(future: Future[bytes]) -> bytes:
    try:
        return future.result()
    except Exception as error:
        checkpoint()
        cause = f"{type(error).__name__}: {error}".splitlines()[0]
        raise WorkerError(f"a worker died or failed, so there is no result ({cause})") from error


def _pool(current: _Job) -> Executor:
    if current.pool is None:
        current.pool = Pool(current.workers)
    return current.pool


def _work(payload: bytes, seconds: float) -> bytes:
    token = _CURRENT.set(_Job(timeout=seconds, deadline=time.monotonic() + seconds))
    try:
        function, task = pickle.loads(payload)
        return _packed(function(task))
    finally:
        _CURRENT.reset(token)


class _Pickler(pickle.Pickler):
    def reducer_override(self, value: Any) -> Any:
        if type(value) is fmpz_poly:
            return _polynomial, ([int(c) for c in value.coeffs()],)
        return NotImplemented


def _polynomial(coefficients: list[int]) -> fmpz_poly:
    return fmpz_poly(coefficients)


def _packed(value: object) -> bytes:
    buffer = io.BytesIO()
    _Pickler(buffer).dump(value)
    return buffer.getvalue()
