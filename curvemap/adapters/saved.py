"""The saved form of an arrangement: versioned JSON that holds its exact input.

Rationals are text, "p/q". The curves as they were after welding are kept too, so a file opens to
the same cells whatever later releases do to close gaps. A checksum shows any damage.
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
from flint import fmpq

from ..algebra.balls import to_fmpq
from ..algebra.bivariate import PLANE
from ..arrangement.model import Setting
from ..arrangement.snapping.welding import Weld
from ..curves.affine import Affine, dot
from ..curves.base import Curve
from ..curves.chains import Compound, Polyline
from ..curves.circular import Arc, Circle
from ..curves.ellipse import Ellipse
from ..curves.expansion import MAX_DEGREE
from ..curves.implicit import Implicit
from ..curves.numbers import described, exact, exact_numbers, exact_points
from ..curves.offset import Offset
from ..curves.parametric import Parametric
from ..curves.splines import Bezier, Spline
from ..curves.straight import Line, Point, Ray, Segment
from ..errors import CurvemapError, ExportError, ReadError
from .readers.decoding import decode
from .readers.geojson import json_documents
from .readers.reading import Reading

FORMAT, VERSION = "curvemap", 1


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
    pairs = enumerate(zip(saved.inputs, saved.curves))
    content = {
        "curves": _encoded(saved.inputs),
        "snap": _encoded(saved.snap),
        "snaps": _encoded(saved.snaps),
        "welded": [
            [index, _encoded(curve)] for index, (given, curve) in pairs if given is not curve
        ],
        "welds": saved.welds,
        **saved.setting._asdict(),
        **{name: getattr(saved, name) for name in ("split", "counts", "region")},
    }
    head = {"format": FORMAT, "version": VERSION, "sha256": checksum(content)}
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


def _encoded(value: Any) -> Any:
    if isinstance(value, Fraction):
        return str(to_fmpq(value))
    if isinstance(value, tuple | list):
        return [_encoded(item) for item in value]
    if not isinstance(value, Curve):
        return value
    kind = next((k.__name__ for k in type(value).__mro__ if k.__name__ in _BUILDERS), None)
    if kind is None:
        raise ExportError(f"a curve of type {type(value).__name__} cannot be saved")
    found = {"kind": kind, "definition": _encoded(value._definition())}
    found |= {} if value.name is None else {"name": value.name}
    return found | ({"properties": _tagged(value._properties)} if value._properties else {})


def _curve(saved: dict[str, Any]) -> Curve:
    if saved["kind"] not in _BUILDERS:
        raise CurvemapError(f"{described(saved['kind'])} is not a kind of curve")
    curve = _BUILDERS[saved["kind"]](*saved["definition"])
    return curve._labelled(saved.get("name"), _untagged(saved.get("properties")))


def _rational(text: str) -> fmpq:
    return to_fmpq(exact(text))


def _implicit(*terms: Any) -> Curve:
    if any(not 0 <= power <= MAX_DEGREE for powers, _ in terms for power in powers):
        raise CurvemapError(f"a power is not between 0 and the limit of {MAX_DEGREE}")
    return Implicit(PLANE.from_dict({(i, j): _rational(c) for (i, j), c in terms}))


def _ellipse(frame: Any, ends: Any) -> Curve:
    points = None if ends is None else exact_points(ends, 2)
    if any(dot(point, point) != 1 for point in points or ()):
        raise CurvemapError("an end of an elliptical arc is off its ellipse")
    affine = Affine(*exact_numbers(frame, "number", 6))
    Ellipse.from_axes(affine[4:], affine[0:4:2], affine[1:4:2])
    return Ellipse._image(affine, None if points is None else (points[0], points[1]))


def _parametric(polys: Any, interval: Any) -> Curve:
    x, y, weight = (
        "+".join([f"({c})t^{k}" for k, c in enumerate(map(_rational, poly))] or ["0"])
        for poly in polys
    )
    return Parametric(f"({x})/({weight})", f"({y})/({weight})", interval)


_BUILDERS: dict[str, Callable[..., Curve]] = {
    **{kind.__name__: kind for kind in (Point, Segment, Ray, Line, Circle, Arc)},
    "Implicit": _implicit,
    "Ellipse": _ellipse,
    "Parametric": _parametric,
    "Polyline": lambda points, closed, bulges: Polyline(points, closed=closed, bulges=bulges),
    "Bezier": lambda points, weights: Bezier(points, weights=weights),
    "Spline": lambda points, weights, degree, knots, periodic: Spline(
        points, weights=weights, degree=degree, knots=knots, periodic=periodic
    ),
    "Offset": lambda curve, *rest: Offset._from_definition((_curve(curve), *rest)),
    "Compound": lambda *parts: Compound(map(_curve, parts)),
}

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
