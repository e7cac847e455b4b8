"""One equation's analysis by the route of Cheng et al., in place of the exact tier's own."""

from itertools import combinations

import numpy as np
from flint import fmpq_mpoly

from ...algebra.bivariate import Bivariate
from ...algebra.factoring import irreducible_factors
from ...curves.base import Curve
from ...curves.protocol import spans_of
from ...errors import InvariantError
from ...topology.implicit.connection import Connection, Site
from ...topology.pieces.connected import connected_piece
from ...topology.pieces.registry import piece_of
from ...topology.protocol import Contact, Meeting, Piece
from ..noding.catalogue import Catalogue
from .critical import Analysis


def analysis_by_systems(curve: Curve, equation: fmpq_mpoly) -> Analysis:
    """The arcs are the greedy connection's, and factors meet at the singular system's solutions.

    The kernel only numbers the result, which must have the branches that the connection found.
    """
    factors = irreducible_factors(equation)
    connection = Connection(factors)
    by_key = {factor.key: factor for factor in factors}
    by_span, by_factor = {}, {}
    for span in spans_of(curve):
        piece = piece_of(span)
        factor = by_key[piece.equation.key]
        by_span[span.identity] = by_factor[factor] = connected_piece(piece, factor, connection)
    stations = [
        (site, left, right)
        for slab in connection.slabs
        for site, left, right in slab.stations
        if site and site.point.finite
    ]
    contacts = _contacts(by_factor, [site for site, _, _ in stations])
    analysis = Analysis(curve, Catalogue([curve], fast=False, pieces=by_span, contacts=contacts))
    vertices = np.flatnonzero(analysis.noding.finite).tolist()
    if [(analysis.left[v], analysis.right[v]) for v in vertices] != [s[1:] for s in stations]:
        raise InvariantError("the map does not have the branches that the connection found")
    return analysis


def _contacts(
    pieces: dict[Bivariate, Piece], sites: list[Site]
) -> dict[tuple[Piece, Piece], Contact]:
    contacts = {pair: Contact([], []) for pair in combinations(pieces.values(), 2)}
    for site in sites:
        through = [
            (piece, piece.locate(site.by_factor[factor]) or 0)
            for factor, piece in pieces.items()
            if factor in site.by_factor
        ]
        for (first, first_arc), (second, second_arc) in combinations(through, 2):
            contacts[first, second].meetings.append(
                Meeting(site.point, first_arc, second_arc, False)
            )
    return contacts
