"""Warnings, the readings that touched a result, and what the workbook was made from."""

from collections.abc import Sequence

from postproc.assessment import Assessment
from postproc.codes.working import Note
from postproc.core.messages import Message
from postproc.model import SourceFile
from postproc.report.kit import Column, Sheet, table
from postproc.version import __version__


def fill(sheet: Sheet, assessment: Assessment, files: Sequence[SourceFile]) -> None:
    study = assessment.study
    sheet.title(Message("title.notes"), study.edition.title)
    sheet.heading(Message("heading.warnings"))
    sheet.notes(
        [
            Note(Message("report.scope")),
            *(one for one in assessment.notes if one.kind == "remark"),
            *assessment.all_notes("warning"),
        ]
    )
    if readings := assessment.all_notes("reading"):
        sheet.heading(Message("heading.readings"))
        sheet.notes(readings)

    sheet.heading(Message("heading.files"))
    columns = [Column(Message("column.file"), 6, "prose"), Column("SHA-256", 8)]
    table(sheet, columns, ([file.name, file.sha256] for file in files))
    sheet.heading(Message("heading.tables"))
    spans = {"number": 1, "table": 5, "file": 3, "sheet": 3, "rows": 2}
    columns = [Column(Message(f"column.{key}"), span, "prose" if span > 2 else "cell") for key, span in spans.items()]
    rows = (
        [f"[{number}]", one.title, one.file, one.sheet, f"{one.first_row}–{one.last_row}" if one.rows else None]
        for number, one in enumerate(study.model.tables, 1)
    )
    table(sheet, columns, rows)
    sheet.paragraph(Message("report.source_legend", sheet=Message("sheet.stories")), "small")
    sheet.heading(Message("heading.about"))
    sheet.paragraph(
        Message("report.made_by", version=__version__, edition=Message(f"edition_name.{study.edition.name}"))
    )
    sheet.paragraph(Message("report.live"))
