"""Regions grown, shrunk and cleaned, and the strokes of curves."""

from ..arrangement.regions.booleans import FaceSet
from .exports import Exportable


class Bufferable(Exportable):
    _set: FaceSet
