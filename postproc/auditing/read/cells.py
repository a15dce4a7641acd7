"""A submission's cells, with what an audit needs of them: formulas, merges and what is hidden."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from decimal import Decimal
from functools import cached_property
from statistics import median_high
from typing import NamedTuple

from openpyxl.utils import get_column_letter

from postproc.auditing.rounding import HALF_DIGIT, Span, around
from postproc.core.frozen import frozen
from postproc.core.messages import Message, joined
from postproc.importers.numbers import parse_number

_DRESSED = re.compile(r"[≤<=≥>\s]*(?P<before>[%‰]?)\s*(?P<digits>[^%‰a-zA-Z]+(?:[eE][+-]?\d+)?)\s*(?P<after>[%‰]?)")
_ONE_IN = re.compile(r"[≤<=\s]*1\s*/\s*(\d+)")
# A result that is written with its limit or its tick, as in "0,0050 ≤ 0,008 ✓".
_COMPARED = re.compile(r"(?P<value>\d[\d.,]*)\s*(?:(?P<sign>[≤<>≥])=?\s*(?:\d[\d.,]*)?)?\s*(?P<mark>[✓✔√✗✘]?)")
_PARTS = {"": 1.0, "%": 0.01, "‰": 0.001}


class Position(NamedTuple):
    """Where a cell stands in a report."""

    page: int | None
    table: str | int | None = None  # its caption's label, or else its number
    row: int | None = None  # counted from the first row of figures


def _span_of(numbers: Iterable[int | None]) -> str:
    found = sorted(set(filter(None, numbers)))
    return "–".join(map(str, dict.fromkeys(found[:1] + found[-1:])))


def _described(positions: list[Position]) -> Message:
    pages, rows = _span_of(one.page for one in positions), _span_of(one.row for one in positions)
    table = positions[0].table
    parts = [
        Message("audit_place.page", number=pages) if pages else None,
        Message("audit_place.table", number=table) if isinstance(table, int) else table,
        Message("audit_place.row", number=rows) if rows else None,
    ]
    text = joined(list(filter(None, parts)), "audit_place.parted") or Message("audit_place.prose")
    return Message("audit_place.whole", text=text)


@frozen(eq=False)
class Cell:
    """Rows and columns count from 0."""

    sheet: str
    row: int
    column: int
    value: float | str | bool | None
    formula: str | None = None
    hidden: bool = False
    percent: bool = False
    decimal: str | None = None
    position: Position | None = None

    @property
    def address(self) -> str:
        return f"{get_column_letter(self.column + 1)}{self.row + 1}"

    @property
    def reference(self) -> str | Message:
        return located(self.sheet, extent([self]))

    @cached_property
    def text(self) -> str:
        if isinstance(self.value, float):
            return f"{self.value:.12g}"
        return "" if self.value is None else " ".join(str(self.value).split())

    @cached_property
    def _compared(self) -> re.Match[str] | None:
        found = _COMPARED.fullmatch(self.text) if isinstance(self.value, str) else None
        return found if found and (found["sign"] or found["mark"]) else None

    @property
    def says_over(self) -> bool | None:
        """What the mark or the sign after its number says of it."""
        if self._compared is None:
            return None
        return self._compared["mark"] in "✗✘" if self._compared["mark"] else self._compared["sign"] in ">≥"

    @cached_property
    def _reading(self) -> tuple[float, float] | None:
        """The number and the worth of its last digit."""
        if isinstance(self.value, float):
            return self.value, 10.0 ** min(0, int(Decimal(self.text).as_tuple().exponent))
        if (one_in := _ONE_IN.fullmatch(self.text)) and (parts := float(one_in[1])):
            return 1 / parts, 1 / parts**2
        dressed = _DRESSED.fullmatch(self._compared["value"] if self._compared else self.text)
        if not dressed or math.isnan(number := parse_number(dressed["digits"], self.decimal)):
            return None
        part = _PARTS[dressed["before"] or dressed["after"]]
        step = 10.0 ** min(0, int(Decimal(f"{number:.12g}").as_tuple().exponent))
        # Text keeps its trailing zeros, which tell more than the number does.
        if (tail := re.search(r"([.,])(\d+)\s*$", dressed["digits"])) and self.decimal in (None, tail[1]):
            step = min(step, 10.0 ** -len(tail[2]))
        return number * part, step * part

    @property
    def number(self) -> float | None:
        return self._reading[0] if self._reading else None

    @property
    def step(self) -> float:
        return self._reading[1] if self._reading else 0.0

    @property
    def is_fraction(self) -> bool:
        """Whether the cell shows a percentage and holds the fraction, so that a % in its header changes nothing."""
        return self.percent or "%" in self.text or "‰" in self.text

    @property
    def is_bound(self) -> bool:
        """Whether it is like ``≤ 0.02``, which may be a limit in a row or the header of a column of verdicts."""
        return self.number is not None and self.text[0] in "≤<≥>"

    @property
    def is_word(self) -> bool:
        return self.number is None and bool(self.text)


def spans_of(cells: Iterable[Cell | None]) -> dict[Cell, Span]:
    """A column's numbers with their rounding. 0.012 among numbers of six decimals stands for 0.012000."""
    numbers = {cell: cell.number for cell in cells if cell and cell.number is not None}
    sized = {cell: 10.0 ** math.floor(math.log10(abs(number))) for cell, number in numbers.items() if number}
    decimals = -median_high([-cell.step for cell in sized] or [0.0])
    figures = median_high([size / cell.step for cell, size in sized.items()] or [1.0])
    # A column may instead be rounded to significant figures, but hardly to fewer than three.
    figures = figures if figures > 99 else math.inf
    return {
        cell: around(number, HALF_DIGIT * min(cell.step, max(decimals, sized.get(cell, 0.0) / figures)))
        for cell, number in numbers.items()
    }


