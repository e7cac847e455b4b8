"""The reasons to doubt that a fill is the material that its drawing means."""

from collections.abc import Callable, Iterable
from typing import NamedTuple

import numpy as np

from ...arrays import Ints, distinct
from ...curves.protocol import layer_of
from ...messages import Option, counted
from ..dcel.dcel import Dcel
from ..model import Model
from ..regions.booleans import FaceSet
from ..regions.borders import Silhouettes, is_measurable
from ..regions.material import Material, Recipe, material
from ..regions.nesting import Rooms
from .openings import opening
from .snaps import Suggestion, just_above

_SPECK = 1e-6  # of the material's area: a smaller overlap is only rounding
_LISTED_LAYERS = 6
_BOLD_ADVICE = "close them in the drawing, or use {}, which also moves details that small"


class Doubt(NamedTuple):
    """What may be wrong; and what to do, in which `{}` stands for the options."""

    problem: str
    advice: str
    options: tuple[Option, ...] = ()

    def text(self, spelled: Callable[[Option], str] = str) -> str:
        return f"{self.problem}: {self.advice.format(' '.join(map(spelled, self.options)))}"


class _Fill(NamedTuple):
    model: Model
    recipe: Recipe
    material: Material

    @property
    def speck(self) -> float:
        """The area up to which a face is not worth a doubt."""
        return _SPECK * float(self.model.measures.rough_areas[self.material.faces].sum())


def doubts(model: Model, recipe: Recipe, suggestion: Suggestion) -> list[Doubt]:
    """The gravest first."""
    if not is_measurable(model.dcel):
        return [Doubt("the coordinates are too large to check the fill", "scale the drawing down")]
    fill = _Fill(model, recipe, material(model.dcel, recipe, model.measures))
    faces = FaceSet(model.dcel, fill.material.faces)
    found = [
        None if recipe.skips_borders else _sheet_borders(faces, model),
        _open_outlines(faces, fill, suggestion),
        _overlaps(faces, fill),
        _walled_in(faces, fill),
        None if faces.chosen.any() else _wrong_way(fill),
    ]
    if not faces.chosen.any() and not any(found):
        return [Doubt("no curves close, so there is no material", "look for gaps in the drawing")]
    return [doubt for doubt in found if doubt]


def _sheet_borders(faces: FaceSet, model: Model) -> Doubt | None:
    silhouettes = Silhouettes(faces, model.measures)
    borders = silhouettes.likely_borders()
    if not len(borders):
        return None
    dcel, rims = faces.dcel, silhouettes.rims(borders)
    which = (
        f"the outline with a corner at {_place(dcel, dcel.start[rims].min())} looks like a sheet's"
        if len(borders) == 1
        else f"{len(borders)} outlines each look like a sheet's"
    )
    problem = f"{which} border, which turns the parts in it into holes"
    layers = _layers(dcel, rims)
    inner = np.setdiff1d(np.flatnonzero(faces.boundary), silhouettes.rim_edges)
    if None in layers or layers & _layers(dcel, inner) or len(layers) > _LISTED_LAYERS:
        return Doubt(problem, "if so, use {}", (Option("skip_border"),))
    options = tuple(Option("exclude_layers", layer) for layer in sorted(map(str, layers)))
    return Doubt(problem, "if so, use {}", options)


def _open_outlines(faces: FaceSet, fill: _Fill, suggestion: Suggestion) -> Doubt | None:
    border = fill.material.border
    found = opening(faces, fill.model, border) if fill.material.skipped else None
    safe, bold = suggestion
    if found is None:
        problem = "some outlines nearly close, so parts or holes may be missing"
        trial = safe or bold
        advice = "use {}" if safe else _BOLD_ADVICE
        return trial and Doubt(problem, advice, (Option("snap", trial.snap),))
    holes, place = counted(found.holes, "outline"), _place(faces.dcel, found.vertex)
    misread = f"{holes}, so holes may be filled as parts"
    if not found.gap:
        problem = f"curves that are passed over at {place} close round {misread}"
        return Doubt(problem, "if they are an outline, join them into one")
    problem = f"open curves nearly close round {misread}; they miss by {found.gap:.3g} at {place}"
    if found.gap <= fill.model.snap:
        return Doubt(problem, "the snap in force does not join them, so close them in the drawing")
    if safe and safe.snap >= found.gap:
        return Doubt(problem, "use {}", (Option("snap", safe.snap),))
    if found.is_narrow:
        return Doubt(problem, _BOLD_ADVICE, (Option("snap", just_above(found.gap)),))
    return Doubt(problem, "that is too wide to snap, so close them in the drawing")


