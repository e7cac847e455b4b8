"""Input past each stated limit. api/test_limits.py checks the refusals; benchmarks/ times them."""

import gzip
import json
from collections.abc import Callable
from functools import reduce
from typing import Any, NamedTuple

import flint
import sympy

import curvemap as cm
from curvemap.adapters.saved import checksum
from tests.support import DATA
from tests.support.files import dxf_text, svg_text

x, y = sympy.symbols("x y")
PLANE = flint.fmpz_mpoly_ctx.get(("x", "y"))
SAVED = DATA / "saved" / "format-1.json"


class Excess(NamedTuple):
    """`take(make())` is refused with a message that matches `limit`."""

    take: Callable[[Any], object]
    make: Callable[[], Any]
    limit: str

    def argument(self, folder):
        made = self.make()
        if self.take not in (cm.read, cm.load):
            return made
        path = folder / "input"
        path.write_bytes(made.encode() if isinstance(made, str) else made)
        return path


def nested(wrap, core, depth):
    return reduce(lambda inner, _: wrap(inner), range(depth), core)


def zigzag(count):
    return [(k, k % 2) for k in range(count)]


def collections(depth):
    point = {"type": "Point", "coordinates": [0, 0]}
    return nested(lambda g: {"type": "GeometryCollection", "geometries": [g]}, point, depth)


def uses(depth, copies):
    use = '<use href="#g{}"/>'
    groups = "".join(f'<g id="g{k}">{use.format(k + 1) * copies}</g>' for k in range(depth))
    return svg_text(f'<defs>{groups}<circle id="g{depth}" r="1"/></defs>{use.format(0)}')


def blocks(depth, copies, array=""):
    contents = [f"0 INSERT 2 b{k + 1} " * copies for k in range(depth)] + ["0 CIRCLE 40 1"]
    listed = " ".join(f"0 BLOCK 2 b{k} {text} 0 ENDBLK" for k, text in enumerate(contents))
    return dxf_text(f"0 INSERT 2 b0 {array}", f"0 SECTION 2 BLOCKS {listed} 0 ENDSEC")


def entity(length, copies=1):
    return f'<!DOCTYPE svg [<!ENTITY a "{"a" * length}">]>' + svg_text("&a;" * copies)


def dxf_spline(degree):
    knots = "40 0 " * (degree + 1) + "40 1 " * (degree + 1)
    points = " ".join(f"10 {a} 20 {b} 30 0" for a, b in zigzag(degree + 1))
    return dxf_text(f"0 SPLINE 100 AcDbEntity 100 AcDbSpline 71 {degree} {knots} {points}")


def saved(kind, *definition):
    document = json.loads(SAVED.read_text())
    document["content"]["curves"][0] = {"kind": kind, "definition": definition}
    return json.dumps({**document, "sha256": checksum(document["content"])})


def in_t(formula):
    return cm.Parametric(formula, "t")


def circle_to(tolerance, centre=(0, 0)):
    return cm.arrange([cm.Circle(centre, 1)]).to_shapely(tolerance)


where = cm.Region.from_inequalities
DEGREE, NESTING, DIGITS = "limit of 400", "limit of 200", "30000 digits"
LENGTH, SIZE, DEPTH = "longer than 1000000", "limit of 64 MB", "limit of 100$"
EXPANDED = "limit of 1000000"

