"""The image of a set of faces under an affine map.

The mapped curves get a map of their own, since x no longer orders them as it did. Its faces are
the images of the old ones, and three things tell which are chosen:

1. A *corner* is where a face's rim passes from one span to another, or passes a junction. Its
   image has the same spans, run the same ways. If all such corners are on chosen faces, or none
   is, the same goes for their images.
2. Where all edges of a span are boundary, or none is, that relates the faces on their two sides.
3. Each group of faces that is still in doubt has one point mapped back, and located exactly.
"""

from fractions import Fraction

import numpy as np

from ...algebra.balls import to_double, to_fraction
from ...arrays import Bools, Ints, components, distinct, offsets
from ...curves.affine import Affine
from ...curves.protocol import is_implicit, labelled, mapped, properties_of
from ...errors import InvariantError
from ...jobs import checkpoint
from ..dcel.dcel import Dcel
from ..queries.location import Locator, Queries
from .booleans import FaceSet
from .filling import Filling


def image_of(source: FaceSet, affine: Affine) -> FaceSet:
    curves = []
    for curve in source.dcel.catalogue.curves:
        checkpoint()
        curves.append(labelled(mapped(curve, affine), curve.name, properties_of(curve) or None))
    dcel = Dcel.of(curves, fast=source.dcel.catalogue.fast)
    is_traceable = _traceable_curves(source.dcel, dcel)
    old = _Tracks(source.dcel, is_traceable, is_mirrored=False)
    new = _Tracks(dcel, is_traceable, is_mirrored=affine.reflects)
    flags = _Flags(dcel.face_count)

    (old_faces, old_corners), (new_faces, new_corners) = old.corners(), new.corners()
    corners, is_chosen = _unanimous(old_corners, source.chosen[old_faces], new_corners)
    flags.settle(new_faces[corners], is_chosen)

    edges, is_boundary = _unanimous(old.spans, source.boundary, new.spans)
    flags.relate(dcel.sides[edges, 0], dcel.sides[edges, 1], is_boundary)

    if len(faces := flags.doubtful()):
        flags.settle(faces, source.chosen[_origins(dcel, faces, affine.inverse, source.dcel)])
    return FaceSet(dcel, flags.chosen())


def _traceable_curves(old: Dcel, new: Dcel) -> Bools:
    """By curve: whether its spans and their directions are surely the same in both maps."""
    curves = old.catalogue.curves
    counts, new_counts = (np.diff(dcel.catalogue.span_offsets) for dcel in (old, new))
    is_drawn = np.array([not is_implicit(curve) for curve in curves], bool)
    is_traceable: Bools = is_drawn & (counts == new_counts)
    for catalogue in old.catalogue, new.catalogue:
        is_foreign = np.isin(catalogue.span_piece, list(catalogue.foreign))
        is_traceable[catalogue.span_curve[is_foreign]] = False
    return is_traceable


class _Tracks:
    """Numbers for a map's edges and corners, which their images share.

    The spans of a curve that is not traceable count as one, and have no direction.
    """

    def __init__(self, dcel: Dcel, is_traceable: Bools, *, is_mirrored: bool) -> None:
        self._dcel, self._is_mirrored = dcel, is_mirrored
        catalogue = dcel.catalogue
        curves = catalogue.span_curve
        self._is_directed = is_traceable[curves]  # by span
        counts = np.where(is_traceable, np.diff(catalogue.span_offsets), 1)
        self._span_count = int(counts.sum())
        in_curve = np.arange(len(curves)) - catalogue.span_offsets[curves]
        numbers = offsets(counts)[curves] + in_curve * self._is_directed
        arcs, edges = dcel.noding.covers
        covering = numbers[catalogue.piece_span[catalogue.piece_of[arcs]]]
        self.spans = np.full(dcel.edge_count, self._span_count)  # by edge, the first along it
        np.minimum.at(self.spans, dcel.renumbering[edges], covering)

    def _ways(self) -> Ints:
        """By edge: 1 if most spans run along it, -1 if most run against it, and else 0."""
        filling = Filling(self._dcel)
        # A circle's image has no memory of a reflection, so whole conics are all turned one way.
        is_loop = self._is_directed & (filling.span_ends < 0).all(axis=1)
        is_turned = is_loop & (self._dcel.catalogue.span_reversed != self._is_mirrored)
        steps = filling.steps_of(self._is_directed & ~is_turned) - filling.steps_of(is_turned)
        ways: Ints = np.sign(steps)
        return ways

    def corners(self) -> tuple[Ints, Ints]:
        """By corner, its face and its number."""
        dcel, ways = self._dcel, self._ways()
        marks = (3 * self.spans[:, None] + 1 + np.column_stack([ways, -ways])).ravel()
        coming = np.flatnonzero(dcel.noding.finite[dcel.origin[dcel.following[: len(marks)]]])
        leaving = dcel.following[coming]
        is_corner = (marks[coming] != marks[leaving]) | (dcel.degree[dcel.origin[leaving]] != 2)
        coming, leaving = coming[is_corner], leaving[is_corner]
        first, second = (leaving ^ 1, coming ^ 1) if self._is_mirrored else (coming, leaving)
        return dcel.face[coming], marks[first] * 3 * self._span_count + marks[second]


def _unanimous(keys: Ints, votes: Bools, asked: Ints) -> tuple[Ints, Bools]:
    """The places in `asked` of the keys whose votes are all alike, and that vote for each."""
    has_yes, has_no = np.isin(asked, keys[votes]), np.isin(asked, keys[~votes])
    if not (has_yes | has_no).all():
        raise InvariantError("the image of a map has an edge or a corner that the map lacks")
    places = np.flatnonzero(has_yes != has_no)
    return places, has_yes[places]


class _Flags:
    """What is known of which faces are chosen.

    Node 2 f claims that face f is not chosen, and 2 f + 1 that it is. Claims that stand or fall
    together are joined. One further face, the last, is known not to be chosen.
    """

    def __init__(self, count: int) -> None:
        self._count = count
        self._roots = np.arange(2 * count + 2)

    def relate(self, faces: Ints, others: Ints, differ: Bools) -> None:
        first = np.concatenate([2 * faces, 2 * faces + 1, np.arange(len(self._roots))])
        second = np.concatenate([2 * others + differ, 2 * others + ~differ, self._roots])
        self._roots = components(len(self._roots), first, second)

    def settle(self, faces: Ints, is_chosen: Bools) -> None:
        self.relate(faces, np.full(len(faces), self._count), is_chosen)

    def doubtful(self) -> Ints:
        """One face of each group that is not settled."""
        groups = self._roots[::2] // 2
        return distinct(groups[groups != groups[-1]])

    def chosen(self) -> Bools:
        if (self._roots[::2] == self._roots[1::2]).any():
            raise InvariantError("the image of a region both holds a face and does not")
        is_chosen: Bools = self._roots[1:-2:2] == self._roots[-2]
        return is_chosen


def _origins(dcel: Dcel, faces: Ints, back: Affine, source: Dcel) -> Ints:
    """The face of the source that each of these is the image of."""
    locator = Locator(dcel)
    numbers: list[Fraction] = []
    for face in faces.tolist():
        checkpoint()
        point = locator.interior_point(face)
        numbers += back.point((to_fraction(point.x.interval[0]), to_fraction(point.y.interval[0])))
    doubles = np.array(list(map(to_double, numbers))).reshape(-1, 2)
    return Locator(source).locate(Queries(doubles, numbers))[1]
