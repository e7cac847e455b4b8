"""Expressions in radicals, with bounds on the polynomials that clearing their roots would give.

Nothing is simplified that would widen an expression's domain, so `0 sqrt(x)` keeps its root.
"""

import math
from collections.abc import Iterable, Iterator
from itertools import islice
from typing import Literal, NamedTuple

from flint import arb, fmpq, fmpq_mpoly

from ...caching import cached_property
from ..bivariate import Bivariate

Operation = Literal[
    "polynomial", "sum", "product", "reciprocal", "power", "root", "abs", "min", "max"
]
CHOICES = ("abs", "min", "max")
MAX_CASES = 4096


class Size(NamedTuple):
    """Bounds on a value as a quotient of two functions that are integral over Z[x, y].

    At every place of a number field, the top is at most max(1, |x|, |y|) ** top_degree, times
    2 ** top_bits if the place is infinite. The same goes for the bottom.
    """

    top_degree: float
    top_bits: float
    bottom_degree: float
    bottom_bits: float

    @property
    def degree(self) -> float:
        return max(self.top_degree, self.bottom_degree)

    @property
    def bits(self) -> float:
        return max(self.top_bits, self.bottom_bits)


class Case(NamedTuple):
    """One way for each abs, min and max to go, as masks of their `flag`s; and the roots left."""

    firsts: int  # they take their first operand as it is
    seconds: int  # they take the second, or negate the first
    roots: frozenset["Expression"]

    def joined(self, other: "Case") -> "Case":
        return Case(
            self.firsts | other.firsts, self.seconds | other.seconds, self.roots | other.roots
        )


_PLAIN = Case(0, 0, frozenset())


class Expression:
    """An operation on earlier expressions. Equal parts of one formula are one object.

    A root is the real one, and is not negative if its index is even. `min` and `max` have the
    difference of their two operands as a third.
    """

    def __init__(
        self,
        operation: Operation,
        operands: tuple["Expression", ...],
        *,
        number: int = 0,
        flag: int = 0,
    ) -> None:
        self.operation, self.operands = operation, operands
        self.number = number  # a positive exponent, or a root's index
        self.flag = flag  # for a choice, a bit that no other in the formula has

    @property
    def arguments(self) -> tuple["Expression", ...]:
        """The operands as they are written."""
        return self.operands[:2] if self.operation in CHOICES else self.operands

    @cached_property
    def size(self) -> Size:
        sizes = [operand.size for operand in self.arguments]
        first, n = sizes[0], self.number
        total = Size(*map(math.fsum, zip(*sizes)))
        match self.operation:
            case "sum":
                degree = max(size.top_degree - size.bottom_degree for size in sizes)
                bits = max(size.top_bits - size.bottom_bits for size in sizes)
                return total._replace(
                    top_degree=total.bottom_degree + degree,
                    top_bits=total.bottom_bits + bits + math.log2(len(sizes)),
                )
            case "product":
                return total
            case "reciprocal":
                return Size(*first[2:], *first[:2])
            case "power":
                return Size(*(bound * n for bound in first))
            case "root":  # of top * bottom ** (n - 1), over the same bottom
                return first._replace(
                    top_degree=(first.top_degree + (n - 1) * first.bottom_degree) / n,
                    top_bits=(first.top_bits + (n - 1) * first.bottom_bits) / n,
                )
        return Size(*map(max, zip(*sizes)))

    @cached_property
    def cases(self) -> list[Case]:
        """At each point, its value is that of one of these. The list stops once it is too long."""
        if self.operation in CHOICES:
            first, second = (self.operands * 2)[:2]
            return [
                *(case._replace(firsts=case.firsts | self.flag) for case in first.cases),
                *(case._replace(seconds=case.seconds | self.flag) for case in second.cases),
            ]
        cases = [_PLAIN._replace(roots=frozenset([self])) if self.operation == "root" else _PLAIN]
        for operand in self.operands:
            if operand.cases != [_PLAIN]:
                cases = list(islice(_joined_cases(cases, operand.cases), MAX_CASES + 1))
        return cases

    @cached_property
    def conjugates(self) -> int:
        """A bound on its degree over the field of x and y, in any case."""
        root_sets = {case.roots for case in self.cases}
        return max(math.prod(common_indices(roots).values()) for roots in root_sets)

    @cached_property
    def steps(self) -> list["Expression"]:
        """All its parts, each once and after its operands. It is the last itself."""
        done: dict[Expression, None] = {}
        pending = [(self, iter(self.operands))]
        while pending:
            operand = next((part for part in pending[-1][1] if part not in done), None)
            if operand is None:
                done[pending.pop()[0]] = None
            else:
                pending.append((operand, iter(operand.operands)))
        return list(done)

    @property
    def guards(self) -> list["Expression"]:
        """The parts away from whose zeros it is analytic."""
        kinds = ("reciprocal", "root", *CHOICES)
        return list(dict.fromkeys(s.operands[-1] for s in self.steps if s.operation in kinds))

    @property
    def conditions(self) -> list["Expression"]:
        """The parts whose signs say where it is defined. It is continuous while they keep them."""
        return list(dict.fromkeys(step.operands[0] for step in self.steps if step.is_partial))

    @property
    def is_partial(self) -> bool:
        """Whether this very operation is undefined for some real operands."""
        return self.operation == "reciprocal" or (self.operation == "root" and self.number % 2 == 0)


class Polynomial(Expression):
    """An expression with no operands."""

    def __init__(self, poly: fmpq_mpoly) -> None:
        super().__init__("polynomial", ())
        self.poly = poly

    @cached_property
    def size(self) -> Size:
        denominator = math.lcm(*(int(c.q) for c in self.poly.coeffs()))
        norm = int(sum(abs(c) * denominator for c in self.poly.coeffs()))
        degree = max(0, int(self.poly.total_degree()))
        return Size(degree, math.log2(norm or 1), 0, math.log2(denominator))

    @cached_property
    def _primitive(self) -> tuple[Bivariate, fmpq]:
        """An integer polynomial, and the number that it is multiplied by."""
        if self.poly.is_zero():
            return Bivariate([]), fmpq(0)
        whole = Bivariate.from_flint(self.poly)
        return whole, self.poly.leading_coefficient() / whole.to_flint().leading_coefficient()

    def ball(self, x: arb, y: arb) -> arb:
        whole, unit = self._primitive
        return whole.at_ball(x)(y) * unit

    def derivative_ball(self, x: arb, y: arb) -> arb:
        """Of its derivative in y."""
        whole, unit = self._primitive
        return whole.dy.at_ball(x)(y) * unit


def _joined_cases(cases: list[Case], others: list[Case]) -> Iterator[Case]:
    """Those of two expressions together, in which no choice that they share goes both ways."""
    shared = _choices(cases) & _choices(others)
    by_ways: dict[tuple[int, int], list[Case]] = {}
    for other in others:
        by_ways.setdefault((other.firsts & shared, other.seconds & shared), []).append(other)
    return (
        case.joined(other)
        for case in cases
        for (firsts, seconds), group in by_ways.items()
        if not (case.firsts & seconds or case.seconds & firsts)
        for other in group
    )


def _choices(cases: list[Case]) -> int:
    mask = 0
    for case in cases:
        mask |= case.firsts | case.seconds
    return mask


def common_indices(roots: Iterable[Expression]) -> dict[Expression, int]:
    """By radicand, the index of the one root that all of these roots of it are powers of."""
    indices: dict[Expression, int] = {}
    for root in roots:
        (radicand,) = root.operands
        indices[radicand] = math.lcm(indices.get(radicand, 1), root.number)
    return indices
