"""Where two curves meet."""

from fractions import Fraction
from itertools import product
from typing import Any, NamedTuple

import numpy as np

from ..arrangement.queries.contacts import ContactKind, multiplicity
from ..arrangement.queries.parameters import parameters_at
from ..arrays import Groups, components
from ..caching import cached_property
from ..curves.base import Curve
from ..curves.chains import Compound
from ..topology.points import AlgebraicPoint
from .arrangement import Arrangement
from .cells import Edge, Vertex
from .inputs import Inputs, as_inputs
from .numbers import Located


class IntersectionPoint(Located):
    """A point that two curves share, away from their overlaps."""

    def __init__(self, vertex: Vertex) -> None:
        self._vertex = vertex

    @property
    def _point(self) -> AlgebraicPoint:
        return self._vertex._point

    @property
    def multiplicity(self) -> int | None:
        """The intersection multiplicity, 1 at a simple crossing and 2 at a simple tangency.

        Where a drawn curve has a joint, that of the closer span. None if the curves only continue
        each other along one line, circle or other algebraic curve.
        """
        return multiplicity(self._vertex._model.dcel, self._vertex._number, 0, 1)

    @property
    def contact(self) -> ContactKind:
        """Either "crossing" or "touching", as `Vertex.contact` tells them apart."""
        return self._vertex.contact(0, 1)

    @cached_property
    def parameters(self) -> tuple[tuple[float | None, float | None], ...]:
        """Pairs of a parameter on the first curve and one on the second, as `point_at` takes them.

        There is a pair for each pass of the one with each pass of the other, in rising order. A
        joint, or the seam of a closed curve, is one pass. A curve with no parameter gives None.
        """
        dcel, vertex = self._vertex._model.dcel, self._vertex._number
        return tuple(product(parameters_at(dcel, vertex, 0), parameters_at(dcel, vertex, 1)))

    def __repr__(self) -> str:
        return f"<{self.contact} at {self._place}, multiplicity {self.multiplicity}>"


class Intersection(NamedTuple):
    """All that two curves share.

    Attributes
    ----------
    points : tuple of IntersectionPoint
        Sorted by (x, y).
    overlaps : tuple of tuples of Edge
        Each connected overlap, as the edges that it is made of.
    """

    points: tuple[IntersectionPoint, ...]
    overlaps: tuple[tuple[Edge, ...], ...]


def intersect(a: Any, b: Any, *, variables: Any = None) -> Intersection:
    """The points and overlaps of two curves.

    Parameters
    ----------
    a, b : curve, equation or geometry
        The curves of a drawing are taken as one Compound.
    variables : (str, str), optional
        The names that stand for x and for y in equations.

    Returns
    -------
    Intersection

    Raises
    ------
    CurvemapError
        If either is not a curve, or cannot be read as one.

    Examples
    --------
    >>> intersect("y = x^3", "y = 0").points
    (<crossing at (0, 0), multiplicity 3>,)
    >>> import curvemap as cm
    >>> intersect(cm.Segment((0, 0), (4, 0)), "x = 1").points[0].parameters
    ((0.25, None),)
    """
    arrangement = Arrangement._of(_pair(a, b, variables))
    dcel = arrangement._model.dcel
    shared = np.flatnonzero(dcel.edge_curves.counts == 2)
    ends = np.concatenate([dcel.start[shared], dcel.end[shared]])
    lone = dcel.vertex_curves.counts == 2
    lone[ends] = False
    vertices = (arrangement.vertices[int(k)] for k in np.flatnonzero(lone[dcel.finite_vertices]))
    finite = dcel.noding.finite[ends]
    count = len(shared)
    edge_of_end = np.tile(np.arange(count), 2)[finite]
    labels = components(count + len(lone), edge_of_end, count + ends[finite])[:count]
    groups = Groups(count, labels, shared)
    edges = arrangement.edges
    return Intersection(
        tuple(map(IntersectionPoint, vertices)),
        tuple(tuple(edges[k] for k in groups[label]) for label in np.unique(labels).tolist()),
    )


def _pair(a: Any, b: Any, variables: Any) -> Inputs:
    """Exactly two curves, though either source may hold any number."""
    both = as_inputs([a, b], None, variables)
    split = 1 if isinstance(a, Curve | str) else len(as_inputs([a], None, variables).curves)
    if split == 1 and len(both.curves) == 2:
        return both
    halves = slice(split), slice(split, None)
    curves = [both.curves[half] for half in halves]
    return both._replace(
        curves=tuple(own[0] if len(own) == 1 else Compound(own) for own in curves),
        snaps=tuple(max(both.snaps[half], default=Fraction(0)) for half in halves),
    )
