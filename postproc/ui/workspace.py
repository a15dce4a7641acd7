"""One piece of work on the page: its files, its form and its outcome."""

import logging
import os
import secrets
import threading
import time
from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path

from werkzeug.datastructures import FileStorage

import postproc
from postproc.core.errors import InputError, complaint
from postproc.core.messages import LANGUAGES, Message
from postproc.core.text import listing
from postproc.importers.files import InputFiles
from postproc.jobs.initialising import Draft
from postproc.jobs.inspecting import Inspection
from postproc.jobs.outcome import Outcome
from postproc.project.entries import nest
from postproc.project.loading import find_project
from postproc.project.validation import ProjectError, validate_project
from postproc.ui import uploads
from postproc.ui.form import Form, carried_over

_LOGO = "project.logo"


@dataclass(frozen=True)
class Slot:
    """A place to drop files."""

    name: str
    suffixes: frozenset[str]
    single: bool = True
    required: bool = True


@dataclass(frozen=True)
class Job:
    name: str
    slots: tuple[Slot, ...]
    steps: tuple[str, ...] = ("files", "project", "result")


_RESULTS = frozenset({".json"})
_SUBMISSIONS = frozenset({".xlsx", ".xlsm", ".xls", ".csv", ".tsv", ".txt"})
JOBS = {
    job.name: job
    for job in (
        Job("check", (Slot("inputs", uploads.INPUTS, single=False),)),
        Job("audit", (Slot("submission", _SUBMISSIONS), Slot("inputs", uploads.INPUTS, single=False, required=False))),
        Job("compare", (Slot("first", _RESULTS), Slot("second", _RESULTS)), steps=("files", "result")),
    )
}


