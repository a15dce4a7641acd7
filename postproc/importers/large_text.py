"""The fast way through a long table in CSV text: a block of lines at a time, and each column of it packed at once."""

from collections.abc import Iterator, Sequence
from itertools import chain, repeat, zip_longest

import numpy as np

from postproc.core import limits
from postproc.core.tracing import Origin
from postproc.importers.columns import Coded, Column, Packed, concatenate
from postproc.importers.csv_cells import split_rows
from postproc.importers.grid import StoryLists
from postproc.importers.long_table import HEAD_ROWS, Head, Untidy
from postproc.importers.table import Table

BLOCK_LETTERS = 1 << 18
_NO_WORDS = b"0123456789+-.,eE \0"
# A number of rows, and their columns.
Block = tuple[int, Sequence[Sequence[str]]]


def read_long_table(
    text: str, span: range, delimiter: str, origin: Origin, lists: StoryLists | None
) -> tuple[list[Table], int]:
    """The table in this part of the text, which starts at the origin's row, and how many rows that part has."""
    start = span.start
    for _ in range(HEAD_ROWS):
        start = text.find("\n", start, span.stop) + 1 or span.stop
    first = split_rows(text[span.start : start], delimiter, origin.file)
    head = Head.of(first, origin)
    # A row with more cells than the headers, or a last one that is cut off, is for the general reader to name.
    width = max(map(len, first[max(0, head.length - 4) : head.length]))
    last = text[text.rfind("\n", 0, span.stop) + 1 : span.stop]
    if last and last.count(delimiter) < width - 1:
        raise Untidy
    parts: dict[int, list[Column]] = {place: [] for place in head.positions.values()}
    words, length = set[str](), head.length
    for count, block in chain([_transposed(first[head.length :])], _blocks(text, start, span.stop, delimiter)):
        if head.heading and any(map(any, block[width:])):
            raise Untidy
        columns = [_column(cells) for cells in block]
        words.update(*(column.cells for column in columns if isinstance(column, Coded)))
        for place, part in parts.items():
            part.append(columns[place] if place < len(columns) else Packed.of([""] * count))
        length += count
    whole = {name: concatenate(parts.pop(place)) for name, place in head.positions.items()}
    tables = head.tables(whole, np.arange(head.length, length) + (origin.row or 1), words)
    if lists and head.beside_checks:
        lists.beside_checks = True
    return tables, length


def _blocks(text: str, start: int, end: int, delimiter: str) -> Iterator[Block]:
    while start < end:
        stop = text.find("\n", start + BLOCK_LETTERS, end) + 1 or end
        block, start = text[start:stop], stop
        lines = block.removesuffix("\n").split("\n")
        width, *other_widths = (count + 1 for count in set(map(str.count, lines, repeat(delimiter))))
        if other_widths or '"' in block or width > limits.COLUMNS:
            yield _transposed(split_rows(block, delimiter, ""))
        else:
            cells = delimiter.join(lines).split(delimiter)
            yield len(lines), [cells[place::width] for place in range(width)]


def _transposed(rows: list[list[str]]) -> Block:
    return len(rows), list(zip_longest(*rows, fillvalue=""))


def _column(cells: Sequence[str]) -> Column:
    packed = Packed.of(cells)
    return Coded.of(cells) if packed.joined.translate(None, _NO_WORDS) else packed
