"""What Béziers, splines and parametric curves share: they are rational functions, span by span."""

import math
from abc import abstractmethod
from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

from flint import fmpq_poly

from ..algebra.balls import to_double
from ..caching import cached_property
from ..parsing.numbers import RationalPoint
from .algebraic_numbers import Coordinate
from .base import Domain
from .cuts import Cuttable
from .spans.base import Passage, Span
from .spans.line import LineSpan, shares_along
from .spans.parametric import ParametricSpan
from .spans.point import PointSpan
from .vectors import minus, plus


class Stretch(NamedTuple):
    """A span and its parameters: of its two points if it is straight, else of its ends."""

    span: Span
    low: Fraction | None
    high: Fraction | None


def simplest_stretch(
    x: fmpq_poly, y: fmpq_poly, weight: fmpq_poly, start: Coordinate | None, stop: Coordinate | None
) -> Stretch:
    """(x, y) / weight between two parameters, as the simplest span that keeps the parameter."""
    shared = weight.gcd(x).gcd(y) * weight.leading_coefficient()
    polys = [poly / shared for poly in (x, y, weight)]
    scale = math.lcm(*(int(poly.denom()) for poly in polys))
    whole = (tuple(map(int, (poly * scale).numer().coeffs())) for poly in polys)
    span = ParametricSpan.between(whole, start, stop)
    low, high = span.low, span.high
    if start is not None and start == stop:
        return Stretch(PointSpan(span.exact_point_at(start)), low, high)
    if not span.is_polynomial or span.degree > 1 or (span.degree and any(span.irrational_ends)):
        return Stretch(span, low, high)
    first = low if low is not None else Fraction(0) if high is None else high - 1
    second = first + 1 if high is None else high
    tail, head = span.point_at(first), span.point_at(second)
    if tail == head:
        return Stretch(PointSpan(tail), low, high)
    return Stretch(LineSpan(tail, head, low is None, high is None), first, second)


class RationalCurve(Cuttable):
    """A curve whose spans all share its one parameter."""

    @abstractmethod
    def _trace(self) -> list[Stretch]:
        """In order of the parameter."""

    @cached_property
    def _stretches(self) -> list[Stretch]:
        return self._trace()

    @property
    @abstractmethod
    def _domain(self) -> Domain: ...

    @property
    def _is_periodic(self) -> bool:
        """Whether its spans' infinite parameter is a point like others, where it can be cut."""
        return False

    def _range_of_span(self, span: int) -> Domain:
        return self._domain

    def _spans(self) -> Iterator[Span]:
        return (stretch.span for stretch in self._stretches)

    def _point_at(self, t: Fraction) -> RationalPoint:
        *earlier, last = self._stretches
        span, low, high = next((s for s in earlier if s.high is not None and t < s.high), last)
        if isinstance(span, ParametricSpan):
            return span.point_at(t)
        if isinstance(span, PointSpan):
            return span.finite_ends()[0]
        assert isinstance(span, LineSpan) and low is not None and high is not None
        return plus(span.start, minus(span.end, span.start), (t - low) / (high - low))

    def _parameters(self, span: int, passage: Passage) -> tuple[float, float] | None:
        shape, low, high = self._stretches[span]
        if not isinstance(shape, LineSpan) or low is None or high is None:
            return passage.times
        a, b = (
            to_double(low + Fraction(share) * (high - low)) if math.isfinite(share) else share
            for share in shares_along(shape.start, shape.end, passage)
        )
        return a, b
