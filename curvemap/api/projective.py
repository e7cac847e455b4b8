"""A non-singular curve in the real projective plane: its topological type, and its cells."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from itertools import groupby
from types import MappingProxyType
from typing import Any, NamedTuple

import numpy as np
from flint import fmpq_mpoly

from ..algebra.bivariate import PLANE
from ..algebra.factoring import irreducible_factors
from ..algebra.reals import real_roots
from ..arrangement.analysis.critical import Analysis
from ..arrangement.analysis.ovals import Nesting, count_ovals, nesting_of
from ..arrangement.analysis.projective_cells import (
    CellComplex,
    CellSet,
    Circuit,
    Homogeneous,
    Index,
    dimension,
    is_on_curve,
    nesting_among,
)
from ..caching import cached_property
from ..curves.base import Curve
from ..curves.implicit import Implicit
from ..curves.protocol import equation_of, is_implicit, spans_of
from ..errors import CurvemapError
from ..messages import counted
from ..parsing.homogeneous import homogeneous_form
from ..topology.implicit.projective import (
    Matrix,
    PlainChart,
    homogenized,
    plain_chart,
    singular_direction,
)
from ..topology.pieces.registry import piece_of
from ..topology.points import AlgebraicPoint
from .inputs import as_curve
from .numbers import shown


@dataclass(frozen=True)
class ProjectiveType:
    """Two curves have equal types exactly if they are isotopic in the projective plane.

    `nesting` has an item for each outermost oval: the same kind of tuple, of the ovals directly
    inside it. Smaller nests come first.
    """

    pseudo_line: bool
    nesting: Nesting

    @property
    def ovals(self) -> int:
        """How many there are, at any depth."""
        return count_ovals(self.nesting)

    def __str__(self) -> str:
        return f"<{' + '.join(['J'] * self.pseudo_line + _terms(self.nesting)) or 0}>"

    def __repr__(self) -> str:
        return f"<ProjectiveType {self}>"


def _terms(nesting: Nesting) -> list[str]:
    return [
        f"{len(list(equal))}<{' + '.join(_terms(nest))}>" if nest else str(len(list(equal)))
        for nest, equal in groupby(nesting)
    ]


def projective_type(curve: Any) -> ProjectiveType:
    """The ovals of a curve in the real projective plane, and how they are nested.

    Parameters
    ----------
    curve : a whole algebraic curve, an equation in x and y, or a homogeneous one in x, y and z

    Returns
    -------
    ProjectiveType

    Raises
    ------
    CurvemapError
        If the curve has a real singular point, at infinity too. The message gives the point.

    Examples
    --------
    >>> print(projective_type("y^2 z = x^3 - x z^2"))
    <J + 1>
    """
    return ProjectiveType(*nesting_of(_charted(curve)[1].dcel))


class ProjectiveCell(NamedTuple):
    """A point, an open arc or an open disc of the projective plane.

    Attributes
    ----------
    dimension : int
    on_curve : bool
    point : (float, float, float)
        A point (x : y : z) of it in the user's own coordinates, to the accuracy of doubles.
    neighbours : tuple of indices
        The cells that are in its boundary, or have it in theirs.
    """

    dimension: int
    on_curve: bool
    point: Homogeneous
    neighbours: tuple[Index, ...]


class ProjectiveCells:
    """The projective plane in cells, each on a curve or off it. `projective_cells` makes one.

    A cell's index is (stack, place), in the coordinates of `chart`. Stacks go from 1 at the left,
    and the even ones are the vertical lines that touch the curve. Places go from 1 at the bottom,
    and the even ones are on the curve. Stack 0 is the line at infinity: (0, 0) is the vertical
    direction, which is off the curve, and the other places go by rising slope.
    """

    def __init__(self, chart: PlainChart, analysis: Analysis) -> None:
        self._matrix, self._equation = chart.matrix, Implicit(chart.equation)
        slopes = [root.value for root in real_roots(chart.at_infinity.numer())]
        cells = CellComplex(analysis, slopes)
        self._points, self._adjacency = cells.points, tuple(cells.adjacency)
        self._regions, self._circuits = tuple(cells.regions()), tuple(cells.circuits())

    @property
    def chart(self) -> Matrix:
        """The integer matrix that takes the cells' homogeneous coordinates to the user's.

        It is the identity unless the curve touches or holds the line at infinity, or passes
        through the vertical direction (0 : 1 : 0).
        """
        return self._matrix

    @property
    def curve(self) -> Implicit:
        """The curve in the chart's coordinates, at z = 1."""
        return self._equation

    @property
    def cells(self) -> Mapping[Index, ProjectiveCell]:
        """By rising index."""
        return MappingProxyType(self._cells)

    @cached_property
    def _cells(self) -> dict[Index, ProjectiveCell]:
        neighbours: dict[Index, list[Index]] = {cell: [] for cell in self._points}
        for a, b in self._adjacency:
            neighbours[a].append(b)
            neighbours[b].append(a)
        return {
            cell: ProjectiveCell(
                dimension(cell), is_on_curve(cell), self._mapped(point), tuple(neighbours[cell])
            )
            for cell, point in self._points.items()
        }

    def _mapped(self, point: Homogeneous) -> Homogeneous:
        x, y, z = (sum((m * c for m, c in zip(row, point) if m), 0.0) for row in self._matrix)
        return x, y, z

    @property
    def adjacency(self) -> tuple[tuple[Index, Index], ...]:
        """The pairs of cells of which one is in the other's boundary, each pair once."""
        return self._adjacency

    @property
    def regions(self) -> tuple[CellSet, ...]:
        """The components of the curve's complement.

        The Euler characteristic of each is 1, less the number of ovals that are directly in it.
        """
        return self._regions

    @property
    def circuits(self) -> tuple[Circuit, ...]:
        """The components of the curve, which are its ovals and any pseudo-line."""
        return self._circuits

    @property
    def type(self) -> ProjectiveType:
        """The nesting that the Euler characteristics give, which is that of `projective_type`."""
        pseudo_line = any(circuit.interior is None for circuit in self._circuits)
        return ProjectiveType(pseudo_line, nesting_among(self._circuits))

    def __repr__(self) -> str:
        sizes = counted(len(self._points), "cell"), counted(len(self._regions), "region")
        return f"<ProjectiveCells of {self.type}: {', '.join(sizes)}>"


