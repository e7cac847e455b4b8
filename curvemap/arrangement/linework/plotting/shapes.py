"""Runs of edges as the lines, arcs, ellipses and Béziers that drawing formats hold, in doubles.

These are rounded, so unlike the polylines they are not promised to keep the exact topology. The
thresholds here choose only how a run is spelled.
"""

import math
from functools import cache

import numpy as np

from ...._kernel import run_nets
from ....algebra.intervals import quietly
from ....algebra.reals import Algebraic, compare
from ....arrays import Bools, Floats, Ints, offsets
from ....caching import cached_property
from ....topology.points import AlgebraicPoint
from ....topology.tracing import midway
from ..conics import XY, Axes, Conic, Elliptic, Net, ellipse_of_net, sweeps_of
from ..ellipses import are_circles, edge_ellipses, exact_ellipse
from ..fitting.guides import Part, are_even, parts_of, trimmed_between
from ..scene import Polylines, Scene
from .joints import are_cuts, fan_pairs, joints
from .passes import Passes
from .runs import Runs

_GUARD_BITS = 100  # past the spacing of doubles
_NEGLIGIBLE = 1e-11  # of the size
_NEGLIGIBLE_ULPS = 8
# A reader that finds the angles of a gentler circular arc in doubles takes them for equal, and
# draws all of the circle or none of it. Its chord is off by under 1.3e-9 of its length.
_FLAT_SWEEP = 1e-8
# The ends of a wider arc are so close that they say little of the rest. CAD programs also take an
# ellipse with a gap of a degree for a whole one.
_WIDEST_SWEEP = 1.99 * math.pi
_SAME_HEADING = 1e-7
_EASING_ULPS = 1024
# A quadratic whose middle weight is nearer to 1 gives its conic with under 12 digits.
_NEARLY_PARABOLIC = 1e-4
# The kernel parts vertices in steps of one double, but of no less than this share of the window.
_LEAST_STEP = 2.0**-72
_BLUR_STEPS = 8
_MOST_BLUR = 0.05  # of the size, since the tolerance may be that of a far larger window


