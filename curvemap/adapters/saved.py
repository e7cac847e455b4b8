"""The saved form of an arrangement: versioned JSON that holds its exact input.

Rationals are text, "p/q". The curves as they were after welding are kept too, so a file opens to
the same cells whatever later releases do to close gaps. A checksum shows any damage.

Format 2 only adds definitions of curves, so a file of format 1 is read as it is. Each file states
the lowest format that holds its curves, and older releases open it if they can.
"""

import base64
import datetime
import hashlib
import json
import math
from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np

from ..algebra.balls import to_fmpq
from ..arrangement.model import Setting
from ..arrangement.snapping.welding import Weld
from ..curves.base import Curve
from ..curves.protocol import (
    curve_from_definition,
    definition_of,
    labelled,
    properties_of,
    saved_kind_of,
    saved_version_of,
)
from ..errors import CurvemapError, ExportError, ReadError
from ..messages import described
from ..parsing.numbers import exact, exact_numbers
from .readers.decoding import decode
from .readers.geojson import json_documents
from .readers.reading import Reading

FORMAT, VERSION = "curvemap", 2


class Saved(NamedTuple):
    inputs: tuple[Curve, ...]
    snap: Fraction | None  # as the user gave it
    snaps: tuple[Fraction, ...]  # by input
    curves: tuple[Curve, ...]  # after welding
    welds: tuple[Weld, ...]
    setting: Setting
    split: int | None  # an overlay's first parent has this many of the curves
    counts: tuple[int, ...]  # of vertices, edges and faces
    region: tuple[int, ...] | None = None  # the faces of a region


def saved_text(saved: Saved) -> str:
    versions = {1}
    pairs = enumerate(zip(saved.inputs, saved.curves))
    content = {
        "curves": _encoded(saved.inputs, versions),
        "snap": _encoded(saved.snap),
        "snaps": _encoded(saved.snaps),
        "welded": [
            [index, _encoded(curve, versions)]
            for index, (given, curve) in pairs
            if given is not curve
        ],
        "welds": saved.welds,
        **saved.setting._asdict(),
        **{name: getattr(saved, name) for name in ("split", "counts", "region")},
    }
    head = {"format": FORMAT, "version": max(versions), "sha256": checksum(content)}
    return json.dumps({**head, "content": content}, allow_nan=False) + "\n"


def checksum(content: Any) -> str:
    return hashlib.sha256(
        json.dumps(content, separators=(",", ":"), sort_keys=True).encode()
    ).hexdigest()


def parse_saved(data: bytes, source: str) -> Saved:
    reading = Reading(source, None)
    documents = list(json_documents(decode(data, reading), reading))
    if (
        len(documents) != 1
        or not isinstance(documents[0], dict)
        or documents[0].get("format") != FORMAT
    ):
        raise reading.error(
            None, "this is not a file that curvemap saved: curvemap.read opens drawings"
        )
    version, content = documents[0].get("version"), documents[0].get("content", {})
    if type(version) is int and version > VERSION:
        cause = (
            f"it is of format {version}, and this release reads up to {VERSION}: upgrade curvemap"
        )
        raise reading.error(None, cause)
    try:
        if type(version) is not int or version < 1:
            raise CurvemapError(f"its version is {described(version)}")
        if documents[0].get("sha256") != checksum(content):
            raise CurvemapError("its checksum does not match its content")
        return _saved(content)
    except (
        ValueError,
        TypeError,
        LookupError,
        ArithmeticError,
        AttributeError,
        RecursionError,
    ) as error:
        raise ReadError(f"{source}: the file is damaged: {error}") from None


def _saved(content: dict[str, Any]) -> Saved:
    inputs = tuple(map(_curve, content["curves"]))
    curves = list(inputs)
    for index, curve in content["welded"]:
        curves[index] = _curve(curve)
    split, region = content["split"], content["region"]
    if split is not None and split not in range(len(curves) + 1):
        raise CurvemapError(f"it has no curve {described(split)}")
    return Saved(
        inputs,
        None if content["snap"] is None else exact(content["snap"]),
        exact_numbers(content["snaps"], "snap", len(inputs)),
        tuple(curves),
        tuple(
            Weld(int(k), (float(a), float(b)), (float(c), float(d)), float(gap))
            for k, (a, b), (c, d), gap in content["welds"]
        ),
        Setting(
            *(None if content[name] is None else str(content[name]) for name in Setting._fields)
        ),
        None if split is None else int(split),
        tuple(map(int, content["counts"])),
        None if region is None else tuple(map(int, region)),
    )


def _encoded(value: Any, versions: set[int] | None = None) -> Any:
    """Curves and their definitions, as JSON can hold them. `versions` gains the formats needed."""
    if isinstance(value, Fraction):
        return str(to_fmpq(value))
    if isinstance(value, tuple | list):
        return [_encoded(item, versions) for item in value]
    if not isinstance(value, Curve):
        return value
    kind = saved_kind_of(value)
    if kind is None:
        raise ExportError(f"a curve of type {type(value).__name__} cannot be saved")
    if versions is not None:
        versions.add(saved_version_of(value))
    record = {"kind": kind, "definition": _encoded(definition_of(value), versions)}
    record |= {} if value.name is None else {"name": value.name}
    return record | ({"properties": _tagged(properties_of(value))} if properties_of(value) else {})


def _curve(saved: dict[str, Any]) -> Curve:
    curve = curve_from_definition(saved["kind"], map(_decoded, saved["definition"]))
    return labelled(curve, saved.get("name"), _untagged(saved.get("properties")))


def _decoded(value: Any) -> Any:
    """A member of a definition, with the curves in it made."""
    if isinstance(value, list):
        return list(map(_decoded, value))
    return _curve(value) if isinstance(value, dict) else value


# Properties of the types that JSON lacks are saved as {tag: value}.
_TAGS: dict[str, tuple[type, Callable[[Any], Any], Callable[[Any], Any]]] = {
    "float": (float, repr, float),
    "fraction": (Fraction, _encoded, exact),
    "decimal": (Decimal, str, Decimal),
    "bytes": (bytes, lambda value: base64.b64encode(value).decode(), base64.b64decode),
    **{
        kind.__name__: (kind, lambda value: value.isoformat(), kind.fromisoformat)
        for kind in (datetime.datetime, datetime.date, datetime.time)
    },
    "tuple": (tuple, lambda value: _tagged(list(value)), lambda value: tuple(_untagged(value))),
    "mapping": (
        dict,
        lambda value: [[_tagged(key), _tagged(item)] for key, item in value.items()],
        lambda value: dict(_untagged(value)),
    ),
}


def _tagged(value: Any) -> Any:
    if isinstance(value, np.generic | np.ndarray):
        value = value.tolist()
    if (
        value is None
        or isinstance(value, str | int)
        or (isinstance(value, float) and math.isfinite(value))
    ):
        return value
    if isinstance(value, list):
        return [_tagged(item) for item in value]
    for tag, (kind, write, _) in _TAGS.items():
        if isinstance(value, kind):
            return {tag: write(value)}
    raise ExportError(
        f"the property {described(value)} cannot be saved: give it as text or numbers"
    )


def _untagged(value: Any) -> Any:
    if isinstance(value, dict):
        ((tag, inner),) = value.items()
        return _TAGS[tag][2](inner)
    return [_untagged(item) for item in value] if isinstance(value, list) else value
