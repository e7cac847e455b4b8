"""Integer polynomials in x and y, held as polynomials in y over Z[x]."""

import math
from collections.abc import Iterable, Mapping
from functools import reduce
from typing import Any, TypeVar

from flint import arb, arb_poly, fmpq, fmpq_mpoly, fmpq_mpoly_ctx, fmpq_poly, fmpz, fmpz_poly

from ..caching import cached_property

PLANE = fmpq_mpoly_ctx.get(("x", "y"), "lex")

_Poly = TypeVar("_Poly", fmpz_poly, fmpq_poly, arb_poly, fmpq_mpoly)
_Exact = TypeVar("_Exact", fmpz_poly, fmpq_poly)


class Bivariate:
    """The sum of rows[j](x) * y**j. Treat it as immutable."""

    def __init__(self, rows: Iterable[fmpz_poly]) -> None:
        self.rows = list(rows)
        while self.rows and self.rows[-1].is_zero():
            self.rows.pop()

    @staticmethod
    def from_terms(terms: Mapping[tuple[int, int], fmpq]) -> "Bivariate":
        """The primitive integer multiple, with a positive leading coefficient."""
        places = sorted([(j, i) for (i, j), c in terms.items() if c])
        # One polynomial of all the coefficients has FLINT find their common factor.
        whole = fmpq_poly([terms[i, j] for j, i in places]).numer()
        content = whole.content() if whole.leading_coefficient() > 0 else -whole.content()
        rows = [fmpz_poly() for _ in range(1 + places[-1][0])]
        for (j, i), c in zip(places, (whole // content).coeffs()):
            rows[j][i] = c
        return Bivariate(rows)

    @staticmethod
    def from_flint(poly: fmpq_mpoly) -> "Bivariate":
        return Bivariate.from_terms({(int(i), int(j)): c for (i, j), c in poly.terms()})

    def __reduce__(self) -> tuple[Any, ...]:
        return _from_key, (self.key,)

    def to_flint(self) -> fmpq_mpoly:
        rows = enumerate(self.rows)
        return PLANE.from_dict(
            {(i, j): c for j, row in rows for i, c in enumerate(row.coeffs()) if c}
        )

    @cached_property
    def key(self) -> tuple[tuple[int, ...], ...]:
        """A hashable value that is equal for equal polynomials."""
        return tuple(tuple(map(int, row.coeffs())) for row in self.rows)

    @property
    def degree_y(self) -> int:
        return len(self.rows) - 1

    @cached_property
    def degree_x(self) -> int:
        return max((row.degree() for row in self.rows), default=-1)

    @cached_property
    def degree(self) -> int:
        return max((j + row.degree() for j, row in enumerate(self.rows) if row), default=-1)

    @cached_property
    def term_count(self) -> int:
        return sum(c != 0 for row in self.rows for c in row.coeffs())

    @property
    def content(self) -> fmpz_poly:
        """Its greatest factor in x alone."""
        return reduce(fmpz_poly.gcd, self.rows, fmpz_poly())

    @cached_property
    def dy(self) -> "Bivariate":
        return Bivariate(j * row for j, row in enumerate(self.rows) if j)

    @cached_property
    def dx(self) -> "Bivariate":
        return Bivariate(row.derivative() for row in self.rows)

    @cached_property
    def transposed(self) -> "Bivariate":
        """The polynomial with x and y swapped."""
        return Bivariate(fmpz_poly([row[i] for row in self.rows]) for i in range(self.degree_x + 1))

    @cached_property
    def powers_of_y(self) -> tuple[int, int]:
        """The least power of y in it, and the greatest step that reaches the others; 0 if none."""
        powers = [j for j, row in enumerate(self.rows) if row]
        return powers[0], math.gcd(*(j - powers[0] for j in powers))

    def __mul__(self, other: "Bivariate") -> "Bivariate":
        rows = [fmpz_poly() for _ in range(len(self.rows) + len(other.rows) - 1)]
        for i, a in enumerate(self.rows):
            for j, b in enumerate(other.rows):
                rows[i + j] += a * b
        return Bivariate(rows)

    def at_x(self, x: fmpq) -> fmpz_poly:
        """A positive multiple of the polynomial in y that is left at this x."""
        return fmpq_poly([row(x) for row in self.rows]).numer()

    def at_y(self, y: fmpq) -> fmpz_poly:
        """A positive multiple of the polynomial in x that is left at this y."""
        return self.transposed.at_x(y)

    def at_integer(self, x: fmpz) -> list[fmpz]:
        return [row(x) for row in self.rows]

    def at_ball(self, x: arb) -> arb_poly:
        return arb_poly([row(x) for row in self.rows])

    def on_line(self, offset: fmpq, slope: fmpq) -> fmpz_poly:
        """A positive multiple of the polynomial in x that is left on y = offset + slope * x."""
        rows = [fmpq_poly(row) for row in self.rows]
        return horner(rows, fmpq_poly([offset, slope])).numer()

    def along(self, x: fmpz_poly, y: fmpz_poly, weight: fmpz_poly) -> fmpz_poly:
        """weight**degree times the value at (x / weight, y / weight), all polynomials in t."""
        weights = [fmpz_poly([1])]
        for _ in range(self.degree):
            weights.append(weights[-1] * weight)
        rows = [
            horner([c * weights[self.degree - j - i] for i, c in enumerate(row.coeffs())], x)
            for j, row in enumerate(self.rows)
        ]
        return horner(rows, y)


def _from_key(key: tuple[tuple[int, ...], ...]) -> Bivariate:
    return Bivariate(fmpz_poly(list(row)) for row in key)


def horner(coefficients: list[_Poly], value: _Poly) -> _Poly:
    total = value * 0
    for coefficient in reversed(coefficients):
        total = total * value + coefficient
    return total


def divided_difference_rows(top: _Exact, bottom: _Exact, degree: int) -> list[_Exact]:
    """The numerator of (f(s) - f(t)) / (s - t) for f = top / bottom, as rows in s by powers of t.

    Its zeros are the pairs of parameters at which f has one value.
    """
    # Synthetic division by t - s, from the highest power of t down.
    rows = [top * 0]
    for k in range(degree, 0, -1):
        rows.append(rows[-1].left_shift(1) + bottom * top[k] - top * bottom[k])
    return rows[:0:-1]
