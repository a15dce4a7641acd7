"""Finds the blocks of numbers on a sheet, with the headers above them. What they mean is decided later."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from postproc.auditing.read.cells import Cell, Sheet
from postproc.auditing.understand.vocabulary import (
    direction_in,
    features,
    is_unit_text,
    meanings,
    story_kind,
    verdict_in,
)

_HEADER_ROWS = 4
_LONGEST_LABEL = 40


@dataclass
class Block:
    sheet: Sheet
    columns: list[int]
    headers: list[int]
    rows: list[int] = field(default_factory=list)
    # The text of the nearest band, such as "X yönü", above a row.
    bands: dict[int, str] = field(default_factory=dict)
    # Rows of totals and largest values.
    footers: list[int] = field(default_factory=list)

    def cells(self, rows: list[int]) -> list[Cell]:
        return list(dict.fromkeys(cell for row in rows for cell in self.sheet.across(row, self.columns)))

    def is_story(self, column: int) -> bool:
        cells = [cell for row in self.headers if (cell := self.sheet.at(row, column)) and not is_unit_text(cell.text)]
        # A column headed I may as well be the importance factor.
        return bool(cells) and len(cells[-1].text) > 1 and "story" in features(cells[-1].text)


def find_blocks(sheet: Sheet, across_spacers: bool = True) -> list[Block]:
    blocks: list[Block] = []
    taken: set[tuple[int, int]] = set()
    for (row, column), cell in sorted(sheet.cells.items()):
        if cell.number is None or cell.is_bound or (row, column) in taken:
            continue
        for block in _pieces(_begin(sheet, row, column, taken)):
            _extend(block, taken)
            taken |= {(line, place) for line in block.rows + block.footers for place in block.columns}
            if not (across_spacers and _joined(blocks, block)):
                blocks.append(block)
    return blocks


def _begin(sheet: Sheet, row: int, column: int, taken: set[tuple[int, int]]) -> Block:
    # An export's row of units is blank over most columns, and some of its columns are blank below their headers.
    unit = sheet.at(row - 1, column)
    header_row = row - 2 if sheet.at(row - 2, column) and (unit is None or is_unit_text(unit.text)) else row - 1

    def belongs(place: int) -> bool:
        if (row, place) in taken:
            return False
        top = row - 1 if sheet.at(row - 1, place) else header_row
        above = sheet.at(top, place)
        is_header = above is not None and above not in (sheet.at(top, place - 1), sheet.at(top, place + 1))
        below = sheet.at(row + 1, place)
        return bool(sheet.at(row, place)) or is_header or (below is not None and below.number is not None)

    left = right = column
    while left > 0 and belongs(left - 1):
        left -= 1
    while belongs(right + 1):
        right += 1
    block = Block(sheet, list(range(left, right + 1)), [], [row])
    while _is_blank_story(sheet.across(block.rows[0] - 1, block.columns)):
        block.rows.insert(0, block.rows[0] - 1)
    find_headers(block, taken)
    return block


def _is_blank_story(cells: list[Cell]) -> bool:
    """A data row with dashes for its numbers, as the roof often is."""
    if len(cells) < 2 or "story" in features(cells[0].text) or is_unit_text(cells[0].text):
        return False
    said = [verdict_in(cell.text) for cell in cells[1:]]
    return "none" in said and said.count(None) <= 1


def find_headers(block: Block, taken: set[tuple[int, int]]) -> None:
    first = block.rows[0]
    for row in range(first - 1, max(-1, first - _HEADER_ROWS - 4), -1):
        cells = block.sheet.across(row, block.columns)
        numbers = _count_numbers(cells)
        if any((row, column) in taken for column in block.columns) and not _is_header(cells):
            return
        if numbers * 3 > len(cells) or len(block.headers) == _HEADER_ROWS:
            return
        is_group = len(cells) == 1 and block.headers and not block.sheet.at(row, block.columns[0])
        if len(cells) > 1 or is_group or (cells and len(block.columns) == 1 and not block.headers):
            block.headers.insert(0, row)
        elif len(cells) == 1 and not block.headers and is_unit_text(cells[0].text):
            block.headers.append(row)
        elif block.headers or first - row > 2:
            return
        elif cells:
            block.bands.setdefault(first, cells[0].text)


def _count_numbers(cells: list[Cell]) -> int:
    return sum(cell.number is not None and not cell.is_bound for cell in cells)


def _is_header(cells: list[Cell]) -> bool:
    named = [cell for cell in cells if cell.is_word and not verdict_in(cell.text) and meanings(cell.text)]
    return len(named) >= 2 and len(named) > _count_numbers(cells) * 2


def _pieces(block: Block) -> Iterator[Block]:
    """Tables that touch are parted where the story column comes again."""
    starts = [0]
    for index, column in enumerate(block.columns):
        if block.is_story(column) and any(map(block.is_story, block.columns[starts[-1] : max(0, index - 2)])):
            starts.append(index)
    for start, end in zip(starts, [*starts[1:], None], strict=True):
        yield Block(block.sheet, block.columns[start:end], block.headers, list(block.rows), dict(block.bands))


def _extend(block: Block, taken: set[tuple[int, int]]) -> None:
    """Takes rows for as long as they look like the first, across bands, totals and single blank rows."""
    sheet, row, skipped, is_titled = block.sheet, block.rows[-1], 0, False
    band = block.bands.get(block.rows[0], "")
    block.bands = dict.fromkeys(block.rows, band)
    filled = {column for column in block.columns if sheet.at(row, column)}
    numeric = {column for column in filled if sheet.cells[row, column].number is not None}
    while skipped < 3:
        row += 1
        cells = sheet.across(row, block.columns)
        here = {column for column in block.columns if (cell := sheet.at(row, column)) and cell.number is not None}
        if not is_titled and _repeats_header(block, cells):
            continue
        if _is_header(cells) or any((row, column) in taken for column in block.columns):
            return
        if len(cells) < 2 and not here:
            skipped, is_titled = skipped + 1, is_titled or bool(cells)
            if cells and len(cells[0].text) <= _LONGEST_LABEL * 2 and not story_kind(cells[0].text):
                band = cells[0].text if direction_in(cells[0].text) or "case" in features(cells[0].text) else band
        elif block.headers and _is_footer(cells):
            block.footers.append(row)
        elif _is_blank_story(cells) or (
            len(here & numeric) * 3 >= len(numeric) * 2 and len(cells) * 3 >= len(filled) * 2
            if skipped or block.footers
            else here and len(cells) * 2 >= len(filled)
        ):
            block.rows.append(row)
            block.bands[row], skipped, is_titled = band, 0, False
            numeric |= here
        elif here and not skipped and len(cells[0].text) <= _LONGEST_LABEL and _goes_on(block, row, numeric):
            block.rows.append(row)
            block.bands[row] = band
        else:
            return


def _repeats_header(block: Block, cells: list[Cell]) -> bool:
    """A table that goes on over a page break has its header again."""
    texts = [cell.text for cell in cells]
    return bool(texts) and any(texts == [cell.text for cell in block.cells([row])] for row in block.headers)


def _goes_on(block: Block, row: int, numeric: set[int]) -> bool:
    """Whether a full row follows this half-empty one."""
    return all((cell := block.sheet.at(row + 1, column)) and cell.number is not None for column in numeric)


def _is_footer(cells: list[Cell]) -> bool:
    return cells[0].is_word and "summary_row" in features(cells[0].text)


def _joined(blocks: list[Block], block: Block) -> bool:
    """Adds columns that stand beyond a spacer to the table whose stories they share."""
    firsts = [block.sheet.at(row, block.columns[0]) for row in block.rows]
    has_own_labels = len({cell.text for cell in firsts if cell and cell.is_word}) == len(firsts) > 2
    if not block.headers or has_own_labels or any(map(block.is_story, block.columns)):
        return False
    for other in reversed(blocks):
        beside = 0 < block.columns[0] - other.columns[-1] <= 3
        if beside and other.headers and block.rows[0] in other.rows[:2] and block.rows[-1] in other.rows[-2:]:
            other.columns += block.columns
            other.headers = sorted({*other.headers, *block.headers})
            return True
    return False
