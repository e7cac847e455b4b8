"""Takes curves apart into links, moves the ends of links, and puts the curves together again."""

import math
from fractions import Fraction

from ...curves.affine import Affine, minus, plus, turned
from ...curves.angles import angle_between
from ...curves.base import Curve
from ...curves.chains import Chain, Compound, Polyline
from ...curves.circular import Arc
from ...curves.ellipse import Ellipse
from ...curves.implicit import Implicit
from ...curves.numbers import ExactPoint
from ...curves.offset import Offset
from ...curves.spans import Dot
from ...curves.splines import Bezier, ControlledCurve, Spline
from ...curves.straight import Point, Ray, Segment
from .nearest import distance, rounded, span_ends

# Where ends are welded, the end of the firmest kind stays.
_FIRMNESS = {Segment: 0, Bezier: 1, Spline: 1, Ellipse: 2, Arc: 3}
FIXED = 5
_PROBES = 32


def firmness(link: Curve) -> int:
    return _FIRMNESS.get(type(link), FIXED - 1)


def links_of(curve: Curve) -> list[Curve]:
    return (
        [link for part in curve.parts for link in links_of(part)]
        if isinstance(curve, Chain)
        else [curve]
    )


def ends_of(link: Curve) -> list[ExactPoint]:
    """In the order of its parameter. A closed curve or a point has none."""
    if isinstance(link, Segment | Arc):
        return [] if link.points[0] == link.points[-1] else [link.points[0], link.points[-1]]
    if (
        isinstance(link, Implicit | Offset | Point)
        or link._is_loop
        or (isinstance(link, Spline) and link.periodic)
    ):
        return []
    spans = list(link._spans())
    if all(isinstance(span, Dot) for span in spans):
        return []
    if isinstance(link, Ellipse):
        return [link._frame.point(end) for end in link._ends or ()]
    return (
        span_ends(spans[0])
        if len(spans) == 1
        else [span_ends(spans[0])[0], span_ends(spans[-1])[-1]]
    )


def moved(
    link: Curve, old: list[ExactPoint], new: list[ExactPoint], limit: Fraction
) -> Curve | None:
    """The link with new ends, if no point of it then moves further than the limit."""
    if old == new:
        return link
    if isinstance(link, Segment):
        return Segment(*new)
    if isinstance(link, Ray):
        return Ray(new[0], plus(link.points[1], minus(new[0], old[0])))
    if isinstance(link, ControlledCurve):
        # Left as a curve, one that is shorter than the gap would close into a loop.
        if new[0] == new[-1] and all(distance(p, new[0]) <= 0.99 * limit for p in link.points):
            return Point(new[0])
        return _with_moved_controls(link, old, new)
    if not isinstance(link, Arc | Ellipse):
        return None
    probes = _probes(link)
    if new[0] == new[1]:
        is_tiny = all(math.dist(p, rounded(new[0])) <= 0.99 * limit for p in probes)
        return Point(new[0]) if is_tiny else None
    middle = _middle(link)
    before, after = (_frame_through(ends[0], middle, ends[1]) for ends in (old, new))
    if before.determinant * after.determinant <= 0:
        return None
    found = (
        Arc(new[0], middle, new[1])
        if isinstance(link, Arc)
        else link._mapped(after.after(before.inverse))
    )
    drift = max(map(math.dist, probes, _probes(found)))
    return (
        found if drift <= max(0.99 * float(limit), *map(distance, old, new)) * (1 + 1e-9) else None
    )


def _middle(link: Arc | Ellipse) -> ExactPoint:
    """Very nearly. It is the same whichever way the arc runs, so duplicates stay duplicates."""
    if isinstance(link, Arc):
        frame, (first, last), sweep = Affine(), link._ends, link._sweep
    else:
        assert link._ends is not None
        frame, (first, last), sweep = link._frame, link._ends, angle_between(*link._ends)
    chord, bulge = minus(last, first), Fraction(math.tan(math.radians(sweep) / 4))
    return frame.point(plus(plus(first, chord, Fraction(1, 2)), turned(chord), -bulge / 2))


def _probes(link: Arc | Ellipse) -> list[tuple[float, float]]:
    """In doubles, for speed: they only judge how far a weld has moved the arc."""
    if isinstance(link, Ellipse):
        (low, high), (centre, (u, v)) = link._domain, (link.centre, link.axes)
        assert low is not None and high is not None
        first, sweep = math.radians(low), math.radians(high - low)
        start = plus(centre, u)
    else:
        start, u = link.points[0], minus(link.points[0], link.centre)
        first, sweep = 0.0, math.radians(link._sweep)
        v = (u[1], -u[0]) if link._clockwise else (-u[1], u[0])
    (x, y), (a, d), (b, e) = rounded(start), rounded(u), rounded(v)
    angles = [first + sweep * k / _PROBES for k in range(_PROBES + 1)]
    # Measured from a point of the curve, so that a far centre costs no accuracy.
    steps = [(-2 * math.sin(angle / 2) ** 2, math.sin(angle)) for angle in angles]
    return [(x + a * along + b * across, y + d * along + e * across) for along, across in steps]


def _frame_through(start: ExactPoint, middle: ExactPoint, end: ExactPoint) -> Affine:
    u, v = minus(start, middle), minus(end, middle)
    return Affine(u[0], v[0], u[1], v[1], *middle)


def _with_moved_controls(
    link: ControlledCurve, old: list[ExactPoint], new: list[ExactPoint]
) -> Curve | None:
    """The control points that an end depends on move with it, and so do their repeats."""
    points = list(link.points)
    counts = []
    for end, row, way in zip(old, (points, points[::-1]), (1, -1)):
        count = 1
        if isinstance(link, Spline) and len(set(link.knots[::way][1 : link.degree + 1])) > 1:
            count = link.degree
        while count < len(points) // 2 and row[count] == row[0] == end:
            count += 1
        counts.append(count)
    if sum(counts) > len(points):
        return None
    for places, before, after in zip((range(counts[0]), range(-counts[1], 0)), old, new):
        for place in places:
            points[place] = plus(points[place], minus(after, before))
    found = link._with_points(points)
    return found if ends_of(found) in (new, []) else None


def reassembled(curve: Curve, links: list[Curve], bridges: list[Segment]) -> Curve:
    """The curve from its links, with its name. Bridges come last, so parameters stay."""
    rest = iter(links)

    def rebuilt(original: Curve) -> Curve:
        if not isinstance(original, Chain):
            return next(rest)
        parts = [rebuilt(part) for part in original.parts]
        if isinstance(original, Polyline) and not original.bulges and len(original.points) > 1:
            sides = [part.points for part in parts if isinstance(part, Segment)]
            last = [] if original.closed else [sides[-1][1]]
            found = Polyline([side[0] for side in sides] + last, closed=original.closed)
            if list(found._sides()) == sides:
                return found
        return Compound(parts)

    whole = rebuilt(curve)
    if bridges:
        whole = Compound([*(whole.parts if isinstance(whole, Chain) else [whole]), *bridges])
    return whole._labelled(curve.name, curve.properties)
