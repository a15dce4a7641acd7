"""Runs every check on every block."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from itertools import product

from postproc.assessment.assessment import ESSENTIAL, Assessment
from postproc.assessment.conditions import building_conditions
from postproc.assessment.definitions import definition_warnings
from postproc.checks import (
    basement,
    drift,
    element_force,
    equivalent_load,
    floor_acceleration,
    joint_gap,
    mass_source,
    method,
    modal_mass,
    modal_scaling,
    overturning,
    second_order,
    soft_story,
    stiffness,
    system,
    torsion,
    weak_story,
)
from postproc.codes.working import Note, warning
from postproc.core.errors import InputError, Lacking, field_name
from postproc.core.messages import Message, listed
from postproc.core.tracing import now
from postproc.model import DIRECTIONS, Direction, HazardReport, StoryModel
from postproc.project.schema import ConditionCode, Project
from postproc.study.roles import Proposal, declaring, proposals
from postproc.study.study import Study, studies
from postproc.verdicts.conditions import CODES, TO_DO, Condition
from postproc.verdicts.result import Check, Status, not_checked

# In the order of running: a check may use the results of those before it. One that gives None does not apply.
_PER_DIRECTION: dict[str, Callable[[Study, Direction], Check | None]] = {
    "torsion": torsion.check,
    "soft_story": soft_story.check,
    "basement": basement.check,
    "weak_story": weak_story.check,
    "overturning": overturning.check,
    "equivalent_load": equivalent_load.check,
    "modal_mass": modal_mass.check,
    "modal_scaling": modal_scaling.check,
    "drift": drift.check,
    "second_order": second_order.check,
    "joint_gap": joint_gap.check,
    "floor_acceleration": floor_acceleration.check,
    "element_force": element_force.check,
}
_OF_THE_MODEL: dict[str, Callable[[Study], Check | None]] = {
    "stiffness": stiffness.check,
    "mass_source": mass_source.check,
}
_WHOLE_BUILDING: dict[str, Callable[[Study], Check | None]] = {"system": system.check, "method": method.check}
CHECK_IDS = tuple(dict.fromkeys((*ESSENTIAL, "weak_story", *_WHOLE_BUILDING, *_OF_THE_MODEL, *_PER_DIRECTION)))
_WORST_FIRST = (Status.FAIL, Status.INCONCLUSIVE, Status.NOT_CHECKED, Status.IRREGULAR, Status.AMPLIFY)
# A verdict rests on these checks, so one that cannot be made leaves a condition.
_UNSHOWN: dict[str, ConditionCode] = {
    "overturning": "wall_share",
    "weak_story": "weak_story",
    "stiffness": "stiffness",
    "mass_source": "mass_source",
}
_LIKELY = {"base_likely": ("foundation", "basements"), "appendage_likely": ("appendages",)}
_REMARKS = ("default_mass_source", "roof_above_floor", "skew_axes", "top_story_dropped", "stories_reordered")


def assess(
    model: StoryModel, project: Project, hazards: Sequence[HazardReport] = (), warnings: Sequence[Message] = ()
) -> Assessment:
    """`warnings` are those of reading the files."""
    blocks = _checked(studies(model, project, hazards))
    tallest, general = blocks[0].study, [*warnings, *model.warnings, *definition_warnings(blocks[0].study)]
    notes = [
        *tallest.edition.notes("building"),
        *(Note(one) if one.code in _REMARKS else warning(one) for one in general),
    ]
    whole = _whole(blocks)
    found = {one.key: one for one in proposals(model, project)}
    for code, keys in _LIKELY.items():
        if proposed := [found[key] for key in keys if key in found]:
            notes.append(warning(_likely(code, proposed, whole, model, hazards)))
    return replace(whole, notes=tuple(notes), proposals=tuple(found.values()))


def _checked(blocks: list[Study]) -> list[Assessment]:
    # Check by check, since the gap between two blocks needs the results of both.
    for (check_id, whole), study in product(_OF_THE_MODEL.items(), blocks):
        _run(study, check_id, None, partial(whole, study))
    for (check_id, check), study, direction in product(_PER_DIRECTION.items(), blocks, DIRECTIONS):
        _run(study, check_id, direction, partial(check, study, direction))
    for (check_id, whole), study in product(_WHOLE_BUILDING.items(), blocks):
        _run(study, check_id, None, partial(whole, study))
    found = []
    for study in blocks:
        checks = sorted(study.results.values(), key=lambda check: CHECK_IDS.index(check.id))
        conditions = [*(one for check in checks for one in check.conditions), *building_conditions(study)]
        conditions = sorted((one for one in conditions if one.when is not False), key=lambda one: CODES.index(one.code))
        found.append(Assessment(study, tuple(checks), (), tuple(conditions)))
    return found


def _run(study: Study, check_id: str, direction: Direction | None, check: Callable[[], Check | None]) -> None:
    if check_id not in study.edition.provisions:
        return
    try:
        if (result := check()) is None:
            return
        result = replace(result, notes=[*result.notes, *study.edition.notes(check_id)])
    except Lacking as lack:
        code = _UNSHOWN.get(check_id)
        result = not_checked(check_id, direction, lack.message, *([Condition(code, lack.message)] if code else []))
    study.results[check_id, direction] = replace(result, block=study.model.block)


def _whole(blocks: list[Assessment]) -> Assessment:
    if len(blocks) == 1:
        return blocks[0]
    rivals: dict[tuple[str, Direction | None], list[Check]] = {}
    for check in (check for block in blocks for check in block.checks):
        rivals.setdefault((check.id, check.direction), []).append(check)
    checks = sorted((min(group, key=_badness) for group in rivals.values()), key=lambda one: CHECK_IDS.index(one.id))
    conditions = [
        replace(one, message=Message("term.in_block", block=block.study.model.block, text=one.message))
        if one.code in TO_DO
        else one
        for block in blocks
        for one in block.all_conditions
    ]
    conditions.sort(key=lambda one: CODES.index(one.code))
    return Assessment(blocks[0].study, tuple(checks), (), tuple(conditions), tuple(blocks))


def _badness(check: Check) -> tuple[int, float]:
    """The worst is the smallest."""
    status = now(check.status)
    rank = _WORST_FIRST.index(status) if status in _WORST_FIRST else len(_WORST_FIRST)
    return rank, -float(check.utilisation or check.value or 0)


def _likely(
    code: str, proposed: list[Proposal], whole: Assessment, model: StoryModel, hazards: Sequence[HazardReport]
) -> Message:
    """Says what the declaration would change, by running the checks again with it."""
    project = whole.study.project
    try:
        other = _whole(_checked(studies(model, declaring(project, proposed), hazards))).checks
    except InputError:
        other = ()
    before = {(check.id, check.direction): now(check.status) for check in whole.checks}
    changes = [
        Message("term.changes", name=Message(f"short.{check.id}"), before=was, after=now(check.status))
        for check in other
        # Pier forces are read for the declared first story alone.
        if (was := before.get((check.id, check.direction))) not in (None, now(check.status))
        and check.id != "overturning"
    ]
    effect = Message("term.would_change", changes=listed(changes)) if changes else Message("term.no_change")
    keys = listed(Message("term.equals", name=field_name(f"building.{one.key}"), value=one.count) for one in proposed)
    return Message(f"warning.{code}", evidence=proposed[0].evidence, keys=keys, effect=effect)
