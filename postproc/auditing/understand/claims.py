"""What a table claims: for each check, direction and case, a line of figures per story."""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

from postproc.auditing.read.cells import Cell
from postproc.auditing.rounding import Span, around, exact
from postproc.auditing.understand import vocabulary as words
from postproc.auditing.understand.roles import DISPLACEMENTS, LABELS, PARAMETERS, RESULTS, STORY_CHECKS
from postproc.auditing.understand.stories import Stories, is_base
from postproc.auditing.understand.tables import Column, Table
from postproc.core.frozen import frozen
from postproc.core.text import fold
from postproc.model import DIRECTIONS, Direction

_SIGNED = (*DISPLACEMENTS, "elevation", "drift_min", "drift_edge")
_HEIGHT_MARGIN = 0.005  # m: a height of "3" is not one between 2.5 and 3.5
_LIMIT_IN_WORDS = re.compile(r"[≤<>≥]=?\s*(\d+(?:[.,]\d+)?)(?![\d.,]|\s*[·*×x/(]?\s*[κkλD%])")


@frozen
class Figure:
    span: Span  # in m, kN, t and s
    cell: Cell
    factor: float = 1.0  # of the sheet's unit
    # Not in the sheet itself, but implied by the cell.
    implied: bool = False


@dataclass(eq=False)
class Line:
    story: str
    level: int | None
    case: str
    label: Cell
    figures: dict[str, Figure]
    cells: dict[str, Cell]
    # The right value of each figure that is wrong or follows from a wrong one.
    truth: dict[str, Span] = field(default_factory=dict)
    faulty: set[str] = field(default_factory=set)
    # What the audit worked out for each figure that it could test.
    recomputed: dict[str, float] = field(default_factory=dict)
    # Whether the verdict says that the limit is exceeded.
    said: bool | None = None
    # A basement or a lift room, to which this check's limit does not apply.
    exempt: bool = False

    def held(self, role: str) -> Span | None:
        return self.figures[role].span if role in self.figures else None

    def true(self, role: str) -> Span | None:
        return self.truth.get(role) or self.held(role)


@dataclass(eq=False)
class Series:
    check: str | None  # None for a table of plain data
    table: Table
    direction: Direction | None
    result: str
    columns: dict[str, Column]
    lines: list[Line]  # from the lowest story up
    # Its verdict column stands after another check's result, and may speak of that one alone.
    shares_verdict: bool = False

    @cached_property
    def by_level(self) -> dict[int | None, Line]:
        return {line.level: line for line in self.lines if line.level}

    def has(self, *roles: str) -> bool:
        return any(not line.figures.keys().isdisjoint(roles) for line in self.lines)


def results_of(table: Table) -> list[tuple[str, Column]]:
    """The columns that hold a check's result."""
    found = []
    for check, roles in RESULTS.items():
        columns = next(filter(None, map(table.having, roles)), [])
        if check == "drift" and table.having("gap"):
            continue
        if check == "drift" and not table.having("drift", "effective_ratio", "service_drift"):
            columns = [column for column in columns if _is_judged(table, column)]
        if check == "equivalent_load" and not (
            table.having("weight", "mass") or "equivalent_load" in table.named_checks
        ):
            continue
        found += [(check, column) for column in columns if check not in table.unproven]
    return found


def _is_judged(table: Table, column: Column) -> bool:
    """Whether a drift is what a limit or a verdict is about, and not the input of another check."""
    others = [role for check in STORY_CHECKS[1:] for role in RESULTS[check]]
    following = (
        other.role
        for other in table.having("limit", "verdict", "utilisation", *others)
        if other.position > column.position
    )
    first = next(following, None)
    return first not in others and (first is not None or (column.role == "effective" and not table.having(*others)))


