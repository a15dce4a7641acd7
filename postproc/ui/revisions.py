"""What the latest run changed, against the one before it or the report that the work was reopened from."""

from contextlib import suppress
from typing import Any

from postproc.core.errors import InputError
from postproc.importers.files import InputFile
from postproc.jobs.checking import Result
from postproc.jobs.comparing import Comparison, recorded_result
from postproc.report.comparison.differences import differs


class Revisions:
    def __init__(self) -> None:
        self.comparison: Comparison | None = None
        self._latest: dict[str, Any] | None = None
        self._reports: set[str] = set()

    @property
    def has_run(self) -> bool:
        return self._latest is not None

    def begin_with(self, report: InputFile) -> None:
        if report.sha256 not in self._reports:
            self._reports.add(report.sha256)
            self._latest, self.comparison = recorded_result(report) or self._latest, None

    def note(self, result: Result) -> None:
        """A run that changes nothing, as after an edit of the title block, leaves the comparison on show."""
        before, self._latest = self._latest, result.to_dict("en")
        if before is None or not _reached_drift(before):
            self.comparison = None
            return
        with suppress(InputError):  # a later version's report
            comparison = Comparison(_of_exports(before), _of_exports(self._latest))
            if _has_changes(comparison.to_dict()):
                self.comparison = comparison


def _reached_drift(run: dict[str, Any]) -> bool:
    """Filling in a form that was run half empty is no revision: nearly every line would be new."""
    return any(one["id"] == "drift" and one["status"] != "not_checked" for one in run["checks"])


def _of_exports(run: dict[str, Any]) -> dict[str, Any]:
    """The project file's changes show as parameters. The page writes that file anew for every run."""
    return run | {"inputs": [file for file in run.get("inputs", ()) if not file["name"].endswith(".toml")]}


def changed_checks(data: dict[str, Any]) -> list[dict[str, Any]]:
    def value(side: dict[str, Any] | None) -> Any:
        return side and side["value"]

    return [one for one in data["checks"] if one["status_changed"] or differs(value(one["a"]), value(one["b"]))]


def _has_changes(data: dict[str, Any]) -> bool:
    has_other_values = any(one["changed"] for one in (*data["parameters"], *data["stories"]))
    return has_other_values or bool(data["inputs"] or changed_checks(data))
