"""A check's page: clause and formula, the governing story worked through, each story's worst, and the conclusion."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from postproc.assessment import Assessment
from postproc.codes.working import Note
from postproc.core.frozen import frozen
from postproc.core.messages import Message, has_message
from postproc.core.tracing import where
from postproc.report.checking import parts, profiles, remarks, story_tables, worked
from postproc.report.checking.sources import Sources
from postproc.report.kit import Column, Link, Sheet, table
from postproc.verdicts.result import Check, Status

_MODAL = ("modal_mass", "modal_scaling")
_NOTE_ORDER = ("advice", "warning", "remark", "reading")
_HEADING_POINTS, _CONCLUSION_POINTS = 25, 21
_OPENING_POINTS = 180  # a heading, the formula and a short table stay on one page


@frozen
class Context:
    """What the check sheets of one block share."""

    assessment: Assessment
    sources: Sources
    appendix: Sheet
    output_names: Mapping[Check, str]


def fill(sheet: Sheet, title: Message, ids: Sequence[str], is_shared: bool, context: Context) -> None:
    """On a sheet that several checks may share, each has a heading."""
    assessment, sources, appendix = context.assessment, context.sources, context.appendix
    study = assessment.study
    edition = study.edition
    clauses = [edition.provisions[check_id].clause for check_id in ids]
    sheet.title(title, parts.subtitle(study, *([] if is_shared else clauses)))
    for check_id, clause in zip(ids, clauses, strict=True):
        checks = assessment.of(check_id)
        done = [check for check in checks if check.status is not Status.NOT_CHECKED]
        sheet.subject = (check_id, None, None)
        if is_shared:
            sheet.heading(Message("term.beside", first=checks[0].title, second=clause))
            sheet.keep_together(_OPENING_POINTS)
        else:
            sheet.gap()
        sheet.paragraph(edition.provisions[check_id].formula, "formula")
        if check_id in _MODAL and all(check.status is Status.INFO for check in done):
            sheet.paragraph(Message("report.modal_for_information"), "small")
        if any(step.key == "tall_shear" for check in done for step in check.steps):
            sheet.paragraph(Message("report.tall_scaling"), "small")
        _working(sheet, done, sources)
        if valued := [check for check in done if check.value is not None]:
            worked.governing(sheet, valued, context.output_names)
        story_tables.own_tables(sheet, done, sources)
        name = Message(f"short.{check_id}")
        if study.model.block:
            name = Message("term.beside", first=parts.block_title(study.model.block), second=name)
        appended_at = story_tables.append(appendix, name, done, sources)
        notes = _notes(checks, assessment)
        closing = sheet.height_of_notes(notes) + 2 * _HEADING_POINTS + _CONCLUSION_POINTS * (len(checks) + 1)
        if by_story := [check for check in done if check.rows and not story_tables.has_elements(check)]:
            story_tables.worst(sheet, by_story, profiles.story_chart(study, by_story), closing)
            if has_message(legend := f"by_story.{check_id}"):
                sheet.paragraph(Message(legend), "small")
        if appended_at is not None:
            sheet.paragraph(Link(Message("report.see_appendix"), appendix.name, row=appended_at), "pointer")
        _close(sheet, checks, notes)


def _open_conditions(check: Check, assessment: Assessment) -> list[Note]:
    """The cover only names some of them; their reason and cure stand with the check."""
    said, codes = [note.message for note in check.notes], {one.code for one in assessment.conditions}
    return [Note(one.message, one.when) for one in check.conditions if one.code in codes and one.message not in said]


def _notes(checks: list[Check], assessment: Assessment) -> list[Note]:
    """Advice says which direction it is for."""
    notes = []
    stated = ((note, check) for check in checks for note in (*_open_conditions(check, assessment), *check.notes))
    for remark in remarks.gathered(stated):
        note = remark.note
        if note.kind == "advice" and remark.directions and not remark.names_direction:
            note = replace(note, message=Message("term.directed", direction=remark.directions, text=note.message))
        notes.append(note)
    return notes


def _close(sheet: Sheet, checks: list[Check], notes: list[Note]) -> None:
    if holding := [note for note in notes if note.when]:
        # A conclusion does not begin a page alone.
        sheet.keep_together(sheet.height_of_notes(holding) + 2 * _HEADING_POINTS + _CONCLUSION_POINTS * len(checks))
        sheet.heading(Message("heading.notes"))
        sheet.notes(sorted(holding, key=lambda note: _NOTE_ORDER.index(note.kind)))
    sheet.heading(Message("heading.conclusion"))
    sheet.keep_together(_CONCLUSION_POINTS * len(checks))
    for check in checks:
        sheet.subject = (check.id, check.direction, None)
        unchecked = Message("report.not_checked", name=parts.name_of(check), reason=check.conclusion)
        sheet.paragraph(unchecked if check.status is Status.NOT_CHECKED else check.conclusion, "conclusion")
    sheet.subject = (checks[0].id, None, None)
    sheet.notes([note for note in notes if not note.when])


def _working(sheet: Sheet, checks: list[Check], sources: Sources) -> None:
    if any(check.steps for check in checks):
        sheet.heading(Message("heading.factors"))
        parts.steps(sheet, {check.direction: check.steps for check in checks}, sources)
    if any(check.requirements for check in checks):
        columns = [
            Column(Message("column.requirement"), 10, "prose"),
            Column(Message("column.clause"), 2),
            parts.status_column(),
        ]
        requirements = remarks.merged(one for check in checks for one in check.requirements)
        rows = [[one.text, one.clause, where(one.met, Status.PASS, Status.FAIL)] for one in requirements]
        sheet.gap()
        table(sheet, columns, rows)
