"""`compare`: two results side by side."""

from __future__ import annotations

import io
import json
from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeAlias

from pydantic import ValidationError
from python_calamine import CalamineWorkbook

from postproc.core.decoding import decode
from postproc.core.errors import InputError
from postproc.core.messages import Message
from postproc.core.tracing import Origin
from postproc.importers.files import InputFile
from postproc.importers.workbook import refusing_damage
from postproc.jobs.checking import Result
from postproc.jobs.loading import PathName
from postproc.jobs.outcome import Outcome
from postproc.report.comparison.differences import comparison_data
from postproc.report.comparison.runs import Run

if TYPE_CHECKING:
    import pandas as pd

RunSource: TypeAlias = PathName | Result | Mapping[str, Any]


class Comparison(Outcome):
    """Two runs, per check and story. A change is B over A, less one."""

    def __init__(self, a: RunSource, b: RunSource) -> None:
        paths = [None if isinstance(source, Result | Mapping) else Path(source) for source in (a, b)]
        super().__init__(protected=[path for path in paths if path])
        first, second = (path.name if path else side for side, path in zip("AB", paths, strict=True))
        if first == second:
            first, second = (f"{path.resolve().parent.name}/{path.name}" for path in paths if path)
        self._names = (first, second)
        self._runs = (_read(a, first), _read(b, second))

    @property
    def exit_code(self) -> int:
        return 0

    def to_dict(self, language: str | None = None) -> dict[str, Any]:
        return comparison_data(*self._runs, self._names)

    def workbook(self, language: str | None = None) -> bytes:
        from postproc.report.comparison.workbook import comparison_book

        return comparison_book(*self._runs, self._names, self._spoken(language)).close()

    def summary(self) -> pd.DataFrame:
        """One row a check and direction."""
        import pandas as pd

        return pd.json_normalize(self.to_dict()["checks"], sep="_").drop(columns="rows")


def _read(source: RunSource, name: str) -> Run:
    try:
        if isinstance(source, Result | Mapping):
            return Run.model_validate(source.to_dict() if isinstance(source, Result) else source)
        file = InputFile(Path(source))
        is_workbook = file.content.startswith(b"PK")
        return Run.model_validate(recorded_result(file) if is_workbook else json.loads(decode(file.content, name)))
    except (ValidationError, ValueError, RecursionError):
        raise InputError(Message("error.not_a_result"), Origin(name)) from None


def recorded_result(file: InputFile) -> dict[str, Any] | None:
    """The result that a check's workbook was written with, whatever was edited in it since."""
    from postproc.auditing import record

    if file.marker != "report" or file.package is None or record.SHEET not in file.package.sheets:
        return None
    with refusing_damage(file.path.name):
        rows = CalamineWorkbook.from_filelike(io.BytesIO(file.content)).get_sheet_by_name(record.SHEET).to_python()
    kept = record.unsealed(str(row[0]) for row in rows)
    return kept.result if kept else None


def compare(a: RunSource, b: RunSource) -> Comparison:
    """Each run is a `Result`, the path of the workbook or the JSON that a check wrote, or that JSON's content."""
    return Comparison(a, b)
