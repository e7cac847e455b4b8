"""Plots, picture files and notebook views."""

import runpy
import sys
from xml.etree import ElementTree

import matplotlib
import matplotlib.image
import numpy as np
import pytest
from matplotlib.colors import to_hex, to_rgb
from matplotlib.figure import Figure

import curvemap as cm
from curvemap.adapters.palette import LOOSE_END, curve_colour, face_colour
from curvemap.cli import main
from tests.support import ROOT


@pytest.fixture
def ax():
    return Figure().subplots()


def drawn(ax, label):
    (found,) = (item for item in ax.collections if item.get_label() == label)
    return found


def test_a_topology_shows_its_points_and_asymptotes(ax):
    assert (
        cm.analyze("(y^2 - x^3 + x^2)(y(x + 1) - 1)(x^2 + (y - 5)^2 - x^3/9 - 1e-9x)").plot(ax)
        is ax
    )
    assert [0, 0] in drawn(ax, "isolated").get_offsets().tolist()
    assert [1, 0] in drawn(ax, "extreme").get_offsets().tolist()
    assert len(drawn(ax, "singular").get_offsets()) > 0
    assert [(line.get_xdata()[0], line.get_linestyle()) for line in ax.lines] == [(-1, "--")]


def test_boxes_and_rectangles_are_drawn_on_request(ax):
    topology = cm.analyze("y^2 = x^3 + x^2")
    assert not topology.plot(ax).patches
    assert [patch.get_x() for patch in topology.plot(ax, boxes=True).patches] == [
        p.box.xmin for p in topology.critical_points
    ]
    assert len(topology.plot(ax, rectangles=True).patches) == 2 + len(
        topology.rectangular_decomposition.rectangles
    )


def test_an_arrangement_is_coloured_by_curve_and_shows_loose_ends(ax):
    arrangement = cm.arrange([cm.Circle((0, 0), 1), cm.Segment((0, 0), (2, 0))])
    arrangement.plot(ax, loose_ends=True)
    colours = list(map(to_hex, drawn(ax, "_edges").get_colors()))
    assert colours == [curve_colour(edge.curves[0]) for edge in arrangement.edges]
    assert drawn(ax, "loose end").get_offsets().tolist() == [[0, 0], [2, 0]]
    assert (*ax.get_xlim(), *ax.get_ylim()) == (*arrangement.window[::2], *arrangement.window[1::2])


@pytest.fixture
def saved_axes(monkeypatch):
    """Those of each picture that is written. Rendering them would only take time."""
    axes = []

    def save(figure, path, **options):
        axes.extend(figure.axes)
        path.touch()

    monkeypatch.setattr(Figure, "savefig", save)
    return axes


@pytest.mark.parametrize("layers", [None, "faces", "edges"])
@pytest.mark.parametrize("is_filled", [False, True])
def test_a_written_picture_rings_the_loose_ends_in_bounds(tmp_path, saved_axes, is_filled, layers):
    result = cm.arrange([cm.Circle((0, 0), 1), cm.Segment((0, 0), (0.5, 0)), cm.Point(0, 0.5)])
    if is_filled:
        result = cm.Region.from_curves(result, skip_open=True)
    for name, bounds in ("a.png", None), ("b.pdf", (0.25, -2, 2, 2)):
        result.write(tmp_path / name, layers=layers, bounds=bounds, loose_ends=True)
    whole, part = (drawn(ax, "loose end").get_offsets().tolist() for ax in saved_axes)
    assert (whole, part) == ([[0, 0], [0.5, 0]], [[0.5, 0]])
    if is_filled:
        (line,) = drawn(saved_axes[0], "_passed over").get_segments()
        assert line.tolist() == [[0, 0], [0.5, 0]]


