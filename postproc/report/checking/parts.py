"""The two kinds of table that the sheets share: quantities step by step, and rows of like values."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import Any

from postproc.codes.working import Quantity
from postproc.core.messages import Message, joined, listed
from postproc.core.tracing import now
from postproc.model import DIRECTIONS
from postproc.report import quantities
from postproc.report.checking.sources import Sources
from postproc.report.kit import WIDTH, Cell, Column, Sheet, table
from postproc.study.study import Study
from postproc.verdicts.result import Check

_CASES_ACROSS = 11  # what the page has room for, between the story and the source
_VALUES_SPAN = 4  # shared by the directions
_WIDE_TEXTS = (
    "story",
    "case",
    "element",
    "joint",
    "chosen",
    "governs",
    "role",
    "wall",
    "pier",
    "member",
    "section",
    "computed_gap",
)


def direction_title(direction: str | None) -> Any:
    """The header of a column of values: a direction, another name, or none."""
    return (
        Message("term.direction", direction=direction)
        if direction in DIRECTIONS
        else direction or Message("column.value")
    )


def subtitle(study: Study, *further: Any) -> Any:
    """The edition, and on a block's sheets its name."""
    block = [block_title(study.model.block)] if study.model.block else []
    return joined([*block, study.edition.title, *further], "term.beside")


def block_title(name: str) -> Message:
    return Message("report.block", name=name)


def value_cell(key: str, value: Any, **options: Any) -> Cell:
    shown = quantities.shown(key)
    style = "cell" if isinstance(now(value), int | float) else "wrapped"
    return Cell(value, style=style, digits=shown.digits, scale=shown.scale, **options)


def result_cell(check: Check, value: float | None, **options: Any) -> Cell:
    limit = check.limit
    cell = value_cell(
        quantities.VALUE_KEYS.get(check.id, ""), value, limit=limit, limit_is_least=check.limit_is_least, **options
    )
    cell.style = "result"
    return cell


def status_column(group: Any = None) -> Column:
    return Column(Message("column.status"), 2, "status", group=group)


def name_of(check: Check) -> Any:
    return direction_title(check.direction) if check.direction else check.title


def column(key: str, group: Any = None) -> Column:
    shown = quantities.shown(key)
    style = "cell" if not shown.digits and not shown.unit else "number"
    return Column(quantities.header(key), 2 if key in _WIDE_TEXTS else 1, style, shown.digits, shown.scale, group)


def steps(
    sheet: Sheet,
    by_direction: Mapping[Any, Sequence[Quantity]],
    sources: Sources,
    label_cell: Callable[[Cell, str, Any], None] | None = None,
) -> None:
    """One row a quantity and one column a direction. `label_cell` gets each value's cell, key and direction."""
    keyed = {direction: {one.key: one for one in found} for direction, found in by_direction.items()}
    rows: list[list[Any]] = []
    for key in _in_order([list(found) for found in keyed.values()]):
        present = [found[key] for found in keyed.values() if key in found]
        cells = [value_cell(key, found[key].value if key in found else None) for found in keyed.values()]
        for cell, direction in zip(cells, keyed, strict=True):
            cell.subject = (sheet.subject[0], direction if direction in DIRECTIONS else None, None)
            if label_cell:
                label_cell(cell, key, direction)
        clause = present[0].clause or sources.clauses.get(key, "")
        rows.append([quantities.label(key), quantities.symbol(key) or "", *cells, clause, sources.of_step(present)])
    values = [Column(direction_title(direction), _VALUES_SPAN // len(keyed)) for direction in keyed]
    tail = [Column(Message("column.clause"), 2), Column(Message("column.source"), 2, "source")]
    label_span = WIDTH - 1 - sum(one.span for one in (*values, *tail))
    head = [Column(Message("column.quantity"), label_span, "label"), Column(Message("column.symbol"))]
    table(sheet, [*head, *values, *tail], rows, rank=1)


def _in_order(lists: Sequence[Sequence[str]]) -> list[str]:
    """Every key once, each after those that precede it in its own list."""
    merged: list[str] = []
    for keys in lists:
        position = 0
        for key in keys:
            if key not in merged:
                merged.insert(position, key)
            position = merged.index(key) + 1
    return merged


def listing(sheet: Sheet, rows: Sequence[Mapping[str, Any]], sources: Sources, unbroken: bool = False) -> None:
    keys = filled_keys(rows)
    columns, body = list(map(column, keys)), [[row[key] for key in keys] for row in rows]
    if any(cited := [sources.of(row.values()) for row in rows]):
        columns.append(Column(Message("column.source"), 2, "source"))
        body = [[*cells, source] for cells, source in zip(body, cited, strict=True)]
    table(sheet, columns, body, unbroken=unbroken)


def filled_keys(rows: Sequence[Mapping[str, Any]]) -> list[str]:
    return [key for key in rows[0] if any(row[key] not in (None, "") for row in rows)]


def legend(sheet: Sheet, keys: Sequence[str]) -> None:
    """Says what the symbols of these quantities stand for."""
    meanings = [
        Message("place.prefix", place=symbol, text=Message(f"quantity.{key}"))
        for key in keys
        if (symbol := quantities.symbol(key))
    ]
    if meanings:
        sheet.paragraph(listed(meanings), "small")


def crosswise(sheet: Sheet, key: str, rows: Sequence[Mapping[str, Any]], sources: Sources) -> None:
    """One quantity, with the stories down the page and the cases across it."""
    values = {(row["story"], row["case"]): row[key] for row in rows}
    stories, cases = (list(dict.fromkeys(row[name] for row in rows)) for name in ("story", "case"))
    for start in range(0, len(cases), _CASES_ACROSS):
        shown = cases[start : start + _CASES_ACROSS]
        columns = [column("story"), *(replace(column(key), header=case) for case in shown)]
        body = ([story, *(values[story, case] for case in shown)] for story in stories)
        table(
            sheet,
            [*columns, Column(Message("column.source"), 1, "source")],
            ([*row, sources.span(row)] for row in body),
        )
        sheet.gap()
