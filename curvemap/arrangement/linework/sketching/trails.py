"""Spans that have no Bézier form, such as equations and offsets, as walks along their own map."""

from collections.abc import Iterator
from itertools import groupby
from typing import NamedTuple

import numpy as np

from ....curves.base import Curve
from ....curves.cuts import Cut, Cuttable
from ....curves.protocol import spans_of
from ....curves.rows import CIRCLE, ELLIPSE
from ....curves.straight import Point
from ....curves.turns import Turn
from ....curves.unchecked import unchecked_segment
from ....errors import ExportError
from ...dcel.dcel import Dcel
from ..conics import XY, Conic
from ..stand_ins import StandIn
from ..window import BEYOND_DOUBLES


class Trail(NamedTuple):
    """Consecutive half-edges of the map of one link."""

    dcel: Dcel
    halves: list[int]

    @property
    def start(self) -> XY:
        return _place(self.dcel, self.dcel.origin[self.halves[0]])

    @property
    def end(self) -> XY:
        return _place(self.dcel, self.dcel.origin[self.halves[-1] ^ 1])

    def courses(self) -> Iterator["Trail"]:
        """Its parts along one straight arc, along one ellipse, and along anything else."""
        catalogue = self.dcel.catalogue

        def shape(half: int) -> object:
            number = int(self.dcel.arc[half >> 1])
            if catalogue.straight[number]:
                return number
            conic = Conic.of(catalogue.arc(number).piece.equation)
            return conic if conic and conic.determinant > 0 else None

        return (Trail(self.dcel, list(halves)) for _, halves in groupby(self.halves, shape))

    def links(self) -> list[Cuttable]:
        """A course as a segment or as arcs, if it is such."""
        if self.dcel.catalogue.straight[self.dcel.arc[self.halves[0] >> 1]]:
            return [unchecked_segment(self.start + self.end)]
        stops = [self.end, *(_place(self.dcel, self.dcel.origin[half]) for half in self.halves)]
        cut = Cut(self.start, self.end, (min(stops), max(stops)))
        return StandIn(self.dcel, self.halves).arcs(cut)


def trails(link: Curve, numbers: list[int]) -> tuple[list[Trail | Turn], list[Cuttable]]:
    """What draws these spans of a link; and their isolated points, rays and whole lines."""
    dcel = Dcel.of([link])
    catalogue, spans = dcel.catalogue, spans_of(link)
    pieces = dict(zip(catalogue.span_piece[numbers].tolist(), numbers))
    covers = dcel.edge_arcs
    covered = covers.keys
    steps: list[Trail | Turn] = []
    loners: list[Cuttable] = []
    is_walked = np.zeros(dcel.edge_count, bool)
    for piece, number in pieces.items():
        edges = covered[catalogue.piece_of[covers.values] == piece]
        endless = edges[~dcel.bounded_edges[edges]]
        if not catalogue.straight[dcel.arc[endless]].all():
            raise ExportError(
                "it is unbounded: to write a part of it, arrange it and give bounds to write"
            )
        loners += (link for edge in endless.tolist() for link in _ray_or_line(dcel, edge))
        edges = edges[dcel.bounded_edges[edges]]
        is_whole = len(edges) and spans[number].is_whole(2)
        if is_whole and (conic := Conic.of(catalogue.piece(piece).equation)):
            steps.append(_whole_turn(conic))
        else:
            is_walked[edges] = True
    steps += (Trail(dcel, halves) for halves in _walks(dcel, np.flatnonzero(is_walked).tolist()))
    dots = (_place(dcel, vertex) for vertex in np.flatnonzero(dcel.degree == 0).tolist())
    return steps, [*loners, *(Point(*dot) for dot in dots)]


def _ray_or_line(dcel: Dcel, edge: int) -> list[Cuttable]:
    ends = dcel.start[edge], dcel.end[edge]
    start, end = (_place(dcel, vertex) if dcel.noding.finite[vertex] else None for vertex in ends)
    return StandIn(dcel, [2 * edge]).endless(Cut(start, end))


def _whole_turn(ellipse: Conic) -> Turn:
    x, y, radius, shear, squash = numbers = ellipse.ellipse()
    if not np.isfinite([*numbers, radius * shear, radius * squash]).all():
        raise ExportError(BEYOND_DOUBLES)
    if (shear, squash) == (0, 1):
        return Turn((CIRCLE, x, y, radius))
    return Turn((ELLIPSE, radius, 0, radius * shear, radius * squash, x, y))


def _walks(dcel: Dcel, edges: list[int]) -> Iterator[list[int]]:
    """Each goes straight across a crossing, and stops where an odd number of edges meet."""
    unwalked = {half for edge in edges for half in (2 * edge, 2 * edge + 1)}
    onward: dict[int, int] = {}
    for vertex in set(dcel.origin[list(unwalked)].tolist()):
        fan = [half for half in dcel.fan(vertex) if half in unwalked]
        if len(fan) % 2 == 0:
            across = fan[len(fan) // 2 :] + fan[: len(fan) // 2]
            onward.update((half ^ 1, opposite) for half, opposite in zip(fan, across))

    def rank(half: int) -> tuple[bool, bool, int]:
        """A walk starts at an end if it has one, and runs the way of any parameter."""
        is_backward = dcel.catalogue.arc(dcel.arc[half >> 1]).forward == bool(half & 1)
        return half ^ 1 in onward, is_backward, half

    for first in sorted(unwalked, key=rank):
        halves, half = [], first
        while half in unwalked:
            halves.append(half)
            unwalked -= {half, half ^ 1}
            half = onward.get(half, -1)
        if halves:
            yield halves


def _place(dcel: Dcel, vertex: int) -> XY:
    if not np.isfinite(dcel.coordinates[vertex]).all():
        raise ExportError(BEYOND_DOUBLES)
    x, y = dcel.coordinates[vertex].tolist()
    return x, y
