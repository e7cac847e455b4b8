"""Arranges the raw outlines of some chains, and fills them by winding number.

The result holds the true buffer by the distance less the style's error and rounding, and lies in
that by as much more. It may have specks.
"""

import math
from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np

from ....curves.base import Curve
from ....curves.chains import Polyline
from ....curves.circular import Circle
from ....curves.plain import fraction
from ....errors import InvariantError
from ....jobs import checkpoint
from ...dcel.dcel import Dcel
from ...linework.outlines.outliner import labelled_as
from ..booleans import FaceSet
from ..filling import Filling
from .bands import Band
from .dents import shallowed
from .joins import raw_outline
from .smoothing import smoothed
from .sources import Chain
from .spots import Spot, beside
from .steps import Circular, Curved, Step, radius_of
from .style import Style


class Outline(NamedTuple):
    curve: Curve | None
    is_backwards: bool  # it is drawn the other way round from how it counts
    source: Curve


def grown(rings: Iterable[Chain], holds_infinity: bool, style: Style) -> FaceSet:
    """The set that has these rings on its right, pushed out."""
    return filled([_outline_of_ring(ring, style) for ring in rings], holds_infinity)


def stroked(chains: Iterable[Chain], style: Style) -> FaceSet:
    return filled([outline for chain in chains for outline in _stroke(chain, style)], False)


def filled(outlines: list[Outline], holds_infinity: bool) -> FaceSet:
    curves, backwards = [], []
    for curve, is_backwards, source in outlines:
        if curve is not None:
            curves.append(labelled_as(curve, source))
            backwards.append(is_backwards)
    dcel = Dcel.of(curves)
    filling = Filling(dcel)
    offsets = dcel.catalogue.span_offsets
    against = np.array(backwards, bool).repeat(offsets[1:] - offsets[:-1])
    steps = filling.steps_of(~against) - filling.steps_of(against)
    winding = dcel.kernel.winding_numbers(steps, False)
    if winding is None:
        raise InvariantError("the raw outline of a buffer is not closed")
    return FaceSet(dcel, winding > -holds_infinity)


def _bands(steps: list[Step], is_closed: bool, style: Style) -> list[Band]:
    bands: list[Band] = []
    if Curved in map(type, steps):
        steps = smoothed(steps, is_closed, style)
    for count, step in enumerate(shallowed(steps, style), 1):
        if not count % 64:
            checkpoint()
        step.add_bands(bands, style)
    return bands


def _outline_of_ring(ring: Chain, style: Style) -> Outline:
    first = ring.steps[0]
    if len(ring.steps) == 1 and isinstance(first, Circular):
        return Outline(_circle(first, style), first.sweep < 0, ring.source)
    if bands := _bands(ring.steps, True, style):
        return Outline(raw_outline(bands, style, ring.is_against), ring.is_against, ring.source)
    return Outline(None if ring.is_hole else _dot(first.start, "round", style), False, ring.source)


def _stroke(chain: Chain, style: Style) -> Iterator[Outline]:
    back = chain.reversed()
    there = _bands(chain.steps, chain.is_closed, style)
    if there and chain.is_closed:
        yield _outline_of_ring(chain, style)
        yield _outline_of_ring(back._replace(is_against=False), style)
    elif there and (returning := _bands(back.steps, False, style)):
        outline = raw_outline(there + returning, style, False, (0, len(there)))
        yield Outline(outline, False, chain.source)
    else:
        yield Outline(_dot(chain.steps[0].start, style.cap, style), False, chain.source)


def _circle(whole: Circular, style: Style) -> Circle | None:
    rough, exact = radius_of(whole.square)
    change = fraction((int(math.copysign(1, whole.sweep)) * style.top, style.bottom))
    radius = fraction(exact) + change if exact else rough + float(change)
    return Circle(map(fraction, whole.centre[2:]), radius) if radius > 0 else None


def _dot(spot: Spot, cap: str, style: Style) -> Curve | None:
    """The stroke of a point, as shapely has it."""
    if cap == "round":
        return Circle(map(fraction, spot[2:]), fraction((style.top, style.bottom)))
    corners = (beside(spot, (x, y, 1), style)[2:] for x, y in ((-1, -1), (1, -1), (1, 1), (-1, 1)))
    square = Polyline([tuple(map(fraction, corner)) for corner in corners], closed=True)
    return square if cap == "square" else None
