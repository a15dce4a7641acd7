"""The tables on a PDF page: by their ruled lines, or else by the gaps that run down between their columns."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby, pairwise
from statistics import median
from typing import Any, NamedTuple, TypeAlias

from postproc.auditing.read.reports import CAPTION, HEADING, Box, Grid, Paragraph, from_symbol_font, is_number
from postproc.core.frozen import frozen

Bounds: TypeAlias = tuple[float, float, float, float]  # left, top, right, bottom
# In heights of the text: a space is 0.3, and a justified one seldom over 0.7.
_COLUMN_GAP, _TOUCHING = 0.8, 0.12
_SAME_LINE = 0.6  # a subscript sinks by less than this
_NEXT_LINE = 1.7  # a cell's second line follows closer than this
_ALIGNED = 0.15  # two texts that begin this close together stand at one edge
_DIRECTION = re.compile(r"\b[XY][ -]?(?:y[öo]n|do[ğg]r|dir)|^(?:direction )?[XY]$", re.IGNORECASE)
_DASHES = ("", "-", "–", "—")
_LONGEST_WRAP = 25  # letters of a header's second line


class Gap(NamedTuple):
    at: int  # the space's place in the text
    left: float
    right: float


@frozen
class Phrase:
    text: str
    left: float
    right: float
    gaps: tuple[Gap, ...] = ()


@frozen
class Line:
    phrases: list[Phrase]
    top: float
    height: float
    page: int

    @property
    def text(self) -> str:
        return " ".join(phrase.text for phrase in self.phrases)

    @property
    def width(self) -> float:
        return self.phrases[-1].right - self.phrases[0].left

    @property
    def has_figures(self) -> bool:
        return any(is_number(phrase.text) for phrase in self.phrases)

    @property
    def is_tabular(self) -> bool:
        is_title = CAPTION.match(self.text) or (len(self.phrases) == 2 and HEADING.match(self.text))
        return len(self.phrases) > 1 and not is_title

    def wraps(self, above: "Line") -> bool:
        """Whether this is the second line of one header cell."""
        is_close = self.page == above.page and self.top - above.top < _NEXT_LINE * above.height
        is_indented = self.phrases[0].left > above.phrases[0].right
        return is_close and is_indented and not above.has_figures and len(self.text) <= _LONGEST_WRAP


def _inside(letter: Any, bounds: Bounds) -> bool:
    left, top, right, bottom = bounds
    across, down = (letter["x0"] + letter["x1"]) / 2, (letter["top"] + letter["bottom"]) / 2
    return bool(left <= across < right and top <= down < bottom)


def _lines(letters: Sequence[Any], page: int) -> list[Line]:
    rows: list[list[Any]] = []
    for letter in sorted((one for one in letters if one["text"].strip()), key=lambda one: one["top"]):
        first = rows[-1][0] if rows else None
        if first and letter["top"] - first["top"] < _SAME_LINE * max(first["height"], letter["height"]):
            rows[-1].append(letter)
        else:
            rows.append([letter])
    return [_line(row, page) for row in rows]


def _line(letters: list[Any], page: int) -> Line:
    height, phrases = median(letter["height"] for letter in letters), list[Phrase]()
    for letter in sorted(letters, key=lambda one: one["x0"]):
        text = from_symbol_font(letter["text"]) if "symbol" in letter["fontname"].lower() else letter["text"]
        gap = letter["x0"] - phrases[-1].right if phrases else height
        if gap >= _COLUMN_GAP * height:
            phrases.append(Phrase(text, letter["x0"], letter["x1"]))
        else:
            last = phrases[-1]
            spaces = (Gap(len(last.text), last.right, letter["x0"]),) if gap > _TOUCHING * height else ()
            phrases[-1] = Phrase(last.text + " " * len(spaces) + text, last.left, letter["x1"], last.gaps + spaces)
    return Line(phrases, letters[0]["top"], height, page)


def lines_of(page: Any, tables: Sequence[Bounds]) -> list[Line]:
    """The text outside the ruled tables. A slanted watermark is left out."""
    letters = [one for one in _upright(page) if not any(_inside(one, bounds) for bounds in tables)]
    return _lines(letters, page.page_number)


def _upright(page: Any) -> list[Any]:
    return [one for one in page.chars if one["upright"] and min(map(abs, one["matrix"][:2])) < 0.01]


def ruled_tables(page: Any) -> list[tuple[Bounds, Grid]]:
    """Those with a box for each figure. A frame around the page, or rules between the rows alone, make none."""
    found, letters = [], _upright(page)
    for table in page.find_tables():
        own = [letter for letter in letters if _inside(letter, table.bbox)]
        lines = {cell: _lines([one for one in own if _inside(one, cell)], page.page_number) for cell in table.cells}
        figures = [sum(is_number(one.text) for line in held for one in line.phrases) for held in lines.values()]
        lefts, tops = (sorted({cell[side] for cell in table.cells}) for side in (0, 1))
        if len(lefts) < 2 or sum(count > 1 for count in figures) * 4 > sum(map(bool, figures)):
            continue
        grid = Grid([[None] * len(lefts) for _ in tops])
        for (left, top, right, bottom), held in lines.items():
            box = Box(" ".join(line.text for line in held), page.page_number)
            for row in (row for row, edge in zip(grid.rows, tops, strict=True) if top <= edge < bottom):
                row[:] = [box if left <= edge < right else old for old, edge in zip(row, lefts, strict=True)]
        if not _is_title_block(grid, table.bbox, page):
            found.append((table.bbox, grid))
    return found


def _is_title_block(grid: Grid, bounds: Bounds, page: Any) -> bool:
    """A boxed page header is read as lines, so that it is known for a running one."""
    return len(grid.header) == len(grid.rows) and grid.width <= 3 and bounds[3] < page.height / 6


def _columns(rows: Sequence[Line]) -> list[tuple[float, float]]:
    fullest = max(len(row.phrases) for row in rows)
    columns: list[tuple[float, float]] = []
    # A row of totals, or a remark, may reach across several columns.
    phrases = [phrase for row in rows if len(row.phrases) * 3 >= fullest * 2 for phrase in row.phrases]
    for phrase in sorted(phrases, key=lambda one: one.left):
        if columns and phrase.left < columns[-1][1]:
            columns[-1] = (columns[-1][0], max(columns[-1][1], phrase.right))
        else:
            columns.append((phrase.left, phrase.right))
    # A spreadsheet sets a dash at the left of its cell, clear of the numbers above and below it.
    held = list(zip(*(_placed(row, columns) for row in rows), strict=True))
    for index in reversed(range(len(columns) - 1)):
        pairs = list(zip(held[index], held[index + 1], strict=True))
        if all(text in _DASHES and not (text and after) for text, after in pairs):
            columns[index : index + 2] = [(columns[index][0], columns[index + 1][1])]
    return columns


def _cut(phrase: Phrase, gap: Gap) -> tuple[Phrase, Phrase]:
    earlier = tuple(one for one in phrase.gaps if one.at < gap.at)
    later = tuple(one._replace(at=one.at - gap.at - 1) for one in phrase.gaps if one.at > gap.at)
    before = Phrase(phrase.text[: gap.at], phrase.left, gap.left, earlier)
    return before, Phrase(phrase.text[gap.at + 1 :], gap.right, phrase.right, later)


def _unglued(row: Line, header: Sequence[Line]) -> Line:
    """A spreadsheet sets a number against the right edge of its cell, and the word after it against the left."""
    starts = [phrase.left for line in header for phrase in line.phrases]
    phrases: list[Phrase] = []
    for phrase in row.phrases:
        gap = next(iter(phrase.gaps), None)
        is_aligned = gap and any(abs(gap.right - start) < _ALIGNED * row.height for start in starts)
        phrases += _cut(phrase, gap) if gap and is_aligned and is_number(phrase.text[: gap.at]) else [phrase]
    return replace(row, phrases=phrases)


def _under(header: Sequence[Line], columns: Sequence[tuple[float, float]]) -> list[tuple[float, float]]:
    """Widens each column to a header that stands clear of it, as a spreadsheet's does at the left of its numbers."""
    fullest = max((line.phrases for line in header), key=len, default=[])
    if len(fullest) == len(columns):
        pairs = list(zip(fullest, columns, strict=True))
        widened = [(min(left, phrase.left), max(right, phrase.right)) for phrase, (left, right) in pairs]
        if all(before[1] <= after[0] for before, after in pairwise(widened)):
            return widened
    return list(columns)


