"""SVG's and CSS's transforms, as exact affine maps."""

import re
from collections.abc import Mapping
from fractions import Fraction

from ....curves.affine import Affine
from ....curves.angles import direction
from ....curves.path_parser import NUMBER
from ....jobs import checkpoint
from ....parsing.numbers import RationalPoint
from .values import (
    FORMULA,
    Font,
    UnreadError,
    is_length,
    length,
    pixels,
    quantities,
    quantity,
)

IDENTITY = Affine()
# The properties that move an element, the outermost first.
MOVES = ("translate", "rotate", "scale", "transform")

_FUNCTION = re.compile(r"[\s,]*+([a-zA-Z3]++)\s*+\(([^()]*+)\)")
_DEGREES: dict[str, int | Fraction] = {
    "deg": 1,
    "turn": 360,
    "grad": Fraction(9, 10),
    "rad": Fraction("57.29577951308232"),
}
_FACTORS = _DEGREES | {"%": Fraction(1, 100)}
# How many numbers each function takes in the attribute.
_COUNTS = {"matrix": (6,), "translate": (1, 2), "scale": (1, 2), "rotate": (1, 3)}
_COUNTS |= {"skewX": (1,), "skewY": (1,)}
_CALLS = "|".join(
    rf"{name}\s*+\((?:[\s,]*+(?>{NUMBER})){{{count}}}[\s,]*+\)"
    for name, counts in _COUNTS.items()
    for count in counts
)
_ATTRIBUTE = re.compile(rf"(?:[\s,]*+(?:{_CALLS}))++[\s,]*+")
# What each takes in CSS: a for an angle, l for a length and n for a number.
_SIGNATURES = {
    "matrix": ("nnnnnn",),
    "matrix3d": ("n" * 16,),
    "translate": ("l", "ll"),
    "translate3d": ("lll",),
    "scale": ("n", "nn"),
    "scale3d": ("nnn",),
    "rotate3d": ("nnna",),
    "skew": ("a", "aa"),
    **dict.fromkeys(("translatex", "translatey", "translatez", "perspective"), ("l",)),
    **dict.fromkeys(("scalex", "scaley", "scalez"), ("n",)),
    **dict.fromkeys(("rotate", "rotatex", "rotatey", "rotatez", "skewx", "skewy"), ("a",)),
}
_ACROSS = {"left": "0", "center": "50%", "right": "100%"}
_DOWN = {"top": "0", "center": "50%", "bottom": "100%"}
_ONE = Fraction(1)


def _functions(text: str) -> list[tuple[str, str]] | None:
    """Each one's name and arguments, or None if the text is no list of functions."""
    functions = []
    offset = 0
    while match := _FUNCTION.match(text, offset):
        checkpoint()
        functions.append((match[1], match[2]))
        offset = match.end()
    rest = text[offset:].strip(", \t\n\r")
    return functions if not rest or text.lower() == "none" else None


def is_transform_attribute(text: str) -> bool:
    """Unlike the CSS property, it has no units and needs no commas."""
    return text.lower() == "none" or bool(_ATTRIBUTE.fullmatch(text))


def is_css_transform(text: str) -> bool:
    functions = _functions(text.lower())
    if functions is None:
        return bool(FORMULA.search(text))
    return all(_fits(name, arguments.split(",")) for name, arguments in functions)


def _fits(name: str, arguments: list[str]) -> bool:
    return any(
        len(kinds) == len(arguments) and all(map(_is_of_kind, map(str.strip, arguments), kinds))
        for kinds in _SIGNATURES.get(name, ())
    )


def _is_of_kind(text: str, kind: str) -> bool:
    amount = quantity(text)
    if amount is None:
        return False
    value, unit = amount
    if not unit:
        return kind == "n" or not value
    return unit in _DEGREES if kind == "a" else is_length(text) if kind == "l" else unit == "%"


def as_function(name: str, text: str) -> str:
    """The value of the property translate, rotate or scale, as one of `transform`."""
    words = text.lower().split()
    if words == ["none"]:
        return "none"
    axes = [word for word in words if name == "rotate" and word in ("x", "y", "z")]
    arguments = [word for word in words if word not in axes]
    return f"{name}{''.join(axes)}{'3d' * (len(arguments) > 2)}({','.join(arguments)})"


