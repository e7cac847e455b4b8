"""Checks a finished map against its invariants, by other routes than those that built it."""

from itertools import pairwise

import numpy as np

from ..algebra.intervals import Bools, Ints
from ..algebra.reals import Algebraic, between, compare
from ..errors import InvariantError
from .arrays import components, cycles, inverse
from .planar import OUTSIDE, PlanarMap


def validate(planar: PlanarMap, *, geometry: bool) -> None:
    """Raises InvariantError, with the place, at the first invariant that fails."""
    _check_links(planar)
    _check_counts(planar)
    _check_faces(planar)
    if geometry:
        _check_vertices(planar)
        _check_order(planar)


def _fail(planar: PlanarMap, vertex: int, problem: str) -> InvariantError:
    point = planar.noding.point(vertex)
    return InvariantError(f"at ({float(point.x)}, {float(point.y)}): {problem}")


def _require(planar: PlanarMap, holds: Bools, vertices: Ints, problem: str) -> None:
    if not holds.all():
        raise _fail(planar, int(vertices[np.argmin(holds)]), problem)


def _check_links(planar: PlanarMap) -> None:
    origin, following, face = planar.origin, planar.following, planar.face
    halves = np.arange(len(origin))
    _require(planar, planar.start < planar.end, planar.start, "an edge does not run forwards")
    once = np.bincount(following, minlength=len(halves)) == 1
    _require(planar, once, origin, "a half-edge does not follow exactly one other")
    joined = origin[following] == origin[halves ^ 1]
    _require(planar, joined, origin[halves ^ 1], "the next half-edge starts somewhere else")
    same = face[following] == face
    _require(planar, same, origin[halves ^ 1], "the next half-edge borders another face")
    real = halves[: 2 * planar.edge_count]
    _require(planar, face[real] != OUTSIDE, origin, "an edge lacks a face")
    _require(planar, planar.edge_curves.counts > 0, planar.start, "an edge is on no curve")
    finite = planar.finite_vertices
    _require(planar, planar.vertex_curves.counts[finite] > 0, finite, "a vertex is on no curve")


def _check_counts(planar: PlanarMap) -> None:
    """Euler's formula, for each connected part and for the whole, with the frame at infinity."""
    count = planar.noding.vertex_count
    part = components(count, planar.start, planar.end)
    members, limits = cycles(planar.following)
    walks = planar.origin[members[limits[:-1]]]
    vertices, edges, boundaries = (
        np.bincount(labels, minlength=count) for labels in (part, part[planar.start], part[walks])
    )
    euler = (edges == 0) | (vertices - edges + boundaries == 2)
    _require(planar, euler, np.arange(count), "the edges of this component do not lie in a plane")
    expected = len(planar.start) - count + np.count_nonzero(vertices)
    if planar.face_count != expected:
        raise InvariantError(f"Euler's formula gives {expected} faces, not {planar.face_count}")


def _check_faces(planar: PlanarMap) -> None:
    """Each face has one outer boundary, and each hole is in the face that is just below it.

    A walk is a hole if it passes round the left of its first vertex.
    """
    members, limits = cycles(planar.following)
    first = np.minimum.reduceat(planar.origin[members], limits[:-1])
    faces = planar.face[members[limits[:-1]]]
    topmost = 2 * planar.leaving[planar.departures[first + 1] - 1]
    walk = np.repeat(np.arange(len(first)), np.diff(limits))[inverse(members)]
    nothing_arrives = np.diff(planar.arrivals)[first] == 0
    hole = nothing_arrives & (walk[topmost] == np.arange(len(first)))
    inner = hole & (first > 0)
    placed = faces[inner] == planar.face[2 * planar.below[first[inner]]]
    _require(planar, placed, first[inner], "this hole is not in the face that surrounds it")
    single = np.bincount(faces[~hole] - OUTSIDE)[faces[~hole] - OUTSIDE] == 1
    _require(planar, single, first[~hole], "this face has a second outer boundary")


def _check_vertices(planar: PlanarMap) -> None:
    """Vertices are in order, and each is on the arcs that claim it, as far as 100 bits show."""
    noding = planar.noding
    for vertex in range(1, noding.vertex_count):
        before, point = noding.point(vertex - 1), noding.point(vertex)
        across = compare(before.x, point.x)
        if (across or compare(before.y, point.y)) >= 0:
            raise _fail(planar, vertex, "this vertex is not after the one before it")
        if (across == 0) != (noding.column[vertex - 1] == noding.column[vertex]):
            raise _fail(planar, vertex, "this vertex is in the wrong column")
        for number in set(noding.arcs_at[vertex]):
            arc = planar.catalogue.arc(number)
            if arc.sloped and noding.arc_start[number] < vertex < noding.arc_end[number]:
                (low, high), (least, most) = arc.height(point.x).bounds(100), point.y.bounds(100)
                if high < least or most < low:
                    raise _fail(planar, vertex, "this vertex is not on one of its arcs")


def _check_order(planar: PlanarMap) -> None:
    """Just after each vertex, the edges round it are in the order that the map says."""
    noding, sloped = planar.noding, planar.catalogue.sloped
    for vertex in range(noding.vertex_count - 1):
        leaving = planar.leaving[planar.departures[vertex] : planar.departures[vertex + 1]]
        edges = [
            edge
            for edge in (planar.below[vertex], *leaving, planar.above[vertex])
            if 0 <= edge < planar.edge_count
            and sloped[planar.arc[edge]]
            and noding.column[planar.end[edge]] > noding.column[vertex]
        ]
        if len(edges) < 2:
            continue
        following = np.searchsorted(noding.column, noding.column[vertex], side="right")
        x = Algebraic.of(between(noding.point(vertex).x, noding.point(int(following)).x))
        heights = [planar.catalogue.arc(planar.arc[edge]).height(x) for edge in edges]
        if any(compare(low, high) >= 0 for low, high in pairwise(heights)):
            raise _fail(planar, vertex, "the edges just to the right are not in their order")
