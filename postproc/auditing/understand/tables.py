"""A block of numbers as a table: its columns with their headers and units, its titles, and what stands under it."""

import re
from dataclasses import dataclass, field, replace
from functools import cached_property
from statistics import median

from postproc.auditing.read.cells import Cell, Sheet, extent, spans_of
from postproc.auditing.rounding import Span
from postproc.auditing.understand import vocabulary as words
from postproc.auditing.understand.blocks import Block
from postproc.core.messages import Message
from postproc.model import Direction

_TITLE_ROWS = 10
_BLOCK_NAME = re.compile(
    r"\b([a-w]\d?|\d) (?:blok|blogu|kule|block|tower)\b|\b(?:blok|kule|block|tower) ?-? ?([a-w]\d?|\d)\b"
)
_WITH_UNIT = re.compile(r"([+\-−]?\d[\d.,]*) ?(mm|cm|m|kN|tonf|ton|t)")
_CASE_NAME = re.compile(
    r"(?<![\w/])(?:E|EQ|RS|SPEC|S)_?[XY](?:[_ ]?[PN]\b|[+-]?E?\d*)(?![a-z])|[+-] ?(?:%5|5 ?%|0[.,]05|e\b)"
)


@dataclass(eq=False)
class Column:
    position: int
    header: list[str]  # from the top down
    cells: list[Cell | None]
    unit: str = ""
    # What it may hold, likeliest first, and what it is taken to hold.
    meanings: tuple[str, ...] = ()
    role: str | None = None
    found_by: str = "words"
    # What its numbers are multiplied by, to give m, kN, t and plain ratios.
    factor: float = 1.0

    @property
    def title(self) -> str:
        return " ".join(self.header)

    @cached_property
    def spans(self) -> dict[Cell, Span]:
        return spans_of(self.cells)

    @cached_property
    def numbers(self) -> list[float]:
        return [abs(cell.number) for cell in self.cells if cell and cell.number is not None]

    @cached_property
    def texts(self) -> list[str]:
        return [cell.text for cell in self.cells if cell and cell.text]

    @property
    def is_numeric(self) -> bool:
        said = [text for text in self.texts if words.verdict_in(text) != "none"]
        return bool(self.numbers) and len(self.numbers) * 2 >= len(said)

    @property
    def is_constant(self) -> bool:
        return len(self.numbers) > 1 and len(set(self.numbers)) == 1

    @property
    def typical(self) -> float:
        return median([number for number in self.numbers if number] or [0.0])

    @cached_property
    def direction(self) -> Direction | None:
        return next(filter(None, map(words.direction_in, reversed(self.header))), None)

    @cached_property
    def case(self) -> str:
        return " ".join(name for text in self.header for name in _CASE_NAME.findall(text))

    def goes_with(self, other: "Column") -> bool:
        """Whether the two may be of one direction and case."""
        pairs = ((self.direction, other.direction), (self.case, other.case))
        return all(not own or not theirs or own == theirs for own, theirs in pairs)

    def means(self, *roles: str, found_by: str = "words") -> None:
        self.meanings, self.role, self.found_by = roles, roles[0] if roles else None, found_by


@dataclass(eq=False)
class Table:
    block: Block
    columns: list[Column]
    titles: list[str]  # nearest first; the sheet's name is the last
    # Sentences under the table.
    closing: list[Cell] = field(default_factory=list)
    direction: Direction | None = None
    case: str = ""
    # The checks that its headers suggest and its numbers do not bear out.
    unproven: set[str] = field(default_factory=set)

    @cached_property
    def cells(self) -> list[Cell]:
        return self.block.cells(self.block.headers + self.block.rows)

    @property
    def sheet(self) -> str:
        return self.block.sheet.name

    @property
    def range(self) -> str | Message:
        return extent(self.cells)

    @cached_property
    def named_checks(self) -> list[str]:
        return next(filter(None, map(words.checks_in, self.titles)), [])

    @cached_property
    def building_block(self) -> str:
        """The letter or number in a title like "A Blok" or "Tower 2"."""
        found = next(filter(None, (_BLOCK_NAME.search(words.plain(title)) for title in self.titles)), None)
        return found[1] or found[2] if found else ""

    def having(self, *roles: str) -> list[Column]:
        return [column for column in self.columns if column.role in roles]

    @property
    def unknown(self) -> list[Column]:
        return [column for column in self.columns if column.role is None and column.is_numeric]


