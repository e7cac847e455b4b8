"""Which layers and which layout are read, and in what units."""

from xml.etree import ElementTree

import pytest

import curvemap as cm
from curvemap.adapters.formats import read_bytes
from curvemap.adapters.readers.reading import Reading, Remedy, Request
from curvemap.adapters.units import DXF_UNITS, SIZES
from tests.support.files import dxf_text, new_dxf, notes, read, read_dxf

HIDDEN = "left out, being invisible or on a layer that is off"
LAYERS = "0 SECTION 2 TABLES 0 LAYER 2 Ice 70 1 0 LAYER 2 Off 62 -7 0 LAYER 2 Bare 0 ENDSEC"
# The block "part" has a circle of radius 1 on layer 0, and one of radius 2 on Cut.
BLOCKS = (
    "0 SECTION 2 BLOCKS 0 BLOCK 2 part 0 CIRCLE 8 0 10 0 20 0 40 1 0 CIRCLE 8 Cut 10 0 20 0 40 2 "
    "0 BLOCK 2 plain 0 INSERT 8 0 2 part 10 0 20 0 0 BLOCK 2 iced 0 INSERT 8 Ice 2 part 10 0 20 0 "
    "0 ENDSEC"
)


def reading_of(content, **options):
    reading = Reading("input", Request(**options))
    read_bytes(content.encode() if isinstance(content, str) else content, reading)
    return reading


@pytest.mark.parametrize(
    "block, layer, options, radii",
    [
        ("part", "Ice", {}, []),
        ("part", "Ice", {"layers": "Cut"}, []),
        ("part", "Ice", {"layers": "ice"}, [1]),
        ("part", "Ice", {"layers": ["Ice", "Cut"]}, [1, 2]),
        ("part", "Off", {}, [2]),
        ("part", "Off", {"layers": "Cut"}, [2]),
        ("part", "Off", {"layers": "Off"}, [1]),
        ("plain", "Off", {}, [2]),
        ("plain", "Ice", {"layers": "Cut"}, []),
        ("iced", "Top", {"layers": ["Top", "Cut"]}, []),
        ("iced", "Top", {"layers": ["Ice", "Cut"]}, [1, 2]),
        ("plain", "Top", {"exclude_layers": "top"}, []),
        ("plain", "Top", {"layers": "Cut", "exclude_layers": "Top"}, []),
        ("plain", "Top", {"exclude_layers": "Cut"}, [1]),
        ("plain", "Top", {"exclude_layers": "0"}, [1, 2]),
        ("plain", "Top", {"layers": "Bare"}, []),
    ],
)
def test_layers_of_blocks(tmp_path, block, layer, options, radii):
    text = dxf_text(f"0 INSERT 8 {layer} 2 {block} 10 0 20 0", f"{LAYERS} {BLOCKS}")
    assert [curve.radius for curve in read(tmp_path, text, **options)] == radii


def test_each_note_names_the_option_that_would_read_more():
    entities = (
        "0 INSERT 8 Ice 2 part 10 0 20 0 0 CIRCLE 8 Off 0 CIRCLE 60 1 0 HATCH 0 HATCH 8 Off "
        "0 CIRCLE 67 1"
    )
    text = dxf_text(entities, f"{LAYERS} {BLOCKS}")
    assert reading_of(text).remedies == {
        (HIDDEN, Remedy("layers", "Ice")): 1,
        (HIDDEN, Remedy("layers", "Off")): 1,
        ("HATCH left out", Remedy("hatches")): 1,
        ("left out, being in paper space", Remedy("layout", "Layout1")): 1,
    }
    assert reading_of(text, layers=["Ice"]).remedies == {
        ("left out of a block, being on a layer that was not asked for", Remedy("layers", "Cut")): 1
    }
    assert sorted(reading_of(text).layers) == ["0", "Bare", "Cut", "Ice", "Off"]


def test_layers_that_were_not_asked_for_need_no_notes(tmp_path):
    text = dxf_text("0 TEXT 8 Notes 0 TEXT 8 Notes 67 1 0 TEXT 8 Cut")
    for options in ({"layers": "Cut"}, {"exclude_layers": "Notes"}):
        assert notes(read(tmp_path, text, **options)) == {"TEXT left out": 1}


@pytest.fixture(scope="module")
def sheets(tmp_path_factory):
    document, space = new_dxf()
    space.add_circle((0, 0), 1)
    document.layouts.get("Layout1").add_circle((0, 0), 2)
    sheet = document.layouts.new("Sheet B")
    sheet.page_setup()
    sheet.add_viewport((5, 5), (4, 4), (0, 0), 4)
    document.blocks.new("b").add_circle((0, 0), 3)
    sheet.add_blockref("b", (0, 0))
    document.saveas(path := tmp_path_factory.mktemp("sheets") / "sheets.dxf")
    return path


