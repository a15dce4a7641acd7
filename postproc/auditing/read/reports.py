"""Lays a report's sentences and tables out down one sheet, and gives each cell its page, table and row."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field

from postproc.auditing.read.book import Screen
from postproc.auditing.read.cells import Cell, Position, Sheet
from postproc.core.frozen import frozen
from postproc.importers.numbers import decimal_marks

CAPTION = re.compile(r"(?:tablo|table|çizelge)\s*[A-Z]?\.?\d+(?:[.\-]\d+)*", re.IGNORECASE)
HEADING = re.compile(r"\d+(?:\.\d+)*\.?\s+[^\W\d]")
_SENTENCE_END = re.compile(r"(?<=[^\W\d]{3}[.!?])(?<![Dd]enk\.)(?<![Bb]kz\.)\s+(?=[^\d\s])")
_NUMBER = re.compile(r"[%+\-−]?\d[\d.,]*(?:[eE][+-]?\d+)?%?")
# In the Symbol font these Latin letters show as Greek ones. Files hold them as they are, or moved up to U+F000.
_SYMBOLS = dict(zip("DdlqQhkSbgaWåmt£³´×Ö", "ΔδλθθηκΣβγαΩΣμτ≤≥×·√", strict=True))
_PRIVATE = {0xF000 + code: _SYMBOLS.get(chr(code), chr(code)) for code in range(0x20, 0x100)}
_PRIVATE |= {0xF0FC: "✓", 0xF0FE: "✓", 0xF0FB: "✗", 0xF0FD: "✗"}  # Wingdings
_GAP = 3  # blank rows that part a caption from what is said about the table before it


def from_symbol_font(text: str) -> str:
    return "".join(_SYMBOLS.get(letter, letter) for letter in text)


def is_number(text: str) -> bool:
    return _NUMBER.fullmatch(text) is not None


@frozen
class Paragraph:
    text: str
    page: int | None


@frozen(eq=False)
class Box:
    """A table's cell. A merged one stands at each position that it covers."""

    text: str
    page: int | None


@dataclass
class Grid:
    rows: list[list[Box | None]] = field(default_factory=list)

    @property
    def width(self) -> int:
        return max(map(len, self.rows), default=0)

    @property
    def header(self) -> list[list[str]]:
        """The rows above the first that has numbers."""
        texts = [[box.text if box else "" for box in row] for row in self.rows]
        return texts[: next((index for index, row in enumerate(texts) if any(map(is_number, row))), len(texts))]


def _mended(parts: Iterable[Paragraph | Grid]) -> list[Paragraph | Grid]:
    """Joins a table that goes on over a page break, with its header repeated or without."""
    mended: list[Paragraph | Grid] = []
    for part in parts:
        if isinstance(part, Paragraph) and not part.text.strip():
            continue
        is_resumed = len(mended) > 1 and isinstance(mended[-1], Paragraph) and _says_continued(mended[-1].text)
        before = mended[-1 - is_resumed] if mended else None
        if isinstance(part, Grid) and isinstance(before, Grid) and _goes_on(before, part):
            before.rows += part.rows[len(part.header) if part.header == before.header else 0 :]
            del mended[len(mended) - is_resumed :]
        else:
            mended.append(part)
    return mended


def _says_continued(text: str) -> bool:
    return re.search(r"\((?:devam\w*|cont\w*\.?)\)|^devamı?$", text, re.IGNORECASE) is not None


def _goes_on(before: Grid, part: Grid) -> bool:
    return before.width == part.width and (part.header in ([], before.header) or len(before.header) == len(before.rows))


def _lines(parts: Sequence[Paragraph | Grid]) -> Iterator[tuple[Sequence[Box | None], str | int | None, int | None]]:
    """Each row of the sheet, with its table's label and its number among that table's rows of figures."""
    caption, counts = None, Counter[int | None]()
    for part in parts:
        if isinstance(part, Paragraph):
            text = " ".join(part.text.split())
            found = CAPTION.match(text)
            yield from [([], None, None)] * (_GAP if found or HEADING.match(text) else 0)
            caption = found[0] if found else None if len(text) > 80 else caption
            for sentence in [text] if found else _SENTENCE_END.split(text):
                yield [Box(sentence, part.page)], None, None
            continue
        page = next((box.page for row in part.rows for box in row if box), None)
        counts[page] += 1  # a table without a caption is known by its number on its page
        headers = len(part.header) % max(1, len(part.rows))
        for index, row in enumerate(part.rows, 1 - headers):
            yield row, caption or counts[page], index if index > 0 else None
        yield [], None, None
        caption = None


def laid_out(parts: Iterable[Paragraph | Grid], screen: Screen) -> Sheet:
    lines = list(_lines(_mended(parts)))
    grid = [[" ".join(box.text.translate(_PRIVATE).split()) if box else "" for box in row] for row, _, _ in lines]
    wanted = sorted(screen.rows("", grid))
    marks = decimal_marks(text for row in wanted for text in grid[row])
    decimal = marks.pop() if len(marks) == 1 else None
    sheet, cells = Sheet(""), dict[Box, Cell]()
    for row in wanted:
        boxes, table, number = lines[row]
        for column, box in enumerate(boxes):
            if box and (text := grid[row][column]):
                cell = Cell("", row, column, text, decimal=decimal, position=Position(box.page, table, number))
                sheet.cells[row, column] = cells.setdefault(box, cell)
    return sheet
