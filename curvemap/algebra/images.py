"""The value of an algebraic function of one variable at a real algebraic number."""

from functools import lru_cache
from typing import Protocol

from flint import arb, fmpq, fmpz_poly

from .balls import ball_bounds, doubling, magnitude, power_of_two, precision
from .bivariate import Bivariate
from .reals import Algebraic, Real, identify, simple_roots
from .resultants import Elimination

# Factoring is cheap up to this degree, and shows which values are rational.
_FACTOR_DEGREE = 24


class Function(Protocol):
    def ball(self, t: arb) -> arb:
        """An enclosure of its values, which narrows as the ball does."""

    def levels(self) -> Bivariate:
        """A polynomial that is zero at (x, y) if the function takes the value x at t = y."""


class Image(Real):
    """It narrows by balls. Its own polynomial is a resultant, so it is found only on demand."""

    __slots__ = ("_exact", "argument", "function")

    def __init__(self, function: Function, argument: Real) -> None:
        """The argument must be finite, and no pole."""
        self.function, self.argument = function, argument
        self._exact: Algebraic | None = None
        self._narrow(60)

    def _narrow(self, bits: int) -> None:
        low, high = self.argument.interval
        size = max(0, magnitude(abs(low) + abs(high) + 1))
        for working in doubling(max(bits + 16, 64)):
            with precision(working + size + 64):
                value = self.function.ball(self.argument.ball(working))
            if value.is_finite():
                low, high = ball_bounds(value)
                if high - low <= power_of_two(-bits):
                    self.interval = low, high
                    return

    def equals(self, value: fmpq) -> bool:
        levels = self.function.levels()
        if not self.argument.is_root_of(levels.at_x(value)):
            return False
        # Unless the levels are linear in the value, a conjugate function may be the one to take it.
        return levels.degree_x == 1 or self.exact().equals(value)

    def exact(self) -> Algebraic:
        if self._exact is None:
            defining = self.argument.exact().minimal_polynomial()
            parts = _values_at_roots(tuple(map(int, defining.coeffs())), self.function.levels().key)
            # The value is within a step above the centre, and 1/16 of a step more.
            step = power_of_two(-20)
            centre = (self.bounds(24)[0] / step).floor() * step
            within = centre - step, centre + 2 * step
            roots = [root for part in parts for root in simple_roots(part, within)]
            self._exact = roots[identify(self, roots)]
        return self._exact


@lru_cache(maxsize=64)
def _values_at_roots(
    defining: tuple[int, ...], levels: tuple[tuple[int, ...], ...]
) -> list[fmpz_poly]:
    """Coprime, square-free polynomials for a function's values. Conjugate arguments share them."""
    constants = Bivariate(fmpz_poly([c]) for c in defining)
    resultant = Elimination(constants, Bivariate(fmpz_poly(list(row)) for row in levels)).resultant
    is_small = resultant.degree() <= _FACTOR_DEGREE
    return [
        part for part, _ in (resultant.factor() if is_small else resultant.factor_squarefree())[1]
    ]
