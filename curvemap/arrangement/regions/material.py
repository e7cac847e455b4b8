"""The material of a drawing that has more in it than closed outlines. There is always an answer.

Where all curves form closed outlines, it is the plain fill, but for two things that even-odd would
turn into holes: an outline that is drawn twice, and the bend lines round the base of a tray.
"""

from collections import defaultdict
from typing import NamedTuple

import numpy as np

from ...arrays import Bools, Ints, distinct
from ..dcel.dcel import Dcel
from ..dcel.measures import Measures
from .booleans import FaceSet
from .borders import Silhouettes
from .cuts import Cuts
from .filling import Filling, Rule, filled
from .nesting import LEAST_FLAPS, Rooms, enclosed_by_tangles

_NO_EDGES = np.zeros(0, np.int64)


class Recipe(NamedTuple):
    """How a drawing is to be filled."""

    rule: Rule
    skips_open: bool = True
    skips_borders: bool = False


class Material(NamedTuple):
    faces: Bools
    skipped: tuple[int, ...] = ()  # the curves that are passed over, wholly or in part
    open_cuts: Ints = _NO_EDGES  # the edges of the tangled spans and of the folds
    border: Ints = _NO_EDGES  # the edges of the sheets' borders that are passed over


def material(dcel: Dcel, recipe: Recipe, measures: Measures) -> Material:
    if recipe.skips_open:
        whole = _of_any_curves(dcel, recipe.rule)
    else:
        filling = Filling(dcel)
        filling.require_closed()
        whole = Material(filling.faces(recipe.rule))
    return _without_borders(whole, dcel, measures) if recipe.skips_borders else whole


def _of_any_curves(dcel: Dcel, rule: Rule) -> Material:
    cuts = Cuts(dcel, rule)
    folds = np.zeros(len(cuts.curves), bool)
    if (cuts.is_outline & ~cuts.is_closed).any():
        folds[_folds(cuts)] = True
        cuts.pass_over(np.flatnonzero(folds))
    winding = dcel.kernel.winding_numbers(cuts.steps(), rule == "evenodd")
    if winding is None:
        # There is always an answer, so what does not close after all counts as tangled.
        cuts.is_outline[:] = False
        winding = np.zeros(dcel.face_count, np.int64)
    faces = filled(winding, rule)
    tangled = cuts.tangled()
    is_skipped = cuts.is_passed_over
    if tangled.any():
        outlined = FaceSet(dcel, faces).boundary
        faces = faces ^ enclosed_by_tangles(Rooms(dcel, outlined), cuts.passes(tangled) > 0)
        is_skipped = is_skipped | _unused(cuts, tangled, outlined, FaceSet(dcel, faces).boundary)
    _, edges = cuts.edges_of(tangled | folds)
    skipped = tuple(distinct(cuts.curves[is_skipped]).tolist())
    return Material(faces, skipped, edges)


def _without_borders(whole: Material, dcel: Dcel, measures: Measures) -> Material:
    """With the fill turned round inside each sheet's border."""
    silhouettes = Silhouettes(FaceSet(dcel, whole.faces), measures)
    borders = silhouettes.borders_to_skip()
    faces, rims = whole.faces ^ np.isin(silhouettes.of_face, borders), silhouettes.rims(borders)
    skipped = tuple(sorted({*whole.skipped, *dcel.edge_curves.of(rims)[1].tolist()}))
    return whole._replace(faces=faces, skipped=skipped, border=rims)


def _unused(cuts: Cuts, tangled: Bools, outlined: Bools, boundary: Bools) -> Bools:
    """The tangled spans that do not just add boundary, and outlines that became a shared cut."""
    is_unused = tangled.copy()
    spans, edges = cuts.edges_of(tangled)
    is_unused[spans[boundary[edges] & ~outlined[edges]]] = False
    is_unused[spans[~boundary[edges]]] = True
    spans, edges = cuts.edges_of(cuts.is_outline)
    is_unused[spans[outlined[edges] & ~boundary[edges]]] = True
    return is_unused & ~cuts.is_spur


def _folds(cuts: Cuts) -> Ints:
    """The open lines that wall in a room all round, each with a flap of its own outside it."""
    dcel = cuts.dcel
    rooms = Rooms(dcel, cuts.steps() != 0)
    spans, edges = cuts.edges_of(cuts.is_outline & ~cuts.is_closed & cuts.is_straight)
    line_on = np.full(dcel.edge_count, -1)
    line_on[edges] = spans
    line_on[cuts.passes(cuts.is_outline) != 1] = -1
    lines = line_on[rooms.doors]
    outer, inner = rooms.of_face[rooms.outer], rooms.of_face[rooms.inner]
    count = dcel.face_count
    flaps = np.bincount(distinct(inner * count + outer) // count, minlength=count)
    flaps[inner[lines < 0]] = 0
    sides = defaultdict[int, list[int]](list)
    for room, line in np.c_[inner, lines][flaps[inner] >= LEAST_FLAPS].tolist():
        sides[room].append(line)
    lengths = cuts.piece_edges.counts[cuts.pieces]
    folds: list[int] = []
    for room, covering in sides.items():
        whole = list(set(covering))
        if len(whole) == flaps[room] and lengths[whole].sum() == len(covering):
            folds += whole
    return np.array(folds, np.int64)