def transform(values: Mapping[str, str], font: Font, size: RationalPoint | None) -> Affine:
    """From an element's valid properties. `size` is of the box that percentages are of."""
    product = IDENTITY
    for name in MOVES:
        if name in values:
            text = values[name] if name == "transform" else as_function(name, values[name])
            product = composed(product, _product(text, font, size))
    return product


def _product(text: str, font: Font, size: RationalPoint | None) -> Affine:
    functions = _functions(text.lower())
    if functions is None:
        raise UnreadError("a CSS formula is not worked out")
    product = IDENTITY
    for name, arguments in functions:
        checkpoint()
        product = composed(product, _function(name, _arguments(name, arguments, font, size)))
    return product


def _arguments(name: str, text: str, font: Font, size: RationalPoint | None) -> list[Fraction]:
    """In pixels and degrees."""
    amounts = quantities(text)
    if not name.startswith(("translate", "perspective")):
        return [value * _FACTORS[unit] if unit else value for value, unit in amounts]
    width, height = size or (None, None)
    wholes = (height,) if name == "translatey" else (width, height, None)
    return [pixels(amount, font, whole) for amount, whole in zip(amounts, wholes)]


def _function(name: str, arguments: list[Fraction]) -> Affine:
    match name, arguments:
        case "matrix", [a, d, b, e, x, y]:
            return Affine(a, b, d, e, x, y)
        case "matrix3d", [a, d, 0, 0, b, e, 0, 0, 0, 0, 1, 0, x, y, _, 1]:
            return Affine(a, b, d, e, x, y)
        case "translate" | "translate3d", [x, y, *_]:
            return Affine(x_off=x, y_off=y)
        case "translate" | "translatex", [x]:
            return Affine(x_off=x)
        case "translatey", [y]:
            return Affine(y_off=y)
        case "scale" | "scale3d", [x, *rest]:
            return Affine(a=x, e=rest[0] if rest else x)
        case "scalex" | "scaley", [factor]:
            return Affine(a=factor) if name == "scalex" else Affine(e=factor)
        case ("translatez" | "scalez", _) | ("rotatex" | "rotatey", [0]):
            return IDENTITY
        case ("rotate" | "rotatez", [angle]) | ("rotate3d", [0, 0, 1, angle]):
            return _rotation(angle)
        case "rotate", [angle, x, y]:
            return about(_rotation(angle), (x, y))
        case "skewx" | "skew", [angle]:
            return Affine(b=_tangent(angle))
        case "skewy", [angle]:
            return Affine(d=_tangent(angle))
        case "skew", [first, second]:
            return Affine(b=_tangent(first), d=_tangent(second))
    raise UnreadError("a transform in three dimensions is not read")


def _rotation(degrees: Fraction) -> Affine:
    cosine, sine = direction(degrees)
    return Affine(cosine, -sine, sine, cosine)


def _tangent(degrees: Fraction) -> Fraction:
    if degrees % 180 == 90:
        raise UnreadError("a skew of 90° has no finite result")
    if degrees % 90 == 45:
        return _ONE if degrees % 180 == 45 else -_ONE
    cosine, sine = direction(degrees)
    return sine / (cosine or Fraction(1, 2**64))


def composed(outer: Affine, inner: Affine) -> Affine:
    return inner if outer is IDENTITY else outer if inner is IDENTITY else outer.after(inner)


def about(affine: Affine, centre: RationalPoint) -> Affine:
    x, y = centre
    return Affine(x_off=x, y_off=y).after(affine).after(Affine(x_off=-x, y_off=-y))


def origin_lengths(text: str) -> tuple[str, str] | None:
    """The x and y of a transform-origin, or None if it is not valid."""
    if FORMULA.search(text):
        return text, text
    words = text.lower().split()
    if not 1 <= len(words) <= 3 or not all(map(is_length, words[2:])):
        return None
    first, second = [*words, "center"][:2]
    if first in _DOWN and second in _ACROSS:
        first, second = second, first
    x, y = _ACROSS.get(first, first), _DOWN.get(second, second)
    return (x, y) if is_length(x) and is_length(y) else None


def is_css_origin(text: str) -> bool:
    """Unlike the attribute, it needs units."""
    lengths = origin_lengths(text)
    bare = (amount[0] for amount in map(quantity, lengths or ()) if amount and not amount[1])
    return lengths is not None and not any(bare)


def origin(text: str, font: Font, size: RationalPoint) -> RationalPoint:
    """From the corner of a box of this size."""
    x, y = origin_lengths(text) or ("0", "0")
    return length(x, font, size[0]), length(y, font, size[1])
