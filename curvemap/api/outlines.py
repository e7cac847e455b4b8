"""A region's boundary as true curves."""

from ..arrangement.linework.outlines import outlines_of
from ..arrangement.regions.booleans import FaceSet
from ..curves.base import Curve
from ..parsing.numbers import Number
from .exports import Exportable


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
