"""Points, segments, rays and lines."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import Any, ClassVar, Self

from ..caching import cached_property
from ..errors import CurvemapError
from ..parsing.numbers import Number, PointLike, RationalPoint, coordinates_of, spelled, spelled_all
from .affine import Affine
from .algebraic_numbers import (
    Coordinate,
    ExactPoint,
    as_algebraic,
    definition_of,
    exact_point_of,
    from_definition,
)
from .base import Curve, Domain, Firmness, Properties
from .cuts import Cut, Cuttable
from .places import Place, fractions_of, numbers_of, place_of, step
from .plain import (
    Numbers,
    Plain,
    are_equal,
    flattened,
    fraction,
    fraction_points,
    fractions,
    plain_point,
)
from .rows import LINE, POLYLINE, Row
from .spans.base import Passage, Span
from .spans.line import LineSpan, shares_along
from .spans.point import PointSpan
from .vectors import minus, plus


class Point(Cuttable, saved_as="Point"):
    """An isolated point: `Point(x, y)` or `Point((x, y))`.

    Parameters
    ----------
    x, y : number or AlgebraicNumber
        Or one pair, or a shapely Point.
    name : str, optional
    properties : mapping, optional
        Your own data, which reach the export with the name.

    Raises
    ------
    CurvemapError
        If a number is not finite.

    Examples
    --------
    >>> import curvemap as cm
    >>> cm.Point(0.1, "1/3").x
    Fraction(1, 10)
    >>> vertex = cm.arrange(["x^2 + y^2 = 1", "y = x"]).vertices[2]
    >>> cm.Point(vertex.exact_x, 2 * vertex.exact_x * vertex.exact_y)
    Point(<AlgebraicNumber about 0.707106781187>, 1)
    """

    # Empty if a coordinate is irrational. The point is then kept here instead.
    _numbers: Numbers
    _irrational: ExactPoint | None = None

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
            pair = coordinates_of(x, "the point") if y is None else (x, y)
            if all(as_algebraic(value) is None for value in pair):
                self._numbers = plain_point(pair, "the point")
                return
            across, up = exact_point_of(pair, "the point")
            if isinstance(across, Fraction) and isinstance(up, Fraction):
                self._numbers = across, up
            else:
                self._numbers, self._irrational = (), (across, up)

    def _take_exact_state(self) -> None:
        self._numbers = vars(self)["_point"]

    @cached_property
    def _point(self) -> ExactPoint:
        return self._irrational or (fraction(self._numbers[0]), fraction(self._numbers[1]))

    @property
    def _rows(self) -> Sequence[Row]:
        return self._exact_rows if self._irrational else ((POLYLINE, False, self._numbers),)

    @property
    def x(self) -> Coordinate:
        """The abscissa, exactly, as a Fraction, or an AlgebraicNumber if it is irrational."""
        return self._point[0]

    @property
    def y(self) -> Coordinate:
        """The ordinate, likewise."""
        return self._point[1]

    def _mapped(self, affine: Affine) -> "Point":
        if self._irrational:
            (x, y), (a, b, d, e, x_off, y_off) = self._irrational, affine
            return Point(a * x + b * y + x_off, d * x + e * y + y_off)
        image = object.__new__(Point)
        image._numbers = affine.images(self._numbers)
        return image

    def _spans(self) -> Iterator[Span]:
        yield PointSpan(self._point)

    def _between(self, cut: Cut) -> list[Cuttable]:
        return [self]

    def _backwards(self) -> "Point":
        return self

    def _as_side(self) -> tuple[Numbers, Plain] | None:
        return None if self._irrational else (self._numbers * 2, 0)

    @property
    def _saved_version(self) -> int:
        return 2 if self._irrational else 1

    @classmethod
    def _from_definition(cls, *definition: Any) -> "Point":
        x, y = (from_definition(c) if isinstance(c, list | tuple) else c for c in definition)
        return cls(x, y)

    def _definition(self) -> tuple[Any, ...]:
        return tuple(c if isinstance(c, Fraction) else definition_of(c) for c in self._point)

    def _arguments(self) -> str:
        return ", ".join(spelled(c) if isinstance(c, Fraction) else repr(c) for c in self._point)


class TwoPoints(Cuttable):
    """The parameter is 0 at the first point and 1 at the second."""

    _endless: ClassVar[tuple[bool, bool]]

    def __init__(
        self, first: PointLike, second: PointLike, name: str | None, properties: Properties | None
    ) -> None:
        super().__init__(name, properties)
        with self._checking():
            self._numbers: Numbers = plain_point(first, "point 0") + plain_point(second, "point 1")
            if self._endless[1] and self._is_point:
                raise CurvemapError(f"its points {self._arguments()} must differ")

    @classmethod
    def _of(cls, numbers: Numbers) -> Self:
        """From x, y, x, y, unchecked."""
        self = object.__new__(cls)
        self._numbers = numbers
        return self

    def _take_exact_state(self) -> None:
        self._numbers = flattened(self._points)

    @cached_property
    def _points(self) -> tuple[RationalPoint, RationalPoint]:
        x, y, x_end, y_end = fractions(self._numbers)
        return (x, y), (x_end, y_end)

    @property
    def _is_point(self) -> bool:
        x, y, x_end, y_end = self._numbers
        return are_equal(x, x_end) and are_equal(y, y_end)

    @property
    def _rows(self) -> Sequence[Row]:
        return ((LINE, *self._numbers, *self._endless),)

    @property
    def points(self) -> tuple[RationalPoint, RationalPoint]:
        """The two points that define it, exactly."""
        return self._points

    @property
    def _domain(self) -> Domain:
        return None if self._endless[0] else Fraction(0), None if self._endless[1] else Fraction(1)

    def _point_at(self, t: Fraction) -> RationalPoint:
        return plus(self._points[0], minus(self._points[1], self._points[0]), t)

    def _parameters(self, span: int, passage: Passage) -> tuple[float, float]:
        return shares_along(*self._points, passage)

    def _mapped(self, affine: Affine) -> Curve:
        return self._redefined(_numbers=affine.images(self._numbers), _name=None, _properties={})

    def _spans(self) -> Iterator[Span]:
        start, end = self._points
        yield PointSpan(start) if self._is_point else LineSpan(start, end, *self._endless)

    def _between(self, cut: Cut) -> list[Cuttable]:
        """A part that comes from infinity is a ray that runs the other way."""
        if cut.start and cut.end:
            return [Segment._of(cut.start + cut.end)]
        tip = cut.start or cut.end
        if tip is None:
            return [Line._of(self._numbers)]
        (start,) = fraction_points(tip)
        heading = minus(self._points[1], self._points[0])
        return [Ray._of(tip + plus(start, heading, 1 if cut.start else -1))]

    def _backwards(self) -> "TwoPoints":
        return self._of(self._numbers[2:] + self._numbers[:2])

    def _definition(self) -> tuple[Any, ...]:
        return self._points

    def _arguments(self) -> str:
        return spelled_all(self._points)


class Segment(TwoPoints, saved_as="Segment"):
    """The straight segment from `start` (parameter 0) to `end` (1); a point if they are equal.

    Parameters
    ----------
    start, end : point
    name : str, optional
    properties : mapping, optional
        Your own data, which reach the export with the name.

    Raises
    ------
    CurvemapError
        If a number is not finite.

    Examples
    --------
    >>> Segment((0, 0), ("1/3", 0.1))
    Segment((0, 0), ('1/3', 0.1))
    """

    _endless = False, False
    _firmness = Firmness.SEGMENT

    def __init__(
        self,
        start: PointLike,
        end: PointLike,
        *,
        name: str | None = None,
        properties: Properties | None = None,
    ) -> None:
        super().__init__(start, end, name, properties)

    @property
    def _rows(self) -> Sequence[Row]:
        return ((POLYLINE, False, self._numbers),)

    def _as_side(self) -> tuple[Numbers, Plain]:
        return self._numbers, 0

    def _link_ends(self) -> list[Place]:
        x, y, x_end, y_end = self._numbers
        start, end = place_of(x, y), place_of(x_end, y_end)
        return [] if start == end else [start, end]

    def _with_ends(self, old: list[Place], new: list[Place], limit: Fraction) -> "Segment":
        # An end that stays keeps its plain numbers, which the kernel reads fastest.
        start = self._numbers[:2] if new[0] is old[0] else numbers_of(new[0])
        end = self._numbers[2:] if new[1] is old[1] else numbers_of(new[1])
        return Segment._of(start + end)


class Ray(TwoPoints, saved_as="Ray"):
    """The half-line from `start` (parameter 0) that passes the point `through` (1).

    Parameters
    ----------
    start, through : point
    name : str, optional
    properties : mapping, optional
        Your own data, which reach the export with the name.

    Raises
    ------
    CurvemapError
        If the two points are equal.

    Examples
    --------
    >>> import curvemap as cm
    >>> cm.Ray((0, 0), (1, 2)).point_at(3)
    (3.0, 6.0)
    """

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

    def _backwards(self) -> "Ray":
        """A ray can only run outwards."""
        return self

    def _with_ends(self, old: list[Place], new: list[Place], limit: Fraction) -> "Ray":
        shift = fractions_of(step(old[0], new[0]))
        return Ray(fractions_of(new[0]), plus(self._points[1], shift))


class Line(TwoPoints, saved_as="Line"):
    """The whole line through the points `first` (parameter 0) and `second` (1).

    Parameters
    ----------
    first, second : point
    name : str, optional
    properties : mapping, optional
        Your own data, which reach the export with the name.

    Raises
    ------
    CurvemapError
        If the two points are equal.

    Examples
    --------
    >>> import curvemap as cm
    >>> cm.Line((0, 0), (1, 2)).point_at(-1)
    (-1.0, -2.0)
    """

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
