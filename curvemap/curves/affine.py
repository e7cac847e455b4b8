"""Exact affine maps of the plane."""

from collections.abc import Iterable
from fractions import Fraction
from typing import Any, NamedTuple

from ..errors import CurvemapError, WrongTypeError
from .numbers import ExactPoint, Number, described, exact_numbers, is_iterable

Matrix = Iterable[Number] | Iterable[Iterable[Number]]

_ZERO, _ONE = Fraction(0), Fraction(1)


class Affine(NamedTuple):
    """(x, y) goes to (a x + b y + x_off, d x + e y + y_off)."""

    a: Fraction = _ONE
    b: Fraction = _ZERO
    d: Fraction = _ZERO
    e: Fraction = _ONE
    x_off: Fraction = _ZERO
    y_off: Fraction = _ZERO

    @staticmethod
    def of(matrix: Any) -> "Affine":
        items = list(matrix) if is_iterable(matrix) and not isinstance(matrix, str) else []
        if len(items) == 6:
            found = Affine(*exact_numbers(items, "matrix element"))
        elif len(items) in (2, 3):
            (a, b, x), (d, e, y), *last = (exact_numbers(r, "matrix column", 3) for r in items)
            if last and last[0] != (_ZERO, _ZERO, _ONE):
                raise CurvemapError("the last row of an affine matrix must be 0, 0, 1")
            found = Affine(a, b, d, e, x, y)
        else:
            raise WrongTypeError(
                f"a matrix must be six numbers, or two or three rows, not {described(matrix)}"
            )
        if found.determinant == 0:
            raise CurvemapError("the matrix is singular: it would flatten the plane")
        return found

    @property
    def determinant(self) -> Fraction:
        return self.a * self.e - self.b * self.d

    @property
    def keeps_angles(self) -> bool:
        return (self.a, self.b) in ((self.e, -self.d), (-self.e, self.d))

    @property
    def inverse(self) -> "Affine":
        scale = self.determinant
        linear = Affine(self.e / scale, -self.b / scale, -self.d / scale, self.a / scale)
        return Affine(*linear[:4], *linear.vector((-self.x_off, -self.y_off)))

    def vector(self, vector: ExactPoint) -> ExactPoint:
        x, y = vector
        return self.a * x + self.b * y, self.d * x + self.e * y

    def point(self, point: ExactPoint) -> ExactPoint:
        x, y = self.vector(point)
        return x + self.x_off, y + self.y_off

    def after(self, first: "Affine") -> "Affine":
        (a, d), (b, e) = self.vector((first.a, first.d)), self.vector((first.b, first.e))
        return Affine(a, b, d, e, *self.point((first.x_off, first.y_off)))


def plus(a: ExactPoint, b: ExactPoint, times: Fraction | int = 1) -> ExactPoint:
    return a[0] + times * b[0], a[1] + times * b[1]


def minus(a: ExactPoint, b: ExactPoint) -> ExactPoint:
    return a[0] - b[0], a[1] - b[1]


def cross(a: ExactPoint, b: ExactPoint) -> Fraction:
    return a[0] * b[1] - a[1] * b[0]


def dot(a: ExactPoint, b: ExactPoint) -> Fraction:
    return a[0] * b[0] + a[1] * b[1]


def turned(vector: ExactPoint) -> ExactPoint:
    """A quarter turn anticlockwise."""
    return -vector[1], vector[0]
