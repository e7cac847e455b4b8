"""Where an element puts what it draws: its transform, its viewport, and a <use>'s shift."""

from fractions import Fraction
from typing import NamedTuple
from xml.etree.ElementTree import Element

from ....curves.affine import Affine
from ....curves.vectors import plus
from ....jobs import checkpoint
from ....parsing.numbers import RationalPoint
from ..reading import Reading
from .boxes import box_round, corners, outermost_points
from .shapes import Geometry, shape_parts
from .structure import NOT_GEOMETRY, SHAPES, Structure, meets_conditions
from .styles import Styles
from .transforms import IDENTITY, MOVES, about, composed, origin, origin_lengths, transform
from .values import UnreadError, is_length, length
from .viewports import Aspect, Box, Viewport, aspect, fitted, user_unit, view_box

_ZERO = Fraction(0)
_NO_BOX = Box((_ZERO, _ZERO), (_ZERO, _ZERO))
_FLAT = Affine(a=_ZERO)
# What CSS gives an image that has no size.
_DEFAULT_SIZE = Fraction(300), Fraction(150)


class Frame(NamedTuple):
    """The coordinates of an element's content."""

    affine: Affine  # to its parent's; singular if nothing is drawn
    viewport: Viewport


class Placement:
    def __init__(self, structure: Structure, styles: Styles) -> None:
        self._structure, self._styles = structure, styles

    def frame(
        self, element: Element, geometry: Geometry, user: Geometry | None, box: Box | None = None
    ) -> Frame:
        """`user` is the <use> that refers to it, and `box` is round its content, if known."""
        own, font = geometry.style.own, geometry.style.font
        inner = _inner_frame(element, geometry, user)
        if own.keys().isdisjoint(MOVES):
            return inner
        moves = [own[name] for name in MOVES if name in own]
        box_kind = own.get("transform-box", "view-box").lower()
        centre = own.get("transform-origin")
        if box_kind == "view-box":
            # Its corner is the origin, wherever the viewBox starts.
            is_relative = any(
                "%" in text for text in (*moves, *(origin_lengths(centre or "") or ()))
            )
            box = Box(_NO_BOX.corner, geometry.whole_size()) if is_relative else _NO_BOX
        else:
            if box_kind in ("stroke-box", "border-box"):
                geometry.note("transform-box measured without strokes")
            box = box or self._content_box(element, geometry, inner.viewport) or _NO_BOX
            if element.tag in ("svg", "symbol"):
                box = box_round(list(map(inner.affine.point, corners(box)))) or _NO_BOX
        affine = transform(own, font, box.size)
        if centre is not None or box_kind != "view-box":
            affine = about(affine, plus(box.corner, origin(centre or "0 0", font, box.size)))
        return Frame(composed(affine, inner.affine), inner.viewport)

    def _content_box(self, element: Element, geometry: Geometry, viewport: Viewport) -> Box | None:
        """As in browsers, a group's is round the placed boxes of its children."""
        if element.tag in SHAPES:
            return box_round(list(outermost_points(shape_parts(element.tag, geometry, False))))
        points: list[RationalPoint] = []
        user = geometry if element.tag == "use" else None
        for child in filter(meets_conditions, self._structure.children(element)):
            checkpoint()
            style = self._styles.of(child, geometry.style)
            if style.own.get("display", "").lower() == "none":
                continue
            if child.tag in NOT_GEOMETRY:
                geometry.note("transform-box measured without text and images")
                continue
            inner = Geometry(style, viewport, geometry.note)
            if box := self._content_box(child, inner, _inner_frame(child, inner, user).viewport):
                points += map(self.frame(child, inner, user, box).affine.point, corners(box))
        return box_round(points)


