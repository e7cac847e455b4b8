"""Runs each measurement in a process of its own, so that times and peak memory are its alone."""

import multiprocessing
import os
import resource
import time
from concurrent.futures import ProcessPoolExecutor
from typing import Any, NamedTuple


class Measured(NamedTuple):
    value: Any
    megabytes: float


def timed(function, *arguments, **options):
    start = time.perf_counter()
    result = function(*arguments, **options)
    return time.perf_counter() - start, result


def alone(function, *arguments, cores=1):
    with ProcessPoolExecutor(1, multiprocessing.get_context("fork")) as pool:
        return pool.submit(_measure, function, arguments, cores).result()


def _measure(function, arguments, cores):
    os.sched_setaffinity(0, sorted(os.sched_getaffinity(0))[:cores])
    value = function(*arguments)
    return Measured(value, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024)


def show(name, figures, target, met):
    print(f"{name:32} {figures:66} {target:16} {'met' if met else 'MISSED'}", flush=True)
    return met
