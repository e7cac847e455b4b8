"""The columns of a table, and the types that their values take in files and data frames."""

import json
import math
from collections.abc import Iterable, Sequence
from datetime import UTC, date, datetime
from decimal import Decimal
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np

from ..algebra.balls import to_double
from ..arrays import Floats, Ints

Scalar = str | int | float | bool | None

_PREFIX = "source_"


class Coded(NamedTuple):
    """A column that repeats itself: row k holds `values[codes[k]]`."""

    values: list[Any]  # which JSON can hold
    codes: Ints
    originals: list[Any] | None = None  # of the values, for a format that has dates or bytes


# In an array, a negative integer or a float that is not finite stands for null.
TableColumn = list[Scalar] | Coded | Ints | Floats
TableColumns = dict[str, TableColumn]


def scalars(column: TableColumn) -> list[Scalar]:
    if isinstance(column, Coded):
        values = list(map(_flat, column.values))
        return [values[code] for code in column.codes.tolist()]
    return column if isinstance(column, list) else with_nulls(column, None)


def with_nulls(numbers: Ints | Floats, null: Scalar) -> list[Scalar]:
    is_null = ~np.isfinite(numbers) if numbers.dtype == float else numbers < 0
    values: list[Scalar] = np.where(is_null, np.array(null, object), numbers).tolist()
    return values


def column_names(keys: Iterable[str], reserved: Iterable[str]) -> dict[str, str]:
    """A key gets a prefix if, in any letter case, it is reserved or repeats another."""
    names = {key: key for key in keys}
    taken = set(reserved)
    # A prefixed name does not displace a property that has that name already.
    own = {key.casefold() for key in names}
    for key in names:
        name = key
        while name.casefold() in taken or not name or (name != key and name.casefold() in own):
            name = _PREFIX + name
        taken.add(name.casefold())
        names[key] = name
    return names


def scalar(value: Any) -> Scalar:
    """Lists and mappings become JSON text, bytes hexadecimal, and NaN and infinities null."""
    return _flat(as_json(value))


def _flat(value: Any) -> Scalar:
    return json.dumps(value, ensure_ascii=False) if isinstance(value, list | dict) else value


def as_json(value: Any) -> Any:
    """The nearest thing that JSON can hold."""
    if value is None or type(value) is str:
        return value
    value = native(value)
    if isinstance(value, bytes):
        return value.hex()
    if isinstance(value, Fraction):
        value = to_double(value)
    if isinstance(value, float | Decimal):
        return float(value) if math.isfinite(value) else None
    if isinstance(value, dict):
        return {str(key): as_json(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [as_json(item) for item in value]
    return value if value is None or isinstance(value, str | int) else str(value)


def native(value: Any) -> Any:
    """Python's own value for one of numpy's, and None for any library's null."""
    if value is None or type(value) in (str, int, bool):
        return value
    if isinstance(value, np.datetime64) and isinstance(value.tolist(), int):
        is_exact = value == value.astype("datetime64[us]")
        return value.astype("datetime64[us]").tolist() if is_exact else str(value)
    if isinstance(value, np.generic | np.ndarray):
        value = value.tolist()
    is_nan = isinstance(value, float) and math.isnan(value)
    return None if is_nan or type(value).__name__ in ("NAType", "NaTType") else value


def typed(column: TableColumn) -> tuple[type, Sequence[Any]]:
    """One type for a column, whatever nulls it has. It is text if no other holds every value."""
    if isinstance(column, Coded) and column.originals is not None:
        kind = _original_type([value for value in column.originals if value is not None])
        if kind is not None:
            return kind, [column.originals[code] for code in column.codes.tolist()]
    values = scalars(column)
    if isinstance(column, np.ndarray):
        return float if column.dtype == float else int, values
    # A column keeps its type even if no row has a value.
    possible = column.values if isinstance(column, Coded) else values
    kinds = set(map(type, possible)) - {type(None)}
    integers = [value for value in possible if type(value) is int]
    if kinds == {bool} or (kinds == {int} and min(integers) >= -(2**63) and max(integers) < 2**63):
        return kinds.pop(), values
    if kinds and kinds <= {int, float} and all(abs(value) <= 2**53 for value in integers):
        return float, values
    return str, [None if value is None else as_text(value) for value in values]


def _original_type(values: list[Any]) -> type | None:
    """The type that JSON lacks, if all of the values are of one."""
    if values and all(isinstance(value, datetime) for value in values):
        is_one_clock = len({value.utcoffset() is None for value in values}) == 1
        is_held = not any(getattr(value, "nanosecond", 0) for value in values)
        return datetime if is_one_clock and is_held else None
    kinds = set(map(type, values))
    return kinds.pop() if kinds in ({date}, {bytes}) else None


def as_text(value: object) -> str:
    return str(value).encode("utf-8", "backslashreplace").decode().replace("\0", "\\0")


def moments_of(values: Sequence[datetime | None]) -> tuple[Any, bool]:
    """As an array, and whether that is in UTC, as it is if they have time zones."""
    is_utc = any(value and value.utcoffset() is not None for value in values)
    if is_utc:
        values = [value and value.astimezone(UTC).replace(tzinfo=None) for value in values]
    return np.array(values, "datetime64[us]"), is_utc
