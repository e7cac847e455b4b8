"""Brings the ends of a part of a parametric curve onto the rounded points of its cut."""

from fractions import Fraction

from flint import fmpq, fmpq_poly

from ..algebra.balls import to_fmpq
from .affine import Affine
from .base import Domain
from .cuts import Cut, shortened_number
from .places import Place, fractions_of, place_of, step
from .plain import Numbers, fraction

_SHORT_DENOMINATOR = 10**17
_MOST_SHIFT = fmpq(1, 1 << 50)  # of a point's coordinates


def frame_on(start: Place, end: Place) -> Affine:
    """The similarity that takes (0, 0) and (1, 0) to these points."""
    across, up = fractions_of(step(start, end))
    return Affine(across, -up, up, across, *fractions_of(start))


def carried(polys: list[fmpq_poly], times: Domain, cut: Cut) -> list[fmpq_poly]:
    """With the linear term added that puts the points at these parameters on the cut's ends."""
    *tops, weight = polys
    stops = [
        (to_fmpq(t), place_of(*point))
        for t, point in zip(times, (cut.start, cut.end))
        if t is not None and point
    ]
    for axis, top in enumerate(tops):
        misses = [point[axis] - top(t) / weight(t) for t, point in stops]
        shift = fmpq_poly(misses[:1])
        if len(stops) == 2:
            (first, _), (last, _) = stops
            shift += fmpq_poly([-first, 1]) * (misses[1] - misses[0]) / (last - first)
        tops[axis] = top + shift * weight
    return [*tops, weight]


def short_parameter(
    polys: list[fmpq_poly], t: Fraction | None, point: Numbers | None
) -> Fraction | None:
    """The parameter of a point as a double, unless that moves the point by many roundings."""
    if t is None or point is None or t.denominator < _SHORT_DENOMINATOR:
        return t
    nearest = fraction(shortened_number(to_fmpq(t)))
    *tops, weight = (poly(to_fmpq(nearest)) for poly in polys)
    place = place_of(*point)
    room = _MOST_SHIFT * max(map(abs, place)) * abs(weight)
    is_near = all(abs(top - own * weight) < room for top, own in zip(tops, place))
    return nearest if is_near else t
