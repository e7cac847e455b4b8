"""A path's subpaths, kept as the calls that a pen would get, and the rows that those draw.

A call is a verb and its operands, as fontTools records them. A point is a pair of plain numbers.

========= ====================================================================================
MOVE      The start. It comes first, unless the subpath is one QUADRATIC that ends in None.
LINE      The end.
QUADRATIC Off-curve points, and the end. Halfway between two of them is an implied point. With
          None for an end, they form a loop that starts between the last and the first.
CUBIC     Off-curve points, and the end. More than two make a uniform cubic B-spline.
ARC       An `Arc` or an arc of an `Ellipse`, and its end. No pen has this call.
CLOSE     Nothing. It draws a line to the start, unless the subpath is there.
END       Nothing. The subpath stays open. The last call is this or CLOSE.
========= ====================================================================================
"""

from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from typing import Any

from .affine import Affine
from .base import Curve
from .path_tracer import Position, Tracer
from .plain import Numbers, Plain, are_equal, flattened, quotient, scaled
from .rows import BEZIER, POLYLINE, Row
from .splines import Bezier
from .straight import Segment

MOVE, LINE, QUADRATIC, CUBIC = "moveTo", "lineTo", "qCurveTo", "curveTo"
ARC, CLOSE, END = "arcTo", "closePath", "endPath"

Call = tuple[str, tuple[Any, ...]]
Subpath = tuple[Call, ...]

CLOSING: Call = CLOSE, ()
ENDING: Call = END, ()

# Under this, a multiple of 1/32 has at most 15 digits, so it is its own shortest decimal.
_SHORT = 10**9
_NATIVE = int, float


def halfway(first: Any, second: Any) -> Plain:
    """The exact mean of two plain numbers."""
    if (
        type(first) in _NATIVE
        and type(second) in _NATIVE
        and -_SHORT < first < _SHORT
        and -_SHORT < second < _SHORT
        and not (16 * first % 1 or 16 * second % 1)
    ):
        return (first + second) / 2  # type: ignore[no-any-return]
    return _between(first, second, 1, 2)


def _between(first: Plain, second: Plain, share: int, whole: int) -> Plain:
    (a, b), scale = scaled((first, second))
    return quotient(a * (whole - share) + b * share, scale * whole)


def _point_between(first: Numbers, second: Numbers, share: int, whole: int) -> Numbers:
    return tuple(_between(a, b, share, whole) for a, b in zip(first, second))


def is_same_point(first: Numbers, second: Numbers) -> bool:
    return are_equal(first[0], second[0]) and are_equal(first[1], second[1])


def start_of(subpath: Subpath) -> Numbers:
    verb, points = subpath[0]
    start: Numbers = points[0] if verb == MOVE else tuple(map(halfway, points[-2], points[0]))
    return start


def has_closing_line(subpath: Subpath) -> bool:
    """Whether its last row is one that CLOSE draws."""
    end = subpath[-2][1][-1]
    return subpath[-1][0] == CLOSE and end is not None and not is_same_point(end, start_of(subpath))


def rows_of_subpath(subpath: Subpath) -> list[Row]:
    """One for each step: a line, a Bézier or an arc."""
    rows: list[Row] = []
    start = x, y = start_of(subpath)
    for verb, points in subpath:
        if verb == LINE:
            end = points[0]
            rows.append((POLYLINE, False, (x, y, *end)))
        elif verb == QUADRATIC and len(points) > 1:
            a, b = points[0]
            for c, d in points[1:-1]:
                across, up = halfway(a, c), halfway(b, d)
                rows.append((BEZIER, x, y, a, b, across, up))
                x, y, a, b = across, up, c, d
            end = points[-1] or start
            rows.append((BEZIER, x, y, a, b, *end))
        elif verb in (MOVE, END):
            continue
        elif verb == CLOSE:
            if not is_same_point((x, y), start):
                rows.append((POLYLINE, False, (x, y, *start)))
            continue
        elif verb == ARC:
            arc, end = points
            rows += arc._rows
        elif len(points) == 3:
            first, second, end = points
            rows.append((BEZIER, x, y, *first, *second, *end))
        else:
            end = points[-1]
            rows += _rows_of_odd_curve((x, y), points)
        x, y = end
    return rows


