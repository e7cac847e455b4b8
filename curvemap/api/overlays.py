"""The overlay of layers, and the dissolve of one."""

from collections.abc import Hashable, Sequence
from concurrent.futures import Executor
from typing import Any

import numpy as np

from ..adapters.attributes import Attribute, Attributes, in_common, side_by_side, with_further
from ..arrangement.linework.scene import positive_tolerance
from ..arrangement.regions.overlay.grouping import dissolved, overlaps
from ..arrangement.regions.overlay.layers import How, checked_how, overlay_rows
from ..arrays import Groups, Ints
from ..errors import CurvemapError, WrongTypeError
from ..jobs import Progress, job
from ..messages import described, listed
from ..parsing.numbers import Number
from .features import Features, Origin
from .inputs import exact_snap
from .layers import Layer, as_layer
from .laying import laid_together

_LISTED_COLUMNS = 40


def overlay(
    *layers: Any,
    how: str = "union",
    snap: Number | None = None,
    tolerance: Number | None = None,
    workers: int | None = None,
    executor: Executor | None = None,
    progress: Progress | None = None,
    timeout: float | None = None,
) -> Features:
    """Cut layers by each other, and give each piece the attributes of the features that cover it.

    Two layers give the rows and columns of `geopandas.overlay`. More give a row for each choice of
    features that hold some ground together, all from one exact map. Lines and points take the
    attributes of the polygons that they are in. One layer is cut where it overlaps itself, and each
    row has the `count` and the `ids` of its features, with the attributes that those share.

    Parameters
    ----------
    *layers : GeoDataFrame, path, Drawing, Features, or list of curves, geometries and regions
        A GIS geometry is a polygon or a line as its type says. Any other curve is a polygon if it
        is closed. Text is always a path.
    how : {"union", "intersection", "identity", "difference", "symmetric_difference"}
        Keep what is in any layer, in all, in the first, in the first alone, or in just one. With
        one layer, "intersection" keeps only the overlaps.
    snap : number, optional
        As for `arrange`: corners within this distance of a corner or a side are moved onto it.
    tolerance : number, optional
        How far exported lines may be from the curves. The default is 1e-4 of the diagonal.
    workers, executor, progress, timeout : optional
        As for `arrange`.

    Returns
    -------
    Features

    Raises
    ------
    CurvemapError
        If a layer cannot be read, `how` is unknown, or units or CRSs differ.
    TimeLimitError
        If the timeout passes.

    Warns
    -----
    UserWarning
        If the rings of a polygon cross. It is filled by the even-odd rule.

    Examples
    --------
    >>> import curvemap as cm
    >>> plot = cm.Polyline([(0, 0), (4, 0), (4, 3), (0, 3)], closed=True, properties={"id": 1})
    >>> well = cm.Circle((4, 3), 2, properties={"id": 7})
    >>> pieces = cm.overlay([plot], [well])
    >>> pieces.columns, pieces.areas.round(3)
    ({'id_1': [1, 1, None], 'id_2': [7, None, 7]}, array([3.142, 8.858, 9.425]))
    """
    kind = how_for(len(layers), how)
    exact_snap(snap)
    positive_tolerance(tolerance)
    with job(workers, executor, progress, timeout):
        given = [as_layer(own, snap, f"layer {k}") for k, own in enumerate(layers, 1)]
        return overlay_of(given, kind, tolerance)


def how_for(layer_count: int, how: str) -> How:
    kind = checked_how(how)
    if not layer_count:
        raise WrongTypeError("an overlay needs at least one layer")
    if layer_count == 1 and kind not in ("union", "intersection"):
        raise CurvemapError(f"{kind} needs two layers: one takes only union or intersection")
    return kind


