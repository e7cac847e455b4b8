"""A fill closes a path only if it paints, by CSS's cascade and SVG's paints."""

import pytest

import curvemap as cm
from tests.support.files import notes, read, svg_text

OPEN = cm.Polyline([(0, 0), (2, 0), (2, -2)])
IGNORED = "style rule ignored"


def path(attributes=""):
    return f'<path id="p" d="M0 0H2V2" stroke="red" {attributes}/>'


def is_closed(drawing):
    (curve,) = drawing
    assert curve.points == OPEN.points
    return curve.closed


@pytest.mark.parametrize(
    "fill, closed",
    [
        *((text, False) for text in ("NONE", "Transparent", "#F000", "#ff000000", "/**/none")),
        *((text, False) for text in ("RGBA(1,2,3,0)", "rgb(1, 2, 3, 0.0)", "hsla(9,5%,5%,0%)")),
        *((text, False) for text in ("rgb(1 2% 3/0)", "oklch(1 0 9deg / none)", r"n\6f ne")),
        *((text, False) for text in ("color(srgb 1 1 1 / -1)", "context-fill", "var(--a, none)")),
        *((text, False) for text in ("url(#gone)", "url('#gone') none", "url(#gone) #0000")),
        *((text, True) for text in ("#000", "#000000", "#0001", "#00000001", "rgb(0,0,0)")),
        *((text, True) for text in ("rgba(0,0,0,.01)", "hsl(0 0% 0%)", "color(srgb 0 0 0)")),
        *((text, True) for text in ("currentColor", "WindowText", "url(#gone) red", "initial")),
        ("#f00 icc-color(press, 0, 1, 1, 0)", True),
    ],
)
def test_colours(svg, fill, closed):
    outer = "red" if not closed else "none"  # which would show if the value were passed over
    for attributes in (f'fill="{fill}"', f'style="FILL: {fill}"'):
        assert is_closed(svg(f'<g fill="{outer}">{path(attributes)}</g>')) == closed


@pytest.mark.parametrize(
    "outer, inner, closed",
    [
        ('style="fill:#000000; fill-opacity:0.0"', "", False),
        ("", 'fill-opacity="0%"', False),
        ("", 'fill-opacity="-1e0"', False),
        ("", 'fill-opacity="0.001"', True),
        ('fill-opacity="0"', 'fill-opacity="1"', True),
        ('fill-opacity="0"', 'fill-opacity="initial"', True),
        ('fill-opacity="0"', 'fill-opacity="1px"', False),
        ('color="transparent"', 'fill="currentColor"', False),
        ('color="transparent"', 'color="currentColor" fill="currentColor"', False),
        ('color="transparent" fill="currentColor"', 'color="red"', True),
        *(
            ('fill="none"', f'fill="red" style="fill:{word}"', False)
            for word in ("INHERIT", "unset")
        ),
        ('fill="none"', 'fill="red" style="fill:revert"', False),
        ("", 'fill="none" style="fill:revert-layer"', False),
        ('fill="none"', 'fill="null"', False),
        ("", 'fill="none" style="fill:rgb(1,2)"', False),
        ("", 'fill="none !important"', True),
        ("", 'style="fill:none ! IMPORTANT;fill:red"', False),
        ('style="--a:none"', 'style="fill:var(--a,red)"', False),
        ('style="--A:none"', 'style="fill:var(--a,red)"', True),
        ('style="--a:none"', 'style="--a:initial;fill:var(--a,red)"', True),
        ('style="--a:none;--b:var(--a)"', 'style="--a:red;fill:var(--b)"', False),
        ('style="--a:0"', 'style="fill:rgb(0 0 0/var(--a))"', False),
        ("", 'style="fill-opacity:var(--a,var(--b,0))"', False),
        ("", 'style="--a:var(--b,red);--b:var(--a,red);fill:var(--a,none)"', False),
        ('fill="none"', 'fill="red" style="fill:var(--gone)"', False),
        ('fill="none"', 'fill="red" style="--a:3;fill:var(--a)"', False),
    ],
)
def test_inheritance_keywords_and_variables(svg, outer, inner, closed):
    assert is_closed(svg(f"<g {outer}>{path(inner)}</g>")) == closed


