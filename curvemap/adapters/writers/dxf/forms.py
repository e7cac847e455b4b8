"""The form of each run of a map in DXF: a stretch of polyline, or a part of an ELLIPSE or SPLINE.

A spline is one entity from node to node, and so is a whole ellipse.
"""

from collections.abc import Callable, Iterable, Iterator
from functools import cache
from itertools import groupby

import numpy as np

from ....arrangement.linework.conics import XY, Elliptic, Net
from ....arrangement.linework.links import Linked, Links
from ....arrays import Ints, offsets
from ....caching import cached_property
from ....curves.protocol import has_control_points
from ....curves.splines import Spline
from ....curves.turns import doubles
from ..fits import fitted
from ..plot import Plot
from .document import BULGE, CORNER, Entity, polyline, spline
from .ellipses import elliptical_entities
from .primitives import nurbs

MAX_DEGREE = 25


def corners_of(points: Iterable[XY]) -> str:
    return "".join(map(CORNER.__mod__, points))


class Forms:
    def __init__(self, plot: Plot) -> None:
        shapes = self._shapes = plot.shapes
        self._links = _RunLinks(plot)
        self._origins: list[int] = shapes.origins.tolist()
        self._vertices = list(map(CORNER.__mod__, zip(*shapes.points.T.tolist())))
        # By half-run: its corners but the last, and how many they are.
        self._stretches = [self._vertices[vertex] for vertex in self._origins]
        self._counts = [1] * len(self._origins)
        arcs = np.flatnonzero(shapes.bulges)
        for run, bulge in zip(arcs.tolist(), shapes.bulges[arcs].tolist()):
            self._stretches[2 * run] += BULGE % bulge
            self._stretches[2 * run + 1] += BULGE % -bulge
        # By half-run that is no stretch: the half-runs of its entity, and that.
        self._curved: dict[int, tuple[list[int], Entity]] = {}
        for runs, entity in self._curved_entities().items():
            own = [2 * run for run in runs], entity
            for run in runs:
                self._curved[2 * run] = self._curved[2 * run + 1] = own

    def _curved_entities(self) -> dict[tuple[int, ...], Entity]:
        """By the runs that each stands for."""
        shapes = self._shapes
        elliptical: dict[int, Elliptic] = {}
        nets: dict[int, list[Net]] = {}
        others = []
        for run in np.flatnonzero(~shapes.is_straight & ~shapes.is_circular).tolist():
            if not has_control_points(self._links[run].link) and (arc := shapes.elliptic(run)):
                elliptical[run] = arc
            elif own := shapes.nets(run, MAX_DEGREE):
                nets[run] = own
            else:
                others.append(run)
        entities = dict(self._splines(nets))
        further_corners: list[XY] = []
        for run, fit in fitted(shapes, others).items():
            if len(fit[0].points) > 2:
                entities[(run,)] = spline(fit)
                continue
            inner = [net.points[0] for net in fit[1:]]
            self._stretches[2 * run] += corners_of(inner)
            self._stretches[2 * run + 1] += corners_of(reversed(inner))
            self._counts[2 * run] = self._counts[2 * run + 1] = len(fit)
            further_corners += inner
        loops = self._whole_ellipses(elliptical)
        return entities | elliptical_entities(elliptical, loops, shapes, further_corners)

    def _whole_ellipses(self, arcs: dict[int, Elliptic]) -> list[list[int]]:
        """Each as its two halves."""
        ends = self._shapes.origins.reshape(-1, 2)
        halves = np.flatnonzero(self._shapes.is_cut[ends].all(axis=1)).tolist()
        pairs = ((run, self._links.following[2 * run] >> 1) for run in halves if run in arcs)
        return [
            [run, other]
            for run, other in pairs
            if run < other and other in arcs and self._links.following[2 * other] == 2 * run
        ]

    def _splines(self, nets: dict[int, list[Net]]) -> Iterator[tuple[tuple[int, ...], Entity]]:
        """Each takes in the straight spans of its spline too."""
        shapes, taken = self._shapes, set[int]()
        for run, own in nets.items():
            linked = self._links[run]
            if linked.stop - linked.first == 1:
                yield (run,), spline(own)
            elif run not in taken:
                runs = self._links.along(run, lambda k: k in nets or bool(shapes.is_straight[k]))
                taken.update(runs)
                parts = (nets.get(k) or [Net(list(shapes.ends(k)), None)] for k in runs)
                yield tuple(runs), self._as_given(linked, runs) or _one_spline(parts)

    def _as_given(self, linked: Linked, runs: list[int]) -> Entity | None:
        """With its own control points and knots, if these runs are all of a spline."""
        link = linked.link
        if not isinstance(link, Spline) or link.degree > MAX_DEGREE:
            return None
        if link.periodic:
            has_own_ends = self._links.following[2 * runs[-1]] == 2 * runs[0]
        else:
            ends = [*self._shapes.ends(runs[0])[0], *self._shapes.ends(runs[-1])[1]]
            has_own_ends = ends == doubles(link.points[0] + link.points[-1])
        return nurbs(link) if has_own_ends and self._links.are_whole(runs) else None

    def halves_with(self, run: int) -> list[int]:
        """The half-runs of the least entity that holds this run."""
        return self._curved[2 * run][0] if 2 * run in self._curved else [2 * run]

    def parts(self, halves: list[int]) -> list[list[int]]:
        """A ring, cut into the half-runs of each of its entities."""
        if self._curved.keys().isdisjoint(halves):
            return [halves]
        parts: dict[int, list[int]] = {}  # by the first half-run of each
        for is_curved, group in groupby(halves, self._curved.__contains__):
            for part in (self._curved[half][0] for half in group) if is_curved else [list(group)]:
                parts[part[0]] = part
        return list(parts.values())

    def entity(self, halves: list[int], closed: bool) -> Entity:
        if halves[0] in self._curved:
            return self._curved[halves[0]][1]
        corners = "".join(map(self._stretches.__getitem__, halves))
        count = sum(map(self._counts.__getitem__, halves))
        if closed:
            return polyline(corners, count, True)
        return polyline(corners + self._vertices[self._origins[halves[-1] ^ 1]], count + 1, False)


