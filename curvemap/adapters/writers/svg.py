"""A map as SVG that keeps its true curves. The map's y is negated, so that it points up."""

import math
from pathlib import Path

from ...arrangement.linework.conics import XY, Elliptic, Net, cubics
from ..export import Export
from ..palette import curve_colour, face_colour
from .coordinates import number
from .plot import Plot
from .svg_markup import Layered, document, group

_STROKE_SHARE = 1 / 600
# An arc's centre is found from its ends and radii, which is ill-conditioned near a half turn.
_WIDEST_SWEEP = 0.6 * math.pi
# Readers find the sweep from its cosine, and take a gentler arc for the rest of its ellipse.
_LEAST_SWEEP = 1e-4
_LEAST_RATIO = 1e-6  # renderers, which work in single precision, stretch a thinner ellipse


def write_svg(export: Export, path: Path) -> None:
    path.write_bytes(svg_text(export).encode())


def svg_text(export: Export, pixels: int | None = None) -> str:
    """`pixels` sets the longer side, in place of the true size."""
    plot = Plot(export.sheet, export.layers)
    window = plot.sheet.scene.window
    paths = _Paths(plot)
    faces = [
        f'    <path id="face-{face}" fill="{face_colour(face)}" '
        f'd="{" ".join(map(paths.ring, rings))}" />\n'
        for face, rings in plot.faces()
    ]
    stroke = _STROKE_SHARE * window.diagonal
    lines = Layered(plot.curves, "    ")
    for edge in plot.edges():
        curves = plot.sources[edge]
        look = f'stroke="{curve_colour(curves[0])}" d="{paths.edge(edge)}"'
        if len(curves) > 1:
            curves = tuple({plot.curve_layers[k]: k for k in reversed(curves)}.values())
        for curve in curves:
            lines.add(curve, "path", look)
    for point, curve in plot.points():
        look = f'stroke="black" stroke-width="{4 * stroke:.3g}" d="M{_xy(point)}h0"'
        lines.add(curve, "path", look)
    pen = f'fill="none" stroke-width="{stroke:.3g}" stroke-linecap="round"'
    groups = [
        group("  ", 'id="faces" stroke="none" fill-rule="evenodd"', faces),
        group("  ", f'id="edges" {pen}', lines.elements()),
    ]
    return document(window, export.setting.units, groups, pixels)


def _xy(point: XY) -> str:
    return f"{point[0] + 0.0!r} {0.0 - point[1]!r}".replace(".0 ", " ").removesuffix(".0")


class _Paths:
    """An edge has the same numbers in both directions, so faces that share it read back as one."""

    def __init__(self, plot: Plot) -> None:
        self._window, self._shapes = plot.sheet.scene.window, plot.shapes
        self._tolerance = plot.sheet.scene.tolerance
        vertices = list(map(_xy, self._shapes.points.tolist()))
        self._origins = [vertices[vertex] for vertex in self._shapes.origins.tolist()]
        # By half-edge: the commands that follow it, all but their last point.
        commands = ["L"] * len(self._origins)
        for edge in plot.curved_edges():
            commands[2 * edge], commands[2 * edge + 1] = self._commands(edge)
        self._steps = [command + self._origins[half ^ 1] for half, command in enumerate(commands)]

    def ring(self, halves: list[int]) -> str:
        if not halves:
            return f"M{'L'.join(map(_xy, self._window.corners))}Z"
        return f"M{self._origins[halves[0]]}{''.join(map(self._steps.__getitem__, halves))}Z"

    def edge(self, edge: int) -> str:
        return f"M{self._origins[2 * edge]}{self._steps[2 * edge]}"

    def _commands(self, edge: int) -> tuple[str, str]:
        """For the way there and the way back."""
        shapes = self._shapes
        arc = shapes.elliptic(edge)
        if arc and abs(arc.sweep) >= _LEAST_SWEEP and arc.axes.ratio >= _LEAST_RATIO:
            return _arc_commands(arc, float(shapes.easings[edge]))
        nets = arc.quadratics() if arc else shapes.nets(edge, 3) or []
        if nets and not nets[0].weights:
            return _chain_commands(nets)
        if nets and all((net.cosine or math.inf) <= 1 for net in nets):
            fits = (cubics(net.points, net.cosine or 1, self._tolerance) for net in nets)
            return _chain_commands([net for fit in fits for net in fit])
        corners = [_xy(point) + "L" for point in shapes.flattened(edge)[1:-1]]
        return "L" + "".join(corners), "L" + "".join(reversed(corners))


def _bezier_commands(net: Net) -> tuple[str, str]:
    controls = [_xy(point) + " " for point in net.points[1:-1]]
    command = "LQC"[len(controls)]
    return command + "".join(controls), command + "".join(reversed(controls))


def _chain_commands(nets: list[Net]) -> tuple[str, str]:
    there, back = _bezier_commands(nets[0])
    for net in nets[1:]:
        joint, (onward, backward) = _xy(net.points[0]), _bezier_commands(net)
        there, back = there + joint + onward, backward + joint + back
    return there, back


def _arc_commands(arc: Elliptic, easing: float) -> tuple[str, str]:
    radius, (across, up) = arc.axes.radius, arc.axes.major
    angle = -math.degrees(math.atan2(up, across))
    is_halved = abs(arc.sweep) > _WIDEST_SWEEP
    if easing:
        half = abs(arc.sweep) / (4 if is_halved else 2)
        radius *= math.sin(half) / math.sin(half - easing)
    head = f"A{number(radius)} {number(radius * arc.axes.ratio)} {number(angle)} 0 "
    there, back = f"{head}{arc.sweep < 0:d} ", f"{head}{arc.sweep >= 0:d} "
    if not is_halved:
        return there, back
    middle = _xy(arc.middle)
    return there + middle + there, back + middle + back
