"""Looks inside an xlsx file without loading it: its sheets, their sizes and their first rows."""

import html
import io
import re
import zipfile
from collections.abc import Mapping
from functools import cached_property
from typing import IO, Any
from xml.etree import ElementTree

from postproc.core.errors import InputError
from postproc.core.messages import Message
from postproc.core.tracing import Origin
from postproc.importers.archive import Archive, resolve
from postproc.model.sources import FORM_TAG, MARKER

_TEXT = re.compile(rb"<(?:\w+:)?t(?:\s[^>]*)?>([^<]*)")
ROWS_ABOVE_TAG = 20  # that a user may insert in a form
_LEAST_ROW_BYTES = 100  # of an export's row in a sheet's XML
_WORKBOOK, _LINKS, _STRINGS = "xl/workbook.xml", "xl/_rels/workbook.xml.rels", "xl/sharedStrings.xml"
_SHARED_PARTS = ("_rels/.rels", _WORKBOOK, _LINKS, "xl/styles.xml", _STRINGS)


def _local(tag: str) -> str:
    return tag.rpartition("}")[2]


def column_number(letters: str) -> int:
    number = 0
    for letter in letters:
        number = number * 26 + ord(letter) - ord("A") + 1
    return number


class Package:
    def __init__(self, archive: Archive, file: str) -> None:
        self.archive, self.file = archive, file
        if _WORKBOOK not in archive:
            raise InputError(Message("error.unknown_format"), Origin(file))
        # Read here, where a part that is longer than the package says is an error: the Rust reader would go on.
        self._shared = {name: archive.read(name) for name in _SHARED_PARTS if name in archive}
        self.sheets = self._sheets()
        self.marker = self._marker() or self._tag()

    @property
    def awaits_calculation(self) -> bool:
        return re.search(rb'fullCalcOnLoad="(?:1|true)"', self._shared[_WORKBOOK]) is not None

    def _marker(self) -> str | None:
        if "docProps/custom.xml" not in self.archive:
            return None
        properties = ElementTree.fromstring(self.archive.read("docProps/custom.xml"))
        return next(("".join(item.itertext()).strip() for item in properties if item.get("name") == MARKER), None)

    def _tag(self) -> str | None:
        """Some programs drop a workbook's properties when they save it. A form is still known by its corner cell."""
        rows = (row for sheet in list(self.sheets)[:1] for row in self.head(sheet, ROWS_ABOVE_TAG))
        return "project" if any(FORM_TAG in row for row in rows) else None

    def _sheets(self) -> dict[str, str]:
        """Each worksheet's part, by sheet name."""
        targets = {
            link.get("Id"): resolve("xl", link.get("Target", ""))
            for link in ElementTree.fromstring(self._shared[_LINKS])
            if link.get("Type", "").endswith("/worksheet")
        }
        parts = {}
        for sheet in ElementTree.fromstring(self._shared[_WORKBOOK]).iter():
            link = next((value for key, value in sheet.attrib.items() if _local(key) == "id"), None)
            if _local(sheet.tag) == "sheet" and link in targets:
                parts[sheet.get("name", "")] = targets[link]
        return parts

    def size(self, sheet: str) -> int:
        return self.archive.size(self.sheets[sheet])

    def open(self, sheet: str) -> IO[bytes]:
        return self.archive.open(self.sheets[sheet])

    def stated_rows(self, sheet: str) -> int:
        """The rows that a sheet says it has, as far as its size bears that out: formatted blank rows count too."""
        with self.open(sheet) as stream:
            stated = re.search(rb'dimension ref="[A-Z]+\d+:[A-Z]+(\d{1,7})"', stream.read(4096))
        return min(int(stated[1]), self.size(sheet) // _LEAST_ROW_BYTES) if stated else 0

    def head(self, sheet: str, count: int) -> list[list[Any]]:
        """The first rows of a sheet, as text."""
        rows: list[list[Any]] = [[] for _ in range(count)]
        with self.open(sheet) as stream:
            for _, element in ElementTree.iterparse(stream):
                if _local(element.tag) != "c":
                    continue
                address = re.fullmatch(r"([A-Z]{1,3})(\d+)", element.get("r", ""))
                if address is None or not 0 < int(address[2]) <= count:
                    break
                text = "".join(part.text or "" for part in element.iter() if _local(part.tag) in ("v", "t"))
                if text:
                    row = rows[int(address[2]) - 1]
                    row += [""] * (column_number(address[1]) - 1 - len(row))
                    row.append(self._string(int(text)) if element.get("t") == "s" else text)
        return rows

    @cached_property
    def _strings(self) -> list[bytes]:
        """The XML of each shared text. Few are ever wanted here, so none is parsed yet."""
        return re.split(rb"<(?:\w+:)?si[\s/>]", self._shared[_STRINGS])[1:]

    def _string(self, index: int) -> str:
        return html.unescape(b"".join(_TEXT.findall(self._strings[index])).decode())

    def with_only(self, sheets: Mapping[str, bytes]) -> bytes:
        """This workbook with the given XML for some sheets, and none for the rest."""
        buffer = io.BytesIO()
        with zipfile.ZipFile(buffer, "w") as small:
            for name, content in (self._shared | {self.sheets[sheet]: xml for sheet, xml in sheets.items()}).items():
                small.writestr(name, content)
        return buffer.getvalue()
