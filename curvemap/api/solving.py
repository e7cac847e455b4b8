"""Zero-dimensional systems in x and y, solved through a rational univariate representation."""

import math
from collections.abc import Iterable
from concurrent.futures import Executor
from fractions import Fraction
from functools import cmp_to_key, reduce
from typing import Any

from flint import fmpq_mpoly, fmpq_poly

from ..algebra.balls import to_fmpq, to_fraction
from ..algebra.bivariate import Bivariate
from ..algebra.factoring import irreducible_factors
from ..algebra.ideals import (
    Component,
    Representation,
    components_of,
    represented,
    represented_by,
    solve_system,
)
from ..algebra.point_sets import Form
from ..algebra.reals import around, bits_for, clearance, compare
from ..arguments import is_iterable
from ..caching import cached_property
from ..curves.base import Curve
from ..curves.implicit import Implicit
from ..curves.protocol import equation_of, expression_of
from ..errors import CurvemapError, WrongTypeError
from ..jobs import Progress, job
from ..messages import described, shortened
from ..parsing.numbers import Number, exact_numbers
from ..parsing.polynomials import is_equation
from ..topology.implicit.boxes import Box, box_of
from ..topology.implicit.singularities import extreme_points, singularities
from ..topology.points import AlgebraicPoint
from .numbers import Located, positive_width


class Solution(Located):
    """A real solution of a system."""

    def __init__(
        self, point: AlgebraicPoint, multiplicity: int, others: list[AlgebraicPoint]
    ) -> None:
        self._exact, self._multiplicity, self._others = point, multiplicity, others

    @property
    def _point(self) -> AlgebraicPoint:
        return self._exact

    @property
    def multiplicity(self) -> int:
        """In the system's ideal; for two equations, their intersection multiplicity."""
        return self._multiplicity

    @cached_property
    def _bits(self) -> int:
        point = self._exact
        return max(
            (
                clearance(point.x, [p.x]) if compare(point.x, p.x) else clearance(point.y, [p.y])
                for p in self._others
            ),
            default=clearance(point.x, []),
        )

    @property
    def box(self) -> Box:
        """(xmin, ymin, xmax, ymax) in Fractions, disjoint from the other solutions' boxes."""
        return self._box(self._bits)

    def refine(self, width: Number) -> Box:
        """Another such box, no wider or taller than this.

        Parameters
        ----------
        width : positive number

        Returns
        -------
        Box

        Raises
        ------
        CurvemapError
            If the width is not positive.

        Examples
        --------
        >>> import curvemap as cm
        >>> box = cm.solve(["x^2 = 2", "y = x"]).solutions[0].refine(0.001)
        >>> box.xmax - box.xmin <= 0.001
        True
        """
        return self._box(max(self._bits, bits_for(positive_width(width))))

    def _box(self, bits: int) -> Box:
        return box_of(around(self._exact.x, bits), around(self._exact.y, bits))

    def __repr__(self) -> str:
        return f"<solution at {self._place}, multiplicity {self._multiplicity}>"


class SolvedSystem:
    """A rational univariate representation (RUR), and the real solutions that it gives.

    The complex solutions are (x_numerator(t), y_numerator(t)) / denominator(t) at the roots t of
    `polynomial`, one for one, with the same multiplicities, and real exactly where t is.
    """

    def __init__(self, representation: Representation, components: list[Component]) -> None:
        self._representation = representation
        self._components = components
        # Found now, so that the time limit of the call covers them.
        points = [
            AlgebraicPoint(x, y, multiplicity)
            for points, multiplicity in self._components
            for x, y in points.real_points
        ]
        points.sort(key=cmp_to_key(_order))
        self._solutions = tuple(
            Solution(point, point.multiplicity, [p for p in points if p is not point])
            for point in points
        )

    @property
    def form(self) -> tuple[Fraction, Fraction]:
        """(a, b), where t = a x + b y is proved to differ between any two complex solutions."""
        return to_fraction(self._representation.form[0]), to_fraction(self._representation.form[1])

    @property
    def polynomial(self) -> fmpq_poly:
        """Monic; its degree is the number of complex solutions, with their multiplicities."""
        return fmpq_poly(self._representation.polynomial)

    @property
    def denominator(self) -> fmpq_poly:
        """The polynomial in t that both numerators are divided by."""
        return fmpq_poly(self._representation.denominator)

    @property
    def x_numerator(self) -> fmpq_poly:
        """The numerator of x, as a polynomial in t."""
        return fmpq_poly(self._representation.x)

    @property
    def y_numerator(self) -> fmpq_poly:
        """The numerator of y, as a polynomial in t."""
        return fmpq_poly(self._representation.y)

    @property
    def solutions(self) -> tuple[Solution, ...]:
        """The real ones, sorted exactly by (x, y)."""
        return self._solutions

    def __reduce__(self) -> tuple[Any, ...]:
        polys = [[to_fraction(c) for c in poly.coeffs()] for poly in self._representation[1:]]
        height = sum(points.height for points, _ in self._components)
        return _unpickled, (self.form, polys, height)

    def __repr__(self) -> str:
        total = self._representation.polynomial.degree()
        return f"<SolvedSystem: {len(self.solutions)} real solutions, degree {total}>"


