"""From whatever users pass as a layer to features: their curves, attributes and ids."""

import os
from collections.abc import Hashable, Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np
import shapely

from ..adapters.attributes import Attribute, Attributes, properties_as_attributes
from ..adapters.readers.reading import DROPPED_Z, Note, listed_names
from ..adapters.readers.shapely_arrays import shapely_curves
from ..arguments import is_loaded_instance
from ..arrangement.model import Model, Setting
from ..arrangement.regions.overlay.footprints import NOTHING, Footprint, Footprints
from ..arrays import Ints
from ..curves.base import Curve
from ..curves.chains import Compound
from ..errors import CurvemapError, WrongTypeError
from ..messages import described
from ..parsing.numbers import Number
from .drawing import Drawing, contents_of, feature_ids, read
from .exports import Exportable
from .features import Features, Origin
from .inputs import STILL, Inputs, as_curve, as_inputs, crs_of, exact_snap, joined_setting
from .regions import Region

WHOLE_LAYER = ("the layer",)  # the place of a note


class Layer(NamedTuple):
    name: str  # in messages
    inputs: Inputs  # a curve for each feature, unless the whole layer is an earlier result
    attributes: Attributes
    ids: Sequence[object]  # by feature
    # The features that are cells of another map. They stay exact, and are never snapped.
    earlier: Sequence[tuple[Model, Footprints]] = ()
    notes: tuple[Note, ...] = ()
    origin: Origin = Origin()


def as_layer(source: Any, snap: Number | None, name: str) -> Layer:
    notes: list[Note] = []
    if isinstance(source, os.PathLike | str):
        source = drawing_of_one_layer(read(source), "read it with layers=NAME first")
        notes += (note._replace(message=f"{name}: {note.message}") for note in source.report)
    try:
        layer = _of_any(source, snap, name)
    except CurvemapError as error:
        error.args = (f"{name}: {error}",)
        raise
    if layer.earlier and exact_snap(snap):
        notes.append(Note(f"{name}: a region or an earlier result is not snapped", WHOLE_LAYER))
    return layer._replace(notes=(*notes, *layer.notes))


def _of_any(source: Any, snap: Number | None, name: str) -> Layer:
    if isinstance(source, Features):
        inputs, ids = Inputs((), (), source._model.setting), range(len(source))
        earlier = [(source._model, source._footprints)]
        return Layer(name, inputs, source._attributes, ids, earlier, origin=source._origin)
    if isinstance(source, Drawing):
        return _of_drawing(source, snap, name)
    if is_loaded_instance(source, "pandas", "DataFrame"):
        return _of_frame(source, snap, name)
    if is_loaded_instance(source, "geopandas", "GeoSeries"):
        return _of_frame(source.to_frame("geometry"), snap, name)
    return _of_items([source] if isinstance(source, Exportable) else source, snap, name)


def drawing_of_one_layer(drawing: Drawing, advice: str) -> Drawing:
    """The tables of a GeoPackage seldom belong together."""
    tables = contents_of(drawing).filled_tables
    if len(tables) > 1:
        raise CurvemapError(f"{drawing._source} has the layers {listed_names(tables)}: {advice}")
    return drawing


def _of_drawing(drawing: Drawing, snap: Number | None, name: str) -> Layer:
    contents, inputs = contents_of(drawing), as_inputs(drawing, snap)
    attributes = properties_as_attributes(inputs.curves, contents.columns)
    if len(contents.filled_tables) == 1 and "layer" not in contents.columns:
        del attributes["layer"]  # which only repeats the table's name
    ids = contents.ids
    if not ids:
        attributes = _with_names(attributes, inputs.curves)
    elif "id" not in attributes and any(isinstance(own, str) for own in ids):
        attributes = {"id": Attribute.of(list(ids)), **attributes}  # as GDAL reads it
    ids = feature_ids(drawing, 0, len(drawing))
    return Layer(name, inputs, attributes, ids, origin=Origin(has_measures=False))


def _with_names(attributes: Attributes, curves: Sequence[Curve]) -> Attributes:
    names = [curve.name for curve in curves]
    if "name" in attributes or all(name is None for name in names):
        return attributes
    return {"name": Attribute.of(names), **attributes}


def _of_frame(frame: Any, snap: Number | None, name: str) -> Layer:
    active = getattr(frame, "active_geometry_name", None)
    if active is None or active not in frame.columns:
        raise WrongTypeError("the data frame has no active geometry column: use set_geometry")
    if not frame.columns.is_unique:
        repeated = frame.columns[frame.columns.duplicated()][0]
        raise CurvemapError(f"two of its columns are named {described(repeated)}")
    geometries, ids = np.asarray(frame.geometry.array), frame.index.tolist()
    prepared = shapely_curves(geometries.tolist())
    curves = tuple(
        prepared.get(id(geometry)) or _odd_curve(geometry, own)
        for geometry, own in zip(geometries, ids)
    )
    distance = exact_snap(snap)
    snaps = (distance or STILL,) * len(curves)
    raised = np.flatnonzero(shapely.get_coordinate_dimension(geometries) > 2)
    return Layer(
        name,
        Inputs(curves, snaps, Setting(crs=crs_of(frame)), distance),
        {column: Attribute.of(frame[column].copy()) for column in frame if column != active},
        ids,
        notes=tuple(noted(f"{name}: {DROPPED_Z}", ids, raised)),
        origin=Origin(frame.crs, (frame.columns.get_loc(active), active), has_measures=False),
    )


def _odd_curve(geometry: Any, label: Hashable) -> Curve:
    try:
        return Compound([]) if geometry is None else as_curve(geometry)
    except CurvemapError as error:
        error.args = (f"feature {label}: {error}",)
        raise


def _of_items(items: Any, snap: Number | None, name: str) -> Layer:
    """A region stands among the curves as an empty one."""
    regions: dict[int, Region] = {}  # by the id of that
    if isinstance(items, list | tuple | Iterator):
        items = list(items)
        for index, item in enumerate(items):
            if isinstance(item, Region):
                items[index] = Compound([])
                regions[id(items[index])] = item
            elif isinstance(item, Exportable | Features):
                raise WrongTypeError(f"expected curves or regions, not {described(item)}")
            elif isinstance(item, os.PathLike) or is_loaded_instance(item, "pandas", "DataFrame"):
                raise WrongTypeError("each file or data frame is an argument of its own")
    inputs = as_inputs(items, snap)
    earlier, setting = [], inputs.setting
    for feature, curve in enumerate(inputs.curves if regions else ()):
        if (region := regions.get(id(curve))) is not None:
            faces = np.flatnonzero(region._set.chosen)
            held = Footprint(np.full(len(faces), feature), faces)
            earlier.append((region._model, [NOTHING, NOTHING, held]))
            setting = joined_setting(setting, region._model.setting)
    attributes = _with_names(properties_as_attributes(inputs.curves), inputs.curves)
    ids = range(len(inputs.curves))
    return Layer(name, inputs._replace(setting=setting), attributes, ids, earlier)


def noted(message: str, ids: Sequence[object], features: Ints) -> Iterator[Note]:
    if len(features):
        yield Note(message, tuple(f"feature {ids[k]}" for k in features.tolist()))