def _overlaps(faces: FaceSet, fill: _Fill) -> Doubt | None:
    """Where outlines cross, or run together with nothing filled on either side."""
    dcel, areas = faces.dcel, fill.model.measures.rough_areas
    rooms = Rooms(dcel, faces.boundary)
    is_sizeable = np.bincount(rooms.of_face, areas) > fill.speck
    edges = np.flatnonzero(faces.boundary & is_sizeable[rooms.of_face[dcel.sides]].all(axis=1))
    count = dcel.noding.vertex_count
    meeting = np.bincount(np.append(dcel.start[edges], dcel.end[edges]), minlength=count)
    crossings = np.flatnonzero((meeting >= 4) & dcel.noding.crossed)
    is_outline = np.ones(len(dcel.catalogue.curves), bool)
    is_outline[list(fill.material.skipped)] = False
    rows, curves = dcel.edge_curves.of(np.arange(dcel.edge_count))
    is_shared = np.bincount(rows[is_outline[curves]], minlength=dcel.edge_count) > 1
    left, right = dcel.sides.T
    is_cancelled = is_shared & ~faces.chosen[left] & (left != right) & ~faces.boundary
    is_cancelled &= dcel.bounded_faces[left] != dcel.bounded_faces[right]
    is_cancelled &= np.minimum(areas[left], areas[right]) > fill.speck
    places = distinct(np.append(crossings, dcel.start[np.flatnonzero(is_cancelled)]))
    if not len(places):
        return None
    problem = (
        f"outlines overlap at {counted(len(places), 'place')}, first at {_place(dcel, places[0])}, "
        "and the overlaps are left empty"
    )
    names = _names(dcel, dcel.vertex_curves.of(places)[1])
    if len(names) > 1:
        advice = "choose the layers that are cut through with {}"
        return Doubt(problem, advice, (Option("layers", "NAME"),))
    if fill.recipe.rule == "evenodd" and _nonzero_unites(faces, fill, rooms, places):
        return Doubt(problem, "{} unites those that run one way", (Option("rule", "nonzero"),))
    return Doubt(problem, "if that is not meant, mend the drawing")


def _nonzero_unites(faces: FaceSet, fill: _Fill, rooms: Rooms, places: Ints) -> bool:
    """Whether what that rule adds is mostly overlaps, and not holes that run the wrong way."""
    dcel = faces.dcel
    measures = fill.model.measures
    nonzero = material(dcel, fill.recipe._replace(rule="nonzero", skips_open=True), measures)
    added = np.where(nonzero.faces > faces.chosen, measures.rough_areas, 0)
    beside = rooms.of_face[dcel.face[np.isin(dcel.origin, places)]]
    return bool(2 * added[np.isin(rooms.of_face, beside)].sum() > added.sum())


def _walled_in(faces: FaceSet, fill: _Fill) -> Doubt | None:
    """The base of a tray is drawn just as the waste between parts that share cuts is."""
    dcel, areas = faces.dcel, fill.model.measures.rough_areas
    walls = faces.boundary
    walls[fill.material.open_cuts] = True
    rooms = Rooms(dcel, walls)
    inner = rooms.of_face[rooms.inner]
    is_sizeable = np.bincount(rooms.of_face, areas) > fill.speck
    is_walled_in = ~np.isin(inner, inner[faces.boundary[rooms.doors]])
    is_walled_in &= faces.chosen[inner] & is_sizeable[inner]
    if not is_walled_in.any():
        return None
    count = counted(len(distinct(inner[is_walled_in])), "face")
    place = _place(dcel, dcel.start[rooms.doors[is_walled_in]].min())
    return Doubt(
        f"bend lines or shared cuts run all round {count}, first at {place}, and such a face is "
        "filled though it may be waste",
        "if it is, draw the parts or the holes as closed curves",
    )


def _wrong_way(fill: _Fill) -> Doubt | None:
    """For an empty fill: whether it is only the rule's direction that leaves it so."""
    way = {"positive": "anticlockwise", "negative": "clockwise"}.get(fill.recipe.rule)
    model, either_way = fill.model, fill.recipe._replace(rule="nonzero")
    if way is None or not material(model.dcel, either_way, model.measures).faces.any():
        return None
    problem = f"no outline runs {way} round anything, so there is no material"
    return Doubt(problem, "{} fills them whichever way they run", (Option("rule", "nonzero"),))


def _layers(dcel: Dcel, edges: Ints) -> set[str | None]:
    return _names(dcel, dcel.edge_curves.of(edges)[1])


def _names(dcel: Dcel, curves: Iterable[int]) -> set[str | None]:
    return {layer_of(dcel.catalogue.curves[curve]) for curve in set(curves)}


def _place(dcel: Dcel, vertex: int) -> str:
    return "({:.10g}, {:.10g})".format(*dcel.coordinates[vertex])
