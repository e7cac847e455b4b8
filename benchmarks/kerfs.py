"""Buffers of real drawings, against GEOS on polygons that were flattened beforehand."""

import numpy as np

import curvemap as cm
from benchmarks.measuring import alone, show, timed

RUNS = 5
DISTANCE, TOLERANCE = 1e-2, 1e-4  # of each drawing's diagonal


def ours(shapes):
    return [
        region.buffer(size * DISTANCE, tolerance=size * TOLERANCE) for region, _, size in shapes
    ]


def theirs(shapes):
    # Six segments keep a quarter turn within the tolerance.
    return [polygons.buffer(size * DISTANCE, quad_segs=6) for _, polygons, size in shapes]


def measured(route, paths):
    regions = [cm.Region.from_curves(cm.read(path), skip_open=True) for path in paths]
    sizes = [region.window.diagonal for region in regions]
    shapes = [(own, own.to_shapely(size * TOLERANCE), size) for own, size in zip(regions, sizes)]
    route(shapes[:1])  # so that neither pays for imports
    seconds, results = timed(route, shapes)
    return seconds, [result.area for result in results]


def kerfs(options):
    """The SVG files in the folder `icons` of `--data`."""
    if paths := sorted(options.data.glob("icons/**/*.svg")) if options.data else ():
        (own, areas), (other, expected) = (
            min(alone(measured, route, paths).value for _ in range(RUNS))
            for route in (ours, theirs)
        )
        agreeing = np.isclose(areas, expected, rtol=0.005).sum()
        figures = f"{own:.3f} s; GEOS {other:.3f} s: {own / other:.1f}x"
        figures += f"; {agreeing} of {len(areas)} areas agree"
        is_met = own <= 8 * other and agreeing >= 0.9 * len(areas)
        yield show(f"kerfs of {len(paths)} icons", figures, "8x", is_met)
