"""Solves the pairs of pieces that the kernel leaves, and tells it where they meet and overlap.

Equations that run off in one direction go back to the kernel, with a box that holds their meetings.
Whatever it abstains from again, and every other pair, is solved exactly. So on return the kernel
has every meeting, which is what the sweep assumes.
"""

from ...jobs import counting
from ..filters.equations import box_of_solutions
from .catalogue import Catalogue

Pair = tuple[int, int]


def add_events(catalogue: Catalogue, pairs: list[Pair]) -> int:
    """Returns how many of the pairs took exact algebra."""
    if catalogue.fast and catalogue.foreign:
        pairs = [
            pair for pair in counting("pairs", pairs) if not _is_solved_in_box(catalogue, *pair)
        ]
    tangled = [
        (number, number) for number, piece in catalogue.foreign.items() if piece.may_meet_itself
    ]
    for first, second in counting("exact pairs", pairs + tangled):
        _add_exactly(catalogue, first, second)
    return len(pairs)


def _is_solved_in_box(catalogue: Catalogue, first: int, second: int) -> bool:
    if not catalogue.kernel.needs_box(first, second):
        return False
    box = box_of_solutions(catalogue.piece(first).equation, catalogue.piece(second).equation)
    return box is not None and catalogue.kernel.solve_within(first, second, box)


def _add_exactly(catalogue: Catalogue, first: int, second: int) -> None:
    kernel = catalogue.kernel
    a = catalogue.piece(first)
    b = catalogue.piece(second)
    first_arcs, second_arcs = catalogue.arc_numbers(first), catalogue.arc_numbers(second)
    if a is b and first != second:
        # Two spellings of one span. Each has been solved with itself.
        for arc, *numbers in zip(a.arcs, first_arcs, second_arcs):
            if arc.start is not arc.end:
                kernel.add_overlap(*numbers)
        return
    contact = catalogue.exact.contact(a, b)
    for point, i, j, transversal in contact.meetings:
        kernel.add_meeting(
            catalogue.point_number(point), first_arcs[i], second_arcs[j], transversal
        )
    for i, j in contact.overlaps:
        kernel.add_overlap(first_arcs[i], second_arcs[j])
