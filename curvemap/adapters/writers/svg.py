"""A map as SVG that keeps its true curves. The map's y is negated, so that it points up."""

import math
from fractions import Fraction
from operator import add
from pathlib import Path

from ...arrangement.linework.conics import XY, Elliptic, Net, cubics
from ...arrangement.linework.sketching.contours import LEAST_RATIO, LEAST_SWEEP
from ..export import Export
from ..palette import curve_colour, face_colour
from .coordinates import number
from .fits import fitted
from .plot import Plot
from .svg_markup import Layered, document, group

_STROKE_SHARE = 1 / 600
# An arc's centre is found from its ends and radii, which is ill-conditioned near a half turn.
_SAFE_SWEEP = 0.6 * math.pi
_MOST_GAIN = 64  # of the error of its ends
_MOST_DRIFT = 1e-11  # of its radius, where the gain is more
_HALF_TURN_ERROR = 1e-14
_MOST_SHORTENINGS = 64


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
    for run in plot.edges():
        curves = plot.sources[run]
        look = f'stroke="{curve_colour(curves[0])}" d="{paths.run(run)}"'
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
    """A run has the same numbers in both directions, so faces that share it read back as one."""

    def __init__(self, plot: Plot) -> None:
        self._window, self._shapes = plot.sheet.scene.window, plot.shapes
        self._tolerance = plot.sheet.scene.tolerance
        vertices = list(map(_xy, self._shapes.points.tolist()))
        self._origins = [vertices[vertex] for vertex in self._shapes.origins.tolist()]
        # By half-run: the commands that follow it, all but their last point.
        self._commands = ["L"] * len(self._origins)
        spelled = {run: self._own_commands(run) for run in plot.curved_runs()}
        fits = fitted(self._shapes, [run for run, commands in spelled.items() if not commands])
        for run, commands in spelled.items():
            self._commands[2 * run : 2 * run + 2] = commands or _chain_commands(fits[run])
        self._steps = [own + self._origins[half ^ 1] for half, own in enumerate(self._commands)]

    def ring(self, halves: list[int]) -> str:
        if not halves:
            return f"M{'L'.join(map(_xy, self._window.corners))}Z"
        steps = halves[:-1] if self._commands[halves[-1]] == "L" else halves
        return f"M{self._origins[halves[0]]}{''.join(map(self._steps.__getitem__, steps))}Z"

    def run(self, run: int) -> str:
        return f"M{self._origins[2 * run]}{self._steps[2 * run]}"

    def _own_commands(self, run: int) -> tuple[str, str] | None:
        """For the way there and the way back; None if SVG has no such curve."""
        shapes = self._shapes
        arc = shapes.elliptic(run)
        if arc and abs(arc.sweep) >= LEAST_SWEEP and arc.axes.ratio >= LEAST_RATIO:
            return _arc_commands(arc, float(shapes.easings[run]), shapes.spacing)
        nets = arc.quadratics() if arc else shapes.nets(run, 3) or []
        if nets and not nets[0].weights:
            return _chain_commands(nets)
        if nets and all((net.cosine or math.inf) <= 1 for net in nets):
            fits = (cubics(net.points, net.cosine or 1, self._tolerance) for net in nets)
            return _chain_commands([net for fit in fits for net in fit])
        return None


def _bezier_commands(net: Net) -> tuple[str, str]:
    controls = [_xy(point) + " " for point in net.points[1:-1]]
    command = "LQC"[len(controls)]
    return command + "".join(controls), command + "".join(reversed(controls))


def _chain_commands(nets: list[Net]) -> tuple[str, str]:
    if len(nets) == 1:
        return _bezier_commands(nets[0])
    there, back = zip(*map(_bezier_commands, nets))
    joints = [_xy(net.points[0]) for net in nets[1:]]
    return (
        "".join(map(add, there, [*joints, ""])),
        "".join(map(add, back[::-1], [*joints[::-1], ""])),
    )


def _arc_commands(arc: Elliptic, easing: float, spacing: float) -> tuple[str, str]:
    """One command if a reader will find the arc's centre from that, and else one for each part."""
    radius, (across, up) = arc.axes.radius, arc.axes.major
    angle = -math.degrees(math.atan2(up, across))
    parts = [arc]
    if abs(arc.sweep) > _SAFE_SWEEP and (easing or not _is_well_placed(arc, spacing)):
        if not easing and (short := _half_turn_radius(arc)):
            radius = short
        else:
            parts = arc.parts(_SAFE_SWEEP)
    if easing:
        half = abs(parts[0].sweep) / 2
        radius *= math.sin(half) / math.sin(half - easing)
    is_large = abs(parts[0].sweep) > math.pi + _HALF_TURN_ERROR
    head = f"A{number(radius)} {number(radius * arc.axes.ratio)} {number(angle)} {is_large:d} "
    there, back = f"{head}{arc.sweep < 0:d} ", f"{head}{arc.sweep >= 0:d} "
    if len(parts) == 1:
        return there, back
    joints = [_xy(part.start) for part in parts[1:]]
    return there.join(["", *joints, ""]), back.join(["", *joints[::-1], ""])


def _is_well_placed(arc: Elliptic, spacing: float) -> bool:
    """Rounding its ends moves its centre further as it nears a half or a whole turn, or is thin."""
    firmness = abs(math.sin(arc.sweep)) * arc.axes.ratio
    return firmness * _MOST_GAIN >= 1 or spacing <= _MOST_DRIFT * firmness**2 * arc.axes.radius


def _half_turn_radius(arc: Elliptic) -> float | None:
    """For a half turn with level axes, a major radius that does not reach past its ends.

    A reader scales such radii up until they reach, which puts the centre exactly on the chord.
    """
    (across, up), radius = arc.axes.major, arc.axes.radius
    if abs(abs(arc.sweep) - math.pi) > _HALF_TURN_ERROR or (across and up):
        return None
    steps = [Fraction(repr(a)) - Fraction(repr(b)) for a, b in zip(arc.start, arc.end)]
    along, beside = steps if across else steps[::-1]
    for _ in range(_MOST_SHORTENINGS):
        major, minor = (Fraction(repr(value)) for value in (radius, radius * arc.axes.ratio))
        if (along / major) ** 2 + (beside / minor) ** 2 >= 4:
            return radius
        radius = math.nextafter(radius, 0)
    return None
