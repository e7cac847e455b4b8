"""The boundaries of hatches, against their known areas and ezdxf's paths."""

from math import atan, pi

import pytest
import shapely
from ezdxf import path
from pytest import approx

import curvemap as cm
from tests.support.files import dxf_text, extent, face_areas, new_dxf, notes, read, read_dxf

SIDES = ["10 0 20 0 11 4 21 0", "10 4 20 0 11 4 21 3", "10 4 20 3 11 0 21 3", "10 0 20 3 11 0 21 0"]


def bulged(paths):
    paths.add_polyline_path([(1, 0, 0), (5, 0, 1), (5, 2, 0), (1, 2, 0)])
    return 8 + pi / 2


def sector(paths, ccw):
    edges = paths.add_edge_path()
    ends = [(1 + 3**0.5, 2), (0, 1 + 3**0.5)][:: 1 if ccw else -1]
    edges.add_line((1, 1), ends[0])
    edges.add_arc((1, 1), 2, 30, 120, ccw)
    edges.add_line(ends[1], (1, 1))
    return pi


def elliptic_sector(paths, ccw):
    edges = paths.add_edge_path()
    ends = [(5, 2), (5 - 0.8**0.5, 0.8**0.5)][:: 1 if ccw else -1]
    edges.add_line((5, 0), ends[0])
    edges.add_ellipse((5, 0), (0, 2), 0.5, 0, 45, ccw)
    edges.add_line(ends[1], (5, 0))
    return atan(2)  # the parameter at 45 degrees, times half the product of the radii


def lens(paths):
    edges = paths.add_edge_path()
    edges.add_arc((0, 0), 1, 300, 60)
    edges.add_arc((1, 0), 1, 120, 240)
    return 2 * pi / 3 - 3**0.5 / 2


def quarter_disc(paths):
    edges = paths.add_edge_path()
    controls = [(2, 0), (2, 2), (0, 2)]
    edges.add_spline(None, controls, [0, 0, 0, 1, 1, 1], [1, 1, 2], degree=2)
    edges.add_line((0, 2), (0, 0))
    edges.add_line((0, 0), (2, 0))
    return pi


def ring(paths):
    paths.add_edge_path().add_ellipse((3, 0), (4, 0), 0.5, ccw=False)
    paths.add_edge_path().add_arc((3, 0), 1, ccw=False)
    return 7 * pi


@pytest.mark.parametrize(
    "draw",
    [
        bulged,
        lens,
        quarter_disc,
        ring,
        *[
            pytest.param(lambda p, f=draw, ccw=ccw: f(p, ccw), id=f"{draw.__name__}-{ccw}")
            for draw in (sector, elliptic_sector)
            for ccw in (True, False)
        ],
    ],
)
def test_loops_fill_with_no_snap_and_lie_where_ezdxf_has_them(tmp_path, draw):
    document, space = new_dxf()
    hatch = space.add_hatch(dxfattribs={"extrusion": (0, 3, -4), "elevation": (0, 0, 7)})
    hatch.set_pattern_fill("ANSI31")
    hatch.set_seed_points([(50, 50)])
    area = draw(hatch.paths)
    drawing = read_dxf(tmp_path, document, hatches=True)
    region = cm.Region.from_curves(drawing, snap=0)
    assert (region.area, drawing.report) == (approx(0.8 * area), ())
    assert len(face_areas(drawing, snap=0)) == len(hatch.paths)
    lines = [[(p.x, p.y) for p in loop.flattening(1e-3)] for loop in path.from_hatch(hatch)]
    outline = region.to_shapely().boundary
    assert shapely.hausdorff_distance(outline, shapely.MultiLineString(lines)) < 0.02


def test_in_a_block_and_as_an_mpolygon(tmp_path):
    document, space = new_dxf()
    polygon = document.blocks.new("b").add_mpolygon(dxfattribs={"offset_vector": (1, 1)})
    area = bulged(polygon.paths)
    space.add_blockref("b", (0, 0), {"xscale": -2, "layer": "Fill"})
    drawing = read_dxf(tmp_path, document, hatches=True)
    assert (face_areas(drawing), extent(drawing)) == (approx([2 * area]), approx((-14, 1, -4, 3)))
    assert drawing[0].properties["layer"] == "Fill"
    assert notes(read_dxf(tmp_path, document)) == {"MPOLYGON left out": 1}


def hatch_of(folder, edges, count=None, loops=1):
    groups = " ".join(edge if edge.startswith("72") else f"72 1 {edge}" for edge in edges)
    text = dxf_text(f"0 HATCH 91 {loops} 92 1 93 {count or len(edges)} {groups} 97 0 75 0")
    return read(folder, text, hatches=True)


@pytest.mark.parametrize(
    "edges, area, note",
    [
        ([SIDES[2], SIDES[0], "10 4 20 3 11 4 21 0", SIDES[3]], 12, None),
        ([*SIDES, "10 0 20 0 11 0 21 0", "72 2 10 9 20 9 40 1 50 5 51 5"], 12, None),
        (SIDES[:3], 12, "gap in a hatch's boundary closed with a line"),
        (
            ["72 2 10 0 20 0 40 1 50 0 51 180"],
            pi / 2,
            "gap in a hatch's boundary closed with a line",
        ),
        (["72 2 10 0 20 0 40 1 50 0 51 0"], pi, None),
        (["72 3 10 0 20 0 11 2 21 0 40 0.5 50 20 51 380.00000000001 73 0"], 2 * pi, None),
        (["72 4 94 1 74 1 40 0 40 1 40 2 40 3 10 0 20 0 10 2 20 0 10 0 20 2"], 2, None),
    ],
)
def test_untidy_loops(tmp_path, edges, area, note):
    drawing = hatch_of(tmp_path, edges)
    assert cm.Region.from_curves(drawing, snap=0).area == approx(area)
    assert list(notes(drawing)) == [note] * bool(note)


def test_a_hatch_with_no_boundary(tmp_path):
    assert notes(hatch_of(tmp_path, [])) == {"empty HATCH left out": 1}


@pytest.mark.parametrize(
    "edges, counts, cause",
    [
        (SIDES[:3], {"count": 4}, "3 of its 4 edges"),
        (SIDES, {"loops": 2}, "1 of its 2 loops"),
        (["72 9"], {}, "9 is not a kind of edge"),
    ],
)
def test_damage_is_refused(tmp_path, edges, counts, cause):
    with pytest.raises(cm.ReadError, match=f"HATCH at line 6: .*{cause}"):
        hatch_of(tmp_path, edges, **counts)
