"""Times curvemap against its targets: python -m benchmarks.run [GROUP...] [--seed N]"""

import argparse
import compileall
import math
import os
import random
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

os.environ.update(OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1")

import numpy as np
import shapely

import curvemap as cm
from benchmarks import peer, workloads
from benchmarks.equations import equations, mixed, sparse
from benchmarks.glyphs import glyphs
from benchmarks.kerfs import kerfs
from benchmarks.limits import limits
from benchmarks.measuring import alone, show, timed
from benchmarks.overlays import overlays
from benchmarks.real import booleans, real
from benchmarks.systems import systems
from benchmarks.writing import writing


def build(job, curves):
    if job == "arrangement":
        return cm.arrange(curves)
    topology = cm.analyze(curves[0])
    for point in topology.critical_points:
        assert point.box.xmin < point.box.xmax
    return topology


def our_side(name, seed):
    seconds, result = timed(build, *workloads.race_input(name, seed))
    return seconds, peer.answer_of(result)


def their_side(name, seed, timeout):
    return peer.ask(*workloads.race_input(name, seed), timeout)


def race(options):
    for name, (target, _) in workloads.RACES.items():
        theirs = alone(their_side, name, options.seed, options.timeout).value
        (seconds, ours), megabytes = alone(our_side, name, options.seed)
        if wrong := peer.differences(ours, theirs):
            sys.exit(f"{name}: curvemap and CGAL differ: {wrong}")
        if theirs.get("failed") == "crash":
            print(f"{name:32} {seconds:.3f} s; CGAL crashed")
            continue
        over, limit = ">" * ("failed" in theirs), theirs.get("seconds", options.timeout)
        figures = f"{seconds:.3f} s, {megabytes:.0f} MB; CGAL {over}{limit:.2f} s"
        figures += f": {over}{limit / seconds:.1f}x"
        yield show(name, figures, f"{target}x", limit / seconds >= target)


def exact_trip():
    curves = workloads.race_input("circles-10000")[1]
    seconds, faces = timed(lambda: cm.arrange(curves).to_shapely(0.1).faces)
    assert shapely.is_valid(faces).all()
    return seconds, len(faces) - 1


def flattened_trip():
    circles = [
        (*map(float, c.centre), float(c.radius)) for c in workloads.race_input("circles-10000")[1]
    ]

    def polygonized():
        rings = []
        for x, y, radius in circles:
            sides = math.ceil(math.pi / math.acos(1 - 0.1 / radius))
            angles = np.linspace(0, math.tau, sides, endpoint=False)
            rings.append(
                shapely.linearrings(x + radius * np.cos(angles), y + radius * np.sin(angles))
            )
        return shapely.get_parts(shapely.polygonize([shapely.unary_union(rings)]))

    seconds, faces = timed(polygonized)
    return seconds, len(faces)


def trip(_):
    (ours, faces), (theirs, found) = alone(exact_trip).value, alone(flattened_trip).value
    figures = f"{ours:.2f} s, {faces} faces; flattened {theirs:.2f} s, {found} faces"
    yield show("10,000 circles to polygons", figures, "no slower", ours <= theirs)


def arranging(make, *arguments):
    seconds, result = timed(cm.arrange, make(*arguments))
    return seconds, len(result.vertices)


def grown(name, count):
    curves = workloads.GROWING[name](count)
    seconds, result = timed(cm.arrange, curves, snap=1e-6 if name == "noisy grid" else None)
    if name == "ellipses":
        seconds += timed(lambda: [face.area for face in result.faces])[0]
    return seconds, len(result.vertices)


def growth(_):
    for name in workloads.GROWING:
        small = statistics.median(alone(grown, name, 10_000).value[0] for _ in range(5))
        (large, vertices), megabytes = sorted(alone(grown, name, 100_000) for _ in range(3))[1]
        figures = f"{small:.2f} s to {large:.2f} s: {large / small:.1f}x"
        figures += f"; {vertices} vertices, {megabytes:.0f} MB"
        yield show(
            f"{name}, 10^4 to 10^5",
            figures,
            "12x, 800 MB",
            large <= 12 * small and megabytes <= 800,
        )


def crowded(_):
    for name, make in workloads.CROWDED.items():
        seconds, vertices = alone(arranging, make).value
        yield show(name, f"{seconds:.2f} s, {vertices} vertices", "2 s", seconds < 2)


def start(_):
    compileall.compile_dir(Path(cm.__file__).parent, quiet=1)  # as an install does
    program = "import curvemap as cm; cm.arrange(['x^2 + y^2 = 1', 'y = x^3'])"
    runs = (timed(subprocess.run, [sys.executable, "-c", program], check=True) for _ in range(5))
    seconds = statistics.median(seconds for seconds, _ in runs)
    yield show("import and a first arrangement", f"{seconds:.2f} s", "0.5 s", seconds < 0.5)


def locating():
    arrangement = cm.arrange(workloads.race_input("circles-10000")[1])
    return timed(arrangement.locate, np.random.default_rng(0).uniform(0, 1000, (10**6, 2)))[0]


def adding():
    *curves, last = workloads.dense(random.Random("cubics-60/0"), 3, 61)
    whole, arrangement = timed(cm.arrange, curves)
    return timed(arrangement.add, last)[0], whole


def queries(_):
    seconds = alone(locating).value
    yield show("locate 10^6 in 10,000 circles", f"{seconds:.2f} s", "10 s", seconds < 10)
    seconds, whole = alone(adding).value
    figures = f"{seconds:.3f} s against {whole:.3f} s: {seconds / whole:.0%}"
    yield show("add one to 60 cubics", figures, "25%", seconds < whole / 4)


def sharing(count):
    curves = workloads.dense(random.Random("degree10-8/0"), 10, 120)
    return timed(cm.arrange, curves, workers=count)[0]


def workers(_):
    rounds = [[alone(sharing, count, cores=count).value for count in (1, 2)] for _ in range(3)]
    one, two = map(statistics.median, zip(*rounds))
    figures = f"{one:.2f} s on one core, {two:.2f} s on two: {one / two:.2f}x"
    yield show("120 curves of degree 10", figures, "1.5x", one >= 1.5 * two)


def converting(path):
    with tempfile.TemporaryDirectory() as folder:
        return timed(lambda: cm.arrange(cm.read(path)).write(Path(folder, "map.geojson")))


def files(options):
    for path in options.file:
        (seconds, written), megabytes = alone(converting, path)
        figures = f"{seconds:.1f} s, {megabytes:.0f} MB, {written.faces} faces"
        yield show(
            f"{path.name} to GeoJSON", figures, "15 s, 1 GB", seconds < 15 and megabytes < 1024
        )


GROUPS = {
    group.__name__: group
    for group in (
        real,
        booleans,
        glyphs,
        kerfs,
        overlays,
        writing,
        equations,
        sparse,
        mixed,
        race,
        trip,
        growth,
        crowded,
        start,
        queries,
        workers,
        files,
        limits,
        systems,
    )
}


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("groups", nargs="*", metavar="GROUP", help=", ".join(GROUPS))
    parser.add_argument("--seed", type=int, default=0, help="of the race's inputs")
    parser.add_argument("--timeout", type=float, default=120, help="seconds for one run of CGAL")
    parser.add_argument(
        "--file", type=Path, action="append", default=[], help="a drawing to convert"
    )
    parser.add_argument("--data", type=Path, help="a folder of real inputs, as `real` reads it")
    options = parser.parse_args()
    if unknown := set(options.groups) - set(GROUPS):
        parser.error(f"there is no group {unknown.pop()!r}")
    met = [verdict for name in options.groups or GROUPS for verdict in GROUPS[name](options)]
    print(f"{sum(met)} of {len(met)} targets met")
    return int(not all(met))


if __name__ == "__main__":
    sys.exit(main())
