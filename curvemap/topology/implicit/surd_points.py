"""The invariants of a singular point of an equation with constants such as sqrt(2).

The least equation over the rationals has conjugate branches, which must not count. So the equation
itself is expanded about the point, in one number field that holds the point and its constants.
"""

from collections.abc import Iterable

from flint import fmpq_mpoly, fmpz_poly

from ...algebra.bivariate import PLANE, Bivariate
from ...algebra.ideals import solve_pair
from ...algebra.local_rings import RING, LocalRing, U, V, in_field, order_of
from ...algebra.radicals.expressions import CHOICES, Expression, Polynomial
from ...algebra.reals import ORDER_KEY, ZERO, Real, compare, real_roots
from ..points import AlgebraicPoint
from .singularities import Invariants, KnownInvariants, cubic_hessian, type_of

_Ratio = tuple[fmpq_mpoly, fmpq_mpoly]
_LINES = ((7, 101), (-29, 313), (53, -997))  # slopes and offsets that few curves are special for


def surd_invariants(equation: Expression, point: AlgebraicPoint) -> Invariants | None:
    """None if a root is not of a constant, a denominator is zero there, or a factor may repeat."""
    if any(step.operation in CHOICES for step in equation.steps):
        return None
    expansion = _Expansion(point)
    germ = expansion.numerator(equation)
    ring = LocalRing(expansion.poly)
    if germ is None or not _is_square_free(germ, ring):
        return None
    # The ring's variables are u and w = v / u.
    up = germ.derivative("w") / U
    gradient = [germ.derivative("u") - up * V / U, up]
    milnor_number = ring.length(lambda terms, rows: gradient)
    order = order_of(germ)

    def has_triple_tangent() -> bool:
        cubic = germ % U**4 / U**3
        derivatives = []
        for weight in (6, 2, 1, 1):
            derivatives.append(cubic.subs({"w": 0}) * weight)
            cubic = cubic.derivative("w")
        return not any(map(ring.exactly, cubic_hessian(*derivatives)))

    return KnownInvariants(order, milnor_number, type_of(order, milnor_number, has_triple_tangent))


def _is_square_free(germ: fmpq_mpoly, ring: LocalRing) -> bool:
    """True only if some line meets the curve in as many distinct points as its degree."""
    for slope, offset in _LINES:
        line = slope * U + offset
        # The term u**i w**j is u**(i - j) v**j.
        terms = (RING.term(c, (i - j, 0, k)) * line**j for (i, j, k), c in germ.terms())
        along = sum(terms, 0 * U)
        is_full = along.degrees()[0] == germ.degrees()[0]
        if is_full and ring.exactly(along.resultant(along.derivative("u"), "u")):
            return True
    return False


class _Expansion:
    """Its field is Q(t), for one real root t of `poly`, and grows as roots are met."""

    def __init__(self, point: AlgebraicPoint) -> None:
        self.poly = fmpz_poly([0, 1])
        self._root: Real = ZERO
        self._values: dict[Expression | str, _Ratio] = {}
        for name, value, step in (("x", point.x, U), ("y", point.y, V)):
            defining = value.exact().minimal_polynomial()
            relation = Bivariate(fmpz_poly([c]) for c in defining.coeffs())
            self._values[name] = self._adjoin(relation, value) + step, RING.constant(1)

    def numerator(self, equation: Expression) -> fmpq_mpoly | None:
        for step in equation.steps:
            ratio = self._value(step, (self._values[operand] for operand in step.operands))
            if ratio is None:
                return None
            top, bottom = map(LocalRing(self.poly).exactly, ratio)
            if not bottom % U:
                return None
            self._values[step] = top, bottom
        return self._values[equation][0] or None

    def _value(self, step: Expression, operands: Iterable[_Ratio]) -> _Ratio | None:
        if isinstance(step, Polynomial):
            x, y = (self._values[name][0] for name in "xy")
            return step.poly.compose(x, y, ctx=RING), RING.constant(1)
        (top, bottom), *others = operands
        if step.operation == "reciprocal":
            return bottom, top
        if step.operation == "power":
            return top**step.number, bottom**step.number
        if step.operation == "root":
            if top != top % U or bottom != bottom % U:
                return None
            t, root = PLANE.gens()
            above, below = (part.compose(0 * t, 0 * t, t, ctx=PLANE) for part in (top, bottom))
            relation = Bivariate.from_flint(below * root**step.number - above)
            return self._adjoin(relation), RING.constant(1)
        for other_top, other_bottom in others:
            is_sum = step.operation == "sum"
            top = top * other_bottom + other_top * bottom if is_sum else top * other_top
            bottom = bottom * other_bottom
        return top, bottom

    def _adjoin(self, relation: Bivariate, value: Real | None = None) -> fmpq_mpoly:
        """A root in y of a polynomial in t and y: this one, or else the greatest that is real."""
        solutions = [
            (y, orbit, root.value)
            for points, _ in solve_pair(Bivariate([self.poly]), relation)
            for orbit in points.orbits
            for (t, y), root in zip(orbit.real_points, real_roots(orbit.poly))
            if compare(t, self._root) == 0 and (value is None or compare(y, value) == 0)
        ]
        _, orbit, self._root = max(solutions, key=lambda solution: ORDER_KEY(solution[0]))
        self.poly = orbit.poly
        former, adjoined = map(in_field, orbit.coordinates)
        ring = LocalRing(self.poly)
        for name, ratio in self._values.items():
            top, bottom = (ring.exactly(part.compose(U, V / U, former)) for part in ratio)
            self._values[name] = top, bottom
        return adjoined
