"""Lists the public names and signatures: python tests/surface.py > tests/surface.txt"""

import inspect
import re
import sys

import typer.main

import curvemap as cm
from curvemap.cli.app import app

_DUNDERS = re.compile(r"__(and|or|xor|sub|invert|contains|le|lt|len|getitem|float|geo_interface)__")


def signature(function):
    """Names, kinds and defaults, which are what a caller depends on."""
    found = inspect.signature(function)
    bare = [p.replace(annotation=p.empty) for p in found.parameters.values() if p.name != "self"]
    return str(found.replace(parameters=bare, return_annotation=found.empty))


def members(kind):
    if hasattr(kind, "_fields"):
        yield f"{kind.__name__}[{', '.join(kind._fields)}]"
    own = [base for base in kind.__mro__ if base.__module__.startswith("curvemap")]
    stated = {name for base in own for name in getattr(base, "__dataclass_fields__", ())}
    names = stated.union(*map(vars, own)) - set(getattr(kind, "_fields", ()))
    for name in sorted(names):
        if not name.startswith("_") or _DUNDERS.fullmatch(name):
            member = getattr(kind, name, None)
            is_method = inspect.isfunction(member) or inspect.ismethod(member)
            yield f"{kind.__name__}.{name}{signature(member) if is_method else ''}"


def returned_types():
    """Classes that users meet only as results."""
    from curvemap.adapters.geometries import Geometries
    from curvemap.adapters.readers.reading import Note
    from curvemap.api import arrangement, cells, exports, intersection, points, rectangles, topology
    from curvemap.arrangement.covers import Cover
    from curvemap.arrangement.rectangles import Rectangle
    from curvemap.arrangement.snapping.welding import Weld
    from curvemap.arrangement.window import Window
    from curvemap.topology.boxes import Box

    return [
        *(Box, Cover, Geometries, Note, Rectangle, Weld, Window, arrangement.LooseEnd),
        *(
            cells.Component,
            cells.Trapezoid,
            exports.Written,
            points.Locations,
            topology.VerticalLine,
        ),
        *(intersection.Intersection, intersection.IntersectionPoint),
        *(rectangles.Crossing, rectangles.RectangularDecomposition),
    ]


def surface():
    for name in cm.__all__:
        value = getattr(cm, name)
        is_built_by_users = name.endswith("Values") or (
            isinstance(value, type) and issubclass(value, cm.Curve) and value is not cm.Curve
        )
        yield name + (signature(value) if inspect.isfunction(value) or is_built_by_users else "")
        if isinstance(value, type):
            yield from members(value)
    for kind in returned_types():
        yield from members(kind)
    for name, command in typer.main.get_command(app).commands.items():
        for option in command.params:
            yield " ".join(["curvemap", name, *option.opts, *option.secondary_opts])


if __name__ == "__main__":
    sys.stdout.writelines(line + "\n" for line in surface())
