"""What all curves share."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Mapping, Sequence
from enum import IntEnum
from fractions import Fraction
from types import MappingProxyType
from typing import Any, ClassVar, Literal, Self

from flint import fmpq_mpoly

from ..algebra.bivariate import Bivariate
from ..algebra.radicals.expressions import Expression
from ..caching import cached_property
from ..errors import CurvemapError, ExportError, WrongTypeError
from ..messages import described, shortened
from ..parsing.numbers import Number, RationalPoint, exact, spelled
from .affine import Affine, Matrix
from .places import Place, place_of
from .rows import Row
from .spans.base import Passage, Span

Properties = Mapping[str, Any]
Domain = tuple[Fraction | None, Fraction | None]

# What a GIS geometry says it is. Its curve cannot tell a ring road from a lake.
GeometryType = Literal["line", "polygon", "collection"]

UNIT_RANGE: Domain = Fraction(0), Fraction(1)


class naming:
    """Errors in a definition say which curve they are about."""

    __slots__ = ("_kind", "_name")

    def __init__(self, kind: type, name: str | None) -> None:
        self._kind, self._name = kind, name

    def __enter__(self) -> None:
        pass

    def __exit__(self, kind: object, error: BaseException | None, traceback: object) -> None:
        if error is not None and isinstance(error, CurvemapError):
            label = "" if self._name is None else f" {shortened(str(self._name))!r}"
            error.args = (f"{self._kind.__name__}{label}: {error}",)


class Firmness(IntEnum):
    """Where ends are welded, the firmest stays, since the others are easier to move."""

    IRRATIONAL = -1  # no other end can be brought exactly onto it
    SEGMENT = 0
    CONTROLLED = 1
    ELLIPSE = 2
    ARC = 3
    UNKNOWN = 4
    FIXED = 5  # of an end that must not move at all


# By the name that saved files give each.
SAVED_KINDS: dict[str, type["Curve"]] = {}


class Curve(ABC):
    """A set of points in the plane. Curves are immutable values."""

    # The members with an underscore are the protocol between a kind of curve and this layer, and
    # `protocol.py` offers them to the layers above. Only the four abstract ones are needed.
    #
    # A drawn kind keeps its definition in `_numbers`, as plain numbers that its rows can share.
    # Its Fractions, spans and parts are cached properties, which most curves never need.

    _name: str | None = None
    _properties: dict[str, Any] = {}  # noqa: RUF012 - replaced, never changed
    _geometry_type: GeometryType | None = None
    _caches: ClassVar[frozenset[str]]
    _saved_as: ClassVar[str | None] = None
    _firmness: Firmness = Firmness.UNKNOWN
    _has_control_points: ClassVar[bool] = False  # it is written as a spline, even if it is a conic
    _is_implicit: ClassVar[bool] = False  # it is given by an equation, and may be any set of arcs
    _is_two_sided: bool = False  # it encloses what is between its sides
    _has_parts: ClassVar[bool] = False  # some of it may be closed while the rest is open

    def __init_subclass__(cls, saved_as: str | None = None, **options: Any) -> None:
        """A kind can be saved if it has a name for that, or inherits one."""
        super().__init_subclass__(**options)
        if saved_as is not None:
            if SAVED_KINDS.setdefault(saved_as, cls).__qualname__ != cls.__qualname__:
                raise TypeError(f"another kind of curve is already saved as {saved_as!r}")
            cls._saved_as = saved_as
        members = {
            name: member for base in cls.__mro__[::-1] for name, member in vars(base).items()
        }
        cls._caches = frozenset(
            n for n, member in members.items() if isinstance(member, cached_property)
        )

    def __init__(self, name: str | None, properties: Properties | None) -> None:
        if name is not None and not isinstance(name, str):
            raise WrongTypeError(f"a curve's name must be text, not {described(name)}")
        self._name = name
        if properties is None:
            return
        if not (isinstance(properties, Mapping) and all(isinstance(k, str) for k in properties)):
            raise WrongTypeError(f"properties must map text to values, not {described(properties)}")
        self._properties = dict(properties)

    def __getstate__(self) -> dict[str, Any]:
        state = vars(self).copy()
        for name in self._caches.intersection(state):
            del state[name]
        return state

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        # Older pickles hold their spans, in a form that is now made afresh.
        vars(self).pop("_stretches", None)
        if "_numbers" not in state:
            self._take_exact_state()

    def _take_exact_state(self) -> None:  # noqa: B027 - only drawn kinds have anything to do
        """Sets the plain numbers from a pickle that holds only Fractions, as older ones do."""

    @property
    def name(self) -> str | None:
        """The name that it was given, which reaches the export."""
        return self._name

    @property
    def properties(self) -> Properties:
        """The user's own data, which reaches the export."""
        return MappingProxyType(self._properties)

    def transformed(self, matrix: Matrix) -> "Curve":
        """The exact image under an affine map, with the same name and properties.

        Parameters
        ----------
        matrix : six numbers, or two or three rows of three
            `(a, b, d, e, xoff, yoff)` sends (x, y) to (a x + b y + xoff, d x + e y + yoff), as in
            shapely. Circular arcs become elliptical ones unless the map keeps angles.

        Returns
        -------
        Curve

        Raises
        ------
        CurvemapError
            If the matrix is singular.

        Examples
        --------
        >>> import curvemap as cm
        >>> cm.Circle((0, 0), 1).transformed([2, 0, 0, 2, 5, 0])
        Circle((5, 0), 2)
        """
        image = self._mapped(Affine.of(matrix))._labelled(self._name, self._properties)
        if self._geometry_type:
            image._geometry_type = self._geometry_type
        return image

    def point_at(self, parameter: Number) -> tuple[float, float]:
        """The point at a value of the curve's parameter, which each kind of curve describes.

        Parameters
        ----------
        parameter : number

        Returns
        -------
        (float, float)

        Raises
        ------
        CurvemapError
            If the curve has no parameter, or the value is outside its range or is a pole.

        Examples
        --------
        >>> import curvemap as cm
        >>> cm.Segment((0, 0), (4, 2)).point_at(0.25)
        (1.0, 0.5)
        """
        t = exact(parameter, "the parameter")
        domain = self._domain
        if domain is None:
            raise CurvemapError(f"{self!r} has no parameter")
        low, high = domain
        if (low is not None and t < low) or (high is not None and t > high):
            raise CurvemapError(
                f"the parameter {shortened(spelled(t))} is outside the range of {self!r}"
            )
        return self._doubles_at(t)

    def _doubles_at(self, t: Fraction) -> tuple[float, float]:
        x, y = self._point_at(t)
        try:
            return float(x), float(y)
        except OverflowError:
            raise ExportError(f"this point of {self!r} is beyond the range of doubles") from None

    def _labelled(self, name: str | None, properties: Properties | None) -> Self:
        twin = object.__new__(type(self))
        vars(twin).update(vars(self))
        vars(twin).pop("_properties", None)
        Curve.__init__(twin, name, properties)
        return twin

    def _redefined(self, **changes: Any) -> Self:
        """A twin with some attributes changed, and nothing cached."""
        twin = object.__new__(type(self))
        twin.__dict__ = Curve.__getstate__(self) | changes
        return twin

    def _checking(self) -> naming:
        return naming(type(self), self._name)

    @property
    def _domain(self) -> Domain | None:
        """The parameter's range; None at an end that it does not have."""
        return None

    @property
    def _is_loop(self) -> bool:
        """Whether it is a whole circle or ellipse, whose parameter has a period of 360."""
        return False

    def _point_at(self, t: Fraction) -> RationalPoint:
        """Exact, or to about 60 bits for an angle."""
        raise CurvemapError(f"{self!r} has no parameter")

    def _parameters(self, span: int, passage: Passage) -> tuple[float, float] | None:
        """The parameter at each end of a part of one of its spans."""
        return None

    def _is_reversed(self, span: int) -> bool:
        """Whether the curve runs clockwise along a span that is a circle or an ellipse."""
        return False

    @property
    def _rows(self) -> Sequence[Row]:
        """The same spans as the kernel takes them. A kind overrides this to spare exact work."""
        return self._exact_rows

    @property
    def _span_count(self) -> int:
        return len(self._rows)

    @property
    def _is_drawn(self) -> bool:
        """Whether each of its links is `Cuttable`, and may stand in an outline as it is."""
        return False

    @property
    def _point_count(self) -> int:
        """About how many ends its rows have, so that the kernel can make room for them at once."""
        return 2

    @cached_property
    def _exact_rows(self) -> Sequence[Row]:
        return [span.row(self._is_reversed(number)) for number, span in enumerate(self._spans())]

    @property
    def _equation(self) -> fmpq_mpoly | None:
        """The polynomial as it was written, for a curve that is given as all of its zeros."""
        return None

    @property
    def _expression(self) -> Expression | None:
        """Of an equation that is no polynomial, its left side less its right side."""
        return None

    @property
    def _saved_version(self) -> int:
        """The first format of saved files that can hold it."""
        return 1

    def _supports(self) -> Iterator[Bivariate]:
        """The irreducible equation of each span that is no point."""
        return (span.support for span in self._spans() if not span.is_point)

    def _links(self) -> Sequence["Curve"]:
        """The curves that it is a chain of, which are no chains themselves."""
        return (self,)

    def _from_links(self, links: Iterator["Curve"]) -> "Curve":
        """The same chain, with the next few of these links in place of its own."""
        return next(links)

    def _link_ends(self) -> list[Place]:
        """Of a link, in the order of its parameter. A closed curve or a point has none."""
        spans = [] if self._is_loop else list(self._spans())
        if all(span.is_point for span in spans):
            return []
        ends = spans[0].ends_as_run(self._is_reversed(0))
        if len(spans) > 1:
            ends = ends[:1] + spans[-1].ends_as_run(self._is_reversed(len(spans) - 1))[-1:]
        return [place_of(*end) for end in ends]

    def _with_ends(self, old: list[Place], new: list[Place], limit: Fraction) -> "Curve | None":
        """The link with other ends, if no point of it then moves further than the limit.

        With None, a short segment bridges the gap instead.
        """
        return None

    @property
    def _given_middle(self) -> tuple[float, float] | None:
        """Of a circular arc that was given by three points in doubles, the second."""
        return None

    def _spans_to_rest_on(self, numbers: Iterable[int] | None) -> list[Span]:
        """Spans with rational feet that cover these of the link's spans, or all of them."""
        return list(self._spans())

    @classmethod
    def _from_definition(cls, *definition: Any) -> "Curve":
        """The inverse of `_definition`. It gets text for Fractions, and must check everything."""
        return cls(*definition)

    @abstractmethod
    def _spans(self) -> Iterator[Span]:
        """The shapes whose union is the curve."""

    @abstractmethod
    def _mapped(self, affine: Affine) -> "Curve":
        """The exact image, which need not keep the name or the properties."""

    @abstractmethod
    def _definition(self) -> tuple[Any, ...]:
        """Hashable data that fix the curve. Saved files hold them, so they must never change."""

    @abstractmethod
    def _arguments(self) -> str:
        """The definition as it would be typed."""

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Curve) or type(other) is not type(self):
            return NotImplemented
        labelled_alike = (self._name, self._properties) == (other._name, other._properties)
        return labelled_alike and self._definition() == other._definition()

    def __hash__(self) -> int:
        return hash((type(self), self._definition()))

    def __repr__(self) -> str:
        name = "" if self._name is None else f", name={self._name!r}"
        return f"{type(self).__name__}({shortened(self._arguments(), 120)}{name})"
