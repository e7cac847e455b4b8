"""Splits plain equation text into tokens, with each way of typing a sign reduced to one."""

import re
import unicodedata
from collections.abc import Iterator
from typing import NamedTuple

from ..errors import EquationError
from .names import FUNCTIONS, Variables

MAX_LENGTH = 1_000_000

_SPELLINGS = {
    "**": "^",
    "==": "=",
    "\N{DIVIDES}": "|",
    **dict.fromkeys("−–\u2010\u2011\u2012\u2014", "-"),
    **dict.fromkeys("·×⋅∗\u2219\u2022", "*"),
    **dict.fromkeys("÷\u2215\u2044", "/"),
    **dict.fromkeys("≤⩽≦", "<="),
    **dict.fromkeys("≥⩾≧", ">="),
    "≠": "!=",
}
_RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻"
_LOWERED = str.maketrans(_RAISED, "0123456789+-")
_FRACTIONS = "¼-¾⅐-⅞"
_LETTER = rf"[^\W\d{_RAISED}{_FRACTIONS}]"
_WORD = re.compile(f"{_LETTER}+")
_CONTEXT = 20


class Token(NamedTuple):
    kind: str  # number, raised, variable, function, word, end, or the sign or command itself
    text: str  # of a variable or a function, what an arithmetic calls it
    offset: int


def tokens(text: str, variables: Variables, start: int = 0) -> Iterator[Token]:
    # If e is a variable, 2e-1 is not a fifth.
    marks = "".join(mark for mark in "eE" if mark not in variables.letters)
    exponent = f"(?:[{marks}][-+−]?[0-9]+)?" if marks else ""
    pattern = re.compile(
        r"(?P<space>[\s\u200b\ufeff\u2061\u2062]+)"
        rf"|(?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+){exponent})"
        rf"|(?P<raised>[{_RAISED}]+)"
        rf"|(?P<fraction>[{_FRACTIONS}])"
        rf"|(?P<word>{_LETTER}|[√∛])"
        r"|(?P<sign>\\(?:frac|sqrt|over)|\*\*|[=<>!]=|.)",
        re.DOTALL,
    )
    names = _name_pattern(variables)
    while match := pattern.match(text, start):
        kind, spelling, offset, start = match.lastgroup, match[0], start, match.end()
        if kind == "sign":
            yield Token(_SPELLINGS.get(spelling, spelling), spelling, offset)
        elif kind == "number":
            yield Token(kind, spelling.replace("−", "-"), offset)
        elif kind == "raised":
            yield Token(kind, spelling.translate(_LOWERED), offset)
        elif kind == "fraction":
            yield Token("number", unicodedata.normalize("NFKC", spelling), offset)
        elif kind == "word":
            found, start = _run_together(text, offset, names, variables)
            yield from found
    yield Token("end", "", len(text))


def _name_pattern(variables: Variables) -> re.Pattern[str]:
    """The longest name first. Functions may be in any letter case."""
    patterns = {name: f"(?ai:{name})" for name in FUNCTIONS}
    for spelling in variables.letters:
        patterns[spelling] = re.escape(spelling) + r"(?!\d)" * spelling[-1].isdigit()
    return re.compile("|".join(patterns[name] for name in sorted(patterns, key=len, reverse=True)))


def _run_together(
    text: str, start: int, names: re.Pattern[str], variables: Variables
) -> tuple[list[Token], int]:
    """The variables and functions that a word is made of, or else the word; and where it stops."""
    found, place = [], start
    word = _WORD.match(text, start)
    while place < (word.end() if word else start + 1):
        name = names.match(text, place)
        if name is None:
            assert word is not None
            return [Token("word", word[0], start)], word.end()
        if name[0] in variables.letters:
            found.append(Token("variable", variables.letters[name[0]], place))
        else:
            found.append(Token("function", FUNCTIONS[name[0].lower()], place))
        place = name.end()
    return found, place


def located(text: str, offset: int, cause: str) -> EquationError:
    """An error, in one line, that gives the column and the text round it."""
    start, stop = max(0, offset - _CONTEXT), offset + _CONTEXT
    excerpt = "..." * (start > 0) + text[start:stop] + "..." * (stop < len(text))
    return EquationError(f"column {offset + 1} of {excerpt!r}: {cause}", offset + 1)
