"""Sorts the spans of a drawing by what they can mean for its material.

An *outline* is closed beyond doubt: a closed curve, or open ones that meet only end to end. A
*loose* span leads to an end that touches nothing, and bounds no material. The rest are *tangled*:
they branch, or end on the middle of another, and `nesting` decides which of them are cuts.
"""

from collections.abc import Iterable

import numpy as np

from ...arrays import Bools, Groups, Ints, components, distinct, ints
from ...caching import cached_property
from ...errors import CurvemapError, InvariantError
from ..dcel.dcel import Dcel
from .filling import Filling, Rule


class Cuts:
    """Each array of flags is by span."""

    def __init__(self, dcel: Dcel, rule: Rule) -> None:
        self.dcel, self._rule = dcel, rule
        self._filling = Filling(dcel)
        catalogue = dcel.catalogue
        self.pieces, self.ends = catalogue.span_piece, self._filling.span_ends
        count = len(self.pieces)
        self.curves = catalogue.span_curve
        strays, loose_vertices = self._filling.strays.T
        is_unbounded = _flags(count, strays[loose_vertices < 0])
        self.is_spur = self._spurs()
        self.is_closed = self._closed_by_themselves(~is_unbounded)
        lacks_direction = _flags(count, ints(self._filling.unclosed_undirected))
        self.is_closed &= ~lacks_direction
        self.is_outline = self.is_closed.copy()
        self.is_twin = np.zeros(count, bool)  # it repeats an earlier span, and so does not count
        self.is_passed_over = is_unbounded
        self.is_conflicting = np.zeros(count, bool)  # its chain has a ring, but does not close
        # By span of an outline, a number for the curve or the chain of curves that it is.
        self._outline_numbers = self.curves.copy()
        is_loose = _flags(count, strays) | lacks_direction
        self._join_open_spans(~(self.is_closed | self.is_spur | is_loose))
        if rule == "evenodd":
            self._drop_repeated_outlines()

    @cached_property
    def piece_edges(self) -> Groups:
        dcel, catalogue = self.dcel, self.dcel.catalogue
        arcs, edges = dcel.noding.covers
        return Groups(len(catalogue.piece_span), catalogue.piece_of[arcs], dcel.renumbering[edges])

    @cached_property
    def is_straight(self) -> Bools:
        catalogue = self.dcel.catalogue
        bent = catalogue.piece_of[~catalogue.straight]
        return ~_flags(len(catalogue.piece_span), bent)[self.pieces]

    def edges_of(self, spans: Bools) -> tuple[Ints, Ints]:
        """Each of these spans, once for each edge that it covers; and those edges."""
        numbers = np.flatnonzero(spans)
        rows, edges = self.piece_edges.of(self.pieces[numbers])
        return numbers[rows], edges

    def passes(self, spans: Bools) -> Ints:
        """By edge, how many of these spans cover it."""
        return np.bincount(self.edges_of(spans)[1], minlength=self.dcel.edge_count)

    def steps(self) -> Ints:
        """By edge, the change of the outlines' winding number; only its parity for even-odd."""
        steps = self._filling.steps_of(self.is_outline)
        return steps & 1 if self._rule == "evenodd" else steps

    def winding(self) -> Ints:
        """By face, the winding number of the outlines, for a rule that goes by direction."""
        if self.is_conflicting.any():
            leaving, coming = self.ends[self.is_conflicting].T
            count = self.dcel.noding.vertex_count
            excess = np.bincount(leaving, minlength=count) - np.bincount(coming, minlength=count)
            x, y = self.dcel.coordinates[np.flatnonzero(excess)[0]].tolist()
            raise CurvemapError(
                f"winding numbers need outlines that run one way, and the curves at ({x}, {y}) "
                "branch or run against each other"
            )
        winding = self.dcel.kernel.winding_numbers(self.steps(), False)
        if winding is None:
            raise InvariantError("the steps of closed outlines contradict each other")
        return winding

    def pass_over(self, spans: Ints) -> None:
        self.is_outline[spans], self.is_passed_over[spans] = False, True

    def tangled(self) -> Bools:
        """The spans that may still be cuts. Passes over the others that are in no outline."""
        dcel = self.dcel
        rest = ~(self.is_outline | self.is_passed_over | self.is_twin)
        if not rest.any():
            return rest
        passes = self.passes(self.is_outline)
        edge_ends = dcel.origin[: 2 * dcel.edge_count].reshape(-1, 2)
        on_outline = _flags(dcel.noding.vertex_count + 1, edge_ends[passes > 0])
        # A line from outline to outline is a bend or a wall, even where it spans a notch.
        is_rung = self.is_straight & on_outline[self.ends].all(axis=1) & ~self.is_spur
        spans, edges = self.edges_of(rest & ~is_rung)
        tangled = _held(self.ends, Groups(len(rest), spans, edges), edge_ends, passes)
        self.is_passed_over |= rest & ~tangled & ~self.is_spur
        return tangled

    def _spurs(self) -> Bools:
        """The spans of a curve that go out and straight back, as a weld's bridge may."""
        backwards = self.dcel.catalogue.span_reversed
        turns = np.flatnonzero(
            (self.pieces[1:] == self.pieces[:-1])
            & (backwards[1:] != backwards[:-1])
            & (self.curves[1:] == self.curves[:-1])
        )
        is_spur = np.zeros(len(self.pieces), bool)
        for span in turns.tolist():
            if not is_spur[span]:
                is_spur[span : span + 2] = True
        return is_spur

    def _closed_by_themselves(self, is_bounded: Bools) -> Bools:
        is_closed = is_bounded.copy()
        spans = np.flatnonzero(is_closed & (self.ends >= 0).all(axis=1))
        joints = self.curves[spans, None] * self.dcel.noding.vertex_count + self.ends[spans]
        joints = np.searchsorted(distinct(joints.ravel()), joints)
        chains = components(joints.size, *joints.T)
        is_closed[spans] = self._closes(joints, chains)[chains[joints[:, 0]]]
        return is_closed

    def _closes(self, ends: Ints, chains: Ints) -> Bools:
        """By chain, whether spans with these ends leave each joint as often as they come."""
        leaving, coming = (np.bincount(side, minlength=len(chains)) for side in ends.T)
        excess = (leaving - coming) % 2 if self._rule == "evenodd" else leaving - coming
        return ~_flags(len(chains), chains[excess != 0])

    def _join_open_spans(self, is_open: Bools) -> None:
        """Adds the chains that close, with their repeated lines or else without them."""
        if not is_open.any():
            return
        spans = np.flatnonzero(is_open)
        sticks = Groups(len(is_open), spans, self.pieces[spans])
        piece_ends = self.ends[self.dcel.catalogue.piece_span]
        spans = np.flatnonzero(_held(self.ends, sticks, piece_ends, np.zeros(len(piece_ends), int)))
        ends, pieces = self.ends[spans], self.pieces[spans]
        by_vertex = components(self.dcel.noding.vertex_count, *ends.T)
        chains = by_vertex[ends[:, 0]]
        is_first = _flags(len(spans), np.unique(pieces, return_index=True)[1])
        closes = self._closes(ends, by_vertex)[chains]
        is_doubled = np.zeros(len(spans), bool)
        if self._rule == "evenodd":
            rows, edges = self.piece_edges.of(pieces)
            is_doubled = ~np.isin(chains, chains[rows[np.bincount(edges)[edges] % 2 == 1]])
            closes &= ~is_doubled
        closes_once = self._closes(ends[is_first], by_vertex)[chains] & ~closes
        self.is_outline[spans] = closes | (closes_once & is_first)
        self.is_twin[spans] = closes_once & ~is_first
        self.is_conflicting[spans] = ~(closes | closes_once)
        self.pass_over(spans[is_doubled & ~is_first])
        self._outline_numbers[spans] = len(self.dcel.catalogue.curves) + chains

    def _drop_repeated_outlines(self) -> None:
        """An outline that is drawn twice is cut twice, where even-odd would cancel it."""
        spans, edges = self.edges_of(self.is_outline)
        numbers = self._outline_numbers[spans]
        is_repeated = ~np.isin(numbers, numbers[np.bincount(edges)[edges] == 1])
        courses: dict[int, set[int]] = {}
        for number, edge in zip(numbers[is_repeated].tolist(), edges[is_repeated].tolist()):
            courses.setdefault(number, set()).symmetric_difference_update([edge])
        firsts: dict[frozenset[int], int] = {}
        copies = [
            number
            for number, course in courses.items()
            if course and firsts.setdefault(frozenset(course), number) != number
        ]
        self.pass_over(np.flatnonzero(self.is_outline & np.isin(self._outline_numbers, copies)))


