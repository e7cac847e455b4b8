"""An equation as plain data, which saved files and pickles hold, and as text.

A polynomial is its terms, `((i, j), coefficient)`. Anything else is a list of steps, each an
operation's name and then its terms, or the numbers of earlier steps and any exponent or index.
"""

import math
from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import Any

from flint import fmpq_mpoly

from ..algebra.balls import to_fmpq, to_fraction
from ..algebra.bivariate import PLANE
from ..algebra.radicals.expressions import Expression, Polynomial
from ..errors import CurvemapError, EquationError
from ..messages import described, shortened
from .expansion import MAX_DEGREE, NotPolynomial, Term
from .numbers import exact
from .radicals import Part, Radicals

Terms = tuple[tuple[tuple[int, int], Fraction], ...]

# Shared parts are spelled out each time, so text is cut to this before it can double again.
_LONGEST_TEXT = 1000
_SUM, _PRODUCT, _POWER, _ATOM = range(4)  # how tightly some text binds


def terms_of(poly: fmpq_mpoly) -> Terms:
    return tuple(((int(i), int(j)), to_fraction(c)) for (i, j), c in poly.terms())


def poly_of(terms: Sequence[Any]) -> fmpq_mpoly:
    if any(not 0 <= power <= MAX_DEGREE for powers, _ in terms for power in powers):
        raise CurvemapError(f"a power is not between 0 and the limit of {MAX_DEGREE}")
    return PLANE.from_dict({(i, j): to_fmpq(exact(c)) for (i, j), c in terms})


def definition_of(expression: Expression) -> tuple[tuple[Any, ...], ...]:
    numbers: dict[Expression, int] = {}
    definition: list[tuple[Any, ...]] = []
    for step in _written_steps(expression):
        numbers[step] = len(definition)
        if isinstance(step, Polynomial):
            definition.append((step.operation, *terms_of(step.poly)))
        else:
            operands = map(numbers.__getitem__, step.arguments)
            number = [step.number] * (step.operation in ("power", "root"))
            definition.append((step.operation, *operands, *number))
    return tuple(definition)


def _written_steps(expression: Expression) -> list[Expression]:
    needed = {expression}
    for step in reversed(expression.steps):
        if step in needed:
            needed.update(step.arguments)
    return [step for step in expression.steps if step in needed]


def from_definition(
    definition: Iterable[Sequence[Any]], substitutes: tuple[fmpq_mpoly, fmpq_mpoly] | None = None
) -> Expression:
    """It is held to the limits on text. The substitutes take the places of x and y."""
    arithmetic = Radicals()
    parts: list[Part] = []
    try:
        for operation, *rest in definition:
            if operation == "polynomial":
                poly = poly_of(rest) if substitutes is None else poly_of(rest).compose(*substitutes)
                parts.append(arithmetic.terms.adopted(dict(terms_of(poly))))
            else:
                parts.append(_step(arithmetic, operation, rest, parts))
    except NotPolynomial as error:
        raise EquationError(f"in the equation, {error}") from None
    if isinstance(parts[-1], Term):
        raise CurvemapError("the steps of an equation give a plain polynomial")
    return parts[-1]


def _step(arithmetic: Radicals, operation: str, numbers: list[int], parts: list[Part]) -> Part:
    if all(type(number) is int and number >= 0 for number in numbers):
        match operation, numbers:
            case "sum", _:
                return arithmetic.sum([parts[k] for k in numbers])
            case "product", [first, second]:
                return arithmetic.product(parts[first], parts[second])
            case "reciprocal", [divisor]:
                return arithmetic.quotient(arithmetic.constant(Fraction(1)), parts[divisor])
            case "power", [base, exponent]:
                return arithmetic.power(parts[base], arithmetic.constant(Fraction(exponent)))
            case "root", [radicand, index]:
                return arithmetic.power(parts[radicand], arithmetic.constant(Fraction(1, index)))
            case ("abs", [_]) | ("min" | "max", [_, _]):
                return arithmetic.call(operation, [parts[k] for k in numbers])
    raise CurvemapError(f"{described([operation, *numbers])} is not a step of an equation")


def text_of(expression: Expression) -> str:
    """Unless it is cut short, it reads back as the same expression."""
    texts: dict[Expression, tuple[str, int]] = {}
    for step in _written_steps(expression):
        text, binding = _spelled(step, texts)
        texts[step] = shortened(text, _LONGEST_TEXT), binding
    return texts[expression][0]


def _spelled(step: Expression, texts: dict[Expression, tuple[str, int]]) -> tuple[str, int]:
    def bound(part: Expression, least: int) -> str:
        text, binding = texts[part]
        return text if binding >= least else f"({text})"

    if isinstance(step, Polynomial):
        text = str(step.poly)
        return text, _ATOM if text.isalnum() else _SUM if len(step.poly) > 1 else _PRODUCT
    first, *others = step.arguments
    match step.operation:
        case "sum":
            return " + ".join(texts[part][0] for part in step.arguments).replace("+ -", "- "), _SUM
        case "product":
            # A polynomial is taken out of any product, so what follows it needs no brackets.
            left = bound(first, _PRODUCT)
            if others[0].operation == "reciprocal":
                return f"{left}/{bound(others[0].operands[0], _POWER)}", _PRODUCT
            right = bound(others[0], _PRODUCT if isinstance(first, Polynomial) else _POWER)
            return f"-{right}" if left == "-1" else f"{left}*{right}", _PRODUCT
        case "reciprocal":
            return f"1/{bound(first, _POWER)}", _PRODUCT
        case "power" if first.operation == "root" and math.gcd(step.number, first.number) == 1:
            return f"{bound(first.operands[0], _ATOM)}^({step.number}/{first.number})", _POWER
        case "power":
            return f"{bound(first, _ATOM)}^{step.number}", _POWER
        case "root" if step.number > 3:
            return f"{bound(first, _ATOM)}^(1/{step.number})", _POWER
    name = step.operation if step.operation != "root" else "sqrt" if step.number == 2 else "cbrt"
    return f"{name}({', '.join(texts[part][0] for part in step.arguments)})", _ATOM
