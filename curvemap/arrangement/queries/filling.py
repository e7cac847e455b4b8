"""Which faces some closed curves enclose."""

from collections import Counter
from collections.abc import Iterator
from typing import Literal

import numpy as np

from ...algebra.intervals import Bools, Ints
from ...curves.numbers import ExactPoint, described, spelled_all
from ...curves.spans import Dot, Span, Straight
from ...errors import CurvemapError
from ...topology.paths import PathArc
from ...topology.pieces import MonotoneArc, Piece
from ..covers import Covers
from ..planar import PlanarMap
from ..snapping.nearest import span_ends

Rule = Literal["evenodd", "nonzero"]
SpanId = tuple[int, int]  # a curve, and a span's number in it


def checked_rule(rule: str) -> Rule:
    if not isinstance(rule, str) or rule not in ("evenodd", "nonzero"):
        raise CurvemapError(f"the rule is 'evenodd' or 'nonzero', not {described(rule)}")
    return "evenodd" if rule == "evenodd" else "nonzero"


class Filling:
    """`stray` are the spans that lie on no closed outline, each with an end where that shows."""

    def __init__(self, planar: PlanarMap) -> None:
        self._planar, self._covers = planar, Covers(planar)
        curves = enumerate(planar.catalogue.curves)
        self._spans = {(k, n): span for k, curve in curves for n, span in enumerate(curve._spans())}
        self.stray = self._find_strays()

    def _find_strays(self) -> dict[SpanId, ExactPoint | None]:
        """Peels off spans with an end at which no other span ends."""
        stray: dict[SpanId, ExactPoint | None] = {}
        ends: dict[SpanId, list[ExactPoint]] = {}
        meeting: dict[ExactPoint, list[SpanId]] = {}
        for name, span in self._spans.items():
            if not _is_bounded(self._planar.catalogue.parts[name[0]][name[1]], span):
                stray[name] = None
            elif not isinstance(span, Dot):
                ends[name] = span_ends(span)
                for end in ends[name]:
                    meeting.setdefault(end, []).append(name)
        loose = [end for end, names in meeting.items() if len(names) == 1]
        for end in loose:
            for name in list(meeting[end]):
                stray[name] = end
                for other in ends[name]:
                    meeting[other].remove(name)
                    loose += [other] * (len(meeting[other]) == 1)
        return stray

    def _passes(self, edge: int) -> Iterator[tuple[int, int]]:
        """Each curve that runs along the edge, and 1 if that is forwards or else -1."""
        for arc, curve, span in self._covers.passes(edge):
            if (curve, span) not in self.stray:
                yield curve, 1 if self._is_forward(arc, curve, span) else -1

    def _is_forward(self, arc: MonotoneArc, curve: int, number: int) -> bool:
        span = self._spans[curve, number]
        if isinstance(span, Straight):
            return span.start < span.end
        if isinstance(arc, PathArc):
            return arc.forward
        return arc.upper == self._planar.catalogue.curves[curve]._is_reversed(number)

    def faces(self, rule: Rule) -> Bools:
        passes = [[way for _, way in self._passes(edge)] for edge in range(self._planar.edge_count)]
        steps = np.array([sum(ways) for ways in passes], np.int64)
        winding, wrong = self._wind(steps, rule)
        if len(wrong) and rule == "evenodd":
            # Drawings often hold a line twice by mistake.
            winding, wrong = self._wind(
                np.array([len(ways) > 0 for ways in passes], np.int64), rule
            )
        if len(wrong):
            raise self._not_closed(rule, steps)
        found: Bools = winding % 2 == 1 if rule == "evenodd" else winding != 0
        return found

    def _wind(self, steps: Ints, rule: Rule) -> tuple[Ints, Ints]:
        """The winding number of each face, and the edges that contradict them."""
        planar, winding = self._planar, [0] * self._planar.face_count
        for face, edge, under in _from_below(planar):
            winding[face] = winding[under] + int(steps[edge])
        left, right = np.array(winding)[planar.face[: 2 * planar.edge_count]].reshape(-1, 2).T
        excess = left - right - steps
        return np.array(winding), np.flatnonzero(excess % 2 if rule == "evenodd" else excess)

    def _not_closed(self, rule: Rule, steps: Ints) -> CurvemapError:
        planar, balance = self._planar, Counter[int]()
        for edge in np.flatnonzero(steps).tolist():
            balance[int(planar.start[edge])] += int(steps[edge])
            balance[int(planar.end[edge])] -= int(steps[edge])
        vertex = min(
            v for v, count in balance.items() if (count % 2 if rule == "evenodd" else count)
        )
        point = planar.noding.point(vertex)
        place = f"({float(point.x)}, {float(point.y)})"
        if balance[vertex] % 2:
            return CurvemapError(
                f"the curves do not form closed outlines: an odd number end at {place}"
            )
        return CurvemapError(
            f"the non-zero rule needs outlines that run one way, and the curves at {place} run "
            "against each other: use the even-odd rule"
        )

    def inside_any(self) -> Bools:
        """The faces that at least one curve encloses by the even-odd rule."""
        within: list[frozenset[int]] = [frozenset()] * self._planar.face_count
        for face, edge, under in _from_below(self._planar):
            counts = Counter(curve for curve, _ in self._passes(edge))
            within[face] = within[under] ^ {curve for curve, count in counts.items() if count % 2}
        return np.array([len(curves) > 0 for curves in within])

    def require_closed(self) -> None:
        for (curve, _), end in self.stray.items():
            where = (
                "goes to infinity" if end is None else f"has a loose end at {spelled_all([end])}"
            )
            raise CurvemapError(f"curve {curve} is not closed: it {where}")


def _is_bounded(piece: Piece, span: Span) -> bool:
    if isinstance(span, Straight):
        return not (span.before_start or span.after_end)
    return all(arc.start.finite and arc.end.finite for arc in piece.arcs)


def _from_below(planar: PlanarMap) -> Iterator[tuple[int, int, int]]:
    """Each face that has a real first edge, that edge, and the earlier face under it."""
    for face, edge in enumerate(planar.first_edge.tolist()):
        if edge < planar.edge_count:
            yield face, edge, int(planar.face[2 * edge + 1])
