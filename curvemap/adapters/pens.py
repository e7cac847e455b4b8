"""A pen that fontTools can draw with. It needs nothing of fontTools itself."""

from collections.abc import Iterable
from typing import Any

from ..curves.affine import Affine
from ..curves.path import Path, path_of
from ..curves.plain import Numbers, fractions, plain_numbers, plain_point
from ..curves.subpaths import (
    CLOSING,
    CUBIC,
    ENDING,
    LINE,
    MOVE,
    QUADRATIC,
    Call,
    Subpath,
    mapped_subpath,
)
from ..errors import CurvemapError, WrongTypeError
from ..jobs import checkpoint
from ..messages import described
from ..parsing.numbers import Number, PointLike

# Fonts nest components a few deep. This keeps a long chain of them clear of Python's own limit.
_MAX_DEPTH = 64


class Pen:
    """A fontTools segment pen, which collects what is drawn with it as a `Path`.

    Parameters
    ----------
    glyph_set : mapping, optional
        Glyphs by name, as `TTFont.getGlyphSet()` gives them. Only components need it.

    Raises
    ------
    WrongTypeError
        If the glyph set is not a mapping.

    Examples
    --------
    >>> pen = Pen()
    >>> pen.moveTo((0, 0))
    >>> pen.qCurveTo((0, 2), (3, 2), (3, 0))
    >>> pen.closePath()
    >>> pen.path
    Path('M0 0Q0 2 1.5 2Q3 2 3 0Z')
    """

    def __init__(self, glyph_set: Any = None) -> None:
        if glyph_set is not None and not hasattr(glyph_set, "__getitem__"):
            raise WrongTypeError(f"a glyph set maps names to glyphs, unlike {described(glyph_set)}")
        self._glyph_set = glyph_set
        self._subpaths: list[Subpath] = []
        self._calls: list[Call] = []  # of the contour that is being drawn
        self._takes_steps = False  # that contour began with a moveTo
        self._within: tuple[str, ...] = ()  # the components that this pen draws a part of

    @property
    def path(self) -> Path:
        """All that has been drawn so far. Its last contour must have been closed or ended."""
        self._check_ended("path")
        return path_of(self._subpaths)

    def moveTo(self, pt: PointLike) -> None:
        """Start a contour.

        Parameters
        ----------
        pt : point

        Raises
        ------
        CurvemapError
            If the last contour was neither closed nor ended.

        Examples
        --------
        >>> Pen().moveTo((0, 0))
        """
        self._check_ended(MOVE)
        self._calls.append((MOVE, (plain_point(pt, "a point of moveTo"),)))
        self._takes_steps = True

    def lineTo(self, pt: PointLike) -> None:
        """Draw a straight line.

        Parameters
        ----------
        pt : point

        Raises
        ------
        CurvemapError
            If no contour has been started.

        Examples
        --------
        >>> pen = Pen()
        >>> pen.moveTo((0, 0))
        >>> pen.lineTo((1, 0))
        """
        self._add(LINE, (pt,))

    def curveTo(self, *points: PointLike) -> None:
        """Draw a cubic Bézier.

        Parameters
        ----------
        *points : point
            The off-curve points, and then the end. With fewer than two of those it is a quadratic
            or a line, and with more it is several cubics, as fontTools has them.

        Raises
        ------
        CurvemapError
            If no contour has been started, or there are no points.

        Examples
        --------
        >>> pen = Pen()
        >>> pen.moveTo((0, 0))
        >>> pen.curveTo((0, 1), (2, 1), (2, 0))
        """
        self._add(CUBIC, points)

    def qCurveTo(self, *points: PointLike | None) -> None:
        """Draw quadratic Béziers, as TrueType has them.

        Parameters
        ----------
        *points : point
            The off-curve points, and then the end. The curve passes exactly halfway between each
            two off-curve points. An end of None makes them a whole contour, with no `moveTo`.

        Raises
        ------
        CurvemapError
            If no contour has been started, or one has and the end is None; or there are no points.

        Examples
        --------
        >>> pen = Pen()
        >>> pen.qCurveTo((0, 0), (2, 0), (2, 2), None)
        >>> pen.closePath()
        >>> pen.path
        Path('M1 1Q0 0 1 0Q2 0 2 1Q2 2 1 1Z')
        """
        if len(points) > 1 and points[-1] is None:
            self._check_ended("a qCurveTo that ends in None")
            self._calls.append((QUADRATIC, (*_checked(QUADRATIC, points[:-1]), None)))
        else:
            self._add(QUADRATIC, points)

    def closePath(self) -> None:
        """End the contour, with a line to its start unless it is there.

        Raises
        ------
        CurvemapError
            If no contour has been started.

        Examples
        --------
        >>> pen = Pen()
        >>> pen.moveTo((0, 0))
        >>> pen.closePath()
        """
        self._end(CLOSING)

    def endPath(self) -> None:
        """End the contour, and leave it open.

        Raises
        ------
        CurvemapError
            If no contour has been started.

        Examples
        --------
        >>> pen = Pen()
        >>> pen.moveTo((0, 0))
        >>> pen.endPath()
        """
        self._end(ENDING)

    def addComponent(self, glyphName: str, transformation: Iterable[Number]) -> None:
        """Draw a glyph of the glyph set, exactly transformed.

        Parameters
        ----------
        glyphName : str
        transformation : six numbers
            In the order of fontTools, which is not that of `transformed`: `(xx, xy, yx, yy, dx,
            dy)` sends (x, y) to (xx x + yx y + dx, xy x + yy y + dy). One that flips the glyph
            turns its contours the other way round, as in a renderer.

        Raises
        ------
        CurvemapError
            If there is no glyph set, the glyph is not in it, or it is a component of itself.

        Examples
        --------
        >>> from fontTools.pens.recordingPen import RecordingPen
        >>> bar = RecordingPen()
        >>> bar.value = [("moveTo", [(0, 0)]), ("lineTo", [(0, 1)]), ("endPath", [])]
        >>> pen = Pen({"bar": bar})
        >>> pen.addComponent("bar", (1, 0, 0, 2, 5, 0))
        >>> pen.path
        Path('M5 0L5 2')
        """
        self._check_ended("addComponent")
        xx, xy, yx, yy, dx, dy = fractions(plain_numbers(transformation, "matrix element", 6))
        affine = Affine(xx, yx, xy, yy, dx, dy)
        self._subpaths += [mapped_subpath(part, affine) for part in self._component(glyphName)]

    def addVarComponent(
        self, glyphName: str, transformation: Any, location: Any, **options: Any
    ) -> None:
        """Refuse a variable component, which only its font can work out.

        Parameters
        ----------
        glyphName, transformation, location, **options
            As in fontTools.

        Raises
        ------
        CurvemapError
            Always. It is an `AttributeError` too, which tells fontTools' glyph sets to draw the
            component's outline instead.

        Examples
        --------
        >>> try:
        ...     Pen().addVarComponent("a", None, {})
        ... except CurvemapError as error:
        ...     print(error)
        the variable component 'a' cannot be drawn: ...
        """
        raise _VariableComponentError(
            f"the variable component {described(glyphName)} cannot be drawn: "
            "take the glyph from TTFont.getGlyphSet(location=...), which gives its outline"
        )

    def _component(self, name: str) -> list[Subpath]:
        checkpoint()
        shown = described(name)
        if self._glyph_set is None:
            raise CurvemapError(f"the component {shown} needs a glyph set: use Pen(glyph_set)")
        if name in self._within:
            chain = " > ".join(map(described, (*self._within, name)))
            raise CurvemapError(f"the glyph {shown} is a component of itself: {chain}")
        if len(self._within) == _MAX_DEPTH:
            raise CurvemapError(f"the component {shown} is nested more than {_MAX_DEPTH} deep")
        try:
            glyph = self._glyph_set[name]
        except (LookupError, TypeError):
            raise CurvemapError(f"the component {shown} is not in the glyph set") from None
        inner = Pen(self._glyph_set)
        inner._within = *self._within, name
        glyph.draw(inner)
        inner._check_ended(f"the end of the component {shown}")
        return inner._subpaths

    def _check_ended(self, event: str) -> None:
        if self._calls:
            raise CurvemapError(f"a contour needs closePath or endPath before {event}")

    def _add(self, verb: str, points: tuple[Any, ...]) -> None:
        if not (self._takes_steps and points):
            raise self._misplaced(verb)
        # The points of most fonts are pairs of ints, which need nothing done.
        for point in points:
            if type(point) is tuple and len(point) == 2 and type(point[0]) is int is type(point[1]):
                continue
            points = _checked(verb, points)
            break
        self._calls.append((verb, points))

    def _misplaced(self, verb: str) -> CurvemapError:
        if self._takes_steps:
            return CurvemapError(f"{verb} needs at least 1 point")
        if self._calls:
            return CurvemapError(f"{verb} cannot follow a qCurveTo that ends in None")
        return CurvemapError(f"{verb} needs a moveTo before it")

    def _end(self, last: Call) -> None:
        if not self._calls:
            raise self._misplaced(last[0])
        self._subpaths.append((*self._calls, last))
        self._calls, self._takes_steps = [], False


class _VariableComponentError(CurvemapError, AttributeError):
    """A pen that lacks variable components raises AttributeError, in fontTools' protocol."""


def _checked(verb: str, points: tuple[Any, ...]) -> tuple[Numbers, ...]:
    what = f"a point of {verb}"
    return tuple([plain_point(point, what) for point in points])