def _input(table: Table, role: str, result: Column, way: Direction | None) -> Column | None:
    """Of several columns with one meaning, the one that belongs to this result."""
    fitting = [one for one in table.having(role) if one.goes_with(result) and (not way or one.direction in (None, way))]
    siblings = [column for column in table.having(result.role or "") if column.goes_with(result)]
    if len(fitting) == len(siblings) and result in siblings:
        return fitting[siblings.index(result)]
    return min(fitting, key=lambda c: (c.position > result.position, abs(c.position - result.position)), default=None)


def _judge(table: Table, role: str, check: str, result: Column) -> tuple[Column | None, bool]:
    """The limit or verdict column of a result, and whether another check's result stands between them."""
    results = results_of(table)
    fitting = [column for column in table.having(role) if column.goes_with(result)]
    named = {
        column: words.checks_in(column.header[-1]) or words.checks_in(column.title)
        for column in fitting
        if column.header
    }
    present = {name for name, _ in results}
    fitting = [column for column in fitting if check in (present.intersection(named.get(column, ())) or [check])]
    fitting = [column for column in fitting if named.get(column) == [check]] or fitting
    after = [column for column in fitting if column.position > result.position]
    siblings = [column for name, column in results if name == check and column.goes_with(result)]
    if len(present) == 1 and len(fitting) == len(siblings):
        return fitting[siblings.index(result)], False
    for column in after[:1]:
        between = [name for name, other in results if result.position < other.position < column.position]
        if set(between) <= {check} or named.get(column) == [check]:
            return column, False
        if role == "verdict" and all(other.position < column.position for _, other in results):
            return (column, True) if len(after) == 1 else (None, False)
    return (fitting[-1], False) if fitting and not after and len(present) == 1 else (None, False)


def series_of(table: Table, stories: Stories) -> list[Series]:
    results: list[tuple[str | None, Column]] = list(results_of(table))
    if not results:
        numeric = [column for column in table.columns if column.role and column.role not in LABELS]
        results = [(None, column) for column in {column.direction: column for column in numeric}.values()]
    return [
        series
        for check, result in results
        for way in _ways(table, result)
        for series in _split(table, check, result, stories, way)
        if way in (None, series.direction)
    ]


def _ways(table: Table, result: Column) -> Sequence[Direction | None]:
    """A pasted table has columns for X and for Y on every row. A result beside them uses those of its row's case."""
    labels = [text for column in table.having("direction", "case") for text in column.texts]
    is_directed = table.direction or (labels and any(map(words.direction_in, labels)))
    directed = {(column.role, column.direction) for column in table.columns if column.role not in (None, *LABELS)}
    has_pair = any((role, "X") in directed and (role, "Y") in directed for role, _ in directed)
    return DIRECTIONS if has_pair and is_directed and not result.direction else [None]


def _split(
    table: Table, check: str | None, result: Column, stories: Stories, way: Direction | None
) -> Iterator[Series]:
    roles = {column.role for column in table.columns if column.role} - {"limit", "verdict", "utilisation", "other"}
    columns = {role: column for role in roles if (column := _input(table, role, result, way))}
    columns[result.role or ""] = result
    if "story" in columns and "elevation" in words.features(columns["story"].title):
        columns.setdefault("elevation", columns["story"])
    shares = False
    for role in ("limit", "utilisation", "verdict") if check else ():
        column, shares = _judge(table, role, check or "", result)
        columns |= {role: column} if column else {}
    nearest = sorted(columns.values(), key=lambda column: abs(column.position - result.position))
    inputs = [column.direction for column in nearest if column.direction and not way]
    default = inputs[0] if inputs and table.direction not in inputs else table.direction
    groups: dict[tuple[Direction | None, str], list[Line]] = defaultdict(list)
    for direction, band, line in _lines(table, columns, result, stories):
        groups[result.direction or direction or default, band].append(line)
    for (direction, _), lines in groups.items():
        for part in _by_case(lines) if check != "element_force" else [lines]:
            part.sort(key=lambda line: line.level or 0)
            yield Series(check, table, direction, result.role or "", columns, part, shares)


