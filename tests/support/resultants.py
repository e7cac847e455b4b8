"""A guard for the routes that promise to expand no resultant."""

from contextlib import contextmanager

import pytest

from curvemap.algebra import implicitization
from curvemap.algebra.resultants import Elimination
from curvemap.curves.spans.parametric import ParametricSpan


class ResultantTaken(AssertionError):
    pass


def _refuse(*_):
    raise ResultantTaken


@contextmanager
def no_resultants():
    """Within it, any resultant, subresultant or implicit equation of a span is an error."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(Elimination, "principal_coefficient", _refuse)
        patch.setattr(Elimination, "factors", property(_refuse))
        patch.setattr(ParametricSpan, "support", property(_refuse))
        patch.setattr(implicitization, "implicit_equation", _refuse)
        yield
