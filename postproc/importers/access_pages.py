"""The pages of an Access file, as columns.

access-parser reads each table's definition. Its own row reader is slow, garbles ş, ğ and ı, and passes over a row that
it cannot read, so since Access 2000 the rows are decoded here, a column at a time. The layout is that of mdbtools'
HACKING.md.
"""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
from access_parser.access_parser import AccessTable, TableObj
from numpy.typing import NDArray

from postproc.importers.columns import Coded, Column

_DATA_PAGE, _CATALOGUE_PAGE, _LOCAL_TABLE = 1, 2, 1
# Offsets: of the format's version in the file; of the owner, the number of rows and the first row's entry in a page.
_VERSION_AT, _OWNER_AT, _ROW_COUNT_AT, _FIRST_SLOT_AT = 0x14, 4, 12, 14
_DELETED, _MOVED, _OFFSET = 0x8000, 0x4000, 0x1FFF
_BOOLEAN, _TEXT, _MEMO = 1, 10, 12
_NUMBERS = {2: "u1", 3: "<i2", 4: "<i4", 6: "<f4", 7: "<f8", 19: "<i8"}
_INLINE_MEMO, _MEMO_HEAD = 0x80, 12
_COMPRESSED = b"\xff\xfe"
# access-parser follows chains of pages. No sound file makes it ask for a page this often.
_VISITS_PER_PAGE = 256
Ints = NDArray[np.intp]


class Damaged(Exception):
    """The pages contradict one another."""


class Database:
    def __init__(self, content: bytes) -> None:
        self.content, self.is_97 = content, content[_VERSION_AT] == 0
        self.page_size = 2048 if self.is_97 else 4096
        self.bytes = np.frombuffer(content, np.uint8)
        pages = self.bytes.reshape(-1, self.page_size)
        owners = pages[:, _OWNER_AT : _OWNER_AT + 4].copy().view("<u4")[:, 0].astype(np.intp)
        self._owners = np.where(pages[:, 0] == _DATA_PAGE, owners, -1)
        self._visits: dict[int, int] = {}

    def get(self, offset: int) -> bytes:
        """The page that starts here, as access-parser asks for it."""
        self._visits[offset] = self._visits.get(offset, 0) + 1
        if self._visits[offset] > _VISITS_PER_PAGE or offset >= len(self.content):
            raise Damaged
        return self.content[offset : offset + self.page_size]

    def catalogue(self) -> dict[str, int]:
        """The page that defines each table."""
        names, kinds, pages = self.table(_CATALOGUE_PAGE).columns(["Name", "Type", "Id"])
        return {name: int(page) for name, kind, page in zip(names, kinds, pages, strict=True) if kind == _LOCAL_TABLE}

    def table(self, page: int) -> "StoredTable":
        return StoredTable(self, page, np.flatnonzero(self._owners == page))

    def numbers(self, at: Ints, kind: str) -> NDArray[Any]:
        """The number stored at each of these places."""
        size = np.dtype(kind).itemsize
        # Every byte of the file as the start of a number, so that none need be aligned.
        return np.ndarray((len(self.content) - size + 1,), kind, self.content, strides=(1,))[at]

    def shorts(self, at: Ints) -> Ints:
        return self.numbers(at, "<u2").astype(np.intp)


