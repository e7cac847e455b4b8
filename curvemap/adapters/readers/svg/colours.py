"""Colours, opacities and paints, read only as far as whether they can be seen."""

import re
from enum import Enum, auto
from functools import lru_cache
from typing import Any, NamedTuple

import tinycss2
from tinycss2.color3 import parse_color

from .values import FORMULA, checked_css, quantity


class Ink(Enum):
    CLEAR = auto()
    SEEN = auto()
    UNREAD = auto()  # valid, but not worked out
    CURRENT_COLOUR = auto()
    CONTEXT_FILL = auto()
    CONTEXT_STROKE = auto()


class Paint(NamedTuple):
    """With a `link` to a gradient or a pattern, the ink is the fallback."""

    ink: Ink
    link: str | None = None


_HEX = re.compile(r"#(?:[0-9a-f]{3}([0-9a-f])?|[0-9a-f]{6}([0-9a-f]{2})?)", re.I)
_PAINTS = {"none": Ink.CLEAR, "context-fill": Ink.CONTEXT_FILL}
_PAINTS |= {"context-stroke": Ink.CONTEXT_STROKE}
_SYSTEM_COLOUR = re.compile(
    r"(?:canvas|field|mark|highlight|selecteditem|accentcolor|menu|window)(?:text)?"
    r"|(?:link|visited|active|gray|button|caption|info|inactivecaption)text"
    r"|(?:button|threed)(?:face|border|highlight|(?:dark|light)?shadow)"
    r"|(?:in)?active(?:border|caption)|(?:info)?background|windowframe|appworkspace|scrollbar"
)
_SPACES = ("rgb", "rgba", "hsl", "hsla", "hwb", "lab", "lch", "oklab", "oklch", "color")
_MIXES = ("color-mix", "light-dark", "contrast-color")
# SVG 1.1 lets one of these follow a colour, for printing.
_PROFILES = ("icc-color", "icc-named-color", "device-cmyk", "cielab")


@lru_cache(maxsize=1024)
def opacity_ink(text: str) -> Ink | None:
    """None if the text is no opacity."""
    amount = quantity(text)
    if amount is None or amount[1] not in ("", "%"):
        return Ink.UNREAD if FORMULA.match(text) else None
    return Ink.SEEN if amount[0] > 0 else Ink.CLEAR


def colour_ink(text: str) -> Ink | None:
    """None if the text is no colour."""
    paint = parse_paint(text)
    return paint.ink if paint and paint.link is None and text.lower() not in _PAINTS else None


@lru_cache(maxsize=1024)
def parse_paint(text: str) -> Paint | None:
    """None if the text is no paint."""
    if text.startswith("#") and (ink := _hex_ink(text)):
        return Paint(ink)
    tokens = _significant(tinycss2.parse_component_value_list(checked_css(text), True))
    link = _link(tokens[0]) if tokens else None
    if link is not None:
        del tokens[0]
        if not tokens:
            return Paint(Ink.CLEAR, link)
    if len(tokens) == 2 and tokens[1].type == "function" and tokens[1].lower_name in _PROFILES:
        del tokens[1]
    ink = _token_ink(tokens[0]) if len(tokens) == 1 else None
    return ink and Paint(ink, link)


def _significant(tokens: list[Any]) -> list[Any]:
    return [token for token in tokens if token.type != "whitespace"]


def _link(token: Any) -> str | None:
    if token.type == "function" and token.lower_name == "url":
        strings = [argument.value for argument in token.arguments if argument.type == "string"]
        return "".join(strings).strip()
    return token.value if token.type == "url" else None


def _hex_ink(text: str) -> Ink | None:
    match = _HEX.fullmatch(text)
    return match and (Ink.SEEN if int(match[1] or match[2] or "f", 16) else Ink.CLEAR)


def _token_ink(token: Any) -> Ink | None:
    if token.type == "hash":
        return _hex_ink(f"#{token.value}")
    if token.type == "function":
        if token.lower_name in _SPACES:
            return _channels_ink(_significant(token.arguments)[token.lower_name == "color" :])
        return Ink.UNREAD if token.lower_name in _MIXES else None
    if token.type != "ident":
        return None
    word = token.lower_value
    if word in ("transparent", "currentcolor"):
        return Ink.CLEAR if word == "transparent" else Ink.CURRENT_COLOUR
    return Ink.SEEN if parse_color(token) or _SYSTEM_COLOUR.fullmatch(word) else _PAINTS.get(word)


def _channels_ink(tokens: list[Any]) -> Ink | None:
    """Three channels, and perhaps an alpha after a comma or a slash."""
    words = ["calc()" if token.type == "function" else token.serialize() for token in tokens]
    words = [word.lower() for word in words]
    match words:
        case [first, second, third] | [first, ",", second, ",", third]:
            alpha = "1"
        case [first, second, third, "/", alpha] | [first, ",", second, ",", third, ",", alpha]:
            pass
        case _:
            return Ink.UNREAD if "from" in words or "calc()" in words else None
    if not all(word in ("none", "calc()") or quantity(word) for word in (first, second, third)):
        return None
    return Ink.CLEAR if alpha == "none" else opacity_ink(alpha)
