"""`audit`: a consultant's workbook in, what is wrong with it out."""

from pathlib import Path
from typing import Any

from postproc.auditing.auditor import review, stated_in_book
from postproc.auditing.explain.review import Review
from postproc.auditing.read.book import Book
from postproc.auditing.read.files import SUFFIXES, open_book
from postproc.auditing.understand.project import Given
from postproc.auditing.understand.screening import Screening
from postproc.core.errors import InputError
from postproc.core.files import write_outputs
from postproc.core.messages import Message
from postproc.core.tracing import Origin
from postproc.importers.files import InputFiles
from postproc.importers.inputs import Progress
from postproc.jobs.loading import Loaded, PathName, Paths, ProjectSource, load_for, resolve_project
from postproc.jobs.outcome import Outcome, check_targets
from postproc.project.schema import Project, blank_project
from postproc.report.review.data import review_data

SUBMISSION_SUFFIXES = SUFFIXES


class Audit(Outcome):
    """The audit of one submission."""

    def __init__(self, found: Review, loaded: Loaded, submission: Path) -> None:
        super().__init__(loaded.language, [submission, *loaded.protected])
        self._review, self._files = found, loaded.inputs.files

    def __repr__(self) -> str:
        return f"<Audit of {self._review.book.name}: {self.conclusion}>"

    @property
    def conclusion(self) -> str:
        """``clean``, ``errors``, or ``incomplete`` where part of the submission was not understood."""
        return self._review.conclusion.value

    @property
    def exit_code(self) -> int:
        return self._review.conclusion.exit_code

    def to_dict(self, language: str | None = None) -> dict[str, Any]:
        return review_data(self._review, self._files, self._spoken(language))

    def workbook(self, language: str | None = None) -> bytes:
        from postproc.report.review.workbook import review_book

        return review_book(self._review, self._files, self._spoken(language)).close()

    def marked(self, language: str | None = None) -> bytes:
        """The content of an .xlsx copy of the submission, with the findings' cells coloured and commented."""
        from postproc.report.review.marked import marked_copy

        return marked_copy(self._review, self._spoken(language))

    def write_marked(self, path: PathName, language: str | None = None) -> None:
        """Writes that copy, and never over the submission. Named .xlsm, it keeps the macros of an xlsm file."""
        from postproc.report.review.marked import marked_copy

        keep_macros = Path(path).suffix.lower() == Path(self._review.book.name).suffix.lower() == ".xlsm"
        check_targets(None if keep_macros else path, None)
        write_outputs({Path(path): marked_copy(self._review, self._spoken(language), keep_macros)}, self._protected)


def audit(
    submission: PathName, inputs: Paths = (), project: ProjectSource = None, *, progress: Progress | None = None
) -> Audit:
    """Audits a workbook of checks against itself, against the code and, if they are given, against the exports.

    Raises `InputError` where an input is unusable or no check table is understood.
    """
    path, paths = Path(submission), InputFiles.of(inputs)
    found = resolve_project(paths, project)
    if progress:
        progress(Message("progress.reading", file=path.name))
    book = open_book(path, Screening(found))
    try:
        return _audit(book, path, paths, found, progress)
    except InputError as error:
        if error.code in ("no_tables", "submission_not_understood") and _is_export(book):
            raise InputError(Message("error.submission_is_export"), Origin(path.name)) from None
        raise


def stated_values(submission: PathName) -> dict[str, Any]:
    """The values that a submission states, under the project file's dotted keys. Empty if it cannot be read."""
    try:
        book = open_book(Path(submission), Screening(None))
        return stated_in_book(book, blank_project())
    except InputError:
        return {}


def _is_export(book: Book) -> bool:
    corners = (sheet.at(0, 0) for sheet in book.sheets)
    return any(cell and cell.text.upper().startswith("TABLE:") for cell in corners)


def _audit(book: Book, path: Path, paths: InputFiles, found: Project | None, progress: Progress | None) -> Audit:
    loaded = load_for(paths, found, progress, skip=[path])
    read = loaded.inputs
    # A file that was meant as an export must not be passed over in silence.
    if read.tables or (read.warnings and not read.hazards):
        loaded.require_tables()
    if progress:
        progress(Message("progress.auditing"))
    model = loaded.model if read.tables else None
    digests = [file.sha256 for file in read.files]
    given = Given(loaded.project, loaded.has_project, model, read.hazards, read.warnings, digests)
    return Audit(review(book, given), loaded, path)
