"""Zero-dimensional systems in x and y, and their rational univariate representations (Rouillier).

Two equations are solved by their subresultants, in coordinates where one is a separating form.
That it separates is checked exactly, and so is each division. Further equations select among the
solutions of two. The representation by any other form is lifted from primes, under a proved bound.
"""

import math
from collections.abc import Iterator, Sequence
from itertools import count, islice
from typing import NamedTuple

from flint import fmpq, fmpq_poly, fmpz_poly

from ..errors import InvariantError
from ..jobs import checkpoint
from .bivariate import PLANE, Bivariate, horner
from .lifting import divides
from .local_rings import local_length
from .point_sets import ABSCISSA, Form, Origin, PointSet, norm_bits
from .reals import Power, square_free_parts
from .resultants import Elimination
from .subresultants import subresultants
from .systems import System

_PLAIN_FORMS = 4  # enough for the symmetries of a square


class Component(NamedTuple):
    """Some solutions of a system that have one multiplicity."""

    points: PointSet
    multiplicity: int


class Representation(NamedTuple):
    """The solutions are (x(t), y(t)) / denominator(t) at the roots of `polynomial`."""

    form: Form
    polynomial: fmpq_poly
    denominator: fmpq_poly
    x: fmpq_poly
    y: fmpq_poly


def solve_system(polys: Sequence[Bivariate], form: Form | None = None) -> list[Component]:
    """For polynomials with no common factor. The form is tried first, and changes no solution."""
    first, *rest = sorted(polys, key=lambda poly: poly.degree)
    if first.degree == 0:
        return []
    # Each factor of the first divides the combination for fewer weights than it has terms.
    others = [poly.to_flint() for poly in rest]
    combinations = (horner(others, PLANE.constant(weight)) for weight in count())
    second = next(poly for poly in combinations if poly.gcd(first.to_flint()).is_constant())
    components = solve_pair(
        first, Bivariate.from_flint(second), form, third=rest[-1] if rest[1:] else None
    )
    if len(rest) == 1:
        return components
    for poly in rest:
        components = [
            Component(orbit, most)
            for points, most in components
            for orbit in points.partition(poly)[0]
        ]
    return [
        Component(orbit, 1 if most == 1 else local_length(polys, orbit))
        for orbit, most in components
    ]


def solve_pair(
    first: Bivariate,
    second: Bivariate,
    form: Form | None = None,
    *,
    least: int = 1,
    third: Bivariate | None = None,
) -> list[Component]:
    """The solutions of two coprime polynomials whose multiplicity is `least` or more.

    Some at which a `third` is not zero may be left out, and then no form need separate them.
    """
    if min(first.degree, second.degree) == 0:
        return []
    # On the line t = a x + b y, the resultant is a polynomial in t, a and b that the product of
    # t - a x - b y over the solutions divides. So its Mahler measure bounds their height. The
    # line gives each polynomial a norm at most 2**degree times as large, and the product of the
    # rows' norms bounds Sylvester's determinant.
    height = sum(
        (norm_bits(one) + one.degree) * other.degree
        for one, other in ((first, second), (second, first))
    )
    origin = Origin(height, System(first, second))
    for trial in _trials(form):
        sheared = _sheared(first, trial)
        elimination = Elimination(sheared, _sheared(second, trial))
        further = Elimination(sheared, _sheared(third, trial)) if third and third.rows else None
        lines = _single_points(elimination, least, further)
        if lines is not None:
            return [
                Component(PointSet.above(trial, poly, top, bottom, origin), multiplicity)
                for poly, top, bottom, multiplicity in lines
            ]
    raise AssertionError


