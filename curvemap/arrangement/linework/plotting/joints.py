"""Which vertices a drawing of some edges need not show.

A vertex stays a node if more or fewer than two written edges meet at it, if a curve was drawn with
a node there, or if the edges are not one smooth curve. The others are cuts: at an extreme of x, by
a curve that is not written, or between two spans on one line or ellipse.
"""

import numpy as np

from ....algebra.intervals import quietly
from ....arrays import Bools, Floats, Ints, run_starts
from ....jobs import checkpoint
from ...dcel.dcel import Dcel
from ..fitting.guides import SMOOTH_TURN, heading
from .passes import Passes

_ALIKE = 1e-6  # relative; lines or ellipses that differ by more are not compared exactly


def fan_pairs(dcel: Dcel, is_written: Bools) -> tuple[Ints, Ints, Bools]:
    """The written half-edges, the next one anticlockwise of each, and whether that wraps round."""
    halves = dcel.fans[dcel.fans < 2 * dcel.edge_count]
    halves = halves[is_written[halves >> 1]]
    vertices = dcel.origin[halves]
    following = np.arange(1, len(halves) + 1)
    is_last = vertices != np.append(vertices[1:], -1)
    following[is_last] = vertices.searchsorted(vertices[is_last])
    return halves, halves[following], is_last


def joints(dcel: Dcel, kinds: Ints) -> tuple[Ints, Ints]:
    """The two half-edges that leave each vertex with just two written edges, both of one kind.

    `kinds` is by edge, and -1 for one that is not written.
    """
    halves, neighbours, is_last = fan_pairs(dcel, kinds >= 0)
    is_first = np.roll(is_last, 1)
    is_joint = is_first & ~is_last & np.roll(is_last, -1)
    is_joint &= kinds[halves >> 1] == kinds[neighbours >> 1]
    return halves[is_joint], neighbours[is_joint]


def are_cuts(dcel: Dcel, passes: Passes, ellipses: Floats, halves: Ints, others: Ints) -> Bools:
    """Of these joints. `ellipses` is by edge, with a row of NaN for one that is on none."""
    catalogue, vertices = dcel.catalogue, dcel.origin[halves]
    arcs, other_arcs = dcel.arc[halves >> 1], dcel.arc[others >> 1]
    is_open = ~_drawn_nodes(dcel, passes, halves, others)[vertices]
    is_cut: Bools = is_open & (arcs == other_arcs)
    is_open &= ~is_cut
    is_one_piece = catalogue.piece_of[arcs] == catalogue.piece_of[other_arcs]

    rows, other_rows = ellipses[halves >> 1, :5], ellipses[others >> 1, :5]
    is_elliptic = ~np.isnan(rows[:, 0])
    are_straight = catalogue.straight[arcs] & catalogue.straight[other_arcs]
    with quietly():
        ends = dcel.coordinates[dcel.origin[[halves, halves ^ 1, others ^ 1]]]
        (across, up), (other_across, other_up) = (ends[1] - ends[0]).T, (ends[2] - ends[0]).T
        turns = np.abs(np.arctan2(up, across) - np.arctan2(-other_up, -other_across))
        is_alike = np.where(
            are_straight,
            np.minimum(turns, 2 * np.pi - turns) < _ALIKE,
            (np.abs(rows - other_rows) <= _ALIKE * np.abs(rows[:, [2, 2, 2, 4, 4]])).all(axis=1),
        )
    # Along an axis, leaving out the vertex changes nothing that doubles could show.
    is_level = ((across == 0) & (other_across == 0)) | ((up == 0) & (other_up == 0))
    is_cut |= is_open & is_alike & np.where(are_straight, is_level, is_one_piece)
    for k in np.flatnonzero(is_open & is_alike & ~is_cut).tolist():
        checkpoint()
        first, second = (catalogue.piece(int(catalogue.piece_of[a[k]])) for a in (arcs, other_arcs))
        is_cut[k] = first.equation.key == second.equation.key

    # A Bézier's arcs are in order, so one that is left at its end goes on in the next.
    is_open &= is_one_piece & ~is_elliptic & ~are_straight
    is_leaving, is_other_leaving = (
        catalogue.kernel.forward[own] != (half & 1)
        for own, half in ((arcs, halves), (other_arcs, others))
    )
    is_next = (is_leaving != is_other_leaving) & (arcs - other_arcs == 2 * is_leaving - 1)
    for own, half in ((arcs, halves), (other_arcs, others)):
        is_next &= vertices == np.where(
            half & 1, dcel.noding.arc_end[own], dcel.noding.arc_start[own]
        )
    for k in np.flatnonzero(is_open).tolist() if catalogue.foreign else ():
        piece = catalogue.foreign.get(int(catalogue.piece_of[arcs[k]]))
        if piece and piece.parametric_span is None:
            is_next[k] = _is_smooth(dcel, int(halves[k]), int(others[k]))
    is_cut |= is_open & is_next
    return is_cut


def _drawn_nodes(dcel: Dcel, passes: Passes, halves: Ints, others: Ints) -> Bools:
    """By vertex, whether one of these joints is the user's own node.

    It is if one curve goes from span to span there, or if something ends there and nothing is cut.
    """
    count = dcel.noding.vertex_count
    rows = np.concatenate([np.flatnonzero(passes.opens), np.flatnonzero(passes.closes)])
    leaving = passes.halves[rows] ^ (np.arange(len(rows)) >= passes.opens.sum())
    vertices = dcel.origin[leaving]
    is_node = np.zeros(count, bool)
    is_node[vertices] = True
    is_node[dcel.noding.arc_start[dcel.noding.arc_start == dcel.noding.arc_end]] = True  # dots
    is_node &= dcel.degree == 2

    # In order of span, a curve's ends at one vertex go in pairs: each is a passage or a seam.
    partners = np.full(len(dcel.origin), -1)
    partners[halves], partners[others] = others, halves
    is_crossed = np.zeros(count, bool)
    is_crossed[dcel.origin[halves]] = True
    ends = np.flatnonzero((is_crossed & ~is_node)[vertices])
    ends = ends[np.lexsort((passes.spans[rows[ends]], vertices[ends]))]
    is_first = run_starts(passes.curves[rows[ends]]) | run_starts(vertices[ends])
    places = np.arange(len(ends))
    seconds = places[(places - np.maximum.accumulate(places * is_first)) % 2 == 1]
    is_drawn = partners[leaving[ends[seconds]]] == leaving[ends[seconds - 1]]
    is_node[vertices[ends[seconds[is_drawn]]]] = True
    return is_node


def _is_smooth(dcel: Dcel, half: int, other: int) -> bool:
    checkpoint()
    total = 0j
    for own in (half, other):
        arc, *ends = dcel.exact_edge(own >> 1)
        if not arc.sloped:
            return False
        total += heading(arc, ends[own & 1], ends[~own & 1])
    return abs(total) <= SMOOTH_TURN
