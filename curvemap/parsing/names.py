"""The names that a formula may use: its functions, and its variables under any spelling."""

import re
import unicodedata
from collections.abc import Iterable
from typing import Any, NamedTuple

from ..arguments import is_iterable, is_sympy
from ..errors import CurvemapError, WrongTypeError
from ..messages import described
from .pasted import greek_letter, plain

TRIGONOMETRIC = ("sin", "cos", "tan", "cot", "sec", "csc")
# What each name of a function or a constant is called in an arithmetic.
FUNCTIONS = {
    **{name: name for name in ("sqrt", "cbrt", "abs", "min", "max", "pi", *TRIGONOMETRIC)},
    "√": "sqrt",
    "∛": "cbrt",
    "π": "pi",
}
_RESERVED = {*FUNCTIONS, "and", "or", "not"}
_LOWERED = "₀₁₂₃₄₅₆₇₈₉"
_NAME = re.compile(rf"(?P<stem>[^\W\d_{_LOWERED}]+)(?:_\{{(?P<braced>\w+)\}}|_?(?P<subscript>\w*))")
_ONE_NAME = r"[^\W\d_](?:[^\W\d_]*(?:_\{\w+\}|_\w+|\d+)?)"
# A label is one letter, so that an unknown function is not taken for one.
_HEAD = re.compile(
    rf"\s*(?P<label>[^\W\d_](?:_\{{\w+\}}|_\w+|[\d{_LOWERED}]+)?)\s*"
    rf"(?:\(\s*(?P<arguments>{_ONE_NAME}(?:\s*,\s*{_ONE_NAME}){{0,2}})\s*\)\s*)?(?::?=|≔)(?!=)"
)


class Name(NamedTuple):
    """x1, x_1, x_{1} and x₁ are one name, and so are theta and θ."""

    stem: str
    subscript: str

    @staticmethod
    def of(spelling: str) -> "Name | None":
        match = _NAME.fullmatch(plain(spelling + "\0")[:-1].strip())
        if match is None:
            return None
        subscript = unicodedata.normalize("NFKC", match["braced"] or match["subscript"])
        return Name(greek_letter(match["stem"]) or match["stem"], subscript)

    def __str__(self) -> str:
        return f"{self.stem}_{self.subscript}" if self.subscript else self.stem

    def spellings(self) -> list[str]:
        stems = [self.stem]
        if len(self.stem) == 1 and unicodedata.name(self.stem, "").startswith("GREEK"):
            word = unicodedata.name(self.stem).split()[-1].replace("LAMDA", "LAMBDA")
            stems.append(word.title() if self.stem.isupper() else word.lower())
        if not (mark := self.subscript):
            return stems
        lowered = mark.translate(str.maketrans("0123456789", _LOWERED))
        return [stem + end for stem in stems for end in (mark, f"_{mark}", f"_{{{mark}}}", lowered)]


class Variables:
    """The names that stand for an arithmetic's letters. Its own letters may be in either case."""

    def __init__(self, letters: str, names: Iterable[Name] | None = None) -> None:
        self.are_given = names is not None
        self.names = [Name(c, "") for c in letters] if names is None else list(names)
        self.letters = {
            spelling: letter
            for name, letter in zip(self.names, letters)
            for spelling in name.spellings()
        }
        if names is None:
            self.letters |= {letter.upper(): letter for letter in letters}
            self.letters |= dict.fromkeys(("θ", "theta") if letters == "t" else (), "t")

    @staticmethod
    def of(variables: Any) -> "Variables":
        """From the option: None, or the two that stand for x and y."""
        if variables is None:
            return Variables("xy")
        if isinstance(variables, str):
            variables = variables.replace(",", " ").split()
        items = list(variables) if is_iterable(variables) and not isinstance(variables, set) else []
        if len(items) != 2 or not all(isinstance(item, str) or is_sympy(item) for item in items):
            raise WrongTypeError(
                f"variables must be two names, for x and for y, not {described(variables)}"
            )
        names = list(map(_variable_name, map(str, items)))
        if names[0] == names[1]:
            raise CurvemapError(f"the two variables must differ, and both are {str(names[0])!r}")
        return Variables("xy", names)

    def declared(self, arguments: list[Name]) -> "Variables":
        """Those of a formula that starts with `f(u, v) =`, unless others were given."""
        letters = "".join(dict.fromkeys(self.letters.values()))
        are_own = all(str(name) in self.letters for name in arguments)
        if self.are_given or are_own or len(set(arguments)) != len(letters):
            return self
        return Variables(letters, arguments)

    def of_graph(self, argument: Name) -> tuple["Variables", str]:
        """Those of a formula that starts with `f(t) =`, and the letter that this stands for."""
        letter = self.letter_of(str(argument))
        if letter is None and not self.are_given:
            return Variables("x", [argument]), "y"
        return self, "x" if letter == "y" else "y"

    def letter_of(self, spelling: str) -> str | None:
        return self.letters.get(spelling) or self.letters.get(str(Name.of(spelling)))

    def unknown(self, spelling: str) -> str:
        """The cause of the error for a name that is none of them."""
        if spelling in ("e", "E"):
            return not_algebraic(spelling)
        *others, last = map(str, self.names)
        known = f"variables are {', '.join(others)} and {last}" if others else f"variable is {last}"
        return f"unknown name {spelling!r}: the only {known}"


def checked_variables(variables: Any) -> tuple[str, ...] | None:
    """The option as plain text, once it is known to be valid."""
    return None if variables is None else tuple(map(str, Variables.of(variables).names))


def _variable_name(spelling: str) -> Name:
    name = Name.of(spelling)
    if name is None or str(name).lower() in _RESERVED:
        raise CurvemapError(
            f"{described(spelling)} cannot be a variable: give letters, perhaps with a subscript, "
            "that name no function"
        )
    return name


class Head(NamedTuple):
    """A start such as `f(x, y) =` or `r =`, which only names what follows."""

    label: str
    arguments: list[Name]
    end: int

    @staticmethod
    def of(text: str) -> "Head | None":
        """The text must be plain."""
        match = _HEAD.match(text)
        if match is None:
            return None
        names = [Name.of(word) for word in (match["arguments"] or "").split(",") if word]
        arguments = [name for name in names if name and str(name).lower() not in _RESERVED]
        return Head(match["label"], arguments, match.end()) if arguments == names else None


def not_algebraic(name: str) -> str:
    return f"{name!r} is not a rational number or a root: write a decimal or a fraction for it"


def not_a_function(name: str) -> str:
    return (
        f"{name!r} is a function that no equation can have: "
        "only sqrt, cbrt, abs, min and max give algebraic curves"
    )
