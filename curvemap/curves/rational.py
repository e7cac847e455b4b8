"""What Béziers, splines and parametric curves share: they are rational functions, span by span."""

import math
from abc import abstractmethod
from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

from flint import fmpq, fmpq_poly, fmpz_poly

from ..algebra.balls import to_double, to_fmpq, to_fraction
from ..caching import cached_property
from ..errors import CurvemapError
from .affine import minus, plus
from .base import Curve, Domain
from .numbers import ExactPoint, spelled
from .spans import Dot, Passage, Span, Straight, Traced, shares_along


class Stretch(NamedTuple):
    """A span and its parameters: of its two points if it is straight, else of its ends."""

    span: Span
    low: Fraction | None
    high: Fraction | None


def traced(
    x: fmpq_poly, y: fmpq_poly, weight: fmpq_poly, low: Fraction | None, high: Fraction | None
) -> Stretch:
    """(x, y) / weight between two parameters, as the simplest span that keeps the parameter."""
    shared = weight.gcd(x).gcd(y) * weight.leading_coefficient()
    polys = [poly / shared for poly in (x, y, weight)]
    scale = math.lcm(*(int(poly.denom()) for poly in polys))
    top, side, bottom = (tuple(map(int, (poly * scale).numer().coeffs())) for poly in polys)
    span = Traced(top, side, bottom, low, high)
    if low is not None and low == high:
        return Stretch(Dot(point_on(span, low)), low, high)
    if len(bottom) > 1 or max(len(top), len(side)) > 2:
        return Stretch(span, low, high)
    first = low if low is not None else Fraction(0) if high is None else high - 1
    second = first + 1 if high is None else high
    start, end = point_on(span, first), point_on(span, second)
    if start == end:
        return Stretch(Dot(start), low, high)
    return Stretch(Straight(start, end, low is None, high is None), first, second)


def point_on(span: Traced, t: Fraction) -> ExactPoint:
    x, y, weight = (fmpq(fmpz_poly(list(poly))(to_fmpq(t))) for poly in span[:3])
    if weight == 0:
        raise CurvemapError(f"there is a pole at the parameter {spelled(t)}")
    return to_fraction(x / weight), to_fraction(y / weight)


class RationalCurve(Curve):
    @abstractmethod
    def _trace(self) -> list[Stretch]:
        """In order of the parameter."""

    @cached_property
    def _stretches(self) -> list[Stretch]:
        return self._trace()

    @property
    @abstractmethod
    def _domain(self) -> Domain: ...

    def _spans(self) -> Iterator[Span]:
        return (stretch.span for stretch in self._stretches)

    def _point_at(self, t: Fraction) -> ExactPoint:
        *earlier, last = self._stretches
        span, low, high = next((s for s in earlier if s.high is not None and t < s.high), last)
        if isinstance(span, Traced):
            return point_on(span, t)
        if isinstance(span, Dot):
            return span.point
        assert isinstance(span, Straight) and low is not None and high is not None
        return plus(span.start, minus(span.end, span.start), (t - low) / (high - low))

    def _parameters(self, span: int, passage: Passage) -> tuple[float, float] | None:
        shape, low, high = self._stretches[span]
        if not isinstance(shape, Straight) or low is None or high is None:
            return passage.times
        a, b = (
            to_double(low + Fraction(share) * (high - low)) if math.isfinite(share) else share
            for share in shares_along(shape.start, shape.end, passage)
        )
        return a, b
