"""SVG path data as exact curves."""

import math
import re
from fractions import Fraction

from ....curves.affine import Affine, dot, minus, plus, turned
from ....curves.base import Curve
from ....curves.chains import Polyline
from ....curves.circular import Arc
from ....curves.numbers import ExactPoint, decimal, described
from ....curves.splines import Bezier
from ....curves.straight import Segment
from ....errors import CurvemapError
from .values import NUMBER, rotation

_ORIGIN: ExactPoint = Fraction(0), Fraction(0)
_COMMAND = re.compile(r"[\s,]*([MmZzLlHhVvCcSsQqTtAa])")
_NUMBER = re.compile(rf"[\s,]*({NUMBER})")
_FLAG = re.compile(r"[\s,]*([01])")
_ROOT_BITS = 70


class Pen:
    """Collects the parts of an outline. A filled subpath is closed, as a renderer closes it."""

    def __init__(self, filled: bool) -> None:
        self._filled = filled
        self._parts: list[Curve] = []
        self._run: list[ExactPoint] = []  # straight steps that are not yet a part
        self.start = self.position = _ORIGIN

    def move(self, point: ExactPoint) -> None:
        if self._filled and self.position != self.start:
            self.line(self.start)
        self._flush()
        self.start = self.position = point

    def line(self, point: ExactPoint) -> None:
        self._run += [point] if self._run else [self.position, point]
        self.position = point

    def close(self) -> None:
        if self.position != self.start:
            self.line(self.start)
        self._flush()

    def bezier(self, *points: ExactPoint) -> None:
        self._add(Bezier([self.position, *points]), points[-1])

    def arc(
        self, radii: ExactPoint, angle: Fraction, large: bool, rising: bool, end: ExactPoint
    ) -> None:
        """Both ends are kept exactly. So is the ellipse, wherever its centre is rational."""
        if end == self.position:
            return
        if not all(radii):
            self.line(end)
            return
        frame = Affine() if abs(radii[0]) == abs(radii[1]) else rotation(angle)
        frame = frame.after(Affine(a=abs(radii[0]), e=abs(radii[1])))
        first, last = frame.inverse.point(self.position), frame.inverse.point(end)
        chord = minus(last, first)
        square = dot(chord, chord)
        offset = _root(max(1 / square - Fraction(1, 4), Fraction(0)))
        centre = plus(
            plus(first, chord, Fraction(1, 2)),
            turned(chord),
            offset if large != rising else -offset,
        )
        self._add(Arc._round(centre, first, last, not rising)._mapped(frame), end)

    def finish(self) -> list[Curve]:
        self.move(self.start)
        return self._parts

    def _add(self, part: Curve, end: ExactPoint) -> None:
        self._flush()
        self._parts.append(part)
        self.position = end

    def _flush(self) -> None:
        run, self._run = self._run, []
        if len(run) == 2:
            self._parts.append(Segment(*run))
        elif run:
            closed = run[0] == run[-1]
            self._parts.append(Polyline(run[:-1] if closed else run, closed=closed))


def _root(value: Fraction) -> Fraction:
    """Exact for a square."""
    top, bottom = value.as_integer_ratio()
    if math.isqrt(top * bottom) ** 2 == top * bottom:
        return Fraction(math.isqrt(top * bottom), bottom)
    return Fraction(math.isqrt((top << 2 * _ROOT_BITS) // bottom), 1 << _ROOT_BITS)


class _Scanner:
    def __init__(self, text: str) -> None:
        self._text, self._offset = text.rstrip(", \t\n"), 0

    @property
    def done(self) -> bool:
        return self._offset == len(self._text)

    def take(self, pattern: re.Pattern[str]) -> str | None:
        match = pattern.match(self._text, self._offset)
        self._offset = match.end() if match else self._offset
        return match[1] if match else None

    def error(self, wanted: str) -> CurvemapError:
        found = "its end" if self.done else described(self._text[self._offset :][:20].strip())
        return CurvemapError(
            f"at character {self._offset + 1} of the path data, expected {wanted}, not {found}"
        )

    def number(self, pattern: re.Pattern[str] = _NUMBER) -> Fraction:
        value = decimal(self.take(pattern) or "")
        if value is None:
            raise self.error("a number" if pattern is _NUMBER else "a flag of 0 or 1")
        return value

    def point(self, origin: ExactPoint) -> ExactPoint:
        return origin[0] + self.number(), origin[1] + self.number()


def trace_path(text: str, pen: Pen) -> None:
    scanner, command = _Scanner("" if text.strip() == "none" else text), ""
    handle, handle_kind = _ORIGIN, ""
    while not scanner.done:
        letter = scanner.take(_COMMAND)
        if not command and letter not in ("M", "m"):
            raise scanner.error("a moveto first")
        if letter is None and command in "Zz":
            raise scanner.error("a command")
        command = letter or {"M": "L", "m": "l"}.get(command, command)
        kind, here = command.upper(), pen.position
        origin = _ORIGIN if command.isupper() else here
        if kind in "CSQT":
            family = "C" if kind in "CS" else "Q"
            mirrored = plus(here, minus(here, handle)) if handle_kind == family else here
            points = [mirrored] if kind in "ST" else []
            while len(points) < (3 if family == "C" else 2):
                points.append(scanner.point(origin))
            pen.bezier(*points)
            handle, handle_kind = points[-2], family
            continue
        handle_kind = ""
        if kind == "A":
            radii, angle = scanner.point(_ORIGIN), scanner.number()
            large, rising = bool(scanner.number(_FLAG)), bool(scanner.number(_FLAG))
            pen.arc(radii, angle, large, rising, scanner.point(origin))
        elif kind == "H":
            pen.line((origin[0] + scanner.number(), here[1]))
        elif kind == "V":
            pen.line((here[0], origin[1] + scanner.number()))
        elif kind == "Z":
            pen.close()
        else:
            (pen.move if kind == "M" else pen.line)(scanner.point(origin))
