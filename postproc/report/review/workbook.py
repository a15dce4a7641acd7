"""The review workbook: conclusion, comments, claimed beside recomputed, and how the submission was read."""

import hashlib
from collections.abc import Sequence
from enum import Enum
from itertools import groupby
from typing import Any

from postproc.assessment import CHECK_IDS
from postproc.auditing.explain.findings import Finding, figure
from postproc.auditing.explain.review import ReadRange, Review
from postproc.auditing.read.cells import located
from postproc.auditing.verify.faults import Compared
from postproc.codes.working import Note
from postproc.core.messages import Message, joined
from postproc.core.tracing import now
from postproc.model import SourceFile
from postproc.report.kit import WIDTH, Book, Cell, Column, Sheet, styles, table
from postproc.report.review import wording

_DIGITS = {"drift": 5, "second_order": 4, "torsion": 3, "soft_story": 3, "floor_acceleration": 3}


class Mark(Enum):
    """A word that the workbook colours."""

    CLEAN = "clean"
    UNCONFIRMED = "unconfirmed"
    ERRORS = "errors"
    FAILING = "failing"
    CHOICE = "choice"
    OMISSIONS = "omissions"
    QUESTIONS = "questions"
    DECIDING_QUESTION = "deciding_question"
    OVER = "over"
    INCOMPLETE = "incomplete"
    ERROR = "error"
    OMISSION = "omission"
    NOTE = "note"
    QUESTION = "question"
    AGREES = "agrees"
    DIFFERS = "differs"
    UNTESTED = "untested"
    FAILS = "fails"

    @property
    def message(self) -> Message:
        return Message(f"audit_conclusion.{self.value}")

    @property
    def tone(self) -> dict[str, Any]:
        if self in (Mark.CLEAN, Mark.AGREES):
            return styles.GOOD
        if self in (Mark.ERRORS, Mark.ERROR, Mark.DIFFERS, Mark.FAILS, Mark.FAILING, Mark.OVER):
            return styles.BAD
        return styles.UNSETTLED if self in (Mark.INCOMPLETE, Mark.NOTE, Mark.UNTESTED) else styles.NOTABLE


def _column(key: str, span: int = 1, style: str = "cell", digits: int | None = None, group: str = "") -> Column:
    return Column(
        Message(f"review_column.{key}"), span, style, digits, group=Message(f"review_column.{group}") if group else None
    )


def review_book(review: Review, files: Sequence[SourceFile], language: str) -> Book:
    edition = Message(f"edition.{review.project.code}")
    book = Book(language, Message("review.title"), review.project.project.name or review.book.name, edition)
    _conclusion(book.sheet(Message("review.conclusion_sheet")), review, edition)
    if review.findings:
        _comments(book.sheet(Message("review.comments_sheet")), review)
    if review.compared:
        _compared(book.sheet(Message("review.compared_sheet")), review)
    _reading(book.sheet(Message("review.reading_sheet")), review, files)
    return book


