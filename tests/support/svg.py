"""For the tests of the SVG reader."""

from tests.support.files import read, svg_text


def svg_reader(folder):
    """A function that reads the body of a file, given the root's attributes and any options."""
    return lambda body, root="", **more: read(folder, svg_text(body, root), "art.svg", **more)
