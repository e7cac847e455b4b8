"""DXF gives the curves that a draughtsman sees in model space."""

from math import pi

import pytest
from pytest import approx

import curvemap as cm
from tests.support.files import SEEDS, dxf_text, extent, face_areas, new_dxf, notes, read, read_dxf

FLIPPED = {"extrusion": (0, 0, -1)}
SQUARE = [(0, 0), (1, 0), (1, 1), (0, 1)]


@pytest.mark.parametrize("fmt", ["asc", "bin"])
@pytest.mark.parametrize("version", ["R12", "R2000", "R2004", "R2007", "R2013", "R2018"])
def test_every_version_in_text_and_binary(tmp_path, version, fmt):
    document, space = new_dxf(version)
    line = space.add_line((-2, 0), (2, 0), dxfattribs={"layer": "Maß"})
    space.add_arc((0, 0), 2, 0, 180)
    space.add_circle((9, 0), 1)
    space.add_polyline2d([(0, 5, 1), (3, 5, 1)], format="xyb", close=True)
    drawing = read_dxf(tmp_path, document, fmt)
    assert face_areas(drawing) == approx([pi, 2 * pi, 2.25 * pi])
    assert drawing[0].properties == {"layer": "Maß", "handle": line.dxf.handle}
    assert drawing.units == (None if version == "R12" else "mm")
    assert drawing.report == ()


def test_ellipses_and_their_arcs(tmp_path):
    document, space = new_dxf()
    space.add_ellipse((0, 0), (3, 4), 0.5)
    space.add_ellipse((20, 0), (2, 0), 0.5, 0, pi)
    space.add_line((18, 0), (22, 0))
    assert face_areas(read_dxf(tmp_path, document), snap=0) == approx([pi, 12.5 * pi])


def test_bulges_of_either_sign(tmp_path):
    document, space = new_dxf()
    space.add_lwpolyline([(0, 0, 0), (4, 0, 1), (4, 2, 0), (0, 2, -1)], "xyb", close=True)
    drawing = read_dxf(tmp_path, document)
    assert face_areas(drawing) == approx([8])
    assert extent(drawing) == (0, 0, 5, 2)


def test_splines_plain_rational_and_fitted(tmp_path):
    document, space = new_dxf()
    space.add_open_spline([(0, 0), (1, 2), (2, 0)], 2)
    space.add_line((0, 0), (2, 0))
    space.add_rational_spline([(12, 0), (12, 2), (10, 2)], [1, 1, 2], 2)
    space.add_lwpolyline([(10, 2), (10, 0), (12, 0)])
    space.add_spline([(0, 5), (1, 7), (2, 5)])
    drawing = read_dxf(tmp_path, document)
    assert face_areas(drawing) == approx([4 / 3, pi])
    assert notes(drawing) == {"SPLINE with fit points only, so its curve is an interpolation": 1}


def test_endless_lines(tmp_path):
    document, space = new_dxf()
    space.add_xline((0, 0), (1, 0))
    space.add_ray((0, 0), (0, 1))
    drawing = read_dxf(tmp_path, document)
    assert [type(curve) for curve in drawing] == [cm.Line, cm.Ray]
    assert len(cm.arrange(drawing).faces) == 3


@pytest.mark.parametrize(
    "add, box",
    [
        (lambda s: s.add_circle((3, 0), 1, FLIPPED), (-4, -1, -2, 1)),
        (lambda s: s.add_arc((3, 0), 1, 0, 90, dxfattribs=FLIPPED), (-4, 0, -3, 1)),
        (
            lambda s: s.add_lwpolyline([(1, 0, 1), (3, 0)], "xyb", dxfattribs=FLIPPED),
            (-3, -1, -1, 0),
        ),
        (lambda s: s.add_polyline2d(SQUARE, dxfattribs=FLIPPED), (-1, 0, 0, 1)),
        (lambda s: s.add_line((1, 0), (2, 1), FLIPPED), (1, 0, 2, 1)),
        (lambda s: s.add_ellipse((3, 0), (2, 0), 0.5, 0, pi / 2, FLIPPED), (3, -1, 5, 0)),
        (lambda s: s.add_circle((0, 0), 5, {"extrusion": (0, 3, 4)}), (-5, -4, 5, 4)),
    ],
)
def test_object_coordinates(tmp_path, add, box):
    document, space = new_dxf()
    add(space)
    assert extent(read_dxf(tmp_path, document)) == approx(box, abs=0.01)


