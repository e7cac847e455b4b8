"""The multiplicity of an isolated solution of any number of equations: its local ring's length.

It is exact arithmetic in the field of the point. The polynomials are taken about the point, in u
and v, and t generates that field. They are held in u and w = v / u, so that the power of u in a
term is its total degree.
"""

from collections.abc import Sequence

from flint import fmpq_mpoly, fmpq_mpoly_ctx, fmpq_poly

from ..jobs import checkpoint
from .bivariate import Bivariate
from .lifting import quotient_modulo
from .point_sets import PointSet

_RING = fmpq_mpoly_ctx.get(("u", "w", "t"), "lex")
_U, _W, _ = _RING.gens()
_V = _U * _W
_FIRST_TERMS = 4


def local_length(polys: Sequence[Bivariate], orbit: PointSet) -> int:
    """At each point of an orbit, which must not lie on a curve of solutions."""
    germs = _Germs(orbit)
    terms = most_steps = _FIRST_TERMS
    while True:
        steps = germs.staircase(polys, terms, most_steps)
        if steps[-1:] == [0]:
            return sum(steps)
        if len(steps) < most_steps:
            terms *= 2
        else:
            most_steps *= 2


def _in_t(poly: fmpq_poly) -> fmpq_mpoly:
    return _RING.from_dict({(0, 0, k): c for k, c in enumerate(poly.coeffs())})


def _order(series: fmpq_mpoly) -> int:
    """The least total degree in a series that is not zero."""
    return int(series.monomial(len(series) - 1)[0])


class _Germs:
    def __init__(self, orbit: PointSet) -> None:
        self._orbit = orbit
        self._modulus = _in_t(fmpq_poly(orbit.poly))
        self._centre = [_in_t(coordinate) for coordinate in orbit.coordinates]

    def staircase(self, polys: Sequence[Bivariate], terms: int, rows: int) -> list[int]:
        """The lengths of (I : v**k) + (v) for k = 0, 1, ..., which add up to that of the ideal I.

        The series are known below the total degree `terms`, and below the power `rows` of v. Each
        step uses up some of both, so the list stops short of its last entry, 0, if they run out.
        """
        germs = [self._about_centre(poly, terms, rows) for poly in polys]
        steps: list[int] = []
        while rows and any(edges := [germ % _W for germ in germs]):
            orders = [_order(edge) if edge else terms for edge in edges]
            least = min(orders)
            steps.append(least)
            if least == 0:
                break
            # One generator is made a power of u on v = 0, and clears the others there. Since v
            # divides no zero modulo that one, dividing the others by v gives I : v.
            index = orders.index(least)
            inverse = self._reciprocal(edges[index] / _U**least, terms - least)
            # Dividing an edge by u**least loses that many terms. Times the pivot, some come back.
            terms += _order(germs[index]) - least
            pivot = self._reduced(germs[index] * inverse, terms, rows)
            germs = [
                self._reduced(germ - edge / _U**least * pivot, terms, rows) / _V
                for k, (germ, edge) in enumerate(zip(germs, edges))
                if k != index
            ]
            terms, rows = terms - 1, rows - 1
            germs.insert(0, self._reduced(pivot, terms, rows))
        return steps

    def _reduced(self, germ: fmpq_mpoly, terms: int, rows: int = 1) -> fmpq_mpoly:
        checkpoint()
        return germ % _U**terms % _W**rows % self._modulus

    def _about_centre(self, poly: Bivariate, terms: int, rows: int) -> fmpq_mpoly:
        x, y = self._centre[0] + _U, self._centre[1] + _V
        powers = [_RING.constant(1)]
        for _ in range(poly.degree_x):
            powers.append(self._reduced(powers[-1] * x, terms))
        germ = _RING.constant(0)
        for row in reversed(poly.rows):
            summands = (power * c for power, c in zip(powers, row.coeffs()) if c)
            germ = self._reduced(sum(summands, germ * y), terms, rows)
        return germ

    def _reciprocal(self, series: fmpq_mpoly, terms: int) -> fmpq_mpoly:
        """Newton's iteration, from the inverse of the constant term."""
        constant = fmpq_poly()
        for (_, _, power), c in (series % _U).terms():
            constant[int(power)] = c
        top = fmpq_poly([constant.denom()]).numer()
        inverse = _in_t(quotient_modulo(top, constant.numer(), self._orbit.poly))
        for step in range((terms - 1).bit_length()):
            known = min(2 << step, terms)
            product = self._reduced(series % _U**known * inverse, known)
            inverse = self._reduced(inverse * (2 - product), known)
        return inverse
