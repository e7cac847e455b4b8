"""Which faces some closed curves enclose.

Each edge has a step: the passes along it, less those against it. Winding numbers spread from the
outside by those steps. They are consistent exactly if the curves are closed, which is checked.

An equation or an offset has no direction. It is taken to run anticlockwise round what it encloses
by the even-odd rule.
"""

from collections import Counter, defaultdict
from typing import Literal, get_args

import numpy as np

from ..._kernel import Filling as KernelFilling
from ...arrays import Bools, Ints
from ...caching import cached_property
from ...curves.protocol import is_reversed, is_two_sided
from ...errors import CurvemapError
from ...messages import described
from ...parsing.numbers import spelled_all
from ...topology.points import AlgebraicPoint
from ..dcel.covers import nearly
from ..dcel.dcel import Dcel

Rule = Literal["evenodd", "nonzero", "positive", "negative"]
RULES: tuple[Rule, ...] = get_args(Rule)


def checked_rule(rule: str) -> Rule:
    if not isinstance(rule, str) or rule not in RULES:
        raise CurvemapError(
            f"the rule is 'evenodd', 'nonzero', 'positive' or 'negative', not {described(rule)}"
        )
    return RULES[RULES.index(rule)]


def filled(winding: Ints, rule: Rule) -> Bools:
    """By face, whether the rule fills it."""
    if rule == "positive":
        return winding > 0
    if rule == "negative":
        return winding < 0
    return (winding & 1 if rule == "evenodd" else winding).astype(bool)


class Filling:
    """The fill of one map's curves. It passes over the spans that lead to a loose end."""

    def __init__(self, dcel: Dcel) -> None:
        self._dcel = dcel
        ends = [(piece, *_end_vertices(dcel, piece)) for piece in dcel.catalogue.foreign]
        self._kernel = KernelFilling(dcel.kernel, ends)
        self._strays = self._kernel.strays
        may_have_offsets = (ends and self._strays) or any(map(is_two_sided, dcel.catalogue.curves))
        self._offsets = self._closed_offsets() if may_have_offsets else []
        if self._offsets:
            joined = {span for spans, _ in self._offsets for span in spans}
            self._strays = [stray for stray in self._strays if stray[0] not in joined]

    def _closed_offsets(self) -> list[tuple[list[int], Ints]]:
        """The spans and steps of each closed offset, which has no direction even if its spans do.

        In a compound, one shows by spans that seem loose where they meet others that have no ends.
        """
        catalogue = self._dcel.catalogue
        is_endless = self._kernel.span_ends.reshape(-1, 2).max(axis=1) < 0
        offsets = {k for k, curve in enumerate(catalogue.curves) if is_two_sided(curve)}
        loose = {catalogue.span_id(span)[0] for span, _ in self._strays}
        unbounded = {catalogue.span_id(span)[0] for span, vertex in self._strays if vertex < 0}
        outlines = []
        for curve in sorted((offsets | loose) - unbounded):
            spans = list(range(*catalogue.span_offsets[curve : curve + 2]))
            may_close = curve not in loose or is_endless[spans].any()
            if may_close and (steps := self._steps_round(spans)) is not None:
                outlines.append((spans, steps))
        return outlines

    @property
    def span_ends(self) -> Ints:
        """By span, the vertices at which it starts and ends; -1 for an end that it lacks."""
        ends = self._kernel.span_ends.reshape(-1, 2)
        if self._offsets:
            ends = ends.copy()
            ends[[span for spans, _ in self._offsets for span in spans]] = -1
        return ends

    @property
    def strays(self) -> Ints:
        """Rows of a span that it passes over, and its loose vertex or -1 if it is unbounded."""
        return np.array(self._strays, np.int64).reshape(-1, 2)

    def steps_of(self, spans: Bools) -> Ints:
        """By edge, how many more of these spans run along it than against it."""
        if not self._undirected:
            return self._kernel.steps_of(spans)
        directed, steps = spans.copy(), np.zeros(self._dcel.edge_count, np.int64)
        for members, own in self._undirected:
            if own is not None and spans[members].all():
                directed[members] = False
                steps += own
        return steps + self._kernel.steps_of(directed)

    @property
    def unclosed_undirected(self) -> list[int]:
        """The bounded spans that have no direction and enclose nothing, as an open offset's."""
        return [span for members, own in self._undirected if own is None for span in members]

    @cached_property
    def _undirected(self) -> list[tuple[list[int], Ints | None]]:
        """Bounded spans with no direction, in groups that close: each with its steps, or None."""
        catalogue = self._dcel.catalogue
        if not catalogue.foreign:
            return list(self._offsets)
        pieces = [
            number
            for number, piece in catalogue.foreign.items()
            if not (piece.is_point or piece.parametric_span or piece.circle_span)
        ]
        is_undirected = np.isin(catalogue.span_piece, pieces) & (self.span_ends < 0).all(axis=1)
        is_undirected[self.strays[:, 0]] = False
        groups: list[tuple[list[int], Ints | None]] = list(self._offsets)
        for spans, _ in self._offsets:
            is_undirected[spans] = False
        unclosed = defaultdict[int, list[int]](list)  # by curve
        for span in np.flatnonzero(is_undirected).tolist():
            if (steps := self._steps_round([span])) is None:
                unclosed[catalogue.span_id(span)[0]].append(span)
            else:
                groups.append(([span], -steps if catalogue.span_reversed[span] else steps))
        return groups + [(spans, self._steps_round(spans)) for spans in unclosed.values()]

    def _steps_round(self, spans: list[int]) -> Ints | None:
        """The steps that give 1 to what these spans enclose by even-odd; None if they are open."""
        chosen = np.zeros(len(self._dcel.catalogue.span_piece), bool)
        chosen[spans] = True
        winding = self._dcel.kernel.winding_numbers(self._kernel.steps_of(chosen), True)
        if winding is None:
            return None
        above, below = (winding & 1)[self._dcel.sides].T
        steps: Ints = above - below
        return steps

    def faces(self, rule: Rule) -> Bools:
        """By face, whether the rule fills it."""
        steps, wind = self._kernel.steps, self._dcel.kernel.winding_numbers
        if self._offsets or (rule != "evenodd" and self._undirected):
            is_kept = np.ones(len(self.span_ends), bool)
            is_kept[self.strays[:, 0]] = False
            steps = self.steps_of(is_kept)
        winding = wind(steps, rule == "evenodd")
        if winding is None and rule == "evenodd":
            # Drawings often hold a line twice by mistake.
            passes = self._kernel.passes
            winding = wind(np.sign(passes), True)
            if winding is None:
                winding = wind((passes > self._spur_passes()).astype(np.int64), True)
        if winding is None:
            raise self._not_closed(rule, steps)
        return filled(winding, rule)

    def _spur_passes(self) -> Ints:
        """By edge, the passes of spans that go out and straight back, as a weld's bridge may."""
        dcel, catalogue = self._dcel, self._dcel.catalogue
        pieces, backwards = catalogue.span_piece, catalogue.span_reversed
        turns_back = (pieces[1:] == pieces[:-1]) & (backwards[1:] != backwards[:-1])
        spurs = np.bincount(pieces[1:][turns_back], minlength=len(catalogue.piece_span))
        arcs, edges = dcel.noding.covers
        passes = np.zeros(dcel.edge_count, np.int64)
        np.add.at(passes, dcel.renumbering[edges], 2 * spurs[catalogue.piece_of[arcs]])
        return passes

    def _not_closed(self, rule: Rule, steps: Ints) -> CurvemapError:
        dcel = self._dcel
        balance = Counter[int]()
        for edge in np.flatnonzero(steps).tolist():
            balance[int(dcel.start[edge])] += int(steps[edge])
            balance[int(dcel.end[edge])] -= int(steps[edge])
        vertex = min(
            v for v, count in balance.items() if (count % 2 if rule == "evenodd" else count)
        )
        point = dcel.noding.point(vertex)
        place = f"({float(point.x)}, {float(point.y)})"
        if balance[vertex] % 2:
            return CurvemapError(
                f"the curves do not form closed outlines: an odd number end at {place}"
            )
        name = "non-zero" if rule == "nonzero" else rule
        return CurvemapError(
            f"the {name} rule needs outlines that run one way, and the curves at {place} run "
            "against each other: use the even-odd rule"
        )

    def inside_any(self) -> Bools:
        """The faces that at least one curve encloses by the even-odd rule."""
        return self._kernel.inside_any()

    def require_closed(self) -> None:
        """Raises for the first span that lies on no closed outline, if there is one."""
        for span, vertex in self._strays:
            end = None if vertex < 0 else nearly(self._dcel.noding.point(vertex))
            where = (
                "goes to infinity" if end is None else f"has a loose end at {spelled_all([end])}"
            )
            curve, _ = self._dcel.catalogue.span_id(span)
            raise CurvemapError(f"curve {curve} is not closed: it {where}")


