"""Straight pieces: points, parts of lines, and vertical lines at irrational x."""

from flint import fmpq, fmpq_poly, fmpz_poly

from ..algebra.balls import to_fmpq
from ..algebra.bivariate import Bivariate
from ..algebra.quotients import Quotient
from ..algebra.reals import (
    MINUS_INFINITY,
    PLUS_INFINITY,
    Algebraic,
    Real,
    compare,
    identify,
    real_roots,
    simple_roots,
)
from ..caching import cached_property
from ..curves.spans import Dot, Straight
from .pieces import FAR_LEFT, FAR_RIGHT, Hit, MonotoneArc, Piece, Point


class DotPiece(Piece):
    precedence = 1

    def __init__(self, span: Dot) -> None:
        self.span = span

    @cached_property
    def equation(self) -> Bivariate:
        x, y = map(to_fmpq, self.span.point)
        return circle_equation(x, y, fmpq(0))

    @cached_property
    def arcs(self) -> list[MonotoneArc]:
        point = Point.of(self.span.point)
        return [MonotoneArc(self, point, point)]

    def hits(self, equation: Bivariate) -> list[Hit]:
        x, y = map(to_fmpq, self.span.point)
        return [Hit(self.arcs[0].start, 0, False)] if equation.at_x(x)(y) == 0 else []

    def locate(self, point: Point) -> int:
        return 0


def circle_equation(x: fmpq, y: fmpq, radius_squared: fmpq) -> Bivariate:
    one, constant = fmpq(1), x * x + y * y - radius_squared
    return Bivariate.from_terms(
        {(2, 0): one, (0, 2): one, (1, 0): -2 * x, (0, 1): -2 * y, (0, 0): constant}
    )


class Line:
    """A whole line: a x + b y + c = 0."""

    def __init__(self, a: fmpq, b: fmpq, c: fmpq) -> None:
        self.a, self.b, self.c = a, b, c

    @cached_property
    def ordinate(self) -> Quotient:
        """y as a function of x."""
        return Quotient.of(fmpq_poly([-self.c / self.b, -self.a / self.b]))

    def solve(self, equation: Bivariate) -> list[tuple[Point, int]] | None:
        """The points at which an equation holds, with multiplicities; None if it always does."""
        a, b, c = self.a, self.b, self.c
        poly = equation.on_line(-c / b, -a / b) if b else equation.at_x(-c / a)
        if poly.is_zero():
            return None
        if b:
            return [(Point(x, self.ordinate.at(x)), count) for x, count in real_roots(poly)]
        return [(Point(Algebraic.of(-c / a), y), count) for y, count in real_roots(poly)]


class LineArc(MonotoneArc):
    sloped = True
    piece: "LinePiece"

    def height(self, x: Real) -> Real:
        return self.piece.line.ordinate.at(x)

    def slope(self, end: Point) -> Real:
        return Algebraic.of(-self.piece.line.a / self.piece.line.b)


Ratio = tuple[int, int]
# x, y, x_end and y_end, to the right or straight up; then whether it runs on past either point.
LineKey = tuple[Ratio, Ratio, Ratio, Ratio, bool, bool]


def line_key(span: Straight) -> LineKey:
    """In plain integers, which hash and compare many times faster than Fractions."""
    (x, y), (x_end, y_end), before, after = span
    a, b = x.as_integer_ratio(), y.as_integer_ratio()
    c, d = x_end.as_integer_ratio(), y_end.as_integer_ratio()
    if (c[0] * a[1] - a[0] * c[1] or d[0] * b[1] - b[0] * d[1]) > 0:
        return a, b, c, d, before, after
    return c, d, a, b, after, before


class LinePiece(Piece):
    """A segment, a ray or a line."""

    precedence = 2

    def __init__(self, key: LineKey) -> None:
        self.key = key

    @cached_property
    def coordinates(self) -> list[fmpq]:
        return [fmpq(*ratio) for ratio in self.key[:4]]

    @cached_property
    def line(self) -> Line:
        x, y, x_end, y_end = self.coordinates
        return Line(y - y_end, x_end - x, x * y_end - x_end * y)

    @cached_property
    def equation(self) -> Bivariate:
        return Bivariate.from_terms({(1, 0): self.line.a, (0, 1): self.line.b, (0, 0): self.line.c})

    @cached_property
    def arcs(self) -> list[MonotoneArc]:
        sloped = self.key[0] != self.key[2]
        start, end = Point.at(*self.coordinates[:2]), Point.at(*self.coordinates[2:])
        if self.key[4]:
            start = FAR_LEFT if sloped else Point(start.x, MINUS_INFINITY)
        if self.key[5]:
            end = FAR_RIGHT if sloped else Point(end.x, PLUS_INFINITY)
        return [(LineArc if sloped else MonotoneArc)(self, start, end)]

    def hits(self, equation: Bivariate) -> list[Hit] | None:
        found = self.line.solve(equation)
        if found is None:
            return None
        return [Hit(point, 0, count == 1) for point, count in found if self.locate(point) == 0]

    def holds(self, x: fmpq, y: fmpq) -> bool:
        """For a rational point of its line."""
        x_start, y_start, x_end, y_end = self.coordinates
        low, value, high = (y_start, y, y_end) if x_start == x_end else (x_start, x, x_end)
        return (self.key[4] or low <= value) and (self.key[5] or value <= high)

    def locate(self, point: Point) -> int | None:
        (arc,) = self.arcs
        low, value, high = (p.x if arc.sloped else p.y for p in (arc.start, point, arc.end))
        return 0 if compare(low, value) <= 0 <= compare(high, value) else None


class VerticalsPiece(Piece):
    """The vertical lines through the roots of an irreducible polynomial in x."""

    precedence = 5

    def __init__(self, poly: fmpz_poly) -> None:
        self._poly = poly

    @cached_property
    def equation(self) -> Bivariate:
        return Bivariate([self._poly])

    @cached_property
    def arcs(self) -> list[MonotoneArc]:
        return [
            MonotoneArc(self, Point(x, MINUS_INFINITY), Point(x, PLUS_INFINITY))
            for x in simple_roots(self._poly)
        ]

    def hits(self, equation: Bivariate) -> list[Hit] | None:
        # Having the last precedence, it is only put into the equation of other vertical lines.
        return None if equation.key == self.equation.key else []

    def locate(self, point: Point) -> int:
        return identify(point.x, [arc.start.x for arc in self.arcs])