def test_a_png_has_rings_only_on_request(tmp_path):
    def has_red(**options):
        cm.arrange(cm.Segment((0, 0), (1, 1))).write(tmp_path / "map.png", **options)
        image = matplotlib.image.imread(tmp_path / "map.png")[..., :3]
        return (np.abs(image - to_rgb(LOOSE_END)).max(axis=-1) < 0.01).any()

    assert has_red(loose_ends=True) and not has_red()


@pytest.mark.parametrize("kind", ["geojson", "gpkg", "wkt", "dxf", "svg"])
def test_other_formats_cannot_ring_loose_ends(tmp_path, kind):
    with pytest.raises(cm.ExportError, match=f"ringed in {kind}: use one of png, pdf, html"):
        cm.arrange(cm.Segment((0, 0), (1, 1))).write(tmp_path / f"map.{kind}", loose_ends=True)
    assert not list(tmp_path.iterdir())


def test_without_axes_a_new_figure_is_made():
    matplotlib.use("Agg")
    ax = cm.Region.from_inequalities("x^2 + y^2 < 1").plot()
    assert len(drawn(ax, "_faces").get_paths()) == 1
    sys.modules["matplotlib.pyplot"].close(ax.figure)


def test_an_empty_map_can_be_drawn(ax):
    assert (
        cm.arrange([]).plot(ax).get_xlim()
        == cm.Region.from_faces([]).plot(ax).get_xlim()
        == (-1, 1)
    )


def test_a_png_of_a_region_leaves_its_hole_blank(tmp_path):
    assert main(["region", "1 < x^2 + y^2 < 4", "-o", str(tmp_path / "ring.png")]) == 0
    image = matplotlib.image.imread(tmp_path / "ring.png")
    row = image[len(image) // 2]
    assert [to_hex(row[int(len(row) * share)]) for share in (0.52, 0.82)] == [
        "#ffffff",
        face_colour(0),
    ]


def test_a_pdf_is_the_same_each_time(tmp_path):
    for name in ("a.pdf", "b.pdf"):
        assert main(["analyze", "y^2 = x^3", "-o", str(tmp_path / name)]) == 0
    content = (tmp_path / "a.pdf").read_bytes()
    assert content.startswith(b"%PDF") and b"CreationDate" not in content
    assert content == (tmp_path / "b.pdf").read_bytes()


def test_without_matplotlib_notebooks_work_and_plots_give_the_command(monkeypatch):
    for name in ("matplotlib", "matplotlib.pyplot"):
        monkeypatch.setitem(sys.modules, name, None)
    for result in (
        cm.analyze("xy = 1"),
        cm.arrange(["x = y"]),
        cm.Region.from_inequalities("x < y^2"),
    ):
        assert len(ElementTree.fromstring(result._repr_svg_()).findall(".//{*}path")) >= 2
        with pytest.raises(ImportError, match='pip install "matplotlib'):
            result.plot()
    assert cm.arrange([cm.Point("1e400", 0)])._repr_svg_() is None


def test_the_gallery_has_the_pictures_that_the_manual_shows(tmp_path):
    root = ROOT
    runpy.run_path(str(root / "examples" / "gallery.py"))["main"](tmp_path)
    page = (root / "docs" / "gallery.md").read_text()
    assert len(list(tmp_path.iterdir())) == page.count("](gallery/")
    assert all(f"gallery/{path.name}" in page for path in tmp_path.iterdir())


@pytest.mark.parametrize("equation", ["y^2 + x^20 = 2(100x - 1)^2", "x^2 + 1e12 y^4 = 1"])
def test_each_axis_fits_a_slender_curve(ax, equation):
    arrangement = cm.arrange([equation])
    window = arrangement.window
    arrangement.plot(ax)
    (lines,) = (item for item in ax.collections if item.get_label() == "_edges")
    points = np.vstack(lines.get_segments())
    for values, (low, high) in zip(points.T, (ax.get_xlim(), ax.get_ylim())):
        assert low < values.min() and values.max() < high < low + 1.5 * np.ptp(values)
    assert len(points) > 100 and ax.get_aspect() == "auto" and arrangement.window == window
