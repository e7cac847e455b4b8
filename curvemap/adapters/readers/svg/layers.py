"""SVG has no layers, but some programs mark the groups that stand for theirs."""

import re
from collections.abc import Iterable
from xml.etree.ElementTree import Element

from ...units import INKSCAPE
from .document import Document
from .structure import GROUPS

_INKSCAPE_MODE, _INKSCAPE_LABEL = f"{{{INKSCAPE}}}groupmode", f"{{{INKSCAPE}}}label"
_ILLUSTRATOR_MARK = "{http://ns.adobe.com/AdobeIllustrator/10.0/}layer"
_VECTORNATOR_NAME = "{http://vectornator.io}layerName"
# How Illustrator and CorelDRAW spell a character that an id may not have.
_ESCAPE = re.compile("_x([0-9A-Fa-f]{2}|[0-9A-Ca-c][0-9A-Fa-f]{3})_")


def layer_names(document: Document) -> dict[Element, str]:
    """By each group that is a layer, in the file's order."""
    outermost = set(document.root)
    groups = (element for element in document.root.iter() if element.tag in GROUPS)
    return {group: name for group in groups if (name := _name(group, group in outermost))}


def layers_within(document: Document, layers: Iterable[Element]) -> dict[Element, list[Element]]:
    """By each element that has layers inside it: those layers."""
    within: dict[Element, list[Element]] = {}
    for layer in layers:
        outer = layer
        while outer is not document.root:
            outer = document.parents[outer]
            within.setdefault(outer, []).append(layer)
    return within


def _name(group: Element, is_outermost: bool) -> str | None:
    if group.get(_INKSCAPE_MODE) == "layer":
        return group.get(_INKSCAPE_LABEL) or group.get("id")
    if group.tag != "g":
        return None
    first = next(iter(group), None)
    is_corel = first is not None and first.get("id", "").endswith("Corel-Layer")
    if is_corel or group.get(_ILLUSTRATOR_MARK) == "yes":
        return group.get("data-name") or _ESCAPE.sub(_character, group.get("id", ""))
    if not is_outermost:  # further in, these programs name ordinary groups in the same way
        return None
    if "layer" in group.get("class", "").split():  # SVG-Edit
        return group.findtext("title", "").strip()
    return group.get(_VECTORNATOR_NAME)


def _character(escape: re.Match[str]) -> str:
    return chr(int(escape[1], 16))
