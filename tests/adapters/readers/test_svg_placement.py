"""Where shapes land, by transforms, CSS and viewports, and what size a user unit has."""

from math import sqrt

import pytest
from pytest import approx

from tests.support.files import notes

PAGE = 'width="400mm" height="200mm" viewBox="0 0 400 200"'
RECT = '<rect x="10" y="10" width="20" height="10" {}/>'
HALF_TURN = 'style="transform-box:fill-box;transform-origin:center" transform="rotate(180)"'


def box(polygon):
    """As the file counts, with y downward."""
    xs, ys = zip(*polygon.points)
    return min(xs), -max(ys), max(xs), -min(ys)


@pytest.mark.parametrize(
    "style, expected",
    [
        (
            "transform:rotate(.25turn);transform-box:fill-box;transform-origin:50% 50%",
            (15, 5, 25, 25),
        ),
        ("transform:scale(2);transform-box:fill-box", (10, 10, 50, 30)),
        (
            "transform:scale(2);transform-box:fill-box;transform-origin:bottom right",
            (-10, 0, 30, 20),
        ),
        ("transform:translate(100%,50%);transform-box:fill-box", (30, 15, 50, 25)),
        ("transform:translateY(10%) scale(50%)", (5, 25, 15, 30)),
        ("transform:scale(.5);transform-origin:50% 0", (105, 5, 115, 10)),
        ("transform:scale(.5);transform-origin:top", (105, 5, 115, 10)),
        ("transform:translate3d(1px,2px,3px) rotateZ(90deg)", (-19, 12, -9, 32)),
        ("transform:translate(1px);scale:2 1;rotate:90deg;translate:5px 1px", (-15, 23, -5, 63)),
        ("--a:3px;transform:translate(var(--a), 1em);font:bold 20px/2 serif", (13, 30, 33, 40)),
        ("x:1rem;width:1em;font-size:x-large", (16, 10, 40, 20)),
        ("height:10%;x1:5px;viewBox:0 0 1 1", (10, 10, 30, 30)),
    ],
)
def test_geometry_and_transforms_in_css(svg, style, expected):
    drawing = svg(RECT.format(f'style="{style}"'), PAGE)
    assert (box(*drawing), drawing.report) == (expected, ())


@pytest.mark.parametrize(
    "style",
    ["transform:translate(5,5)", "transform:rotate(9)", "transform-origin:5 5", "width:-1px"],
)
def test_invalid_css_gives_way_to_the_attribute(svg, style):
    drawing = svg(RECT.format(f'transform="scale(2)" style="{style}"'))
    assert box(*drawing) == (20, 20, 60, 40)
    assert notes(drawing) == {f"{style.partition(':')[0]} ignored, being invalid": 1}


def test_path_data_and_radius_in_css(svg):
    path, circle = svg(
        "<style>path { d: path('M0 0H5V5Z') } circle { r: 3px }</style>"
        '<path d="M0 0H1V1"/><circle r="1"/>'
    )
    assert (box(path), circle.radius) == ((0, 0, 5, 5), 3)


@pytest.mark.parametrize(
    "style, cause",
    [
        ("x:calc(1px + 2px)", "a CSS formula is not worked out"),
        ("transform:translate(calc(1px))", "a CSS formula is not worked out"),
        ("width:5vw", "the unit vw has no known size"),
        ("transform:rotateX(30deg)", "a transform in three dimensions is not read"),
    ],
)
def test_what_cannot_be_placed_is_left_out(svg, style, cause):
    drawing = svg(RECT.format(f'style="{style}"') + RECT.format(""))
    assert (len(drawing), notes(drawing)) == (1, {f"left out, as {cause}": 1})