class StoredTable:
    def __init__(self, database: Database, page: int, data_pages: Ints) -> None:
        self._database, self._pages, size = database, data_pages * database.page_size, database.page_size
        definition = TableObj(page * size, database.get(page * size))
        self._parsed = AccessTable(definition, 3 if database.is_97 else 4, size, database, database)
        self._fields = {field.col_name_str: field for field in self._parsed.columns.values()}
        self.headers: list[str] = list(self._fields)
        self.length: int = self._parsed.table_header.number_of_rows

    def columns(self, headers: Sequence[str]) -> list[Column]:
        if self._database.is_97:
            columns = self._columns_97(headers)
        else:
            rows = self._rows()
            columns = [self._column(self._fields[header], *rows) for header in headers]
        if any(len(column) != self.length for column in columns):
            raise Damaged
        return columns

    def _columns_97(self, headers: Sequence[str]) -> list[Column]:
        self._parsed.table.linked_pages = [self._database.get(offset) for offset in self._pages.tolist()]
        cells = self._parsed.parse()
        return [[_turkish(cell) if isinstance(cell, str) else cell for cell in cells[header]] for header in headers]

    def _rows(self) -> tuple[Ints, Ints]:
        """Where each row starts and ends. A page lists its rows' offsets, and is filled from its end."""
        database = self._database
        counts = database.shorts(self._pages + _ROW_COUNT_AT)
        if (counts > database.page_size // 2).any():
            raise Damaged
        pages = np.repeat(self._pages, counts)
        slots = np.arange(len(pages)) - np.repeat(np.cumsum(counts) - counts, counts)
        flags, starts, ends = self._slots(pages, slots)
        kept = (flags & _DELETED) == 0
        flags, starts, ends = flags[kept], starts[kept], ends[kept]
        # A row that outgrew its page leaves a pointer to its new place.
        moved = (flags & _MOVED) != 0
        pointers = database.numbers(starts[moved], "<u4").astype(np.intp)
        _, starts[moved], ends[moved] = self._slots((pointers >> 8) * database.page_size, pointers & 0xFF)
        return starts, ends

    def _slots(self, pages: Ints, slots: Ints) -> tuple[Ints, Ints, Ints]:
        entries = pages + _FIRST_SLOT_AT + 2 * slots
        flags, above = self._database.shorts(entries), self._database.shorts(entries - 2) & _OFFSET
        return flags, pages + (flags & _OFFSET), pages + np.where(slots == 0, self._database.page_size, above)

    def _column(self, field: Any, starts: Ints, ends: Ints) -> Column:
        """A row has its number of fields, the fixed ones, the others, their offsets, and a bit for each that is set."""
        database = self._database
        counts = database.shorts(starts)
        masks = ends - (counts + 7) // 8
        if ((masks < starts + 2) | (counts == 0) | (counts > self._parsed.table_header.next_column_id)).any():
            raise Damaged
        is_stored = field.column_id < counts
        bits = database.bytes[np.where(is_stored, masks + field.column_id // 8, 0)] >> (field.column_id % 8)
        is_set = is_stored & (bits & 1).astype(np.bool_)
        if field.type == _BOOLEAN:
            return ["Yes" if value else "No" for value in is_set.tolist()]
        starts, masks = starts[is_set], masks[is_set]
        if field.column_flags.fixed_length:
            first = starts + 2 + field.fixed_offset
            last = first + field.length
        else:
            entries = masks - 4 - 2 * field.variable_column_number
            first, last = starts + database.shorts(entries), starts + database.shorts(entries - 2)
        if ((first > last) | (last > masks)).any():
            raise Damaged
        if field.type in _NUMBERS:
            values = np.full(len(is_set), np.nan)
            values[is_set] = _as_written(database.numbers(first, _NUMBERS[field.type]))
            return values
        cells: list[bytes] = [b""] * len(is_set)
        for row, cell in zip(np.flatnonzero(is_set).tolist(), self._slices(first, last), strict=True):
            cells[row] = cell
        coded = Coded.of(cells)
        return Coded(coded.codes, [_text(cell, field.type) for cell in coded.cells])

    def _slices(self, first: Ints, last: Ints) -> Iterator[bytes]:
        return map(self._database.content.__getitem__, map(slice, first.tolist(), last.tolist()))


def _as_written(values: NDArray[Any]) -> NDArray[Any]:
    """Single precision stores 3.2 as 3.2000000477. Its seven figures are what was meant."""
    with np.errstate(all="ignore"):
        wide = values.astype(np.float64)
        if values.dtype != np.float32:
            return wide
        scale = 10.0 ** (6 - np.floor(np.log10(np.abs(wide))))
        return np.where(np.isfinite(scale) & (scale > 0), np.round(wide * scale) / scale, wide)


def _text(cell: bytes, kind: int) -> str:
    """Dates, sums of money and long memos come as "?", which is neither a name nor a number."""
    if kind == _MEMO and len(cell) >= _MEMO_HEAD and cell[3] & _INLINE_MEMO:
        cell = cell[_MEMO_HEAD:]
    elif cell and kind != _TEXT:
        return "?"
    if not cell.startswith(_COMPRESSED):
        return cell.decode("utf-16-le")
    # A zero byte switches between one byte a letter and two.
    letters, at, width = [], len(_COMPRESSED), 1
    while at < len(cell):
        if cell[at] == 0:
            at, width = at + 1, 3 - width
        else:
            letters.append(chr(int.from_bytes(cell[at : at + width], "little")))
            at += width
    return "".join(letters)


def _turkish(text: str) -> str:
    """Access 97 stores text in the Windows code page, and access-parser takes that for Latin-1."""
    try:
        return text.encode("latin-1").decode("cp1254")
    except UnicodeError:
        return text
