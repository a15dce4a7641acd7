"""Accounts for the reading: what each range was taken for, what was not understood, and each result beside its own."""

from collections.abc import Iterator, Sequence

from postproc.auditing.explain.review import ReadColumn, ReadRange, Unread
from postproc.auditing.read.cells import Cell, extent, located
from postproc.auditing.read.workbooks import UNCALCULATED
from postproc.auditing.understand.claims import Series, results_of
from postproc.auditing.understand.roles import DIMENSIONS, STORY_CHECKS
from postproc.auditing.understand.submission import Submission
from postproc.auditing.understand.tables import Column, Table
from postproc.auditing.verify.context import Context
from postproc.auditing.verify.factors import Factors
from postproc.auditing.verify.faults import Compared
from postproc.auditing.verify.verdicts import exceeds_in_truth
from postproc.core.messages import Message
from postproc.core.text import listing
from postproc.core.units import FORCES, LENGTHS, Dimension, G
from postproc.model import Story

_UNIT_NAMES = {
    Dimension.LENGTH: LENGTHS,
    Dimension.FORCE: FORCES,
    Dimension.MASS: {"t": 1.0, "kg": 0.001, "tonf·s²/m": G},
    Dimension.ACCELERATION: {"m/s²": 1.0, "g": G, "mm/s²": 0.001},
    None: {"%": 0.01, "‰": 0.001},
}


def _unit(column: Column) -> str:
    if column.role == "limit":
        return column.unit
    names = _UNIT_NAMES[DIMENSIONS.get(column.role or "")]
    return next(
        (name for name, factor in names.items() if factor == column.factor),
        column.unit if column.role in DIMENSIONS else "",
    )


def _extent(column: Column) -> str | Message:
    return extent(filter(None, column.cells))


def ranges_read(submission: Submission, all_series: Sequence[Series]) -> Iterator[ReadRange]:
    for table in submission.tables:
        own = [series for series in all_series if series.table is table]
        checks = list(dict.fromkeys(series.check for series in own if series.check))
        directions = sorted({series.direction for series in own if series.direction})
        columns = [
            ReadColumn(_extent(c), c.title, c.role, _unit(c), c.found_by)
            for c in table.columns
            if c.role or c.is_numeric
        ]
        if own:
            yield ReadRange(table.sheet, table.range, checks or ["data"], directions, columns)
    yield from (ReadRange(one.label.sheet, extent(one.cells), ["summary", one.check]) for one in submission.summaries)
    yield from (ReadRange(table.sheet, table.range, ["supporting"]) for table in submission.supporting)
    yield from (ReadRange(cells[0].sheet, extent(cells), ["ignored"]) for cells in submission.ignored if cells)


def _headers(columns: Sequence[Column]) -> str:
    return listing((column.title[:40] or "—" for column in columns), 6)


def passed_over(submission: Submission) -> list[str | Message]:
    """Whole sheets by their names, and the unrelated tables of the others by their places."""
    read = {table.sheet for table in (*submission.tables, *submission.strange, *submission.supporting)}
    read |= {one.cell.sheet for one in submission.parameters}
    places = (located(one.sheet, one.range) if one.sheet in read else one.sheet for one in submission.unrelated)
    return list(dict.fromkeys((*submission.book.passed_over, *places)))


def _unread_in(table: Table, own: Sequence[Series]) -> Iterator[tuple[str | Message, Message]]:
    used = {column for series in own if series.check for column in series.columns.values()}
    has_check = bool(used)
    loose = [column for column in table.having("verdict", "limit") if column not in used]
    if any(series.check not in (None, *STORY_CHECKS) for series in own):
        loose = []
    results = [column for check, column in results_of(table) if check in STORY_CHECKS]
    loose += [column for column in results if not column.numbers and UNCALCULATED not in column.texts]
    if table.unproven:
        yield table.range, Message("unread.unproven", headers=_headers(table.columns))
    elif not has_check and (loose or table.unknown or (set(table.named_checks) & set(STORY_CHECKS) and not own)):
        yield table.range, Message("unread.table", headers=_headers(table.columns))
    elif columns := [*table.unknown, *loose]:
        yield table.range, Message("unread.columns", headers=_headers(columns))
    if blank := [cell for cell in table.cells if cell.text == UNCALCULATED]:
        yield extent(blank), Message("unread.uncalculated")
    if strays := [
        line for series in own if series.check in STORY_CHECKS for line in series.lines if line.level is None
    ]:
        yield (
            extent(line.label for line in strays),
            Message("unread.stories", names=listing(line.story for line in strays)),
        )


def not_understood(submission: Submission, all_series: Sequence[Series], verdicts: Sequence[Cell]) -> Iterator[Unread]:
    """`verdicts` are the verdict cells whose words are unknown."""
    for table in submission.tables:
        own = [series for series in all_series if series.table is table]
        yield from (Unread(table.sheet, place, reason) for place, reason in _unread_in(table, own))
        if cells := [cell for cell in verdicts if cell in table.cells and cell.text != UNCALCULATED]:
            yield Unread(
                table.sheet,
                extent(cells),
                Message("unread.verdicts", words=listing((cell.text[:40] for cell in cells), 4)),
            )
    for table in submission.strange:
        reason = Message("unread.unproven" if table.unproven else "unread.table", headers=_headers(table.columns))
        yield Unread(table.sheet, table.range, reason)
    yield from (Unread(name, "", reason) for name, reason in submission.book.unreadable)
    if not any(series.check for series in all_series):
        yield from (
            Unread(one.label.sheet, extent(one.cells), Message("unread.summary_only"))
            for one in submission.summaries[:1]
        )


def compared(all_series: Sequence[Series]) -> Iterator[Compared]:
    for series in all_series:
        for line in reversed(series.lines) if series.check != "element_force" else series.lines:
            figure = line.figures.get(series.result)
            if not series.check or figure is None:
                continue
            true = (
                line.truth[series.result].value if series.result in line.truth else line.recomputed.get(series.result)
            )
            limits = (span.value if span else None for span in (line.held("limit"), line.truth.get("limit")))
            numbers = [None if value is None else value / figure.factor for value in (true, *limits)]
            is_right = not line.faulty and series.result not in line.truth
            name = line.label.text if series.check == "element_force" else line.story
            claimed = figure.span.value / figure.factor
            yield Compared(
                series.check,
                series.direction,
                line.case,
                name,
                figure.cell.reference,
                claimed,
                numbers[0],
                numbers[1],
                numbers[2],
                is_right,
                series.check in STORY_CHECKS and bool(exceeds_in_truth(series, line)),
            )


def site(factors: Factors) -> dict[str, float]:
    quantities = factors.edition.site_parameters()
    return {one.key: float(one.value) for one in quantities if isinstance(one.value, float)}


def stories(context: Context) -> list[Story]:
    """The submission's own, if its tables give the height of each."""

    def first(role: str, level: int) -> float | None:
        return next((span.value for table in context.tables if (span := table.get(role, level))), None)

    found = []
    for level, name in enumerate(context.stories.names, 1):
        height, weight = first("height", level), first("weight", level)
        if height is None:
            return []
        found.append(Story(level, name, height, weight and weight / G))
    return found