def extent(cells: Iterable[Cell]) -> str | Message:
    """The range that holds these cells of one sheet; in a report, their pages, table and rows."""
    found = list(cells)
    if positions := [cell.position for cell in found if cell.position]:
        return _described(positions)
    rows, columns = [cell.row for cell in found], [cell.column for cell in found]
    first, last = (f"{get_column_letter(pick(columns) + 1)}{pick(rows) + 1}" for pick in (min, max))
    return first if first == last else f"{first}:{last}"


def located(sheet: str, place: str | Message) -> str | Message:
    return place if isinstance(place, Message) else f"{sheet}!{place}".rstrip("!")


def ranges(cells: Iterable[Cell]) -> list[str | Message]:
    """References, with the runs down a column joined."""
    runs: list[list[Cell]] = []
    for cell in sorted(set(cells), key=lambda cell: (cell.sheet, cell.column, cell.row)):
        last = runs[-1][-1] if runs else None
        if last and (last.sheet, last.column, last.row + 1) == (cell.sheet, cell.column, cell.row):
            runs[-1].append(cell)
        else:
            runs.append([cell])
    return list(dict.fromkeys(located(run[0].sheet, extent(run)) for run in runs))


@dataclass
class Sheet:
    name: str
    # Every position of a merged range holds the range's one cell.
    cells: dict[tuple[int, int], Cell] = field(default_factory=dict)

    def at(self, row: int, column: int) -> Cell | None:
        return self.cells.get((row, column))

    def across(self, row: int, columns: Iterable[int]) -> list[Cell]:
        """The distinct cells of part of a row."""
        return list(dict.fromkeys(cell for column in columns if (cell := self.cells.get((row, column)))))

    def transposed(self) -> Sheet:
        return Sheet(self.name, {(column, row): cell for (row, column), cell in self.cells.items()})

    def without(self, cells: set[Cell]) -> Sheet:
        return Sheet(self.name, {place: cell for place, cell in self.cells.items() if cell not in cells})
