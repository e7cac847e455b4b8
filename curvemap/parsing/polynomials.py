"""Reads an equation from text, a sympy object or a python-flint polynomial."""

from collections.abc import Callable
from fractions import Fraction
from functools import partial, reduce
from typing import Any

from flint import fmpq_mpoly, fmpq_poly, fmpz_mpoly, fmpz_poly

from ..algebra.radicals.zeros import Zeros
from ..arguments import is_sympy
from ..errors import CurvemapError, EquationError, WrongTypeError
from ..messages import described, shortened
from .expansion import MAX_NESTING, Arithmetic, NotPolynomial, Term, Value
from .names import TRIGONOMETRIC, Name, Variables, not_a_function
from .nesting import Nested, unwound
from .numbers import exact
from .parser import EVERYWHERE, Parser
from .radicals import Part, Radicals

FLINT_POLYNOMIALS = (fmpq_mpoly, fmpz_mpoly, fmpq_poly, fmpz_poly)
_SYMPY_FUNCTIONS = ("abs", "min", "max", *TRIGONOMETRIC)


def is_equation(source: object) -> bool:
    return isinstance(source, (str, *FLINT_POLYNOMIALS)) or is_sympy(source)


def to_equation(source: object, variables: Variables) -> fmpq_mpoly | Zeros:
    """Its left side less its right side, in x and y. It is not zero on any area."""
    if not is_equation(source):
        raise WrongTypeError(
            "an equation must be text, a sympy expression or a python-flint polynomial, "
            f"not {described(source)}"
        )
    arithmetic = Radicals()
    if isinstance(source, str):
        parser = Parser(source, arithmetic, variables)
        return checked_zeros(parser.equation(), partial(parser.error, parser.sign))
    try:
        if is_sympy(source):
            return checked_zeros(_from_sympy_equation(source, arithmetic, variables))
        return checked_zeros(arithmetic.terms.adopted(_flint_terms(source, variables)))
    except NotPolynomial as error:
        raise EquationError(f"in the equation, {error}") from None


def checked_zeros(
    difference: Part, error: Callable[[str], EquationError] = EquationError
) -> fmpq_mpoly | Zeros:
    """Refuses an equation that holds on an area."""
    if isinstance(difference, Term):
        if difference.poly.is_zero():
            raise error(EVERYWHERE)
        return difference.poly
    zeros = Zeros(difference)
    if point := zeros.point_of_area():
        x, y = (shortened(str(coordinate), 30) for coordinate in point)
        raise error(f"the equation holds on a whole area, round ({x}, {y}), so it is not a curve")
    return zeros


def _flint_terms(poly: Any, variables: Variables) -> dict[tuple[int, int], Fraction]:
    if isinstance(poly, fmpz_poly | fmpq_poly):
        return {(i, 0): exact(c) for i, c in enumerate(poly.coeffs()) if c}
    names = poly.context().names()
    letters = list(map(variables.letter_of, names))
    if letters == [None, None] and not variables.are_given:
        letters = ["x", "y"]
    for k, (letter, degree) in enumerate(zip(letters, poly.degrees())):
        if degree > 0 and (letter is None or letter in letters[:k]):
            raise NotPolynomial(variables.unknown(names[k]))
    terms = {}
    for powers, c in poly.terms():
        used = {letter: int(power) for letter, power in zip(letters, powers) if power}
        terms[used.get("x", 0), used.get("y", 0)] = exact(c)
    return terms


def _from_sympy_equation(source: Any, arithmetic: Radicals, variables: Variables) -> Part:
    import sympy

    # sympy settles an equation between numbers at once, and hands over its truth value.
    if source is sympy.true or source is sympy.false:
        return arithmetic.constant(Fraction(source is sympy.false))
    if isinstance(source, sympy.Lambda):
        return _defined(source.variables, source.expr, arithmetic, variables)
    if isinstance(source, sympy.Equality):
        if isinstance(source.lhs, sympy.core.function.AppliedUndef):
            return _defined(source.lhs.args, source.rhs, arithmetic, variables)
        left, right = (from_sympy(side, arithmetic, variables) for side in source.args)
        return arithmetic.sum([left, arithmetic.negated(right)])
    if getattr(source, "is_Relational", False):
        raise NotPolynomial(f"{source.rel_op!r} makes an inequality, and a curve is an equation")
    return from_sympy(source, arithmetic, variables)


