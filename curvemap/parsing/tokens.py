"""Splits equation text into tokens, with each way of typing a sign reduced to one."""

import re
import unicodedata
from collections.abc import Iterator
from typing import NamedTuple

from ..errors import EquationError

MAX_LENGTH = 1_000_000

TRIGONOMETRIC = ("sin", "cos", "tan", "cot", "sec", "csc")
# What each name of a function or a constant is called in an arithmetic.
_FUNCTIONS = {
    **{name: name for name in ("sqrt", "cbrt", "abs", "min", "max", "pi", *TRIGONOMETRIC)},
    "√": "sqrt",
    "∛": "cbrt",
    "π": "pi",
}
_SPELLINGS = {
    "**": "^",
    "==": "=",
    **dict.fromkeys("−–\u2010\u2011\u2012\u2014", "-"),
    **dict.fromkeys("·×⋅∗\u2219\u2022", "*"),
    **dict.fromkeys("÷\u2215\u2044", "/"),
}
_RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻"
_LOWERED = str.maketrans(_RAISED, "0123456789+-")
_FRACTIONS = "¼-¾⅐-⅞"
_PATTERN = re.compile(
    r"(?P<space>[\s\u200b\ufeff]+)"
    r"|(?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+−]?[0-9]+)?)"
    rf"|(?P<raised>[{_RAISED}]+)"
    rf"|(?P<fraction>[{_FRACTIONS}])"
    rf"|(?P<word>[^\W\d{_RAISED}{_FRACTIONS}]+)"
    r"|(?P<sign>\*\*|[=<>!]=|.)",
    re.DOTALL,
)
_CONTEXT = 20


class Token(NamedTuple):
    kind: str  # number, raised, variable, function, word, end, or the sign itself
    text: str
    offset: int


def tokens(text: str, letters: str = "xy") -> Iterator[Token]:
    if len(text) > MAX_LENGTH:
        raise located(text, MAX_LENGTH, f"the text is longer than {MAX_LENGTH} characters")
    for match in _PATTERN.finditer(text):
        kind = match.lastgroup
        spelling = match[0]
        offset = match.start()
        if spelling in _FUNCTIONS:
            yield Token("function", _FUNCTIONS[spelling], offset)
        elif kind == "sign":
            yield Token(_SPELLINGS.get(spelling, spelling), spelling, offset)
        elif kind == "number":
            yield Token(kind, spelling.replace("−", "-"), offset)
        elif kind == "raised":
            yield Token(kind, spelling.translate(_LOWERED), offset)
        elif kind == "fraction":
            yield Token("number", unicodedata.normalize("NFKC", spelling), offset)
        elif kind == "word":
            # Text pasted from typeset formulas has italic letters.
            yield from _names(unicodedata.normalize("NFKC", spelling), offset, letters)
    yield Token("end", "", len(text))


def _names(word: str, offset: int, letters: str) -> list[Token]:
    """The variables and functions that are run together in a word, or else the word itself."""
    names = list(re.finditer("|".join([*_FUNCTIONS, *letters]), word, re.IGNORECASE | re.ASCII))
    if sum(len(name[0]) for name in names) < len(word):
        return [Token("word", word, offset)]
    return [
        Token("function", _FUNCTIONS[name[0].lower()], offset + name.start())
        if name[0].lower() in _FUNCTIONS
        else Token("variable", name[0], offset + name.start())
        for name in names
    ]


def located(text: str, offset: int, cause: str) -> EquationError:
    """An error, in one line, that gives the column and the text round it."""
    start, stop = max(0, offset - _CONTEXT), offset + _CONTEXT
    excerpt = "..." * (start > 0) + text[start:stop] + "..." * (stop < len(text))
    return EquationError(f"column {offset + 1} of {excerpt!r}: {cause}", offset + 1)
