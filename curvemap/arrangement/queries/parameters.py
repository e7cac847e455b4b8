"""The parameters at which an input curve passes through a vertex.

Passes are counted on the map: one leaves along an edge, or arrives and goes no further. So a joint
or the seam of a closed curve is one pass, with the parameter at which the curve sets off from it.
"""

import math
from contextlib import suppress
from fractions import Fraction

from ...curves.base import Curve
from ...curves.chains import Chain
from ...curves.protocol import domain_of, is_reversed
from ...errors import CurvemapError
from ..dcel.covers import Covers
from ..dcel.dcel import Dcel

# Angles and shares of a range take a few roundings, which may hide that a parameter is short.
_ROUNDING_ULPS = 8
_SHORT_DENOMINATOR, _SHORT_DIGITS = 10_000, 10


def parameters_at(dcel: Dcel, vertex: int, number: int) -> list[float | None]:
    """One for each pass of the curve of this number, rising; then one None if a pass has none."""
    catalogue, covers = dcel.catalogue, Covers(dcel)
    curve = catalogue.curves[number]
    leaving, arriving = list[float | None](), list[float | None]()
    for half in dcel.fan(vertex):
        edge, is_at_end = divmod(half, 2)
        for arc, owner, span in covers.passes(edge):
            if owner == number:
                shape = catalogue.exact.spans(number)[span]
                is_along = arc.forward != shape.runs_against_piece(is_reversed(curve, span))
                _, start, end = covers.cover(edge, arc, owner, span)
                parameter = _shortest(end if is_at_end else start)
                (arriving if is_along == is_at_end else leaving).append(parameter)
    if not leaving + arriving:
        x, y = dcel.coordinates[vertex].tolist()
        return [_of_dot(curve, (x, y))]
    starts, stops = ([t for t in side if t is not None] for side in (leaving, arriving))
    for start in sorted(starts, key=lambda t: t not in stops)[: len(stops)]:
        stops.remove(start if start in stops else min(stops, key=lambda t: abs(t - start)))
    ends = [_before_break(curve, t, dcel.coordinates[vertex].tolist()) for t in stops]
    return [*sorted({*starts, *ends}), *([None] if None in leaving + arriving else [])]


def _shortest(parameter: float | None) -> float | None:
    """A short rational within rounding of it, if there is one."""
    if not parameter or math.isinf(parameter):
        return parameter
    slack = _ROUNDING_ULPS * math.ulp(max(abs(parameter), 0.25))
    fraction = float(Fraction(parameter).limit_denominator(_SHORT_DENOMINATOR))
    decimal = float(f"{parameter:.{_SHORT_DIGITS}g}")
    near = (short for short in (fraction, decimal) if short and abs(short - parameter) <= slack)
    return next(near, parameter)


def _before_break(curve: Curve, end: float, place: list[float]) -> float:
    """Where a curve jumps, its parameter stands for the point after the jump, so step back."""
    if math.isfinite(end):
        before = math.nextafter(end, -math.inf)
        with suppress(CurvemapError):
            miss, jump = (math.dist(curve.point_at(t), place) for t in (before, end))
            if jump > _ROUNDING_ULPS * (miss + math.ulp(max(map(abs, place)))):
                return before
    return end


def _of_dot(curve: Curve, place: tuple[float, float]) -> float | None:
    """For a curve that has only a part of no length there."""
    if not isinstance(curve, Chain):
        domain = domain_of(curve)
        return domain and float(next((end for end in domain if end is not None), 0))
    for parameter in range(len(curve.parts)):
        with suppress(CurvemapError):
            if curve.point_at(parameter) == place:
                return float(parameter)
    return None
