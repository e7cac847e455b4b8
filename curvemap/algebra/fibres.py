"""The real roots in y of a polynomial in x and y, above one real algebraic x."""

from collections.abc import Collection, Sequence
from itertools import pairwise

from flint import arb, arb_poly, fmpq, fmpq_poly

from ..caching import cached_property
from ..errors import InvariantError
from .balls import (
    Enclosure,
    ball_over,
    ball_sign,
    doubling,
    magnitude,
    nearest_integer,
    power_of_two,
    precision,
)
from .bivariate import Bivariate
from .reals import ZERO, Algebraic, Real, identify, real_roots, roots_apart, sign_of
from .refinement import contracted
from .root_filter import roots_of_balls
from .systems import Deflation, Euclid, System, starting_precision, trimmed

# What the kernel has commonly found of an x already, and a precision that loses none of it.
_ROUGH_BITS, _ROUGH_PRECISION = 76, 192
# Bits of x beyond those that are wanted of y, at each try of Newton's method.
_NEWTON_MARGINS = (24, 128, 512)


class Fibre:
    """The distinct real roots of poly(x, y), in rising order, with their multiplicities.

    `critical` is the system of the polynomial and its derivative in y. If every complex root is
    simple and the degree does not drop, `count` may give the number of real ones.
    """

    roots: Sequence[Real]
    multiplicities: list[int]
    excess: int  # the degree, less the number of distinct complex roots

    def __init__(self, critical: System, x: Real, count: int | None = None) -> None:
        self.poly, self.x, self._critical = critical.first, x, critical
        self._count = count
        value = x.rational
        if value is not None:
            self._solve_rational(value)
            return
        self._bits = starting_precision(self.poly)
        intervals = self._by_kernel()
        if intervals is None:
            intervals = self._enclose(16)
        self.roots = [Ordinate(self, *root) for root in zip(intervals, self.multiplicities)]
        for root, multiplicity in zip(self.roots, self.multiplicities):
            if multiplicity > 1:
                note_solution(root, critical)

    def common_roots(
        self, system: System, x: Real | None = None, known: Collection[int] = ()
    ) -> list[int]:
        """The indices of the roots that solve a system whose first polynomial is this one.

        `x` may give this fibre's abscissa again, as the system's own root. `known` may give some
        of the answer.
        """
        if not self.roots:
            return []
        if isinstance(self.roots[0], Algebraic):
            other = system.second.at_x(self.x.interval[0])
            return [k for k, root in enumerate(self.roots) if root.is_root_of(other)]
        x = x or self.x
        with precision(_ROUGH_PRECISION):
            second = system.second.at_ball(self.x.ball(_ROUGH_BITS))
            values = [second(ball_over(*root.interval)) for root in self.roots]
        candidates = [k for k, value in enumerate(values) if not ball_sign(value)]
        if all(k in known for k in candidates):
            return candidates
        # Solutions that are not real come in pairs, so an odd multiplicity has a real one.
        is_odd = (system.multiplicity_of(x) or 0) % 2 == 1
        if is_odd and len(candidates) == 1 and self._trimmed is self.poly:
            return candidates
        deflated, own = system.deflated, self._critical.deflated
        if deflated and own and deflated.step == own.step:
            powers = self._powers
            common = powers.fibre.common_roots(deflated.system, x)
            sources = enumerate(powers.sources)
            return [k for k, (j, way) in sources if j in common or (deflated.offset and not way)]
        return self._common_by_gcd(Euclid(system, x))

    def _common_by_gcd(self, euclid: Euclid) -> list[int]:
        for bits in doubling(starting_precision(self.poly)):
            with precision(bits):
                chain = euclid.remainders(bits)
                verdicts = self._divides(chain[-1], bits) if chain else [None]
            if None not in verdicts:
                break
        return [k for k, verdict in enumerate(verdicts) if verdict]

    def _divides(self, divisor: arb_poly, bits: int) -> list[bool | None]:
        """For each root, whether it is one of this divisor's; None where balls do not tell."""
        cofactor = self._trimmed.at_ball(self.x.ball(bits)) // divisor
        verdicts: list[bool | None] = []
        for root, multiplicity in zip(self.roots, self.multiplicities):
            y = root.ball(bits // 8)
            verdict = False if ball_sign(divisor(y)) else None
            # The divisor has the root exactly if the cofactor has it fewer times than the whole.
            derivative = cofactor
            for _ in range(multiplicity):
                if verdict is None and ball_sign(derivative(y)):
                    verdict = True
                derivative = derivative.derivative()
            verdicts.append(verdict)
        return verdicts

    @cached_property
    def _trimmed(self) -> Bivariate:
        return self.poly if self._count is not None else trimmed(self.poly, self.x)

    @cached_property
    def _euclid(self) -> Euclid:
        return Euclid(self._critical, self.x)

    @cached_property
    def _powers(self) -> "_Powers":
        assert self._critical.deflated is not None
        return _Powers(self._critical.deflated, self.x)

    def _by_kernel(self) -> list[Enclosure] | None:
        """The roots if the discriminant's root is at most simple, so that no gcd is needed."""
        excess = 0 if self._count is not None else self._critical.multiplicity_of(self.x)
        if excess is None or excess > 1:
            return None
        with precision(_ROUGH_PRECISION):
            poly = self.poly.at_ball(self.x.ball(_ROUGH_BITS))
            if not ball_sign(poly[self.poly.degree_y]):
                return None
            roots = _with_one_double_root(poly) if excess else _all_simple(poly)
        if roots is None:
            return None
        self.excess = excess
        self.multiplicities = [multiplicity for _, multiplicity in roots]
        return [interval for interval, _ in roots]

    def _solve_rational(self, x: fmpq) -> None:
        poly = self.poly.at_x(x)
        roots = real_roots(poly, factor=self._count is None)
        self.roots = [root.value for root in roots]
        self.multiplicities = [root.multiplicity for root in roots]
        self.excess = poly.gcd(poly.derivative()).degree() if self._count is None else 0

    def narrow(self, bits: int) -> None:
        """Narrows all of the roots at once, to 2**-bits."""
        for root, (low, high) in zip(self.roots, self._enclose(bits)):
            root.interval = max(low, root.interval[0]), min(high, root.interval[1])

    def _enclose(self, bits: int) -> list[Enclosure]:
        """Disjoint intervals at most 2**-bits wide, one round each root."""
        for working in doubling(max(self._bits, 2 * bits)):
            with precision(working):
                intervals = self._try_enclose(max(bits, working // 4), working)
            if intervals is not None:
                self._bits = working
                return intervals
        raise AssertionError

    def _try_enclose(self, bits: int, working: int) -> list[Enclosure] | None:
        """One attempt at a precision; None if that is too low.

        Euclid's sequence of f and its derivative gives their gcd, and so the square-free part. As a
        Sturm sequence it also counts the real roots, which is what certifies their intervals.
        """
        if self._count is None and self._critical.deflated is not None:
            self.excess, self.multiplicities = self._powers.excess, self._powers.multiplicities
            return self._powers.enclosures(bits)
        if self._count is not None:
            self.excess = 0
            self.multiplicities = [1] * self._count
            return _certified_roots(self.poly.at_ball(self.x.ball(working)), self._count, bits)
        chain = self._euclid.remainders(working)
        if chain is None:
            return None
        divisor = chain[-1]
        square_free = chain[0] // divisor
        intervals = _certified_roots(square_free, _sturm_count(chain), bits)
        if intervals is None:
            return None
        # The residue of f' / f at a root is its multiplicity, and an integer.
        above = chain[0].derivative() // divisor
        below = square_free.derivative()
        balls = [ball_over(*interval) for interval in intervals]
        residues = [(above(y) / below(y)).unique_fmpz() for y in balls]
        multiplicities = [int(residue) for residue in residues if residue is not None]
        if len(multiplicities) < len(intervals):
            return None
        self.excess = divisor.degree()
        self.multiplicities = multiplicities
        return intervals


class _Powers:
    """A fibre of a polynomial in y**step, from the fibre of that power."""

    def __init__(self, deflated: Deflation, x: Real) -> None:
        self._step = step = deflated.step
        self.fibre = Fibre(deflated.system, x)
        roots = self.fibre.roots
        zero = identify(ZERO, roots) if x.is_root_of(self.fibre.poly.rows[0]) else None
        signs = [0 if k == zero else sign_of(root) for k, root in enumerate(roots)]
        # For each root in y: the index of its power, and its own sign.
        self.sources = [(k, way) for k, way in enumerate(signs) if step % 2 or way >= 0]
        if step % 2 == 0:
            self.sources[:0] = [(k, -1) for k, way in reversed(self.sources) if way]
        counts = self.fibre.multiplicities
        self.multiplicities = [counts[k] * (1 if way else step) for k, way in self.sources]
        self.excess = step * self.fibre.excess + (0 if zero is None else step - 1)

    def enclosures(self, bits: int) -> list[Enclosure]:
        """Disjoint intervals at most 2**-bits wide, one round each root in y."""
        used = sorted({k for k, way in self.sources if way})
        for working in doubling(bits):
            bounds = roots_apart([self.fibre.roots[k] for k in used], self._step, working)
            if all(high - low <= power_of_two(-bits) for low, high in bounds):
                break
        by_power = dict(zip(used, bounds))
        intervals = []
        for k, way in self.sources:
            low, high = by_power[k] if way else ZERO.interval
            intervals.append((-high, -low) if way < 0 < low else (low, high))
        return intervals


class Ordinate(Real):
    """A root in a fibre above an irrational x."""

    __slots__ = ("_exact", "_multiplicity", "fibre", "system")

    def __init__(self, fibre: Fibre, interval: Enclosure, multiplicity: int) -> None:
        self.fibre, self._multiplicity = fibre, multiplicity
        self.interval = interval
        self.system: System | None = None  # one that the point solves, if any is known
        self._exact: Algebraic | None = None

    def _narrow(self, bits: int) -> None:
        """It is a simple root of some derivative, where Newton's method seldom fails."""
        low, high = self.interval
        size = max(0, magnitude(abs(low) + abs(high)))
        for extra in _NEWTON_MARGINS:
            with precision(max(bits, 0) + size + extra + 32):
                poly = self.fibre.poly.at_ball(self.fibre.x.ball(max(bits, 0) + size + extra))
                for _ in range(self._multiplicity - 1):
                    poly = poly.derivative()
                low, high = self.interval = contracted(poly, low, high, bits)
            if high - low <= power_of_two(-bits):
                return
        self.fibre.narrow(bits)

    def equals(self, value: fmpq) -> bool:
        low, high = self.interval
        return low <= value <= high and self.fibre.x.is_root_of(self.fibre.poly.at_y(value))

    def exact(self) -> Algebraic:
        if self._exact is None and self.rational is not None:
            self._exact = Algebraic.of(self.rational)
        if self._exact is None:
            x, system = self.fibre.x, self.system
            if system is None or x.exact().poly.degree() < system.second.degree:
                system = System(self.fibre.poly, Bivariate([x.exact().minimal_polynomial()]))
            self._exact = system.ordinates[identify(self, system.ordinates)]
        return self._exact


def note_solution(y: Real, system: System) -> None:
    """Remember a system that the point solves: the cheap way to its exact ordinate."""
    if isinstance(y, Ordinate) and y.system is None:
        y.system = system


def _all_simple(poly: arb_poly) -> list[tuple[Enclosure, int]] | None:
    intervals = roots_of_balls(poly)
    return None if intervals is None else [(interval, 1) for interval in intervals]


def _with_one_double_root(poly: arb_poly) -> list[tuple[Enclosure, int]] | None:
    """For a polynomial with just one multiple root among its complex ones, which is double.

    That is real, as its conjugate is no other. So it is a real root of the derivative.
    """
    turns = roots_of_balls(poly.derivative()) or []
    doubles = [turn for turn in turns if not ball_sign(poly(ball_over(*turn)))]
    if len(doubles) != 1:
        return None
    factor = arb_poly([-ball_over(*doubles[0]), 1])
    others = _all_simple(poly // factor // factor)
    if others is None:
        return None
    roots = sorted([*others, (doubles[0], 2)])
    return roots if all(a[1] < b[0] for (a, _), (b, _) in pairwise(roots)) else None


def _sturm_count(chain: list[arb_poly]) -> int:
    """The number of distinct real roots of the first polynomial of a Sturm sequence."""
    at_top = [poly[poly.degree()] > 0 for poly in chain]
    at_bottom = [up != poly.degree() % 2 for up, poly in zip(at_top, chain)]
    top, bottom = (sum(a != b for a, b in pairwise(ups)) for ups in (at_top, at_bottom))
    if bottom < top:
        raise InvariantError("a Sturm sequence counts fewer than no roots")
    return bottom - top


def _certified_roots(poly: arb_poly, count: int, bits: int) -> list[Enclosure] | None:
    """Intervals round the roots of a polynomial that has exactly `count` real ones, all simple.

    The roots of the midpoint polynomial are only guesses. The proof is `count` disjoint intervals
    across which the ball polynomial changes sign.
    """
    if count == 0:
        return []
    quick = roots_of_balls(poly)
    if quick and len(quick) == count and all(b - a <= power_of_two(-bits) for a, b in quick):
        return quick
    middle = fmpq_poly([c.mid().fmpq() for c in poly.coeffs()]).numer()
    guesses = real_roots(middle, factor=False)
    if len(guesses) != count:
        return None
    radius = power_of_two(-bits - 1)
    intervals: list[Enclosure] = []
    for guess in guesses:
        centre = nearest_integer(guess.value.bounds(bits + 3)[0] / radius * 4) * radius / 4
        low, high = centre - radius, centre + radius
        if ball_sign(poly(arb(low))) * ball_sign(poly(arb(high))) >= 0:
            return None
        if intervals and intervals[-1][1] >= low:
            return None
        intervals.append((low, high))
    return intervals
