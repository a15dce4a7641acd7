"""Finds the known tables in a grid of cells, wherever they stand."""

import math
import re
from bisect import bisect_left
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from functools import lru_cache
from itertools import chain
from typing import Any

from postproc.core.errors import InputError
from postproc.core.tracing import Origin
from postproc.core.units import Dimension, unit_factor
from postproc.importers import layouts
from postproc.importers.columns import Column
from postproc.importers.headings import (
    KEY_HEADERS,
    STORY_HEADERS,
    Heading,
    read_heading,
    refuse_absent_columns,
    segments,
    split_header,
    title_of,
    unit_row,
)
from postproc.importers.numbers import parse_number
from postproc.importers.rows import without_extras
from postproc.importers.table import Table, cell_text

Grid = Sequence[Sequence[Any]]
Cell = tuple[int, int]  # row and column, from 0

TITLE_REACH = 4  # rows from a title down to its headers
_ANY_TITLE = "TABLE:"
_KNOWN_NAMES = {_ANY_TITLE, *(header for layout in layouts.LAYOUTS for header in layout.names)}
_CHECK_HEADER = re.compile(r"limit|sinir(?:deger|degeri)?|check|result|verdict|sonuc|kontrol|uygunluk")


@dataclass
class StoryLists:
    """A file's untitled lists of stories. They are story tables, or else parts of someone's own calculation."""

    tables: list[Table] = field(default_factory=list)
    # What is wrong with them, which matters only if they are to be used.
    faults: list[InputError] = field(default_factory=list)
    # Whether any table of the file has a column of limits or verdicts.
    beside_checks: bool = False


def _header_words(cells: Iterable[Any]) -> dict[str, str]:
    """The texts that may be a title or a known header, each with its squeezed name."""
    words = (cell for cell in cells if isinstance(cell, str) and cell.lstrip()[:1].isalpha())
    names = {word: _ANY_TITLE if title_of(word) else split_header(word)[0] for word in words}
    return {word: name for word, name in names.items() if name in _KNOWN_NAMES}


@lru_cache(maxsize=1024)
def _begin_table(names: frozenset[str]) -> bool:
    # One header's name is not enough: "Mode" also stands in every row of a mode shape.
    untitled = (layout for layout in layouts.LAYOUTS if layout.unless is not None)
    return (
        _ANY_TITLE in names
        or not STORY_HEADERS.isdisjoint(names)
        or any(not layouts.absent_columns(layout, set(names)) for layout in untitled)
    )


def may_begin_table(cells: Iterable[Any]) -> bool:
    return _begin_table(frozenset(_header_words(cells).values()))


def _marked_rows(grid: Grid) -> list[int]:
    """The rows that may hold a title or headers."""
    words = _header_words(set(chain.from_iterable(grid)))
    keys = {word for word, name in words.items() if name == _ANY_TITLE or name in KEY_HEADERS}
    marked: list[int] = []
    reach = -1
    for number, row in enumerate(grid):
        if not keys.isdisjoint(row):
            names = frozenset(map(words.__getitem__, words.keys() & row))
            reach = number + TITLE_REACH if _ANY_TITLE in names else reach
            if number <= reach or _begin_table(names):
                marked.append(number)
    return marked


def find_tables(
    grid: Grid, file: str, sheet: str | None, lists: StoryLists | None = None, merged: Sequence[tuple[Cell, Cell]] = ()
) -> list[Table]:
    """The grid's tables. Given `lists`, the untitled lists of stories go there instead, with their faults."""
    marked = _marked_rows(grid)
    titles = _titles(grid, marked)
    headings, repeats = _find_headings(grid, marked, titles, lists, Origin(file, sheet))
    _refuse_headless(grid, titles, headings, Origin(file, sheet))
    tables: list[Table] = []
    units: dict[range, dict[str, str]] = {}
    for heading, end in _extents(grid, headings, titles):
        if (heading.row, heading.span.start) in repeats:
            heading = replace(heading, units=units.get(heading.span, heading.units))
        aside = lists if _is_story_list(heading) else None
        with _deferring(aside):
            table = _read_table(grid, heading, end, Origin(file, sheet), merged)
            units[heading.span] = table.units
            if not is_lookalike(table):
                (aside.tables if aside else tables).append(table)
    return tables