@pytest.mark.parametrize(
    "layout, radius", [(None, 1), ("MODEL", 1), ("layout1", 2), ("sheet b", 3)]
)
def test_a_layout_in_place_of_model_space(sheets, layout, radius):
    drawing = cm.read(sheets, layout=layout)
    assert ([curve.radius for curve in drawing], drawing.units) == ([radius], "mm")


def test_what_a_layout_leaves_out(sheets):
    reading = reading_of(sheets.read_bytes(), layout="Sheet B")
    assert reading.layouts == ["Layout1", "Sheet B"]
    assert reading.remedies == {
        ("left out, being in model space", Remedy("layout", "Model")): 1,
        ("left out, being in paper space", Remedy("layout", "Layout1")): 1,
        ("what a VIEWPORT shows left out", Remedy("layout", "Model")): 1,
    }


def test_an_unknown_layout(sheets):
    with pytest.raises(cm.ReadError, match=r"no layout 'C'; .*'Layout1', 'Model', 'Sheet B'"):
        cm.read(sheets, layout="C")


def test_paper_space_with_no_layout_object(tmp_path):
    document, _ = new_dxf("R12")
    document.paperspace().add_circle((0, 0), 2)
    drawing = read_dxf(tmp_path, document, layout="Layout1")
    assert (drawing[0].radius, drawing.units) == (2, None)
    text = dxf_text(" ".join(f"0 CIRCLE 67 1 410 S{r} 10 0 20 0 40 {r}" for r in (1, 2)))
    assert [curve.radius for curve in read(tmp_path, text, layout="s2")] == [2]


@pytest.mark.parametrize(
    "settings, units",
    [
        ({"plot_paper_units": 0}, "in"),
        ({"scale_numerator": 25.4}, "in"),
        ({"scale_denominator": 7}, None),
        ({"standard_scale_type": 0, "plot_layout_flags": 16}, None),
        ({"plot_paper_units": 2}, None),
    ],
)
def test_a_layout_has_units_of_its_own(tmp_path, settings, units):
    document, _ = new_dxf()
    document.paperspace().dxf_layout.update_dxf_attribs(settings)
    drawing = read_dxf(tmp_path, document, layout="Layout1")
    assert (drawing.units, len(drawing.report)) == (units, 1)


@pytest.mark.parametrize(
    "header, units, note",
    [
        ("9 $INSUNITS 70 1 9 $MEASUREMENT 70 1", "in", None),
        ("9 $ACADVER 1 AC1009 9 $INSUNITS 70 21", "us-ft", None),
        ("9 $INSUNITS 70 0", None, None),
        ("9 $INSUNITS 70 99", None, "the code 99 is unknown"),
        ("9 $INSUNITS 70 -1", None, "the code -1 is unknown"),
        ("9 $INSUNITS 1 mm", None, "the code 'mm' is unknown"),
        ("9 $MEASUREMENT 70 1", None, "the file only says that it is metric"),
        ("9 $INSUNITS 70 0 9 $MEASUREMENT 70 0", None, "the file only says that it is imperial"),
    ],
)
def test_units(tmp_path, header, units, note):
    drawing = read(tmp_path, dxf_text("", f"0 SECTION 2 HEADER {header} 0 ENDSEC"))
    assert (drawing.units, list(notes(drawing))) == (units, [f"no units, as {note}"] * bool(note))


@pytest.mark.parametrize("units", [None, "px"])
def test_units_with_no_code_in_a_file_that_curvemap_wrote(tmp_path, units):
    document, _ = new_dxf(units=0)
    document.appids.add("CURVEMAP")
    document.header.custom_vars.append("Units", str(units))
    document.header.custom_vars.append("Other", "mm")
    drawing = read_dxf(tmp_path, document)
    assert (drawing.units, drawing.report) == (units, ())


def test_a_block_in_other_units_is_noted_unless_its_insert_converts_them(tmp_path):
    document, space = new_dxf()
    block = document.blocks.new("b")
    block.units = 1
    block.add_circle((0, 0), 1)
    space.add_blockref("b", (0, 0))
    space.add_blockref("b", (0, 0)).set_scale(25.4)
    drawing = read_dxf(tmp_path, document)
    assert [float(curve.radius) for curve in drawing] == [1, 25.4]
    assert notes(drawing) == {"block with the unit in placed unscaled, where the unit is mm": 1}


def test_every_unit_of_dxf_keeps_its_size_in_svg(tmp_path):
    assert set(DXF_UNITS[1:]) <= set(SIZES)
    header = "0 SECTION 2 HEADER 9 $INSUNITS 70 21 0 ENDSEC"
    drawing = read(tmp_path, dxf_text("0 CIRCLE 10 0 20 0 40 1", header))
    cm.arrange(drawing).write(tmp_path / "a.svg")
    root = ElementTree.parse(tmp_path / "a.svg").getroot()
    width, feet = root.get("width").removesuffix("mm"), root.get("viewBox").split()[2]
    assert float(width) / float(feet) == pytest.approx(304.8006096, rel=1e-9)
