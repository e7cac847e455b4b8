"""The boundary of some faces as closed curves, with the user's own nodes and kinds.

1. An untouched outline, made of whole spans that follow each other, keeps its start and direction.
2. Any other shell runs the way that most of its length was drawn, and any other hole against its
   shell. It starts at the earliest of the user's nodes that it still has.
3. An outline has the name and the properties of the curve that most of its length is from.
"""

import math
from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple, TypeGuard

import numpy as np

from ....arrays import Bools, Ints
from ....caching import cached_property
from ....curves.base import Curve
from ....curves.chains import Compound, Polyline, closed_chain
from ....curves.circular import Circle, circle_of
from ....curves.cuts import Cuttable
from ....curves.ellipse import Ellipse
from ....curves.plain import ratio
from ....curves.protocol import is_drawn, is_loop, labelled, properties_of, rows_of
from ....curves.rows import CIRCULAR
from ....curves.unchecked import unchecked_compound, unchecked_segment
from ....parsing.numbers import Number
from ...dcel.dcel import Dcel
from ...dcel.measures import Measures
from ..links import Links
from ..scene import positive_tolerance
from .courses import (
    HIDDEN,
    NODE,
    Course,
    Ring,
    backwards,
    bounded_rings,
    edge_course,
    rings_of,
    unbounded_boundary,
)
from .legs import Legs

# Lengths that are this close count as equal, so that a symmetric outline is not decided by noise.
_SAME_LENGTH = 1 + 1e-7


class Outline(NamedTuple):
    """A ring's courses, from the start and in the direction that its curve has."""

    is_shell: bool
    label: int
    courses: list[Course]
    is_untouched: bool


def outlines_of(dcel: Dcel, faces: Bools | Ints, *, opposed: bool = False) -> list[Outline]:
    """Each shell and then its holes. `faces` is as for `rings_of`.

    With `opposed`, even an untouched hole runs against its shell, as the non-zero rule needs.
    """
    return _directed(dcel, rings_of(dcel, faces, runs=True), opposed)


def _directed(dcel: Dcel, rings: list[Ring], opposed: bool) -> list[Outline]:
    outlines = []
    curves = dcel.catalogue.curves
    component, is_shell_turned = -1, False
    for is_shell, label, own_component, courses in rings:
        if own_component != component:
            component, is_shell_turned = own_component, False
        along = courses[0].along
        is_untouched = all(
            own.whole and own.joint <= NODE and own.along == along and is_drawn(curves[own.curve])
            for own in courses
        )
        if is_untouched and (is_shell or not opposed):
            is_turned = not along
        else:
            is_turned = _was_drawn_backwards(dcel, courses) if is_shell else is_shell_turned
        if is_shell:
            is_shell_turned = is_turned
        if is_turned:
            courses = backwards(courses)
        if len(courses) > 1:
            first = courses.index(min(courses, key=_precedence))
            courses = courses[first:] + courses[:first]
        outlines.append(Outline(is_shell, label, courses, is_untouched))
    return outlines


def _precedence(course: Course) -> tuple[bool, bool, int, int]:
    """The least course has the best start for an outline."""
    order = course.span if course.along else -course.span
    return course.joint == HIDDEN, not course.from_end, course.curve, order


def _was_drawn_backwards(dcel: Dcel, courses: list[Course]) -> bool:
    """Equations and offsets have no say."""
    curves = dcel.catalogue.curves
    drawn = [course for course in courses if is_drawn(curves[course.curve])]
    along = [course for course in drawn if course.along]
    against = [course for course in drawn if not course.along]
    if not (along and against):
        return bool(against)
    return _length(dcel, against) > _SAME_LENGTH * _length(dcel, along)


