"""Turns text, sympy objects and python-flint polynomials into one kind of polynomial."""

from fractions import Fraction
from functools import reduce
from typing import Any

from flint import fmpq_mpoly, fmpq_poly, fmpz_mpoly, fmpz_poly

from ..arguments import is_sympy
from ..errors import CurvemapError, EquationError, WrongTypeError
from ..messages import described
from .expansion import (
    MAX_NESTING,
    Arithmetic,
    Expansion,
    NotPolynomial,
    Term,
    Value,
    called,
    not_a_function,
    not_a_variable,
)
from .nesting import Nested, unwound
from .numbers import exact
from .parser import EVERYWHERE, parse_equation
from .tokens import TRIGONOMETRIC

FLINT_POLYNOMIALS = (fmpq_mpoly, fmpz_mpoly, fmpq_poly, fmpz_poly)
_SYMPY_FUNCTIONS = ("abs", "min", "max", *TRIGONOMETRIC)


def is_equation(source: object) -> bool:
    return isinstance(source, (str, *FLINT_POLYNOMIALS)) or is_sympy(source)


def to_polynomial(source: object) -> fmpq_mpoly:
    """The non-zero polynomial in x and y whose zeros the source describes."""
    if isinstance(source, str):
        return parse_equation(source)
    if not is_equation(source):
        raise WrongTypeError(
            "an equation must be text, a sympy expression or a python-flint polynomial, "
            f"not {described(source)}"
        )
    arithmetic = Expansion()
    try:
        if is_sympy(source):
            poly = _from_sympy_equation(source, arithmetic).poly
        else:
            poly = arithmetic.adopted(_flint_terms(source)).poly
    except NotPolynomial as error:
        raise EquationError(f"in the equation, {error}") from None
    if poly.is_zero():
        raise EquationError(EVERYWHERE)
    return poly


def _flint_terms(poly: Any) -> dict[tuple[int, int], Fraction]:
    if isinstance(poly, fmpz_poly | fmpq_poly):
        return {(i, 0): exact(c) for i, c in enumerate(poly.coeffs()) if c}
    names = [name.lower() for name in poly.context().names()]
    if len(names) == 2 and not {"x", "y"} & set(names):
        names = ["x", "y"]
    for k, (name, degree) in enumerate(zip(names, poly.degrees())):
        if degree > 0 and (name not in ("x", "y") or name in names[:k]):
            raise NotPolynomial(not_a_variable(poly.context().names()[k]))
    terms = {}
    for powers, c in poly.terms():
        used = {name: int(power) for name, power in zip(names, powers) if power}
        terms[used.get("x", 0), used.get("y", 0)] = exact(c)
    return terms


def _from_sympy_equation(source: Any, arithmetic: Expansion) -> Term:
    import sympy

    # sympy settles an equation between numbers at once, and hands over its truth value.
    if source is sympy.true or source is sympy.false:
        return arithmetic.constant(Fraction(source is sympy.false))
    if isinstance(source, sympy.Equality):
        left, right = (from_sympy(side, arithmetic) for side in source.args)
        return arithmetic.sum([left, arithmetic.negated(right)])
    if getattr(source, "is_Relational", False):
        raise NotPolynomial(f"{source.rel_op!r} makes an inequality, and a curve is an equation")
    return from_sympy(source, arithmetic)


def from_sympy(node: Any, arithmetic: Arithmetic[Value]) -> Value:
    """Walk the expression's tree, so that the limits hold before anything is expanded."""
    return unwound(_walk(node, arithmetic, 0))


def _walk(node: Any, arithmetic: Arithmetic[Value], depth: int) -> Nested[Value]:
    if depth > 2 * MAX_NESTING:
        raise NotPolynomial(f"nesting is deeper than the limit of {MAX_NESTING}")
    if getattr(node, "is_Poly", False):
        node = node.as_expr()
    if node.is_Symbol:
        if node.name.lower() not in list(arithmetic.letters):
            raise NotPolynomial(not_a_variable(node.name, arithmetic.letters))
        return arithmetic.variable(node.name)
    name = type(node).__name__.lower()
    if name == "pi":
        return called(arithmetic, name, [])
    if node.is_Atom:
        try:
            return arithmetic.constant(exact(node, "a coefficient"))
        except CurvemapError as error:
            raise NotPolynomial(str(error)) from None
    if not (node.is_Add or node.is_Mul or node.is_Pow or name in _SYMPY_FUNCTIONS):
        raise NotPolynomial(not_a_function(type(node).__name__))
    parts = []
    for part in node.args:
        parts.append((yield _walk(part, arithmetic, depth + 1)))
    if name in _SYMPY_FUNCTIONS:
        return called(arithmetic, name, parts)
    if node.is_Add:
        return arithmetic.sum(parts)
    return reduce(arithmetic.product, parts) if node.is_Mul else arithmetic.power(*parts)
