"""ezdxf's objects as input. There is no `Drawing` to hold their notes, so those are a warning."""

import inspect
import sys
import warnings
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from ..adapters.readers.library_paths import curve_of_ezdxf_path
from ..adapters.readers.reading import Note, Reading
from ..arguments import is_loaded_instance
from ..curves.base import Curve
from ..curves.chains import Compound
from ..errors import CurvemapError, WrongTypeError

_PACKAGE = __name__.partition(".")[0]


class Drawn(NamedTuple):
    """What one of ezdxf's objects draws."""

    curves: Sequence[Curve]
    units: str | None = None
    is_drawing: bool = False  # a whole layout


def _is_space(source: object) -> bool:
    return is_loaded_instance(source, "ezdxf.layouts", "BaseLayout") or is_loaded_instance(
        source, "ezdxf.document", "Drawing"
    )


def _is_entity(source: object) -> bool:
    """A group is not one, but a list of them."""
    is_group = is_loaded_instance(source, "ezdxf.entities.dxfgroups", "DXFGroup")
    return is_loaded_instance(source, "ezdxf.entities", "DXFEntity") and not is_group


def _is_path(source: object) -> bool:
    return is_loaded_instance(source, "ezdxf.path", "Path")


def is_cad_object(source: object) -> bool:
    """Whether it is a document, a layout, an entity or a path. Some of those can be iterated."""
    return "ezdxf" in sys.modules and (_is_entity(source) or _is_space(source) or _is_path(source))


def cad_curves(items: Sequence[Any], *, is_lone: bool) -> dict[int, Drawn]:
    """By index, for those items that are ezdxf's.

    An entity that draws no curve gives an empty one, so that later items keep their indices. If it
    was passed alone, it is an error.
    """
    if "ezdxf" not in sys.modules:
        return {}
    drawn: dict[int, Drawn] = {}
    readings: list[Reading] = []
    entities: dict[int, Any] = {}
    for index, item in enumerate(items):
        if isinstance(item, Curve):
            continue
        if _is_entity(item):
            entities[index] = item
        elif _is_space(item):
            from ..adapters.readers.dxf.ezdxf_objects import read_space

            readings.append(reading := read_space(item))
            drawn[index] = Drawn(reading.curves, reading.units, is_drawing=True)
        elif _is_path(item):
            try:
                drawn[index] = Drawn([curve_of_ezdxf_path(item)])
            except CurvemapError as error:
                raise CurvemapError(f"curve {index}: {error}") from None
    if entities:
        from ..adapters.readers.dxf.ezdxf_objects import read_entities

        chosen = read_entities(entities)
        readings += chosen.readings
        if is_lone and not chosen.curves[0]:
            cause = _listing(readings[0].finish()) or "its block is empty"
            raise WrongTypeError(f"this ezdxf {items[0].dxftype()} draws no curve: {cause}")
        for index, curves in chosen.curves.items():
            drawn[index] = Drawn(curves, chosen.units[index]) if curves else Drawn([Compound([])])
    for reading in readings:
        if notes := reading.finish():
            _warn(f"{reading.source}: {_listing(notes)}")
    return drawn


def _listing(notes: Iterable[Note]) -> str:
    return "; ".join(map(str, notes))


def _warn(message: str) -> None:
    """At the user's own call, however deep in this package that has come."""
    frame, level = inspect.currentframe(), 1
    while frame and frame.f_globals.get("__name__", "").partition(".")[0] == _PACKAGE:
        frame, level = frame.f_back, level + 1
    warnings.warn(message, stacklevel=level)
