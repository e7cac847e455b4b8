"""Curves to a file, with no map made of them."""

from typing import Any

from ..adapters.formats import format_to_write
from ..adapters.units import SIZES
from ..adapters.writers.files import PathLike, replacing
from ..arrangement.linework.sketching.sketch import Sketch
from ..arrangement.model import Setting
from ..errors import CurvemapError, WrongTypeError
from ..messages import described
from ..parsing.numbers import Number
from .exports import Exportable
from .inputs import as_inputs


def write(
    curves: Any,
    path: PathLike,
    *,
    format: str | None = None,
    tolerance: Number | None = None,
    units: str | None = None,
) -> None:
    """Write curves as they are to a DXF or SVG file, whole or not at all.

    Nothing is cut, welded or merged. Each curve keeps its kind, its nodes, its layer, its name and
    its properties, and its numbers are rounded to doubles.

    Parameters
    ----------
    curves : anything that `arrange` takes
        One curve or many, such as a Drawing or the `outlines()` of a region.
    path : str or Path
    format : {"dxf", "svg"}, optional
        The default is the path's extension.
    tolerance : number, optional
        How far cubics may be from a curve that the format cannot hold, such as an equation. The
        default is 1e-4 of the diagonal.
    units : str, optional
        What the coordinates are in, such as "mm", "in" or `region.units`. The default is those of
        a Drawing. Nothing is scaled.

    Raises
    ------
    ExportError
        If the format is another, a curve is unbounded and is not a ray or a line in DXF, the file
        cannot be written, or doubles do not suffice.
    CurvemapError
        If the units are unknown, or differ from a Drawing's.

    Examples
    --------
    >>> import curvemap as cm
    >>> cm.write(cm.Circle((9, 9), 2), "hole.dxf", units="mm")
    >>> drawing = cm.read("hole.dxf")
    >>> drawing[0], drawing.units
    (Circle((9, 9), 2), 'mm')
    """
    chosen = format_to_write(path, format, for_curves=True)
    writer = chosen.curve_writer("curves as they are")
    if not isinstance(units, str | None):
        raise WrongTypeError(f"the units must be a name, not {described(units)}")
    if units is not None and units not in SIZES:
        raise CurvemapError(f"the units {units!r} are unknown: use one of {', '.join(SIZES)}")
    for item in curves if isinstance(curves, list | tuple) else [curves]:
        if isinstance(item, Exportable):  # whose `__geo_interface__` would pass, flattened
            raise WrongTypeError(
                f'expected curves, not {described(item)}: use its own write, with layers="outlines"'
            )
    inputs = as_inputs(curves, snap=0)
    setting = inputs.setting.joined(Setting(units))
    with replacing(path) as draft:
        writer(Sketch(inputs.curves, tolerance), setting.units, draft)
