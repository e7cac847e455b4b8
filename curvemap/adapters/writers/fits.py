"""Cubics for the runs that a format cannot hold, which keep clear of everything beside them.

The fits are arranged with their neighbours. One that meets another anywhere but at its ends, or
passes within its tolerance of an island, is fitted again more closely. If the closest fails too,
the run is written as its polyline, provided that this keeps clear.
"""

import math
from itertools import chain, pairwise

import numpy as np
import shapely

from ...arrangement.dcel.dcel import Dcel
from ...arrangement.linework.conics import Net
from ...arrangement.linework.fitting.cubics import cubics_along, cubics_of_nets, net_of
from ...arrangement.linework.fitting.search import flattened
from ...arrangement.linework.plotting.joints import fan_pairs
from ...arrangement.linework.plotting.passes import Passes
from ...arrangement.linework.plotting.shapes import Shapes
from ...arrays import Floats, components, distinct, ints
from ...caching import cached_property
from ...curves.splines import Bezier
from ...errors import ExportError
from ...jobs import checkpoint

# Shares of the tolerance for each try: that of the fit, and how far a handle in a cusp is moved
# aside. A sixteenth is left for the ends, which rounding may have moved apart.
_TRIES = ((7 / 8, 0.0), (1 / 8, 1 / 2), (1 / 128, 1 / 32), (1 / 2048, 1 / 512))
_LEAST_EASING_ULPS = 2**14  # more than a circular neighbour is eased by
_SAME_HEADING = 1e-6
_MAX_DEGREE = 25


def fitted(shapes: Shapes, runs: list[int]) -> dict[int, list[Net]]:
    """By run: cubics within the scene's tolerance, or else lines."""
    if not runs:
        return {}
    fits, tolerance = _Fits(shapes, runs), shapes.scene.tolerance
    least_easing = min(_LEAST_EASING_ULPS * shapes.spacing, tolerance / 16)
    fewest: dict[int, list[Net]] = {}
    pending = runs
    for share, easing in _TRIES:
        pending = [run for run in pending if fits.refit(run, share * tolerance)]
        fits.ease(pending, max(easing * tolerance, least_easing))
        fewest = {run: fits.nets[run] for run in pending} | fewest
        pending = [run for run in fits.clashing(pending) if run in fits.tolerances]
    flat: list[int] = []
    while pending:
        for run in pending:
            fits.flatten(run)
        flat += pending
        pending = [run for run in fits.clashing(pending) if run in fits.tolerances]
    # A true curve that touches a run from the inside crosses its chords too.
    in_vain = set(fits.clashing(flat)).intersection(flat)
    return {run: fewest[run] if run in in_vain else fits.nets[run] for run in runs}


