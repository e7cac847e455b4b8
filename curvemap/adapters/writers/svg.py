"""A map as SVG that keeps its true curves. The map's y is negated, so that it points up."""

import json
import math
import re
from fractions import Fraction
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from ...arrangement.linework.shapes import XY, Elliptic
from ...curves.base import Curve
from ..palette import curve_colour, face_colour
from ..tables import plain
from ..units import INKSCAPE, SIZES
from .coordinates import number
from .outlines import Outlines, Ring, layer_of

# A step is a command's text before its points, the same for the way back, and its points.
Step = tuple[str, str, list[XY]]

_CSS_UNITS = ("mm", "cm", "in", "px", "pt", "pc")
_NOT_XML = re.compile("[^\t\n\r -\ud7ff\ue000-\ufffd\U00010000-\U0010ffff]")
_STROKE_SHARE = 1 / 600
# An arc's centre is found from its ends and radii, which is ill-conditioned near a half turn.
_WIDEST_SWEEP = 0.6 * math.pi


def svg_text(outlines: Outlines, units: str | None, pixels: int | None = None) -> str:
    """`pixels` sets the longer side, in place of the true size."""
    window = outlines.sheet.scene.window
    width, height = window.xmax - window.xmin, window.ymax - window.ymin
    root = Element("svg", {"xmlns": "http://www.w3.org/2000/svg", "xmlns:inkscape": INKSCAPE})
    root.set("viewBox", " ".join(map(number, (window.xmin, -window.ymax, width, height))))
    for name, size in (("width", width), ("height", height)):
        if pixels:
            root.set(name, str(max(1, round(pixels * size / max(width, height)))))
        elif units in SIZES:
            scale, unit = (Fraction(1), units) if units in _CSS_UNITS else (SIZES[units], "mm")
            root.set(name, f"{number(size * scale)}{unit}")
    paths, stroke = _Paths(outlines), _STROKE_SHARE * window.diagonal
    faces = SubElement(root, "g", {"id": "faces", "stroke": "none", "fill-rule": "evenodd"})
    for face, rings in outlines.faces():
        data = " ".join(map(paths.ring, rings))
        SubElement(faces, "path", id=f"face-{face}", fill=face_colour(face), d=data)
    lines = {
        "id": "edges",
        "fill": "none",
        "stroke-width": f"{stroke:.3g}",
        "stroke-linecap": "round",
    }
    groups: dict[str | None, Element] = {None: SubElement(root, "g", lines)}
    for edge in outlines.edges():
        look = {"stroke": curve_colour(outlines.owners(edge)[0]), "d": paths.walk([2 * edge])}
        for curve in {layer_of(c): c for c in reversed(outlines.sources(edge))}.values():
            _add(groups, curve, look)
    for point, curve in outlines.points():
        _add(
            groups,
            curve,
            {"stroke": "black", "stroke-width": f"{4 * stroke:.3g}", "d": f"M{_xy(point)}h0"},
        )
    indent(root)
    # A parser would turn a bare carriage return into a line feed.
    return tostring(root, encoding="unicode").replace("\r", "&#13;") + "\n"


def _add(groups: dict[str | None, Element], curve: Curve, attributes: dict[str, str]) -> None:
    layer = layer_of(curve)
    if layer not in groups:
        label = {"inkscape:groupmode": "layer", "inkscape:label": _xml_text(layer or "")}
        groups[layer] = SubElement(groups[None], "g", label)
    path = SubElement(groups[layer], "path", attributes)
    if curve.properties:
        path.set(
            "data-properties", _xml_text(json.dumps(plain(curve._properties), ensure_ascii=False))
        )
    if curve.name is not None:
        SubElement(path, "title").text = _xml_text(curve.name)


def _xml_text(text: str) -> str:
    """XML has no way to write some characters, so they are spelled as JSON spells them."""
    return _NOT_XML.sub(lambda match: f"\\u{ord(match[0]):04x}", text)


def _xy(point: XY) -> str:
    return f"{number(point[0])} {number(-point[1])}"


class _Paths:
    """An edge has the same numbers in both directions, so faces that share it read back as one."""

    def __init__(self, outlines: Outlines) -> None:
        self._outlines, self._shapes = outlines, outlines.shapes
        self._steps: dict[int, list[Step]] = {}

    def ring(self, ring: Ring) -> str:
        corners = self._outlines.sheet.scene.window.corners
        return (self.walk(ring.halves) if ring.halves else "M" + "L".join(map(_xy, corners))) + "Z"

    def walk(self, halves: list[int]) -> str:
        words = [f"M{_xy(self._shapes.ends(halves[0] // 2)[halves[0] % 2])}"]
        for edge, back in (divmod(half, 2) for half in halves):
            if edge not in self._steps:
                self._steps[edge] = self._trace(edge)
            way = -1 if back else 1
            for step in self._steps[edge][::way]:
                words.append(
                    (step[1] if back else step[0]) + " ".join(map(_xy, step[2][::way][1:]))
                )
        return "".join(words)

    def _trace(self, edge: int) -> list[Step]:
        shapes = self._shapes
        points = list(shapes.ends(edge))
        if not shapes.is_straight(edge):
            arc = shapes.circular(edge) or shapes.elliptic(edge)
            if arc:
                return _arc_steps(arc, shapes.easing(edge), *points)
            nets = shapes.nets(edge, 3)
            if nets and not any(net.weights for net in nets):
                return [(kind, kind, n.points) for n in nets for kind in "LQC"[len(n.points) - 2]]
            points = shapes.flattened(edge)
        return [("L", "L", points[k : k + 2]) for k in range(len(points) - 1)]


def _arc_steps(arc: Elliptic, easing: float, start: XY, end: XY) -> list[Step]:
    radius, angle = math.hypot(*arc.major), -math.degrees(math.atan2(arc.major[1], arc.major[0]))
    points = [start, arc.at(0.5), end] if abs(arc.sweep) > _WIDEST_SWEEP else [start, end]
    if easing:
        half = abs(arc.sweep) / 2 / (len(points) - 1)
        radius *= math.sin(half) / math.sin(half - easing)
    head = f"A{number(radius)} {number(radius * arc.ratio)} {number(angle)} 0 "
    ways = f"{head}{int(arc.sweep < 0)} ", f"{head}{int(arc.sweep >= 0)} "
    return [(*ways, points[k : k + 2]) for k in range(len(points) - 1)]
