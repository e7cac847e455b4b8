"""The centre lines of what an SVG file draws, in the root's user units with y turned up."""

from fractions import Fraction
from functools import partial
from typing import NamedTuple
from xml.etree.ElementTree import Element

from ....curves.affine import Affine
from ....curves.protocol import labelled, mapped
from ....curves.unchecked import unchecked_compound
from ....errors import CurvemapError
from ....jobs import checkpoint
from ..reading import MAX_EXPANDED, Reading, Remedy
from .colours import Ink, opacity_ink, parse_paint
from .document import Document, link_of
from .layers import layer_names, layers_within
from .paints import Inks, Painter
from .placement import Placement, root_frame
from .properties import EFFECTS
from .shapes import Geometry, shape_parts
from .structure import (
    CONDITIONS,
    NOT_GEOMETRY,
    SHAPES,
    Structure,
    alternatives,
    assumptions,
    meets_conditions,
    weight,
)
from .styles import INITIAL, Style, Styles
from .transforms import composed
from .values import UnreadError
from .viewports import Viewport

_Y_UP = Affine(e=Fraction(-1))
_HIDDEN = "left out, being hidden"
_ANIMATIONS = ("set", "animate", "animateTransform", "animateMotion")
_DEFINITIONS = ("defs", "symbol", "clipPath", "mask", "marker", "pattern")


class _Layering(NamedTuple):
    """The layers that an element is in."""

    names: tuple[str, ...]  # the outermost first
    is_wanted: bool  # if not, it is only searched for layers that were asked for by name
    is_off: bool = False  # it is in something hidden
    veil: str | None = None  # the layer that it inherits `visibility: hidden` from


class _State(NamedTuple):
    """What an element takes from its parent."""

    affine: Affine
    viewport: Viewport
    style: Style
    layering: _Layering
    context: Inks = Inks()
    user: Geometry | None = None  # the parent, if that is a <use>


def read_svg(data: bytes, reading: Reading) -> None:
    try:
        _Renderer(Document(data, reading), reading, MAX_EXPANDED + len(data)).draw_all()
    except RecursionError:  # elements are counted, so only CSS can go this deep
        raise reading.error(None, "a style is nested too deeply") from None


