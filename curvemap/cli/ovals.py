"""curvemap ovals"""

import json
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Annotated, Any

import typer

from ..api.projective import ProjectiveCells, projective_cells, projective_type
from ..messages import counted
from .options import typed
from .sources import Variables, equation_of


def ovals(
    equation: Annotated[
        str, typer.Argument(help="An equation in x and y, or a homogeneous one in x, y and z.")
    ],
    as_json: Annotated[bool, typer.Option("--json", help="Print JSON, with the tree.")] = False,
    with_cells: Annotated[
        bool,
        typer.Option("--cells", help="Also give the cells, their adjacency, and the regions."),
    ] = False,
    variables: Variables = None,
) -> None:
    """Find how the ovals of a non-singular curve are nested in the projective plane."""
    curve = equation_of(typed(equation), variables) if variables else typed(equation)
    plane = projective_cells(curve) if with_cells else None
    kind = plane.type if plane else projective_type(curve)
    if as_json:
        fields = {name: getattr(kind, name) for name in ("ovals", "pseudo_line", "nesting")}
        print(json.dumps({"scheme": str(kind), **fields, **(_fields(plane) if plane else {})}))
        return
    print(kind)
    print(f"{counted(kind.ovals, 'oval')}, {'one' if kind.pseudo_line else 'no'} pseudo-line")
    if plane:
        print(*_lines(plane), sep="\n")


def _fields(plane: ProjectiveCells) -> dict[str, Any]:
    return {
        "chart": plane.chart,
        "equation": str(plane.curve.polynomial),
        "cells": [{"index": index, **cell._asdict()} for index, cell in plane.cells.items()],
        "regions": [region._asdict() for region in plane.regions],
        "circuits": [
            {
                "cells": circuit.cells,
                "interior": circuit.interior and circuit.interior._asdict(),
                "exterior": circuit.exterior and circuit.exterior._asdict(),
                "parent": circuit.parent,
            }
            for circuit in plane.circuits
        ],
    }


def _lines(plane: ProjectiveCells) -> Iterator[str]:
    counts = Counter(cell.dimension for cell in plane.cells.values())
    sizes = (counted(counts[k], name) for k, name in enumerate(("point", "arc", "area")))
    yield f"cells: {', '.join(sizes)}; {_coordinates(plane)}"
    for number, (cells, interior, exterior, parent) in enumerate(plane.circuits):
        if interior and exterior:
            place = "" if parent is None else f", in oval {parent}"
            sides = (
                f"{interior.euler_characteristic} inside, {exterior.euler_characteristic} outside"
            )
            yield f"oval {number}{place}, Euler characteristic {sides}: {_listed(cells)}"
        else:
            yield f"pseudo-line: {_listed(cells)}"
    for number, (cells, characteristic) in enumerate(plane.regions):
        yield f"region {number}, Euler characteristic {characteristic}: {_listed(cells)}"
    for index, cell in plane.cells.items():
        border = [n for n in cell.neighbours if plane.cells[n].dimension < cell.dimension]
        if border:
            yield f"boundary of {_listed([index])}: {_listed(border)}"


def _coordinates(plane: ProjectiveCells) -> str:
    forms = [_linear_form(row) for row in plane.chart]
    if forms == list("XYZ"):
        return "in your coordinates"
    return f"in the coordinates X, Y, Z, where yours are ({' : '.join(forms)})"


def _linear_form(row: Sequence[int]) -> str:
    terms = (
        f"{'-' if c < 0 else '+'} {abs(c) if abs(c) > 1 else ''}{letter}"
        for c, letter in zip(row, "XYZ")
        if c
    )
    text = " ".join(terms)
    return text[2:] if text[0] == "+" else f"-{text[2:]}"


def _listed(cells: Sequence[tuple[int, int]]) -> str:
    return " ".join(f"({stack},{place})" for stack, place in cells)
