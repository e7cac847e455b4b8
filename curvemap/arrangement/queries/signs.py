"""The sign that an equation with roots or fractions has in each face of a map.

It may change at a pole, or be undefined in part of a face. So the faces are cut along the borders
of its domain, and each part is tested at one point.
"""

from ...algebra.radicals.expressions import Expression
from ...algebra.radicals.signs import signs_at
from ...curves.implicit import borders_of
from ..dcel.dcel import Dcel
from ..dcel.lineage import lineage
from .location import Locator


def face_signs(dcel: Dcel, expression: Expression) -> list[int | None]:
    """By face, of an input curve's expression. None if it has both signs there, or neither."""
    borders = borders_of(expression.conditions)
    finer = Dcel.of([*dcel.catalogue.curves, *borders], [dcel]) if borders else dcel
    faces = lineage(finer, dcel).faces.tolist() if borders else range(dcel.face_count)
    points = map(Locator(finer).interior_point, range(finer.face_count))
    signs = signs_at(expression, ((p.x.interval[0], p.y.interval[0]) for p in points))
    seen: list[set[int]] = [set() for _ in range(dcel.face_count)]
    for face, sign in zip(faces, signs):
        if sign is not None:
            seen[face].add(sign)
    return [own.pop() if len(own) == 1 else None for own in seen]
