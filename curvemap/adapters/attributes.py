"""The attributes of features, and those that rows made from them inherit."""

from collections import Counter
from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from ..arrays import Groups, Ints, ints
from ..curves.base import Curve
from ..curves.protocol import properties_of
from .columns import Coded, as_json, column_names, native


class Attribute(NamedTuple):
    """Row k has `values[picks[k]]`, or a null for -1. The values are never converted."""

    values: Any  # a list, or a pandas Series
    picks: Ints

    @staticmethod
    def of(values: Any) -> "Attribute":
        return Attribute(values, np.arange(len(values)))

    def of_rows(self, rows: Ints) -> "Attribute":
        """A null for each -1."""
        return Attribute(self.values, np.append(self.picks, -1)[rows])

    def natives(self) -> list[Any]:
        """By pick, so that the last is the null."""
        values = self.values if isinstance(self.values, list) else self.values.tolist()
        return [*map(native, values), None]

    def coded(self) -> Coded:
        originals = self.natives()
        return Coded(list(map(as_json, originals)), self.picks, originals)

    def ranks(self) -> Ints:
        """By row, a number that is the same just for equal values. It rises with them if they can
        be sorted, and nulls come last.
        """
        keys = list(map(_key, self.natives()))
        distinct = [key for key in dict.fromkeys(keys) if key is not None]
        try:
            distinct = sorted(distinct)
        except TypeError:
            distinct.sort(key=lambda key: type(key).__name__)
        numbers = {key: rank for rank, key in enumerate([*distinct, None])}
        return ints(map(numbers.__getitem__, keys))[self.picks]


Attributes = dict[Hashable, Attribute]


def _key(value: Any) -> Any:
    """Python takes True for 1, and cannot hash a list."""
    if isinstance(value, bool):
        return ("bool", value)
    try:
        hash(value)
    except TypeError:
        return ("unhashable", repr(value))
    return value


def properties_as_attributes(curves: Sequence[Curve], declared: Iterable[str] = ()) -> Attributes:
    """`declared` come first, and are there even if no curve has them."""
    rows = list(map(properties_of, curves))
    names = dict.fromkeys(declared) | dict.fromkeys(name for row in rows for name in row)
    return {name: Attribute.of([row.get(name) for row in rows]) for name in names}


def side_by_side(layers: Sequence[Attributes], features: Ints) -> Attributes:
    """For rows that each have a feature of each layer, or -1.

    A name that several layers have gets the layer's number, from 1.
    """
    uses = Counter(name for layer in layers for name in layer)
    uses["geometry"] += 1
    attributes: Attributes = {}
    for number, (layer, own) in enumerate(zip(layers, features.T), 1):
        for name, attribute in layer.items():
            if uses[name] > 1:
                name = f"{name}_{number}"
                while name in uses or name in attributes:
                    name = f"{name}_{number}"
            attributes[name] = attribute.of_rows(own)
    return attributes


def in_common(attributes: Attributes, features: Groups) -> Attributes:
    """For rows that each have some features: a value that all of those share, or else a null."""
    starts = features.offsets[:-1]
    common: Attributes = {}
    for name, attribute in attributes.items():
        ranks = attribute.ranks()[features.values]
        agree = np.minimum.reduceat(ranks, starts) == np.maximum.reduceat(ranks, starts)
        common[name] = attribute.of_rows(np.where(agree, features.values[starts], -1))
    return common


def with_further(attributes: Attributes, further: Mapping[str, Attribute]) -> Attributes:
    """One whose name is needed gets a prefix, as a property does in a map's tables."""
    needed = {*further, "geometry"}
    texts = [name for name in attributes if isinstance(name, str)]
    names: dict[Any, str] = column_names(texts, needed)
    renamed = {
        names[name] if str(name).casefold() in needed else name: attribute
        for name, attribute in attributes.items()
    }
    return renamed | dict(further.items())
