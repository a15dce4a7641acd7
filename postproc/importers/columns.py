"""The forms of a table's column: cells as read, an array of numbers, codes into its distinct cells, or packed texts."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray


@dataclass(frozen=True, eq=False)
class Coded:
    """A long column of few names, such as a story's or a case's. `cells` are in order of first appearance."""

    codes: NDArray[np.intp]
    cells: list[Any]

    @classmethod
    def of(cls, column: "Column") -> "Coded":
        if isinstance(column, Coded):
            return column
        if isinstance(column, np.ndarray):
            codes, numbers = _in_order_met(column)
            return cls(codes, numbers.tolist())
        cells = list(column)
        index = {cell: code for code, cell in enumerate(dict.fromkeys(cells))}
        return cls(np.fromiter(map(index.__getitem__, cells), np.intp, len(cells)), list(index))

    @classmethod
    def used(cls, codes: NDArray[np.integer[Any]], cells: Sequence[Any]) -> "Coded":
        """Of codes into a list that has other cells too, and in any order."""
        first = np.full(len(cells), len(codes))
        np.minimum.at(first, codes, np.arange(len(codes)))
        order = np.argsort(first)
        return cls(np.argsort(order)[codes], [cells[code] for code in order[first[order] < len(codes)].tolist()])

    def __len__(self) -> int:
        return len(self.codes)

    def __getitem__(self, index: int) -> Any:
        return self.cells[self.codes[index]]

    def __iter__(self) -> Iterator[Any]:
        return map(self.cells.__getitem__, self.codes.tolist())


@dataclass(frozen=True, eq=False)
class Packed:
    """A long column of numbers as they were written, each followed by a zero byte. They may yet prove to be names."""

    joined: bytes

    @classmethod
    def of(cls, texts: Sequence[str]) -> "Packed":
        return cls("\0".join([*texts, ""]).encode())

    @cached_property
    def _ends(self) -> NDArray[np.intp]:
        return np.flatnonzero(np.frombuffer(self.joined, np.uint8) == 0)

    def __len__(self) -> int:
        return self.joined.count(0)

    def __getitem__(self, index: int) -> str:
        end = self._ends[index]
        return self.joined[self.joined.rfind(0, 0, end) + 1 : end].decode()

    def __iter__(self) -> Iterator[str]:
        return iter(self.joined.decode().split("\0")[:-1])


Column = Sequence[Any] | NDArray[np.float64] | Coded | Packed


def _in_order_met(values: NDArray[Any]) -> tuple[NDArray[np.intp], NDArray[Any]]:
    distinct, first, inverse = np.unique(values, return_index=True, return_inverse=True)
    order = np.argsort(first)
    return np.argsort(order)[inverse], distinct[order]


def take(column: Column, indices: NDArray[np.intp]) -> Column:
    if isinstance(column, np.ndarray):
        return column[indices]
    if isinstance(column, Coded):
        return Coded.used(column.codes[indices], column.cells)
    cells = list(map(list(column).__getitem__, indices.tolist()))
    return Packed.of(cells) if isinstance(column, Packed) else cells


def concatenate(parts: Sequence[Column]) -> Column:
    """One column of the parts in which it was read."""
    arrays = [part for part in parts if isinstance(part, np.ndarray)]
    if len(arrays) == len(parts):
        return np.concatenate(arrays)
    packed = [part.joined for part in parts if isinstance(part, Packed)]
    if len(packed) == len(parts):
        return Packed(b"".join(packed))
    index: dict[Any, int] = {}
    codes = [
        np.array([index.setdefault(cell, len(index)) for cell in part.cells], np.intp)[part.codes]
        for part in map(Coded.of, parts)
    ]
    return Coded(np.concatenate(codes), list(index))
