"""The questions that an arrangement answers about points, further curves and vertical sight."""

from abc import ABC, abstractmethod
from typing import Any, overload

from ..arrangement.model import Model
from ..parsing.numbers import PointLike
from .cells import Cells, Edge, Face, Trapezoid, Vertex, cell_of
from .envelopes import Envelope
from .inputs import as_curve
from .points import Locations, ManyPoints, OnePoint, is_many, many_queries, one_query


class SearchableMap(ABC):
    """A map whose cells can be found by where they are."""

    @property
    @abstractmethod
    def _model(self) -> Model: ...

    @overload
    def locate(self, point: OnePoint) -> Vertex | Edge | Face: ...  # type: ignore[overload-overlap]
    @overload
    def locate(self, point: ManyPoints) -> Locations: ...
    @overload
    def locate(self, point: object) -> Vertex | Edge | Face | Locations: ...
    def locate(self, point: Any) -> Vertex | Edge | Face | Locations:
        """The vertex, edge or face that holds a point, exactly.

        Parameters
        ----------
        point : point, sequence of points, or (n, 2) array
            A coordinate may be an AlgebraicNumber, and a point may be a vertex of any map.

        Returns
        -------
        Vertex, Edge or Face
            For one point.
        Locations
            For many: the `dimension` of each cell, and the `indices` among such cells.

        Raises
        ------
        CurvemapError
            If a point is not a pair of finite numbers.

        Examples
        --------
        >>> import curvemap as cm
        >>> a = cm.arrange([cm.Circle((0, 0), 1), cm.Segment((-1, 0), (1, 0))])
        >>> a.locate((0.6, 0.8))
        <Edge 2 from (-1, 0) to (1, 0), curves [0]>
        >>> a.locate([(1, 0), (0, 0.5)]).dimension
        array([0, 2])
        """
        if not is_many(point):
            (dimension,), (index,) = self._model.locator.locate(one_query(point))
            return cell_of(self._model, (dimension, index))
        dimension, index = self._model.locator.locate(many_queries(point))
        index[dimension == 0] = self._model.dcel.finite_number[index[dimension == 0]]
        return Locations(dimension, index)

    def above(self, point: PointLike) -> Vertex | Edge | Face | None:
        """The first vertex or edge straight above a point, past the cell that holds it.

        Parameters
        ----------
        point : point

        Returns
        -------
        Vertex, Edge or None
            None if there is nothing that way.

        Raises
        ------
        CurvemapError
            If a point is not a pair of finite numbers.

        Examples
        --------
        >>> import curvemap as cm
        >>> a = cm.arrange([cm.Circle((0, 0), 1), cm.Segment((-1, 0), (1, 0))])
        >>> a.above((0, -0.5))
        <Edge 1 from (-1, 0) to (1, 0), curves [1]>
        """
        cell = self._model.locator.shoot(one_query(point), 1)
        return None if cell is None else cell_of(self._model, cell)

    def below(self, point: PointLike) -> Vertex | Edge | Face | None:
        """The first vertex or edge straight below a point, past the cell that holds it.

        Parameters
        ----------
        point : point

        Returns
        -------
        Vertex, Edge or None
            None if there is nothing that way.

        Raises
        ------
        CurvemapError
            If a point is not a pair of finite numbers.

        Examples
        --------
        >>> import curvemap as cm
        >>> a = cm.arrange([cm.Circle((0, 0), 1), cm.Segment((-1, 0), (1, 0))])
        >>> a.below((0, 0.5))
        <Edge 1 from (-1, 0) to (1, 0), curves [1]>
        """
        cell = self._model.locator.shoot(one_query(point), -1)
        return None if cell is None else cell_of(self._model, cell)

    def zone(self, curve: Any) -> tuple[Vertex | Edge | Face, ...]:
        """The cells that a further curve passes through, in order; one may come several times.

        A drawn curve is followed along its parameter, and an implicit one branch by branch.

        Parameters
        ----------
        curve : curve, equation or geometry

        Returns
        -------
        tuple of Vertex, Edge and Face

        Raises
        ------
        CurvemapError
            If it is not a curve, or cannot be read as one.

        Examples
        --------
        >>> import curvemap as cm
        >>> a = cm.arrange([cm.Circle((0, 0), 1), cm.Segment((-1, 0), (1, 0))])
        >>> [cell.dimension for cell in a.zone(cm.Segment((0, -0.5), (0, 0.5)))]
        [2, 1, 2]
        """
        from ..arrangement.queries.zone import zone

        return tuple(cell_of(self._model, cell) for cell in zone(self._model.dcel, as_curve(curve)))

    def vertical_decomposition(self) -> tuple[Trapezoid, ...]:
        """The faces cut into pseudo-trapezoids by a vertical wall up and down from each vertex.

        Returns
        -------
        tuple of Trapezoid

        Examples
        --------
        >>> import curvemap as cm
        >>> a = cm.arrange([cm.Circle((0, 0), 1), cm.Segment((-1, 0), (1, 0))])
        >>> [(t.xmin, t.xmax) for t in a.vertical_decomposition() if t.face.bounded]
        [(-1.0, 1.0), (-1.0, 1.0)]
        """
        from ..arrangement.queries.trapezoids import trapezoids

        model, dcel = self._model, self._model.dcel
        xs, numbers = dcel.coordinates[:, 0].tolist(), dcel.finite_number.tolist()
        edges = [
            *Cells(Edge, model, dcel.edge_count),
            *[None] * (len(dcel.start) - dcel.edge_count),
        ]
        vertices = [None if number < 0 else Vertex(model, number) for number in numbers]
        return tuple(
            Trapezoid(
                Face(model, int(dcel.face[2 * bottom])),
                edges[bottom],
                edges[top],
                vertices[left],
                vertices[right],
                xs[left],
                xs[right],
            )
            for bottom, top, left, right in trapezoids(dcel).tolist()
        )

    def lower_envelope(self) -> Envelope:
        """The edges that are lowest at some x, from left to right.

        Returns
        -------
        Envelope
            A tuple of edges, whose `ranges` say between which x each is lowest.

        Examples
        --------
        >>> import curvemap as cm
        >>> lower = cm.arrange(["y = x^2", "y = 1"]).lower_envelope()
        >>> [edge.curves for edge in lower], lower.ranges[1]
        ([(1,), (0,), (1,)], (-1.0, 1.0))
        """
        return Envelope(self._model, is_upper=False)

    def upper_envelope(self) -> Envelope:
        """The edges that are highest at some x, from left to right.

        Returns
        -------
        Envelope
            A tuple of edges, whose `ranges` say between which x each is highest.

        Examples
        --------
        >>> import curvemap as cm
        >>> upper = cm.arrange(["y = x^2", "y = 1"]).upper_envelope()
        >>> [edge.curves for edge in upper], upper.ranges[1]
        ([(0,), (1,), (0,)], (-1.0, 1.0))
        """
        return Envelope(self._model, is_upper=True)
