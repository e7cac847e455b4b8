"""A region's boundary as true curves, and the parts of curves that it holds."""

from typing import Any

from ..arrangement.linework.outlines.outliner import outlines_of
from ..arrangement.regions.booleans import FaceSet
from ..arrangement.regions.clipping import clipped
from ..curves.base import Curve
from ..parsing.numbers import Number
from .exports import Exportable
from .inputs import as_inputs, joined_setting


class Outlined(Exportable):
    _set: FaceSet

    def outlines(self, *, tolerance: Number | None = None) -> tuple[Curve, ...]:
        """Its boundary as closed curves, with the nodes and the kinds that it was drawn with.

        An outline that nothing crosses comes back as it went in. In the others, new ends are
        rounded to doubles, a shell runs the way that most of it ran, and a hole against its shell.
        The even-odd rule fills them to a bounded region again.

        Parameters
        ----------
        tolerance : number, optional
            For the cubics that stand in for equations and offsets. The default is the export's.

        Returns
        -------
        tuple of Circle, Ellipse, Polyline or Compound
            Each shell, and then its holes. Each has the name and the properties of the curve that
            most of it came from.

        Raises
        ------
        CurvemapError
            If the boundary goes to infinity.
        ExportError
            If doubles cannot honour the tolerance, or cannot hold a new end.

        Examples
        --------
        >>> import curvemap as cm
        >>> boxes = cm.Path("M0 0H2V1H0Z M1 0H3V1H1Z")
        >>> cm.Region.from_curves(boxes, rule="nonzero").outlines()
        (Polyline([(0, 0), (3, 0), (3, 1), (0, 1)], closed=True),)
        """
        return self._model.outliner.curves(outlines_of(*self._set), tolerance)

    def clip(self, curves: Any, *, tolerance: Number | None = None) -> tuple[Curve, ...]:
        """The parts of some curves that are in it, or on its boundary.

        Each part is as long as it can be, and has its curve's kind, direction, name and
        properties. New ends are rounded to doubles. A curve that is all inside comes back as it is,
        and one that only touches the region gives nothing.

        Parameters
        ----------
        curves : anything that `arrange` takes
            No gaps between them are closed.
        tolerance : number, optional
            For the cubics that stand in for equations and offsets. The default is the export's.

        Returns
        -------
        tuple of Curve
            In the order of the curves, and along each.

        Raises
        ------
        CurvemapError
            If the units or the CRSs differ, or a curved part of an equation goes to infinity.

        Examples
        --------
        >>> import curvemap as cm
        >>> cm.Region.from_curves(cm.Circle((0, 0), 5)).clip(cm.Line((0, 3), (1, 3)))
        (Segment((-4, 3), (4, 3)),)
        """
        inputs = as_inputs(curves, 0)
        joined_setting(self._model.setting, inputs.setting)
        return tuple(clipped(self._set, inputs.curves, tolerance))
