"""The comparison's workbook: verdicts, parameters, and each check's story profiles laid over one another."""

from typing import Any

from postproc.codes.working import Note
from postproc.core.messages import Message, render
from postproc.report import quantities
from postproc.report.checking.parts import column
from postproc.report.checking.profiles import axis_start
from postproc.report.comparison.differences import (
    CheckPair,
    check_pairs,
    differs,
    file_changes,
    parameter_pairs,
    relative_change,
    story_differs,
    story_pairs,
)
from postproc.report.comparison.runs import Run, SavedCheck, SavedRow
from postproc.report.comparison.wording import parameter_label, parameter_value, worded
from postproc.report.kit import Book, Cell, Chart, Column, Series, Sheet, table
from postproc.verdicts.result import Status

_SIDES = ("A", "B")


def comparison_book(a: Run, b: Run, names: tuple[str, str], language: str) -> Book:
    editions = " / ".join(dict.fromkeys(render(parameter_value("code", run.code), language) for run in (a, b)))
    book = Book(
        language,
        Message("compare.title"),
        " / ".join(dict.fromkeys(filter(None, (run.project.get("name") for run in (a, b))))),
        editions,
        wording_fixed=False,
    )
    legend, pairs = f"A: {names[0]}     B: {names[1]}", check_pairs(a, b)
    sheet = book.sheet(Message("sheet.summary"))
    sheet.title(Message("compare.title"), legend)
    _verdicts(sheet, a, b, pairs)
    sheet = book.sheet(Message("sheet.parameters"))
    sheet.title(Message("title.parameters"), legend)
    _parameters(sheet, a, b)
    sheet = book.sheet(Message("sheet.stories"))
    sheet.title(Message("heading.stories"), legend)
    _stories(sheet, a, b)
    for check_id in dict.fromkeys(pair.id for pair in pairs if pair.rows and pair.id in quantities.ROW_KEYS):
        sheet = book.sheet(Message(f"sheet.{check_id}"))
        sheet.title(Message(f"title.{check_id}"), legend)
        _profiles(sheet, [pair for pair in pairs if pair.id == check_id and pair.rows])
    return book


def _percent(change: float | None) -> float | None:
    return None if change is None else 100 * change


def _status(item: SavedCheck | SavedRow | None, check_id: str) -> Status | None:
    return item.status.worded_for(check_id) if item and item.status else None


def _value(key: str, value: float | None) -> Cell:
    return Cell(value, style="number", digits=quantities.shown(key).digits or 2, scale=quantities.shown(key).scale)


def _changed(changed: bool) -> Cell:
    return Cell(Message("compare.changed"), style="result") if changed else Cell("")


def _verdicts(sheet: Sheet, a: Run, b: Run, pairs: list[CheckPair]) -> None:
    sheet.gap()
    sheet.row(
        [
            Cell(Message("place.prefix", place=side, text=parameter_value("code", run.code)), 7, "header")
            for side, run in zip(_SIDES, (a, b), strict=True)
        ]
    )
    sheet.row([Cell(run.headline, 7, "banner") for run in (a, b)], 28)
    columns = [Column(Message("column.check"), 3, "prose"), Column(Message("column.direction"))]
    for side in _SIDES:
        columns += [
            Column(Message(f"column.{key}"), span, group=side)
            for key, span in (("value", 1), ("limit", 1), ("status", 2))
        ]
    columns += [Column(Message("compare.change"), 1, "number", 1), Column(Message("column.status"))]
    rows = []
    for pair in pairs:
        key, row = quantities.VALUE_KEYS.get(pair.id, ""), [worded(f"check.{pair.id}", pair.id), pair.direction]
        for check in (pair.a, pair.b):
            row += [
                _value(key, check.value if check else None),
                _value(key, check.limit if check else None),
                _status(check, pair.id),
            ]
        rows.append([*row, _percent(pair.change), _changed(pair.status_changed)])
    sheet.heading(Message("heading.checks"))
    table(sheet, columns, rows)
    if a.code != b.code:
        sheet.paragraph(Message("compare.editions"), "small")
    if files := file_changes(a, b):
        sheet.heading(Message("compare.files"))
        sheet.notes([Note(Message(f"compare.file_{one['change']}", name=one["name"])) for one in files])


