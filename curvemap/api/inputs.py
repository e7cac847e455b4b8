"""From whatever users pass to curves, with how far each may be moved to close gaps."""

import os
import sys
from collections.abc import Iterable, Sequence
from contextlib import suppress
from fractions import Fraction
from typing import Any, NamedTuple

from ..adapters.crs import are_same, name_of_crs
from ..adapters.readers.geo_interface import GeoReader, geo_mapping
from ..adapters.readers.library_paths import curve_of_matplotlib_shape, is_matplotlib_shape
from ..adapters.readers.shapely_arrays import frame_features, is_shapely
from ..arguments import is_iterable
from ..arrangement.model import Setting
from ..arrangement.noding.catalogue import Catalogue
from ..arrangement.snapping.welding import default_distance
from ..curves.base import Curve
from ..curves.chains import Compound
from ..curves.implicit import Implicit
from ..errors import CurvemapError, MissingExtraError, WrongTypeError
from ..messages import described
from ..parsing.numbers import Number, exact
from ..parsing.polynomials import is_equation
from .cad_inputs import cad_curves, is_cad_object
from .drawing import Drawing

STILL = Fraction(0)  # one object, since welding skips over runs of one
_NO_SETTING = Setting()


class Inputs(NamedTuple):
    curves: tuple[Curve, ...]
    snaps: tuple[Fraction, ...]
    setting: Setting
    snap: Fraction | None = None  # as the user gave it
    # Of these very curves, if finding their distance took one. Making a map uses it up.
    catalogue: Catalogue | None = None

    def joined(self, other: "Inputs") -> "Inputs":
        setting = joined_setting(self.setting, other.setting)
        return Inputs(self.curves + other.curves, self.snaps + other.snaps, setting, self.snap)


def joined_setting(ours: Setting, theirs: Setting) -> Setting:
    """As `Setting.joined`, but two spellings of one CRS agree."""
    if ours.crs and theirs.crs:
        with suppress(MissingExtraError):
            if are_same(ours.crs, theirs.crs):
                theirs = theirs._replace(crs=ours.crs)
    return ours.joined(theirs)


def exact_snap(snap: Number | None) -> Fraction | None:
    distance = None if snap is None else exact(snap, "snap")
    if distance is not None and not 0 <= distance < 1e300:
        raise CurvemapError(f"snap must be a distance of 0 or more, not {snap}")
    return distance


def as_curve(source: Any, reader: GeoReader | None = None, variables: Any = None) -> Curve:
    """`reader` is one that has been prepared for the source."""
    if isinstance(source, Curve):
        return source
    if is_equation(source):
        return Implicit(source, variables=variables)
    if is_cad_object(source):
        curves = cad_curves([source], is_lone=True)[0].curves
        return curves[0] if len(curves) == 1 else Compound(curves)
    if is_matplotlib_shape(source):
        return curve_of_matplotlib_shape(source)
    geometry = source if is_shapely(source) else geo_mapping(source)
    if geometry is None:
        is_file = isinstance(source, os.PathLike | bytes)
        hint = ": read a file with curvemap.read" if is_file else ""
        raise WrongTypeError(
            f"expected a curve, an equation or a geometry, not {described(source)}{hint}"
        )
    if reader is None:
        reader = GeoReader()
        reader.prepare([geometry])
    return reader.curve(geometry)


def as_inputs(sources: Any, snap: Number | None = None, variables: Any = None) -> Inputs:
    """One curve for each item or feature; a drawing, a layout or an INSERT gives all of its own."""
    distance = exact_snap(snap)
    if isinstance(sources, Curve):
        return Inputs((sources,), (distance or STILL,), _NO_SETTING, distance)
    setting = Setting(crs=crs_of(sources))
    items = tuple(items_of(sources))
    if all(issubclass(kind, Curve) for kind in set(map(type, items))):
        return Inputs(items, (distance or STILL,) * len(items), setting, distance)
    curves = list[Curve]()
    drawings: list[Sequence[int]] = []  # of each that has gaps, the indices of its curves
    loose_entities: list[int] = []  # which are one drawing together
    from_cad = cad_curves(items, is_lone=is_cad_object(sources))
    reader = GeoReader()
    reader.prepare(items)
    for index, source in enumerate(items):
        start = len(curves)
        if type(source) is Drawing:
            setting = joined_setting(setting, Setting(source.units, source.crs))
            curves += source
            if source._has_gaps:
                drawings.append(range(start, len(curves)))
        elif drawn := from_cad.get(index):
            setting = setting.joined(Setting(drawn.units))
            curves += drawn.curves
            if drawn.is_drawing:
                drawings.append(range(start, len(curves)))
            else:
                loose_entities += range(start, len(curves))
        else:
            try:
                curves.append(as_curve(source, reader, variables))
            except CurvemapError as error:
                error.args = (f"curve {index}: {error}",)
                raise
    if distance is not None:
        return Inputs(tuple(curves), (distance,) * len(curves), setting, distance)
    return _with_default_snaps(tuple(curves), [*drawings, loose_entities], setting)


def _with_default_snaps(
    curves: tuple[Curve, ...], drawings: list[Sequence[int]], setting: Setting
) -> Inputs:
    snaps = [STILL] * len(curves)
    of_all = None
    for indices in filter(None, drawings):
        catalogue = Catalogue(tuple(map(curves.__getitem__, indices)))
        distance = default_distance(catalogue)
        for index in indices:
            snaps[index] = distance
        if len(indices) == len(curves):
            of_all = catalogue
    return Inputs(curves, tuple(snaps), setting, None, of_all)


def items_of(sources: Any) -> Iterable[Any]:
    if type(sources) in (list, tuple):
        return tuple(sources)
    if isinstance(sources, (Curve, Drawing)) or is_equation(sources) or is_shapely(sources):
        return [sources]
    if is_cad_object(sources) or is_matplotlib_shape(sources):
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
