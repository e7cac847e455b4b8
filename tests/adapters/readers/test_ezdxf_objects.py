"""ezdxf's documents, layouts, entities and paths as input."""

import io
import math
import subprocess
import sys
from itertools import pairwise

import ezdxf
import ezdxf.path
import pytest
from ezdxf.entities import Circle
from ezdxf.layouts import VirtualLayout
from ezdxf.xclip import XClip

import curvemap as cm

NOTHING = cm.Compound([])


def saved(document):
    stream = io.StringIO()
    document.write(stream)
    return io.StringIO(stream.getvalue())


def add_gapped_square(space):
    corners = [(0, 0), (10, 0), (10, 10), (0, 10), (0, 1e-7)]
    return [space.add_line(a, b) for a, b in pairwise(corners)]


def add_hatch(space):
    hatch = space.add_hatch()
    hatch.paths.add_polyline_path([(0, 0), (4, 0), (4, 4), (0, 4)])
    hatch.paths.add_edge_path().add_arc((2, 2), 1)
    return hatch


@pytest.fixture
def document():
    return ezdxf.new(units=ezdxf.units.MM)


@pytest.fixture
def space(document):
    return document.modelspace()


@pytest.fixture
def busy(document, space):
    """Every kind of curve, and every way of being left out."""
    document.layers.add("Off").off()
    document.layers.add("Frozen").freeze()
    hole = document.blocks.new("Hole", base_point=(1, 0))
    hole.add_circle((1, 0), 0.3)
    hole.add_line((0, 0), (2, 0), dxfattribs={"layer": "Maße"})
    document.blocks.new("Pair").add_blockref("hole", (0, 1)).grid((1, 2), (0, 3))
    add_gapped_square(space)
    space.add_blockref("Pair", (3, 3), {"layer": "cut", "rotation": 30, "xscale": -0.5})
    space.add_blockref("Hole", (7, 7)).add_attrib("SIZE", "M3")
    XClip(space.add_blockref("Hole", (8, 2))).set_block_clipping_path([(0, 0), (1, 1)])
    space.add_blockref("Hole", (0, 0), {"layer": "Frozen"})
    space.add_blockref("Missing", (0, 0))
    space.add_arc((-2, 2), 1, 10, 200, dxfattribs={"extrusion": (0, 0, -1)})
    space.add_ellipse((5, 5), (1, 1), 0.5, 0, 2)
    space.add_lwpolyline([(1, 8, 0.5), (2, 8, 0), (2, 9, 0)], "xyb", close=True)
    space.add_polyline2d([(4, 8, 1), (5, 8, 0)], "xyb", close=True)
    space.add_polyline3d([(6, 1, 0), (7, 1, 1), (7, 2, 2)])
    space.add_spline([(1, 1), (2, 2), (3, 1), (4, 2)])
    space.add_rational_spline([(0, 5), (1, 6), (2, 5)], [1, 2, 1], 2)
    space.add_ray((20, 0), (1, 0))
    space.add_circle((0, 0), 1, dxfattribs={"layer": "off"})
    space.add_circle((0, 0), 2, dxfattribs={"invisible": 1})
    space.add_text("A1")
    add_hatch(space)
    document.paperspace().add_circle((0, 0), 1)
    return document


def test_a_document_gives_what_its_file_does(busy):
    drawing = cm.read(saved(busy))
    expected = cm.arrange(drawing)
    with pytest.warns(UserWarning) as heard:
        found = cm.arrange(busy)
    assert [str(w.message) for w in heard] == ["ezdxf: " + "; ".join(map(str, drawing.report))]
    assert heard[0].filename == __file__
    assert (found.curves, found.welds) == (expected.curves, expected.welds)
    assert found.welds
    assert found.units == "mm"


@pytest.mark.filterwarnings("ignore:ezdxf")
@pytest.mark.parametrize("choose", [lambda s: s, list, iter, lambda s: s.query("*")])
def test_every_way_to_pass_model_space_agrees(busy, choose):
    found = cm.arrange(choose(busy.modelspace()))
    assert [c for c in found.curves if c != NOTHING] == list(
        cm.arrange(cm.read(saved(busy))).curves
    )
    assert found.units == "mm"


def test_nothing_is_changed(document, space):
    ellipse = space.add_ellipse((0, 0), (1, 0))
    ellipse.dxf.discard("ratio")
    hatch = space.add_hatch()
    edge = hatch.paths.add_edge_path().add_spline(
        [(0, 0), (1, 1), (0, 0)], [(0, 0), (2, 0), (0, 2), (0, 0)], [0] * 4 + [1] * 4
    )
    before = dict(document.entitydb.items()), str(document.entitydb.handles)
    assert len(cm.arrange(ellipse).faces) == len(cm.arrange(hatch).faces) == 2
    assert (ellipse.dxf.hasattr("ratio"), edge.start_tangent) == (False, None)
    assert (dict(document.entitydb.items()), str(document.entitydb.handles)) == before


def test_entities_keep_their_places(space):
    entities = [space.add_circle((0, 0), 2), space.add_text("A"), space.add_line((0, 0), (1, 0))]
    with pytest.warns(UserWarning, match="TEXT left out: 1"):
        curves = cm.arrange(["y = 5", *entities[::-1], entities[0]]).curves
    handles = [entities[2].dxf.handle, None, entities[0].dxf.handle, entities[0].dxf.handle]
    assert [curve.properties.get("handle") for curve in curves[1:]] == handles


def test_entities_are_snapped_together_and_other_curves_are_not(space):
    lines = add_gapped_square(space)
    apart = cm.Polyline([(20, 0), (30, 0), (30, 10), (20, 1e-7)])
    assert len(cm.arrange([*lines[:2], apart, *lines[2:]]).faces) == 2
    assert len(cm.arrange(lines, snap=0).faces) == 1
    assert cm.Region.from_curves(lines).area == 100


