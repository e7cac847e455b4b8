"""How the input's spans run along a map's edges, as arrays."""

import numpy as np

from ....arrays import Bools, Groups, Ints, run_starts
from ...dcel.dcel import Dcel


class Passes:
    """A row for each span along each edge, in order of edge.

    `halves` has the half-edge that runs as the span was drawn. `opens` and `closes` say whether the
    span starts or ends with it; a whole circle or ellipse has no ends. Equations and offsets have
    neither ends nor direction, and are not `is_directed`. `leads` has for each edge the row of the
    earliest span along the arc that stands for it.
    """

    def __init__(self, dcel: Dcel, is_elliptic: Bools) -> None:
        """`is_elliptic` is by edge."""
        catalogue, noding = dcel.catalogue, dcel.noding
        arcs = dcel.edge_arcs.values
        spans = np.arange(len(catalogue.span_piece))
        by_piece = Groups(len(catalogue.piece_span), catalogue.span_piece, spans)
        rows, self.spans = by_piece.of(catalogue.piece_of[arcs])
        self.edges: Ints = dcel.edge_arcs.keys[rows]
        self.curves: Ints = catalogue.span_curve[self.spans]
        self.by_edge = Groups(dcel.edge_count, self.edges, np.arange(len(rows)))
        arcs, is_reversed = arcs[rows], catalogue.span_reversed[self.spans]
        self.pieces: Ints = catalogue.piece_of[arcs]
        forward = catalogue.kernel.forward
        self.halves: Ints = 2 * self.edges + (forward[arcs] == is_reversed)
        leading = np.flatnonzero(arcs == dcel.arc[self.edges])
        self.leads: Ints = leading[run_starts(self.edges[leading])]

        has_direction = np.ones(len(catalogue.piece_span), bool)
        for number, piece in catalogue.foreign.items():
            is_drawn = piece.parametric_span or piece.circle_span or len(piece.arcs) == 1
            has_direction[number] = bool(is_drawn)
        self.is_directed: Bools = has_direction[self.pieces]

        # Along its piece, the vertices at which each arc starts and stops.
        starts = np.where(forward, noding.arc_start, noding.arc_end)
        stops = noding.arc_start + noding.arc_end - starts
        first = catalogue.first_arc[self.pieces]
        last = first + np.bincount(catalogue.piece_of)[self.pieces] - 1
        has_ends = self.is_directed & ~(is_elliptic[self.edges] & (starts[first] == stops[last]))
        with_piece = self.halves ^ is_reversed
        at_first = has_ends & (arcs == first) & (dcel.origin[with_piece] == starts[arcs])
        at_last = has_ends & (arcs == last) & (dcel.origin[with_piece ^ 1] == stops[arcs])
        self.opens: Bools = np.where(is_reversed, at_last, at_first)
        self.closes: Bools = np.where(is_reversed, at_first, at_last)
