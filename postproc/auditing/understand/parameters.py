"""The parameters that a submission states: beside a label, under one, or inside a sentence."""

import re
from collections.abc import Iterator
from dataclasses import replace

from postproc.auditing.read.cells import Cell, Sheet
from postproc.auditing.rounding import HALF_DIGIT, Span, around, exact
from postproc.auditing.understand import vocabulary as words
from postproc.auditing.understand.tables import Table
from postproc.core.frozen import frozen
from postproc.model import Direction

_INLINE = re.compile(
    r"([^=:;,|]*[^=:;,|\s\d.]\d?\)?)\s*[=:]\s*%?\s*(\d+(?:[.,]\d+)?)(?![\d.,]*\s*[*/·×x(]|[.,]?\d)\s*([a-zA-Z]{1,4}\b(?!\s*[=:]))?"
)
_SUBSCRIPT = re.compile(r"(?<=[^\W\d]),(?=[xyXY]\b|DD)")  # the comma of "VtE,x" parts no two statements
_LONGEST_SENTENCE = 400
_WITH_UNIT = re.compile(r"=?\s*(\d+(?:[.,]\d+)?)\s*(s|sn|sec|g|kN|tonf|ton|t)?")
_PAIR = re.compile(r"(\w+)x ?[/,] ?\1y\s*[=:]\s*(\d+(?:[.,]\d+)?)\s*[/;]\s*(\d+(?:[.,]\d+)?)", re.IGNORECASE)
_SUMMED_MASS = re.compile(r"(?:Σ|sum) ?(?:u|m|kutle \w* ?|mass \w* ?)? ?([xy])r?\b")
_EXACT = ("R", "D", "I", "Ch", "kappa", "zone", "be", "re", "gamma_e", "n")
_REACH = 6  # cells between a value and its label or its verdict
_HEADING_ROWS = 12
_LARGEST_SHARE = 1.5
_WHOLE = 100.5  # per cent, with rounding
_MEMBER_ROWS = 14  # Table 4.2 and its headers
_LONGEST_RUN = 4  # one for each ground-motion level


@frozen
class Stated:
    name: str  # a DD-3 value has the suffix _dd3
    span: Span
    cell: Cell
    direction: Direction | None = None
    label: str = ""
    unit: str = ""
    verdict: Cell | None = None

    @property
    def share_unit(self) -> float:
        """For a part of a whole, which may be given in per cent."""
        return 0.01 if self.span.value > _LARGEST_SHARE else 1.0


def stated(
    name: str, number: Cell, place: Cell, direction: Direction | None, label: str = "", unit: str = ""
) -> Stated:
    value = number.number or 0.0
    # 0.5 for λ or 1 for SDS is a round number, and no rounding to one digit.
    span = exact(value) if name in _EXACT else around(value, HALF_DIGIT * min(number.step, max(0.01, value / 500)))
    return Stated(name, span, place, direction, label, unit)


def find_parameters(sheet: Sheet) -> Iterator[Stated]:
    """`sheet` lacks the cells of the check tables."""
    for cell in dict.fromkeys(sheet.cells.values()):
        if cell.number is not None:
            yield from _labelled(sheet, cell, cell, "")
        elif dressed := _WITH_UNIT.fullmatch(cell.text):
            yield from _labelled(sheet, _number(cell, dressed[1]), cell, dressed[2] or "")
        elif pair := _PAIR.search(cell.text):
            for direction, digits in zip("xy", pair.groups()[1:], strict=True):
                yield from _named([f"{pair[1]}{direction}"], [direction, ""], _number(cell, digits), cell, "")
        else:
            for label, digits, unit in _INLINE.findall(_SUBSCRIPT.sub("_", cell.text[:_LONGEST_SENTENCE])):
                last = label.split()[-1].strip("(")
                context = [label, cell.text if cell.text.count("=") < 2 else ""]
                verdict = cell if words.verdict_in(cell.text) else None
                found = _named([last, label], context, _number(cell, digits), cell, unit)
                yield from (replace(one, verdict=verdict) for one in found)


def modifier(label: Cell, numbers: list[Cell]) -> Iterator[Stated]:
    """A row of a table of effective stiffnesses. Its least figure is that for bending."""
    kind = words.stated_first("member", label.text)
    figures = [cell for cell in numbers if cell.number and cell.number <= 1]
    if kind and figures:
        least = min(figures, key=lambda cell: cell.number or 0)
        yield stated(f"stiffness_{kind}", least, least, None, label.text)


def find_modifiers(sheet: Sheet) -> Iterator[Stated]:
    """The rows under a heading that speaks of effective or cracked stiffnesses."""
    headings = [cell for cell in sheet.cells.values() if cell.is_word and "cracked" in words.features(cell.text)]
    for row, start in {(cell.row + step, cell.column) for cell in headings for step in range(1, _MEMBER_ROWS)}:
        cells = sheet.across(row, range(max(0, start - 2), start + _REACH))
        if cells and cells[0].is_word and all((cell.number or 0) <= 1 for cell in cells):
            yield from modifier(cells[0], cells[1:])


