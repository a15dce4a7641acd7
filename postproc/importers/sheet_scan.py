"""One pass over a sheet's XML before it is loaded, for what the workbook readers cannot tell or survive."""

import re
import struct
from collections.abc import Iterator
from dataclasses import dataclass, field, replace

import numpy as np

from postproc.core import limits
from postproc.core.errors import InputError
from postproc.core.messages import Message
from postproc.core.tracing import Origin
from postproc.importers.grid import Cell
from postproc.importers.rows import UNCOMPUTED
from postproc.importers.xlsx_package import Package, column_number

_WIDE_CELL = re.compile(rb' r="([A-Z][A-Z][A-Z]?)\d{1,9}"[^>]*(?<!/)>')
_NARROW_CELL = re.compile(rb' r="([A-Z])\d{1,9}"[^>]*(?<!/)>')
_CELL_ROW = re.compile(rb' r="[A-Z]{1,3}(\d{1,9})"[^>]*(?<!/)>')
_FORMULA = re.compile(
    rb' r="([A-Z]{1,3})(\d{1,9})"([^>]*)>\s*<(?:\w+:)?f\b[^>]*(?:/>|(?<!/)>[^<]*</(?:\w+:)?f>)'
    rb"\s*(?:<(?:\w+:)?v>([^<]*))?"
)
# [MS-XLS] Dimensions: the first row, the row after the last, and the same for columns.
_XLS_DIMENSIONS = re.compile(rb"\x00\x02\x0e\x00(.{12})\x00\x00", re.DOTALL)
_CHUNK = 1 << 22
_CELL_BYTES = 10  # half of what a stored cell takes at least, so that a sheet may be half blank
_XLS_CELL_BYTES = 3  # the same, in a run of numbers
_LAST_ROW_BYTES = 4096
_NARROW_COLUMNS = 26  # A to Z


@dataclass
class Marks:
    """What a sheet holds beside the values that the reader gives."""

    # The first and the last cell of each merged range.
    merged: list[tuple[Cell, Cell]] = field(default_factory=list)
    # What stands for a stored value that is no result.
    instead: dict[Cell, str] = field(default_factory=dict)


def refuse_sparse(rows: int, columns: int, stored: int, origin: Origin) -> None:
    """Readers fill the whole rectangle up to the farthest cell, so one stray cell can cost gigabytes."""
    if columns > limits.COLUMNS:
        raise InputError(Message("error.too_wide", limit=limits.COLUMNS), origin)
    if rows * columns > limits.EMPTY_CELLS + stored:
        raise InputError(Message("error.stray_cell"), replace(origin, row=rows))


def _may_hold_formulas(xml: bytes) -> bool:
    return b"f" in xml and (b"<f" in xml or b":f" in xml)


def _last_wide_column(xml: bytes) -> int:
    """The number of the last column with a cell, if that lies beyond Z; else 0."""
    capitals = np.frombuffer(xml, np.uint8) - ord("A") < 26
    return _last_column(_WIDE_CELL, xml) if (capitals[1:] & capitals[:-1]).any() else 0


def scan_sheet(package: Package, sheet: str) -> Marks:
    """Refuses a sheet that is unsafe to load. Returns its formulas without a result."""
    rows = wide = 0
    absent, zeros, computed = [], [], False
    for xml in _chunks(package, sheet):
        wide = max(wide, _last_wide_column(xml))
        # Rows are stored in order, so the end of a chunk usually holds its last one.
        last_rows = _CELL_ROW.findall(xml, max(0, len(xml) - _LAST_ROW_BYTES)) or _CELL_ROW.findall(xml)
        rows = max([rows, *map(int, last_rows)])
        for letters, row, attributes, value in _FORMULA.findall(xml) if _may_hold_formulas(xml) else ():
            cell = int(row) - 1, column_number(letters.decode()) - 1
            if value == b"0":
                zeros.append(cell)
            elif value:
                computed = True
            elif b't="str"' not in attributes:
                absent.append(cell)
    stored = package.size(sheet) // _CELL_BYTES
    if wide or rows * _NARROW_COLUMNS > limits.EMPTY_CELLS + stored:
        columns = wide or max(_last_column(_NARROW_CELL, xml) for xml in _chunks(package, sheet))
        refuse_sparse(rows, columns, stored, Origin(package.file, sheet))
    # A program that cannot calculate stores 0 for every formula, and asks Excel to calculate on opening.
    uncomputed = absent + zeros if zeros and not computed and package.awaits_calculation else absent
    return Marks(instead=dict.fromkeys(uncomputed, UNCOMPUTED))


def refuse_sparse_xls(content: bytes, file: str) -> None:
    """An xls file is loaded whole on opening, so the extents that its sheets state are looked at first."""
    extents = (struct.unpack("<4xI2xH", record) for record in _XLS_DIMENSIONS.findall(content))
    cells = sum(rows * columns for rows, columns in extents if rows <= 2**16 and columns <= 2**8)
    if cells > limits.EMPTY_CELLS + len(content) // _XLS_CELL_BYTES:
        raise InputError(Message("error.stray_cell"), Origin(file))


def _last_column(cell: re.Pattern[bytes], xml: bytes) -> int:
    return max((column_number(letters.decode()) for letters in set(cell.findall(xml))), default=0)


def _chunks(package: Package, sheet: str) -> Iterator[bytes]:
    """The sheet's XML, cut between cells."""
    with package.open(sheet) as stream:
        rest = b""
        while chunk := stream.read(_CHUNK):
            xml = rest + chunk
            cut = max(xml.rfind(b' r="'), len(xml) - _CHUNK // 4, 0)
            rest = xml[cut:]
            yield xml[:cut]
        yield rest
