"""A first, quick look at a calculation book, most of which is about members and not about stories."""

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
_ABOVE, _BELOW = 12, 6  # rows kept around a table, for its titles and its conclusion
_AROUND = 8  # rows kept around a parameter
_HEADER_ROWS = 3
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
        kept, judged = set[int](), dict[tuple[str, ...], bool]()
        end = 0
        for index, line in enumerate(lines):
            if "parameter" in found[line]:
                kept.update(range(index - _AROUND, index + _AROUND + 1))
            if "statement" in found[line]:
                kept.add(index)
            if "check" in found[line]:
                kept.update(range(index - 1, index + 2))
            if found[line] & {"story", "check", "symbol"} and index >= end:
                texts = tuple(text for row in _header(grid, index) for text in _texts(row))
                if texts not in judged:
                    judged[texts] = _may_be_story_table(texts, "story" in found[line])
                if judged[texts]:
                    end = _end(grid, index)
                    kept.update(range(index - _ABOVE, end + _BELOW))
        return {index for index in kept if 0 <= index < len(grid)}


def _anchor(line: str) -> set[str]:
    return {name for name in ("story", "check", "symbol", "parameter", "statement") if _clue(name).search(line)}


def _header(grid: Rows, index: int) -> Iterator[Sequence[Any]]:
    """This row, and the rows of words next to it."""
    yield grid[index]
    for row in (*grid[max(0, index - 2) : index], *grid[index + 1 : index + _HEADER_ROWS]):
        if not any(isinstance(value, int | float) for value in row):
            yield row


def _may_be_story_table(header: Sequence[str], has_story: bool) -> bool:
    found = frozenset[str]().union(*map(words.features, header))
    roles = {role for text in header for role in words.meanings(text)[:1]}
    is_named = any(map(words.names_a_check, header))
    if any(text.upper().startswith("TABLE:") or text in words.EXPORT_HEADERS for text in header):
        return not roles.isdisjoint(_JUDGING) or ("verdict" in found and is_named)
    if "member" in found or "other_subject" in found or not has_story:
        return is_named and not roles.isdisjoint(_CHECKED | {"element_force"})
    return is_named or not roles.isdisjoint(_CHECKED | _STORY_DATA)


def _end(grid: Rows, start: int) -> int:
    blank = 0
    for index in range(start + _HEADER_ROWS, len(grid)):
        blank = 0 if _has_figures(grid[index]) else blank + 1
        if blank == _END:
            return index - _END + 1
    return len(grid)
