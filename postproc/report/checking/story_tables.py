"""A check's tables by story: the worst case of each beside its chart, and every case in the appendix."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from postproc.core.messages import Message
from postproc.report import quantities
from postproc.report.checking import parts, walls
from postproc.report.checking.parts import name_of, result_cell, status_column
from postproc.report.checking.sources import Sources
from postproc.report.kit import WIDTH, Cell, Chart, Column, Sheet, table
from postproc.verdicts.result import Check, Line, Listing, Status

_CITED_ELSEWHERE = ("height", "elevation", "scale")
_SUMMED = ("modal_shears", "rayleigh")  # a SUMPRODUCT runs down these
# Side tables with a row a case or a mode. Any other belongs on its check's page.
_APPENDED = ("load_levels", "case_shears", "modes", "piers", "wall_cases", *_SUMMED)
# What follows from a row's value stands to its right.
_AFTER_VALUE = ("dbi", "code_shear", "chosen", "governs", "vertical_force")
# What a check with a verdict shows before its value, for want of a worked story.
_BEFORE_VERDICT = ("shear_area",)
# What a check without a verdict shows beside its value.
_ALSO_SHOWN = ("equivalent", "modal", "history", "code_shear")


def _is_appended(listing: Listing) -> bool:
    return listing.crosswise or listing.key in _APPENDED


def has_elements(check: Check) -> bool:
    return any(line.name for line in check.lines)


def own_tables(sheet: Sheet, checks: Sequence[Check], sources: Sources) -> None:
    """Those that are the check's result, and no working of one case among many."""
    walls.fill(sheet, checks)
    for check in checks:
        sheet.subject = (check.id, check.direction, None)
        for listing in (one for one in check.listings if not _is_appended(one) and one.key not in walls.LISTINGS):
            _listing(sheet, name_of(check), listing, sources)
        if has_elements(check):
            _lines(sheet, name_of(check), check, sources)
    sheet.subject = (sheet.subject[0], None, None)


def append(appendix: Sheet, title: Any, checks: Sequence[Check], sources: Sources) -> int | None:
    """Gives the row at which these checks' tables begin, if they have any."""
    top = len(appendix.heights)
    for check in checks:
        appendix.subject = (check.id, check.direction, None)
        name = Message("term.beside", first=title, second=name_of(check)) if check.direction else title
        for listing in (one for one in check.listings if _is_appended(one) and not one.crosswise):
            _listing(appendix, name, listing, sources)
        if check.lines and not has_elements(check):
            _lines(appendix, name, check, sources)
            _limit(appendix, check)
        for listing in (one for one in check.listings if one.crosswise):
            _listing(appendix, name, listing, sources)
    return top if len(appendix.heights) > top else None


def _limit(sheet: Sheet, check: Check) -> None:
    """A value's sign of being just over its limit can look only at a cell of its own sheet."""
    if check.limit is not None and any(line.status is not Status.INFO for line in check.lines):
        value = parts.value_cell(quantities.VALUE_KEYS.get(check.id, ""), check.limit, span=2, rank=3)
        sheet.row([Cell(Message("column.limit"), 2, "label"), value])


def _listing(sheet: Sheet, name: Any, listing: Listing, sources: Sources) -> None:
    sheet.heading(Message("term.beside", first=name, second=Message(f"listing.{listing.key}")))
    if listing.crosswise:
        parts.crosswise(sheet, listing.key, listing.rows, sources)
    else:
        parts.listing(sheet, listing.rows, sources, unbroken=listing.key in _SUMMED)


def _tagged(check: Check, line: Line, items: Sequence[Any], ruled: bool = False) -> list[Cell]:
    cells = [item if isinstance(item, Cell) else Cell(item) for item in items]
    for cell in cells:
        cell.subject, cell.ruled = (check.id, check.direction, line.story.name), ruled
    return cells