def _order(a: AlgebraicPoint, b: AlgebraicPoint) -> int:
    return compare(a.x, b.x) or compare(a.y, b.y, distinct=True)


def _unpickled(
    form: tuple[Fraction, Fraction], polys: list[list[Fraction]], height: float = math.inf
) -> SolvedSystem:
    parts = (fmpq_poly([to_fmpq(c) for c in poly]) for poly in polys)
    representation = Representation((to_fmpq(form[0]), to_fmpq(form[1])), *parts)
    return SolvedSystem(representation, components_of(representation, height))


def solve(
    equations: Iterable[Any],
    *,
    form: Iterable[Number] | None = None,
    variables: Any = None,
    workers: int | None = None,
    executor: Executor | None = None,
    progress: Progress | None = None,
    timeout: float | None = None,
) -> SolvedSystem:
    """Solve polynomial equations in x and y that have finitely many complex solutions.

    Parameters
    ----------
    equations : sequence of anything that `Implicit` takes
        Repeated factors are kept, and count towards multiplicities.
    form : (a, b), optional
        The separating form t = a x + b y. By default the first of y, y + x, y - x, y + 2x and so
        on that separates the solutions.
    variables, workers, executor, progress, timeout : optional
        As for `arrange`.

    Returns
    -------
    SolvedSystem

    Raises
    ------
    CurvemapError
        If the equations are not polynomials or share a factor, or `form` does not separate their
        solutions.
    TimeLimitError
        If the timeout passes.

    Examples
    --------
    >>> solve(["y = x^2", "x^2 + (y - 1)^2 = 1"]).solutions[1:]
    (<solution at (0, 0), multiplicity 2>, <solution at (1, 1), multiplicity 1>)
    """
    with job(workers, executor, progress, timeout):
        polys, chosen = _polynomials(equations, variables), _form(form)
        return _solved(solve_system(polys, chosen), chosen)


def _polynomials(equations: Iterable[Any], variables: Any) -> list[Bivariate]:
    if is_equation(equations) or not is_iterable(equations):
        raise WrongTypeError(f"the equations must be a sequence, not {described(equations)}")
    polys = []
    for index, equation in enumerate(equations):
        try:
            curve = Implicit(equation, variables=variables)
            if expression_of(curve) is not None:
                raise CurvemapError("it is not a polynomial over the rationals: use intersect")
            polys.append(curve.polynomial)
        except CurvemapError as error:
            error.args = (f"equation {index}: {error}",)
            raise
    if not polys:
        raise CurvemapError("there are no equations, so every point is a solution")
    shared = reduce(fmpq_mpoly.gcd, polys)
    if not shared.is_constant():
        raise CurvemapError(
            "the system is not zero-dimensional: "
            f"every equation has the factor {shortened(str(shared))}"
        )
    return [Bivariate.from_flint(poly) for poly in polys]


def singular_system(curve: Curve, form: Iterable[Number] | None) -> SolvedSystem:
    chosen = _form(form)
    orbits = singularities(_factors(curve), chosen)
    return _solved([Component(points.orbit, points.tjurina_number) for points in orbits], chosen)


def extreme_system(curve: Curve, form: Iterable[Number] | None) -> SolvedSystem:
    chosen = _form(form)
    return _solved([component for _, component in extreme_points(_factors(curve), chosen)], chosen)


def _factors(curve: Curve) -> list[Bivariate]:
    if (equation := equation_of(curve)) is None:
        raise CurvemapError(
            f"only an implicit curve that is all the zeros of a polynomial has "
            f"such a system, unlike {curve!r}"
        )
    return irreducible_factors(equation)


def _form(form: Iterable[Number] | None) -> Form | None:
    if form is None:
        return None
    a, b = map(to_fmpq, exact_numbers(form, "form coefficient", 2))
    return a, b


def _solved(components: list[Component], form: Form | None) -> SolvedSystem:
    if form is None:
        return SolvedSystem(represented(components), components)
    representation = represented_by(components, form)
    if representation is None:
        raise CurvemapError(
            f"the form ({form[0]}, {form[1]}) does not separate the solutions: "
            "it takes one value at two of them, which may be complex"
        )
    return SolvedSystem(representation, components)
