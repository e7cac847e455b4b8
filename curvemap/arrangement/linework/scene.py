"""A map cut to a window, with a polyline for each edge inside it.

Clipping is exact: the window's sides are arranged with the curves, as four more segments. The
kernel then guarantees polylines within the tolerance, in doubles that keep that map's topology.
"""

import math
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from ..._kernel import Polylines as KernelPolylines
from ...algebra.balls import to_double
from ...arrays import Bools, Floats, Ints, components
from ...caching import cached_property, from_kernel
from ...curves.straight import Segment
from ...errors import CurvemapError, ExportError
from ...parsing.numbers import Number, exact
from ..dcel.dcel import Dcel
from ..dcel.lineage import Lineage, lineage
from .window import Window

_DEFAULT_SHARE = 1e-4
_LEAST_SHARE = 1e-12  # of the diagonal: about a million points on each curve
_LEAST_STEPS = 256  # between neighbouring doubles


class Selection(NamedTuple):
    """The bounded edges to draw, with their vertices and others; and those on the window's rim."""

    edges: Bools
    vertices: Bools
    rim: Ints  # horizontal edges


class Polylines:
    """The first nodes are the map's vertices. Edge e passes `nodes[offsets[e]:offsets[e + 1]]`."""

    coordinates = from_kernel[Floats]()
    nodes = from_kernel[Ints]()
    offsets = from_kernel[Ints]()

    def __init__(self, dcel: Dcel, selection: Selection, window: Window, tolerance: float) -> None:
        scale = max(map(abs, window))
        oracle = dcel.noding.oracle()
        self.kernel = KernelPolylines(dcel.kernel, *selection, scale, tolerance, oracle)


@dataclass
class Scene:
    """`drawn` is the map itself if the window holds all of it, and else the map with a frame."""

    dcel: Dcel
    window: Window
    tolerance: float
    drawn: Dcel
    parents: Lineage  # of the drawn map's cells
    selection: Selection
    inside: Bools  # by drawn face

    @cached_property
    def polylines(self) -> Polylines:
        """Made on demand, since formats that hold true curves seldom need them."""
        return Polylines(self.drawn, self.selection, self.window, self.tolerance)

    def path(self, edge: int) -> Floats:
        """The points of a drawn edge."""
        lines = self.polylines
        return lines.coordinates[lines.nodes[lines.offsets[edge] : lines.offsets[edge + 1]]]


def draw(dcel: Dcel, window: Window, tolerance: Number | None, clips: bool) -> Scene:
    """`clips` is False only if the window holds the default one."""
    limit = checked_tolerance(window, tolerance, is_curved=not dcel.catalogue.straight.all())
    if clips or not dcel.bounded_edges.all():
        drawn = Dcel.of([*dcel.catalogue.curves, *_frame(window)], [dcel])
        parents = lineage(drawn, dcel)
        selection, inside = _inside_frame(drawn)
    else:
        counts = dcel.noding.vertex_count, dcel.edge_count, dcel.face_count
        drawn = dcel
        parents = Lineage(*map(np.arange, counts))
        real = np.arange(len(dcel.start)) < dcel.edge_count
        selection = Selection(real, dcel.noding.finite, np.zeros(0, np.int64))
        inside = np.ones(dcel.face_count, bool)
    return Scene(dcel, window, limit, drawn, parents, selection, inside)


def positive_tolerance(tolerance: Number | None) -> Fraction | None:
    """Whether doubles can honour it is known only once there is a window."""
    wanted = None if tolerance is None else exact(tolerance, "the tolerance")
    if wanted is not None and wanted <= 0:
        raise CurvemapError(f"the tolerance must be positive, not {tolerance}")
    return wanted


def checked_tolerance(window: Window, tolerance: Number | None, *, is_curved: bool = True) -> float:
    """The tolerance of an export, which doubles must be able to keep. None gives the default."""
    value = _DEFAULT_SHARE * window.diagonal
    if wanted := positive_tolerance(tolerance):
        value = min(to_double(wanted), window.diagonal)
    least = _least_for_doubles(window)
    if value < least:
        raise ExportError(
            f"doubles cannot honour a tolerance of {value:.3g} where coordinates reach "
            f"{max(map(abs, window)):.3g}: it must be at least {least:.3g}"
        )
    least = _LEAST_SHARE * window.diagonal
    if value < least and is_curved:
        raise ExportError(
            f"a tolerance of {value:.3g} would take too many points: in this window it must be "
            f"at least {least:.3g}"
        )
    return value


def stretched_tolerance(window: Window) -> float:
    """The default for a picture whose axes are scaled apart, so that its shorter side counts."""
    shorter = min(window.xmax - window.xmin, window.ymax - window.ymin)
    least = max(_LEAST_SHARE * window.diagonal, _least_for_doubles(window))
    return max(_DEFAULT_SHARE * shorter, 2 * least)


def _least_for_doubles(window: Window) -> float:
    return _LEAST_STEPS * math.ulp(max(*map(abs, window), 1e-290))


def _frame(window: Window) -> list[Segment]:
    """Bottom, right, top, left."""
    corners = window.corners
    return [Segment(a, b) for a, b in zip(corners, corners[1:] + corners[:1])]


def _inside_frame(dcel: Dcel) -> tuple[Selection, Bools]:
    """For a map whose last four curves are a frame."""
    curves, real = dcel.edge_curves, dcel.edge_count
    edges = curves.keys
    wall = curves.values - (len(dcel.catalogue.curves) - 4)
    sides = dcel.sides
    labels = components(dcel.face_count, *np.delete(sides, edges[wall >= 0], axis=0).T)
    faces: Bools = labels == labels[sides[edges[wall == 0][0], 0]]
    drawn = np.zeros(len(dcel.start), bool)
    drawn[:real] = faces[sides].any(axis=1)
    vertices = np.zeros(len(dcel.degree), bool)
    lone = np.flatnonzero(dcel.degree == 0)
    vertices[dcel.start[drawn]] = vertices[dcel.end[drawn]] = True
    vertices[lone] = faces[dcel.surrounding_face(lone)]
    return Selection(drawn, vertices, edges[(wall == 0) | (wall == 2)]), faces
