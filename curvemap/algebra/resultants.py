"""Resultants and principal subresultant coefficients with respect to y."""

import math
from collections.abc import Callable, Iterator
from typing import NamedTuple, TypeVar

from flint import fmpz, fmpz_mpoly, fmpz_mpoly_ctx, fmpz_poly

from ..caching import cached_property
from ..jobs import checkpoint, is_parallel, share_out
from . import modular
from .bivariate import Bivariate
from .compositions import Factor, Preimage, composed
from .reals import Power, Real, square_free_parts

_Ring = TypeVar("_Ring", fmpz, fmpz_poly, fmpz_mpoly)
_Value = TypeVar("_Value")
_Task = tuple[Bivariate, Bivariate, range]

# From this many nodes on, they are shared among the workers.
_LARGE, _TASK_NODES, _TASK_PRIMES = 300, 32, 32
# From this degree on, a resultant is taken modulo primes.
_MODULAR_DEGREE = 160
# Up to this degree in y, one remainder sequence over Z[x] beats one for each of many integers.
_DIRECT_DEGREE = 5
# From this product of the degrees on, it pays to look for a smaller pair with the same answers.
_REDUCED_DEGREE = 16
# With so few terms and so high a degree, the remainders are mostly zeros too.
_FEW_TERMS, _TERMWISE_DEGREE = 4, 32
_LINE = fmpz_mpoly_ctx.get(("x",), "lex")


