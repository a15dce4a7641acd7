"""A cell before it is written, and where it stands."""

from dataclasses import dataclass
from functools import cache
from typing import Any, NamedTuple

from xlsxwriter.utility import xl_col_to_name

_letters = cache(xl_col_to_name)


@cache
def _prefix(sheet: str) -> str:
    return "'" + sheet.replace("'", "''") + "'!"


class Link(NamedTuple):
    """Text that leads to a sheet of this workbook, or to a file by its relative path."""

    text: Any
    sheet: str | None = None
    file: str | None = None
    row: int = 0

    @property
    def target(self) -> str:
        return f"internal:{_prefix(self.sheet)}A{self.row + 1}" if self.sheet else f"external:{self.file}"


@dataclass(eq=False, slots=True)
class Cell:
    """Holds text, a number, a `Message`, a status, a `Link`, or a traced value, which becomes a formula."""

    content: Any = None
    span: int = 1
    style: str = "cell"  # of styles.STYLES
    digits: int | None = None
    scale: float = 1  # 1000 shows metres as millimetres
    # A value beyond this limit never prints as equal to it. A traced limit must stand on the same sheet.
    limit: float | None = None
    limit_is_least: bool = False
    # Of the cells that hold one traced value, that of the lowest rank has its formula and the others refer to it.
    rank: int = 0
    name: str | None = None
    # The key of the project's value that it shows. An edit of it is kept when the report serves as a project file.
    project_key: str | None = None
    ruled: bool = False
    editable: bool = False
    # The check, direction and story that it belongs to.
    subject: tuple[str | None, str | None, str | None] = (None, None, None)

    sheet: str = ""
    row: int = 0
    column: int = 0

    def address(self, absolute: bool = False) -> str:
        return f"${_letters(self.column)}${self.row + 1}" if absolute else f"{_letters(self.column)}{self.row + 1}"

    @property
    def prefix(self) -> str:
        return _prefix(self.sheet)