def _parameters(sheet: Sheet, a: Run, b: Run) -> None:
    columns = [
        Column(Message("column.quantity"), 7, "label"),
        Column("A", 3, "wrapped"),
        Column("B", 3, "wrapped"),
        Column(""),
    ]
    pairs = sorted(parameter_pairs(a, b), key=lambda pair: not differs(*pair[1:]))
    sheet.gap()
    table(
        sheet,
        columns,
        (
            [parameter_label(key), parameter_value(key, one), parameter_value(key, two), _changed(differs(one, two))]
            for key, one, two in pairs
        ),
    )


def _stories(sheet: Sheet, a: Run, b: Run) -> None:
    keys = ("story", "height", "weight")
    columns = [*(column(key, side) for side in _SIDES for key in keys), Column("")]
    rows = []
    for pair in story_pairs(a, b):
        cells = [value for one in pair for value in ((one.name, one.height, one.weight) if one else (None,) * 3)]
        rows.append([*cells, _changed(story_differs(*pair))])
    sheet.gap()
    table(sheet, columns, rows)


def _chart(pair: CheckPair, key: str) -> Chart:
    rises = (pair.rise, 0)
    stories = {row.level + rise: row.story for rows in pair.rows for row, rise in zip(rows, rises, strict=True) if row}
    series = []
    limits: dict[float, str] = {}
    for side, check, rise in zip(_SIDES, (pair.a, pair.b), rises, strict=True):
        if check and (points := [(row.value, row.level + rise) for row in check.rows if row.value is not None]):
            series.append(Series(side, points))
            if check.limit:
                limits[check.limit] = f"{limits[check.limit]}, {side}" if check.limit in limits else side
    for limit, sides in limits.items():
        name = Message("term.with_unit", text=Message("column.limit"), unit=sides)
        series.append(Series(name, [(limit, min(stories) - 1), (limit, max(stories) + 0.5)], "limit"))
    title = Message("term.direction", direction=pair.direction)
    return Chart(
        title, quantities.label(key), "", series, stories, axis_start(key, series), quantities.shown(key).scale
    )


def _profiles(sheet: Sheet, pairs: list[CheckPair]) -> None:
    key = quantities.ROW_KEYS[pairs[0].id]
    if pairs[0].id != "element_force":
        sheet.draw([chart for pair in pairs if (chart := _chart(pair, key)).series])
    columns = [Column(Message("quantity.level")), Column(Message("quantity.story"), 3, "wrapped")]
    for side in _SIDES:
        columns += [
            Column(quantities.header(key), 2, group=side),
            Column(Message("column.status"), 2, "status", group=side),
        ]
    columns += [Column(Message("compare.change"), 1, "number", 1), Column(Message("column.status"))]
    for pair in pairs:
        sheet.heading(Message("term.direction", direction=pair.direction))
        table(sheet, columns, (_story_row(pair.id, key, first, second) for first, second in pair.rows))


def _story_row(check_id: str, key: str, first: SavedRow | None, second: SavedRow | None) -> list[Any]:
    present = [row for row in (first, second) if row]
    name = " / ".join(dict.fromkeys(row.story for row in present)) + (f": {present[0].name}" if present[0].name else "")
    values = [row.value if row else None for row in (first, second)]
    statuses = [_status(row, check_id) for row in (first, second)]
    sides = [cell for value, status in zip(values, statuses, strict=True) for cell in (_value(key, value), status)]
    return [present[-1].level, name, *sides, _percent(relative_change(*values)), _changed(statuses[0] != statuses[1])]
