"""One piece of work on the page: its files, its form and its outcome."""

import secrets
from collections.abc import Callable, Collection, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

from werkzeug.datastructures import FileStorage

import postproc
from postproc.core.errors import InputError
from postproc.core.messages import LANGUAGES, Message
from postproc.core.text import listing
from postproc.jobs.checking import Result
from postproc.jobs.initialising import Draft
from postproc.jobs.inspecting import Inspection
from postproc.jobs.outcome import Outcome
from postproc.project.entries import nest
from postproc.project.filling import Filling
from postproc.project.validation import ProjectError, validate_project
from postproc.ui import uploads
from postproc.ui.cases import CaseList, case_list
from postproc.ui.dropped import Dropped
from postproc.ui.form import Form
from postproc.ui.prefill import LOGO, Prefill
from postproc.ui.recent import Recent
from postproc.ui.revisions import Revisions
from postproc.ui.tabs import Job, Slot
from postproc.ui.worker import Worker

# The keys that bear on how the tables are read, and so on the drawing and the list of cases.
_READING_KEYS = (
    "units.",
    "stories.",
    "cases.modal",
    "building.foundation",
    "building.basements",
    "building.appendages",
)


class Workspace:
    def __init__(self, job: Job, root: Path) -> None:
        # The key is in every address, so nobody else on a shared computer can open this work.
        self.job, self.key = job, secrets.token_hex(12)
        self.folder = root / self.key
        for slot in job.slots:
            self._folder_of(slot.name).mkdir(parents=True)
        self.dropped, self.revisions = Dropped(self.folder / "inputs"), Revisions()
        self.worker = Worker()
        self.left_out: Message | None = None
        self.inspection: Inspection | None = None
        self.cases: CaseList | None = None
        self.outcome: Outcome | None = None
        self.prefill = Prefill(self.dropped)
        self.form = Form(self.prefill.draft.filling)
        self.completed: Draft | None = None
        # Where the user keeps recent projects, if anywhere, and this one's name there.
        self.recent: Recent | None = None
        self.recent_key = secrets.token_hex(6)
        self._read_with: dict[str, str] = {}
        self._workbooks: dict[str, bytes] = {}

    @property
    def project_file(self) -> Path | None:
        return self.prefill.project_file

    def files(self, slot: str) -> list[Path]:
        return sorted(self._folder_of(slot).iterdir())

    def _folder_of(self, slot: str) -> Path:
        """A comparison tells two files of one name apart by their folders, so those are named as the page does."""
        return self.folder / {"first": "A", "second": "B"}.get(slot, slot)

    def reaches(self, step: str) -> bool:
        has_files = all(self.files(slot.name) for slot in self.job.slots if slot.required)
        is_read = has_files and not self.dropped.rivals
        return {"files": True, "project": is_read and step in self.job.steps, "result": bool(self.outcome)}[step]

    def add(self, slot: Slot, dropped: Iterable[FileStorage]) -> bool:
        """Stores the files, then reads them in the background. False if earlier work is still running."""
        named = [upload for upload in dropped if upload.filename]
        accepted = [upload for upload in named if uploads.is_accepted(upload.filename or "", slot.suffixes)]
        accepted = accepted[:1] if slot.single else accepted
        others = listing(uploads.safe_name(upload.filename or "") for upload in named if upload not in accepted)

        def store() -> None:
            self.left_out = Message("page.left_out", names=others) if others else None
            if not slot.single:
                self.dropped.store(accepted)
            elif accepted:
                for earlier in self.files(slot.name):
                    earlier.unlink()
                uploads.store(accepted[0], self._folder_of(slot.name))

        return self._start("files", store, self._read)

    def remove(self, slot: Slot, name: str) -> bool:
        def delete() -> None:
            self.left_out = None
            if not slot.single:
                self.dropped.remove(name)
            for path in self.files(slot.name):
                if path.name == name:
                    path.unlink()

        return self._start("files", delete, self._read)

    def settle(self, replacing: Collection[str], language: str | None) -> bool:
        """Replaces earlier files by their revisions. With a language, the job is then run again."""

        def read() -> None:
            self._read()
            if language and self.reaches("project") and self.has_exports:
                self.worker.attempt("project", lambda: self._run(language))

        return self._start("files", lambda: self.dropped.settle(replacing), read)

    def try_demo(self) -> bool:
        def demo() -> None:
            postproc.demo(self.dropped.folder)
            self._read()

        return self._start("files", lambda: None, demo)

    def reopen(self, recent: Recent, key: str) -> bool:
        def copy() -> None:
            self.recent_key = key
            for path in recent.files(key):
                (self.dropped.folder / path.name).write_bytes(path.read_bytes())
            self._read()

        return self._start("files", lambda: None, copy)

    def keep(self, form: Form) -> bool:
        """Keeps what was typed. The outcome stands as long as no value has changed."""
        if self.worker.busy:
            return False
        if self._stated(form) != self._stated(self.form):
            self.outcome = None
            self.worker.problems.pop("project", None)
            self._keep(form)
        return True

    def _stated(self, form: Form) -> dict[str, str]:
        entries = self.cases.unfrozen(form.filling.entries) if self.cases else form.filling.entries
        return form.comparable(entries)

    def submit(self, form: Form, language: str) -> bool:
        return self._start("project", lambda: self._keep(form), lambda: self._run(language))

    def audit_alone(self, language: str) -> bool:
        """Audits the submission by the parameters that it states itself."""
        without_faults = Form(self.form.filling)
        return self._start("project", lambda: self._keep(without_faults), lambda: self._compute(None, language))

    def _keep(self, form: Form) -> None:
        if self.cases:
            form = Form(replace(form.filling, entries=self.cases.unfrozen(form.filling.entries)))
        self.form, self.completed = form, None

    def _start(self, step: str, now: Callable[[], None], later: Callable[[], None]) -> bool:
        def begin() -> None:
            self.outcome = None  # it never stands beside files or values that it was not computed from
            now()

        return self.worker.start(step, begin, later)

    @contextmanager
    def _showing_faults(self) -> Iterator[None]:
        """What is wrong with the project is also shown beside its field."""
        try:
            yield
        except ProjectError as error:
            self.form = replace(self.form, faults=error.faults)
            raise

    def _read(self) -> None:
        self.inspection = self.cases = None
        self.worker.problems.clear()
        if self.job.name == "compare":
            if self.files("first") and self.files("second"):
                self.outcome = postproc.compare(*self.files("first"), *self.files("second"))
            return
        self.dropped.find_rivals()
        if self.dropped.rivals:
            return
        self._prefill()
        if self.has_exports:
            self._inspect(self.project_file)
            self._keep(self.form)

    @property
    def has_exports(self) -> bool:
        return bool(set(self.dropped.files(but=self.project_file)) - set(self.dropped.reports))

    def _inspect(self, project: Path | None) -> None:
        self.inspection = postproc.inspect(
            self.dropped.files(but=self.project_file), project, progress=self.worker.report
        )
        self.cases = case_list(self.inspection.model)
        filling = self.prefill.draft.filling if project == self.project_file else self.form.filling
        self._read_with = self._reading_entries(filling)

    @staticmethod
    def _reading_entries(filling: Filling) -> dict[str, str]:
        return Form.comparable({key: value for key, value in filling.entries.items() if key.startswith(_READING_KEYS)})

    def _prefill(self) -> None:
        is_audit = self.job.name == "audit"
        submission = next(iter(self.files("submission")), None) if is_audit else None
        try:
            self.prefill.read(submission, self.worker.report)
        finally:
            self._keep(Form(self.prefill.under(self.form.filling)))
        if not is_audit:
            for report in self.dropped.reports:
                self.revisions.begin_with(self.dropped.files().file(report))

    def _run(self, language: str) -> None:
        with self._showing_faults():
            project = self._write_project(language)
            if self.inspection and self._reading_entries(self.form.filling) != self._read_with:
                self._inspect(project)
            self._compute(project, language)

    def _write_project(self, language: str) -> Path:
        entries, folder = dict(self.form.filling.entries), self.folder / "project"
        folder.mkdir(exist_ok=True)
        if LOGO in entries:
            # A path in a form, or in someone else's project file, never reaches outside the dropped files.
            entries[LOGO] = uploads.safe_name(entries[LOGO])
            (folder / entries[LOGO]).write_bytes(self.prefill.logo(entries[LOGO]))
        self.completed = Draft.of(validate_project(nest(entries) | dict(self.prefill.draft.rest)))
        project = folder / "project.toml"
        project.write_text(self.completed.toml(language), "utf-8")
        return project

    def _compute(self, project: Path | None, language: str) -> None:
        inputs = self.dropped.files(but=self.project_file)
        if self.job.name == "audit":
            outcome: Outcome = postproc.audit(self.files("submission")[0], inputs, project, progress=self.worker.report)
        else:
            outcome = postproc.check(inputs, project, progress=self.worker.report)
        # The workbook is made now, so that its faults show beside the form and not in place of a download.
        self.worker.report(Message("progress.writing"))
        language = self.report_language(language)
        self._workbooks = {language: outcome.workbook(language)}
        if isinstance(outcome, Result):
            self.revisions.note(outcome)
        self.outcome = outcome
        self.remember()

    def remember(self) -> None:
        """The exports and the report, which carries the project. A full disk must not cost the user the result."""
        self.worker.problems.pop("result", None)
        if self.recent is None or not isinstance(self.outcome, Result):
            return
        language, report = next(iter(self._workbooks.items()))
        superseded = (self.project_file, *self.dropped.reports)
        try:
            files = {path.name: path.read_bytes() for path in self.dropped.paths if path not in superseded}
            title = self.form.text("project.name") or listing(files, 2)
            self.recent.keep(self.recent_key, title, files | {Message("file.report").text(language): report})
        except (InputError, OSError):
            self.worker.problems["result"] = Message("page.not_remembered")

    def report_language(self, of_page: str) -> str:
        chosen = self.form.text("project.language")
        return chosen if chosen in LANGUAGES else of_page

    def workbook(self, outcome: Outcome, language: str) -> bytes:
        return self._workbooks.get(language) or outcome.workbook(language)