@pytest.mark.parametrize(
    "shape, centre",
    [
        ('<circle cx="3" cy="4" r="2"/>', (3, 4)),
        ('<ellipse cx="3" cy="4" rx="2" ry="1"/>', (3, 4)),
        ('<path d="M0 0Q1 4 2 0M9 9"/>', (1, 1)),
        ('<path d="M0 0C0 4 2 4 2 0"/>', (1, 1.5)),
        ('<path d="M0 0C1 9 2 0 3 0"/>', (1.5, 2)),
        ('<path d="M0 0A1 1 0 0 1 2 0"/>', (1, -0.5)),
        ('<path d="M0 0A2 1 0 0 0 4 0"/>', (2, 0.5)),
        ('<path d="M0 0A2 1 90 0 1 0 4"/>', (0.5, 2)),
        (
            '<path d="M-1 0A1.4142135623730951 1.4142135623730951 0 0 0 1 0"/>',
            (0, (sqrt(2) - 1) / 2),
        ),
        (
            RECT.format('transform="scale(2)"') + '<rect width="99" height="9" display="none"/>',
            (40, 30),
        ),
        (RECT.format('visibility="hidden"') + '<line x2="2"/>', (15, 10)),
    ],
)
def test_the_fill_box_is_tight_round_the_content(svg, shape, centre):
    # A half turn takes the centre to itself, and this dot does not widen the box.
    dot = f'<circle cx="{centre[0]}" cy="{centre[1]}" r="0.01"/>'
    x, y = svg(f"<g {HALF_TURN}>{shape}{dot}</g>")[-1].centre
    assert (x, -y) == approx(centre, abs=1e-12)


@pytest.mark.parametrize(
    "aspect, expected",
    [
        ("none", (10, 5, 30, 10)),
        ("xMinYMin", (5, 5, 15, 10)),
        ("defer xMaxYMid meet", (55, 5, 65, 10)),
        ("xMidYMax slice", (10, -40, 30, -30)),
        ("NONE", (30, 5, 40, 10)),
    ],
)
def test_nested_viewports(svg, aspect, expected):
    view = f'viewBox="0 0 100 100" preserveAspectRatio="{aspect}"'
    size, shape = 'width="100" height="50"', RECT.format("")
    nested = svg(f"<svg {size} {view}>{shape}</svg>", PAGE)
    used = svg(f'<symbol id="s" {view}>{shape}</symbol><use href="#s" {size}/>', PAGE)
    assert box(*nested) == box(*used) == expected
    assert bool(nested.report) == aspect.endswith(("slice", "NONE"))


@pytest.mark.parametrize(
    "root, units, size",
    [
        (
            'width="200mm" height="100mm" preserveAspectRatio="none"',
            None,
            "2 mm wide and 1 mm high",
        ),
        (
            'width="100mm" height="100cm" preserveAspectRatio="none"',
            None,
            "1 mm wide and 10 mm high",
        ),
        ('width="10cm" height="100mm" preserveAspectRatio="none"', "mm", None),
        ('height="100mm" preserveAspectRatio="none"', "mm", None),
        ('width="200mm" height="100mm"', "mm", None),
        ('width="200mm" height="100mm" preserveAspectRatio="xMidYMid slice"', None, "2 mm"),
        ('width="100%" height="100pt"', "pt", None),
        ('width="100pc" height="auto"', "pc", None),
        ('width="400Q"', "mm", None),
        ('width="10em" font-size="10mm"', "mm", None),
        ('width="1in"', None, "0.254 mm"),
        ('width="960" height="960"', None, "2.54 mm"),
        ('width="5mm" style="width:100cm"', "cm", None),
        ('width="100mm" style="width:100%"', "mm", None),
    ],
)
def test_the_size_of_a_user_unit(svg, root, units, size):
    drawing = svg(RECT.format(""), f'viewBox="0 0 100 100" {root}')
    assert (box(*drawing), drawing.units) == ((10, 10, 30, 20), units)
    assert list(notes(drawing)) == ([f"a user unit is {size}"] if size else [])


@pytest.mark.parametrize(
    "moved, expected",
    [
        ('transform="scale(.5)"', (105, 55, 115, 60)),
        ('transform="translate(96)"', (35.4, 10, 55.4, 20)),
        ('style="transform:scale(2);transform-origin:0 0"', (20, 20, 60, 40)),
    ],
)
def test_the_roots_transform_acts_on_the_page(svg, moved, expected):
    drawing = svg(RECT.format(""), f"{PAGE} {moved}")
    assert (box(*drawing), drawing.units) == (approx(expected), "mm")


def test_percentages_with_no_view_box(svg):
    shape = '<rect width="50%" height="10%"/>'
    stated, assumed = svg(shape, 'width="1in" height="1in"'), svg(shape)
    assert (box(*stated), stated.units, stated.report) == (approx((0, 0, 48, 9.6)), "px", ())
    assert box(*assumed) == (0, 0, 150, 15) and "assumed size" in assumed.report[0].message