def all_headings(grid: Grid, origin: Origin, lists: StoryLists) -> list[Heading] | None:
    """The grid's headings, or None if a title stands beneath one and so may end its table."""
    marked = _marked_rows(grid)
    titles = _titles(grid, marked)
    headings, _ = _find_headings(grid, marked, titles, lists, origin)
    _refuse_headless(grid, titles, headings, origin)
    last = headings[0].row if headings else len(grid) - TITLE_REACH
    return None if any(row >= last for row, _ in titles) else headings


def _titles(grid: Grid, marked: list[int]) -> list[Cell]:
    return [(n, column) for n in marked for column, cell in enumerate(grid[n]) if title_of(cell)]


def _find_headings(
    grid: Grid, marked: list[int], titles: list[Cell], lists: StoryLists | None, origin: Origin
) -> tuple[list[Heading], set[Cell]]:
    """Every heading from the top down, and the first cells of those that only repeat one above."""
    headings: list[Heading] = []
    running: dict[range, Heading] = {}  # the latest heading of each band of columns
    repeats: set[Cell] = set()
    for number in marked:
        if lists and _has_check_headers(grid[number]):
            lists.beside_checks = True
        row = list(grid[number])
        titled = [column for column, cell in enumerate(row) if title_of(cell)]
        running = {span: one for span, one in running.items() if not _is_ended_by(titled, one, row)}
        for span, heading in running.items():
            if _is_repeat(grid, number, heading):
                headings.append(replace(heading, row=number))
                repeats.add((number, span.start))
            elif not _is_data(_within(row, span)):
                continue
            # A neighbour's cells, such as the step type "Mode", are no headers of a table that starts here.
            row[span.start : span.stop] = [""] * len(_within(row, span))
        with _deferring(lists):
            for heading in _headings_in(grid, row, number, titles, replace(origin, row=number + 1)):
                headings.append(heading)
                running = {span: one for span, one in running.items() if not _overlap(span, heading.span)}
                running[heading.span] = heading
    return headings, repeats


@contextmanager
def _deferring(lists: StoryLists | None) -> Iterator[None]:
    try:
        yield
    except InputError as fault:
        if lists is None:
            raise
        lists.faults.append(fault)


def _has_check_headers(row: Sequence[Any]) -> bool:
    names = {split_header(cell)[0] for cell in row}
    return not STORY_HEADERS.isdisjoint(names) and any(map(_CHECK_HEADER.fullmatch, names))


def _is_story_list(heading: Heading) -> bool:
    plain = heading.layout.kind == "stories" and heading.positions.keys() <= {"story", "height", "elevation"}
    return heading.title is None and (plain or heading.layout.program == layouts.STORY_TABLE)


def _within(row: Sequence[Any], span: range) -> Sequence[Any]:
    return row[span.start : span.stop]


def _overlap(one: range, other: range) -> bool:
    return one.start < other.stop and other.start < one.stop


def _is_ended_by(title_columns: Iterable[int], heading: Heading, row: Sequence[Any]) -> bool:
    """A title ends the table above it, and one to its right that has nothing in that row."""
    last = max(heading.positions.values())
    return any(column <= last and (column in heading.span or not any(heading.cells(row))) for column in title_columns)


def _is_repeat(grid: Grid, number: int, above: Heading) -> bool:
    """Whether a table's headers stand again in this row, as on a new page: after its rows, or after one blank row."""
    headers, cells = (list(map(cell_text, _within(grid[n], above.span))) for n in (above.row, number))
    # Other headers next to them make it another table.
    margin = range(max(above.span.start - 1, 0), above.span.stop + 1)
    words, known = (_header_words(_within(grid[n], margin)).keys() for n in (number, above.row))
    earlier = [above.cells(grid[n]) for n in (number - 1, number - 2) if n > above.row]
    filled: list[str] = next(filter(any, earlier), [])
    return cells == headers and words <= known and _is_full(filled)


