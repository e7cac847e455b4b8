"""A map inside a window, as flat arrays of doubles that any format can be written from."""

import math
from typing import NamedTuple

import numpy as np

from ...algebra.balls import to_double
from ...algebra.intervals import Bools, Floats, Ints
from ...curves.numbers import Number, exact
from ...curves.straight import Segment
from ...errors import CurvemapError, ExportError
from ..arrays import components, ranges, run_starts
from ..lineage import Lineage, lineage
from ..planar import PlanarMap
from ..window import Window
from .polylines import Polylines, Selection, polylines
from .rings import rings

_DEFAULT_SHARE = 1e-4
_LEAST_SHARE = 1e-12  # of the diagonal: about a million points on each curve
_LEAST_STEPS = 256  # between neighbouring doubles


class Parts(NamedTuple):
    """Runs of points, each belonging to an owner. Both numberings rise."""

    points: Floats
    part: Ints  # by point
    owner: Ints  # by part


class Linework(NamedTuple):
    window: Window
    tolerance: float
    vertices: Floats  # by finite vertex; NaN outside the window
    lines: Parts  # owned by edges
    rings: Parts  # owned by polygons, shell first, and not closed by a repeated point
    polygon_faces: Ints
    edge_count: int
    face_count: int


def render(planar: PlanarMap, window: Window, tolerance: Number | None, clips: bool) -> Linework:
    """`clips` is False only if the window holds the default one."""
    limit = _checked_tolerance(planar, window, tolerance)
    drawn, count = planar, planar.noding.vertex_count
    framed = clips or not planar.bounded_edges.all()
    if framed:
        drawn = PlanarMap.of([*planar.catalogue.curves, *_frame(window)], [planar])
        parents, (selection, faces) = lineage(drawn, planar), _inside_frame(drawn)
    else:
        parents = Lineage(*map(np.arange, (count, planar.edge_count, planar.face_count)))
        real = np.arange(len(planar.start)) < planar.edge_count
        selection = Selection(real, planar.noding.finite, np.zeros(0, np.int64))
        faces = np.ones(planar.face_count, bool)
    lines = polylines(drawn, selection, window, limit)
    vertices = np.full((count, 2), np.nan)
    shown = np.flatnonzero(selection.vertices & (parents.vertices >= 0))
    vertices[parents.vertices[shown]] = lines.coordinates[shown]
    nodes, ring, ring_faces = rings(drawn, _regions(drawn, faces, parents.faces), lines)
    points = lines.coordinates[nodes]
    if not framed:
        points, ring = np.vstack([_corners(window), points]), np.append([0] * 4, ring + 1)
        ring_faces = np.append(0, ring_faces)
    return Linework(
        window,
        limit,
        vertices[planar.finite_vertices],
        _lines(drawn, lines, selection.edges, parents.edges),
        *_by_parent(points, ring, ring_faces, parents.faces),
        planar.edge_count,
        planar.face_count,
    )


def _checked_tolerance(planar: PlanarMap, window: Window, tolerance: Number | None) -> float:
    value = _DEFAULT_SHARE * window.diagonal
    if tolerance is not None:
        wanted = exact(tolerance, "the tolerance")
        if wanted <= 0:
            raise CurvemapError(f"the tolerance must be positive, not {tolerance}")
        value = min(to_double(wanted), window.diagonal)
    scale = max(map(abs, window))
    least = _LEAST_STEPS * math.ulp(max(scale, 1e-290))
    if value < least:
        raise ExportError(
            f"doubles cannot honour a tolerance of {value:.3g} where coordinates reach "
            f"{scale:.3g}: it must be at least {least:.3g}"
        )
    least = _LEAST_SHARE * window.diagonal
    if value < least and not planar.catalogue.straight.all():
        raise ExportError(
            f"a tolerance of {value:.3g} would take too many points: in this window it must be "
            f"at least {least:.3g}"
        )
    return value


def _corners(window: Window) -> list[tuple[float, float]]:
    xmin, ymin, xmax, ymax = window
    return [(xmin, ymin), (xmax, ymin), (xmax, ymax), (xmin, ymax)]


def _frame(window: Window) -> list[Segment]:
    """Bottom, right, top, left."""
    corners = _corners(window)
    return [Segment(a, b) for a, b in zip(corners, corners[1:] + corners[:1])]


def _inside_frame(planar: PlanarMap) -> tuple[Selection, Bools]:
    """For a map whose last four curves are a frame."""
    curves, real = planar.edge_curves, planar.edge_count
    edges = np.repeat(np.arange(real), curves.counts)
    wall = curves.values - (len(planar.catalogue.curves) - 4)
    sides = planar.face[: 2 * real].reshape(-1, 2)
    labels = components(planar.face_count, *np.delete(sides, edges[wall >= 0], axis=0).T)
    faces: Bools = labels == labels[sides[edges[wall == 0][0], 0]]
    drawn = np.zeros(len(planar.start), bool)
    drawn[:real] = faces[sides].any(axis=1)
    vertices, lone = np.zeros(len(planar.degree), bool), np.flatnonzero(planar.degree == 0)
    vertices[planar.start[drawn]] = vertices[planar.end[drawn]] = True
    vertices[lone] = faces[planar.surrounding_face(lone)]
    return Selection(drawn, vertices, edges[(wall == 0) | (wall == 2)]), faces


def _regions(planar: PlanarMap, chosen: Bools, parents: Ints) -> Ints:
    """Names each chosen face by the first that it is joined to within one parent."""
    left, right = planar.face[: 2 * planar.edge_count].reshape(-1, 2).T
    joined = chosen[left] & chosen[right] & (parents[left] == parents[right])
    return np.where(chosen, components(planar.face_count, left[joined], right[joined]), -1)


def _lines(planar: PlanarMap, lines: Polylines, drawn: Bools, parents: Ints) -> Parts:
    """Parts of one edge that follow on from each other are joined."""
    edges = np.flatnonzero(drawn[: len(parents)] & (parents >= 0))
    edges = edges[np.argsort(parents[edges], kind="stable")]
    opens = run_starts(parents[edges])
    opens[1:] |= planar.start[edges[1:]] != planar.end[edges[:-1]]
    rows, stops = ranges(lines.offsets[edges] + ~opens, lines.offsets[edges + 1])
    points = lines.coordinates[lines.nodes[stops]]
    return Parts(points, (np.cumsum(opens) - 1)[rows], parents[edges[opens]])


def _by_parent(points: Floats, ring: Ints, faces: Ints, parents: Ints) -> tuple[Parts, Ints]:
    order = np.argsort(parents[faces], kind="stable")
    limits = np.searchsorted(ring, np.arange(len(faces) + 1))
    ring, places = ranges(limits[order], limits[order + 1])
    shells = run_starts(faces[order])
    return Parts(points[places], ring, np.cumsum(shells) - 1), parents[faces[order[shells]]]
