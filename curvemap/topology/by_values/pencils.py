"""The Bézout matrix of two polynomials in y, as a matrix polynomial in x.

Its eigenvalues are the x at which the two have a common root. Its determinant is the resultant
times a power of a leading coefficient, and is never expanded here: the matrix is only evaluated,
at one number at a time.
"""

from collections.abc import Sequence
from typing import Any, NamedTuple, TypeVar

from flint import acb, acb_mat, arb, arb_mat, fmpq, fmpq_mat, fmpq_poly

from ...algebra.balls import doubling, precision
from ...algebra.bivariate import Bivariate
from ...caching import cached_property

_Number = TypeVar("_Number", fmpq, arb, acb)

_MATRICES: dict[type, Any] = {fmpq: fmpq_mat, arb: arb_mat, acb: acb_mat}
# The relative accuracy of the determinant's first and last coefficients.
_TERM_BITS = 72
# Past this many rows of the companion pencil, the resultant is far quicker.
_MOST_ROWS = 256


class Undecided(Exception):
    """The pencil cannot give an answer at a fair cost, so the resultant must."""


class Term(NamedTuple):
    """A term of the determinant. The ball holds its coefficient."""

    power: int
    coefficient: arb


class Pencil:
    """For two polynomials that are not zero."""

    def __init__(self, first: Bivariate, second: Bivariate) -> None:
        self.first, self.second = first, second
        self.size = max(first.degree_y, second.degree_y)
        self.degree = first.degree_x + second.degree_x  # of the entries, at most

    @property
    def is_too_large(self) -> bool:
        return self.size * (self.degree + 2) > _MOST_ROWS

    def minor(self, x: _Number, index: int = 0) -> _Number:
        """The determinant at x, without the rows and columns of the powers of y below `index`.

        It is that principal subresultant coefficient, times a power of a leading coefficient. So
        the first index at which it is not zero is the matrix's nullity, and the degree of the gcd.
        """
        rows = self._at(x, self.first, self.second)
        minor: _Number = _MATRICES[type(x)]([row[index:] for row in rows[index:]]).det()
        return minor

    def minor_degree(self, index: int = 0) -> int:
        """A bound. The entry (i, j) has at most the sum of the total degrees, less 1 + i + j."""
        weighted = self.first.degree + self.second.degree - self.size - index
        return (self.size - index) * min(self.degree, weighted)

    def minor_bits(self, index: int = 0) -> int:
        """The minor is at most 2**this on the unit circle, and so are its coefficients.

        This is Hadamard's bound on the rows of Sylvester's matrix.
        """
        return (self.size - index) * sum(map(_norm_bits, (self.first, self.second)))

    def pull(self, x: arb) -> arb:
        """The sum of 1 / (x - eigenvalue), which is the trace of the inverse times the derivative.

        It is not finite if the working precision is too low.
        """
        first, second = self.first, self.second
        slope = arb_mat(self._at(x, first.dx, second)) + arb_mat(self._at(x, first, second.dx))
        return arb_mat(self._at(x, first, second)).solve(slope, nonstop=True).trace()

    def _at(self, x: _Number, *polys: Bivariate) -> list[list[_Number]]:
        zero = x * 0
        first, second = (
            [row(x) for row in poly.rows] + [zero] * (self.size - poly.degree_y) for poly in polys
        )
        return _bezoutian(first, second)

    @cached_property
    def is_singular(self) -> bool:
        """Whether every x is an eigenvalue."""
        return not any(self.minor(fmpq(x)) for x in range(self.minor_degree() + 1))

    @cached_property
    def highest(self) -> Term:
        """Its power is the number of finite eigenvalues. The pencil must not be singular."""
        return self._outer_term(1)

    @cached_property
    def lowest(self) -> Term:
        """Its power is the multiplicity of the eigenvalue 0."""
        return self._outer_term(-1)

    def _outer_term(self, direction: int) -> Term:
        """Far enough out, or near enough to 0, one term is nearly the whole determinant.

        The coefficients are integers up to H, and x is 2**72 H or its reciprocal. So the other
        terms add up to less than 2**-71 of this one, and the value's size leaves only one power.
        """
        step = self.minor_bits() + _TERM_BITS
        for bits in doubling(4 * _TERM_BITS):
            with precision(bits):
                x = arb(2) ** (direction * step)
                value = self.minor(x)
                if value.rel_accuracy_bits() >= _TERM_BITS:
                    power = direction * ((bit_size(value) + 2) // step)
                    return Term(power, value / x**power * arb(1, 2.0 ** (2 - _TERM_BITS)))
        raise AssertionError

    def multiplicity(self, x: fmpq) -> int:
        """Of a rational number as an eigenvalue; 0 if it is none."""
        if self.minor(x):
            return 0
        return Pencil(_moved(self.first, x), _moved(self.second, x)).lowest.power


def bit_size(value: arb | acb) -> int:
    """An exponent such that 2**it is larger than the whole ball, and not by much."""
    mantissa, exponent = abs(value).upper().man_exp()
    return int(mantissa.bit_length() + exponent)


def _norm_bits(poly: Bivariate) -> int:
    return sum(abs(int(c)) for row in poly.rows for c in row.coeffs()).bit_length()


def _moved(poly: Bivariate, origin: fmpq) -> Bivariate:
    """A multiple of the polynomial with its origin at this x."""
    shift, scale = fmpq_poly([origin, 1]), origin.q**poly.degree_x
    return Bivariate((fmpq_poly(row)(shift) * scale).numer() for row in poly.rows)


def _bezoutian(first: Sequence[_Number], second: Sequence[_Number]) -> list[list[_Number]]:
    """The coefficients of (f(s) g(t) - f(t) g(s)) / (s - t), from those of f and g."""
    size = len(first) - 1
    rows = [[first[0] * 0] * (size + 1) for _ in range(size + 1)]
    for i in reversed(range(size)):
        for j in range(i + 1):
            cross = first[i + 1] * second[j] - first[j] * second[i + 1]
            rows[i][j] = rows[j][i] = cross + rows[i + 1][j - 1]
    return [row[:size] for row in rows[:size]]
