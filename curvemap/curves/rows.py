"""Spans as rows of plain numbers, which is how the kernel takes them.

A curve's rows describe exactly the spans that `_spans` gives, in the same order. They exist so
that a curve can reach the kernel without making a `Fraction` or an object for each span.

A number in a row is a float, which stands for its shortest decimal; an int; a `Fraction`; or a pair
of ints (numerator, positive denominator), which need not be in lowest terms.

======== ======================================== ===============================================
Kind     Then                                     Spans
======== ======================================== ===============================================
POLYLINE closed, points                           A segment or a dot for each side. `points` is a
                                                  flat tuple or list of x, y, x, y and so on, or a
                                                  C-ordered (n, 2) array of doubles. One point
                                                  alone is one dot.
LINE     x, y, x_end, y_end, before, after        A line that may run on past either point
CIRCLE   x, y, radius                             A whole circle, anticlockwise; the radius is > 0
ROUND    clockwise, x, y, radius squared, *ends   A whole circle, or an arc of it
ELLIPSE  a, b, d, e, x, y, *ends                  The unit circle's image, or an arc of it, which
                                                  runs clockwise if a e < b d
BEZIER   x, y, x, y and so on                     One span, however degenerate
RATIONAL x, y, weight, x, y, weight and so on     The same, with positive weights
FOREIGN  nothing                                  One span that only the exact tier knows
======== ======================================== ===============================================

`ends` are x, y of the start and then of the end, which differ, in the order of travel.
"""

from typing import Any

from ..algebra.control_points import control_points
from .spans import Dot, Round, Span, Straight, Traced

POLYLINE, LINE, CIRCLE, ROUND, ELLIPSE, BEZIER, RATIONAL, FOREIGN = range(8)

Row = tuple[Any, ...]

# The kernel leaves curves of a higher degree to the exact tier.
MAX_DEGREE = 8


def row_of(span: Span, clockwise: bool) -> Row:
    """The row of any exact span. `clockwise` is the way that a circle's span is run along."""
    if isinstance(span, Straight):
        if span.before_start or span.after_end:
            return LINE, *span.start, *span.end, span.before_start, span.after_end
        return POLYLINE, False, (*span.start, *span.end)
    if isinstance(span, Dot):
        return POLYLINE, False, span.point
    if isinstance(span, Round):
        ends = (span.ends or ())[:: -1 if clockwise else 1]
        return ROUND, clockwise, *span.centre, span.radius_squared, *(c for p in ends for c in p)
    return _bezier_row(span) if isinstance(span, Traced) else (FOREIGN,)


def _bezier_row(span: Traced) -> Row:
    if span.low is None or span.high is None or span.degree > MAX_DEGREE:
        return (FOREIGN,)
    xs, ys, weights = control_points((span.x, span.y, span.weight), span.low, span.high)
    if min(weights) <= 0:
        return (FOREIGN,)
    points = [((x, weight), (y, weight), weight) for x, y, weight in zip(xs, ys, weights)]
    if len(span.weight) == 1:
        return BEZIER, *(number for point in points for number in point[:2])
    return RATIONAL, *(number for point in points for number in point)
