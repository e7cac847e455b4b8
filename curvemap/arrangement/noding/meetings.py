"""The exact tier for one pair of pieces: where they meet, and which of their arcs overlap.

A point that is an end of an arc on both pieces, or where they overlap, may be left out: ends are
events in their own right.
"""

from itertools import combinations, product

from ...topology.protocol import Contact, Meeting, Piece


def meet(first: Piece, second: Piece) -> Contact:
    """The two may be one piece, since a path can meet and overlap itself."""
    if second.precedence < first.precedence:
        return meet(second, first).swapped()
    if (quick := first.shortcut(second)) is not None:
        return quick
    hits = None if first is second else first.hits(second.equation)
    if hits is not None:
        return Contact(second.meetings_at(hits, first.equation), [])
    return _on_one_support(first, second)


def _on_one_support(first: Piece, second: Piece) -> Contact:
    arcs, others = list(enumerate(first.arcs)), list(enumerate(second.arcs))
    pairs = combinations(arcs, 2) if first is second else product(arcs, others)
    overlaps = [(i, j) for (i, arc), (j, other) in pairs if arc.overlaps(other)]
    meetings = []
    if first is not second:
        meetings += _lone_points(first, second)
        meetings += Contact(_lone_points(second, first), []).swapped().meetings
    # Different branches of one support meet only where it is singular, as no curved conic is.
    degree = first.equation.degree
    if degree > 2 or (degree == 2 and any(arc.straight and arc.sloped for _, arc in arcs + others)):
        critical = first.equation.dy
        meetings += second.meetings_at(first.hits(critical) or [], critical)
    if first is second:
        meetings = [meeting for meeting in meetings if meeting.first < meeting.second]
    return Contact([meeting._replace(transversal=False) for meeting in meetings], overlaps)


def _lone_points(first: Piece, second: Piece) -> list[Meeting]:
    """The isolated points of the first that are on the second, which has the same support."""
    points = ((k, arc.start) for k, arc in enumerate(first.arcs) if arc.start is arc.end)
    located = ((point, k, second.locate(point)) for k, point in points)
    return [Meeting(point, k, arc, False) for point, k, arc in located if arc is not None]
