"""Spreadsheets. Their stored values are read at once, and the rest only where the screen stops."""

import io
import math
import re
import warnings
import zipfile
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import openpyxl
from python_calamine import CalamineWorkbook

from postproc.auditing.read.book import Book, Screen
from postproc.auditing.read.cells import Cell, Sheet
from postproc.auditing.read.formulas import Calculator, Place
from postproc.core.decoding import decode
from postproc.core.messages import Message
from postproc.importers import delimited, workbook
from postproc.importers.numbers import decimal_marks
from postproc.importers.xlsx_package import Package

# A sheet of checks is small. Larger ones are pasted results, which belong among the inputs.
LARGEST_SHEET = 300_000
_LARGEST_MERGE = 5_000
UNCALCULATED = "#?"
_EMPTY_SHEET = b'<worksheet xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"><sheetData/></worksheet>'
_ROW_NUMBER = re.compile(rb'[^>]*?\br="(\d+)"')

Rows = Mapping[str, Collection[int]]


@dataclass
class _Details:
    """What only a closer reading of the file tells."""

    formulas: dict[Place, str] = field(default_factory=dict)
    hidden: set[Place] = field(default_factory=set)
    percent: set[Place] = field(default_factory=set)
    merges: dict[str, list[tuple[int, int, int, int]]] = field(default_factory=dict)
    names: dict[str, str] = field(default_factory=dict)


def read_delimited(content: bytes, name: str, screen: Screen) -> Book:
    sheet, grid = Path(name).stem, delimited.read_grid(decode(content, name), name)[0]
    rows = {sheet: screen.rows(sheet, grid)}
    return _book(Book(name, content, [], "csv"), rows, _values({sheet: grid}, rows), _Details())


def read_workbook(content: bytes, name: str, screen: Screen) -> Book:
    package = workbook.open_package(content, name)
    grids = dict(workbook.read_grids(content, name, package, set()))
    is_own = package is not None and package.marker == "report"
    everything = {sheet: range(len(grid)) for sheet, grid in grids.items()}
    rows: Rows = everything if is_own else {sheet: screen.rows(sheet, grid) for sheet, grid in grids.items()}
    values, is_whole = _values(grids, rows), all(len(rows[sheet]) == len(grid) for sheet, grid in grids.items())
    with workbook.refusing_damage(name):
        if package is None:
            details = _merges(content, list(grids)) if content.startswith(workbook.OLE_SIGNATURE) else _Details()
        else:
            whole = package.archive.exactly_named()
            details = _details(whole if is_whole else _cut_down(whole, package, rows, everything))
        # A workbook that a script wrote or edited has formulas without results, or with 0 for each.
        if details.formulas and not any(values.get(place) for place in details.formulas):
            formulas = details.formulas if is_whole else _details(whole).formulas
            calculator = Calculator(_values(grids, everything), formulas, details.names)
            results = {place: calculator.result(place) for place in sorted(details.formulas)}
            values |= {place: UNCALCULATED if value is None else value for place, value in results.items()}
    passed_over = [sheet for sheet, grid in grids.items() if grid and not rows[sheet]]
    return _book(Book(name, content, [], "xlsx" if package else "xls", is_own, passed_over), rows, values, details)


def _values(grids: Mapping[str, Any], rows: Rows) -> dict[Place, Any]:
    return {
        (sheet, row, column): _plain(value)
        for sheet, grid in grids.items()
        for row in rows[sheet]
        for column, value in enumerate(grid[row])
        if value != "" and value is not None
    }


def _plain(value: Any) -> Any:
    if isinstance(value, bool | str):
        return value
    return float(value) if isinstance(value, int | float) and math.isfinite(value) else str(value)


def _cut_down(content: bytes, package: Package, rows: Rows, everything: Rows) -> bytes:
    """The workbook with the wanted rows alone, since openpyxl is slow and cannot skip any."""
    parts = {part.lower(): sheet for sheet, part in package.sheets.items() if sheet in rows}
    buffer = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content)) as whole, zipfile.ZipFile(buffer, "w") as small:
        for part in whole.namelist():
            sheet = parts.get(part.lower())
            if sheet is None or len(rows[sheet]) == len(everything[sheet]):
                small.writestr(part, whole.read(part))
            else:
                small.writestr(part, _with_rows(whole.read(part), rows[sheet]) if rows[sheet] else _EMPTY_SHEET)
    return buffer.getvalue()


def _with_rows(xml: bytes, rows: Collection[int]) -> bytes:
    body, end, tail = xml.rpartition(b"</sheetData>")
    head, *lines = body.split(b"<row ")
    kept = [line for line in lines if not (number := _ROW_NUMBER.match(line)) or int(number[1]) - 1 in rows]
    return b"<row ".join([head, *kept]) + end + tail


def _details(content: bytes) -> _Details:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # about extensions that openpyxl does not know
        book = openpyxl.load_workbook(io.BytesIO(content), keep_links=False)
    details = _Details()
    for names in (*(sheet.defined_names for sheet in book.worksheets), book.defined_names):
        details.names |= {name.upper(): defined.attr_text for name, defined in names.items()}
    for sheet in book.worksheets:
        hidden = {number for number, row in sheet.row_dimensions.items() if row.hidden or row.height == 0}
        details.merges[sheet.title] = [
            (merge.min_row - 1, merge.min_col - 1, merge.max_row - 1, merge.max_col - 1)
            for merge in sheet.merged_cells.ranges
        ]
        # iter_rows would create every empty cell up to the farthest formatted one.
        for (row, column), cell in sheet._cells.items():
            if cell.value is None:
                continue
            place = (sheet.title, row - 1, column - 1)
            if cell.data_type == "f":
                details.formulas[place] = str(getattr(cell.value, "text", cell.value))
            if row in hidden:
                details.hidden.add(place)
            if "%" in cell.number_format and '%"' not in cell.number_format:
                details.percent.add(place)
    return details


def _merges(content: bytes, sheets: list[str]) -> _Details:
    book = CalamineWorkbook.from_filelike(io.BytesIO(content))
    ranges = {name: book.get_sheet_by_name(name).merged_cell_ranges or () for name in sheets}
    return _Details(merges={name: [(*first, *last) for first, last in found] for name, found in ranges.items()})


def _book(book: Book, rows: Rows, values: dict[Place, Any], details: _Details) -> Book:
    marks = decimal_marks(value for value in values.values() if isinstance(value, str))
    decimal = marks.pop() if len(marks) == 1 else None
    sheets = {name: Sheet(name) for name in rows}
    for place in sorted(values.keys() | details.formulas.keys()):
        value, formula = values.get(place), details.formulas.get(place)
        cell = Cell(*place, value, formula, place in details.hidden, place in details.percent, decimal)
        if (cell.text or formula) and place[0] in sheets:
            sheets[place[0]].cells[place[1:]] = cell
    for name, sheet in sheets.items():
        for top, left, bottom, right in details.merges.get(name, ()):
            if (first := sheet.at(top, left)) and (bottom - top + 1) * (right - left + 1) <= _LARGEST_MERGE:
                sheet.cells |= {(r, c): first for r in range(top, bottom + 1) for c in range(left, right + 1)}
    large = [name for name, sheet in sheets.items() if len(sheet.cells) > LARGEST_SHEET]
    return replace(
        book,
        sheets=[sheet for sheet in sheets.values() if sheet.name not in large],
        unreadable=[(name, Message("unread.too_large", limit=LARGEST_SHEET)) for name in large],
    )