def _is_data(cells: Sequence[Any]) -> bool:
    return _has_number(cells) and not may_begin_table(cells)


def _has_number(cells: Sequence[Any]) -> bool:
    return any(not math.isnan(parse_number(cell_text(cell))) for cell in cells)


def _is_full(row: Sequence[Any]) -> bool:
    return sum(bool(cell_text(cell)) for cell in row) > 1


def _is_of_a_table(row: Sequence[Any]) -> bool:
    """Whether a row holds headers or numbers, unlike a remark or the names of groups of columns."""
    has_key = any(split_header(cell)[0] in KEY_HEADERS for cell in row)
    return _is_full(row) and (has_key or _has_number(row))


def _headings_in(grid: Grid, row: Sequence[Any], number: int, titles: list[Cell], origin: Origin) -> Iterator[Heading]:
    near = titles[bisect_left(titles, (number - TITLE_REACH, 0)) : bisect_left(titles, (number, 0))]
    for segment in segments(row, {c for r, c in near if r == number - 1}):
        title = None
        for r, c in near:
            between = (other[c : segment.stop] for other in grid[r + 1 : number])
            if c in segment and not any(map(_is_of_a_table, between)):
                title = title_of(grid[r][c])
        if heading := read_heading(title, row, segment, number, origin):
            yield heading


def _refuse_headless(grid: Grid, titles: list[Cell], headings: list[Heading], origin: Origin) -> None:
    found = {(one.title, one.row - gap) for one in headings for gap in range(1, TITLE_REACH + 1)}
    for number, column in titles:
        title = title_of(grid[number][column]) or ""
        if (title, number) not in found:
            beneath = next(filter(_is_full, grid[number + 1 : number + 1 + TITLE_REACH]), ())
            refuse_absent_columns(title, beneath, replace(origin, row=number + 2))


def _extents(grid: Grid, headings: list[Heading], titles: list[Cell]) -> Iterator[tuple[Heading, int]]:
    """Each heading with the row at which the next table begins beneath it."""
    for index, heading in enumerate(headings):
        own = range(heading.span.start, max(heading.positions.values()) + 1)
        later = (headings[n] for n in range(index + 1, len(headings)))
        end = next((one.row for one in later if one.row > heading.row and _overlap(one.span, own)), len(grid))
        between = titles[bisect_left(titles, (heading.row + 1, 0)) : bisect_left(titles, (end, 0))]
        yield heading, next((r for r, c in between if _is_ended_by([c], heading, grid[r])), end)


def units_under(grid: Grid, heading: Heading, end: int) -> tuple[dict[str, str], int]:
    """The units beneath the headers, and the row at which the data start."""
    start, units = heading.row + 1, dict[str, str]()
    while start < end and not units and (found := unit_row(heading, grid[start])) is not None:
        start, units = start + 1, found
    return units, start


def _read_table(grid: Grid, heading: Heading, end: int, origin: Origin, merged: Sequence[tuple[Cell, Cell]]) -> Table:
    units, start = units_under(grid, heading, end)
    rows = grid[start:end]
    columns: dict[str, Column] = {}
    for name, column in heading.positions.items():
        columns[name] = cells = [row[column] if column < len(row) else "" for row in rows]
        for (top, left), (bottom, right) in merged:
            if left == right == column and start <= top <= bottom < end:
                cells[top - start : bottom - start + 1] = [cells[top - start]] * (bottom - top + 1)
    return without_extras(heading.table(columns, units, replace(origin, row=start + 1)))


def is_lookalike(table: Table) -> bool:
    """Without its title, a table of joint accelerations has the headers of joint displacements."""
    unit = table.units.get("ux", "")
    return table.layout.kind == "joint_displacements" and unit_factor(unit, Dimension.ACCELERATION) is not None
