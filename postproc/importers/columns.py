"""The forms of a table's column: cells as read, an array of numbers, codes into its distinct cells, or packed texts."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from postproc.core.frozen import frozen
from postproc.importers.spans import Texts, distinct


@frozen(eq=False)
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
        if isinstance(column, Packed):
            codes, texts = distinct(column.texts)
            return cls.used(codes, [text.decode() for text in texts])
        index = {cell: code for code, cell in enumerate(dict.fromkeys(column))}
        return cls(np.fromiter(map(index.__getitem__, column), np.intp, len(column)), list(index))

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


@frozen(eq=False)
class Packed:
    """A long column of a text file, in UTF-8. It is not yet known whether they are numbers or names."""

    texts: Texts

    def __len__(self) -> int:
        return len(self.texts)

    def __getitem__(self, index: int) -> str:
        return str(self.texts[index], "utf-8")

    def __iter__(self) -> Iterator[str]:
        return map(bytes.decode, self.texts)


Column = Sequence[Any] | NDArray[np.float64] | Coded | Packed


def _in_order_met(values: NDArray[Any]) -> tuple[NDArray[np.intp], NDArray[Any]]:
    found, first, inverse = np.unique(values, return_index=True, return_inverse=True)
    order = np.argsort(first)
    return np.argsort(order)[inverse], found[order]


def take(column: Column, indices: NDArray[np.intp]) -> Column:
    if isinstance(column, np.ndarray):
        return column[indices]
    if isinstance(column, Coded):
        return Coded.used(column.codes[indices], column.cells)
    if isinstance(column, Packed):
        return Packed(column.texts[indices])
    return [column[index] for index in indices.tolist()]


def concatenate(parts: Sequence[Column]) -> Column:
    """One column of the parts in which it was read."""
    arrays = [part for part in parts if isinstance(part, np.ndarray)]
    if len(arrays) == len(parts):
        return np.concatenate(arrays)
    index: dict[Any, int] = {}
    codes = [
        np.array([index.setdefault(cell, len(index)) for cell in part.cells], np.intp)[part.codes]
        for part in map(Coded.of, parts)
    ]
    return Coded(np.concatenate(codes), list(index))
