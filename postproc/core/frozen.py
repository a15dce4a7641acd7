"""`dataclass(frozen=True)` at a third of its cost.

Python compiles six methods for each frozen dataclass, which took a tenth of a small check's time. Here it compiles
`__init__` alone, and it is mypy that refuses an assignment.
"""

import dataclasses
from collections.abc import Callable
from operator import attrgetter
from typing import Any, TypeVar, dataclass_transform, overload

T = TypeVar("T")


def _described(self: Any) -> str:
    values = (f"{field.name}={getattr(self, field.name)!r}" for field in dataclasses.fields(self) if field.repr)
    return f"{type(self).__qualname__}({', '.join(values)})"


@overload
def frozen(cls: type[T], /) -> type[T]: ...
@overload
def frozen(*, eq: bool) -> Callable[[type[T]], type[T]]: ...
@dataclass_transform(frozen_default=True, field_specifiers=(dataclasses.field,))
def frozen(cls: Any = None, /, *, eq: bool = True) -> Any:
    """With `eq=False` an instance equals only itself."""

    def build(cls: Any) -> Any:
        cls.__doc__ = cls.__doc__ or cls.__name__  # else dataclass works one out from the signature
        dataclasses.dataclass(cls, repr=False, eq=False)
        if "__repr__" not in vars(cls):
            cls.__repr__ = _described
        if eq:
            values = attrgetter(*(field.name for field in dataclasses.fields(cls) if field.compare))
            cls.__eq__ = lambda self, other: type(other) is type(self) and values(self) == values(other)
            cls.__hash__ = lambda self: hash(values(self))
        return cls

    return build(cls) if cls else build
