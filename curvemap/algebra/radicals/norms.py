"""Polynomials that vanish wherever one case of an expression does.

The case is written as a quotient of two polynomials in x, y and a new variable for each root, and
those variables are eliminated from the top by resultants. The bottom is not zero wherever the
expression is defined.
"""

from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx

from ...caching import cached_property
from ...jobs import checkpoint
from ..bivariate import PLANE
from .expressions import Case, Expression, Polynomial, common_indices

Ratio = tuple[fmpq_mpoly, fmpq_mpoly]
Numbers = dict[str | int, int]  # by variable


class Norm:
    """The product of the conjugates of a case's top, and its characteristic polynomial.

    With `at`, these numbers stand for x and y. Nothing is then cancelled, so that the norm is zero
    if the case is zero on any area, even one far from that point.
    """

    def __init__(self, expression: Expression, case: Case, at: Numbers | None = None) -> None:
        self._case, self._at = case, at
        self._indices = common_indices(case.roots)
        # In lexicographic order, a root's power then leads its relation to the earlier roots.
        self._unused = [f"root{k}" for k in range(len(self._indices))]
        self._ring = fmpq_mpoly_ctx.get((*self._unused, "value", "x", "y"), "lex")
        self._relations: dict[str, fmpq_mpoly] = {}  # by variable, the latest first
        self._roots: dict[Expression, Ratio] = {}  # by radicand
        self._top = self._evaluate(expression)

    @cached_property
    def poly(self) -> fmpq_mpoly:
        """It is zero if some conjugate is, and 1 if the case is defined nowhere."""
        if self._top is None:
            return PLANE.constant(1)
        return self._eliminated(self._top).project_to_context(PLANE)

    def lowest(self, curve: fmpq_mpoly | None = None) -> fmpq_mpoly:
        """The lowest coefficient of the characteristic polynomial that is not zero along a curve.

        With no curve, in the plane. Where the case is analytic, either it is zero all along, or it
        is a root of what is left from that coefficient on; and then its zeros are among this one's.
        """

        def is_left(poly: fmpq_mpoly) -> bool:
            return not (poly if curve is None else poly % curve).is_zero()

        return self.poly if is_left(self.poly) else next(filter(is_left, self._coefficients))

    @cached_property
    def _coefficients(self) -> list[fmpq_mpoly]:
        """Rising. The last is a number."""
        assert self._top is not None
        poly = self._eliminated(self._variable("value") - self._top)
        rows: dict[int, dict[tuple[int, ...], fmpq]] = {}
        for (*_, power, i, j), coefficient in poly.terms():
            rows.setdefault(power, {})[i, j] = coefficient
        return [PLANE.from_dict(rows[power]) for power in sorted(rows)]

    def _variable(self, name: str) -> fmpq_mpoly:
        return self._ring.gen(self._ring.variable_to_index(name))

    def _eliminated(self, poly: fmpq_mpoly) -> fmpq_mpoly:
        for name, relation in self._relations.items():
            if poly.degrees()[self._ring.variable_to_index(name)] > 0:
                poly = self._reduced(relation.resultant(poly, name))
        return poly

    def _reduced(self, poly: fmpq_mpoly) -> fmpq_mpoly:
        checkpoint()
        for relation in self._relations.values():
            poly %= relation
        return poly

    def _evaluate(self, expression: Expression) -> fmpq_mpoly | None:
        """The top; None if a divisor is zero throughout."""
        needed = {expression}
        for step in reversed(expression.steps):
            if step in needed:
                needed.update(self._operands(step))
        ratios: dict[Expression, Ratio] = {}
        for step in filter(needed.__contains__, expression.steps):
            top, bottom = self._ratio(step, [ratios[part] for part in self._operands(step)])
            if self._at is None:
                if bottom.is_zero():
                    return None
                shared = bottom if bottom.is_constant() else top.gcd(bottom)
                top, bottom = top / shared, bottom / shared
            ratios[step] = top, bottom
        return ratios[expression][0]

    def _operands(self, step: Expression) -> tuple[Expression, ...]:
        if step.operation in ("min", "max"):
            return (step.operands[bool(step.flag & self._case.seconds)],)
        return step.operands

    def _ratio(self, step: Expression, operands: list[Ratio]) -> Ratio:
        if isinstance(step, Polynomial):
            poly = step.poly if self._at is None else step.poly.subs(self._at)
            return poly.project_to_context(self._ring), self._ring.constant(1)
        (top, bottom), *others = operands
        match step.operation:
            case "sum":
                for other_top, other_bottom in others:
                    top = self._reduced(top * other_bottom + other_top * bottom)
                    bottom = self._reduced(bottom * other_bottom)
            case "product":
                return self._reduced(top * others[0][0]), self._reduced(bottom * others[0][1])
            case "reciprocal":
                return bottom, top
            case "power":
                return self._power(top, step.number), self._power(bottom, step.number)
            case "root":
                (radicand,) = step.operands
                top, bottom = self._root(radicand, top, bottom)
                exponent = self._indices[radicand] // step.number
                return self._power(top, exponent), self._power(bottom, exponent)
            case "abs" if step.flag & self._case.seconds:
                return -top, bottom
        return top, bottom

    def _root(self, radicand: Expression, top: fmpq_mpoly, bottom: fmpq_mpoly) -> Ratio:
        if radicand not in self._roots:
            index, name = self._indices[radicand], self._unused.pop()
            root = self._variable(name)
            relation = root**index - self._reduced(top * self._power(bottom, index - 1))
            self._relations = {name: relation, **self._relations}
            self._roots[radicand] = root, bottom
        return self._roots[radicand]

    def _power(self, base: fmpq_mpoly, exponent: int) -> fmpq_mpoly:
        result = self._ring.constant(1)
        for digit in bin(exponent)[2:]:
            result = self._reduced(result * result * base if digit == "1" else result * result)
        return result


def norms_of(expression: Expression, at: Numbers | None = None) -> list[Norm]:
    """One for each case."""
    return [Norm(expression, case, at) for case in expression.cases]
