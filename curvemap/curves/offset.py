"""The exact offset of a parametric or drawn curve."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import Any, NamedTuple

from ..algebra.bivariate import Bivariate
from ..caching import cached_property
from ..errors import CurvemapError, WrongTypeError
from ..jobs import checkpoint
from ..messages import described
from ..parsing.numbers import Number, exact, spelled, spelled_all
from .affine import Affine
from .base import Curve, Properties
from .ellipse import Ellipse
from .normals import Normals
from .places import Place
from .plain import flattened
from .rows import Row
from .spans.base import Span
from .spans.circle import CircleSpan
from .spans.parametric import ParametricSpan
from .supports import Implicitizable
from .vectors import minus


class _Track(NamedTuple):
    """A span that is offset, or a whole circle or ellipse."""

    link: Curve
    span: Span
    is_clockwise: bool  # if it is on a circle

    def path(self) -> ParametricSpan:
        link = self.link
        path = (link._spans_to_rest_on(None)[0] if link._is_loop else self.span).as_parametric()
        if not isinstance(path, ParametricSpan):
            raise _not_parametric(link)
        # The parameter of half a circle or an ellipse goes on round the other half.
        return replace(path, low=None, high=None) if link._is_loop else path


class _Side(NamedTuple):
    """A span of the offset, and its row."""

    span: Span
    is_reversed: bool
    row: Row


class Offset(Implicitizable, saved_as="Offset"):
    """The points at a distance from a curve along its normals, on both sides. See `offset`.

    Parameters
    ----------
    curve, distance, name, properties
        As for `offset`.

    Raises
    ------
    CurvemapError
        If the distance is not positive, or the curve has no length or no rational parameter.

    Examples
    --------
    >>> import curvemap as cm
    >>> cm.Offset(cm.Segment((0, 0), (1, 0)), 2).equation
    Implicit('y^2 - 4')
    """

    _is_two_sided = True

    def __init__(
        self,
        curve: Curve,
        distance: Number,
        *,
        name: str | None = None,
        properties: Properties | None = None,
    ) -> None:
        super().__init__(name, properties)
        with self._checking():
            if not isinstance(curve, Curve):
                raise WrongTypeError(f"expected a parametric curve, not {described(curve)}")
            self._curve = curve
            self._distance = exact(distance, "the distance")
            self._affine = Affine()
            if self._distance <= 0:
                raise CurvemapError(f"the distance must be positive, not {distance}")
            if curve._is_implicit or isinstance(curve, Offset):
                raise _not_parametric(curve)
            if not self._tracks:
                raise CurvemapError(f"{curve!r} has no length, so it has no normal")

    @classmethod
    def _from_definition(cls, *definition: Any) -> "Offset":
        curve, distance, affine = definition
        return cls(curve, distance)._mapped(Affine.of(affine))

    def _supports(self) -> Iterator[Bivariate]:
        return (factor for track in self._tracks for factor in self._normals(track).equations())

    @cached_property
    def _tracks(self) -> list[_Track]:
        return [track for link in self._curve._links() for track in _tracks_of(link)]

    def _link_ends(self) -> list[Place]:
        return []

    def _normals(self, track: _Track) -> Normals:
        return Normals(track.path(), self._distance, self._affine)

    @cached_property
    def _sides(self) -> list[_Side]:
        return [side for track in self._tracks for side in self._sides_of(track)]

    def _sides_of(self, track: _Track) -> Iterator[_Side]:
        checkpoint()
        conics = _concentric(track, self._distance)
        for conic in conics:
            image = conic._mapped(self._affine)
            yield _Side(next(image._spans()), image._is_reversed(0), image._rows[0])
        for span in () if conics else self._normals(track).spans():
            yield _Side(span, False, span.row(False))

    def _spans(self) -> Iterator[Span]:
        return (side.span for side in self._sides)

    def _is_reversed(self, span: int) -> bool:
        return self._sides[span].is_reversed

    @property
    def _rows(self) -> Sequence[Row]:
        return [side.row for side in self._sides]

    def _mapped(self, affine: Affine) -> "Offset":
        # The image of an offset is not the offset of the image, so the map is kept.
        twin = self._redefined(_name=None, _properties={})
        twin._affine = affine.after(self._affine)
        return twin

    def _definition(self) -> tuple[Any, ...]:
        return self._curve, self._distance, tuple(self._affine)

    def _arguments(self) -> str:
        return f"{self._curve!r}, {spelled(self._distance)}"

    def __repr__(self) -> str:
        moved = self._affine != Affine()
        return super().__repr__() + moved * f".transformed(({spelled_all(self._affine)}))"


def _not_parametric(curve: Curve) -> WrongTypeError:
    return WrongTypeError(f"the curve must be parametric or drawn, not {curve!r}")


def _tracks_of(link: Curve) -> Iterator[_Track]:
    for number, span in enumerate(link._spans()):
        if span.is_point:
            continue
        is_conic = link._is_loop or (isinstance(span, CircleSpan) and span.ends)
        if not (is_conic or span.as_parametric()):
            raise _not_parametric(link)
        yield _Track(link, span, link._is_reversed(number))


def _concentric(track: _Track, distance: Fraction) -> list[Ellipse]:
    """The outer and inner offset along a circle of rational radius, running as it does; or none.

    The inner one shrinks to the centre, and then comes out on the far side.
    """
    circle = track.span
    if not isinstance(circle, CircleSpan):
        return []
    radius = Fraction(*map(math.isqrt, circle.radius_squared.as_integer_ratio()))
    if radius * radius != circle.radius_squared:
        return []
    way = -1 if track.is_clockwise else 1
    spokes = (minus(end, circle.centre) for end in circle.ends_as_run(track.is_clockwise))
    ends = flattened([(x / radius, way * y / radius) for x, y in spokes]) or None
    sizes = radius + distance, radius - distance
    return [Ellipse._of((size, 0, 0, way * size, *circle.centre), ends) for size in sizes]


def offset(
    curve: Curve, distance: Number, *, name: str | None = None, properties: Properties | None = None
) -> Offset:
    """The exact two-sided offset of a parametric or drawn curve, trimmed to its parameter range.

    It is the points r(t) ± distance n(t) for the unit normal n, with their limits. Swallowtails
    are part of it, and there are no caps at the ends or joins at corners.

    Parameters
    ----------
    curve : Curve
        Of any kind but an equation or another offset.
    distance : positive number
    name : str, optional
    properties : mapping, optional
        Your own data, which reach the export with the name.

    Returns
    -------
    Offset

    Raises
    ------
    CurvemapError
        If the distance is not positive, or the curve has no length or no rational parameter.

    Examples
    --------
    >>> import curvemap as cm
    >>> cm.analyze(offset(cm.Parametric("t", "t^2"), 1)).singular[1]
    <singular point at (0, 1.25), 2 left, 2 right>
    >>> offset(cm.Circle((0, 0), 2), 1).equation
    Implicit('x^4 + 2*x^2*y^2 - 10*x^2 + y^4 - 10*y^2 + 9')
    """
    return Offset(curve, distance, name=name, properties=properties)
