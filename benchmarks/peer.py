"""CGAL, from Debian's libcgal-dev, as the oracle and the peer."""

import json
import math
import subprocess
import sys
import tempfile
from collections import Counter
from pathlib import Path

import curvemap as cm

SOURCES = Path(__file__).parent / "cgal"
BUILT = Path(tempfile.gettempdir()) / "curvemap-cgal"


def driver(name):
    program = BUILT / name
    if not program.exists():
        if not Path("/usr/include/CGAL").exists():
            sys.exit("CGAL is missing: run apt-get install libcgal-dev")
        print(f"building the CGAL driver {name!r}, once", file=sys.stderr)
        BUILT.mkdir(exist_ok=True)
        command = ["g++", "-std=c++17", "-O2", "-DNDEBUG", "-w", SOURCES / f"{name}.cpp"]
        subprocess.run([*command, "-o", program, "-lgmp", "-lmpfr"], check=True)
    return program


def described(curve):
    if isinstance(curve, cm.Implicit):
        terms = list(curve.polynomial.terms())
        scale = math.lcm(*(int(c.q) for _, c in terms))
        return " ".join([str(len(terms)), *(f"{i} {j} {c * scale}" for (i, j), c in terms)])
    if isinstance(curve, cm.Circle):
        return "circle {} {} {}".format(*curve.centre, curve.radius**2)
    numbers = " ".join(str(value) for point in curve.points for value in point)
    return (
        f"bezier {len(curve.points)} {numbers}"
        if isinstance(curve, cm.Bezier)
        else f"segment {numbers}"
    )


def ask(job, curves, timeout):
    """CGAL's answer, with its own `seconds`; or {"failed": why}."""
    kinds = set(map(type, curves))
    if kinds == {cm.Implicit}:
        command = [driver("algebraic"), job]
    else:
        traits = (
            "beziers" if cm.Bezier in kinds else "circles" if cm.Circle in kinds else "segments"
        )
        command = [driver("drawing"), traits]
    text = "\n".join([str(len(curves)), *map(described, curves)])
    try:
        # When it crashes, CGAL leaves a file of diagnostics in the working folder.
        done = subprocess.run(
            command, input=text, text=True, capture_output=True, timeout=timeout, cwd=BUILT
        )
    except subprocess.TimeoutExpired:
        return {"failed": "time-out"}
    return json.loads(done.stdout) if done.returncode == 0 else {"failed": "crash"}


def answer_of(result):
    """A topology or an arrangement, in the figures that the drivers print."""
    if isinstance(result, cm.Topology):
        branches = [[point.left, point.right] for point in result.critical_points]
        return {
            "branches": [pair for pair in branches if pair != [1, 1]],
            "asymptotes": [
                [a.left_down, a.left_up, a.right_down, a.right_up] for a in result.asymptotes
            ],
            "vertical_lines": len(result.vertical_lines),
        }
    degrees = Counter(vertex.degree for vertex in result.vertices)
    return {
        "faces": len(result.faces),
        "unbounded_faces": sum(not face.bounded for face in result.faces),
        "edges_minus_vertices": len(result.edges) - len(result.vertices),
        "degrees": {str(degree): count for degree, count in degrees.items() if degree != 2},
    }


def differences(ours, theirs):
    return {
        key: (ours[key], theirs[key]) for key in ours if key in theirs and ours[key] != theirs[key]
    }
