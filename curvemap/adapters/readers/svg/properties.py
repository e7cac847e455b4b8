"""The properties that bear on what is drawn and where, and the values that each may have."""

import re
from collections.abc import Callable, Iterable
from typing import NamedTuple

from .colours import colour_ink, opacity_ink, parse_paint
from .transforms import (
    as_function,
    is_css_origin,
    is_css_transform,
    is_transform_attribute,
    origin_lengths,
)
from .values import is_length, stated_font_size

# Its result is true for a valid value.
Check = Callable[[str], object]

# What each does to a shape that is read without it.
EFFECTS = {"clip-path": "clip path", "mask": "mask", "filter": "filter"}
EFFECTS |= dict.fromkeys(("marker", "marker-start", "marker-mid", "marker-end"), "marker")
EFFECTS |= dict.fromkeys(("offset", "offset-path"), "motion path")

# The initial values of those that are inherited. The others have none until they are declared.
INHERITED = {"fill": "black", "stroke": "none", "color": "black", "visibility": "visible"}
INHERITED |= {"fill-opacity": "1", "stroke-opacity": "1", "font-size": "medium"}

_DISPLAY = re.compile(
    r"none|contents|(?:(?:-\w+-)?(?:inline|block|run-in|flow|flow-root|flex|grid|box|ruby|math"
    r"|table(?:-[a-z-]+)?|list-item|compact|marker)(?:[-\s]+|\Z)){1,3}",
    re.I,
)
_CSS_PATH = re.compile(r"""none|path\(\s*"[^"]*"\s*\)|path\(\s*'[^']*'\s*\)""", re.I)


class Property(NamedTuple):
    """A check is None where the property cannot be given in that way."""

    as_attribute: Check | None
    in_css: Check | None
    is_noted: bool = True  # when a value is invalid


def _one_of(*words: str) -> Check:
    return lambda text: text.lower() in words


def _is_length_or_auto(text: str) -> bool:
    return is_length(text) or text.lower() == "auto"


def _is_size(text: str) -> bool:
    return _is_length_or_auto(text) and not text.startswith("-")


def _is_move(name: str) -> Check:
    return lambda text: is_css_transform(as_function(name, text))


def _anywhere(check: Check, *, is_noted: bool = True) -> Property:
    return Property(check, check, is_noted)


PROPERTIES = {
    "display": _anywhere(_DISPLAY.fullmatch),
    "visibility": _anywhere(_one_of("visible", "hidden", "collapse")),
    "opacity": _anywhere(opacity_ink),
    "fill": _anywhere(parse_paint),
    "fill-opacity": _anywhere(opacity_ink),
    "stroke": _anywhere(parse_paint, is_noted=False),
    "stroke-opacity": _anywhere(opacity_ink, is_noted=False),
    "color": _anywhere(colour_ink, is_noted=False),
    "stop-color": _anywhere(colour_ink, is_noted=False),
    "stop-opacity": _anywhere(opacity_ink, is_noted=False),
    "font-size": _anywhere(stated_font_size, is_noted=False),
    "transform": Property(is_transform_attribute, is_css_transform),
    "transform-origin": Property(origin_lengths, is_css_origin),
    "transform-box": Property(
        None, _one_of("view-box", "fill-box", "content-box", "stroke-box", "border-box")
    ),
    **{name: Property(None, _is_move(name)) for name in ("translate", "rotate", "scale")},
    "d": Property(bool, _CSS_PATH.fullmatch),
    "points": Property(bool, None),
    **dict.fromkeys(("x1", "y1", "x2", "y2"), Property(is_length, None)),
    **dict.fromkeys(("x", "y", "cx", "cy"), _anywhere(is_length)),
    **dict.fromkeys(("r", "rx", "ry", "width", "height"), Property(_is_length_or_auto, _is_size)),
    **dict.fromkeys(EFFECTS, _anywhere(bool, is_noted=False)),
}
_IN_CSS = [name for name, known in PROPERTIES.items() if known.in_css]
_LONGHANDS = {name: [name] for name in _IN_CSS} | {"all": _IN_CSS, "font": ["font-size"]}
_LONGHANDS |= {f"-webkit-{name}": [name] for name in ("transform", "transform-origin")}


def longhands(name: str) -> Iterable[str]:
    """Those of these properties that a CSS declaration sets. A custom property sets itself."""
    return [name] if name.startswith("--") else _LONGHANDS.get(name, ())
