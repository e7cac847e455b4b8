"""Certified topology of real algebraic plane curves, and exact planar arrangements."""

from .api.arrangement import Arrangement, arrange
from .api.cells import Edge, Face, HalfEdge, Vertex
from .api.drawing import Drawing, read
from .api.intersection import intersect
from .api.loading import load
from .api.numbers import AlgebraicNumber
from .api.regions import Region
from .api.topology import Asymptote, CriticalPoint, Topology, analyze
from .curves.base import Curve
from .curves.chains import Compound, Polyline
from .curves.circular import Arc, Circle
from .curves.ellipse import Ellipse
from .curves.implicit import Implicit
from .curves.parametric import Parametric
from .curves.splines import Bezier, Spline
from .curves.straight import Line, Point, Ray, Segment
from .errors import (
    CurvemapError,
    EquationError,
    ExportError,
    InvariantError,
    ReadError,
    TimeLimitError,
    WorkerError,
)

__version__ = "0.1.0"

__all__ = [
    "AlgebraicNumber",
    "Arc",
    "Arrangement",
    "Asymptote",
    "Bezier",
    "Circle",
    "Compound",
    "CriticalPoint",
    "Curve",
    "CurvemapError",
    "Drawing",
    "Edge",
    "Ellipse",
    "EquationError",
    "ExportError",
    "Face",
    "HalfEdge",
    "Implicit",
    "InvariantError",
    "Line",
    "Parametric",
    "Point",
    "Polyline",
    "Ray",
    "ReadError",
    "Region",
    "Segment",
    "Spline",
    "TimeLimitError",
    "Topology",
    "Vertex",
    "WorkerError",
    "analyze",
    "arrange",
    "intersect",
    "load",
    "read",
]