@pytest.mark.parametrize(
    "sheet, closed, noted",
    [
        (":root { --f: none } path { fill: var(--f) }", False, None),
        ("#p { fill: none } path { fill: red }", False, None),
        ("#p { fill: red } path { fill: none !important }", False, None),
        ("path { fill: none } #p { fill: what }", False, "fill ignored, being invalid"),
        ("svg { fill: none } path { fill: red; all: unset; d: path('M0 0H2V2') }", False, None),
        ("@namespace s url(http://www.w3.org/2000/svg); s|path { fill: none }", False, None),
        ("@media all { path { fill: none } }", False, None),
        ("@media print, screen { path { fill: none } }", False, "style rule for screens applied"),
        ("@media print { path { fill: none } }", True, IGNORED),
        ("@media screen and (min-width: 1px) { path { fill: none } }", True, IGNORED),
        ("@import 'a.css';", True, IGNORED),
        ("svg { path { fill: none } }", True, IGNORED),
        ("[*|d] { fill: none }", True, IGNORED),
        ("path { fill-opacity: calc(0) }", True, "taken as filled, as its fill is not worked out"),
        ("path { fill: url(a.svg#b) }", False, "fill in another file not read"),
    ],
)
def test_style_sheets(svg, sheet, closed, noted):
    drawing = svg(f"<style>{sheet}</style>{path()}")
    assert is_closed(drawing) == closed
    assert set(notes(drawing)) - {"kept, though it has neither fill nor stroke"} == {noted} - {None}


@pytest.mark.parametrize("attribute", ['media="print"', 'type="text/less"'])
def test_a_sheet_that_is_not_for_this_use(svg, attribute):
    drawing = svg(f"<style {attribute}>path {{ fill: none }}</style>{path()}")
    assert (is_closed(drawing), notes(drawing)) == (True, {IGNORED: 1})


def test_other_files_sheets_are_noted_and_not_read(tmp_path):
    (tmp_path / "a.css").write_text("path { fill: none }")
    link = '<link xmlns="http://www.w3.org/1999/xhtml" rel="stylesheet" href="a.css"/>'
    drawing = read(tmp_path, '<?xml-stylesheet href="a.css"?>\n' + svg_text(link + path()))
    assert is_closed(drawing)
    assert drawing.report == (
        ("style sheet in another file not read", ("line 1, <?xml-stylesheet?>", "line 3, <link>")),
    )


@pytest.mark.parametrize(
    "server, fallback, closed",
    [
        ('<linearGradient id="s"><stop/></linearGradient>', "none", True),
        ('<linearGradient id="s"/>', "red", False),
        ('<linearGradient id="s" href="#s"/>', "red", False),
        (
            '<linearGradient id="s" href="#t"/><radialGradient id="t"><stop/></radialGradient>',
            "",
            True,
        ),
        (
            '<radialGradient id="s" color="#0000"><stop stop-opacity="0"/>'
            '<stop style="stop-color:currentColor"/></radialGradient>',
            "red",
            False,
        ),
        ('<pattern id="s" width="1" height="1"><circle r="1"/></pattern>', "", True),
        ('<pattern id="s" width="0" height="1"><circle r="1"/></pattern>', "", False),
        ('<pattern id="s" width="1" height="1"/>', "", False),
        ('<pattern id="s" width="1" height="1"/>', "red", True),
        ('<g id="s"/>', "", False),
    ],
)
def test_gradients_and_patterns(svg, server, fallback, closed):
    assert is_closed(svg(server + path(f'fill="url(#s) {fallback}"'))) == closed


def test_each_use_gives_its_own_context_and_variables(svg):
    uses = '<use href="#p" fill="{}" stroke="{}" style="--a:{}"/>'
    shape = path('fill="context-stroke" style="fill-opacity:var(--a)"')
    cases = [("none", "red", 1), ("red", "none", 1), ("red", "red", 0)]
    drawing = svg(f"<defs>{shape}</defs>" + "".join(uses.format(*case) for case in cases))
    assert [curve.closed for curve in drawing] == [True, False, False]


@pytest.mark.parametrize(
    "outer, inner, count",
    [
        ('opacity="0%"', "", 0),
        ('style="opacity:-1"', 'opacity="1"', 0),
        ('style="--a:none"', 'style="display:var(--a)"', 0),
        ('style="--a:Hidden"', 'visibility="var(--a)"', 0),
        ("", 'display="none" style="display:what"', 0),
        ("", 'display="none" style="display:initial"', 1),
        ("", 'display="none" style="display:inline-block"', 1),
        ('visibility="hidden"', 'visibility="unset"', 0),
        ('visibility="hidden"', 'visibility="initial"', 1),
        ("", 'opacity="0.5px"', 1),
    ],
)
def test_hiding_follows_the_same_cascade(svg, outer, inner, count):
    assert len(svg(f"<g {outer}>{path(inner)}</g>")) == count
