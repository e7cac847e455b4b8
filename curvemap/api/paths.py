"""A region as path data, and as the strokes of a pen."""

from typing import Any

from ..arrangement.linework.outlines.pen_calls import PenCalls
from ..arrangement.regions.booleans import FaceSet
from ..curves.path import Path, path_of
from ..errors import CurvemapError, WrongTypeError
from ..messages import described
from ..parsing.numbers import Number
from .exports import Exportable


class Drawable(Exportable):
    _set: FaceSet

    def to_path(self, *, tolerance: Number | None = None) -> Path:
        """Its outlines as one path, which the non-zero and the even-odd rule fill alike.

        Lines, arcs, quadratics and cubics stay what they are, and a polynomial spline of degree 3
        or less gives its Béziers. All else becomes few cubics. Holes run against their shells.

        Parameters
        ----------
        tolerance : number, optional
            How far fitted cubics may stray. The default is the export's.

        Returns
        -------
        Path

        Raises
        ------
        CurvemapError
            If the region is unbounded.
        ExportError
            If doubles cannot honour the tolerance, or cannot hold a new end.

        Examples
        --------
        >>> import curvemap as cm
        >>> cm.Region.from_curves(cm.Circle((0, 0), 2)).to_path().data
        'M2 0A2 2 0 0 1 -2 0A2 2 0 0 1 2 0Z'
        """
        return path_of(self._pen_calls(tolerance).exact(self._set.chosen))

    def draw(self, pen: Any, *, tolerance: Number | None = None) -> None:
        """Draw its outlines with a pen, as `to_path` has them, but with fitted cubics for arcs.

        A contour that nothing crosses is drawn call for call as it came, unless it is a hole that
        ran with its shell. In the others, TrueType's implied points stay implied, but beside a cut.

        Parameters
        ----------
        pen : a fontTools segment pen, or anything with its methods
        tolerance : number, optional
            How far fitted cubics may stray. The default is the export's.

        Raises
        ------
        CurvemapError
            If the region is unbounded. After any such error, nothing has been drawn.
        ExportError
            If doubles cannot honour the tolerance, or cannot hold a coordinate.

        Examples
        --------
        >>> import curvemap as cm
        >>> from fontTools.pens.recordingPen import RecordingPen
        >>> cm.Region.from_curves(cm.Path("M0 0Q1 2 2 0Z")).draw(pen := RecordingPen())
        >>> pen.value
        [('moveTo', ((0.0, 0.0),)), ('qCurveTo', ((1.0, 2.0), (2.0, 0.0))), ('closePath', ())]
        """
        if isinstance(pen, type) or not hasattr(pen, "moveTo"):
            raise WrongTypeError(f"expected a segment pen, with a moveTo, not {described(pen)}")
        calls = self._pen_calls(tolerance).for_pen(self._set.chosen)
        for verb in dict(calls):
            if not hasattr(pen, verb):
                raise WrongTypeError(f"the pen {described(pen)} has no {verb}")
        for verb, points in calls:
            getattr(pen, verb)(*points)

    def _pen_calls(self, tolerance: Number | None) -> PenCalls:
        # The first face is unbounded. A region with only others has a boundary that says so.
        if self._set.chosen[0]:
            raise CurvemapError(
                "the region is unbounded, so no outlines enclose it: "
                "intersect it with a bounded one first"
            )
        return PenCalls(self._set.dcel, tolerance)
