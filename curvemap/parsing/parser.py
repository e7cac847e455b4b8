"""Reads an equation as people type it. The text is parsed, never evaluated."""

import re
from collections.abc import Callable
from fractions import Fraction
from typing import Generic

from flint import fmpq_mpoly

from ..errors import EquationError
from ..messages import shortened
from .expansion import (
    MAX_NESTING,
    Arithmetic,
    Expansion,
    NotPolynomial,
    Value,
    called,
    not_a_function,
    not_a_variable,
)
from .nesting import Nested, unwound
from .numbers import decimal
from .tokens import TRIGONOMETRIC, Token, located, tokens

EVERYWHERE = "the equation holds at every point, so it is not a curve"

BRACKETS = {"(": ")", "[": "]", "{": "}"}
_FACTOR_STARTS = {"number", "variable", "function", "word", *BRACKETS}
_INEQUALITIES = {"<", ">", "<=", ">=", "!=", "≤", "≥", "≠"}


def parse(text: str, arithmetic: Arithmetic[Value], what: str, *, has_sides: bool) -> Value:
    """The value of a whole formula, which errors call `what`.

    With `has_sides` it may be an equation, whose value is its left side less its right side.
    """
    parser = Parser(text, arithmetic)
    if parser.token.kind == "end":
        raise EquationError(f"{what} is empty", 1)
    value = parser.sum()
    if has_sides and parser.token.kind == "=":
        sign = parser.advance()
        value = parser.difference(sign, value, parser.sum())
    parser.expect_end()
    return value


def parse_equation(text: str) -> fmpq_mpoly:
    """The left side less the right side; text without `=` is set equal to zero."""
    poly = parse(text, Expansion(), "the equation", has_sides=True).poly
    if poly.is_zero():
        marks = list(tokens(text))
        sign = next((token for token in marks if token.kind == "="), marks[0])
        raise located(text, sign.offset, EVERYWHERE)
    return poly


