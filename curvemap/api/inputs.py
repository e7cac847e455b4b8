"""From whatever users pass to curves."""

import os
from collections.abc import Iterable
from typing import Any

from ..adapters.geo_interface import GeoReader, geo_mapping
from ..curves.base import Curve
from ..curves.implicit import Implicit
from ..curves.numbers import described
from ..curves.polynomials import is_equation
from ..errors import CurvemapError, WrongTypeError


def as_curve(source: Any) -> Curve:
    if isinstance(source, Curve):
        return source
    if is_equation(source):
        return Implicit(source)
    mapping = geo_mapping(source)
    if mapping is None:
        hint = ": read a file with curvemap.read" if isinstance(source, os.PathLike) else ""
        raise WrongTypeError(
            f"expected a curve, an equation or a geometry, not {described(source)}{hint}"
        )
    return GeoReader().curve(mapping)


def as_curves(sources: Any) -> tuple[Curve, ...]:
    """One curve for each item or feature. A single curve stands for a list of one."""
    if not isinstance(sources, Curve) and not is_equation(sources):
        mapping = geo_mapping(sources)
        if mapping is not None:
            sources = GeoReader().features(mapping)
    if is_equation(sources) or not isinstance(sources, Iterable):
        return (as_curve(sources),)
    curves = []
    for index, source in enumerate(sources):
        try:
            curves.append(as_curve(source))
        except CurvemapError as error:
            error.args = (f"curve {index}: {error}",)
            raise
    return tuple(curves)
