"""Certified topology of real algebraic plane curves, and exact planar arrangements."""

from importlib import import_module
from typing import TYPE_CHECKING

from .api.arrangement import Arrangement, arrange
from .api.cells import Edge, Face, HalfEdge, Vertex
from .api.drawing import Drawing, read
from .api.numbers import AlgebraicNumber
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
    NoiseError,
    ReadError,
    TimeLimitError,
    WorkerError,
)

if TYPE_CHECKING:
    from .api.estimates import EstimatedTopology
    from .api.intersection import intersect
    from .api.loading import load
    from .api.projective import ProjectiveType, projective_type
    from .api.regions import Region
    from .api.segmentation import Segmentation, common_refinement
    from .api.solving import SolvedSystem, solve
    from .api.values import ImplicitValues, ParametricValues
    from .curves.offset import Offset, offset

# Loaded when first used, so that `import curvemap` stays quick.
_DEFERRED = {
    ".api.estimates": ("EstimatedTopology",),
    ".api.intersection": ("intersect",),
    ".api.loading": ("load",),
    ".api.projective": ("ProjectiveType", "projective_type"),
    ".api.regions": ("Region",),
    ".api.segmentation": ("Segmentation", "common_refinement"),
    ".api.solving": ("SolvedSystem", "solve"),
    ".api.values": ("ImplicitValues", "ParametricValues"),
    ".curves.offset": ("Offset", "offset"),
}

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


def __dir__() -> list[str]:
    return [*__all__, "__version__"]


if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        for module, names in _DEFERRED.items():
            if name in names:
                return getattr(import_module(module, __name__), name)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
