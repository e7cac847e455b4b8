"""Arrays of plane vectors, so that one formula serves both to prove and to polish."""

from typing import Any, Generic, TypeVar

import numpy as np

from ...algebra.intervals import Bools, Floats, Interval
from ...algebra.wide import Wide

Number = TypeVar("Number", Interval, Wide)


class Vector(Generic[Number]):
    __slots__ = ("x", "y")

    def __init__(self, x: Number, y: Number) -> None:
        self.x: Number = x
        self.y: Number = y

    @staticmethod
    def of(rows: Interval) -> "Vector[Interval]":
        return Vector(rows[..., 0], rows[..., 1])

    def __getitem__(self, index: Any) -> "Vector[Number]":
        return Vector(self.x[index], self.y[index])

    def __add__(self, other: "Vector[Number]") -> "Vector[Number]":
        return Vector(self.x + other.x, self.y + other.y)

    def __sub__(self, other: "Vector[Number]") -> "Vector[Number]":
        return Vector(self.x - other.x, self.y - other.y)

    def __mul__(self, factor: Number | Floats) -> "Vector[Number]":
        return Vector(self.x * factor, self.y * factor)

    def dot(self, other: "Vector[Number]") -> Number:
        return self.x * other.x + self.y * other.y

    def cross(self, other: "Vector[Number]") -> Number:
        return self.x * other.y - self.y * other.x

    @property
    def turned(self) -> "Vector[Number]":
        """A quarter turn anticlockwise."""
        return Vector(-self.y, self.x)

    @property
    def rows(self) -> Floats:
        return np.column_stack([self.x.mid, self.y.mid])


def length(vector: Vector[Interval]) -> Interval:
    return vector.dot(vector).sqrt()


def choose(chosen: Bools, a: Vector[Interval], b: Vector[Interval]) -> Vector[Interval]:
    return Vector(a.x.where(chosen, b.x), a.y.where(chosen, b.y))
