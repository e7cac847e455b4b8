"""Exact affine maps of space, for blocks and object coordinates, and their views from above."""

from collections.abc import Iterable
from fractions import Fraction
from typing import NamedTuple

from ezdxf.math import OCS, Vec3

from ....curves.affine import Affine
from ....curves.numbers import ExactPoint, exact
from ....errors import CurvemapError

Triple = tuple[Fraction, Fraction, Fraction]

# An extrusion that leans less than this is rounding noise on an upright one.
_UPRIGHT = 1e-12


def triple(values: Iterable[float | Fraction]) -> Triple:
    x, y, z = (exact(value, "a coordinate") for value in values)
    return x, y, z


class Placement(NamedTuple):
    """Where the unit vectors and the origin go."""

    x: Triple
    y: Triple
    z: Triple
    origin: Triple

    @staticmethod
    def of(*columns: Iterable[float | Fraction]) -> "Placement":
        return Placement(*map(triple, columns))

    @staticmethod
    def of_extrusion(extrusion: Vec3) -> "Placement":
        x, y, z = triple(extrusion)
        if not (x or y or z):
            raise CurvemapError("its extrusion is the zero vector")
        if max(abs(x), abs(y)) <= _UPRIGHT * abs(z):
            return WORLD if z > 0 else _FLIPPED
        frame = OCS(extrusion)
        return Placement.of(frame.ux, frame.uy, frame.uz, (0, 0, 0))

    def vector(self, vector: Triple) -> Triple:
        if self is WORLD:
            return vector
        a, b, c = vector
        x, y, z = (a * p + b * q + c * r for p, q, r in zip(self.x, self.y, self.z))
        return x, y, z

    def point(self, point: Triple) -> Triple:
        x, y, z = (a + b for a, b in zip(self.vector(point), self.origin))
        return x, y, z

    def seen(self, point: Vec3) -> ExactPoint:
        return triple(point)[:2] if self is WORLD else self.point(triple(point))[:2]

    def after(self, first: "Placement") -> "Placement":
        if first is WORLD or self is WORLD:
            return self if first is WORLD else first
        x, y, z = map(self.vector, first[:3])
        return Placement(x, y, z, self.point(first.origin))

    def plane(self, elevation: float) -> Affine:
        """The view of its plane at this height."""
        x, y, _ = self.point(triple((0, 0, elevation)))
        return Affine(self.x[0], self.y[0], self.x[1], self.y[1], x, y)


WORLD = Placement.of((1, 0, 0), (0, 1, 0), (0, 0, 1), (0, 0, 0))
_FLIPPED = Placement.of((-1, 0, 0), (0, 1, 0), (0, 0, -1), (0, 0, 0))
