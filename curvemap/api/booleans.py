"""The algebra of regions: Booleans, comparisons and affine images."""

import operator
from abc import abstractmethod
from typing import Self

from ..arrangement.model import Model
from ..arrangement.regions.booleans import FaceSet, Operation, combined
from ..arrangement.regions.images import image_of
from ..arrangement.regions.seams import snapped
from ..arrays import Bools
from ..curves.affine import Affine, Matrix
from ..errors import WrongTypeError
from ..messages import described
from ..parsing.numbers import Number
from .exports import Exportable
from .inputs import exact_snap, joined_setting


class Combinable(Exportable):
    _set: FaceSet

    @abstractmethod
    def _like(self, model: Model, chosen: Bools) -> Self:
        """The region of these faces."""

    def union(self, other: Self, *, snap: Number | None = None) -> Self:
        """The points that are in either region.

        Parameters
        ----------
        other : Region
        snap : number, optional
            Where the other's border runs within this distance of this one's, take it to run along
            this one's, so that no hairline crack, sliver or speck is left. No border moves further,
            and only what is near both changes, with any straight side that ends there.

        Returns
        -------
        Region

        Raises
        ------
        CurvemapError
            If the units or CRSs differ, or `snap` is negative, too fine for doubles, or wider than
            both regions.

        Examples
        --------
        >>> import curvemap as cm
        >>> disc = cm.Region.from_curves(cm.Circle((0, 0), 1))
        >>> ring = cm.Region.from_inequalities("1.000000001 < x^2 + y^2 < 4")
        >>> disc.union(ring), disc.union(ring, snap=1e-6)
        (<Region, bounded, 2 components>, <Region, bounded, 1 component>)
        """
        return self._snapped(other, operator.or_, snap)

    def intersection(self, other: Self, *, snap: Number | None = None) -> Self:
        """The closure of the points that are inside both regions.

        Parameters
        ----------
        other : Region
        snap : number, optional
            As for `union`. Without it, the result is `self & other`.

        Returns
        -------
        Region

        Raises
        ------
        CurvemapError
            If the units or CRSs differ, or `snap` is negative, too fine for doubles, or wider than
            both regions.

        Examples
        --------
        >>> import curvemap as cm
        >>> disc = cm.Region.from_curves(cm.Circle((0, 0), 1))
        >>> twin = cm.Region.from_curves(cm.Circle((1e-9, 0), 1))
        >>> disc.intersection(twin, snap=1e-6) == disc
        True
        """
        return self._snapped(other, operator.and_, snap)

    def difference(self, other: Self, *, snap: Number | None = None) -> Self:
        """The closure of the points that are in this region and not in the other.

        Parameters
        ----------
        other : Region
        snap : number, optional
            As for `union`. Without it, the result is `self - other`.

        Returns
        -------
        Region

        Raises
        ------
        CurvemapError
            If the units or CRSs differ, or `snap` is negative, too fine for doubles, or wider than
            both regions.

        Examples
        --------
        >>> import curvemap as cm
        >>> disc = cm.Region.from_curves(cm.Circle((0, 0), 1))
        >>> twin = cm.Region.from_curves(cm.Circle((1e-9, 0), 1))
        >>> disc.difference(twin), disc.difference(twin, snap=1e-6)
        (<Region, bounded, 1 component>, <Region, empty>)
        """
        return self._snapped(other, operator.gt, snap)

    def symmetric_difference(self, other: Self, *, snap: Number | None = None) -> Self:
        """The closure of the points that are in just one of the two regions.

        Parameters
        ----------
        other : Region
        snap : number, optional
            As for `union`. Without it, the result is `self ^ other`.

        Returns
        -------
        Region

        Raises
        ------
        CurvemapError
            If the units or CRSs differ, or `snap` is negative, too fine for doubles, or wider than
            both regions.

        Examples
        --------
        >>> import curvemap as cm
        >>> disc = cm.Region.from_curves(cm.Circle((0, 0), 1))
        >>> twin = cm.Region.from_curves(cm.Circle((1e-9, 0), 1))
        >>> disc.symmetric_difference(twin, snap=1e-6)
        <Region, empty>
        """
        return self._snapped(other, operator.xor, snap)

    def transformed(self, matrix: Matrix) -> Self:
        """The exact image under an affine map, with the same units and CRS.

        Parameters
        ----------
        matrix : six numbers, or two or three rows of three
            As for `Curve.transformed`. It may reflect.

        Returns
        -------
        Region

        Raises
        ------
        CurvemapError
            If the matrix is singular.

        Examples
        --------
        >>> import curvemap as cm
        >>> above = cm.Region.from_inequalities("y > x^2")
        >>> above.transformed([[0, 1, 0], [1, 0, 0]]) == cm.Region.from_inequalities("x > y^2")
        True
        """
        dcel, chosen = image_of(self._set, Affine.of(matrix))
        return self._like(Model(dcel, self._model.setting), chosen)

    def _snapped(self, other: object, operation: Operation, snap: Number | None) -> Self:
        if not isinstance(other, Combinable):
            raise WrongTypeError(f"expected a region, not {described(other)}")
        return self._with(other, operation, checked_snap(snap))

    def _with(self, other: object, operation: Operation, snap: float = 0.0) -> Self:
        if not isinstance(other, Combinable):
            return NotImplemented  # type: ignore[no-any-return]
        setting = joined_setting(self._model.setting, other._model.setting)
        sets = self._set, other._set
        result = snapped(*sets, operation, snap) if snap else combined(*sets, operation)
        dcel, chosen = result.pruned()
        is_same_map = dcel is self._model.dcel
        return self._like(self._model if is_same_map else Model(dcel, setting), chosen)

    def __or__(self, other: Self) -> Self:
        return self._with(other, operator.or_)

    def __and__(self, other: Self) -> Self:
        return self._with(other, operator.and_)

    def __xor__(self, other: Self) -> Self:
        return self._with(other, operator.xor)

    def __sub__(self, other: Self) -> Self:
        return self._with(other, operator.gt)

    def __invert__(self) -> Self:
        return self._like(self._model, ~self._set.chosen)

    def _nowhere(self, other: object, operation: Operation) -> bool:
        if not isinstance(other, Combinable):
            return NotImplemented  # type: ignore[no-any-return]
        return not combined(self._set, other._set, operation).chosen.any()

    def __eq__(self, other: object) -> bool:
        return self._nowhere(other, operator.xor)

    def __le__(self, other: "Combinable") -> bool:
        return self._nowhere(other, operator.gt)

    def __lt__(self, other: "Combinable") -> bool:
        return self <= other and not other <= self


def checked_snap(snap: Number | None) -> float:
    distance = exact_snap(snap)
    # One that underflows must still be refused as too fine.
    return max(float(distance), 5e-324) if distance else 0.0
