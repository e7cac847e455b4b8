"""From the points that users pass to the queries that a map answers."""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np
import shapely
from numpy.typing import NDArray

from ..algebra.balls import to_double
from ..algebra.reals import Real
from ..arguments import is_iterable
from ..arrangement.queries.location import Queries
from ..arrays import Ints
from ..curves.algebraic_numbers import as_algebraic, real_of
from ..curves.straight import Point as PointCurve
from ..errors import CurvemapError, WrongTypeError
from ..messages import described
from ..parsing.numbers import Number, PointLike, coordinates_of, exact, exact_point
from .numbers import Located

# For type checkers. A shapely Point or a pair in any other sequence is taken too.
OnePoint = tuple[Number, Number] | Sequence[float] | PointCurve | Located
ManyPoints = Sequence[PointLike | PointCurve | Located] | NDArray[Any]

_POINTS = Iterable, shapely.Geometry, PointCurve, Located


class Locations(NamedTuple):
    """The cells that hold some points.

    Attributes
    ----------
    dimension : array of int
        For each point, 0, 1 or 2 for a vertex, an edge or a face.
    indices : array of int
        That cell's index among the arrangement's vertices, edges or faces.
    """

    dimension: Ints
    indices: Ints


def is_many(points: Any) -> bool:
    """A pair of numbers is one point, and a sequence of anything else is many."""
    if not isinstance(points, list | tuple | np.ndarray) and not hasattr(points, "__array__"):
        return False
    if getattr(points, "ndim", 1) != 1:
        return bool(points.ndim)
    first = next(iter(points), ())
    return isinstance(first, _POINTS) and not isinstance(first, str)


def one_query(point: Any) -> Queries:
    return _queries(_coordinates(point, "a point"))


def many_queries(points: Any) -> Queries:
    if hasattr(points, "__array__"):
        points = np.asarray(points)
        if (
            points.ndim == 1
            and shapely.is_geometry(points).all()
            and (shapely.get_type_id(points) == 0).all()
            and not shapely.is_empty(points).any()
        ):
            points = shapely.get_coordinates(points)
        if points.dtype == float or points.dtype.kind in "iu":
            return _array_queries(points)
    if isinstance(points, str) or not is_iterable(points):
        raise WrongTypeError(f"the points must be (x, y) pairs, not {described(points)}")
    return _queries(
        [c for k, point in enumerate(points) for c in _coordinates(point, f"point {k}")]
    )


def _coordinates(point: Any, what: str) -> list[Fraction | Real]:
    """An algebraic one stays as it is: to ask whether it is rational can be costly."""
    if isinstance(point, PointCurve):
        point = point.x, point.y
    elif isinstance(point, Located):
        point = point.exact_x, point.exact_y
    return [
        exact(value, f"the {axis} of {what}")
        if (own := as_algebraic(value)) is None
        else real_of(own)
        for axis, value in zip("xy", coordinates_of(point, what))
    ]


def _queries(coordinates: list[Fraction | Real]) -> Queries:
    doubles = [float(c) if isinstance(c, Real) else to_double(c) for c in coordinates]
    return Queries(np.array(doubles).reshape(-1, 2), coordinates)


def _array_queries(points: np.ndarray) -> Queries:
    if points.shape[1:] != (2,):
        raise CurvemapError(f"an array of points must have the shape (n, 2), not {points.shape}")
    doubles = np.ascontiguousarray(points, float)
    for row in np.flatnonzero(~np.isfinite(doubles).all(axis=1))[:1].tolist():
        exact_point(points[row].tolist(), f"point {row}")
    are_exact = points.dtype == float or bool(np.abs(doubles).max(initial=0) < 2**53)
    return Queries(doubles, None if are_exact else points.ravel().tolist())