def _placed(line: Line, columns: Sequence[tuple[float, float]]) -> list[str]:
    texts = [""] * len(columns)
    for phrase in line.phrases:
        overlaps = [min(right, phrase.right) - max(left, phrase.left) for left, right in columns]
        index = overlaps.index(max(overlaps))
        texts[index] = f"{texts[index]} {phrase.text}".strip()
    return texts


def _parted(phrase: Phrase, columns: Sequence[tuple[float, float]]) -> Iterator[Phrase]:
    """Headers that stand close together are parted at the widest space between their columns' middles."""
    covered = [middle for left, right in columns if phrase.left < (middle := (left + right) / 2) < phrase.right]
    between = [gap for gap in phrase.gaps if len(covered) > 1 and covered[0] < gap.left < covered[1]]
    if not between:
        yield phrase
        return
    first, rest = _cut(phrase, max(between, key=lambda gap: gap.right - gap.left))
    yield first
    yield from _parted(rest, columns)


def _groups(line: Line, columns: Sequence[tuple[float, float]]) -> list[Phrase]:
    """The phrases of a header's first line that stand over several columns."""
    is_sparse = len(line.phrases) * 3 <= len(columns)
    return [
        phrase
        for phrase in line.phrases
        if _DIRECTION.search(phrase.text) or (is_sparse and len(list(_parted(phrase, columns))) > 1)
    ]


