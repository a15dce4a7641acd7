"""Finds the cells in a run of a sheet's rows, all at once, with arrays of places in the XML.

It knows only the form that Excel, LibreOffice and the analysis programs write: ``<row r="4"><c r="A4" …>…</c></row>``.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from postproc.importers.columns import Coded
from postproc.importers.numbers import as_numbers
from postproc.importers.spans import Ints, Spans, distinct, require

_UP_TO_BYTE = np.array([2 ** (8 * count) - 1 for count in range(9)], np.uint64)


class Alike(NamedTuple):
    """The cells of one column that have the same style and type."""

    column: int
    # The end of their opening tag, such as `` s="2" t="s">``.
    form: bytes
    # Each one's place among the rows, what it holds after any formula, and whether it has a formula.
    rows: Ints
    starts: Ints
    ends: Ints
    computed: NDArray[np.bool_]


def _word(text: bytes) -> int:
    return int.from_bytes(text, "little")


class Cells(Spans):
    def __init__(self, xml: bytes, after_row: int) -> None:
        """Rows up to `after_row` are left out."""
        super().__init__(xml, b"<end>")
        tags = np.flatnonzero(self.bytes == ord("<"))
        names = self.at(tags, "<u4")
        # Comments and CDATA may hold anything.
        require(b"!" not in xml or b"<!" not in xml)
        rows, cells = np.flatnonzero(names == _word(b"<row")), np.flatnonzero(names == _word(b"<c r"))
        cells = cells[self.bytes[tags[cells + 1] - 2] != ord("/")]
        closers = np.flatnonzero(names == _word(b"</c>"))
        require(len(rows) and len(cells) == len(closers))
        counts = np.diff(np.searchsorted(cells, rows), append=len(cells))
        require(counts.sum() == len(cells))
        rows, counts = rows[counts > 0], counts[counts > 0]
        numbers, self._columns, self._forms = self._addresses(tags[rows], tags[cells], counts)
        is_kept = numbers > after_row
        self.rows: Ints = numbers[is_kept]
        self._rows = np.repeat(np.cumsum(is_kept) - 1, counts)
        self._computed = (names[cells + 1] & 0xFFFF) == _word(b"<f")
        contents = cells + 1 + self._computed
        contents += names[contents] == _word(b"</f>")
        self._form_ends, self._starts, self._ends = tags[cells + 1], tags[contents], tags[closers]
        require(self._starts <= self._ends)
        self._columns[self._rows < 0] = -1

    def _addresses(self, rows: Ints, cells: Ints, counts: Ints) -> tuple[Ints, NDArray[np.int16], Ints]:
        """Each row's number; each cell's column, and the place after its address."""
        require(self.at(rows, "<u8") == _word(b'<row r="'))
        words = self.at(rows + 8, "<u8")
        digits = (words.view(np.uint8).reshape(-1, 8) == ord('"')).argmax(axis=1)
        numbers = as_numbers(self.texts(rows + 8, rows + 8 + digits)).astype(np.intp)
        require(np.diff(numbers) > 0)
        first, second = (self.bytes[cells + at].astype(np.int16) - ord("A") for at in (6, 7))
        is_wide = second >= 0
        require((first >= 0) & (first < 26) & (second < 26))
        # The rest of an address is its row's number and a quotation mark.
        rest, masks = cells + 7 + is_wide, _UP_TO_BYTE[digits + 1]
        require(self.at(rest, "<u8") & np.repeat(masks, counts) == np.repeat(words & masks, counts))
        return numbers, np.where(is_wide, 26 * first + 26 + second, first), rest + np.repeat(digits + 1, counts)

    def groups(self) -> Iterator[Alike]:
        for column in np.flatnonzero(np.bincount(self._columns + 1)[1:]).tolist():
            cells = np.flatnonzero(self._columns == column)
            forms = self.distinct(self._forms[cells], self._form_ends[cells])
            for code, form in enumerate(forms.cells):
                require(form.endswith(b">"))
                own = cells[forms.codes == code]
                yield Alike(column, form, self._rows[own], self._starts[own], self._ends[own], self._computed[own])

    def hold_values(self, cells: Alike) -> bool:
        """Whether each is ``<v>…</v>``, with something between."""
        opened = self.at(cells.starts, "<u4") & 0xFFFFFF == _word(b"<v>")
        return bool((opened & (cells.ends - cells.starts > len("<v></v>"))).all())

    def values(self, cells: Alike) -> NDArray[np.float64]:
        return as_numbers(self.texts(cells.starts + len("<v>"), cells.ends - len("</v>")))

    def distinct(self, starts: Ints, ends: Ints) -> Coded:
        return Coded(*distinct(self.texts(starts, ends)))
