"""Reads the files and folders that the user names. A file's content decides how it is read, not its extension."""

import hashlib
import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from pathlib import Path

from postproc.core import limits
from postproc.core.decoding import decode, read_bytes, read_folder
from postproc.core.errors import InputError
from postproc.core.messages import Message
from postproc.core.tracing import Origin
from postproc.importers import delimited, layouts, sap_printed, sap_text, workbook
from postproc.importers.afad import read_hazard_report
from postproc.importers.grid import StoryLists
from postproc.importers.table import Table
from postproc.model import HazardReport, SourceFile

Progress = Callable[[Message], None]
SUFFIXES = {".xlsx", ".xlsm", ".xls", ".csv", ".tsv", ".txt", ".s2k", ".$2k", ".pdf"}
# Exports in a form that is not read, and unfinished downloads. A folder's other files are passed over in silence.
_UNREAD_SUFFIXES = {".xlsb", ".ods", ".mdb", ".accdb", ".crdownload", ".part"}
_NEVER_PLAIN_TEXT = {".xlsx", ".xlsm", ".xls", ".s2k", ".$2k", ".pdf"}
_EXPORT_LINE = re.compile(rb"^\W{0,9}(?:table:|(?:story|kat|joint)\"?[,;\t])", re.IGNORECASE | re.MULTILINE)


@dataclass
class Inputs:
    files: list[SourceFile] = field(default_factory=list)
    tables: list[Table] = field(default_factory=list)
    hazards: list[HazardReport] = field(default_factory=list)
    warnings: list[Message] = field(default_factory=list)
    # Every file of the user's that was opened, used or not. None of them may be overwritten.
    opened: list[Path] = field(default_factory=list)


@dataclass
class _Found:
    """What one file holds."""

    source: SourceFile
    tables: list[Table] = field(default_factory=list)
    lists: StoryLists = field(default_factory=StoryLists)
    hazard: HazardReport | None = None
    # This product's own workbooks are marked "report" or "project".
    marker: str | None = None
    # Why a file that need not be an export could not be read.
    fault: InputError | None = None


def list_folder(folder: Path, suffixes: Iterable[str] = SUFFIXES) -> list[Path]:
    paths = read_folder(folder)
    found = [p for p in paths if p.suffix.lower() in suffixes and not p.name.startswith(("~$", ".")) and p.is_file()]
    # SAP2000 saves a .$2k beside the model on its own; an exported .s2k of that name has the same tables and more.
    exported = {path.stem for path in found if path.suffix.lower() == ".s2k"}
    return [path for path in found if not (path.suffix.lower() == ".$2k" and path.stem in exported)]


def read_inputs(paths: Iterable[Path], progress: Progress | None = None, skip: Iterable[Path] = ()) -> Inputs:
    inputs, skipped = Inputs(), {path.resolve() for path in skip}
    by_digest: dict[str, _Found] = {}
    for given in paths:
        for path in list_folder(given, SUFFIXES | _UNREAD_SUFFIXES) if given.is_dir() else [given]:
            if path.resolve() in skipped or path.name.startswith("~$") or path.suffix.lower() == ".toml":
                continue
            if progress:
                progress(Message("progress.reading", file=path.name))
            content = b"" if path != given and path.suffix.lower() in _UNREAD_SUFFIXES else read_bytes(path)
            digest = hashlib.sha256(content).hexdigest()
            key = digest if content else str(path)
            if key not in by_digest:
                taken = any(found.source.name == path.name for found in by_digest.values())
                source = SourceFile(path, f"{path.name} [{digest[:6]}]" if taken else path.name, digest)
                by_digest[key] = _read_file(source, content, named=path == given)
            if by_digest[key].marker != "report":
                inputs.opened.append(path)
            if sum(len(table) for found in by_digest.values() for table in found.tables) > limits.ROWS:
                raise InputError(Message("error.too_many_rows", limit=limits.ROWS), Origin(path.name))
    _gather(inputs, [found for found in by_digest.values() if found.marker not in ("report", "project")])
    return inputs


