"""STA4CAD's report (.GPR): a list of what to draw, of which the lines of text are kept, one to a row."""

import codecs
import re
from collections.abc import Iterator

from postproc.auditing.read.book import Book
from postproc.auditing.read.cells import Cell, Position, Sheet

_OPENING = re.compile(rb"\s*\d+, ?\d+, ?\d+ *[\r\n]+[-\d., ]+[\r\n]")
_DRAWING = re.compile(r"[-\d.E ]+(?:,[-\d.E ]+){2,}")
_PAGE = re.compile(r"SAYFA\s*:\s*(\d+)")
# The page headers and these lines name people and places, and are never kept.
_PERSONAL = re.compile(r"F.RMA\s*:|PROJE\b|B.NA KOORD|@\^#|\(.*\.st4\)|\d\d[-./]\d\d[-./]\d{4}$", re.IGNORECASE)
_GLYPHS = str.maketrans("ôèéäËÈìòà", "ΔλθΣ≤≥ω✓α", "ÚÄÂ¿ÃÅ´ÀÁÙ")
_LONGEST_LINE = 400  # longer ones are pictures
_CHAPTERS = re.compile(r"DEPREM RAPORU|KAT ADED|KES.T R.J.TL")


def is_report(content: bytes) -> bool:
    return _OPENING.match(content.removeprefix(codecs.BOM_UTF8)) is not None and b"STA4" in content


def _lines(content: bytes) -> Iterator[tuple[int | None, str]]:
    is_utf8 = content.startswith(codecs.BOM_UTF8) or ("¡".encode() + b" " in content and b" \xa1" not in content)
    page = None
    for raw in re.split(r"[\r\n]+", content.decode("utf-8-sig" if is_utf8 else "cp1254", "replace")):
        line = raw.strip()
        if len(line) > _LONGEST_LINE or line.startswith("//") or _DRAWING.fullmatch(line) or _PERSONAL.match(line):
            continue
        if turned := _PAGE.match(line):
            page = int(turned[1])
        elif text := line.translate(_GLYPHS).strip():
            yield page, text


def read_report(content: bytes, name: str) -> Book:
    """A table's row is split into its cells, from column 1 on. Any other line stands in column 0."""
    lines, sheet = list(_lines(content)), Sheet("")
    # Hundreds of pages of members follow the earthquake report.
    starts = {page for page, text in lines if page and _CHAPTERS.search(text)}
    last = max((page for page, text in lines if page and re.search(r"düzensizl|TBDY 4\.36", text)), default=0)
    pages = range(min(starts, default=0), max(last, *starts, 0) + 2)
    for row, (page, text) in enumerate(line for line in lines if line[0] is None or line[0] in pages):
        for column, part in enumerate(text.split("¡") if text.startswith("¡") else [text]):
            if part.strip():
                sheet.cells[row, column] = Cell("", row, column, part.strip(), decimal=".", position=Position(page))
    return Book(name, content, [sheet], "sta4cad")
