"""SAP2000's ``.s2k`` and ``.$2k`` files: titled tables of ``Key=Value`` records."""

import re
from collections.abc import Iterator, Sequence
from itertools import islice

import numpy as np

from postproc.core import limits
from postproc.core.errors import InputError
from postproc.core.messages import Message
from postproc.core.text import squeeze
from postproc.core.tracing import Origin
from postproc.importers import layouts
from postproc.importers.columns import Coded, Column, concatenate
from postproc.importers.csv_cells import HEAD_LETTERS
from postproc.importers.headings import read_heading, refuse_absent_columns
from postproc.importers.numbers import plain_numbers
from postproc.importers.stated_units import assign_units
from postproc.importers.table import Table

BLOCK_RECORDS, _BLOCK_LETTERS = 5000, 2**20  # read at a time, which bounds the memory
# A pattern that starts with a fixed letter is found many times faster than one that starts with the line.
_TITLE_END = re.compile(r':[^\S\n]*"([^"\n]*)"[^\S\n]*$', re.MULTILINE)
_RECORD = re.compile(r"^[^\S\n]*\w+=", re.MULTILINE)
_PAIR = re.compile(r'(?<![^\s])([^\s="]+)=("[^"]*"|\S*)')
_VALUE = r'("[^"]*+"|[^\s"]*+)'
_MOST_KEYS = 60  # in the one pattern that splits a whole block of records
# The fields of the long tables that are never names, and so need not be kept as text.
_NUMERIC_KEYS = {"U1", "U2", "U3", "R1", "R2", "R3", "Translation", "Rotation"}


def _titles(text: str) -> Iterator[tuple[str, int, int]]:
    """Each title, and where its line starts and ends."""
    for found in _TITLE_END.finditer(text):
        start = text.rfind("\n", 0, found.start()) + 1
        if text[start : found.start()].strip().upper() == "TABLE":
            yield " ".join(found[1].split()), start, found.end()


def is_record_file(text: str) -> bool:
    head = text[:HEAD_LETTERS]
    return bool(re.match(r"\s*File .* was saved on", head) or (any(_titles(head)) and _RECORD.search(head)))


def read_records(text: str, file: str) -> list[Table]:
    """The needed tables of a file whose lines end in ``\\n``."""
    titles = list(_titles(text))
    last = text.rfind("END TABLE DATA")
    if not titles or last < titles[-1][2]:
        raise InputError(Message("error.cut_off_text"), Origin(file))
    tables, line, position = [], 1, 0
    formats: list[dict[str, str]] = []
    for (title, _, start), end in zip(titles, [*(one[1] for one in titles[1:]), last], strict=True):
        if squeeze(title) == "databaseformattypes":
            formats = [_pairs(record) for _, record in _records(text, start, end, line, file)]
        elif layouts.titled(title):
            line, position = line + text.count("\n", position, start), start
            if table := _record_table(title, _records(text, start, end, line, file), Origin(file, row=line)):
                tables.append(table)
    assign_units(tables, formats)
    return tables


def _pairs(record: str) -> dict[str, str]:
    return {key: value.strip('"') for key, value in _PAIR.findall(record)}


def _records(text: str, start: int, end: int, line: int, file: str) -> Iterator[tuple[int, str]]:
    """Each record with its first line's number; a line that ends in `` _`` goes on in the next."""
    pending: list[str] = []
    while start < end:
        stop = text.find("\n", start + _BLOCK_LETTERS, end) + 1 or end
        for part in map(str.strip, text[start:stop].removesuffix("\n").split("\n")):
            if part[-1:] == "_" and part[-2:-1].isspace():
                pending.append(part[:-1])
            elif pending:
                if part:
                    yield line - len(pending), "".join([*pending, part])
                    pending = []
                else:
                    pending.append("")
            elif "=" in part:
                yield line, part
            line += 1
        start = stop
    if pending:
        raise InputError(Message("error.cut_off_row"), Origin(file, row=line - len(pending)))


def _fields(records: Sequence[str], rows: Sequence[int], file: str) -> dict[str, Sequence[str]]:
    """The values by key. Empty fields are left out of a record, so the longest usually has every key, in order."""
    keys = list(dict(_PAIR.findall(max(records, key=len))))
    if 0 < len(keys) <= _MOST_KEYS:
        pattern = re.compile("".join(rf"(?:{re.escape(key)}={_VALUE}(?:\s++|$))?+" for key in keys))
        values = [found.groups("") for found in map(pattern.fullmatch, records) if found]
        if len(values) == len(records):
            return dict(zip(keys, zip(*values, strict=True), strict=True))
    fields: list[dict[str, str]] = []
    for row, record in zip(rows, records, strict=True):
        pairs = _PAIR.findall(record)
        fields.append(dict(pairs))
        if len(fields[-1]) < len(pairs):  # two records have run together
            raise InputError(Message("error.damaged_text"), Origin(file, row=row))
    keys = list(dict.fromkeys(key for one in fields for key in one))
    return {key: [one.get(key, "") for one in fields] for key in keys[: limits.COLUMNS]}


def _column(key: str, cells: Sequence[str]) -> Column:
    if key in _NUMERIC_KEYS and (numbers := plain_numbers(cells)) is not None:
        return numbers
    coded = Coded.of(cells)
    return Coded(coded.codes, [cell.strip('"') for cell in coded.cells])


def _record_table(title: str, records: Iterator[tuple[int, str]], origin: Origin) -> Table | None:
    blocks = []
    while block := list(islice(records, BLOCK_RECORDS)):
        rows, texts = zip(*block, strict=True)
        fields = _fields(texts, rows, origin.file)
        blocks.append((np.array(rows), {key: _column(key, cells) for key, cells in fields.items()}))
    if not blocks:
        return None
    keys = list(dict.fromkeys(key for _, columns in blocks for key in columns))
    heading = read_heading(title, keys, range(len(keys)), 0, origin)
    if heading is None:
        refuse_absent_columns(title, keys, origin)
        return None
    columns = {
        name: concatenate([parts.pop(keys[place], [""] * len(numbers)) for numbers, parts in blocks])
        for name, place in heading.positions.items()
    }
    numbers = np.concatenate([numbers for numbers, _ in blocks])
    return Table(heading.layout, title.title(), origin.file, None, numbers, columns, heading.headers, ungrouped=True)
