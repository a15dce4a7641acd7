"""The fast way through a large sheet that holds one table, with or without a user's own columns.

Its XML is read in pieces. Plain numbers go straight into arrays. Every other cell is only compared with those before
it, and calamine reads one of each at the end, so texts, errors and truth values mean what they mean in a small sheet.
"""

import io
import os
import re
import threading
from collections import deque
from collections.abc import Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from python_calamine import CalamineWorkbook

from postproc.core import limits
from postproc.core.errors import InputError
from postproc.core.tracing import Origin
from postproc.importers.columns import Coded, Column
from postproc.importers.grid import StoryLists
from postproc.importers.long_table import HEAD_ROWS, Head
from postproc.importers.numbers import as_numbers
from postproc.importers.sheet_cells import Alike, Cells
from postproc.importers.spans import Ints, Texts, Untidy, distinct, require
from postproc.importers.table import Table
from postproc.importers.xlsx_package import Package

PIECE_BYTES = 1 << 21
_WORKING_BYTES = 4 * PIECE_BYTES
_MOST_THREADS = 3  # more would wait for the one that unpacks
_NUMBER_FORM = re.compile(rb'(?: s="\d+"| t="n")*>')
_VERTICAL_MERGE = re.compile(rb'<mergeCell ref="[A-Z]+(\d+):[A-Z]+(?!\1")')
_BLANK, _NUMBER = 0, -1


def read_large_sheet(package: Package, sheet: str, lists: StoryLists | None = None) -> list[Table] | None:
    """The sheet's table exactly as the general reader gives it, or None if that reader is needed."""
    try:
        head = Head.of(package.head(sheet, HEAD_ROWS), Origin(package.file, sheet))
        body = _Body(head, package.awaits_calculation)
        body.read(_pieces(package, sheet))
        tables = body.tables(package, sheet)
    except (Untidy, InputError, ValueError):  # the general reader names any fault
        return None
    if lists and head.beside_checks:
        lists.beside_checks = True
    return tables


def _pieces(package: Package, sheet: str) -> Iterator[bytes]:
    """The XML of the rows, cut between two of them."""
    with package.open(sheet) as stream:
        _, opened, xml = stream.read(PIECE_BYTES).partition(b"<sheetData>")
        while opened and (cut := xml.rfind(b"<row ")) >= 0:
            if (end := xml.find(b"</sheetData>", cut)) >= 0:
                if _VERTICAL_MERGE.search(xml[end:] + stream.read()):
                    break
                yield xml[:end]
                return
            if cut:
                yield xml[:cut]
            more = stream.read(PIECE_BYTES)
            if not more or len(xml) - cut > PIECE_BYTES:
                break
            xml = xml[cut:] + more
    raise Untidy


class _Piece(NamedTuple):
    rows: Ints
    # By column. A cell is a number, or the code of its XML.
    numbers: dict[int, NDArray[np.float64]]
    codes: dict[int, NDArray[np.int32]]


class _Body:
    """The rows beneath the head."""

    def __init__(self, head: Head, awaits_calculation: bool) -> None:
        self._head, self._needed = head, set(head.positions.values())
        # A program that cannot calculate stores 0 for every formula.
        self._doubts_zeros = awaits_calculation
        self._codes: dict[tuple[bytes, bytes], int] = {(b">", b""): _BLANK}
        self._coding = threading.Lock()
        # For each style that numbers have, the code of a sample: the style may make them dates.
        self._samples: set[int] = set()
        self._pieces: list[_Piece] = []

    def read(self, pieces: Iterator[bytes]) -> None:
        """numpy and zlib let other threads run, so several cores work at once, on no more than a few pieces."""
        # Once it has freed a block this large, glibc keeps each piece's working memory for the next one.
        bytes(_WORKING_BYTES)
        threads = min(max((os.cpu_count() or 1) - 1, 1), _MOST_THREADS)
        with ThreadPoolExecutor(threads) as pool:
            pending: deque[Future[_Piece]] = deque()
            for xml in pieces:
                pending.append(pool.submit(self._piece, xml))
                if len(pending) > threads + 1:
                    self._pieces.append(pending.popleft().result())
            self._pieces += (future.result() for future in pending)

    def _piece(self, xml: bytes) -> _Piece:
        cells = Cells(xml, self._head.length)
        numbers = {column: np.full(len(cells.rows), np.nan) for column in self._needed}
        codes = {column: np.full(len(cells.rows), _BLANK, np.int32) for column in self._needed}
        for group in cells.groups():
            is_number = group.has_value and _NUMBER_FORM.fullmatch(group.form)
            if group.column not in self._needed:
                if not is_number:
                    self._encode(group, cells.contents(group))
                continue
            contents = cells.contents(group)
            if group.is_computed:
                lacks_result = not group.has_value and b't="str"' not in group.form
                require(not lacks_result and not (self._doubts_zeros and (contents == b"0").any()))
            if is_number:
                numbers[group.column][group.rows] = as_numbers(contents)
                self._samples.update(self._codes_of(group.form, [b"<v>1.5</v>"]))
            codes[group.column][group.rows] = _NUMBER if is_number else self._encode(group, contents)
        return _Piece(cells.rows, numbers, codes)

    def _codes_of(self, form: bytes, contents: list[bytes]) -> list[int]:
        with self._coding:
            return [self._codes.setdefault((form, content), len(self._codes)) for content in contents]

    def _encode(self, group: Alike, contents: Texts) -> Ints:
        codes, texts = distinct(contents)
        stored = [b"<v>%s</v>" % text for text in texts] if group.has_value else texts
        return np.array(self._codes_of(group.form, stored))[codes]

    def tables(self, package: Package, sheet: str) -> list[Table]:
        rows = np.concatenate([piece.rows for piece in self._pieces])
        # A stray cell far beneath is for the general reader to judge.
        if not len(rows) or (np.diff(rows) <= 0).any() or rows[-1] > 2 * len(rows) + HEAD_ROWS:
            raise Untidy
        meanings = self._meanings(package, sheet)
        if not all(isinstance(meanings[code], float) for code in self._samples):
            raise Untidy
        columns = {name: self._column(place, meanings) for name, place in self._head.positions.items()}
        return self._head.tables(columns, rows, meanings)

    def _meanings(self, package: Package, sheet: str) -> list[Any]:
        """What each code stands for."""
        if len(self._codes) > limits.SHEET_ROWS:
            raise Untidy
        rows = (b'<row r="%d"><c r="A%d"%s%s</c></row>' % (n, n, *cell) for n, cell in enumerate(self._codes, 1))
        small = package.with_only({sheet: b"<worksheet><sheetData>%s</sheetData></worksheet>" % b"".join(rows)})
        grid = CalamineWorkbook.from_filelike(io.BytesIO(small)).get_sheet_by_name(sheet).to_python(False)
        return [row[0] for row in grid] + [""] * (len(self._codes) - len(grid))

    def _column(self, place: int, meanings: list[Any]) -> Column:
        numbers = np.concatenate([piece.numbers.pop(place) for piece in self._pieces])
        codes = np.concatenate([piece.codes.pop(place) for piece in self._pieces])
        if (codes <= _BLANK).all():
            return numbers
        if (codes >= _BLANK).all():
            return Coded.used(codes, meanings)
        pairs = zip(numbers.tolist(), codes.tolist(), strict=True)
        return [number if code == _NUMBER else meanings[code] for number, code in pairs]
