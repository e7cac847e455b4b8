"""Bézier curves, B-splines and NURBS."""

import math
from collections import Counter
from collections.abc import Iterable, Sequence
from fractions import Fraction
from functools import reduce
from itertools import pairwise
from numbers import Integral
from operator import length_hint, mul
from typing import Any, Self, cast

from flint import fmpq, fmpq_poly

from ..algebra.balls import to_fmpq, to_fraction
from ..caching import cached_property
from ..errors import CurvemapError
from ..messages import described
from ..parsing.expansion import MAX_DEGREE
from ..parsing.numbers import Number, PointLike, RationalPoint, spelled, spelled_all
from .affine import Affine
from .base import UNIT_RANGE, Curve, Domain, Firmness, Properties
from .cuts import Cut, Cuttable
from .knots import any_continues, basis_functions, bezier_nets, continues, row_of_net
from .places import SAFE_SHARE, Place, distance, fractions_of, numbers_of, place_of, step
from .plain import (
    Given,
    Numbers,
    are_equal,
    comparable,
    flattened,
    fraction,
    fraction_points,
    fractions,
    plain_numbers,
    plain_points,
    scaled,
)
from .rational import RationalCurve, Stretch, simplest_stretch
from .rows import BEZIER, MAX_ROW_DEGREE, RATIONAL, Row
from .spans.base import Span
from .spline_parts import Control, OpenSpline
from .straight import Point, Segment

# Past this, one denominator for a whole spline costs more than exact work span by span.
_MAX_SCALE_BITS = 4096


