"""The inputs on a command line: which are files, and how they are read."""

import os
import re
from collections.abc import Iterable
from typing import Annotated

import typer

from ..adapters.readers.reading import Request
from ..api.drawing import Drawing, read_file
from ..curves.base import Curve
from ..curves.implicit import Implicit
from ..errors import CurvemapError, EquationError, ReadError
from ..parsing.names import checked_variables
from .options import typed
from .signals import interrupted_at_timeout, stopping_cleanly

_FILE_NAME = re.compile(r"\.[a-zA-Z]{3,8}$")
_NAME = re.compile(r"(?![xy]+\b)[^\W\d]{2}|\.[a-zA-Z]|[~\\]|/$")
_FORMULA = re.compile(r"[=^<>|]|\*\*|[a-z]\(|\\(?:frac|sqrt|left|cdot)")
_PASTED_DASHES = "\N{EN DASH}\N{EM DASH}"

Snap = Annotated[
    str | None,
    typer.Option(
        metavar="DISTANCE",
        help="Close gaps up to this. Default: 1e-6 of the diagonal for DXF and SVG, else 0.",
    ),
]
Layer = Annotated[
    list[str] | None,
    typer.Option(metavar="NAME", help="Read only this layer of the files. May be repeated."),
]
ExcludeLayer = Annotated[
    list[str] | None, typer.Option(metavar="NAME", help="Leave this layer out. May be repeated.")
]
Layout = Annotated[
    str | None, typer.Option(metavar="NAME", help="Read this paper-space layout of a DXF file.")
]
Hatches = Annotated[bool, typer.Option("--hatches", help="Read the boundaries of DXF hatches.")]
Variables = Annotated[
    str | None,
    typer.Option(metavar="X,Y", help="The names that stand for x and y in equations, as in u,v."),
]


def request_of(
    layers: list[str] | None,
    excluded: list[str] | None,
    layout: str | None,
    hatches: bool,
    variables: str | None = None,
) -> Request:
    wanted = list(map(typed, layers)) if layers else None
    request = Request(wanted, list(map(typed, excluded or ())), layout and typed(layout), hatches)
    return request._replace(variables=checked_variables(variables))


def read_drawing(path: str, request: Request, name: str | None = None) -> Drawing:
    with stopping_cleanly(), interrupted_at_timeout():
        return read_file(path, request, name)


def gather(words: list[str], request: Request) -> list[tuple[str, Curve | Drawing]]:
    """A word is a file if there is one of that name, or if it ends like a file's name."""
    files = [word for word in words if _is_file(word)]
    if not files and request != Request(None, [], variables=request.variables):
        for word in words:
            equation_of(word, request.variables)  # a mistyped name is the likelier fault
        flag = "--layer" if request.layers else "--exclude-layer, --layout or --hatches"
        raise CurvemapError(f"{flag} selects from files, and no file was given")
    request = request._replace(is_shared=len(files) > 1)
    return [
        (
            word,
            read_drawing(word, request) if word in files else equation_of(word, request.variables),
        )
        for word in words
    ]


def _is_file(word: str) -> bool:
    return word == "-" or os.path.exists(word) or bool(_FILE_NAME.search(word))


def equation_of(word: str, variables: Iterable[str] | None = None) -> Implicit:
    """If it is none, the error names what it more likely is."""
    try:
        return Implicit(word, variables=variables, name=word)
    except EquationError:
        if os.path.isfile(word):
            raise CurvemapError(f"{word} is a file: use arrange or inspect for files") from None
        if _FORMULA.search(word) or not _NAME.search(word):
            raise
        if word.startswith(tuple(_PASTED_DASHES)):
            raise CurvemapError(f"No such option: {word} (options start with --)") from None
        raise ReadError(f"{word}: No such file or directory") from None
