"""The tables that SAP2000 prints to a text file, in right-aligned columns."""

import re

from postproc.core.errors import InputError
from postproc.core.messages import Message
from postproc.core.tracing import Origin
from postproc.importers import layouts
from postproc.importers.csv_cells import HEAD_LETTERS
from postproc.importers.grid import find_tables
from postproc.importers.table import Table

_PRINTED_TITLE = re.compile(r"\s*Table:\s+(.+?)(?:,\s*Part (\d+) of \d+)?\s*")
_PRINTED_COLUMN = 12  # letters
_LONGEST_TITLE_LINE = 300


def is_printed_file(text: str) -> bool:
    lines = text[:HEAD_LETTERS].splitlines()
    titled = any(line.startswith("Table:  ") and not re.search(r"[;\t]|,,", line) for line in lines)
    return titled and any(re.match(r" +\w+ {2,}\w+", line) for line in lines)


def read_printed(text: str, file: str) -> list[Table]:
    """Lays printed tables out as a grid with the file's own line numbers."""
    grid: list[list[str]] = []
    ends: list[int] = []  # where each header ends; empty until a title's header line is met
    needed = units_next = False
    for number, line in enumerate(text.split("\n"), 1):
        words = list(re.finditer(r"\S+", line))
        cells: list[str] = []
        if title := _PRINTED_TITLE.fullmatch(line[:_LONGEST_TITLE_LINE]):
            needed, ends = bool(layouts.titled(title[1])) and title[2] in (None, "1"), []
            cells = [f"TABLE: {title[1] if needed else '-'}"]
        elif needed and words and not line.startswith("SAP2000 v"):
            if not ends:
                ends, units_next = [word.end() for word in words], True
                grid.append([word[0] for word in words])
                continue
            cells = _printed_cells(words, ends, units_next, Origin(file, row=number))
        units_next = False
        grid.append(cells)
    if needed and text[-1] != "\n" and 0 < len(line.rstrip()) < max(ends, default=0):
        raise InputError(Message("error.cut_off_row"), Origin(file, row=number))
    tables = find_tables(grid, file, None)
    for table in tables:
        table.ungrouped = True
    return tables


def _printed_cells(words: list[re.Match[str]], ends: list[int], is_units: bool, origin: Origin) -> list[str]:
    if len(words) == len(ends) and not is_units and not _has_spaced_name(words, ends):
        return [word[0] for word in words]
    # Some cells are blank or hold spaces, so position decides. A number too long for its column shifts the rest.
    cells, shift, column = [""] * len(ends), 0, 0
    for word in words:
        while column < len(ends) - 1 and word.start() - shift >= ends[column]:
            column += 1
        if word.end() - shift > ends[column]:
            if len(word[0]) < _PRINTED_COLUMN - 1:
                raise InputError(Message("error.shifted_row"), origin)
            shift = word.end() - ends[column]
        cells[column] = f"{cells[column]} {word[0]}".strip()
    return cells


def _has_spaced_name(words: list[re.Match[str]], ends: list[int]) -> bool:
    """Whether a word stops short of its column's right edge, as the first word of ``Deprem X`` does."""
    return any(word.end() < end for word, end in zip(words, ends, strict=True))