class Shapes:
    """The shapes of the drawn edges that are written.

    `kinds` is by edge, and -1 for one that is not written. With `joins`, the `runs` are the written
    edges, joined across the cuts between those of one kind. Otherwise each edge is a run.

    `points` is by vertex, `origins` by half-run, and the other arrays by run. A run also counts as
    straight if it is so short or so gentle that doubles could not describe its bend, or if it is
    not in the scene. A method gives None if the run is not of its shape.

    `size` is the diagonal of the written vertices, and `spacing` the step that they are rounded in.
    The window would not do for them: a region may be a speck in the map that it is a part of.

    The kernel describes the edges of its own pieces. Only the others take exact algebra.
    """

    def __init__(self, scene: Scene, kinds: Ints, *, joins: bool) -> None:
        self.scene, self._drawn = scene, scene.drawn
        drawn, count = scene.drawn, scene.drawn.edge_count
        self.is_written: Bools = kinds >= 0
        edge_ends = drawn.origin[: 2 * count].reshape(count, 2)
        places = drawn.coordinates[edge_ends[self.is_written].ravel()]
        xs, ys = places.T if len(places) else np.zeros((2, 1))
        self.size = math.hypot(np.ptp(xs), np.ptp(ys))
        self._least_step = _LEAST_STEP * max(map(abs, scene.window))
        self.spacing = max(math.ulp(max(np.abs(xs).max(), np.abs(ys).max())), self._least_step)
        self._axes_of = cache(Axes.sheared)  # since many edges lie on one ellipse

        is_line = drawn.catalogue.straight[drawn.arc[:count]] | ~scene.selection.edges[:count]
        ellipses = edge_ellipses(drawn, self.is_written & ~is_line)
        least = max(_NEGLIGIBLE * self.size, _NEGLIGIBLE_ULPS * self.spacing)
        with quietly():
            steps = drawn.coordinates[drawn.end[:count]] - drawn.coordinates[drawn.start[:count]]
            is_short = np.hypot(*steps.T) < least
        lines = self._lines(is_line | is_short)
        self.points = lines.coordinates[: drawn.noding.vertex_count]
        self._edge_ends = self.points[edge_ends]
        self._edge_sweeps = sweeps_of(ellipses, self._edge_ends)
        is_circle = are_circles(ellipses)
        self._is_in_cusp = self._cusps(ellipses, is_line, is_circle)

        self.is_cut = np.zeros(len(self.points), bool)  # even if it has to stay as a node
        self.runs = self._joined(kinds, ellipses) if joins else Runs.of_edges(drawn)
        self.origins = self.runs.origins
        edges = self.runs.firsts[::2] >> 1
        self._ellipses, self._sweeps = ellipses[edges], self.runs.sums(self._edge_sweeps)
        self._ends = self.points[self.origins].reshape(-1, 2, 2)
        is_line |= is_short & (np.diff(lines.offsets)[:count] == 2)
        self.is_straight = self.runs.all(is_line)
        is_flat = is_circle[edges] & ~(np.abs(self._sweeps) >= _FLAT_SWEEP)
        if is_flat.any():
            self.is_straight |= is_flat & ~self._shares_chord()
        self.is_circular: Bools = is_circle[edges] & ~is_flat & ~self.is_straight

    def _joined(self, kinds: Ints, ellipses: Floats) -> Runs:
        """An arc keeps its cuts at the extremes of x if it is too wide to be found from its ends.

        In a cusp that is past a half turn, since easing would move its far side too much.
        """
        drawn = self._drawn
        is_elliptic = ~np.isnan(ellipses[:, 0])
        self.passes = Passes(drawn, is_elliptic)
        halves, others = self.joints = joints(drawn, kinds)
        is_cut = are_cuts(drawn, self.passes, ellipses, halves, others)
        halves, others = halves[is_cut], others[is_cut]
        self.is_cut[drawn.origin[halves]] = True
        drawn_halves = self.passes.halves[self.passes.leads[self.is_written]]
        runs = Runs.joined(drawn, drawn_halves, halves, others)
        limits = np.where(runs.all(~self._is_in_cusp), _WIDEST_SWEEP, math.pi)
        is_wide = np.abs(runs.sums(self._edge_sweeps)) > limits
        is_wide |= (runs.origins[::2] == runs.origins[1::2]) & runs.all(is_elliptic)
        stays = is_wide[runs.of_edge[halves >> 1]] & (halves & 1 == others & 1)
        if stays.any():
            runs = Runs.joined(drawn, drawn_halves, halves[~stays], others[~stays])
        return runs

    def _shares_chord(self) -> Bools:
        """Whether another run has the same ends. As chords, the two would enclose nothing."""
        starts, ends = np.sort(self.origins.reshape(-1, 2)).T
        chords = starts.astype(np.int64) * len(self.points) + ends
        _, numbers, counts = np.unique(chords, return_inverse=True, return_counts=True)
        is_shared: Bools = counts[numbers] > 1
        return is_shared

    def _lines(self, wanted: Bools) -> Polylines:
        """The vertices, rounded so as to keep these edges apart, with no others flattened."""
        scene = self.scene
        edges = scene.selection.edges.copy()
        edges[: len(wanted)] &= wanted
        selection = scene.selection._replace(edges=edges)
        return Polylines(self._drawn, selection, scene.window, scene.tolerance)

    def _cusps(self, ellipses: Floats, is_line: Bools, is_circle: Bools) -> Bools:
        """By edge, whether it is circular, and a line or an arc leaves either end the same way."""
        in_cusp = np.zeros(len(is_line), bool)
        if not (is_circle & self.is_written).any():
            return in_cusp
        halves, neighbours, _ = fan_pairs(self._drawn, self.is_written)
        with quietly():
            ends = self._edge_ends @ (1, 1j)
            # A spoke gives the heading of an arc that is too short for its chord to.
            onward = 1j * (ends - (ellipses[:, :2] @ (1, 1j))[:, None]) * -ellipses[:, 5:]
            chords = np.where(is_line, ends[:, 1] - ends[:, 0], np.nan)[:, None]
            headings = np.angle(np.where(is_circle[:, None], onward, chords) * (1, -1)).ravel()
            turns = (headings[neighbours] - headings[halves] + math.pi) % math.tau - math.pi
        is_cusp = (np.abs(turns) < _SAME_HEADING) & (halves != neighbours)
        in_cusp[halves[is_cusp] >> 1] = in_cusp[neighbours[is_cusp] >> 1] = True
        return in_cusp & is_circle

    @cached_property
    def easings(self) -> Floats:
        """The angle by which to turn each end of a circular run towards its chord; else 0.

        Rounding would make an arc cross a line or an arc that leaves a vertex in the same
        direction. Turning each by a multiple of its curvature parts them in their true order.
        """
        easings = np.zeros(self.runs.count)
        eased = self.is_circular & ~self.runs.all(~self._is_in_cusp)
        with quietly():
            wanted = _EASING_ULPS * self.spacing / self._ellipses[eased, 2]
        easings[eased] = np.minimum(wanted, np.abs(self._sweeps[eased]) / 8)
        return easings

    @cached_property
    def bulges(self) -> Floats:
        """Of the circular runs, eased; else 0. Exactly 1 for a half turn that is not eased."""
        sweeps = np.where(self.is_circular, self._sweeps, 0)
        halves = sweeps / 2 - np.copysign(self.easings, sweeps)
        cosines = np.cos(halves).round(15)
        return np.where(cosines >= 0, np.sin(halves) / (1 + cosines), np.tan(halves / 2))

    def ends(self, run: int) -> tuple[XY, XY]:
        (x, y), (x_end, y_end) = self._ends[run].tolist()
        return (x, y), (x_end, y_end)

    def flattened(self, run: int) -> list[XY]:
        """The scene's polyline, which keeps clear of those of the other edges."""
        paths = (self.scene.path(half >> 1)[:: -1 if half & 1 else 1] for half in self.runs[run])
        inner = [(x, y) for path in paths for x, y in path[1:].tolist()][:-1]
        start, end = self.ends(run)
        return [start, *inner, end]

    def elliptic(self, run: int) -> Elliptic | None:
        """Of a circular run too. None also if rounding its ends would spoil its shape."""
        x, y, radius, shear, squash, _ = self._ellipses[run].tolist()
        sweep = float(self._sweeps[run])
        if self.is_circular[run]:
            return Elliptic(Axes((x, y), (radius, 0.0), 1.0), *self.ends(run), sweep)
        if not math.isnan(radius):
            axes = self._axes_of(x, y, radius, shear, squash)
        elif self._is_polynomial[run] or self._is_foreign(run):
            return None
        elif (net := self._net(run)) is None:
            axes, sweep = self._exact_axes(run)
        elif (cosine := net.cosine) is None:
            return None
        elif abs(cosine - 1) < _NEARLY_PARABOLIC:
            axes, sweep = self._exact_axes(run)
        else:
            axes, sweep = ellipse_of_net(net.points, cosine) if cosine < 1 else (None, 0)
        arc = axes and Elliptic(axes, *self.ends(run), sweep)
        return arc if arc and self._is_sharp(arc) else None

    def _is_foreign(self, run: int) -> bool:
        drawn = self._drawn
        foreign = drawn.catalogue.foreign
        edge = self.runs.firsts[2 * run] >> 1
        return bool(foreign) and drawn.catalogue.piece_of[drawn.arc[edge]] in foreign

    def _is_sharp(self, arc: Elliptic) -> bool:
        """Rounding its ends across the major axis slides an arc along that, far if it is thin."""
        across, up = arc.axes.major
        step = self.spacing
        if not (across and up):  # then only one coordinate is rounded across it
            side = 1 if across else 0
            step = max(math.ulp(arc.start[side]), math.ulp(arc.end[side]), self._least_step)
        reach = abs(arc.sweep)
        if reach > math.pi:  # its ends close in again
            reach /= math.sin(reach / 2)
        blur = _BLUR_STEPS * step * reach / arc.axes.ratio
        if not blur <= self.scene.tolerance:
            return False
        least_size = blur / _MOST_BLUR
        return least_size <= self.size or least_size <= math.dist(arc.start, arc.middle) < math.inf

    def _exact_axes(self, run: int) -> tuple[Axes | None, float]:
        """Also the sweep."""
        axes, sweep = None, 0.0
        for half in self.runs[run]:
            if (row := exact_ellipse(self._drawn, half >> 1)) is None:
                return None, 0
            (own,) = sweeps_of(np.array([row]), self._edge_ends[[half >> 1]]).tolist()
            sweep += -own if half & 1 else own
            axes = self._axes_of(*row[:5])
        return axes if abs(sweep) <= _WIDEST_SWEEP else None, sweep

    @cached_property
    def _nets(self) -> tuple[Floats, list[int]]:
        firsts, lasts = self.runs.firsts[::2].copy(), self.runs.firsts[1::2] ^ 1
        rows, limits = run_nets(self._drawn.kernel, firsts, lasts)
        return rows, limits.tolist()

    @cached_property
    def _is_polynomial(self) -> list[bool]:
        """By run, whether the kernel has a net for it with no weights."""
        rows, limits = self._nets
        weighted = np.diff(offsets((rows[:, 2] != 1).astype(np.int64))[limits])
        flags: list[bool] = ((weighted == 0) & (np.diff(limits) > 0)).tolist()
        return flags

    def _net(self, run: int) -> Net | None:
        """The kernel's, if it has one with positive weights."""
        rows, limits = self._nets
        xs, ys, weights = rows[limits[run] : limits[run + 1]].T.tolist()
        if not weights or min(weights) <= 0:
            return None
        points = list(zip(xs, ys))
        points[0], points[-1] = self.ends(run)
        return Net(points, None if weights.count(1) == len(weights) else weights)

    def nets(self, run: int, most: int) -> list[Net] | None:
        """Bézier curves of degree up to `most`, from its start to its end."""
        net = self._net(run)
        if net and (net.weights is None or are_even(net.weights)):
            return [net] if len(net.points) <= most + 1 else None
        parts = parts_of(self._drawn, self.runs[run])
        span = parts[0].arc.piece.parametric_span
        if span is None or (len(parts) > 1 and not math.isnan(self._ellipses[run, 0])):
            nets = self._conic_nets(parts)
        else:
            nets = trimmed_between(span, parts[0], parts[-1]) if span.degree <= most else None
        if nets:
            nets[0].points[0], nets[-1].points[-1] = self.ends(run)
        return nets

    def _conic_nets(self, parts: list[Part]) -> list[Net] | None:
        conic = Conic.of(parts[0].arc.piece.equation)
        if conic is None:
            return None
        # The tangents of a short arc are so nearly parallel that doubles could not cross them.
        bits = _GUARD_BITS - math.frexp(self.spacing)[1]
        inner = midway(parts[0].arc, parts[0].left, parts[0].right)
        triples = [(parts[0].first, inner, parts[-1].last)]
        if conic.determinant > 0:  # only an ellipse can turn by a half turn
            triples = []
            for part in parts:
                arc, left, right, _ = part
                x = Algebraic.of((left.x.rounded(bits) + right.x.rounded(bits)) / 2)
                if compare(left.x, x) >= 0 or compare(x, right.x) >= 0:
                    continue  # it is far narrower than doubles can show
                middle = AlgebraicPoint(x, arc.height(x))
                stops = [left, midway(arc, left, middle), middle, midway(arc, middle, right), right]
                stops = stops[::-1] if part.is_backward else stops
                triples += [(stops[0], stops[1], middle), (middle, stops[3], stops[4])]
        nets = [
            conic.net(*((p.x.rounded(bits), p.y.rounded(bits)) for p in own)) for own in triples
        ]
        return [net for net in nets if net] if nets and all(nets) else None
