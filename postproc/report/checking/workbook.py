"""Assembles the checking workbook in reading order."""

from collections.abc import Sequence

from postproc.assessment import CHECK_IDS, Assessment
from postproc.core.messages import Message
from postproc.model import SourceFile
from postproc.report.checking import check_sheet, notes, parameters, stories, summary
from postproc.report.checking.logo import read_logo
from postproc.report.checking.sources import Sources
from postproc.report.kit import Book, Sheet
from postproc.verdicts.result import Status

# The checks of each sheet. Any other check gets a sheet of its own, after these.
_SHEETS = {
    "system": ("system", "method"),
    "equivalent_load": ("equivalent_load",),
    "modal": ("modal_mass", "modal_scaling"),
}


def checking_book(assessment: Assessment, files: Sequence[SourceFile], language: str) -> Book:
    study = assessment.study
    book = Book(
        language, Message("report.title"), study.project.project.name or "", study.edition.title, wording_fixed=False
    )
    sources = Sources(study.model.tables, study.edition.step_clauses)
    cover = book.sheet(Message("sheet.summary"))
    parameters.fill(book.sheet(Message("sheet.parameters")), assessment, sources)
    stories.fill(book.sheet(Message("sheet.stories")), assessment, sources)
    appendix = Sheet(book.text(Message("sheet.appendix")), language)
    appendix.title(Message("title.appendix"), study.edition.title)
    grouped = {check_id for ids in _SHEETS.values() for check_id in ids}
    sheet_of: dict[str, str] = {}
    for name, ids in (_SHEETS | {one: (one,) for one in CHECK_IDS if one not in grouped}).items():
        checks = [check for check_id in ids for check in assessment.of(check_id)]
        if any(check.status is not Status.NOT_CHECKED for check in checks):
            sheet = book.sheet(Message(f"sheet.{name}"))
            check_sheet.fill(sheet, Message(f"title.{name}"), ids, assessment, sources, appendix)
            sheet_of |= dict.fromkeys(ids, sheet.name)
    book.sheets += [appendix] if len(appendix.heights) > appendix.repeated_rows else []
    notes.fill(book.sheet(Message("sheet.notes")), assessment, files)
    summary.fill(cover, assessment, sheet_of, read_logo(study.project))
    return book
