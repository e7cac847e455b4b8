"""Whether a shape's fill or stroke leaves any mark."""

from typing import NamedTuple
from xml.etree.ElementTree import Element

from ....jobs import checkpoint
from .colours import Ink, Paint, colour_ink, opacity_ink, parse_paint
from .document import Document, link_of
from .structure import RENDERED
from .styles import Style, Styles
from .values import quantity

_GRADIENTS = ("linearGradient", "radialGradient")


class Inks(NamedTuple):
    """Each is CLEAR, SEEN or UNREAD."""

    fill: Ink = Ink.CLEAR
    stroke: Ink = Ink.CLEAR


class Painter:
    def __init__(self, document: Document, styles: Styles) -> None:
        self._document, self._styles = document, styles
        self._servers: dict[str, Ink | None] = {}  # by link

    def inks(self, style: Style, context: Inks) -> Inks:
        """Whatever their opacities. `context` is of the <use> that the element is drawn by."""
        return Inks(self._ink("fill", style, context), self._ink("stroke", style, context))

    def marks(self, name: str, style: Style, context: Inks) -> Ink:
        """Of the "fill" or the "stroke", at its opacity."""
        return _through(self._ink(name, style, context), style.inherited[f"{name}-opacity"])

    def _ink(self, name: str, style: Style, context: Inks) -> Ink:
        ink, link = parse_paint(style.inherited[name]) or Paint(Ink.CLEAR)
        if link is not None:
            if link not in self._servers:
                self._servers[link] = self._server_ink(link)
            ink = self._servers[link] or ink
        if ink is Ink.CONTEXT_FILL or ink is Ink.CONTEXT_STROKE:
            return context.fill if ink is Ink.CONTEXT_FILL else context.stroke
        return _in_colour(ink, style)

    def _server_ink(self, link: str) -> Ink | None:
        """None if the link leads to nothing to paint with, so that the fallback is used."""
        if gradients := self._templates(link, _GRADIENTS):
            stops = next(filter(None, (gradient.findall("stop") for gradient in gradients)), [])
            inks = set(map(self._stop_ink, stops))
            return next((ink for ink in (Ink.SEEN, Ink.UNREAD) if ink in inks), Ink.CLEAR)
        patterns = self._templates(link, ("pattern",))
        for name in ("width", "height"):
            size = quantity(
                next((p.attrib[name] for p in patterns if name in p.attrib), "").strip()
            )
            if size is None or size[0] <= 0:
                return None
        has_content = any(child.tag in RENDERED for pattern in patterns for child in pattern)
        return Ink.SEEN if has_content else None

    def _templates(self, link: str, tags: tuple[str, ...]) -> list[Element]:
        """A gradient or a pattern, and then those that it takes what it lacks from."""
        chain: dict[Element, None] = {}
        server = self._document.target(link)
        while server is not None and server.tag in tags and server not in chain:
            checkpoint()
            chain[server] = None
            server = self._document.target(link_of(server))
        return list(chain)

    def _stop_ink(self, stop: Element) -> Ink:
        checkpoint()
        style = self._styles.in_place(stop)
        ink = colour_ink(style.own.get("stop-color", "black")) or Ink.SEEN
        return _through(_in_colour(ink, style), style.own.get("stop-opacity", "1"))


def _in_colour(ink: Ink, style: Style) -> Ink:
    return colour_ink(style.inherited["color"]) or Ink.SEEN if ink is Ink.CURRENT_COLOUR else ink


def _through(ink: Ink, opacity: str) -> Ink:
    """What is left of the ink at this opacity."""
    veil = opacity_ink(opacity) or Ink.SEEN
    return ink if veil is Ink.SEEN or ink is Ink.CLEAR else veil
