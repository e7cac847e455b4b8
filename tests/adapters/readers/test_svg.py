"""SVG gives the centre lines of what a renderer draws, with y turned up."""

import gzip
import itertools
from fractions import Fraction
from math import pi
from types import SimpleNamespace

import pytest
from pytest import approx

import curvemap as cm
from curvemap import jobs
from curvemap.adapters.readers.reading import Reading
from curvemap.adapters.readers.svg import rendering
from tests.support.files import SEEDS, extent, face_areas, notes, read, svg_text

UNIT = '<rect width="1" height="1" {}/>'
LINES = 'fill="none" stroke="red"'


@pytest.mark.parametrize(
    "data, same",
    [
        ("m1 1h2v2l-1 1z", "M1 1L3 1L3 3L2 4Z"),
        ("M1,1H3V3L2,4Z", "M1 1 3 1 3 3 2 4Z"),
        ("m1 1 2 0 0 2z l-1 0", "M1 1L3 1L3 3Z M1 1L0 1"),
        ("M.5.5-1e1-.25", "M0.5 0.5L-10 -0.25"),
        ("m1 1c0 1 1 1 1 0s1-1 1 0", "M1 1C1 2 2 2 2 1C2 0 3 0 3 1"),
        ("M1 1S2 2 3 1", "M1 1C1 1 2 2 3 1"),
        ("m1 1q1 1 2 0t2 0T7 1", "M1 1Q2 2 3 1Q4 0 5 1Q6 2 7 1"),
        ("M0 0Q1 1 2 0S3 1 4 0", "M0 0Q1 1 2 0C2 0 3 1 4 0"),
        ("m1 1a1 1 0 012 0", "M1 1A1 1 0 0 1 3 1"),
        ("M0 0A.1 -.1 0 0 1 2 0", "M0 0A1 1 0 0 1 2 0"),
        ("M0 0A0 1 0 0 1 2 0", "M0 0L2 0"),
    ],
)
def test_path_commands(svg, data, same):
    first, second = svg(f'<path d="{data}"/><path d="{same}"/>')
    assert first == second


@pytest.mark.parametrize(
    "body, area, box",
    [
        ('<rect x="1" y="2" width="3" height="4"/>', 12, (1, -6, 4, -2)),
        ('<rect width="4" height="4" rx="1"/>', 12 + pi, (0, -4, 4, 0)),
        ('<rect width="4" height="2" rx="9" ry="9"/>', 2 * pi, (0, -2, 4, 0)),
        ('<circle cx="1" cy="2" r="1"/>', pi, (0, -3, 2, -1)),
        ('<ellipse rx="2" ry="1"/>', 2 * pi, (-2, -1, 2, 1)),
        (f'<polygon points="0,0 2,0 0,2" {LINES}/>', 2, (0, -2, 2, 0)),
        ('<polyline points="0,0 2,0 0,2"/>', 2, (0, -2, 2, 0)),
        ('<path d="M0 0Q1 2 2 0"/>', 4 / 3, (0, -1, 2, 0)),
        ('<path d="M1 0A1 1 0 0 1 0 1"/>', pi / 4 - 0.5, (0, -1, 1, 0)),
        ('<path d="M1 0A1 1 0 1 0 0 1"/>', 0.75 * pi + 0.5, (-1, -1, 1, 1)),
        ('<path d="M1 0A1 1 0 1 1 0 1"/>', 0.75 * pi + 0.5, (0, -2, 2, 0)),
        ('<path d="M0 0A2 1 90 0 1 0 4"/>', pi, (0, -4, 1, 0)),
        ('<circle r="1" transform="skewX(45)"/>', pi, (-(2**0.5), -1, 2**0.5, 1)),
        (UNIT.format('transform="rotate(90 1 1)"'), 1, (1, -1, 2, 0)),
        (UNIT.format('transform="matrix(2 0 0 -3 1 0)"'), 6, (1, 0, 3, 3)),
        (
            '<g transform="translate(5)scale(2)">'
            + UNIT.format('transform="translate(1,1)"')
            + "</g>",
            4,
            (7, -4, 9, -2),
        ),
        ('<rect width="1in" height="72pt"/>', 96**2, (0, -96, 96, 0)),
        ('<rect width="50%" height="10%"/>', 20, (0, -1, 20, 0)),
        (
            f'<svg x="1" width="4" height="2" viewBox="0 0 1 1">{UNIT.format("")}</svg>',
            4,
            (2, -2, 4, 0),
        ),
        (
            '<defs><circle id="c" r="1"/></defs><use xlink:href="#c" x="3" transform="scale(2)"/>',
            4 * pi,
            (4, -2, 8, 2),
        ),
        (
            f'<symbol id="s" viewBox="0 0 1 1">{UNIT.format("")}</symbol>'
            '<use href="#s" width="3" height="3"/>',
            9,
            (0, -3, 3, 0),
        ),
    ],
)
def test_shapes_transforms_and_references(svg, body, area, box):
    drawing = svg(body, 'viewBox="0 0 40 10"')
    assert face_areas(drawing, snap=0) == approx([area])
    assert extent(drawing) == approx(box, abs=0.01)


