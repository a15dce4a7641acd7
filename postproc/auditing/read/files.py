"""Opens a submission: xlsx, xlsm, xls or CSV."""

import io
import math
import warnings
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import openpyxl
from python_calamine import CalamineWorkbook

from postproc.auditing.read.cells import Cell, Sheet
from postproc.auditing.read.formulas import Calculator, Place
from postproc.core.decoding import decode, read_bytes
from postproc.core.errors import InputError
from postproc.core.messages import Message
from postproc.core.tracing import Origin
from postproc.importers import delimited, workbook
from postproc.importers.numbers import decimal_marks

# A sheet of checks is small. Larger ones are pasted results, which belong among the inputs.
LARGEST_SHEET = 300_000
_LARGEST_MERGE = 5_000
UNCALCULATED = "#?"


@dataclass(frozen=True)
class Book:
    name: str
    content: bytes
    sheets: list[Sheet]
    is_package: bool
    is_own_report: bool
    # Sheets that were too large to read.
    skipped: list[str]


@dataclass
class _Details:
    """What only a closer reading of the file tells."""

    formulas: dict[Place, str]
    hidden: set[Place]
    percent: set[Place]
    merges: dict[str, list[tuple[int, int, int, int]]]
    names: dict[str, str]


def open_book(path: Path) -> Book:
    content, name = read_bytes(path), path.name
    details, package = _Details({}, set(), set(), {}, {}), None
    grids: dict[str, Any]
    if content.startswith((workbook.ZIP_SIGNATURE, workbook.OLE_SIGNATURE)):
        package = workbook.open_package(content, name)
        grids = dict(workbook.read_grids(content, name, package, set()))
    elif content.startswith(b"%PDF") or not content.strip():
        raise InputError(Message("error.submission_format"), Origin(name))
    else:
        grids = {path.stem: delimited.read_grid(decode(content, name), name)[0]}
    values = {
        (sheet, row, column): _plain(value)
        for sheet, grid in grids.items()
        for row, line in enumerate(grid)
        for column, value in enumerate(line)
        if value != "" and value is not None
    }
    with workbook.refusing_damage(name):
        if package:
            _read_details(content, details)
        elif content.startswith(workbook.OLE_SIGNATURE):
            _read_merges(content, list(grids), details)
    _calculate(values, details)
    sheets = _sheets(list(grids), values, details)
    large = [sheet.name for sheet in sheets if len(sheet.cells) > LARGEST_SHEET]
    own = package is not None and package.marker == "report"
    return Book(name, content, [sheet for sheet in sheets if sheet.name not in large], bool(package), own, large)


def _plain(value: Any) -> Any:
    if isinstance(value, bool | str):
        return value
    return float(value) if isinstance(value, int | float) and math.isfinite(value) else str(value)


def open_editable(content: bytes) -> openpyxl.Workbook:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # about extensions that openpyxl does not keep
        return openpyxl.load_workbook(io.BytesIO(content), keep_links=False)


def _read_details(content: bytes, details: _Details) -> None:
    book = open_editable(content)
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


def _read_merges(content: bytes, sheets: list[str], details: _Details) -> None:
    book = CalamineWorkbook.from_filelike(io.BytesIO(content))
    for name in sheets:
        details.merges[name] = [
            (*first, *last) for first, last in book.get_sheet_by_name(name).merged_cell_ranges or ()
        ]


def _calculate(values: dict[Place, Any], details: _Details) -> None:
    """A workbook that a script wrote or edited has formulas without results, or with 0 for each."""
    if any(values.get(place) for place in details.formulas):
        return
    calculator = Calculator(values, details.formulas, details.names)
    results = {place: calculator.result(place) for place in sorted(details.formulas)}
    values.update({place: UNCALCULATED if value is None else value for place, value in results.items()})


def _sheets(names: list[str], values: dict[Place, Any], details: _Details) -> list[Sheet]:
    marks = decimal_marks(value for value in values.values() if isinstance(value, str))
    decimal = marks.pop() if len(marks) == 1 else None
    sheets = {name: Sheet(name) for name in names}
    for place in sorted(values.keys() | details.formulas.keys()):
        value, formula = values.get(place), details.formulas.get(place)
        cell = Cell(*place, value, formula, place in details.hidden, place in details.percent, decimal)
        if (cell.text or formula) and place[0] in sheets:
            sheets[place[0]].cells[place[1:]] = cell
    for name, sheet in sheets.items():
        for top, left, bottom, right in details.merges.get(name, ()):
            if (first := sheet.at(top, left)) and (bottom - top + 1) * (right - left + 1) <= _LARGEST_MERGE:
                sheet.cells |= {(r, c): first for r in range(top, bottom + 1) for c in range(left, right + 1)}
    return list(sheets.values())
