"""Walks along a map's edges, told as the parts of the input's spans that they follow.

All of this is combinatorics, which `kernel/linework/courses.h` does. Coordinates are the nearest
doubles, so two courses that meet at a vertex have the same point there.
"""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Final, NamedTuple

from ...._kernel import edge_course as edge_row
from ...._kernel import kept_courses as kept_rows
from ...._kernel import ring_courses as ring_rows
from ....arrays import Bools, Ints
from ....curves.protocol import has_control_points, is_drawn
from ....errors import CurvemapError
from ...dcel.dcel import Dcel
from ...noding.catalogue import Catalogue
from ..conics import XY, Conic
from ..links import Links

# How a course goes on from the one before it.
DRAWN: Final = 0  # its span is the next of the same curve
NODE: Final = 1  # two spans end here, and no other edge does
CORNER: Final = 2  # none of the others
HIDDEN: Final = 3  # both are on one line, circle or ellipse, so the cut does not show
_UNKNOWN: Final = 4  # a corner or hidden, beside a foreign piece


class Course(NamedTuple):
    """Half-edges in a row along one span, or along a run of whole spans of one curve.

    All is in the order of travel, but for the numbers of the spans.
    """

    span: int  # in the catalogue; the lowest of a run
    length: int  # in spans, with any dots among them
    curve: int
    number: int  # of that span in its curve
    along: bool  # it runs the way that it was drawn; this says nothing for an equation
    whole: bool
    from_end: bool  # it starts at an end of a span
    to_end: bool
    joint: int  # at its start
    start_vertex: int
    end_vertex: int
    start: XY
    end: XY
    first_arc: int  # in the catalogue
    last_arc: int
    halves: list[int]
    # For a part of a Bézier, where the kernel has proved them: the span's own parameters from 0 to
    # 1, the control points, and any weights.
    times: tuple[float, float] | None
    net: list[XY] | None
    weights: list[float] | None

    def backwards(self, joint: int) -> "Course":
        """`joint` is that at its present end."""
        span, length, curve, number, along, whole, from_end, to_end, _ = self[:9]
        start_vertex, end_vertex, start, end, first_arc, last_arc, halves = self[9:16]
        times, net, weights = self[16:]
        # fmt: off
        return _course((
            span, length, curve, number, not along, whole, to_end, from_end, joint,
            end_vertex, start_vertex, end, start, last_arc, first_arc,
            [half ^ 1 for half in halves[::-1]],
            times and times[::-1], net and net[::-1], weights and weights[::-1],
        ))
        # fmt: on


# It is several times as fast as the constructor, which tells in a job as small as a glyph.
_course: Callable[[tuple[object, ...]], Course] = partial(tuple.__new__, Course)


class Ring(NamedTuple):
    """A simple closed part of a boundary, with its faces on its left."""

    is_shell: bool
    label: int
    component: int  # it counts the connected sets of faces; an unbounded one has no shell
    courses: list[Course]


def rings_of(dcel: Dcel, faces: Bools | Ints, *, runs: bool = False) -> list[Ring]:
    """The boundary of some faces, by label and component, with each shell before its holes.

    `faces` has flags, or labels with -1 for a face to leave out; neighbours with one label are one.
    With `runs`, whole spans of a drawn curve in a row are one course,
    so an untouched outline has just one.
    """
    rings, unbounded = bounded_rings(dcel, faces, runs)
    if unbounded:
        raise unbounded_boundary()
    return rings


def bounded_rings(dcel: Dcel, faces: Bools | Ints, runs: bool) -> tuple[list[Ring], list[int]]:
    """Also the labels that have no rings, since their boundary goes to infinity."""
    catalogue = dcel.catalogue
    has_runs = list(map(is_drawn, catalogue.curves)) if runs else [False] * len(catalogue.curves)
    rows, unbounded = ring_rows(
        dcel.kernel, faces, unordered_pieces(catalogue), has_runs, dcel.noding.oracle()
    )
    rings = [
        Ring(is_shell, label, component, list(map(_course, courses)))
        for is_shell, label, component, courses in rows
    ]
    if catalogue.foreign:
        links = Links(catalogue.curves)
        for ring in rings:
            _settle_joints(catalogue, links, ring.courses)
    return rings, unbounded


def unbounded_boundary() -> CurvemapError:
    return CurvemapError(
        "the boundary goes to infinity, so it has no closed outlines: "
        "intersect the region with a bounded one first"
    )


def kept_courses(dcel: Dcel, first_curve: int, edges: Bools) -> list[list[Course]]:
    """For each curve from this one on, its parts on some edges, as it was drawn.

    Joints are not worked out. An equation or a whole circle has a course for each part of each arc.
    """
    curves = kept_rows(
        dcel.kernel, first_curve, edges, unordered_pieces(dcel.catalogue), dcel.noding.oracle()
    )
    return [list(map(_course, courses)) for courses in curves]


def edge_course(dcel: Dcel, edge: int) -> Course:
    """From the edge's start to its end. It never counts as whole, nor its ends as a span's."""
    return _course(edge_row(dcel.kernel, edge, dcel.noding.oracle()))


def backwards(courses: Sequence[Course]) -> list[Course]:
    """The same ring, run the other way."""
    return [courses[k - 1].backwards(courses[k].joint) for k in range(0, -len(courses), -1)]


def unordered_pieces(catalogue: Catalogue) -> list[int]:
    """The foreign pieces whose arcs do not run from one end to another."""
    numbers = []
    for number, piece in catalogue.foreign.items():
        curve, span = catalogue.span_id(catalogue.piece_span[number])
        has_ends = catalogue.exact.spans(curve)[span].finite_ends()
        if piece.parametric_span is None and not has_ends:
            numbers.append(number)
    return numbers


def _settle_joints(catalogue: Catalogue, links: Links, courses: list[Course]) -> None:
    for k, course in enumerate(courses):
        if course.joint == _UNKNOWN:
            is_hidden = _share_a_support(catalogue, links, courses[k - 1], course)
            courses[k] = course._replace(joint=HIDDEN if is_hidden else CORNER)


def _share_a_support(catalogue: Catalogue, links: Links, before: Course, after: Course) -> bool:
    """Whether both are on one line, or are drawn as parts of one circle or ellipse."""
    first, second = (catalogue.exact.piece(own.curve, own.number) for own in (before, after))
    if first.equation.degree > 2 or first.equation.degree != second.equation.degree:
        return False
    if first.equation.key != second.equation.key:
        return False
    if first.equation.degree == 1:
        return True
    conic = Conic.of(first.equation)
    drawn = (links.at(own.curve, own.number).link for own in (before, after))
    return conic is not None and conic.determinant > 0 and not any(map(has_control_points, drawn))
