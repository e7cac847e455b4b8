"""Edges joined across the cuts that a drawing need not show, and rings of those runs."""

from itertools import pairwise

import numpy as np

from ....algebra.intervals import quietly
from ....arrays import Bools, Floats, Ints, components, cycles, offsets, ranges, run_starts
from ...dcel.dcel import Dcel
from ..shapes import Walks
from .passes import Passes


class Runs:
    """Run r is the half-edges `halves[limits[r]:limits[r + 1]]`.

    Like an edge it has two halves: 2 r runs that way, and 2 r + 1 back.
    """

    def __init__(self, dcel: Dcel, halves: Ints, limits: Ints) -> None:
        self.halves, self.limits, self.count = halves, limits, len(limits) - 1
        # By half-run: its first half-edge, and the vertex that it leaves.
        self.firsts = np.column_stack([halves[limits[:-1]], halves[limits[1:] - 1] ^ 1]).ravel()
        self.origins: Ints = dcel.origin[self.firsts]
        self.opened = np.full(2 * dcel.edge_count, -1)  # by half-edge, the half-run that it starts
        self.opened[self.firsts] = np.arange(2 * self.count)
        self.of_edge = np.full(dcel.edge_count, -1)
        self.of_edge[halves >> 1] = np.repeat(np.arange(self.count), np.diff(limits))

    @staticmethod
    def of_edges(dcel: Dcel) -> "Runs":
        """Each edge alone, with its own number and direction."""
        return Runs(dcel, 2 * np.arange(dcel.edge_count), np.arange(dcel.edge_count + 1))

    @staticmethod
    def joined(dcel: Dcel, drawn_halves: Ints, halves: Ints, others: Ints) -> "Runs":
        """The edges of `drawn_halves`, joined where `halves` and `others` leave one vertex.

        A run takes its direction from its lowest edge. One that would have no end starts furthest
        to the right, as a circle does.
        """
        if not len(halves):
            return Runs(dcel, drawn_halves, np.arange(len(drawn_halves) + 1))
        count = dcel.edge_count
        labels = components(count, halves >> 1, others >> 1)
        owners = labels[halves >> 1]
        is_ring = np.bincount(owners, minlength=count) == np.bincount(labels, minlength=count)
        rightmost = np.zeros(count, np.int64)
        np.maximum.at(rightmost, owners, dcel.origin[halves])
        is_joined = ~is_ring[owners] | (dcel.origin[halves] != rightmost[owners])
        halves, others = halves[is_joined], others[is_joined]

        # A marker leads to the first half-edge of each half-run, and some last one leads to each
        # marker. Markers have the lowest numbers, so every cycle is listed from one of them.
        is_first = np.ones(2 * count, bool)
        is_first[halves] = is_first[others] = False
        firsts = np.flatnonzero(is_first)
        markers = len(firsts)
        following = np.empty(2 * count, np.int64)
        following[firsts ^ 1] = np.arange(markers) - markers
        following[halves ^ 1], following[others ^ 1] = others, halves
        members = cycles(np.concatenate([firsts, following]) + markers)[0] - markers
        starts = np.flatnonzero(members < 0) - np.arange(markers)
        members = members[members >= 0]
        is_drawn = np.zeros(2 * count, bool)
        is_drawn[drawn_halves] = True
        lowest = np.minimum.reduceat(members, starts)
        kept = np.flatnonzero(is_drawn[lowest])
        kept = kept[np.argsort(lowest[kept])]
        stops = np.append(starts[1:], len(members))[kept]
        return Runs(dcel, members[ranges(starts[kept], stops)[1]], offsets(stops - starts[kept]))

    def __getitem__(self, run: int) -> list[int]:
        halves: list[int] = self.halves[self.limits[run] : self.limits[run + 1]].tolist()
        return halves

    def sums(self, values: Floats) -> Floats:
        """Of some values by edge, each negated where the run goes against its edge."""
        signed = np.where(self.halves & 1, -1, 1) * values[self.halves >> 1]
        return np.add.reduceat(signed, self.limits[:-1]) if self.count else signed

    def all(self, flags: Bools) -> Bools:
        """Of some flags by edge."""
        own: Bools = flags[self.halves >> 1]
        return np.logical_and.reduceat(own, self.limits[:-1]) if self.count else own


def rings_as_drawn(dcel: Dcel, walks: Walks, runs: Runs, passes: Passes) -> list[list[int]]:
    """The half-runs of each ring, from the start and in the direction that it was drawn with.

    Where it has been cut, a shell runs the way that most of it ran, and a hole against its shell.
    """
    count, sizes = len(walks.shells), np.diff(walks.limits)
    ring_of = np.repeat(np.arange(count), sizes)
    places, rows = passes.by_edge.of(walks.halves >> 1)
    rings, curves = ring_of[places], passes.curves[rows]
    is_along = passes.halves[rows] == walks.halves[places]

    # A curve that goes all the way round has the say over those that share a part of the way.
    curve_count = len(dcel.catalogue.curves)
    _, pairs, shares = np.unique(rings * curve_count + curves, False, True, True)
    goes_round = shares[pairs] >= sizes[rings]
    leaders = np.full(count, curve_count)
    np.minimum.at(leaders, rings[goes_round], curves[goes_round])
    has_say = passes.is_directed[rows] & (leaders[rings] == curves)
    has_say |= passes.is_directed[rows] & (leaders[rings] == curve_count)
    with quietly():
        ends = dcel.coordinates[dcel.origin[[walks.halves, walks.halves ^ 1]]]
        lengths = np.hypot(*(ends[1] - ends[0]).T)[places]
    votes = np.bincount(rings, np.where(is_along, lengths, -lengths) * has_say, count)

    is_whole = np.append(np.bincount(passes.curves, minlength=curve_count), 0)[leaders] == sizes
    is_crossed = np.bincount(ring_of, dcel.degree[dcel.origin[walks.halves]] > 2, count) > 0
    is_own = walks.shells | ((is_whole | ~is_crossed) & (votes != 0))
    shells = np.maximum.accumulate(np.where(walks.shells, np.arange(count), 0))
    is_turned = np.where(is_own, votes < 0, votes[shells] < 0)

    # It starts with the earliest span that starts on it at a node, and runs its way.
    half_runs = runs.opened[walks.halves ^ is_turned[ring_of]]
    is_start = has_say & passes.opens[rows] & (is_along != is_turned[rings])
    chosen = np.flatnonzero(is_start & (half_runs[places] >= 0))
    chosen = chosen[np.lexsort((passes.spans[rows[chosen]], rings[chosen]))]
    chosen = chosen[run_starts(rings[chosen])]
    ranks = np.where(half_runs >= 0, dcel.origin[walks.halves ^ is_turned[ring_of]], -1)
    ranks[places[chosen]] = len(dcel.degree)  # past the rightmost node, which serves without one
    best = np.full(count, -1)
    np.maximum.at(best, ring_of, ranks)
    starts = np.zeros(count, np.int64)
    firsts = np.flatnonzero(ranks == best[ring_of])
    starts[ring_of[firsts]] = firsts

    steps = (np.arange(len(ring_of)) - walks.limits[ring_of]) * (1 - 2 * is_turned[ring_of])
    shifts = (starts[ring_of] - walks.limits[ring_of] + steps) % sizes[ring_of]
    ordered = half_runs[walks.limits[ring_of] + shifts]
    limits = offsets(np.bincount(ring_of[ordered >= 0], minlength=count)).tolist()
    listed = ordered[ordered >= 0].tolist()
    return [listed[start:stop] for start, stop in pairwise(limits)]
