"""Moves the ends of a link, if that keeps all of it within a limit of where it was."""

import math
from fractions import Fraction

from flint import fmpq

from ...algebra.balls import to_double
from ...curves.affine import Affine, minus, plus
from ...curves.base import Curve
from ...curves.circular import Arc, Halving, chord_circle
from ...curves.ellipse import Ellipse
from ...curves.numbers import ExactPoint
from ...curves.plain import scaled
from ...curves.splines import Bezier, ControlledCurve, Spline
from ...curves.straight import Point, Ray, Segment
from .links import ends_of
from .places import (
    Place,
    cross,
    distance,
    dot,
    fractions_of,
    numbers_of,
    place_of,
    rounded,
    step,
)

_PROBES = 32
_CENTRE_STEPS = 1 << 72
# The share of the limit that a move may take where it is judged in doubles.
_SAFE_SHARE = 0.99


def moved(link: Curve, old: list[Place], new: list[Place], limit: Fraction) -> Curve | None:
    """The link with new ends, if no point of it then moves further than the limit."""
    if old == new:
        return link
    if isinstance(link, Segment):
        start = link._numbers[:2] if new[0] is old[0] else numbers_of(new[0])
        return Segment._of(start + (link._numbers[2:] if new[1] is old[1] else numbers_of(new[1])))
    if isinstance(link, Ray):
        start, shift = fractions_of(new[0]), fractions_of(step(old[0], new[0]))
        return Ray(start, plus(link.points[1], shift))
    if isinstance(link, ControlledCurve):
        return _with_moved_controls(link, old, new, _SAFE_SHARE * limit)
    if isinstance(link, Arc | Ellipse):
        return _bent(link, old, new, _SAFE_SHARE * limit)
    return None


def _bent(link: Arc | Ellipse, old: list[Place], new: list[Place], room: float) -> Curve | None:
    """The arc through the new ends and the old middle."""
    if new[0] == new[1]:
        is_tiny = all(math.dist(probe, rounded(new[0])) <= room for probe in _probes(link))
        return Point(fractions_of(new[0])) if is_tiny else None
    middle, bulge = _middle(link)
    turns = [cross(step(middle, start), step(middle, end)) for start, end in (old, new)]
    if turns[0] * turns[1] <= 0:
        return None
    shift = max(map(distance, old, new))
    bent: Arc | Ellipse
    if isinstance(link, Arc):
        bent = _arc_through(new[0], middle, new[1])
        if _is_slight(shift, distance(*old), bulge, room):
            return bent
    else:
        before, after = (_frame_through(*map(fractions_of, (a, middle, b))) for a, b in (old, new))
        bent = link._mapped(after.after(before.inverse))
    drift = max(map(math.dist, _probes(link), _probes(bent)))
    return bent if drift <= max(room, shift) * (1 + 1e-9) else None


def _arc_through(start: Place, middle: Place, end: Place) -> Arc:
    """The ends are exact. The centre is rounded to a tiny share of the chord, for short numbers."""
    back, onward = step(middle, start), step(middle, end)
    turn = cross(back, onward)
    # The centre is half the cotangent of the angle at the middle, in chords, to the chord's left.
    share = dot(back, onward) / turn
    steps = abs(int(share.p)) * _CENTRE_STEPS // int(share.q)
    ends = numbers_of(start) + numbers_of(end)
    (x, y, x_end, y_end), scale = scaled(ends)
    offset = steps if share > 0 else -steps
    circle = chord_circle(x, y, x_end, y_end, scale, offset, 2 * _CENTRE_STEPS)
    return Arc._of(circle + ends, turn > 0, Halving(0, turn > 0))


def _is_slight(shift: float, chord: float, bulge: float, room: float) -> bool:
    """Whether a circular arc surely stays within the room when its ends move by the shift.

    A Möbius map takes the old arc to the new. To first order it moves a point z by the quadratic
    that interpolates the moves of the ends a and b and of the middle m. Let s be |a - m|. No two
    points of the arc are over 2 s apart, so each end adds at most shift (2 s)² / (s chord).
    With 8 times that sum still under the chord, the higher orders add less than the first.
    """
    first_order = 8 * shift * math.hypot(1, bulge) / 2
    return 8 * first_order <= min(room, chord)


