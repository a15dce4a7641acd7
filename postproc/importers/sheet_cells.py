"""Finds the cells in a run of a sheet's rows, all at once, with arrays of places in the XML.

It knows only the form that Excel, LibreOffice and the analysis programs write: ``<row r="4"><c r="A4" …>…</c></row>``,
with nothing between the tags.
"""

from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from postproc.importers.numbers import as_numbers
from postproc.importers.spans import LONGEST_TEXT, Ints, Spans, Texts, Untidy, require

_MOST_FORMS = 100  # of one column; each costs a pass over the rest of it
_UP_TO_BYTE = np.array([2 ** (8 * count) - 1 for count in range(9)], np.uint64)


class Alike(NamedTuple):
    """The cells of one column that are stored in one way."""

    column: int
    # The end of their opening tag, such as `` s="2" t="s">``.
    form: bytes
    # Whether each has a formula, and whether it has a value in ``<v>``.
    is_computed: bool
    has_value: bool
    # Each one's place among the rows, and where its value, or else all that it holds, starts and ends.
    rows: Ints
    starts: Ints
    ends: Ints


class Cells(Spans):
    def __init__(self, xml: bytes, after_row: int) -> None:
        """Rows up to `after_row` are left out."""
        super().__init__(xml)
        self._xml, self._opens = xml, self.bytes[:-1] == ord("<")
        # Comments and CDATA may hold anything.
        require(b"!" not in xml or b"<!" not in xml)
        rows, cells = self._tags("r"), self._tags("c")
        rows = rows[self.match(rows, b"<row")]
        require(len(rows) and self.match(rows, b'<row r="').all() and not (cells[:1] < rows[0]).any())
        firsts = np.searchsorted(cells, rows)
        counts = np.diff(firsts, append=len(cells))
        is_filled = counts > 0
        # A cell ends where the next begins, or its row ends.
        row_ends = np.append(rows[1:], len(xml))[is_filled] - len("</row>")
        require(self.match(row_ends, b"</row>"))
        self._ends = np.roll(cells, -1)
        self._ends[(firsts + counts - 1)[is_filled]] = row_ends
        numbers, self._columns, self._forms = self._addresses(rows[is_filled], cells, counts[is_filled])
        is_kept = numbers > after_row
        self.rows: Ints = numbers[is_kept]
        self._rows = np.repeat(np.cumsum(is_kept) - 1, counts[is_filled])
        self._columns[: np.searchsorted(self._rows, 0)] = -1

    def _tags(self, initial: str) -> Ints:
        is_tag = self.bytes[1:] == ord(initial)
        is_tag &= self._opens
        return np.flatnonzero(is_tag)

    @cached_property
    def _value_tags(self) -> Ints:
        return np.append(self._tags("v"), len(self._xml))

    def _addresses(self, rows: Ints, cells: Ints, counts: Ints) -> tuple[Ints, NDArray[np.int16], Ints]:
        """Each row's number; each cell's column, and the place after its address."""
        words = self.at(rows + 8, "<u8")
        digits = (words.view(np.uint8).reshape(-1, 8) == ord('"')).argmax(axis=1)
        numbers = as_numbers(self.texts(rows + 8, rows + 8 + digits)).astype(np.intp)
        require(np.diff(numbers) > 0)
        openings = self.at(cells, "<u8")
        require(openings & _UP_TO_BYTE[6] == int.from_bytes(b'<c r="', "little"))
        first, second = (openings.view(np.uint8)[at::8].astype(np.int16) - ord("A") for at in (6, 7))
        is_wide = second >= 0
        require((first >= 0) & (first < 26) & (second < 26))
        # The rest of an address is its row's number and a quotation mark.
        rest, masks = cells + (is_wide + np.uint8(7)), _UP_TO_BYTE[digits + 1]
        require(self.at(rest, "<u8") & np.repeat(masks, counts) == np.repeat(words & masks, counts))
        return numbers, np.where(is_wide, 26 * first + 26 + second, first), rest + np.repeat(digits + 1, counts)

    def groups(self) -> Iterator[Alike]:
        """Cells that are only formatted are in none."""
        for column in np.flatnonzero(np.bincount(self._columns + 1)[1:]).tolist():
            cells = np.flatnonzero(self._columns == column)
            for _ in range(_MOST_FORMS):
                starts = self._forms[cells]
                form = self._xml[starts[0] : self._xml.find(b">", starts[0]) + 1]
                require(0 < len(form) < LONGEST_TEXT - 8)
                # With the start of the next tag, which tells a value from a formula.
                opening = form if form.endswith(b"/>") else self._xml[starts[0] : starts[0] + len(form) + 3]
                is_alike = self.match(starts, opening)
                if opening != form:
                    yield self._group(column, form, opening[-3:], cells[is_alike])
                if is_alike.all():
                    break
                cells = cells[~is_alike]
            else:
                raise Untidy

    def _group(self, column: int, form: bytes, first_tag: bytes, cells: Ints) -> Alike:
        starts, ends = self._forms[cells] + len(form), self._ends[cells]
        is_computed, has_value = first_tag.startswith(b"<f"), first_tag == b"<v>"
        if is_computed:
            starts = np.minimum(self._value_tags[np.searchsorted(self._value_tags, starts)], ends - len("</c>"))
            has_value = bool(self.match(starts, b"<v>").all())
        if has_value and (self.match(ends - 8, b"</v></c>") & (ends - starts > len("<v></v></c>"))).all():
            return Alike(column, form, is_computed, True, self._rows[cells], starts + 3, ends - 8)
        require(self.match(ends - 4, b"</c>"))
        return Alike(column, form, is_computed, False, self._rows[cells], starts, ends - 4)

    def contents(self, cells: Alike) -> Texts:
        return self.texts(cells.starts, cells.ends)
