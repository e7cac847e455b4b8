"""A curve as the steps that draw it, in doubles, in its own order and direction.

Nothing is approximated here but by rounding. Steps that meet exactly have the same doubles there.
"""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from ....curves.base import Curve
from ....curves.chains import Chain, Polyline
from ....curves.path import Path, rows_by_subpath
from ....curves.plain import scaled
from ....curves.protocol import expression_of, has_control_points, rows_of, spans_of
from ....curves.rows import BEZIER, FOREIGN, LINE, POLYLINE, RATIONAL, Row
from ....curves.spans.base import Span
from ....curves.turns import Turn, doubles
from ....jobs import checkpoint
from ....topology.pieces.registry import piece_of
from ..conics import XY, Net
from ..fitting.guides import trimmed
from .trails import Trail, trails


class Sides(NamedTuple):
    """Straight steps through some points. One point alone is a dot."""

    points: list[XY]

    @property
    def start(self) -> XY:
        return self.points[0]

    @property
    def end(self) -> XY:
        return self.points[-1]


class Beziers(NamedTuple):
    """Spans of one link, end to end. `whole` is the link if it has control points and no more."""

    nets: list[Net]
    whole: Curve | None = None

    @property
    def start(self) -> XY:
        return self.nets[0].points[0]

    @property
    def end(self) -> XY:
        return self.nets[-1].points[-1]


class Endless(NamedTuple):
    """A line through two points, or a ray from the first."""

    start: XY
    end: XY
    direction: XY
    is_ray: bool


Step = Sides | Turn | Beziers | Trail | Endless


class Trace(NamedTuple):
    """Steps that join end to end. If it is closed, the last ends where the first starts."""

    steps: list[Step]
    closed: bool


def traces(curve: Curve) -> list[Trace]:
    """Raises ExportError for a curve that is unbounded and not straight."""
    checkpoint()
    if isinstance(curve, Polyline):
        return [Trace(list(map(_step, rows_of(curve))), curve.closed)]
    if isinstance(curve, Path):
        return [_trace(list(map(_step, rows))) for rows in rows_by_subpath(curve) if rows]
    if isinstance(curve, Chain):
        return _joined(map(traces, curve.parts))
    steps = _steps_of_link(curve) if expression_of(curve) is None else _steps_of_formula(curve)
    return _joined([_trace([step])] for step in steps)


def _trace(steps: list[Step]) -> Trace:
    return Trace(steps, steps[0].start == steps[-1].end and not isinstance(steps[0], Endless))


def _joined(parts: Iterable[list[Trace]]) -> list[Trace]:
    """A part goes on from an open trace that ends at its start, unless it is a ring itself."""
    joined: list[Trace] = []
    for part in parts:
        if joined and part and _goes_on(joined[-1], part[0]):
            steps = joined[-1].steps
            steps += part[0].steps
            joined[-1:] = _trace(steps), *part[1:]
        else:
            joined += part
    return joined


def _goes_on(before: Trace, after: Trace) -> bool:
    last, first = before.steps[-1], after.steps[0]
    if before.closed or last.end != first.start or Endless in (type(last), type(first)):
        return False
    if not after.closed:
        return True
    # A Bézier that loops, or a side of no length, is only a step of what it interrupts.
    is_speck = isinstance(first, Sides) and len(set(first.points)) == 1
    return len(after.steps) == 1 and (is_speck or isinstance(first, Beziers))


def _steps_of_link(link: Curve) -> Iterator[Step]:
    rows = rows_of(link)
    if len(rows) == 1 and rows[0][0] != FOREIGN and not has_control_points(link):
        yield _step(rows[0])
        return
    spans = spans_of(link) if any(row[0] == FOREIGN for row in rows) else []
    steps: list[Step] = []
    others = []
    for number, row in enumerate(rows):
        checkpoint()
        if row[0] != FOREIGN:
            steps.append(_step(row))
        elif nets := _nets_of(spans[number]):
            steps.append(Beziers(nets))
        else:
            others.append(number)
    yield from _as_spline(steps, link) if has_control_points(link) and not others else steps
    if others:
        curved, loners = trails(link, others)
        yield from curved
        yield from _steps_of_drawn(loners)


def _steps_of_formula(curve: Curve) -> Iterator[Step]:
    """An equation's segments and arcs come in no order, so its bounded spans are walked."""
    rows = rows_of(curve)
    yield from (_endless(row) for row in rows if row[0] == LINE)
    walks, loners = trails(curve, [number for number, row in enumerate(rows) if row[0] != LINE])
    for walk in walks:
        if isinstance(walk, Turn):
            yield walk
            continue
        for course in walk.courses():
            yield from _steps_of_drawn(course.links()) or [course]
    yield from _steps_of_drawn(loners)


def _steps_of_drawn(links: Sequence[Curve]) -> list[Step]:
    return [_step(row) for link in links for row in rows_of(link)]


def _nets_of(span: Span) -> list[Net] | None:
    """If it has a rational parameter with a finite range and no pole."""
    path = piece_of(span).parametric_span
    if path is None or path.low is None or path.high is None:
        return None
    return trimmed(path, path.low, path.high)


def _as_spline(steps: list[Step], link: Curve) -> list[Step]:
    """One step for each part of it that is unbroken. Its straight spans are Béziers too."""
    nets = []
    for step in steps:
        nets += step.nets if isinstance(step, Beziers) else [Net([step.start, step.end], None)]
    if len(nets) == 1 and isinstance(steps[0], Sides) and steps[0].start == steps[0].end:
        return steps
    runs = [[nets[0]]]
    for net in nets[1:]:
        if net.points[0] != runs[-1][-1].points[-1]:
            runs.append([])
        runs[-1].append(net)
    return [Beziers(run, link if len(runs) == 1 else None) for run in runs]


def _step(row: Row) -> Step:
    kind = row[0]
    if kind == POLYLINE:
        _, closed, numbers = row
        is_array = not isinstance(numbers, tuple | list)
        points = _points(numbers.ravel().tolist() if is_array else doubles(numbers))
        return Sides(points + points[:1] if closed and len(points) > 1 else points)
    if kind == BEZIER:
        return Beziers([Net(_points(doubles(row[1:])), None)])
    if kind == RATIONAL:
        return Beziers([_rational_net(row)])
    return _endless(row) if kind == LINE else Turn(row)


def _points(numbers: Sequence[float]) -> list[XY]:
    return list(zip(numbers[::2], numbers[1::2]))


def _rational_net(row: Row) -> Net:
    points = list(zip(doubles(row[1::3]), doubles(row[2::3])))
    tops, _ = scaled(row[3::3])
    weights = doubles([(top, tops[0]) for top in tops])
    return Net(points, None if len(set(weights)) == 1 else weights)


def _endless(row: Row) -> Endless:
    *ends, runs_back, runs_on = row[1:]
    if not runs_on:
        ends = ends[2:] + ends[:2]
    (x, y, x_end, y_end), _ = scaled(ends)
    size = max(abs(x_end - x), abs(y_end - y))
    start, end = _points(doubles(ends))
    return Endless(start, end, ((x_end - x) / size, (y_end - y) / size), runs_back != runs_on)