class _Renderer:
    def __init__(self, document: Document, reading: Reading, limit: int) -> None:
        self._document, self._reading = document, reading
        self._structure = Structure(document, reading, limit)
        self._styles = Styles(document, reading)
        self._placement = Placement(self._structure, self._styles)
        self._painter = Painter(document, self._styles)
        self._layers = layer_names(document)
        self._layers_within = layers_within(document, self._layers)
        # What is left out of these bears on a layer that was asked for.
        self._round_named = {
            outer
            for outer, layers in self._layers_within.items()
            if any(reading.names(self._layers[layer]) for layer in layers)
        }
        self._room = limit  # for path data from CSS, which `Structure` does not see

    def draw_all(self) -> None:
        document, reading = self._document, self._reading
        for name in self._layers.values():
            reading.has_layer(name)
        no_viewport = Viewport((Fraction(0), Fraction(0)))
        self._draw(
            document.root, _State(_Y_UP, no_viewport, INITIAL, _Layering((), reading.wants()))
        )
        for element in document.root.iter():
            if element.tag in _ANIMATIONS:
                document.note("animation left out", element)
            elif element.tag in _DEFINITIONS and not reading.curves and _has_shapes(element):
                document.note(f"<{element.tag}> left out", element)

    def _draw(self, element: Element, state: _State) -> None:
        checkpoint()
        layering = state.layering
        layer = self._layers.get(element)
        if layer is not None:
            if self._reading.excludes(layer):
                return
            layering = self._entered(layer, layering)
        tag = element.tag
        if not layering.is_wanted and tag in SHAPES:
            return
        place = self._document.place(element)
        matters = layering.is_wanted or element in self._round_named
        note = partial(self._reading.note, place=place) if matters else _no_note
        is_conditional = not CONDITIONS.isdisjoint(element.attrib)
        for assumption in assumptions(element) if is_conditional else ():
            note(assumption)
        if is_conditional and not meets_conditions(element):
            note("left out, its conditions not being met")
        elif tag in NOT_GEOMETRY:
            note(f"<{tag}> left out")
        else:
            with self._reading.at(place):
                style = self._styles.of(element, state.style)
                if layer is not None and self._reading.names(layer):
                    style = style.switched_on()
                layering = self._shown(element, style, layering)
                if layering.is_off and element not in self._round_named:
                    return
                geometry = Geometry(style, state.viewport, note)
                try:
                    self._draw_styled(element, geometry, state, layering)
                except UnreadError as error:
                    note(f"left out, as {error}")

    def _entered(self, layer: str, outer: _Layering) -> _Layering:
        names = (*outer.names, layer)
        is_off = outer.is_off and not self._reading.names(layer)
        return _Layering(names, self._reading.wants(*names) and not is_off, is_off, outer.veil)

    def _shown(self, element: Element, style: Style, layering: _Layering) -> _Layering:
        """The layering after the element has had its say. Notes it if it is hidden."""
        layer = self._layers.get(element)
        if layer is not None or "visibility" in style.own:
            layering = layering._replace(veil=None if style.is_visible else layer)
        if style.is_switched_off:
            remedy = layer
        elif element.tag in SHAPES and not style.is_visible:
            remedy = layering.veil
        else:
            return layering
        if layering.is_wanted:
            self._note_hidden(element, remedy)
            for inner in self._layers_within.get(element, []) if layer is None else []:
                self._note_hidden(inner, self._layers[inner])
        return layering._replace(is_wanted=False, is_off=True)

    def _note_hidden(self, element: Element, layer: str | None) -> None:
        """`layer` would read it, if it were asked for."""
        remedy = Remedy("layers", layer) if layer else None
        self._reading.note(_HIDDEN, self._document.place(element), remedy)

    def _draw_styled(
        self, element: Element, geometry: Geometry, state: _State, layering: _Layering
    ) -> None:
        tag, style = element.tag, geometry.style
        _note_style(geometry)
        if element is self._document.root:
            frame = root_frame(element, geometry, self._reading)
        else:
            frame = self._placement.frame(element, geometry, state.user)
        affine = composed(state.affine, frame.affine)
        if not affine.determinant:
            geometry.note(_HIDDEN)
            return
        if tag in SHAPES:
            self._add(element, geometry, affine, state)
            return
        inner = _State(affine, frame.viewport, style, layering, state.context)
        children = self._structure.children(element)
        if tag == "use":
            inner = inner._replace(context=self._painter.inks(style, state.context), user=geometry)
            if not children:
                geometry.note(f"<use> of {_missing(link_of(element))} left out")
        elif tag == "switch":
            passed_over = alternatives(element)[:-1]
            for assumption in {note: 0 for child in passed_over for note in assumptions(child)}:
                geometry.note(assumption)
        for child in children:
            self._draw(child, inner)

    def _add(self, element: Element, geometry: Geometry, affine: Affine, state: _State) -> None:
        style = geometry.style
        if "d" in style.own:
            self._room -= weight(style.own["d"])
        if self._room < 0:
            raise CurvemapError(f"its style expands it past the limit of {MAX_EXPANDED} points")
        fill = self._painter.marks("fill", style, state.context)
        parts = shape_parts(element.tag, geometry, fill is not Ink.CLEAR)
        if not parts:
            geometry.note("left out, having no size")
            return
        if element.tag in ("path", "polyline"):
            _note_fill(geometry, fill)
        if fill is Ink.CLEAR and self._painter.marks("stroke", style, state.context) is Ink.CLEAR:
            geometry.note("kept, though it has neither fill nor stroke")
        curve = mapped(parts[0] if len(parts) == 1 else unchecked_compound(parts), affine)
        name = element.get("id") or element.findtext("title")
        layers = state.layering.names
        self._reading.curves.append(labelled(curve, name, {"layer": layers[-1]} if layers else {}))


def _no_note(message: str) -> None:
    """What was not asked for is not missed."""


def _note_style(geometry: Geometry) -> None:
    own = geometry.style.own
    for name in geometry.style.ignored:
        geometry.note(f"{name} ignored, being invalid")
    if not own.keys().isdisjoint(EFFECTS):
        for name, effect in EFFECTS.items():
            if own.get(name, "none").lower() != "none":
                geometry.note(f"{effect} left out")
    if "opacity" in own and opacity_ink(own["opacity"]) is Ink.UNREAD:
        geometry.note("kept, as its opacity is not worked out")
    if own.get("display", "").lower() == "contents":
        geometry.note("display: contents read as inline")


def _note_fill(geometry: Geometry, fill: Ink) -> None:
    """For a shape that its fill may close."""
    if fill is Ink.UNREAD:
        geometry.note("taken as filled, as its fill is not worked out")
    paint = parse_paint(geometry.style.inherited["fill"])
    if paint and paint.link and not paint.link.startswith("#"):
        geometry.note("fill in another file not read")


def _missing(link: str) -> str:
    return "another file" if link and not link.startswith("#") else "nothing"


def _has_shapes(element: Element) -> bool:
    return any(inner.tag in SHAPES for inner in element.iter())