def _forms() -> Iterator[Form]:
    return ((fmpq((k + 1) // 2 * (1 if k % 2 else -1)), fmpq(1)) for k in count())


def _trials(form: Form | None) -> Iterator[Form]:
    """The two axes come first, since they keep an equation's sparsity and symmetry."""
    ordinate, *plain = islice(_forms(), _PLAIN_FORMS)
    yield from dict.fromkeys([form if form and any(form) else ordinate, ordinate, ABSCISSA, *plain])
    # A grid of solutions defeats many small slopes, so these grow quickly.
    yield from ((fmpq(3**k + 2), fmpq(1)) for k in count(1))


def _sheared(poly: Bivariate, form: Form) -> Bivariate:
    """With the form in place of x, and x in place of y unless the form is a multiple of it."""
    t, other = PLANE.gens()
    a, b = form
    x, y = (other, (t - a * other) / b) if b else (t / a, other)
    return Bivariate.from_flint(poly.to_flint().compose(x, y))


class _Line(NamedTuple):
    """Above each root of a factor of the resultant, the one solution has y = top / bottom."""

    poly: fmpz_poly
    top: fmpz_poly
    bottom: fmpz_poly
    multiplicity: int


def _single_points(
    elimination: Elimination, least: int, further: Elimination | None
) -> list[_Line] | None:
    """None if two solutions share a root of the resultant, or one is at infinity above it."""
    high, low = elimination.high, elimination.low
    if low.degree_y == high.degree_y == 0:
        return []
    if high.rows[-1].gcd(low.rows[-1]).degree() > 0:
        return None
    if elimination.resultant.is_zero():
        raise InvariantError("two equations that must be coprime have a common factor")
    powers = square_free_parts(elimination.resultant, factor=False)
    powers = [(poly, multiplicity) for poly, multiplicity in powers if multiplicity >= least]
    if further and further.high.degree_y:
        powers = [(poly.gcd(further.resultant), multiplicity) for poly, multiplicity in powers]
    lines = []
    for poly, multiplicity, divisor in _common_divisors(elimination, powers):
        if not _has_one_root(divisor, poly):
            return None
        rows = divisor.rows
        lines.append(_Line(poly, -rows[-2], rows[-1] * divisor.degree_y, multiplicity))
    return lines


def _common_divisors(
    elimination: Elimination, powers: list[Power]
) -> Iterator[tuple[fmpz_poly, int, Bivariate]]:
    """Factors of the resultant with their multiplicities, and the gcd in y above their roots.

    Rational roots come first. They need no subresultant, and often show that a form is no use.
    """
    high, low = elimination.high, elimination.low
    irrational = []
    for whole, multiplicity in powers:
        rest = whole
        for poly, _ in square_free_parts(whole):
            if poly.degree() == 1:
                x = fmpq(-poly[0], poly[1])
                common = high.at_x(x).gcd(low.at_x(x))
                yield poly, multiplicity, Bivariate(fmpz_poly([c]) for c in common.coeffs())
                rest //= poly
        if rest.degree() > 0:
            irrational.append((rest, multiplicity))
    parts = [
        (factor, multiplicity, index)
        for poly, multiplicity in irrational
        for factor, index in _by_common_degree(elimination, poly, multiplicity)
    ]
    needed = {index for _, _, index in parts if index < low.degree_y}
    divisors = {low.degree_y: low, high.degree_y + 1: high} | subresultants(elimination, needed)
    yield from ((factor, multiplicity, divisors[index]) for factor, multiplicity, index in parts)


def _by_common_degree(
    elimination: Elimination, poly: fmpz_poly, multiplicity: int
) -> Iterator[tuple[fmpz_poly, int]]:
    """Splits a factor of the resultant by the index of the subresultant that is the gcd there.

    That is the first whose principal coefficient is not zero, and it is at most the multiplicity.
    After the subresultants comes the lower polynomial. Where that is zero the gcd is the higher
    one, whose index here is one more than its degree.
    """
    low = elimination.low
    for index in range(1, low.degree_y + 1):
        checkpoint()
        if index == low.degree_y:
            rest = poly.gcd(low.rows[-1])
        elif index == multiplicity:
            rest = fmpz_poly([1])
        else:
            rest = poly.gcd(elimination.principal_coefficient(index))
        if rest.degree() < poly.degree():
            yield poly / rest, index
        if rest.degree() == 0:
            return
        poly = rest
    yield poly, elimination.high.degree_y + 1


def _has_one_root(divisor: Bivariate, poly: fmpz_poly) -> bool:
    """Whether it is a power of a linear polynomial in y, above every root of the other."""
    rows, degree = divisor.rows, divisor.degree_y
    return all(
        divides(poly, degree * (degree - k) * rows[k] * rows[-1] - (k + 1) * rows[k + 1] * rows[-2])
        for k in reversed(range(degree - 1))
    )


def represented_by(components: Sequence[Component], form: Form) -> Representation | None:
    """None if the form takes one value at two complex solutions."""
    square_free, polynomial = fmpq_poly([1]), fmpq_poly([1])
    sums = [fmpq_poly()] * 3
    # Another form costs least on small sets, and those often show that it does not separate.
    parts = [
        Component(part, multiplicity)
        for points, multiplicity in components
        for part in ([points] if points.form == form else points.orbits)
    ]
    for points, multiplicity in sorted(parts, key=lambda component: component.points.size):
        checkpoint()
        factor, x, y = points.projected(form)
        if factor.gcd(factor.derivative() * square_free).degree() > 0:
            return None
        sums = [
            total * factor + term * square_free * multiplicity
            for total, term in zip(sums, (factor.derivative(), x, y))
        ]
        square_free *= factor
        polynomial *= factor**multiplicity
    return Representation(form, polynomial, sums[0] or square_free, sums[1], sums[2])


def represented(components: Sequence[Component]) -> Representation:
    """By the first of y, y + x, y - x, y + 2x and so on that separates the solutions."""
    return next(filter(None, (represented_by(components, form) for form in _forms())))


def components_of(representation: Representation, height: float = math.inf) -> list[Component]:
    """The inverse of `represented_by`. `height` is any bound on that of all the solutions."""
    form, polynomial, bottom = representation[:3]
    top = representation.x if form[1] else representation.y
    if not any(form):  # there is one solution at most
        point = PointSet.of(representation.x[0] / bottom[0], representation.y[0] / bottom[0])
        return [Component(point, polynomial.degree())] if polynomial.degree() else []
    quotient = top.numer() * bottom.denom(), bottom.numer() * top.denom()
    return [
        Component(PointSet.above(form, poly, *quotient, Origin(height)), multiplicity)
        for poly, multiplicity in polynomial.numer().factor_squarefree()[1]
    ]
