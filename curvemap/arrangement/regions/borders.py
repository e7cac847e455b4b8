"""Finds the borders of sheets, which turn the parts inside them into holes.

Nothing in a drawing proves that an outline is a border and not a plate, so these are rules of
thumb. They raise a doubt, and change a fill only if the user asks for that.
"""

import re

import numpy as np

from ...algebra.intervals import quietly
from ...arrays import Bools, Floats, Ints, components, distinct
from ...curves.places import LARGEST
from ...curves.protocol import layer_of
from ...errors import CurvemapError
from ..dcel.dcel import Dcel
from ..dcel.measures import Measures
from .booleans import FaceSet
from .nesting import Rooms

_SHEET_NAME = re.compile(r"sheet|border|stock|(?<![a-z])(?:frame|bed)(?![a-z])", re.I)
_ROUNDED_CORNERS = 0.02  # the share of its box that a rectangle may lack
_CROWDED = 0.3  # the share of an outline that parts cover, and holes seldom do
_MOST = 0.8  # of all that the drawing encloses


def is_measurable(dcel: Dcel) -> bool:
    """Whether doubles can hold its areas, and sums of them."""
    return bool(np.abs(dcel.coordinates[dcel.finite_vertices]).max(initial=0) <= LARGEST)


class Silhouettes:
    """What each outermost outline encloses. Each is named by its least face."""

    def __init__(self, material: FaceSet, measures: Measures) -> None:
        dcel = self._dcel = material.dcel
        if not is_measurable(dcel):
            raise CurvemapError(f"borders cannot be found at coordinates past {LARGEST:g}")
        rooms = self._rooms = Rooms(dcel, material.boundary)
        self._depth = rooms.depth[rooms.of_face]
        is_inner = (self._depth[dcel.sides] > 0).all(axis=1)
        self.of_face = components(dcel.face_count, *dcel.sides[is_inner].T)
        is_rim = self._depth[rooms.outer] == 0
        self.rim_edges = rooms.doors[is_rim]
        self._rim_owners = self.of_face[rooms.inner[is_rim]]
        self._face_areas = np.where(self._depth > 0, measures.rough_areas, 0)
        self._areas = self._area_where(self._depth > 0)

    def likely_borders(self) -> Ints:
        rooms = self._rooms
        # A hole with an island in it is more often a part with a hole.
        holes = distinct(rooms.of_face[self._depth == 2])
        with_islands = distinct(rooms.of_face[rooms.outer[self._depth[rooms.outer] == 2]])
        hole_count, part_count = map(self._count, (holes, with_islands))
        areas = self._areas
        # Holes seldom cover much of a plate, but for one window.
        hole_areas = np.bincount(rooms.of_face, self._face_areas)[holes]
        covered, largest = self._area_where(self._depth == 2), np.zeros(len(areas))
        np.maximum.at(largest, self.of_face[holes], hole_areas)
        is_crowded = (covered >= _CROWDED * areas) & (covered - largest >= _CROWDED / 2 * areas)
        is_large, is_rectangle = 2 * areas >= areas.max(), self._are_rectangles()
        # One plate among others may have lettering or a counterbore, but sheets are the drawing.
        is_sheet = is_large & is_rectangle
        is_sheet &= areas[is_sheet].sum() >= _MOST * areas.sum()
        return np.flatnonzero(
            (is_sheet & (part_count > 0))
            | (is_large & is_crowded & (is_rectangle | (part_count > 1)))
            | (is_rectangle & self._are_named_so() & (hole_count > 0))
        )

    def borders_to_skip(self) -> Ints:
        """The likely ones, and the rectangles round anything that are at least half their size."""
        likely = self.likely_borders()
        least = self._areas[likely].min() / 2 if len(likely) else 0
        has_content = self._count(np.flatnonzero(self._depth > 1)) > 0
        others = np.flatnonzero(self._are_rectangles() & has_content & (self._areas >= least))
        return distinct(np.append(likely, others))

    def rims(self, silhouettes: Ints) -> Ints:
        edges: Ints = self.rim_edges[np.isin(self._rim_owners, silhouettes)]
        return edges

    def _count(self, faces: Ints) -> Ints:
        return np.bincount(self.of_face[faces], minlength=len(self.of_face))

    def _area_where(self, faces: Bools) -> Floats:
        areas = np.bincount(self.of_face, self._face_areas * faces, len(self.of_face))
        return areas.astype(float)

    def _are_rectangles(self) -> Bools:
        """With level sides."""
        dcel = self._dcel
        low, high = (np.full((dcel.face_count, 2), sign * np.inf) for sign in (1, -1))
        for ends in (dcel.start, dcel.end):
            np.minimum.at(low, self._rim_owners, dcel.coordinates[ends[self.rim_edges]])
            np.maximum.at(high, self._rim_owners, dcel.coordinates[ends[self.rim_edges]])
        with quietly():
            lack: Floats = 1 - self._areas / (high - low).prod(axis=1)
        return np.abs(lack) <= _ROUNDED_CORNERS

    def _are_named_so(self) -> Bools:
        """Whether the whole rim is on layers with names that sheets are given."""
        curves = self._dcel.catalogue.curves
        rows, owners = self._dcel.edge_curves.of(self.rim_edges)
        named = [
            k for k in distinct(owners).tolist() if _SHEET_NAME.search(layer_of(curves[k]) or "")
        ]
        is_named = np.zeros(len(self.of_face), bool)
        is_named[self._rim_owners] = True
        is_named[np.delete(self._rim_owners, rows[np.isin(owners, named)])] = False
        return is_named
