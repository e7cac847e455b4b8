"""Attributes that are worked out when first read, without a lock.

Python 3.11 locks each `functools.cached_property` for all instances at once, so two threads that
reach two of them in different orders can deadlock. Without the lock, two threads may both compute a
value; the first to finish is kept.
"""

from typing import TYPE_CHECKING, Any, Generic, TypeVar, overload

if TYPE_CHECKING:
    from functools import cached_property
else:

    class cached_property:
        def __init__(self, compute: Any) -> None:
            self._compute, self._name = compute, compute.__name__
            self.__doc__ = compute.__doc__

        def __get__(self, instance: Any, owner: type | None = None) -> Any:
            if instance is None:
                return self
            return instance.__dict__.setdefault(self._name, self._compute(instance))


Value = TypeVar("Value")


class from_kernel(Generic[Value]):
    """An attribute of the owner's `kernel` object, which is copied when it is first read."""

    def __set_name__(self, owner: type, name: str) -> None:
        self._name = name

    @overload
    def __get__(self, instance: None, owner: type) -> "from_kernel[Value]": ...
    @overload
    def __get__(self, instance: object, owner: type) -> Value: ...
    def __get__(self, instance: Any, owner: type) -> Any:
        if instance is None:
            return self
        return vars(instance).setdefault(self._name, getattr(instance.kernel, self._name))


__all__ = ["cached_property", "from_kernel"]
