"""How the input curves run along the edges, and how they meet at the vertices."""

import math
from collections.abc import Iterator
from numbers import Integral
from typing import Literal, NamedTuple

from flint import fmpq

from ..algebra.balls import to_fraction
from ..algebra.reals import Real
from ..curves.numbers import ExactPoint, described
from ..curves.spans import Passage
from ..errors import CurvemapError, WrongTypeError
from ..topology.paths import PathArc
from ..topology.pieces import MonotoneArc, Point
from .planar import PlanarMap

ContactKind = Literal["crossing", "touching", "overlapping"]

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
    def __init__(self, planar: PlanarMap) -> None:
        self._planar = planar

    def passes(self, edge: int) -> Iterator[tuple[MonotoneArc, int, int]]:
        """Each arc that covers the edge, with a curve that it is in and the span's number there."""
        for number in self._planar.edge_arcs[edge]:
            yield from self._planar.catalogue.passes(number)

    def of(self, edge: int) -> tuple[Cover, ...]:
        _, start, end = self._planar.exact_edge(edge)
        found = []
        for arc, curve, span in self.passes(edge):
            times = None
            if isinstance(arc, PathArc):
                times = float(arc.parameter(start)), float(arc.parameter(end))
            passage = Passage(nearly(start), nearly(end), arc.upper, times)
            parameters = self._planar.catalogue.curves[curve]._parameters(span, passage)
            found.append(Cover(curve, *parameters or (None, None)))
        return tuple(sorted(found, key=lambda cover: (cover.curve, cover.start or 0)))


def nearly(point: Point) -> ExactPoint | None:
    return (to_fraction(_nearly(point.x)), to_fraction(_nearly(point.y))) if point.finite else None


def _nearly(value: Real) -> fmpq:
    if value.rational is not None:
        return value.rational
    return value.rounded(_BITS - min(0, math.frexp(float(value))[1]))


def contact(planar: PlanarMap, vertex: int, first: int, second: int) -> ContactKind:
    """Two curves cross if their edges alternate round the vertex."""
    for curve in (first, second):
        if not isinstance(curve, Integral):
            raise WrongTypeError(f"a curve must be given by its index, not {described(curve)}")
    present = planar.vertex_curves[vertex]
    if first == second or first not in present or second not in present:
        raise CurvemapError(
            f"curves {first} and {second} are not two of those at this vertex, {tuple(present)}"
        )
    fan = planar.fans[planar.fan_offsets[vertex] : planar.fan_offsets[vertex + 1]]
    owners = [{first, second}.intersection(planar.edge_curves[half // 2]) for half in fan]
    owners = [owner for owner in owners if owner]
    if {first, second} in owners:
        return "overlapping"
    changes = sum(owner != owners[k - 1] for k, owner in enumerate(owners))
    return "crossing" if changes > 2 else "touching"
