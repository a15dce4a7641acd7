"""A copy of the submission with each finding's cells coloured and commented."""

import io
import re

import openpyxl
from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE
from openpyxl.comments import Comment
from openpyxl.packaging.custom import StringProperty
from openpyxl.styles import Font, PatternFill

from postproc.auditing.explain.findings import figure
from postproc.auditing.explain.review import Review
from postproc.auditing.read.files import Book, open_editable
from postproc.core.messages import Message
from postproc.model.sources import MARKER

_FILLS = {"error": "FFB4AB", "omission": "FFE9B8", "note": "D9E4F5"}
_COMMENT_PIXELS = (420, 190)
# openpyxl writes a font's parts in an order that Office's schema does not allow.
_FONT_PARTS = "b i strike condense extend outline shadow u vertAlign sz color name family charset scheme"
Font.__elements__ = tuple(_FONT_PARTS.split())


def _title(name: str) -> str:
    """A CSV file's name need not be a valid sheet name."""
    return re.sub(r"[\\/*?:\[\]]", " ", name)[:31]


def _rebuilt(book: Book) -> openpyxl.Workbook:
    """The values of an xls or CSV submission, which cannot be copied with its looks."""
    workbook = openpyxl.Workbook()
    workbook.remove(workbook.worksheets[0])
    for sheet in book.sheets:
        worksheet = workbook.create_sheet(_title(sheet.name))
        for cell in dict.fromkeys(sheet.cells.values()):
            copy = worksheet.cell(cell.row + 1, cell.column + 1)
            if isinstance(cell.value, str):
                copy.value, copy.data_type = ILLEGAL_CHARACTERS_RE.sub(" ", cell.value), "s"
            else:
                copy.value = cell.value
    return workbook


def marked_copy(review: Review, language: str) -> bytes:
    workbook = open_editable(review.book.content) if review.book.is_package else _rebuilt(review.book)
    remarks: dict[tuple[str, str], list[str]] = {}
    fills: dict[tuple[str, str], str] = {}
    for number, finding in enumerate(review.findings, 1):
        for slip in finding.slips:
            if slip.cell is None or _title(slip.cell.sheet) not in workbook.sheetnames:
                continue
            place = (_title(slip.cell.sheet), slip.cell.address)
            is_number = isinstance(slip.claimed, float) and slip.recomputed is not None
            short = (
                Message("review.mark", title=finding.title, value=figure(slip.recomputed))
                if is_number
                else finding.title
            )
            remarks.setdefault(place, []).append(
                f"[{number}] {(finding.message if slip is finding.first else short).text(language)}"
            )
            fills.setdefault(place, _FILLS[finding.severity])
    for (sheet, address), texts in remarks.items():
        cell = workbook[sheet][address]
        if isinstance(cell, openpyxl.cell.Cell):
            text = "\n\n".join([*([cell.comment.text] if cell.comment else []), *dict.fromkeys(texts)])
            cell.comment = Comment(ILLEGAL_CHARACTERS_RE.sub(" ", text), "postproc", *reversed(_COMMENT_PIXELS))
            cell.fill = PatternFill("solid", fgColor=fills[sheet, address])
            workbook[sheet].row_dimensions[cell.row].hidden = False
    # So that the copy is passed over when its folder is given as an input.
    if not review.book.is_own_report:
        workbook.custom_doc_props.append(StringProperty(name=MARKER, value="report"))  # type: ignore[attr-defined]
    stream = io.BytesIO()
    workbook.save(stream)
    return stream.getvalue()
