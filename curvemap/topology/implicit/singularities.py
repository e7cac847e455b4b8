"""The singular and extreme systems of an equation, and the invariants of its singular points.

An equation is given as its distinct irreducible factors. Each factor and each pair is solved by
itself, which keeps the degrees low. The invariants are those of the complex curve.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from itertools import combinations, count
from typing import NamedTuple, Protocol

from flint import fmpq_mpoly

from ...algebra.balls import ball_sign, doubling, precision
from ...algebra.bivariate import Bivariate
from ...algebra.ideals import Component, solve_pair
from ...algebra.local_rings import local_length
from ...algebra.point_sets import ABSCISSA, Form, PointSet
from ...algebra.reals import Real
from ...caching import cached_property
from ...errors import InvariantError
from ..points import AlgebraicPoint

_LAST_E = 8  # E6, E7 and E8 are the simple points with a triple tangent
_NODE_BITS = 64


class Invariants(Protocol):
    @property
    def order(self) -> int: ...
    @property
    def milnor_number(self) -> int: ...
    @property
    def type(self) -> str | None: ...


class KnownInvariants(NamedTuple):
    order: int
    milnor_number: int
    type: str | None


SMOOTH: Invariants = KnownInvariants(1, 0, None)
_NODE: Invariants = KnownInvariants(2, 1, "A1")


def type_of(order: int, milnor_number: int, has_triple_tangent: Callable[[], bool]) -> str | None:
    """Arnold's name, if the point is simple. The tangents and the Milnor number decide it."""
    if order == 2:
        return f"A{milnor_number}"
    if order != 3:
        return None
    if not has_triple_tangent():
        return f"D{milnor_number}"
    return f"E{milnor_number}" if milnor_number <= _LAST_E else None


def cubic_hessian(*derivatives: fmpq_mpoly) -> list[fmpq_mpoly]:
    """From f_xxx, f_xxy, f_xyy and f_yyy. They are zero exactly if the cubic form is a cube."""
    a, b, c, d = derivatives
    return [a * c - b * b, a * d - b * c, b * d - c * c]


class Singularity:
    """An orbit of singular points. `factors` are those that pass through it."""

    def __init__(
        self, orbit: PointSet, factors: Sequence[Bivariate], milnor_number: int | None = None
    ) -> None:
        self.orbit, self.factors = orbit, factors
        if milnor_number is not None:
            self.milnor_number = milnor_number
            if milnor_number < 4:  # it is at least (order - 1) ** 2
                self.order = 2

    @cached_property
    def _equation(self) -> Bivariate:
        return math.prod(self.factors[1:], start=self.factors[0])

    @cached_property
    def order(self) -> int:
        """The degree of the lowest terms of the equation about the point."""
        return sum(_order(factor, self.orbit) for factor in self.factors)

    @cached_property
    def milnor_number(self) -> int:
        return local_length([self._equation.dx, self._equation.dy], self.orbit)

    @cached_property
    def type(self) -> str | None:
        return type_of(self.order, self.milnor_number, self._has_triple_tangent)

    def _has_triple_tangent(self) -> bool:
        f = self._equation
        derivatives = f.dx.dx.dx, f.dx.dx.dy, f.dx.dy.dy, f.dy.dy.dy
        hessian = cubic_hessian(*(derivative.to_flint() for derivative in derivatives))
        return all(self.orbit.lies_on(Bivariate.from_flint(poly)) for poly in hessian if poly)

    @property
    def tjurina_number(self) -> int:
        """Its multiplicity in f = f_x = f_y = 0. At a simple point that is the Milnor number."""
        if self.order <= 3 and self.type:
            return self.milnor_number
        f = self._equation
        return local_length([f, f.dx, f.dy], self.orbit)


def _order(poly: Bivariate, orbit: PointSet) -> int:
    """For a polynomial that is zero on the orbit."""
    derivatives = [poly]
    for order in count(1):
        derivatives = [*(derivative.dx for derivative in derivatives), derivatives[-1].dy]
        if not all(map(orbit.lies_on, derivatives)):
            return order
    raise AssertionError


def fibre_multiplicity(poly: Bivariate, orbit: PointSet) -> int:
    """The first derivative in y that is not zero, of a polynomial with y that is zero there."""
    multiplicity = 1
    while orbit.lies_on(poly := poly.dy):
        multiplicity += 1
    return multiplicity


