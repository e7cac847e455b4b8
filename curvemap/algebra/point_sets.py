"""Finite sets of complex points that hold all their conjugates, each named by one root.

Work on them is done modulo primes. A bound on the set's *height* says how many primes prove a
result. The height is the sum of the points' logarithmic Weil heights, in bits: the logarithm of
c * prod(max(1, |x|, |y|)), where the whole number c clears the denominators of
prod(t - a x - b y) as a polynomial in t, a and b.
"""

import math
from typing import NamedTuple

from flint import fmpq, fmpq_poly, fmpz_poly, nmod, nmod_mat, nmod_poly

from ..caching import cached_property
from ..errors import InvariantError
from ..jobs import checkpoint
from .bivariate import Bivariate
from .images import Image
from .lifting import PRIME_BITS, Lifting, inverse_modulo, primes, quotient_modulo, reduction
from .quotients import Quotient
from .reals import Algebraic, Real, identify, real_roots
from .systems import System

Form = tuple[fmpq, fmpq]  # t = a x + b y
ABSCISSA: Form = fmpq(1), fmpq(0)
ORDINATE: Form = fmpq(0), fmpq(1)


class Projection(NamedTuple):
    """The monic polynomial whose roots are a form's values at the points, one for each.

    If it is square-free, the points are (x(t), y(t)) / polynomial'(t) at its roots.
    """

    polynomial: fmpq_poly
    x: fmpq_poly
    y: fmpq_poly


class _Residues:
    """The coordinates as polynomials in t, modulo a prime and the set's polynomial."""

    def __init__(self, modulus: nmod_poly, x: nmod_poly, y: nmod_poly) -> None:
        self.modulus, self.x, self.y = modulus, x, y
        self._powers = [x * 0 + 1]

    def value(self, poly: Bivariate) -> nmod_poly:
        powers = self._powers
        while len(powers) <= poly.degree_x:
            powers = [*powers, powers[-1] * self.x % self.modulus]
        self._powers = powers
        value = self.x * 0
        for row in reversed(poly.rows):
            terms = (power * c for power, c in zip(powers, row.coeffs()) if c)
            value = sum(terms, value * self.y % self.modulus)
        return value


class Origin(NamedTuple):
    """What is known of some points from where they came."""

    height: float = math.inf  # a bound on theirs
    system: System | None = None  # one that they solve


def norm_bits(poly: fmpz_poly | Bivariate) -> int:
    """The sum of the coefficients' sizes is less than 2 to this power."""
    rows = poly.rows if isinstance(poly, Bivariate) else [poly]
    return int(sum(abs(c) for row in rows for c in row.coeffs())).bit_length()


