"""The circle or ellipse that each edge of a map is on, in doubles."""

import math

import numpy as np

from ..._kernel import edge_conics
from ...algebra.balls import to_double, to_fmpq
from ...algebra.reals import Algebraic, between, compare
from ...arrays import Bools, Floats
from ...jobs import checkpoint
from ..dcel.dcel import Dcel
from .conics import Conic, square_root


def edge_ellipses(dcel: Dcel, is_wanted: Bools) -> Floats:
    """The rows of `edge_conics`, by edge. Foreign edges get them only if they are wanted."""
    catalogue, rows = dcel.catalogue, edge_conics(dcel.kernel)
    if catalogue.foreign:
        is_foreign = np.isin(catalogue.piece_of[dcel.arc[: len(rows)]], [*catalogue.foreign])
        for edge in np.flatnonzero(is_foreign & is_wanted).tolist():
            rows[edge] = exact_ellipse(dcel, edge) or math.nan
    return rows


def are_circles(ellipses: Floats) -> Bools:
    flags: Bools = (ellipses[:, 3] == 0) & (ellipses[:, 4] == 1)
    return flags


def exact_ellipse(dcel: Dcel, edge: int) -> tuple[float, ...] | None:
    checkpoint()
    arc, first, last = dcel.exact_edge(edge)
    if circle := arc.piece.circle_span:
        x, y = map(to_double, circle.centre)
        return x, y, square_root(to_fmpq(circle.radius_squared)), 0, 1, 1 if arc.upper else -1
    if (span := arc.piece.parametric_span) and span.is_polynomial:
        return None
    conic = Conic.of(arc.piece.equation)
    if conic is None or conic.determinant <= 0:
        return None
    inner = between(first.x, last.x)
    half = compare(arc.height(Algebraic.of(inner)), Algebraic.of(conic.midline(inner)))
    return *conic.ellipse(), half