def _by_case(lines: list[Line]) -> list[list[Line]]:
    """One list where each story comes once, whatever its case; else one for each case."""
    if len({line.story for line in lines}) == len(lines):
        return [lines]
    seen: Counter[tuple[str, str]] = Counter()
    parts: dict[tuple[str, int], list[Line]] = defaultdict(list)
    for line in lines:
        seen[line.case, line.story] += 1
        parts[line.case, seen[line.case, line.story]].append(line)
    return list(parts.values())


def _lines(
    table: Table, columns: dict[str, Column], result: Column, stories: Stories
) -> Iterator[tuple[Direction | None, str, Line]]:
    labels: dict[str, Cell] = {}
    spellings: dict[str, str] = {}
    is_pasted = "case" in columns and any(text in words.EXPORT_HEADERS for text in columns["case"].header)
    for index, row in enumerate(table.block.rows):
        cells = {role: cell for role, column in columns.items() if (cell := column.cells[index])}
        # A label that is left blank repeats the one above it.
        labels |= {role: cells[role] for role in ("story", "direction", "case", "element") if role in cells}
        story, direction, case = (
            labels[role].text if role in labels else "" for role in ("story", "direction", "case")
        )
        if not cells or is_base(story) or not (story or "element" in labels or "story" not in columns):
            continue
        if "wind_case" in words.features(case) or (is_pasted and _is_beside_the_point(direction, case)):
            continue
        story, case = (spellings.setdefault(fold(text).rstrip("."), text) for text in (story, case))
        band = table.block.bands.get(row, "")
        figures = {
            role: figure for role, cell in cells.items() if (figure := _figure(role, columns[role], cell, result))
        }
        if "limit" not in figures and (limit := _limit_in_words(table, columns, result, cells)):
            figures["limit"] = limit
        for marked in filter(None, (cells.get("limit"), cells.get(result.role or ""))):
            if marked.says_over is not None:
                cells.setdefault("verdict", marked)
        label = labels.get("element") or labels.get("story") or next(iter(cells.values()))
        line = Line(story, stories.level(story, table), case or result.case or table.case, label, figures, cells)
        yield next(filter(None, map(words.direction_in, (direction, case, band))), None), band, line


def _is_beside_the_point(direction: str, case: str) -> bool:
    """Formulas are filled down a pasted table, over gravity, wind and modal rows and those across the load."""
    ways = {words.direction_in(direction), words.direction_in(case)}
    return ways == {"X", "Y"} or "other_load" in words.features(case)


def _figure(role: str, column: Column, cell: Cell, result: Column) -> Figure | None:
    if role in LABELS or cell not in column.spans:
        return None
    inherits = role == "limit" and not column.unit and not cell.is_fraction
    factor = result.factor if inherits else 1.0 if cell.is_fraction else column.factor
    span = column.spans[cell].scaled(factor)
    if role in ("height", "elevation"):
        span = around(span.value, min(span.high - span.value, _HEIGHT_MARGIN))
    elif role in ("be", "re") or (role in PARAMETERS and role not in ("lambda", "scale", "amplification")):
        span = exact(span.value)
    return Figure(span if role in _SIGNED else span.magnitude(), cell, factor)


def headers_of(table: Table, *columns: Column | None) -> list[Cell]:
    return list(
        filter(None, (table.block.sheet.at(row, one.position) for one in columns if one for row in table.block.headers))
    )


def _limit_in_words(table: Table, columns: dict[str, Column], result: Column, cells: dict[str, Cell]) -> Figure | None:
    """A limit that stands in the verdict itself, as in ``< 0.008 ✓``, after the result, or in a header."""
    headers = headers_of(table, columns.get("verdict"), result)
    for cell in filter(None, (cells.get("verdict"), cells.get(result.role or ""), *headers)):
        if cell.is_bound and cell is cells.get(result.role or ""):
            continue  # "< 0.001" for a result is a small number
        if found := _LIMIT_IN_WORDS.search(cell.text):
            number, factor = replace(cell, value=found[1], decimal=None), result.factor
            return Figure(around(number.number or 0, number.step / 2).scaled(factor), cell, factor)
    return None
