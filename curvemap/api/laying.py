"""Puts layers on one map, and finds the cells that each of their features holds."""

import warnings
from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from ..adapters.readers.reading import Note
from ..arrangement.dcel.dcel import Dcel
from ..arrangement.dcel.enclosure import self_crossing_curves
from ..arrangement.model import Model, Setting
from ..arrangement.regions.overlay import footprints
from ..arrangement.regions.overlay.footprints import Footprints
from ..arrays import Ints, distinct, ints, joined
from ..curves.base import Curve
from ..curves.chains import Compound
from ..curves.protocol import geometry_type_of
from ..errors import CurvemapError
from ..messages import counted, listed
from .arrangement import Arrangement
from .inputs import STILL, Inputs, joined_setting
from .layers import WHOLE_LAYER, Layer, noted

_LISTED = 5


class Laid(NamedTuple):
    """Some layers on one map."""

    model: Model
    footprints: list[Footprints]  # by layer, owned by its features
    notes: list[Note]


def laid_together(layers: Sequence[Layer]) -> Laid:
    """The members of a collection are curves of their own, since they may overlap."""
    setting = _joint_setting(layers)
    curves, snaps, features = list[Curve](), list[Fraction](), list[Ints]()
    for layer in layers:
        members, owners = _members(layer.inputs.curves)
        curves += members
        snaps += map(layer.inputs.snaps.__getitem__, owners.tolist())
        features.append(owners)
    model = _joint_model(layers, Inputs(tuple(curves), tuple(snaps), setting))
    dcel, total = model.dcel, len(model.dcel.catalogue.curves)
    types = [*map(geometry_type_of, curves), *[None] * (total - len(curves))]
    is_own = np.arange(total) < len(curves)
    of_curves = footprints.of_curves(dcel, is_own, types)
    crossed = self_crossing_curves(dcel, np.array(types, object) == "polygon")
    laid, first = Laid(model, [], []), 0
    for layer, owners in zip(layers, features):
        feature_of = np.full(total, -1)
        feature_of[first : first + len(owners)] = owners
        first += len(owners)
        laid.footprints.append(_footprints(dcel, layer, [own.of(feature_of) for own in of_curves]))
        laid.notes.extend(_notes(layer, laid.footprints[-1], setting))
        _warn_of_crossed(layer, distinct(feature_of[crossed]))
    return laid


def _joint_model(layers: Sequence[Layer], own: Inputs) -> Model:
    """Of the layers' own curves, and then those of the earlier maps."""
    models = list({id(model): model for layer in layers for model, _ in layer.earlier}.values())
    if len(models) == 1 and not own.curves and models[0].setting == own.setting:
        return models[0]
    earlier = tuple(curve for model in models for curve in model.dcel.catalogue.curves)
    inputs = own.joined(Inputs(earlier, (STILL,) * len(earlier), own.setting))
    return Arrangement._of(inputs, list(map(Arrangement, models)))._model


def _joint_setting(layers: Sequence[Layer]) -> Setting:
    setting = Setting()
    for number, layer in enumerate(layers):
        try:
            setting = joined_setting(setting, layer.inputs.setting)
        except CurvemapError as error:
            names = " and ".join(own.name for own in layers[: number + 1])
            raise CurvemapError(f"{names}: {error}") from None
    return setting


def _members(curves: Sequence[Curve]) -> tuple[Sequence[Curve], Ints]:
    """With the index of the curve that each is in."""
    if "collection" not in set(map(geometry_type_of, curves)):
        return curves, np.arange(len(curves))
    pairs = [(member, k) for k, curve in enumerate(curves) for member in _members_of(curve)]
    return [member for member, _ in pairs], ints(k for _, k in pairs)


def _members_of(curve: Curve) -> Iterator[Curve]:
    if isinstance(curve, Compound) and geometry_type_of(curve) == "collection":
        for part in curve.parts:
            yield from _members_of(part)
    else:
        yield curve


def _footprints(dcel: Dcel, layer: Layer, of_own_curves: Footprints) -> Footprints:
    earlier = (footprints.inherited(dcel, model.dcel, held) for model, held in layer.earlier)
    return footprints.together([of_own_curves, *earlier])


def _notes(layer: Layer, held: Footprints, setting: Setting) -> Iterator[Note]:
    yield from layer.notes
    if not layer.ids:
        yield Note(f"{layer.name}: it is empty", WHOLE_LAYER)
        return
    if setting.crs and not layer.inputs.setting.crs:
        yield Note(f"{layer.name}: no CRS, so taken to have that of the others", WHOLE_LAYER)
    counts = np.bincount(joined(own.owners for own in held), minlength=len(layer.ids))
    message = f"{layer.name}: no row for a feature that is empty, or has collapsed"
    yield from noted(message, layer.ids, np.flatnonzero(counts == 0))


def _warn_of_crossed(layer: Layer, features: Ints) -> None:
    """Libraries disagree on what such a polygon covers, so the user must hear of our choice."""
    if ids := [layer.ids[k] for k in features.tolist() if k >= 0]:
        warnings.warn(
            f"{layer.name}: the rings of {counted(len(ids), 'feature')} cross, and are filled by "
            f"the even-odd rule: {listed(ids, _LISTED)}",
            stacklevel=5,
        )