def _end_vertices(dcel: Dcel, piece: int) -> tuple[int, int]:
    """Of a foreign piece's span, in the piece's order; -1 for an end that it does not have."""
    catalogue, noding = dcel.catalogue, dcel.noding
    curve, number = catalogue.span_id(catalogue.piece_span[piece])
    if catalogue.piece(piece).parametric_span:
        # Its ends may be irrational, or limits. They are those of its first and last arc.
        arcs, numbers = catalogue.piece(piece).arcs, catalogue.arc_numbers(piece)
        first = (noding.arc_start if arcs[0].forward else noding.arc_end)[numbers[0]]
        last = (noding.arc_end if arcs[-1].forward else noding.arc_start)[numbers[-1]]
        start, end = (int(vertex) if noding.finite[vertex] else -1 for vertex in (first, last))
        return (
            (end, start) if catalogue.span_reversed[catalogue.piece_span[piece]] else (start, end)
        )
    stops = [
        (point, int(vertices[arc_number]))
        for arc, arc_number in zip(catalogue.piece(piece).arcs, catalogue.arc_numbers(piece))
        for point, vertices in ((arc.start, noding.arc_start), (arc.end, noding.arc_end))
        if point.finite and arc.start is not arc.end
    ]
    span = catalogue.exact.spans(curve)[number]
    as_run = span.ends_as_run(is_reversed(catalogue.curves[curve], number)) if stops else []
    way = -1 if catalogue.span_reversed[catalogue.piece_span[piece]] else 1
    ends = map(AlgebraicPoint.of, as_run[::way])
    vertices = [next(vertex for point, vertex in stops if point.coincides(end)) for end in ends]
    first, last, *_ = *vertices, -1, -1
    return first, last
