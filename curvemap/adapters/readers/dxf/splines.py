"""A SPLINE, or a hatch's spline edge, in the many ways that programs write one.

What has a single meaning is mended, with a note. The rest is left for `Spline` to refuse.
"""

import math
from collections.abc import Sequence
from itertools import compress, pairwise
from operator import eq
from typing import NamedTuple

from ....curves.base import Curve
from ....curves.chains import Compound
from ....curves.protocol import rational_point_at
from ....curves.splines import Spline
from ....curves.straight import Segment
from ....errors import CurvemapError
from ....parsing.numbers import PointLike, RationalPoint
from .figures import LeftOut
from .fitting import distinct, fitted
from .records import ORIGIN, Record, Vector

# Shares of the size of the control points' box. Ends within the first differ by the rounding of
# doubles. Those within the second were meant to meet, and were printed to few digits.
_ROUNDING, _MISPRINT = 1e-12, 1e-3
# Steps between knots that differ by less than this share were equal before they were printed.
_SAME_STEP = 1e-2


class SplineGroups(NamedTuple):
    """The group codes in which a SPLINE and a hatch's edge differ."""

    degree: int
    point_count: int
    weight: int


class Net(NamedTuple):
    """The arguments of a `Spline`, with its points still in space. Empty lists mean defaults."""

    points: list[Vector]
    degree: int
    knots: list[float]
    weights: list[float]
    is_periodic: bool = False
    needs_chord: bool = False  # from its end to its start

    def spline(self, seen: Sequence[PointLike]) -> Spline:
        knots, weights = self.knots or None, self.weights or None
        return Spline(
            seen, degree=self.degree, knots=knots, weights=weights, periodic=self.is_periodic
        )

    def curve(self, seen: Sequence[PointLike]) -> Curve:
        """From the control points as they are seen from above."""
        spline = self.spline(seen)
        return Compound([spline, Segment(*_ends(spline)[::-1])]) if self.needs_chord else spline


def spline_of(record: Record, groups: SplineGroups, is_closed: bool, notes: list[str]) -> Net:
    points, knots = record.points(10), record.numbers(40)
    degree = record.integer(groups.degree)
    if degree < 1:
        degree = max(len(knots) - len(points) - 1, 0) or 3
    if len(points) <= degree and 11 in record.groups and not (is_closed and len(points) > 2):
        return _through_fit_points(record, is_closed, notes)
    stated = record.integer(groups.point_count)
    is_regular = len(points) > degree and len(knots) == len(points) + degree + 1
    if stated > len(points) and not is_regular:
        raise CurvemapError(f"it is damaged: it has {len(points)} of its {stated} control points")
    _require_two(points)
    net = Net(points, degree, knots, _weights(record, groups.weight, len(points), notes))
    if knots and knots[0] == knots[-1] and len(set(knots)) == 1:
        net, is_regular = net._replace(knots=[]), False
    if is_closed and not is_regular and (periodic := _periodic(net, notes)):
        return periodic
    net = _without_idle_points(net if is_regular else _regular(net, notes), notes)
    return _closed(net, notes) if is_closed else net


def _require_two(points: list[Vector]) -> None:
    if len(points) < 2:
        raise LeftOut("SPLINE of one point left out" if points else "empty SPLINE left out")


def _through_fit_points(record: Record, is_closed: bool, notes: list[str]) -> Net:
    given = record.points(11)
    points = distinct(given)
    _require_two(points)
    notes.append("SPLINE with fit points only, so its curve is an interpolation")
    if len(points) < len(given):
        notes.append("repeated fit point of a SPLINE dropped")
    tangents = [record.point(12, ORIGIN), record.point(13, ORIGIN)]
    has_tangents = all(math.hypot(*tangent) > _ROUNDING for tangent in tangents)
    if is_closed:
        points = [*distinct([*points, points[0]])[:-1], points[0]]
    controls, knots = fitted(points, tangents if has_tangents else None, is_closed)
    return Net(controls, 3, knots, [])


def _weights(record: Record, code: int, count: int, notes: list[str]) -> list[float]:
    weights = record.numbers(code)
    if not weights or (len(weights) == count and min(weights) > 0):
        return weights
    # The format lets a weight of 1 be left out, if each of the others follows its point.
    follows = [before in (20, 30) for before, other in pairwise(record.codes) if other == code]
    if len(weights) < count and all(follows):
        return record.numbers_by_point(code, 1.0)
    if len(set(weights)) == 1 and (len(weights) >= count or weights[0] == 1):
        notes.append("equal weights of a SPLINE ignored")
        return []
    return weights


