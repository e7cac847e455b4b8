"""curvemap ovals"""

import json
from typing import Annotated

import typer

from ..api.projective import projective_type
from ..messages import counted
from .options import typed


def ovals(
    equation: Annotated[
        str, typer.Argument(help="An equation in x and y, or a homogeneous one in x, y and z.")
    ],
    as_json: Annotated[bool, typer.Option("--json", help="Print JSON, with the tree.")] = False,
) -> None:
    """Find how the ovals of a non-singular curve are nested in the projective plane."""
    kind = projective_type(typed(equation))
    if as_json:
        fields = {name: getattr(kind, name) for name in ("ovals", "pseudo_line", "nesting")}
        print(json.dumps({"scheme": str(kind), **fields}))
        return
    print(kind)
    print(f"{counted(kind.ovals, 'oval')}, {'one' if kind.pseudo_line else 'no'} pseudo-line")
