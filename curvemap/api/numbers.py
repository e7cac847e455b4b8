"""Exact coordinates, as users see them."""

import math
from abc import ABC, abstractmethod

from ..curves.algebraic_numbers import AlgebraicNumber, double, positive_width, real_of, shown
from ..topology.points import AlgebraicPoint

__all__ = [
    "AlgebraicNumber",
    "Located",
    "double",
    "double_or_none",
    "positive_width",
    "shown",
    "shown_number",
]


class Located(ABC):
    """Something that is at one exact point."""

    __slots__ = ()

    @property
    @abstractmethod
    def _point(self) -> AlgebraicPoint: ...

    @property
    def x(self) -> float:
        """The nearest double."""
        return double(self._point.x)

    @property
    def y(self) -> float:
        """The nearest double."""
        return double(self._point.y)

    @property
    def exact_x(self) -> AlgebraicNumber:
        """The abscissa, as an exact number."""
        return AlgebraicNumber(self._point.x)

    @property
    def exact_y(self) -> AlgebraicNumber:
        """The ordinate, as an exact number."""
        return AlgebraicNumber(self._point.y)

    @property
    def _place(self) -> str:
        return f"({shown(self._point.x)}, {shown(self._point.y)})"


def shown_number(number: AlgebraicNumber) -> str:
    return shown(real_of(number))


def double_or_none(number: AlgebraicNumber) -> float | None:
    """None past the range of doubles."""
    nearest = float(real_of(number))
    return nearest if math.isfinite(nearest) else None
