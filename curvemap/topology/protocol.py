"""The protocol through which the layers above see a span of any kind.

A *piece* is a closed part of one algebraic curve that is irreducible over the rationals: its
*support*. It is cut into *arcs*, each an analytic function of x on an open interval, a vertical
segment, or a single point. Every answer is exact, or is a ball that holds the exact value.

A kind must give the abstract members of both classes. The others have defaults that are right for
any piece whose arcs meet each other only at their ends.
"""

import math
from abc import ABC, abstractmethod
from collections.abc import Sequence
from enum import IntEnum
from operator import attrgetter
from typing import NamedTuple

from flint import arb, fmpq

from ..algebra.bivariate import Bivariate
from ..algebra.reals import ORDER_KEY, Algebraic, Real, between, compare, identify, simple_roots
from ..caching import cached_property
from ..curves.spans.circle import CircleSpan
from ..curves.spans.parametric import ParametricSpan
from .accuracy import Accuracy
from .branches import Branch
from .points import AlgebraicPoint


class Precedence(IntEnum):
    """Of two pieces, the earlier is put into the other's equation, as that costs least."""

    PARAMETRIC = 0
    POINT = 1
    LINE = 2
    IMPLICIT = 3
    CIRCLE = 4
    VERTICALS = 5  # they must be last: see `VerticalsPiece.hits`


class Hit(NamedTuple):
    """A point of a piece that satisfies some other equation."""

    point: AlgebraicPoint
    arc: int  # one of the arcs that hold it
    transversal: bool  # proved to be a simple crossing; False says nothing


class Meeting(NamedTuple):
    """A point that two pieces share, with an arc of each that holds it."""

    point: AlgebraicPoint
    first: int
    second: int
    transversal: bool  # as for a hit


class Contact(NamedTuple):
    """All that two pieces share: points, and pairs of arcs that overlap."""

    meetings: list[Meeting]
    overlaps: list[tuple[int, int]]

    def swapped(self) -> "Contact":
        return Contact(
            [Meeting(point, b, a, flag) for point, a, b, flag in self.meetings],
            [(b, a) for a, b in self.overlaps],
        )


class MonotoneArc(ABC):
    """An arc from `start` to `end`, which is to its right or straight above it.

    It is a point if its two ends are one object. The measures are of a part between two distinct
    finite points, and their radius is about 2**-bits in units of the part's own size.
    """

    sloped = True  # it is a function of x
    straight = False  # it is known to lie on a line
    upper = False  # on a circle or an ellipse, it is in the upper half

    def __init__(self, piece: "Piece", start: AlgebraicPoint, end: AlgebraicPoint) -> None:
        self.piece, self.start, self.end = piece, start, end

    @abstractmethod
    def height(self, x: Real) -> Real:
        """The y of a sloped arc, at an x strictly between the ends."""

    @abstractmethod
    def slope(self, end: AlgebraicPoint) -> Real | None:
        """The limit of dy/dx at a finite end; None if the curve is singular there."""

    @abstractmethod
    def area_under(self, a: AlgebraicPoint, b: AlgebraicPoint, bits: int) -> arb:
        """The integral of y dx from a to b."""

    @abstractmethod
    def length(self, a: AlgebraicPoint, b: AlgebraicPoint, bits: int) -> arb:
        """The length of the part from a to b."""

    @property
    def forward(self) -> bool:
        """Whether its piece runs from its start to its end. Conics run anticlockwise."""
        return not self.upper

    def parameters_at(self, a: AlgebraicPoint, b: AlgebraicPoint) -> tuple[Real, Real] | None:
        """The parameters of two of its points, if its piece has a `parametric_span`."""
        return None

    def branch_at(self, point: AlgebraicPoint) -> Branch | None:
        """Its branch through one of its points, if its piece has a `parametric_span`."""
        return None

    def samples(
        self, a: AlgebraicPoint, b: AlgebraicPoint, slack: fmpq
    ) -> list[AlgebraicPoint] | None:
        """The points that `tracing.trace` promises, if it has a way to them of its own."""
        return None

    def spans(self, x: Real) -> bool:
        """Whether x is strictly between the ends."""
        return compare(self.start.x, x) < 0 < compare(self.end.x, x)

    @cached_property
    def turns(self) -> list[AlgebraicPoint]:
        """Inner points, left to right, between which y is monotone."""
        if self.straight:
            return []
        arcs = self.piece.arcs
        points = (hit.point for hit in self.piece.level_points if arcs[hit.arc] is self)
        return [point for point in points if self.spans(point.x)]

    def stations(self, a: AlgebraicPoint, b: AlgebraicPoint) -> list[AlgebraicPoint]:
        """The part from a to b, cut so that y is monotone too."""
        return [a, *(p for p in self.turns if compare(a.x, p.x) < 0 < compare(b.x, p.x)), b]

    def range_of_y(self) -> tuple[float, float]:
        """Doubles between which all of its heights lie. They may be infinite."""
        if self.start.x.infinite or self.end.x.infinite:
            return -math.inf, math.inf
        lows, highs = zip(*(point.y.doubles() for point in (self.start, self.end, *self.turns)))
        return min(lows), max(highs)

    def anchor(self, a: AlgebraicPoint, b: AlgebraicPoint) -> tuple[float, float] | None:
        """A point for a window to hold, of a part with no finite end. None if a turn serves."""
        if self.turns:
            return None
        x = Algebraic.of(between(a.x, b.x))
        return float(x), float(self.height(x))

    def accuracy(self, a: AlgebraicPoint, b: AlgebraicPoint, bits: int) -> Accuracy:
        return Accuracy.across((a.x, b.x), (a.y, b.y), bits)

    def overlaps(self, other: "MonotoneArc") -> bool:
        """Whether it shares more than points with an arc that has the same support."""
        if self.start is self.end or other.start is other.end:
            return False
        if not self.sloped and compare(self.start.x, other.start.x):
            return False  # conjugate vertical lines are one support
        along = attrgetter("x" if self.sloped else "y")
        low = max(along(self.start), along(other.start), key=ORDER_KEY)
        high = min(along(self.end), along(other.end), key=ORDER_KEY)
        is_one_line = not self.sloped or (self.straight and self.piece.equation.degree == 1)
        return compare(low, high) < 0 and (is_one_line or self._is_same_branch(other, low, high))

    def _is_same_branch(self, other: "MonotoneArc", low: Real, high: Real) -> bool:
        """Analytic arcs that agree at a simple root of one fibre agree over all that they share."""
        x, roots = _plain_fibre(self.piece.equation, low, high)
        return identify(self.height(x), roots) == identify(other.height(x), roots)


