"""What every span offers. Each default is right, if slow or blunt, for a span of any shape."""

from abc import ABC, abstractmethod
from collections.abc import Hashable, Iterable
from typing import ClassVar, NamedTuple

from ...algebra.bivariate import Bivariate
from ...errors import CurvemapError
from ...parsing.numbers import RationalPoint
from ..places import Place, place_of, squared_distance
from ..rows import FOREIGN, Row


class Span(ABC):
    """An immutable part of a curve that lies on one irreducible algebraic curve.

    `topology/pieces/registry.py` names the piece that cuts each kind of span into arcs.
    """

    __slots__ = ()
    is_point: ClassVar[bool] = False

    @property
    def identity(self) -> Hashable:
        """A key that two spans share only if they are the same set of points."""
        return self

    @property
    def support(self) -> Bivariate:
        """The equation of that algebraic curve, scaled as `Bivariate.from_terms` scales it."""
        raise CurvemapError(f"the equation of a part of the type {type(self).__name__} is unknown")

    @abstractmethod
    def finite_ends(self) -> list[RationalPoint]:
        """Its ends, in its own order. Each must be an end of one of its piece's arcs."""

    def ends_as_run(self, clockwise: bool) -> list[RationalPoint]:
        """Its ends in its curve's order. `clockwise` is the curve's `_is_reversed` for it."""
        return self.finite_ends()

    def runs_against_piece(self, clockwise: bool) -> bool:
        """Whether its curve runs the other way from its piece, which winding numbers must know."""
        return clockwise

    def row(self, clockwise: bool) -> Row:
        """The span as the kernel reads it. A foreign row leaves it to the exact tier."""
        return (FOREIGN,)

    def feet(self, point: Place) -> list[Place]:
        """Rational points of the span, one of which is very nearly the closest to this point.

        A loose end is welded to one of them. Where the span has no rational points to hand, a
        point just past it serves, since the end then crosses it.
        """
        return [place_of(*end) for end in self.finite_ends()]

    def is_whole(self, degree: int) -> bool:
        """Whether it is surely all of its algebraic curve, which has this degree."""
        return False

    def as_parametric(self) -> "Span | None":
        """The same points as a `ParametricSpan`, if offsets may be taken of them."""
        return None


class Passage(NamedTuple):
    """A part of a span that runs to the right, or straight up. An end at infinity is None."""

    start: RationalPoint | None  # exact, or very nearly
    end: RationalPoint | None
    upper: bool  # on the upper half of a circle or an ellipse
    times: tuple[float, float] | None  # the parameters of a parametric span


def nearest_point(spans: Iterable[Span], point: Place) -> Place | None:
    """The closest of the spans' feet; None if they have none."""
    feet = [foot for span in spans for foot in span.feet(point)]
    if len(feet) == 1:
        return feet[0]
    return min(feet, key=lambda foot: squared_distance(foot, point), default=None)
