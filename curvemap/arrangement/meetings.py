"""The exact tier for one pair of pieces: where they meet, and which of their arcs overlap.

A point that is an end of an arc on both pieces, or where they overlap, may be left out: ends are
events in their own right.
"""

from itertools import combinations, product
from typing import NamedTuple

from ..algebra.bivariate import Bivariate
from ..algebra.reals import ORDER_KEY, Algebraic, Real, between, compare, identify, simple_roots
from ..topology.circles import CircleArc
from ..topology.lines import LinePiece
from ..topology.paths import PathPiece
from ..topology.pieces import Hit, MonotoneArc, Piece, Point


class Meeting(NamedTuple):
    point: Point
    first: int  # an arc of each piece
    second: int
    transversal: bool


class Contact(NamedTuple):
    meetings: list[Meeting]
    overlaps: list[tuple[int, int]]

    def swapped(self) -> "Contact":
        return Contact(
            [Meeting(point, b, a, flag) for point, a, b, flag in self.meetings],
            [(b, a) for a, b in self.overlaps],
        )


def meet(first: Piece, second: Piece) -> Contact:
    """The two may be one piece, since a path can meet and overlap itself."""
    if second.precedence < first.precedence:
        return meet(second, first).swapped()
    if type(first) is LinePiece and type(second) is LinePiece:
        return _of_lines(first, second)
    if first is second and isinstance(first, PathPiece) and first.loops is not None:
        return Contact([Meeting(a.point, a.arc, b.arc, False) for a, b in first.loops], [])
    hits = None if first is second else first.hits(second.equation)
    if hits is not None:
        return Contact(_on_both(hits, second, first.equation), [])
    arcs = list(enumerate(first.arcs)), list(enumerate(second.arcs))
    pairs = combinations(arcs[0], 2) if first is second else product(*arcs)
    overlaps = [(i, j) for (i, a), (j, b) in pairs if _overlap(a, b)]
    # Different branches of one support meet only where it is singular, which a conic never is.
    if first.equation.degree <= 2:
        return Contact([], overlaps)
    critical = first.equation.dy
    meetings = _on_both(first.hits(critical) or [], second, critical)
    others = [m for m in meetings if first is not second or m.first < m.second]
    return Contact([m._replace(transversal=False) for m in others], overlaps)


def _of_lines(first: LinePiece, second: LinePiece) -> Contact:
    p, q = first.line, second.line
    turn = p.a * q.b - p.b * q.a
    if turn == 0:
        same = p.a * q.c == p.c * q.a and p.b * q.c == p.c * q.b
        return Contact([], [(0, 0)] if same and _overlap(first.arcs[0], second.arcs[0]) else [])
    x, y = (p.b * q.c - p.c * q.b) / turn, (p.c * q.a - p.a * q.c) / turn
    meets = first.holds(x, y) and second.holds(x, y)
    return Contact([Meeting(Point.at(x, y), 0, 0, True)] if meets else [], [])


def _on_both(hits: list[Hit], piece: Piece, equation: Bivariate) -> list[Meeting]:
    """The hits are on the piece's support and satisfy the equation. Keep those on the piece."""
    if not (hits and isinstance(piece, PathPiece)):
        located = ((hit, piece.locate(hit.point)) for hit in hits)
        return [
            Meeting(h.point, h.arc, arc, h.transversal) for h, arc in located if arc is not None
        ]
    return [
        Meeting(hit.point, hit.arc, other.arc, hit.transversal and other.transversal)
        for other in piece.hits(equation) or []
        for hit in hits
        if hit.point.coincides(other.point)
    ]


def _overlap(a: MonotoneArc, b: MonotoneArc) -> bool:
    """For two arcs of one support."""
    if a.start is a.end or b.start is b.end:
        return False
    if not a.sloped and compare(a.start.x, b.start.x):
        return False  # conjugate vertical lines are one support
    low = max((p.x if a.sloped else p.y for p in (a.start, b.start)), key=ORDER_KEY)
    high = min((p.x if a.sloped else p.y for p in (a.end, b.end)), key=ORDER_KEY)
    if compare(low, high) >= 0:
        return False
    if a.straight:
        return True
    if isinstance(a, CircleArc) and isinstance(b, CircleArc):
        return a.upper == b.upper
    x, roots = _plain_fibre(a.piece.equation, low, high)
    return identify(a.height(x), roots) == identify(b.height(x), roots)


def _plain_fibre(equation: Bivariate, low: Real, high: Real) -> tuple[Real, list[Algebraic]]:
    """An x between the two where no branches meet, and the heights of all branches there."""
    while True:
        x = between(low, high)
        poly, high = equation.at_x(x), Algebraic.of(x)
        if poly.gcd(poly.derivative()).degree() == 0:
            return high, simple_roots(poly)
