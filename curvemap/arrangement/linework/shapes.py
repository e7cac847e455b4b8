"""Edges as the lines, arcs, ellipses and Béziers that drawing formats hold, in doubles.

These are rounded, so unlike the polylines they are not promised to keep the exact topology. The
thresholds here choose only how an edge is spelled.
"""

import math
from functools import cache
from itertools import pairwise

import numpy as np

from ..._kernel import edge_conics, edge_nets
from ...algebra.balls import to_double, to_fmpq, to_fraction
from ...algebra.intervals import quietly
from ...algebra.reals import Algebraic, between, compare
from ...arrays import Bools, Floats, Ints
from ...caching import cached_property
from ...topology.points import AlgebraicPoint
from ...topology.protocol import MonotoneArc
from ...topology.tracing import midway
from .conics import XY, Axes, Conic, Elliptic, Net, ellipse_of_net, square_root, sweeps_of
from .guides import PARAMETER_BITS, are_even, trimmed
from .scene import Polylines, Scene

_GUARD_BITS = 100  # past the spacing of doubles
_NEGLIGIBLE = 1e-11  # of the size
_NEGLIGIBLE_ULPS = 8
# A reader that finds the angles of a gentler circular arc in doubles takes them for equal, and
# draws all of the circle or none of it. Its chord is off by under 1.3e-9 of its length.
_FLAT_SWEEP = 1e-8
_SAME_HEADING = 1e-7
_EASING_ULPS = 1024
# A quadratic whose middle weight is nearer to 1 gives its conic with under 12 digits.
_NEARLY_PARABOLIC = 1e-4
# The kernel parts vertices in steps of one double, but of no less than this share of the window.
_LEAST_STEP = 2.0**-72
_BLUR_STEPS = 8
_MOST_BLUR = 0.05  # of the size, since the tolerance may be that of a far larger window