def singularities(factors: Sequence[Bivariate], form: Form | None = None) -> list[Singularity]:
    """All solutions of f = f_x = f_y = 0. The form is tried first, and changes none of them."""
    own = [
        # Teissier: f and f_y meet with the Milnor number plus the fibre's multiplicity, less one.
        Singularity(orbit, [factor], multiplicity + 1 - fibre_multiplicity(factor, orbit))
        for factor in factors
        if factor.degree_y
        for points, multiplicity in solve_pair(factor, factor.dy, form, least=2, third=factor.dx)
        for singular in points.partition(factor.dx)[0]
        for orbit in _off_others(singular, factor, factors)
    ]
    return own + list(_meetings(factors, form))


def _meetings(factors: Sequence[Bivariate], form: Form | None) -> Iterator[Singularity]:
    """Each orbit on several factors comes from the first two of them."""
    for first, second in combinations(factors, 2):
        others = [factor for factor in factors if factor not in (first, second)]
        for points, multiplicity in solve_pair(first, second, form):
            for orbit in points.orbits:
                further = [factor for factor in others if orbit.lies_on(factor)]
                if further and factors.index(further[0]) < factors.index(second):
                    continue
                # Two smooth branches that meet m times make an A(2m - 1).
                is_plain = not further and _order(first, orbit) == _order(second, orbit) == 1
                milnor_number = 2 * multiplicity - 1 if is_plain else None
                yield Singularity(orbit, [first, second, *further], milnor_number)


def extreme_points(
    factors: Sequence[Bivariate], form: Form | None = None
) -> list[tuple[Bivariate, Component]]:
    """The solutions of f = f_y = 0 where f_x is not zero, off vertical lines, by factor."""
    return [
        (factor, Component(part, multiplicity))
        for factor in factors
        if factor.degree_y
        for points, multiplicity in solve_pair(factor, factor.dy, form)
        for smooth in ([points] if multiplicity == 1 else points.partition(factor.dx)[1])
        for part in _off_others(smooth, factor, factors)
    ]


def _off_others(points: PointSet, own: Bivariate, factors: Sequence[Bivariate]) -> list[PointSet]:
    parts = [points]
    for factor in factors:
        if factor is not own:
            parts = [rest for part in parts for rest in part.partition(factor)[1]]
    return parts


class SingularPoints:
    """Finds the invariants at the real singular points of one equation, by the cheapest way."""

    def __init__(self, factors: Sequence[Bivariate]) -> None:
        self._factors = factors

    @cached_property
    def _real_points(self) -> list[tuple[tuple[Real, Real], Singularity]]:
        orbits = singularities(self._factors, ABSCISSA)
        return [(place, orbit) for orbit in orbits for place in orbit.orbit.real_points]

    def at(self, point: AlgebraicPoint) -> Invariants:
        """The point must be singular."""
        if self._is_node(point):
            return _NODE
        x, y = point.x.rational, point.y.rational
        if x is not None and y is not None:
            orbit = PointSet.of(x, y)
            return Singularity(orbit, [factor for factor in self._factors if orbit.lies_on(factor)])
        near = self._real_points
        for bits in doubling(16):
            near = [
                (place, orbit)
                for place, orbit in near
                if _may_equal(place[0], point.x, bits) and _may_equal(place[1], point.y, bits)
            ]
            if len(near) <= 1:
                break
        if not near:
            raise InvariantError("a singular point is no solution of the singular system")
        return near[0][1]

    @cached_property
    def _second_derivatives(self) -> tuple[Bivariate, ...]:
        f = math.prod(self._factors[1:], start=self._factors[0])
        return f.dx.dx, f.dx.dy, f.dy.dy

    def _is_node(self, point: AlgebraicPoint) -> bool:
        """True only if balls show that the Hessian is not zero."""
        with precision(2 * _NODE_BITS):
            x, y = point.x.ball(_NODE_BITS), point.y.ball(_NODE_BITS)
            across, mixed, up = (poly.at_ball(x)(y) for poly in self._second_derivatives)
            return bool(ball_sign(across * up - mixed * mixed))


def _may_equal(a: Real, b: Real, bits: int) -> bool:
    (a_low, a_high), (b_low, b_high) = a.bounds(bits), b.bounds(bits)
    return a_low <= b_high and b_low <= a_high