class Parser(Generic[Value]):
    """Recursive descent. Writing two factors side by side binds like `*`."""

    def __init__(self, text: str, arithmetic: Arithmetic[Value]) -> None:
        self._text = text
        self._tokens = tokens(text, arithmetic.letters)
        self._arithmetic = arithmetic
        self._depth = 0
        self._openings: list[str] = []
        self._previous = self.token = next(self._tokens)

    def advance(self) -> Token:
        self._previous = self.token
        self.token = next(self._tokens, self.token)
        return self._previous

    def error(self, token: Token, cause: str) -> EquationError:
        return located(self._text, token.offset, cause)

    def expect_end(self) -> None:
        if self.token.kind != "end":
            raise self._unexpected()

    def difference(self, place: Token, left: Value, right: Value) -> Value:
        right = self._step(place, self._arithmetic.negated, right)
        return self._step(place, self._arithmetic.sum, [left, right])

    def sum(self) -> Value:
        return unwound(self._sum())

    def _sum(self) -> Nested[Value]:
        start = self.token
        terms = [(yield from self._product())]
        while self.token.kind in ("+", "-"):
            terms.append((yield from self._product()))
        return self._step(start, self._arithmetic.sum, terms)

    def _product(self) -> Nested[Value]:
        term = yield from self._factor()
        while True:
            token = self.token
            if token.kind in ("*", "/"):
                self.advance()
            elif token.kind not in _FACTOR_STARTS and not self._opens_bars():
                return term
            elif token.kind == "number" and self._previous.kind in ("number", "variable"):
                raise self.error(token, f"a sign is missing before {shortened(token.text)}")
            operation = self._arithmetic.quotient if token.kind == "/" else self._arithmetic.product
            term = self._step(token, operation, term, (yield from self._factor()))

    def _factor(self) -> Nested[Value]:
        start = self.token
        negative = False
        while self.token.kind in ("+", "-"):
            negative ^= self.advance().kind == "-"
        term = yield from self._atom()
        if self.token.kind == "raised":
            token = self.advance()
            term = self._step(token, self._arithmetic.power, term, self._number(token))
        elif self.token.kind == "^":
            token = self._descend()
            term = self._step(token, self._arithmetic.power, term, (yield self._factor()))
            self._depth -= 1
        return self._step(start, self._arithmetic.negated, term) if negative else term

    def _atom(self) -> Nested[Value]:
        kind = self.token.kind
        if kind == "number":
            return self._number(self.advance())
        if kind == "variable":
            return self._arithmetic.variable(self.advance().text)
        if kind == "function":
            return (yield self._call())
        if kind not in BRACKETS and kind != "|":
            raise self._unexpected()
        opening = self._open()
        term = yield self._sum()
        self._close(opening)
        return self._step(opening, called, self._arithmetic, "abs", [term]) if kind == "|" else term

    def _opens_bars(self) -> bool:
        return self.token.kind == "|" and self._openings[-1:] != ["|"]

    def _open(self) -> Token:
        self._openings.append(self.token.kind)
        return self._descend()

    def _close(self, opening: Token) -> None:
        if self.token.kind == "end":
            raise self.error(opening, f"this {opening.text!r} is never closed")
        if self.token.kind != BRACKETS.get(self._openings.pop(), "|"):
            raise self._unexpected()
        self.advance()
        self._depth -= 1

    def _call(self) -> Nested[Value]:
        """A function with its arguments, and perhaps a power between them, as in sin^2(t)."""
        name = self.advance()
        if name.text == "pi":
            return self._step(name, called, self._arithmetic, "pi", [])
        exponents = []
        if self.token.kind in ("^", "raised"):
            sign = self.advance() if self.token.kind == "^" else self.token
            opens = self.token.kind in BRACKETS
            if self._text[self.token.offset + opens :].startswith(("-", "−", "⁻")):
                raise self.error(sign, f"a negative power of {name.text!r} may mean its inverse")
            is_raised = self.token.kind == "raised"
            exponents.append(self._number(self.advance()) if is_raised else (yield self._atom()))
        if self.token.kind in BRACKETS:
            opening = self._open()
            arguments = [(yield self._sum())]
            while self.token.kind == "," and name.text in ("min", "max"):
                self.advance()
                arguments.append((yield self._sum()))
            self._close(opening)
        elif name.text in ("min", "max"):
            raise self.error(name, f"{name.text!r} needs brackets round its arguments")
        else:
            arguments = [(yield self._bare_argument(name))]
        term = self._step(name, called, self._arithmetic, name.text, arguments)
        for exponent in exponents:
            term = self._step(name, self._arithmetic.power, term, exponent)
        return term

    def _bare_argument(self, name: Token) -> Nested[Value]:
        """Without brackets a root takes one factor, as in √2 x, and a sine all of 2 pi t."""
        self._deepen()
        term = yield self._factor()
        while name.text in TRIGONOMETRIC and (
            self.token.kind == "variable"
            or self.token.text == "pi"
            or (self.token.kind in BRACKETS and self._previous.kind == "number")
        ):
            term = self._step(name, self._arithmetic.product, term, (yield self._factor()))
        self._depth -= 1
        return term

    def _number(self, token: Token) -> Value:
        top, _, bottom = token.text.partition("\u2044")
        try:
            value = decimal(top)
        except OverflowError as error:
            raise self.error(token, str(error)) from None
        if value is None:
            raise self.error(token, f"{shortened(token.text)!r} is not a number")
        return self._step(token, self._arithmetic.constant, value / Fraction(bottom or 1))

    def _descend(self) -> Token:
        self._deepen()
        return self.advance()

    def _deepen(self) -> None:
        self._depth += 1
        if self._depth > MAX_NESTING:
            raise self.error(self.token, f"nesting is deeper than the limit of {MAX_NESTING}")

    def _step(self, token: Token, operation: Callable[..., Value], *operands: object) -> Value:
        try:
            return operation(*operands)
        except NotPolynomial as error:
            raise self.error(token, str(error)) from None

    def _unexpected(self) -> EquationError:
        token = self.token
        name = shortened(token.text, 30)
        if token.kind == "word":
            if re.match(r"\s*\(", self._text[token.offset + len(token.text) :]) and len(name) > 1:
                return self.error(token, not_a_function(name))
            return self.error(token, not_a_variable(name, self._arithmetic.letters))
        if token.kind == "end":
            return self.error(token, f"the text ends after {self._previous.text!r}")
        if token.kind in _INEQUALITIES:
            return self.error(token, f"{name!r} makes an inequality, and a curve is an equation")
        causes = {
            ",": "unexpected ',': write decimals with a point",
            "=": "unexpected '=': an equation has one, with a polynomial on each side",
        }
        return self.error(token, causes.get(token.kind, f"unexpected {name!r}"))
