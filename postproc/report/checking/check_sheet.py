"""A sheet of checks: clause and formula, the governing story worked through, the tables, and the conclusion."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from postproc.assessment import Assessment, distinct
from postproc.codes.working import Note, Quantity
from postproc.core.messages import Message
from postproc.core.tracing import where
from postproc.report import quantities
from postproc.report.checking import blocks, profiles
from postproc.report.checking.sources import Sources
from postproc.report.checking.worked import substitution
from postproc.report.kit import Cell, Column, Sheet, table
from postproc.verdicts.result import Check, Line, Listing, Status

_OUTPUT_NAMES = {"drift": "out_drift", "second_order": "out_theta"}
_NOTE_ORDER = ("advice", "warning", "remark", "reading")
_CITED_ELSEWHERE = ("height", "elevation", "scale")
_SUMMED = "modal_shears"  # a SUMPRODUCT runs down it
# What follows from a row's value stands to its right.
_AFTER_VALUE = ("dbi", "code_shear", "chosen", "governs", "vertical_force")


def fill(sheet: Sheet, title: Message, ids: Sequence[str], assessment: Assessment, sources: Sources) -> None:
    edition = assessment.study.edition
    clauses = [edition.provisions[check_id].clause for check_id in ids]
    sheet.title(
        title, Message("term.beside", first=edition.title, second=clauses[0]) if len(ids) == 1 else edition.title
    )
    for check_id, clause in zip(ids, clauses, strict=True):
        checks = assessment.of(check_id)
        done = [check for check in checks if check.status is not Status.NOT_CHECKED]
        sheet.subject = (check_id, None, None)
        if len(ids) > 1:
            sheet.heading(Message("term.beside", first=checks[0].title, second=clause))
            sheet.keep_together(180)
        else:
            sheet.gap()
        sheet.paragraph(edition.provisions[check_id].formula, "formula")
        _working(sheet, done, sources)
        sheet.draw([chart for check in done for chart in profiles.story_chart(assessment.study, check)])
        _tables(sheet, done, sources)
        _close(sheet, checks)


def _with_direction(note: Note, check: Check) -> Note:
    if note.kind != "advice" or check.direction is None or "direction" in note.message.args:
        return note
    return replace(note, message=Message("term.directed", direction=check.direction, text=note.message))


def _close(sheet: Sheet, checks: list[Check]) -> None:
    notes = distinct(_with_direction(note, check) for check in checks for note in check.notes)
    if holding := [note for note in notes if note.when]:
        sheet.heading(Message("heading.notes"))
        sheet.notes(sorted(holding, key=lambda note: _NOTE_ORDER.index(note.kind)))
    sheet.heading(Message("heading.conclusion"))
    sheet.keep_together(22 * len(checks))
    for check in checks:
        sheet.subject = (check.id, check.direction, None)
        unchecked = Message("report.not_checked", name=_name(check), reason=check.conclusion)
        sheet.paragraph(unchecked if check.status is Status.NOT_CHECKED else check.conclusion, "conclusion")
    sheet.subject = (checks[0].id, None, None)
    sheet.notes([note for note in notes if not note.when])


def _name(check: Check) -> Any:
    return blocks.direction_title(check.direction) if check.direction else check.title


def _working(sheet: Sheet, checks: list[Check], sources: Sources) -> None:
    if any(check.steps for check in checks):
        sheet.heading(Message("heading.factors"))
        blocks.steps(sheet, {check.direction: check.steps for check in checks}, sources)
    if any(check.requirements for check in checks):
        columns = [
            Column(Message("column.requirement"), 10, "prose"),
            Column(Message("column.clause"), 2),
            _status_column(),
        ]
        rows = [
            [one.text, one.clause, where(one.met, Status.PASS, Status.FAIL)]
            for check in checks
            for one in check.requirements
        ]
        sheet.gap()
        table(sheet, columns, rows)
    valued = [check for check in checks if check.value is not None]
    if valued:
        sheet.heading(Message("heading.governing" if any(check.worked for check in valued) else "heading.result"))
        blocks.steps(sheet, {check.direction: _governing(check) for check in valued}, None, results=_results(valued))
        for check in valued:
            if text := substitution(check):
                sheet.paragraph(text)


def _governing(check: Check) -> list[Quantity]:
    places = [Quantity(key, value) for key, value in (("story", check.story), ("case", check.case)) if value != ""]
    return [*places, *check.worked]


def _results(checks: list[Check]) -> list[tuple[Any, Any, list[Cell]]]:
    key = quantities.VALUE_KEYS[checks[0].id]
    values, limits, uses, statuses = [], [], [], []
    for check in checks:
        name = f"{_OUTPUT_NAMES[check.id]}_{str(check.direction).lower()}" if check.id in _OUTPUT_NAMES else None
        subject = (check.id, check.direction, None)
        values.append(replace(result_cell(check, check.value, name=name, subject=subject), style="value"))
        limits.append(blocks.value_cell(key, check.limit, subject=subject))
        uses.append(blocks.value_cell("utilisation", check.utilisation, limit=1, subject=subject))
        statuses.append(Cell(check.status, style="status", subject=subject))
    rows = [(quantities.label(key), quantities.symbol(key), values)]
    rows += [(Message("column.limit"), None, limits)] if any(check.limit for check in checks) else []
    rows += [(Message("quantity.utilisation"), None, uses)] if any(check.utilisation for check in checks) else []
    return [*rows, (Message("column.status"), None, statuses)]


def result_cell(check: Check, value: float | None, **options: Any) -> Cell:
    limit = check.limit
    cell = blocks.value_cell(
        quantities.VALUE_KEYS.get(check.id, ""), value, limit=limit, limit_is_least=check.limit_is_least, **options
    )
    cell.style = "result"
    return cell


def _status_column(group: Any = None) -> Column:
    return Column(Message("column.status"), 2, "status", group=group)


def _tables(sheet: Sheet, checks: list[Check], sources: Sources) -> None:
    if any(len(check.rows) < len(check.lines) for check in checks):
        sheet.heading(Message("heading.worst"))
        _worst(sheet, [check for check in checks if check.rows])
    for check in checks:
        sheet.subject = (check.id, check.direction, None)
        for listing in (one for one in check.listings if not one.crosswise):
            _listing(sheet, check, listing, sources)
        if check.lines:
            sheet.heading(Message("term.beside", first=_name(check), second=Message(f"listing.{check.id}")))
            _lines(sheet, check, sources)
    for check in checks:
        sheet.subject = (check.id, check.direction, None)
        for listing in (one for one in check.listings if one.crosswise):
            _listing(sheet, check, listing, sources)
    sheet.subject = (sheet.subject[0], None, None)


def _listing(sheet: Sheet, check: Check, listing: Listing, sources: Sources) -> None:
    sheet.heading(Message("term.beside", first=_name(check), second=Message(f"listing.{listing.key}")))
    if listing.crosswise:
        blocks.crosswise(sheet, listing.key, listing.rows, sources)
    else:
        blocks.listing(sheet, listing.rows, sources, unbroken=listing.key == _SUMMED)


def _tagged(check: Check, line: Line, items: Sequence[Any], ruled: bool = False) -> list[Cell]:
    cells = [item if isinstance(item, Cell) else Cell(item) for item in items]
    for cell in cells:
        cell.subject, cell.ruled = (check.id, check.direction, line.story.name), ruled
    return cells


def _worst(sheet: Sheet, checks: list[Check]) -> None:
    columns = [blocks.column("story")]
    for check in checks:
        group = blocks.direction_title(check.direction)
        columns += [
            *(blocks.column(key, group) for key in ("case", quantities.VALUE_KEYS.get(check.id, ""), "utilisation")),
            _status_column(group),
        ]
    by_level = [{row.story.level: row for row in check.rows} for check in checks]
    stories = {row.story.level: row.story.name for check in checks for row in check.rows}
    rows = []
    for level in sorted(stories, reverse=True):
        cells: list[Any] = [stories[level]]
        for check, found in zip(checks, by_level, strict=True):
            row = found.get(level)
            use = row.value / check.limit if row and row.value is not None and check.limit else None
            cells += (
                _tagged(check, row, [row.case, result_cell(check, row.value), Cell(use, limit=1), row.status])
                if row
                else [None] * 4
            )
        rows.append(cells)
    table(sheet, columns, rows, rank=1)


def _lines(sheet: Sheet, check: Check, sources: Sources) -> None:
    lines, key = check.lines, quantities.ROW_KEYS[check.id]
    keys = [
        one
        for one in dict.fromkeys(k for line in lines for k in line.values)
        if any(line.values.get(one) is not None for line in lines)
    ]
    before, after = [one for one in keys if one not in _AFTER_VALUE], [one for one in keys if one in _AFTER_VALUE]
    named, cased = any(line.name for line in lines), any(line.case for line in lines)
    judged = any(line.status is not Status.INFO for line in lines)
    cited = [sources.of(value for one, value in line.values.items() if one not in _CITED_ELSEWHERE) for line in lines]
    heads = [*(["element"] if named else []), "story", *(["case"] if cased else [])]
    columns = [blocks.column(one) for one in (*heads, *before, key, *after)]
    columns += [_status_column()] if judged else []
    columns += [Column(Message("column.source"), 2, "source")] if any(cited) else []
    rows = []
    for index, line in enumerate(lines):
        head = {"element": Cell(line.name, style="prose"), "story": line.story.name, "case": line.case}
        value = (
            result_cell(check, line.value)
            if key == quantities.VALUE_KEYS.get(check.id, "")
            else Cell(line.value, style="result")
        )
        items = [*(head[one] for one in heads), *map(line.values.get, before), value, *map(line.values.get, after)]
        items += [*([line.status] if judged else []), *([cited[index]] if any(cited) else [])]
        rows.append(_tagged(check, line, items, ruled=index > 0 and line.case != lines[index - 1].case))
    table(sheet, columns, rows)