class _Fits:
    """`nets` is by run, and holds every written one."""

    def __init__(self, shapes: Shapes, runs: list[int]) -> None:
        self._shapes = shapes
        self.tolerances = dict.fromkeys(runs, math.inf)  # of the runs that are cubics
        self.nets = [self._true_nets(run) for run in range(shapes.runs.count)]
        self._true = {run: self.nets[run] for run in runs}
        # Shapely squares its coordinates.
        self._unit = math.ldexp(1, math.frexp(shapes.scene.window.diagonal)[1])

    def _true_nets(self, run: int) -> list[Net]:
        shapes = self._shapes
        checkpoint()
        if shapes.is_straight[run]:
            return [Net(list(shapes.ends(run)), None)]
        arc = shapes.elliptic(run)
        return arc.quadratics() if arc else shapes.nets(run, _MAX_DEGREE) or []

    def refit(self, run: int, tolerance: float) -> bool:
        """False if doubles cannot honour the tolerance, and the run is flattened instead."""
        shapes = self._shapes
        try:
            if self._true[run]:
                cubics = cubics_of_nets(self._true[run], tolerance)
            else:
                cubics = cubics_along(shapes.scene.drawn, shapes.runs[run], tolerance)
        except ExportError:
            self.flatten(run)
            return False
        nets = self.nets[run] = list(map(net_of, cubics))
        nets[0].points[0], nets[-1].points[-1] = shapes.ends(run)
        self.tolerances[run] = tolerance
        return True

    def flatten(self, run: int) -> None:
        self.nets[run] = [Net(list(ends), None) for ends in pairwise(self._shapes.flattened(run))]
        del self.tolerances[run]

    def ease(self, runs: list[int], distance: float) -> None:
        """Turns each of their ends away from a run that leaves in the same direction."""
        for half in (half for run in runs for half in (2 * run, 2 * run + 1)):
            if side := self._sides.get(half):
                points = self.nets[half >> 1][-(half & 1)].points
                end, inner = (-1, -2) if half & 1 else (0, 1)
                handle = complex(*points[inner]) - complex(*points[end])
                step = 1j * side * handle * distance / max(abs(handle), 8 * distance)
                points[inner] = points[inner][0] + step.real, points[inner][1] + step.imag

    @cached_property
    def _sides(self) -> dict[int, int]:
        """By half-run in a cusp: 1 if its neighbour is clockwise of it, -1 if not, 0 for both."""
        shapes, drawn = self._shapes, self._shapes.scene.drawn
        sides: dict[int, int] = {}
        halves, neighbours, wraps = fan_pairs(drawn, shapes.is_written)
        owns, others = shapes.runs.opened[[halves, neighbours]]
        is_fit = np.isin(np.array([owns, others]) >> 1, list(self._true)).any(axis=0)
        for k in np.flatnonzero(is_fit & (owns != others)).tolist():
            own, other = int(owns[k]), int(others[k])
            heading = self._heading(own)
            if abs(heading - self._heading(other)) > _SAME_HEADING:
                continue
            # A fan starts just after straight down, so only a cusp that points there can wrap.
            is_right, is_other_right = (
                half % 2 == 0 and drawn.catalogue.sloped[drawn.arc[half >> 1]]
                for half in (halves[k], neighbours[k])
            )
            is_astride = heading.imag < 0 and is_right != is_other_right
            if wraps[k] == is_astride:
                sides[own] = sides.get(own, 0) - 1
                sides[other] = sides.get(other, 0) + 1
        return sides

    def _heading(self, half: int) -> complex:
        nets = self.nets[half >> 1]
        return -nets[-1].headings[1] if half & 1 else nets[0].headings[0]

    def clashing(self, changed: list[int]) -> list[int]:
        """The runs that are among these or near them, and that do not keep clear."""
        if not changed:
            return []
        owners = ints(run for run, own in enumerate(self.nets) for _ in own)
        nets = list(chain.from_iterable(self.nets))
        starts = ints(len(net.points) for net in nets).cumsum()
        points = np.array([point for net in nets for point in net.points]) / self._unit
        starts = np.append(0, starts[:-1])
        lows, highs = np.minimum.reduceat(points, starts), np.maximum.reduceat(points, starts)
        boxes = shapely.box(*lows.T, *highs.T)
        near = distinct(shapely.STRtree(boxes).query(boxes[np.isin(owners, changed)])[1]).tolist()
        curves = [Bezier(nets[k].points, weights=nets[k].weights) for k in near]
        crossed = {int(owners[near[k]]) for k in _crossed(curves)}
        crossed.update(run for run in changed if run in self.tolerances and self._is_by_island(run))
        return sorted(crossed)

    @cached_property
    def _islands(self) -> tuple["shapely.STRtree", list[int], list[int]]:
        """A vertex of each connected part of what is written; their numbers; and each run's."""
        shapes, drawn = self._shapes, self._shapes.scene.drawn
        starts, ends = shapes.origins.reshape(-1, 2).T
        labels = components(len(shapes.points), starts, ends)[starts]
        lone = np.flatnonzero(shapes.scene.selection.vertices & (drawn.degree == 0))
        vertices = np.append(distinct(labels), lone)
        tree = shapely.STRtree(shapely.points(shapes.points[vertices] / self._unit))
        return tree, vertices.tolist(), labels.tolist()

    def _is_by_island(self, run: int) -> bool:
        """An island between a curve and its cubics would change sides without any crossing."""
        tree, vertices, labels = self._islands
        reach = self.tolerances[run] / self._unit
        for net in self.nets[run]:
            controls: Floats = np.array(net.points) / self._unit
            box = shapely.box(*controls.min(axis=0) - reach, *controls.max(axis=0) + reach)
            near = [k for k in tree.query(box).tolist() if vertices[k] != labels[run]]
            if near:
                inner = flattened(controls.view(complex).ravel(), np.ones(len(controls)), reach / 4)
                if inner is None:
                    return True
                line = shapely.linestrings(
                    [controls[0], *np.column_stack([inner.real, inner.imag])]
                )
                if shapely.dwithin(tree.geometries[near], line, 1.25 * reach).any():
                    return True
        return False


def _crossed(curves: list[Bezier]) -> list[int]:
    """Those that have a point in common with any, or with themselves, other than their ends."""
    dcel = Dcel.of(curves)
    passes = Passes(dcel, np.zeros(dcel.edge_count, bool))
    is_inner = ~passes.closes & (dcel.degree[dcel.origin[passes.halves ^ 1]] > 2)
    is_shared = passes.by_edge.counts[passes.edges] > 1
    crossed: list[int] = distinct(passes.curves[is_inner | is_shared]).tolist()
    return crossed
