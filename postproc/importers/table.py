"""A recognised table, column by column. It knows where each row stands, and nothing of engineering."""

import datetime
import math
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from itertools import islice
from typing import Any

import numpy as np
from numpy.typing import NDArray

from postproc.core.errors import InputError
from postproc.core.messages import Message
from postproc.core.tracing import Origin
from postproc.core.units import UnitSystem
from postproc.importers.columns import Coded, Column, Packed, take
from postproc.importers.layouts import Layout
from postproc.importers.numbers import (
    NUMBER_BYTES,
    as_numbers,
    decimal_marks,
    is_ambiguous,
    parse_number,
    plain_numbers,
)

# No quantity in these tables comes near these sizes, and products of such numbers would overflow or vanish.
_LARGEST, _SMALLEST = 1e18, 1e-40
_MARK_SAMPLE = 2000
_NAME_COLUMNS = ("story", "case", "label", "joint", "name")


def cell_text(cell: Any) -> str:
    """A label as text, whether Excel stored it as text, a number or a date."""
    if isinstance(cell, str):
        return " ".join(cell.split())
    if cell is None or (isinstance(cell, float) and math.isnan(cell)):
        return ""
    if isinstance(cell, datetime.date):
        return cell.isoformat()[:10]
    return f"{cell:.15g}" if isinstance(cell, float) else str(cell)


@dataclass
class Table:
    layout: Layout
    title: str
    file: str
    sheet: str | None
    rows: NDArray[np.intp]
    columns: dict[str, Column]
    headers: dict[str, str]
    units: dict[str, str] = field(default_factory=dict)
    # CurrUnits, in a SAP2000 text file.
    unit_system: UnitSystem | None = None
    # True where a program wrote the numbers, so that no mark is a thousands separator.
    ungrouped: bool = False
    # Settles "1.234" where the table's other numbers do not.
    decimal: str | None = None
    _labels: dict[str, tuple[NDArray[np.intp], list[str]]] = field(default_factory=dict, repr=False, init=False)

    def __len__(self) -> int:
        return len(self.rows)

    def __contains__(self, column: str) -> bool:
        return column in self.columns

    def origin(self, index: int | None = None) -> Origin:
        return Origin(self.file, self.sheet, None if index is None else int(self.rows[index]))

    def only(self, kept: NDArray[np.bool_]) -> "Table":
        """The table of these rows."""
        return self.reordered(np.flatnonzero(kept))

    def reordered(self, indices: NDArray[np.intp]) -> "Table":
        columns = {name: take(column, indices) for name, column in self.columns.items()}
        return replace(self, rows=self.rows[indices], columns=columns)

    def with_texts(self, column: str, texts: Sequence[str]) -> "Table":
        return replace(self, columns=self.columns | {column: texts})

    def labels(self, column: str) -> tuple[NDArray[np.intp], list[str]]:
        """Each row's index into a list of the column's distinct texts. An absent column is blank."""
        if column not in self.columns:
            return np.zeros(len(self), np.intp), [""]
        if column not in self._labels:
            coded, texts = Coded.of(self.columns[column]), dict[str, int]()
            codes = np.array([texts.setdefault(cell_text(cell), len(texts)) for cell in coded.cells], np.intp)
            self._labels[column] = codes[coded.codes], list(texts)
        return self._labels[column]

    def texts(self, column: str) -> list[str]:
        codes, distinct = self.labels(column)
        return [distinct[code] for code in codes.tolist()]

    def numbers(self, column: str) -> NDArray[np.float64]:
        """The column as written. A blank, an error value or any other text is NaN, never zero."""
        cells = self.columns.get(column)
        if cells is None:
            return np.full(len(self), np.nan)
        if isinstance(cells, np.ndarray):
            values = cells
        elif isinstance(cells, Packed) and (plain := self._parse_packed(cells)) is not None:
            values = plain
        elif isinstance(cells, Coded | Packed):
            coded = Coded.of(cells)
            values = self._parse(column, coded.cells)[coded.codes]
        else:
            values = self._parse(column, cells)
        size = np.abs(values)
        return np.where(size > _LARGEST, np.nan, np.where(size < _SMALLEST, 0.0, values))

    def _parse(self, column: str, cells: Sequence[Any]) -> NDArray[np.float64]:
        kinds = set(map(type, cells))
        if kinds <= {float, int}:
            return np.array(cells, dtype=np.float64)
        if (
            kinds == {str}
            and (values := plain_numbers(cells)) is not None
            and self._is_ungrouped("".join(cells), cells)
        ):
            return values
        texts = {cell for cell in cells if isinstance(cell, str)}
        decimal = None if self.ungrouped else self._decimal_mark(column, texts)
        parsed = {text: parse_number(text, decimal) for text in texts}
        return np.array(
            [cell if type(cell) in (float, int) else parsed.get(cell, np.nan) for cell in cells], np.float64
        )

    def _parse_packed(self, cells: Packed) -> NDArray[np.float64] | None:
        """The numbers, if each cell is a plain one or blank."""
        joined = cells.texts.tobytes()
        if joined.translate(None, NUMBER_BYTES + b"\0") or not self._is_ungrouped(joined.decode(), cells):
            return None
        texts = np.frombuffer(joined.replace(b",", b"."), cells.texts.dtype)
        is_filled, values = texts != b"", np.full(len(texts), np.nan)
        try:
            values[is_filled] = as_numbers(texts[is_filled])
        except ValueError:
            return None
        return values

    def _is_ungrouped(self, joined: str, texts: Iterable[str]) -> bool:
        """Whether the first of these numbers already show that every mark among them is a decimal one."""
        marks = {mark for mark in ".," if mark in joined}
        return self.ungrouped or not marks or (len(marks) == 1 and marks == decimal_marks(islice(texts, _MARK_SAMPLE)))

    def _decimal_mark(self, column: str, texts: set[str]) -> str | None:
        if not any(map(is_ambiguous, texts)):
            return None
        # Names such as "+3.00" say nothing about how the numbers are written.
        others = (cells for name, cells in self.columns.items() if name not in _NAME_COLUMNS)
        marks = decimal_marks(texts) or decimal_marks(
            cell for cells in others for cell in islice(cells, _MARK_SAMPLE) if isinstance(cell, str)
        )
        if len(marks) == 1:
            return marks.pop()
        if self.decimal:
            return self.decimal
        index, cell = next((n, c) for n, c in enumerate(self.columns[column]) if c in texts and is_ambiguous(c))
        raise InputError(Message("error.ambiguous_number", value=cell, column=self.headers[column]), self.origin(index))

    def blank_cell(self, column: str, index: int) -> InputError:
        """The error for a cell that must hold a number and does not."""
        header, cell = self.headers.get(column, column), self.columns[column][index] if column in self else None
        if isinstance(cell, str) and re.match(r"[^#]*\d", cell) and math.isnan(parse_number(cell)):
            return InputError(Message("error.not_a_number", column=header, value=cell[:40]), self.origin(index))
        return InputError(Message("error.blank_cell", column=header), self.origin(index))
