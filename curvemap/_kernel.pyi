"""The compiled kernel. Its sources in kernel/ say what each array holds and each step proves."""

from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from typing import Any, Literal, Protocol, TypeAlias

import numpy as np
from numpy.typing import NDArray

_Floats: TypeAlias = NDArray[np.float64]
_Ints: TypeAlias = NDArray[np.int64]
_Bools: TypeAlias = NDArray[np.bool_]
_Number: TypeAlias = float | int | Fraction | tuple[int, int]
_Ball: TypeAlias = tuple[float, float, float]  # a leading and a trailing double, and a radius
_Balls: TypeAlias = tuple[_Ball, _Ball]
_Coordinate: TypeAlias = tuple[float, float, _Number | None]  # bounds, and any rational value
_Sample: TypeAlias = tuple[int, float, float]
_Course: TypeAlias = tuple[Any, ...]  # the fields of `linework.outlines.courses.Course`

class _Job(Protocol):
    @property
    def threads(self) -> int: ...
    @property
    def report(self) -> Callable[[str, int, int], None]: ...

class _Oracle(_Job, Protocol):
    def compare(self, first: int, second: int, axis: int) -> int: ...
    def side(self, point: int, arc: int) -> int: ...
    def order(self, first: int, second: int, left: int, right: int) -> int: ...
    def rounded(self, point: int, axis: int) -> float: ...
    def height(self, arc: int, point: int, x: float) -> float: ...
    def support(self, arc: int) -> object: ...
    def trace(self, arc: int, start: int, end: int, slack: float) -> list[_Sample]: ...
    def midway(self, arc: int, start: int, end: int) -> _Sample: ...

class Network:
    """A catalogue and its noding. The methods up to `node` are called in this order."""

    def __init__(
        self, rows: Iterable[Sequence[tuple[object, ...]]], job: _Job, point_count: int = 0
    ) -> None: ...
    def declined(self) -> list[int]: ...
    def add_point(self, name: int, coordinates: tuple[_Coordinate, _Coordinate], /) -> int: ...
    def add_piece(
        self, span: int, arcs: Sequence[tuple[int, int, bool, bool, bool, bool, float, float]], /
    ) -> int:
        """Each arc is its start, end, sloped, straight, upper, forward, and bounds on y."""

    def set_equation(
        self,
        piece: int,
        rows: Sequence[Sequence[_Number]],
        columns: Sequence[tuple[float, float]],
        strips: Sequence[Sequence[int]],
        /,
    ) -> None: ...
    def assign(self, span: int, piece: int, reversed: bool, /) -> None: ...
    def solve(
        self,
        crowding: float,
        job: _Job,
        earlier: Sequence[tuple[Network, Sequence[tuple[int, int]]]] = (),
    ) -> list[tuple[int, int]]:
        """Returns the pairs of pieces that it leaves to the exact tier.

        It takes over the crossings of equations from each earlier network, given the numbers that
        pieces have here and there.
        """

    def needs_box(self, first: int, second: int, /) -> bool:
        """Whether both pieces have equations, which may have a real solution at infinity."""

    def solve_within(
        self, first: int, second: int, box: tuple[float, float, float, float], /
    ) -> bool:
        """Solves two such pieces, given a box that holds all their meetings. False abstains."""

    def add_meeting(self, point: int, first: int, second: int, transversal: bool, /) -> None: ...
    def add_overlap(self, first: int, second: int, /) -> None: ...
    def node(self, oracle: _Oracle, /) -> None: ...
    def recipe(self, point: int, /) -> tuple[Literal["foreign", "end", "crossing"], int, int]:
        """With the point's name; an arc and whether it is that arc's last end; or two arcs."""

    def balls(self, point: int, /) -> _Balls: ...
    def coordinate(self, vertex: int, is_y: bool, oracle: _Oracle, /) -> float: ...
    def coordinates(self, oracle: _Oracle, /) -> _Floats: ...

    span_offsets: _Ints
    span_piece: _Ints
    span_reversed: _Bools
    piece_span: _Ints
    first_arc: _Ints
    piece_of: _Ints
    sloped: _Bools
    straight: _Bools
    forward: _Bools
    vertex_count: int
    point_of: _Ints
    column: _Ints
    escape: _Ints
    crossed: _Bools
    start: _Ints
    end: _Ints
    edge_strand: _Ints
    arc: _Ints
    arc_start: _Ints
    arc_end: _Ints
    first_edge: _Ints
    stop_edge: _Ints

