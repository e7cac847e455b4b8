"""The geometry of a table's rows as nested lists of coordinates in text, a batch at a time."""

from collections.abc import Callable, Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ...arrangement.linework.shapes import Lines, Polygons
from ...arrays import Floats, Ints
from ..tables import Table

# These bound the memory that a batch takes, unless one cell alone has more points.
_BATCH_ROWS = 4096
_BATCH_POINTS = 1 << 14


class Notation(NamedTuple):
    """How a format spells geometry. Each member after `comma` is a template for `%`."""

    positions: Callable[[Floats], list[str]]
    comma: str
    brackets: str  # of a list's items
    member_point: str  # of a position among `points`
    point: str  # of a position, as the others are of their outer list's items
    points: str
    line: str
    lines: str
    polygon: str
    polygons: str


def number(value: float) -> str:
    """The shortest text that reads back exactly."""
    return repr(value + 0.0).removesuffix(".0")


def geometry_texts(table: Table, notation: Notation) -> Iterator[tuple[slice, list[str]]]:
    """Successive ranges of the table's rows, each with the text of its geometries."""
    shapes = table.shapes
    row_limits = np.append(np.searchsorted(shapes.owners, table.cells), len(shapes.owners))
    if isinstance(shapes, Polygons):
        rings = shapes.parts
        ring_limits = _limits(rings.part, len(rings.owner))
        polygon_limits = _limits(rings.owner, len(shapes.owners))
        for rows in _batches(ring_limits[polygon_limits[row_limits]]):
            polygons = row_limits[rows.start : rows.stop + 1]
            own_rings = polygon_limits[polygons[0] : polygons[-1] + 1]
            limits = ring_limits[own_rings[0] : own_rings[-1] + 1]
            positions = notation.positions(rings.points[limits[0] : limits[-1]])
            texts = [
                notation.brackets % notation.comma.join([*positions[start:stop], positions[start]])
                for start, stop in _from_zero(limits)
            ]
            parts = _joined(texts, own_rings, notation)
            yield rows, _gathered(parts, polygons, notation.polygon, notation.polygons, notation)
    elif isinstance(shapes, Lines):
        lines = shapes.parts
        line_limits = _limits(lines.part, len(lines.owner))
        for rows in _batches(line_limits[row_limits]):
            own_lines = row_limits[rows.start : rows.stop + 1]
            limits = line_limits[own_lines[0] : own_lines[-1] + 1]
            positions = notation.positions(lines.points[limits[0] : limits[-1]])
            parts = _joined(positions, limits, notation)
            yield rows, _gathered(parts, own_lines, notation.line, notation.lines, notation)
    else:
        among_points = notation._replace(brackets=notation.member_point)
        for rows in _batches(row_limits):
            limits = row_limits[rows.start : rows.stop + 1]
            positions = notation.positions(shapes.parts.points[limits[0] : limits[-1]])
            yield rows, _gathered(positions, limits, notation.point, notation.points, among_points)


def _limits(owners: Ints, count: int) -> Ints:
    """Where the run of each owner starts, and where the last one stops."""
    return np.searchsorted(owners, np.arange(count + 1, dtype=owners.dtype))


def _batches(point_limits: Ints) -> Iterator[slice]:
    start = 0
    count = len(point_limits) - 1
    while start < count:
        reach = int(np.searchsorted(point_limits, point_limits[start] + _BATCH_POINTS))
        stop = min(reach, start + _BATCH_ROWS, count)
        yield slice(start, stop)
        start = stop


def _from_zero(limits: Ints) -> Iterator[tuple[int, int]]:
    return pairwise((limits - limits[0]).tolist())


def _joined(items: list[str], limits: Ints, notation: Notation) -> list[str]:
    if len(items) == len(limits) - 1:
        return items
    return [notation.comma.join(items[start:stop]) for start, stop in _from_zero(limits)]


def _gathered(parts: list[str], limits: Ints, one: str, many: str, notation: Notation) -> list[str]:
    """A row of several parts is one multi-part geometry."""
    return [
        one % parts[start]
        if stop == start + 1
        else many % notation.comma.join(notation.brackets % part for part in parts[start:stop])
        for start, stop in _from_zero(limits)
    ]
