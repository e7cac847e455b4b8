"""Tells what sort of object a user has passed."""

import sys
from collections.abc import Iterable
from typing import Any, TypeGuard

import numpy as np


def is_iterable(value: object) -> TypeGuard[Iterable[Any]]:
    """A numpy array of no dimensions passes for an Iterable, but is not one."""
    return isinstance(value, Iterable) and not (isinstance(value, np.ndarray) and value.ndim == 0)


def is_loaded_instance(value: object, module: str, kind: str) -> bool:
    """Without importing the module: nobody holds one of its objects unless it is loaded."""
    return module in sys.modules and isinstance(value, getattr(sys.modules[module], kind, ()))


def is_sympy(value: object) -> bool:
    return is_loaded_instance(value, "sympy", "Basic")