class Map:
    def __init__(self, network: Network, oracle: _Oracle, /) -> None: ...
    def lineage(self, parent: Map, curves: list[int], /) -> tuple[_Ints, _Ints, _Ints]: ...
    def bounding_curves(self, faces: _Bools, /) -> list[int]: ...
    def winding_numbers(self, steps: _Ints, parity_only: bool, /) -> _Ints | None: ...
    def closed_spans(self, has_parts: _Bools, /) -> _Bools: ...
    def bulges(self, job: _Job, /) -> _Floats:
        """Rows of a midpoint and a radius, as `areas` gives them too."""

    def areas(self, bulges: _Floats, accuracy: float, job: _Job, /) -> _Floats: ...
    def length(self, edge: int, /) -> tuple[float, float]: ...

    edge_count: int
    face_count: int
    start: _Ints
    end: _Ints
    arc: _Ints
    levels: _Ints
    renumbering: _Ints
    bounded_edges: _Bools
    leaving: _Ints
    departures: _Ints
    arriving: _Ints
    arrivals: _Ints
    below: _Ints
    above: _Ints
    fans: _Ints
    following: _Ints
    face: _Ints
    first_edge: _Ints

class Filling:
    def __init__(self, map: Map, foreign_ends: Sequence[tuple[int, int, int]], /) -> None: ...
    def steps_of(self, spans: _Bools, /) -> _Ints: ...
    def inside_any(self) -> _Bools: ...

    span_ends: _Ints
    strays: list[tuple[int, int]]
    passes: _Ints
    steps: _Ints

class Enclosure:
    def __init__(self, map: Map, spans: _Bools, /) -> None: ...
    def round(self, face: int, /) -> list[int]: ...
    def by_face(self) -> tuple[_Ints, _Ints]:
        """The curves, and by face the offsets of its own."""

class Locator:
    def __init__(self, map: Map, /) -> None: ...
    def locate(
        self, doubles: _Floats, exact: Sequence[_Number] | None, oracle: _Oracle
    ) -> tuple[_Ints, _Ints]: ...
    def search(
        self, doubles: _Floats, exact: Sequence[_Number] | None, way: int, oracle: _Oracle
    ) -> tuple[int, bool, int, bool, int]: ...
    def first_vertex(self, column: int, /) -> int: ...
    def rising_edge(self, vertex: int, /) -> int: ...
    def next_above(self, strip: int, edge: int, /) -> int: ...

def real_roots(
    terms: Sequence[tuple[int, int, int | None]], /
) -> list[tuple[float, float, float, int]] | None:
    """A term is m * 2**e, give or take 2**r. A root is a ball, and the exponent that scales it."""

class Chart:
    def __init__(self, rows: Sequence[Sequence[_Ball]], centre: _Balls, /) -> None:
        """The rows go by the power of y, and their terms by that of x."""

def edge_bulges(map: Map, edges: _Ints, support: object, share: float, /) -> _Floats:
    """For edges of the one arc that the support stands for: rows of a midpoint and a radius."""

def polyline_between(
    support: object, start: _Balls, end: _Balls, distance: float, /
) -> _Floats | None: ...
def bulge_between(support: object, start: _Balls, end: _Balls, share: float, /) -> _Ball: ...
def length_between(
    support: object, start: _Balls, end: _Balls, share: float, /
) -> tuple[float, float]: ...

