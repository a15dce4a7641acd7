"""Assembles the checking workbook in reading order."""

from collections.abc import Sequence

from postproc.assessment import CHECK_IDS, Assessment
from postproc.core.messages import Message
from postproc.model import SourceFile
from postproc.report.checking import check_sheet, notes, parameters, stories, summary
from postproc.report.checking.logo import read_logo
from postproc.report.checking.sources import Sources
from postproc.report.checking.worked import output_names
from postproc.report.kit import Book, Sheet
from postproc.report.kit.sheet import unplaced_readings
from postproc.verdicts.result import Check, Status

# The checks of each sheet. Any other check gets a sheet of its own, after these.
_SHEETS = {
    "system": ("system", "method", "basement"),
    "overturning": ("overturning",),
    "model": ("stiffness", "mass_source"),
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
    appendix = Sheet(book.text(Message("sheet.appendix")), language)
    appendix.title(Message("title.appendix"), study.edition.title)
    sheet_of: dict[Check, str] = {}
    for number, block in enumerate(assessment.blocks or (assessment,), 1):
        sheet_of |= _block(book, assessment, block, number, sources, appendix)
    notes.fill(book.sheet(Message("sheet.notes")), assessment, files)
    summary.fill(cover, assessment, sheet_of, read_logo(study.project))
    sources.append_others(appendix, unplaced_readings([*book.sheets, appendix]))
    if len(appendix.heights) > appendix.repeated_rows:
        book.sheets.insert(-1, appendix)
    return book


def _block(
    book: Book, whole: Assessment, block: Assessment, number: int, sources: Sources, appendix: Sheet
) -> dict[Check, str]:
    """The sheets of the building, or of one of its blocks. Gives each check's sheet."""

    def sheet(key: str) -> Sheet:
        # A block goes by its number, since its name need not be a valid sheet's.
        name = Message(f"sheet.{key}")
        return book.sheet(Message("term.with_unit", text=name, unit=number) if whole.blocks else name)

    parameters.fill(sheet("parameters"), block.study, sources, is_first=number == 1)
    parameters.append_periods(appendix, block.study, sources)
    stories.fill(listed := sheet("stories"), block.study, sources)
    if number == 1:
        stories.proposals(listed, whole.proposals)
        stories.cases(listed, whole)
    grouped = {check_id for ids in _SHEETS.values() for check_id in ids}
    page, sheet_of = check_sheet.Context(block, sources, appendix, output_names(whole)), dict[Check, str]()
    for key, ids in (_SHEETS | {one: (one,) for one in CHECK_IDS if one not in grouped}).items():
        made = [one for one in ids if any(check.status is not Status.NOT_CHECKED for check in block.of(one))]
        if made:
            check_sheet.fill(own := sheet(key), Message(f"title.{key}"), made, len(ids) > 1, page)
            sheet_of |= {check: own.name for one in made for check in block.of(one)}
    return sheet_of
