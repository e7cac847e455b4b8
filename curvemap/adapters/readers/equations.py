"""A text file of equations: one a line, with an optional `name:` and `#` comments."""

import re

from ...curves.implicit import Implicit
from ...jobs import checkpoint
from ...parsing.pasted import plain
from .decoding import decode
from .reading import Reading

# Not that of `:=`, of LaTeX's space, or of a label such as {eq:circle}.
_COLON = re.compile(r"(?<!\\):(?!=|[\w:-]*\}(?!\s*:))")


def read_equations(data: bytes, reading: Reading) -> None:
    for number, line in enumerate(decode(data, reading).split("\n"), 1):
        checkpoint()
        line = line.partition("#")[0]
        # LaTeX's displays open and close on lines of their own.
        if plain(line).strip():
            colons = [colon.end() for colon in _COLON.finditer(line)]
            start = max(colons, default=0)
            name = line[:start].removesuffix(":").strip() or None
            # The name is blanked, not cut, so that an error's column is the file's.
            padded = " " * start + line[start:]
            with reading.at(f"line {number}"):
                variables = reading.request.variables
                reading.curves.append(Implicit(padded, variables=variables, name=name))
