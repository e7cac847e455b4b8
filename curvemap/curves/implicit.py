"""Curves given by an equation."""

import math
from collections.abc import Hashable, Iterable, Iterator
from typing import Any

from flint import fmpq_mpoly

from ..algebra.balls import to_fmpq
from ..algebra.bivariate import PLANE
from ..algebra.factoring import irreducible_factors
from ..algebra.radicals.expressions import Expression, Polynomial
from ..algebra.radicals.zeros import Zeros
from ..caching import cached_property
from ..parsing.definitions import definition_of, from_definition, poly_of, terms_of, text_of
from ..parsing.names import Variables
from ..parsing.polynomials import checked_zeros, to_equation
from .affine import Affine
from .base import Curve, Properties
from .equation_spans import selected_spans, whole_span
from .places import Place
from .selection import Selection, selections
from .spans.base import Span


class Implicit(Curve, saved_as="Implicit"):
    """The real points at which an equation in x and y is defined and true, with their limits.

    Parameters
    ----------
    equation : str, sympy expression or Eq, or python-flint polynomial
        It may have fractions, roots, rational powers, `abs`, `min` and `max`, and text may be
        LaTeX. Without `=` it is set equal to zero. A non-zero constant gives the empty curve.
    variables : (str, str), optional
        The names, or sympy symbols, that stand for x and for y.
    name : str, optional
    properties : mapping, optional

    Raises
    ------
    EquationError
        If the equation is not algebraic, holds on a whole area, or is past a limit.

    Examples
    --------
    >>> Implicit("y² = x(x − 1)(x + 0.5)")
    Implicit('-x^3 + 1/2*x^2 + 1/2*x + y^2')
    >>> half = Implicit("v = sqrt(u)", variables=("u", "v"))
    >>> half, half.polynomial
    (Implicit('y - sqrt(x)'), -x + y^2)
    """

    _is_implicit = True
    # It has one of these two.
    _poly: fmpq_mpoly
    _zeros: Zeros | None = None

    def __init__(
        self,
        equation: Any,
        *,
        name: str | None = None,
        properties: Properties | None = None,
        variables: Any = None,
    ) -> None:
        super().__init__(name, properties)
        names = Variables.of(variables)
        if isinstance(equation, Implicit):
            self._take(equation._zeros or equation._poly)
        else:
            self._take(equation if isinstance(equation, Zeros) else to_equation(equation, names))

    def _take(self, equation: fmpq_mpoly | Zeros) -> None:
        if isinstance(equation, Zeros):
            self._zeros = equation
        else:
            self._poly = equation

    @property
    def polynomial(self) -> fmpq_mpoly:
        """The left side less the right side, expanded, with repeated factors kept.

        If that is no polynomial, this is the least one over the rationals that is zero on the
        curve. It may be zero on conjugate branches too, which are no part of the curve.
        """
        if self._zeros is None:
            return self._poly + 0  # a copy, since python-flint polynomials can be changed in place
        factors = (selection.curve.to_flint() for selection in self._selections)
        return math.prod(factors, start=PLANE.constant(1))

    @property
    def degree(self) -> int:
        """The total degree of `polynomial`, with repeated factors counted."""
        return int(self.polynomial.total_degree())

    @property
    def _expression(self) -> Expression | None:
        return self._zeros.expression if self._zeros else None

    @cached_property
    def _selections(self) -> list[Selection]:
        return selections(self._zeros) if self._zeros else []

    @cached_property
    def _span_list(self) -> list[Span]:
        if self._zeros:
            return [span for selection in self._selections for span in selected_spans(selection)]
        return list(map(whole_span, irreducible_factors(self._poly)))

    def _spans(self) -> Iterator[Span]:
        return iter(self._span_list)

    @property
    def _equation(self) -> fmpq_mpoly | None:
        if self._zeros is None:
            return self._poly
        return self.polynomial if all(part.is_whole for part in self._selections) else None

    @property
    def _is_two_sided(self) -> bool:  # type: ignore[override]
        """Its segments and arcs have no direction that means anything."""
        return self._zeros is not None

    def _link_ends(self) -> list[Place]:
        return []

    def _mapped(self, affine: Affine) -> "Implicit":
        a, b, d, e, x_off, y_off = map(to_fmpq, affine.inverse)
        x, y = PLANE.gens()
        origins = a * x + b * y + x_off, d * x + e * y + y_off
        if self._zeros:
            return Implicit(Zeros(from_definition(self._definition(), origins)))
        return Implicit(self._poly.compose(*origins))

    @property
    def _saved_version(self) -> int:
        return 2 if self._zeros else 1

    @classmethod
    def _from_definition(cls, *definition: Any) -> "Implicit":
        has_steps = bool(definition) and isinstance(definition[0][0], str)
        return cls(checked_zeros(from_definition(definition)) if has_steps else poly_of(definition))

    def _definition(self) -> tuple[Any, ...]:
        return definition_of(self._zeros.expression) if self._zeros else terms_of(self._poly)

    def _arguments(self) -> str:
        return repr(text_of(self._zeros.expression) if self._zeros else str(self._poly))

    def __getstate__(self) -> dict[str, Any]:
        return {**super().__getstate__(), "_zeros" if self._zeros else "_poly": self._definition()}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        steps = state.get("_zeros")
        self._take(Zeros(from_definition(steps)) if steps else poly_of(state["_poly"]))


def borders_of(expressions: Iterable[Expression]) -> list[Implicit]:
    """Curves off which each expression is continuous and keeps its sign, or stays undefined."""
    borders: dict[Hashable, Implicit] = {}
    for part in dict.fromkeys(p for whole in expressions for p in (whole, *whole.conditions)):
        if isinstance(part, Polynomial):
            sources: list[Any] = [] if part.poly.is_constant() else [part.poly]
        elif (zeros := Zeros(part)).point_of_area():
            sources = [curve.to_flint() for curve in zeros.curves]
        else:
            sources = [zeros]
        for curve in map(Implicit, sources):
            borders.setdefault(curve._definition(), curve)
    return list(borders.values())