def test_only_a_filled_subpath_is_closed(svg):
    path = '<path class="a" d="M0 0H2V2M5 0H6V1"/>'
    assert face_areas(svg(path)) == [0.5, 2]
    assert face_areas(svg(f"<g {LINES}>{path}</g>")) == []
    assert face_areas(svg(f"<style>.a {{ fill: none }}</style>{path}")) == []
    assert list(svg('<line x1="1" y2="2" stroke="red"/>')) == [cm.Segment((1, 0), (0, -2))]


@pytest.mark.parametrize(
    "root, units",
    [
        ("", "px"),
        ('width="20mm" height="10mm" viewBox="0 0 20 10"', "mm"),
        ('width="2cm" height="1cm" viewBox="0 0 20 10"', "mm"),
        ('width="2in" viewBox="0 0 2 1"', "in"),
        ('width="100%" viewBox="0 0 2 1"', None),
        ('width="7mm" viewBox="5 5 2 1"', None),
    ],
)
def test_coordinates_stay_in_user_units(svg, root, units):
    drawing = svg(UNIT.format(""), root)
    assert (drawing.units, face_areas(drawing)) == (units, [1])


@pytest.mark.parametrize(
    "body",
    [
        UNIT.format('display="none"'),
        UNIT.format('style="visibility: hidden"'),
        UNIT.format('opacity="0"'),
        f'<g style="display:none">{UNIT.format("display=" + repr("inline"))}</g>',
        "<style>rect { display: none }</style>" + UNIT.format(""),
        *(
            f"<{t}>{UNIT.format('')}</{t}>"
            for t in ("defs", "symbol", "clipPath", "mask", "marker")
        ),
    ],
)
def test_what_is_hidden_is_not_drawn(svg, body):
    assert len(svg(body)) == 0


def test_what_is_left_out_is_reported(svg):
    clipped = UNIT.format('clip-path="url(#c)"')
    drawing = svg(f'{clipped}<text>a</text><image href="a.png"/><use href="other.svg#a"/>')
    kinds = ["clip path", "<text>", "<image>", "<use> of another file"]
    assert len(drawing) == 1
    assert notes(drawing) == {f"{kind} left out": 1 for kind in kinds}
    assert drawing.report[1].places == ("line 2, <text>",)


def test_layers_and_names(svg):
    layer = '<g inkscape:groupmode="layer" inkscape:label="{0}"><circle id="{0}1" r="1"/></g>'
    (curve,) = svg(layer.format("cut") + layer.format("mark"), layers="mark")
    assert (curve.name, curve.properties) == ("mark1", {"layer": "mark"})


def test_compressed(tmp_path):
    data = gzip.compress(svg_text(UNIT.format("")).encode())
    assert face_areas(read(tmp_path, data, "a.svgz")) == [1]
    with pytest.raises(cm.ReadError, match="compression is damaged"):
        read(tmp_path, data[:-9], "a.svgz")


def test_external_entities_are_never_fetched(tmp_path):
    (tmp_path / "part.xml").write_text(UNIT.format(""))
    (tmp_path / "names.dtd").write_text(f"<!ENTITY part '{UNIT.format('')}'>")
    own, other = ((tmp_path / name).as_uri() for name in ("part.xml", "names.dtd"))
    with pytest.raises(cm.ReadError, match="never fetched"):
        read(tmp_path, f'<!DOCTYPE svg [<!ENTITY part SYSTEM "{own}">]><svg>&part;</svg>')
    with pytest.raises(cm.ReadError, match="'part' is not defined"):
        read(tmp_path, f'<!DOCTYPE svg SYSTEM "{other}"><svg>&part;</svg>')


def test_internal_entities_may_not_nest(tmp_path):
    text = '<!DOCTYPE svg [<!ENTITY a "2">{}]><svg><circle r="&a;"/></svg>'
    assert read(tmp_path, text.format(""))[0].radius == 2
    with pytest.raises(cm.ReadError, match="refers to others"):
        read(tmp_path, text.format('<!ENTITY b "&a;&a;">'))


VARIABLES = "".join(f"--v{k}:var(--v{k + 1}) var(--v{k + 1});" for k in range(40)) + "--v40:a"


