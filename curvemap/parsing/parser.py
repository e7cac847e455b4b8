"""Reads an equation as people type it. The text is parsed, never evaluated."""

import re
from collections.abc import Callable, Iterable
from fractions import Fraction
from typing import Generic

from ..errors import EquationError
from ..messages import shortened
from .bars import BRACKETS, OPENING, RELATIONS, with_bars_told
from .expansion import MAX_NESTING, Arithmetic, NotPolynomial, Value
from .names import TRIGONOMETRIC, Head, Variables, not_a_function
from .nesting import Nested, Result, unwound
from .numbers import decimal
from .pasted import plain
from .tokens import MAX_LENGTH, Token, located, tokens

EVERYWHERE = "the equation holds at every point, so it is not a curve"

_FACTOR_STARTS = {"number", "variable", "function", "word", "\\frac", "\\sqrt", *BRACKETS}
_SHORT_NUMBER = 100  # digits, far within every limit
_WHOLE_FRACTION = re.compile(r"\\frac\s*(?:\{\s*\d+\s*\}|\d)\s*(?:\{\s*\d+\s*\}|\d)")


def parse(
    text: str, arithmetic: Arithmetic[Value], what: str, *, has_sides: bool, named: str = ""
) -> Value:
    """The value of a whole formula, which errors call `what`.

    With `has_sides` it may be an equation, whose value is its left side less its right side.
    Without, it may start with `named` and `=`, as in `r(t) = 1 + cos t`.
    """
    parser = Parser(text, arithmetic, label=None if has_sides else named)
    if has_sides:
        return parser.equation()
    parser.expect_start(f"{what} is empty")
    value = parser.sum()
    parser.expect_end()
    return value


