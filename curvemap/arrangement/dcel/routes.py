"""Half-edges in a row: along the input's spans, and from junction to junction."""

from typing import NamedTuple

import numpy as np

from ...arrays import Bools, Groups, Ints, cycles, offsets, ranges, ranges_either_way, run_starts
from .dcel import Dcel
from .lineage import parts_by_parent


class Routes(NamedTuple):
    """Half-edges in the order of travel. A route may break off, and go on elsewhere."""

    owners: Ints  # by half-edge, the number of its route
    halves: Ints

    def opens(self, dcel: Dcel) -> Bools:
        """By half-edge, whether its route starts with it, or goes on there after a break."""
        opens = run_starts(self.owners)
        opens[1:] |= dcel.origin[self.halves[1:]] != dcel.origin[self.halves[:-1] ^ 1]
        return opens

    def ends(self) -> tuple[Ints, Ints]:
        """The first and the last half-edge of each. Their owners must rise, and none lack one."""
        limits = offsets(np.bincount(self.owners))
        return self.halves[limits[:-1]], self.halves[limits[1:] - 1]

    def refined(self, parents: Ints, edge_count: int) -> "Routes":
        """On a finer map, which has by edge the coarser one's that it is a part of, or -1."""
        parts = parts_by_parent(parents, edge_count)
        coarse, backwards = np.divmod(self.halves, 2)
        rows, places = ranges_either_way(
            parts.offsets[coarse], parts.offsets[coarse + 1], backwards == 1
        )
        return Routes(self.owners[rows], 2 * parts.values[places] + backwards[rows])


def arcs_of_spans(dcel: Dcel, spans: Ints) -> tuple[Ints, Ints]:
    """Each of these spans, once for each of its arcs; and those, in the order of drawing."""
    catalogue = dcel.catalogue
    pieces = catalogue.span_piece[spans]
    firsts = catalogue.first_arc[pieces]
    counts = np.bincount(catalogue.piece_of, minlength=len(catalogue.first_arc))[pieces]
    rows, arcs = ranges_either_way(firsts, firsts + counts, catalogue.span_reversed[spans])
    return spans[rows], arcs


def along_spans(dcel: Dcel, spans: Ints) -> Routes:
    """A route for each span, as it was drawn. An equation's goes arc by arc."""
    spans, arcs = arcs_of_spans(dcel, spans)
    network = dcel.catalogue.kernel
    are_backwards = network.forward[arcs] == dcel.catalogue.span_reversed[spans]
    rows, edges = ranges_either_way(
        network.first_edge[arcs], network.stop_edge[arcs], are_backwards
    )
    return Routes(spans[rows], 2 * dcel.renumbering[edges] + are_backwards[rows])


def chains(dcel: Dcel, edges: Bools) -> Routes:
    """These edges, joined at each finite vertex that has just two of them.

    Chains are in the order of their first edges, and run the way that those do. A ring with no
    junction starts at its first vertex.
    """
    halves = np.flatnonzero(np.repeat(edges, 2))  # so twins have twin places here too
    leaving = Groups(dcel.noding.vertex_count, dcel.origin[halves], np.arange(len(halves)))
    joints = leaving.offsets[:-1][(leaving.counts == 2) & dcel.noding.finite]
    first, second = leaving.values[joints], leaving.values[joints + 1]
    # A walk turns back at a junction, so it goes along a chain both ways, and round a ring one way.
    twins = np.arange(len(halves)) ^ 1
    following = twins.copy()
    following[first ^ 1], following[second ^ 1] = second, first
    walked, limits = cycles(following)
    is_kept = walked[limits[:-1]] % 2 == 0
    starts, sizes = limits[:-1][is_kept], np.diff(limits)[is_kept]
    turns = np.append(np.flatnonzero(following[walked] == twins[walked]), len(walked))
    to_turn = turns[np.searchsorted(turns, starts)] + 1 - starts
    counts = np.where(to_turn <= sizes, sizes // 2, sizes)
    stops = np.where(to_turn <= sizes, to_turn, sizes)
    owners, steps = ranges(stops - counts, stops)
    return Routes(owners, halves[walked[starts[owners] + steps % sizes[owners]]])