def projective_cells(curve: Any) -> ProjectiveCells:
    """The cells into which a non-singular curve cuts the real projective plane.

    Parameters
    ----------
    curve
        As for `projective_type`.

    Returns
    -------
    ProjectiveCells

    Raises
    ------
    CurvemapError
        If the curve has a real singular point, at infinity too. The message gives the point.

    Examples
    --------
    >>> circle = projective_cells("x^2 + y^2 = 1")
    >>> circle.circuits[0].interior
    CellSet(cells=((3, 3),), euler_characteristic=1)
    >>> [region.euler_characteristic for region in circle.regions]
    [0, 1]
    """
    return ProjectiveCells(*_charted(curve))


def _charted(curve: Any) -> tuple[PlainChart, Analysis]:
    """The curve in a chart where its points at infinity are plain. It must not be singular."""
    form = homogeneous_form(curve)
    poly, degree = form or (_equation(as_curve(curve)), 0)
    has_line_at_infinity = degree > poly.total_degree()
    square_free = math.prod((f.to_flint() for f in irreducible_factors(poly)), start=_ONE)
    whole = homogenized(square_free, has_line_at_infinity)
    direction = singular_direction(whole)
    if direction is not None:
        raise _singular(f"({shown(direction[0])} : {shown(direction[1])} : 0), at infinity")
    chart = plain_chart(whole)
    analysis = Analysis(Implicit(chart.equation))
    if _singular_point(analysis) is not None:
        is_same = chart.equation == square_free
        point = _singular_point(analysis if is_same else Analysis(Implicit(poly)))
        assert point is not None
        raise _singular(f"({shown(point.x)}, {shown(point.y)})")
    return chart, analysis


_ONE = PLANE.constant(1)


def _singular(place: str) -> CurvemapError:
    return CurvemapError(f"only a non-singular curve has ovals, and this is singular at {place}")


def _singular_point(analysis: Analysis) -> AlgebraicPoint | None:
    vertices = np.flatnonzero(analysis.noding.finite).tolist()
    return next(
        (analysis.noding.point(v) for v in vertices if analysis.kind(v) == "singular"), None
    )


def _equation(curve: Curve) -> fmpq_mpoly:
    if (given := equation_of(curve)) is not None:
        return given
    product = _ONE
    for span in spans_of(curve):
        equation = piece_of(span).equation
        if not span.is_whole(equation.degree):
            raise CurvemapError(
                f"only a whole algebraic curve has a projective type, unlike {curve!r}: "
                f"give its {'polynomial' if is_implicit(curve) else 'equation'}"
            )
        product *= equation.to_flint()
    return product