def _one_spline(parts: Iterable[list[Net]]) -> Entity:
    """Its spans get one degree, and weights if any has them."""
    nets = [net for part in parts for net in part]
    count = max(len(net.points) for net in nets)
    if any(net.weights for net in nets):
        nets = [Net(net.points, net.weights or [1.0] * len(net.points)) for net in nets]
    return spline([net.raised(count - 1) for net in nets])


class _RunLinks:
    """The link of an input curve that each run follows."""

    def __init__(self, plot: Plot) -> None:
        self._shapes, self._catalogue = plot.shapes, plot.sheet.scene.drawn.catalogue
        self._link_at = cache(Links(self._catalogue.curves).at)

    @cached_property
    def _spans(self) -> tuple[list[int], list[int]]:
        """By run, its curve, and the number of its span in that."""
        passes = self._shapes.passes
        rows = passes.leads[self._shapes.runs.firsts[::2] >> 1]
        curves = passes.curves[rows]
        return curves.tolist(), (passes.spans[rows] - self._catalogue.span_offsets[curves]).tolist()

    def __getitem__(self, run: int) -> Linked:
        curves, numbers = self._spans
        return self._link_at(curves[run], numbers[run])

    @cached_property
    def following(self) -> list[int]:
        """By half-run, the next one if no other meets them; else -1."""
        halves, others = self._shapes.runs.opened[[*self._shapes.joints]]
        halves, others = halves[halves >= 0], others[halves >= 0]
        following = np.full(len(self._shapes.origins), -1)
        following[halves ^ 1], following[others ^ 1] = others, halves
        listed: list[int] = following.tolist()
        return listed

    def along(self, run: int, may_join: Callable[[int], bool]) -> list[int]:
        """The runs that go on from this one along its link, as that was drawn."""
        (curves, numbers), (_, first, stop) = self._spans, self[run]

        def onward(start: int) -> Iterator[int]:
            half = self.following[start]
            while half >= 0 and half != start and half & 1 == start & 1:
                other = half >> 1
                if curves[other] != curves[run] or not first <= numbers[other] < stop:
                    break
                if not may_join(other):
                    break
                yield other
                half = self.following[half]

        after = [run, *onward(2 * run)]
        if self.following[2 * after[-1]] != 2 * run:
            return [*reversed(list(onward(2 * run + 1))), *after]
        seam = min(range(len(after)), key=lambda k: numbers[after[k]])
        return after[seam:] + after[:seam]

    @cached_property
    def _edges_before(self) -> Ints:
        """By span, how many edges the spans before it pass along."""
        counts = np.bincount(self._shapes.passes.spans, minlength=len(self._catalogue.span_piece))
        return offsets(counts)

    def are_whole(self, runs: list[int]) -> bool:
        """Whether these runs along one link have all of its edges."""
        _, first, stop = self[runs[0]]
        start = self._catalogue.span_offsets[self._spans[0][runs[0]]]
        total = self._edges_before[start + stop] - self._edges_before[start + first]
        limits = self._shapes.runs.limits
        return bool(total == sum(limits[run + 1] - limits[run] for run in runs))
