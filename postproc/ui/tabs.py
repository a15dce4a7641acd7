"""The page's three jobs, and the files that each takes."""

from postproc.core.frozen import frozen
from postproc.jobs.auditing import SUBMISSION_SUFFIXES
from postproc.ui import uploads


@frozen
class Slot:
    """A place to drop files."""

    name: str
    suffixes: frozenset[str]
    single: bool = True
    required: bool = True


@frozen
class Job:
    name: str
    slots: tuple[Slot, ...]
    steps: tuple[str, ...] = ("files", "project", "result")


_RESULTS = frozenset({".xlsx", ".json"})
JOBS = {
    job.name: job
    for job in (
        Job("check", (Slot("inputs", uploads.INPUTS, single=False),)),
        Job(
            "audit",
            (
                Slot("submission", frozenset(SUBMISSION_SUFFIXES)),
                Slot("inputs", uploads.INPUTS, single=False, required=False),
            ),
        ),
        Job("compare", (Slot("first", _RESULTS), Slot("second", _RESULTS)), steps=("files", "result")),
    )
}
