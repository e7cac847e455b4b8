"""A region's boundary as true curves."""

from ..arrangement.regions.booleans import FaceSet
from .exports import Exportable


class Outlined(Exportable):
    _set: FaceSet