def _worst_keys(check: Check) -> list[str]:
    key = quantities.ROW_KEYS[check.id]
    if any(row.status is not Status.INFO for row in check.rows):
        case = ["case"] if any(row.case for row in check.rows) else []
        return [*case, *(one for one in _BEFORE_VERDICT if one in check.rows[0].values), key, "status"]
    others = [one for one in _ALSO_SHOWN if any(row.values.get(one) is not None for row in check.rows)]
    return [*(one for one in others if one not in _AFTER_VALUE), key, *(one for one in others if one in _AFTER_VALUE)]


def _worst_cell(check: Check, row: Line, key: str) -> Any:
    if key == quantities.ROW_KEYS[check.id]:
        return _value(check, row)
    return row.case if key == "case" else row.status if key == "status" else row.values.get(key)


def _worst_column(key: str, group: Any) -> Column:
    if key == "status":
        return status_column(group)
    column = parts.column(key, group)
    return replace(column, span=1, style="wrapped") if key in ("story", "case") else column


def worst(sheet: Sheet, checks: Sequence[Check], chart: Chart | None, followed_by: float) -> None:
    """One row a story, with the directions side by side."""
    keys = [_worst_keys(check) for check in checks]
    columns = []
    for check, own in zip(checks, keys, strict=True):
        group = [_worst_column(key, parts.direction_title(check.direction)) for key in own]
        columns += [replace(group[0], span=2)] if len(group) == 1 else group
    is_narrow = sum(column.span for column in columns) < WIDTH // 2
    columns.insert(0, replace(_worst_column("story", None), span=1 + is_narrow))
    by_level = [{row.story.level: row for row in check.rows} for check in checks]
    stories = {row.story.level: row.story.name for check in checks for row in check.rows}
    rows = []
    for level in sorted(stories, reverse=True):
        cells: list[Any] = [stories[level]]
        for check, own, found in zip(checks, keys, by_level, strict=True):
            row = found.get(level)
            cells += _tagged(check, row, [_worst_cell(check, row, key) for key in own]) if row else [None] * len(own)
        rows.append(cells)
    sheet.heading(Message("heading.worst" if "case" in keys[0] else "heading.by_story"))
    table(sheet, columns, rows, rank=1, chart=chart, followed_by=followed_by)


def _value(check: Check, line: Line) -> Cell:
    is_judged = quantities.ROW_KEYS[check.id] == quantities.VALUE_KEYS.get(check.id, "")
    return result_cell(check, line.value) if is_judged else Cell(line.value, style="result")


def _lines(sheet: Sheet, name: Any, check: Check, sources: Sources) -> None:
    sheet.heading(Message("term.beside", first=name, second=Message(f"listing.{check.id}")))
    lines, key = check.lines, quantities.ROW_KEYS[check.id]
    every_key = dict.fromkeys(one for line in lines for one in line.values)
    keys = [one for one in every_key if any(line.values.get(one) is not None for line in lines)]
    before, after = [one for one in keys if one not in _AFTER_VALUE], [one for one in keys if one in _AFTER_VALUE]
    named, cased = any(line.name for line in lines), any(line.case for line in lines)
    judged = any(line.status is not Status.INFO for line in lines)
    cited = [sources.of(value for one, value in line.values.items() if one not in _CITED_ELSEWHERE) for line in lines]
    heads = [*(["element"] if named else []), "story", *(["case"] if cased else [])]
    columns = [parts.column(one) for one in (*heads, *before, key, *after)]
    columns += [status_column()] if judged else []
    columns += [Column(Message("column.source"), 2, "source")] if any(cited) else []
    rows = []
    for index, line in enumerate(lines):
        head = {"element": Cell(line.name, style="prose"), "story": line.story.name, "case": line.case}
        value = _value(check, line)
        items = [*(head[one] for one in heads), *map(line.values.get, before), value, *map(line.values.get, after)]
        items += [*([line.status] if judged else []), *([cited[index]] if any(cited) else [])]
        rows.append(_tagged(check, line, items, ruled=index > 0 and line.case != lines[index - 1].case))
    table(sheet, columns, rows)
