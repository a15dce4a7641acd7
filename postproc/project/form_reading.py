"""Reads the Excel form. Values are found by the keys beside or above them, so rows may be added and sheets renamed."""

import io
import warnings
from collections.abc import Iterator
from itertools import zip_longest
from typing import Any

from postproc.core.errors import InputError
from postproc.core.messages import Message
from postproc.core.text import fold
from postproc.core.tracing import Origin
from postproc.importers.workbook import open_package, refusing_damage
from postproc.importers.xlsx_package import ROWS_ABOVE_TAG
from postproc.model.sources import FORM_TAG
from postproc.project.entries import as_text, nest
from postproc.project.fields import ELEMENTS, field_at

FORM_MARKER = "project"
# Each sheet's corner cell says what the sheet is.
VALUES_TAG, ELEMENTS_TAG, LISTS_TAG = FORM_TAG, "postproc.elements", "postproc.lists"
# The hidden row of the first sheet that names its columns.
KEY, FIRST, SECOND = "key", "x", "y"
_TAGS = (VALUES_TAG, ELEMENTS_TAG, LISTS_TAG)
_ROWS, _COLUMNS = 5000, 40  # far beyond any form, so that a stray cell costs nothing
Rows = list[list[Any]]


def read_form(content: bytes, file: str) -> dict[str, Any]:
    sheets = _tagged_sheets(content, file)
    if not {VALUES_TAG, ELEMENTS_TAG} <= set(sheets):
        raise InputError(Message("error.form_altered" if sheets else "error.not_a_project"), Origin(file))
    # The form carries its own lists, so it stays readable when a later release words a choice differently.
    meanings = {(row[0], fold(str(row[1]))): row[2] for row in sheets.get(LISTS_TAG, [])[1:] if len(row) > 2}

    def meant(key: str, shown: Any) -> Any:
        field = field_at(key)
        return meanings.get((field.key, fold(as_text(shown))), shown) if field and shown is not None else shown

    cells = [*_values(sheets[VALUES_TAG], file), *_elements(sheets[ELEMENTS_TAG])]
    return nest({key: meant(key, shown) for key, shown in cells})


def _values(rows: Rows, file: str) -> Iterator[tuple[str, Any]]:
    if not {KEY, FIRST, SECOND} <= set(rows[0]):
        raise InputError(Message("error.form_altered"), Origin(file))
    seen = set()
    for row in rows[1:]:
        cells = dict(zip(rows[0], row, strict=False))
        key = str(cells.get(KEY) or "").strip()
        if not key:
            continue
        if key in seen:
            raise InputError(Message("error.form_repeats", name=key), Origin(file))
        seen.add(key)
        field = field_at(key)
        yield from zip(field.entry_keys if field else [key], (cells.get(FIRST), cells.get(SECOND)), strict=False)


def _elements(rows: Rows) -> Iterator[tuple[str, Any]]:
    """A row is an element unless its first cell marks it as a heading."""
    for number, row in enumerate(rows[1:], 1):
        if row and row[rows[0].index(ELEMENTS_TAG)] != KEY:
            cells = zip(rows[0], row, strict=False)
            yield from ((f"{ELEMENTS}.{number}.{name}", cell) for name, cell in cells if name and name != ELEMENTS_TAG)


def _tagged_sheets(content: bytes, file: str) -> dict[str, Rows]:
    import openpyxl

    package = open_package(content, file)
    if package is None:
        raise InputError(Message("error.not_a_project"), Origin(file))
    sheets: dict[str, Rows] = {}
    with refusing_damage(file), warnings.catch_warnings():
        warnings.simplefilter("ignore")  # openpyxl remarks on Excel features that it would not save again
        content = package.archive.exactly_named()
        stored, typed = (openpyxl.load_workbook(io.BytesIO(content), True, data_only=flag) for flag in (True, False))
        for sheet in stored.worksheets:
            rows = _rows(sheet)
            tags = ((top, cell) for top, row in enumerate(rows[:ROWS_ABOVE_TAG]) for cell in row if cell in _TAGS)
            top, tag = next(tags, (0, None))
            if tag in sheets:
                raise InputError(Message("error.form_altered"), Origin(file, sheet.title))
            if tag:
                sheets[tag] = rows[top:]
                _refuse_uncomputed(sheet, _rows(typed[sheet.title]), Origin(file, sheet.title))
    return sheets


def _rows(sheet: Any, values_only: bool = True) -> Rows:
    sheet.reset_dimensions()
    return [list(row) for row in sheet.iter_rows(max_row=_ROWS, max_col=_COLUMNS, values_only=values_only)]


def _refuse_uncomputed(sheet: Any, typed: Rows, origin: Origin) -> None:
    for number, (cells, entries) in enumerate(zip(_rows(sheet, values_only=False), typed, strict=True), 1):
        for cell, entry in zip_longest(cells, entries):
            # A formula whose result is an empty text has the type "str"; one that was never computed has none.
            if cell.value is None and cell.data_type == "n" and str(entry).startswith("="):
                raise InputError(Message("error.form_uncomputed"), Origin(origin.file, origin.sheet, number))
