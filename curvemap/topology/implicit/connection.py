"""The route of Cheng et al. from the singular and extreme systems to a curve's graph.

Nothing here looks at the curve above an irrational x. Critical points come from the two systems,
and all other points are where the curve crosses the rational walls of their boxes. The boxes at
one x share their range of x, so each such *slab* is a stack of boxes and of rectangles between.
"""

import math
from collections.abc import Sequence
from itertools import count, groupby, pairwise
from typing import NamedTuple

from flint import fmpq, fmpz_poly

from ...algebra.balls import Enclosure, power_of_two, to_fmpq
from ...algebra.bivariate import Bivariate
from ...algebra.isolation import root_bound_exponent
from ...algebra.point_sets import ABSCISSA
from ...algebra.reals import (
    MINUS_INFINITY,
    ORDER_KEY,
    PLUS_INFINITY,
    Algebraic,
    Real,
    around,
    clearance,
    compare,
    position,
    real_roots,
)
from ...algebra.resultants import Elimination
from ...caching import cached_property
from ...errors import InvariantError
from ...jobs import checkpoint, counting
from ..points import AlgebraicPoint
from .boxes import critical_box
from .singularities import extreme_points, fibre_multiplicity, singularities


class Site(NamedTuple):
    """A critical point, or an end of a vertical asymptote; and the same as each factor sees it."""

    point: AlgebraicPoint
    by_factor: dict[Bivariate, AlgebraicPoint]


class Station(NamedTuple):
    """The crossings of a slab's walls that are joined: to a site, or else one to one other."""

    site: Site | None
    left: int
    right: int


class Slab(NamedTuple):
    """All lists go from bottom to top. `left` and `right` give the factor of each crossing."""

    x: Real
    stations: list[Station]
    left: list[Bivariate]
    right: list[Bivariate]


class _Sides(NamedTuple):
    """Numbers of branches, by the side that they are on or go to."""

    left: int = 0
    right: int = 0

    def less(self, other: "_Sides") -> "_Sides":
        return _Sides(self.left - other.left, self.right - other.right)


class _Box(NamedTuple):
    """A critical box, with the numbers of crossings on its bottom and top."""

    site: Site
    up: Enclosure
    bottom: int = 0
    top: int = 0


class _Wall:
    """The crossings of the curve with a vertical line that holds no critical point."""

    def __init__(self, factors: Sequence[Bivariate], x: fmpq) -> None:
        self.polys = [factor.at_x(x) for factor in factors]
        crossings = [
            (root.value, factor)
            for factor, poly in zip(factors, self.polys)
            for root in real_roots(poly, factor=False)
        ]
        crossings.sort(key=lambda crossing: ORDER_KEY(crossing[0]))
        self._heights = [height for height, _ in crossings]
        self.owners = [factor for _, factor in crossings]

    def beneath(self, y: fmpq) -> int:
        return position(Algebraic.of(y), self._heights)[0]


