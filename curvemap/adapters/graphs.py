"""A map as networkx graphs."""

from collections.abc import Callable
from typing import Any

import numpy as np

from ..arrangement.dcel.dcel import Dcel
from ..arrangement.linework.sheet import Sheet


def planar_graph(sheet: Sheet, attributes: Callable[[int], dict[str, Any]]) -> Any:
    """For a whole map in the default window. Each end at infinity is a node of its own."""
    import networkx

    dcel = sheet.scene.dcel
    graph = networkx.MultiGraph()
    for index, position in enumerate(sheet.vertices.tolist()):
        graph.add_node(index, pos=tuple(position), at_infinity=False, **attributes(index))
    lines = sheet.lines.parts
    limits = np.searchsorted(lines.part, np.arange(dcel.edge_count + 1)).tolist()
    points = [tuple(point) for point in lines.points.tolist()]
    for edge in range(dcel.edge_count):
        path = points[limits[edge] : limits[edge + 1]]
        nodes = []
        for vertex, position in ((dcel.start[edge], path[0]), (dcel.end[edge], path[-1])):
            nodes.append(int(dcel.finite_number[vertex]))
            if nodes[-1] < 0:
                nodes[-1] = len(graph)
                graph.add_node(
                    nodes[-1], pos=position, at_infinity=True, towards=_way(dcel, vertex)
                )
        graph.add_edge(*nodes, key=edge, points=path, curves=tuple(dcel.edge_curves[edge]))
    return graph


def _way(dcel: Dcel, vertex: int) -> str:
    escape = dcel.noding.escape[vertex]
    return ("up" if escape > 0 else "down") if escape else "right" if vertex else "left"


def face_graph(dcel: Dcel) -> Any:
    import networkx

    graph = networkx.MultiGraph()
    for face, bounded in enumerate(dcel.bounded_faces.tolist()):
        graph.add_node(face, bounded=bounded)
    for edge, (left, right) in enumerate(dcel.sides.tolist()):
        if left != right:
            graph.add_edge(left, right, key=edge, curves=tuple(dcel.edge_curves[edge]))
    return graph
