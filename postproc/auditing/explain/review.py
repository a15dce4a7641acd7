"""The outcome of an audit."""

from collections.abc import Iterable, Sequence
from dataclasses import field
from enum import Enum
from typing import Any

from postproc.assessment import Assessment
from postproc.auditing.explain.findings import Finding
from postproc.auditing.read.book import Book
from postproc.auditing.read.cells import located
from postproc.auditing.understand.parameters import Stated
from postproc.auditing.verify.faults import Compared, State
from postproc.core.frozen import frozen
from postproc.core.messages import Message
from postproc.model import Story
from postproc.project.schema import Project


class Conclusion(Enum):
    CLEAN = "clean"
    ERRORS = "errors"
    INCOMPLETE = "incomplete"

    @property
    def exit_code(self) -> int:
        return {"clean": 0, "errors": 1, "incomplete": 3}[self.value]


@frozen
class ReadColumn:
    range: str | Message
    header: str
    role: str | None
    unit: str
    found_by: str


@frozen
class ReadRange:
    sheet: str
    range: str | Message
    # A check's id, or what else it was taken for: data, supporting, summary, ignored or own_report.
    read_as: Sequence[str]
    directions: Sequence[str] = ()
    columns: Sequence[ReadColumn] = ()


@frozen
class Unread:
    sheet: str
    range: str | Message
    reason: Message

    @property
    def message(self) -> Message:
        place = located(self.sheet, self.range)
        return Message("place.prefix", place=place, text=self.reason) if place else self.reason


@frozen
class Review:
    book: Book
    project: Project
    has_project: bool
    # The full recomputation, where there are exports.
    assessment: Assessment | None
    findings: Sequence[Finding]
    # The checks by which the building fails, and those that call for a measure, as "drift" → "X, Y".
    failing: dict[str, str]
    flagged: dict[str, str]
    ranges: Sequence[ReadRange]
    unread: Sequence[Unread] = ()
    compared: Sequence[Compared] = ()
    parameters: Sequence[Stated] = ()
    # The project file's keys whose values were taken from the submission.
    borrowed: dict[str, Any] = field(default_factory=dict)
    # The building as the submission has it, for where no exports describe it.
    site: dict[str, float] = field(default_factory=dict)
    stories: Sequence[Story] = ()
    # The sheets and tables that are about other things.
    passed_over: Sequence[str | Message] = ()

    def count(self, severity: str) -> int:
        return sum(finding.severity == severity for finding in self.findings)

    @property
    def conclusion(self) -> Conclusion:
        if self.count("error"):
            return Conclusion.ERRORS
        is_open = any(finding.fault.asked and finding.changes_verdict for finding in self.findings)
        return Conclusion.INCOMPLETE if self.unread or is_open else Conclusion.CLEAN


def states_by_check(found: Iterable[State]) -> tuple[dict[str, str], dict[str, str]]:
    """A review's `failing` and `flagged`, from each check and direction that is over its limit."""
    states: dict[bool, dict[str, set[str]]] = {True: {}, False: {}}
    for check, direction, fails in found:
        states[fails].setdefault(check, set()).update([direction] if direction else [])
    failing, flagged = (
        {check: ", ".join(sorted(ways)) for check, ways in states[key].items()} for key in (True, False)
    )
    return failing, flagged
