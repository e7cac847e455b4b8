"""Tells what each `|` is: the start of an absolute value, its end, or "or" between inequalities.

Bars pair up within one side of a relation and one pair of brackets. Where they can in several ways,
each closes as early as it may, so `|x| y |z|` is a product. A bar is "or" only if they cannot.
"""

from collections.abc import Iterator
from itertools import count

from .expansion import MAX_NESTING
from .tokens import Token

OPENING, CLOSING = "|(", ")|"
BRACKETS = {"(": ")", "[": "]", "{": "}", OPENING: CLOSING}
RELATIONS = ("<", "<=", ">", ">=", "!=", "=")

_ENDS = {"number", "variable", "raised", "word", *BRACKETS.values()}
_STARTS = {"number", "variable", "function", "word", "+", "-", "not", "\\frac", "\\sqrt", *BRACKETS}
# Each bar may be tried at every depth, so far more than any formula has are left unread.
_MOST_TRIALS = 100_000

State = tuple[int, int, str, bool]  # the next bar, the depth, the last bar's role, may be "or"


def with_bars_told(stream: list[Token], *, may_be_or: bool) -> list[Token]:
    """Bars that do not pair up are left as they are."""
    told = dict(enumerate(stream))
    trials = count()
    for bars in _groups(stream):
        roles = _roles(stream, bars, False, trials)
        if roles is None and may_be_or:
            roles = _roles(stream, bars, True, trials)
        for place, role in zip(bars, roles or ()):
            told[place] = stream[place]._replace(kind=role)
    return [token for token in told.values() if token.kind != "doubled"]


def _groups(stream: list[Token]) -> Iterator[list[int]]:
    """The places of the bars that may pair with each other."""
    levels: list[list[int]] = [[]]
    for place, token in enumerate(stream):
        if token.kind == "|":
            levels[-1].append(place)
        elif token.kind in BRACKETS:
            levels.append([])
        elif token.kind in BRACKETS.values() and len(levels) > 1:
            yield levels.pop()
        elif token.kind in (*RELATIONS, "and", "or", "not"):
            yield from filter(None, levels)
            levels = [[] for _ in levels]
    yield from levels


def _roles(
    stream: list[Token], bars: list[int], may_be_or: bool, trials: Iterator[int]
) -> list[str] | None:
    """A search in depth, over states that are each tried once."""
    parents: dict[State, State | None] = {}
    pending: list[tuple[State, State | None]] = [((0, 0, "", may_be_or), None)]
    while pending:
        state, parent = pending.pop()
        if state in parents:
            continue
        parents[state] = parent
        if state[0] < len(bars):
            if state[1] and next(trials) > _MOST_TRIALS:
                return None
            pending += [(after, state) for after in _moves(stream, bars, state)][::-1]
        elif state[1] == 0:
            roles = []
            while (parent := parents[state]) is not None:
                roles.append(state[2])
                state = parent
            return roles[::-1]
    return None


def _moves(stream: list[Token], bars: list[int], state: State) -> Iterator[State]:
    """The roles that the next bar may have, the likeliest first."""
    number, depth, last, may_be_or = state
    place = bars[number]
    before, after = stream[place - 1] if place else None, stream[place + 1]
    follows_bar = before is not None and before.kind == "|"
    if follows_bar:
        follows_operand = last == CLOSING
    else:
        follows_operand = before is not None and (before.kind in _ENDS or before.text == "pi")
    leads_operand = after.kind in _STARTS or after.kind == "|"
    if depth and follows_operand:
        yield number + 1, depth - 1, CLOSING, may_be_or
    if leads_operand and depth <= MAX_NESTING:
        yield number + 1, depth + 1, OPENING, may_be_or
    if may_be_or and follows_operand and not depth:
        yield number + 1, 0, "or", False
    if (
        before
        and follows_bar
        and last in ("or", "doubled")
        and before.offset + 1 == stream[place].offset
    ):
        yield number + 1, 0, "doubled", False
