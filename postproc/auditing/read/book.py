"""A submission as it was read, whatever its file format, and the screen that spares the reader most of a large one."""

from collections.abc import Collection, Sequence
from dataclasses import field
from typing import Any, Protocol

from postproc.auditing.read.cells import Sheet
from postproc.core.frozen import frozen
from postproc.core.messages import Message


class Screen(Protocol):
    def rows(self, sheet: str, grid: Sequence[Sequence[Any]]) -> Collection[int]:
        """The rows that may hold a story check or its parameters."""

    def page(self, text: str) -> bool:
        """Whether a page may hold one."""


@frozen
class Book:
    name: str
    content: bytes
    # A report is one sheet, with its sentences and tables from the top down.
    sheets: list[Sheet]
    kind: str  # xlsx, xls, csv, docx, pdf or sta4cad
    is_own_report: bool = False
    # Sheets in which the screen found nothing to read.
    passed_over: Sequence[str] = ()
    # What could not be read, by sheet.
    unreadable: Sequence[tuple[str, Message]] = field(default_factory=list)

    @property
    def is_report(self) -> bool:
        return self.kind in ("docx", "pdf", "sta4cad")
