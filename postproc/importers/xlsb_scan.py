"""One look at a binary workbook before it is loaded, for what the reader cannot tell or survive. See [MS-XLSB]."""

import re
import struct
from collections.abc import Iterator
from xml.etree import ElementTree

from postproc.core import limits
from postproc.core.errors import InputError
from postproc.core.messages import Message
from postproc.core.tracing import Origin
from postproc.importers.archive import Archive, resolve
from postproc.importers.sheet_scan import Marks, refuse_sparse

_WORKBOOK, _LINKS = "xl/workbook.bin", "xl/_rels/workbook.bin.rels"
_ROW, _SHEET, _DIMENSION, _BEGIN_CELLS = 0, 156, 148, 145
_FILLED_CELLS = range(2, 12)
_END_OF_CELLS = b"\x92\x01\x00"
_MERGES = re.compile(rb"\xb1\x01\x04.{4}((?:\xb0\x01\x10.{16})+)\xb2\x01\x00", re.DOTALL)
_LEAST_CELL_BYTES = 7  # half of what a stored cell takes, so that a sheet may be half blank


def is_xlsb(archive: Archive) -> bool:
    return _WORKBOOK in archive


def scan_xlsb(archive: Archive, file: str) -> dict[str, Marks]:
    """Refuses a file that is unsafe to load. Returns each sheet's merged cells."""
    parts = {
        link.get("Id"): resolve("xl", link.get("Target", ""))
        for link in ElementTree.fromstring(archive.read(_LINKS))
        if link.get("Type", "").endswith("/worksheet")
    }
    sheets = {}
    for kind, record in _records(archive.read(_WORKBOOK)):
        if kind == _SHEET:
            link, rest = _text(record[8:])
            name, _ = _text(rest)
            if link in parts:
                sheets[name] = _scan_sheet(archive.read(parts[link]), Origin(file, name))
    return sheets


def _scan_sheet(data: bytes, origin: Origin) -> Marks:
    if _END_OF_CELLS not in data:
        raise InputError(Message("error.damaged_workbook"), Origin(origin.file))
    stored = len(data) // _LEAST_CELL_BYTES
    rows, columns = _stated_extent(data)
    # The stated extent counts cells that are only formatted, so it can clear a sheet but not condemn it.
    if not 1 < rows * columns <= limits.EMPTY_CELLS + stored or columns > limits.COLUMNS:
        refuse_sparse(*_filled_extent(data), stored, origin)
    ranges = (struct.unpack("<4I", record) for block in _MERGES.findall(data) for _, record in _records(block))
    return Marks(merged=[((top, left), (bottom, right)) for top, bottom, left, right in ranges])


def _stated_extent(data: bytes) -> tuple[int, int]:
    kind, record = next((kind, record) for kind, record in _records(data) if kind in (_DIMENSION, _BEGIN_CELLS))
    last_row, last_column = struct.unpack("<4xI4xI", record) if kind == _DIMENSION else (0, 0)
    return last_row + 1, last_column + 1


def _filled_extent(data: bytes) -> tuple[int, int]:
    row = rows = columns = 0
    for kind, record in _records(data):
        if kind == _ROW:
            row = int.from_bytes(record[:4], "little")
        elif kind in _FILLED_CELLS:
            rows, columns = max(rows, row + 1), max(columns, int.from_bytes(record[:4], "little") + 1)
    return rows, columns


def _records(data: bytes) -> Iterator[tuple[int, bytes]]:
    at = 0
    while at < len(data):
        kind, at = _number(data, at)
        size, at = _number(data, at)
        yield kind, data[at : at + size]
        at += size


def _number(data: bytes, at: int) -> tuple[int, int]:
    """Seven bits a byte; the eighth says that another follows."""
    value = shift = 0
    while data[at] & 0x80:
        value, shift, at = value | (data[at] & 0x7F) << shift, shift + 7, at + 1
    return value | data[at] << shift, at + 1


def _text(data: bytes) -> tuple[str, bytes]:
    """The text that the data starts with, and the rest."""
    letters = int.from_bytes(data[:4], "little", signed=True)
    end = 4 + 2 * max(letters, 0)
    return data[4:end].decode("utf-16-le"), data[end:]
