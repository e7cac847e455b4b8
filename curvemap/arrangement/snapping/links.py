"""Takes curves apart into links, and puts them together again.

A link is a curve that is no chain: a side of a polyline, say. Only those near a gap are ever made.
"""

from bisect import bisect_right
from collections.abc import Iterable, Iterator, Sequence
from itertools import accumulate, pairwise

from ...curves.base import Curve
from ...curves.chains import Chain, Compound, Polyline
from ...curves.circular import Arc
from ...curves.ellipse import Ellipse
from ...curves.implicit import Implicit
from ...curves.offset import Offset
from ...curves.plain import are_equal, flattened
from ...curves.rows import BEZIER, POLYLINE, RATIONAL
from ...curves.spans import Dot, Span
from ...curves.splines import Bezier, Spline
from ...curves.straight import Point, Segment
from ..catalogue import Catalogue
from .nearest import rational_spans, span_ends, spans_among
from .places import Place, numbers_of, place_of


def links_of(curve: Curve) -> Sequence[Curve]:
    if isinstance(curve, Compound):
        return [link for part in curve.parts for link in links_of(part)]
    return curve.parts if isinstance(curve, Chain) else (curve,)


def ends_of(link: Curve) -> list[Place]:
    """The link's ends, in the order of its parameter. A closed curve or a point has none."""
    if isinstance(link, Segment | Arc | Bezier):
        numbers = link._numbers[3:] if isinstance(link, Arc) else link._numbers
        ends = [place_of(numbers[0], numbers[1]), place_of(numbers[-2], numbers[-1])]
        is_point = ends[0] == ends[1] and all(map(are_equal, numbers, numbers[2:]))
        return [] if is_point else ends
    if (
        isinstance(link, Implicit | Offset | Point)
        or link._is_loop
        or (isinstance(link, Spline) and link.periodic)
    ):
        return []
    if isinstance(link, Ellipse):
        (row,) = link._rows
        return [] if row[0] == POLYLINE else [place_of(*row[-4:-2]), place_of(*row[-2:])]
    if isinstance(link, Spline) and {link._rows[0][0], link._rows[-1][0]} <= {BEZIER, RATIONAL}:
        head, tail = Bezier._of_row(link._rows[0]), Bezier._of_row(link._rows[-1])
        is_point = all(map(are_equal, link._numbers, link._numbers[2:]))
        return [] if is_point else [place_of(*head._numbers[:2]), place_of(*tail._numbers[-2:])]
    spans = list(link._spans())
    if all(isinstance(span, Dot) for span in spans):
        return []
    first, last = span_ends(spans[0]), span_ends(spans[-1])
    return [place_of(*end) for end in (first if len(spans) == 1 else (first[0], last[-1]))]


class Link:
    """A link, and what welding has done to it. Each list has an entry for each of its ends."""

    __slots__ = (
        "curve",
        "index",
        "is_frozen",
        "new",
        "old",
        "original",
        "owner",
        "reached",
        "spans",
        "spurs",
    )

    def __init__(self, curve: Curve, owner: int, index: int, spans: range) -> None:
        self.original = self.curve = curve
        self.owner, self.index, self.spans = owner, index, spans  # the index is in the owner
        self.old = ends_of(curve)
        self.new = self.old  # where `curve` ends
        self.reached = self.old  # the same, with bridges
        self.spurs: dict[int, Place] = {}  # by side, where a bridge goes out to and comes back from
        self.is_frozen = False  # something rests on it

    @property
    def is_bridged(self) -> bool:
        return self.reached != self.new or bool(self.spurs)

    def side_at(self, end: int) -> int | None:
        """Which of its own ends an end of one of its spans is, if any."""
        if not self.old or end not in (2 * self.spans.start, 2 * self.spans.stop - 1):
            return None
        return end % len(self.old)

    def spans_among(self, spans: Iterable[int]) -> list[Span]:
        """Exact spans of the link as it now is, which cover these of the catalogue's."""
        # Moving a spline's end can part two of its pieces that were one span.
        if len(self.curve._rows) != len(self.spans):
            return rational_spans(self.curve)
        return spans_among(self.curve, (span - self.spans.start for span in spans))

    def bridges(self) -> list[Segment]:
        """They run the way that the link does, so that an outline through it stays closed."""
        if not self.is_bridged:
            return []
        steps = [
            (new, reached) if side else (reached, new)
            for side, (new, reached) in enumerate(zip(self.new, self.reached))
            if new != reached
        ]
        for side, tip in self.spurs.items():
            steps += (self.reached[side], tip), (tip, self.reached[side])
        return [Segment._of(numbers_of(start) + numbers_of(end)) for start, end in steps]


