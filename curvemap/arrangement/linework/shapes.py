"""Edges as the lines, arcs, ellipses and Béziers that drawing formats hold, in doubles."""

import math
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

from flint import fmpq

from ...algebra.balls import to_double, to_fraction
from ...algebra.bivariate import Bivariate
from ...algebra.control_points import control_points
from ...curves.spans import Traced
from ...topology.circles import CircleArc
from ...topology.paths import PathArc
from ...topology.tracing import midway
from .scene import Scene

XY = tuple[float, float]

_PARAMETER_BITS = 100
_MAX_SPLITS = 8
_NEGLIGIBLE = 1e-11
_FLAT = 1e16  # the radius, in diagonals, of an arc that rounds to its chord
# DXF allows no thinner ellipse; and with a centre further off, the ends lose their last digits.
_MAX_ASPECT = 10**6
_SAME_HEADING = 1e-7
_EASING_ULPS = 1024


class Elliptic(NamedTuple):
    """centre + major cos t + minor sin t, from t = `start` through `sweep` radians.

    The minor axis is the major one turned anticlockwise and scaled by `ratio`.
    """

    centre: XY
    major: XY
    ratio: float
    start: float
    sweep: float

    def bulge(self, easing: float) -> float:
        """Exactly 1 for a half turn that is not eased."""
        half = self.sweep / 2 - math.copysign(easing, self.sweep)
        return math.sin(half) / (1 + round(math.cos(half), 15))

    def at(self, share: float) -> XY:
        angle = self.start + share * self.sweep
        x, y = self.major
        # Without the noise of the sine and cosine, so that a point on an axis is exactly on it.
        along, across = round(math.cos(angle), 15), self.ratio * round(math.sin(angle), 15)
        return self.centre[0] + x * along - y * across, self.centre[1] + y * along + x * across


class Net(NamedTuple):
    points: list[XY]
    weights: list[float] | None


class Shapes:
    """Each method takes a drawn edge, and gives None if the edge is not of that shape."""

    def __init__(self, scene: Scene) -> None:
        self._scene, self._drawn = scene, scene.drawn

    def ends(self, edge: int) -> tuple[XY, XY]:
        coordinates = self._scene.polylines.coordinates
        (x, y), (x_end, y_end) = coordinates[
            [self._drawn.start[edge], self._drawn.end[edge]]
        ].tolist()
        return (x, y), (x_end, y_end)

    def flattened(self, edge: int) -> list[XY]:
        return [(x, y) for x, y in self._scene.path(edge).tolist()]

    def is_straight(self, edge: int) -> bool:
        """Or so short or so gentle that doubles could not describe its bend."""
        if self._drawn.catalogue.straight[self._drawn.arc[edge]]:
            return True
        path, size = self._scene.path(edge), self._scene.window.diagonal
        arc = self._drawn.catalogue.arc(self._drawn.arc[edge])
        if isinstance(arc, CircleArc) and to_double(arc.piece.radius_squared) ** 0.5 > _FLAT * size:
            return True
        return len(path) == 2 and math.dist(*path) < _NEGLIGIBLE * size

    def circular(self, edge: int) -> Elliptic | None:
        arc = self._drawn.catalogue.arc(self._drawn.arc[edge])
        if not isinstance(arc, CircleArc):
            return None
        (x, y), (start, end) = map(float, arc.piece.centre), self.ends(edge)
        middle = (start[0] + end[0]) / 2, (start[1] + end[1]) / 2
        sweep = 2 * math.atan2(math.dist(start, end) / 2, math.dist(middle, (x, y)))
        radius, angle = math.sqrt(arc.piece.radius_squared), math.atan2(start[1] - y, start[0] - x)
        return Elliptic((x, y), (radius, 0.0), 1.0, angle, -sweep if arc.upper else sweep)

    def easing(self, edge: int) -> float:
        """The angle by which to turn each end of a circular edge towards its chord.

        Rounding would make an arc cross a line or an arc that leaves a vertex in the same
        direction. Turning each by a multiple of its curvature parts them in their true order.
        """
        arc = self.circular(edge)
        if arc is None or not (self._is_in_cusp(2 * edge) or self._is_in_cusp(2 * edge + 1)):
            return 0.0
        slack = _EASING_ULPS * math.ulp(max(map(abs, self._scene.window)))
        return min(slack / arc.major[0], abs(arc.sweep) / 8)

    def _is_in_cusp(self, half: int) -> bool:
        drawn, vertex = self._drawn, self._drawn.origin[half]
        fan = drawn.fans[drawn.fan_offsets[vertex] : drawn.fan_offsets[vertex + 1]].tolist()
        own, place = self._heading(half), fan.index(half)
        beside = {fan[place - 1], fan[(place + 1) % len(fan)]} - {half}
        turns = (self._heading(other) - own for other in beside)
        return any(abs((turn + math.pi) % math.tau - math.pi) < _SAME_HEADING for turn in turns)

    def _heading(self, half: int) -> float:
        """Where it sets off to; NaN unless it is straight or circular."""
        edge, way = half // 2, -1 if half % 2 else 1
        if edge >= self._drawn.edge_count:
            return math.nan
        (x, y), (x_end, y_end) = self.ends(edge)[::way]
        chord = math.atan2(y_end - y, x_end - x)
        if self.is_straight(edge):
            return chord
        arc = self.circular(edge)
        return chord - way * arc.sweep / 2 if arc else math.nan

    def elliptic(self, edge: int) -> Elliptic | None:
        arc, first, last = self._drawn.exact_edge(edge)
        if isinstance(arc, PathArc) and len(arc.piece.span.weight) == 1:
            return None
        conic = _Conic.of(arc.piece.equation)
        if conic is None or conic.determinant * _MAX_ASPECT**2 <= (conic.a + conic.c) ** 2:
            return None
        centre, major, ratio = conic.axes()
        if not 0 < math.hypot(*major) < _MAX_ASPECT * self._scene.window.diagonal:
            return None
        middle = midway(arc, first, last)
        start, end = self.ends(edge)
        angles = []
        for x, y in (start, (float(middle.x), float(middle.y)), end):
            x, y = x - centre[0], y - centre[1]
            angles.append(
                math.atan2((y * major[0] - x * major[1]) / ratio, x * major[0] + y * major[1])
            )
        sweep = sum(math.remainder(b - a, math.tau) for a, b in pairwise(angles))
        return Elliptic(centre, major, ratio, angles[0], sweep)

    def nets(self, edge: int, most: int) -> list[Net] | None:
        """Bézier curves of degree up to `most`, from its start to its end."""
        arc, first, last = self._drawn.exact_edge(edge)
        start, end = self.ends(edge)
        if not isinstance(arc, PathArc):
            conic = _Conic.of(arc.piece.equation)
            if conic is None or conic.determinant > 0:
                return None
            middle = midway(arc, first, last)
            return conic.net(start, (float(middle.x), float(middle.y)), end)
        times = arc.parameter(first), arc.parameter(last)
        if arc.piece.span.degree > most or any(t.infinite for t in times):
            return None
        low, high = (to_fraction(t.rounded(_PARAMETER_BITS)) for t in times)
        found = _trimmed(arc.piece.span, low, high, _MAX_SPLITS)
        if found:
            found[0].points[0], found[-1].points[-1] = start, end
        return found