def with_modal_shears(parameters: list[Stated]) -> list[Stated]:
    """Vt is the equivalent load in the 2007 code, and the modal base shear beside a VtE."""
    shears = [one for one in parameters if one.name == "base_shear"]
    if not any("vte" in words.features(one.label) for one in shears):
        return parameters
    modal = [one for one in shears if words.features(one.label) & {"vt", "vte"} == {"vt"}]
    return [replace(one, name="modal_shear") if one in modal else one for one in parameters]


def mass_sums(table: Table) -> Iterator[Stated]:
    """The last cumulative mass ratios of a table of modes."""
    for column in table.columns if any("mode" in words.features(one.title) for one in table.columns) else ():
        cells = [cell for cell in column.cells if cell and cell.number is not None]
        way = _SUMMED_MASS.search(words.plain(column.title))
        if way and cells and column.numbers == sorted(column.numbers) and column.numbers[-1] <= _WHOLE:
            yield stated("modal_mass", cells[-1], cells[-1], "X" if way[1] == "x" else "Y", column.title)


def _number(cell: Cell, digits: str) -> Cell:
    return Cell(cell.sheet, cell.row, cell.column, digits)


def _labelled(sheet: Sheet, number: Cell, place: Cell, unit: str) -> Iterator[Stated]:
    left, above = _labels_left(sheet, place), label_above(sheet, place)
    after = sheet.at(place.row, place.column + 1)
    if after and words.is_unit_text(after.text):
        unit = after.text
    unit = unit or next((found for cell in left if (found := words.split_unit(cell.text)[1])), "")
    beside, over = [cell.text for cell in left if not words.is_unit_text(cell.text)], [above.text] if above else []
    # A long run of numbers is a spectrum or a table of coefficients, and states no parameter.
    down, along = _run(sheet, place, 1, 0), _run(sheet, place, 0, 1)
    is_header = down <= (_LONGEST_RUN if beside else 1) and not any(words.meanings(t) and len(t) < 4 for t in beside)
    names = beside * (along <= _LONGEST_RUN) + over * is_header
    context = [*beside, *over, _heading(sheet, left[-1], place) if left else ""]
    following = sheet.across(place.row, range(place.column + 1, place.column + _REACH))
    verdict = next(
        (cell for cell in following if cell.is_word and len(cell.text) > 1 and words.verdict_in(cell.text)), None
    )
    unit = unit or (words.split_unit(above.text)[1] if above and is_header else "")
    yield from (replace(one, verdict=verdict) for one in _named(names, context, number, place, unit))


def _run(sheet: Sheet, cell: Cell, down: int, across: int) -> int:
    """How many numbers stand in an unbroken line with this one."""
    found = {cell}
    for sign in (1, -1):
        for step in range(sign, sign * _REACH, sign):
            other = sheet.at(cell.row + step * down, cell.column + step * across)
            if other is None or other.number is None:
                break
            found.add(other)
    return len(found)


def _labels_left(sheet: Sheet, cell: Cell) -> list[Cell]:
    """The run of words that stands nearest to the left of a value, nearest first."""
    found: list[Cell] = []
    for other in sheet.across(cell.row, range(cell.column - 1, max(-1, cell.column - _REACH - 1), -1)):
        if other.is_word and other.text not in ("=", ":"):
            found.append(other)
        elif found and other.number is not None:
            break
    return found


def label_above(sheet: Sheet, cell: Cell) -> Cell | None:
    for row in range(cell.row - 1, -1, -1):
        other = sheet.at(row, cell.column)
        if other is None or (other.is_word and len(other.text) > 0 and words.verdict_in(other.text) != "none"):
            return other
    return None


def _heading(sheet: Sheet, label: Cell, value: Cell) -> str:
    """The line that opens this part of a parameter block, such as "DD-3" or "X yönü"."""
    for row in range(label.row - 1, max(-1, label.row - _HEADING_ROWS), -1):
        cells = sheet.across(row, range(label.column, value.column + 1))
        if len(cells) <= 1:
            return cells[0].text if cells else ""
    return ""


def _named(labels: list[str], context: list[str], number: Cell, place: Cell, unit: str) -> Iterator[Stated]:
    name = next(filter(None, (words.parameter_in(label, number.number or 0.0) for label in labels)), None)
    if name is None:
        return
    if words.vocabulary()["parameters"][name].get("level"):
        levels = (words.features(text) & {"dd2", "dd3", "other_level"} for text in context)
        level = next((found for found in levels if len(found) == 1), {"dd2"})
        if "other_level" in level:
            return
        name += "_dd3" if "dd3" in level else ""
    direction = next(filter(None, map(words.direction_in, context)), None)
    yield stated(name, number, place, direction, " ".join(context[:-1]) or labels[0], unit)
