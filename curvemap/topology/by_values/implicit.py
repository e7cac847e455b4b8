"""The graph of f(x, y) = 0 from noisy values, found in generic position and mapped back.

A sheared curve has other x-extreme points, so the user's own get critical lines of their own.
"""

from typing import NamedTuple

import numpy as np
from flint import acb, acb_poly, fmpq, fmpq_poly

from ...algebra.balls import precision, to_fmpq
from .clusters import Cluster, clusters, real_clusters
from .ensembles import Copies, Inconsistent, Noisy, is_noise
from .graphs import Graph, Node, with_probes
from .spectra import Projector, nullity, roots

_SHEARS = [fmpq(0), fmpq(1), fmpq(2), fmpq(-5, 8), fmpq(7, 16), fmpq(-23, 16)]


class _Line(NamedTuple):
    nodes: list[Node]
    multiplicities: list[int]


def implicit_graph(poly: Noisy) -> Graph:
    if poly.degree_y == 0 and poly.rows[0][0].degree() == 0:
        return Graph()
    failures = []
    for slope in _SHEARS:
        try:
            return _Chart(poly, slope).graph()
        except Inconsistent as failure:
            failures.append(failure)
    raise failures[-1]


class _Chart:
    """The curve in the coordinates x + slope * y and y."""

    def __init__(self, poly: Noisy, slope: fmpq) -> None:
        self._slope, self._projector = slope, Projector()
        self._poly = poly.sheared(slope)
        self._across, self._up = self._poly.dx, self._poly.dy
        # The equations of the user's own critical points, if they are not this chart's.
        self._upright: list[Noisy] = []
        if slope and (sloped := _without_verticals(poly)).degree_y > 0:
            self._upright = [sloped.sheared(slope), sloped.dy.sheared(slope)]

    def graph(self) -> Graph:
        columns = self._columns()
        places = with_probes([column.value for column in columns])
        lines = [
            self._line(x, columns[k // 2] if columns and k % 2 else None)
            for k, x in enumerate(places)
        ]
        graph = Graph(
            [node for line in lines for node in line.nodes], method=self._projector.method
        )
        graph.links += [(node, None) for line in (lines[0], lines[-1]) for node in line.nodes]
        for k in range(1, len(lines), 2):
            _connect(graph, *lines[k - 1 : k + 2])
        for node in graph.nodes:
            node.x = [x - self._slope * y for x, y in zip(node.x, node.y)]
        for node, ways in graph.sides().items():
            turns_unseen = node.kind == "regular" and sum(ways) != 0
            if turns_unseen or (node.kind == "extreme" and 0 in ways):
                raise Inconsistent("mapped back, a branch turns where no extreme point was found")
        return graph

    def _columns(self) -> list[Cluster]:
        poly = self._poly
        if poly.degree_y < 1 or real_clusters(roots(poly.rows[-1])):
            raise Inconsistent("the leading coefficient has a real root")
        systems = [[poly, self._up], self._upright] if self._upright else [[poly, self._up]]
        problems = [xs for system in systems if (xs := self._projector.abscissae(*system))]
        if len(problems) < len(systems):
            raise Inconsistent("within the noise, the equation has a repeated factor")
        return real_clusters(*problems)

    def _line(self, x: Copies, column: Cluster | None) -> _Line:
        ys = clusters(roots(self._poly.at_x(x)))
        multiple = [cluster for cluster in ys if cluster.size > 1]
        real = [cluster for cluster in ys if cluster.is_real]
        line = _Line([Node(x, root.value) for root in real], [root.size for root in real])
        if column is None or not column.sizes[0]:
            if multiple:
                raise Inconsistent("there is a multiple point off the critical lines")
        elif nullity(self._poly, self._up, x) != sum(c.size - 1 for c in multiple) or not multiple:
            raise Inconsistent("a Bézout matrix's nullity does not match the multiple points")
        elif len(multiple) > 1 or not multiple[0].is_real:
            raise Inconsistent("two critical points share a vertical line")
        if column is not None:
            self._classify(x, line, column)
        return line

    def _classify(self, x: Copies, line: _Line, column: Cluster) -> None:
        for node, multiplicity in zip(*line):
            if multiplicity > 1 and self._across.vanishes(x, node.y):
                node.kind = "singular"
            elif not self._slope:
                node.kind = "extreme" if multiplicity > 1 else "regular"
            elif any(column.sizes[1:]) and all(p.vanishes(x, node.y) for p in self._upright):
                node.kind = "extreme"
            # Teissier: the eigenvalue's multiplicity is the Milnor number, plus the fibre's less 1.
            milnor = column.sizes[0] - multiplicity + 1
            if multiplicity > 1 and (milnor < 0 or (milnor > 0) != (node.kind == "singular")):
                raise Inconsistent("a cluster's size does not match its critical point")
        if any(column.sizes[1:]) and not nullity(self._upright[0], self._upright[1], x):
            raise Inconsistent("a cluster of eigenvalues gives no point with a vertical tangent")


def _connect(graph: Graph, before: _Line, line: _Line, after: _Line) -> None:
    """A simple point takes one branch on each side, and the one multiple point takes the rest."""
    simple = line.multiplicities.count(1)
    order = max(line.multiplicities, default=1)
    left, right = (len(side.nodes) - simple for side in (before, after))
    if order == 1:
        possible = left == right == 0
    elif any(node.kind == "singular" for node in line.nodes):
        possible = all(0 <= count <= order and (order - count) % 2 == 0 for count in (left, right))
    else:
        possible = sorted((left, right)) == ([1, 1] if order % 2 else [0, 2])
    if not possible:
        raise Inconsistent("the numbers of branches do not match across a critical line")
    for side, spare in ((before, left), (after, right)):
        ends = [node for node, k in zip(*line) for _ in range(1 if k == 1 else spare)]
        graph.links += zip(side.nodes, ends)


def _without_verticals(poly: Noisy) -> Noisy:
    """Divides out the factors in x alone, real or not."""
    for cluster in clusters(roots(poly.rows[-1])):
        root = cluster.centres
        if not cluster.is_real and root[0].imag < 0:
            continue
        with precision(256):
            values = [
                [complex(acb_poly(p)(acb(z))) for p, z in zip(row, root)] for row in poly.rows
            ]
        if all(map(is_noise, values)):
            factors = [np.poly([z.real] if cluster.is_real else [z, z.conjugate()]) for z in root]
            divisors = [fmpq_poly([to_fmpq(float(c.real)) for c in f[::-1]]) for f in factors]
            poly = Noisy([row // d for row in rows] for rows, d in zip(poly.copies, divisors))
    return poly
