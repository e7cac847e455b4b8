"""Points, segments, rays and lines."""

from collections.abc import Iterator
from fractions import Fraction
from typing import Any, ClassVar

from ..errors import CurvemapError
from .affine import Affine, minus, plus
from .base import Curve, Domain, Properties
from .numbers import ExactPoint, Number, PointLike, exact_point, spelled_all
from .spans import Dot, Passage, Span, Straight, shares_along


class Point(Curve):
    """An isolated point: `Point(x, y)` or `Point((x, y))`."""

    def __init__(
        self,
        x: Number | PointLike,
        y: Number | None = None,
        *,
        name: str | None = None,
        properties: Properties | None = None,
    ) -> None:
        super().__init__(name, properties)
        with self._checking():
            self._point = exact_point(x if y is None else (x, y), "the point")

    @property
    def x(self) -> Fraction:
        return self._point[0]

    @property
    def y(self) -> Fraction:
        return self._point[1]

    def _mapped(self, affine: Affine) -> "Point":
        return Point(affine.point(self._point))

    def _spans(self) -> Iterator[Span]:
        yield Dot(self._point)

    def _definition(self) -> tuple[Any, ...]:
        return self._point

    def _arguments(self) -> str:
        return spelled_all(self._point)


class TwoPoints(Curve):
    """The parameter is 0 at the first point and 1 at the second."""

    _endless: ClassVar[tuple[bool, bool]]

    def __init__(
        self, first: PointLike, second: PointLike, name: str | None, properties: Properties | None
    ) -> None:
        super().__init__(name, properties)
        with self._checking():
            self._points = exact_point(first, "point 0"), exact_point(second, "point 1")
            self._is_point = self._points[0] == self._points[1]
            if any(self._endless) and self._is_point:
                raise CurvemapError(f"its points {self._arguments()} must differ")

    @property
    def points(self) -> tuple[ExactPoint, ExactPoint]:
        return self._points

    @property
    def _domain(self) -> Domain:
        return None if self._endless[0] else Fraction(0), None if self._endless[1] else Fraction(1)

    def _point_at(self, t: Fraction) -> ExactPoint:
        return plus(self._points[0], minus(self._points[1], self._points[0]), t)

    def _parameters(self, span: int, passage: Passage) -> tuple[float, float]:
        return shares_along(*self._points, passage)

    def _mapped(self, affine: Affine) -> Curve:
        twin = self._labelled(None, None)
        twin._points = affine.point(self._points[0]), affine.point(self._points[1])
        return twin

    def _spans(self) -> Iterator[Span]:
        start, end = self._points
        yield Dot(start) if self._is_point else Straight(start, end, *self._endless)

    def _definition(self) -> tuple[Any, ...]:
        return self._points

    def _arguments(self) -> str:
        return spelled_all(self._points)


class Segment(TwoPoints):
    """The straight segment from `start` (parameter 0) to `end` (1); a point if they are equal.

    >>> Segment((0, 0), ("1/3", 0.1))
    Segment((0, 0), ('1/3', 0.1))
    """

    _endless = False, False

    def __init__(
        self,
        start: PointLike,
        end: PointLike,
        *,
        name: str | None = None,
        properties: Properties | None = None,
    ) -> None:
        super().__init__(start, end, name, properties)


class Ray(TwoPoints):
    """The half-line from `start` (parameter 0) that passes the point `through` (1)."""

    _endless = False, True

    def __init__(
        self,
        start: PointLike,
        through: PointLike,
        *,
        name: str | None = None,
        properties: Properties | None = None,
    ) -> None:
        super().__init__(start, through, name, properties)


class Line(TwoPoints):
    """The whole line through the points `first` (parameter 0) and `second` (1)."""

    _endless = True, True

    def __init__(
        self,
        first: PointLike,
        second: PointLike,
        *,
        name: str | None = None,
        properties: Properties | None = None,
    ) -> None:
        super().__init__(first, second, name, properties)
