"""The protocol through which the rest of curvemap sees any kind of curve.

A piece is a closed part of one irreducible algebraic curve, its support. It is cut into arcs:
each is an analytic function of x on an open interval, a vertical segment, or a single point.
"""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import NamedTuple

from flint import arb, fmpq

from ..algebra.balls import to_fmpq
from ..algebra.bivariate import Bivariate
from ..algebra.reals import ZERO, Algebraic, Real, compare, infinity
from ..caching import cached_property
from ..curves.numbers import ExactPoint
from .accuracy import Accuracy


class Point:
    """An exact point, or an end at infinity: (±inf, 0) sideways, and (x, ±inf) up or down."""

    __slots__ = ("multiplicity", "singular", "x", "y")

    def __init__(self, x: Real, y: Real, multiplicity: int = 1, singular: bool = False) -> None:
        self.x, self.y = x, y
        # Of the support, in the fibre. Known for the ends of a whole support's arcs.
        self.multiplicity = multiplicity
        self.singular = singular

    @staticmethod
    def at(x: fmpq, y: fmpq) -> "Point":
        return Point(Algebraic.of(x), Algebraic.of(y))

    @staticmethod
    def of(point: ExactPoint) -> "Point":
        return Point.at(to_fmpq(point[0]), to_fmpq(point[1]))

    @property
    def finite(self) -> bool:
        return not (self.x.infinite or self.y.infinite)

    def coincides(self, other: "Point") -> bool:
        low, high = other.y.interval
        if self.y.interval[1] < low or high < self.y.interval[0]:
            return False
        return compare(self.x, other.x) == 0 and compare(self.y, other.y) == 0


FAR_LEFT = Point(infinity(-1), ZERO)
FAR_RIGHT = Point(infinity(1), ZERO)


class Hit(NamedTuple):
    """A point of a piece that satisfies some other equation."""

    point: Point
    arc: int  # one of the arcs that hold it
    transversal: bool  # proved to be a simple crossing; False says nothing


class MonotoneArc:
    """An arc from `start` to `end`, which is to its right or straight above it.

    This class is a vertical arc, or a point if the two ends are one object. The measures of a
    part between two distinct points are balls, whose radius is about 2**-bits in units of the
    part's own size.
    """

    sloped = False  # a function of x
    straight = True
    upper = False  # the upper half of a circle or an ellipse

    def __init__(self, piece: "Piece", start: Point, end: Point) -> None:
        self.piece, self.start, self.end = piece, start, end

    @property
    def vertical(self) -> bool:
        return not self.sloped and self.start is not self.end

    def height(self, x: Real) -> Real:
        """The y at an x strictly between the ends."""
        raise ArithmeticError("a vertical arc has no height")

    def slope(self, end: Point) -> Real:
        """The limit of dy/dx at a finite end of a drawn arc."""
        return infinity(1)

    def spans(self, x: Real) -> bool:
        """Whether x is strictly between the ends."""
        return compare(self.start.x, x) < 0 < compare(self.end.x, x)

    @cached_property
    def turns(self) -> list[Point]:
        """Inner points, left to right, between which y is monotone."""
        if self.straight:
            return []
        arcs = self.piece.arcs
        own = (hit.point for hit in self.piece.level_points if arcs[hit.arc] is self)
        return [point for point in own if self.spans(point.x)]

    def stations(self, a: Point, b: Point) -> list[Point]:
        """The part from a to b, cut so that y is monotone too."""
        return [a, *(p for p in self.turns if compare(a.x, p.x) < 0 < compare(b.x, p.x)), b]

    def accuracy(self, a: Point, b: Point, bits: int) -> Accuracy:
        return Accuracy.across((a.x, b.x), (a.y, b.y), bits)

    def area_under(self, a: Point, b: Point, bits: int) -> arb:
        """The integral of y dx from a to b."""
        accuracy = self.accuracy(a, b, bits)
        with accuracy.working():
            return width(a, b, accuracy) * (accuracy.ball(a.y) + accuracy.ball(b.y)) / 2

    def length(self, a: Point, b: Point, bits: int) -> arb:
        accuracy = self.accuracy(a, b, bits)
        with accuracy.working():
            across, up = width(a, b, accuracy), accuracy.ball(b.y) - accuracy.ball(a.y)
            return (across * across + up * up).nonnegative_part().sqrt()


def width(a: Point, b: Point, accuracy: Accuracy) -> arb:
    return accuracy.ball(b.x) - accuracy.ball(a.x)


class Piece(ABC):
    """Everything is computed when first asked for: the kernel seldom asks."""

    # Of two pieces, the one with the lower number is put into the other's equation.
    precedence: int

    @property
    @abstractmethod
    def equation(self) -> Bivariate:
        """Of the support: irreducible over the rationals."""

    @property
    @abstractmethod
    def arcs(self) -> Sequence[MonotoneArc]: ...

    @abstractmethod
    def hits(self, equation: Bivariate) -> list[Hit] | None:
        """The points at which an equation holds, or None if it holds all along."""

    @abstractmethod
    def locate(self, point: Point) -> int | None:
        """An arc that holds this point of the support, if any does."""

    @cached_property
    def level_points(self) -> list[Hit]:
        """Points that include those with a horizontal tangent; left to right on each arc."""
        return self.hits(self.equation.dx) or []
