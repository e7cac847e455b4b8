"""The inexact route that curvemap replaces: flatten, then node and polygonize with GEOS."""

import math

import ezdxf
import numpy as np
import shapely
from ezdxf import disassemble
from ezdxf import path as paths

SHARE = 1e-4  # of the diagonal, which is curvemap's default tolerance too
DXF_CURVES = ("LINE", "ARC", "CIRCLE", "ELLIPSE", "LWPOLYLINE", "POLYLINE", "SPLINE")


def faces_of(lines, grid=None):
    return shapely.get_parts(shapely.polygonize([shapely.union_all(lines, grid_size=grid)]))


def file_faces(path):
    lines, tolerance = svg_lines(path) if path.suffix.lower() == ".svg" else dxf_lines(path)
    # The grid closes the gaps that rounding has left.
    return faces_of([shapely.LineString(line) for line in lines if len(line) > 1], tolerance / 100)


def dxf_lines(path):
    shown = disassemble.recursive_decompose(ezdxf.readfile(path).modelspace().query("* !DIMENSION"))
    curves = [paths.make_path(entity) for entity in shown if entity.dxftype() in DXF_CURVES]
    tolerance = SHARE * paths.bbox(curves, fast=True).size.magnitude
    lines = [[(v.x, v.y) for v in curve.flattening(tolerance, segments=1)] for curve in curves]
    return lines, tolerance


def svg_lines(path):
    import svgelements

    svg = svgelements.SVG.parse(path, reify=False)
    tolerance = SHARE * math.hypot(svg.viewbox.width, svg.viewbox.height)
    to_user_units = ~svgelements.Matrix(svg.viewbox_transform)

    def points_of(step):
        """A chord is off by at most an eighth of the second derivative, over the count squared."""
        if isinstance(step, svgelements.Arc):
            curving = max(step.rx, step.ry) * step.sweep**2
        elif isinstance(step, svgelements.Curve):
            net = [complex(*point) for point in step]
            seconds = (a - 2 * b + c for a, b, c in zip(net, net[1:], net[2:]))
            curving = math.perm(len(net) - 1, 2) * max(map(abs, seconds))
        else:
            return [tuple(step.end)]
        count = max(1, math.ceil(math.sqrt(curving / (8 * tolerance))))
        return step.npoint(np.arange(1, count + 1) / count)

    lines = []
    for shape in svg.elements(lambda element: isinstance(element, svgelements.Shape)):
        m = shape.transform * to_user_units
        is_filled = shape.fill is not None and shape.fill.value is not None
        for part in svgelements.Path(shape.segments(transformed=False)).as_subpaths():
            line = np.vstack(list(map(points_of, part)))
            line = np.vstack([line, line[:1]]) if is_filled else line
            lines.append(line @ [[m.a, m.b], [m.c, m.d]] + [m.e, m.f])
    return lines, tolerance
