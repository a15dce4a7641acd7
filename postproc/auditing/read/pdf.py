"""PDF reports that hold text: the pages that the screen stops at, without their running headers and footers."""

import io
import logging
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Any

import pdfplumber
import pypdfium2

from postproc.auditing.read.book import Book, Screen
from postproc.auditing.read.pdf_tables import Line, lines_of, ruled_tables, unruled_table
from postproc.auditing.read.reports import CAPTION, HEADING, Grid, Paragraph, is_number, laid_out
from postproc.core.errors import NOT_THE_FILES_FAULT, InputError
from postproc.core.messages import Message
from postproc.core.text import listing
from postproc.core.tracing import Origin

_FEWEST_LETTERS = 80  # a scanned page may carry a stamp or a page number as text
_MARGIN = 0.12  # of the page's height, at its top and bottom
_PAGE_NUMBER = re.compile(r"(?:sayfa|page|s\.)?[\s:\-–]*#(?:\s*(?:/|of)\s*#)?[\s\-–]*", re.IGNORECASE)
_TITLE_LINES = 3  # a heading and a sentence or two may be left behind at the foot of a page
_FULL_LINE = 0.8  # of the page's longest line: a shorter one ends its paragraph


def read_pdf(content: bytes, name: str, screen: Screen) -> Book:
    logging.getLogger("pdfminer").setLevel(logging.ERROR)
    try:
        texts, scanned = _survey(content)
        if len(scanned) == len(texts) or not any(text.strip() for text in texts):
            raise InputError(Message("error.submission_scan"), Origin(name))
        with pdfplumber.open(io.BytesIO(content)) as document:
            parts = list(_parts(document.pages, texts, screen))
    except (InputError, *NOT_THE_FILES_FAULT):
        raise
    except Exception as error:  # the libraries raise all kinds on a broken file
        key = "submission_locked" if "password" in str(error).lower() else "submission_damaged"
        raise InputError(Message(f"error.{key}"), Origin(name)) from error
    unreadable = [("", Message("unread.scanned_pages", pages=listing(scanned)))] if scanned else []
    return Book(name, content, [laid_out(parts, screen)], "pdf", unreadable=unreadable)


def _survey(content: bytes) -> tuple[list[str], list[int]]:
    """Each page's text, by a reader that is a hundred times as fast, and the numbers of the pages that are pictures."""
    document = pypdfium2.PdfDocument(content)
    try:
        texts = [page.get_textpage().get_text_range() for page in document]
        bare = [number for number, text in enumerate(texts, 1) if len(text.strip()) < _FEWEST_LETTERS]
        return texts, [number for number in bare if _is_picture(document[number - 1])]
    finally:
        document.close()


def _is_picture(page: Any) -> bool:
    sizes = (image.get_bounds() for image in page.get_objects([pypdfium2.raw.FPDF_PAGEOBJ_IMAGE]))
    covered = sum((right - left) * (top - bottom) for left, bottom, right, top in sizes)
    return bool(covered > page.get_width() * page.get_height() / 2)


def _pattern(text: str) -> str:
    return re.sub(r"\d+", "#", re.sub(r"\s", "", text))


def _parts(pages: Sequence[Any], texts: Sequence[str], screen: Screen) -> Iterator[Paragraph | Grid]:
    seen = Counter(pattern for text in texts for pattern in set(map(_pattern, text.splitlines())))
    running = {pattern for pattern, count in seen.items() if count > 1 and count * 2 > len(texts)}
    open_table: list[Line] = []
    may_go_on, last_read = False, -1
    for index, (page, text) in enumerate(zip(pages, texts, strict=True)):
        is_wanted = screen.page(text)
        if not is_wanted and not may_go_on:
            continue
        items = _items(page, running)
        is_table = [isinstance(item, Grid) or item.is_tabular for item in items]
        if index - 1 > last_read:
            yield from unruled_table(open_table)
            open_table.clear()
            # A table at the top of a page has its title, and perhaps its first rows, on the page before.
            yield from _flow(_items(pages[index - 1], running), open_table) if any(is_table[:1]) else ()
        ends_with_title = any(isinstance(item, Line) and screen.page(item.text) for item in items[-_TITLE_LINES:])
        may_go_on = ends_with_title or (any(is_table[-2:]) and (is_wanted or all(is_table)))
        last_read = index
        yield from _flow(items, open_table)
    yield from unruled_table(open_table)


def _items(page: Any, running: set[str]) -> list[Line | Grid]:
    """A page's ruled tables and its other lines, from the top down."""
    tables = ruled_tables(page)
    lines = [line for line in lines_of(page, [box for box, _ in tables]) if not _is_running(line, page, running)]
    page.close()
    placed: list[tuple[float, Line | Grid]] = [(box[1], grid) for box, grid in tables]
    placed += [(line.top, line) for line in lines]
    return [item for _, item in sorted(placed, key=lambda one: one[0])]


def _is_running(line: Line, page: Any, running: set[str]) -> bool:
    if _MARGIN * page.height < line.top < (1 - _MARGIN) * page.height or CAPTION.match(line.text):
        return False
    if sum(is_number(phrase.text) for phrase in line.phrases) > 1 or len(line.phrases) > 3:
        return False  # a table's row, or its repeated header
    whole, pieces = _pattern(line.text), [_pattern(phrase.text) for phrase in line.phrases]
    return whole in running or all(piece in running or _PAGE_NUMBER.fullmatch(piece) for piece in pieces)


def _flow(items: Sequence[Line | Grid], open_table: list[Line]) -> Iterator[Paragraph | Grid]:
    """Gathers lines into paragraphs and tables. `open_table` holds a table's lines from one page to the next."""
    prose: list[Line] = []
    widest = max((item.width for item in items if isinstance(item, Line)), default=0)
    for item in items:
        is_row = isinstance(item, Line) and (item.is_tabular or (bool(open_table) and item.wraps(open_table[-1])))
        is_prose = isinstance(item, Line) and not is_row
        starts = isinstance(item, Line) and (CAPTION.match(item.text) or HEADING.match(item.text))
        if prose and (not is_prose or starts or prose[-1].width < _FULL_LINE * widest or CAPTION.match(prose[0].text)):
            yield Paragraph(" ".join(line.text for line in prose), prose[0].page)
            prose = []
        if not is_row:
            yield from unruled_table(open_table)
            open_table.clear()
        if isinstance(item, Grid):
            yield item
        else:
            (open_table if is_row else prose).append(item)
    if prose:
        yield Paragraph(" ".join(line.text for line in prose), prose[0].page)
