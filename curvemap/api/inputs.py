"""From whatever users pass to curves, with how far each may be moved to close gaps."""

import os
from collections.abc import Iterable
from fractions import Fraction
from typing import Any, NamedTuple

from ..adapters.readers.geo_interface import GeoReader, geo_mapping
from ..arrangement.model import Setting
from ..curves.base import Curve
from ..curves.implicit import Implicit
from ..curves.numbers import Number, described, exact, is_iterable
from ..curves.polynomials import is_equation
from ..errors import CurvemapError, WrongTypeError
from .drawing import Drawing

_STILL = Fraction(0)


class Inputs(NamedTuple):
    curves: tuple[Curve, ...]
    snaps: tuple[Fraction, ...]
    setting: Setting
    snap: Fraction | None = None  # as the user gave it

    def joined(self, other: "Inputs") -> "Inputs":
        setting = self.setting.joined(other.setting)
        return Inputs(self.curves + other.curves, self.snaps + other.snaps, setting, self.snap)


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


def as_inputs(sources: Any, snap: Number | None = None) -> Inputs:
    """One curve for each item or feature; a drawing among the items gives all of its own."""
    from ..arrangement.snapping.welding import default_distance

    distance = None if snap is None else exact(snap, "snap")
    if distance is not None and not 0 <= distance < 1e300:
        raise CurvemapError(f"snap must be a distance of 0 or more, not {snap}")
    setting, curves = Setting(crs=crs_of(sources)), list[Curve]()
    snaps: list[Fraction] = []
    for index, source in enumerate(items_of(sources)):
        if type(source) is Drawing:
            setting = setting.joined(Setting(source.units, source.crs))
            own = default_distance(source) if distance is None and source._has_gaps else distance
            curves += source
            snaps += [own or _STILL] * len(source)
            continue
        try:
            curves.append(as_curve(source))
        except CurvemapError as error:
            error.args = (f"curve {index}: {error}",)
            raise
        snaps.append(_STILL if distance is None else distance)
    return Inputs(tuple(curves), tuple(snaps), setting, distance)


def items_of(sources: Any) -> Iterable[Any]:
    if isinstance(sources, Curve | Drawing) or is_equation(sources):
        return [sources]
    mapping = geo_mapping(sources)
    if mapping is not None:
        return GeoReader().features(mapping)
    return sources if is_iterable(sources) and not isinstance(sources, bytes) else [sources]


def crs_of(sources: Any) -> str | None:
    """Of a GeoDataFrame or a GeoSeries."""
    from ..adapters.readers.geojson import name_of_crs

    crs = getattr(sources, "crs", None)
    if crs is None or not hasattr(crs, "to_authority"):
        return None
    return name_of_crs(crs)
