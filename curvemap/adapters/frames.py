"""Tables and attributes as GeoDataFrames."""

from collections.abc import Hashable, Mapping
from datetime import UTC, datetime
from typing import Any

from .attributes import Attribute
from .columns import TableColumn, as_text, moments_of, typed
from .crs import parsed_for_export
from .extras import require
from .geometries import GeometryArray
from .tables import Table

_WHOLE_DOUBLES = 2**53  # doubles hold every integer up to this


def data_frame(table: Table, crs: str | None) -> Any:
    geopandas, pandas = _libraries()
    columns = {as_text(name): _series(pandas, column) for name, column in table.columns.items()}
    return geopandas.GeoDataFrame(
        columns, geometry=table.geometries(), crs=crs and parsed_for_export(crs)
    )


def attribute_frame(
    attributes: Mapping[Hashable, Attribute],
    geometries: GeometryArray,
    crs: Any,
    geometry_column: tuple[int, Hashable] | None,
) -> Any:
    """`geometry_column` is its place and its name, unless it is the last and has the usual one."""
    geopandas, pandas = _libraries()
    place, geometry_name = geometry_column or (len(attributes), "geometry")
    columns = [(name, _picked(pandas, attribute)) for name, attribute in attributes.items()]
    crs = parsed_for_export(crs) if isinstance(crs, str) else crs
    columns.insert(place, (geometry_name, geopandas.GeoSeries(geometries, crs=crs)))
    return geopandas.GeoDataFrame(dict(columns), geometry=geometry_name)


def _libraries() -> tuple[Any, Any]:
    return require("geopandas", "gis", "a GeoDataFrame"), require("pandas", "gis", "a GeoDataFrame")


def _series(pandas: Any, column: TableColumn) -> Any:
    kind, values = typed(column)
    if kind in (bool, int):
        nullable = "boolean" if kind is bool else "Int64"
        return pandas.array(values, dtype=nullable if None in values else kind)
    if kind is datetime:
        moments, is_utc = moments_of(values)
        return pandas.Series(moments).dt.tz_localize(UTC if is_utc else None)
    return pandas.Series(values, dtype=float if kind is float else object)


def _picked(pandas: Any, attribute: Attribute) -> Any:
    """Nulls change its type as they do in a join, unless that would round an integer."""
    values = attribute.values
    source = values if isinstance(values, pandas.Series) else _inferred(pandas, values)
    if source.dtype.kind in "iu" and (attribute.picks < 0).any():
        known = source.dropna()
        if not known.between(-_WHOLE_DOUBLES, _WHOLE_DOUBLES).all():
            source = source.convert_dtypes()
    return source.reset_index(drop=True).reindex(attribute.picks).reset_index(drop=True)


def _inferred(pandas: Any, values: list[Any]) -> Any:
    """pandas would take integers beside nulls or reals for reals, however long they are."""
    has_long = any(type(value) is int and abs(value) > _WHOLE_DOUBLES for value in values)
    if not has_long:
        return pandas.Series(values, dtype=None if values else object)
    kind, _ = typed(values)
    return pandas.Series(pandas.array(values, "Int64" if kind is int else object))