# The tests of each parser and reader refuse inputs like these.
TESTED_WITH_THEIR_READERS = {
    "equation degree": Excess(cm.Implicit, lambda: "(x+y+1)^100000", DEGREE),
    "equation length": Excess(cm.Implicit, lambda: "x+" * 10**7 + "y", LENGTH),
    "equation nesting": Excess(cm.Implicit, lambda: "(" * 10**5 + "x" + ")" * 10**5, NESTING),
    "equation digits": Excess(cm.Implicit, lambda: "x + 1e999999999", DIGITS),
    "equation tower": Excess(cm.Implicit, lambda: "9^9^9", DIGITS),
    "equation expansion": Excess(cm.Implicit, lambda: "(1e50x+y+1)^400", SIZE),
    "inequality degree": Excess(where, lambda: "(x+y+1)^100000 > 0", DEGREE),
    "inequality nesting": Excess(where, lambda: "(" * 490_000 + "x<1" + ")" * 490_000, NESTING),
    "DXF block depth": Excess(cm.read, lambda: blocks(1000, 1), DEPTH),
    "DXF block expansion": Excess(cm.read, lambda: blocks(12, 10), EXPANDED),
    "DXF array": Excess(cm.read, lambda: blocks(0, 1, "70 30000 71 30000 44 1 45 1"), EXPANDED),
    "SVG element depth": Excess(cm.read, lambda: svg_text("<g>" * 10**6), DEPTH),
    "SVG use depth": Excess(cm.read, lambda: uses(2000, 1), DEPTH),
    "SVG use expansion": Excess(cm.read, lambda: uses(12, 10), EXPANDED),
    "SVG digits": Excess(cm.read, lambda: svg_text('<circle r="1e999999999"/>'), DIGITS),
    "WKT depth": Excess(cm.read, lambda: "GEOMETRYCOLLECTION (" * 10**5, DEPTH),
}
OTHERS = {
    "equation of many large steps": Excess(cm.Implicit, lambda: "(x+y+1)^200+" * 999 + "x", SIZE),
    "equation of many factors": Excess(cm.Implicit, lambda: "(x+y+1)" * 1000, SIZE),
    "equation of many long numbers": Excess(cm.Implicit, lambda: "1e29990+" * 10**5 + "x", SIZE),
    "equation in a file": Excess(cm.read, lambda: "y = x\ny = x^401", DEGREE),
    "sympy degree": Excess(cm.Implicit, lambda: (x + y + 1) ** 100_000, DEGREE),
    "sympy nesting": Excess(
        cm.Implicit, lambda: nested(lambda e: sympy.Add(1, e, evaluate=False), x, 500), NESTING
    ),
    "sympy digits": Excess(cm.Implicit, lambda: x + sympy.Float("1e99999"), DIGITS),
    "flint degree": Excess(cm.Implicit, lambda: PLANE.gen(0) ** 10**9, DEGREE),
    "flint digits": Excess(cm.Implicit, lambda: PLANE.gen(0) + 10**40_000, DIGITS),
    "inequality length": Excess(where, lambda: "x<1 or " * 10**6 + "y<1", LENGTH),
    "inequality digits": Excess(where, lambda: "x < 1e999999999", DIGITS),
    "inequality expansion": Excess(where, lambda: "(x+y+1)^200<" * 999 + "x", SIZE),
    "sympy inequality degree": Excess(where, lambda: (x + y) ** 100_000 < 1, DEGREE),
    "sympy inequality nesting": Excess(
        where, lambda: nested(lambda e: sympy.Not(e, evaluate=False), x < 1, 201), NESTING
    ),
    "parametric degree": Excess(in_t, lambda: "1/(1+t)^100000", DEGREE),
    "parametric length": Excess(in_t, lambda: "t+" * 10**6 + "1", LENGTH),
    "parametric nesting": Excess(in_t, lambda: "(" * 201 + "t" + ")" * 201, NESTING),
    "parametric digits": Excess(in_t, lambda: "t + 9^9^9", DIGITS),
    "projective degree": Excess(cm.projective_type, lambda: "(x+y+z)^100000", DEGREE),
    "coordinate digits": Excess(cm.Point, lambda: ("1e999999999", 0), DIGITS),
    "Bezier degree": Excess(cm.Bezier, lambda: zigzag(402), DEGREE),
    "Bezier of many points": Excess(cm.Bezier, lambda: zigzag(10**6), DEGREE),
    "spline degree": Excess(lambda p: cm.Spline(p, degree=401), lambda: zigzag(10**6), DEGREE),
    "degree of values": Excess(lambda n: cm.ImplicitValues(min, n), lambda: 401, "0 to 400"),
    "DXF spline degree": Excess(cm.read, lambda: dxf_spline(401), DEGREE),
    "SVG entity length": Excess(cm.read, lambda: entity(10_001), "over 10000 characters"),
    "SVG entity expansion": Excess(cm.read, lambda: entity(10_000, 300_000), "limit"),
    "WKT digits": Excess(cm.read, lambda: "POINT (1e999999999 0)", DIGITS),
    "GeoJSON depth": Excess(cm.read, lambda: json.dumps(collections(101)), DEPTH),
    "geometry depth": Excess(cm.arrange, lambda: collections(5000), DEPTH),
    "region geometry depth": Excess(cm.Region.from_shapely, lambda: collections(5000), DEPTH),
    "unzipped size": Excess(cm.read, lambda: gzip.compress(b" " * 2**20) * 4096, "limit of 256 MB"),
    "saved degree": Excess(cm.load, lambda: saved("Implicit", [[10**9, 0], "1"]), DEGREE),
    "saved digits": Excess(cm.load, lambda: saved("Point", "1e999999999", "0"), DIGITS),
    "saved root": Excess(cm.load, lambda: saved("Point", [["1e999999999", "1"], 0], "0"), DIGITS),
    "tolerance for the window": Excess(circle_to, lambda: 1e-12, r"too many .* at least \d"),
    "tolerance for doubles": Excess(
        lambda tolerance: circle_to(tolerance, (10**9, 0)), lambda: 1e-9, r"doubles .* at least \d"
    ),
}
EXCESSES = TESTED_WITH_THEIR_READERS | OTHERS
