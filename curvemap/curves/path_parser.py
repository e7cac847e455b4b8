"""SVG path data, as commands to a tracer."""

import re
from collections.abc import Callable
from fractions import Fraction
from functools import lru_cache

from ..errors import CurvemapError
from ..jobs import checkpoint
from ..messages import described
from ..parsing.numbers import decimal
from .path_tracer import DECIMALS, Steps, Tracer, in_steps

# From the text, the offset of a fault in it, and the cause.
Complaint = Callable[[str, int, str], CurvemapError]

NUMBER = r"[-+]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?"

_GAP = re.compile(r"[\s,]*")
_COMMAND = re.compile(r"[\s,]*([MmZzLlHhVvCcSsQqTtAa])")
# A number is matched once and for all, or "12" could pass for two.
_NUMBER = rf"[\s,]*+((?>{NUMBER}))"
_FLAG = r"[\s,]*+([01])"
_COUNTS = {"Z": 0, "H": 1, "V": 1, "M": 2, "L": 2, "T": 2, "S": 4, "Q": 4, "C": 6}
_ARGUMENTS = {kind: [_NUMBER] * count for kind, count in _COUNTS.items()}
_ARGUMENTS["A"] = [_NUMBER, _NUMBER, _NUMBER, _FLAG, _FLAG, _NUMBER, _NUMBER]
_PATTERNS = {kind: re.compile("".join(arguments)) for kind, arguments in _ARGUMENTS.items()}
_AFTER_MOVE = {"M": "L", "m": "l"}
_STEPS_OF_DIGIT: list[int] = [10 ** (DECIMALS - place) for place in range(DECIMALS + 1)]


def trace_path(text: str, tracer: Tracer, complaint: Complaint) -> None:
    text = text.rstrip(", \t\n\r\f")
    command, offset = "", 0
    handle: list[Steps] = []
    handle_kind = ""
    while offset < len(text):
        checkpoint()
        letter = _COMMAND.match(text, offset)
        if not command and not (letter and letter[1] in "Mm"):
            raise complaint(text, *_unexpected(text, offset, "a moveto first"))
        if letter:
            offset = letter.end()
        elif command in "Zz":
            raise complaint(text, *_unexpected(text, offset, "a command"))
        command = letter[1] if letter else _AFTER_MOVE.get(command, command)
        kind = command.upper()
        arguments = _PATTERNS[kind].match(text, offset)
        if arguments is None:
            raise complaint(text, *_bad_arguments(text, offset, kind, bool(letter)))
        offset = arguments.end()
        try:
            values = list(map(_steps, arguments.groups()))
        except OverflowError as error:
            raise complaint(text, _first_too_long(arguments), str(error)) from None
        x, y = tracer.position
        if kind in "CSQT":
            if command != kind:
                for k in range(0, len(values), 2):
                    values[k] += x
                    values[k + 1] += y
            family = "C" if kind in "CS" else "Q"
            if kind in "ST":
                is_smooth = handle_kind == family
                values[:0] = (2 * x - handle[0], 2 * y - handle[1]) if is_smooth else (x, y)
            tracer.bezier(values)
            handle, handle_kind = values[-4:-2], family
            continue
        handle_kind = ""
        across, up = (0, 0) if command == kind else (x, y)
        if kind == "A":
            wide, high, angle, large, rising, x, y = values
            tracer.arc((wide, high), angle, bool(large), bool(rising), (across + x, up + y))
        elif kind == "H":
            tracer.line((across + values[0], y))
        elif kind == "V":
            tracer.line((x, up + values[0]))
        elif kind == "Z":
            tracer.close()
        else:
            (tracer.move if kind == "M" else tracer.line)((across + values[0], up + values[1]))


@lru_cache(maxsize=2048)  # a drawing repeats its numbers
def _steps(number: str) -> Steps:
    whole, _, decimals = number.partition(".")
    try:
        return int(whole + decimals) * _STEPS_OF_DIGIT[len(decimals)]
    except (ValueError, IndexError):  # it has an exponent, or very many digits
        return in_steps(decimal(number) or Fraction(0))


def _first_too_long(arguments: re.Match[str]) -> int:
    for group, number in enumerate(arguments.groups(), 1):
        try:
            _steps(number)
        except OverflowError:
            return arguments.start(group)
    return arguments.start()


def _bad_arguments(text: str, offset: int, kind: str, is_named: bool) -> tuple[int, str]:
    """Where the first of a command's arguments that is not there should be, and what it is."""
    start = offset
    for argument in _ARGUMENTS[kind]:
        match = re.compile(argument).match(text, offset)
        if match is None:
            break
        offset = match.end()
    if offset == start and not is_named:
        return _unexpected(text, offset, "a number or a command")
    return _unexpected(text, offset, "a number" if argument == _NUMBER else "a flag of 0 or 1")


def _unexpected(text: str, offset: int, wanted: str) -> tuple[int, str]:
    if gap := _GAP.match(text, offset):
        offset = gap.end()
    seen = "its end" if offset == len(text) else described(text[offset : offset + 20].strip())
    return offset, f"expected {wanted}, not {seen}"