def _conclusion(sheet: Sheet, review: Review, edition: Message) -> None:
    sheet.title(Message("review.title"), Message("review.subtitle", file=review.book.name, edition=edition))
    sheet.gap(9)
    sheet.row([Cell(Mark(wording.headline(review)), WIDTH, "banner")], 28)
    if review.failing and wording.headline(review) != "failing":
        sheet.gap(3)
        sheet.row([Cell(Mark.FAILS, WIDTH, "banner")], 28)
    sheet.gap()
    sheet.paragraph(wording.building(review), "conclusion")
    sheet.paragraph(wording.tally(review))
    if review.findings:
        sheet.heading(Message("review.findings"))
        columns = [
            _column("number"),
            _column("severity", 1, "status"),
            _column("check", 2, "prose"),
            _column("cause", 2, "prose"),
        ]
        columns += [
            _column("cell", 2, "wrapped"),
            _column("claimed", 2, "wrapped"),
            _column("recomputed", 2, "wrapped"),
            _column("side", 1, "wrapped"),
            _column("changes"),
        ]
        table(sheet, columns, (_finding_row(number, finding) for number, finding in enumerate(review.findings, 1)))
    if review.unread:
        sheet.heading(Message("review.unread"))
        sheet.notes([Note(one.message) for one in review.unread])
    sheet.heading(Message("review.levels"))
    sheet.notes([*map(Note, wording.levels(review)), Note(Message("review.scope"))])
    sheet.keep_together(80)
    sheet.gap(9)
    sheet.row([Cell(Message("review.reviewer"), WIDTH // 2, "header")])
    sheet.row([Cell(review.project.project.checker or "", WIDTH // 2)])
    sheet.row([Cell(Message("cover.signature"), WIDTH // 2, "signature")], 44)


def _kind(finding: Finding) -> Mark:
    return Mark.QUESTION if finding.fault.asked else Mark(finding.severity)


def _finding_row(number: int, finding: Finding) -> list[Any]:
    first = finding.first
    place = first.cell.reference if first.cell else None
    if len(finding.cells) > 1:
        place = Message("audit.bracketed", text=place, detail=f"+{len(finding.cells) - 1}")
    subject = finding.fault.subject
    return [
        str(number),
        _kind(finding),
        finding.topic,
        Message("place.prefix", place=finding.title, text=Message(f"audit_role.{subject}"))
        if subject
        else finding.title,
        place,
        figure(first.claimed),
        figure(first.recomputed),
        Message(f"review_side.{finding.side}") if finding.side else None,
        Message("review.yes") if finding.changes_verdict else None,
    ]


def _comments(sheet: Sheet, review: Review) -> None:
    sheet.title(Message("review.comments"), review.book.name)
    sheet.gap()
    columns = [
        _column("number"),
        _column("severity", 1, "status"),
        _column("comment", 9, "prose"),
        _column("reply", 3, "prose"),
    ]
    table(sheet, columns, ([str(n), _kind(one), one.message, ""] for n, one in enumerate(review.findings, 1)))


def _compared(sheet: Sheet, review: Review) -> None:
    sheet.title(Message("review.compared"), Message("review.compared_note"))
    if review.assessment:
        sheet.heading(Message("review.recomputation"))
        made = [check for check in review.assessment.checks if check.value is not None]
        columns = [
            _column("check", 4, "prose"),
            _column("direction"),
            _column("value", 2),
            _column("limit", 2),
            _column("story", 2),
            _column("status", 3, "status"),
        ]
        rows = [
            [
                check.title,
                check.direction,
                figure(float(check.value or 0)),
                figure(check.limit and float(check.limit)),
                now(check.story) or None,
                now(check.status),
            ]
            for check in made
        ]
        table(sheet, columns, rows)
    asked = {(one.check, cell.reference) for one in review.findings if one.fault.asked for cell in one.cells}
    ordered = sorted(review.compared, key=lambda one: (CHECK_IDS.index(one.check), one.direction or ""))
    for (check, direction), group in groupby(ordered, lambda one: (one.check, one.direction)):
        name, lines = Message(f"audit_check.{check}"), list(group)
        sheet.heading(Message("audit.bracketed", text=name, detail=direction) if direction else name)
        digits = _DIGITS.get(check, 1 if max(line.claimed for line in lines) > 100 else 3)
        columns = [_column("story", 2), _column("case"), _column("cell", 3, "wrapped")]
        columns += [
            _column(key, 1, "number", digits, group) for group in ("value", "limit") for key in ("claimed", "right")
        ]
        table(
            sheet,
            [*columns, _column("agreement", 2, "status"), _column("status", 2, "status")],
            (_compared_row(line, asked) for line in lines),
        )


def _compared_row(line: Compared, asked: set[Any]) -> list[Any]:
    mark = Mark.DIFFERS if not line.is_right else Mark.UNTESTED if line.recomputed is None else Mark.AGREES
    return [
        line.story,
        line.case or None,
        line.cell,
        line.claimed,
        line.recomputed,
        line.claimed_limit,
        line.limit,
        Mark.QUESTION if (line.check, line.cell) in asked else mark,
        Mark.OVER if line.exceeds else None,
    ]


def _read_as(read: ReadRange) -> Any:
    name = joined([Message(f"audit_check.{kind}") for kind in read.read_as], "audit.listed")
    return Message("audit.bracketed", text=name, detail=", ".join(read.directions)) if read.directions else name


def _reading(sheet: Sheet, review: Review, files: Sequence[SourceFile]) -> None:
    sheet.title(Message("review.reading"), review.book.name)
    sheet.heading(Message("review.ranges"))
    columns = [_column("sheet", 5, "prose"), _column("range", 2), _column("read_as", 7, "prose")]
    table(sheet, columns, ([read.sheet, read.range, _read_as(read)] for read in review.ranges))
    if review.parameters:
        sheet.heading(Message("review.parameters"))
        columns = [
            _column("cell", 4, "prose"),
            _column("header", 4, "prose"),
            _column("read_as", 3, "prose"),
            _column("direction"),
            _column("value", 2),
        ]
        rows = (
            [
                one.cell.reference,
                one.label[:120],
                Message(f"audit_role.{one.name}"),
                one.direction,
                figure(one.span.value),
            ]
            for one in review.parameters
        )
        table(sheet, columns, rows)
    for read in (read for read in review.ranges if read.columns):
        sheet.heading(located(read.sheet, read.range))
        columns = [
            _column("range", 2),
            _column("header", 4, "prose"),
            _column("read_as", 5, "prose"),
            _column("unit"),
            _column("found_by", 2),
        ]
        described = (
            [
                one.range,
                one.header[:120],
                Message(f"audit_role.{one.role or 'unknown'}"),
                one.unit or None,
                Message(f"found_by.{one.found_by}") if one.role else None,
            ]
            for one in read.columns
        )
        table(sheet, columns, described)
    sheet.heading(Message("review.files"))
    digests = [
        (review.book.name, hashlib.sha256(review.book.content).hexdigest()),
        *((file.name, file.sha256) for file in files),
    ]
    table(sheet, [_column("file", 5, "prose"), Column("SHA-256", 9, "source")], digests)
