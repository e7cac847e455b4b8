"""An empty R2010 file, made by ezdxf, with gaps for what a drawing adds."""

import io
import re
from functools import cache
from typing import NamedTuple

from ezdxf.filemanagement import new

from ....arrangement.model import Setting
from ...units import DXF_APPLICATION, DXF_UNITS, SIZES

_NEXT_RECORD = "\n  0\n"
# What would differ from run to run: dates, identifiers, and ezdxf's mark with its time.
_FIXED = {
    r"(\$TDU?(?:CREATE|UPDATE)\n 40\n).*": "2451545.0",
    r"(\$(?:FINGERPRINT|VERSION)GUID\n  2\n).*": "{00000000-0000-0000-0000-000000000000}",
    r"(\n  1\n).* @ \d{4}-.*": "0.0 @ 2000-01-01T00:00:00.000000+00:00",
}


class Frame(NamedTuple):
    """`text` and `layer` are templates for `str.format`.

    The gaps of `text` are `free_handle`, `view_x`, `view_y`, `view_height` and `layer_count` for
    values, and `layers`, `entities`, `group_names` and `objects` for groups, each of which starts
    with a line feed. `layer` is the record of one layer, with `handle` and `name`.
    """

    text: str
    layer: str
    layer_names: tuple[str, ...]
    free_handle: int
    model_space: str  # a handle, as is `groups`
    groups: str


def omitted_units(setting: Setting) -> str | None:
    if setting.units not in SIZES or setting.units in DXF_UNITS:
        return None
    return (
        f"DXF has no code for the units {setting.units}, so CAD programs will see none: "
        f"scale by {float(SIZES[setting.units]):.9g} for mm"
    )


@cache
def frame(units: str | None) -> Frame:
    document = new("R2010", units=DXF_UNITS.index(units) if units in DXF_UNITS else 0)
    if units in SIZES and units not in DXF_UNITS:
        # Scaling to a unit that DXF has would change every coordinate, so these are only named.
        document.header.custom_vars.append("Units", units)
        document.header.custom_vars.append("Millimetres per unit", repr(float(SIZES[units])))
    document.appids.add(DXF_APPLICATION)
    document.set_modelspace_vport(1)
    document.write(stream := io.StringIO())
    text = stream.getvalue()
    for pattern, value in _FIXED.items():
        text = re.sub(pattern, rf"\g<1>{value}", text)
    records = text.replace("{", "{{").replace("}", "}}").split(_NEXT_RECORD)

    def numbers(start: str) -> list[int]:
        return [number for number, record in enumerate(records) if record.startswith(start)]

    # ezdxf lists the classes in the order of a set.
    classes, layers = numbers("CLASS\n"), numbers("LAYER\n")
    records[classes[0] : classes[-1] + 1] = sorted(records[number] for number in classes)
    groups = document.rootdict["ACAD_GROUP"].dxf.handle
    (view,) = numbers("VPORT\n")
    layer_table = layers[0] - 1
    layer = _NEXT_RECORD + _with_gaps(records[layers[0]], {5: "handle", 2: "name"})
    records[0] = re.sub(r"(\$HANDSEED\n  5\n).*", r"\1{free_handle}", records[0])
    records[view] = _with_gaps(records[view], {12: "view_x", 22: "view_y", 40: "view_height"})
    records[layer_table] = _with_gaps(records[layer_table], {70: "layer_count"})
    records[layers[-1]] += "{layers}"
    records[numbers("SECTION\n  2\nENTITIES")[0]] += "{entities}"
    records[numbers(f"DICTIONARY\n  5\n{groups}\n")[0]] += "{group_names}"
    records[numbers("ENDSEC")[-1] - 1] += "{objects}"
    return Frame(
        _NEXT_RECORD.join(records),
        layer,
        tuple(entry.dxf.name for entry in document.layers),
        int(document.header["$HANDSEED"], 16),
        document.modelspace().layout_key,
        groups,
    )


def _with_gaps(record: str, gaps: dict[int, str]) -> str:
    """With a named gap for the value of each of these codes."""
    lines = record.split("\n")
    for place in range(1, len(lines), 2):
        if int(lines[place]) in gaps:
            lines[place + 1] = f"{{{gaps[int(lines[place])]}}}"
    return "\n".join(lines)
