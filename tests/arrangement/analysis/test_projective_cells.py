"""The cells of the projective plane, and the Euler characteristics of their unions."""

import json
import pickle
import random
from collections import Counter

import pytest

import curvemap as cm
from curvemap.cli import main
from tests.support.checks import cases

OVALS = cases("ovals")
QUARTIC = "y^4 - 2x y^3 - x^2 y^2 + y^2 z^2 + 2x^3 y + x^2 z^2 - z^4"
IDENTITY = ((1, 0, 0), (0, 1, 0), (0, 0, 1))


def indices(text):
    return tuple(sorted((int(pair[0]), int(pair[1])) for pair in text.split()))


def checked(curve):
    plane = cm.projective_cells(curve)
    cells = plane.cells
    assert plane.type == cm.projective_type(curve)
    assert sum((-1) ** cell.dimension for cell in cells.values()) == 1
    for index, cell in cells.items():
        around = Counter(cells[other].dimension for other in cell.neighbours)
        assert not around[cell.dimension]
        assert all(index in cells[other].neighbours for other in cell.neighbours)
        if cell.on_curve:
            assert sum(cells[other].on_curve for other in cell.neighbours) in (1, 2)
        if cell.dimension == 1 and index[0]:
            assert around[2] == 2
    # Each region is a disc, or the whole plane, less the ovals that are directly in it.
    ovals = [(n, circuit) for n, circuit in enumerate(plane.circuits) if circuit.interior]
    children = Counter(oval.parent for _, oval in ovals)
    expected = [1 - children[number] for number in (None, *dict(ovals))]
    assert sorted(region.euler_characteristic for region in plane.regions) == sorted(expected)
    return plane


def test_example_of_arnon_and_mccallum():
    plane = checked(QUARTIC)
    assert plane.chart == IDENTITY
    assert Counter(cell.dimension for cell in plane.cells.values()) == {0: 11, 1: 23, 2: 13}
    assert [plane.cells[0, k].point[1] for k in (2, 4, 6, 8)] == [-1, 0, 1, 2]
    outer, inner = plane.circuits
    assert inner.cells == indices("12 22 14 06 56 46 58 08")
    assert outer.cells == indices("16 24 32 42 52 02 18 26 34 44 54 04")
    assert inner.interior == (indices("13 07 57"), 1)
    assert outer.exterior == (indices("17 03 53 43 33 25"), 0)
    for side, counts in ((inner.exterior, [7, 18, 11]), (outer.interior, [5, 14, 10])):
        sizes = Counter(plane.cells[index].dimension for index in side.cells)
        assert [sizes[k] for k in range(3)] == counts
    assert (inner.parent, outer.parent, str(plane.type)) == (0, None, "<1<1>>")
    assert plane.cells[1, 3].neighbours == indices("06 07 08 12 14 22")
    assert plane.cells[3, 3].neighbours == indices("24 25 26 32 34 42 43 44")
    assert pickle.loads(pickle.dumps(plane)).cells == plane.cells


@pytest.mark.parametrize("name", [name for name in OVALS if not name.startswith("harnack")])
def test_known_curves(name):
    assert (
        checked(OVALS[name]["curves"][0]["implicit"]).type.ovals == OVALS[name]["expect"]["ovals"]
    )


@pytest.mark.parametrize("degree", range(1, 7))
def test_seeded_curves(degree):
    generator = random.Random(degree)
    for _ in range(3):
        terms = (
            f"({generator.randint(-99, 99)}) x^{i} y^{j} z^{degree - i - j}"
            for i in range(degree + 1)
            for j in range(degree + 1 - i)
        )
        assert checked("+".join(terms)).type.pseudo_line == degree % 2


@pytest.mark.parametrize(
    ("form", "value"),
    [
        ("y z - x^2", lambda x, y, z: y * z - x * x),  # tangent at the vertical direction
        ("x z - y^2", lambda x, y, z: x * z - y * y),  # tangent elsewhere
        ("x y - z^2", lambda x, y, z: x * y - z * z),
        ("z (x^2 + y^2 - z^2)", lambda x, y, z: z * (x * x + y * y - z * z)),
        ("y^2 z - x^3 + x z^2", lambda x, y, z: y * y * z - x**3 + x * z * z),
        ("x - 0z", lambda x, y, z: x),
    ],
)
def test_a_chart_is_stated_and_points_are_the_users(form, value):
    plane = checked(form)
    assert plane.chart != IDENTITY
    for cell in plane.cells.values():
        assert (abs(value(*cell.point)) < 1e-9) == cell.on_curve
    x, y, z = (a * 2 + b * 3 + c for a, b, c in plane.chart)
    assert abs(plane.curve.polynomial(2, 3)) == abs(value(x, y, z))


def test_the_empty_curve_leaves_the_whole_plane():
    for curve in ("1", "x^2 + y^2 + 1"):
        assert checked(curve).regions == ((indices("00 01 11"), 1),)


def test_a_singular_curve_is_refused():
    with pytest.raises(cm.CurvemapError, match=r"singular at \(0, 0\)"):
        cm.projective_cells("y^2 = x^3")


def test_command(capsys):
    assert main(["ovals", "--cells", QUARTIC]) == 0
    lines = capsys.readouterr().out.splitlines()
    assert lines[2] == "cells: 11 points, 23 arcs, 13 areas; in your coordinates"
    assert lines[4].startswith("oval 1, in oval 0, Euler characteristic 1 inside, 0 outside: (0,6)")
    assert "region 2, Euler characteristic 1: (0,7) (1,3) (5,7)" in lines
    assert "boundary of (1,3): (0,6) (0,7) (0,8) (1,2) (1,4) (2,2)" in lines
    assert main(["ovals", "--cells", "x y = 1"]) == 0
    assert "where yours are (X - Y : Y : Z)" in capsys.readouterr().out
    assert main(["ovals", "--cells", "--json", "y^2 = x^3 - x"]) == 0
    fields = json.loads(capsys.readouterr().out)
    assert sorted(region["euler_characteristic"] for region in fields["regions"]) == [0, 1]
    assert [circuit["interior"] for circuit in fields["circuits"]].count(None) == 1
    assert fields["cells"][0]["index"] == [0, 0]