def _rows_of_odd_curve(start: Numbers, points: Sequence[Numbers]) -> Iterator[Row]:
    """With too few off-curve points, a curve is of a lower degree; with more, it is a spline."""
    if len(points) < 3:
        numbers = start + flattened(points)
        yield (POLYLINE, False, numbers) if len(points) == 1 else (BEZIER, *numbers)
        return
    # Each leg between off-curve points holds the inner controls of one cubic. They divide it in
    # thirds, but in halves if it is the first leg or the last.
    *controls, end = points
    legs = list(pairwise(controls))
    inner = [(_point_between(*leg, 1, 3), _point_between(*leg, 2, 3)) for leg in legs]
    inner[0] = controls[0], _point_between(*legs[0], 1, 2)
    inner[-1] = _point_between(*legs[-1], 1, 2), controls[-1]
    joints = [_point_between(before[1], after[0], 1, 2) for before, after in pairwise(inner)]
    for (first, last), (second, third) in zip(pairwise([start, *joints, end]), inner):
        yield BEZIER, *first, *second, *third, *last


def parts_of_subpath(subpath: Subpath) -> Iterator[Curve]:
    """The curves of its rows."""
    arcs = (operands[0] for verb, operands in subpath if verb == ARC)
    for row in rows_of_subpath(subpath):
        if row[0] == POLYLINE:
            yield Segment._of(row[2])
        else:
            yield Bezier._of(row[1:]) if row[0] == BEZIER else next(arcs)


def mapped_subpath(subpath: Subpath, affine: Affine) -> Subpath:
    def image(operand: Any) -> Any:
        if isinstance(operand, Curve):
            return operand._mapped(affine)
        return operand and affine.images(operand)

    return tuple((verb, tuple(map(image, operands))) for verb, operands in subpath)


def subpath_of_steps(start: Numbers, steps: Iterable[Numbers], closed: bool) -> Subpath:
    """Each step is x, y, x, y and so on of the one, two or three points after the present one."""
    return (MOVE, (start,)), *map(call_of_step, steps), CLOSING if closed else ENDING


def subpaths_of_links(links: Iterable[Curve]) -> Iterator[Subpath]:
    """One for each run of links that meet. Each link has one row, of a kind that a step may be."""
    runs: list[list[Call]] = []
    for link in links:
        start, call = call_of_link(link)
        if not (runs and is_same_point(runs[-1][-1][1][-1], start)):
            runs.append([(MOVE, (start,))])
        runs[-1].append(call)
    for calls in runs:
        yield *calls, CLOSING if is_same_point(calls[0][1][0], calls[-1][1][-1]) else ENDING


def call_of_link(link: Curve) -> tuple[Numbers, Call]:
    """Where such a link starts, and the call that draws it from there."""
    (row,) = link._rows
    if row[0] == POLYLINE:
        return row[2][:2], (LINE, (row[2][-2:],))
    if row[0] == BEZIER:
        return row[1:3], call_of_step(row[3:])
    return row[-4:-2], (ARC, (link, row[-2:]))


def call_of_step(numbers: Numbers) -> Call:
    return (LINE, QUADRATIC, CUBIC)[len(numbers) // 2 - 1], tuple(zip(numbers[::2], numbers[1::2]))


class SubpathTracer(Tracer):
    """Collects the commands of path data as subpaths."""

    def __init__(self) -> None:
        super().__init__()
        self._subpaths: list[Subpath] = []
        self._calls: list[Call] = []

    def move(self, point: Position) -> None:
        self.finish()
        super().move(point)
        self._calls = [(MOVE, (self._here,))]

    def close(self) -> None:
        self._end(CLOSING)
        super().move(self.start)

    def finish(self) -> list[Subpath]:
        self._end(ENDING)
        return self._subpaths

    def _end(self, last: Call) -> None:
        if self._calls:
            self._subpaths.append((*self._calls, last))
            self._calls = []

    def _add(self, call: Call) -> None:
        if not self._calls:  # after a Z, the next subpath starts where that one did
            self._calls.append((MOVE, (self._here,)))
        self._calls.append(call)

    def _add_line(self, there: Numbers) -> None:
        self._add((LINE, (there,)))

    def _add_bezier(self, numbers: Numbers) -> None:
        self._add(call_of_step(numbers))

    def _add_arc(self, arc: Curve, there: Numbers) -> None:
        self._add((ARC, (arc, there)))
