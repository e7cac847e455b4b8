"""The points that decide a curve's shape."""

from ..arrangement.analysis.critical import Analysis, PointKind
from ..caching import cached_property
from ..parsing.numbers import Number
from ..topology.implicit.boxes import Box
from ..topology.implicit.singularities import Invariants
from ..topology.points import AlgebraicPoint
from .numbers import Located, positive_width


class CriticalPoint(Located):
    """A singular point, a point with a vertical tangent, or an end of a drawn curve."""

    def __init__(self, analysis: Analysis, vertex: int, kind: PointKind) -> None:
        self._analysis, self._vertex, self._kind = analysis, vertex, kind

    @property
    def _point(self) -> AlgebraicPoint:
        return self._analysis.noding.point(self._vertex)

    @property
    def kind(self) -> PointKind:
        """One of "singular", "extreme" and "end"."""
        return self._kind

    @property
    def multiplicity(self) -> int:
        """Of y as a root of the square-free equation at this x, with vertical lines divided out."""
        return self._analysis.multiplicity(self._vertex)

    @property
    def left(self) -> int:
        """The half-branches that leave it to the left. A vertical line is not counted."""
        return int(self._analysis.left[self._vertex])

    @property
    def right(self) -> int:
        """The half-branches that leave it to the right."""
        return int(self._analysis.right[self._vertex])

    @property
    def order(self) -> int | None:
        """The degree of the lowest terms of the square-free equation about it, so 2 at a node.

        It is 1 at a smooth point. This, `milnor_number` and `type` count complex branches and
        vertical lines too, but never a conjugate curve. All three are None where the curve is only
        part of an algebraic one, as at an end or a corner.
        """
        return self._invariants.order if self._invariants else None

    @property
    def milnor_number(self) -> int | None:
        """The intersection multiplicity of f_x and f_y there; 1 at a node, 0 if it is smooth."""
        return self._invariants.milnor_number if self._invariants else None

    @property
    def type(self) -> str | None:
        """The name of a simple singularity, such as "A1", "D4" or "E6"; None at any other point.

        Examples
        --------
        >>> import curvemap as cm
        >>> (cusp,) = cm.analyze("y^2 = x^3").singular
        >>> cusp.order, cusp.milnor_number, cusp.type
        (2, 2, 'A2')
        """
        return self._invariants.type if self._invariants else None

    @cached_property
    def _invariants(self) -> Invariants | None:
        return self._analysis.invariants(self._vertex)

    @property
    def box(self) -> Box:
        """(xmin, ymin, xmax, ymax) in Fractions, disjoint from the other points' boxes.

        Inside it the curve is only this point's half-branches, and each leaves through the left
        or right side, once. Only a vertical line through the point meets the top and bottom.
        """
        return self._box

    @cached_property
    def _box(self) -> Box:
        return self._analysis.box(self._vertex)

    def refine(self, width: Number) -> Box:
        """Another such box, no wider or taller than this.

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
        >>> box = cm.analyze("y^2 = x^3").singular[0].refine(0.001)
        >>> box.xmax - box.xmin <= 0.001
        True
        """
        return self._analysis.box(self._vertex, positive_width(width))

    def __repr__(self) -> str:
        return f"<{self._kind} point at {self._place}, {self.left} left, {self.right} right>"
