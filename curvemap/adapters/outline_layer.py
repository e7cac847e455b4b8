"""The layer `outlines`: the boundaries of the faces shown, as closed curves in an order to cut."""

import math
from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from ..arrangement.dcel.dcel import Dcel
from ..arrangement.linework.outlines.outliner import Outline, Outliner, labelled_as, outlines_of
from ..arrangement.linework.sketching.sketch import Sketch
from ..arrangement.model import Model
from ..arrays import Ints
from ..curves.base import Curve
from ..curves.chains import Polyline
from ..curves.protocol import properties_of
from ..errors import ExportError
from ..jobs import checkpoint
from ..parsing.numbers import Number


class OutlineLayer(NamedTuple):
    sketch: Sketch
    face_count: int  # of those that have an outline in it


def outline_layer(
    model: Model, labels: Ints, tolerance: Number | None, bounds: Iterable[Number] | None
) -> OutlineLayer:
    """`labels` are as `Content.faces`. Bounds cut exactly, and their sides close what they cut."""
    dcel, outliner, window = model.dcel, model.outliner, None
    if bounds is not None:
        scene = model.scene(tolerance, bounds)
        window, tolerance = scene.window, scene.tolerance
        if scene.drawn is not dcel:
            dcel, outliner = scene.drawn, Outliner(scene.drawn)
            labels = np.where(scene.inside, labels[scene.parents.faces], -1)
    left, right = labels[dcel.sides].T
    if (left != right)[~dcel.bounded_edges].any():
        raise ExportError("an outline goes to infinity: give bounds to write a part of it")
    # By its edges, so that a ring that two faces share is written once.
    rings: dict[frozenset[int], Curve | None] = {}
    faces = set()
    for outline in _inner_first(outlines_of(dcel, labels)):
        checkpoint()
        if (edges := _edges(outline)) not in rings:
            curve = outliner.curve(outline, tolerance)
            rings[edges] = curve and _relabelled(curve, outline, dcel, model.dcel)
        if rings[edges]:
            faces.add(outline.label)
    curves = [curve for curve in rings.values() if curve]
    if window and labels[0] >= 0:  # the outside of a map that the bounds hold whole
        curves.append(Polyline(window.corners, closed=True))
        faces.add(int(labels[0]))
    return OutlineLayer(Sketch(curves, tolerance, window), len(faces))


def _edges(outline: Outline) -> frozenset[int]:
    return frozenset(half >> 1 for course in outline.courses for half in course.halves)


def _inner_first(outlines: list[Outline]) -> list[Outline]:
    """Each after all that it encloses, and each shell straight after its own holes.

    Edges are numbered as the sweep meets them, so a shell has a lower one than any part in a hole
    of it. Each shell comes before its holes, but the holes of the outside have none before them.
    """
    parts: list[list[Outline]] = []
    for outline in outlines:
        if outline.is_shell or not parts or outline.label != parts[-1][0].label:
            parts.append([])
        parts[-1].append(outline)
    parts.sort(key=lambda part: min(_edges(part[0])) if part[0].is_shell else -1)
    return [outline for part in reversed(parts) for outline in reversed(part)]


def _relabelled(curve: Curve, outline: Outline, drawn: Dcel, whole: Dcel) -> Curve:
    """An outline that runs mostly along the bounds still belongs to one of the user's curves."""
    curves = whole.catalogue.curves
    if drawn is whole or curve.name is not None or properties_of(curve):
        return curve
    chords = defaultdict[int, float](float)
    for course in outline.courses:
        if course.curve < len(curves):
            chords[course.curve] += math.dist(course.start, course.end)
    return labelled_as(curve, curves[max(chords, key=chords.__getitem__)]) if chords else curve