def _middle(link: Arc | Ellipse) -> tuple[Place, float]:
    """Very nearly the middle point, and the bulge.

    They are the same whichever way the arc runs, so duplicates stay duplicates.
    """
    centre, first, last = _circular_form(link)
    bulge = math.tan(math.radians(_sweep(step(centre, first), step(centre, last))) / 4)
    (across, up), sag = step(first, last), fmpq(*bulge.as_integer_ratio())
    middle = first[0] + (across + up * sag) / 2, first[1] + (up - across * sag) / 2
    if isinstance(link, Ellipse):
        middle = place_of(*link._frame.point(fractions_of(middle)))
    return middle, bulge


def _circular_form(link: Arc | Ellipse) -> tuple[Place, Place, Place]:
    """The centre and the anticlockwise ends; for an ellipse, those on the unit circle."""
    if isinstance(link, Ellipse):
        assert link._ends is not None
        return place_of(0, 0), place_of(*link._ends[0]), place_of(*link._ends[1])
    x, y, _, *ends = link._numbers
    start, end = place_of(*ends[:2]), place_of(*ends[2:])
    return (place_of(x, y), end, start) if link._clockwise else (place_of(x, y), start, end)


def _sweep(first: Place, last: Place) -> float:
    """In degrees, anticlockwise from one spoke to another."""
    sine, cosine = cross(first, last), dot(first, last)
    size = max(abs(sine), abs(cosine))
    angle = math.degrees(math.atan2(to_double(sine / size), to_double(cosine / size)))
    return angle + 360 if sine < 0 else angle


def _probes(link: Arc | Ellipse) -> list[tuple[float, float]]:
    """Points along the arc in doubles, for speed: they only judge how far a weld has moved it."""
    if isinstance(link, Ellipse):
        low, high = link._domain
        assert low is not None and high is not None
        first, sweep = math.radians(low), math.radians(high - low)
        x, y = rounded(place_of(*plus(link.centre, link.axes[0])))
        (a, d), (b, e) = (rounded(place_of(*axis)) for axis in link.axes)
    else:
        centre, *ends = _circular_form(link)
        first, sweep = 0.0, math.radians(_sweep(step(centre, ends[0]), step(centre, ends[1])))
        start = ends[link._clockwise]
        (x, y), (a, d) = rounded(start), rounded(step(centre, start))
        b, e = (d, -a) if link._clockwise else (-d, a)
    angles = [first + sweep * k / _PROBES for k in range(_PROBES + 1)]
    # Measured from a point of the curve, so that a far centre costs no accuracy.
    steps = [(-2 * math.sin(angle / 2) ** 2, math.sin(angle)) for angle in angles]
    return [(x + a * along + b * across, y + d * along + e * across) for along, across in steps]


def _frame_through(start: ExactPoint, middle: ExactPoint, end: ExactPoint) -> Affine:
    u, v = minus(start, middle), minus(end, middle)
    return Affine(u[0], v[0], u[1], v[1], *middle)


def _with_moved_controls(
    link: ControlledCurve, old: list[Place], new: list[Place], room: float
) -> Curve | None:
    """The control points that an end depends on move with it, and so do their repeats."""
    numbers = list(link._numbers)
    points = list(map(place_of, numbers[::2], numbers[1::2]))
    # Left as a curve, one that is shorter than the gap would close into a loop.
    if new[0] == new[-1] and all(distance(point, new[0]) <= room for point in points):
        return Point(fractions_of(new[0]))
    counts = []
    for end, row, way in zip(old, (points, points[::-1]), (1, -1)):
        count = 1
        if (
            isinstance(link, Spline)
            and len(set(link._knot_numbers[::way][1 : link.degree + 1])) > 1
        ):
            count = link.degree
        while count < len(points) // 2 and row[count] == row[0] == end:
            count += 1
        counts.append(count)
    if sum(counts) > len(points):
        return None
    controls = range(counts[0]), range(len(points) - counts[1], len(points))
    for own, (across, up) in zip(controls, map(step, old, new)):
        for k in own if across or up else ():
            numbers[2 * k : 2 * k + 2] = numbers_of((points[k][0] + across, points[k][1] + up))
    shifted = link._redefined(_numbers=tuple(numbers))
    return shifted if isinstance(link, Bezier) or ends_of(shifted) in (new, []) else None
