"""The cover: title block, verdict, one line a check, what is still to be done, and the signature boxes."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from postproc.assessment import ESSENTIAL, Assessment, distinct
from postproc.codes.working import Note
from postproc.core.messages import Message, joined
from postproc.core.tracing import Live, either, equal, where
from postproc.project.schema import TitleBlock
from postproc.report import quantities
from postproc.report.checking import parts, remarks
from postproc.report.checking.logo import Logo
from postproc.report.checking.parts import result_cell
from postproc.report.kit import WIDTH, Cell, Column, Link, Sheet, table
from postproc.report.kit.sheet import Placed
from postproc.verdicts.result import Check, Status, Verdict

_TITLE_BLOCK = (("name", "parcel"), ("address", "revision"), ("owner", "date"), ("office", "program"))
_LABEL_SPAN = 2
_LOGO_SPAN, _LOGO_POINTS = 3, 46
_SIGNATURE_POINTS = 52  # room for a stamp


def fill(sheet: Sheet, assessment: Assessment, sheet_of: Mapping[Check, str], logo: Logo | None) -> None:
    study = assessment.study
    row = sheet.row([Cell(Message("report.title"), WIDTH - _LOGO_SPAN, "title")], _LOGO_POINTS if logo else 28)
    sheet.pictures += [Placed(logo, row, WIDTH - _LOGO_SPAN, _LOGO_SPAN, _LOGO_POINTS)] if logo else []
    sheet.paragraph(Message(f"edition_name.{study.edition.name}"), "subtitle")
    sheet.repeated_rows = len(sheet.heights)
    sheet.gap()
    _title_block(sheet, study.project.project, Message(f"program.{study.model.program}"))
    _signatures(sheet, study.project.project)
    sheet.gap(9)
    sheet.row([Cell(assessment.headline, WIDTH, "banner")], 28)
    sheet.paragraph(_meaning(assessment), "small")
    _conditions(sheet, assessment.condition_notes)
    for block in assessment.blocks or (assessment,):
        _checks(sheet, block, sheet_of)
    to_do = [*_to_do(assessment), *distinct(_for_cover(assessment))]
    if holding := [note for note in to_do if note.when]:
        sheet.heading(Message("heading.to_do"))
        sheet.notes(holding)
    _not_checked(sheet, assessment)
    sheet.notes([note for note in to_do if not note.when])


def _conditions(sheet: Sheet, notes: list[Note]) -> None:
    """One that only an edit raises waits at the sheet's end, so the headline points there."""
    sheet.notes(notes)
    if (is_raised := either(*(note.when for note in notes if not note.when))) is not False:
        sheet.paragraph(where(is_raised, Message("report.conditions_beneath"), " "), "note")


def _not_checked(sheet: Sheet, assessment: Assessment) -> None:
    notes, scope = _unchecked(assessment), assessment.left_to_do or [Message("report.scope")]
    scope_points = sum(sheet.height_of([Cell(line, WIDTH, "small")]) for line in scope)
    sheet.heading(Message("heading.not_checked"))
    sheet.keep_together(sheet.height_of_notes(notes) + scope_points)
    sheet.notes(notes)
    for line in scope:
        sheet.paragraph(line, "small")


def _title_block(sheet: Sheet, block: TitleBlock, program: Message) -> None:
    values = block.model_dump() | {"program": program}
    for left, right in _TITLE_BLOCK:
        sheet.row([*_entry(left, values[left]), *_entry(right, values[right])])


