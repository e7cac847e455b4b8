"""A span that is one point."""

from dataclasses import dataclass
from typing import ClassVar

from flint import fmpq

from ...algebra.bivariate import Bivariate
from ...parsing.numbers import RationalPoint
from ..places import place_of
from ..rows import POLYLINE, Row
from .base import Span
from .circle import circle_equation


@dataclass(frozen=True, slots=True)
class PointSpan(Span):
    point: RationalPoint

    is_point: ClassVar[bool] = True

    @property
    def support(self) -> Bivariate:
        """A circle of no radius."""
        return circle_equation(*place_of(*self.point), fmpq(0))

    def lies_on(self, equation: Bivariate) -> bool:
        x, y = place_of(*self.point)
        return bool(equation.at_x(x)(y) == 0)

    def finite_ends(self) -> list[RationalPoint]:
        return [self.point]

    def ends_as_run(self, clockwise: bool) -> list[RationalPoint]:
        return [self.point, self.point]

    def row(self, clockwise: bool) -> Row:
        return POLYLINE, False, self.point

    def is_whole(self, degree: int) -> bool:
        return True
