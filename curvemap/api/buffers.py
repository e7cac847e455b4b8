"""Regions grown, shrunk and cleaned."""

import math
from abc import abstractmethod
from typing import NamedTuple, Self, cast, get_args

import numpy as np

from ..algebra.balls import to_double
from ..arrangement.model import Model
from ..arrangement.regions.booleans import FaceSet
from ..arrangement.regions.buffers.buffering import Buffer, Buffering
from ..arrangement.regions.buffers.style import Cap, Join, Shape, grain_of
from ..arrangement.regions.buffers.thinness import Parts
from ..arrays import Bools, Ints
from ..errors import CurvemapError
from ..messages import described
from ..parsing.numbers import Number, exact
from .exports import Exportable

_JOINS, _CAPS = get_args(Join), get_args(Cap)
_LONGEST_MITRE = 10**8  # doubles cannot place a sharper corner's apex


class Cleaning(NamedTuple):
    """By face, a number for the part or the hole that `cleaned` took it from, or -1."""

    dropped: Ints
    filled: Ints


class Bufferable(Exportable):
    _set: FaceSet
    _cleaning: Cleaning | None = None

    @abstractmethod
    def _like(self, model: Model, chosen: Bools) -> Self:
        """The region of these faces."""

    def buffer(
        self,
        distance: Number,
        *,
        join: str = "round",
        mitre_limit: Number = 5,
        tolerance: Number | None = None,
        arcs: bool = False,
    ) -> Self:
        """The region grown by a distance, or shrunk by a negative one.

        With round joins it is proved to hold the true buffer by `distance - tolerance`, and to lie
        in that by `distance + tolerance`. Lines give lines and arcs give arcs: exactly where those
        are rational, and else rounded near the last place. Other curves give few cubics.

        Parameters
        ----------
        distance : number
        join : {"round", "mitre", "bevel"}
            What fills the wedge at a corner.
        mitre_limit : number, default 5
            A mitre is cut off at this many distances from its corner.
        tolerance : number, optional
            The default is 1e-4 of the diagonal of `window`.
        arcs : bool, default False
            Whether to give lines and circular arcs only, as CNC controllers want.

        Returns
        -------
        Region

        Raises
        ------
        CurvemapError
            If its boundary is unbounded, or an option is not valid.
        ExportError
            If doubles cannot honour the tolerance.

        Examples
        --------
        >>> import curvemap as cm
        >>> cm.Region.from_curves(cm.Circle((0, 0), 2)).buffer(-0.1).outlines()
        (Circle((0, 0), 1.9),)
        """
        shape = checked_shape(join, "round", mitre_limit, arcs)
        amount = exact(distance, "the distance")
        buffering = Buffering(self._model.window, amount, shape, tolerance)
        if buffering.is_negligible:
            return self._like(self._model, self._set.chosen)
        result = buffering.of_faces(self._set)
        return self._like(model_of(result, self._model), result.faces.chosen)

    def cleaned(self, width: Number) -> Self:
        """The region without its specks, slivers and pinholes. All else stays exactly as it is.

        Each hole in which no disc of this diameter fits is filled, and then each such part is
        dropped. The result lists them, as `filled` and `dropped`.

        Parameters
        ----------
        width : number

        Returns
        -------
        Region

        Raises
        ------
        CurvemapError
            If the width is negative.

        Examples
        --------
        >>> import curvemap as cm
        >>> plate = cm.Region.from_curves([cm.Circle((0, 0), 9), cm.Circle((1, 1), 0.001)])
        >>> clean = plate.cleaned(0.01)
        >>> clean.holes, clean.filled
        ((), (<Region, bounded, 1 component>,))
        """
        size = exact(width, "the width")
        if size < 0:
            raise CurvemapError(f"the width must not be negative, as {width} is")
        model, faces = self._model, self._set
        window = model.window
        radius = min(to_double(size) / 2, window.diagonal)
        grain = grain_of(window, radius)
        taken = []
        for is_material in False, True:
            parts = Parts(faces, model.measures)
            thin = parts.flags(parts.thin_ones(parts.bounded(is_material), radius, grain))
            faces = FaceSet(model.dcel, faces.chosen ^ thin)
            taken.append(np.where(thin, parts.of_face, -1))
        is_changed = faces.chosen != self._set.chosen
        filled, dropped = (np.where(is_changed, numbers, -1) for numbers in taken)
        result = self._like(model, faces.chosen)
        result._cleaning = Cleaning(dropped, filled)
        return result

    @property
    def dropped(self) -> tuple[Self, ...]:
        """For a result of `cleaned`, the parts that it dropped."""
        return self._regions_of(self._cleaning.dropped) if self._cleaning else ()

    @property
    def filled(self) -> tuple[Self, ...]:
        """For a result of `cleaned`, the holes that it filled."""
        return self._regions_of(self._cleaning.filled) if self._cleaning else ()

    def _regions_of(self, numbers: Ints) -> tuple[Self, ...]:
        names = np.unique(numbers[numbers >= 0])
        return tuple(self._like(self._model, numbers == name) for name in names)


def checked_shape(join: str, cap: str, mitre_limit: Number, arcs: bool) -> Shape:
    for what, name, names in ("join", join, _JOINS), ("cap", cap, _CAPS):
        if not isinstance(name, str) or name not in names:
            choices = ", ".join(map(repr, names))
            raise CurvemapError(f"the {what} is one of {choices}, not {described(name)}")
    limit = mitre_limit if mitre_limit == math.inf else exact(mitre_limit, "the mitre limit")
    if limit <= 0:
        raise CurvemapError(f"the mitre limit must be positive, not {mitre_limit}")
    return Shape(
        cast("Join", join), cast("Cap", cap), float(min(limit, _LONGEST_MITRE)), bool(arcs)
    )


def model_of(result: Buffer, source: Model) -> Model:
    model = Model(result.faces.dcel, source.setting)
    model.measures = result.measures
    return model
