"""How finely to measure a part of an arc, so that the cost depends on neither size nor place."""

from collections.abc import Sequence
from typing import NamedTuple

from flint import arb, fmpq

from ..algebra.balls import doubling, magnitude, power_of_two, precision
from ..algebra.reals import Real


class Accuracy(NamedTuple):
    """Errors of 2**-bits in a unit of length of 2**scale, at 2**distance units from the origin."""

    bits: int
    scale: int
    distance: int

    @staticmethod
    def across(xs: Sequence[Real], ys: Sequence[Real], bits: int) -> "Accuracy":
        """The unit is the size of the box round these coordinates, which must not be a point."""
        for fine in doubling(64):
            axes = [[value.rounded(fine) for value in values] for values in (xs, ys)]
            size = max(max(axis) - min(axis) for axis in axes)
            if size > power_of_two(4 - fine):
                reach = max(abs(axis[0]) for axis in axes)
                return Accuracy(bits, magnitude(size), 0).reaching(reach + size)
        raise AssertionError

    def reaching(self, length: fmpq) -> "Accuracy":
        """The same, where terms of this length cancel."""
        return self._replace(distance=max(self.distance, magnitude(length) - self.scale))

    def goal(self, dimension: int) -> fmpq:
        """The error allowed in a length (1) or an area (2)."""
        return power_of_two(dimension * self.scale - self.bits)

    @property
    def places(self) -> int:
        """The binary places of a coordinate. An error in x counts for the whole height above 0."""
        return self.bits + 16 - self.scale + self.distance

    def ball(self, coordinate: Real) -> arb:
        return coordinate.ball(self.places)

    def working(self) -> precision:
        return precision(3 * self.bits + 64 + 2 * self.distance)