class PointSet:
    """The points that a square-free projection gives."""

    def __init__(self, form: Form, projection: Projection, origin: Origin) -> None:
        self.form, self._system = form, origin.system
        self.poly = projection.polynomial.numer()
        self._own = projection
        self._projections = {form: projection}
        self._values: dict[Form, list[Algebraic]] = {}
        self._reductions: dict[int, _Residues | None] = {}
        # Each point is (1 : x : y) = three integer polynomials in t, of degree below the size.
        # Its height is at most their norm's bits plus (size - 1) times the height of t, and the
        # heights of all t add up to the logarithm of the polynomial's Mahler measure.
        parts = projection.polynomial.derivative(), projection.x, projection.y
        scale = math.lcm(*(int(part.denom()) for part in parts))
        largest = max(norm_bits((part * scale).numer()) for part in parts)
        bound = self.size * largest + (self.size - 1) * norm_bits(self.poly)
        self.height = int(min(origin.height, bound))

    @staticmethod
    def of(x: fmpq, y: fmpq) -> "PointSet":
        """One rational point."""
        projection = Projection(fmpq_poly([-x, 1]), fmpq_poly([x]), fmpq_poly([y]))
        return PointSet(ABSCISSA, projection, Origin())

    @staticmethod
    def above(
        form: Form, poly: fmpz_poly, top: fmpz_poly, bottom: fmpz_poly, origin: Origin
    ) -> "PointSet":
        """At each root of a primitive polynomial, top / bottom is x; or y, if the form lacks y."""
        monic = fmpq_poly(poly) / poly.leading_coefficient()
        given = quotient_modulo(top * poly.derivative(), bottom, poly) / poly.leading_coefficient()
        t = monic.derivative().left_shift(1) - monic * poly.degree()
        a, b = form
        x, y = (given, (t - given * a) / b) if b else (t / a, given)
        return PointSet(form, Projection(monic, x, y), origin)

    @property
    def size(self) -> int:
        return self.poly.degree()

    @cached_property
    def orbits(self) -> list["PointSet"]:
        """Its least subsets of this kind. The points of one are alike in all that is algebraic."""
        checkpoint()
        factors = [factor for factor, _ in self.poly.factor()[1]]
        if len(factors) == 1:
            return [self]
        given = self._functions[0 if self.form[1] else 1]
        origin = Origin(self.height, self._system)
        orbits = [
            PointSet.above(self.form, factor, given.top, given.bottom, origin) for factor in factors
        ]
        for orbit in orbits:
            orbit.orbits = [orbit]
        return orbits

    def partition(self, poly: Bivariate) -> tuple[list["PointSet"], list["PointSet"]]:
        """The orbits on which a polynomial is zero, and sets that hold the other points."""
        residues = next(filter(None, map(self._residues, primes())))
        if residues.value(poly).gcd(residues.modulus).is_one():
            return [], [self]
        zeros = [orbit for orbit in self.orbits if orbit.lies_on(poly)]
        return zeros, [orbit for orbit in self.orbits if orbit not in zeros]

    def lies_on(self, poly: Bivariate) -> bool:
        """Whether a polynomial is zero on this set, which must be one orbit.

        By the product formula, the primes that divide a non-zero algebraic number multiply to no
        more than 2 to the power of its height. That of the value is at most `bits`.
        """
        bits = norm_bits(poly) + max(poly.degree, 0) * -(-self.height // self.size)
        reductions = filter(None, map(self._residues, primes()))
        return not any(next(reductions).value(poly) for _ in range(bits // PRIME_BITS + 1))

    def _residues(self, prime: int) -> _Residues | None:
        """None if the coordinates may have this prime in their denominators."""
        if prime not in self._reductions:
            modulus, x, y = (reduction(poly, prime) for poly in self._own)
            self._reductions[prime] = None
            if modulus is not None and x is not None and y is not None:
                inverse = inverse_modulo(modulus.derivative(), modulus)
                if inverse is not None:
                    x, y = x * inverse % modulus, y * inverse % modulus
                    self._reductions[prime] = _Residues(modulus, x, y)
        return self._reductions[prime]

    def projected(self, form: Form) -> Projection:
        """By any form, whether or not it separates the points."""
        if form not in self._projections:
            self._projections[form] = self._project(form)
        return self._projections[form]

    def _project(self, form: Form) -> Projection:
        if self.size == 1:
            _, x, y = self._own
            return Projection(fmpq_poly([0, 1]) - x * form[0] - y * form[1], x, y)
        scale = math.lcm(int(form[0].q), int(form[1].q))
        a, b = (int((c * scale).p) for c in form)

        def images(prime: int) -> list[nmod_poly] | None:
            residues = self._residues(prime) if scale % prime else None
            if residues is None:
                return None
            values = (residues.x * a + residues.y * b) * pow(scale, -1, prime)
            return _projection(values, residues)

        # Times c and scale**size, the polynomial is whole, and it is a product of factors whose
        # norms are at most (scale + |a| + |b|) max(1, |x|, |y|). A numerator sums `size` such.
        growth = self.size * (scale + abs(a) + abs(b)).bit_length() + self.size.bit_length()
        polys = Lifting(images).within(self.height + growth)
        if polys is None:
            raise InvariantError("a set of points is higher than its bound")
        return Projection(*polys)

    @cached_property
    def _functions(self) -> tuple[Quotient, Quotient]:
        """x and y as functions of t."""
        bottom = self._own.polynomial.derivative()
        x, y = (
            Quotient(top.numer() * bottom.denom(), bottom.numer() * top.denom())
            for top in self._own[1:]
        )
        return x, y

    @cached_property
    def coordinates(self) -> tuple[fmpq_poly, fmpq_poly]:
        """x and y as polynomials in t, whose coefficients are about `size` times as long."""
        x, y = (quotient_modulo(f.top, f.bottom, self.poly) for f in self._functions)
        return x, y

    @cached_property
    def real_points(self) -> list[tuple[Real, Real]]:
        """In the order of t."""
        roots = [root.value for root in real_roots(self.poly)]
        return [(self._coordinate(ABSCISSA, t), self._coordinate(ORDINATE, t)) for t in roots]

    def _coordinate(self, axis: Form, t: Algebraic) -> Real:
        if axis == self.form:
            return t
        function = self._functions[axis == ORDINATE]
        is_rational = t.rational is not None or function.degree == 0
        return function.at(t) if is_rational else _Coordinate(self, axis, function, t)

    def values_on(self, axis: Form) -> list[Algebraic]:
        """Distinct numbers that include this coordinate of every real point."""
        if system := self._system:
            return system.ordinates if axis == ORDINATE else [x for x, _ in system.abscissae]
        if axis not in self._values:
            roots = real_roots(self.projected(axis).polynomial.numer())
            self._values[axis] = [root.value for root in roots]
        return self._values[axis]


class _Coordinate(Image):
    """Its set knows its polynomial at far less cost than an image's resultant."""

    __slots__ = ("_axis", "_points")

    def __init__(self, points: PointSet, axis: Form, function: Quotient, t: Algebraic) -> None:
        super().__init__(function, t)
        self._points, self._axis = points, axis

    def exact(self) -> Algebraic:
        if self._exact is None:
            values = self._points.values_on(self._axis)
            self._exact = values[identify(self, values)]
        return self._exact


def _projection(values: nmod_poly, residues: _Residues) -> list[nmod_poly]:
    """Rouillier's formulas, from the traces of 1, x and y times each power of the values."""
    size = residues.modulus.degree()
    sums, *weighted = _traces(values, residues)
    # Newton's identities: the reversed polynomial is the exponential of this series.
    logarithm = -sums.right_shift(1).integral()
    backwards = values * 0 + 1
    for step in range(size.bit_length()):
        length = min(2 << step, size + 1)
        rate = backwards.derivative().mul_low(backwards.inverse_series_trunc(length), length)
        backwards = backwards.mul_low(1 + logarithm - rate.integral(), length)
    numerators = [backwards.mul_low(series, size).reverse(size - 1) for series in weighted]
    return [backwards.reverse(size), *numerators]


def _traces(values: nmod_poly, residues: _Residues) -> list[nmod_poly]:
    """For w = 1, x and y, the series of the traces of w * values**k, by baby and giant steps."""
    modulus = residues.modulus
    size, prime = modulus.degree(), modulus.modulus()

    def matrix(polys: list[nmod_poly]) -> nmod_mat:
        padded = [poly.coeffs() + [nmod(0, prime)] * (size - poly.length()) for poly in polys]
        return nmod_mat(padded, prime)

    stride = math.isqrt(3 * size) + 1
    babies = [values * 0 + 1]
    for _ in range(stride):
        babies.append(babies[-1] * values % modulus)
    giant = babies.pop()
    # The traces of g * t**k are the series in 1 / t of (g * modulus' mod modulus) / modulus.
    reciprocal = modulus.reverse().inverse_series_trunc(size)
    powers = matrix(babies).transpose()
    series = []
    for weight in (babies[0], residues.x, residues.y):
        checkpoint()
        term = weight * modulus.derivative() % modulus
        rows = []
        for _ in range(size // stride + 1):
            rows.append(term.reverse(size - 1).mul_low(reciprocal, size))
            term = term * giant % modulus
        series.append(nmod_poly((matrix(rows) * powers).entries(), prime))
    return series
