"""One pass over an OpenDocument spreadsheet before it is loaded, for what the reader cannot tell or survive."""

import html
import re
from collections.abc import Iterator

from postproc.core.errors import InputError
from postproc.core.messages import Message
from postproc.core.tracing import Origin
from postproc.importers.archive import Archive
from postproc.importers.rows import UNCOMPUTED
from postproc.importers.sheet_scan import Marks, refuse_sparse

_CONTENT, _MANIFEST = "content.xml", "META-INF/manifest.xml"
_SHEET = re.compile(rb'<table:table\s[^>]*?(?<=\s)table:name="([^"]*)"')
_ROW = re.compile(rb"<table:table-row(?=[\s/>])")
_CELL = re.compile(rb"<table:(?:covered-)?table-cell")
_TIMES = re.compile(rb'table:number-(\w+-\w+)="(\d+)"')
# OpenOffice stores 0 beside the text of an error.
_FAILED = re.compile(rb'office:value="0"[^>]*>\s*<text:p>(?:#[A-Z]|Err:|Hata:)')
_LEAST_CELL_BYTES = 40


def is_ods(archive: Archive) -> bool:
    return "mimetype" in archive and b"opendocument.spreadsheet" in archive.read("mimetype")


def scan_ods(archive: Archive, file: str) -> dict[str, Marks]:
    """Refuses a file that is unsafe to load. Returns each sheet's merged cells and formulas without a result."""
    if b"encryption-data" in archive.read(_MANIFEST):
        raise InputError(Message("error.password"), Origin(file))
    xml, sheets = archive.read(_CONTENT), {}
    # The reader would wait for ever for the end of a sheet.
    if b"</office:spreadsheet>" not in xml:
        raise InputError(Message("error.damaged_workbook"), Origin(file))
    starts = list(_SHEET.finditer(xml))
    for start, end in zip(starts, [*(one.start() for one in starts[1:]), len(xml)], strict=True):
        name = html.unescape(start[1].decode())
        sheets[name] = _scan_sheet(_ROW.split(xml[start.end() : end])[1:], Origin(file, name))
    return sheets


def _scan_sheet(rows: list[bytes], origin: Origin) -> Marks:
    marks, number, height, width = Marks(), 0, 0, 0
    for row in rows:
        repeats = _times(row[: row.find(b">")]).get(b"rows-repeated", 1)
        for column, count, cell in _cells(row):
            if b"value-type=" in cell or b"table:formula=" in cell:
                height, width = number + repeats, max(width, column + count)
            if b"-spanned=" in cell:
                spans = _times(cell)
                last = number + spans.get(b"rows-spanned", 1) - 1, column + spans.get(b"columns-spanned", 1) - 1
                marks.merged.append(((number, column), last))
            if b"table:formula=" in cell and _FAILED.search(cell):
                marks.instead[number, column] = ""
            elif b"table:formula=" in cell and b"value-type=" not in cell and b"<text:p" not in cell:
                marks.instead[number, column] = UNCOMPUTED
        number += repeats
    refuse_sparse(height, width, sum(map(len, rows)) // _LEAST_CELL_BYTES, origin)
    return marks


def _cells(row: bytes) -> Iterator[tuple[int, int, bytes]]:
    """Each stored cell, after its column and the number of columns that it stands for."""
    column = 0
    for cell in _CELL.split(row)[1:]:
        count = _times(cell).get(b"columns-repeated", 1) if b"columns-repeated" in cell else 1
        yield column, count, cell
        column += count


def _times(xml: bytes) -> dict[bytes, int]:
    return {name: int(count) for name, count in reversed(_TIMES.findall(xml))}
