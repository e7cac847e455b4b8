"""Drawn links in place of the parts of equations and offsets, which have no parts of their kind.

Lines, circles and ellipses come back as such. Anything else is fitted with cubics.
"""

from collections.abc import Callable
from itertools import pairwise

from flint import fmpq

from ...algebra.balls import to_fraction
from ...algebra.reals import Algebraic, between, compare
from ...curves.circular import arcs_between, circle_of
from ...curves.cuts import Cut, Cuttable
from ...curves.ellipse import Ellipse
from ...curves.plain import Given, Numbers
from ...curves.protocol import part_of, reverse_of
from ...curves.straight import Line
from ...curves.unchecked import unchecked_bezier, unchecked_segment
from ...errors import CurvemapError, ExportError
from ..dcel.dcel import Dcel
from .conics import Axes, Conic, square_root
from .fitting.cubics import cubics_along


class StandIn:
    """For half-edges in a row on one algebraic curve."""

    def __init__(self, dcel: Dcel, halves: list[int]) -> None:
        self._dcel, self._halves = dcel, halves
        self._arc, self._left, self._right = dcel.exact_edge(halves[0] // 2)
        self._runs_right = halves[0] % 2 == 0
        self._conic = Conic.of(self._arc.piece.equation)

    @property
    def is_straight(self) -> bool:
        """Whether its algebraic curve is a line, or several."""
        if self._arc.straight or self._arc.piece.equation.degree == 1:
            return True
        if self._conic is None:
            return False
        a, b, c, d, e, f = self._conic
        return bool(f * self._conic.determinant == a * e * e - 2 * b * d * e + c * d * d)

    def _corners(self) -> list[Numbers]:
        """Where the half-edges may turn from one line into another of the same equation."""
        if self._conic is None or self._conic.determinant == 0:
            return []
        arc, origin = self._dcel.arc, self._dcel.origin
        turns = (b for a, b in pairwise(self._halves) if arc[a // 2] != arc[b // 2])
        return [tuple(self._dcel.coordinates[origin[half]].tolist()) for half in turns]

    def loop(self) -> Cuttable | None:
        """The whole circle or ellipse that they are on, anticlockwise."""
        if self._conic is None or self._conic.determinant <= 0:
            return None
        if circle := self._conic.circle():
            return circle_of(circle)
        return _ellipse(self._conic)

    def links(self, cut: Cut, tolerance: Callable[[], float]) -> list[Cuttable]:
        """The cut is in the order of the half-edges."""
        if self.is_straight:
            stops = [cut.start, *self._corners(), cut.end]
            if len(stops) == 2 and not (cut.start and cut.end):
                return self.endless(cut)
            if cut.start and cut.end:
                return [unchecked_segment(a + b) for a, b in pairwise(filter(None, stops))]
        if not (cut.start and cut.end):
            raise CurvemapError(
                "this part of an equation or an offset goes to infinity, so no drawn curve holds "
                "it: clip it with a bounded region"
            )
        if arcs := self.arcs(cut):
            return arcs
        nets: list[Numbers] = [*cubics_along(self._dcel, self._halves, tolerance())]
        nets[0] = cut.start + nets[0][2:]
        nets[-1] = nets[-1][:-2] + cut.end
        return list(map(unchecked_bezier, nets))

    def endless(self, cut: Cut) -> list[Cuttable]:
        """The ray or the line for an unbounded cut of one straight arc."""
        return part_of(self._line() if self._runs_right else reverse_of(self._line()), cut)

    def arcs(self, cut: Cut) -> list[Cuttable]:
        """The links for a bounded cut of a circle or an ellipse; none for any other curve."""
        if self._conic is None or not (loop := self.loop()):
            return []
        clockwise = self._is_upper(self._conic) == self._runs_right
        if circle := self._conic.circle():
            return arcs_between(circle, clockwise, cut)
        return part_of(reverse_of(loop) if clockwise else loop, cut)

    def _is_upper(self, conic: Conic) -> bool:
        x = between(self._left.x, self._right.x)
        return compare(self._arc.height(Algebraic.of(x)), Algebraic.of(conic.midline(x))) > 0

    def _line(self) -> Line:
        """It runs to the right, or straight up."""
        if not self._arc.sloped:
            x = self._left.x
            across = float(x) if x.rational is None else to_fraction(x.rational)
            return Line((across, 0), (across, 1))
        # Far apart, so that the slope between two rounded heights keeps its digits.
        middle = between(self._left.x, self._right.x)
        reach = abs(middle) + abs(fmpq(*float(self._height(middle)).as_integer_ratio())) + 1
        xs = (middle, middle + reach) if self._right.x.infinite else (middle - reach, middle)
        first, second = ((to_fraction(x), self._height(x)) for x in xs)
        return Line(first, second)

    def _height(self, x: fmpq) -> Given:
        y = self._arc.height(Algebraic.of(x))
        return float(y) if y.rational is None else to_fraction(y.rational)


def _ellipse(conic: Conic) -> Ellipse:
    x, y, level = conic.centred()
    centre = to_fraction(x), to_fraction(y)
    if not conic.b:
        return Ellipse(centre, square_root(level / conic.a), square_root(level / conic.c))
    axes = Axes.sheared(*conic.ellipse())
    if axes is None:
        raise ExportError("doubles cannot hold the axes of an ellipse")
    across, up = axes.major
    return Ellipse.from_axes(centre, axes.major, (-up * axes.ratio, across * axes.ratio))
