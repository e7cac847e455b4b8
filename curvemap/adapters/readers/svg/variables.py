"""CSS's custom properties, and `var()`."""

from collections.abc import Callable, Mapping
from typing import Any

import tinycss2

from ....errors import CurvemapError
from ....jobs import checkpoint
from .values import checked_css

# Variables that each repeat the next would otherwise grow without bound.
MAX_SUBSTITUTED = 100_000

# None for a variable that has no valid value.
Variables = Mapping[str, str | None]
_Lookup = Callable[[str], str | None]


def has_variable(text: str) -> bool:
    return "(" in text and "var(" in text.lower()


def substituted(text: str, lookup: _Lookup) -> str | None:
    """None if a variable has neither a value nor a fallback."""
    if not has_variable(text):
        return text
    checkpoint()
    result = _substituted(tinycss2.parse_component_value_list(checked_css(text), True), lookup)
    return result and result.strip()


def _substituted(tokens: list[Any], lookup: _Lookup) -> str | None:
    pieces = []
    size = 0
    for token in tokens:
        if token.type != "function":
            piece = token.serialize()
        elif token.lower_name == "var":
            # The spaces keep a value from fusing with its neighbours, as 1 and px would.
            value = _value(token.arguments, lookup)
            piece = None if value is None else f" {value} "
        else:
            inner = _substituted(token.arguments, lookup)
            piece = None if inner is None else f"{token.name}({inner})"
        if piece is None:
            return None
        if (size := size + len(piece)) > MAX_SUBSTITUTED:
            raise CurvemapError(f"var() expands past the limit of {MAX_SUBSTITUTED} characters")
        pieces.append(piece)
    return "".join(pieces)


def _value(arguments: list[Any], lookup: _Lookup) -> str | None:
    comma = arguments.index(",") if "," in arguments else None
    names = [token.value for token in arguments[:comma] if token.type == "ident"]
    value = lookup(names[0]) if len(names) == 1 else None
    if value is None and comma is not None:
        return _substituted(arguments[comma + 1 :], lookup)
    return value


def resolved(declared: Mapping[str, str], inherited: Variables) -> Variables:
    """An element's variables. Those that depend on themselves have no value."""
    variables = {name: value for name, value in inherited.items() if name not in declared}
    pending: list[str] = []
    circular: set[str] = set()

    def lookup(name: str) -> str | None:
        if name in pending:
            circular.update(pending[pending.index(name) :])
        elif name in declared and name not in variables:
            pending.append(name)
            value = substituted(declared[name], lookup)
            pending.pop()
            if declared[name].lower() in ("inherit", "unset", "revert"):
                value = inherited.get(name)
            is_valid = name not in circular and declared[name].lower() != "initial"
            variables[name] = value if is_valid else None
        return variables.get(name)

    for name in declared:
        lookup(name)
    return variables
