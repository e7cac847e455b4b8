"""Exact affine maps of space, for blocks and object coordinates, and their views from above."""

import math
from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import NamedTuple

from ezdxf.math import OCS

from ....curves.affine import Affine
from ....curves.plain import plain, ratio
from ....parsing.numbers import RationalPoint, exact
from .records import UP, Vector

Triple = tuple[Fraction, Fraction, Fraction]
_Row = tuple[int, int, int, int]

# An extrusion that leans less than this is rounding noise on an upright one.
_UPRIGHT = 1e-12


def triple(values: Iterable[float | Fraction]) -> Triple:
    x, y, z = (exact(value, "a coordinate") for value in values)
    return x, y, z


def _ratio(value: float | Fraction) -> tuple[int, int]:
    return ratio(plain(value, "a coordinate"))


class Placement(NamedTuple):
    """The rows of an affine map, in lowest terms over one denominator.

    Blocks are placed thousands of times, and integers are many times faster than fractions.
    """

    x: _Row
    y: _Row
    z: _Row
    denominator: int

    @staticmethod
    def of(*columns: Iterable[float | Fraction]) -> "Placement":
        """From where the three unit vectors and the origin go."""
        ratios = [_ratio(value) for row in zip(*columns) for value in row]
        denominator = math.lcm(*(bottom for _, bottom in ratios))
        return _reduced([top * (denominator // bottom) for top, bottom in ratios], denominator)

    @staticmethod
    def shift(vector: Sequence[float | Fraction]) -> "Placement":
        return Placement.of((1, 0, 0), (0, 1, 0), (0, 0, 1), vector) if any(vector) else WORLD

    @staticmethod
    def of_extrusion(extrusion: Vector) -> "Placement":
        """The zero vector counts as upright."""
        if extrusion == UP:
            return WORLD
        x, y, z = triple(extrusion)
        if max(abs(x), abs(y)) <= _UPRIGHT * abs(z):
            return WORLD if z >= 0 else _FLIPPED
        frame = OCS(extrusion)
        return Placement.of(frame.ux, frame.uy, frame.uz, (0, 0, 0))

    @property
    def normal(self) -> Triple:
        """Where the unit vector of z goes."""
        return triple(Fraction(row[2], self.denominator) for row in (self.x, self.y, self.z))

    def seen(self, point: Iterable[float | Fraction], is_vector: bool = False) -> RationalPoint:
        """The image from above. A vector is not moved with the origin."""
        (x, x_bottom), (y, y_bottom), (z, z_bottom) = map(_ratio, point)
        bottom = math.lcm(x_bottom, y_bottom, z_bottom)
        x, y, z = x * (bottom // x_bottom), y * (bottom // y_bottom), z * (bottom // z_bottom)
        weight = 0 if is_vector else bottom
        (a, b, c, d), (e, f, g, h), _, denominator = self
        return (
            Fraction(a * x + b * y + c * z + d * weight, denominator * bottom),
            Fraction(e * x + f * y + g * z + h * weight, denominator * bottom),
        )

    def after(self, first: "Placement") -> "Placement":
        if first is WORLD or self is WORLD:
            return self if first is WORLD else first
        columns = list(zip(first.x, first.y, first.z, (0, 0, 0, first.denominator)))
        entries = [
            a * x + b * y + c * z + d * weight
            for a, b, c, d in (self.x, self.y, self.z)
            for x, y, z, weight in columns
        ]
        return _reduced(entries, self.denominator * first.denominator)

    def plane(self, elevation: float) -> Affine | None:
        """The view of its plane at this height; None if that is edge on."""
        origin = self.seen((0, 0, elevation))
        if self.x[0] * self.y[1] == self.x[1] * self.y[0]:
            return None
        a, b, d, e = (Fraction(entry, self.denominator) for entry in self.x[:2] + self.y[:2])
        return Affine(a, b, d, e, *origin)


def _reduced(entries: list[int], denominator: int) -> Placement:
    common = math.gcd(denominator, *entries)
    x, y, z = zip(*[(entry // common for entry in entries)] * 4)
    placement = Placement(x, y, z, denominator // common)
    return WORLD if placement == WORLD else placement


# Every identity is this very object, so that floats can be passed on untouched.
WORLD = Placement((1, 0, 0, 0), (0, 1, 0, 0), (0, 0, 1, 0), 1)
_FLIPPED = Placement((-1, 0, 0, 0), (0, 1, 0, 0), (0, 0, -1, 0), 1)
