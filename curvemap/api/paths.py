"""A region as path data, and as the strokes of a pen."""

from ..arrangement.regions.booleans import FaceSet
from .exports import Exportable


class Drawable(Exportable):
    _set: FaceSet
