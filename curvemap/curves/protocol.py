"""What the layers above may ask of any curve. They never ask what kind it is.

Each function is the method of `Curve` that a kind overrides, where it is described. The methods
have underscores only to keep them from users.
"""

from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from operator import attrgetter
from typing import Any

from flint import fmpq_mpoly

from ..algebra.radicals.expressions import Expression
from ..errors import CurvemapError
from ..messages import described
from ..parsing.numbers import RationalPoint
from .affine import Affine
from .base import SAVED_KINDS, Curve, Domain, Firmness, GeometryType, Properties
from .chains import Chain
from .circular import arcs_between
from .cuts import Cut, Cuttable
from .ellipse import Ellipse
from .places import Place
from .plain import Numbers
from .rational import RationalCurve
from .rows import CIRCULAR, Row
from .spans.base import Passage, Span
from .splines import ControlledCurve

rows_of: Callable[[Curve], Sequence[Row]] = attrgetter("_rows")
point_count_of: Callable[[Curve], int] = attrgetter("_point_count")
span_count_of: Callable[[Curve], int] = attrgetter("_span_count")
is_drawn: Callable[[Curve], bool] = attrgetter("_is_drawn")
is_loop: Callable[[Curve], bool] = attrgetter("_is_loop")
equation_of: Callable[[Curve], fmpq_mpoly | None] = attrgetter("_equation")
is_implicit: Callable[[Curve], bool] = attrgetter("_is_implicit")
expression_of: Callable[[Curve], Expression | None] = attrgetter("_expression")
saved_version_of: Callable[[Curve], int] = attrgetter("_saved_version")
domain_of: Callable[[Curve], Domain | None] = attrgetter("_domain")
firmness_of: Callable[[Curve], Firmness] = attrgetter("_firmness")
has_control_points: Callable[[Curve], bool] = attrgetter("_has_control_points")
is_two_sided: Callable[[Curve], bool] = attrgetter("_is_two_sided")
has_parts: Callable[[Curve], bool] = attrgetter("_has_parts")
geometry_type_of: Callable[[Curve], GeometryType | None] = attrgetter("_geometry_type")
given_middle_of: Callable[[Curve], tuple[float, float] | None] = attrgetter("_given_middle")
saved_kind_of: Callable[[Curve], str | None] = attrgetter("_saved_as")
# The curve's own dictionary, which must not be changed.
properties_of: Callable[[Curve], dict[str, Any]] = attrgetter("_properties")


def layer_of(curve: Curve) -> str | None:
    layer = properties_of(curve).get("layer")
    return None if layer is None else str(layer)


def spans_of(curve: Curve) -> list[Span]:
    return list(curve._spans())


def is_reversed(curve: Curve, span: int) -> bool:
    return curve._is_reversed(span)


def parameters_along(curve: Curve, span: int, passage: Passage) -> tuple[float, float] | None:
    return curve._parameters(span, passage)


def rational_point_at(curve: Curve, t: Fraction) -> RationalPoint:
    return curve._point_at(t)


def mapped(curve: Curve, affine: Affine) -> Curve:
    return curve._mapped(affine)


def labelled(curve: Curve, name: str | None, properties: Properties | None) -> Curve:
    return curve._labelled(name, properties)


def typed_as(curve: Curve, geometry_type: GeometryType) -> Curve:
    """For a reader: this changes the curve, which nothing else may hold yet."""
    curve._geometry_type = geometry_type
    return curve


def links_of(curve: Curve) -> Sequence[Curve]:
    return curve._links()


def link_offsets_of(chain: Chain) -> Sequence[int]:
    return chain._link_offsets()


def with_links(curve: Curve, links: Iterable[Curve]) -> Curve:
    return curve._from_links(iter(links))


def ends_of(link: Curve) -> list[Place]:
    return link._link_ends()


def with_ends(link: Curve, old: list[Place], new: list[Place], limit: Fraction) -> Curve | None:
    return link if old == new else link._with_ends(old, new, limit)


def spans_to_rest_on(link: Curve, numbers: Iterable[int] | None) -> list[Span]:
    return link._spans_to_rest_on(numbers)


def part_of(link: Cuttable, cut: Cut) -> list[Cuttable]:
    """An ellipse that is a circle gives circular arcs."""
    if isinstance(link, Ellipse) and (row := link._rows[0])[0] == CIRCULAR:
        return arcs_between(row[2:5], row[1], cut)
    return link._between(cut)


def reverse_of(link: Cuttable) -> Cuttable:
    return link._backwards()


def loop_of(link: Cuttable) -> Cuttable | None:
    return link._as_loop()


def controls_of(link: ControlledCurve) -> tuple[Numbers, Numbers | None]:
    return link._controls


def is_periodic(link: RationalCurve) -> bool:
    return link._is_periodic


def range_of_span(link: RationalCurve, span: int) -> Domain:
    return link._range_of_span(span)


def chain_like(chain: Chain, links: list[Cuttable], closed: bool) -> Curve:
    return chain._like(links, closed)


def definition_of(curve: Curve) -> tuple[Any, ...]:
    return curve._definition()


def curve_from_definition(kind: str, definition: Iterable[Any]) -> Curve:
    if kind not in SAVED_KINDS:
        raise CurvemapError(f"{described(kind)} is not a kind of curve")
    return SAVED_KINDS[kind]._from_definition(*definition)
