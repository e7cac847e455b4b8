"""Whether a curve comes within a distance of a point: exactly, from its definition alone."""

from collections import deque

from flint import fmpq, fmpq_poly

import curvemap as cm
from curvemap.curves.spans.circle import CircleSpan
from curvemap.curves.spans.line import LineSpan
from curvemap.curves.spans.parametric import ParametricSpan
from curvemap.curves.spans.point import PointSpan
from tests.support.oracles import count_roots, rational

T = fmpq_poly([0, 1])
ONE = fmpq_poly([1])
COSINE, SINE, WEIGHT = 1 - T * T, 2 * T, 1 + T * T


def exact(point):
    return rational(point[0]), rational(point[1])


def minus(p, q):
    return p[0] - q[0], p[1] - q[1]


def square(vector):
    return vector[0] ** 2 + vector[1] ** 2


def cross(u, v):
    return u[0] * v[1] - u[1] * v[0]


def has_root(poly, low, high):
    """In a closed interval, of which None is an unbounded end."""
    if poly.degree() < 1:
        return poly == 0
    reach = 1 + max(map(abs, poly.coeffs())) / abs(poly.leading_coefficient())
    ends = [str(far if end is None else end) for end, far in ((low, -reach), (high, reach))]
    # A change of sign settles most cases, and spares a long Sturm sequence.
    return poly(rational(ends[0])) * poly(rational(ends[1])) <= 0 or count_roots(poly, *ends) > 0


def near_path(x, y, weight, low, high):
    def is_near(point, distance):
        excess = square((x - point[0] * weight, y - point[1] * weight)) - (distance * weight) ** 2
        inside = next((rational(end) for end in (low, high) if end is not None), fmpq(0))
        return excess(inside) <= 0 or has_root(excess, low, high)

    return is_near


def near_round(span):
    centre, radius_squared = exact(span.centre), rational(span.radius_squared)
    ends = [minus(exact(end), centre) for end in span.ends or ()]

    def is_near(point, distance):
        spoke = minus(point, centre)
        if ends:
            after, before = cross(ends[0], spoke) >= 0, cross(spoke, ends[1]) >= 0
            if not ((after and before) if cross(*ends) > 0 else (after or before)):
                return any(square(minus(spoke, end)) <= distance**2 for end in ends)
        excess = square(spoke) + radius_squared - distance**2
        return excess <= 0 or excess**2 <= 4 * square(spoke) * radius_squared

    return is_near


def near_equation(polynomial):
    """Looks along the rim, two diameters, and Newton's step to the middle of a small oval."""
    degree = polynomial.total_degree()
    slopes = [polynomial.derivative(axis) for axis in (0, 1)]

    def newton_step(point):
        gradient = [slope(*point) for slope in slopes]
        first, second = ([slope.derivative(axis)(*point) for axis in (0, 1)] for slope in slopes)
        determinant = cross(first, second) or 1
        return cross(gradient, second) / determinant, cross(first, gradient) / determinant

    def along(x, y, weight):
        terms = polynomial.terms()
        return sum((c * x**i * y**j * weight ** (degree - i - j) for (i, j), c in terms), 0 * T)

    def is_near(point, distance):
        paths = [(0 * T, T, ONE), (T, 0 * T, ONE), (COSINE, SINE, WEIGHT), (-COSINE, SINE, WEIGHT)]
        if square(step := newton_step(point)) <= distance**2:
            paths.append((step[0] / distance * T, step[1] / distance * T, ONE))
        return any(
            has_root(along(point[0] * w + distance * x, point[1] * w + distance * y, w), -1, 1)
            for x, y, w in paths
        )

    return is_near


def near_span(span):
    if isinstance(span, PointSpan):
        return lambda point, distance: square(minus(point, exact(span.point))) <= distance**2
    if isinstance(span, CircleSpan):
        return near_round(span)
    if isinstance(span, LineSpan):
        x, y = (a + (b - a) * T for a, b in zip(exact(span.start), exact(span.end)))
        return near_path(x, y, ONE, None if span.before_start else 0, None if span.after_end else 1)
    assert isinstance(span, ParametricSpan)
    return near_path(
        *(fmpq_poly(list(poly)) for poly in (span.x, span.y, span.weight)), span.low, span.high
    )


def part_checks(curve):
    """One for each part. An offset is taken as the whole curve of its equation."""
    if isinstance(curve, cm.Compound):
        return [check for part in curve.parts for check in part_checks(part)]
    if isinstance(curve, cm.Implicit | cm.Offset):
        return [near_equation(getattr(curve, "equation", curve).polynomial)]
    if isinstance(curve, cm.Ellipse) and curve._is_loop:
        rows = list(zip(*map(exact, (curve.centre, *curve.axes))))
        halves = ([c * WEIGHT + k * u * COSINE + v * SINE for c, u, v in rows] for k in (1, -1))
        return [near_path(x, y, WEIGHT, -1, 1) for x, y in halves]
    return [near_span(span) for span in curve._spans()]


class Surroundings:
    """The points within a distance of a curve."""

    def __init__(self, curve, distance):
        self._checks, self._distance = deque(part_checks(curve)), rational(distance)

    def __contains__(self, point):
        # The part that was near the last point is tried first.
        for _ in range(len(self._checks)):
            if self._checks[0](exact(point), self._distance):
                return True
            self._checks.rotate(-1)
        return False