class Connection:
    """The graph of the curve with these distinct irreducible factors, slab by slab.

    Vertical lines have no branches in it, but the points where they meet the rest are sites.
    """

    def __init__(self, factors: Sequence[Bivariate]) -> None:
        self._sloped = [factor for factor in factors if factor.degree_y]
        columns = _columns([*_singular_sites(factors), *_extreme_sites(factors), *self._poles()])
        xs = [MINUS_INFINITY, *(column[0].point.x for column in columns), PLUS_INFINITY]
        self.slabs = [
            self._slab(columns[k], clearance(xs[k + 1], [xs[k], xs[k + 2]]))
            for k in counting("boxes", range(len(columns)))
        ]
        for before, after in pairwise(self.slabs):
            if before.right != after.left:
                raise InvariantError(f"branches are lost before x = {float(after.x)}")
        # The factor of each branch at the far left.
        self.first = self.slabs[0].left if self.slabs else _Wall(self._sloped, fmpq(0)).owners

    def _poles(self) -> list[Site]:
        """Both ends of each vertical line that may be an asymptote."""
        leading = math.prod((factor.rows[-1] for factor in self._sloped), start=fmpz_poly([1]))
        ends = (
            AlgebraicPoint(x, y)
            for x, _ in real_roots(leading)
            for y in (MINUS_INFINITY, PLUS_INFINITY)
        )
        return [Site(end, dict.fromkeys(self._sloped, end)) for end in ends]

    def _slab(self, column: list[Site], bits: int) -> Slab:
        x = column[0].point.x
        sites = [site for site in column if site.point.finite]
        across, boxes, walls = self._boxes(x, sites, bits)
        if len(sites) == len(column):
            stations = _connected(boxes, walls, _Sides(), _Sides())
        else:
            down, up = self._escapes(x, across, boxes, walls)
            inner = _connected(boxes, walls, down, up)
            stations = [Station(column[0], *down), *inner, Station(column[-1], *up)]
        return Slab(x, stations, walls[0].owners, walls[1].owners)

    def _boxes(
        self, x: Real, sites: list[Site], bits: int
    ) -> tuple[Enclosure, list[_Box], list[_Wall]]:
        """Steps 3 and 4: the slab's range of x, its boxes, and its two walls."""
        ys = [site.point.y for site in sites]
        y_bits = [clearance(y, ys[max(k - 1, 0) : k] + ys[k + 1 : k + 2]) for k, y in enumerate(ys)]
        across = around(x, bits)
        settled = {}
        for index, site in enumerate(sites):
            if site.point.singular:
                multiplicity = site.point.multiplicity
                box = critical_box(self._sloped, site.point, multiplicity, bits, y_bits[index])
                xmin, ymin, xmax, ymax = map(to_fmpq, box)
                across = _common(across, (xmin, xmax))
                settled[index] = _Box(site, (ymin, ymax))
        for step in count():
            checkpoint()
            extra = step * (step + 3)
            across = _common(across, around(x, bits + extra))
            walls = [_Wall(self._sloped, side) for side in across]
            boxes = [
                settled.get(k)
                or self._extreme_box(site, around(ys[k], y_bits[k] + extra), across, walls)
                for k, site in enumerate(sites)
            ]
            if None not in boxes:
                return across, [box for box in boxes if box], walls
        raise AssertionError

    def _extreme_box(
        self, site: Site, up: Enclosure, across: Enclosure, walls: list[_Wall]
    ) -> _Box | None:
        """None unless the curve crosses its border twice, and its top and bottom at most once."""
        if any(poly(y) == 0 for wall in walls for poly in wall.polys for y in up):
            return None
        lids = [self._on_level(y, across) for y in up]
        bottom, top = (sum(multiplicity for _, multiplicity in lid) for lid in lids)
        sideways = sum(wall.beneath(up[1]) - wall.beneath(up[0]) for wall in walls)
        is_plain = bottom <= 1 and top <= 1 and bottom + top + sideways == 2
        return _Box(site, up, bottom, top) if is_plain else None

    def _on_level(self, y: fmpq, across: Enclosure) -> list[tuple[Algebraic, int]]:
        """The crossings with a horizontal side, and their multiplicities. No corner is one."""
        polys = (factor.at_y(y) for factor in self._sloped)
        return [root for poly in polys for root in real_roots(poly, across, factor=False)]

    @cached_property
    def _turning_exponent(self) -> int:
        """The curve has no horizontal tangent at a height of 2 to this power, or further out."""
        heights = (
            Elimination(swapped, swapped.dy).resultant if swapped.degree_y else swapped.rows[0]
            for swapped in (factor.transposed for factor in self._sloped)
        )
        return max(map(root_bound_exponent, heights))

    def _escapes(
        self, x: Real, across: Enclosure, boxes: list[_Box], walls: list[_Wall]
    ) -> list[_Sides]:
        """Step 5: the branches that go down and up an asymptote.

        Past every horizontal tangent a branch cannot turn back, so one that crosses that level
        and neither wall goes to infinity.
        """
        exponents = (root_bound_exponent(poly) for wall in walls for poly in wall.polys)
        level = power_of_two(max(self._turning_exponent, *exponents))
        level = max([level, *(abs(y) + 1 for box in boxes for y in box.up)])
        lids = ([compare(at, x) for at, _ in self._on_level(y, across)] for y in (-level, level))
        return [_Sides(sides.count(-1), sides.count(1)) for sides in lids]


