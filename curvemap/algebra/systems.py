"""Two coprime polynomials in x and y, and their greatest common divisor above an algebraic x.

Euclid's algorithm runs in ball arithmetic. A leading coefficient whose ball holds zero is never
taken for zero: a principal subresultant coefficient decides it, exactly.
"""

import math
from typing import NamedTuple

from flint import arb_poly

from ..caching import cached_property
from ..errors import InvariantError
from .bivariate import Bivariate
from .compositions import Factor, roots_of_factors
from .reals import Algebraic, Real, Root
from .resultants import Elimination

# Subresultants cost as much as the resultant, so balls get this many doublings first.
_PATIENCE = 4
# From this degree on, equations in a power of y are solved for that power.
_DEFLATED_DEGREE = 5


def starting_precision(poly: Bivariate) -> int:
    """Bits that usually carry Euclid's algorithm through at the first try."""
    return 96 + 6 * poly.degree_y


def trimmed(poly: Bivariate, x: Real) -> Bivariate:
    """The polynomial without the leading rows that vanish at x."""
    count = len(poly.rows)
    while count and x.is_root_of(poly.rows[count - 1]):
        count -= 1
    return poly if count == len(poly.rows) else Bivariate(poly.rows[:count])


class System:
    """The equations first = second = 0."""

    def __init__(self, first: Bivariate, second: Bivariate) -> None:
        self.first, self.second = first, second
        self._eliminations: dict[tuple[int, int], Elimination] = {}
        self._multiplicities: dict[Real, int] = {}

    @cached_property
    def abscissae(self) -> list[Root]:
        """The real roots of the resultant: they include the x of every real solution."""
        factors = self._factors
        if not all(factor.outer for factor in factors):
            raise InvariantError("two equations that must be coprime have a common factor")
        roots = roots_of_factors(factors)
        self._multiplicities.update(roots)
        if self.deflated is not None:
            self.deflated.system._multiplicities.update(
                (x, self._deflated_multiplicity(self.deflated, x, count)) for x, count in roots
            )
        return roots

    def multiplicity_of(self, x: Real) -> int | None:
        """As a root of the resultant, if this very object is one that `abscissae` has met."""
        return self._multiplicities.get(x)

    @cached_property
    def deflated(self) -> "Deflation | None":
        """The system in a power of y, if there is one and the first has no factor y."""
        first, second = self.first, self.second
        if first.degree < _DEFLATED_DEGREE or first.degree_y < 2 or not second.rows:
            return None
        (own_offset, own_step), (offset, step) = first.powers_of_y, second.powers_of_y
        step = math.gcd(own_step, step)
        if own_offset or step < 2:
            return None
        offset %= step
        system = System(Bivariate(first.rows[::step]), Bivariate(second.rows[offset::step]))
        return Deflation(system, step, offset)

    @cached_property
    def _factors(self) -> list[Factor]:
        if self.deflated is None:
            return self.elimination(self.first, self.second).factors
        system, step, offset = self.deflated
        on_axis = [Factor(self.first.rows[0], offset)] if offset else []
        return on_axis + [f._replace(power=f.power * step) for f in system._factors]

    def _deflated_multiplicity(self, deflation: "Deflation", x: Real, count: int) -> int:
        on_axis = self.first.rows[0]
        while deflation.offset and count >= deflation.offset and x.is_root_of(on_axis):
            count -= deflation.offset
            on_axis = on_axis.derivative()
        return count // deflation.step

    @cached_property
    def ordinates(self) -> list[Algebraic]:
        """Numbers that include the y of every real solution."""
        swapped = System(self.first.transposed, self.second.transposed)
        return [root.value for root in swapped.abscissae]

    def elimination(self, first: Bivariate, second: Bivariate) -> Elimination:
        """The elimination of the two polynomials, each perhaps without some leading rows."""
        key = first.degree_y, second.degree_y
        if key not in self._eliminations:
            self._eliminations[key] = self._eliminate(first, second)
        return self._eliminations[key]

    def _eliminate(self, first: Bivariate, second: Bivariate) -> Elimination:
        return Elimination(first, second)

    def with_second(self, second: Bivariate) -> "System":
        """The system of the same first equation and another."""
        return System(self.first, second)


class Deflation(NamedTuple):
    """The equations first(x, y**step) = y**offset * second(x, y**step) = 0, for those of `system`.

    Their resultant is first(x, 0)**offset times the system's to the power `step`.
    """

    system: System
    step: int
    offset: int


class Euclid:
    """The signed remainder sequence of a system's two polynomials in y, at one x."""

    def __init__(self, system: System, x: Real) -> None:
        self.x = x
        self.first, self.second = trimmed(system.first, x), trimmed(system.second, x)
        self._elimination = system.elimination(self.first, self.second)
        whole = self.first is system.first and self.second is system.second
        self._vanishing = {0: True} if whole and system.multiplicity_of(x) else {}

    def remainders(self, bits: int) -> list[arb_poly] | None:
        """The sequence at the working precision, ending in the gcd; None if that is too low."""
        x = self.x.ball(bits)
        polys = [poly for poly in (self._elimination.high, self._elimination.low) if poly.rows]
        chain = [poly.at_ball(x) for poly in polys]
        if any(ball[poly.degree_y].contains(0) for ball, poly in zip(chain, polys)):
            return None
        while len(chain) > 1 and chain[-1].degree() > 0:
            rest = -(chain[-2] % chain[-1])
            degree = rest.degree()
            while degree >= 0 and rest[degree].contains(0):
                if not (rest[degree].is_zero() or self._vanishes(degree, bits)):
                    return None
                degree -= 1
            if degree < 0:
                break
            chain.append(rest.truncate(degree + 1))
        return chain

    def _vanishes(self, index: int, bits: int) -> bool:
        """True only if the principal coefficient is zero here."""
        if index not in self._vanishing:
            hasty = bits < _PATIENCE * starting_precision(self._elimination.high)
            if hasty and not self._elimination.knows(index):
                return False
            self._vanishing[index] = self._elimination.vanishes_at(index, self.x)
        return self._vanishing[index]
