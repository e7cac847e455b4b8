"""Whole subresultants with respect to y, interpolated from their values at integers."""

from collections.abc import Collection
from functools import partial

from flint import fmpz, fmpz_poly

from ..jobs import checkpoint, share_out
from .bivariate import Bivariate
from .resultants import Elimination, interpolate

_TASK_NODES = 32


def subresultants(elimination: Elimination, indices: Collection[int]) -> dict[int, Bivariate]:
    """By index; each must be less than the degree in y of both polynomials.

    No coefficient has a higher degree than the bound on the resultant's, so its nodes serve.
    """
    if not indices:
        return {}
    nodes = elimination.nodes
    task = partial(_at_nodes, elimination.high, elimination.low, indices)
    parts = [nodes[k : k + _TASK_NODES] for k in range(0, len(nodes), _TASK_NODES)]
    chains = [chain for part in share_out("subresultants", task, parts) for chain in part]

    def row(index: int, power: int) -> fmpz_poly:
        checkpoint()
        values = [chain[index][power] if index in chain else fmpz(0) for chain in chains]
        return interpolate(nodes, values) if any(values) else fmpz_poly()

    return {index: Bivariate(row(index, power) for power in range(index + 1)) for index in indices}


def _at_nodes(
    high: Bivariate, low: Bivariate, indices: Collection[int], nodes: range
) -> list[dict[int, fmpz_poly]]:
    chains = (
        _chain(fmpz_poly(high.at_integer(x)), fmpz_poly(low.at_integer(x)), min(indices))
        for x in map(fmpz, nodes)
    )
    return [{index: chain[index] for index in indices if index in chain} for chain in chains]


def _chain(high: fmpz_poly, low: fmpz_poly, least: int) -> dict[int, fmpz_poly]:
    """The subresultants that are not zero, down to this index (Lazard's recurrence)."""
    chain = {}
    scale = low.leading_coefficient() ** (high.degree() - low.degree())
    current, following = low, _negated_pseudo_remainder(high, low)
    while following:
        checkpoint()
        gap = current.degree() - following.degree()
        chain[current.degree() - 1] = regular = following
        if gap > 1:
            regular = following * following.leading_coefficient() ** (gap - 1) / scale ** (gap - 1)
            chain[regular.degree()] = regular
        if regular.degree() <= least:
            break
        divisor = scale**gap * current.leading_coefficient()
        following = _negated_pseudo_remainder(current, following) / divisor
        current, scale = regular, regular.leading_coefficient()
    return chain


def _negated_pseudo_remainder(dividend: fmpz_poly, divisor: fmpz_poly) -> fmpz_poly:
    steps = dividend.degree() - divisor.degree() + 1
    return dividend * (-divisor.leading_coefficient()) ** steps % divisor
