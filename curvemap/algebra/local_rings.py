"""The multiplicity of an isolated solution of any number of equations: its local ring's length.

It is exact arithmetic in the field of the point. The polynomials are taken about the point, in u
and v, and t generates that field. They are held in u and w = v / u, so that the power of u in a
term is its total degree.
"""

from collections.abc import Callable, Sequence

from flint import fmpq_mpoly, fmpq_mpoly_ctx, fmpq_poly, fmpz_poly

from ..jobs import checkpoint
from .bivariate import Bivariate
from .lifting import quotient_modulo
from .point_sets import PointSet

RING = fmpq_mpoly_ctx.get(("u", "w", "t"), "lex")
U, _W, _ = RING.gens()
V = U * _W
_FIRST_TERMS = 4

# An ideal's generators, known at least below this total degree and this power of v.
Generators = Callable[[int, int], list[fmpq_mpoly]]


def local_length(polys: Sequence[Bivariate], orbit: PointSet) -> int:
    """At each point of an orbit, which must not lie on a curve of solutions."""
    ring = LocalRing(orbit.poly)
    x, y = map(in_field, orbit.coordinates)
    return ring.length(lambda *known: [ring.about(poly, x, y, *known) for poly in polys])


def in_field(poly: fmpq_poly) -> fmpq_mpoly:
    """A polynomial in t, as a constant of the ring."""
    return RING.from_dict({(0, 0, k): c for k, c in enumerate(poly.coeffs())})


def order_of(series: fmpq_mpoly) -> int:
    """The least total degree in a series that is not zero."""
    return int(series.monomial(len(series) - 1)[0])


class LocalRing:
    """Power series over the field of a root of an irreducible polynomial."""

    def __init__(self, poly: fmpz_poly) -> None:
        self._poly = poly
        self._modulus = in_field(fmpq_poly(poly))

    def exactly(self, germ: fmpq_mpoly) -> fmpq_mpoly:
        """The normal form of a polynomial, which is zero only if the polynomial is."""
        checkpoint()
        return germ % self._modulus

    def length(self, generators: Generators) -> int:
        """Of the quotient by an ideal, which must be finite."""
        terms = rows = _FIRST_TERMS
        while True:
            germs = [self._reduced(germ, terms, rows) for germ in generators(terms, rows)]
            steps = self._staircase(germs, terms, rows)
            if steps[-1:] == [0]:
                return sum(steps)
            if len(steps) < rows:
                terms *= 2
            else:
                rows *= 2

    def _staircase(self, germs: list[fmpq_mpoly], terms: int, rows: int) -> list[int]:
        """The lengths of (I : v**k) + (v) for k = 0, 1, ..., which add up to that of the ideal I.

        The series are known below the total degree `terms`, and below the power `rows` of v. Each
        step uses up some of both, so the list stops short of its last entry, 0, if they run out.
        """
        steps: list[int] = []
        while rows and any(edges := [germ % _W for germ in germs]):
            orders = [order_of(edge) if edge else terms for edge in edges]
            least = min(orders)
            steps.append(least)
            if least == 0:
                break
            # One generator is made a power of u on v = 0, and clears the others there. Since v
            # divides no zero modulo that one, dividing the others by v gives I : v.
            index = orders.index(least)
            inverse = self._reciprocal(edges[index] / U**least, terms - least)
            # Dividing an edge by u**least loses that many terms. Times the pivot, some come back.
            terms += order_of(germs[index]) - least
            pivot = self._reduced(germs[index] * inverse, terms, rows)
            germs = [
                self._reduced(germ - edge / U**least * pivot, terms, rows) / V
                for k, (germ, edge) in enumerate(zip(germs, edges))
                if k != index
            ]
            terms, rows = terms - 1, rows - 1
            germs.insert(0, self._reduced(pivot, terms, rows))
        return steps

    def _reduced(self, germ: fmpq_mpoly, terms: int, rows: int = 1) -> fmpq_mpoly:
        return self.exactly(germ % U**terms % _W**rows)

    def about(
        self, poly: Bivariate, x: fmpq_mpoly, y: fmpq_mpoly, terms: int, rows: int
    ) -> fmpq_mpoly:
        """The first terms of a polynomial about a point of the field."""
        x, y = x + U, y + V
        powers = [RING.constant(1)]
        for _ in range(poly.degree_x):
            powers.append(self._reduced(powers[-1] * x, terms))
        germ = RING.constant(0)
        for row in reversed(poly.rows):
            summands = (power * c for power, c in zip(powers, row.coeffs()) if c)
            germ = self._reduced(sum(summands, germ * y), terms, rows)
        return germ

    def _reciprocal(self, series: fmpq_mpoly, terms: int) -> fmpq_mpoly:
        """Newton's iteration, from the inverse of the constant term."""
        constant = fmpq_poly()
        for (_, _, power), c in (series % U).terms():
            constant[int(power)] = c
        top = fmpq_poly([constant.denom()]).numer()
        inverse = in_field(quotient_modulo(top, constant.numer(), self._poly))
        for step in range((terms - 1).bit_length()):
            known = min(2 << step, terms)
            product = self._reduced(series % U**known * inverse, known)
            inverse = self._reduced(inverse * (2 - product), known)
        return inverse
