"""`check`: exports and a project in, every check out."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from postproc.assessment import CHECK_IDS, assess
from postproc.core.errors import InputError
from postproc.core.messages import Message
from postproc.core.tracing import now
from postproc.importers.inputs import Progress
from postproc.jobs.loading import Loaded, Paths, ProjectSource, load
from postproc.jobs.outcome import Outcome
from postproc.report.data import line_data, result_data, story_data

if TYPE_CHECKING:
    import pandas as pd

_SUMMARY_COLUMNS = ["id", "direction", "clause", "status", "value", "limit", "utilisation", "story", "case", "message"]


class Result(Outcome):
    """The checks of one project. Lengths are in m, forces in kN, accelerations in m/s² and element forces in N."""

    def __init__(self, loaded: Loaded) -> None:
        super().__init__(loaded.language, loaded.protected)
        self._assessment = assess(loaded.model, loaded.project, loaded.inputs.hazards, loaded.inputs.warnings)
        self._files = [*loaded.inputs.files, *filter(None, [loaded.project_file])]

    def __repr__(self) -> str:
        return f"<Result {self._assessment.study.edition.name}: {self.verdict}>"

    @property
    def verdict(self) -> str:
        """``pass``, ``fail`` or ``incomplete``."""
        return now(self._assessment.verdict).value

    @property
    def exit_code(self) -> int:
        return now(self._assessment.verdict).exit_code

    def to_dict(self, language: str | None = None) -> dict[str, Any]:
        return result_data(self._assessment, self._files, self._spoken(language))

    def workbook(self, language: str | None = None) -> bytes:
        from postproc.report.checking import checking_book

        book = checking_book(self._assessment, self._files, self._spoken(language))
        return book.close(self.to_dict("en"), self._assessment.study.project)

    def summary(self, language: str | None = None) -> pd.DataFrame:
        """One row a check and direction."""
        return _frame(self.to_dict(language)["checks"])[_SUMMARY_COLUMNS]

    def stories(self) -> pd.DataFrame:
        """One row a story, from level 1 upwards."""
        return _frame([story_data(story) for story in self._assessment.study.model.stories])

    def frame(self, check: str, *, all_cases: bool = False) -> pd.DataFrame:
        """A check's rows by its id: each story's worst case in each direction, or every case."""
        if check not in CHECK_IDS:
            raise ValueError(f"check must be one of {CHECK_IDS}, not {check!r}")
        rows = [
            {"direction": one.direction} | line_data(one, line)
            for one in self._assessment.of(check)
            for line in (one.lines if all_cases else one.rows)
        ]
        return _frame(rows, None if rows else ["direction", "level", "story", "case", "value", "status"])


def _frame(rows: list[dict[str, Any]], columns: list[str] | None = None) -> pd.DataFrame:
    import pandas as pd

    return pd.DataFrame(rows, columns=columns)


def check(inputs: Paths, project: ProjectSource = None, *, progress: Progress | None = None) -> Result:
    """Checks the exports in these files or folders.

    `project` is a project file's path, or its content as a mapping; without it, one is looked for among the inputs.
    Raises `InputError` where the input is unusable.
    """
    loaded = load(inputs, project, progress)
    loaded.require_tables()
    if not loaded.has_project:
        raise InputError(Message("error.no_project"))
    if progress:
        progress(Message("progress.checking"))
    return Result(loaded)
