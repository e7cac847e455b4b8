"""The geometries of the Simple Features and SQL/MM standards, which WKT and WKB both spell."""

from contextlib import suppress
from fractions import Fraction

from ...curves.base import Curve, GeometryType
from ...curves.chains import Compound, Polyline
from ...curves.circular import Arc
from ...curves.ellipse import Ellipse
from ...curves.plain import Given, are_equal, fraction_points
from ...curves.protocol import typed_as
from ...curves.straight import Point
from ...curves.unchecked import unchecked_polyline
from ...curves.vectors import minus, plus, turned
from ...errors import CurvemapError

CLOSED_RING = "open ring closed"

# By the name of a type in capitals. The others are points, which their curves show.
_GEOMETRY_TYPES: dict[str, GeometryType] = {
    **dict.fromkeys(("LINESTRING", "LINEARRING", "MULTILINESTRING"), "line"),
    **dict.fromkeys(("CIRCULARSTRING", "COMPOUNDCURVE", "MULTICURVE"), "line"),
    **dict.fromkeys(("POLYGON", "MULTIPOLYGON", "CURVEPOLYGON", "MULTISURFACE"), "polygon"),
    **dict.fromkeys(("TRIANGLE", "POLYHEDRALSURFACE", "TIN"), "polygon"),
}

Positions = tuple[Given, ...]  # x, y, x, y and so on


class Outline:
    """Makes the curves of one geometry, and keeps the notes on them."""

    def __init__(self) -> None:
        self.notes: dict[str, None] = {}
        self._start: Positions = ()
        self._end: Positions = ()

    def path(self, kind: str, numbers: Positions) -> Curve:
        """Of a type that is a list of positions. Any but a point or a string is a ring."""
        count = len(numbers) // 2
        self._start = self._start or numbers[:2]
        self._end = numbers[-2:]
        if kind == "POINT":
            if count > 1:
                raise CurvemapError(f"a POINT has one position, not {count}")
            return Point(numbers)
        if kind == "CIRCULARSTRING":
            if count < 3 or count % 2 == 0:
                raise CurvemapError(f"a CIRCULARSTRING needs 3, 5, 7... points, not {count}")
            return joined([_arc(numbers[k : k + 6]) for k in range(0, len(numbers) - 2, 4)])
        if count > 2 and all(map(are_equal, numbers[:2], numbers[-2:])):
            return unchecked_polyline(numbers[:-2], closed=True)
        if kind != "LINESTRING":
            self.notes[CLOSED_RING] = None
        return unchecked_polyline(numbers, closed=kind != "LINESTRING")

    def start_ring(self) -> None:
        self._start = self._end = ()

    def closed(self, ring: Curve) -> Curve:
        """The ring of a CURVEPOLYGON, made of the paths since `start_ring`."""
        if all(map(are_equal, self._start, self._end)):
            return ring
        self.notes[CLOSED_RING] = None
        return Compound([ring, unchecked_polyline(self._end + self._start, closed=False)])


def joined(parts: list[Curve]) -> Curve:
    return parts[0] if len(parts) == 1 else Compound(parts)


def of_type(kind: str, curve: Curve) -> Curve:
    """A geometry's new curve, marked as a line or a polygon if its type is one."""
    return typed_as(curve, _GEOMETRY_TYPES[kind]) if kind in _GEOMETRY_TYPES else curve


def collection(members: list[Curve]) -> Curve:
    return members[0] if len(members) == 1 else typed_as(Compound(members), "collection")


def _arc(numbers: Positions) -> Curve:
    """As SQL/MM has it: equal ends make a whole circle, and collinear points a line."""
    with suppress(CurvemapError):  # which is for those two
        return Arc(numbers[:2], numbers[2:4], numbers[4:])
    start, middle, end = fraction_points(numbers)
    if start == end != middle:
        centre = plus(start, minus(middle, start), Fraction(1, 2))
        return Ellipse.from_axes(centre, minus(start, centre), turned(minus(start, centre)))
    return Polyline([start, middle, end])