def _flags(count: int, chosen: Ints) -> Bools:
    flags = np.zeros(count, bool)
    flags[chosen] = True
    return flags


def _held(ends: Ints, sticks: Groups, stick_ends: Ints, fixed_uses: Ints) -> Bools:
    """The spans that are left when each with a free end is taken away, again and again.

    A span lies on `sticks`, each of which joins two vertices, and stays while any span uses it. An
    end is free if only one stick reaches it. A span with no sticks is gone from the start.
    """
    is_held: Bools = sticks.counts > 0
    uses = fixed_uses + np.bincount(sticks.values, minlength=len(fixed_uses))
    # The last entry is for the ends that a closed span lacks.
    size = max(int(ends.max()), int(stick_ends.max(initial=0))) + 2
    degree = np.bincount(stick_ends[uses > 0].ravel(), minlength=size)
    spans = np.flatnonzero(is_held)
    ending = Groups(size, ends[spans].ravel() % size, np.repeat(spans, 2))

    def take_away(span: int) -> Iterable[int]:
        is_held[span] = False
        for stick in sticks[span]:
            uses[stick] -= 1
            if not uses[stick]:
                for vertex in stick_ends[stick].tolist():
                    degree[vertex] -= 1
                    if degree[vertex] == 1:
                        yield vertex

    free: list[int] = np.flatnonzero(degree == 1).tolist()
    while free:
        for span in ending[free.pop()]:
            if is_held[span]:
                free += take_away(span)
    return is_held
