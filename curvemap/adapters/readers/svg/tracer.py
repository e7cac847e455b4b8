"""Collects an outline's commands as exact curves."""

from ....curves.base import Curve
from ....curves.path_tracer import Position, Tracer
from ....curves.plain import Numbers, Plain
from ....curves.unchecked import unchecked_bezier, unchecked_polyline, unchecked_segment


class PartTracer(Tracer):
    """Straight steps in a row are one part. A filled subpath is closed, as a renderer closes it."""

    def __init__(self, filled: bool) -> None:
        super().__init__()
        self._filled = filled
        self._parts: list[Curve] = []
        self._run: list[Plain] = []  # the coordinates of straight steps that are not yet a part
        self._run_start: Position = (0, 0)

    def move(self, point: Position) -> None:
        self.finish()
        super().move(point)

    def close(self) -> None:
        if self.position != self.start:
            self.line(self.start)
        self._flush()

    def finish(self) -> list[Curve]:
        if self._filled:
            self.close()
        self._flush()
        return self._parts

    def _add_line(self, there: Numbers) -> None:
        if not self._run:
            self._run_start = self.position
            self._run += self.here
        self._run += there

    def _add_bezier(self, numbers: Numbers) -> None:
        if self._run:
            self._flush()
        self._parts.append(unchecked_bezier(self.here + numbers))

    def _add_arc(self, arc: Curve, there: Numbers) -> None:
        self._flush()
        self._parts.append(arc)

    def _flush(self) -> None:
        if not self._run:
            return
        run = tuple(self._run)
        self._run = []
        if len(run) == 4:
            self._parts.append(unchecked_segment(run))
        else:
            closed = self._run_start == self.position
            self._parts.append(unchecked_polyline(run[:-2] if closed else run, closed))
