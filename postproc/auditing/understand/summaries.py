"""Rows of a summary, each with one check's governing value, its limit and its verdict."""

from collections.abc import Iterator
from itertools import pairwise

from postproc.auditing.read.cells import Cell, Sheet
from postproc.auditing.understand import vocabulary as words
from postproc.auditing.understand.parameters import label_above
from postproc.auditing.understand.roles import STORY_CHECKS
from postproc.core.frozen import frozen
from postproc.model import Direction

_WIDTH = 10
_PLAUSIBLE = {"drift": (0, 0.1), "second_order": (0, 1), "torsion": (0.99, 20), "soft_story": (0.3, 20)}


@frozen
class Summary:
    check: str
    label: Cell
    values: list[tuple[Direction | None, Cell]]
    limit: Cell | None
    verdict: Cell | None
    cells: list[Cell]


def find_summaries(sheet: Sheet) -> Iterator[Summary]:
    """`sheet` lacks the cells of the check tables."""
    used: set[Cell] = set()
    for (row, column), label in sorted(sheet.cells.items()):
        checks = words.checks_in(label.text) if label.is_word and label not in used else []
        if len(checks) != 1 or checks[0] not in STORY_CHECKS or words.features(label.text) & {"limit", "beta"}:
            continue
        cells = sheet.across(row, range(column, column + _WIDTH))
        # Another check's summary may follow in the same row.
        ends = (n for n in range(2, len(cells)) if cells[n - 1].number is not None and _is_label(cells[n]))
        cells = cells[: next(ends, None)]
        if summary := _summary(sheet, checks[0], label, cells):
            used.update(cells)
            yield summary


def _is_label(cell: Cell) -> bool:
    return bool(words.checks_in(cell.text)) and not words.verdict_in(cell.text)


def _summary(sheet: Sheet, check: str, label: Cell, cells: list[Cell]) -> Summary | None:
    said = [cell for cell in cells[1:] if cell.is_word and "bare_direction" not in words.features(cell.text)]
    verdict = next((cell for cell in said if words.verdict_in(cell.text) in ("satisfied", "exceeded")), None)
    texts = " ".join(cell.text for cell in cells if cell.is_word and cell is not verdict)
    if verdict is None and "max" not in words.features(texts):
        return None
    low, high = _PLAUSIBLE[check]
    values, limit = [], None
    for before, cell in pairwise(cells):
        header = _top_header(sheet, cell)
        found = words.features(header) | (words.features(before.text) & {"limit"})
        if cell.number is None or not low < cell.number < high or found & {"story", "utilisation", "margin", "remark"}:
            continue
        if "limit" in found or cell.text[0] in "≤<" or before.text in ("≤", "<", ">", "<="):
            limit = cell
        else:
            values.append((words.direction_in(header) or words.direction_in(texts), cell))
    if limit is None and len(values) == 2 and values[0][0] == values[1][0]:
        limit = values.pop()[1]
    return Summary(check, label, values, limit, verdict, cells) if values else None


def _top_header(sheet: Sheet, cell: Cell) -> str:
    above = label_above(sheet, cell)
    return above.text if above else ""
