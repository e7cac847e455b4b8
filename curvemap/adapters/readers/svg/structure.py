"""Which elements each element draws: its children, a <switch>'s choice, or what a <use> names."""

from xml.etree.ElementTree import Element

from ....jobs import checkpoint
from ..reading import MAX_DEPTH, MAX_EXPANDED, Reading
from .document import Document, link_of

SHAPES = frozenset(("path", "line", "polyline", "polygon", "rect", "circle", "ellipse"))
GROUPS = frozenset(("g", "a", "svg", "switch"))
NOT_GEOMETRY = frozenset(("text", "image", "foreignObject", "flowRoot"))
RENDERED = SHAPES | GROUPS | NOT_GEOMETRY | {"use"}
CONDITIONS = frozenset(("systemLanguage", "requiredExtensions", "requiredFeatures"))

_LANGUAGE = "en"
_FEATURES = "http://www.w3.org/TR/SVG11/feature#"
# Path data takes about this many characters for each point.
_POINT_CHARACTERS = 8


def meets_conditions(element: Element) -> bool:
    """For a reader of English with no extensions. As in SVG 2, every feature is taken as met."""
    if "requiredExtensions" in element.attrib:
        return False
    languages = element.get("systemLanguage")
    return languages is None or any(
        tag.strip().lower().partition("-")[0] == _LANGUAGE for tag in languages.split(",")
    )


def assumptions(element: Element) -> list[str]:
    """The notes on what `meets_conditions` took for granted."""
    notes = []
    if element.get("systemLanguage"):
        notes.append("the language is taken to be English")
    features = element.get("requiredFeatures")
    if features is not None and not all(f.startswith(_FEATURES) for f in features.split() or [""]):
        notes.append("requiredFeatures taken as met")
    return notes


def alternatives(switch: Element) -> list[Element]:
    """Its children, as far as the one that is drawn."""
    tried = []
    for child in switch:
        if child.tag in RENDERED and child.tag != "flowRoot":  # which browsers do not know
            tried.append(child)
            if meets_conditions(child):
                break
    return tried


def weight(points: str) -> int:
    """What a shape with this path data or list of points counts for, towards MAX_EXPANDED."""
    return 1 + len(points) // _POINT_CHARACTERS


class Structure:
    """Refuses a file that expands to too much, before anything is built."""

    def __init__(self, document: Document, reading: Reading, limit: int) -> None:
        self._document, self._reading, self._limit = document, reading, limit
        self._sizes: dict[Element, tuple[int, int]] = {}
        self._measure(document.root, ())

    def children(self, element: Element) -> list[Element]:
        """They may yet be hidden, or fail their conditions."""
        if element.tag == "use":
            target = self._document.target(link_of(element))
            is_drawn = target is not None and (target.tag in RENDERED or target.tag == "symbol")
            return [target] if target is not None and is_drawn else []
        if element.tag == "switch":
            return alternatives(element)[-1:]
        if element.tag in GROUPS or element.tag == "symbol":
            return [child for child in element if child.tag in RENDERED]
        return []

    def _measure(self, element: Element, path: tuple[Element, ...]) -> tuple[int, int]:
        """The size and depth that it expands to."""
        if element.tag in SHAPES and len(path) < MAX_DEPTH:
            return weight(element.get("d") or element.get("points") or ""), 1
        checkpoint()
        cause = None
        if element in path:
            cause = "a <use> makes this element contain itself"
        elif element not in self._sizes and len(path) <= MAX_DEPTH:
            size = depth = 1
            inner_path = (*path, element)
            for child in self.children(element):
                inner_size, inner_depth = self._measure(child, inner_path)
                size, depth = size + inner_size, max(depth, 1 + inner_depth)
            self._sizes[element] = size, depth
        size, depth = self._sizes.get(element, (0, 0))
        if len(path) + depth > MAX_DEPTH:
            cause = cause or f"<use> is nested deeper than the limit of {MAX_DEPTH}"
        if size > self._limit:
            cause = f"<use> expands it past the limit of {MAX_EXPANDED} elements and points"
        if cause:
            raise self._reading.error(self._document.place(element), cause)
        return size, depth
