"""Certified topology of real algebraic plane curves, and exact planar arrangements."""

from .api.arrangement import Arrangement, arrange
from .api.cells import Edge, Face, HalfEdge, Vertex
from .api.drawing import Drawing, read
from .api.estimates import EstimatedTopology
from .api.intersection import intersect
from .api.loading import load
from .api.numbers import AlgebraicNumber
from .api.projective import ProjectiveType, projective_type
from .api.regions import Region
from .api.segmentation import Segmentation, common_refinement
from .api.solving import SolvedSystem, solve
from .api.topology import Asymptote, CriticalPoint, Topology, analyze
from .api.values import ImplicitValues, ParametricValues
from .curves.base import Curve
from .curves.chains import Compound, Polyline
from .curves.circular import Arc, Circle
from .curves.ellipse import Ellipse
from .curves.implicit import Implicit
from .curves.offset import Offset, offset
from .curves.parametric import Parametric
from .curves.splines import Bezier, Spline
from .curves.straight import Line, Point, Ray, Segment
from .errors import (
    CurvemapError,
    EquationError,
    ExportError,
    InvariantError,
    NoiseError,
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
    "EstimatedTopology",
    "ExportError",
    "Face",
    "HalfEdge",
    "Implicit",
    "ImplicitValues",
    "InvariantError",
    "Line",
    "NoiseError",
    "Offset",
    "Parametric",
    "ParametricValues",
    "Point",
    "Polyline",
    "ProjectiveType",
    "Ray",
    "ReadError",
    "Region",
    "Segment",
    "Segmentation",
    "SolvedSystem",
    "Spline",
    "TimeLimitError",
    "Topology",
    "Vertex",
    "WorkerError",
    "analyze",
    "arrange",
    "common_refinement",
    "intersect",
    "load",
    "offset",
    "projective_type",
    "read",
    "solve",
]
