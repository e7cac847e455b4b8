"""Moves the ends of a circular or an elliptical arc, by bending it through its old middle.

The new ends are exact. Doubles only judge how far the rest has moved, with `SAFE_SHARE` to spare.
"""

import math
from abc import abstractmethod
from fractions import Fraction

from ..algebra.balls import to_fmpq
from .angles import angle_between
from .base import Curve
from .cuts import Cuttable
from .places import SAFE_SHARE, Place, distance, fractions_of, rounded, step
from .straight import Point
from .vectors import cross

_PROBES = 32


class Bendable(Cuttable):
    """An arc of a conic, which is the affine image of an arc of a circle."""

    @abstractmethod
    def _middle(self) -> tuple[Place, float]:
        """What `arc_middle` gives for that circular arc, with the point mapped onto this one."""

    @abstractmethod
    def _probes(self) -> list[tuple[float, float]]:
        """What `probes_along` gives for it."""

    @abstractmethod
    def _bent(self, old: list[Place], middle: Place, new: list[Place]) -> "Bendable":
        """The arc through the new ends and the middle."""

    def _bends_slightly(self, shift: float, chord: float, bulge: float, room: float) -> bool:
        """Whether it surely stays within the room when its ends move by the shift."""
        return False

    def _with_ends(self, old: list[Place], new: list[Place], limit: Fraction) -> Curve | None:
        room = SAFE_SHARE * limit
        if new[0] == new[1]:
            is_tiny = all(math.dist(probe, rounded(new[0])) <= room for probe in self._probes())
            return Point(fractions_of(new[0])) if is_tiny else None
        middle, bulge = self._middle()
        before, after = (cross(step(middle, start), step(middle, end)) for start, end in (old, new))
        if before * after <= 0:  # it would flatten, or bulge the other way
            return None
        bent = self._bent(old, middle, new)
        shift = max(map(distance, old, new))
        if self._bends_slightly(shift, distance(*old), bulge, room):
            return bent
        drift = max(map(math.dist, self._probes(), bent._probes()))
        return bent if drift <= max(room, shift) * (1 + 1e-9) else None


def arc_middle(centre: Place, first: Place, last: Place) -> tuple[Place, float]:
    """Very nearly the middle point of an anticlockwise circular arc, and its bulge.

    They do not depend on the way that a curve runs along the arc, so duplicates stay duplicates.
    """
    bulge = math.tan(math.radians(angle_between(step(centre, first), step(centre, last))) / 4)
    across, up = step(first, last)
    sag = to_fmpq(bulge)
    return (first[0] + (across + up * sag) / 2, first[1] + (up - across * sag) / 2), bulge


def probes_along(
    origin: Place, axes: tuple[Place, Place], first: float, sweep: float
) -> list[tuple[float, float]]:
    """Points at even angles, in radians, on the ellipse with these axes whose angle 0 is `origin`.

    They are measured from that point of the curve, so that a far centre costs no accuracy.
    """
    (x, y), (a, d), (b, e) = map(rounded, (origin, *axes))
    angles = [first + sweep * k / _PROBES for k in range(_PROBES + 1)]
    steps = [(-2 * math.sin(angle / 2) ** 2, math.sin(angle)) for angle in angles]
    return [(x + a * along + b * across, y + d * along + e * across) for along, across in steps]
