"""The fast way through a long table in CSV text: a block of lines at a time, straight into an array a column."""

from collections.abc import Iterator
from itertools import chain, zip_longest

import numpy as np

from postproc.core import limits
from postproc.core.tracing import Origin
from postproc.importers.columns import Column, Packed
from postproc.importers.csv_cells import split_rows
from postproc.importers.grid import TITLE_REACH, StoryLists
from postproc.importers.long_table import HEAD_ROWS, Head
from postproc.importers.numbers import NUMBER_BYTES
from postproc.importers.spans import LONGEST_TEXT, Spans, Texts, distinct, require
from postproc.importers.table import Table

BLOCK_LETTERS = 1 << 19
_NO_WORDS = NUMBER_BYTES + b" \0"
# A number of rows, and their columns.
Block = tuple[int, list[Texts]]


def read_long_table(
    text: str, span: range, delimiter: str, origin: Origin, lists: StoryLists
) -> tuple[list[Table], int]:
    """The table in this part of the text, which starts at the origin's row, and how many rows that part has."""
    start = span.start
    for _ in range(HEAD_ROWS):
        start = text.find("\n", start, span.stop) + 1 or span.stop
    first = split_rows(text[span.start : start], delimiter, origin.file)
    head = Head.of(first, origin)
    # A row with more cells than the headers, or a last one that is cut off, is for the general reader to name.
    width = max(map(len, first[max(0, head.length - TITLE_REACH) : head.length]))
    last = text[text.rfind("\n", 0, span.stop) + 1 : span.stop]
    require(not last or last.count(delimiter) >= width - 1)
    parts: dict[int, list[Texts]] = {place: [] for place in head.positions.values()}
    words, length = set[bytes](), head.length
    for count, columns in chain([_transposed(first[head.length :])], _blocks(text, start, span.stop, delimiter)):
        require(head.heading is None or not any(column.view(np.uint8).any() for column in columns[width:]))
        words.update(*(distinct(column)[1] for column in columns if column.tobytes().translate(None, _NO_WORDS)))
        for place, part in parts.items():
            part.append(columns[place] if place < len(columns) else np.zeros(count, "S1"))
        length += count
    whole: dict[str, Column] = {name: Packed(np.concatenate(parts.pop(at))) for name, at in head.positions.items()}
    tables = head.tables(whole, np.arange(head.length, length) + (origin.row or 1), map(bytes.decode, words))
    lists.beside_checks |= head.beside_checks
    return tables, length


def _blocks(text: str, start: int, end: int, delimiter: str) -> Iterator[Block]:
    while start < end:
        stop = text.find("\n", start + BLOCK_LETTERS, end) + 1 or end
        lines, start = text[start:stop], stop
        yield _even_block(lines, delimiter) or _transposed(split_rows(lines, delimiter, ""))


def _even_block(lines: str, delimiter: str) -> Block | None:
    """For whole lines with one number of cells, none of them quoted."""
    if '"' in lines or not lines.endswith("\n") or not delimiter.isascii():
        return None
    spans = Spans(lines.encode())
    ends = np.flatnonzero((spans.bytes == ord(delimiter)) | (spans.bytes == ord("\n")))
    line_ends = np.flatnonzero(spans.bytes[ends] == ord("\n"))
    width = int(line_ends[0]) + 1
    if width > limits.COLUMNS or (np.diff(line_ends) != width).any():
        return None
    starts = np.concatenate([[0], ends[:-1] + 1])
    return len(line_ends), [spans.texts(starts[place::width], ends[place::width]) for place in range(width)]


def _transposed(rows: list[list[str]]) -> Block:
    columns = [list(map(str.encode, cells)) for cells in zip_longest(*rows, fillvalue="")]
    require(all(max(map(len, cells)) <= LONGEST_TEXT for cells in columns))
    return len(rows), [np.array(cells, "S") for cells in columns]
