"""The paths of ezdxf and matplotlib, and matplotlib's patches. Neither library is imported."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from ...arguments import is_loaded_instance
from ...arrays import Floats
from ...curves.base import Curve
from ...curves.circular import Circle
from ...curves.ellipse import Ellipse
from ...curves.path import path_of_steps
from ...curves.plain import Numbers
from ...errors import CurvemapError
from ...jobs import checkpoint

Contour = tuple[Numbers, list[Numbers], bool]  # its start, its steps, and whether it is closed

_STOP, _MOVE, _LINE, _CLOSE = 0, 1, 2, 79
_POINTS_IN_STEP = {_MOVE: 1, _LINE: 1, 3: 2, 4: 3, _CLOSE: 1}  # by matplotlib's code


def curve_of_ezdxf_path(path: Any) -> Curve:
    """Seen from above. It has no command to close it, so a subpath that returns is closed."""
    contours: list[tuple[Numbers, list[Numbers]]] = [(_flat(path.start), [])]
    for command in path:
        checkpoint()
        end, *controls = map(_flat, command)
        if command.type.name == "MOVE_TO":
            contours.append((end, []))
        else:
            contours[-1][1].append(sum(controls, ()) + end)
    return path_of_steps(
        (start, steps, steps[-1][-2:] == start) for start, steps in contours if steps
    )


def _flat(vertex: Any) -> Numbers:
    x, y = float(vertex.x), float(vertex.y)
    if not (math.isfinite(x) and math.isfinite(y)):
        raise CurvemapError(f"a path's points must be finite, unlike ({x}, {y})")
    return x, y


def _curve_of_path(path: Any, *, closed: bool = False) -> Curve:
    """As matplotlib draws it: a step with a point that is not finite, or is masked, is a gap."""
    vertices: Floats = np.ma.filled(np.ma.asarray(path.vertices, float), math.nan).reshape(-1, 2)
    if path.codes is None:
        codes = [_MOVE, *[_LINE] * (len(vertices) - 1)][: len(vertices)]
    else:
        codes = np.asarray(path.codes).tolist()
    if len(codes) != len(vertices):
        raise CurvemapError(f"the path has {len(codes)} codes for {len(vertices)} vertices")
    contours = _contours(_steps(codes, tuple(vertices.ravel().tolist())))
    return path_of_steps(
        (start, steps, closed or closes) for start, steps, closes in contours if steps
    )


def _steps(codes: list[int], numbers: tuple[float, ...]) -> Iterator[tuple[int, tuple[float, ...]]]:
    """Each one's code, and x, y, x, y and so on of its points."""
    index = 0
    while index < len(codes) and (code := codes[index]) != _STOP:
        checkpoint()
        if code not in _POINTS_IN_STEP:
            raise CurvemapError(f"vertex {index} of the path has the unknown code {code}")
        count = _POINTS_IN_STEP[code]
        # A curve's later codes are not looked at, as in matplotlib, unless one ends the path.
        if index + count > len(codes) or _STOP in codes[index : index + count]:
            raise CurvemapError(f"the curve at vertex {index} of the path lacks some of its points")
        yield code, numbers[2 * index : 2 * (index + count)]
        index += count


def _contours(steps: Iterator[tuple[int, tuple[float, ...]]]) -> Iterator[Contour]:
    nowhere = math.nan, math.nan
    origin: tuple[float, ...] = nowhere  # where the subpath began
    start = here = origin  # of the part of it that has no gap
    drawn: list[Numbers] = []
    is_whole = True
    for code, numbers in steps:
        if code == _CLOSE:
            if not is_whole and here != origin and all(map(math.isfinite, here + origin)):
                drawn.append(origin)
            yield start, drawn, is_whole
            start, drawn, is_whole, numbers = origin, [], True, origin
        elif code != _MOVE and all(map(math.isfinite, here + numbers)):
            drawn.append(numbers)
        else:
            yield start, drawn, False
            start, drawn, is_whole = numbers[-2:], [], code == _MOVE or origin is nowhere
            origin = start if is_whole else origin
        here = numbers[-2:]
    yield start, drawn, False


def is_matplotlib_shape(source: object) -> bool:
    return _is_patch(source, "Patch") or is_loaded_instance(source, "matplotlib.path", "Path")


def curve_of_matplotlib_shape(shape: Any) -> Curve:
    return _curve_of_patch(shape) if _is_patch(shape, "Patch") else _curve_of_path(shape)


def _is_patch(source: object, kind: str) -> bool:
    return is_loaded_instance(source, "matplotlib.patches", kind)


def _curve_of_patch(patch: Any) -> Curve:
    """In data coordinates. Circles and ellipses are true ones, not matplotlib's Béziers."""
    placing = patch.get_data_transform()
    if patch.axes is not None:
        placing = placing - patch.axes.transData
    if _is_patch(patch, "Arc") or not (_is_patch(patch, "Ellipse") and placing.is_affine):
        whole = patch.get_patch_transform() + placing
        # Their whole turns end a rounding error short, and are left for the fill to close.
        closed = _is_patch(patch, "Wedge") or _is_patch(patch, "Annulus")
        return _curve_of_path(whole.transform_path(patch.get_path()), closed=closed)
    x, y = patch.center
    centre = float(patch.convert_xunits(x)), float(patch.convert_yunits(y))
    a = abs(float(patch.convert_xunits(patch.width))) / 2
    b = abs(float(patch.convert_yunits(patch.height))) / 2
    conic = Circle(centre, a) if a == b else Ellipse(centre, a, b, angle=patch.angle)
    return conic.transformed(placing.get_matrix().tolist())
