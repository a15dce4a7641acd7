"""CSV and tab-separated text."""

import re
from contextlib import suppress
from itertools import pairwise

from postproc.core.errors import InputError
from postproc.core.messages import Message
from postproc.core.tracing import Origin
from postproc.importers.csv_cells import find_delimiter, split_rows
from postproc.importers.grid import TITLE_REACH, StoryLists, find_tables
from postproc.importers.large_text import read_long_table
from postproc.importers.spans import Untidy
from postproc.importers.table import Table

LARGE_TEXT_LETTERS = 1 << 18
_QUOTED_DECIMAL_COMMA = re.compile(r'"[+-]?\d[\d.]*,\d')
_LAST_ROWS = 20  # that show how many cells a whole row has


def read_grid(text: str, file: str) -> tuple[list[list[str]], str]:
    """The cells, and the delimiter between them."""
    delimiter = find_delimiter(text)
    return split_rows(text, delimiter, file), delimiter


def read_delimited(text: str, file: str, lists: StoryLists | None = None) -> list[Table]:
    delimiter, tables = find_delimiter(text), None
    if lists and len(text) > LARGE_TEXT_LETTERS:
        with suppress(Untidy, InputError):  # the general reader names any fault
            found = StoryLists()
            tables = _read_in_sections(text, delimiter, file, found)
            lists.tables, lists.beside_checks = found.tables, found.beside_checks
    if tables is None:
        tables = _read_whole(split_rows(text, delimiter, file), text.endswith("\n"), file, lists)
    if delimiter == "," and not _QUOTED_DECIMAL_COMMA.search(text):
        for table in (*tables, *(lists.tables if lists else ())):
            table.decimal = "."
    return tables


def _read_in_sections(text: str, delimiter: str, file: str, lists: StoryLists) -> list[Table]:
    """A title that has its line to itself ends every table above it, so the text is cut there."""
    title = re.compile(rf'\n"?TABLE:[^\n{re.escape(delimiter)}]*{re.escape(delimiter)}*(?=\n)')
    cuts = [0, *(found.start() + 1 for found in title.finditer(text)), len(text)]
    tables: list[Table] = []
    rows = 0
    for start, end in pairwise(cuts):
        if end - start > LARGE_TEXT_LETTERS:
            found, count = read_long_table(text, range(start, end), delimiter, Origin(file, row=rows + 1), lists)
        else:
            grid, own = split_rows(text[start:end], delimiter, file), StoryLists()
            found, count = _read_whole(grid, text[end - 1] == "\n", file, own), len(grid)
            if own.faults:
                raise Untidy
            for table in (*found, *own.tables):
                table.rows += rows
            lists.tables += own.tables
            lists.beside_checks |= own.beside_checks
        tables += found
        rows += count
    return tables


def _read_whole(grid: list[list[str]], has_line_end: bool, file: str, lists: StoryLists | None) -> list[Table]:
    tables = find_tables(grid, file, None, lists)
    for table in (*tables, *(lists.tables if lists else ())):
        _refuse_shifted_rows(grid, table)
        if not has_line_end:
            _refuse_cut_row(grid, table)
    return tables


def _refuse_cut_row(grid: list[list[str]], table: Table) -> None:
    """A last line with no line end is whole if it has as many cells as the other rows have."""
    others = [number for number in table.rows[-_LAST_ROWS:].tolist() if number < len(grid)]
    if others and others[-1] == len(grid) - 1 and len(grid[-1]) < min(len(grid[number - 1]) for number in others):
        is_row = table.rows[-1] == len(grid)
        if is_row or any(key.startswith(grid[-1][0]) for key in table.labels(table.layout.key)[1]):
            raise InputError(Message("error.cut_off_row"), Origin(table.file, row=len(grid)))


def _refuse_shifted_rows(grid: list[list[str]], table: Table) -> None:
    """A row with more cells than its headers has a delimiter inside a value, so its columns are out of step."""
    if not len(table):
        return
    first = int(table.rows[0]) - 1
    width = max(map(len, grid[max(0, first - TITLE_REACH) : first]), default=0)
    for number in table.rows.tolist():
        if any(grid[number - 1][width:]):
            raise InputError(Message("error.shifted_row"), Origin(table.file, row=number))