def _entry(key: str, text: Any) -> list[Cell]:
    """A label and its value, across half the page."""
    project_key = f"project.{key}" if key in TitleBlock.model_fields else None
    value = Cell(text or "", WIDTH // 2 - _LABEL_SPAN, "prose", editable=True, project_key=project_key)
    return [Cell(Message(f"cover.{key}"), _LABEL_SPAN, "label"), value]


def _meaning(assessment: Assessment) -> Any:
    """Beneath a verdict that is no pass, the conditions that follow are not its reason."""
    meaning: Any = ""
    for verdict in Verdict:
        text = Message(f"meaning.{verdict.value}")
        if verdict in (Verdict.FAIL, Verdict.INCOMPLETE):
            has_conditions = either(*(note.when for note in assessment.condition_notes))
            also = where(has_conditions, Message("report.conditions_too"), "")
            text = Message("term.sentences", first=text, second=also)
        meaning = where(equal(assessment.headline, verdict), text, meaning) if meaning else text
    return meaning


def _checks(sheet: Sheet, assessment: Assessment, sheet_of: Mapping[Check, str]) -> None:
    columns = [
        Column(Message("column.check"), 4, "prose"),
        *(Column(Message(f"column.{key}")) for key in ("direction", "clause")),
        *(Column(Message(f"column.{key}"), digits=0) for key in ("value", "limit")),
        Column(Message("column.ratio"), style="number", digits=2),
        Column(Message("quantity.story")),
        Column(Message("column.case_or_remark"), 2),
        Column(Message("column.status"), 2, "status"),
    ]
    rows = []
    # Any other check that could not be made costs one line, beneath the table.
    for check in (one for one in assessment.checks if one in sheet_of or one.id in ESSENTIAL):
        name = _label(check)
        items = [
            Cell(Link(name, sheet_of[check]), style="link") if check in sheet_of else Cell(name),
            Cell(check.direction),
            Cell(assessment.study.edition.provisions[check.id].clause),
            result_cell(check, check.value),
            replace(parts.value_cell(quantities.VALUE_KEYS.get(check.id, ""), check.limit), style="number"),
            Cell(check.utilisation, limit=1),
            Cell(check.story or None),
            Cell(check.beside or check.case or None),
            Cell(check.status),
        ]
        for cell in items:
            cell.subject = (check.id, check.direction, None)
        rows.append(items)
    heading, block = Message("heading.checks"), assessment.study.model.block
    sheet.heading(Message("term.beside", first=heading, second=parts.block_title(block)) if block else heading)
    table(sheet, columns, rows, rank=2)


def _label(check: Check) -> Message:
    key = quantities.VALUE_KEYS.get(check.id, "")
    has_unit = check.value is not None and quantities.shown(key).unit
    return Message("term.listed", first=check.title, second=quantities.axis(key)) if has_unit else check.title


def _titled(checks: list[Check], directions: Live[str], text: Message) -> Message:
    places = [place for place in (*dict.fromkeys(check.block for check in checks), directions) if place]
    ids = list(dict.fromkeys(check.id for check in checks))
    title = joined([Message(f"short.{one}") for one in ids], "term.listed") if len(ids) > 1 else checks[0].title
    name = Message("term.with_unit", text=title, unit=joined(places, "term.listed")) if places else title
    return Message("place.prefix", place=name, text=text)


def _unchecked(assessment: Assessment) -> list[Note]:
    """One line a check, where its directions and blocks lack the same thing."""
    groups: dict[str, list[Check]] = {}
    for check in assessment.every_check:
        if check.status is Status.NOT_CHECKED:
            groups.setdefault(check.id, []).append(check)
    found = []
    for check_id, checks in groups.items():
        reasons = distinct(Note(check.conclusion) for check in checks)
        if len(reasons) == 1 and len(checks) == sum(one.id == check_id for one in assessment.every_check):
            found.append(Note(Message("place.prefix", place=checks[0].title, text=reasons[0].message)))
        else:
            found += [Note(_titled([check], check.direction or "", check.conclusion)) for check in checks]
    return found


def _to_do(assessment: Assessment) -> list[Note]:
    """What the engineer should do or export next; advice that several checks share stands once."""
    advice = (
        (note, check)
        for check in assessment.every_check
        for note in check.notes
        # A condition's advice stands beneath the headline.
        if note.kind == "advice" and all(note.message != one.message for one in check.conditions)
    )
    found = []
    for remark in remarks.gathered(advice):
        text = remark.note.message
        if remark.checks[0].block or not remark.names_direction:
            text = _titled(remark.checks, remark.directions, text)
        found.append(Note(text, remark.note.when))
    return distinct(found)


def _for_cover(assessment: Assessment) -> list[Note]:
    """Whoever signs must see every warning, and what was declared rather than checked."""
    warnings = [note for note in assessment.all_notes("warning") if note.message.code != "file_unused"]
    return [*warnings, *(note for note in assessment.notes if note.kind == "remark")]


def _signatures(sheet: Sheet, block: TitleBlock) -> None:
    sheet.row([*_entry("engineer", block.engineer), *_entry("checker", block.checker)])
    boxes = [Cell(Message("cover.signature"), WIDTH // 2, "signature", editable=True) for _ in range(2)]
    sheet.row(boxes, _SIGNATURE_POINTS)
