"""Reads inequalities, joined by and, or and not, from text or from sympy.

A relation is neither true nor false where a side is undefined, and nor is its negation.
"""

from collections.abc import Callable, Iterable, Iterator
from typing import Any, NamedTuple

import numpy as np

from ..algebra.radicals.expressions import Expression
from ..arguments import is_sympy
from ..arrays import Ints
from ..errors import EquationError, WrongTypeError
from ..messages import described
from .bars import BRACKETS, with_bars_told
from .expansion import MAX_NESTING, NotPolynomial
from .names import Variables
from .parser import Parser
from .polynomials import from_sympy
from .radicals import Part, Radicals
from .tokens import Token, tokens

# Verdicts, in the order that makes "and" the least and "or" the greatest.
FALSE, UNDEFINED, TRUE = -1, 0, 1

# The signs of the left side less the right side for which each relation holds.
_RELATIONS = {"<": (-1,), "<=": (-1, 0), ">": (1,), ">=": (0, 1), "!=": (-1, 1)}
_SPELLINGS = {
    **dict.fromkeys(("and", "&", "\N{LOGICAL AND}"), "and"),
    **dict.fromkeys(("or", "\N{LOGICAL OR}"), "or"),
    **dict.fromkeys(("not", "~", "!", "¬"), "not"),
}
_NO_AREA = "an equation has no area: use <, <=, > or >="
_CONNECTIVES: dict[str, Callable[..., Any]] = {
    "and": np.minimum.reduce,
    "or": np.maximum.reduce,
    "xor": lambda parts: -np.multiply.reduce(np.negative(parts)),
    "not": lambda parts: -parts[0],
}


class Relation(NamedTuple):
    difference: Expression
    signs: tuple[int, ...]


class Formula(NamedTuple):
    connective: str
    parts: list["Formula | Relation"]


def relations(formula: Formula | Relation) -> Iterator[Relation]:
    pending = [formula]
    while pending:
        part = pending.pop()
        if isinstance(part, Relation):
            yield part
        else:
            pending += part.parts[::-1]


def verdicts(formula: Formula | Relation, signs: Callable[[Expression], list[int | None]]) -> Ints:
    """At some points, given the signs that each expression has at them."""
    if isinstance(formula, Relation):
        by_sign: dict[int | None, int] = dict.fromkeys(formula.signs, TRUE)
        by_sign[None] = UNDEFINED
        return np.array([by_sign.get(sign, FALSE) for sign in signs(formula.difference)])
    parts = []
    for part in formula.parts:
        parts.append(verdicts(part, signs))
    joined: Ints = _CONNECTIVES[formula.connective](parts)
    return joined


def to_formula(source: object, variables: Variables) -> Formula | Relation:
    if isinstance(source, str):
        return _InequalityParser(source, variables).read()
    if not is_sympy(source):
        raise WrongTypeError(
            f"inequalities must be text or sympy relations, not {described(source)}"
        )
    try:
        return _from_sympy(source, Radicals(), variables, 0)
    except NotPolynomial as error:
        raise EquationError(f"in the inequalities, {error}") from None


def _from_sympy(
    node: Any, arithmetic: Radicals, variables: Variables, depth: int
) -> Formula | Relation:
    import sympy

    if depth > MAX_NESTING:
        raise NotPolynomial(f"nesting is deeper than the limit of {MAX_NESTING}")
    if node is sympy.true or node is sympy.false:
        return Relation(arithmetic.expression(arithmetic.sum([])), (0,) if node else ())
    if getattr(node, "is_Relational", False):
        if node.rel_op not in _RELATIONS:
            raise NotPolynomial(_NO_AREA)
        left, right = (from_sympy(side, arithmetic, variables) for side in node.args)
        difference = arithmetic.sum([left, arithmetic.negated(right)])
        return Relation(arithmetic.expression(difference), _RELATIONS[node.rel_op])
    if isinstance(node, sympy.Implies | sympy.Equivalent | sympy.ITE):
        node = node.to_nnf()
    connective = type(node).__name__.lower()
    if connective not in _CONNECTIVES:
        raise NotPolynomial(f"{described(node)} is not an inequality")
    return Formula(
        connective, [_from_sympy(part, arithmetic, variables, depth + 1) for part in node.args]
    )


class _InequalityParser(Parser[Part]):
    def __init__(self, text: str, variables: Variables) -> None:
        self._radicals = Radicals()
        super().__init__(text, self._radicals, variables)

    def _read_tokens(self, start: int) -> Iterable[Token]:
        stream = list(_respelled(_until_too_deep(tokens(self._text, self._variables, start))))
        stream = with_bars_told(stream, may_be_or=True) if "|" in self._text else stream
        self._logical = _logical_brackets(stream)
        return stream

    def read(self) -> Formula | Relation:
        self.expect_start("the inequalities are empty")
        formula = self._disjunction()
        self.expect_end()
        return formula

    def _disjunction(self) -> Formula | Relation:
        groups = [[self._condition()]]
        while self.token.kind in ("and", "or"):
            if self.advance().kind == "or":
                groups.append([])
            groups[-1].append(self._condition())
        return _joined("or", [_joined("and", group) for group in groups])

    def _condition(self) -> Formula | Relation:
        negated = False
        while self.token.kind == "not":
            self.advance()
            negated = not negated
        if self.token.offset in self._logical:
            opening = self._descend()
            condition = self._disjunction()
            if self.token.kind != BRACKETS[opening.kind]:
                raise self.error(opening, f"this {opening.text!r} is never closed")
            self.advance()
            self._depth -= 1
        else:
            condition = self._chain()
        return Formula("not", [condition]) if negated else condition

    def _chain(self) -> Formula | Relation:
        left = self.sum()
        comparisons = list[Formula | Relation]()
        while self.token.kind in _RELATIONS:
            sign = self.advance()
            right = self.sum()
            difference = self._step(
                sign, self._radicals.expression, self.difference(sign, left, right)
            )
            comparisons.append(Relation(difference, _RELATIONS[sign.kind]))
            left = right
        if self.token.kind == "=":
            raise self.error(self.token, _NO_AREA)
        if not comparisons:
            raise self.error(self.token, "expected <, <=, > or >=")
        return _joined("and", comparisons)


def _joined(connective: str, parts: list[Formula | Relation]) -> Formula | Relation:
    return parts[0] if len(parts) == 1 else Formula(connective, parts)


def _until_too_deep(stream: Iterator[Token]) -> Iterator[Token]:
    """The parser refuses a bracket past the limit on nesting, so it needs nothing after that."""
    depth = 0
    for token in stream:
        yield token
        if depth > MAX_NESTING:
            yield token._replace(kind="end")
            return
        depth += (token.kind in BRACKETS) - (token.kind in BRACKETS.values())


def _respelled(stream: Iterator[Token]) -> Iterator[Token]:
    previous = None
    for token in stream:
        # && is one sign.
        is_doubled = previous and (previous.text, previous.offset + 1) == (token.text, token.offset)
        if not (is_doubled and token.text == "&"):
            yield token._replace(kind=_SPELLINGS.get(token.text.lower(), token.kind))
        previous = token


def _logical_brackets(stream: list[Token]) -> set[int]:
    """The offsets of the opening brackets that hold a relation, not just a formula."""
    offsets: set[int] = set()
    opened: list[int] = []
    for token in stream:
        if token.kind in BRACKETS:
            opened.append(token.offset)
        elif token.kind in BRACKETS.values():
            del opened[-1:]
        elif token.kind in (*_RELATIONS, "="):
            offsets.update(opened)
    return offsets
