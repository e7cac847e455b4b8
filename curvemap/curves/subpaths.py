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

from collections.abc import Container, Iterable, Iterator, Sequence
from fractions import Fraction
from itertools import pairwise
from typing import Any

from .affine import Affine
from .base import Curve
from .circular import Arc
from .ellipse import Ellipse
from .path_tracer import Position, Tracer
from .plain import Numbers, Plain, are_equal, flattened, quotient, scaled
from .rows import BEZIER, CIRCULAR, ELLIPSE, POLYLINE, Row
from .splines import Bezier
from .straight import Segment

MOVE, LINE, QUADRATIC, CUBIC = "moveTo", "lineTo", "qCurveTo", "curveTo"
ARC, CLOSE, END = "arcTo", "closePath", "endPath"

Call = tuple[str, tuple[Any, ...]]
Subpath = tuple[Call, ...]
Leg = tuple[Numbers, Numbers]  # two off-curve points in a row

CLOSING: Call = CLOSE, ()
ENDING: Call = END, ()

# Under this, a multiple of 1/32 has at most 15 digits, so it is its own shortest decimal.
_SHORT = 10**9
NATIVE = int, float
_CUBIC_ROW = 9  # its length


def halfway(first: Any, second: Any) -> Plain:
    """The exact mean of two plain numbers."""
    if type(first) is int is type(second) and -_SHORT < (total := first + second) < _SHORT:
        return total / 2
    if (
        type(first) in NATIVE
        and type(second) in NATIVE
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
            ((x_end, y_end),) = points
            rows.append((POLYLINE, False, (x, y, x_end, y_end)))
        elif verb == QUADRATIC and len(points) > 1:
            a, b = points[0]
            for c, d in points[1:-1]:
                across, up = halfway(a, c), halfway(b, d)
                rows.append((BEZIER, x, y, a, b, across, up))
                x, y, a, b = across, up, c, d
            x_end, y_end = points[-1] or start
            rows.append((BEZIER, x, y, a, b, x_end, y_end))
        elif verb in (MOVE, END):
            continue
        elif verb == CLOSE:
            if not is_same_point((x, y), start):
                rows.append((POLYLINE, False, (x, y, *start)))
            continue
        elif verb == ARC:
            arc, (x_end, y_end) = points
            rows += arc._rows
        elif len(points) == 3:
            (a, b), (c, d), (x_end, y_end) = points
            rows.append((BEZIER, x, y, a, b, c, d, x_end, y_end))
        else:
            x_end, y_end = points[-1]
            rows += _rows_of_odd_curve((x, y), points)
        x, y = x_end, y_end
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
    """One for each run of links that meet. All must have `exact_calls`."""
    runs: list[list[Call]] = []
    for link in links:
        drawn = exact_calls(link)
        assert drawn is not None
        start, calls = drawn
        if not (runs and is_same_point(runs[-1][-1][1][-1], start)):
            runs.append([(MOVE, (start,))])
        runs[-1] += calls
    for calls in runs:
        yield *calls, CLOSING if is_same_point(calls[0][1][0], calls[-1][1][-1]) else ENDING


def exact_calls(link: Curve) -> tuple[Numbers, list[Call]] | None:
    """Where a link starts and the calls that draw it from there; None if no calls can."""
    if link._is_loop:
        halves = _halves(link)
        return halves[0]._rows[0][-4:-2], [(ARC, (half, half._rows[0][-2:])) for half in halves]
    rows = link._rows
    if rows[0][0] in (CIRCULAR, ELLIPSE) and isinstance(link, Arc | Ellipse):
        return rows[0][-4:-2], [(ARC, (link, rows[0][-2:]))]
    if not all(row[0] == POLYLINE or (row[0] == BEZIER and len(row) <= _CUBIC_ROW) for row in rows):
        return None
    return call_of_row(rows[0], False)[1][-1], [call_of_row(row, True) for row in rows]


def _halves(loop: Curve) -> list[Curve]:
    """Of a circle or an ellipse, in its own direction."""
    if isinstance(loop, Ellipse):
        return [Ellipse._of(loop._numbers, (side, 0, -side, 0)) for side in (1, -1)]
    east, north, west, south = map(loop._point_at, map(Fraction, range(0, 360, 90)))
    return [Arc(east, north, west), Arc(west, south, east)]


def call_of_row(row: Row, forwards: bool) -> Call:
    """For a line, or a Bézier of degree 3 or less."""
    if row[0] == POLYLINE:
        return LINE, (row[2][-2:] if forwards else row[2][:2],)
    if len(row) == _CUBIC_ROW:
        first, second = row[3:5], row[5:7]
        return CUBIC, (first, second, row[7:]) if forwards else (second, first, row[1:3])
    end = row[-2:] if forwards else row[1:3]
    return (QUADRATIC, (row[3:5], end)) if len(row) == _CUBIC_ROW - 2 else (LINE, (end,))


def with_end(call: Call, end: Numbers) -> Call:
    return call[0], (*call[1][:-1], end)


def implied_legs(subpath: Subpath) -> list[Leg]:
    """Those that have an implied point halfway."""
    legs: list[Leg] = []
    for verb, points in subpath:
        if len(points) > 2 and verb == QUADRATIC:
            legs += pairwise(points[:-1] if points[-1] else (*points[:-1], points[0]))
    return legs


def closed_subpath(steps: Sequence[Call], implied: Container[Leg]) -> Subpath:
    """From calls that end where the first starts. A last line is left for CLOSE to draw.

    Quadratics are one call again where they meet halfway along a leg that is `implied`, either
    way round.
    """
    calls = [steps[0]]
    for call in steps[1:]:
        if call[0] == QUADRATIC and _goes_on(calls[-1], call, implied):
            calls[-1] = QUADRATIC, calls[-1][1][:-1] + call[1]
        else:
            calls.append(call)
    if _goes_on(calls[-1], calls[0], implied):
        _, (*controls, _) = calls.pop()
        if not calls:
            return (QUADRATIC, (*controls, None)), CLOSING
        calls[0] = QUADRATIC, (*controls, *calls[0][1])
    start = calls[-1][1][-1]
    return (MOVE, (start,)), *(calls[:-1] if calls[-1][0] == LINE else calls), CLOSING


def _goes_on(call: Call, following: Call, implied: Container[Leg]) -> bool:
    if call[0] != QUADRATIC or following[0] != QUADRATIC:
        return False
    (control, end), other = call[1][-2:], following[1][0]
    if (control, other) not in implied and (other, control) not in implied:
        return False
    middle = halfway(control[0], other[0]), halfway(control[1], other[1])
    return is_same_point(middle, end)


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
        self._calls = [(MOVE, (self.here,))]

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
            self._calls.append((MOVE, (self.here,)))
        self._calls.append(call)

    def _add_line(self, there: Numbers) -> None:
        self._add((LINE, (there,)))

    def _add_bezier(self, numbers: Numbers) -> None:
        self._add(call_of_step(numbers))

    def _add_arc(self, arc: Curve, there: Numbers) -> None:
        self._add((ARC, (arc, there)))
