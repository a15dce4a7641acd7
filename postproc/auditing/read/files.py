"""Opens a submission. Its content tells what kind of file it is, and its name does not."""

from pathlib import Path

from postproc.auditing.read import sta4cad, workbooks
from postproc.auditing.read.book import Book, Screen
from postproc.core.decoding import read_bytes
from postproc.core.errors import InputError
from postproc.core.messages import Message
from postproc.core.tracing import Origin
from postproc.importers.workbook import OLE_SIGNATURE, ZIP_SIGNATURE

SUFFIXES = (".xlsx", ".xlsm", ".xlsb", ".xls", ".ods", ".csv", ".txt", ".docx", ".pdf", ".gpr")
_PDF_HEAD = 1024  # bytes in which a PDF's signature may stand


def open_book(path: Path, screen: Screen) -> Book:
    content, name = read_bytes(path), path.name
    if content.startswith(ZIP_SIGNATURE) and b"word/document" in content and b"xl/workbook.xml" not in content:
        from postproc.auditing.read.word import read_word

        return read_word(content, name, screen)
    if content.startswith(OLE_SIGNATURE) and path.suffix.lower() == ".doc":
        raise InputError(Message("error.submission_old_word"), Origin(name))
    if content.startswith((ZIP_SIGNATURE, OLE_SIGNATURE)):
        return workbooks.read_workbook(content, name, screen)
    if b"%PDF-" in content[:_PDF_HEAD]:
        from postproc.auditing.read.pdf import read_pdf

        return read_pdf(content, name, screen)
    if not content.strip() or content.startswith(b"{\\rtf"):
        raise InputError(Message("error.submission_format"), Origin(name))
    if sta4cad.is_report(content):
        return sta4cad.read_report(content, name)
    return workbooks.read_delimited(content, name, screen)
