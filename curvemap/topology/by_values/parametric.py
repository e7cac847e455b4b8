"""The graph of (x(t), y(t)) from noisy values. It needs no generic position.

The parameter runs round a circle: t = inf is a point of the curve if both coordinates have limits.
"""

import math
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

from flint import arb, arb_poly, fmpq, fmpq_poly

from ...algebra.balls import precision, to_fraction
from ...algebra.bivariate import divided_difference_rows
from .clusters import real_clusters
from .ensembles import (
    COPIES,
    Copies,
    Inconsistent,
    Noisy,
    noisy_order,
    vanishes,
    without_noisy_lead,
)
from .graphs import Graph, Node, with_probes
from .spectra import Projector, roots

_NOT_PROPER = "within the noise, the parametrization covers its curve more than once"
_POLISH_BITS, _NEWTON_STEPS = 512, 4


class Coordinate(NamedTuple):
    """The copies of top(t) / bottom(t). The parameter None is infinity."""

    tops: list[fmpq_poly]
    bottoms: list[fmpq_poly]

    @property
    def degree(self) -> int:
        return max(self.tops[0].degree(), self.bottoms[0].degree())

    def at(self, t: Copies | None) -> Copies | None:
        """None at a pole."""
        if t is None:
            pairs = [(top[self.degree], bottom[self.degree]) for top, bottom in zip(*self)]
            return [a / b for a, b in pairs] if pairs[0][1] else None
        if vanishes(self.bottoms, t):
            return None
        return [top(at) / bottom(at) for top, bottom, at in zip(*self, t)]

    def level(self, value: Copies) -> list[fmpq_poly]:
        return without_noisy_lead(top - bottom * at for top, bottom, at in zip(*self, value))

    def pace(self) -> list[fmpq_poly]:
        """The numerator of the derivative."""
        return without_noisy_lead(a.derivative() * b - a * b.derivative() for a, b in zip(*self))

    def halts(self, t: Copies | None) -> bool:
        if t is None:
            return self.pace()[0].degree() < 2 * self.degree - 2 or not self.degree
        return vanishes(self.pace(), t)

    def divided_difference(self) -> Noisy:
        return Noisy([divided_difference_rows(*copy, self.degree) for copy in zip(*self)])


class _Visit(NamedTuple):
    """A parameter on one of the vertical lines, or a pole, which has no node."""

    time: Fraction | float
    line: int
    node: Node | None


def parametric_graph(x: Coordinate, y: Coordinate) -> Graph:
    if x.degree == 0:
        return _upright(x, y)
    return _graph(x, y)


def _upright(x: Coordinate, y: Coordinate) -> Graph:
    if y.degree > 1:
        raise Inconsistent(_NOT_PROPER)
    points = ((t, x.at([fmpq(t)] * COPIES), y.at([fmpq(t)] * COPIES)) for t in (0, 1))
    node = next(Node(a, b, parameters=[float(t)]) for t, a, b in points if a and b)
    node.kind = "regular" if y.degree else "singular"
    return Graph([node], [(node, None)] * (2 * y.degree))


def _graph(x: Coordinate, y: Coordinate) -> Graph:
    projector = Projector()
    lines = [
        _visits(x, y, index, value)
        for index, value in enumerate(with_probes(_critical_values(x, y, projector)))
    ]
    nodes = [list(dict.fromkeys(v.node for v in line if v.node)) for line in lines]
    if any(node.kind != "regular" for line in nodes[::2] for node in line):
        raise Inconsistent("there is a multiple point off the critical lines")
    poles = [float(t.value[0]) for t in real_clusters(roots(x.bottoms))]
    poles += [math.inf] * (x.at(None) is None)
    visits = [visit for line in lines for visit in line] + [_Visit(t, -1, None) for t in poles]
    visits.sort(key=lambda visit: visit.time)
    steps = list(pairwise([*visits, *visits[:1]]))
    _check(steps, nodes)
    graph = Graph([node for line in nodes for node in line], method=projector.method)
    for a, b in steps:
        if a.node:
            graph.links.append((a.node, b.node))
        elif b.node:
            graph.links.append((b.node, None))
    return graph


def _critical_values(x: Coordinate, y: Coordinate, projector: Projector) -> list[Copies]:
    """The x of ramification points, singular points, asymptotes and the limit point, rising."""
    problems = [roots(x.pace()), roots(y.bottoms)]
    if 1 not in (x.degree, y.degree):
        doubled = projector.abscissae(x.divided_difference(), y.divided_difference())
        if doubled is None:
            raise Inconsistent(_NOT_PROPER)
        problems.append(doubled)
    times = [None, *(cluster.value for cluster in real_clusters(*problems))]
    values = sorted((value for t in times if (value := x.at(t))), key=lambda value: value[0])
    critical: list[Copies] = []
    for value in values:
        if not critical or noisy_order(critical[-1], value):
            critical.append(value)
    return critical


def _visits(x: Coordinate, y: Coordinate, line: int, value: Copies) -> list[_Visit]:
    """From bottom to top, and then the poles."""
    level = x.level(value)
    times: list[tuple[Copies | None, int]] = [
        (_polished(level[0], root.value) if root.size == 1 else root.value, root.size)
        for root in real_clusters(roots(level))
    ]
    if level[0].degree() < x.degree:
        times.append((None, x.degree - level[0].degree()))
    heights = [(y.at(t), t, multiplicity) for t, multiplicity in times]
    finite = [(height, t, multiplicity) for height, t, multiplicity in heights if height]
    visited = []
    node = None
    for height, t, multiplicity in sorted(finite, key=lambda item: item[0][0]):
        if node and noisy_order(node.y, height) == 0:
            node.kind = "singular"
        else:
            node = Node(value, height)
            if multiplicity > 1:
                node.kind = "singular" if y.halts(t) else "extreme"
        node.parameters += [-math.inf, math.inf] if t is None else [float(t[0])]
        visited.append(_Visit(_time(t), line, node))
    return visited + [_Visit(_time(t), line, None) for height, t, _ in heights if not height]


def _polished(poly: fmpq_poly, root: Copies) -> Copies:
    """A fast branch passes several lines within one double of t, and their order must be kept."""
    with precision(_POLISH_BITS):
        t = arb(root[0])
        ball_poly = arb_poly(poly.coeffs())
        for _ in range(_NEWTON_STEPS):
            t = (t - ball_poly(t) / ball_poly.derivative()(t)).mid()
        return [t.fmpq(), *root[1:]] if t.is_finite() else root


def _time(t: Copies | None) -> Fraction | float:
    return math.inf if t is None else to_fraction(t[0])


def _check(steps: list[tuple[_Visit, _Visit]], nodes: list[list[Node]]) -> None:
    """Each step leads to the next line, turns back only at a critical point, and crosses none."""
    last = len(nodes) - 1
    heights = {node: k for line in nodes for k, node in enumerate(line)}
    strips: dict[int, list[tuple[int, int]]] = {}
    for (a, b), (_, c) in pairwise([*steps, *steps[:1]]):
        low, high = sorted((a, b), key=lambda visit: visit.line)
        joined = high.line in (0, last) if low.line < 0 else high.line - low.line == 1
        turns = b.node is not None and b.node.kind == "regular" and a.line == c.line >= 0
        if not joined or turns:
            raise Inconsistent("the points on the vertical lines do not join up")
        if low.node and high.node:
            strips.setdefault(low.line, []).append((heights[low.node], heights[high.node]))
    for strip in strips.values():
        if any(a[1] > b[1] for a, b in pairwise(sorted(strip))):
            raise Inconsistent("two branches cross between critical lines")