def _gather(inputs: Inputs, files: list[_Found]) -> None:
    has_data = any(
        one.tables or ((one.lists.tables or one.lists.faults) and not one.lists.beside_checks) for one in files
    )
    for found in files:
        name = found.source.name
        tables = found.tables + _story_lists(found, has_data)
        inputs.tables += tables
        inputs.hazards += [found.hazard] if found.hazard else []
        if tables or found.hazard:
            inputs.files.append(found.source)
        if found.fault:
            inputs.warnings.append(Message("warning.file_unreadable", file=name, reason=found.fault.reason))
        elif found.lists.faults or len(tables) < len(found.tables + found.lists.tables):
            inputs.warnings.append(Message("warning.story_lists_unused", file=name))
        elif not (tables or found.hazard):
            inputs.warnings.append(Message("warning.file_unused", file=name))
    if not inputs.files and (fault := next((found.fault for found in files if found.fault), None)):
        raise fault


def _story_lists(found: _Found, has_data: bool) -> list[Table]:
    """The file's lists of stories that are input, and not part of a submission or of sums done inside an export."""
    lists = found.lists
    if lists.beside_checks and has_data:
        return []
    if any(table.layout.program != layouts.STORY_TABLE for table in found.tables):
        return [table for table in lists.tables if table.layout.program != layouts.STORY_TABLE or "level" in table]
    # On its own, one table with a column of verdicts is a story table with a helper column.
    is_single = len(lists.tables) == 1 and lists.tables[0].layout.program == layouts.STORY_TABLE
    if lists.beside_checks and not found.tables and not is_single:
        raise InputError(Message("error.looks_like_submission"), Origin(found.source.name))
    if lists.faults:
        raise lists.faults[0]
    return lists.tables


def _read_file(source: SourceFile, content: bytes, named: bool) -> _Found:
    found, suffix = _Found(source), source.path.suffix.lower()
    try:
        _read_content(found, content, suffix)
    except InputError as error:
        if not _may_be_unrelated(error, content, suffix, named):
            if error.code == "unknown_format" and suffix in SUFFIXES:
                raise InputError(Message("error.not_its_format", suffix=suffix), error.origin) from None
            raise
        found.fault = error
    return found


def _may_be_unrelated(error: InputError, content: bytes, suffix: str, named: bool) -> bool:
    """Whether a file that cannot be read may be a model, a drawing or a note, which should stop nothing."""
    if suffix == ".pdf":
        return not named and error.code in ("damaged_pdf", "unknown_format", "empty_file")
    if suffix in SUFFIXES - {".txt"} or _EXPORT_LINE.search(content[:20_000].replace(b"\0", b"")):
        return False
    return error.code in ("unknown_format", "empty_file", "damaged_text", "too_wide")


def _read_content(found: _Found, content: bytes, suffix: str) -> None:
    name = found.source.name
    if content.startswith((workbook.ZIP_SIGNATURE, workbook.OLE_SIGNATURE)):
        package = workbook.open_package(content, name)
        found.marker = package.marker if package else None
        if found.marker not in ("report", "project"):
            found.tables = workbook.read_workbook(content, name, package, found.lists)
    elif b"%PDF-" in content[:1024]:
        found.hazard = read_hazard_report(content, name)
    elif not content or content.isspace():
        unread = suffix in _UNREAD_SUFFIXES
        raise InputError(Message("error.unknown_format" if unread else "error.empty_file"), Origin(name))
    else:
        found.tables = _read_text(content, name, found.lists)
        has_tables = found.tables or found.lists.tables or found.lists.faults or b"END TABLE DATA" in content[-200:]
        if suffix in _NEVER_PLAIN_TEXT and not has_tables:
            raise InputError(Message("error.unknown_format"), Origin(name))


def _read_text(content: bytes, name: str, lists: StoryLists) -> list[Table]:
    if len(content) > limits.ROWS and (content.count(b"\n") or content.count(b"\r")) > limits.ROWS:
        raise InputError(Message("error.too_many_rows", limit=limits.ROWS), Origin(name))
    text = decode(content, name)
    if "\r" in text:
        text = text.replace("\r\n", "\n").replace("\r", "\n")
    if sap_text.is_record_file(text):
        return sap_text.read_records(text, name)
    if sap_printed.is_printed_file(text):
        return sap_printed.read_printed(text, name)
    return delimited.read_delimited(text, name, lists)