class Polylines:
    def __init__(
        self,
        map: Map,
        edges: _Bools,
        vertices: _Bools,
        rim: _Ints,
        scale: float,
        tolerance: float,
        oracle: _Oracle,
        /,
    ) -> None: ...
    def ring_points(
        self, halves: _Ints, limits: _Ints, window: tuple[float, float, float, float], /
    ) -> tuple[_Floats, _Ints]: ...

    coordinates: _Floats
    nodes: _Ints
    offsets: _Ints

def shortest_decimal(value: float, /) -> tuple[int, int]:
    """The digits and the power of ten that a double stands for."""

def components(count: int, first: _Ints, second: _Ints, /) -> _Ints: ...
def cycles(following: _Ints, /) -> tuple[_Ints, _Ints]: ...
def extent(map: Map, oracle: _Oracle, /) -> tuple[float, float, float, float, list[int]]:
    """A box, and the pieces whose turns it may not hold."""

def rings(
    map: Map, faces: _Ints, limits: _Ints, has_rim: bool, /
) -> tuple[_Ints, _Ints, _Bools, _Ints]: ...
def ring_courses(
    map: Map,
    labels: _Ints | _Bools,
    unordered: Sequence[int],
    has_runs: Sequence[bool],
    oracle: _Oracle,
    /,
) -> tuple[list[tuple[bool, int, int, list[_Course]]], list[int]]:
    """Each ring's is_shell, label, component and courses; and the labels that have no rings
    because their boundary is unbounded. Flags stand for the labels 0 and -1.
    """

def kept_courses(
    map: Map, first_curve: int, edges: _Bools, unordered: Sequence[int], oracle: _Oracle, /
) -> list[list[_Course]]:
    """By curve, from the first one given."""

def edge_course(map: Map, edge: int, oracle: _Oracle, /) -> _Course: ...
def edge_conics(map: Map, /) -> _Floats:
    """By edge: x, y, radius, shear, squash and half (1 or -1); NaN unless it is on a conic.

    The edge's points are (x + u, y + shear u + squash v), where u² + v² = radius², and v has the
    sign of the half. A circle has a shear of 0 and a squash of 1.
    """

def run_nets(map: Map, firsts: _Ints, lasts: _Ints, /) -> tuple[_Floats, _Ints]:
    """As `edge_nets`, for each walk along one Bézier from a first half-edge to a last."""

def edge_nets(map: Map, /) -> tuple[_Floats, _Ints]:
    """Rows of x, y and weight, and by edge the offsets of its own, from its start to its end.

    An edge has none unless it is on one of the kernel's Béziers. Weights are 1 on a polynomial one.
    """

def bands(
    numbers: Sequence[float],
    weights: Sequence[float],
    distance: float,
    error: float,
    straightness: float,
    wants_arcs: bool,
    /,
) -> list[tuple[float, ...]] | None:
    """The parts of a Bézier, for an offset to its right. None if doubles cannot honour the error.

    Each row starts with x and y of a part's two ends, which is all for a segment. The others go on
    with the normals there; and then an arc's sweep and curvature, or a rim's points and its play.
    """

def may_need_welds(map: Map, faces: _Bools, reach: float, /) -> bool:
    """Whether their boundary may have a link, a hair or a crack as small as the reach."""

# For the tests of the error bounds.
def probe_arithmetic(operation: str, a: _Ball, b: _Ball, wide: bool, /) -> _Ball: ...
def probe_rounding(ball: _Ball, /) -> tuple[float, float, float]: ...
def probe_order(a: _Ball, b: _Ball, /) -> int | None: ...
def probe_range(low: float, high: float, /) -> tuple[_Ball, float]:
    """The interval between them, and its size."""

def probe_number(value: _Number, /) -> _Ball: ...
def probe_exact(operations: str, values: Sequence[_Number], /) -> tuple[int, _Ball]:
    """The sign and the ball of a formula that is worked out from left to right."""

