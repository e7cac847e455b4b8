"""How the input curves run along the edges, by their own parameters.

The parameters are doubles for users to read. Nothing about the map is decided from them.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

from flint import fmpq

from ...algebra.balls import to_fraction
from ...algebra.reals import Real
from ...curves.protocol import parameters_along
from ...curves.spans.base import Passage
from ...parsing.numbers import RationalPoint
from ...topology.points import AlgebraicPoint
from ...topology.protocol import MonotoneArc
from .dcel import Dcel

_BITS = 160


class Cover(NamedTuple):
    """One pass of an input curve along an edge.

    `start` and `end` are the curve's parameters at the edge's own start and end, so they fall
    where the curve runs against the edge. They are None for a curve with no parameter.
    """

    curve: int
    start: float | None
    end: float | None


class Covers:
    def __init__(self, dcel: Dcel) -> None:
        self._dcel = dcel

    def passes(self, edge: int) -> Iterator[tuple[MonotoneArc, int, int]]:
        """Each arc that covers the edge, with a curve that it is in and the span's number there."""
        for number in self._dcel.edge_arcs[edge]:
            yield from self._dcel.catalogue.passes(number)

    def of(self, edge: int) -> tuple[Cover, ...]:
        """The passes along an edge, by curve and then by parameter."""
        covers = (self.cover(edge, *along) for along in self.passes(edge))
        return tuple(sorted(covers, key=lambda cover: (cover.curve, cover.start or 0)))

    def cover(self, edge: int, arc: MonotoneArc, curve: int, span: int) -> Cover:
        """For one of the edge's `passes`."""
        _, start, end = self._dcel.exact_edge(edge)
        exact_times = arc.parameters_at(start, end)
        times = exact_times and (float(exact_times[0]), float(exact_times[1]))
        passage = Passage(nearly(start), nearly(end), arc.upper, times)
        parameters = parameters_along(self._dcel.catalogue.curves[curve], span, passage)
        return Cover(curve, *parameters or (None, None))


def nearly(point: AlgebraicPoint) -> RationalPoint | None:
    """The point if it is rational, else one within about 2**-160; None at infinity."""
    return (to_fraction(_nearly(point.x)), to_fraction(_nearly(point.y))) if point.finite else None


def _nearly(value: Real) -> fmpq:
    if value.rational is not None:
        return value.rational
    return value.rounded(_BITS - min(0, math.frexp(float(value))[1]))
