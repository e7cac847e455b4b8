"""The lines y = m x + c that branches of an irreducible curve approach, as x goes to infinity.

The equation gives the candidates: at least one more of the leading coefficients of f(x, m x + c)
vanishes there than on the parallels. A branch may be complex or parabolic, so each candidate is
tested. Past some x the curve crosses neither the line nor two close parallels. A branch that is
between those stays there, so its offset has a limit, which can only be that candidate.
"""

from collections.abc import Iterator
from typing import NamedTuple

from flint import arb_poly, fmpq, fmpz_poly

from ...algebra.balls import Enclosure, ball_sign, doubling, magnitude, precision
from ...algebra.bivariate import Bivariate, horner
from ...algebra.ideals import solve_pair
from ...algebra.lifting import divides
from ...algebra.point_sets import ABSCISSA
from ...algebra.reals import Algebraic, Real, around, clearance, compare, simple_roots
from ...jobs import checkpoint

_FIRST_BITS = 64


class Candidate(NamedTuple):
    """A line, and a band round it that holds no other candidate of its slope."""

    slope: Real
    intercept: Real
    band: Enclosure  # the intercepts of its sides
    reach: int  # from |x| = 2**reach on, the curve meets neither the line nor those sides

    def side(self, x: fmpq, y: Real) -> int:
        """For a point of the curve past the reach: -1 or 1 if it is in the band, below or above."""
        size = max(0, magnitude(x))
        for bits in doubling(_FIRST_BITS):
            with precision(2 * (bits + size)):
                offset = y.ball(bits) - self.slope.ball(bits + size) * x
                low, high = (ball_sign(offset - side) for side in self.band)
                side = ball_sign(offset - self.intercept.ball(bits))
            if low < 0 or high > 0:
                return 0
            if low and high and side:
                return side
        raise AssertionError


class _OnLines:
    """f(x, m x + c) by powers of x, whose coefficients have m for their x and c for their y."""

    def __init__(self, poly: Bivariate) -> None:
        self._poly = poly
        self._from_top: list[Bivariate] = []

    def __getitem__(self, power: int) -> Bivariate:
        """By Taylor's formula in c, each follows from the last and one more homogeneous part."""
        poly, known = self._poly, self._from_top
        while (degree := poly.degree - len(known)) >= power:
            checkpoint()
            part = fmpz_poly([row[degree - j] for j, row in enumerate(poly.rows[: degree + 1])])
            above = known[-1].rows if known else []
            known.append(
                Bivariate([part, *(row.derivative() / k for k, row in enumerate(above, 1))])
            )
        return known[poly.degree - power]


def candidates(poly: Bivariate) -> Iterator[Candidate]:
    """None at all if the curve is itself some lines, since no branch then approaches one."""
    on_lines = _OnLines(poly)
    top = on_lines[poly.degree].rows[0]
    for part, _ in top.factor_squarefree()[1]:
        for slopes, _ in part.factor()[1] if simple_roots(part) else []:
            if simple_roots(slopes):
                yield from _with_slopes(poly, on_lines, slopes)


def _with_slopes(poly: Bivariate, on_lines: _OnLines, slopes: fmpz_poly) -> Iterator[Candidate]:
    """For the roots of an irreducible polynomial."""
    # On all but a few lines of these slopes, the equation has this degree in x.
    usual, rows = next(
        (power, rows)
        for power in reversed(range(poly.degree))
        if any(
            rows := [
                0 * row if row and divides(slopes, row) else row for row in on_lines[power].rows
            ]
        )
    )
    lines = []
    for points, _ in solve_pair(Bivariate([slopes]), Bivariate(rows), ABSCISSA):
        for orbit in points.orbits if points.real_points else []:
            powers = (
                power for power in reversed(range(usual)) if not orbit.lies_on(on_lines[power])
            )
            degree = next(powers, None)
            if degree is None:
                return
            lines += [(slope, intercept, degree) for slope, intercept in orbit.real_points]
    for index, (slope, intercept, degree) in enumerate(lines):
        parallel = [c for k, (m, c, _) in enumerate(lines) if k != index and not compare(m, slope)]
        band = around(intercept, clearance(intercept, parallel))
        walls = [(intercept, degree), *((Algebraic.of(side), usual) for side in band)]
        reach = max(_reach(poly, slope, *wall) for wall in walls)
        yield Candidate(slope, intercept, band, reach)


def _reach(poly: Bivariate, slope: Real, intercept: Real, degree: int) -> int:
    """Bits of Fujiwara's bound on where the curve meets a line, on which it has this degree."""
    for bits in doubling(_FIRST_BITS):
        with precision(2 * bits):
            line = arb_poly([intercept.ball(bits), slope.ball(bits)])
            along = horner([arb_poly(row) for row in poly.rows], line)
            if ball_sign(along[degree]):
                ratios = (abs(along[degree - k] / along[degree]) for k in range(1, degree + 1))
                sizes = (ratio.upper().fmpq().ceil().bit_length() for ratio in ratios)
                return 1 + max((-(-size // k) for k, size in enumerate(sizes, 1)), default=0)
    raise AssertionError
