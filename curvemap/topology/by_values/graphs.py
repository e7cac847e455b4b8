"""The graph that both noisy methods build: points on vertical lines, joined from line to line."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Literal

from flint import fmpq

from ...algebra.balls import simple_between
from .ensembles import COPIES, Copies, noisy_order
from .spectra import Method

NodeKind = Literal["singular", "extreme", "regular"]


@dataclass(eq=False)
class Node:
    x: Copies
    y: Copies
    kind: NodeKind = "regular"
    parameters: list[float] = field(default_factory=list)


GraphEdge = tuple[Node, Node | None]  # None is infinity


@dataclass
class Graph:
    nodes: list[Node] = field(default_factory=list)
    links: list[GraphEdge] = field(default_factory=list)
    method: Method = "pencil"

    def sides(self) -> dict[Node, list[int]]:
        """For each half-branch of each node: -1 if it goes left, 1 if right, and 0 if upright."""
        by_node: dict[Node, list[int]] = {node: [] for node in self.nodes}
        for a, b in self.links:
            if b is not None:
                by_node[a].append(way := noisy_order(b.x, a.x))
                by_node[b].append(-way)
        for a, b in self.links:
            if b is None:
                # Only a regular point leads to infinity, so the branch goes on the way it came.
                by_node[a].append(-by_node[a][0] if by_node[a] else 0)
        return by_node


def with_probes(columns: Sequence[Copies]) -> list[Copies]:
    """The critical lines at the odd places, with a line before, between and after them."""
    xs = [column[0] for column in columns]
    if not xs:
        return [[fmpq(0)] * COPIES, [fmpq(1, 2)] * COPIES, [fmpq(1)] * COPIES]
    before, after = (max(fmpq(1), abs(x) / 2) for x in (xs[0], xs[-1]))
    probes = [simple_between(a, b) for a, b in pairwise([xs[0] - before, *xs, xs[-1] + after])]
    lines = [
        line for probe, critical in zip(probes, columns) for line in ([probe] * COPIES, critical)
    ]
    return [*lines, [probes[-1]] * COPIES]