class ControlledCurve(RationalCurve):
    """A curve in the hull of its control points, which may have weights."""

    _numbers: Numbers  # x, y, x, y and so on
    _weight_numbers: Numbers | None = None
    _firmness = Firmness.CONTROLLED
    _has_control_points = True

    def _control(self, points: Iterable[PointLike], weights: Iterable[Number] | None) -> None:
        self._numbers = plain_points(points)
        if weights is not None:
            self._weight_numbers = given = plain_numbers(weights, "weight", len(self._numbers) // 2)
            if min(given) <= 0:
                least = spelled(min(fractions(given)))
                raise CurvemapError(f"weights must be positive, unlike {least}")

    def _take_exact_state(self) -> None:
        self._numbers = flattened(self._points)
        self._weight_numbers = self._weights

    @cached_property
    def _points(self) -> tuple[RationalPoint, ...]:
        return fraction_points(self._numbers)

    @cached_property
    def _weights(self) -> tuple[Fraction, ...] | None:
        return None if self._weight_numbers is None else fractions(self._weight_numbers)

    @property
    def points(self) -> tuple[RationalPoint, ...]:
        """The control points."""
        return self._points

    @property
    def weights(self) -> tuple[Fraction, ...] | None:
        """One for each control point; None if it is not rational."""
        return self._weights

    @property
    def _controls(self) -> tuple[Numbers, Numbers | None]:
        """`points`, as x, y, x, y and so on, and `weights`, with no Fraction made."""
        return self._numbers, self._weight_numbers

    def _homogeneous(self) -> list[list[fmpq]]:
        """The weighted x, the weighted y and the weights of the control points."""
        weights = [*map(to_fmpq, self._weights)] if self._weights else [fmpq(1)] * len(self._points)
        axes = [[to_fmpq(p[axis]) * w for p, w in zip(self._points, weights)] for axis in (0, 1)]
        return [*axes, weights]

    def _controlled_by(self, controls: list[Control], cut: Cut, **changes: Any) -> Self:
        """A twin with these control points, but for the cut's ends."""
        xs, ys, weights = zip(*(control.numbers() for control in controls))
        start, end = cut.ends
        return self._redefined(
            _numbers=start + flattened(zip(xs[1:-1], ys[1:-1])) + end,
            _weight_numbers=self._weight_numbers and weights,
            _name=None,
            _properties={},
            **changes,
        )

    def _reordered(self, order: Sequence[int], **changes: Any) -> Self:
        """A twin with the control points in another order."""
        numbers, weights = self._numbers, self._weight_numbers
        return self._redefined(
            _numbers=flattened(numbers[2 * k : 2 * k + 2] for k in order),
            _weight_numbers=weights and tuple(weights[k] for k in order),
            **changes,
        )

    def _mapped(self, affine: Affine) -> "ControlledCurve":
        return self._redefined(_numbers=affine.images(self._numbers))

    @property
    def _is_point(self) -> bool:
        return all(map(are_equal, self._numbers, self._numbers[2:]))

    def _controls_of_end(self, way: int) -> int:
        """How many control points its first (1) or its last (-1) end depends on."""
        return 1

    def _with_ends(self, old: list[Place], new: list[Place], limit: Fraction) -> Curve | None:
        """The control points that an end depends on move with it, and so do their repeats."""
        numbers = list(self._numbers)
        room = SAFE_SHARE * limit
        points = list(map(place_of, numbers[::2], numbers[1::2]))
        # Left as a curve, one that is shorter than the gap would close into a loop.
        if new[0] == new[-1] and all(distance(point, new[0]) <= room for point in points):
            return Point(fractions_of(new[0]))
        counts = []
        for end, way in zip(old, (1, -1)):
            inwards = points[::way]
            count = self._controls_of_end(way)
            while count < len(points) // 2 and inwards[count] == inwards[0] == end:
                count += 1
            counts.append(count)
        if sum(counts) > len(points):
            return None
        controls = range(counts[0]), range(len(points) - counts[1], len(points))
        for moving, (across, up) in zip(controls, map(step, old, new)):
            for k in moving if across or up else ():
                numbers[2 * k : 2 * k + 2] = numbers_of((points[k][0] + across, points[k][1] + up))
        moved = self._redefined(_numbers=tuple(numbers))
        return moved if moved._link_ends() in (new, []) else None


class Bezier(ControlledCurve, saved_as="Bezier"):
    """A Bézier curve of any degree, rational if it has weights. The parameter runs from 0 to 1.

    Parameters
    ----------
    points : sequence of points
        The control points.
    weights : sequence of positive numbers, optional
    name : str, optional
    properties : mapping, optional
        Your own data, which reach the export with the name.

    Raises
    ------
    CurvemapError
        If a weight is not positive, or the degree is above 400.

    Examples
    --------
    >>> Bezier([(0, 0), (1, 2), (2, 0)]).point_at(0.5)
    (1.0, 1.0)
    """

    def __init__(
        self,
        points: Iterable[PointLike],
        *,
        weights: Iterable[Number] | None = None,
        name: str | None = None,
        properties: Properties | None = None,
    ) -> None:
        super().__init__(name, properties)
        with self._checking():
            if not isinstance(points, str):
                _check_degree(length_hint(points) - 1)  # before the work of making them exact
            self._control(points, weights)
            _check_degree(len(self._numbers) // 2 - 1)

    @classmethod
    def _of(cls, numbers: Numbers) -> "Bezier":
        """From x, y, x, y and so on, unchecked."""
        self = object.__new__(cls)
        self._numbers = numbers
        return self

    @classmethod
    def _of_row(cls, row: Row) -> "Bezier":
        """From a row of the kind BEZIER or RATIONAL."""
        if row[0] == BEZIER:
            return cls._of(row[1:])
        self = cls._of(flattened(zip(row[1::3], row[2::3])))
        self._weight_numbers = row[3::3]
        return self

    @property
    def _rows(self) -> Sequence[Row]:
        numbers, weights = self._numbers, self._weight_numbers
        if not 2 < len(numbers) <= 2 * MAX_ROW_DEGREE + 2:
            return self._exact_rows
        if weights is None:
            return ((BEZIER, *numbers),)
        return ((RATIONAL, *flattened(zip(numbers[::2], numbers[1::2], weights))),)

    @property
    def _domain(self) -> Domain:
        return UNIT_RANGE

    def _trace(self) -> list[Stretch]:
        x, y, weight = map(_from_bernstein, self._homogeneous())
        return [simplest_stretch(x, y, weight, *UNIT_RANGE)]

    def _between(self, cut: Cut) -> list[Cuttable]:
        start, end = cut.ends
        if cut.net:
            part = Bezier._of(start + flattened(cut.net[1:-1]) + end)
            part._weight_numbers = None if cut.weights is None else tuple(cut.weights)
            return [part]
        assert cut.low is not None and cut.high is not None
        if cut.low >= cut.high:
            return [Segment._of(start + end)]
        controls = list(map(Control, *self._homogeneous()))
        knots = [fmpq(0)] * len(controls) + [fmpq(1)] * len(controls)
        whole = OpenSpline(len(controls) - 1, knots, controls)
        return [
            self._controlled_by(whole.between(to_fmpq(cut.low), to_fmpq(cut.high)).controls, cut)
        ]

    def _backwards(self) -> "Bezier":
        return self._reordered(range(len(self._numbers) // 2)[::-1])

    def _link_ends(self) -> list[Place]:
        start, end = place_of(*self._numbers[:2]), place_of(*self._numbers[-2:])
        return [] if start == end and self._is_point else [start, end]

    @classmethod
    def _from_definition(cls, *definition: Any) -> "Bezier":
        points, weights = definition
        return cls(points, weights=weights)

    def _definition(self) -> tuple[Any, ...]:
        return self._points, self._weights

    def _arguments(self) -> str:
        weights = f", weights=[{spelled_all(self._weights)}]" if self._weights else ""
        return f"[{spelled_all(self._points)}]{weights}"


class Spline(ControlledCurve, saved_as="Spline"):
    """A B-spline, or a NURBS if it has weights. The parameter is that of the knots.

    Parameters
    ----------
    points : sequence of points
        The control points. A periodic spline lists each once.
    degree : int, default 3
    knots : sequence of numbers, optional
        `len(points) + degree + 1` of them, clamped or not; for a periodic spline, the
        `len(points) + 1` of one period. The default is 0, 1, 2 and so on, clamped unless periodic.
    weights : sequence of positive numbers, optional
    periodic : bool, default False
    name : str, optional
    properties : mapping, optional
        Your own data, which reach the export with the name.

    Raises
    ------
    CurvemapError
        If the points are too few, or the knots fall, repeat too often or are the wrong number.

    Examples
    --------
    >>> import curvemap as cm
    >>> cm.Spline([(0, 0), (1, 2), (3, 2), (4, 0)], degree=2).point_at(1)
    (2.0, 2.0)
    """

    _degree: int
    _knot_numbers: tuple[Given, ...]  # of one type
    _periodic: bool

    def __init__(
        self,
        points: Iterable[PointLike],
        *,
        degree: int = 3,
        knots: Iterable[Number] | None = None,
        weights: Iterable[Number] | None = None,
        periodic: bool = False,
        name: str | None = None,
        properties: Properties | None = None,
    ) -> None:
        super().__init__(name, properties)
        with self._checking():
            if not isinstance(degree, Integral) or isinstance(degree, bool) or degree < 1:
                raise CurvemapError(f"the degree must be 1 or more, not {described(degree)}")
            _check_degree(degree)
            self._control(points, weights)
            self._degree = int(degree)
            self._periodic = bool(periodic)
            count = len(self._numbers) // 2
            least = 2 if periodic else degree + 1
            if count < least:
                raise CurvemapError(f"degree {degree} needs at least {least} points, not {count}")
            if knots is None:
                last = count if periodic else count - degree
                padding = 0 if periodic else degree
                knots = [0] * padding + list(range(last + 1)) + [last] * padding
            needed = count + 1 + (0 if periodic else degree)
            self._knot_numbers = comparable(plain_numbers(knots, "knot", needed))
            self._check_knots()

    def _check_knots(self) -> None:
        knots = self._knot_numbers
        for k, (before, knot) in enumerate(pairwise(knots), 1):
            if knot < before:
                raise CurvemapError(
                    f"knot {k} is {spelled(fraction(knot))}, less than the knot before it"
                )
        margin = 0 if self._periodic else self._degree
        if knots[margin] == knots[-1 - margin]:
            raise CurvemapError("the knots leave the parameter no range")
        knot, repeats = Counter(knots).most_common(1)[0]
        if repeats > self._degree + 1:
            raise CurvemapError(
                f"the knot {spelled(fraction(knot))} comes {repeats} times, "
                f"and degree {self._degree} allows {self._degree + 1}"
            )

    def _take_exact_state(self) -> None:
        super()._take_exact_state()
        self._knot_numbers = self._knots

    @cached_property
    def _knots(self) -> tuple[Fraction, ...]:
        return fractions(self._knot_numbers)

    @property
    def degree(self) -> int:
        """The degree of each of its pieces."""
        return self._degree

    @property
    def knots(self) -> tuple[Fraction, ...]:
        """The knots, exactly, as they were given or made by default."""
        return self._knots

    @property
    def periodic(self) -> bool:
        """Whether it closes smoothly on itself."""
        return self._periodic

    @property
    def _domain(self) -> Domain:
        margin = 0 if self._periodic else self._degree
        return self._knots[margin], self._knots[-1 - margin]

    def _unrolled(
        self, knots: list[Any], axes: list[list[Any]]
    ) -> tuple[list[Any], list[list[Any]]]:
        """The knots and the control values of the same curve as a spline that is not periodic."""
        if not self._periodic:
            return knots, axes
        degree = self._degree
        count = len(knots) - 1
        period = knots[-1] - knots[0]
        return (
            [knots[k % count] + k // count * period for k in range(-degree, count + degree + 1)],
            [[axis[k % count] for k in range(count + degree)] for axis in axes],
        )

    @cached_property
    def _rows(self) -> Sequence[Row]:
        if self._degree > MAX_ROW_DEGREE:
            return self._exact_rows
        if rows := self._rows_as_drawn():
            return rows
        values, scale = scaled(self._numbers)
        weights, unit = scaled(self._weight_numbers or ())
        knots, knot_scale = scaled(self._knot_numbers)
        if max(scale, unit, knot_scale).bit_length() > _MAX_SCALE_BITS:
            return self._exact_rows
        axes = [values[::2], values[1::2]]
        if len(set(weights)) > 1:
            axes = [*(list(map(mul, axis, weights)) for axis in axes), weights]
        knots, axes = self._unrolled(knots, axes)
        step = math.gcd(*(knot - knots[0] for knot in knots))
        nets = list(bezier_nets(axes, [(knot - knots[0]) // step for knot in knots], self._degree))
        if any(map(continues, nets, nets[1:])):  # such pieces are one span
            return self._exact_rows
        return [row_of_net(net, scale, unit) for net in nets]

    def _rows_as_drawn(self) -> list[Row] | None:
        """The rows, if the spline is plainly Béziers end to end, as drawing programs write them."""
        degree, knots = self._degree, self._knot_numbers
        if self._periodic or self._weight_numbers or set(map(type, self._numbers)) != {float}:
            return None
        starts = [k for k in range(degree, len(knots) - degree - 1) if knots[k] != knots[k + 1]]
        if any(
            knots[k - degree + 1] != knots[k] or knots[k + 1] != knots[k + degree] for k in starts
        ):
            return None
        breaks, _ = scaled([knots[degree], *(knots[k + 1] for k in starts)])
        widths = [high - low for low, high in pairwise(breaks)]
        numbers = cast("tuple[float, ...]", self._numbers)
        pieces = [numbers[2 * (k - degree) : 2 * k + 2] for k in starts]
        if any_continues(pieces, widths, max(map(abs, numbers))):
            return None
        return [(BEZIER, *piece) for piece in pieces]

    def _trace(self) -> list[Stretch]:
        degree = self._degree
        knots, rows = self._unrolled(list(self._knots), self._homogeneous())
        exact_knots = [to_fmpq(knot) for knot in knots]
        runs: list[tuple[list[fmpq_poly], Fraction, Fraction]] = []
        for k in range(degree, len(knots) - degree - 1):
            if knots[k] == knots[k + 1]:
                continue
            basis = basis_functions(exact_knots, k, degree)
            polys = [
                sum(map(fmpq_poly.__mul__, basis, row[k - degree : k + 1]), fmpq_poly())
                for row in rows
            ]
            # A knot at which nothing changes is no end, so inserting one leaves the map as it was.
            if runs and runs[-1][0] == polys:
                runs[-1] = polys, runs[-1][1], knots[k + 1]
            else:
                runs.append((polys, knots[k], knots[k + 1]))
        return [simplest_stretch(x, y, weight, low, high) for (x, y, weight), low, high in runs]

    @cached_property
    def _ranges(self) -> list[Domain]:
        """By span. Only where a knot changes nothing does this take the exact trace."""
        margin = 0 if self._periodic else self._degree
        knots = self._knots[margin : len(self._knots) - margin]
        ranges: list[Domain] = [(low, high) for low, high in pairwise(knots) if low < high]
        if len(ranges) == len(self._rows):
            return ranges
        return [(stretch.low, stretch.high) for stretch in self._stretches]

    def _range_of_span(self, span: int) -> Domain:
        return self._ranges[span]

    @cached_property
    def _opened(self) -> OpenSpline:
        """A periodic spline goes round twice."""
        knots = list(map(to_fmpq, self._knots))
        controls = list(map(Control, *self._homogeneous()))
        if self._periodic:
            twice = knots + [knot + knots[-1] - knots[0] for knot in knots[1:]]
            knots, (controls,) = self._unrolled(twice, [controls * 2])
        return OpenSpline(self._degree, knots, controls)

    def _between(self, cut: Cut) -> list[Cuttable]:
        (first, last), low, high = self._domain, cut.low, cut.high
        assert first is not None and last is not None and low is not None and high is not None
        ranges = [(low, high)]
        if cut.crosses_seam:
            ranges = (
                [(low, high + last - first)] if self._periodic else [(low, last), (first, high)]
            )
        parts = [self._opened.between(to_fmpq(a), to_fmpq(b)) for a, b in ranges if a < b]
        if not parts:
            return [Segment._of(flattened(cut.ends))]
        _, knots, controls = reduce(OpenSpline.followed_by, parts)
        exact_knots = tuple(map(to_fraction, knots))
        return [self._controlled_by(controls, cut, _knot_numbers=exact_knots, _periodic=False)]

    def _backwards(self) -> "Spline":
        count, knots = len(self._numbers) // 2, self._knots
        last = self._degree - 1 if self._periodic else -1
        return self._reordered(
            [(last - k) % count for k in range(count)],
            _knot_numbers=tuple(knots[0] + knots[-1] - knot for knot in knots[::-1]),
        )

    def _beziers(self, numbers: Iterable[int]) -> list[Bezier] | None:
        """These spans as Béziers, if all have such rows. That spares the exact work on the rest."""
        rows = [self._rows[number] for number in numbers]
        are_beziers = all(row[0] in (BEZIER, RATIONAL) for row in rows)
        return list(map(Bezier._of_row, rows)) if are_beziers else None

    def _link_ends(self) -> list[Place]:
        if self._periodic:
            return []
        if (outer := self._beziers([0, -1])) is None:
            return super()._link_ends()
        first, last = (bezier._numbers for bezier in outer)
        return [] if self._is_point else [place_of(*first[:2]), place_of(*last[-2:])]

    def _controls_of_end(self, way: int) -> int:
        is_clamped = len(set(self._knot_numbers[::way][1 : self._degree + 1])) == 1
        return 1 if is_clamped else self._degree

    def _spans_to_rest_on(self, numbers: Iterable[int] | None) -> list[Span]:
        beziers = None if numbers is None else self._beziers(numbers)
        return [span for part in ([self] if beziers is None else beziers) for span in part._spans()]

    @classmethod
    def _from_definition(cls, *definition: Any) -> "Spline":
        points, weights, degree, knots, periodic = definition
        return cls(points, weights=weights, degree=degree, knots=knots, periodic=periodic)

    def _definition(self) -> tuple[Any, ...]:
        return self._points, self._weights, self._degree, self._knots, self._periodic

    def _arguments(self) -> str:
        periodic = ", periodic=True" * self._periodic
        weights = f", weights=[{spelled_all(self._weights)}]" if self._weights else ""
        knots = f"knots=[{spelled_all(self._knots)}]"
        return f"[{spelled_all(self._points)}], degree={self._degree}{periodic}, {knots}{weights}"


def _check_degree(degree: int) -> None:
    if degree > MAX_DEGREE:
        raise CurvemapError(f"degree {degree} is above the limit of {MAX_DEGREE}")


def _from_bernstein(values: Sequence[fmpq]) -> fmpq_poly:
    degree = len(values) - 1
    coefficients = []
    for k in range(degree + 1):
        coefficients.append(values[0] * math.comb(degree, k))
        values = [b - a for a, b in pairwise(values)]
    return fmpq_poly(coefficients)
