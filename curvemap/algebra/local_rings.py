"""The multiplicity of an isolated solution of any number of equations: its local ring's length.

It is exact arithmetic in the field of the point. The polynomials are taken about the point, in u
and v, and t generates that field.
"""

from collections.abc import Sequence

from flint import fmpq_mpoly, fmpq_mpoly_ctx, fmpq_poly

from ..jobs import checkpoint
from .bivariate import Bivariate
from .lifting import quotient_modulo
from .point_sets import PointSet

_RING = fmpq_mpoly_ctx.get(("v", "u", "t"), "lex")
_V, _U, _T = _RING.gens()
_FIRST_TERMS = 4


def local_length(polys: Sequence[Bivariate], orbit: PointSet) -> int:
    """At each point of an orbit, which must not lie on a curve of solutions."""
    germs = _Germs(orbit)
    across = up = _FIRST_TERMS
    while True:
        steps = germs.staircase(polys, across, up)
        if steps[-1] == 0:
            return sum(steps)
        if sum(steps) >= across:
            across *= 2
        else:
            up *= 2


def _in_t(poly: fmpq_poly) -> fmpq_mpoly:
    return _RING.from_dict({(0, 0, k): c for k, c in enumerate(poly.coeffs())})


def _order(series: fmpq_mpoly) -> int:
    """Of a non-zero series in u."""
    return int(series.monomial(len(series) - 1)[1])


class _Germs:
    def __init__(self, orbit: PointSet) -> None:
        self._orbit = orbit
        self._modulus = _in_t(fmpq_poly(orbit.poly))
        self._centre = [_in_t(coordinate) for coordinate in orbit.coordinates]

    def staircase(self, polys: Sequence[Bivariate], across: int, up: int) -> list[int]:
        """The lengths of (I : v**k) + (v) for k = 0, 1, ..., which add up to that of the ideal I.

        They end in 0 unless these numbers of terms in u and v are too few. Step k reads no power
        of v past the kth. An ideal of length n holds u**n, so by Nakayama's lemma it is not changed
        by dropping higher powers from its generators.
        """
        germs = [self._about_centre(poly, across, up) for poly in polys]
        steps = []
        while up and across > 0:
            edges = [germ % _V for germ in germs]
            orders = [_order(edge) if edge else across for edge in edges]
            least = min(orders)
            steps.append(least)
            if least in (0, across):
                break
            # One generator is made a power of u on v = 0, and clears the others there. Since v
            # divides no zero modulo that one, dividing the others by v gives I : v.
            index = orders.index(least)
            inverse = self._reciprocal(edges[index] / _U**least, across)
            pivot = self._reduced(germs[index] * inverse, across, up)
            germs = [
                self._reduced(germ - edge / _U**least * pivot, across, up) / _V
                for k, (germ, edge) in enumerate(zip(germs, edges))
                if k != index
            ]
            across, up = across - least, up - 1
            germs = [self._reduced(germ, across, up) for germ in (pivot, *germs)]
        return steps

    def _reduced(self, germ: fmpq_mpoly, across: int, up: int = 1) -> fmpq_mpoly:
        checkpoint()
        return germ % _V**up % _U**across % self._modulus

    def _about_centre(self, poly: Bivariate, across: int, up: int) -> fmpq_mpoly:
        x, y = self._centre[0] + _U, self._centre[1] + _V
        powers = [_RING.constant(1)]
        for _ in range(poly.degree_x):
            powers.append(self._reduced(powers[-1] * x, across))
        germ = _RING.constant(0)
        for row in reversed(poly.rows):
            terms = (power * c for power, c in zip(powers, row.coeffs()) if c)
            germ = self._reduced(sum(terms, germ * y), across, up)
        return germ

    def _reciprocal(self, series: fmpq_mpoly, across: int) -> fmpq_mpoly:
        """Newton's iteration, from the inverse of the constant term."""
        constant = fmpq_poly()
        for (_, _, power), c in (series % _U).terms():
            constant[int(power)] = c
        top = fmpq_poly([constant.denom()]).numer()
        inverse = _in_t(quotient_modulo(top, constant.numer(), self._orbit.poly))
        for step in range((across - 1).bit_length()):
            terms = min(2 << step, across)
            product = self._reduced(series % _U**terms * inverse, terms)
            inverse = self._reduced(inverse * (2 - product), terms)
        return inverse
