"""Conditions choose what is drawn, and a harmless defect costs no more than its own element."""

import pytest

import curvemap as cm
from tests.support.files import notes, read

ENGLISH = "the language is taken to be English"
UNMET = "left out, its conditions not being met"
NO_SIZE = "left out, having no size"
SOUND = '<circle r="7"/>'


@pytest.mark.parametrize(
    "condition, is_met, noted",
    [
        ('systemLanguage="xx"', False, [ENGLISH]),
        ('systemLanguage="enm"', False, [ENGLISH]),
        ('systemLanguage="de, EN-gb"', True, [ENGLISH]),
        ('systemLanguage=""', False, []),
        ('requiredExtensions=""', False, []),
        ('requiredExtensions="urn:x"', False, []),
        ('requiredFeatures="http://www.w3.org/TR/SVG11/feature#Shape"', True, []),
        ('requiredFeatures="urn:x"', True, ["requiredFeatures taken as met"]),
    ],
)
def test_conditions(svg, condition, is_met, noted):
    shape = f'<circle r="1" {condition}/>'
    chosen, alone = svg(f'<switch>{shape}{SOUND}<circle r="9"/></switch>'), svg(f"<g>{shape}</g>")
    assert ([c.radius for c in chosen], list(notes(chosen))) == ([1 if is_met else 7], noted)
    assert (len(alone), list(notes(alone))) == (is_met, noted + [UNMET] * (not is_met))


@pytest.mark.parametrize(
    "first, count, noted",
    [
        ('<title/><desc/><x:a xmlns:x="urn:x"/>', 1, []),
        ('<foreignObject requiredExtensions="http://ns.adobe.com/AdobeIllustrator/10.0/"/>', 1, []),
        ("<foreignObject/>", 0, ["<foreignObject> left out"]),
        ('<circle r="1" display="none"/>', 0, ["left out, being hidden"]),
    ],
)
def test_which_children_of_a_switch_count(svg, first, count, noted):
    drawing = svg(f"<switch>{first}<g>{SOUND}</g></switch>")
    assert (len(drawing), list(notes(drawing))) == (count, noted)


@pytest.mark.parametrize(
    "defect, noted",
    [
        *(
            (f"<use {link}/>", "<use> of nothing left out")
            for link in ("", 'href="#gone"', 'href="#"')
        ),
        ('<defs id="d"/><use href="#d"/>', "<use> of nothing left out"),
        *((f'<circle r="{r}"/>', NO_SIZE) for r in ("0", "-1", "auto", "", "1furlong")),
        ('<rect width="-1" height="1"/>', NO_SIZE),
        *((f'<path d="{data}"/>', NO_SIZE) for data in ("", " none", "z", "null", "M1 1")),
        ('<polygon points=""/>', NO_SIZE),
        ('<circle r="1" transform="matrix(1 2 2 4 0 0)"/>', "left out, being hidden"),
        (f'<svg width="-1">{SOUND}</svg>', "left out, being hidden"),
        (
            '<circle r="1" transform="skewX(90)"/>',
            "left out, as a skew of 90° has no finite result",
        ),
        ('<set attributeName="opacity" to="0"/>', "animation left out"),
    ],
)
def test_what_draws_nothing_is_skipped(svg, defect, noted):
    drawing = svg(defect + SOUND)
    assert list(drawing) == [cm.Circle((0, 0), 7)] and noted in notes(drawing)


@pytest.mark.parametrize(
    "defect, mended, noted",
    [
        ('<circle r="1" cx="auto"/>', '<circle r="1"/>', "cx ignored, being invalid"),
        ('<circle r="1" cy="1,5"/>', '<circle r="1"/>', "cy ignored, being invalid"),
        *(
            (
                f'<circle r="1" transform="{text}"/>',
                '<circle r="1"/>',
                "transform ignored, being invalid",
            )
            for text in ("scale(2", "scale(2) translate(NaN)", "rotate(1 2)", "translate(1px)")
        ),
        ('<ellipse rx="-1" ry="2"/>', '<ellipse rx="2" ry="2"/>', None),
        ('<rect width="4" height="4" rx="-1"/>', '<rect width="4" height="4"/>', None),
        (
            '<polygon points="0 0 2 0 0 2 5"/>',
            '<polygon points="0 0 2 0 0 2"/>',
            "last of an odd number of coordinates left out",
        ),
        (f'<svg viewBox="0 0 1">{SOUND}</svg>', SOUND, "viewBox ignored, being invalid"),
        (
            '<defs><circle id="a b" r="7"/></defs><use href="#a%20b"/>',
            '<circle id="a b" r="7"/>',
            None,
        ),
    ],
)
def test_what_is_invalid_is_mended(svg, defect, mended, noted):
    drawing = svg(defect)
    assert list(drawing) == list(svg(mended)) != []
    assert list(notes(drawing)) == ([noted] if noted else [])


@pytest.mark.parametrize(
    "root", ['viewBox="0 0 -1 1"', 'viewBox="0 0 0 0"', 'width="9 mm"', 'height="-1"']
)
def test_an_invalid_root_size_is_noted(svg, root):
    drawing = svg(SOUND, root)
    assert (len(drawing), drawing.units) == (1, "px")
    assert notes(drawing) == {f"{root.partition('=')[0]} ignored, being invalid": 1}


def test_undeclared_prefixes_mean_what_they_usually_do(tmp_path):
    layer = '<g inkscape:groupmode="layer" id="cut"><use xlink:href="#a"/><other:circle r="1"/></g>'
    drawing = read(tmp_path, f'<svg><defs><circle id="a" r="2"/></defs>{layer}</svg>')
    assert [(curve.radius, curve.properties) for curve in drawing] == [(2, {"layer": "cut"})]
    assert notes(drawing) == {"undeclared XML prefix accepted": 3}


def test_a_prefix_holds_only_inside_its_element(tmp_path):
    other = '<s:g xmlns:s="urn:x"><s:circle r="1"/></s:g><circle xmlns="urn:x" r="1"/>'
    text = f'<s:svg xmlns:s="http://www.w3.org/2000/svg">{other}<s:circle r="2"/></s:svg>'
    assert [curve.radius for curve in read(tmp_path, text)] == [2]


def test_a_file_that_only_defines_shapes_says_so(svg):
    assert notes(svg(f"<symbol>{SOUND}</symbol>")) == {"<symbol> left out": 1}
    assert notes(svg(f"<symbol>{SOUND}</symbol>{SOUND}")) == {}
