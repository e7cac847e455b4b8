"""Turns signals into exceptions, so that workers are stopped and scratch folders removed.

Python runs a handler only between its own steps, and one step of FLINT can take minutes. So the
handlers are in place only while there is something to clear up; otherwise a signal ends the
process at once.
"""

import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager

from ..jobs import checkpoint, seconds_left

_ENDINGS = [getattr(signal, name) for name in ("SIGTERM", "SIGHUP") if hasattr(signal, name)]
_LONGEST_ALARM = 1e8  # seconds; some systems refuse more
_GRACE = 1e-3  # so that the job's own clock has run out too
_SNOOZE = 0.05


class Terminated(BaseException):
    def __init__(self, number: int) -> None:
        self.status = 128 + number


class _Alarm(BaseException):
    """Not an Exception, which a library might take for a fault of the file."""


def _is_main_thread() -> bool:
    return threading.current_thread() is threading.main_thread()


@contextmanager
def stopping_cleanly() -> Iterator[None]:
    """SIGTERM and SIGHUP raise `Terminated`, unless they are ignored or handled already."""
    numbers = [n for n in _ENDINGS if _is_main_thread() and signal.getsignal(n) == signal.SIG_DFL]

    def stop(number: int, _: object) -> None:
        for other in numbers:
            signal.signal(other, signal.SIG_IGN)  # a second one must not cut the clearing up short
        raise Terminated(number)

    try:
        for number in numbers:
            signal.signal(number, stop)
        yield
    finally:
        for number in numbers:
            signal.signal(number, signal.SIG_DFL)


@contextmanager
def interrupted_at_timeout() -> Iterator[None]:
    """For work with no checkpoints of its own: libraries' parsers, and waiting on a pipe."""
    seconds = max(seconds_left(), 0) + _GRACE
    if seconds > _LONGEST_ALARM or not (hasattr(signal, "setitimer") and _is_main_thread()):
        yield
        return

    def ring(*_: object) -> None:
        raise _Alarm

    def ring_again(lost: "sys.UnraisableHookArgs") -> None:
        """Python drops an exception that is raised in a finalizer or in the collector's hooks."""
        if lost.exc_type is _Alarm:
            signal.setitimer(signal.ITIMER_REAL, _SNOOZE)
        else:
            hook(lost)

    hook, sys.unraisablehook = sys.unraisablehook, ring_again
    handler = signal.signal(signal.SIGALRM, ring)
    timer = signal.getitimer(signal.ITIMER_REAL)
    try:
        try:
            signal.setitimer(signal.ITIMER_REAL, seconds)
            yield
        finally:
            signal.setitimer(signal.ITIMER_REAL, 0)
    except _Alarm:
        checkpoint()
        raise
    finally:
        sys.unraisablehook = hook
        signal.signal(signal.SIGALRM, handler)
        signal.setitimer(signal.ITIMER_REAL, *timer)
