import pytest

from tests.support.files import read, svg_text


@pytest.fixture
def svg(tmp_path):
    """A function that reads the body of a file, given the root's attributes and any options."""
    return lambda body, root="", **more: read(tmp_path, svg_text(body, root), "art.svg", **more)