def _inner_frame(element: Element, geometry: Geometry, user: Geometry | None) -> Frame:
    """Without the element's transform."""
    if element.tag not in ("use", "svg", "symbol"):
        return Frame(IDENTITY, geometry.viewport)
    x, y = geometry.pair("x", "y")
    shift = Affine(x_off=x, y_off=y)
    if element.tag == "use":
        return Frame(shift, geometry.viewport)
    if "refX" in element.attrib or "refY" in element.attrib:
        geometry.note("refX and refY ignored")
    box, fitting = _view(element, geometry)
    width, height = (_first_stated(name, user, geometry) for name in ("width", "height"))
    is_inherited = width is None or height is None
    outer = geometry.whole_size() if box and is_inherited else geometry.viewport.size
    size = outer[0] if width is None else width, outer[1] if height is None else height
    if not all(size) or (box is not None and not all(box.size)):
        return Frame(_FLAT, geometry.viewport)
    if box is None:
        return Frame(shift, Viewport(size, is_inherited and geometry.viewport.is_assumed))
    if fitting.fit == "slice" and size[0] * box.size[1] != size[1] * box.size[0]:
        geometry.note("read whole, though its viewport slices it")
    return Frame(shift.after(fitted(box, size, fitting)), Viewport(box.size))


def _first_stated(name: str, *geometries: Geometry | None) -> Fraction | None:
    stated = (geometry.optional(name) for geometry in geometries if geometry)
    return next((size for size in stated if size is not None), None)


def _view(element: Element, geometry: Geometry) -> tuple[Box | None, Aspect]:
    """Its viewBox and preserveAspectRatio."""
    box_text, aspect_text = element.get("viewBox", ""), element.get("preserveAspectRatio", "")
    box, fitting = view_box(box_text), aspect(aspect_text)
    if box is None and box_text.strip():
        geometry.note("viewBox ignored, being invalid")
    if box and fitting is None and aspect_text.strip():
        geometry.note("preserveAspectRatio ignored, being invalid")
    return box, fitting or Aspect()


def root_frame(root: Element, geometry: Geometry, reading: Reading) -> Frame:
    """Sets the drawing's units. The frame leads to the root's user units, not to pixels."""
    box, fitting = _view(root, geometry)
    if box and not all(box.size):
        geometry.note("viewBox ignored, being invalid")
        box = None
    width, height = (_root_side(root, name, geometry) for name in ("width", "height"))
    fit = IDENTITY
    size: RationalPoint | None = (width, height) if width and height else None
    if box is None:
        reading.units = "px"
        viewport = Viewport((width or _DEFAULT_SIZE[0], height or _DEFAULT_SIZE[1]), not size)
    else:
        viewport = Viewport(box.size)
        size = size or _in_proportion(box.size, width, height)
        fit = fitted(box, size, fitting)
        if width or height:
            reading.units, unit_size = user_unit(fit)
            if reading.units is None:
                reading.note(unit_size, "<svg>")
    own, font = geometry.style.own, geometry.style.font
    affine = transform(own, font, size or viewport.size)
    if affine is not IDENTITY:
        # It acts on the page, in pixels and about the page's centre.
        centre = own.get("transform-origin", "center" if size else "0 0")
        affine = about(affine, origin(centre, font, size or viewport.size))
        affine = fit.inverse.after(affine).after(fit)
    return Frame(affine, viewport)


def _in_proportion(
    size: RationalPoint, width: Fraction | None, height: Fraction | None
) -> RationalPoint:
    """The size, scaled to this width or else to this height."""
    if width:
        return width, size[1] * width / size[0]
    return (size[0] * height / size[1], height) if height else size


def _root_side(root: Element, name: str, geometry: Geometry) -> Fraction | None:
    """In pixels. The attribute still gives the true size if CSS only fits it to a window."""
    for text in dict.fromkeys((geometry.style.own.get(name, ""), root.get(name, "").strip())):
        if not is_length(text) or text.endswith("%"):
            continue
        try:
            if (side := length(text, geometry.style.font)) > 0:
                return side
            geometry.note(f"{name} ignored, being invalid")
        except UnreadError as error:
            geometry.note(f"{name} ignored, as {error}")
    return None
