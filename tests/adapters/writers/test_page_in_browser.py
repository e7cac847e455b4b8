"""The HTML page at work in Chromium."""

import math
from fractions import Fraction

import pytest

import curvemap as cm
from curvemap.adapters.palette import LOOSE_END, PASSED_OVER, curve_colour, face_colour
from tests.support.browser import HEIGHT, MIDDLE, open_tab
from tests.support.files import new_dxf, read_dxf

GAP_PIXELS = HEIGHT / 5  # the length of a chosen gap or weld


@pytest.fixture(scope="module")
def tab():
    with open_tab() as opened:
        yield opened


@pytest.fixture
def show(tab, tmp_path):
    def opened(result, **options):
        result.write(tmp_path / "map.html", **options)
        tab.open(tmp_path / "map.html", options.get("bounds", result.window))
        return tab

    tab.complaints.clear()
    yield opened
    assert not tab.complaints


@pytest.fixture
def plate(tmp_path):
    """40 by 30 mm with two welded corners, a hole of radius 5, and a line that stops short."""
    document, space = new_dxf()
    sides = [(0, 0), (40, 0)], [(40, 1e-5), (40, 30)], [(40, 30), (0, 30)], [(0, 30), (0, 2e-5)]
    for side in sides:
        space.add_line(*side, dxfattribs={"layer": "CUT"})
    space.add_circle((10, 15), 5, dxfattribs={"layer": "DRILL"})
    line = space.add_line((30, 4), (30, 29.75), dxfattribs={"layer": "FOLD"})
    return cm.arrange(read_dxf(tmp_path, document)), line.dxf.handle


def test_a_face_tells_its_true_area_and_its_layers(show, plate):
    arrangement, _ = plate
    tab = show(arrangement, tolerance=1)
    hole = arrangement.locate((10, 15)).index
    assert tab.hover(tab.pixel(10, 15)) == [f"Face {hole}", "Area 78.539816 mm²", "Layer DRILL"]
    _, area, layers = tab.hover(tab.pixel(20, 15))
    assert float(area.split()[1]) == pytest.approx(1200 - 25 * math.pi, abs=1e-3)
    assert layers == "Layers CUT, DRILL"
    assert tab.hover(tab.pixel(-2, 15)) == []
    assert tab.place(tab.pixel(35, 5)) == pytest.approx((35, 5), abs=0.06)
    picture = tab.picture()
    assert picture.colour(tab.pixel(10, 15)) == face_colour(hole)
    assert picture.distance(LOOSE_END, tab.pixel(30, 4)) == pytest.approx(8, abs=2)


def test_the_lists_are_in_order_and_zoom_to_each_fault(show, plate):
    arrangement, handle = plate
    tab = show(arrangement)
    assert tab.texts(".size") == ["0.25 mm", "4 mm"]
    assert tab.texts(".place") == ["30, 29.75", "30, 4"]
    assert tab.texts(".source")[0] == f"handle {handle} · layer FOLD · curve 5"
    tab.page.click(".row:first-child")
    assert tab.place(MIDDLE) == (30, 29.75)
    assert tab.place((MIDDLE[0], MIDDLE[1] - GAP_PIXELS)) == (30, 30)
    tab.click("#welds-tab")
    assert tab.texts(".size") == ["2e-5 mm", "1e-5 mm"]
    tab.press("n", "n")
    assert {tab.details()["From"], tab.details()["To"]} == {"40, 0", "40, 0.00001"}
    assert tab.place((MIDDLE[0], MIDDLE[1] - GAP_PIXELS / 2)) == (40, 1e-5)
    tab.click("#fit")
    tab.page.mouse.click(*tab.pixel(30, 4))
    assert tab.details()["Gap"] == "4 mm"