def _length(dcel: Dcel, courses: list[Course]) -> float:
    """An equation's edges count as their chords, which spares integrating along them."""
    total = 0.0
    for course in courses:
        for half in course.halves:
            length, error = dcel.kernel.length(half // 2)
            if math.isfinite(length + error):
                total += length
            elif is_drawn(dcel.catalogue.curves[course.curve]):
                total += Measures(dcel).length(half // 2)
            else:
                total += math.dist(*dcel.coordinates[dcel.origin[[half, half ^ 1]]].tolist())
    return total


class Outliner:
    """Makes curves of one map's outlines and edges. A tolerance is a user's, or None."""

    def __init__(self, dcel: Dcel) -> None:
        self._dcel, self._curves = dcel, dcel.catalogue.curves
        self._links = Links(self._curves)
        self._legs = Legs(dcel, self._links)

    def links(self, outline: Outline, tolerance: Number | None = None) -> list[Cuttable]:
        """End to end in its direction; none if it rounds to nothing.

        A whole circle that runs clockwise is an ellipse, since a `Circle` cannot.
        """
        return self._legs.links(outline.courses, True, tolerance)

    def curve(self, outline: Outline, tolerance: Number | None = None) -> Curve | None:
        """None if it rounds to nothing."""
        if given := self._as_given(outline):
            return labelled_as(_as_circle(given), given) if _is_turned_circle(given) else given
        links = self.links(outline, tolerance)
        if len(links) == 1 and is_loop(links[0]):
            curve: Curve = _as_circle(links[0])
        elif links:
            curve = closed_chain(links)
            is_flat = isinstance(curve, Polyline) and len(links) < 3 and not curve.bulges
            if is_flat:
                return None
        else:
            return None
        return labelled_as(curve, self._main_source(outline.courses))

    def curves(self, outlines: Sequence[Outline], tolerance: Number | None) -> tuple[Curve, ...]:
        positive_tolerance(tolerance)
        return tuple(filter(None, (self.curve(outline, tolerance) for outline in outlines)))

    def of_face(self, face: int, tolerance: Number | None) -> tuple[Curve, ...]:
        rings, unbounded = self._face_rings
        if face in unbounded:
            raise unbounded_boundary()
        return self.curves(_directed(self._dcel, rings.get(face, []), False), tolerance)

    @cached_property
    def _face_rings(self) -> tuple[dict[int, list[Ring]], set[int]]:
        """All at once, since finding the rings of one face takes as long."""
        rings, unbounded = bounded_rings(self._dcel, np.arange(self._dcel.face_count), True)
        by_face = defaultdict(list)
        for ring in rings:
            by_face[ring.label].append(ring)
        return by_face, set(unbounded)

    def of_edge(self, edge: int) -> Curve:
        course = edge_course(self._dcel, edge)
        links = self._legs.links([course], False, None)
        links = links or [unchecked_segment(course.start + course.end)]
        curve = links[0] if len(links) == 1 else unchecked_compound(links)
        return labelled_as(curve, self._curves[course.curve])

    def _as_given(self, outline: Outline) -> Curve | None:
        """The very curve, or part of a compound, that an untouched outline is."""
        course, *others = outline.courses
        if others or not (outline.is_untouched and course.along):
            return None
        stop = course.number + course.length
        for part, first, part_stop in self._links.enclosing(course.curve, course.number, stop):
            is_closed_kind = isinstance(part, (Circle, Ellipse, Polyline, Compound))
            if (first, part_stop) == (course.number, stop) and is_closed_kind:
                return labelled_as(part, self._curves[course.curve])
        return None

    def _main_source(self, courses: list[Course]) -> Curve:
        by_curve = defaultdict(list)
        for course in courses:
            by_curve[course.curve].append(course)
        first, *others = (self._curves[number] for number in sorted(by_curve))
        if all(_have_one_label(first, other) for other in others):
            return first
        lengths = {number: _length(self._dcel, own) for number, own in by_curve.items()}
        most = max(lengths.values())
        return self._curves[min(k for k, own in lengths.items() if own * _SAME_LENGTH >= most)]


def _is_turned_circle(curve: Curve) -> TypeGuard[Ellipse]:
    """A rotation in doubles leaves a circle an irrational radius, which only an ellipse holds."""
    if not (isinstance(curve, Ellipse) and is_loop(curve)):
        return False
    (row,) = rows_of(curve)
    if row[0] != CIRCULAR:
        return False
    product = math.prod(ratio(row[4]))  # a square just if the radius is rational
    return math.isqrt(product) ** 2 != product


def _as_circle(loop: Cuttable) -> Cuttable:
    """A circle that was turned to run clockwise is a `Circle` again."""
    (row,) = rows_of(loop)
    return circle_of(row[2:5]) if row[0] == CIRCULAR else loop


def _have_one_label(first: Curve, second: Curve) -> bool:
    """Properties may hold anything, even what cannot be compared."""
    ours, theirs = properties_of(first), properties_of(second)
    return first.name == second.name and (ours is theirs or not (ours or theirs))


def labelled_as(curve: Curve, source: Curve) -> Curve:
    """With the source's name and properties, if that has any."""
    if curve is source or (source.name is None and not properties_of(source)):
        return curve
    return labelled(curve, source.name, properties_of(source))