def _periodic(net: Net, notes: list[str]) -> Net | None:
    """A closed spline that lacks the usual number of knots, if they can be those of a loop."""
    count, degree, knots = len(net.points), net.degree, net.knots
    if len(knots) == count + 1 and not (net.points[0] == net.points[-1] and knots[0] == knots[1]):
        return net._replace(is_periodic=True)
    if len(knots) == count + 2 * degree + 1 and knots[0] != knots[degree]:
        return net._replace(knots=knots[degree:-degree], is_periodic=True)
    if not knots or count <= degree:
        notes.append("SPLINE without usable knots read with even ones")
        return _even_loop(net)
    return None


def _regular(net: Net, notes: list[str]) -> Net:
    """With enough points for its degree, and with as many knots as those need."""
    count, degree, knots = len(net.points), net.degree, net.knots
    if count <= degree:
        notes.append("SPLINE with too few control points read at a lower degree")
        degree, knots = count - 1, []
    elif not knots:
        notes.append("SPLINE without usable knots read with even ones")
    if not knots:
        knots = [0] * degree + [*range(count - degree + 1)] + [count - degree] * degree
        return net._replace(degree=degree, knots=knots)
    first, last = knots[0], knots[-1]
    leading, trailing = knots.count(first), knots.count(last)
    inner = knots[leading:-trailing]
    if len(knots) == count + degree - 1 and max(leading, trailing) <= degree:
        knots = [first, *knots, last]  # which have no effect, so openNURBS leaves them out
    elif len(inner) == count - degree - 1:
        knots = [first] * (degree + 1) + inner + [last] * (degree + 1)
    notes.append("number of a SPLINE's end knots mended")
    return net._replace(knots=knots)


def _without_idle_points(net: Net, notes: list[str]) -> Net:
    """A control point has no effect if all of its knots are equal."""
    points, knots, order = net.points, net.knots, net.degree + 1
    idle = set(compress(range(len(points)), map(eq, knots, knots[order:])))
    if not idle or len(knots) != len(points) + order or knots != sorted(knots):
        return net
    notes.append("knot that a SPLINE repeats too often dropped")
    return net._replace(
        points=[point for k, point in enumerate(points) if k not in idle],
        knots=[knot for k, knot in enumerate(knots) if k not in idle],
        weights=[weight for k, weight in enumerate(net.weights) if k not in idle],
    )


def _closed(net: Net, notes: list[str]) -> Net:
    """A spline with the usual number of knots that is flagged as closed, closed exactly."""
    points, degree, knots = net.points, net.degree, net.knots
    is_clamped = (
        knots[1:2] == knots[degree : degree + 1] and knots[-2:-1] == knots[-degree - 1 : -degree]
    )
    if is_clamped and points[0] == points[-1]:
        return net
    start, end = _ends(net.spline([point[:2] for point in points]))
    if start == end:
        return net
    gap = math.dist(start, end) / math.hypot(*(max(axis) - min(axis) for axis in zip(*points)))
    if gap <= _ROUNDING and is_clamped:
        return net._replace(points=[*points[:-1], points[0]])
    if gap <= _MISPRINT and not is_clamped and _is_wrapped(net):
        return _even_loop(net)._replace(knots=knots[degree:-degree])
    if gap > _MISPRINT and _are_even(knots[degree:-degree]):
        # LibreCAD draws a closed spline so, and writes it with the knots of an open one.
        notes.append("closed SPLINE with the knots of an open one read as periodic")
        return _even_loop(net)
    notes.append("closed SPLINE whose ends do not meet closed with a line")
    return net._replace(needs_chord=True)


def _ends(spline: Spline) -> tuple[RationalPoint, RationalPoint]:
    knots, degree = spline.knots, spline.degree
    return rational_point_at(spline, knots[degree]), rational_point_at(spline, knots[-degree - 1])


def _is_wrapped(net: Net) -> bool:
    """Whether its last control points repeat its first, as many as a smooth seam needs."""
    points, degree = net.points, net.degree
    return len(points) >= degree + 2 and points[:degree] == points[-degree:]


def _even_loop(net: Net) -> Net:
    count = len(net.points) - (net.degree if _is_wrapped(net) else 0)
    weights = net.weights[:count] if len(net.weights) == len(net.points) else net.weights
    return Net(net.points[:count], net.degree, [], weights, is_periodic=True)


def _are_even(knots: list[float]) -> bool:
    steps = [high - low for low, high in pairwise(knots)]
    return max(steps) - min(steps) <= _SAME_STEP * max(steps)