def _trimmed(span: Traced, low: Fraction, high: Fraction, splits: int) -> list[Net] | None:
    """Split until the weights are positive."""
    xs, ys, weights = control_points((span.x, span.y, span.weight), low, high)
    if min(weights) > 0:
        points = [
            (to_double(fmpq(x, w)), to_double(fmpq(y, w))) for x, y, w in zip(xs, ys, weights)
        ]
        shares = [to_double(fmpq(weight, weights[0])) for weight in weights]
        return [Net(points, shares if len(span.weight) > 1 else None)]
    middle = (low + high) / 2
    first = _trimmed(span, low, middle, splits - 1) if splits else None
    second = first and _trimmed(span, middle, high, splits - 1)
    return first + second if first and second else None


class _Conic(NamedTuple):
    """a x² + 2 b x y + c y² + 2 d x + 2 e y + f"""

    a: fmpq
    b: fmpq
    c: fmpq
    d: fmpq
    e: fmpq
    f: fmpq

    @staticmethod
    def of(equation: Bivariate) -> "_Conic | None":
        if equation.degree != 2:
            return None
        poly, powers = equation.to_flint(), [(2, 0), (1, 1), (0, 2), (1, 0), (0, 1), (0, 0)]
        size = max(abs(poly[power]) for power in powers[:3])
        return _Conic(*(poly[power] / size / (2 if 1 in power else 1) for power in powers))

    @property
    def determinant(self) -> fmpq:
        return self.a * self.c - self.b * self.b

    def axes(self) -> tuple[XY, XY, float]:
        """Of an ellipse: the centre, the major axis and the ratio."""
        a, b, c, d, e, f = self
        x, y = (b * e - c * d) / self.determinant, (b * d - a * e) / self.determinant
        steep = float(a + c) / 2 + math.hypot(float(a - c) / 2, float(b))
        gentle = float(self.determinant) / steep
        radius = math.sqrt(to_double(-(d * x + e * y + f)) / gentle)
        angle = math.atan2(-2 * float(b), float(c - a)) / 2
        major = (
            (0.0, radius)
            if b == 0 and c < a
            else (radius * math.cos(angle), radius * math.sin(angle))
        )
        return (to_double(x), to_double(y)), major, min(math.sqrt(gentle / steep), 1.0)

    def net(self, start: XY, inner: XY, end: XY) -> list[Net] | None:
        """Of a parabola or a hyperbola, through three of its points."""
        a, b, c, d, e, _ = map(to_fraction, self)
        (x, y), (x_mid, y_mid), (x_end, y_end) = (map(Fraction, p) for p in (start, inner, end))
        across, up = a * x + b * y + d, b * x + c * y + e
        across_end, up_end = a * x_end + b * y_end + d, b * x_end + c * y_end + e
        turn = across * up_end - up * across_end
        if turn == 0:
            return None
        reach = (across_end * (x_end - x) + up_end * (y_end - y)) / turn
        x_apex, y_apex = x - up * reach, y + across * reach
        corners = [
            (x - x_mid, y - y_mid),
            (x_apex - x_mid, y_apex - y_mid),
            (x_end - x_mid, y_end - y_mid),
        ]
        shares = [
            p[0] * q[1] - p[1] * q[0]
            for p, q in zip(corners[1:] + corners[:1], corners[2:] + corners[:2])
        ]
        if shares[0] * shares[2] <= 0 or shares[1] == 0:
            return None
        weight = math.sqrt(shares[1] ** 2 / (4 * shares[0] * shares[2]))
        weights = None if self.determinant == 0 else [1.0, weight, 1.0]
        return [Net([start, (float(x_apex), float(y_apex)), end], weights)]
