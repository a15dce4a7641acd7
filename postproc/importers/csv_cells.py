"""Splits CSV and tab-separated text into cells."""

import csv
import io
import re
from collections import Counter
from itertools import chain

from postproc.core import limits
from postproc.core.errors import InputError
from postproc.core.messages import Message
from postproc.core.tracing import Origin

_DELIMITERS = "\t;|,"
_END = "\x03"
# The start of a text is enough to tell its kind and its delimiter.
HEAD_LETTERS, _HEAD_LINES = 20_000, 60


def split_rows(text: str, delimiter: str, file: str) -> list[list[str]]:
    # An open quotation mark swallows the rest of the file, and so this last line too.
    lines = chain(io.StringIO(text, newline=""), [_END])
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
    grid: list[list[str]] = []
    has_wrapped = '="' in text
    try:
        for row in reader:
            if len(row) > limits.COLUMNS:
                if any(row[limits.COLUMNS :]):
                    raise InputError(Message("error.too_wide", limit=limits.COLUMNS), Origin(file, row=len(grid) + 1))
                del row[limits.COLUMNS :]
            grid.append([_unwrapped(cell) for cell in row] if has_wrapped else row)
    except csv.Error:
        raise InputError(Message("error.damaged_text"), Origin(file, row=len(grid) + 1)) from None
    if grid.pop() != [_END]:
        raise InputError(Message("error.damaged_text"), Origin(file, row=len(grid) + 1))
    return grid


def _unwrapped(cell: str) -> str:
    """``="+3.00"`` is how a CSV file tells Excel to keep a name as text."""
    return cell[2:-1] if cell.startswith('="') and cell.endswith('"') else cell


def find_delimiter(text: str) -> str:
    """The commonest of the delimiters that most of the first lines have. A comma between digits may be no delimiter."""
    if declared := re.match(r'"?sep=(.)"?\s*?[\r\n]', text):
        return declared[1]
    lines = [re.sub(r'"[^"]*"', "", line) for line in text[:HEAD_LETTERS].splitlines()[:_HEAD_LINES] if line.strip()]
    counts = Counter(delimiter for line in lines for delimiter in _DELIMITERS if delimiter in line)
    most = max(counts.values(), default=0)
    sample = re.sub(r"(?<=\d),(?=\d)", "", "\n".join(lines))
    return max((one for one in _DELIMITERS if counts[one] * 2 > most), key=sample.count, default=",")