@pytest.mark.parametrize(
    "details, box, found",
    [
        ({}, (10, 0, 12, 1), [pi / 2]),
        ({"xscale": -1}, (8, 0, 10, 1), [pi / 2]),
        ({"xscale": 3, "yscale": -2}, (10, -2, 16, 0), [3 * pi]),
        ({"rotation": 90}, (9, 0, 10, 2), [pi / 2]),
        (FLIPPED, (-12, 0, -10, 1), [pi / 2]),
        (
            {"column_count": 2, "column_spacing": 5, "row_count": 3, "row_spacing": 2},
            (10, 0, 17, 5),
            [pi / 2] * 6,
        ),
        ({"column_count": 2, "column_spacing": 5, "rotation": 90}, (9, 0, 10, 7), [pi / 2] * 2),
    ],
)
def test_inserts(tmp_path, details, box, found):
    document, space = new_dxf()
    block = document.blocks.new("dome", base_point=(1, 1))
    block.add_lwpolyline([(1, 1, 0), (3, 1, 1)], "xyb", close=True)
    space.add_blockref("dome", (10, 0), details)
    drawing = read_dxf(tmp_path, document)
    assert extent(drawing) == approx(box, abs=0.01)
    assert face_areas(drawing) == approx(found)


def test_nested_blocks_shear_and_hand_down_their_layer(tmp_path):
    document, space = new_dxf()
    inner = document.blocks.new("inner")
    inner.add_circle((0, 0), 1)
    inner.add_circle((5, 0), 1, {"layer": "own"})
    document.blocks.new("outer").add_blockref("inner", (0, 0), {"rotation": 30, "xscale": 2})
    space.add_blockref("outer", (0, 0), {"yscale": 3, "layer": "cut"})
    drawing = read_dxf(tmp_path, document)
    assert face_areas(drawing) == approx([6 * pi] * 2)
    assert [(c.properties["layer"], c.properties["block"]) for c in drawing] == [
        ("cut", "inner"),
        ("own", "inner"),
    ]
    assert len(read_dxf(tmp_path, document, layers="cut")) == 1


def test_layers_are_selected_in_any_case_even_if_off(tmp_path):
    document, space = new_dxf()
    document.layers.add("Off").off()
    for radius, layer in enumerate(["Cut", "Mark", "Off"], 1):
        space.add_circle((0, 0), radius, {"layer": layer})
    drawing = read_dxf(tmp_path, document)
    assert [curve.radius for curve in drawing] == [1, 2]
    assert notes(drawing) == {"left out, being invisible or on a layer that is off": 1}
    assert [c.radius for c in read_dxf(tmp_path, document, layers=["CUT", "off"])] == [1, 3]
    with pytest.raises(cm.ReadError, match=r"no layer 'Cot'.*'Cut', 'Defpoints', 'Mark', 'Off'"):
        read_dxf(tmp_path, document, layers="Cot")


def test_what_is_left_out_is_counted(tmp_path):
    document, space = new_dxf()
    space.add_text("a"), space.add_text("b"), space.add_mtext("c"), space.add_point((0, 0))
    space.add_linear_dim((0, 1), (0, 0), (1, 0)).render()
    space.add_hatch().paths.add_polyline_path(SQUARE)
    space.add_3dface(SQUARE), space.add_polymesh((2, 2))
    space.add_circle((0, 0), 1, {"extrusion": (1, 0, 0)})
    document.paperspace().add_circle((0, 0), 1)
    drawing = read_dxf(tmp_path, document)
    single = ["MTEXT", "POINT", "DIMENSION", "HATCH", "3DFACE", "3D POLYLINE", "3D CIRCLE"]
    assert len(drawing) == 0
    assert notes(drawing) == {
        "TEXT left out": 2,
        "left out, being in paper space": 1,
        **{f"{kind} left out": 1 for kind in single},
    }


def test_handles_are_the_files_own(tmp_path):
    text = dxf_text("0 CIRCLE 10 0 20 0 40 1 0 TEXT 1 a 0 CIRCLE 5 2A 10 0 20 0 40 2")
    drawing = read(tmp_path, text)
    assert [curve.properties.get("handle") for curve in drawing] == [None, "2A"]
    assert drawing.report[0].places == ("TEXT at line 14",)
    assert drawing.units is None
    assert list(read(tmp_path, text)) == list(drawing)


