"""Certified topology of real algebraic plane curves, and exact planar arrangements."""

from importlib import import_module
from typing import TYPE_CHECKING

from . import former_names
from .adapters.geometries import Geometries
from .adapters.readers.reading import Note
from .api.arrangement import Arrangement, LooseEnd, arrange
from .api.asymptotes import Asymptote, ObliqueAsymptote, VerticalLine
from .api.cells import Component, Edge, Face, HalfEdge, Trapezoid, Vertex
from .api.critical_points import CriticalPoint
from .api.drawing import Drawing, read
from .api.exports import Written
from .api.numbers import AlgebraicNumber
from .api.points import Locations
from .api.topology import Topology, analyze
from .arrangement.dcel.covers import Cover
from .arrangement.linework.window import Window
from .arrangement.snapping.welding import Weld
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
    MissingExtraError,
    NoiseError,
    ReadError,
    TimeLimitError,
    WorkerError,
    WrongTypeError,
)
from .topology.implicit.boxes import Box

if TYPE_CHECKING:
    from .adapters.pens import Pen
    from .api.envelopes import Envelope
    from .api.estimates import EstimatedPoint, EstimatedTopology
    from .api.features import Features
    from .api.intersection import Intersection, IntersectionPoint, intersect
    from .api.loading import load
    from .api.overlays import dissolve, overlay
    from .api.projective import (
        ProjectiveCell,
        ProjectiveCells,
        ProjectiveType,
        projective_cells,
        projective_type,
    )
    from .api.rectangles import Crossing, RectangularDecomposition
    from .api.regions import Region
    from .api.segmentation import Segmentation, common_refinement
    from .api.solving import Solution, SolvedSystem, solve
    from .api.strokes import buffer
    from .api.values import ImplicitValues, ParametricValues
    from .api.writing import write
    from .arrangement.analysis.projective_cells import CellSet, Circuit
    from .arrangement.analysis.rectangles import Rectangle
    from .curves.path import Path

# Loaded when first used, so that `import curvemap` stays quick.
_DEFERRED = {
    ".adapters.pens": ("Pen",),
    ".api.envelopes": ("Envelope",),
    ".api.estimates": ("EstimatedPoint", "EstimatedTopology"),
    ".api.features": ("Features",),
    ".api.intersection": ("Intersection", "IntersectionPoint", "intersect"),
    ".api.loading": ("load",),
    ".api.overlays": ("dissolve", "overlay"),
    ".api.projective": (
        "ProjectiveCell",
        "ProjectiveCells",
        "ProjectiveType",
        "projective_cells",
        "projective_type",
    ),
    ".api.rectangles": ("Crossing", "RectangularDecomposition"),
    ".api.regions": ("Region",),
    ".api.segmentation": ("Segmentation", "common_refinement"),
    ".api.solving": ("Solution", "SolvedSystem", "solve"),
    ".api.strokes": ("buffer",),
    ".api.values": ("ImplicitValues", "ParametricValues"),
    ".api.writing": ("write",),
    ".arrangement.analysis.projective_cells": ("CellSet", "Circuit"),
    ".arrangement.analysis.rectangles": ("Rectangle",),
    ".curves.path": ("Path",),
}

former_names.install()

__version__ = "0.1.0"

__all__ = [
    "AlgebraicNumber",
    "Arc",
    "Arrangement",
    "Asymptote",
    "Bezier",
    "Box",
    "CellSet",
    "Circle",
    "Circuit",
    "Component",
    "Compound",
    "Cover",
    "CriticalPoint",
    "Crossing",
    "Curve",
    "CurvemapError",
    "Drawing",
    "Edge",
    "Ellipse",
    "Envelope",
    "EquationError",
    "EstimatedPoint",
    "EstimatedTopology",
    "ExportError",
    "Face",
    "Features",
    "Geometries",
    "HalfEdge",
    "Implicit",
    "ImplicitValues",
    "Intersection",
    "IntersectionPoint",
    "InvariantError",
    "Line",
    "Locations",
    "LooseEnd",
    "MissingExtraError",
    "NoiseError",
    "Note",
    "ObliqueAsymptote",
    "Offset",
    "Parametric",
    "ParametricValues",
    "Path",
    "Pen",
    "Point",
    "Polyline",
    "ProjectiveCell",
    "ProjectiveCells",
    "ProjectiveType",
    "Ray",
    "ReadError",
    "Rectangle",
    "RectangularDecomposition",
    "Region",
    "Segment",
    "Segmentation",
    "Solution",
    "SolvedSystem",
    "Spline",
    "TimeLimitError",
    "Topology",
    "Trapezoid",
    "Vertex",
    "VerticalLine",
    "Weld",
    "Window",
    "WorkerError",
    "Written",
    "WrongTypeError",
    "analyze",
    "arrange",
    "buffer",
    "common_refinement",
    "dissolve",
    "intersect",
    "load",
    "offset",
    "overlay",
    "projective_cells",
    "projective_type",
    "read",
    "solve",
    "write",
]


def __dir__() -> list[str]:
    return [*__all__, "__version__"]


if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        for module, names in _DEFERRED.items():
            if name in names:
                value = globals()[name] = getattr(import_module(module, __name__), name)
                return value
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
