"""Runs every check on a story model, and gives the building's verdict."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial

from postproc.assessment.definitions import definition_warnings
from postproc.checks import (
    drift,
    element_force,
    equivalent_load,
    floor_acceleration,
    method,
    modal_mass,
    modal_scaling,
    second_order,
    soft_story,
    system,
    torsion,
)
from postproc.codes.working import Note, warning
from postproc.core.errors import Lacking
from postproc.core.messages import Message
from postproc.core.tracing import Live, either, equal, where
from postproc.model import DIRECTIONS, Direction, HazardReport, StoryModel
from postproc.project.schema import Project
from postproc.study.study import Study
from postproc.verdicts.result import Check, Status, Verdict, not_checked

# In the order of running: a check may use the results of those before it.
_PER_DIRECTION: dict[str, Callable[[Study, Direction], Check]] = {
    "torsion": torsion.check,
    "soft_story": soft_story.check,
    "equivalent_load": equivalent_load.check,
    "modal_mass": modal_mass.check,
    "modal_scaling": modal_scaling.check,
    "drift": drift.check,
    "second_order": second_order.check,
    "floor_acceleration": floor_acceleration.check,
    "element_force": element_force.check,
}
_WHOLE_BUILDING: dict[str, Callable[[Study], Check]] = {"system": system.check, "method": method.check}
# Without these four in both directions there is no pass.
ESSENTIAL = ("drift", "second_order", "torsion", "soft_story")
CHECK_IDS = tuple(dict.fromkeys((*ESSENTIAL, *_WHOLE_BUILDING, *_PER_DIRECTION)))


@dataclass(frozen=True, eq=False)
class Assessment:
    study: Study
    checks: tuple[Check, ...]
    # On the building and its files as a whole.
    notes: tuple[Note, ...]

    def of(self, check_id: str) -> list[Check]:
        return [check for check in self.checks if check.id == check_id]

    @cached_property
    def verdict(self) -> Live[Verdict]:
        failed = either(*(equal(check.status, Status.FAIL) for check in self.checks))
        unsettled = either(
            *(equal(check.status, Status.INCONCLUSIVE) for check in self.checks),
            *(check.status is Status.NOT_CHECKED for check in self.checks if check.id in ESSENTIAL),
        )
        return where(failed, Verdict.FAIL, where(unsettled, Verdict.INCOMPLETE, Verdict.PASS))

    def all_notes(self, kind: str) -> list[Note]:
        """Each note of a kind once, whether or not it holds at present."""
        notes = (*self.notes, *(note for check in self.checks for note in check.notes))
        return distinct(note for note in notes if note.kind == kind)

    @property
    def warnings(self) -> list[Message]:
        doubts = [note for note in self.all_notes("advice") if note.message.key.startswith("warning.")]
        return [note.message for note in (*self.all_notes("warning"), *doubts) if note.when]


def distinct(notes: Iterable[Note]) -> list[Note]:
    """Each note once, without those that can never hold. What is said of X and of Y alike is said of both."""
    groups: dict[tuple[int, Message], list[Note]] = {}
    for note in notes:
        if note.when is not False:
            groups.setdefault((id(note.when), _directed(note.message, "")), []).append(note)
    found = []
    for group in groups.values():
        directions = dict.fromkeys(str(note.message.args.get("direction")) for note in group)
        found.append(replace(group[0], message=_directed(group[0].message, ", ".join(directions))))
    return found


def _directed(message: Message, direction: str) -> Message:
    return Message(message.key, **message.args | {"direction": direction}) if "direction" in message.args else message


def assess(
    model: StoryModel, project: Project, hazards: Sequence[HazardReport] = (), warnings: Sequence[Message] = ()
) -> Assessment:
    """`warnings` are those of reading the files."""
    study = Study(model, project, hazards)
    for check_id, check in _PER_DIRECTION.items():
        for direction in DIRECTIONS:
            _run(study, check_id, direction, partial(check, study, direction))
    for check_id, whole in _WHOLE_BUILDING.items():
        _run(study, check_id, None, partial(whole, study))
    checks = sorted(study.results.values(), key=lambda check: CHECK_IDS.index(check.id))
    general = [*warnings, *model.warnings, *definition_warnings(study)]
    return Assessment(study, tuple(checks), (*study.edition.notes("building"), *map(warning, general)))


def _run(study: Study, check_id: str, direction: Direction | None, check: Callable[[], Check]) -> None:
    try:
        result = check()
        result = replace(result, notes=[*result.notes, *study.edition.notes(check_id)])
    except Lacking as lack:
        result = not_checked(check_id, direction, lack.message)
    study.results[check_id, direction] = result