def test_a_repeated_handle_loses_nothing(tmp_path):
    text = dxf_text("0 CIRCLE 5 2A 10 0 20 0 40 1 0 CIRCLE 5 2A 10 0 20 0 40 2")
    assert [curve.radius for curve in read(tmp_path, text)] == [1, 2]


@pytest.mark.parametrize(
    "entities, cause",
    [
        ("0 CIRCLE 10 0 20 0 40 1,5", "line 12: group 40 needs a number, not '1,5'"),
        ("0 CIRCLE ten 0", "line 7: 'ten' is not a group code"),
        ("0 CIRCLE 5 2A 10 0 20 0", "CIRCLE 2A: it has no radius"),
        ("0 LINE 10 nan 20 0 11 1 21 1", "LINE at line 6: .*finite"),
        ("0 LINE 10 0 20 0 30 inf 11 1 21 1", "LINE at line 6: .*finite"),
        ("0 ARC 10 0 20 0 40 1 50 0 51 nan", "ARC at line 6: .*finite"),
        ("0 LWPOLYLINE 100 AcDbEntity 100 AcDbPolyline 90 1 10 0", "damaged"),
        ("0 LWPOLYLINE 10 0 20 0 20 1 10 2 20 2", "group 20 has no x"),
        ("0 LINE 10 0 20 0 11 1", "group 11 has no y"),
        ("0 CIRCLE 5 A 8 a 10 0 20 0 40 1 5 B 8 a 10 5 20 5 40 2", "CIRCLE A: .*two handles"),
        ("0 CIRCLE 102 {APP 10 0 20 0 40 1", "CIRCLE at line 6: .*never closed"),
        ("0 POLYLINE 0 VERTEX 0 CIRCLE 0 VERTEX", "VERTEX at line 12: .*parts it from its"),
        ("0 POLYLINE 70 inf", "line 8: group 70 needs a number"),
        ("0 INSERT 2 *Paper_Space", "no insertion point"),
        ("0 EOF 0 CIRCLE 10 0 20 0 40 1", "line 6: an EOF mark stands in the middle"),
        ("0 ENDSEC 2 OBJECTS", "line 8: .*has lost its SECTION"),
        ("0 ENDSEC 0 BLOCK 2 b", "line 8: .*BLOCK is outside the BLOCKS section"),
        ("0 SECTION 2 OBJECTS 0 CIRCLE", "line 10: .*CIRCLE is outside the ENTITIES section"),
    ],
)
def test_malformed(tmp_path, entities, cause):
    with pytest.raises(cm.ReadError, match=f"bad.dxf.*{cause}"):
        read(tmp_path, dxf_text(entities), "bad.dxf")


@pytest.mark.parametrize(
    "entity",
    [
        "0 LINE 10 1 11 3 20 2 21 4",
        "0 LINE 10 1 999 remark 20 2 11 3 21 4",
        "0 LINE 102 {APP 8 other 60 1 102 } 10 1 20 2 11 3 21 4",
        "0 LINE 10 1 20 2 11 3 21 4 1001 APP 1010 7 1020 8 99999 unknown",
        "0 ENDSEC 0 SECTION 2 ENTITIES 0 LINE 10 1 20 2 11 3 21 4",
        "0 LINE 10 1 20 2 11 3 21 4 0 ENDSEC 0 SECTION 2 ENTITIES",
        "0 LINE 10 1 20 2 11 3 21 4 0 ENDSEC 0 EOF not read",
    ],
)
def test_odd_ways_to_write_one_line(tmp_path, entity):
    drawing = read(tmp_path, dxf_text(entity))
    assert list(drawing) == [cm.Segment((1, 2), (3, 4), properties={"layer": "0"})]


def test_an_extrusion_given_by_its_z_alone(tmp_path):
    assert read(tmp_path, dxf_text("0 CIRCLE 10 3 20 0 40 1 230 -1"))[0].centre == (-3, 0)


def test_a_block_is_placed_exactly_and_noted_each_time(tmp_path):
    document, space = new_dxf()
    document.blocks.new("b", base_point=(0.1, 0)).add_line((0.2, 0, 0), (0.7, 0.1, 1))
    for x in (0.1, 0.2):
        space.add_blockref("b", (x, 0.3), {"xscale": 3, "rotation": 90})
    drawing = read_dxf(tmp_path, document)
    assert [curve._labelled(None, None) for curve in drawing] == [
        cm.Segment((0.1, 0.6), (0, 2.1)),
        cm.Segment((0.2, 0.6), (0.1, 2.1)),
    ]
    assert notes(drawing) == {"Z or M dropped": 2}


