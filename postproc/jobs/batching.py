"""`batch`: every project below a folder, and one register of them."""

import os
import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

from postproc.core.decoding import missing
from postproc.core.errors import InputError, complaint
from postproc.core.files import OutputOpen, unused_name
from postproc.core.messages import DEFAULT_LANGUAGE, LANGUAGES, Message
from postproc.core.text import fold
from postproc.core.tracing import Origin
from postproc.importers.files import InputFiles, readable_files
from postproc.jobs.checking import check
from postproc.jobs.finding import is_locked, is_report, project_folders, submission_in
from postproc.jobs.loading import PathName, resolve_project
from postproc.jobs.outcome import Outcome, check_language
from postproc.jobs.workers import MOST_WORKERS, in_processes
from postproc.report.data import FORMAT
from postproc.report.register import Entry, Standing, entry_of, register_book
from postproc.verdicts.result import Verdict

_OUTPUT, _REGISTER = "postproc-reports", "register"
_LONGEST_NAME = 80  # leaves room for the folder within Windows' 260 letters
_WORST_FIRST = (Verdict.FAIL, Verdict.INCOMPLETE, Verdict.CONDITIONAL, Verdict.PASS)


class Register(Outcome):
    """The outcome of a batch. `path` is its workbook, whose links lead to the reports beside it."""

    def __init__(self, entries: Sequence[Entry], folder: Path, path: Path, language: str | None) -> None:
        super().__init__(language or DEFAULT_LANGUAGE)
        self.entries, self.path, self._folder = tuple(entries), path, folder
        self.remarks: list[Message] = []

    @property
    def exit_code(self) -> int:
        """1 if a project fails; else 3 if one is incomplete or could not be read; else 0."""
        verdicts = {Verdict(entry.standing.like) for entry in self.entries}
        return next(one for one in _WORST_FIRST if one in verdicts).exit_code

    def to_dict(self, language: str | None = None) -> dict[str, Any]:
        spoken = self._spoken(language)
        projects = [
            {
                "folder": entry.folder,
                "name": entry.name,
                "code": entry.code,
                "verdict": entry.standing.code,
                "headline": entry.standing.value,
                "utilisations": dict(entry.utilisations),
                "remarks": [remark.text(spoken) for remark in entry.remarks],
                "report": entry.report,
                "error": entry.error and entry.error.text(spoken),
            }
            for entry in self.entries
        ]
        return {"format": FORMAT, "projects": projects}

    def workbook(self, language: str | None = None) -> bytes:
        return register_book(self.entries, self._folder.name, self._spoken(language)).close()


class _Task(NamedTuple):
    folder: Path
    label: str
    report: Path
    language: str | None


def batch(
    folder: PathName,
    output: PathName | None = None,
    *,
    language: str | None = None,
    workers: int | None = None,
    progress: Callable[[int, int], None] | None = None,
) -> Register:
    """Checks or audits each project below the folder, and writes its report and the register into `output`.

    `progress` gets the number of projects done and their total. Unless `workers` is 1 the work is done in new
    processes, so a script must call this under ``if __name__ == "__main__":``.
    """
    check_language(language)
    root = Path(folder).resolve()
    target = Path(folder, _OUTPUT) if output is None else Path(output)
    folders = project_folders(root, target.resolve()) if root.is_dir() else []
    if not root.exists() and '"' in str(folder):
        raise missing(Path(folder))  # which explains a stray quotation mark
    if not folders:
        raise InputError(Message("error.no_projects"), Origin(str(folder)))
    path = target / f"{_REGISTER}.xlsx"
    _may_replace(path)  # refuses before the work is done
    tasks = list(_tasks(root, folders, target, language))
    entries: dict[_Task, Entry] = {}
    tell = progress or (lambda done, total: None)
    tell(0, len(tasks))
    for task, entry in _run_all(tasks, min(workers or os.cpu_count() or 1, len(tasks), MOST_WORKERS)):
        entries[task] = entry
        tell(len(entries), len(tasks))
    register = Register([entries[task] for task in tasks], root, path, language)
    register.path, register.remarks = _write(register, path, None, None)
    return register


def _tasks(root: Path, folders: Sequence[Path], output: Path, language: str | None) -> Iterator[_Task]:
    taken = {_REGISTER}
    for folder in folders:
        parts = folder.relative_to(root).parts or (root.name,)
        # Excel reads # and % in a link as part of an address.
        stem = name = re.sub(r"[^\w .,()+-]", "_", " - ".join(parts))[-_LONGEST_NAME:].strip(" .") or "_"
        number = 1
        while fold(name) in taken:
            number += 1
            name = f"{stem} ({number})"
        taken.add(fold(name))
        yield _Task(folder, "/".join(parts), output / f"{name}.xlsx", language)


def _run_all(tasks: Sequence[_Task], workers: int) -> Iterator[tuple[_Task, Entry]]:
    if workers == 1:
        yield from ((task, _run(task)) for task in tasks)
        return
    suspects = []
    for task, entry in in_processes(_run, tasks, workers):
        if entry:
            yield task, entry
        else:
            suspects.append(task)
    # A process may have died for want of the memory that the others took.
    for task, entry in in_processes(_run, suspects, 1):
        yield task, entry or Entry(task.label, Standing.ERROR, error=Message("error.worker_died"))


def _run(task: _Task) -> Entry:
    try:
        outcome = _outcome(task.folder)
        report, remarks = _write(outcome, task.report, task.report.with_suffix(".json"), task.language)
        entry = entry_of(task.label, outcome.to_dict(), outcome.exit_code, report.name)
        return replace(entry, remarks=(*remarks, *entry.remarks))
    except Exception as error:
        reason = complaint(error)
        # As plain texts, since a message's arguments may not survive the way between processes.
        texts = {language: reason.text(language) for language in LANGUAGES}
        return Entry(task.label, Standing.ERROR, error=Message("register.verbatim", **texts))


def _outcome(folder: Path) -> Outcome:
    submission = submission_in(folder)
    if submission is None:
        return check(folder)
    from postproc.jobs.auditing import audit

    whole = InputFiles(folder)
    project = resolve_project(whole, None)
    others = [path for path in readable_files(folder) if path != submission and not (project and path == project.path)]
    return audit(submission, InputFiles(others, whole), project)


def _write(outcome: Outcome, target: Path, json: Path | None, language: str | None) -> tuple[Path, list[Message]]:
    """Where the workbook went, and a remark for each file that is open elsewhere. That changes no verdict."""
    spares = {} if _may_replace(target) else {target: unused_name(target)}
    try:
        outcome.write(spares.get(target, target), json, language)
    except OutputOpen as held:
        spares |= held.spares
    remarks = [Message("register.report_open", file=one.name, spare=spare.name) for one, spare in spares.items()]
    return spares.get(target, target), remarks


def _may_replace(target: Path) -> bool:
    """The names are chosen here and not by the user, so only an earlier report may be replaced.

    False for a file that is locked even against reading.
    """
    if not target.exists() or is_report(target):
        return True
    if is_locked(target):
        return False
    raise InputError(Message("error.not_our_report"), Origin(target.name))
