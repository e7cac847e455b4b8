"""Bézier curves, B-splines and NURBS."""

import math
from collections import Counter
from collections.abc import Iterable, Sequence
from fractions import Fraction
from itertools import pairwise
from numbers import Integral
from operator import length_hint
from typing import Any

from flint import fmpq, fmpq_poly

from ..algebra.balls import to_fmpq
from ..errors import CurvemapError
from .affine import Affine
from .base import UNIT, Domain, Properties
from .expansion import MAX_DEGREE
from .numbers import (
    ExactPoint,
    Number,
    PointLike,
    described,
    exact_numbers,
    exact_points,
    spelled,
    spelled_all,
)
from .rational import RationalCurve, Stretch, traced


class ControlledCurve(RationalCurve):
    _points: tuple[ExactPoint, ...]
    _weights: tuple[Fraction, ...] | None

    def _control(self, points: Iterable[PointLike], weights: Iterable[Number] | None) -> None:
        self._points = exact_points(points)
        self._weights = None
        if weights is not None:
            self._weights = exact_numbers(weights, "weight", len(self._points))
            if min(self._weights) <= 0:
                raise CurvemapError(
                    f"weights must be positive, unlike {spelled(min(self._weights))}"
                )

    @property
    def points(self) -> tuple[ExactPoint, ...]:
        """The control points."""
        return self._points

    @property
    def weights(self) -> tuple[Fraction, ...] | None:
        return self._weights

    def _homogeneous(self) -> list[list[fmpq]]:
        """The weighted x, the weighted y and the weights of the control points."""
        weights = [*map(to_fmpq, self._weights)] if self._weights else [fmpq(1)] * len(self._points)
        axes = [[to_fmpq(p[axis]) * w for p, w in zip(self._points, weights)] for axis in (0, 1)]
        return [*axes, weights]

    def _with_points(self, points: Iterable[ExactPoint]) -> "ControlledCurve":
        twin = self._labelled(self._name, self._properties)
        twin._points = tuple(points)
        vars(twin).pop("_stretches", None)
        return twin

    def _mapped(self, affine: Affine) -> "ControlledCurve":
        return self._with_points(map(affine.point, self._points))


class Bezier(ControlledCurve):
    """A Bézier curve of any degree, rational if it has weights. The parameter runs from 0 to 1.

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
            _check_degree(len(self._points) - 1)

    @property
    def _domain(self) -> Domain:
        return UNIT

    def _trace(self) -> list[Stretch]:
        x, y, weight = map(_from_bernstein, self._homogeneous())
        return [traced(x, y, weight, *UNIT)]

    def _definition(self) -> tuple[Any, ...]:
        return self._points, self._weights

    def _arguments(self) -> str:
        weights = f", weights=[{spelled_all(self._weights)}]" if self._weights else ""
        return f"[{spelled_all(self._points)}]{weights}"


class Spline(ControlledCurve):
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
    """

    _degree: int
    _knots: tuple[Fraction, ...]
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
            self._degree, self._periodic, count = int(degree), bool(periodic), len(self._points)
            least = 2 if periodic else degree + 1
            if count < least:
                raise CurvemapError(f"degree {degree} needs at least {least} points, not {count}")
            if knots is None:
                last = count if periodic else count - degree
                padding = 0 if periodic else degree
                knots = [0] * padding + list(range(last + 1)) + [last] * padding
            self._knots = exact_numbers(knots, "knot", count + 1 + (0 if periodic else degree))
            self._check_knots()

    def _check_knots(self) -> None:
        for k, (before, knot) in enumerate(pairwise(self._knots), 1):
            if knot < before:
                raise CurvemapError(f"knot {k} is {spelled(knot)}, less than the knot before it")
        low, high = self._domain
        if low == high:
            raise CurvemapError("the knots leave the parameter no range")
        knot, repeats = Counter(self._knots).most_common(1)[0]
        if repeats > self._degree + 1:
            raise CurvemapError(
                f"the knot {spelled(knot)} comes {repeats} times, and degree {self._degree} "
                f"allows {self._degree + 1}"
            )

    @property
    def degree(self) -> int:
        return self._degree

    @property
    def knots(self) -> tuple[Fraction, ...]:
        return self._knots

    @property
    def periodic(self) -> bool:
        return self._periodic

    @property
    def _domain(self) -> Domain:
        margin = 0 if self._periodic else self._degree
        return self._knots[margin], self._knots[-1 - margin]

    def _trace(self) -> list[Stretch]:
        degree, knots, rows = self._degree, list(self._knots), self._homogeneous()
        if self._periodic:
            count, period = len(self._points), knots[-1] - knots[0]
            unrolled = range(-degree, count + degree + 1)
            knots = [knots[k % count] + k // count * period for k in unrolled]
            rows = [[row[k % count] for k in range(count + degree)] for row in rows]
        exact_knots = [to_fmpq(knot) for knot in knots]
        runs: list[tuple[list[fmpq_poly], Fraction, Fraction]] = []
        for k in range(degree, len(knots) - degree - 1):
            if knots[k] == knots[k + 1]:
                continue
            basis = _basis(exact_knots, k, degree)
            polys = [
                sum(map(fmpq_poly.__mul__, basis, row[k - degree : k + 1]), fmpq_poly())
                for row in rows
            ]
            # A knot at which nothing changes is no end, so inserting one leaves the map as it was.
            if runs and runs[-1][0] == polys:
                runs[-1] = polys, runs[-1][1], knots[k + 1]
            else:
                runs.append((polys, knots[k], knots[k + 1]))
        return [traced(x, y, weight, low, high) for (x, y, weight), low, high in runs]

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
    degree, coefficients = len(values) - 1, []
    for k in range(degree + 1):
        coefficients.append(values[0] * math.comb(degree, k))
        values = [b - a for a, b in pairwise(values)]
    return fmpq_poly(coefficients)


def _basis(knots: list[fmpq], span: int, degree: int) -> list[fmpq_poly]:
    """The basis functions that are not zero after this knot, by the Cox-de Boor recursion."""
    basis = [fmpq_poly([1])]
    for order in range(1, degree + 1):
        raised = [fmpq_poly()]
        for first, function in enumerate(basis, span - order + 1):
            ramp = fmpq_poly([-knots[first], 1]) / (knots[first + order] - knots[first])
            raised[-1] += function * (1 - ramp)
            raised.append(function * ramp)
        basis = raised
    return basis