def test_the_wheel_the_mouse_and_the_keys_move_the_view(show):
    tab = show(cm.arrange(cm.Circle((0, 0), 1)), bounds=(-300, -250, 300, 250))
    assert tab.place((100, 150)) == (-200, 100)
    tab.page.mouse.wheel(0, -200)
    tab.page.wait_for_selector("#scale-length:text-is('50')")
    assert (tab.place((100, 150)), tab.place((200, 150))) == ((-200, 100), (-150, 100))
    tab.page.mouse.down()
    tab.page.mouse.move(260, 190)
    tab.page.mouse.up()
    assert tab.place((260, 190)) == (-150, 100)
    tab.press("f", "+", "+", "-", "ArrowRight", "ArrowUp")
    assert (tab.place(MIDDLE), tab.place((0, 0))) == ((40, 40), (-110, 165))


def test_fingers_pan_pinch_and_tap(show):
    tab = show(cm.arrange(cm.Circle((0, 0), 100)), bounds=(-300, -250, 300, 250))
    tab.page.touchscreen.tap(*MIDDLE)
    tab.rest()
    assert tab.texts("#tip > div") == ["Face 1", "Area 31415.927"]
    session = tab.page.context.new_cdp_session(tab.page)
    for kind, lefts in ("Start", (200, 300)), ("Move", (200, 400)), ("End", ()):
        fingers = [{"x": left, "y": 300, "id": k} for k, left in enumerate(lefts)]
        session.send("Input.dispatchTouchEvent", {"type": f"touch{kind}", "touchPoints": fingers})
    assert (tab.place((200, 300)), tab.place((400, 300))) == ((-100, -50), (0, -50))


def test_a_gap_of_a_millionth_is_seen_beside_any_curve_far_from_the_origin(show):
    """Each curve has a known point and normal, along which a segment stops short of it."""
    half, far = Fraction(1, 2), 5_000_000
    slant = Fraction(3, 5), Fraction(4, 5)
    cases = [
        (cm.Segment((-4, 3), (4, -3)), (0, 0), slant),
        (cm.Circle((0, 0), 5), (3, 4), slant),
        (cm.Ellipse((0, 0), 10, 5), (0, 5), (0, 1)),
        (cm.Bezier([(0, 0), (1, 4), (3, 4), (4, 0)]), (2, 3), (0, 1)),
        (cm.Bezier([(0, 0), (1, 3), (2, 0)], weights=[1, 4, 4]), (1, 2), (0, 1)),
    ]
    curves = []
    for k, (curve, (x, y), (across, up)) in enumerate(cases):
        gap = Fraction(10 + k, 10**7)
        stem = cm.Segment((x + gap * across, y + gap * up), (x + across * half, y + up * half))
        curves += [part.transformed([[1, 0, far + 30 * k], [0, 1, far]]) for part in (curve, stem)]
    tab = show(cm.arrange(curves), layers="edges")
    tab.page.uncheck("#rings")
    for k, (_, _, (across, up)) in enumerate(cases):
        tab.press("n")
        picture = tab.picture()
        assert picture.distance(curve_colour(2 * k), MIDDLE) == pytest.approx(GAP_PIXELS, abs=2)
        along_stem = MIDDLE[0] + 200 * float(across), MIDDLE[1] - 200 * float(up)
        assert picture.distance(curve_colour(2 * k + 1), along_stem) < 2


def test_a_close_view_keeps_faces_apart_and_says_what_it_cannot_show(show):
    curves = [cm.Circle((0, 0), 5), "y = x^4 + 20", cm.Segment((0, 0), (0, "4.999999"))]
    arrangement = cm.arrange([*curves, cm.Segment((0, "-1e-30"), (0, -1))])
    tab = show(arrangement)
    tab.press("n")
    assert "too small for doubles" in tab.texts("#chosen dd")[-2]
    tab.press("n", "n")
    assert tab.details()["Gap"] == "1e-6" and "only to within" in tab.details()["Note"]
    inside, outside = (100, MIDDLE[1] - 97), (100, MIDDLE[1] - 103)
    assert tab.hover(inside)[1] == "Area 78.539816" and tab.hover(outside)[1] == "Unbounded"
    assert tab.picture().colour(inside) == face_colour(arrangement.locate((1, 1)).index)


