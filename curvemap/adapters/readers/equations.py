"""A text file of equations: one a line, with an optional `name:` and `#` comments."""

from ...curves.implicit import Implicit
from ...jobs import checkpoint
from .decoding import decode
from .reading import Reading


def read_equations(data: bytes, reading: Reading) -> None:
    for number, line in enumerate(decode(data, reading).split("\n"), 1):
        checkpoint()
        line = line.partition("#")[0]
        if line.strip():
            name, colon, equation = line.rpartition(":")
            # The name is blanked, not cut, so that an error's column is the file's.
            padded = " " * len(name + colon) + equation
            with reading.at(f"line {number}"):
                reading.curves.append(Implicit(padded, name=name.strip() or None))
