"""SVG's basic shapes as exact curves, in the element's own coordinates."""

import math
import re
from collections.abc import Callable
from fractions import Fraction

from ....curves.base import Curve
from ....curves.circular import Circle
from ....curves.ellipse import Ellipse
from ....curves.path_parser import trace_path
from ....curves.path_tracer import Tracer, in_steps
from ....curves.straight import Segment
from ....errors import CurvemapError
from ....jobs import checkpoint
from ....parsing.numbers import RationalPoint
from .styles import Style
from .tracer import PartTracer
from .values import length, pixels, quantities
from .viewports import Viewport

Notes = Callable[[str], None]

_DIGIT = re.compile("[0-9]")


class Geometry:
    """An element's geometric properties, in a viewport of some size."""

    def __init__(self, style: Style, viewport: Viewport, note: Notes) -> None:
        self.style, self.viewport, self.note = style, viewport, note

    def whole_size(self) -> RationalPoint:
        """What 100% is."""
        if self.viewport.is_assumed:
            self.note("percentages taken of an assumed size, as the file gives none")
        return self.viewport.size

    def optional(self, name: str) -> Fraction | None:
        """As in browsers, a negative size is 0, and a negative rx or ry is not given."""
        text = self.style.own.get(name, "auto")
        if text.lower() == "auto":
            return None
        whole = None
        if "%" in text:
            size = self.whole_size()
            whole = size["y" in name or name == "height"]
            if name == "r":
                whole = Fraction(math.hypot(*size) / math.sqrt(2))
        value = length(text, self.style.font, whole)
        if text.startswith("-") and name in ("r", "rx", "ry", "width", "height"):
            return None if name in ("rx", "ry") else Fraction(0)
        return value

    def pair(self, first: str, second: str) -> RationalPoint:
        return self.optional(first) or Fraction(0), self.optional(second) or Fraction(0)

    @property
    def radii(self) -> RationalPoint:
        """Each stands in for the other."""
        x, y = self.optional("rx"), self.optional("ry")
        return (y if x is None else x) or Fraction(0), (x if y is None else y) or Fraction(0)


def shape_parts(tag: str, geometry: Geometry, filled: bool) -> list[Curve]:
    """No parts for a shape of no size, which is not rendered."""
    if tag == "line":
        return [Segment(geometry.pair("x1", "y1"), geometry.pair("x2", "y2"))]
    if tag == "circle":
        radius = geometry.optional("r")
        return [Circle(geometry.pair("cx", "cy"), radius)] if radius else []
    if tag == "ellipse":
        radii = geometry.radii
        return [Ellipse(geometry.pair("cx", "cy"), *radii)] if all(radii) else []
    tracer = PartTracer(filled or tag in ("polygon", "rect"))
    if tag == "path":
        _trace_data(geometry.style.own.get("d", ""), tracer)
    elif tag == "rect":
        _trace_rectangle(geometry, tracer)
    else:
        _trace_points(geometry, tracer)
    return tracer.finish()


def _trace_data(text: str, tracer: Tracer) -> None:
    if text[:5].lower() == "path(":
        text = text[5:-1].strip("\"' ")
    # Data with no digit, such as "none" or a lone "z", have no point to lose.
    if _DIGIT.search(text):
        trace_path(text, tracer, _bad_data)


def _bad_data(text: str, offset: int, cause: str) -> CurvemapError:
    return CurvemapError(f"at character {offset + 1} of the path data, {cause}")


def _trace_points(geometry: Geometry, tracer: Tracer) -> None:
    listed = quantities(geometry.style.own.get("points", ""))
    if len(listed) % 2:
        geometry.note("last of an odd number of coordinates left out")
    numbers = (in_steps(pixels(amount, geometry.style.font)) for amount in listed)
    for index, point in enumerate(zip(numbers, numbers)):
        checkpoint()
        (tracer.line if index else tracer.move)(point)


def _trace_rectangle(geometry: Geometry, tracer: Tracer) -> None:
    corner, size = geometry.pair("x", "y"), geometry.pair("width", "height")
    if not all(size):
        return
    radii = geometry.radii
    rounding = (
        [min(r, side / 2) for r, side in zip(radii, size)] if all(radii) else [Fraction(0)] * 2
    )
    x, y, width, height, across, up = map(in_steps, (*corner, *size, *rounding))
    right, bottom = x + width, y + height
    tracer.move((x + across, y))
    for before, after in (
        ((right - across, y), (right, y + up)),
        ((right, bottom - up), (right - across, bottom)),
        ((x + across, bottom), (x, bottom - up)),
        ((x, y + up), (x + across, y)),
    ):
        if before != tracer.position:
            tracer.line(before)
        tracer.arc((across, up), 0, False, True, after)