def probe_surds(values: Sequence[_Number], /) -> tuple[int, _Ball]: ...
def probe_roots(terms: Sequence[_Number], /) -> tuple[list[_Ball], list[_Ball]]: ...
def probe_polished(terms: Sequence[_Number], rising: bool, /) -> _Ball | None: ...
def probe_gauss_rule() -> list[list[_Ball]]: ...
def probe_integral(
    top: Sequence[_Number], weight: Sequence[_Number], is_root: bool, negligible: float, /
) -> _Ball: ...
def probe_diagonals(
    network: Network, first: int, second: int, x: _Ball, y: _Ball, /
) -> tuple[_Ball, int | None, int | None]:
    """Over the first segment: a point's level and side, and whether the second straddles it."""

def probe_rim(
    track: Sequence[float], cubic: Sequence[float], distance: float, error: float, /
) -> bool: ...
def probe_flat(points: Sequence[Sequence[_Ball]], distance: float, /) -> bool: ...
def probe_net(
    points: Sequence[Sequence[_Ball]], seconds: Sequence[bool], /
) -> tuple[list[list[float]], float, float, float, float, float]:
    """A part's rows of x, y and weight; its size, error and weights' error; and its range."""

def probe_parts(
    first: Sequence[Sequence[_Ball]],
    second: Sequence[Sequence[_Ball]],
    direction: tuple[float, float],
    /,
) -> tuple[bool, bool, bool, bool]:
    """Whether they are apart, part ways at their starts, are never parallel; `first` is simple."""

def probe_solution(
    first: Sequence[Sequence[_Number]],
    second: Sequence[Sequence[_Number]],
    guess: tuple[float, float],
    /,
) -> tuple[_Ball, _Ball] | None: ...
def probe_patch(
    rows: Sequence[Sequence[_Number]], halves: Sequence[tuple[bool, bool]], /
) -> tuple[list[float], float, bool]:
    """Its terms, their error, and whether it is proved to have no zero."""

def probe_common_zeros(
    first: Sequence[Sequence[_Number]],
    second: Sequence[Sequence[_Number]],
    halves: Sequence[tuple[bool, bool]],
    /,
) -> int | None:
    """At most how many there are."""

def probe_height_within(network: Network, arc: int, x: _Ball, error: float, /) -> float: ...
def probe_height(network: Network, arc: int, x: _Ball, wide: bool, /) -> _Ball: ...
def probe_samples(
    map: Map, edge: int, left: float, right: float, tolerance: float, /
) -> list[list[float]] | None: ...

class Survey:
    """The sites at which spans end. An end is twice its span's number, plus 1 for the last end."""

    def __init__(
        self,
        network: Network,
        foreign_ends: Sequence[tuple[float, float, _Number, _Number, Sequence[int]]],
        site_reach: float,
        span_reach: float,
        job: _Job,
        /,
    ) -> None:
        """Foreign spans' ends come by point: its nearest doubles, its numbers, and those ends."""

    @property
    def size(self) -> float: ...
    def crowded(self) -> list[int]:
        """The sites that have neighbours."""

    def unsettled(self) -> list[int]:
        """The sites that are near a span, and not proved to be on it."""

    def site_of(self, end: int, /) -> int: ...
    def ends(self, site: int, /) -> list[int]: ...
    def neighbours(self, site: int, /) -> list[int]: ...
    def along(self, span: int, /) -> list[int]: ...
    def near(self, site: int, /) -> list[tuple[int, bool]]:
        """Spans that do not end there, and whether the site is proved to be on each."""

def spans_near(
    network: Network, points: _Floats, reaches: _Floats, job: _Job, /
) -> tuple[_Ints, _Ints]:
    """The spans that may be within each point's reach, and by point the offsets of its own."""

def drawn_extent(network: Network, /) -> tuple[float, float, float, float]: ...
