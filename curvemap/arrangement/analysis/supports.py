"""What the algebraic curves under one curve's arcs say of its singular points."""

from collections.abc import Hashable, Iterable

from ...algebra.bivariate import Bivariate
from ...algebra.factoring import irreducible_factors
from ...algebra.radicals.expressions import Expression
from ...curves.equation_spans import whole_span
from ...topology.implicit.germs import Germ
from ...topology.implicit.singularities import Invariants, SingularPoints
from ...topology.implicit.surd_points import surd_invariants
from ...topology.pieces.registry import piece_of
from ...topology.points import AlgebraicPoint
from ...topology.protocol import MonotoneArc, Piece


def supports_of(pieces: Iterable[Piece]) -> list[Bivariate]:
    """Distinct and irreducible, although a piece that was cut by values need not be."""
    equations = {piece.equation.key: piece.equation for piece in pieces if not piece.is_point}
    return [
        factor
        for equation in equations.values()
        for factor in (
            [equation] if equation.degree == 1 else irreducible_factors(equation.to_flint())
        )
    ]


class SupportSingularities:
    """`expression` is the curve's equation, if that is no polynomial."""

    def __init__(self, expression: Expression | None) -> None:
        has_roots = expression and any(step.operation == "root" for step in expression.steps)
        self._with_roots = expression if has_roots else None
        self._singular: dict[frozenset[Hashable], SingularPoints] = {}
        self._whole: dict[Hashable, Piece] = {}

    def _of_union(self, supports: list[Bivariate], point: AlgebraicPoint) -> Invariants:
        key = frozenset(support.key for support in supports)
        if key not in self._singular:
            self._singular[key] = SingularPoints(supports)
        return self._singular[key].at(point)

    def invariants(
        self, supports: list[Bivariate], point: AlgebraicPoint, half_branches: int, is_whole: bool
    ) -> Invariants | None:
        """At a point that is not smooth. `is_whole` says that the curve has all real zeros."""
        if self._with_roots:
            if own := surd_invariants(self._with_roots, point):
                return own
        elif is_whole:
            return self._of_union(supports, point)
        return self._of_part(supports, point, half_branches)

    def is_own_singularity(self, point: AlgebraicPoint) -> bool:
        """True only if the curve's equation has algebraic constants, and is itself singular."""
        own = surd_invariants(self._with_roots, point) if self._with_roots else None
        return own is not None and own.order > 1

    def are_smooth(self, supports: list[Bivariate], point: AlgebraicPoint) -> bool:
        return all(self._singular_ends(support, point) is None for support in supports)

    def _of_part(
        self, supports: list[Bivariate], point: AlgebraicPoint, half_branches: int
    ) -> Invariants | None:
        """Those of their union, if a part with this many half-branches there is all of it.

        None if the part lacks some, or if a branch is not real, and so may not be the part's own.
        """
        if half_branches % 2 or not half_branches:
            return None
        by_support = [self._singular_ends(support, point) for support in supports]
        real = sum(2 if ends is None else len(ends) for ends in by_support)
        if real != half_branches or by_support == [None]:
            return None
        invariants = self._of_union(supports, point)
        # A pair of complex branches adds at least two to the order, and a real branch at least one.
        is_real = invariants.order - real // 2 < 2 or all(
            ends is None or _are_all_branches(ends) for ends in by_support
        )
        return invariants if is_real else None

    def _singular_ends(
        self, support: Bivariate, point: AlgebraicPoint
    ) -> list[tuple[MonotoneArc, AlgebraicPoint]] | None:
        """A support's half-branches at one of its points; None if it is smooth there."""
        if support.degree == 1 or not support.degree_y:
            return None
        if support.key not in self._whole:
            self._whole[support.key] = piece_of(whole_span(support))
        ends = [
            (arc, end)
            for arc in self._whole[support.key].arcs
            for end in (arc.start, arc.end)
            if end.singular and end.coincides(point)
        ]
        return [(arc, end) for arc, end in ends if arc.sloped] if ends else None


def _are_all_branches(ends: list[tuple[MonotoneArc, AlgebraicPoint]]) -> bool:
    """The ramifications of all branches add up to the fibre's multiplicity. Each has two halves."""
    germs = (Germ(arc, end, (arc.end if end is arc.start else arc.start).x) for arc, end in ends)
    return bool(ends) and sum(germ.ramification for germ in germs) == 2 * ends[0][1].multiplicity
