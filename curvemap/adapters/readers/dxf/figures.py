"""A curve in space or in an entity's own plane, ready to be placed and seen from above."""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

from ....curves.base import Curve
from ....curves.protocol import mapped
from ....parsing.numbers import PointLike
from ..reading import DROPPED_Z
from .records import ORIGIN, UP, Record, Vector
from .space import WORLD, Placement

ZERO_EXTRUSION = "zero extrusion read as upright"

_EXTRUSION = 210


class NotFlat(Exception):
    """The entity is a surface, or is seen edge on."""


class LeftOut(Exception):
    """The entity draws nothing. The message is the note to give."""


class Figure(NamedTuple):
    """An entity, read once however often its block is placed, and what to note each time."""

    placed: Callable[[Placement], Curve]
    notes: tuple[str, ...] = ()


def extrusion_of(entity: Record) -> Placement:
    # Some programs write only the z of a flipped one.
    upright = (0.0, 0.0, entity.groups[230]) if 230 in entity.groups else UP
    return Placement.of_extrusion(entity.point(_EXTRUSION, upright))


def has_zero_extrusion(entity: Record) -> bool:
    return _EXTRUSION in entity.groups and entity.point(_EXTRUSION) == ORIGIN


def location_of(entity: Record) -> Vector:
    """Group 10, whose height files without subclass markers may give in group 38."""
    x, y, z = entity.point(10)
    return x, y, z if z or 100 in entity.groups else entity.number(38)


def required_point(entity: Record, code: int, name: str) -> Vector:
    entity.require(code, name)
    return entity.point(code)


def required_number(entity: Record, code: int, name: str) -> float:
    entity.require(code, name)
    return entity.number(code)


def in_space(
    points: list[Vector], build: Callable[[Sequence[PointLike]], Curve], notes: Sequence[str] = ()
) -> Figure:
    """A curve that is placed by placing its points."""
    heights = {z for _, _, z in points}
    is_finite = math.isfinite(sum(heights))  # the curve checks the other coordinates

    def placed(placement: Placement) -> Curve:
        if placement is WORLD and is_finite:
            return build([(x, y) for x, y, _ in points])
        return build([placement.seen(point) for point in points])

    return Figure(placed, tuple(notes) if len(heights) == 1 else (*notes, DROPPED_Z))


def in_plane(curve: Curve, entity: Record, elevation: float, notes: Sequence[str] = ()) -> Figure:
    """A curve in the entity's object coordinates."""
    extrusion = extrusion_of(entity)

    def placed(placement: Placement) -> Curve:
        placement = placement.after(extrusion)
        if placement is WORLD:
            return curve
        view = placement.plane(elevation)
        if view is None:
            raise NotFlat
        return mapped(curve, view)

    return Figure(placed, (*notes, ZERO_EXTRUSION) if has_zero_extrusion(entity) else tuple(notes))