def overlay_of(layers: Sequence[Layer], how: How, tolerance: Number | None) -> Features:
    model, footprints, notes = laid_together(layers)
    first = layers[0]
    has_measures = len(layers) != 2 or any(layer.origin.has_measures for layer in layers)
    origin = Origin(first.origin.crs, has_measures=has_measures)
    if len(layers) == 1:
        held, sets = overlaps(model.dcel, footprints[0], 2 if how == "intersection" else 1)
        ids = [",".join(str(first.ids[k]) for k in own) for own in sets.lists(_rows(sets))]
        further = {"count": _counts(sets), "ids": Attribute.of(ids)}
        attributes = with_further(in_common(first.attributes, sets), further)
    else:
        held, features = overlay_rows(model.dcel, footprints, how)
        if how == "difference":
            attributes = {
                name: own.of_rows(features[:, 0]) for name, own in first.attributes.items()
            }
            origin = origin._replace(geometry_column=first.origin.geometry_column)
        else:
            attributes = side_by_side([layer.attributes for layer in layers], features)
    return Features(model, held, attributes, notes, tolerance, origin)


def dissolve(
    layer: Any,
    by: Hashable | list[Hashable] | None = None,
    *,
    snap: Number | None = None,
    tolerance: Number | None = None,
    workers: int | None = None,
    executor: Executor | None = None,
    progress: Progress | None = None,
    timeout: float | None = None,
) -> Features:
    """Unite the features that have the same value of an attribute.

    Rows are sorted by that value, and the features that have a null make the last. Each has the
    `count` of its features. Another attribute keeps its value if they all share it, and else is
    null. Neighbours still share their borders point for point.

    Parameters
    ----------
    layer : GeoDataFrame, path, Drawing, Features, or list of curves, geometries and regions
        As for `overlay`.
    by : column or list of columns, optional
        By default all features are united.
    snap, tolerance, workers, executor, progress, timeout : optional
        As for `overlay`.

    Returns
    -------
    Features

    Raises
    ------
    CurvemapError
        If the layer cannot be read, or lacks a column.
    TimeLimitError
        If the timeout passes.

    Warns
    -----
    UserWarning
        If the rings of a polygon cross. It is filled by the even-odd rule.

    Examples
    --------
    >>> import curvemap as cm
    >>> wells = [cm.Circle((x, 0), 1, properties={"use": use}) for x, use in enumerate("aab")]
    >>> cm.dissolve(wells, by="use").columns
    {'use': ['a', 'b'], 'count': [2, 1]}
    """
    exact_snap(snap)
    positive_tolerance(tolerance)
    names = [] if by is None else by if isinstance(by, list | tuple) else [by]
    with job(workers, executor, progress, timeout):
        return dissolve_of(as_layer(layer, snap, "the layer"), names, tolerance)


def dissolve_of(layer: Layer, by: Sequence[Hashable], tolerance: Number | None) -> Features:
    keys = _keys(layer, by)
    model, (footprints,), notes = laid_together([layer])
    held, sets = dissolved(model.dcel, footprints, _group_numbers(keys, len(layer.ids)))
    attributes = with_further(in_common(keys | layer.attributes, sets), {"count": _counts(sets)})
    return Features(model, held, attributes, notes, tolerance, Origin(layer.origin.crs))


def _keys(layer: Layer, names: Sequence[Hashable]) -> Attributes:
    """An empty file may not say what its columns are, so it is taken to have any."""
    for name in names:
        if not isinstance(name, Hashable):
            raise WrongTypeError(f"by must name one column or several, not {described(name)}")
        if name not in layer.attributes and (layer.ids or layer.attributes):
            known = listed(list(map(described, layer.attributes)), _LISTED_COLUMNS) or "none"
            raise CurvemapError(
                f"{layer.name} has no column {described(name)}; its columns are: {known}"
            )
    return {name: layer.attributes.get(name, Attribute.of([])) for name in names}


def _group_numbers(keys: Attributes, count: int) -> Ints:
    """By feature. They rise with the first key, and then with the next."""
    numbers = np.zeros(count, np.int64)
    for key in keys.values():
        ranks = key.ranks()
        numbers = np.unique(numbers * (ranks.max(initial=0) + 1) + ranks, return_inverse=True)[1]
    return numbers


def _rows(sets: Groups) -> Ints:
    return np.arange(len(sets.counts))


def _counts(sets: Groups) -> Attribute:
    return Attribute([*sets.counts.tolist(), 0], _rows(sets))