class Elimination:
    """Eliminates y from two polynomials. Each result is computed once, when first asked for."""

    def __init__(self, first: Bivariate, second: Bivariate) -> None:
        swap = first.degree_y < second.degree_y
        self.high, self.low = (second, first) if swap else (first, second)
        self._coefficients: dict[int, fmpz_poly] = {}

    @property
    def resultant(self) -> fmpz_poly:
        return self.principal_coefficient(0)

    @property
    def factors(self) -> list[Factor]:
        """Their product is a constant multiple of the resultant, without more work."""
        reduction = self._reduction
        if reduction is None:
            return [Factor(self.resultant, 1)]
        core = reduction.core.resultant
        parts = square_free_parts(core) if core else [(core, 1)]
        factors = [Factor(*content) for content in reduction.contents(0)]
        return factors + [Factor(*part, reduction.inner) for part in parts]

    def knows(self, index: int) -> bool:
        """Whether this principal coefficient comes without much further work."""
        if self._reduction is not None:
            return self._reduction.core.knows(index)
        return index in self._coefficients or self._direct or "_sampled" in vars(self)

    def principal_coefficient(self, index: int) -> fmpz_poly:
        """The coefficient of y**index in that subresultant.

        Where the leading coefficients do not vanish, it is non-zero exactly at the x for which
        Euclid's algorithm on the two polynomials in y has a remainder of this degree.
        """
        if index not in self._coefficients:
            self._coefficients[index] = self._compute(index)
        return self._coefficients[index]

    def vanishes_at(self, index: int, x: Real) -> bool:
        """Whether this principal coefficient is zero at an x."""
        reduction = self._reduction
        if reduction and isinstance(x, Preimage) and x.inner == reduction.inner:
            in_content = any(x.is_root_of(content) for content, _ in reduction.contents(index))
            return in_content or reduction.core.vanishes_at(index, x.target)
        return x.is_root_of(self.principal_coefficient(index))

    @cached_property
    def _reduction(self) -> "_Reduction | None":
        is_small = not self.low.rows or self.high.degree * self.low.degree < _REDUCED_DEGREE
        return None if is_small else _Reduction.of(self.high, self.low)

    def _compute(self, index: int) -> fmpz_poly:
        if self._reduction is not None:
            return self._reduction.principal_coefficient(index)
        if self.high.degree >= _TERMWISE_DEGREE and self._has_few_terms:
            terms = self._by_terms.get(index)
            return fmpz_poly() if terms is None else _from_terms(terms)
        if self._direct:
            return self._symbolic.get(index, fmpz_poly())
        is_large = self._degree >= (_MODULAR_DEGREE // 2 if index else _MODULAR_DEGREE)
        coefficient = self._modular(index) if is_large else None
        if coefficient is not None:
            return coefficient
        if index:
            return interpolate(self.nodes, [sample.get(index, fmpz(0)) for sample in self._sampled])
        return interpolate(self.nodes, self._at_nodes(_resultants))

    def _modular(self, index: int) -> fmpz_poly | None:
        high, low = self.high, self.low
        primes, bits = modular.primes_for(high, low)
        too_large = max(high.degree_x, low.degree_x) >= modular.MAX_TERMS
        if not primes or too_large or self._degree > modular.MAX_DEGREE:
            return None
        size = _TASK_PRIMES * (1 if is_parallel() else 8)
        tasks = [
            (high, low, index, self._degree, primes[k : k + size])
            for k in range(0, len(primes), size)
        ]
        images = share_out("resultant", modular.residues, tasks)
        return modular.chinese_remainder(
            {p: row for part in images for p, row in part.items()}, bits
        )

    def _at_nodes(self, function: Callable[[_Task], list[_Value]]) -> list[_Value]:
        nodes = self.nodes
        if len(nodes) < _LARGE:
            return function((self.high, self.low, nodes))
        parts = [nodes[k : k + _TASK_NODES] for k in range(0, len(nodes), _TASK_NODES)]
        by_part = share_out("resultant", function, [(self.high, self.low, part) for part in parts])
        return [value for values in by_part for value in values]

    @cached_property
    def _direct(self) -> bool:
        return self.low.degree_y <= _DIRECT_DEGREE or self._is_sparse

    @property
    def _has_few_terms(self) -> bool:
        return max(self.high.term_count, self.low.term_count) <= _FEW_TERMS

    @cached_property
    def _is_sparse(self) -> bool:
        return max(self.high.term_count, self.low.term_count) <= self.high.degree // 2

    @cached_property
    def _symbolic(self) -> dict[int, fmpz_poly]:
        return principal_coefficients(self.high.rows, self.low.rows)

    @cached_property
    def _by_terms(self) -> dict[int, fmpz_mpoly]:
        """The same in polynomials that keep only their non-zero terms."""
        high, low = (list(map(_terms_of, poly.rows)) for poly in (self.high, self.low))
        return principal_coefficients(high, low)

    @cached_property
    def _sampled(self) -> list[dict[int, fmpz]]:
        return self._at_nodes(_subresultants)

    @cached_property
    def _degree(self) -> int:
        """A bound on the resultant's."""
        high, low = self.high, self.low
        p, q = high.degree_y, low.degree_y
        return min(q * high.degree + p * low.degree - p * q, q * high.degree_x + p * low.degree_x)

    @cached_property
    def nodes(self) -> range:
        """Enough consecutive integers, at none of which a leading coefficient vanishes."""
        degree = self._degree
        leading = self.high.rows[-1] * self.low.rows[-1]
        start = x = -(degree // 2)
        while x <= start + degree:
            if leading(x) == 0:
                start = x + 1
            x += 1
        return range(start, start + degree + 1)


class _Reduction(NamedTuple):
    """Two polynomials as factors in x alone, times those of `core` with inner(x) put for x.

    That is so for even curves, for sparse ones, and for sums of a part in x and a part in y.
    """

    high_content: fmpz_poly
    low_content: fmpz_poly
    inner: fmpz_poly
    core: Elimination

    @staticmethod
    def of(high: Bivariate, low: Bivariate) -> "_Reduction | None":
        """None if the core would be the two themselves."""
        contents = [c if c.degree() > 0 else fmpz_poly([1]) for c in (high.content, low.content)]
        polys = [[row // c for row in poly.rows] for poly, c in zip((high, low), contents)]
        varying = [row for rows in polys for row in rows if row.degree() > 0]
        step = math.gcd(*(row.deflation()[1] for row in varying)) or 1
        if len(varying) == 1 and varying[0].degree() > step:
            inner, x = varying[0], fmpz_poly([0, 1])
            polys = [[x if row.degree() > 0 else row for row in rows] for rows in polys]
        else:
            inner = fmpz_poly([1]).left_shift(step)
            polys = [[fmpz_poly(row.coeffs()[::step]) for row in rows] for rows in polys]
        if inner.degree() == 1 and all(content.is_one() for content in contents):
            return None
        return _Reduction(contents[0], contents[1], inner, Elimination(*map(Bivariate, polys)))

    def contents(self, index: int) -> list[Power]:
        """A subresultant's matrix has as many rows of each as the other's degree is above it."""
        high, low = self.core.high.degree_y, self.core.low.degree_y
        powers = [(self.high_content, low - index), (self.low_content, high - index)]
        return [(content, power) for content, power in powers if power > 0]

    def principal_coefficient(self, index: int) -> fmpz_poly:
        core = composed(self.core.principal_coefficient(index), self.inner)
        return math.prod((poly**power for poly, power in self.contents(index)), start=core)


def _terms_of(poly: fmpz_poly) -> fmpz_mpoly:
    return _LINE.from_dict({(power,): c for power, c in enumerate(poly.coeffs()) if c})


def _from_terms(terms: fmpz_mpoly) -> fmpz_poly:
    poly = fmpz_poly()
    for (power,), coefficient in terms.terms():
        poly[int(power)] = coefficient
    return poly


def _resultants(task: _Task) -> list[fmpz]:
    return [fmpz_poly(high).resultant(fmpz_poly(low)) for high, low in _specialised(task)]


def _subresultants(task: _Task) -> list[dict[int, fmpz]]:
    return [principal_coefficients(high, low) for high, low in _specialised(task)]


def _specialised(task: _Task) -> Iterator[tuple[list[fmpz], list[fmpz]]]:
    high, low, nodes = task
    for x in map(fmpz, nodes):
        checkpoint()
        yield high.at_integer(x), low.at_integer(x)


def principal_coefficients(high: list[_Ring], low: list[_Ring]) -> dict[int, _Ring]:
    """The non-zero principal subresultant coefficients by index; index 0 is the resultant.

    The polynomials are coefficient lists, and the first is at least as long as the second.
    """
    scale = low[-1] ** (len(high) - len(low))
    by_index = {len(low) - 1: scale}
    current = low
    following = _negated_pseudo_remainder(high, low) if len(low) > 1 else []
    while following:
        checkpoint()
        gap = len(current) - len(following)
        regular = following
        if gap > 1:
            gain, loss = following[-1] ** (gap - 1), scale ** (gap - 1)
            regular = [c * gain // loss for c in following]
        by_index[len(regular) - 1] = regular[-1]
        if len(regular) == 1:
            break
        divisor = scale**gap * current[-1]
        following = [c // divisor for c in _negated_pseudo_remainder(current, following)]
        current, scale = regular, regular[-1]
    return by_index


def _negated_pseudo_remainder(dividend: list[_Ring], divisor: list[_Ring]) -> list[_Ring]:
    """The pseudo-remainder on division by minus the divisor."""
    rest = list(dividend)
    leading = -divisor[-1]
    while len(rest) >= len(divisor):
        top = rest.pop()
        offset = len(rest) - len(divisor) + 1
        rest = [c * leading for c in rest[:offset]] + [
            c * leading + top * d for c, d in zip(rest[offset:], divisor)
        ]
    while rest and not rest[-1]:
        rest.pop()
    return rest


def interpolate(nodes: range, values: list[fmpz]) -> fmpz_poly:
    """Lagrange's formula over a product tree; at consecutive integers its weights are binomials."""
    degree = len(nodes) - 1
    level = [
        (fmpz_poly([value * math.comb(degree, k) * (-1) ** (degree - k)]), fmpz_poly([-x, 1]))
        for k, (x, value) in enumerate(zip(nodes, values))
    ]
    while len(level) > 1:
        pairs = zip(level[::2], level[1::2])
        odd = level[-1:] if len(level) % 2 else []
        level = [(a * q + b * p, p * q) for (a, p), (b, q) in pairs] + odd
    return level[0][0] // math.factorial(degree)