def uses(depth, copies):
    use = '<use href="#g{}"/>'
    groups = "".join(f'<g id="g{k}">{use.format(k + 1) * copies}</g>' for k in range(depth))
    return f'<defs>{groups}<circle id="g{depth}" r="1"/></defs>{use.format(0)}'


@pytest.mark.parametrize(
    "body, cause",
    [
        ('<path d="M0 0L1"/>', "line 2, <path>: at character 7 .* expected a number"),
        ('<path d="M0 0L1 1X"/>', "character 9"),
        ('<path d="L1 1"/>', "a moveto first"),
        ('<path d="M0 0A1 1 0 2 0 1 1"/>', "a flag"),
        ('<polygon points="0 0 1 1 NaN 2"/>', "'NaN 2' is not a number"),
        ('<circle r="1e999999"/>', "digits"),
        pytest.param(f"<style>a{{x:{'9' * 5000}}}</style>", "4300 digits", id="css digits"),
        pytest.param(f'<g style="{VARIABLES}"/>', "past the limit of 100000 ", id="variables"),
        pytest.param(f'<g style="fill:{"var(--a," * 2000}"/>', "nested too deeply", id="css"),
        ("<g>", "line 3, column 3: bad XML: mismatched tag"),
        ('<use id="a" href="#a"/>', "contain itself"),
        ('<g id="a"><g><use href="#a"/></g></g>', "contain itself"),
        pytest.param(uses(12, 10), "past the limit of 1000000", id="wide"),
        pytest.param(uses(2000, 1), "deeper than the limit of 100", id="long"),
        pytest.param("<g>" * 5000 + "</g>" * 5000, "deeper than the limit of 100", id="deep"),
    ],
)
def test_malformed_or_past_a_limit(svg, body, cause):
    with pytest.raises(cm.ReadError, match=f"art.svg.*{cause}"):
        svg(body)


def test_path_data_from_a_style_sheet_count_towards_the_limit(svg, monkeypatch):
    monkeypatch.setattr(rendering, "MAX_EXPANDED", 100)
    sheet = f"<style>path {{ d: path('M0 0{'h1.00000' * 50}') }}</style>"
    assert len(svg(sheet + "<path/>" * 2)) == 2
    with pytest.raises(cm.ReadError, match="past the limit of 100 points"):
        svg(sheet + "<path/>" * 50)


@pytest.mark.parametrize(
    "body",
    [
        uses(3, 10),
        f'<path d="M0 0{"h1" * 1000}"/>',
        f'<polyline points="{"1 2 " * 1000}"/>',
        f"<style>{'a { fill: none }' * 1000}</style>",
        f"<defs>{'<g/>' * 1000}</defs>",
    ],
    ids=["use", "path", "points", "rules", "elements"],
)
def test_the_time_limit_is_looked_at_all_the_way(body, monkeypatch):
    ticks = itertools.count()  # a clock that moves only when it is looked at
    monkeypatch.setattr(jobs, "time", SimpleNamespace(monotonic=lambda: next(ticks)))
    with jobs.job(timeout=500):
        rendering.read_svg(svg_text(UNIT.format("")).encode(), Reading("small.svg"))
        with pytest.raises(cm.TimeLimitError):
            rendering.read_svg(svg_text(body).encode(), Reading("large.svg"))


def test_cut_short_anywhere(tmp_path):
    data = (SEEDS / "svg" / "shapes.svg").read_bytes().strip()
    for length in range(1, len(data), 5):
        with pytest.raises(cm.ReadError, match=r"cut.svg, line \d+.*cut short"):
            read(tmp_path, data[:length], "cut.svg")


@pytest.mark.parametrize(
    "number", ["0.1", "1234567.123456789", "0.12345678901234567890123", "1e-25", "-.5E+30"]
)
def test_path_numbers_are_exact_at_any_length(svg, number):
    (curve,) = svg(f'<path d="M1 0l{number} {number}" {LINES}/>')
    assert curve.points == ((1, 0), (1 + Fraction(number), -Fraction(number)))


@pytest.mark.parametrize(
    "style", ["fill:none;stroke:#00f", " fill : NONE ;", "opacity:0.0", "font-size:1.5px;fill:none"]
)
def test_a_simple_style_means_what_the_css_parser_makes_of_it(svg, style):
    shapes = '<g style="{}"><path d="M0 0H1V1"/><circle r="1em"/></g><circle r="1"/>'
    simple, parsed = svg(shapes.format(style)), svg(shapes.format(f"/**/{style}"))
    assert list(simple) == list(parsed) != list(svg(shapes.format("")))
