"""Foreign arcs as the kernel's tubes follow them. `kernel/tubes/support.h` has the other side."""

import math
from typing import NamedTuple

from flint import arb, fmpq

from ..._kernel import Chart, bulge_between, length_between, polyline_between
from ...algebra.balls import magnitude, power_of_two, to_double, to_fmpq
from ...algebra.bivariate import PLANE, Bivariate
from ...algebra.reals import Algebraic, Real, compare
from ...arrays import Floats
from ...jobs import checkpoint
from ...topology.accuracy import Accuracy
from ...topology.chords import area_under_chord
from ...topology.points import AlgebraicPoint
from ...topology.protocol import MonotoneArc, Piece

Ball = tuple[float, float, float]  # a leading double, a trailing one, and a radius
Balls = tuple[Ball, Ball]

# The most that tubes are asked for; double-doubles have 106.
MOST_BITS = 91

_MOST_IMPLICITIZED = 12
_WIDE_BITS = 110
# The largest coefficient has this exponent, which leaves the most room for the others.
_TOP_EXPONENT = 256
_ZERO: Ball = (0.0, 0.0, 0.0)


def has_support(arc: MonotoneArc) -> bool:
    """Whether its equation comes cheaply. That of a long parametrization can take a minute."""
    return arc.piece.parametric_span is None or arc.piece.equation.degree <= _MOST_IMPLICITIZED


class Frame(NamedTuple):
    """The kernel's coordinates, counted from an origin in some unit."""

    origin: tuple[fmpq, fmpq] = fmpq(0), fmpq(0)
    unit: fmpq = fmpq(1)

    def ball(self, value: Real, axis: int, places: int) -> Ball:
        """`places` is how finely the value is taken, in the plane's own units."""
        local = (value.rounded(places) - self.origin[axis]) / self.unit
        return _ball_of(local, to_double(power_of_two(-places) / self.unit))

    def balls(self, point: AlgebraicPoint, places: int) -> Balls:
        return self.ball(point.x, 0, places), self.ball(point.y, 1, places)


class Charts:
    """One equation in a frame, about any centre. It is moved exactly, and only then rounded."""

    def __init__(self, equation: Bivariate, frame: Frame) -> None:
        self.frame = frame
        self._poly = equation.to_flint()
        self._by_centre: dict[tuple[float, ...], Chart] = {}

    def about(self, x: float, x_rest: float, y: float, y_rest: float) -> Chart:
        key = x, x_rest, y, y_rest
        if key not in self._by_centre:
            self._by_centre[key] = Chart(self._rows(key), ((x, x_rest, 0.0), (y, y_rest, 0.0)))
        return self._by_centre[key]

    def _rows(self, centre: tuple[float, ...]) -> list[list[Ball]]:
        poly = self._poly
        if any(centre) or self.frame != Frame():
            origin, unit = self.frame
            offsets = (sum(map(to_fmpq, parts), fmpq(0)) for parts in (centre[:2], centre[2:]))
            axes = zip(origin, offsets, PLANE.gens())
            poly = poly.compose(*(start + (offset + step) * unit for start, offset, step in axes))
        scale = power_of_two(_TOP_EXPONENT - max(map(magnitude, poly.coeffs())))
        rows: list[list[Ball]] = [[] for _ in range(poly.degrees()[1] + 1)]
        # In rising powers of x, so that each row only grows.
        for (i, j), coefficient in reversed(list(poly.terms())):
            rows[j] += [_ZERO] * (i - len(rows[j])) + [_ball_of(coefficient * scale)]
        return rows


class Support:
    """An arc with its equation, its turns, and the exact tier behind it."""

    poll = staticmethod(checkpoint)

    def __init__(self, arc: MonotoneArc, charts: Charts, turns: list[Balls]) -> None:
        self._arc, self._frame = arc, charts.frame
        self.equation = charts.about(0.0, 0.0, 0.0, 0.0)
        self.chart_about = charts.about
        self.turns = turns

    def height(self, x: float, error: float) -> Ball:
        origin, unit = self._frame
        y = self._arc.height(Algebraic.of(origin[0] + to_fmpq(x) * unit))
        return self._frame.ball(y, 1, 1 - math.frexp(error)[1] - magnitude(unit))


class Supports:
    """Of any sloped arcs, in the plane's own coordinates and to the precision of doubles."""

    def __init__(self) -> None:
        self._charts: dict[Piece, Charts] = {}
        self._by_arc: dict[MonotoneArc, Support] = {}

    def __getitem__(self, arc: MonotoneArc) -> Support:
        if arc not in self._by_arc:
            if arc.piece not in self._charts:
                self._charts[arc.piece] = Charts(arc.piece.equation, Frame())
            turns = list(map(_nearest_balls, arc.turns))
            self._by_arc[arc] = Support(arc, self._charts[arc.piece], turns)
        return self._by_arc[arc]

    def polyline(
        self, arc: MonotoneArc, start: AlgebraicPoint, end: AlgebraicPoint, distance: float
    ) -> Floats | None:
        """Points whose polyline is within a Fréchet distance of a part, if tubes prove that."""
        return polyline_between(self[arc], _nearest_balls(start), _nearest_balls(end), distance)


class CloseUp:
    """A part of an arc in a frame of its own, so that neither its size nor its place costs digits.

    The measures are balls that hold the exact values, and aim at 2**-bits of the part's size.
    """

    def __init__(self, arc: MonotoneArc, start: AlgebraicPoint, end: AlgebraicPoint) -> None:
        self._start, self._end = start, end
        stations = arc.stations(start, end)
        xs, ys = (start.x, end.x), [point.y for point in stations]
        accuracy = Accuracy.across(xs, ys, _WIDE_BITS)
        # An area is wanted to a share of the box, so the shorter side must be known as well.
        sides = [xs, ys] if compare(ys[0], ys[1]) else [xs]
        flatness = accuracy.scale - min(Accuracy.across(side, side, 0).scale for side in sides)
        self._accuracy = accuracy._replace(bits=accuracy.bits + flatness)
        places = self._accuracy.bits - accuracy.scale
        self.size = power_of_two(accuracy.scale)
        frame = Frame((start.x.rounded(places), start.y.rounded(places)), self.size)
        first, *turns, last = (frame.balls(point, places) for point in stations)
        self._part = Support(arc, Charts(arc.piece.equation, frame), turns), first, last

    def area_under(self, bits: int) -> arb:
        bulge = _arb_of(bulge_between(*self._part, 2.0**-bits))
        return area_under_chord(self._start, self._end, self._accuracy) + bulge * self.size**2

    def length(self, bits: int) -> arb:
        length, error = length_between(*self._part, 2.0**-bits)
        return _arb_of((length, 0.0, error)) * self.size


def _ball_of(value: fmpq, radius: float = 0.0) -> Ball:
    leading = to_double(value)
    if math.isinf(leading):
        return 0.0, 0.0, math.inf
    trailing = float(value - to_fmpq(leading))
    # Only the rounding of `trailing` loses anything, and the sum is rounded upwards.
    return leading, trailing, math.nextafter(radius + math.ulp(trailing), math.inf)


def _nearest_balls(point: AlgebraicPoint) -> Balls:
    return _nearest(point.x), _nearest(point.y)


def _nearest(value: Real) -> Ball:
    double = float(value)
    return (double, 0.0, math.ulp(double)) if math.isfinite(double) else (0.0, 0.0, math.inf)


def _arb_of(ball: Ball) -> arb:
    leading, trailing, radius = ball
    return arb(leading, radius) + trailing if math.isfinite(sum(ball)) else arb("nan")