def _defined(arguments: Any, body: Any, arithmetic: Radicals, variables: Variables) -> Part:
    """The zeros of a function of two variables, or the graph of a function of one."""
    names = [name for part in arguments if part.is_Symbol and (name := Name.of(part.name))]
    if len(names) != len(arguments) or len(names) not in (1, 2):
        raise NotPolynomial("a function must have one or two variables as its arguments")
    if len(names) == 2:
        return from_sympy(body, arithmetic, variables.declared(names))
    variables, graphed = variables.of_graph(names[0])
    if any(variables.letter_of(str(symbol)) == graphed for symbol in body.free_symbols):
        raise NotPolynomial("a variable is not the function's argument")
    value = from_sympy(body, arithmetic, variables)
    return arithmetic.sum([arithmetic.variable(graphed), arithmetic.negated(value)])


def from_sympy(
    node: Any, arithmetic: Arithmetic[Value], variables: Variables | None = None
) -> Value:
    """Walk the expression's tree, so that the limits hold before anything is expanded."""
    return unwound(_walk(node, arithmetic, variables or Variables(arithmetic.letters), 0))


def _walk(
    node: Any, arithmetic: Arithmetic[Value], variables: Variables, depth: int
) -> Nested[Value]:
    if depth > 2 * MAX_NESTING:
        raise NotPolynomial(f"nesting is deeper than the limit of {MAX_NESTING}")
    node = _with_real_roots(node.as_expr() if getattr(node, "is_Poly", False) else node)
    if node.is_Symbol:
        if (letter := variables.letter_of(node.name)) is None:
            raise NotPolynomial(variables.unknown(node.name))
        return arithmetic.variable(letter)
    name = type(node).__name__.lower()
    if name == "pi":
        return arithmetic.call(name, [])
    if node.is_Atom:
        try:
            return arithmetic.constant(exact(node, "a coefficient"))
        except CurvemapError as error:
            raise NotPolynomial(str(error)) from None
    is_call = name in _SYMPY_FUNCTIONS and type(node).__module__ is not None
    if not (node.is_Add or node.is_Mul or node.is_Pow or is_call):
        raise NotPolynomial(not_a_function(type(node).__name__))
    parts = []
    for part in node.args:
        parts.append((yield _walk(part, arithmetic, variables, depth + 1)))
    if is_call:
        return arithmetic.call(name, parts)
    if node.is_Add:
        return arithmetic.sum(parts)
    return reduce(arithmetic.product, parts) if node.is_Mul else arithmetic.power(*parts)


def _with_real_roots(node: Any) -> Any:
    """sympy's `real_root(u, 3)` is sign(u) |u|^(1/3), in a case for real u. Here it is u^(1/3)."""
    import sympy

    if isinstance(node, sympy.Piecewise):
        value, condition = node.args[0]
        if condition.replace(sympy.im, lambda _: sympy.S.Zero) is sympy.true:
            node = value
    powers = dict(part.as_base_exp() for part in node.args) if node.is_Mul else {}
    for sign, count in powers.items():
        if isinstance(sign, sympy.sign):
            size = sympy.Abs(sign.args[0])
            exponent = powers.get(size, sympy.S.Zero)
            is_odd_root = exponent.is_Rational and exponent != 0 and exponent.q % 2
            if is_odd_root and (exponent.p - count).is_even:
                others = [part for part in node.args if part.as_base_exp()[0] not in (sign, size)]
                root = sympy.Pow(sign.args[0], exponent, evaluate=False)
                return sympy.Mul(*others, root, evaluate=False)
    return node
