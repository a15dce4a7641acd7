"""Tables that fill the page's width and repeat their headers on each page."""

from collections.abc import Iterable, Sequence
from itertools import cycle
from typing import Any

from postproc.core.frozen import frozen
from postproc.core.messages import Message
from postproc.report.kit.cells import Cell
from postproc.report.kit.charts import Chart
from postproc.report.kit.plans import Plan
from postproc.report.kit.sheet import CHART_POINTS, PAGE_POINTS, ROW_POINTS, WIDTH, Sheet

_KEPT_ROWS = 10  # a table this short is not split
_CARRIED_ROWS = 3  # of a longer one, on each side of a page break
_ROOM_FOR_ROWS = 0.85 * PAGE_POINTS  # what a page leaves beneath its title, a heading and the headers
_CHART_SPAN = 5
_TALL_CHART_POINTS = 280  # the least that a profile of many stories is legible in


@frozen
class Column:
    header: Any
    span: int = 1  # the least; columns share what the page has over
    style: str = "cell"
    digits: int | None = None
    scale: float = 1
    group: Any = None  # a header above this column and its like neighbours


def _spans(columns: Sequence[Column], width: int) -> list[int]:
    spans = [column.span for column in columns]
    while sum(spans) > width and max(spans) > 1:
        spans[len(spans) - 1 - spans[::-1].index(max(spans))] -= 1
    # Like columns stay alike: the narrowest grow together while they can, and the wide ones come next.
    while spans.count(least := min(spans)) <= width - sum(spans):
        spans = [span + (span == least) for span in spans]
    widest_first = cycle(sorted(range(len(spans)), key=lambda index: -spans[index]))
    while sum(spans) < width:
        spans[next(widest_first)] += 1
    return spans


def _headers(columns: Sequence[Column], spans: Sequence[int]) -> list[list[Cell]]:
    names = [Cell(column.header, span, "header") for column, span in zip(columns, spans, strict=True)]
    groups: list[Cell] = []
    for column, span in zip(columns, spans, strict=True):
        if groups and groups[-1].content == (column.group or ""):
            groups[-1].span += span
        else:
            groups.append(Cell(column.group or "", span, "header"))
    return [groups, names] if any(column.group for column in columns) else [names]


def _cell(item: Any, column: Column, span: int, rank: int) -> Cell:
    if not isinstance(item, Cell):
        return Cell(item, span, column.style, column.digits, column.scale, rank=rank)
    if item.digits is None:
        item.digits, item.scale = column.digits, column.scale
    item.span, item.rank = span, max(rank, item.rank)
    item.style = column.style if item.style == "cell" else item.style
    return item


def table(
    sheet: Sheet,
    columns: Sequence[Column],
    rows: Iterable[Sequence[Any]],
    rank: int = 0,
    unbroken: bool = False,
    chart: Chart | Plan | None = None,
    followed_by: float = 0,
) -> None:
    """A row's items are contents, or `Cell`s that stand nowhere else.

    `unbroken` keeps headers out of columns that a SUMPRODUCT runs down. A `chart` stands to the table's right.
    What follows, of the height `followed_by`, never begins a page without some of the rows.
    """
    beside_chart = max(min(WIDTH - _CHART_SPAN, sum(column.span for column in columns)), len(columns))
    spans = _spans(columns, beside_chart if chart else WIDTH)
    body = [[_cell(*parts, rank) for parts in zip(row, columns, spans, strict=True)] for row in rows]
    heights = [sheet.height_of(cells) for cells in body]
    header_points = sum(map(sheet.height_of, _headers(columns, spans)))
    # A chart shows every story, so beside part of the rows it would read as theirs.
    is_better_whole = unbroken or chart is not None
    fits_a_page = sum(heights) + followed_by < _ROOM_FOR_ROWS
    whole = len(body) <= _KEPT_ROWS or (is_better_whole and fits_a_page)
    opening = header_points + (sum(heights) if whole else _CARRIED_ROWS * ROW_POINTS)
    least = (CHART_POINTS if whole else _TALL_CHART_POINTS) if chart else 0
    sheet.keep_together(max(opening, least) + (followed_by if whole else 0))
    top, *_ = [sheet.row(cells) for cells in _headers(columns, spans)]
    for index, (cells, height) in enumerate(zip(body, heights, strict=True)):
        needed = sum(heights[index:]) + followed_by if index == len(body) - _CARRIED_ROWS and not whole else height
        if not sheet.fits(needed) and not unbroken:
            sheet.keep_together(needed)
            again = (
                [[Cell(Message("term.continued", text=sheet.last_heading), WIDTH, "heading")]]
                if sheet.last_heading
                else []
            )
            sheet.fillers.update(sheet.row(header) for header in (*again, *_headers(columns, spans)))
        sheet.row(cells, height)
    if chart:
        sheet.draw_beside(chart, top, WIDTH - sum(spans))
