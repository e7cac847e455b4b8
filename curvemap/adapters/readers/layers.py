"""The layers of GeoPackages and Shapefiles: rows of properties, each with a geometry in WKB."""

from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from ...curves.base import Curve
from ...curves.chains import Compound
from ...jobs import checkpoint
from ...messages import shortened
from ..crs import are_same
from .geo_interface import NO_FEATURES, NO_GEOMETRY, as_feature
from .reading import Reading
from .wkb import common_curves, wkb_curve

ONLY_ATTRIBUTES = "a table without geometry left out"

_BATCH = 5000  # rows between looks at the time limit, at most


class Layer(NamedTuple):
    name: str
    crs: str | None
    geometries: Sequence[bytes | None]
    columns: dict[str, Sequence[Any]]
    ids: Sequence[int] | None = None


def layer_place(name: str, feature: int | None = None) -> str:
    return f"layer {name!r}" if feature is None else f"layer {name!r}, feature {feature}"


def add_layers(layers: Iterable[Layer], reading: Reading) -> None:
    """A curve for each row. Its `layer` property is the layer's name, unless a column has that."""
    first_with_crs = ""
    without_crs: list[str] = []
    empty: list[Layer] = []
    for layer in layers:
        if not layer.geometries:
            empty.append(layer)
        elif layer.crs is None:
            without_crs.append(layer.name)
        elif reading.crs is None:
            reading.crs, first_with_crs = layer.crs, layer.name
        elif not are_same(reading.crs, layer.crs):
            raise reading.error(
                layer_place(layer.name),
                f"its CRS differs from that of layer {first_with_crs!r}, {shortened(layer.crs)} "
                f"against {shortened(reading.crs)}: select layers that have the same one",
            )
        reading.tables[layer.name] += len(layer.geometries)
        reading.columns |= dict.fromkeys(layer.columns)
        reading.ids += layer.ids or [None] * len(layer.geometries)
        for start in range(0, len(layer.geometries), _BATCH):
            _add_rows(layer, slice(start, start + _BATCH), reading)
    for name in without_crs if reading.crs else ():
        reading.note("no CRS, so taken to have that of the other layers", layer_place(name))
    for layer in () if reading.curves else empty:
        reading.crs = reading.crs or layer.crs
        reading.note(NO_FEATURES, layer_place(layer.name))


def _add_rows(layer: Layer, rows: slice, reading: Reading) -> None:
    checkpoint()
    blobs = layer.geometries[rows]
    common = common_curves(blobs)
    names = ["layer", *layer.columns]
    columns = [column[rows] for column in layer.columns.values()]
    for k, values in enumerate(zip([layer.name] * len(blobs), *columns)):
        number = rows.start + k
        curve, notes = common.get(k) or _odd_curve(
            blobs[k], layer_place(layer.name, number), reading
        )
        for message in notes:
            reading.note(message, layer_place(layer.name, number))
        reading.curves.append(as_feature(curve, dict(zip(names, values))))


def _odd_curve(blob: bytes | None, place: str, reading: Reading) -> tuple[Curve, Sequence[str]]:
    if blob is None:
        return Compound([]), [NO_GEOMETRY]
    with reading.at(place):
        curve, notes = wkb_curve(blob)
    is_empty = isinstance(curve, Compound) and not curve.parts
    return curve, [NO_GEOMETRY] if is_empty else notes
