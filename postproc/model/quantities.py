"""The shapes in which numbers are handed on. Story values are tuples from level 1 upwards; None is a value not held."""

from typing import Literal, TypeAlias

import numpy as np
from numpy.typing import NDArray

Direction: TypeAlias = Literal["X", "Y"]
DIRECTIONS: tuple[Direction, Direction] = ("X", "Y")
Profile: TypeAlias = tuple[float | None, ...]
Floats: TypeAlias = NDArray[np.float64]
Ints: TypeAlias = NDArray[np.intp]


def across(direction: Direction) -> Direction:
    return "Y" if direction == "X" else "X"


def holds_any(profile: Profile) -> bool:
    return any(value is not None for value in profile)


def value_at(profile: Profile, level: int) -> float | None:
    """An empty profile holds no value."""
    return profile[level - 1] if 0 < level <= len(profile) else None


def times(profile: Profile, factor: float) -> Profile:
    return tuple(None if value is None else value * factor for value in profile)