def test_groups_and_virtual_entities(document, space):
    group = document.groups.new()
    group.extend(add_gapped_square(space))
    assert cm.Region.from_curves(group).area == 100
    add_gapped_square(virtual := VirtualLayout())
    assert cm.Region.from_curves(virtual).area == 100
    circle = Circle.new(dxfattribs={"radius": 2, "layer": "cut"})
    assert cm.arrange(circle).curves == (cm.Circle((0, 0), 2, properties={"layer": "cut"}),)
    slot = space.add_lwpolyline([(0, 0, 0), (4, 0, 1), (4, 2, 0), (0, 2, 1)], "xyb", close=True)
    for source in (slot, slot.virtual_entities()):
        assert cm.Region.from_curves(source).area == pytest.approx(8 + math.pi)


def test_an_insert_is_one_curve_where_one_is_needed(document, space):
    block = document.blocks.new("Two")
    block.add_circle((0, 0), 1)
    block.add_circle((3, 0), 1)
    insert = space.add_blockref("Two", (1, 0))
    assert [curve.centre for curve in cm.arrange(insert).curves] == [(1, 0), (4, 0)]
    assert [point.x for point in cm.analyze(insert).critical_points] == [0, 2, 3, 5]
    assert [point.x for point in cm.intersect(insert, "y = 0").points] == [0, 2, 3, 5]


def test_each_space_has_its_own_units(document, space):
    sheet, block, plain = document.paperspace(), document.blocks.new("A"), document.blocks.new("B")
    sheet.page_setup(units="inch")
    block.units = ezdxf.units.CM
    for holder, units in ((space, "mm"), (sheet, "in"), (block, "cm"), (plain, "mm")):
        circle = holder.add_circle((0, 0), 1)
        assert cm.arrange(holder).units == cm.arrange(circle).units == units
    assert cm.read(saved(document), layout=sheet.name).units == "in"
    assert cm.arrange(sheet.add_blockref("B", (0, 0)).virtual_entities()).units == "in"
    with pytest.raises(cm.CurvemapError, match="different units"):
        cm.arrange([space, block[0]])


def test_r12_has_no_units_whatever_ezdxf_assumes():
    document = ezdxf.new("R12")
    document.modelspace().add_circle((0, 0), 1)
    found = cm.arrange(ezdxf.read(saved(document)))
    assert (found.units, found.curves) == (None, tuple(cm.read(saved(document))))


def test_hatches_and_hidden_entities_are_read_if_nothing_else_is_passed(document, space):
    document.layers.add("off").off()
    hatch, shown = add_hatch(space), space.add_circle((9, 0), 1)
    hidden = space.add_circle((0, 0), 2, dxfattribs={"layer": "off", "invisible": 1})
    assert cm.Region.from_curves(space.query("HATCH")).area == pytest.approx(16 - math.pi)
    assert cm.arrange(hidden).curves[0].radius == 2
    with pytest.warns(UserWarning, match="HATCH left out.*invisible"):
        assert cm.arrange([hatch, hidden, shown]).curves[:2] == (NOTHING, NOTHING)


def test_bad_input(document, space):
    gone, sheet = space.add_line((0, 0), (1, 1)), document.layouts.new("Gone")
    space.delete_entity(gone)
    document.layouts.delete("Gone")
    loop = document.blocks.new("Loop")
    loop.add_blockref("Loop", (0, 0))
    document.blocks.new("Empty")
    knotless = space.add_hatch()
    knotless.paths.add_edge_path().add_spline([(0, 0), (1, 1)]).knot_values = []
    for source, cause in [
        (space.add_text("A"), "TEXT draws no curve"),
        (space.add_blockref("Missing", (0, 0)), "undefined block 'Missing'"),
        (space.add_blockref("Empty", (0, 0)), "its block is empty"),
        (["y = x", document.layers.get("0")], "curve 1: an ezdxf LAYER is not a curve"),
        ([gone], "curve 0: this ezdxf entity has been deleted"),
        (sheet, "layout has been deleted"),
        (loop, "contains itself"),
        (knotless, "HATCH .*knot"),
        (
            [Circle.new(), Circle.new(dxfattribs={"radius": math.nan})],
            "CIRCLE at index 1: .*finite",
        ),
        (ezdxf.path.from_vertices([(0, 0), (math.inf, 1)]), "must be finite"),
    ]:
        with pytest.raises(cm.CurvemapError, match=cause):
            cm.arrange(source)
    with pytest.raises(TypeError, match="needs no reading"):
        cm.read(document)


def test_paths(space):
    path = ezdxf.path.Path((0, 0, 7))
    path.line_to((4, 0))
    path.curve3_to((4, 4), (5, 2))
    path.curve4_to((0, 0), (3, 5), (1, 3))
    path.move_to((9, 9))
    path.line_to((9.1, 8))
    assert cm.arrange(path).curves == (cm.Path("M0 0H4Q5 2 4 4C3 5 1 3 0 0Z M9 9L9.1 8"),)
    assert len(cm.arrange(ezdxf.path.Path()).vertices) == 0
    paths = map(ezdxf.path.make_path, add_gapped_square(space))
    assert cm.Region.from_curves(paths).area == pytest.approx(100)


def test_no_library_is_imported_to_test_a_type():
    program = (
        "import sys, curvemap as cm; cm.arrange(['y = x', cm.read(b'y = 1')])"
        "; sys.exit('ezdxf' in sys.modules or 'matplotlib' in sys.modules)"
    )
    subprocess.run([sys.executable, "-c", program], check=True)
