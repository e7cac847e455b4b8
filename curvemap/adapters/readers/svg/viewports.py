"""How a viewBox is fitted to its viewport, and what size that gives the root's user units."""

import math
import re
from fractions import Fraction
from typing import NamedTuple

from ....curves.affine import Affine
from ....curves.path_parser import NUMBER
from ....parsing.numbers import RationalPoint
from ...units import SIZES
from .values import quantities

_VIEW_BOX = re.compile(rf"(?:[\s,]*+(?>{NUMBER})(?:px)?){{4}}[\s,]*+")
_ASPECT = re.compile(
    r"\s*+(?:defer\s++)?(?:(none)|x(Min|Mid|Max)Y(Min|Mid|Max))\s*+(meet|slice)?\s*+"
)
_SHARES = {"Min": Fraction(0), "Mid": Fraction(1, 2), "Max": Fraction(1)}
# Sizes are often printed to five or six digits, as 793.7 pixels are for 210 mm.
_SAME_SIZE = 1e-4
_VERY_SIZE = 1e-12  # only that tells a survey foot from a foot
_MILLIMETRES = {name: float(size) for name, size in SIZES.items()}
_ZERO = Fraction(0)


class Box(NamedTuple):
    corner: RationalPoint
    size: RationalPoint


class Viewport(NamedTuple):
    """What percentages are of. It is assumed where it would be that of a browser's window."""

    size: RationalPoint
    is_assumed: bool = False


class Aspect(NamedTuple):
    """A preserveAspectRatio."""

    fit: str = "meet"  # or "slice", or "none"
    shares: RationalPoint = _SHARES["Mid"], _SHARES["Mid"]  # of the spare room, before the box


def view_box(text: str) -> Box | None:
    """None if it is not valid."""
    if not _VIEW_BOX.fullmatch(text):
        return None
    match [value for value, _ in quantities(text.strip())]:
        case [x, y, width, height] if min(width.numerator, height.numerator) >= 0:
            return Box((x, y), (width, height))
    return None


def aspect(text: str) -> Aspect | None:
    """None if it is not valid."""
    match = _ASPECT.fullmatch(text)
    if match is None or match[1]:
        return match and Aspect("none")
    return Aspect(match[4] or "meet", (_SHARES[match[2]], _SHARES[match[3]]))


def fitted(box: Box, size: RationalPoint, fitting: Aspect) -> Affine:
    """From a viewBox to a viewport of this size."""
    if size == box.size:
        return Affine(x_off=-box.corner[0], y_off=-box.corner[1])
    scales = [size[0] / box.size[0], size[1] / box.size[1]]
    if fitting.fit != "none":
        scales = [max(scales) if fitting.fit == "slice" else min(scales)] * 2
    shifts = []
    for axis, share in enumerate(fitting.shares):
        spare = size[axis] - box.size[axis] * scales[axis]
        shifts.append(spare * share - box.corner[axis] * scales[axis])
    return Affine(scales[0], _ZERO, _ZERO, scales[1], *shifts)


def user_unit(fit: Affine) -> tuple[str | None, str]:
    """Its name, if it has one, and a note of its size. `fit` leads from user units to pixels."""
    wide, high = float(fit.a * SIZES["px"]), float(fit.e * SIZES["px"])
    if not math.isclose(wide, high, rel_tol=_SAME_SIZE):
        return None, f"a user unit is {wide:.6g} mm wide and {high:.6g} mm high"
    names = (
        name
        for tolerance in (_VERY_SIZE, _SAME_SIZE)
        for name, size in _MILLIMETRES.items()
        if abs(wide / size - 1) < tolerance
    )
    return next(names, None), f"a user unit is {wide:.6g} mm"
