"""Word reports (.docx): their paragraphs and tables, with tracked changes taken as accepted."""

import io
from collections.abc import Iterator
from typing import Any

import docx
from docx.oxml.ns import qn

from postproc.auditing.read.book import Book, Screen
from postproc.auditing.read.reports import CAPTION, Box, Grid, Paragraph, from_symbol_font, laid_out
from postproc.core.errors import NOT_THE_FILES_FAULT, InputError
from postproc.core.messages import Message
from postproc.core.tracing import Origin
from postproc.importers.archive import Archive

_WIDEST = 63  # Word's own limit
_PICTURES = (qn("w:drawing"), qn("w:pict"), qn("w:object"))
_SPACES = {qn("w:tab"): " ", qn("w:br"): " ", qn("w:cr"): " ", qn("w:noBreakHyphen"): "-"}


def read_word(content: bytes, name: str, screen: Screen) -> Book:
    try:
        Archive(content, name)  # refuses a file that unpacks too large
        reader = _Reader(docx.Document(io.BytesIO(content)).element.body)
        parts = list(reader.parts())
    except (InputError, *NOT_THE_FILES_FAULT):
        raise
    except Exception as error:  # the library raises all kinds on a broken file
        raise InputError(Message("error.submission_damaged"), Origin(name)) from error
    pictured = [("", Message("unread.picture", title=title[:80])) for title in reader.pictured if screen.page(title)]
    return Book(name, content, [laid_out(parts, screen)], "docx", unreadable=pictured)


def _children(element: Any, *tags: str) -> Iterator[Any]:
    """Looks through content controls and tracked insertions, which wrap what they hold."""
    for child in element:
        if child.tag in map(qn, tags):
            yield child
        elif child.tag in map(qn, ("w:sdt", "w:sdtContent", "w:customXml", "w:ins")):
            yield from _children(child, *tags)


def _setting(element: Any, *path: str) -> Any:
    found = element.find("/".join(map(qn, path)))
    return None if found is None else found.get(qn("w:val"), "")


class _Reader:
    def __init__(self, body: Any) -> None:
        self._body = body
        # A file holds its page breaks only if Word has laid it out. Otherwise no page can be named.
        self._page = 1 if next(body.iter(qn("w:lastRenderedPageBreak")), None) is not None else None
        self.pictured: list[str] = []  # captions of tables that are pictures

    def parts(self, holder: Any = None) -> Iterator[Paragraph | Grid]:
        caption = ""
        for element in _children(self._body if holder is None else holder, "w:p", "w:tbl"):
            if element.tag == qn("w:tbl"):
                caption = ""
                yield from self._table(element)
                continue
            self._turn_page(element)
            text = _text(element)
            if caption and next(element.iter(*_PICTURES), None) is not None:
                self.pictured.append(caption)
                caption = ""
            elif text:
                caption = text if CAPTION.match(text) else ""
            yield Paragraph(text, self._page)

    def _turn_page(self, element: Any) -> None:
        if self._page and next(element.iter(qn("w:lastRenderedPageBreak")), None) is not None:
            self._page += 1

    def _table(self, table: Any) -> Iterator[Paragraph | Grid]:
        rows = [row for row in _children(table, "w:tr") if _setting(row, "w:trPr", "w:del") is None]
        if table.find(f".//{qn('w:tbl')}") is not None:  # a frame around the real tables
            yield from (part for row in rows for cell in _children(row, "w:tc") for part in self.parts(cell))
            return
        grid = Grid()
        for row in rows:
            self._turn_page(row)
            boxes: list[Box | None] = [None] * min(_WIDEST, int(_setting(row, "w:trPr", "w:gridBefore") or 0))
            for cell in _children(row, "w:tc"):
                above = grid.rows[-1][len(boxes) :] if grid.rows else []
                is_merged = _setting(cell, "w:tcPr", "w:vMerge") in ("", "continue")
                text = " ".join(map(_text, _children(cell, "w:p")))
                box = above[0] if is_merged and above else Box(text.strip(), self._page)
                boxes += [box] * min(_WIDEST, int(_setting(cell, "w:tcPr", "w:gridSpan") or 1))
            grid.rows.append(boxes)
        yield grid


def _text(element: Any) -> str:
    if element.tag in (qn("w:del"), qn("w:moveFrom"), qn("w:pPr"), *_PICTURES):
        return ""
    if element.tag in (qn("w:t"), qn("m:t")):
        return str(element.text or "")
    if element.tag == qn("w:sym"):
        return chr(0xF000 | int(element.get(qn("w:char"), "20"), 16))
    text = _SPACES.get(element.tag, "") + "".join(map(_text, element))
    font = element.find(f"{qn('w:rPr')}/{qn('w:rFonts')}")
    if font is not None and font.get(qn("w:ascii")) == "Symbol":
        return from_symbol_font(text)
    return f"{text}/" if element.tag == qn("m:num") else text
