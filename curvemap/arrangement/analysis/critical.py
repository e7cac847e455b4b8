"""Reads one curve's critical points, asymptotes and vertical lines off its own noding.

Arcs end at every singular point and vertical tangent, so each of those is a vertex. For an
equation every finite vertex is critical. A drawn curve has others too, such as smooth joints.
"""

from typing import Literal, NamedTuple

import numpy as np
from flint import fmpq

from ...algebra.bivariate import Bivariate
from ...algebra.multiplicity import multiplicity_in
from ...algebra.reals import Algebraic, Real, bits_for, clearance, compare, real_roots
from ...arrays import Groups
from ...caching import cached_property
from ...curves.base import Curve
from ...curves.protocol import equation_of, expression_of
from ...topology.implicit.boxes import Box, asymptote_box, critical_box
from ...topology.implicit.singularities import SMOOTH, Invariants
from ...topology.points import AlgebraicPoint
from ...topology.protocol import MonotoneArc, Piece
from ..dcel.dcel import Dcel
from ..noding.catalogue import Catalogue
from ..noding.noding import Noding
from .supports import SupportSingularities, supports_of

PointKind = Literal["singular", "extreme", "end", "regular"]


class Escapes(NamedTuple):
    """The branches that go to infinity along one vertical line."""

    vertex: int  # one at an end of it
    left_down: int
    left_up: int
    right_down: int
    right_up: int


class Analysis:
    """For an implicit curve. A vertex is critical if it is a factor's own, or on two factors.

    A `catalogue` of that one curve brings pieces that another method has cut into arcs.
    """

    def __init__(self, curve: Curve, catalogue: Catalogue | None = None) -> None:
        self.noding = noding = Noding(catalogue or Catalogue([curve]))
        self._sloped = noding.catalogue.sloped[noding.arc]
        self.left, self.right = (
            np.bincount(ends[self._sloped], minlength=noding.vertex_count).tolist()
            for ends in (noding.end, noding.start)
        )
        self._supports = SupportSingularities(expression_of(curve))

    @staticmethod
    def of(curve: Curve, catalogue: Catalogue | None = None) -> "Analysis":
        return (_DrawnAnalysis if equation_of(curve) is None else Analysis)(curve, catalogue)

    @cached_property
    def dcel(self) -> Dcel:
        return Dcel(self.noding)

    def kind(self, vertex: int) -> PointKind:
        points = self._own_points(vertex)
        return "singular" if len(points) > 1 or next(iter(points.values())).singular else "extreme"

    def multiplicity(self, vertex: int) -> int:
        """Of the vertex's y as a root of the square-free equation, without its vertical lines."""
        points = self._own_points(vertex).items()
        return sum(point.multiplicity for piece, point in points if piece.equation.degree_y)

    def invariants(self, vertex: int) -> Invariants | None:
        """None where the curve is only part of an algebraic one close to the vertex."""
        if self.kind(vertex) != "singular":
            return SMOOTH
        noding = self.noding
        half_branches = int((noding.start == vertex).sum() + (noding.end == vertex).sum())
        supports = self._supports_at(vertex)
        return self._supports.invariants(supports, noding.point(vertex), half_branches, True)

    def _supports_at(self, vertex: int) -> list[Bivariate]:
        return supports_of(self.noding.catalogue.arc(a).piece for a in self.noding.arcs_at[vertex])

    def far_supports(self) -> list[Bivariate]:
        """The irreducible curves along which it goes to the far left or right."""
        return supports_of(arc.piece for way in (-1, 1) for arc in self._far_arcs(way))

    def far_heights(self, support: Bivariate, x: fmpq) -> list[Real]:
        """Its points on one of those, at an x past every vertex."""
        return [root.value for root in real_roots(support.at_x(x), factor=False)]

    def _far_arcs(self, way: int) -> list[MonotoneArc]:
        noding = self.noding
        is_far = noding.start == 0 if way < 0 else noding.end == noding.vertex_count - 1
        return [noding.catalogue.arc(arc) for arc in noding.arc[is_far].tolist()]

    def _own_points(self, vertex: int) -> dict[Piece, AlgebraicPoint]:
        """The pieces through a vertex, each with what it knows of the point."""
        noding = self.noding
        by_piece = {}
        for number in noding.arcs_at[vertex]:
            arc = noding.catalogue.arc(number)
            if vertex == noding.arc_start[number]:
                by_piece[arc.piece] = arc.start
            elif vertex == noding.arc_end[number]:
                by_piece[arc.piece] = arc.end
            else:
                by_piece[arc.piece] = AlgebraicPoint(noding.point(vertex).x, noding.point(vertex).y)
        return by_piece

    @cached_property
    def _sloped_pieces(self) -> list[Piece]:
        return [piece for piece in self.noding.catalogue.pieces if piece.equation.degree_y]

    def _surroundings(self, vertex: int) -> tuple[list[Piece], int]:
        """The pieces that can enter a small box, and the point's multiplicity on their supports."""
        return self._sloped_pieces, self.multiplicity(vertex)

    def box(self, vertex: int, width: fmpq | None = None) -> Box:
        """A critical box, no larger than `width`, that is clear of its neighbours' boxes."""
        noding = self.noding
        least = 0 if width is None else bits_for(width)
        point = noding.point(vertex)
        column = noding.column
        stacked = [
            noding.point(v).y for v in (vertex - 1, vertex + 1) if column[v] == column[vertex]
        ]
        pieces, multiplicity = self._surroundings(vertex)
        bits = max(least, self._column_bits(vertex)), max(least, clearance(point.y, stacked))
        return critical_box([piece.equation for piece in pieces], point, multiplicity, *bits)

    def _column_bits(self, vertex: int) -> int:
        """Bits from which on a box keeps clear of the columns on either side."""
        noding = self.noding
        sides = np.searchsorted(noding.column, noding.column[vertex] + np.array([-1, 1]))
        return clearance(noding.point(vertex).x, [noding.point(v).x for v in sides.tolist()])

    @cached_property
    def _escapes(self) -> dict[int, dict[int, int]]:
        """By column: its vertices at infinity, by direction."""
        noding = self.noding
        by_column: dict[int, dict[int, int]] = {}
        for vertex in np.flatnonzero(noding.escape).tolist():
            column, direction = int(noding.column[vertex]), int(noding.escape[vertex])
            by_column.setdefault(column, {})[direction] = vertex
        return by_column

    @cached_property
    def asymptotes(self) -> list[Escapes]:
        asymptotes = []
        for ends in self._escapes.values():
            sides = (self.left, self.right)
            counts = [side[ends[way]] if way in ends else 0 for side in sides for way in (-1, 1)]
            if any(counts):
                asymptotes.append(Escapes(min(ends.values()), *counts))
        return asymptotes

    def asymptote_box(self, escapes: Escapes, width: fmpq | None = None) -> Box:
        bits = max(self._column_bits(escapes.vertex), 0 if width is None else bits_for(width))
        down, up = escapes.left_down + escapes.right_down, escapes.left_up + escapes.right_up
        x = self.noding.point(escapes.vertex).x
        return asymptote_box(self._sloped_pieces, x, bits, down, up)

    @cached_property
    def vertical_lines(self) -> list[int]:
        """The vertex at the bottom of each."""
        rises = np.zeros(self.noding.vertex_count, bool)
        rises[self.noding.start[~self._sloped]] = True
        both = (ends for ends in self._escapes.values() if len(ends) == 2)
        return [ends[-1] for ends in both if rises[ends[-1] : ends[1]].all()]