class Workspace:
    def __init__(self, job: Job, root: Path) -> None:
        # The key is in every address, so nobody else on a shared computer can open this work.
        self.job, self.key = job, secrets.token_hex(12)
        self.folder = root / self.key
        for slot in job.slots:
            (self.folder / slot.name).mkdir(parents=True)
        self.activity = Message("page.starting")
        self.left_out: Message | None = None
        # What stopped the work, by the step that shows it.
        self.problems: dict[str, Message] = {}
        self.inspection: Inspection | None = None
        self.outcome: Outcome | None = None
        self.draft = Draft()
        self.form = Form(self.draft.filling)
        self.completed: Draft | None = None
        self.project_file: Path | None = None
        self._opened = InputFiles([])
        self._workbooks: dict[str, bytes] = {}
        self._turn = threading.Lock()

    @property
    def busy(self) -> bool:
        return self._turn.locked()

    def files(self, slot: str) -> list[Path]:
        return sorted((self.folder / slot).iterdir())

    def reaches(self, step: str) -> bool:
        has_files = all(self.files(slot.name) for slot in self.job.slots if slot.required)
        return {"files": True, "project": has_files and step in self.job.steps, "result": bool(self.outcome)}[step]

    def add(self, slot: Slot, dropped: Iterable[FileStorage]) -> bool:
        """Stores the files, then reads them in the background. False if earlier work is still running."""
        named = [upload for upload in dropped if upload.filename]
        accepted = [upload for upload in named if uploads.is_accepted(upload.filename or "", slot.suffixes)]
        accepted = accepted[:1] if slot.single else accepted
        others = listing(uploads.safe_name(upload.filename or "") for upload in named if upload not in accepted)

        def store() -> None:
            self.left_out = Message("page.left_out", names=others) if others else None
            for earlier in self.files(slot.name) if slot.single and accepted else []:
                earlier.unlink()
            for upload in accepted:
                uploads.store(upload, self.folder / slot.name)

        return self._start("files", store, self._read)

    def remove(self, slot: Slot, name: str) -> bool:
        def delete() -> None:
            self.left_out = None
            for path in self.files(slot.name):
                if path.name == name:
                    path.unlink()

        return self._start("files", delete, self._read)

    def try_demo(self) -> bool:
        def demo() -> None:
            postproc.demo(self.folder / "inputs")
            self._read()

        return self._start("files", lambda: None, demo)

    def submit(self, form: Form, language: str | None) -> bool:
        """Keeps the form, and runs the job unless no language is given for it."""
        return self._start("project", lambda: self._keep(form), lambda: self._run(language) if language else None)

    def audit_alone(self, language: str) -> bool:
        """Audits the submission by the parameters that it states itself."""
        return self._start(
            "project", lambda: self._keep(Form(self.form.filling)), lambda: self._compute(None, language)
        )

    def _keep(self, form: Form) -> None:
        self.form, self.completed = form, None

    def _start(self, step: str, now: Callable[[], None], later: Callable[[], None]) -> bool:
        if not self._turn.acquire(blocking=False):
            return False
        try:
            # An outcome never stands beside files or values that it was not computed from.
            self.activity, self.outcome = Message("page.starting"), None
            self.problems.pop(step, None)
            now()
        except BaseException:
            self._turn.release()
            raise
        threading.Thread(target=self._work, args=(step, later), daemon=True).start()
        return True

    def _work(self, step: str, task: Callable[[], None]) -> None:
        try:
            task()
        except InputError as error:
            self.problems[step] = error.message
            if step == "project" and isinstance(error, ProjectError):
                self.form = replace(self.form, faults=error.faults)
        except Exception as error:
            logging.getLogger(__name__).exception("unexpected fault")
            self.problems[step] = complaint(error)
        finally:
            self._turn.release()

    def _report(self, activity: Message) -> None:
        self.activity = activity

    def _read(self) -> None:
        self.inspection = None
        self.problems.clear()
        if self.job.name == "compare":
            if self.files("first") and self.files("second"):
                self.outcome = postproc.compare(*self.files("first"), *self.files("second"))
            return
        self._prefill()
        if self._exports():
            self.inspection = postproc.inspect(self._exports(), self.project_file, progress=self._report)

    def _exports(self) -> InputFiles:
        return self._inputs(but=self.project_file)

    def _inputs(self, but: Path | None = None) -> InputFiles:
        """The dropped files, with what has been read of them so far."""
        others = (but, *self._pictures().values())
        self._opened = InputFiles([path for path in self.files("inputs") if path not in others], self._opened)
        return self._opened

    def _prefill(self) -> None:
        draft, project_file = Draft(), None
        inputs = self._inputs()
        try:
            project_file = find_project(inputs)
            draft = postproc.init(inputs, progress=self._report) if inputs else draft
        finally:
            # What was typed outlives a change of the exports, but not a change of the project file.
            same = project_file == self.project_file
            filling = carried_over(self.form.filling, self.draft.filling, draft.filling) if same else draft.filling
            pictures = self._pictures()
            if len(pictures) == 1 and _LOGO not in filling.entries:
                filling = replace(filling, entries={**filling.entries, _LOGO: next(iter(pictures))})
            self.draft, self.project_file = draft, project_file
            self._keep(Form(filling))

    def _pictures(self) -> dict[str, Path]:
        return {path.name: path for path in self.files("inputs") if path.suffix.lower() in uploads.PICTURES}

    def _run(self, language: str) -> None:
        entries, folder = dict(self.form.filling.entries), self.folder / "project"
        folder.mkdir(exist_ok=True)
        if _LOGO in entries:
            # A path in a form, or in someone else's project file, never reaches outside the dropped files.
            entries[_LOGO] = uploads.safe_name(entries[_LOGO])
            if entries[_LOGO] not in self._pictures():
                raise ProjectError({_LOGO: Message("page.logo_absent")})
            (folder / entries[_LOGO]).write_bytes(self._pictures()[entries[_LOGO]].read_bytes())
        self.completed = Draft.of(validate_project(nest(entries) | dict(self.draft.rest)))
        project = folder / "project.toml"
        project.write_text(self.completed.toml(language), "utf-8")
        self._compute(project, language)

    def _compute(self, project: Path | None, language: str) -> None:
        inputs = self._exports()
        if self.job.name == "audit":
            outcome: Outcome = postproc.audit(self.files("submission")[0], inputs, project, progress=self._report)
        else:
            outcome = postproc.check(inputs, project, progress=self._report)
        # The workbook is made now, so that its faults show beside the form and not in place of a download.
        self._report(Message("progress.writing"))
        language = self.report_language(language)
        self._workbooks = {language: outcome.workbook(language)}
        self.outcome = outcome

    def report_language(self, of_page: str) -> str:
        chosen = self.form.text("project.language")
        return chosen if chosen in LANGUAGES else of_page

    def workbook(self, outcome: Outcome, language: str) -> bytes:
        return self._workbooks.get(language) or outcome.workbook(language)


class Desk:
    """All the work of one run of the page."""

    def __init__(self, root: Path) -> None:
        self.root = root
        self.spaces: dict[str, Workspace] = {}
        self.closing = threading.Event()
        self.last_call = time.monotonic()

    def open(self, job: Job) -> Workspace:
        space = Workspace(job, self.root)
        self.spaces[space.key] = space
        return space

    def note_call(self) -> None:
        self.last_call = time.monotonic()
        with suppress(OSError):
            os.utime(self.root)  # shows another run that this folder is not abandoned
