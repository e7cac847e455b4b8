"""Equations: from text to GeoJSON against a plotter, of high degree, and with drawn curves."""

import importlib.util
import random
import sys

import numpy as np
import shapely

import curvemap as cm
from benchmarks import workloads
from benchmarks.measuring import alone, show, timed

RUNS = 3
GRID = 2000
SPARSE = ["x^400 + y^400 = 1", "x^200 + y^200 = x y", "x^200 + y^200 = x + y + 1"]


def least(function, *arguments):
    return min(alone(function, *arguments).value for _ in range(RUNS))


def windows(texts):
    return timed(lambda: [cm.arrange(text).window for text in texts])


def certified(texts):
    """The seconds to GeoJSON, and for each curve the area of the window where it is positive."""
    seconds, written = timed(lambda: [(m, m.to_geojson()) for m in map(cm.arrange, texts)])
    positive = (m.to_shapely().faces[[face.signs[0] > 0 for face in m.faces]] for m, _ in written)
    return seconds, [shapely.area(faces).sum() for faces in positive]


def coefficients_of(text):
    curve = cm.Implicit(text)
    table = np.zeros((curve.degree + 1,) * 2)
    for (i, j), value in curve.polynomial.terms():
        table[int(i), int(j)] = float(value)
    return table


def filled_contour(table, window):
    import contourpy

    x, y = (np.linspace(window[axis], window[axis + 2], GRID) for axis in (0, 1))
    across, up = (np.vander(values, len(table), increasing=True) for values in (x, y))
    points, limits = contourpy.contour_generator(x, y, up @ table.T @ across.T).filled(0, np.inf)
    rings = (np.split(own, cuts[1:-1]) for own, cuts in zip(points, limits))
    return [shapely.Polygon(shell, holes) for shell, *holes in rings]


def plotted(tables, frames):
    """The same from a grid, which is given the coefficients and the windows for nothing."""
    seconds, polygons = timed(lambda: list(map(filled_contour, tables, frames)))
    return seconds, [shapely.area(own).sum() for own in polygons]


def equations(options):
    """The file `equations.txt` of `--data`, whose lines are a name, a colon and a polynomial."""
    path = options.data / "equations.txt" if options.data else None
    if path is None or not path.exists():
        return
    if not importlib.util.find_spec("contourpy"):
        sys.exit("the group 'equations' needs: pip install contourpy")
    texts = [line.partition(":")[2] for line in path.read_text().splitlines() if line.strip()]
    seconds, frames = least(windows, texts)
    yield show(f"{len(texts)} equations to windows", f"{seconds:.2f} s", "1.5 s", seconds < 1.5)
    ours, areas = least(certified, texts)
    theirs, expected = least(plotted, list(map(coefficients_of, texts)), frames)
    # A grid misses what is smaller than its cells.
    agreeing = np.isclose(areas, expected, rtol=0.005).sum()
    figures = f"{ours:.2f} s; a grid {theirs:.2f} s: {ours / theirs:.2f}x"
    figures += f"; {agreeing} of {len(areas)} areas agree"
    is_met = ours <= 2 * theirs and agreeing >= 0.9 * len(areas)
    yield show(f"{len(texts)} equations to GeoJSON", figures, "2x", is_met)


def sparse(_):
    for text in SPARSE:
        seconds = least(windows, [text])[0]
        yield show(text, f"{seconds:.3f} s", "0.5 s", seconds < 0.5)


def with_drawing(kind, count):
    rng = random.Random(f"mixed/{kind}")
    side = 10 * count**0.5
    spread = (side / 4, 0, 0, side / 4, side / 2, side / 2)
    sextics = [curve.transformed(spread) for curve in workloads.dense(rng, 6, 5)]
    seconds, result = timed(cm.arrange, sextics + workloads.scattered(rng, kind, count))
    return seconds, len(result.vertices)


def mixed(_):
    for kind in ("segments", "circles", "beziers"):
        seconds, vertices = least(with_drawing, kind, 1000)
        figures = f"{seconds:.2f} s, {vertices} vertices"
        yield show(f"5 sextics and 1,000 {kind}", figures, "1 s", seconds < 1)
