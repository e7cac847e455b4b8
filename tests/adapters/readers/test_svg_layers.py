"""A layer holds its sublayers, and is read when it is asked for, even if it is hidden."""

import pytest

import curvemap as cm
from curvemap.adapters.readers.reading import Reading, Remedy, Request
from curvemap.adapters.readers.svg.rendering import read_svg
from tests.support.files import svg_text

HIDDEN = "left out, being hidden"
WAYS_TO_HIDE = ['style="display:none"', 'opacity="0"', 'visibility="hidden"']


def layer(name, inner="", more=""):
    mark = f'inkscape:groupmode="layer" inkscape:label="{name}"'
    return f'<g {mark} {more}><circle id="{name}" r="1"/>{inner}</g>'


def reading_of(body, layers=None, without=()):
    reading = Reading("art.svg", Request(layers, without))
    read_svg(svg_text(body).encode(), reading)
    return reading


def names(*arguments):
    return "".join(curve.name for curve in reading_of(*arguments).curves)


@pytest.mark.parametrize(
    "layers, without, expected",
    [
        (None, [], "oABCD"),
        (["a"], [], "ABC"),
        (["B", "D"], [], "BCD"),
        (["A", "C"], [], "ABC"),
        (None, ["B"], "oAD"),
        (["A"], ["c"], "AB"),
        (["C"], ["A"], ""),
    ],
)
def test_a_layer_holds_its_sublayers(layers, without, expected):
    body = '<circle id="o" r="1"/>' + layer("A", f"<g>{layer('B', layer('C'))}</g>") + layer("D")
    reading = reading_of(body, layers, without)
    assert "".join(curve.name for curve in reading.curves) == expected
    assert all(curve.properties.get("layer", "o") == curve.name for curve in reading.curves)
    assert (reading.layers, reading.finish()) == (list("ABCD"), ())


@pytest.mark.parametrize("hidden", WAYS_TO_HIDE)
def test_a_hidden_layer_is_read_only_by_its_own_name(hidden):
    body = layer("A", layer("B", layer("C"), hidden))
    assert names(body) == names(body, ["A"]) == "A"
    assert (names(body, ["B"]), names(body, ["C"]), names(body, ["A", "C"])) == ("BC", "C", "AC")
    assert reading_of(body).remedies[HIDDEN, Remedy("layers", "B")] == 1
    assert reading_of(body, None, ["B"]).finish() == ()


def test_what_is_hidden_inside_a_layer_stays_hidden():
    shapes = "".join(f'<circle r="1" {hidden}/>' for hidden in WAYS_TO_HIDE)
    reading = reading_of(layer("A", shapes, 'display="none"'), ["A"])
    assert (len(reading.curves), len(reading.finish()[0].places), reading.remedies) == (1, 3, {})


def test_a_layer_in_a_hidden_group():
    body = f'<g display="none"><circle id="o" r="1"/>{layer("A")}</g>'
    assert list(reading_of(body).remedies) == [(HIDDEN, Remedy("layers", "A"))]
    assert (names(body), names(body, ["A"])) == ("", "A")


def test_a_copy_is_in_the_layer_of_its_use():
    body = layer("A") + layer("B", '<use href="#A" x="5"/>')
    drawn = reading_of(body, ["B"]).curves
    assert [(curve.centre[0], curve.properties["layer"]) for curve in drawn] == [(0, "B"), (5, "B")]


def test_only_what_bears_on_the_layers_asked_for_is_noted():
    others = layer("B", '<text/><path d="M0 0L"/>', 'mask="url(#m)"')
    reading = reading_of(f'<g clip-path="url(#c)">{layer("A")}{others}</g>', ["A"])
    assert [note.message for note in reading.finish()] == ["clip path left out"]
    with pytest.raises(cm.ReadError, match="its layers are: 'A', 'B'"):
        reading_of(layer("A") + others, ["C"]).finish()


@pytest.mark.parametrize(
    "start, name",
    [
        ('<g inkscape:groupmode="layer" id="layer1">', "layer1"),
        ('<g id="Cut_x0020_1"><metadata id="CorelCorpID_0Corel-Layer"/>', "Cut 1"),
        (
            '<g xmlns:i="http://ns.adobe.com/AdobeIllustrator/10.0/" i:layer="yes" id="_x31_a">',
            "1a",
        ),
        ('<g xmlns:v="http://vectornator.io" v:layerName="Cut">', "Cut"),
        ('<g class="layer"><title>Cut</title>', "Cut"),
        ('<g id="Cut" data-name="Cut" inkscape:label="Cut"><title>Cut</title>', None),
    ],
)
def test_how_programs_mark_a_layer(start, name):
    (curve,) = reading_of(f'{start}<circle r="1"/></g>').curves
    assert curve.properties.get("layer") == name
