"""What one file holds. Its content decides how it is read, not its extension; a reader is imported when needed."""

import io
import re
from dataclasses import dataclass, field

from postproc.core import limits
from postproc.core.decoding import decode
from postproc.core.errors import InputError
from postproc.core.messages import Message
from postproc.core.tracing import Origin
from postproc.importers import access, workbook
from postproc.importers.grid import StoryLists
from postproc.importers.table import Table
from postproc.importers.xlsx_package import Package
from postproc.model import HazardReport

_TEXT_SUFFIXES = {".csv", ".tsv", ".txt"}
SUFFIXES = _TEXT_SUFFIXES | {".xlsx", ".xlsm", ".xls", ".xlsb", ".ods", ".accdb", ".mdb", ".s2k", ".$2k", ".pdf"}
_EXPORT_LINE = re.compile(rb"^\W{0,9}(?:table:|(?:story|kat|joint)\"?[,;\t])", re.IGNORECASE | re.MULTILINE)
_HEAD_BYTES, _TAIL_BYTES = 20_000, 200  # where an export's first table and its end mark are looked for
_PDF_HEADER_BYTES = 1024  # PDF readers allow so much before the signature


@dataclass
class Contents:
    tables: list[Table] = field(default_factory=list)
    lists: StoryLists = field(default_factory=StoryLists)
    hazard: HazardReport | None = None
    # Why a file that need not be an export could not be read.
    fault: InputError | None = None


def read_contents(content: bytes, package: Package | None, name: str, suffix: str) -> Contents:
    found = Contents()
    if content.startswith((workbook.ZIP_SIGNATURE, workbook.OLE_SIGNATURE)):
        found.tables = workbook.read_workbook(content, name, package, found.lists)
    elif access.is_database(content):
        found.tables = access.read_database(content, name)
    elif b"%PDF-" in content[:_PDF_HEADER_BYTES]:
        from postproc.importers.afad import read_hazard_report

        found.hazard = read_hazard_report(content, name)
    elif not content or content.isspace():
        raise InputError(Message("error.empty_file"), Origin(name))
    else:
        found.tables = _read_text(content, name, found.lists)
        has_tables = found.tables or found.lists.tables or found.lists.faults
        is_whole_s2k = b"END TABLE DATA" in content[-_TAIL_BYTES:]
        if suffix in SUFFIXES - _TEXT_SUFFIXES and not (has_tables or is_whole_s2k):
            raise InputError(Message("error.unknown_format"), Origin(name))
    return found


def unreadable(error: InputError, content: bytes, suffix: str, named: bool) -> Contents:
    """What stands for a file that cannot be read. Raises unless the run can do without it."""
    if _may_be_unrelated(error, content, suffix, named):
        return Contents(fault=error)
    if error.code == "unknown_format" and suffix in SUFFIXES:
        raise InputError(Message("error.not_its_format", suffix=suffix), error.origin) from None
    raise error


def _may_be_unrelated(error: InputError, content: bytes, suffix: str, named: bool) -> bool:
    """Whether a file that cannot be read may be a model, a drawing or a note, which should stop nothing."""
    if suffix == ".pdf":
        return not named and error.code in ("damaged_pdf", "unknown_format", "empty_file")
    if suffix in SUFFIXES - {".txt"} or _EXPORT_LINE.search(content[:_HEAD_BYTES].replace(b"\0", b"")):
        return False
    return error.code in ("unknown_format", "empty_file", "damaged_text", "too_wide")


def _read_text(content: bytes, name: str, lists: StoryLists) -> list[Table]:
    from postproc.importers import delimited, sap_printed, sap_text

    if len(content) > limits.ROWS and (content.count(b"\n") or content.count(b"\r")) > limits.ROWS:
        raise InputError(Message("error.too_many_rows", limit=limits.ROWS), Origin(name))
    text = decode(content, name)
    if "\r" in text:
        text = io.IncrementalNewlineDecoder(None, translate=True).decode(text, final=True)
    if sap_text.is_record_file(text):
        return sap_text.read_records(text, name)
    if sap_printed.is_printed_file(text):
        return sap_printed.read_printed(text, name)
    return delimited.read_delimited(text, name, lists)