def test_a_block_that_lost_its_start_is_not_taken_for_empty(tmp_path):
    sections = (
        "0 SECTION 2 TABLES 0 TABLE 2 BLOCK_RECORD 0 BLOCK_RECORD 2 b 0 ENDTAB 0 ENDSEC "
        "0 SECTION 2 BLOCKS {} 0 ENDSEC"
    )
    insert = "0 INSERT 2 b 10 0 20 0"
    assert len(read(tmp_path, dxf_text(insert, sections.format("")))) == 0
    with pytest.raises(cm.ReadError, match="'b' is not defined"):
        read(tmp_path, dxf_text(insert, sections.format("0 CIRCLE 10 0 20 0 40 1 0 ENDBLK")))


def test_clipping_attributes_and_further_layouts_are_noted(tmp_path):
    document, space = new_dxf()
    document.blocks.new("b").add_circle((0, 0), 1)
    insert = space.add_blockref("b", (0, 0))
    insert.new_extension_dict().add_dictionary("ACAD_FILTER")
    insert.add_attrib("tag", "text")
    space.add_blockref("b", (5, 0)).new_extension_dict().add_dictionary("OTHER")
    document.layouts.new("Second").add_circle((0, 0), 1)
    assert notes(read_dxf(tmp_path, document)) == {
        "ATTRIB left out": 1,
        "clipping of a block ignored": 1,
        "left out, being in paper space": 1,
    }


def test_cut_short_anywhere(tmp_path):
    document, space = new_dxf("R12")
    space.add_circle((0, 0), 1)
    document.saveas(tmp_path / "whole.dxf", fmt="bin")
    for whole in (SEEDS / "dxf" / "entities.dxf", tmp_path / "whole.dxf"):
        data = whole.read_bytes()
        for length in [*range(30, len(data) - 2, len(data) // 60), len(data) - 2]:
            with pytest.raises(cm.ReadError, match=r"cut.dxf, (line|tag) \d+: .*cut short"):
                read(tmp_path, data[:length], "cut.dxf")


def chain_of_blocks(depth, copies, last=None):
    document, space = new_dxf()
    space.add_blockref("b0", (0, 0))
    for level in range(depth):
        block = document.blocks.new(f"b{level}")
        for copy in range(copies):
            block.add_blockref(f"b{level + 1}", (copy, 0))
    block = document.blocks.new(f"b{depth}")
    block.add_blockref(last, (0, 0)) if last else block.add_circle((0, 0), 1)
    return document


@pytest.mark.parametrize(
    "shape, cause",
    [
        ((0, 1, "b0"), "contains itself"),
        ((3, 2, "B1"), "contains itself"),
        ((12, 10), "past the limit of 1000000"),
        ((100, 1), "deeper than the limit of 100"),
    ],
)
def test_limits_on_blocks(tmp_path, shape, cause):
    with pytest.raises(cm.ReadError, match=cause):
        read_dxf(tmp_path, chain_of_blocks(*shape))


def test_blocks_may_nest_up_to_the_limit(tmp_path):
    assert len(read_dxf(tmp_path, chain_of_blocks(99, 1))) == 1


def test_limit_on_arrays(tmp_path):
    document, space = new_dxf()
    document.blocks.new("b").add_circle((0, 0), 1)
    space.add_blockref("b", (0, 0)).grid((30_000, 30_000), (1, 1))
    with pytest.raises(cm.ReadError, match="past the limit"):
        read_dxf(tmp_path, document)


@pytest.mark.parametrize("header", [None, "9 $INSUNITS 70 4", "9 $ACADVER 1 AC1009"])
def test_newer_entities_keep_their_groups_in_a_file_with_no_version_or_r12(tmp_path, header):
    points = "10 0 20 0 10 1 20 0 10 1 20 1 10 3 20 3"
    text = dxf_text(
        f"0 LWPOLYLINE 100 AcDbEntity 8 cut 100 AcDbPolyline 90 4 70 1 {points} "
        f"0 SPLINE 100 AcDbEntity 8 cut 100 AcDbSpline 71 2 {points} "
        "0 CIRCLE 8 cut 10 5 20 5 40 2",
        f"0 SECTION 2 HEADER {header} 0 ENDSEC" if header else "",
    )
    polyline, spline, circle = read(tmp_path, text)
    assert (polyline.closed, spline.degree, circle.radius) == (True, 2, 2)
    assert {curve.properties["layer"] for curve in (polyline, spline, circle)} == {"cut"}