def table_of(block: Block, sheet: Sheet, others: set[Cell]) -> Table:
    """`sheet` is the block's sheet the right way up; `others` are the cells of its other tables."""
    others = others - set(block.cells(block.rows + block.headers))
    table = Table(block, _columns(block), [])
    block.columns = [column.position for column in table.columns]
    table.titles = [*_titles(table, sheet, others), sheet.name]
    table.closing = _closing(table, sheet, others)
    table.direction = next(filter(None, map(words.direction_in, table.titles)), None)
    table.case = next((" ".join(found) for title in table.titles if (found := _CASE_NAME.findall(title))), "")
    return table


def _columns(block: Block) -> list[Column]:
    found: list[Column] = []
    for column in (_column(block, position) for position in block.columns):
        # Beside a table that runs across the page, its title looks like one more column.
        is_title = any(
            cell and cell is block.sheet.at(row, column.position) for row in block.headers for cell in column.cells[:1]
        )
        is_merged = bool(found) and all(
            cell in (None, left) for cell, left in zip(column.cells, found[-1].cells, strict=True)
        )
        if column.texts and not is_title and not is_merged:
            found.append(column)
    return found or [_column(block, block.columns[0])]


def _column(block: Block, position: int) -> Column:
    header: list[str] = []
    unit = ""
    for row in block.headers:
        cell = block.sheet.at(row, position)
        if cell is None and row != block.headers[-1]:
            cell = _group_header(block, row, position)
        if cell and header and words.is_unit_text(cell.text) and row == block.headers[-1]:
            unit = cell.text.strip("()[] ")
        elif cell and cell.text not in header and not (cell.is_bound and header):
            header.append(cell.text)
            unit = words.split_unit(cell.text)[1] or unit
    cells = [block.sheet.at(row, position) for row in block.rows]
    return Column(position, header, *_without_unit(cells, unit))


def _without_unit(cells: list[Cell | None], unit: str) -> tuple[list[Cell | None], str]:
    """Reports write a unit after each number, as in "3,20 m"."""
    found = {cell: match for cell in cells if cell and (match := _WITH_UNIT.fullmatch(cell.text))}
    units = {match[2] for match in found.values()}
    if len(units) != 1 or len(found) * 2 <= len(cells):
        return cells, unit
    return [replace(cell, value=found[cell][1]) if cell in found else cell for cell in cells], units.pop()


def _group_header(block: Block, row: int, position: int) -> Cell | None:
    """A header that is not merged over its group stands above the group's first column."""
    before = block.sheet.across(row, [column for column in block.columns if column < position])
    below = block.sheet.at(row + 1, position)
    if not before or below is None or words.is_unit_text(below.text):
        return None
    is_merged = sum(block.sheet.at(row, column) is before[-1] for column in block.columns) > 1
    return None if is_merged else before[-1]


def _bounds(table: Table) -> tuple[int, int, range]:
    rows, columns = [cell.row for cell in table.cells], [cell.column for cell in table.cells]
    return min(rows), max(rows), range(min(columns), max(columns) + 1)


def _titles(table: Table, sheet: Sheet, others: set[Cell]) -> list[str]:
    top, _, columns = _bounds(table)
    titles = []
    for row in range(top - 1, max(-1, top - _TITLE_ROWS), -1):
        cells = sheet.across(row, columns) or sheet.across(row, [columns[0] - 1])
        if others.intersection(cells):
            break
        # A row with numbers states parameters, whose Tx and Ty say nothing of the table's direction.
        if cells and all(cell.is_word for cell in cells):
            titles.append(" ".join(cell.text for cell in cells))
    return titles


def _closing(table: Table, sheet: Sheet, others: set[Cell]) -> list[Cell]:
    _, bottom, columns = _bounds(table)
    found: list[Cell] = []
    for row in range(bottom + 1, bottom + len(table.block.footers) + 4):
        cells = sheet.across(row, columns)
        if others.intersection(cells):
            break
        found += cells
    return found