class Parser(Generic[Value]):
    """Recursive descent. Writing two factors side by side binds like `*`.

    A start such as `f(x, y) =` is passed over; with a `label`, only if it has that name.
    """

    def __init__(
        self,
        text: str,
        arithmetic: Arithmetic[Value],
        variables: Variables | None = None,
        label: str | None = None,
    ) -> None:
        if len(text) > MAX_LENGTH:
            raise located(text, MAX_LENGTH, f"the text is longer than {MAX_LENGTH} characters")
        self._typed, self._text = text, plain(text)
        self._arithmetic = arithmetic
        self._variables = variables or Variables(arithmetic.letters)
        self._depth = 0
        self._numbers: dict[str, Value] = {}  # by their text
        self._graphed: str | None = None  # the letter that `f(x) =` stands for
        self._tokens = iter(self._read_tokens(self._pass_head(label)))
        # The latter is where an error about the whole equation points.
        self._previous = self.token = self.sign = next(self._tokens)

    def _pass_head(self, label: str | None) -> int:
        """Returns where the formula itself starts."""
        head = Head.of(self._text)
        if head is None or (label is not None and head.label.lower() != label):
            return 0
        if label is None and len(head.arguments) < 2:
            # Text such as y(x) = 1 is a product.
            if not head.arguments or self._variables.letter_of(head.label):
                return 0
            self._variables, self._graphed = self._variables.of_graph(head.arguments[0])
        else:
            self._variables = self._variables.declared(head.arguments)
        return head.end

    def _read_tokens(self, start: int) -> Iterable[Token]:
        stream = tokens(self._text, self._variables, start)
        return with_bars_told(list(stream), may_be_or=False) if "|" in self._text else stream

    def equation(self) -> Value:
        """The left side less the right side; text without `=` is set equal to zero."""
        self.expect_start("the equation is empty")
        value = self.sum()
        if self.token.kind == "=":
            self.sign = self.advance()
            value = self.difference(self.sign, value, self.sum())
        elif self._graphed:
            value = self.difference(self.sign, self._arithmetic.variable(self._graphed), value)
        self.expect_end()
        return value

    def advance(self) -> Token:
        self._previous = self.token
        self.token = next(self._tokens, self.token)
        return self._previous

    def error(self, token: Token, cause: str) -> EquationError:
        return located(self._typed, token.offset, cause)

    def expect_start(self, cause: str) -> None:
        if self.token.kind == "end":
            raise EquationError(cause, 1)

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
            elif token.kind not in _FACTOR_STARTS:
                return term
            elif token.kind == "number" and self._previous.kind in ("number", "variable"):
                raise self.error(token, f"a sign is missing before {shortened(token.text)}")
            elif self._previous.kind == "number" and _WHOLE_FRACTION.match(
                self._text, token.offset
            ):
                raise self.error(token, "a sign is missing between the number and the fraction")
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
            if self.token.text == self._graphed:
                raise self.error(self.token, "this variable is not the function's argument")
            return self._arithmetic.variable(self.advance().text)
        if kind == "function":
            return (yield self._call())
        if kind in ("\\frac", "\\sqrt"):
            return (yield self._command())
        if kind not in BRACKETS:
            raise self._unexpected()
        opening = self._descend()
        term = yield self._sum()
        if self.token.kind == "\\over":
            sign = self.advance()
            term = self._step(sign, self._arithmetic.quotient, term, (yield self._sum()))
        self._close(opening)
        return (
            self._step(opening, self._arithmetic.call, "abs", [term]) if kind == OPENING else term
        )

    def _close(self, opening: Token) -> None:
        if self.token.kind == "end":
            raise self.error(opening, f"this {opening.text!r} is never closed")
        if self.token.kind != BRACKETS[opening.kind]:
            raise self._unexpected()
        self.advance()
        self._depth -= 1

    def _command(self) -> Nested[Value]:
        """LaTeX's fraction or root."""
        arithmetic, command = self._arithmetic, self.advance()
        if command.kind == "\\frac":
            top = yield self._latex_argument()
            return self._step(command, arithmetic.quotient, top, (yield self._latex_argument()))
        if self.token.kind != "[":
            return self._step(command, arithmetic.call, "sqrt", [(yield self._latex_argument())])
        one = self._step(command, arithmetic.constant, Fraction(1))
        exponent = self._step(command, arithmetic.quotient, one, (yield self._atom()))
        return self._step(command, arithmetic.power, (yield self._latex_argument()), exponent)

    def _latex_argument(self) -> Nested[Value]:
        """Without braces it is one character, so that \\frac12 is a half."""
        token = self.token
        if token.kind in BRACKETS:
            return (yield self._atom())
        if token.kind == "number" and token.text.isdigit() and len(token.text) > 1:
            self._previous = token._replace(text=token.text[0])
            self.token = Token("number", token.text[1:], token.offset + 1)
            return self._number(self._previous)
        self._deepen()
        term = yield self._atom()
        self._depth -= 1
        return term

    def _call(self) -> Nested[Value]:
        """A function with its arguments, and perhaps a power between them, as in sin^2(t)."""
        name = self.advance()
        if name.text == "pi":
            return self._step(name, self._arithmetic.call, "pi", [])
        exponents = []
        if self.token.kind in ("^", "raised"):
            sign = self.advance() if self.token.kind == "^" else self.token
            opens = self.token.kind in BRACKETS
            if self._text[self.token.offset + opens :].startswith(("-", "−", "⁻")):
                raise self.error(sign, f"a negative power of {name.text!r} may mean its inverse")
            is_raised = self.token.kind == "raised"
            self._deepen()
            exponents.append(self._number(self.advance()) if is_raised else (yield self._atom()))
            self._depth -= 1
        if self.token.kind in BRACKETS and self.token.kind != OPENING:
            opening = self._descend()
            arguments = [(yield self._sum())]
            while self.token.kind == "," and name.text in ("min", "max"):
                self.advance()
                arguments.append((yield self._sum()))
            self._close(opening)
        elif name.text in ("min", "max"):
            raise self.error(name, f"{name.text!r} needs brackets round its arguments")
        else:
            arguments = [(yield self._bare_argument(name))]
        term = self._step(name, self._arithmetic.call, name.text, arguments)
        for exponent in exponents:
            term = self._step(name, self._arithmetic.power, term, exponent)
        return term

    def _bare_argument(self, name: Token) -> Nested[Value]:
        """Without brackets a root takes one factor, as in √2 x, and a sine all of 2 pi t."""
        self._deepen()
        term = yield self._factor()
        while name.text in TRIGONOMETRIC and (
            self.token.kind in ("variable", "\\frac")
            or self.token.text == "pi"
            or (self.token.kind in BRACKETS and self._previous.kind == "number")
        ):
            term = self._step(name, self._arithmetic.product, term, (yield self._factor()))
        self._depth -= 1
        return term

    def _number(self, token: Token) -> Value:
        if token.text not in self._numbers:
            self._numbers[token.text] = self._step(
                token, self._arithmetic.constant, self._value_of(token)
            )
        return self._numbers[token.text]

    def _value_of(self, token: Token) -> Fraction:
        if token.text.isdigit() and len(token.text) < _SHORT_NUMBER:
            return Fraction(int(token.text))
        top, _, bottom = token.text.partition("\u2044")
        try:
            value = decimal(top)
        except OverflowError as error:
            raise self.error(token, str(error)) from None
        if value is None:
            raise self.error(token, f"{shortened(token.text)!r} is not a number")
        return value / Fraction(bottom or 1)

    def _descend(self) -> Token:
        self._deepen()
        return self.advance()

    def _deepen(self) -> None:
        self._depth += 1
        if self._depth > MAX_NESTING:
            raise self.error(self.token, f"nesting is deeper than the limit of {MAX_NESTING}")

    def _step(self, token: Token, operation: Callable[..., Result], *operands: object) -> Result:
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
            return self.error(token, self._variables.unknown(name))
        if token.kind == "end":
            return self.error(token, f"the text ends after {self._previous.text!r}")
        if token.kind in RELATIONS and token.kind != "=":
            return self.error(token, f"{name!r} makes an inequality, and a curve is an equation")
        causes = {
            ",": "unexpected ',': write decimals with a point",
            "=": "unexpected '=': an equation has one, with a formula on each side",
            "|": "this '|' has no partner: write abs(...) where bars are unclear",
            "±": "'±' makes two equations: give each by itself",
        }
        return self.error(token, causes.get(token.kind, f"unexpected {name!r}"))
