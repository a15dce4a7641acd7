"""Gathers the tables and hazard reports of a run's files, and says which files went unused."""

from collections.abc import Callable, Iterable
from copy import copy
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from postproc.core import limits
from postproc.core.errors import InputError
from postproc.core.messages import Message
from postproc.core.tracing import Origin
from postproc.importers import layouts
from postproc.importers.contents import SUFFIXES, Contents
from postproc.importers.files import InputFiles, Paths
from postproc.importers.table import Table
from postproc.model import HazardReport, SourceFile

Progress = Callable[[Message], None]
# A folder's other files are passed over in silence.
_UNFINISHED_DOWNLOADS = {".crdownload", ".part"}


@dataclass
class Inputs:
    files: list[SourceFile] = field(default_factory=list)
    tables: list[Table] = field(default_factory=list)
    hazards: list[HazardReport] = field(default_factory=list)
    warnings: list[Message] = field(default_factory=list)
    # Every file of the user's that was opened, used or not. None of them may be overwritten.
    opened: list[Path] = field(default_factory=list)


class _Read(NamedTuple):
    source: SourceFile
    contents: Contents


def read_inputs(paths: Paths, progress: Progress | None = None, skip: Iterable[Path] = ()) -> Inputs:
    inputs, skipped = Inputs(), {path.resolve() for path in skip}
    by_digest: dict[str, _Read] = {}
    for file, named in InputFiles.of(paths).listed:
        path, suffix = file.path, file.path.suffix.lower()
        if suffix == ".toml" or not (named or suffix in SUFFIXES | _UNFINISHED_DOWNLOADS) or path.resolve() in skipped:
            continue
        if suffix in _UNFINISHED_DOWNLOADS and not named:
            fault = InputError(Message("error.unfinished_download"), Origin(path.name))
            by_digest[str(path)] = _Read(SourceFile(path, path.name, ""), Contents(fault=fault))
            inputs.opened.append(path)
            continue
        if progress:
            progress(Message("progress.reading", file=path.name))
        digest = file.sha256
        if file.marker != "report":
            inputs.opened.append(path)
        key = digest if file.size else str(path)
        if key not in by_digest and file.marker not in ("report", "project"):
            taken = any(one.source.name == path.name for one in by_digest.values())
            source = SourceFile(path, f"{path.name} [{digest[:6]}]" if taken else path.name, digest)
            by_digest[key] = _Read(source, file.contents(source.name, named))
        file.release()
        if sum(len(table) for one in by_digest.values() for table in one.contents.tables) > limits.ROWS:
            raise InputError(Message("error.too_many_rows", limit=limits.ROWS), Origin(path.name))
    _gather(inputs, list(by_digest.values()))
    return inputs


def _gather(inputs: Inputs, files: list[_Read]) -> None:
    has_data = any(
        one.tables or ((one.lists.tables or one.lists.faults) and not one.lists.beside_checks) for _, one in files
    )
    for source, found in files:
        name = source.name
        tables = found.tables + _story_lists(found, name, has_data)
        # Copies, since a project may set a table's decimal mark, and the next project another.
        inputs.tables += map(copy, tables)
        inputs.hazards += [found.hazard] if found.hazard else []
        if tables or found.hazard:
            inputs.files.append(source)
        if found.fault:
            inputs.warnings.append(Message("warning.file_unreadable", file=name, reason=found.fault.reason))
        elif found.lists.faults or len(tables) < len(found.tables + found.lists.tables):
            inputs.warnings.append(Message("warning.story_lists_unused", file=name))
        elif not (tables or found.hazard):
            inputs.warnings.append(Message("warning.file_unused", file=name))
    if not inputs.files and (fault := next((found.fault for _, found in files if found.fault), None)):
        raise fault


def _story_lists(found: Contents, name: str, has_data: bool) -> list[Table]:
    """The file's lists of stories that are input, and not part of a submission or of sums done inside an export."""
    lists = found.lists
    if lists.beside_checks and has_data:
        return []
    if any(table.layout.program != layouts.STORY_TABLE for table in found.tables):
        return [table for table in lists.tables if table.layout.program != layouts.STORY_TABLE or "level" in table]
    # On its own, one table with a column of verdicts is a story table with a helper column.
    is_single = len(lists.tables) == 1 and lists.tables[0].layout.program == layouts.STORY_TABLE
    if lists.beside_checks and not found.tables and not is_single:
        raise InputError(Message("error.looks_like_submission"), Origin(name))
    if lists.faults:
        raise lists.faults[0]
    return lists.tables