def test_a_filled_drawing_shows_its_material_its_other_curves_and_its_faults(show, plate):
    tab = show(cm.Region.from_curves(plate[0], skip_open=True))
    picture = tab.picture()
    assert picture.colour(tab.pixel(20, 15)) == face_colour(0)
    assert picture.colour(tab.pixel(10, 15)) is None
    assert picture.distance(curve_colour(0), tab.pixel(13, 19)) < 2
    assert picture.distance(PASSED_OVER, tab.pixel(30, 15)) < 2
    assert tab.hover(tab.pixel(20, 15))[::2] == ["Part 0", "Layers CUT, DRILL"]
    assert tab.texts(".count") == ["2", "2"]


def test_the_options_of_an_export_are_honoured(show, plate):
    arrangement, _ = plate
    tab = show(arrangement, bounds=(-5, 10, 35, 35), min_area=100, outside=True)
    assert tab.hover(tab.pixel(10, 15)) == []
    assert tab.hover(tab.pixel(-3, 20))[1] == "Unbounded"
    assert tab.hover(tab.pixel(20, 20))[1].startswith("Area 1121.4")
    assert tab.hover(tab.pixel(20, 8)) == []
    assert tab.texts(".place") == ["30, 29.75"]
    assert tab.text("#order").endswith("Outside the bounds: 1.")
    picture = show(arrangement, layers="faces", outside=True).picture()
    assert picture.colour(tab.pixel(-2, 15)) == face_colour(0)
    assert picture.distance(curve_colour(0), MIDDLE) == math.inf


def test_names_stay_text(show):
    name = (
        "</script><script>alert(1)</script><!-- <img src=x onerror=alert(2)> \"'`\\ &amp; "
        "\u2028\u2029\u202e \0 é😀 $data ${script} {{style}} %s"
    )
    labels = {"name": name + "\ud800", "properties": {"layer": name, "handle": name}}
    tab = show(cm.arrange(cm.Polyline([(0, 0), (9, 0), (9, 9), (0, 9), (1, -1)], **labels)))
    assert tab.hover(tab.pixel(5, 5))[2] == f"Layer {name}"
    tab.press("n")
    assert tab.texts("#legend li") == [name]
    assert tab.details()["Layer"] == tab.details()["Handle"] == name
    escaped = "[...document.querySelectorAll('dd')].map(dd => JSON.stringify(dd.textContent))"
    assert sum(text.endswith('%s\\ud800"') for text in tab.page.evaluate(escaped)) == 1
    assert (tab.page.locator("script").count(), tab.page.locator("img").count()) == (2, 0)


def test_a_long_list_and_a_heavy_picture_are_not_made_whole_each_time(show):
    dashes = [cm.Segment((k % 30, k // 30), (k % 30 + 0.5, k // 30)) for k in range(600)]
    tab = show(cm.arrange(dashes))
    assert tab.texts(".count") == ["1,200", "0"] and len(tab.texts(".row")) < 30
    transform = """async () => {
        dispatchEvent(new KeyboardEvent("keydown", { key: "+" }));
        await new Promise(requestAnimationFrame);
        return document.getElementById("picture").style.transform;
    }"""
    assert tab.page.evaluate(transform) == "translate(-300px, -250px) scale(2)"
    tab.rest()
    assert not tab.page.get_attribute("#picture", "style")
    tab.page.focus("#list")
    tab.press("End")
    assert tab.texts(".row[aria-selected=true] .place") == ["29.5, 19"]


def test_an_empty_map_says_so(show):
    tab = show(cm.arrange([]))
    tab.press("n", "+")
    assert tab.page.is_visible("#nothing") and tab.hover(MIDDLE) == []
    assert tab.picture().colour(MIDDLE) is None
