"""A first, quick look at a calculation book, most of which is about members and not about stories."""

import math
import re
from collections.abc import Collection, Iterator, Sequence
from functools import cache
from typing import Any

from postproc.auditing.understand import vocabulary as words
from postproc.auditing.understand.roles import RESULTS, STORY_CHECKS
from postproc.core.text import fold
from postproc.project.schema import Project

Rows = Sequence[Sequence[Any]]
# A sheet of up to this many cells is read whole: that is quick, and its headers may say nothing.
_SMALL = 600
_ABOVE, _BELOW = 12, 3  # rows kept around a table, for its titles and its conclusion
_AROUND = {"parameter": 8, "check": 1, "statement": 0}  # rows kept around each kind of clue
_SEISMIC = {"check", "symbol", "parameter"}
_NEAR = 40  # rows
_MOST_UNNAMED = 300  # rows: a longer table of stories that names no check lists members
_HEADER_ROWS = 3
_FEWEST_FIGURES = 3
_END = 3  # rows without figures that end a table
_CHECKED = {role for check in STORY_CHECKS for role in RESULTS[check]}
_JUDGING = {"verdict", "limit", "drift", "theta", "eta_b", "eta_k", "effective_ratio"}
_STORY_DATA = {"weight", "weight_sum", "mass", "shear", "aie", "u_max", "u_avg", "drift_avg"}


@cache
def _clue(name: str) -> re.Pattern[str]:
    return re.compile(words.vocabulary()["clues"][name], re.MULTILINE)


def _texts(row: Sequence[Any]) -> list[str]:
    return [value for value in row if value and isinstance(value, str)]


def _lowered(text: str) -> str:
    return text.replace("İ", "i").lower()


def _has_figures(row: Sequence[Any]) -> bool:
    return any(isinstance(value, int | float) or str(value)[-1:].isdigit() for value in row)


def _is_wide(row: Sequence[Any]) -> bool:
    return sum(value not in ("", None) for value in row) >= _FEWEST_FIGURES


def _is_data(row: Sequence[Any]) -> bool:
    """A list of parameters has fewer figures in a row."""
    return sum(_has_figures([value]) for value in row) >= _FEWEST_FIGURES


class Screening:
    def __init__(self, project: Project | None) -> None:
        mapping = project.audit if project else None
        named = [entry.sheet for entry in mapping.tables] if mapping else []
        named += [place.rpartition("!")[0].strip("'") for place in mapping.parameters.values()] if mapping else []
        self._named = {fold(name or "") for name in named}

    def page(self, text: str) -> bool:
        return any(_clue(name).search(_lowered(text)) for name in ("check", "parameter", "symbol", "statement"))

    def rows(self, sheet: str, grid: Rows) -> Collection[int]:
        is_named = not self._named.isdisjoint(("", fold(sheet)))
        if is_named or sum(len(row) - row.count("") for row in grid) <= _SMALL:
            return range(len(grid))
        lines = [_lowered("\n".join(_texts(row))) for row in grid]
        found = {text: _anchor(text) for text in set(lines)}
        seismic = [index for index, line in enumerate(lines) if found[line] & _SEISMIC]
        near = {row for index in seismic for row in range(index - _NEAR, index + _NEAR)}
        is_titled = bool(_anchor(_lowered(sheet)) & _SEISMIC)
        kept, end = set[int](), 0
        for index, line in enumerate(lines):
            around = max((_AROUND.get(kind, -1) for kind in found[line]), default=-1)
            kept.update(range(index - around, index + around + 1))
            # Far from any seismic word, a table of stories is of quantities, members or other loads.
            if found[line] & {"story", "check", "symbol"} and index >= end and (is_titled or index in near):
                header = [text for row in _header(grid, index) for text in _texts(row)]
                if (most := _most_rows(header, "story" in found[line])) and (last := _end(grid, index)) - index <= most:
                    kept.update(range(index - _ABOVE, last + _BELOW))
                    near.update(range(last, last + _NEAR))
                    end = last
        kept = {index for index in kept if 0 <= index < len(grid)}
        # The last rows of a table whose header was not kept would be read under another's title.
        for index in sorted(kept):
            is_cut_off = index > 0 and index - 1 not in kept and _is_wide(grid[index - 1])
            if is_cut_off and _is_data(grid[index]) and not found[lines[index]]:
                kept.remove(index)
        return kept


def _anchor(line: str) -> set[str]:
    found = {name for name in ("story", "statement", *_SEISMIC) if _clue(name).search(line)}
    return found - {"check"} if "check" in found and "other_subject" in words.features(line) else found


def _header(grid: Rows, index: int) -> Iterator[Sequence[Any]]:
    """This row, and the rows of words next to it."""
    yield grid[index]
    for row in (*grid[max(0, index - 2) : index], *grid[index + 1 : index + _HEADER_ROWS]):
        if not any(isinstance(value, int | float) for value in row):
            yield row


def _most_rows(header: Sequence[str], has_story: bool) -> float:
    """How long the table under this header may be, and still be read."""
    found = frozenset[str]().union(*map(words.features, header))
    columns = [text for text in header if not words.is_export_title(text)]
    roles = {role for text in columns for role in words.meanings(text)[:1]}
    is_named = any(map(words.names_a_check, header))
    if len(columns) < len(header) or any(text in words.EXPORT_HEADERS for text in header):
        is_judged = found & {"verdict", "bounded"} or not roles.isdisjoint(_JUDGING)
        return math.inf if is_named and is_judged else 0
    if is_named and (has_story or not roles.isdisjoint(_CHECKED | {"element_force", "eta_c", "gap"})):
        return math.inf
    is_other = bool(found & {"member", "other_subject", "other_unit"})
    return _MOST_UNNAMED if has_story and not is_other and not roles.isdisjoint(_CHECKED | _STORY_DATA) else 0


def _end(grid: Rows, start: int) -> int:
    blank = 0
    for index in range(start + _HEADER_ROWS, len(grid)):
        blank = 0 if _has_figures(grid[index]) else blank + 1
        if blank == _END:
            return index - _END + 1
    return len(grid)
