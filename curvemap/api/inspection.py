"""What a drawing holds and what is wrong with it, as the command line reports it."""

import math
from collections import Counter
from fractions import Fraction
from typing import NamedTuple

from ..arrangement.diagnosis.coverage import Coverage, coverage
from ..arrangement.diagnosis.doubts import Doubt, doubts
from ..arrangement.diagnosis.duplicates import Duplicates, duplicates
from ..arrangement.diagnosis.extent import extent
from ..arrangement.diagnosis.snaps import Suggestion, suggested_snap
from ..arrangement.linework.window import Window
from ..arrangement.model import Model
from ..arrangement.regions.material import Recipe
from ..curves.protocol import geometry_type_of, layer_of
from ..parsing.numbers import Number
from .arrangement import Arrangement
from .drawing import Drawing, contents_of, feature_ids
from .exports import Bounds


class LayerCount(NamedTuple):
    name: str | None  # None for the curves on no layer
    curves: int
    hidden: int  # left out, unless the layer is asked for


class Inspection(NamedTuple):
    layers: list[LayerCount]
    extent: Window | None
    duplicates: Duplicates
    gaps: dict[float, int]  # how many loose ends have a gap up to each power of ten
    suggestion: Suggestion
    doubts: list[Doubt]  # of its fill by the even-odd rule
    coverages: dict[str | None, Coverage]  # by layer, or under None if there is just one


def inspection(drawing: Drawing, arrangement: Arrangement) -> Inspection:
    model, suggestion = arrangement._model, snap_suggestion(arrangement)
    return Inspection(
        _layer_counts(drawing),
        extent(model),
        duplicates(model),
        dict(sorted(Counter(map(_power_above, model.gaps)).items())),
        suggestion,
        doubts(model, Recipe("evenodd"), suggestion) if len(drawing) else [],
        _coverages(drawing, model),
    )


def snap_suggestion(arrangement: Arrangement) -> Suggestion:
    def welded(distance: Fraction) -> Model:
        inputs = arrangement._inputs
        inputs = inputs._replace(snaps=(distance,) * len(inputs.curves), snap=distance)
        return Arrangement._of(inputs, [arrangement])._model

    return suggested_snap(arrangement._model, welded)


def export_counts(
    arrangement: Arrangement, tolerance: Number | None, bounds: Bounds | None
) -> tuple[int, int, int, int]:
    """How many bounded faces, edges, vertices and segments an export has, with any frame."""
    scene = arrangement._model.scene(tolerance, bounds)
    edges, vertices = int(scene.selection.edges.sum()), int(scene.selection.vertices.sum())
    faces = int((scene.inside & scene.drawn.bounded_faces).sum())
    return faces, edges, vertices, len(scene.polylines.nodes) - edges


def _coverages(drawing: Drawing, model: Model) -> dict[str | None, Coverage]:
    """By table, for those that have polygons."""
    tables: dict[str | None, int] = {None: len(drawing)}
    if len(contents_of(drawing).filled_tables) > 1:
        tables = dict(contents_of(drawing).tables.items())
    coverages, first = {}, 0
    for name, count in tables.items():
        ids = enumerate(feature_ids(drawing, first, first + count), first)
        if polygons := {k: own for k, own in ids if geometry_type_of(drawing[k]) == "polygon"}:
            coverages[name] = coverage(model, polygons)
        first += count
    return coverages


def _layer_counts(drawing: Drawing) -> list[LayerCount]:
    """The fullest first."""
    contents = contents_of(drawing)
    curves = Counter(map(layer_of, drawing))
    if contents.tables:
        curves = Counter(dict[str | None, int](contents.tables.items()))
    hidden = Counter[str | None]()
    for (_, remedy), count in contents.remedies.items():
        if remedy.option == "layers":
            hidden[remedy.name] += count
    names = dict.fromkeys([*curves, *hidden, *contents.layers])
    counts = (LayerCount(name, curves[name], hidden[name]) for name in names)
    return sorted(counts, key=lambda layer: (-layer.curves, -layer.hidden, layer.name or ""))


def _power_above(gap: float) -> float:
    if not 0 < gap < math.inf:
        return gap
    # Rounded first, so that a gap of 0.01 is not filed under 0.1 for its last bit.
    return float(f"1e{math.ceil(round(math.log10(gap), 6))}")
