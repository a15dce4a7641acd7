"""A sheet, filled from the top down on a grid of equal columns. It breaks its own pages."""

import math
from collections.abc import Sequence
from functools import lru_cache
from typing import Any

from postproc.codes.working import Note
from postproc.core.frozen import frozen
from postproc.core.messages import Message, joined, render
from postproc.core.tracing import TRACED, Choice, Predicate, Term, above, equal, origin_of, total, where
from postproc.report.kit.cells import Cell, Link
from postproc.report.kit.charts import Chart
from postproc.report.kit.plans import Plan
from postproc.report.kit.styles import FONT_SIZE, STYLES

WIDTH = 14  # columns
COLUMN_PIXELS = 61
ROW_POINTS = 14.25
# What an A4 page takes at the scale that fits the columns, less a margin for printers that measure differently.
PAGE_POINTS = 880
_LINE_POINTS, _TALLEST_ROW = 13.2, 400
_LETTER_PIXELS = 5.7  # a generous mean, at the base size
_MARGIN_PIXELS, _INDENT_PIXELS, _BOLD = 6, 9, 1.04
_WRAPPED = {name for name, style in STYLES.items() if style.get("text_wrap")}
CHART_POINTS = 215
_TITLE_ROWS = 2
_HIDDEN = 0  # as a row's height
_BLANK = " "  # an empty text cannot be stored as a formula's result


@frozen
class Placed:
    """A chart or a picture, and the block of cells that it covers."""

    item: Any
    row: int
    column: int
    span: int
    points: float


class Sheet:
    def __init__(self, name: str, language: str) -> None:
        self.name, self.language = name, language
        self.cells: list[Cell] = []
        self.heights: list[float] = []
        self.breaks: list[int] = []
        self.fillers: set[int] = set()
        self.charts: list[Placed] = []
        self.pictures: list[Placed] = []
        # What the cells added from now on belong to: check, direction, story.
        self.subject: tuple[str | None, str | None, str | None] = (None, None, None)
        self.repeated_rows = 0
        self.printed_rows = 0  # known once the sheet is finished
        self.last_heading: Any = None
        self._used = 0.0
        self._waiting: list[Cell] = []  # a heading stays with what follows it
        self.dormant_cells: list[Cell] = []  # of notes that only an edit would make hold

    def height_of(self, cells: Sequence[Cell]) -> float:
        wrapped = [self._wrapped_height(cell) for cell in cells if cell.style in _WRAPPED and cell.content is not None]
        return min(_TALLEST_ROW, max([ROW_POINTS, *wrapped]))

    def _wrapped_height(self, cell: Cell) -> float:
        return max(_text_height(render(one, self.language), cell.style, cell.span) for one in _wordings(cell.content))

    def fits(self, points: float) -> bool:
        return self._used + points + (self.height_of(self._waiting) + 9 if self._waiting else 0) <= PAGE_POINTS

    def keep_together(self, points: float) -> None:
        """Starts a new page unless this much fits on the present one."""
        if not self.fits(points) and self._used > sum(self.heights[: self.repeated_rows]):
            self.breaks.append(len(self.heights))
            self._used = sum(self.heights[: self.repeated_rows])

    def row(self, cells: Sequence[Cell], height: float | None = None) -> int:
        """Adds cells from the left, and gives the row's number."""
        height = height or self.height_of(cells)
        self.keep_together(height)
        if waiting := self._waiting:
            self._waiting = []
            self._append(waiting, self.height_of(waiting) + 9)
        return self._append(cells, height)

    def _append(self, cells: Sequence[Cell], height: float) -> int:
        column = 0
        for cell in cells:
            cell.sheet, cell.row, cell.column = self.name, len(self.heights), column
            cell.subject = cell.subject if any(cell.subject) else self.subject
            column += cell.span
        self.cells += cells
        self.heights.append(height)
        self._used += height
        return len(self.heights) - 1

    def title(self, title: Any, subtitle: Any) -> None:
        """The sheet's first two rows, which are repeated on each of its pages."""
        self.paragraph(title, "title")
        self.paragraph(subtitle, "subtitle")
        self.repeated_rows = _TITLE_ROWS

    def heading(self, text: Any) -> None:
        self._waiting, self.last_heading = [Cell(text, WIDTH, "heading")], text

    def paragraph(self, content: Any, style: str = "text") -> None:
        cell = Cell(content, WIDTH, style, rank=2)
        self.row([cell], self.height_of([cell]) + (6 if style in ("formula", "conclusion") else 0))

    def gap(self, points: float = 6) -> None:
        if self.fits(points):
            self.row([], points)

    def notes(self, notes: Sequence[Note]) -> None:
        """A line for each note that holds. One that an edit would make hold waits at the sheet's end."""
        for note in notes:
            text = Message("term.bullet", text=note.message)
            if note.when:
                self.paragraph(where(note.when, text, _BLANK), "note")
            elif isinstance(note.when, Predicate):
                self.dormant_cells.append(Cell(where(note.when, text, _BLANK), WIDTH, "note"))

    def height_of_notes(self, notes: Sequence[Note]) -> float:
        texts = (Message("term.bullet", text=note.message) for note in notes if note.when)
        return sum(self.height_of([Cell(text, WIDTH, "note")]) for text in texts)

    def finish(self) -> None:
        """Gives the notes that do not hold yet all the room that they would need, as merged rows never grow."""
        dormant, self.dormant_cells, self._waiting = self.dormant_cells, [], []
        heights = [self.height_of([cell]) for cell in dormant]
        if dormant and not self.fits(sum(heights)):
            self._pool(dormant, heights)
        else:
            for cell, height in zip(dormant, heights, strict=True):
                self._append([cell], height)
            self.printed_rows = len(self.heights)

    def _pool(self, notes: Sequence[Cell], heights: Sequence[float]) -> None:
        """Blank lines are not worth a page, and few notes hold at once: they share one cell, the rest of the page.

        It gathers them from hidden rows. If they outgrow it, they stand beneath the print area, and it says so.
        """
        pointer = Message("report.notes_beneath")
        room = min(_TALLEST_ROW, max(PAGE_POINTS - self._used, self.height_of([Cell(pointer, WIDTH, "note")])))
        are_blank = [equal(cell.content, _BLANK) for cell in notes]
        needed = total(*(where(is_blank, 0.0, height) for is_blank, height in zip(are_blank, heights, strict=True)))
        lines = [
            where(is_blank, "", Message("term.line", text=cell.content))
            for is_blank, cell in zip(are_blank, notes, strict=True)
        ]
        text, is_too_long = joined([*lines, _BLANK], "term.run_on"), above(needed, room)
        self._append([Cell(where(is_too_long, pointer, text), WIDTH, "note")], room)
        self.printed_rows = len(self.heights)
        self._append([Cell(where(is_too_long, text, _BLANK), WIDTH, "note")], min(_TALLEST_ROW, sum(heights)))
        for cell in notes:
            self._append([cell], _HIDDEN)

    def draw(self, charts: Sequence[Chart | Plan], points: float = CHART_POINTS) -> None:
        """Charts side by side, whole on one page."""
        if not charts:
            return
        self.keep_together(points + 6)
        self.gap()
        row, span = self.row([], points), WIDTH // len(charts)
        self.charts += [Placed(chart, row, n * span, span, points) for n, chart in enumerate(charts)]

    def draw_beside(self, chart: Chart | Plan, top: int, span: int) -> None:
        """In the last columns, beside the rows from `top` on, as far as that row's page goes."""
        if (short := CHART_POINTS - sum(self.heights[top:])) > 0:
            self._append([], short)
        bottom = next((row for row in self.breaks if row > top), len(self.heights))
        self.charts.append(Placed(chart, top, WIDTH - span, span, sum(self.heights[top:bottom])))


