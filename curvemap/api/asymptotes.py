"""The lines that a curve holds or follows to infinity."""

from ..arrangement.analysis.asymptotes import Followers
from ..arrangement.analysis.critical import Analysis, Escapes
from ..parsing.numbers import Number
from ..topology.implicit.boxes import Box
from .numbers import AlgebraicNumber, double, positive_width, shown


class VerticalLine:
    """A vertical line that is part of the curve."""

    def __init__(self, analysis: Analysis, vertex: int) -> None:
        self._x = analysis.noding.point(vertex).x

    @property
    def x(self) -> float:
        """The nearest double to its abscissa."""
        return double(self._x)

    @property
    def exact_x(self) -> AlgebraicNumber:
        """Its abscissa, as an exact number."""
        return AlgebraicNumber(self._x)

    def __repr__(self) -> str:
        return f"<vertical line x = {shown(self._x)}>"


class Asymptote(VerticalLine):
    """A vertical line that branches of the curve follow to infinity."""

    def __init__(self, analysis: Analysis, escapes: Escapes) -> None:
        super().__init__(analysis, escapes.vertex)
        self._analysis, self._escapes = analysis, escapes

    @property
    def left_down(self) -> int:
        """The branches on its left that go to minus infinity."""
        return self._escapes.left_down

    @property
    def left_up(self) -> int:
        """The branches on its left that go to plus infinity."""
        return self._escapes.left_up

    @property
    def right_down(self) -> int:
        """The branches on its right that go to minus infinity."""
        return self._escapes.right_down

    @property
    def right_up(self) -> int:
        """The branches on its right that go to plus infinity."""
        return self._escapes.right_up

    @property
    def box(self) -> Box:
        """Each escaping branch crosses its bottom or top once, and no other branch does."""
        return self._analysis.asymptote_box(self._escapes)

    def refine(self, width: Number) -> Box:
        """Another such box, no wider than this, and as tall as it then must be.

        Parameters
        ----------
        width : positive number

        Returns
        -------
        Box

        Raises
        ------
        CurvemapError
            If the width is not positive.

        Examples
        --------
        >>> import curvemap as cm
        >>> box = cm.analyze("x y = 1").asymptotes[0].refine(0.001)
        >>> box.xmax - box.xmin <= 0.001
        True
        """
        return self._analysis.asymptote_box(self._escapes, positive_width(width))

    def __repr__(self) -> str:
        counts = "left {} down and {} up, right {} down and {} up".format(*self._escapes[1:])
        return f"<asymptote x = {shown(self._x)}: {counts}>"


class ObliqueAsymptote:
    """A line y = slope * x + intercept that branches of the curve approach. It may be horizontal.

    Examples
    --------
    >>> import curvemap as cm
    >>> (line,) = cm.analyze("x^3 + y^3 = 3x y").oblique_asymptotes
    >>> line.slope, line.intercept, line.left_above, line.right_above
    (-1.0, -1.0, 1, 1)
    """

    def __init__(self, followers: Followers) -> None:
        self._followers = followers

    @property
    def slope(self) -> float:
        """The nearest double to its slope."""
        return double(self._followers.slope)

    @property
    def intercept(self) -> float:
        """The nearest double to its height at x = 0."""
        return double(self._followers.intercept)

    @property
    def exact_slope(self) -> AlgebraicNumber:
        """Its slope, as an exact number."""
        return AlgebraicNumber(self._followers.slope)

    @property
    def exact_intercept(self) -> AlgebraicNumber:
        """Its height at x = 0, as an exact number."""
        return AlgebraicNumber(self._followers.intercept)

    @property
    def left_below(self) -> int:
        """The branches that approach it from below as x goes to minus infinity."""
        return self._followers.left_below

    @property
    def left_above(self) -> int:
        """The branches that approach it from above as x goes to minus infinity."""
        return self._followers.left_above

    @property
    def right_below(self) -> int:
        """The branches that approach it from below as x goes to plus infinity."""
        return self._followers.right_below

    @property
    def right_above(self) -> int:
        """The branches that approach it from above as x goes to plus infinity."""
        return self._followers.right_above

    def __repr__(self) -> str:
        slope, intercept, *counts = self._followers
        sides = "left {} below and {} above, right {} below and {} above".format(*counts)
        return f"<asymptote of slope {shown(slope)} and intercept {shown(intercept)}: {sides}>"