class _DrawnAnalysis(Analysis):
    """A drawn curve is only part of its supports, so its own tangents say what a point is."""

    @cached_property
    def _edges_at(self) -> Groups:
        noding = self.noding
        edges = np.arange(len(self.noding.start))
        return Groups(noding.vertex_count, np.append(noding.end, noding.start), np.tile(edges, 2))

    def kind(self, vertex: int) -> PointKind:
        noding, edges = self.noding, self._edges_at[vertex]
        if len(edges) != 2:
            return "end" if len(edges) == 1 else "singular"
        if noding.edge_strand[edges[0]] == noding.edge_strand[edges[1]]:
            return "regular"
        arcs = [noding.catalogue.arc(noding.arc[edge]) for edge in edges]
        ways = [1 if noding.start[edge] == vertex else -1 for edge in edges]
        ends = [arc.start if way > 0 else arc.end for arc, way in zip(arcs, ways)]
        if ends[0].singular and self._supports.is_own_singularity(ends[0]):
            return "singular"
        a, b = (arc.slope(end) for arc, end in zip(arcs, ends))
        if a is None or b is None:
            return "singular"
        # Upright tangents join smoothly if one edge leaves upwards and the other downwards.
        if a.infinite and a.infinite * ways[0] == -b.infinite * ways[1]:
            return "extreme" if arcs[0].sloped or arcs[1].sloped else "regular"
        return "regular" if ways[0] != ways[1] and compare(a, b) == 0 else "singular"

    def multiplicity(self, vertex: int) -> int:
        return self._on_supports(vertex, self.noding.arcs_at[vertex])[1]

    def invariants(self, vertex: int) -> Invariants | None:
        point, supports = self.noding.point(vertex), self._supports_at(vertex)
        kind = self.kind(vertex)
        if kind == "end":
            return None
        if kind != "singular" and self._supports.are_smooth(supports, point):
            return SMOOTH
        return self._supports.invariants(supports, point, len(self._edges_at[vertex]), False)

    def far_heights(self, support: Bivariate, x: fmpq) -> list[Real]:
        arcs = self._far_arcs(1 if x > 0 else -1)
        return [a.height(Algebraic.of(x)) for a in arcs if a.piece.equation.key == support.key]

    def _surroundings(self, vertex: int) -> tuple[list[Piece], int]:
        noding, dcel = self.noding, self.dcel
        near = [
            v for v in range(vertex - 1, vertex + 2) if noding.column[v] == noding.column[vertex]
        ]
        beside = [e for e in (dcel.below[vertex], dcel.above[vertex]) if e < dcel.edge_count]
        arcs = [arc for v in near for arc in noding.arcs_at[v]] + dcel.arc[beside].tolist()
        return self._on_supports(vertex, arcs)

    def _on_supports(self, vertex: int, arcs: list[int]) -> tuple[list[Piece], int]:
        pieces = (self.noding.catalogue.arc(arc).piece for arc in arcs)
        supports = list({p.equation.key: p for p in pieces if p.equation.degree_y}.values())
        point = self.noding.point(vertex)
        return supports, sum(multiplicity_in(p.equation, point.x, point.y) for p in supports)
