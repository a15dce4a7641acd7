"""STA4CAD's report (.GPR): a list of what to draw, of which the lines of text are kept, one to a row."""

import codecs
import re
from collections.abc import Iterator
from itertools import chain, groupby

from postproc.auditing.read.book import Book
from postproc.auditing.read.cells import Cell, Position, Sheet

_HEAD = 400  # bytes that hold the first page's counts and its first rule
_OPENING = re.compile(r"\s*\d+, ?\d+, ?\d+ *[\r\n]+[-\d., ]+[\r\n]")
# The program's name stands on the cover, which an office may leave out.
_SIGNATURE = re.compile(r"STA4|DEPREM RAPORU|\.ST4\)", re.IGNORECASE)
_DRAWING = re.compile(r"[-\d.E ]+(?:,[-\d.E ]+){2,}")
_PAGE = re.compile(r"SAYFA\s*:\s*(\d+)")
# The page headers and these lines name people and places, and are never kept.
_PERSONAL = re.compile(r"F.RMA\s*:|PROJE\b|B.NA KOORD|@\^#|\(.*\.st4\)|\d\d[-./]\d\d[-./]\d{4}$", re.IGNORECASE)
_GLYPHS = str.maketrans("ôèéäËÈìòà", "ΔλθΣ≤≥ω✓α", "ÚÄÂ¿ÃÅ´ÀÁÙ")
_GLYPHS |= str.maketrans("ÐÝÞðýþ", "ĞİŞğış")  # as a Western Windows converts the Turkish letters
_LONGEST_LINE = 400  # longer ones are pictures
_CHAPTERS = re.compile(r"DEPREM RAPORU|KAT ADED|KES.T R.J.TL|KAT K.TLES|D.ZENS.ZL|d.zensizl|TBDY 4\.36")


def is_report(content: bytes) -> bool:
    if _OPENING.match(_decoded(content[:_HEAD])) is None:
        return False
    return _SIGNATURE.search(_decoded(content)) is not None


def _decoded(content: bytes) -> str:
    if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return content.decode("utf-16", "replace")
    is_utf8 = content.startswith(codecs.BOM_UTF8) or ("¡".encode() + b" " in content and b" \xa1" not in content)
    return content.decode("utf-8-sig" if is_utf8 else "cp1254", "replace")


def _lines(content: bytes) -> Iterator[tuple[int | None, str]]:
    page = None
    for raw in re.split(r"[\r\n]+", _decoded(content)):
        line = raw.strip()
        if len(line) > _LONGEST_LINE or line.startswith("//") or _DRAWING.fullmatch(line) or _PERSONAL.match(line):
            continue
        if turned := _PAGE.match(line):
            page = int(turned[1])
        elif text := line.translate(_GLYPHS).strip():
            yield page, text


def read_report(content: bytes, name: str) -> Book:
    """A table's row is split into its cells, from column 1 on. Any other line stands in column 0."""
    pages, sheet = [list(lines) for _, lines in groupby(_lines(content), lambda line: line[0])], Sheet("")
    # Hundreds of pages of members follow the earthquake report, whose last table may run onto one more page.
    wanted = [index for index, lines in enumerate(pages) if any(_CHAPTERS.search(text) for _, text in lines)]
    for row, (page, text) in enumerate(chain.from_iterable(pages[wanted[0] : wanted[-1] + 2] if wanted else ())):
        for column, part in enumerate(text.split("¡") if text.startswith("¡") else [text]):
            if part.strip():
                sheet.cells[row, column] = Cell("", row, column, part.strip(), decimal=".", position=Position(page))
    return Book(name, content, [sheet], "sta4cad")
