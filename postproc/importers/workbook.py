"""Workbooks: xlsx, xlsm, xlsb, xls and ods."""

import io
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, NamedTuple

from python_calamine import CalamineWorkbook, PasswordError, SheetTypeEnum

from postproc.core import limits
from postproc.core.errors import NOT_THE_FILES_FAULT, InputError
from postproc.core.messages import Message
from postproc.core.tracing import Origin
from postproc.importers import layouts
from postproc.importers.archive import Archive
from postproc.importers.grid import Grid, StoryLists, find_tables
from postproc.importers.headings import title_of
from postproc.importers.ods_scan import is_ods, scan_ods
from postproc.importers.sheet_scan import Marks, refuse_sparse_xls, scan_sheet
from postproc.importers.table import Table
from postproc.importers.xlsb_scan import is_xlsb, scan_xlsb
from postproc.importers.xlsx_package import Package

ZIP_SIGNATURE, OLE_SIGNATURE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
LARGE_SHEET_BYTES = 1 << 20


class _Sheet(NamedTuple):
    name: str
    grid: list[list[Any]]
    marks: Marks


@contextmanager
def refusing_damage(file: str) -> Iterator[None]:
    """Workbook libraries raise all kinds of errors on a broken file; the user needs one message."""
    try:
        yield
    except (InputError, KeyboardInterrupt, SystemExit, *NOT_THE_FILES_FAULT):
        raise
    except PasswordError:
        raise InputError(Message("error.password"), Origin(file)) from None
    except BaseException as error:  # a panic in a Rust reader is no Exception
        raise InputError(Message("error.damaged_workbook"), Origin(file)) from error


def open_package(content: bytes, file: str) -> Package | None:
    """The zip package of an xlsx or xlsm file; None for another kind of workbook."""
    if content.startswith(OLE_SIGNATURE):
        if "EncryptedPackage".encode("utf-16-le") in content:
            raise InputError(Message("error.password"), Origin(file))
        refuse_sparse_xls(content, file)
        return None
    with refusing_damage(file):
        archive = Archive(content, file)
        return None if is_ods(archive) or is_xlsb(archive) else Package(archive, file)


def read_grids(content: bytes, file: str, package: Package | None, skip: set[str]) -> Iterator[tuple[str, Grid]]:
    """The name and the stored cells of each worksheet that is not skipped."""
    return ((sheet.name, sheet.grid) for sheet in _read_sheets(content, file, package, skip))


def _read_sheets(content: bytes, file: str, package: Package | None, skip: set[str]) -> Iterator[_Sheet]:
    with refusing_damage(file):
        wanted = [sheet for sheet in package.sheets if sheet not in skip] if package else []
        if package and sum(map(package.size, wanted)) < len(content):
            # calamine makes copies of the whole file, however little of it is read.
            content = package.with_only({sheet: package.open(sheet).read() for sheet in wanted})
        scanned = _scan_whole(content, file) if package is None and content.startswith(ZIP_SIGNATURE) else {}
        book = CalamineWorkbook.from_filelike(io.BytesIO(content))
    for sheet in book.sheets_metadata:
        if sheet.typ == SheetTypeEnum.WorkSheet and sheet.name not in skip:
            with refusing_damage(file):
                marks = scan_sheet(package, sheet.name) if package else scanned.get(sheet.name, Marks())
                loaded = _load(book, sheet.name, marks)
            yield loaded


def _scan_whole(content: bytes, file: str) -> dict[str, Marks]:
    archive = Archive(content, file)
    return scan_ods(archive, file) if is_ods(archive) else scan_xlsb(archive, file)


def _load(book: CalamineWorkbook, name: str, marks: Marks) -> _Sheet:
    sheet = book.get_sheet_by_name(name)
    marks.merged = marks.merged or sheet.merged_cell_ranges or []
    return _Sheet(name, sheet.to_python(skip_empty_area=False), marks)


def _marked_grid(sheet: _Sheet) -> Grid:
    grid = sheet.grid
    for (row, column), cell in sheet.marks.instead.items():
        grid += [[] for _ in range(row + 1 - len(grid))]
        grid[row] += [""] * (column + 1 - len(grid[row]))
        grid[row][column] = cell
    return grid


def read_workbook(content: bytes, file: str, package: Package | None, lists: StoryLists | None = None) -> list[Table]:
    with refusing_damage(file):
        by_sheet = _read_ahead(package, lists) if package else {}
    done = {sheet for sheet, tables in by_sheet.items() if tables is not None}
    if package is None or done != by_sheet.keys():
        for sheet in _read_sheets(content, file, package, done):
            by_sheet[sheet.name] = find_tables(_marked_grid(sheet), file, sheet.name, lists, sheet.marks.merged)
    return [table for tables in by_sheet.values() for table in tables or ()]


def _read_ahead(package: Package, lists: StoryLists | None) -> dict[str, list[Table] | None]:
    """The tables of each sheet, or None where the general reader is needed."""
    needed = [sheet for sheet in package.sheets if not _is_unneeded(package, sheet)]
    if sum(map(package.stated_rows, needed)) > limits.ROWS:
        raise InputError(Message("error.too_many_rows", limit=limits.ROWS), Origin(package.file))
    by_sheet: dict[str, list[Table] | None] = {sheet: None if sheet in needed else [] for sheet in package.sheets}
    for sheet in needed:
        if package.size(sheet) > LARGE_SHEET_BYTES:
            from postproc.importers.large_sheet import read_large_sheet

            by_sheet[sheet] = read_large_sheet(package, sheet, lists)
    return by_sheet


def _is_unneeded(package: Package, sheet: str) -> bool:
    titles = [title for cell in package.head(sheet, 1)[0] if (title := title_of(cell))]
    return bool(titles) and not any(map(layouts.titled, titles))
