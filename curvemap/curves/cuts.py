"""Parts of links, with new ends.

A cut's ends are rounded, so they are seldom on the link. The part has exactly those ends, and
differs from the link by no more than a small multiple of that rounding.
"""

from abc import abstractmethod
from fractions import Fraction
from typing import NamedTuple

from flint import fmpq

from ..algebra.balls import to_double, to_fraction
from .places import Place, place_of, rounded, squared_distance
from .plain import Given, Numbers, Plain
from .supports import Implicitizable

# Moving an end of an arc by e moves its far side by e radii per chord. So an arc that has all but
# closed, to a chord whose square is under this share of the radius's, is made in two halves.
_NEARLY_CLOSED = fmpq(1, 1 << 20)
_LEAST, _MOST = 1e-290, 1e290


class Cut(NamedTuple):
    """A part of a link, in the link's own direction."""

    start: Numbers | None  # None at infinity
    end: Numbers | None
    # The leftmost and the rightmost of some points on the way, among them all where x turns back.
    waypoints: tuple[Numbers, ...] = ()
    # A `RationalCurve`'s parameters; None is infinite. A net may stand in for them.
    low: Fraction | None = None
    high: Fraction | None = None
    crosses_seam: bool = False  # from the end of a closed link to its start
    net: list[tuple[float, float]] | None = None
    weights: list[float] | None = None

    @property
    def ends(self) -> tuple[Numbers, Numbers]:
        assert self.start is not None and self.end is not None
        return self.start, self.end


class Cuttable(Implicitizable):
    """A link whose parts are of its own kind."""

    @property
    def _is_drawn(self) -> bool:
        return True

    @abstractmethod
    def _between(self, cut: Cut) -> list["Cuttable"]:
        """The part, as one link or a few. Where doubles cannot hold its bend, it is a segment."""

    @abstractmethod
    def _backwards(self) -> "Cuttable":
        """The same points, run the other way. It need not keep the name or the properties."""

    def _as_side(self) -> tuple[Numbers, Plain] | None:
        """Its ends and its bulge, if a polyline's side can be exactly this."""
        return None

    def _as_loop(self) -> "Cuttable | None":
        """The whole circle or ellipse that it is drawn as a part of."""
        return None


def shortened_number(value: fmpq) -> Given:
    """The nearest double, unless that is too large or too small to keep its digits."""
    nearest = to_double(value)
    return nearest if value == 0 or _LEAST < abs(nearest) < _MOST else to_fraction(value)


def is_long_way(start: Place, waypoints: list[Place], square: fmpq) -> bool:
    """Whether an arc whose chord is under its radius is the longer of the two between its ends.

    That one passes a point where x turns back, over a radius from its start.
    """
    return any(squared_distance(start, point) > square for point in waypoints)


def is_nearly_closed(chord_squared: fmpq, square: fmpq) -> bool:
    return bool(chord_squared < _NEARLY_CLOSED * square)


def halves_of(cut: Cut, centre: Numbers) -> tuple[Cut, Cut]:
    """Of an arc round this centre that is nearly closed."""
    (x, y), (across, up) = place_of(*centre), place_of(*cut.ends[0])
    opposite = rounded((2 * x - across, 2 * y - up))
    return Cut(cut.start, opposite), Cut(opposite, cut.end)