class Shapes:
    """The shapes of the drawn edges that `is_written` picks.

    `points` and `is_corner` (of a written edge) are by vertex, `origins` is by half-edge, and the
    other arrays are by edge. An edge also counts as straight if it is so short or so gentle that
    doubles could not describe its bend, or if it is not in the scene. A method gives None if the
    edge is not of its shape.

    `size` is the diagonal of the written vertices, and `spacing` the step that they are rounded in.
    The window would not do for them: a region may be a speck in the map that it is a part of.

    The kernel describes the edges of its own pieces. Only the others take exact algebra.
    """

    def __init__(self, scene: Scene, is_written: Bools) -> None:
        self._scene, self._drawn = scene, scene.drawn
        drawn, count = scene.drawn, scene.drawn.edge_count
        self.origins = drawn.origin[: 2 * count]
        self._is_shown = scene.selection.edges[:count]
        self.is_straight: Bools = drawn.catalogue.straight[drawn.arc[:count]] | ~self._is_shown
        self.is_corner = np.zeros(len(drawn.coordinates), bool)
        self.is_corner[self.origins[np.repeat(is_written, 2)]] = True
        xs, ys = drawn.coordinates[self.is_corner].T if is_written.any() else np.zeros((2, 1))
        self.size = math.hypot(np.ptp(xs), np.ptp(ys))
        self._least_step = _LEAST_STEP * max(map(abs, scene.window))
        self.spacing = max(math.ulp(max(np.abs(xs).max(), np.abs(ys).max())), self._least_step)
        is_foreign = np.isin(
            drawn.catalogue.piece_of[drawn.arc[:count]], [*drawn.catalogue.foreign]
        )
        foreign_curves = np.flatnonzero(is_foreign & ~self.is_straight)
        self._conics = edge_conics(drawn.kernel)
        self._add_circles(foreign_curves)
        self._axes_of = cache(Axes.sheared)  # since many edges lie on one ellipse
        _, _, _, shear, squash, _ = self._conics.T
        is_circle = (shear == 0) & (squash == 1)
        least = max(_NEGLIGIBLE * self.size, _NEGLIGIBLE_ULPS * self.spacing)
        with quietly():
            steps = drawn.coordinates[drawn.end[:count]] - drawn.coordinates[drawn.start[:count]]
            is_short = np.hypot(*steps.T) < least
        # Equations are mostly flattened, and their polylines must join the vertices.
        lines = scene.polylines if len(foreign_curves) else self._lines(self.is_straight | is_short)
        self.points = lines.coordinates[: drawn.noding.vertex_count]
        self._ends = self.points[self.origins].reshape(count, 2, 2)
        self._sweeps = sweeps_of(self._conics, self._ends)
        self.is_straight |= is_short & (np.diff(lines.offsets)[:count] == 2)
        is_flat = is_circle & ~(np.abs(self._sweeps) >= _FLAT_SWEEP)
        if is_flat.any():
            self.is_straight |= is_flat & ~self._shares_chord()
        self.is_circular: Bools = is_circle & ~is_flat & ~self.is_straight

    def _shares_chord(self) -> Bools:
        """Whether another edge has the same ends. As chords, the two would enclose nothing."""
        starts, ends = self.origins.reshape(-1, 2).T
        chords = starts.astype(np.int64) * len(self.points) + ends
        _, numbers, counts = np.unique(chords, return_inverse=True, return_counts=True)
        is_shared: Bools = counts[numbers] > 1
        return is_shared

    def _lines(self, wanted: Bools) -> Polylines:
        """The vertices, rounded so as to keep these edges apart, with no others flattened."""
        scene = self._scene
        edges = scene.selection.edges.copy()
        edges[: len(wanted)] &= wanted
        selection = scene.selection._replace(edges=edges)
        return Polylines(self._drawn, selection, scene.window, scene.tolerance)

    def _add_circles(self, edges: Ints) -> None:
        """Describes those of these foreign edges that lie on circles."""
        for edge in edges.tolist():
            arc = self._drawn.catalogue.arc(self._drawn.arc[edge])
            if circle := arc.piece.circle_span:
                x, y = map(to_double, circle.centre)
                radius = square_root(to_fmpq(circle.radius_squared))
                self._conics[edge] = x, y, radius, 0, 1, 1 if arc.upper else -1

    @cached_property
    def easings(self) -> Floats:
        """The angle by which to turn each end of a circular edge towards its chord; else 0.

        Rounding would make an arc cross a line or an arc that leaves a vertex in the same
        direction. Turning each by a multiple of its curvature parts them in their true order.
        """
        easings = np.zeros(len(self._conics))
        if self.is_circular.any():
            eased = self.is_circular & self._is_in_cusp()
            slack = _EASING_ULPS * self.spacing
            with quietly():
                wanted = slack / self._conics[eased, 2]
            easings[eased] = np.minimum(wanted, np.abs(self._sweeps[eased]) / 8)
        return easings

    def _is_in_cusp(self) -> Bools:
        """Whether a neighbouring line or arc sets off from either end in the same direction."""
        drawn = self._drawn
        count = len(self._conics)
        bends = np.where(self.is_straight & self._is_shown, 0, np.nan)
        bends[self.is_circular] = self._sweeps[self.is_circular] / 2
        headings = np.full(len(drawn.origin), np.nan)
        following = np.arange(1, len(drawn.fans) + 1)
        has_edges = drawn.degree > 0
        following[drawn.fan_offsets[1:][has_edges] - 1] = drawn.fan_offsets[:-1][has_edges]
        halves, neighbours = drawn.fans, drawn.fans[following]
        with quietly():
            across, up = (self._ends[:, 1] - self._ends[:, 0]).T
            headings[0 : 2 * count : 2] = np.arctan2(up, across) - bends
            headings[1 : 2 * count : 2] = np.arctan2(-up, -across) + bends
            turns = (headings[neighbours] - headings[halves] + math.pi) % math.tau - math.pi
        is_cusp = (np.abs(turns) < _SAME_HEADING) & (halves != neighbours)
        in_cusp = np.zeros(count, bool)
        in_cusp[halves[is_cusp] // 2] = in_cusp[neighbours[is_cusp] // 2] = True
        return in_cusp

    @cached_property
    def bulges(self) -> Floats:
        """Of the circular edges, eased; else 0. Exactly 1 for a half turn that is not eased."""
        sweeps = np.where(self.is_circular, self._sweeps, 0)
        halves = sweeps / 2 - np.copysign(self.easings, sweeps)
        bulges: Floats = np.sin(halves) / (1 + np.cos(halves).round(15))
        return bulges

    def ends(self, edge: int) -> tuple[XY, XY]:
        (x, y), (x_end, y_end) = self._ends[edge].tolist()
        return (x, y), (x_end, y_end)

    def flattened(self, edge: int) -> list[XY]:
        return [(x, y) for x, y in self._scene.path(edge).tolist()]

    def elliptic(self, edge: int) -> Elliptic | None:
        """Of a circular edge too. None also if rounding its ends would spoil its shape."""
        x, y, radius, shear, squash, _ = self._conics[edge].tolist()
        sweep = float(self._sweeps[edge])
        if self.is_circular[edge]:
            return Elliptic(Axes((x, y), (radius, 0.0), 1.0), *self.ends(edge), sweep)
        if not math.isnan(radius):
            axes = self._axes_of(x, y, radius, shear, squash)
        elif (net := self._net(edge)) is None:
            axes, sweep = self._exact_ellipse(edge)
        elif (cosine := net.cosine) is None:
            return None
        elif abs(cosine - 1) < _NEARLY_PARABOLIC:
            axes, sweep = self._exact_ellipse(edge)
        else:
            axes, sweep = ellipse_of_net(net.points, cosine) if cosine < 1 else (None, 0)
        arc = axes and Elliptic(axes, *self.ends(edge), sweep)
        return arc if arc and self._is_sharp(arc) else None

    def _is_sharp(self, arc: Elliptic) -> bool:
        """Rounding its ends across the major axis slides an arc along that, far if it is thin."""
        across, up = arc.axes.major
        step = self.spacing
        if not (across and up):  # then only one coordinate is rounded across it
            side = 1 if across else 0
            step = max(math.ulp(arc.start[side]), math.ulp(arc.end[side]), self._least_step)
        blur = _BLUR_STEPS * step * abs(arc.sweep) / arc.axes.ratio
        if not blur <= self._scene.tolerance:
            return False
        least_size = blur / _MOST_BLUR
        return least_size <= self.size or least_size <= math.dist(arc.start, arc.middle) < math.inf

    def _exact_ellipse(self, edge: int) -> tuple[Axes | None, float]:
        """Also the sweep."""
        arc, first, last = self._drawn.exact_edge(edge)
        if (span := arc.piece.parametric_span) and span.is_polynomial:
            return None, 0
        conic = Conic.of(arc.piece.equation)
        if conic is None or conic.determinant <= 0:
            return None, 0
        x = between(first.x, last.x)
        half = compare(arc.height(Algebraic.of(x)), Algebraic.of(conic.midline(x)))
        ellipse = conic.ellipse()
        (sweep,) = sweeps_of(np.array([(*ellipse, half)]), self._ends[[edge]]).tolist()
        return Axes.sheared(*ellipse), sweep

    @cached_property
    def _nets(self) -> tuple[Floats, list[int]]:
        rows, offsets = edge_nets(self._drawn.kernel)
        return rows, offsets.tolist()

    def _net(self, edge: int) -> Net | None:
        """The kernel's, if it has one with positive weights."""
        rows, offsets = self._nets
        xs, ys, weights = rows[offsets[edge] : offsets[edge + 1]].T.tolist()
        if not weights or min(weights) <= 0:
            return None
        points = list(zip(xs, ys))
        points[0], points[-1] = self.ends(edge)
        return Net(points, None if weights.count(1) == len(weights) else weights)

    def nets(self, edge: int, most: int) -> list[Net] | None:
        """Bézier curves of degree up to `most`, from its start to its end."""
        net = self._net(edge)
        if net and (net.weights is None or are_even(net.weights)):
            return [net] if len(net.points) <= most + 1 else None
        arc, first, last = self._drawn.exact_edge(edge)
        span = arc.piece.parametric_span
        times = arc.parameters_at(first, last)
        if span is None or times is None:
            nets = self._conic_nets(arc, first, last)
        elif span.degree > most or any(t.infinite for t in times):
            return None
        else:
            low, high = (to_fraction(t.rounded(PARAMETER_BITS)) for t in times)
            nets = trimmed(span, low, high)
        if nets:
            nets[0].points[0], nets[-1].points[-1] = self.ends(edge)
        return nets

    def _conic_nets(
        self, arc: MonotoneArc, first: AlgebraicPoint, last: AlgebraicPoint
    ) -> list[Net] | None:
        conic = Conic.of(arc.piece.equation)
        if conic is None:
            return None
        # The tangents of a short arc are so nearly parallel that doubles could not cross them.
        bits = _GUARD_BITS - math.frexp(self.spacing)[1]
        stops = [first, last]
        if conic.determinant > 0:
            x = Algebraic.of((first.x.rounded(bits) + last.x.rounded(bits)) / 2)
            if compare(first.x, x) >= 0 or compare(x, last.x) >= 0:
                return None
            stops.insert(1, AlgebraicPoint(x, arc.height(x)))
        nets = [
            conic.net(*((p.x.rounded(bits), p.y.rounded(bits)) for p in (a, midway(arc, a, b), b)))
            for a, b in pairwise(stops)
        ]
        return [net for net in nets if net] if all(nets) else None
