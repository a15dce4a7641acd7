"""A copy of the submission with each finding's cells coloured and commented."""

import io
import re

import xlsxwriter
from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE

from postproc.auditing.explain.findings import figure
from postproc.auditing.explain.review import Review
from postproc.auditing.read.book import Book
from postproc.core.messages import Message
from postproc.report.review.annotations import Annotation, annotated

_FILLS = {"error": "FFB4AB", "omission": "FFE9B8", "note": "D9E4F5"}
_COLUMN_WIDTH = 14


def _title(name: str, language: str) -> str:
    """A CSV file's name need not be a valid sheet name, and a report has none."""
    return re.sub(r"[\\/*?:\[\]]", " ", name)[:31].strip("'") or Message("review.report_sheet").text(language)


def _rebuilt(book: Book, language: str) -> bytes:
    """What was read of a submission that is no xlsx file, and so cannot be copied with its looks."""
    stream = io.BytesIO()
    options = {"in_memory": True, "strings_to_formulas": False, "strings_to_urls": False}
    with xlsxwriter.Workbook(stream, options) as workbook:
        for sheet in book.sheets:
            worksheet = workbook.add_worksheet(_title(sheet.name, language))
            worksheet.set_column(0, 30, _COLUMN_WIDTH)
            for cell in dict.fromkeys(sheet.cells.values()):
                write = worksheet.write_string if isinstance(cell.value, str) else worksheet.write
                write(cell.row, cell.column, cell.value)
    return stream.getvalue()


def marked_copy(review: Review, language: str, keep_macros: bool = False) -> bytes:
    is_package = review.book.kind == "xlsx"
    marks: dict[str, dict[str, Annotation]] = {}
    for number, finding in enumerate(review.findings, 1):
        for slip in finding.slips:
            if slip.cell is None:
                continue
            is_number = isinstance(slip.claimed, float) and slip.recomputed is not None
            short = Message("review.mark", title=finding.title, value=figure(slip.recomputed))
            remark = finding.message if slip is finding.first else short if is_number else finding.title
            text = ILLEGAL_CHARACTERS_RE.sub(" ", f"[{number}] {remark.text(language)}")
            cells = marks.setdefault(slip.cell.sheet if is_package else _title(slip.cell.sheet, language), {})
            earlier = cells.setdefault(slip.cell.address, Annotation(_FILLS[finding.severity], text))
            if f"[{number}] " not in earlier.text:
                cells[slip.cell.address] = earlier._replace(text=f"{earlier.text}\n\n{text}")
    return annotated(review.book.content if is_package else _rebuilt(review.book, language), marks, keep_macros)