def _header(lines: Sequence[Line], columns: Sequence[tuple[float, float]]) -> Iterator[list[Box | None]]:
    """One row of all its lines; above it "X yönü" and "Y yönü", over the last columns whose headers come twice."""
    page, groups = lines[0].page, _groups(lines[0], columns) if len(lines) > 1 else []
    kept = (
        [one for phrase in line.phrases if phrase not in groups for one in _parted(phrase, columns)] for line in lines
    )
    placed = [_placed(replace(lines[0], phrases=phrases), columns) for phrases in kept]
    texts = [" ".join(filter(None, parts)) for parts in zip(*placed, strict=True)]
    sizes = [size for size in range(1, len(texts) // 2 + 1) if texts[-2 * size : -size] == texts[-size:]]
    if len(groups) == 2 and sizes:
        over = [Box(group.text, page) for group in groups]
        yield [*[None] * (len(texts) - 2 * sizes[-1]), *(box for box in over for _ in range(sizes[-1]))]
    yield [Box(text, page) for text in texts]


def unruled_table(lines: Sequence[Line]) -> Iterator[Paragraph | Grid]:
    """Each run of lines with figures is a table, under the lines without any that come before it."""
    header: list[Line] = []
    for has_figures, run in groupby(lines, lambda line: line.has_figures):
        rows = list(run)
        if not has_figures:
            header = rows
            continue
        rows = [_unglued(row, header) for row in rows]
        columns = _under(header, _columns(rows))
        grid = Grid(list(_header(header, columns)) if header else [])
        grid.rows += [[Box(text, row.page) for text in _placed(row, columns)] for row in rows]
        header = []
        yield grid
    yield from (Paragraph(line.text, line.page) for line in header)