def _singular_sites(factors: Sequence[Bivariate]) -> list[Site]:
    """Steps 1 and 2: each derivative in y is added to the system, until one is not zero."""
    sites = []
    for singularity in singularities(factors, ABSCISSA):
        orbit = singularity.orbit
        if not orbit.real_points:
            continue
        views = {}
        for factor in singularity.factors:
            multiplicity = fibre_multiplicity(factor, orbit) if factor.degree_y else 0
            views[factor] = multiplicity, multiplicity > 1 and orbit.lies_on(factor.dx)
        total = sum(multiplicity for multiplicity, _ in views.values())
        for x, y in orbit.real_points:
            by_factor = {factor: AlgebraicPoint(x, y, *view) for factor, view in views.items()}
            sites.append(Site(AlgebraicPoint(x, y, total, True), by_factor))
    return sites


def _extreme_sites(factors: Sequence[Bivariate]) -> list[Site]:
    """Steps 1 and 2: by Teissier's formula, a fibre's multiplicity is the system's and one more."""
    points = (
        (factor, AlgebraicPoint(x, y, multiplicity + 1))
        for factor, (solutions, multiplicity) in extreme_points(factors, ABSCISSA)
        for x, y in solutions.real_points
    )
    return [Site(point, {factor: point}) for factor, point in points]


def _columns(sites: list[Site]) -> list[list[Site]]:
    """Grouped by x, and sorted. The points of a column are given one object for their x."""
    columns = []
    ordered = sorted(sites, key=lambda site: ORDER_KEY(site.point.x))
    for _, group in groupby(ordered, key=lambda site: ORDER_KEY(site.point.x)):
        column = sorted(group, key=lambda site: ORDER_KEY(site.point.y))
        x = next((s.point.x for s in column if isinstance(s.point.x, Algebraic)), column[0].point.x)
        for site in column:
            for point in (site.point, *site.by_factor.values()):
                point.x = x
        columns.append(column)
    return columns


def _common(a: Enclosure, b: Enclosure) -> Enclosure:
    return max(a[0], b[0]), min(a[1], b[1])


def _connected(boxes: list[_Box], walls: list[_Wall], down: _Sides, up: _Sides) -> list[Station]:
    """Step 6: the greedy connection of one slab, from the top down.

    A rectangle's top crossings have known sides, and take the highest crossings there. The other
    crossings of its two sides are joined in order, and one that is left over takes the crossing on
    its bottom. Under an extreme point, the parity of its multiplicity says which way that goes on.
    """

    def beneath(y: fmpq) -> _Sides:
        return _Sides(*(wall.beneath(y) for wall in walls))

    stations = []
    # The crossings of the walls that are still to be joined.
    loose = _Sides(*(len(wall.owners) for wall in walls)).less(up)
    for box in reversed(boxes):
        floor, ceiling = map(beneath, box.up)
        above = loose.less(ceiling)
        rising = _Sides(box.top, 0) if above.left > above.right else _Sides(0, box.top)
        stations += _passing(above.less(rising))
        beside = ceiling.less(floor)
        branches = _Sides(beside.left + rising.left, beside.right + rising.right)
        falling = _Sides()
        if box.bottom:
            # An even multiplicity is a U-turn: both half-branches are on one side.
            falling = _Sides(*(branches[::-1] if box.site.point.multiplicity % 2 else branches))
        stations.append(
            Station(box.site, branches.left + falling.left, branches.right + falling.right)
        )
        loose = floor.less(falling)
    stations += _passing(loose.less(down))
    return stations[::-1]


def _passing(crossings: _Sides) -> list[Station]:
    if crossings.left != crossings.right or crossings.left < 0:
        raise InvariantError("the sides of a rectangle have different numbers of crossings")
    return [Station(None, 1, 1)] * crossings.left