class Links:
    """The links of a catalogue's curves, each made when it is first asked for."""

    def __init__(self, catalogue: Catalogue) -> None:
        self._curves = catalogue.curves
        self._offsets: list[int] = catalogue.span_offsets.tolist()
        # By curve: its links' curves; and the first span of each, and then the one after the last.
        self._parts: dict[int, tuple[Sequence[Curve], Sequence[int]]] = {}
        self._by_span: dict[int, Link] = {}

    def __iter__(self) -> Iterator[Link]:
        """Those made so far, in order."""
        return (link for span, link in sorted(self._by_span.items()) if span == link.spans.start)

    def at_span(self, span: int) -> Link:
        return self._by_span.get(span) or self._made(span)

    def at_index(self, owner: int, index: int) -> Link:
        return self.at_span(self._parts[owner][1][index])

    def _made(self, span: int) -> Link:
        owner = bisect_right(self._offsets, span) - 1
        curve, spans = self._curves[owner], range(self._offsets[owner], self._offsets[owner + 1])
        if type(curve) in (Compound, Polyline):
            if owner not in self._parts:
                self._parts[owner] = _taken_apart(curve, spans)
            parts, starts = self._parts[owner]
            index = bisect_right(starts, span) - 1
            link = Link(parts[index], owner, index, range(starts[index], starts[index + 1]))
        else:
            link = Link(curve, owner, 0, spans)
        for own in link.spans:
            self._by_span[own] = link
        return link

    def reassembled(self, changed: list[Link]) -> Curve:
        """The curve of these links, with its name. Bridges come last, so parameters stay."""
        owner = changed[0].owner
        curve, whole = self._curves[owner], changed[0].curve
        if owner in self._parts:
            parts = list(self._parts[owner][0])
            for link in changed:
                parts[link.index] = link.curve
            whole = _rebuilt(curve, iter(parts))
        if bridges := [bridge for link in changed for bridge in link.bridges()]:
            whole = Compound._of(
                [*(whole.parts if isinstance(whole, Chain) else [whole]), *bridges]
            )
        return whole._labelled(curve._name, curve._properties or None)


def _taken_apart(curve: Curve, spans: range) -> tuple[Sequence[Curve], Sequence[int]]:
    parts = links_of(curve)
    if isinstance(curve, Polyline):
        return parts, range(spans.start, spans.stop + 1)
    return parts, list(accumulate((len(part._rows) for part in parts), initial=spans.start))


def _rebuilt(original: Curve, links: Iterator[Curve]) -> Curve:
    if not isinstance(original, Chain):
        return next(links)
    parts = [_rebuilt(part, links) for part in original.parts]
    if isinstance(original, Polyline) and not original._bulge_numbers and len(original._flat) > 2:
        sides = [part._numbers for part in parts if isinstance(part, Segment)]
        if all(
            all(map(are_equal, before[2:], after))
            for before, after in pairwise(sides + sides[: original.closed])
        ):
            last = () if original.closed else sides[-1][2:]
            return Polyline._of(flattened(side[:2] for side in sides) + last, original.closed)
    return Compound._of(parts)