def unplaced_readings(sheets: Sequence[Sheet]) -> list[Term]:
    """The exported values that these sheets' formulas use, and that none of their cells holds."""
    waiting = [cell.content for sheet in sheets for cell in (*sheet.cells, *sheet.dormant_cells)]
    held, seen, found = set(map(id, waiting)), set[int](), list[Any]()
    while waiting:
        node = waiting.pop()
        if (key := id(node)) in seen:
            continue
        seen.add(key)
        if isinstance(node, TRACED):
            waiting += node.args
            if node.op == "exported" and key not in held:
                found.append(node)
        elif isinstance(node, Message):
            waiting += node.args.values()
        elif isinstance(node, (tuple, list)):
            waiting += node
    return sorted(
        found, key=lambda value: (origin.sheet or "", origin.row or 0) if (origin := origin_of(value)) else ("", 0)
    )


def _wordings(content: Any) -> list[Any]:
    """What a cell says now, and what an edit could make it say."""
    if isinstance(content, Choice) and content.op == "IF":
        return [*_wordings(content.args[1]), *_wordings(content.args[2])]
    return [content.text if isinstance(content, Link) else content]


@lru_cache(maxsize=4096)
def _text_height(text: str, style_name: str, span: int) -> float:
    style = STYLES[style_name]
    size: float = style.get("font_size", FONT_SIZE) / FONT_SIZE
    room = span * COLUMN_PIXELS - _MARGIN_PIXELS - _INDENT_PIXELS * style.get("indent", 0)
    letters = room / (_LETTER_PIXELS * size * (_BOLD if style.get("bold") else 1))
    return sum(_count_lines(paragraph, letters) for paragraph in text.split("\n")) * _LINE_POINTS * size + 1


def _count_lines(text: str, letters: float) -> int:
    if len(text) <= letters:
        return 1
    lines, used = 1, 0.0
    for word in text.split(" "):
        if used and used + 1 + len(word) > letters:
            lines, used = lines + 1, 0
        extra = max(0, math.ceil(len(word) / letters) - 1)
        lines, used = lines + extra, used + bool(used) + len(word) - extra * letters
    return lines
