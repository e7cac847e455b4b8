"""The eigenvalues of every noisy copy of a Bézout pencil, and the nullity of its matrices."""

import math
from typing import Any, Literal

import numpy as np
from flint import acb, fmpq, fmpq_mat, fmpq_poly

from ...algebra.balls import precision
from ...algebra.bivariate import Bivariate
from ...algebra.resultants import Elimination
from .companions import Spectrum, approximation, chebyshev_nodes, lagrange_bezout
from .ensembles import Copies, Inconsistent, Noisy, is_noise, without_noisy_lead
from .pencils import Pencil, Undecided

Method = Literal["pencil", "resultant"]

_ROOT_BITS = 64
_LEAD_BITS = 128


class Projector:
    """Finds the x at which two polynomials have a common root in y, and says by which method."""

    def __init__(self) -> None:
        self.method: Method = "pencil"

    def abscissae(self, first: Noisy, second: Noisy) -> list[Spectrum] | None:
        """For each copy. None if, within the noise, that is every x."""
        if min(first.degree_y, second.degree_y) < 0:
            return None
        pencils = _pencils(first, second)
        try:
            return _finite_eigenvalues(pencils)
        except Undecided:
            self.method = "resultant"
        polys = without_noisy_lead(map(_determinant, pencils))
        return None if polys[0].is_zero() else roots(polys)


def _pencils(first: Noisy, second: Noisy) -> list[Pencil]:
    """All copies are scaled alike, so that their determinants compare."""

    def whole(poly: Noisy) -> list[Bivariate]:
        scale = math.lcm(*(int(row.denom()) for copies in poly.rows for row in copies))
        return [Bivariate((row * scale).numer() for row in rows) for rows in poly.copies]

    return [Pencil(*pair) for pair in zip(whole(first), whole(second))]


def _finite_eigenvalues(pencils: list[Pencil]) -> list[Spectrum] | None:
    """Noise brings eigenvalues in from infinity, and these are left out again.

    Without its largest eigenvalues, a determinant leads with their product times its own leading
    coefficient. The true ones are those that remain when this is no longer noise.
    """
    if pencils[0].is_too_large:
        raise Undecided("the pencil is too large")
    if any(pencil.is_singular for pencil in pencils):
        return None
    # The data's own multiple eigenvalues may be exact, and so are poor guesses for a copy's.
    spectra = [_by_size(pencil) for pencil in pencils[:2]]
    spectra += [_by_size(pencil, spectra[1][spectra[1] != 0]) for pencil in pencils[2:]]
    for count in range(min(map(len, spectra)), -1, -1):
        with precision(_LEAD_BITS):
            leads = [
                math.prod(map(acb, -values[count:]), start=acb(pencil.highest.coefficient)).mid()
                for pencil, values in zip(pencils, spectra)
            ]
            if not is_noise(leads):
                return [values[:count] for values in spectra]
    return None


def _by_size(pencil: Pencil, guesses: Spectrum | None = None) -> Spectrum:
    nodes, corrections = approximation(pencil, guesses)
    with precision(_LEAD_BITS):
        values = [complex(node - correction) for node, correction in zip(nodes, corrections)]
    return np.array([0] * pencil.lowest.power + sorted(values, key=abs), complex)


def _determinant(pencil: Pencil) -> fmpq_poly:
    both = Elimination(pencil.first, pencil.second)
    lead = both.high.rows[-1] ** (both.high.degree_y - both.low.degree_y)
    return fmpq_poly(both.resultant * lead)


def roots(polys: list[fmpq_poly]) -> list[Spectrum]:
    """Of each copy of a polynomial, with multiplicity."""
    count = polys[0].degree()
    if count < 1:
        return [np.zeros(0, complex) for _ in polys]
    spectra = [_roots(poly) for poly in polys]
    if any(len(values) != count or not np.isfinite(values).all() for values in spectra):
        raise Inconsistent("a root is beyond the range of doubles")
    return spectra


def _roots(poly: fmpq_poly) -> Spectrum:
    with precision(_ROOT_BITS):
        balls: Any = poly.numer().complex_roots()
        return np.array([complex(root) for root, count in balls for _ in range(count)], complex)


def nullity(first: Noisy, second: Noisy, x: Copies) -> int:
    """Of the Bézout matrix at x: the degree of the common factor there.

    The matrix is symmetric, so this is how often 0 is a root of its characteristic polynomial.
    """
    polys = [_bezout(*pair).charpoly() for pair in zip(first.at_x(x), second.at_x(x))]
    return next(k for k in range(len(polys[0])) if not is_noise([poly[k] for poly in polys]))


def _bezout(*pair: fmpq_poly) -> fmpq_mat:
    nodes: list[fmpq] = chebyshev_nodes(max(map(len, pair)) - 1)
    values, slopes = (
        np.array([[poly(y) for y in nodes] for poly in polys], object)
        for polys in (pair, [poly.derivative() for poly in pair])
    )
    return fmpq_mat(lagrange_bezout(np.array(nodes, object), values, slopes).tolist())
