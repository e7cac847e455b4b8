"""What every SVG file has round its geometry: a true size, layers, and users' text as text."""

import json
import re
from collections.abc import Iterable, Sequence
from fractions import Fraction

from ...arrangement.linework.window import Window
from ...curves.base import Curve
from ...curves.protocol import layer_of, properties_of
from ..columns import as_json
from ..units import INKSCAPE, SIZES
from .coordinates import number

_CSS_UNITS = ("mm", "cm", "in", "px", "pt", "pc")
_NOT_XML = re.compile("[^\t\n\r -\ud7ff\ue000-\ufffd\U00010000-\U0010ffff]")
# A parser would turn a bare carriage return into a line feed, and in an attribute both to spaces.
_TEXT_ESCAPES = {"&": "&amp;", "<": "&lt;", ">": "&gt;", "\r": "&#13;"}
_ATTRIBUTE_ESCAPES = {**_TEXT_ESCAPES, '"': "&quot;", "\n": "&#10;", "\t": "&#09;"}

_encode = json.JSONEncoder(ensure_ascii=False).encode


def document(
    window: Window, units: str | None, elements: Iterable[str], pixels: int | None = None
) -> str:
    """Its y is negated. `pixels` sets the longer side, in place of the true size."""
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" xmlns:inkscape="{INKSCAPE}" '
        f"{_viewport(window, units, pixels)}>\n{''.join(elements)}</svg>\n"
    )


def _viewport(window: Window, units: str | None, pixels: int | None) -> str:
    width, height = window.xmax - window.xmin, window.ymax - window.ymin
    text = f'viewBox="{" ".join(map(number, (window.xmin, -window.ymax, width, height)))}"'
    for name, size in (("width", width), ("height", height)):
        if pixels:
            text += f' {name}="{max(1, round(pixels * size / max(width, height)))}"'
        elif units in SIZES:
            scale, unit = (Fraction(1), units) if units in _CSS_UNITS else (SIZES[units], "mm")
            text += f' {name}="{number(size * scale)}{unit}"'
    return text


def group(indent: str, attributes: str, elements: list[str]) -> str:
    if not elements:
        return f"{indent}<g {attributes} />\n"
    return f"{indent}<g {attributes}>\n{''.join(elements)}{indent}</g>\n"


class Layered:
    """Elements that show curves, each with its curve's labels and in the group of its layer."""

    def __init__(self, curves: Sequence[Curve], indent: str) -> None:
        self._curves, self._indent = curves, indent
        self._layers = list(map(layer_of, curves))
        self._loose: list[str] = []
        self._layered: dict[str, list[str]] = {}
        self._places: dict[str, int] = {}  # of each layer's group, among the loose elements
        self._endings: dict[int, str] = {}

    def add(self, curve: int, tag: str, attributes: str) -> None:
        """All the elements of one curve must have one tag."""
        layer = self._layers[curve]
        indent = self._indent if layer is None else self._indent + "  "
        if curve not in self._endings:
            self._endings[curve] = _ending(self._curves[curve], tag, indent)
        if layer is not None and layer not in self._layered:
            self._layered[layer] = []
            self._places[layer] = len(self._loose)
            self._loose.append("")
        elements = self._loose if layer is None else self._layered[layer]
        elements.append(f"{indent}<{tag} {attributes}{self._endings[curve]}")

    def elements(self) -> list[str]:
        for layer, elements in self._layered.items():
            label = _escaped(layer, _ATTRIBUTE_ESCAPES)
            attributes = f'inkscape:groupmode="layer" inkscape:label="{label}"'
            self._loose[self._places[layer]] = group(self._indent, attributes, elements)
        return self._loose


def _ending(curve: Curve, tag: str, indent: str) -> str:
    """The rest of an element: the curve's properties and name."""
    text = ""
    if properties_of(curve):
        properties = _escaped(_encode(as_json(properties_of(curve))), _ATTRIBUTE_ESCAPES)
        text = f' data-properties="{properties}"'
    if curve.name is None:
        return text + " />\n"
    title = f"<title>{_escaped(curve.name, _TEXT_ESCAPES)}</title>" if curve.name else "<title />"
    return f"{text}>\n{indent}  {title}\n{indent}</{tag}>\n"


def _escaped(text: str, escapes: dict[str, str]) -> str:
    """XML has no way to write some characters, so they are spelled as JSON spells them."""
    for character, escape in escapes.items():
        text = text.replace(character, escape)
    return _NOT_XML.sub(lambda match: f"\\u{ord(match[0]):04x}", text)
