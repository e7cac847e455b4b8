"""curvemap arrange --each: files converted one by one, so that a bad one stops no other."""

import os
import sys
from contextlib import ExitStack, closing
from itertools import chain, count
from pathlib import Path

from ..adapters.writers.files import replacing
from ..errors import CurvemapError, ExportError
from ..jobs import job
from ..messages import counted
from .conversion import Conversion
from .options import Destination, printable
from .running import Bar, cluster
from .signals import stopping_cleanly
from .tasks import Outcome, Task, outcomes


def convert_each(
    sources: list[str],
    conversion: Conversion,
    destination: Destination,
    workers: int | None,
    scheduler: str | None,
    timeout: float | None,
) -> None:
    """The timeout is for each file. Raises at the end if any has failed."""
    sources = list(dict.fromkeys(sources))
    conversion = conversion._replace(request=conversion.request._replace(is_shared=True))
    bar = Bar()
    failed, doubted, done = list[str](), list[str](), 0

    def show_progress() -> None:
        if sys.stderr.isatty():
            bar.show("files", done, len(sources), at_once=True)

    with stopping_cleanly(), ExitStack() as stack:
        stack.callback(bar.clear)
        executor = None if scheduler is None else stack.enter_context(cluster(scheduler, timeout))
        with job(workers, executor, None, timeout):  # which checks the options
            targets = _targets(sources, destination)
        tasks = [Task(source, conversion, to, timeout) for source, to in zip(sources, targets)]
        inputs = set(filter(None, map(_identity, sources)))
        finished = stack.enter_context(closing(outcomes(tasks, workers, executor, show_progress)))
        for task, outcome in finished:
            outcome = _saved(task, outcome, inputs)
            done += 1
            bar.clear()
            _report(task, outcome)
            if outcome.failure or outcome.warnings:
                (failed if outcome.failure else doubted).append(task.source)
    doubts = f"; in doubt: {_in_order(doubted, sources)}" if doubted else ""
    share = f"{len(sources) - len(failed)} of {counted(len(sources), 'file')}"
    destination.say(f"{'converted' if destination.path else 'read'} {share}{doubts}")
    if failed:
        raise CurvemapError(f"{counted(len(failed), 'file')} failed: {_in_order(failed, sources)}")


def _in_order(chosen: list[str], sources: list[str]) -> str:
    return ", ".join(filter(set(chosen).__contains__, sources))


def _targets(sources: list[str], destination: Destination) -> list[Destination]:
    """Each is named for its source, with a number if that name is taken."""
    if "-" in (*sources, destination.path):
        raise CurvemapError("--each reads files and writes to a folder, so it cannot take -")
    if destination.path is None:
        return [destination] * len(sources)
    try:
        os.makedirs(destination.path, exist_ok=True)
    except OSError as error:
        cause = "it is a file" if isinstance(error, FileExistsError) else error.strerror
        raise ExportError(f"cannot make the folder {destination.path}: {cause}") from None
    stems = [Path(source.removesuffix(".gz")).stem for source in sources]
    plain, taken, targets = {stem.casefold() for stem in stems}, set[str](), []
    for stem in stems:
        numbered = (f"{stem}-{number}" for number in count(2))
        choices = chain([stem], (name for name in numbered if name.casefold() not in plain))
        name = next(choice for choice in choices if choice.casefold() not in taken)
        taken.add(name.casefold())
        path = os.path.join(destination.path, f"{name}.{destination.format}")
        targets.append(destination._replace(path=path))
    return targets


def _identity(path: str) -> tuple[int, int] | None:
    try:
        status = os.stat(path)
    except (OSError, ValueError):
        return None
    return status.st_dev, status.st_ino


def _saved(task: Task, outcome: Outcome, inputs: set[tuple[int, int]]) -> Outcome:
    path = task.destination.path
    if outcome.failure or path is None:
        return outcome
    if _identity(path) in inputs:
        return Outcome(f"its result would replace the input {path}: choose another folder")
    try:
        with replacing(path) as draft:
            draft.write_bytes(outcome.content)
    except CurvemapError as error:
        return Outcome(str(error))
    return outcome


def _report(task: Task, outcome: Outcome) -> None:
    if outcome.failure:
        cause = outcome.failure.removeprefix(task.source).lstrip(":, ")
        print(printable(f"failed {task.source}: {cause}"), file=sys.stderr, flush=True)
    for line in (*(f"{task.source}: {warning}" for warning in outcome.warnings), *outcome.lines):
        task.destination.say(line)
    sys.stdout.flush()
