"""Checks that DXF and SVG files read back with the area that was written.

    python -m fuzz.round_trip COUNT [--first SEED]
    python -m fuzz.round_trip --folder FOLDER

Each region and each map is written in both formats. The bound on the change of area is derived in
`tests/support/round_trips.py`. With `--others`, ezdxf and svgelements must also see each region's
outline where it is.
"""

import argparse
import signal
import sys
import tempfile
import traceback
import warnings
from collections import Counter
from pathlib import Path
from xml.etree import ElementTree

import ezdxf
import numpy as np
import shapely

import curvemap as cm
from tests.support import round_trips

KINDS = ("dxf", "svg")
SAMPLES = 32
OTHERS_SHARE = 2e-3  # of the diagonal, which allows for sampling


def as_ezdxf_sees(path, distance):
    document = ezdxf.readfile(path)
    auditor = document.audit()
    assert not auditor.errors + auditor.fixes
    for entity in document.modelspace():
        is_polyline = entity.dxftype() == "LWPOLYLINE"
        for part in entity.virtual_entities() if is_polyline else [entity]:
            is_line = part.dxftype() == "LINE"
            points = [part.dxf.start, part.dxf.end] if is_line else part.flattening(distance)
            yield [(point.x, point.y) for point in points]


def as_svgelements_sees(path):
    import svgelements

    for element in ElementTree.parse(path).findall(".//*[@d]"):
        for step in svgelements.Path(element.get("d")):
            if not isinstance(step, svgelements.Move):
                yield np.array(step.npoint(np.linspace(0, 1, SAMPLES))) * (1, -1)


def furthest(lines, others):
    """The greatest distance from a corner of the lines to the others."""
    corners = shapely.points(shapely.get_coordinates(lines))
    _, distances = shapely.STRtree(others).query_nearest(corners, return_distance=True)
    return distances.max(initial=0 if len(others) else np.inf)


def check_with_others(region, path):
    """Both libraries compare with absolute tolerances, so only middling coordinates suit them."""
    window, outline = region.window, region.to_shapely().boundary
    is_middling = 1e-4 < window.diagonal < 1e6 and max(map(abs, window)) < 1e4 * window.diagonal
    if not is_middling or outline.length < window.diagonal / 10:
        return False
    limit = OTHERS_SHARE * window.diagonal
    lines = as_ezdxf_sees(path, limit / 8) if path.suffix == ".dxf" else as_svgelements_sees(path)
    seen = [shapely.LineString(line) for line in lines if len(line) > 1]
    rings = shapely.get_parts(outline)
    # The libraries may drop a speck.
    distance = max(furthest(seen, rings), furthest(rings[shapely.length(rings) > limit], seen))
    assert distance <= limit, f"another reader is off by {distance / window.diagonal:.2g}"
    return True


class Run:
    def __init__(self, folder, options):
        self._folder, self._options = folder, options
        self.tally = Counter(failed=0)
        self.worst = {}  # by kind of trip: the relative difference, and whose it was

    def attempt(self, name, step, *arguments):
        """What the step returns, or None if it fails."""
        signal.alarm(self._options.seconds)
        try:
            return step(*arguments)
        except Exception:
            # Compiled code may turn the alarm's error into another.
            outcome = "failed" if signal.setitimer(signal.ITIMER_REAL, 0)[0] else "too slow"
            self.tally[outcome] += 1
            details = traceback.format_exc(limit=-2) if outcome == "failed" else ""
            print(f"{name}: {outcome}\n{details}", flush=True)
        finally:
            signal.alarm(0)

    def trips(self, name, region, arrangement, bounds=None):
        for kind in KINDS:
            path = self._folder / f"written.{kind}"
            if region:
                self.attempt(f"{name}, region to {kind}", self._region, name, region, path, bounds)
            if arrangement and all(edge.bounded for edge in arrangement.edges):
                self.attempt(f"{name}, map to {kind}", self._map, name, arrangement, path)

    def _region(self, name, region, path, bounds):
        self._record(f"regions{path.suffix}", name, round_trips.region_trip(region, path, bounds))
        if self._options.others and not bounds:
            self.tally["seen by others"] += check_with_others(region, path)

    def _map(self, name, arrangement, path):
        self._record(f"maps{path.suffix}", name, round_trips.map_trip(arrangement, path))

    def _record(self, what, name, trip):
        self.tally[what] += 1
        assert trip.holds, trip
        if trip.pockets:
            self.tally["with a bay welded shut"] += 1
        elif trip.before > trip.bound:
            share = abs(trip.after / trip.before - 1)
            self.worst[what] = max(self.worst.get(what, (0, "")), (share, name))
        else:
            self.tally["thinner than their bound"] += 1

    def seed(self, seed):
        self.tally["seeds"] += 1
        if case := self.attempt(f"seed {seed}", round_trips.seeded, seed):
            region, bounds = case
            self.trips(f"seed {seed}", region, region.arrangement, bounds)

    def file(self, path):
        self.tally["files"] += 1
        if loaded := self.attempt(path, self._loaded, path):
            self.trips(str(path), *loaded)

    def _loaded(self, path):
        try:
            drawing = cm.read(path)
        except cm.ReadError:
            self.tally["refused on reading"] += 1
            return None
        arrangement = cm.arrange(drawing)
        return cm.Region.from_curves(arrangement, skip_open=True), len(drawing) and arrangement


def give_up(*_):
    raise RuntimeError("the step took too long")


def main():
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("count", type=int, nargs="?", default=0, help="how many seeds to run")
    parser.add_argument("--first", type=int, default=0, metavar="SEED")
    parser.add_argument("--folder", type=Path, help="run every DXF and SVG file under it")
    parser.add_argument("--others", action="store_true", help="needs svgelements")
    parser.add_argument("--seconds", type=int, default=120, help="the limit for each step")
    options = parser.parse_args()
    found = sorted(options.folder.rglob("*")) if options.folder else []
    paths = [path for path in found if path.suffix[1:].lower() in KINDS and path.is_file()]
    if not (options.count or paths):
        parser.error("give a count of seeds, or a folder that holds DXF or SVG files")
    warnings.simplefilter("error")
    signal.signal(signal.SIGALRM, give_up)
    with tempfile.TemporaryDirectory() as folder:
        run = Run(Path(folder), options)
        for seed in range(options.first, options.first + options.count):
            run.seed(seed)
        for path in paths:
            run.file(path)
    print(", ".join(f"{name}: {count}" for name, count in run.tally.items()))
    for what, (share, name) in sorted(run.worst.items()):
        print(f"worst relative difference of {what}: {share:.2g} ({name})")
    return int(run.tally["failed"] > 0)


if __name__ == "__main__":
    sys.exit(main())
