"""The text of the entities that stand for a whole curve."""

import math

from ....arrangement.linework.conics import XY
from ....arrangement.linework.sketching.traces import Endless
from ....curves.protocol import controls_of
from ....curves.splines import Bezier, Spline
from ....curves.turns import Turn, doubles
from .document import CORNER, Entity

_FIRST, _SECOND = CORNER + "\n 30\n0.0", "\n 11\n%r\n 21\n%r\n 31\n0.0"
_CLOSED_AND_PERIODIC, _RATIONAL = 3, 4


def line(start: XY, end: XY) -> Entity:
    return Entity("LINE", f"\n100\nAcDbLine{_FIRST % start}{_SECOND % end}")


def endless(step: Endless) -> Entity:
    (across, up), length = step.direction, math.hypot(*step.direction)
    kind, marker = ("RAY", "AcDbRay") if step.is_ray else ("XLINE", "AcDbXline")
    heading = _SECOND % (across / length, up / length)
    return Entity(kind, f"\n100\n{marker}{_FIRST % step.start}{heading}")


def circle(turn: Turn) -> Entity:
    return Entity("CIRCLE", f"\n100\nAcDbCircle{_FIRST % turn.centre}\n 40\n{turn.radii[0]!r}")


def arc(turn: Turn) -> Entity:
    """It runs anticlockwise, since many programs ignore the extrusion that would turn it over."""
    first, last = turn.bearings[:: -1 if turn.is_clockwise else 1]
    return Entity("ARC", f"{circle(turn).geometry}\n100\nAcDbArc\n 50\n{first!r}\n 51\n{last!r}")


def nurbs(curve: Spline | Bezier) -> Entity:
    """With its own control points, weights and knots. A periodic one repeats its first few."""
    numbers, weights = (doubles(given or ()) for given in controls_of(curve))
    points = list(zip(numbers[::2], numbers[1::2]))
    flags = _RATIONAL if weights else 0
    if isinstance(curve, Bezier):
        knots = [0.0] * len(points) + [1.0] * len(points)
    elif curve.periodic:
        knots = _repeated_knots(curve)
        # Readers would bridge a seam at which a repeated knot breaks it.
        if knots.count(knots[curve.degree]) <= curve.degree:
            flags |= _CLOSED_AND_PERIODIC
        order = [k % len(points) for k in range(len(points) + curve.degree)]
        points, weights = [points[k] for k in order], weights and [weights[k] for k in order]
    else:
        knots = doubles(curve.knots)
    groups = [
        f"\n100\nAcDbSpline\n 70\n{flags}\n 71\n{len(knots) - len(points) - 1}"
        f"\n 72\n{len(knots)}\n 73\n{len(points)}\n 74\n0",
        *map("\n 40\n%r".__mod__, knots),
        *map("\n 41\n%r".__mod__, weights),
        *map(_FIRST.__mod__, points),
    ]
    return Entity("SPLINE", "".join(groups))


def _repeated_knots(loop: Spline) -> list[float]:
    """Those of one period, and as many more at each end as its degree."""
    *knots, last = loop.knots
    laps = (divmod(k, len(knots)) for k in range(-loop.degree, len(knots) + loop.degree + 1))
    return doubles([knots[k] + lap * (last - knots[0]) for lap, k in laps])
