"""From whatever users pass to curves, with how far each may be moved to close gaps."""

import os
import sys
from collections.abc import Iterable
from contextlib import suppress
from fractions import Fraction
from typing import Any, NamedTuple

from ..adapters.crs import are_same, name_of_crs
from ..adapters.readers.geo_interface import GeoReader, geo_mapping
from ..adapters.readers.shapely_arrays import frame_features, is_shapely
from ..arguments import is_iterable
from ..arrangement.model import Setting
from ..arrangement.noding.catalogue import Catalogue
from ..arrangement.snapping.welding import default_distance
from ..curves.base import Curve
from ..curves.implicit import Implicit
from ..errors import CurvemapError, MissingExtraError, WrongTypeError
from ..messages import described
from ..parsing.numbers import Number, exact
from ..parsing.polynomials import is_equation
from .drawing import Drawing

_STILL = Fraction(0)


class Inputs(NamedTuple):
    curves: tuple[Curve, ...]
    snaps: tuple[Fraction, ...]
    setting: Setting
    snap: Fraction | None = None  # as the user gave it
    # Of these very curves, if finding their distance took one. Making a map uses it up.
    catalogue: Catalogue | None = None

    def joined(self, other: "Inputs") -> "Inputs":
        setting = self.setting.joined(other.setting)
        return Inputs(self.curves + other.curves, self.snaps + other.snaps, setting, self.snap)


def as_curve(source: Any, reader: GeoReader | None = None) -> Curve:
    """`reader` is one that has been prepared for the source."""
    if isinstance(source, Curve):
        return source
    if is_equation(source):
        return Implicit(source)
    geometry = source if is_shapely(source) else geo_mapping(source)
    if geometry is None:
        hint = ": read a file with curvemap.read" if isinstance(source, os.PathLike) else ""
        raise WrongTypeError(
            f"expected a curve, an equation or a geometry, not {described(source)}{hint}"
        )
    if reader is None:
        reader = GeoReader()
        reader.prepare([geometry])
    return reader.curve(geometry)


def as_inputs(sources: Any, snap: Number | None = None) -> Inputs:
    """One curve for each item or feature; a drawing among the items gives all of its own."""
    distance = None if snap is None else exact(snap, "snap")
    if distance is not None and not 0 <= distance < 1e300:
        raise CurvemapError(f"snap must be a distance of 0 or more, not {snap}")
    setting = Setting(crs=crs_of(sources))
    curves = list[Curve]()
    items = tuple(items_of(sources))
    if all(issubclass(kind, Curve) for kind in set(map(type, items))):
        return Inputs(items, (distance or _STILL,) * len(items), setting, distance)
    snaps: list[Fraction] = []
    catalogue = None
    reader = GeoReader()
    reader.prepare(items)
    for index, source in enumerate(items):
        if type(source) is Drawing:
            setting = setting.joined(Setting(source.units, _spelled_as(source.crs, setting.crs)))
            limit = distance
            if distance is None and source._has_gaps:
                catalogue = Catalogue(source._curves)
                limit = default_distance(catalogue)
            curves += source
            snaps += [limit or _STILL] * len(source)
            continue
        try:
            curves.append(as_curve(source, reader))
        except CurvemapError as error:
            error.args = (f"curve {index}: {error}",)
            raise
        snaps.append(_STILL if distance is None else distance)
    return Inputs(
        tuple(curves), tuple(snaps), setting, distance, catalogue if len(items) == 1 else None
    )


def _spelled_as(crs: str | None, earlier: str | None) -> str | None:
    """Files spell one CRS that has no code in many ways."""
    with suppress(MissingExtraError):
        if crs and earlier and are_same(crs, earlier):
            return earlier
    return crs


def items_of(sources: Any) -> Iterable[Any]:
    if type(sources) in (list, tuple):
        return tuple(sources)
    if isinstance(sources, (Curve, Drawing)) or is_equation(sources) or is_shapely(sources):
        return [sources]
    geopandas = sys.modules.get("geopandas")
    if geopandas is not None and type(sources) is geopandas.GeoSeries:
        return frame_features(geopandas.GeoDataFrame({"geometry": sources}))
    if geopandas is not None and type(sources) is geopandas.GeoDataFrame:
        return frame_features(sources)
    mapping = geo_mapping(sources)
    if mapping is not None:
        return GeoReader().features(mapping)
    return sources if is_iterable(sources) and not isinstance(sources, bytes) else [sources]


def crs_of(sources: Any) -> str | None:
    """Of a GeoDataFrame or a GeoSeries."""
    crs = getattr(sources, "crs", None)
    if crs is None or not hasattr(crs, "to_authority"):
        return None
    return name_of_crs(crs)
