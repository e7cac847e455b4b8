"""Curves as they are, in SVG: one element for each, stroked for a cutter, with y negated."""

from functools import partial
from pathlib import Path

from ...arrangement.linework.conics import XY
from ...arrangement.linework.sketching.contours import Contour, contour_of, is_legible
from ...arrangement.linework.sketching.sketch import Sketch
from ...arrangement.linework.sketching.traces import Trace
from ...curves.arc_commands import arc_commands
from ...curves.base import Curve
from ...curves.plain import Plain
from ...curves.protocol import layer_of
from ...curves.turns import Turn, doubles
from ..palette import curve_colour
from ..units import INCH, SIZES
from .coordinates import number
from .svg_markup import Layered, document

_HAIRLINE = INCH / 1000  # the drivers of laser cutters engrave a wider line, and do not cut it
_HAIRLINE_SHARE = 1 / 2000  # of the diagonal, where there are no units


def write_svg_curves(sketch: Sketch, units: str | None, path: Path) -> None:
    width = _HAIRLINE / SIZES[units] if units in SIZES else _HAIRLINE_SHARE * sketch.window.diagonal
    pen = f'stroke-width="{float(width):.3g}" stroke-linecap="round"'
    layers = list(map(layer_of, sketch.curves))
    # Cutters' programs tell operations apart by colour, and not by layer.
    colours = {layer: curve_colour(k) for k, layer in enumerate(dict.fromkeys(layers))}
    elements = Layered(sketch.curves, "  ")
    spelled = list(sketch.spelled(partial(_element, sketch.tolerance)))
    # A layer stands where its last curve does, so that of the shells follows that of their holes.
    places = {layer: index for index, layer in enumerate(layers)}
    places.pop(None, None)
    for index in sorted(range(len(layers)), key=lambda k: places.get(layers[k], k)):
        if element := spelled[index]:
            tag, geometry = element
            colour = colours[layers[index]] if len(colours) > 1 else "black"
            elements.add(index, tag, f'{geometry} fill="none" stroke="{colour}" {pen}')
    path.write_bytes(document(sketch.window, units, elements.elements()).encode())


def _element(tolerance: float, curve: Curve, traces: list[Trace]) -> tuple[str, str] | None:
    """Its tag and its geometry; None for a curve with no points."""
    if not traces:
        return None
    step = traces[0].steps[0]
    turn = step if len(traces) == 1 and isinstance(step, Turn) and step.is_whole else None
    if turn and (turn.is_circular or is_legible(turn, tolerance)):
        return _whole_turn(turn)
    return "path", f'd="{"".join(_subpath(contour_of(trace, tolerance)) for trace in traces)}"'


def _whole_turn(turn: Turn) -> tuple[str, str]:
    (x, y), (wide, high), tilt = turn.centre, turn.radii, turn.tilt
    centre = f'cx="{number(x)}" cy="{number(-y)}"'
    if turn.is_circular:
        return "circle", f'{centre} r="{number(wide)}"'
    if abs(tilt) == 90:
        wide, high, tilt = high, wide, 0
    rotation = f' transform="rotate({number(-tilt)} {_xy(turn.centre)})"' if tilt else ""
    return "ellipse", f'{centre} rx="{number(wide)}" ry="{number(high)}"{rotation}'


def _subpath(contour: Contour) -> str:
    commands = [
        arc_commands(step.row, _spelled, y_down=True)
        if isinstance(step, Turn)
        else "LQC"[len(step.points) - 2] + " ".join(map(_xy, step.points[1:]))
        for step in contour.steps
    ]
    if contour.closed and not commands[-1].startswith("L"):
        commands.append("Z")
    elif contour.closed and len(commands) > 1:  # with a Z alone, a dot would be read as nothing
        commands[-1] = "Z"
    return f"M{_xy(contour.start)}{''.join(commands)}"


def _xy(point: XY) -> str:
    return f"{number(point[0])} {number(-point[1])}"


def _spelled(value: Plain) -> str:
    return number(doubles([value])[0])
