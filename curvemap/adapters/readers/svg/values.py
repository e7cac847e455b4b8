"""SVG's numbers and lengths, read exactly."""

import re
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from ....curves.path_parser import NUMBER
from ....errors import CurvemapError
from ....jobs import checkpoint
from ....messages import described
from ....parsing.numbers import decimal
from ...units import SIZES

# A value that CSS would work out, which is valid but is not read.
FORMULA = re.compile(r"\b(?:calc|min|max|clamp|round|mod|rem|abs|hypot|env|attr|if)\(", re.I)

_QUANTITY = re.compile(rf"[\s,]*+((?>{NUMBER}))(%|[a-zA-Z]*+)")
_PIXELS = {unit: SIZES[unit] / SIZES["px"] for unit in ("px", "mm", "cm", "in", "pt", "pc")}
_PIXELS |= {"q": _PIXELS["mm"] / 4}
# The units from ch onward depend on a typeface or a window.
_UNIT = r"%|px|mm|cm|in|pt|pc|q|r?e[mx]|r?(?:ch|cap|ic|lh)|(?:[sld]?v|cq)(?:min|max|[whib])"
_LENGTH = re.compile(rf"((?>{NUMBER}))({_UNIT}|)", re.I)
_MAX_CSS_DIGITS = 4300  # where int() stops
_LONG_NUMBER = re.compile(rf"(?<![0-9])[0-9]{{{_MAX_CSS_DIGITS + 1}}}")
_MEDIUM = Fraction(16)
_FONT_SIZES = {
    "xx-small": "9",
    "x-small": "10",
    "small": "13",
    "medium": "16",
    "large": "18",
    "x-large": "24",
    "xx-large": "32",
    "xxx-large": "48",
}
_FONT_STEPS = {"larger": Fraction(6, 5), "smaller": Fraction(5, 6)}
_ZERO = Fraction(0)

Quantity = tuple[Fraction, str]


class UnreadError(CurvemapError):
    """A value is valid, but what it comes to is not worked out."""


class Font(NamedTuple):
    """What 1em and 1rem are, in pixels; None if that is not known."""

    size: Fraction | None = _MEDIUM
    root_size: Fraction | None = _MEDIUM


def checked_css(text: str) -> str:
    """The text, if it has no number that is too long for the CSS parser."""
    if len(text) > _MAX_CSS_DIGITS and _LONG_NUMBER.search(text):
        raise OverflowError(f"a number in CSS may have at most {_MAX_CSS_DIGITS} digits")
    return text


@lru_cache(maxsize=1024)  # a drawing repeats its numbers
def _number(text: str) -> Fraction:
    return decimal(text) or _ZERO


def quantities(text: str) -> list[Quantity]:
    amounts = []
    offset = 0
    while match := _QUANTITY.match(text, offset):
        checkpoint()
        amounts.append((_number(match[1]), match[2].lower()))
        offset = match.end()
    if text[offset:].strip(", \t\n\r"):
        raise CurvemapError(f"{described(text[offset:].strip())} is not a number")
    return amounts


def quantity(text: str) -> Quantity | None:
    """None unless the text is one number, with any unit."""
    match = _QUANTITY.fullmatch(text)
    return match and (_number(match[1]), match[2].lower())


def is_length(text: str) -> bool:
    return bool(_LENGTH.fullmatch(text) or FORMULA.match(text))


def pixels(amount: Quantity, font: Font, whole: Fraction | None = None) -> Fraction:
    """`whole` is what 100% is."""
    value, unit = amount
    if unit in ("", "px") or not value:
        return value
    if unit in _PIXELS:
        return value * _PIXELS[unit]
    if unit == "%" and whole is not None:
        return value * whole / 100
    size = font.root_size if unit.startswith("r") else font.size
    if unit in ("em", "ex", "rem", "rex") and size is not None:
        return value * size / (1 if unit.endswith("em") else 2)
    raise UnreadError(f"the unit {unit} has no known size")


def length(text: str, font: Font, whole: Fraction | None = None) -> Fraction:
    """Of a text that `is_length`."""
    amount = quantity(text)
    if amount is None:
        raise UnreadError("a CSS formula is not worked out")
    return pixels(amount, font, whole)


def stated_font_size(text: str) -> str | None:
    """The size in a value of `font-size`, or among the words of `font`."""
    if is_length(text) or FORMULA.search(text):
        return None if text.startswith("-") else text
    for word in text.lower().replace("/", " ").split():
        if word in _FONT_SIZES or word in _FONT_STEPS:
            return _FONT_SIZES.get(word, word)
        if is_length(word) and not word[-1].isdigit():  # a bare number is a weight
            return word
    return None


def font_size(text: str, outer: Font) -> Fraction | None:
    size = stated_font_size(text) or "1em"
    if size in _FONT_STEPS:
        return outer.size and outer.size * _FONT_STEPS[size]
    try:
        return length(size, outer, outer.size)
    except UnreadError:
        return None
