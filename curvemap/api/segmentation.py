"""A curve cut by vertical lines: the data of Massri and Dubinsky."""

from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import Any

import numpy as np

from ..algebra.balls import to_fmpq
from ..algebra.reals import MINUS_INFINITY, PLUS_INFINITY, Algebraic, Real, between, merged
from ..arguments import is_iterable
from ..arrangement.analysis.critical import Analysis
from ..arrangement.analysis.sections import Sections, Station
from ..arrays import Ints
from ..caching import cached_property
from ..curves.algebraic_numbers import AlgebraicNumber, real_of
from ..curves.base import Curve
from ..errors import WrongTypeError
from ..messages import described
from ..parsing.numbers import Number, exact
from ..parsing.polynomials import is_equation
from .inputs import as_curve

FibrePoint = tuple[int, int]  # a fibre, and a point of it


class Segmentation:
    """A good partition of the x-axis, the curve's points above it, and their half-branches.

    Each row of `right` has the same sum as the next row of `left`.
    """

    def __init__(self, sections: Sections, xs: Sequence[Real]) -> None:
        self._sections, self._xs = sections, xs

    @staticmethod
    def _of(analysis: Analysis) -> "Segmentation":
        sections = Sections(analysis)
        limits = [MINUS_INFINITY, *sections.abscissae, PLUS_INFINITY]
        xs = [x for a, b in pairwise(limits) for x in (Algebraic.of(between(a, b)), b)][:-1]
        least = Segmentation(sections, xs)
        return least if sections.abscissae else least.refine([1])

    @cached_property
    def _stations(self) -> list[list[Station]]:
        return [self._sections.at(x) for x in self._xs]

    @property
    def partition(self) -> tuple[AlgebraicNumber, ...]:
        """Rising. It holds each critical x, with a regular value on either side."""
        return tuple(map(AlgebraicNumber, self._xs))

    @property
    def fibres(self) -> tuple[tuple[AlgebraicNumber | float, ...], ...]:
        """The y of the points above each x, rising.

        One starts with -inf or stops with inf where the curve follows the line that way. Of a
        vertical part, only its ends and its meetings with the rest are listed.
        """
        return tuple(
            tuple(float(s.y) if s.y.infinite else AlgebraicNumber(s.y) for s in fibre)
            for fibre in self._stations
        )

    @property
    def left(self) -> Ints:
        """The matrix L of half-branches to the left of point j of fibre i, padded with zeros."""
        return self._matrix([[s.left for s in fibre] for fibre in self._stations])

    @property
    def right(self) -> Ints:
        """The matrix R."""
        return self._matrix([[s.right for s in fibre] for fibre in self._stations])

    def _matrix(self, rows: list[list[int]]) -> Ints:
        width = max(map(len, rows))
        matrix = np.array([row + [0] * (width - len(row)) for row in rows], np.int64)
        matrix.flags.writeable = False
        return matrix

    @property
    def edges(self) -> tuple[tuple[FibrePoint, FibrePoint], ...]:
        """The graph that L and R fix, and then the vertical parts, between places (i, j)."""
        fibres = self._stations
        links = list[tuple[FibrePoint, FibrePoint]]()
        for i, (before, after) in enumerate(pairwise(fibres)):
            starts = [(i, j) for j, s in enumerate(before) for _ in range(s.right)]
            ends = [(i + 1, j) for j, s in enumerate(after) for _ in range(s.left)]
            links += zip(starts, ends, strict=True)
        for i, fibre in enumerate(fibres):
            links += [((i, j), (i, j + 1)) for j, s in enumerate(fibre) if s.rises]
        return tuple(links)

    def refine(self, xs: Iterable[Number | AlgebraicNumber]) -> "Segmentation":
        """The segmentation with these further x-values; any that it has already are ignored.

        Parameters
        ----------
        xs : sequence of numbers or AlgebraicNumber

        Returns
        -------
        Segmentation

        Raises
        ------
        CurvemapError
            If a number is not finite.

        Examples
        --------
        >>> import curvemap as cm
        >>> cm.analyze("x^2 + y^2 = 1").segmentation.refine([0.5])
        <Segmentation: 6 fibres, 6 points>
        """
        if isinstance(xs, str) or not is_iterable(xs):
            raise WrongTypeError(f"the x-values must be a sequence, not {described(xs)}")
        return Segmentation(self._sections, merged(self._xs, map(_real, xs)))

    def __repr__(self) -> str:
        points = sum(map(len, self._stations))
        return f"<Segmentation: {len(self._xs)} fibres, {points} points>"


def _real(x: Number | AlgebraicNumber) -> Real:
    if isinstance(x, AlgebraicNumber):
        return real_of(x)
    return Algebraic.of(to_fmpq(exact(x, "an x-value")))


def common_refinement(curves: Iterable[Any]) -> tuple[Segmentation, ...]:
    """A segmentation of each curve, all on one partition that is good for every one of them.

    Parameters
    ----------
    curves : sequence
        Of segmentations, topologies, or anything that `analyze` takes.

    Returns
    -------
    tuple of Segmentation

    Raises
    ------
    CurvemapError
        If an item is not a curve, or cannot be read as one.

    Examples
    --------
    >>> circle, line = common_refinement(["x^2 + y^2 = 1", "y = x"])
    >>> [float(x) for x in line.partition]
    [-2.0, -1.0, 0.0, 1.0, 2.0]
    """
    if isinstance(curves, Curve) or is_equation(curves) or not is_iterable(curves):
        raise WrongTypeError(f"the curves must be a sequence, not {described(curves)}")
    parts = [_segmentation(item) for item in curves]
    xs = merged([], (x for part in parts for x in part._xs))
    return tuple(Segmentation(part._sections, xs) for part in parts)


def _segmentation(item: Any) -> Segmentation:
    item = getattr(item, "segmentation", item)
    return item if isinstance(item, Segmentation) else Segmentation._of(Analysis.of(as_curve(item)))
