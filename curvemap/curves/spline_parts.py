"""Parts of a B-spline, by exact knot insertion."""

from bisect import bisect_left, bisect_right
from typing import NamedTuple

from flint import fmpq

from ..algebra.balls import to_fraction
from .cuts import shortened_number
from .plain import Given


class Control(NamedTuple):
    """A control point whose coordinates are times its weight."""

    x: fmpq
    y: fmpq
    weight: fmpq
    is_new: bool = False

    def towards(self, other: "Control", share: fmpq) -> "Control":
        if share in (0, 1):
            return other if share else self
        x, y, weight = (a + share * (b - a) for a, b in zip(self[:3], other[:3]))
        return Control(x, y, weight, True)

    def numbers(self) -> tuple[Given, Given, Given]:
        """Its own x and y, and its weight. A new point's are rounded."""
        spell = shortened_number if self.is_new else to_fraction
        return spell(self.x / self.weight), spell(self.y / self.weight), spell(self.weight)


class OpenSpline(NamedTuple):
    """A spline that is not periodic."""

    degree: int
    knots: list[fmpq]
    controls: list[Control]

    def between(self, low: fmpq, high: fmpq) -> "OpenSpline":
        """Clamped at two parameters of its range, the first of which is the lower."""
        first = bisect_right(self.knots, low) - 1 - self.degree
        stop = bisect_left(self.knots, high)
        knots = self.knots[first : stop + self.degree + 1]
        near = OpenSpline(self.degree, knots, self.controls[first:stop])
        return near._clamped(low)._mirrored()._clamped(-high)._mirrored()

    def _mirrored(self) -> "OpenSpline":
        return OpenSpline(self.degree, [-knot for knot in self.knots[::-1]], self.controls[::-1])

    def _clamped(self, low: fmpq) -> "OpenSpline":
        """From a parameter in its first span on, by de Boor's scheme."""
        degree, knots, controls = self.degree, self.knots, list(self.controls)
        for level in range(1, degree + 1):
            for k in range(degree + 1 - level):
                before, after = knots[k + level], knots[k + degree + 1]
                controls[k] = controls[k].towards(
                    controls[k + 1], (low - before) / (after - before)
                )
        return OpenSpline(degree, [low] * (degree + 1) + knots[degree + 1 :], controls)

    def followed_by(self, other: "OpenSpline") -> "OpenSpline":
        """Both are clamped, and the other starts where this one ends."""
        shift = self.knots[-1] - other.knots[0]
        scale = self.controls[-1].weight / other.controls[0].weight
        knots = [knot + shift for knot in other.knots[self.degree + 1 :]]
        controls = [
            Control(x * scale, y * scale, weight * scale, is_new)
            for x, y, weight, is_new in other.controls[1:]
        ]
        return OpenSpline(self.degree, self.knots[:-1] + knots, self.controls + controls)