class Piece(ABC):
    """Everything is computed when first asked for, since the kernel seldom asks."""

    precedence = Precedence.IMPLICIT
    is_point = False
    integrates_by_series = False  # which takes hundreds of terms for a sliver's area

    @property
    @abstractmethod
    def equation(self) -> Bivariate:
        """The support's, scaled as `Bivariate.from_terms` scales it, so that keys compare."""

    @property
    @abstractmethod
    def arcs(self) -> Sequence[MonotoneArc]:
        """The arcs whose union is the piece: always the same objects, in the same order."""

    @abstractmethod
    def hits(self, equation: Bivariate) -> list[Hit] | None:
        """All its points at which any equation holds, or None if that holds all along.

        The equation is the support's own, or has no factor in common with it, or is zero.
        """

    @abstractmethod
    def locate(self, point: AlgebraicPoint) -> int | None:
        """An arc that holds the point, if any does. The point must be on the support."""

    @property
    def circle_span(self) -> CircleSpan | None:
        """Its span, if that is of a circle. Drawing formats can then hold it as one."""
        return None

    @property
    def parametric_span(self) -> ParametricSpan | None:
        """Its span, if its arcs follow a rational parameter, in that parameter's order."""
        return None

    @property
    def is_costly_to_cut(self) -> bool:
        """Whether finding its arcs is still to be done, and is worth a worker's while."""
        return False

    @property
    def may_meet_itself(self) -> bool:
        """Whether its own arcs may cross or overlap."""
        return False

    @cached_property
    def level_points(self) -> list[Hit]:
        """Points that include those with a horizontal tangent; left to right on each arc."""
        hits = self.hits(self.equation.dx) or []
        return sorted(hits, key=lambda hit: (hit.arc, ORDER_KEY(hit.point.x)))

    def shortcut(self, other: "Piece") -> Contact | None:
        """Its contact with a piece of no lower precedence, if it knows a quick way to that."""
        return None

    def meetings_at(self, hits: list[Hit], equation: Bivariate) -> list[Meeting]:
        """Those of another piece's hits that are on this one, which comes second in each meeting.

        The hits are on this piece's support, and satisfy the equation too.
        """
        located = ((hit, self.locate(hit.point)) for hit in hits)
        return [
            Meeting(hit.point, hit.arc, arc, hit.transversal)
            for hit, arc in located
            if arc is not None
        ]

    def order(self, equation: Bivariate, point: AlgebraicPoint) -> int:
        """How many times an equation vanishes along it at a point; 0 if the support must say."""
        return 0

    def order_with(self, other: "Piece", point: AlgebraicPoint) -> int:
        """Their intersection multiplicity at a point, if it knows that better than `order` does."""
        return 0


def _plain_fibre(equation: Bivariate, low: Real, high: Real) -> tuple[Real, list[Algebraic]]:
    """An x between the two where no branches meet, and the heights of all branches there."""
    while True:
        x = between(low, high)
        poly = equation.at_x(x)
        high = Algebraic.of(x)
        if poly.gcd(poly.derivative()).degree() == 0:
            return high, simple_roots(poly)
