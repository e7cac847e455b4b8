"""The rows of a table as the curved geometries of SQL/MM, which WKT and WKB both spell."""

import struct
from collections.abc import Iterator
from itertools import groupby
from operator import itemgetter
from typing import NamedTuple

import numpy as np

from ...arrangement.linework.arcs import Stretch
from ...arrangement.linework.shapes import Points, Polygons
from ...arrays import Floats
from ...jobs import checkpoint
from ..tables import Table
from ..wkb_types import WKB_TYPES

_CODES = {name: code for code, name in WKB_TYPES.items()}
# By a straight type, the one that holds arcs too.
_CURVED = {
    "LINESTRING": "COMPOUNDCURVE",
    "POLYGON": "CURVEPOLYGON",
    "MULTILINESTRING": "MULTICURVE",
    "MULTIPOLYGON": "MULTISURFACE",
}


class Geometry(NamedTuple):
    kind: str  # as in WKT
    members: "list[Geometry] | Floats"  # or the points of a string


def curved_geometries(table: Table) -> list[Geometry]:
    """By row, each of the plainest type that holds it. There are none unless some row has arcs."""
    shapes, arcs = table.shapes, table.arcs
    if arcs is None or isinstance(shapes, Points) or not arcs.are_in(shapes):
        return []
    singles = list(map(_curve, arcs.stretches(shapes)))
    kind = "LINESTRING"
    if isinstance(shapes, Polygons):
        kind = "POLYGON"
        by_polygon = _runs(np.cumsum(shapes.walks.shells).tolist(), singles)
        singles = [_holding(kind, rings) for rings in by_polygon]
    return [
        own[0] if len(own) == 1 else _holding(f"MULTI{kind}", own)
        for own in _runs(shapes.owners.tolist(), singles)
    ]


def _curve(stretches: list[Stretch]) -> Geometry:
    checkpoint()
    strings = [
        Geometry("CIRCULARSTRING" if is_circular else "LINESTRING", points)
        for is_circular, points in stretches
    ]
    return strings[0] if len(strings) == 1 else Geometry("COMPOUNDCURVE", strings)


def _runs(owners: list[int], members: list[Geometry]) -> Iterator[list[Geometry]]:
    for _, pairs in groupby(zip(owners, members), itemgetter(0)):
        yield [member for _, member in pairs]


def _holding(kind: str, members: list[Geometry]) -> Geometry:
    is_straight = all(member.kind in _CURVED for member in members)
    return Geometry(kind if is_straight else _CURVED[kind], members)


def as_one_type(geometries: list[Geometry]) -> list[Geometry]:
    """All as the plainest curved type that holds each, as a layer in a GIS needs them."""
    kinds = {geometry.kind for geometry in geometries}
    are_surfaces = any("POLYGON" in kind or "SURFACE" in kind for kind in kinds)
    is_multiple = any(kind.startswith("MULTI") for kind in kinds)
    straight = "MULTI" * is_multiple + ("POLYGON" if are_surfaces else "LINESTRING")
    curved = _CURVED[straight]
    alike = {curved} if straight == "LINESTRING" else {curved, straight}
    return [Geometry(curved, own.members if own.kind in alike else [own]) for own in geometries]


def types_in(geometry: Geometry) -> set[str]:
    members = geometry.members if isinstance(geometry.members, list) else []
    return {geometry.kind}.union(*map(types_in, members))


def as_wkb(geometry: Geometry) -> bytes:
    kind, members = geometry
    header = struct.pack("<BII", 1, _CODES[kind], len(members))
    if not isinstance(members, list):
        return header + members.astype("<f8").tobytes()
    start = struct.calcsize("<BI") if kind == "POLYGON" else 0  # whose rings have no type
    return header + b"".join(as_wkb(member)[start:] for member in members)
