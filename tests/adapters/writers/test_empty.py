"""A map of no curves is a sound file with nothing in it."""

import json
from xml.etree import ElementTree

import ezdxf
import matplotlib.image
import pyogrio
import pytest
import shapely

import curvemap as cm
from curvemap.adapters.formats import written_names


def dxf_entities(path):
    document = ezdxf.readfile(path)
    assert not document.audit().has_errors
    return len(document.modelspace())


def coloured_pixels(path):
    image = matplotlib.image.imread(path)
    return int((image[..., 0] != image[..., 2]).sum())


# By format, something that is 0 just if the file holds no face.
CONTENTS = {
    "geojson": lambda path: len(json.loads(path.read_text())["features"]),
    "gpkg": lambda path: pyogrio.read_info(path, layer="faces")["features"],
    "wkt": lambda path: not shapely.from_wkt(path.read_text()).is_empty,
    "dxf": dxf_entities,
    "svg": lambda path: len(ElementTree.parse(path).findall(".//{*}path")),
    "html": lambda path: '"indices":[]' not in path.read_text(),
    "png": coloured_pixels,
}


@pytest.mark.parametrize("kind", [name for name in written_names() if name != "pdf"])
def test_the_plane_is_written_only_on_request(tmp_path, kind):
    nothing, path = cm.arrange([]), tmp_path / f"map.{kind}"
    assert nothing.write(path).faces == 0 and not CONTENTS[kind](path)
    assert nothing.write(path, outside=True).faces == 1 and CONTENTS[kind](path)


def test_an_empty_pdf_is_that_of_an_empty_region(tmp_path):
    assert cm.arrange([]).write(tmp_path / "map.pdf").faces == 0
    cm.Region.from_faces([]).write(tmp_path / "region.pdf")
    assert (tmp_path / "map.pdf").read_bytes() == (tmp_path / "region.pdf").read_bytes()


def test_an_equation_with_no_points_still_has_the_plane_as_its_face():
    assert len(cm.arrange("x^2 + y^2 = -1").__geo_interface__["features"]) == 1
    assert cm.arrange([]).__geo_interface__["features"] == []
